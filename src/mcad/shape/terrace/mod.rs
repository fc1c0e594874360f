//! Solids whose section changes with height, such as a board with a cavity.
//!
//! The curves of all slabs are drawn into one plane graph, so that they share their corners. Walls
//! and level faces are then read off the graph, and fit each other because they come from one source.

mod contacts;
mod facets;
mod graph;
mod links;
mod shells;

use super::{Cover, Face, Section, Solid};
use crate::geometry::{Bounds, BoxIndex, Point, Polygon, Region};
use graph::Graph;

/// Points that are nearer than this are one, and a point this near to a curve lies on it. Curves that keep
/// just this far apart can contradict each other, and then the next distance is tried.
const NEARNESSES: [f64; 3] = [0.0004, 0.0009, 0.000_15];
/// How far chords may stray when a point is located.
const SAG: f64 = 0.0001;

/// Faces that neither touch nor overlap, between two heights.
#[derive(Clone, Debug)]
pub struct Slab {
    pub faces: Vec<Face>,
    pub z: [f64; 2],
}

impl Slab {
    fn spans(&self, [low, high]: [f64; 2]) -> bool {
        self.z[0] < high && low < self.z[1]
    }

    fn prisms(&self) -> impl Iterator<Item = Solid> {
        self.faces.iter().map(|face| Solid::prism(face, self.z))
    }
}

#[derive(Debug)]
pub struct Terraces {
    pub solids: Vec<Solid>,
    /// Whether the slabs would not join, so that the solids are slices which lie on each other.
    pub sliced: bool,
}

impl Terraces {
    /// What the slabs of `material` fill and those of `removed` do not.
    pub fn new(material: &[Slab], removed: &[&Slab]) -> Self {
        let material: Vec<_> = material.iter().filter(|slab| !slab.faces.is_empty()).collect();
        let matters = |slab: &&Slab| !slab.faces.is_empty() && material.iter().any(|other| other.spans(slab.z));
        let removed: Vec<_> = removed.iter().copied().filter(matters).collect();
        if material.len() + removed.len() < 2 {
            return Self { solids: material.into_iter().flat_map(Slab::prisms).collect(), sliced: false };
        }
        let mut levels: Vec<_> = material.iter().chain(&removed).flat_map(|slab| slab.z).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        match NEARNESSES.into_iter().find_map(|near| joined(&material, &removed, &levels, near)) {
            Some(solids) => Self { solids, sliced: false },
            None => Self { solids: slices(&material, &removed, &levels), sliced: true },
        }
    }
}

fn joined(material: &[&Slab], removed: &[&Slab], levels: &[f64], near: f64) -> Option<Vec<Solid>> {
    let slabs = [material, removed].concat();
    let graph = Graph::new(links::of(&slabs, near));
    let mut filled = vec![vec![false; graph.halves()]; levels.len() - 1];
    for (number, slab) in slabs.iter().enumerate() {
        let inside = graph.inside(number, slab)?;
        for (storey, _) in filled.iter_mut().zip(levels.windows(2)).filter(|(_, z)| slab.spans([z[0], z[1]])) {
            for (left, _) in storey.iter_mut().zip(&inside).filter(|(_, inside)| **inside) {
                *left = number < material.len();
            }
        }
    }
    shells::solids(facets::of(&graph, levels, &filled)?)
}

/// A prism for each piece between each two levels.
fn slices(material: &[&Slab], removed: &[&Slab], levels: &[f64]) -> Vec<Solid> {
    let mut solids = Vec::new();
    for z in levels.windows(2).map(|z| [z[0], z[1]]) {
        let [material, removed] = [material, removed].map(|slabs| {
            let mut cover = Cover::default();
            for face in slabs.iter().filter(|slab| slab.spans(z)).flat_map(|slab| &slab.faces) {
                cover.fill_simple(&face.outer, &face.holes);
            }
            cover
        });
        solids.extend(Slab { faces: Section::of(material.merged().less(removed)).faces, z }.prisms());
    }
    solids
}

/// For each point, the number of the first polygon that holds it. The polygons may overlap.
fn first_around(points: &[Point], polygons: impl IntoIterator<Item = (usize, Polygon)>) -> Vec<Option<usize>> {
    let index = BoxIndex::new(points.iter().map(|&p| Bounds::of([p])).enumerate());
    let mut owners = vec![None; points.len()];
    for (number, polygon) in polygons {
        let open: Vec<_> = index.meeting(polygon.bounds()).filter(|&n| owners[n].is_none()).collect();
        if open.is_empty() {
            continue;
        }
        let found = Region { polygons: vec![polygon] }.locate(&Vec::from_iter(open.iter().map(|&n| points[n])));
        for (n, found) in open.into_iter().zip(found) {
            owners[n] = found.and(Some(number));
        }
    }
    owners
}
