//! Gives the edges of a polygon the circles that they came from.

use std::f64::consts::PI;

use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};

use super::{CHORD, THINNEST, trued};
use crate::geometry::{Path, Point, Ring, Segment};

/// How far snapping to the polygon grid, more than once, may move a point off its chord.
const SNAPPED: f64 = 0.000_04;
/// Shorter edges are closed up.
const SHORTEST: f64 = 0.001;

#[derive(Clone, Copy, Debug)]
struct Circle {
    centre: Point,
    radius: f64,
}

/// The chords of every arc that went into a set operation.
pub struct Circles(RTree<GeomWithData<Line<[f64; 2]>, Circle>>);

/// A stretch of a ring that lies on one line or circle.
#[derive(Clone, Copy)]
struct Span {
    from: Point,
    to: Point,
    circle: Option<Circle>,
    /// Radians about the circle, negative if clockwise.
    sweep: f64,
}

fn pair(p: Point) -> [f64; 2] {
    [p.x, p.y]
}

impl Circles {
    pub fn of<'a>(curves: impl Iterator<Item = &'a Path>) -> Self {
        let mut chords = Vec::new();
        for segment in curves.flat_map(Path::segments) {
            let Segment::Arc { from, centre, .. } = segment else { continue };
            let circle = Circle { centre, radius: from.distance(centre) };
            let mut points = vec![from];
            segment.flatten_into(CHORD, &mut points);
            chords.extend(
                points.windows(2).map(|ends| GeomWithData::new(Line::new(pair(ends[0]), pair(ends[1])), circle)),
            );
        }
        Self(RTree::bulk_load(chords))
    }

    /// The ring as a closed curve of lines and exact arcs, unless too little of it is left.
    pub fn restore(&self, ring: &Ring) -> Option<Path> {
        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        let mut spans = joined(edges.map(|(&from, &to)| self.span(from, to)));
        while spans.iter().any(|span| span.length() < SHORTEST) {
            spans = joined(without_short(spans));
        }
        match spans[..] {
            [Span { circle: Some(Circle { centre, radius }), sweep, .. }] if sweep.abs() > PI => {
                let mut circle = Path::circle(centre, radius);
                circle.bends[0].clockwise = sweep < 0.0;
                Some(circle)
            }
            [] | [_] => None,
            _ => Some(curve(spans)).filter(|curve| curve.points.len() > 3 || !curve.bends.is_empty()),
        }
    }

    fn span(&self, from: Point, to: Point) -> Span {
        let mut near = self.0.locate_within_distance(pair((from + to) * 0.5), SNAPPED * SNAPPED);
        let chord = near.find(|chord| [from, to].iter().all(|&end| chord.distance_2(&pair(end)) <= SNAPPED * SNAPPED));
        let circle = chord.map(|chord| chord.data);
        let turn = |Circle { centre, .. }| (from - centre).cross(to - centre).atan2((from - centre).dot(to - centre));
        Span { from, to, circle, sweep: circle.map_or(0.0, turn) }
    }
}

impl Span {
    fn length(&self) -> f64 {
        match self.circle {
            Some(circle) if self.sweep.abs() > PI => circle.radius * self.sweep.abs(),
            _ => self.from.distance(self.to),
        }
    }

    /// Takes in the next span, if that goes on round the same circle.
    fn absorb(&mut self, next: &Self) -> bool {
        let same = |(a, b): (Circle, Circle)| a.centre.distance(b.centre) + (a.radius - b.radius).abs() <= 2.0 * CHORD;
        let continues = self.circle.zip(next.circle).is_some_and(same) && self.sweep * next.sweep >= 0.0;
        if continues {
            (self.to, self.sweep) = (next.to, self.sweep + next.sweep);
        }
        continues
    }

    /// How far a point is from the line or circle, and the direction in which that grows.
    fn offset(&self, p: Point) -> (f64, Point) {
        let unit = |v: Point| v * (1.0 / v.length());
        match self.circle {
            Some(Circle { centre, radius }) => (p.distance(centre) - radius, unit(p - centre)),
            None => {
                let normal = unit(Point::new(self.from.y - self.to.y, self.to.x - self.from.x));
                (normal.dot(p - self.from), normal)
            }
        }
    }
}

/// Merges neighbours on one circle, the last and the first among them.
fn joined(spans: impl IntoIterator<Item = Span>) -> Vec<Span> {
    let mut spans: Vec<_> = spans.into_iter().collect();
    spans.dedup_by(|next, span| span.absorb(next));
    if let [first, .., last] = &mut spans[..]
        && last.absorb(first)
    {
        spans.remove(0);
    }
    spans
}

fn without_short(spans: Vec<Span>) -> Vec<Span> {
    let mut kept: Vec<Span> = Vec::new();
    let mut from = spans[0].from;
    for span in spans {
        // Measuring from the last corner kept saves a long run of short edges from vanishing.
        let span = Span { from, ..span };
        if span.length() >= SHORTEST {
            from = span.to;
            kept.push(span);
        }
    }
    if let Some(first) = kept.first_mut() {
        first.from = from;
    }
    kept
}

/// Where two spans truly meet. Their chords met a little way off; if they touch at too fine an
/// angle for the true point to be near, that point has to serve.
fn corner(before: &Span, after: &Span) -> Point {
    let start = before.to;
    if [before, after].iter().all(|span| span.offset(start).0.abs() <= SNAPPED) {
        return start;
    }
    let newton = |p: Point| {
        let ((a, m), (b, n)) = (before.offset(p), after.offset(p));
        let step = n * a - m * b;
        p - Point::new(step.y, -step.x) * (1.0 / m.cross(n))
    };
    let met = newton(newton(newton(start)));
    let reach = (before.length().min(after.length()) / 4.0).min(THINNEST);
    if met.distance(start) <= reach { met } else { start }
}

fn curve(spans: Vec<Span>) -> Path {
    let corners: Vec<_> = spans.iter().zip(spans.iter().cycle().skip(1)).map(|(a, b)| corner(a, b)).collect();
    let mut from = corners[corners.len() - 1];
    let mut path = Path::starting_at(from);
    for (span, to) in spans.iter().zip(corners) {
        match span.circle {
            // A short arc whose ends have moved past each other would otherwise go the long way round.
            Some(Circle { centre, .. })
                if span.sweep.abs() > 1.0 || (from - centre).cross(to - centre) * span.sweep > 0.0 =>
            {
                path.arc_to(to, centre, span.sweep < 0.0);
            }
            _ => path.line_to(to),
        }
        from = to;
    }
    trued(&path)
}
