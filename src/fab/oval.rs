//! Recognises the shape that a round tool leaves along one straight line.

use crate::geometry::{Path, Point, narrowest_box, signed_area};

/// A rectangle with round ends, or a circle if its ends are one point.
#[derive(Clone, Copy, Debug)]
pub struct Oval {
    /// The centres of its round ends.
    pub ends: [Point; 2],
    pub width: f64,
}

impl Oval {
    /// The oval from which a closed curve nowhere strays by more than `slack`.
    pub fn of(outline: &Path, slack: f64) -> Option<Self> {
        let (placement, size) = narrowest_box(outline, slack);
        let half = if size.x - size.y > slack { (size.x - size.y) / 2.0 } else { 0.0 };
        let oval = Self { ends: [-half, half].map(|x| placement.apply(Point::new(x, 0.0))), width: size.y };

        let ring = outline.flattened(slack / 4.0);
        let is_on_edge = |p: Point| (distance_to_line(p, oval.ends) - oval.width / 2.0).abs() <= slack;
        let follows = ring.windows(2).all(|side| is_on_edge(side[0]) && is_on_edge((side[0] + side[1]) * 0.5));
        // A curve that goes part of the way round and then back also follows the edge.
        let encloses = signed_area(&ring).abs() > size.x * size.y / 2.0;
        (follows && encloses).then_some(oval)
    }
}

/// How far a point is from the straight segment between two others.
pub fn distance_to_line(p: Point, [from, to]: [Point; 2]) -> f64 {
    let along = to - from;
    let share = if from == to { 0.0 } else { ((p - from).dot(along) / along.dot(along)).clamp(0.0, 1.0) };
    p.distance(from + along * share)
}
