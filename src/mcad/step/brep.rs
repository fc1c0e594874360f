//! Geometry and topology (ISO 10303-42), as an advanced boundary representation allows them.

use std::io;

use rustc_hash::FxHashMap;

use super::records::{List, Logical, Real, Records, Ref, Text, add};
use crate::geometry::{Placement, Point};
use crate::mcad::shape::{Edge, Facet, Solid, Surface, UP, Vector, X_AXIS, tidy, xyz};

/// Steps in one unit of a direction's components. A metre's line ends within a few picometres of its place.
const DIRECTION_STEPS: f64 = 1e12;

pub struct Geometry<'a> {
    pub records: Records<'a>,
    directions: FxHashMap<[u64; 3], Ref>,
    /// By direction.
    vectors: FxHashMap<Ref, Ref>,
}

/// What has been written of the solid in hand.
struct Written<'a> {
    solid: &'a Solid,
    points: Vec<Ref>,
    edges: Vec<Ref>,
}

impl<'a> Geometry<'a> {
    pub fn new(records: Records<'a>) -> Self {
        Self { records, directions: FxHashMap::default(), vectors: FxHashMap::default() }
    }

    /// The placement as a rigid motion in space, in which a mirror is half a turn about y.
    pub fn placement(&mut self, placement: Placement, z: f64) -> Ref {
        let ([a, _, c, _], origin) = (placement.matrix(), self.point(xyz(placement.at, z)));
        self.axes(origin, [0.0, 0.0, if placement.mirror { -1.0 } else { 1.0 }], [a, c, 0.0])
    }

    pub fn solid(&mut self, solid: &Solid, name: &str) -> io::Result<Ref> {
        let points: Vec<_> = solid.vertices.iter().map(|&vertex| self.point(vertex)).collect();
        let vertices: Vec<_> = points.iter().map(|point| add!(self.records, "VERTEX_POINT('',{point})")).collect();
        let mut written = Written { solid, points, edges: Vec::new() };
        for edge in &solid.edges {
            let (curve, [from, to]) = (self.curve(edge, &written), edge.ends.map(|end| vertices[end as usize]));
            written.edges.push(add!(self.records, "EDGE_CURVE('',{from},{to},{curve},.T.)"));
            self.records.relieve()?;
        }
        let outer = self.shell(&solid.shells[0], &written, false)?;
        let mut voids = Vec::new();
        for facets in &solid.shells[1..] {
            // A void is the shell of the solid that would fill it, turned inside out.
            let shell = self.shell(facets, &written, true)?;
            voids.push(add!(self.records, "ORIENTED_CLOSED_SHELL('',*,{shell},.F.)"));
        }
        Ok(match voids[..] {
            [] => add!(self.records, "MANIFOLD_SOLID_BREP({},{outer})", Text(name)),
            _ => add!(self.records, "BREP_WITH_VOIDS({},{outer},{})", Text(name), List(&voids)),
        })
    }

    fn shell(&mut self, facets: &[Facet], written: &Written, flipped: bool) -> io::Result<Ref> {
        let mut faces = Vec::new();
        for facet in facets {
            let mut bounds = Vec::new();
            for uses in &facet.loops {
                let oriented = |&(edge, agrees): &(u32, bool)| {
                    add!(self.records, "ORIENTED_EDGE('',*,*,{},{})", written.edges[edge as usize], Logical(agrees))
                };
                let edges: Vec<_> = uses.iter().map(oriented).collect();
                let edge_loop = add!(self.records, "EDGE_LOOP('',{})", List(&edges));
                let kind = if bounds.is_empty() { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
                bounds.push(add!(self.records, "{kind}('',{edge_loop},{})", Logical(!flipped)));
            }
            let (surface, sense) = (self.surface(facet, written), Logical(facet.surface.is_outward() != flipped));
            faces.push(add!(self.records, "ADVANCED_FACE('',{},{surface},{sense})", List(&bounds)));
            self.records.relieve()?;
        }
        Ok(add!(self.records, "CLOSED_SHELL('',{})", List(&faces)))
    }

    fn curve(&mut self, edge: &Edge, written: &Written) -> Ref {
        let [from, to] = edge.ends.map(|end| written.solid.vertices[end as usize]);
        if let Some(centre) = edge.centre {
            let origin = self.point(xyz(centre, from[2]));
            let (axes, radius) = (self.axes(origin, UP, X_AXIS), centre.distance(Point::new(from[0], from[1])));
            return add!(self.records, "CIRCLE('',{axes},{})", Real(tidy(radius)));
        }
        let way = [0, 1, 2].map(|n| to[n] - from[n]);
        let length = way.iter().map(|v| v * v).sum::<f64>().sqrt();
        let direction = self.direction(way.map(|v| v / length));
        let vector = *self.vectors.entry(direction).or_insert_with(|| add!(self.records, "VECTOR('',{direction},1.0)"));
        add!(self.records, "LINE('',{},{vector})", written.points[edge.ends[0] as usize])
    }

    fn surface(&mut self, facet: &Facet, written: &Written) -> Ref {
        let vertex = written.solid.vertex_on(facet);
        match facet.surface {
            Surface::Plane { normal } => {
                let axes = self.axes(written.points[vertex], normal, if normal[2] == 0.0 { UP } else { X_AXIS });
                add!(self.records, "PLANE('',{axes})")
            }
            Surface::Cylinder { centre, radius, seam, .. } => {
                let origin = self.point(xyz(centre, written.solid.vertices[vertex][2]));
                let axes = self.axes(origin, UP, [seam.x, seam.y, 0.0]);
                add!(self.records, "CYLINDRICAL_SURFACE('',{axes},{})", Real(radius))
            }
        }
    }

    fn axes(&mut self, origin: Ref, z: Vector, x: Vector) -> Ref {
        let [z, x] = [z, x].map(|axis| self.direction(axis));
        add!(self.records, "AXIS2_PLACEMENT_3D('',{origin},{z},{x})")
    }

    fn point(&mut self, at: Vector) -> Ref {
        add!(self.records, "CARTESIAN_POINT('',{})", List(&at.map(Real)))
    }

    fn direction(&mut self, unit: Vector) -> Ref {
        let unit = unit.map(|v| (v * DIRECTION_STEPS).round() / DIRECTION_STEPS + 0.0);
        let add = || add!(self.records, "DIRECTION('',{})", List(&unit.map(Real)));
        *self.directions.entry(unit.map(f64::to_bits)).or_insert_with(add)
    }
}
