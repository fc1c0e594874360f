//! The area that a widened path covers.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::path::chords;
use super::{Path, Point, Ring, Segment};

/// Caps how often the last chord of an arc is halved, whatever the width.
const MOST_HALVINGS: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LineEnd {
    #[default]
    Round,
    /// Square, half the width past the end point.
    Square,
    /// Square, at the end point.
    Flat,
}

/// How a path is widened. Corners are round whatever the ends.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stroke {
    pub width: f64,
    pub end: LineEnd,
}

impl Stroke {
    /// The farthest that the widened path gets from the path.
    pub fn reach(self) -> f64 {
        self.width * if self.end == LineEnd::Square { FRAC_1_SQRT_2 } else { 0.5 }
    }

    /// The [`Self::outline`] of a path that may have arcs.
    pub fn around(self, path: &Path, tolerance: f64) -> Ring {
        let mut chain = path.flattened(tolerance);
        if self.end != LineEnd::Round && !path.bends.is_empty() {
            for segment in [path.segments().next(), path.segments().last()] {
                if let Some(Segment::Arc { centre, .. }) = segment {
                    self.approach_tangent(&mut chain, centre, tolerance);
                }
                chain.reverse();
            }
        }
        self.outline(&chain, tolerance)
    }

    /// A straight end lies across the first chord, so that is halved until the end's corners are in place.
    fn approach_tangent(self, chain: &mut Vec<Point>, centre: Point, tolerance: f64) {
        let (from, next, radius) = (chain[0] - centre, chain[1] - centre, chain[0].distance(centre));
        let turns = std::iter::successors(Some(from.cross(next).atan2(from.dot(next))), |turn| Some(turn / 2.0));
        for turn in turns.take(MOST_HALVINGS).take_while(|turn| turn.abs() / 2.0 * self.reach() > tolerance) {
            chain.insert(1, centre + Point::polar(radius, from.angle() + turn / 2.0));
        }
    }

    /// One ring around the widened chain. It may cross itself, but never winds negatively, so it
    /// can be united with others under the non-zero rule.
    pub fn outline(self, chain: &[Point], tolerance: f64) -> Ring {
        let mut chain = chain.to_vec();
        chain.dedup();
        let mut ring = Ring::new();
        if self.width <= 0.0 || chain.is_empty() {
            return ring;
        }
        // A closed chain has no ends, and round ones equal the corner that they stand for.
        let closed = chain.len() > 2 && chain.first() == chain.last();
        let end = if closed { LineEnd::Round } else { self.end };
        let mut heading = Point::new(1.0, 0.0);
        for _ in 0..2 {
            heading = self.right_side(&chain, tolerance, &mut ring).unwrap_or(heading);
            self.cap(end, chain[chain.len() - 1], heading, tolerance, &mut ring);
            chain.reverse();
            heading = heading * -1.0;
        }
        ring
    }

    /// From a point on the path to its right-hand edge.
    fn right(self, heading: Point) -> Point {
        Point::new(heading.y, -heading.x) * (self.width / 2.0)
    }

    /// Follows the right-hand edge and returns the last heading.
    fn right_side(self, chain: &[Point], tolerance: f64, ring: &mut Ring) -> Option<Point> {
        let mut previous: Option<(Point, f64)> = None;
        for ends in chain.windows(2) {
            let length = ends[0].distance(ends[1]);
            let heading = (ends[1] - ends[0]) * (1.0 / length.max(f64::MIN_POSITIVE));
            match previous {
                Some((before, room)) => self.corner(ends[0], [before, heading], room.min(length), tolerance, ring),
                None => ring.push(ends[0] + self.right(heading)),
            }
            previous = Some((heading, length));
        }
        let (heading, _) = previous?;
        ring.push(chain[chain.len() - 1] + self.right(heading));
        Some(heading)
    }

    /// The right-hand edge where the path turns from one heading to another. `room` is the shorter of the two sides.
    fn corner(self, at: Point, [before, after]: [Point; 2], room: f64, tolerance: f64, ring: &mut Ring) {
        let (sine, cosine, radius) = (before.cross(after), before.dot(after), self.width / 2.0);
        // One point serves where the two edges meet: inside a turn if both sides reach that far, and outside one if it
        // is so gentle that the point is as good as on the arc. Polygon operations then have far less to do.
        let is_mitred = if sine < 0.0 { -sine * radius <= room } else { radius * (1.0 - cosine) <= tolerance / 4.0 };
        if cosine > 0.0 && is_mitred {
            return ring.push(at + (self.right(before) + self.right(after)) * (1.0 / (1.0 + cosine)));
        }
        ring.push(at + self.right(before));
        let turn = sine.atan2(cosine);
        if turn > 0.0 || turn <= -PI {
            self.fan(at, self.right(before), turn.abs(), tolerance, ring);
        } else {
            // Passing through the vertex keeps the inside of a tight corner covered.
            ring.push(at);
        }
        ring.push(at + self.right(after));
    }

    fn cap(self, end: LineEnd, at: Point, heading: Point, tolerance: f64, ring: &mut Ring) {
        let right = self.right(heading);
        let ahead = at + heading * (self.width / 2.0);
        match end {
            LineEnd::Round => self.fan(at, right, PI, tolerance, ring),
            LineEnd::Square => ring.extend([ahead + right, ahead - right]),
            LineEnd::Flat => {}
        }
        ring.push(at - right);
    }

    /// The points strictly inside a counter-clockwise turn about `centre`.
    fn fan(self, centre: Point, from: Point, sweep: f64, tolerance: f64, ring: &mut Ring) {
        let (radius, start) = (self.width / 2.0, from.angle());
        let count = chords(radius, sweep, tolerance);
        ring.extend((1..count).map(|n| centre + Point::polar(radius, start + sweep * n as f64 / count as f64)));
    }
}
