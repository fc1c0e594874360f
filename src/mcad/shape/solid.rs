//! Solids as their boundaries, with every face level or upright.

use super::Face;
use crate::geometry::{Point, Segment, Unit, halves};

pub type Vector = [f64; 3];

pub const UP: Vector = [0.0, 0.0, 1.0];
pub const X_AXIS: Vector = [1.0, 0.0, 0.0];

/// Drops the noise of arithmetic, far below any kernel's tolerance.
pub fn tidy(length: f64) -> f64 {
    Unit::Millimetre.tolerance().restored(length)
}

pub fn xyz(p: Point, z: f64) -> Vector {
    [p.x, p.y, z].map(tidy)
}

/// A connected solid. Two facets meet at each edge, and run along it in opposite directions.
#[derive(Clone, Debug, Default)]
pub struct Solid {
    pub vertices: Vec<Vector>,
    pub edges: Vec<Edge>,
    /// The outer shell, then one around each closed void.
    pub shells: Vec<Vec<Facet>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub ends: [u32; 2],
    /// Makes it a level arc that runs counter-clockwise. It is about half a turn at most, because
    /// two half cylinders need no seam, which not every reader can follow.
    pub centre: Option<Point>,
}

/// An edge's number, and whether a loop follows the edge's own direction.
pub type EdgeUse = (u32, bool);

/// A face of a solid.
#[derive(Clone, Debug)]
pub struct Facet {
    pub surface: Surface,
    /// The outer one first. Seen from outside the material, the facet lies to the left of each.
    pub loops: Vec<Vec<EdgeUse>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Surface {
    /// Through the facet's vertices. The normal is a unit vector that points out of the material.
    Plane { normal: Vector },
    /// Upright. Its normal points away from its axis: into the material, unless it is convex.
    Cylinder {
        centre: Point,
        radius: f64,
        /// The axis direction that points furthest from the facet, where the surface may start.
        seam: Point,
        convex: bool,
    },
}

impl Surface {
    pub(super) fn level(faces_up: bool) -> Self {
        Self::Plane { normal: [0.0, 0.0, if faces_up { 1.0 } else { -1.0 }] }
    }

    /// The upright surface on a segment that has the material to its left.
    pub(super) fn wall(segment: Segment) -> Self {
        match segment {
            Segment::Line { from, to } => {
                let heading = (to - from) * (1.0 / from.distance(to));
                Self::Plane { normal: [heading.y, -heading.x, 0.0] }
            }
            Segment::Arc { from, to, centre, clockwise } => {
                let chord = if clockwise { from - to } else { to - from };
                let seam = match chord.x.abs() > chord.y.abs() {
                    true => Point::new(0.0, chord.x.signum()),
                    false => Point::new(-chord.y.signum(), 0.0),
                };
                Self::Cylinder { centre, radius: tidy(from.distance(centre)), seam, convex: !clockwise }
            }
        }
    }

    /// Whether its normal points out of the material.
    pub fn is_outward(self) -> bool {
        !matches!(self, Self::Cylinder { convex: false, .. })
    }
}

impl Edge {
    /// The level edge on a segment between two vertices, and whether it runs as the segment does.
    pub(super) fn along(segment: Segment, [from, to]: [u32; 2]) -> (Self, bool) {
        match segment {
            Segment::Line { .. } => (Self { ends: [from, to], centre: None }, true),
            Segment::Arc { centre, clockwise, .. } => {
                (Self { ends: if clockwise { [to, from] } else { [from, to] }, centre: Some(centre) }, !clockwise)
            }
        }
    }
}

/// The same loop, run the other way.
pub(super) fn reversed(uses: &[EdgeUse]) -> Vec<EdgeUse> {
    uses.iter().rev().map(|&(edge, agrees)| (edge, !agrees)).collect()
}

impl Solid {
    /// A face extruded between two heights, the lower first.
    pub fn prism(face: &Face, z: [f64; 2]) -> Self {
        let mut solid = Self::default();
        let (mut bottom, mut top, mut walls) = (Vec::new(), Vec::new(), Vec::new());
        for curve in face.curves() {
            let segments: Vec<_> = curve.segments().flat_map(halves).collect();
            let (first, count) = (walls.len() as u32, segments.len() as u32);
            let (mut under, mut over) = (Vec::new(), Vec::new());
            // Each wall adds two vertices at its start, and three edges: its bottom, its top and an upright.
            for (n, segment) in (0..).zip(segments) {
                let (own, next) = (first + n, first + (n + 1) % count);
                solid.vertices.extend(z.map(|z| xyz(segment.ends().0, z)));
                let (lower, agrees) = Edge::along(segment, [2 * own, 2 * next]);
                let upper = Edge { ends: lower.ends.map(|vertex| vertex + 1), ..lower };
                solid.edges.extend([lower, upper, Edge { ends: [2 * own, 2 * own + 1], centre: None }]);
                under.push((3 * own, agrees));
                over.push((3 * own + 1, agrees));
                let around =
                    vec![(3 * own, agrees), (3 * next + 2, true), (3 * own + 1, !agrees), (3 * own + 2, false)];
                walls.push(Facet { surface: Surface::wall(segment), loops: vec![around] });
            }
            bottom.push(reversed(&under));
            top.push(over);
        }
        let caps = [(false, bottom), (true, top)].map(|(up, loops)| Facet { surface: Surface::level(up), loops });
        solid.shells = vec![caps.into_iter().chain(walls).collect()];
        solid
    }

    pub fn facets(&self) -> usize {
        self.shells.iter().map(Vec::len).sum()
    }

    /// The number of a vertex on the facet.
    pub fn vertex_on(&self, facet: &Facet) -> usize {
        self.edges[facet.loops[0][0].0 as usize].ends[0] as usize
    }
}
