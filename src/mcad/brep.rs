//! A face extruded along z, as a Manifold Solid B-Rep Object (IGES 4.49).

use super::model::{Model, Style, UP, X_AXIS, tidy, xyz};
use super::section::{Face, halves};
use crate::geometry::{Point, Segment};
use crate::iges::{Entry, Kind, Pointer};

const SOLID: Kind = Kind(186);
const CYLINDER: Kind = Kind(192);
const VERTEX_LIST: Kind = Kind(502);
const EDGE_LIST: Kind = Kind(504);
const LOOP: Kind = Kind(508);
const FACE: Kind = Kind(510);
const SHELL: Kind = Kind(514);

/// The wall that one segment sweeps. Walls are numbered through all of a face's curves.
#[derive(Clone, Copy)]
struct Wall {
    segment: Segment,
    index: usize,
    next: usize,
}

/// The edges that each wall adds to the edge list, in order.
#[derive(Clone, Copy)]
enum Edge {
    Bottom,
    Top,
    /// Upwards from the segment's start.
    Upright,
}

/// An edge's place in the list, and whether a loop follows its curve's own direction.
type EdgeUse = (usize, bool);

impl Wall {
    /// An IGES arc runs counter-clockwise, so that of a clockwise segment runs against it.
    fn is_forward(self) -> bool {
        !matches!(self.segment, Segment::Arc { clockwise: true, .. })
    }

    fn along(self, edge: Edge) -> EdgeUse {
        (edge.of(self.index), self.is_forward())
    }

    fn against(self, edge: Edge) -> EdgeUse {
        (edge.of(self.index), !self.is_forward())
    }
}

impl Edge {
    fn of(self, wall: usize) -> usize {
        3 * wall + self as usize + 1
    }
}

struct Prism<'a> {
    model: &'a mut Model,
    /// The bottom's and the top's.
    z: [f64; 2],
    edges: Pointer,
}

impl Model {
    /// Adds the solid, as part of a definition if `dependent`.
    pub fn extrude(&mut self, face: &Face, z: [f64; 2], style: Style, name: &str, dependent: bool) -> Pointer {
        let mut loops: Vec<Vec<Wall>> = Vec::new();
        let mut first = 0;
        for curve in face.curves() {
            // Two half cylinders need no seam, which not every reader can follow.
            let segments: Vec<_> = curve.segments().flat_map(halves).collect();
            let wall = |(n, &segment)| Wall { segment, index: first + n, next: first + (n + 1) % segments.len() };
            loops.push(segments.iter().enumerate().map(wall).collect());
            first += segments.len();
        }
        let walls = loops.concat();
        let mut prism = Prism { edges: self.writer.reserve(), model: self, z };
        prism.edge_list(&walls);
        let mut faces = vec![prism.cap(&loops, Edge::Bottom), prism.cap(&loops, Edge::Top)];
        faces.extend(walls.iter().map(|&wall| prism.wall(wall)));

        let mut shell = self.writer.add(Entry::new(SHELL, 1).dependent());
        shell.count(faces.len());
        for (face, outward) in faces {
            shell.pointer(face).logical(outward);
        }
        let shell = shell.end();
        let name = self.name(name);
        let entry = Entry { line_font: 0, ..style.entry(SOLID, 0) };
        let mut solid = self.writer.add(if dependent { entry.dependent() } else { entry });
        solid.pointer(shell).logical(true).count(0).end_with(&[], &[name])
    }
}

impl Prism<'_> {
    fn edge_list(&mut self, walls: &[Wall]) {
        let mut vertices = self.model.writer.add(Entry::new(VERTEX_LIST, 1).dependent());
        vertices.count(2 * walls.len());
        for wall in walls {
            vertices.reals(self.z.map(|z| xyz(wall.segment.ends().0, z)).as_flattened());
        }
        let vertices = vertices.end();
        let vertex = |wall: usize, height: usize| 2 * wall + height + 1;

        let entry = Entry::default().dependent();
        let mut edges = Vec::new();
        for wall in walls {
            let (from, to) = wall.segment.ends();
            let (start, end) = if wall.is_forward() { (wall.index, wall.next) } else { (wall.next, wall.index) };
            for (height, z) in self.z.into_iter().enumerate() {
                let curve = match wall.segment {
                    Segment::Line { .. } => self.model.line(entry, xyz(from, z), xyz(to, z)),
                    Segment::Arc { centre, clockwise: false, .. } => self.model.arc(entry, z, [centre, from, to]),
                    Segment::Arc { centre, clockwise: true, .. } => self.model.arc(entry, z, [centre, to, from]),
                };
                edges.push((curve, vertex(start, height), vertex(end, height)));
            }
            let upright = self.model.line(entry, xyz(from, self.z[0]), xyz(from, self.z[1]));
            edges.push((upright, vertex(wall.index, 0), vertex(wall.index, 1)));
        }
        let mut list = self.model.writer.define(self.edges, Entry::new(EDGE_LIST, 1).dependent().deferring());
        list.count(edges.len());
        for (curve, start, end) in edges {
            list.pointer(curve).pointer(vertices).count(start).pointer(vertices).count(end);
        }
        list.end();
    }

    fn edge_loop(&mut self, uses: impl ExactSizeIterator<Item = EdgeUse>) -> Pointer {
        let mut edge_loop = self.model.writer.add(Entry::new(LOOP, 1).dependent());
        edge_loop.count(uses.len());
        for (edge, agrees) in uses {
            // An edge rather than a vertex, and no curve in parameter space.
            edge_loop.integer(0).pointer(self.edges).count(edge).logical(agrees).count(0);
        }
        edge_loop.end()
    }

    /// The first loop is the outer one.
    fn face(&mut self, surface: Pointer, loops: &[Pointer]) -> Pointer {
        let mut face = self.model.writer.add(Entry::new(FACE, 1).dependent());
        face.pointer(surface).count(loops.len()).logical(true).pointers(loops).end()
    }

    /// The bottom or top face, and whether its surface's normal, which is up, points out of the solid.
    fn cap(&mut self, loops: &[Vec<Wall>], edge: Edge) -> (Pointer, bool) {
        let origin = self.model.point(Point::ORIGIN, self.z[edge as usize]);
        let plane = self.model.plane(origin, UP, X_AXIS);
        let loops: Vec<_> =
            loops.iter().map(|walls| self.edge_loop(walls.iter().map(|wall| wall.along(edge)))).collect();
        (self.face(plane, &loops), matches!(edge, Edge::Top))
    }

    /// The same for a wall. A loop runs counter-clockwise about its surface's normal, and a
    /// cylinder's points away from its axis: in a hole, into the material.
    fn wall(&mut self, wall: Wall) -> (Pointer, bool) {
        let (start, end) = (Edge::Upright.of(wall.index), Edge::Upright.of(wall.next));
        let uses = match wall.is_forward() {
            true => [wall.along(Edge::Bottom), (end, true), wall.against(Edge::Top), (start, false)],
            false => [wall.against(Edge::Bottom), (start, true), wall.along(Edge::Top), (end, false)],
        };
        let (surface, edge_loop) = (self.surface(wall.segment), self.edge_loop(uses.into_iter()));
        (self.face(surface, &[edge_loop]), wall.is_forward())
    }

    fn surface(&mut self, segment: Segment) -> Pointer {
        match segment {
            Segment::Line { from, to } => {
                let heading = (to - from) * (1.0 / from.distance(to));
                let origin = self.model.point(from, self.z[0]);
                self.model.plane(origin, [heading.y, -heading.x, 0.0], [heading.x, heading.y, 0.0])
            }
            Segment::Arc { from, to, centre, clockwise } => {
                // The surface's seam goes on an axis as far as can be from the face.
                let chord = if clockwise { from - to } else { to - from };
                let seam = match chord.x.abs() > chord.y.abs() {
                    true => [0.0, chord.x.signum(), 0.0],
                    false => [-chord.y.signum(), 0.0, 0.0],
                };
                let (origin, axis, seam) =
                    (self.model.point(centre, self.z[0]), self.model.direction(UP), self.model.direction(seam));
                let mut cylinder = self.model.writer.add(Entry::new(CYLINDER, 1).dependent());
                cylinder.pointer(origin).pointer(axis).real(tidy(from.distance(centre))).pointer(seam).end()
            }
        }
    }
}
