//! A solid as a Manifold Solid B-Rep Object (IGES 4.49).

use super::entities::Entities;
use crate::geometry::Point;
use crate::iges::{Entry, Kind, Pointer};
use crate::mcad::shape::{Facet, Solid, Surface, UP, X_AXIS, xyz};

pub const SOLID: Kind = Kind(186);
const CYLINDER: Kind = Kind(192);
const VERTEX_LIST: Kind = Kind(502);
const EDGE_LIST: Kind = Kind(504);
const LOOP: Kind = Kind(508);
const FACE: Kind = Kind(510);
const SHELL: Kind = Kind(514);

pub fn add(entities: &mut Entities, solid: &Solid, entry: Entry, name: &str) -> Pointer {
    let edges = edge_list(entities, solid);
    let mut shells = Vec::new();
    for facets in &solid.shells {
        let faces: Vec<_> = facets.iter().map(|facet| face(entities, solid, facet, edges)).collect();
        let mut shell = entities.writer.add(Entry::new(SHELL, 1).dependent());
        shell.count(faces.len());
        for (face, facet) in faces.into_iter().zip(facets) {
            shell.pointer(face).logical(facet.surface.is_outward());
        }
        shells.push(shell.end());
    }
    let name = entities.name(name);
    let mut parameters = entities.writer.add(entry);
    parameters.pointer(shells[0]).logical(true).count(shells.len() - 1);
    for &void in &shells[1..] {
        parameters.pointer(void).logical(true);
    }
    parameters.end_with(&[], &[name])
}

fn edge_list(entities: &mut Entities, solid: &Solid) -> Pointer {
    let mut vertices = entities.writer.add(Entry::new(VERTEX_LIST, 1).dependent());
    let vertices = vertices.count(solid.vertices.len()).reals(solid.vertices.as_flattened()).end();
    let mut curves = Vec::new();
    for edge in &solid.edges {
        let (entry, [from, to]) = (Entry::default().dependent(), edge.ends.map(|end| solid.vertices[end as usize]));
        curves.push(match edge.centre {
            Some(centre) => {
                entities.arc(entry, from[2], [centre, Point::new(from[0], from[1]), Point::new(to[0], to[1])])
            }
            None => entities.line(entry, from, to),
        });
    }
    let mut list = entities.writer.add(Entry::new(EDGE_LIST, 1).dependent().deferring());
    list.count(curves.len());
    for (curve, edge) in curves.into_iter().zip(&solid.edges) {
        let [start, end] = edge.ends.map(|end| end as usize + 1);
        list.pointer(curve).pointer(vertices).count(start).pointer(vertices).count(end);
    }
    list.end()
}

fn face(entities: &mut Entities, solid: &Solid, facet: &Facet, edges: Pointer) -> Pointer {
    let surface = surface(entities, facet.surface, solid.vertices[solid.vertex_on(facet)]);
    // A loop runs counter-clockwise about its surface's normal, wherever the material is.
    let outward = facet.surface.is_outward();
    let mut loops = Vec::new();
    for uses in &facet.loops {
        let mut edge_loop = entities.writer.add(Entry::new(LOOP, 1).dependent());
        edge_loop.count(uses.len());
        for n in 0..uses.len() {
            let (edge, agrees) = uses[if outward { n } else { uses.len() - 1 - n }];
            // An edge rather than a vertex, and no curve in parameter space.
            edge_loop.integer(0).pointer(edges).count(edge as usize + 1).logical(agrees == outward).count(0);
        }
        loops.push(edge_loop.end());
    }
    let mut face = entities.writer.add(Entry::new(FACE, 1).dependent());
    face.pointer(surface).count(loops.len()).logical(true).pointers(&loops).end()
}

fn surface(entities: &mut Entities, surface: Surface, vertex: [f64; 3]) -> Pointer {
    match surface {
        Surface::Plane { normal } => {
            let origin = entities.point(vertex);
            entities.plane(origin, normal, if normal[2] == 0.0 { UP } else { X_AXIS })
        }
        Surface::Cylinder { centre, radius, seam, .. } => {
            let origin = entities.point(xyz(centre, vertex[2]));
            let [axis, seam] = [UP, [seam.x, seam.y, 0.0]].map(|vector| entities.direction(vector));
            let mut cylinder = entities.writer.add(Entry::new(CYLINDER, 1).dependent());
            cylinder.pointer(origin).pointer(axis).real(radius).pointer(seam).end()
        }
    }
}
