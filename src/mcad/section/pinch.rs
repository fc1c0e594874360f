//! Finds where a polygon's boundary touches, or nearly touches, another part of itself.
//!
//! A solid cannot have such a place: a hole that is tangent to the edge must break through it.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::{CHORD, THINNEST};
use crate::geometry::{Bounds, LineEnd, Point, Polygon, Ring, Stroke};

/// Points of one ring that are nearer than this along it are merely on the two sides of a corner.
const CORNER: f64 = 25.0 * THINNEST;

struct Side {
    from: Point,
    /// A unit vector.
    heading: Point,
    length: f64,
    ring: usize,
    /// How far along its ring it starts.
    start: f64,
}

impl Side {
    fn at(&self, distance: f64) -> Point {
        self.from + self.heading * distance
    }

    fn bounds(&self) -> Bounds {
        Bounds::of([self.from, self.at(self.length)])
    }

    /// The stretch of this side that is within [`THINNEST`] of the other.
    fn beside(&self, other: &Self) -> Option<[f64; 2]> {
        let offset = self.from - other.from;
        let along = (other.heading.dot(offset), other.heading.dot(self.heading), other.length);
        let across = (other.heading.cross(offset), other.heading.cross(self.heading), 0.0);
        let (mut first, mut last) = (0.0_f64, self.length);
        for (value, rate, extent) in [along, across] {
            // A rate of zero gives infinities, which keep all of the side or none.
            let [a, b] = [-THINNEST, extent + THINNEST].map(|limit| (limit - value) / rate);
            (first, last) = (first.max(a.min(b)), last.min(a.max(b)));
        }
        (first <= last).then_some([first, last])
    }

    /// Whether the way from a point of this side to the other is long when it follows the boundary.
    fn is_remote(&self, distance: f64, other: &Self, perimeter: f64) -> bool {
        let nearest = other.heading.dot(self.at(distance) - other.from).clamp(0.0, other.length);
        let way = (self.start + distance - other.start - nearest).abs();
        self.ring != other.ring || way.min(perimeter - way) > CORNER
    }
}

/// Narrow boxes which, cut from the polygon, leave it without pinches.
pub fn reliefs(polygon: &Polygon) -> Vec<Ring> {
    let (mut sides, mut perimeters) = (Vec::new(), Vec::new());
    for (ring, corners) in polygon.rings().enumerate() {
        let mut start = 0.0;
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let length = from.distance(to);
            sides.push(Side { from, heading: (to - from) * (1.0 / length), length, ring, start });
            start += length;
        }
        perimeters.push(start);
    }
    let boxed =
        |(index, side): (usize, &Side)| GeomWithData::new(Rectangle::from_aabb(side.bounds().envelope()), index);
    let tree = RTree::bulk_load(sides.iter().enumerate().map(boxed).collect());
    let cutter = Stroke { width: 4.0 * THINNEST, end: LineEnd::Square };
    let mut reliefs = Vec::new();
    for (index, side) in sides.iter().enumerate() {
        let near = tree.locate_in_envelope_intersecting(side.bounds().grown(2.0 * THINNEST).envelope());
        for other in near.filter(|other| other.data > index).map(|other| &sides[other.data]) {
            let is_pinch = |ends: &[f64; 2]| ends.iter().any(|&end| side.is_remote(end, other, perimeters[side.ring]));
            if let Some(ends) = side.beside(other).filter(is_pinch) {
                reliefs.push(cutter.outline(&ends.map(|end| side.at(end)), CHORD));
            }
        }
    }
    reliefs
}
