//! Straight edges, indexed so that those near a place are found at once.

use std::ops::Range;

use super::boxes::Boxes;
use crate::geometry::{Bounds, Point};

/// Up to this many edges are faster scanned than indexed.
const FEW: usize = 24;
/// Edges in one entry of the index.
pub const RUN: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: Point,
    pub to: Point,
}

impl Edge {
    pub fn bounds(self) -> Bounds {
        Bounds::of([self.from, self.to])
    }

    fn nearest_to(self, p: Point) -> Point {
        let along = self.to - self.from;
        let fraction = (p - self.from).dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
        self.from + along * fraction.clamp(0.0, 1.0)
    }

    /// The point of each edge that is nearest to the other.
    pub fn closest(self, other: Self) -> (Point, Point) {
        let side = |edge: Self, p: Point| (edge.to - edge.from).cross(p - edge.from);
        let (start, end) = (side(other, self.from), side(other, self.to));
        if start * end < 0.0 && side(self, other.from) * side(self, other.to) < 0.0 {
            let crossing = self.from + (self.to - self.from) * (start / (start - end));
            return (crossing, crossing);
        }
        let gap = |(a, b): (Point, Point)| (a - b).dot(a - b);
        let nearer = |a, b| if gap(b) < gap(a) { b } else { a };
        let [a, b] = [self.from, self.to].map(|p| (p, other.nearest_to(p)));
        let [c, d] = [other.from, other.to].map(|p| (self.nearest_to(p), p));
        nearer(nearer(a, b), nearer(c, d))
    }
}

/// Stretches of edges that follow each other, and where they are.
struct Runs {
    /// The indices of the first points of each run's edges.
    starts: Vec<Range<usize>>,
    boxes: Boxes,
}

/// The edges of one or more chains of points.
pub struct Edges {
    points: Vec<Point>,
    /// `None` for a single short chain.
    index: Option<Box<Runs>>,
}

impl Edges {
    pub fn of_chain(points: Vec<Point>) -> Self {
        if points.len() <= FEW { Self { points, index: None } } else { Self::of_chains([points]) }
    }

    pub fn of_chains(chains: impl IntoIterator<Item = Vec<Point>>) -> Self {
        let (mut points, mut starts, mut boxes) = (Vec::new(), Vec::new(), Vec::new());
        for chain in chains {
            let first = points.len();
            points.extend(chain);
            let last = points.len().saturating_sub(1);
            for start in (first..last).step_by(RUN) {
                let end = last.min(start + RUN);
                starts.push(start..end);
                boxes.push(Bounds::of(points[start..=end].iter().copied()));
            }
        }
        Self { points, index: Some(Box::new(Runs { starts, boxes: Boxes::new(&boxes) })) }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The first thing that `probe` makes of an edge whose box meets the window. It is also given
    /// the index of the edge's first point.
    pub fn find<T>(&self, window: Bounds, mut probe: impl FnMut(usize, Edge) -> Option<T>) -> Option<T> {
        let mut scan = |starts: Range<usize>| {
            let edges = starts.map(|n| (n, Edge { from: self.points[n], to: self.points[n + 1] }));
            edges.filter(|(_, edge)| edge.bounds().meets(window)).find_map(|(n, edge)| probe(n, edge))
        };
        match &self.index {
            None => scan(0..self.points.len().saturating_sub(1)),
            Some(runs) => runs.boxes.find(window, |run| scan(runs.starts[run].clone())),
        }
    }
}
