//! Reads walls and level faces off the graph.
//!
//! A storey is the space between two levels, and has the number of the lower one.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Half, twin};
use super::{SAG, first_around};
use crate::geometry::{Point, Polygon, Ring, signed_area};
use crate::mcad::shape::section::left_of;
use crate::mcad::shape::solid::{Edge, EdgeUse, Facet, Surface, Vector, reversed, xyz};

/// The facets of any number of solids.
#[derive(Default)]
pub struct Boundary {
    pub vertices: Vec<Vector>,
    pub edges: Vec<Edge>,
    pub facets: Vec<Facet>,
    /// The level ones among them, from the lowest up.
    pub caps: Vec<Cap>,
}

pub struct Cap {
    pub facet: usize,
    pub level: usize,
    pub faces_up: bool,
    pub polygon: Polygon,
    pub inner_point: Point,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum EdgeKey {
    /// Along a half, on a level.
    Level(Half, usize),
    /// At the start of the wall on a half, upwards from a level.
    Upright(Half, usize),
}

struct Builder<'a> {
    graph: &'a Graph,
    levels: &'a [f64],
    filled: &'a [Vec<bool>],
    boundary: Boundary,
    vertices: FxHashMap<(usize, usize), u32>,
    edges: FxHashMap<EdgeKey, u32>,
}

/// `filled` says for each storey and half whether there is material to the left. `None` if that contradicts itself.
pub fn of(graph: &Graph, levels: &[f64], filled: &[Vec<bool>]) -> Option<Boundary> {
    let (vertices, edges) = Default::default();
    let mut builder = Builder { graph, levels, filled, boundary: Boundary::default(), vertices, edges };
    for level in 0..levels.len() {
        builder.caps(level, false)?;
        builder.caps(level, true)?;
    }
    for half in 0..graph.halves() {
        let mut level = 0;
        while level < filled.len() {
            let top = (level..).find(|&storey| !builder.is_wall(half, storey))?;
            if top > level {
                builder.wall(half, [level, top])?;
            }
            level = top + 1;
        }
    }
    Some(builder.boundary)
}

impl Builder<'_> {
    fn is_filled(&self, half: Half, storey: usize) -> bool {
        self.filled.get(storey).is_some_and(|filled| filled[half])
    }

    fn is_wall(&self, half: Half, storey: usize) -> bool {
        self.is_filled(half, storey) && !self.is_filled(twin(half), storey)
    }

    /// Whether the level face to the left of a half faces up, if there is one.
    fn cap(&self, half: Half, level: usize) -> Option<bool> {
        let below = level > 0 && self.is_filled(half, level - 1);
        Some(below).filter(|&below| below != self.is_filled(half, level))
    }

    fn vertex(&mut self, corner: usize, level: usize) -> u32 {
        let vertices = &mut self.boundary.vertices;
        *self.vertices.entry((corner, level)).or_insert_with(|| {
            vertices.push(xyz(self.graph.corners[corner], self.levels[level]));
            vertices.len() as u32 - 1
        })
    }

    fn edge(&mut self, key: EdgeKey, edge: Edge) -> u32 {
        let edges = &mut self.boundary.edges;
        *self.edges.entry(key).or_insert_with(|| {
            edges.push(edge);
            edges.len() as u32 - 1
        })
    }

    /// The edge on a level that runs as this half does, for a facet of the material to its left.
    fn level_edge(&mut self, half: Half, level: usize) -> EdgeUse {
        let forwards = half.min(twin(half));
        // Where material below on one side touches material above on the other, each has an edge of its own.
        let touching = self.cap(half, level).is_some() && self.cap(twin(half), level).is_some();
        let ends = self.graph.ends(forwards).map(|corner| self.vertex(corner, level));
        let (edge, agrees) = Edge::along(self.graph.segment(forwards), ends);
        (self.edge(EdgeKey::Level(if touching { half } else { forwards }, level), edge), agrees == (half == forwards))
    }

    /// The edges up one side of a wall, split wherever a level edge comes to that corner.
    /// `starting` gives the half whose wall starts at the corner in a storey.
    fn uprights(
        &mut self,
        corner: usize,
        [bottom, top]: [usize; 2],
        starting: impl Fn(&Self, usize) -> Option<Half>,
    ) -> Option<Vec<EdgeUse>> {
        let (mut uses, mut from) = (Vec::new(), bottom);
        for to in bottom + 1..=top {
            if self.graph.leaving[corner].iter().any(|&half| self.cap(half, to) != self.cap(twin(half), to)) {
                let edge = Edge { ends: [from, to].map(|level| self.vertex(corner, level)), centre: None };
                uses.push((self.edge(EdgeKey::Upright(starting(self, from)?, from), edge), true));
                from = to;
            }
        }
        Some(uses)
    }

    fn wall(&mut self, half: Half, levels: [usize; 2]) -> Option<()> {
        let [start, end] = self.graph.ends(half);
        let following = |own: &Self, storey| own.graph.next(half, |other| own.is_wall(other, storey));
        let around = [
            vec![self.level_edge(half, levels[0])],
            self.uprights(end, levels, following)?,
            reversed(&[self.level_edge(half, levels[1])]),
            reversed(&self.uprights(start, levels, |_, _| Some(half))?),
        ];
        let surface = Surface::wall(self.graph.segment(half));
        self.boundary.facets.push(Facet { surface, loops: vec![around.concat()] });
        Some(())
    }

    /// The closed chains of halves around the faces on a level that face one way.
    fn rims(&self, level: usize, faces_up: bool) -> Option<Vec<Vec<Half>>> {
        let is_rim = |half| self.cap(half, level) == Some(faces_up) && self.cap(twin(half), level) != Some(faces_up);
        let (mut rims, mut seen) = (Vec::new(), vec![false; self.graph.halves()]);
        for first in (0..seen.len()).filter(|&half| is_rim(half)) {
            let (mut rim, mut half) = (Vec::new(), first);
            while !std::mem::replace(&mut seen[half], true) {
                rim.push(half);
                half = self.graph.next(half, is_rim)?;
            }
            if half != first {
                return None;
            }
            if !rim.is_empty() {
                rims.push(rim);
            }
        }
        Some(rims)
    }

    fn caps(&mut self, level: usize, faces_up: bool) -> Option<()> {
        let graph = self.graph;
        let (mut outers, mut holes) = (Vec::new(), Vec::new());
        for rim in self.rims(level, faces_up)? {
            let mut ring = Ring::new();
            for &half in &rim {
                graph.segment(half).flatten_into(SAG, &mut ring);
            }
            let area = signed_area(&ring);
            if area > 0.0 { &mut outers } else { &mut holes }.push((area, rim, ring));
        }
        // A hole belongs to the smallest outer rim around it.
        outers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut faces: Vec<_> =
            outers.into_iter().map(|(_, rim, outer)| (vec![rim], Polygon { outer, holes: Vec::new() })).collect();
        let points: Vec<_> = holes.iter().map(|(_, rim, _)| graph.segment(rim[0]).point_at(0.5)).collect();
        let owners = first_around(&points, faces.iter().map(|(_, polygon)| polygon.clone()).enumerate());
        for ((_, rim, ring), owner) in holes.into_iter().zip(owners) {
            let (rims, polygon) = &mut faces[owner?];
            rims.push(rim);
            polygon.holes.push(ring);
        }
        for (rims, polygon) in faces {
            let mut loops = Vec::new();
            for rim in &rims {
                let uses: Vec<_> = rim.iter().map(|&half| self.level_edge(half, level)).collect();
                loops.push(if faces_up { uses } else { reversed(&uses) });
            }
            let (facet, inner_point) = (self.boundary.facets.len(), left_of(graph.segment(rims[0][0]), 2.0 * SAG));
            self.boundary.caps.push(Cap { facet, level, faces_up, polygon, inner_point });
            self.boundary.facets.push(Facet { surface: Surface::level(faces_up), loops });
        }
        Some(())
    }
}
