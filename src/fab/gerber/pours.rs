//! Areas with islands.
//!
//! Gerber makes an island by clearing it, which also clears whatever was drawn there before. So these areas are
//! drawn before all else, the largest first. One whose islands would still clear part of another is cut into
//! pieces without islands instead.

use std::cmp::Reverse;

use crate::fab::grid::{Dot, Nanometres, tolerance};
use crate::geometry::{Bounds, BoxIndex, Path, Polygon, Region, Ring, fitted, perimeter, signed_area};
use crate::limits;

/// An area, and whatever its painter wants back with it.
pub struct Pour<T> {
    pub outer: Path,
    pub islands: Vec<Path>,
    pub label: T,
    bounds: Bounds,
}

/// How a pour is to be drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// Its outer curve, and then its islands in clear polarity.
    Cleared,
    InPieces,
}

impl<T> Pour<T> {
    pub fn new(outer: Path, islands: Vec<Path>, label: T) -> Self {
        Self { bounds: outer.bounds(), outer, islands, label }
    }

    /// Closed curves that cover it between them.
    pub fn pieces(&self) -> Vec<Path> {
        pieces(Region::enclosed(&self.outer, &self.islands, tolerance()))
    }
}

/// Closed curves without islands that cover a region between them.
pub fn pieces(region: Region) -> Vec<Path> {
    region.into_simple_rings(tolerance()).into_iter().map(|ring| with_arcs(Path::polygon(ring))).collect()
}

/// Restores the arcs that a polygon operation turned into chords, as it does on every negative plane.
pub fn with_arcs(curve: Path) -> Path {
    if curve.bends.is_empty() { fitted(&curve, 1.1 * tolerance().chord) } else { curve }
}

/// Puts the pours in the order of drawing, and says how to draw each. Equal boxes are ordered by `key`.
pub fn arrange<T, K: Ord>(pours: &mut [Pour<T>], key: impl Fn(&T) -> K) -> Vec<Method> {
    pours.sort_by_cached_key(|pour| {
        let (size, corner) = (pour.bounds.size(), Dot::of(pour.bounds.min));
        let islands: Vec<_> = pour.islands.iter().map(|island| Dot::of(island.points[0])).collect();
        (Reverse(Nanometres::of(size.x + size.y)), corner, key(&pour.label), islands)
    });
    let places = BoxIndex::new(pours.iter().map(|pour| pour.bounds).enumerate());
    let boxes: Vec<Vec<_>> = pours.iter().map(|pour| pour.islands.iter().map(Path::bounds).collect()).collect();
    let mut methods = Vec::new();
    for (pour, own_boxes) in pours.iter().zip(&boxes) {
        let all_islands = own_boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        // Pieces are drawn after every clearing, so only the pours that are drawn whole can come to harm.
        let is_under = |&other: &usize| methods.get(other) == Some(&Method::Cleared);
        let under: Vec<_> = places.meeting(all_islands).filter(is_under).collect();
        let harms = under.len() > limits::NEIGHBOURS || {
            let islands = Islands::new(&pour.islands, own_boxes, !under.is_empty());
            under.iter().any(|&other| islands.reach_into(&pours[other], &boxes[other]))
        };
        methods.push(if harms { Method::InPieces } else { Method::Cleared });
    }
    methods
}

/// The islands of one pour.
struct Islands<'a> {
    curves: &'a [Path],
    boxes: &'a [Bounds],
    index: BoxIndex,
}

impl<'a> Islands<'a> {
    fn new(curves: &'a [Path], boxes: &'a [Bounds], needed: bool) -> Self {
        Self { curves, boxes, index: BoxIndex::new(boxes.iter().copied().enumerate().filter(|_| needed)) }
    }

    /// Whether they overlap the material of another pour, whose islands have these boxes.
    fn reach_into<T>(&self, other: &Pour<T>, other_boxes: &[Bounds]) -> bool {
        let is_near = |bounds: &Bounds| self.index.meeting(*bounds).next().is_some();
        if !is_near(&other.bounds) {
            return false;
        }
        let near = other.islands.iter().zip(other_boxes).filter(|(_, bounds)| is_near(bounds));
        let polygon = Polygon { outer: ring(&other.outer), holes: near.map(|(island, _)| ring(island)).collect() };
        let material = Region { polygons: vec![polygon] };

        // Only an island that starts in the material, or that one of its edges comes near, needs a closer look.
        let starts: Vec<_> = self.curves.iter().map(|island| island.points[0]).collect();
        let mut suspected: Vec<_> = material.locate(&starts).iter().map(Option::is_some).collect();
        for side in material.rings().flat_map(|ring| ring.windows(2)) {
            for island in self.index.meeting(Bounds::of([side[0], side[1]])) {
                suspected[island] = true;
            }
        }
        let suspects: Vec<_> = (0..starts.len()).filter(|&island| suspected[island]).collect();
        if suspects.is_empty() {
            return false;
        }
        let window = suspects.iter().fold(Bounds::EMPTY, |window, &island| window.union(self.boxes[island]));
        let rings: Vec<_> = suspects.iter().map(|&island| ring(&self.curves[island])).collect();
        let Polygon { outer, holes } = &material.polygons[0];
        let uncovered = Region::difference_of(&rings, holes, tolerance());
        let outer = Region::union_of([&window.grown(tolerance().chord).clip_ring(outer)], tolerance());
        // Equal islands of two pours leave slivers between them, where their chords differ.
        let is_more_than_a_sliver = |polygon: &Polygon| {
            polygon.area() > tolerance().same_place * polygon.rings().map(|ring| perimeter(ring)).sum::<f64>()
        };
        uncovered.intersection(&outer, tolerance()).polygons.iter().any(is_more_than_a_sliver)
    }
}

/// Counter-clockwise, and ending on its first point.
fn ring(curve: &Path) -> Ring {
    let mut ring = curve.flattened(tolerance().chord);
    if signed_area(&ring) < 0.0 {
        ring.reverse();
    }
    ring
}
