//! Finds where a polygon's boundary touches, or nearly touches, another part of itself or another polygon.
//!
//! A solid cannot have such a place: a hole that is tangent to the edge must break through it.

use rayon::prelude::*;

use super::{CHORD, THINNEST};
use crate::geometry::{Bounds, BoxIndex, LineEnd, Point, Polygon, Ring, Stroke};

/// Points of one ring that are nearer than this along it are merely on the two sides of a corner.
const CORNER: f64 = 25.0 * THINNEST;
/// Sides that share a box in the index. Most are the short chords of arcs, and near only to each other.
const RUN: usize = 8;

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

/// Narrow boxes which, cut from the polygons, leave them without pinches.
pub fn reliefs(polygons: &[Polygon]) -> Vec<Ring> {
    let (mut sides, mut perimeters) = (Vec::new(), Vec::new());
    for (ring, corners) in polygons.iter().flat_map(Polygon::rings).enumerate() {
        let mut start = 0.0;
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let length = from.distance(to);
            sides.push(Side { from, heading: (to - from) * (1.0 / length), length, ring, start });
            start += length;
        }
        perimeters.push(start);
    }
    let runs: Vec<&[Side]> = sides.chunk_by(|a, b| a.ring == b.ring).flat_map(|ring| ring.chunks(RUN)).collect();
    let around = |run: &[Side]| run.iter().map(Side::bounds).fold(Bounds::EMPTY, Bounds::union).grown(THINNEST);
    let boxes: Vec<_> = runs.par_iter().map(|run| around(run)).collect();
    let index = BoxIndex::new(boxes.iter().copied().enumerate());
    let cutter = Stroke { width: 4.0 * THINNEST, end: LineEnd::Square };
    let of_run = |own: usize| {
        let mut reliefs = Vec::new();
        for near in index.meeting(boxes[own]).filter(|&near| near >= own) {
            for (n, side) in runs[own].iter().enumerate() {
                let reach = side.bounds().grown(2.0 * THINNEST);
                if !reach.meets(boxes[near]) {
                    continue;
                }
                let others = &runs[near][if near == own { n + 1 } else { 0 }..];
                for other in others.iter().filter(|other| reach.meets(other.bounds())) {
                    let is_remote = |&end: &f64| side.is_remote(end, other, perimeters[side.ring]);
                    if let Some(ends) = side.beside(other).filter(|ends| ends.iter().any(is_remote)) {
                        reliefs.push(cutter.outline(&ends.map(|end| side.at(end)), CHORD));
                    }
                }
            }
        }
        reliefs
    };
    (0..runs.len()).into_par_iter().flat_map_iter(of_run).collect()
}
