//! Cutouts that overlap one another or the edge. Outlines combine even-odd, which would leave material there.

use crate::geometry::{BoxIndex, Path, Region, Tolerance, perimeter};
use crate::map::context::Bound;

/// How many others a cutout is compared with.
pub const NEIGHBOURS: usize = 64;

/// How the curves of one Profile lie to one another.
#[derive(Default)]
pub struct Overlaps {
    /// The indices of the curves that overlap.
    pub merged: Vec<usize>,
    /// The curves that stand for those.
    pub edges: Vec<Path>,
    /// Whether a cutout lies wholly within another.
    pub has_island: bool,
}

/// A curve wholly within a cutout is an island, and one wholly outside the edge a further board. Both stay.
pub fn merge_overlaps(curves: &[&Path], neighbours: &Bound, tolerance: Tolerance) -> Overlaps {
    if curves.len() < 2 {
        return Default::default();
    }
    let insides: Vec<_> = curves.iter().map(|curve| Region::enclosed(curve, &[], tolerance)).collect();
    let areas: Vec<_> = insides.iter().map(Region::area).collect();
    let edge = (0..curves.len()).max_by(|&a, &b| areas[a].total_cmp(&areas[b])).unwrap_or(0);
    let cutouts: Vec<_> = (0..curves.len()).filter(|&n| n != edge).collect();
    let rings = |chosen: &[usize]| Vec::from_iter(chosen.iter().flat_map(|&n| insides[n].rings()));
    let beyond = |a: &[usize], b: usize| Region::difference_of(rings(a), insides[b].rings(), tolerance);
    // Curves that only touch leave slivers, by rounding.
    let is_real =
        |region: &Region| region.polygons.iter().any(|piece| piece.area() > tolerance.chord * perimeter(&piece.outer));
    let meet = |a: usize, b: usize| is_real(&insides[a].intersection(&insides[b], tolerance));

    let (mut overlaps, mut has_island) = (vec![false; curves.len()], false);
    let index = BoxIndex::new(cutouts.iter().map(|&n| (n, insides[n].bounds())));
    for &a in &cutouts {
        for b in neighbours.take(index.meeting(insides[a].bounds())).filter(|&b| b > a && meet(a, b)) {
            if is_real(&beyond(&[a], b)) == is_real(&beyond(&[b], a)) {
                (overlaps[a], overlaps[b]) = (true, true);
            } else {
                has_island = true;
            }
        }
    }
    if is_real(&beyond(&cutouts, edge)) {
        for &n in cutouts.iter().filter(|&&n| meet(n, edge) && is_real(&beyond(&[n], edge))) {
            (overlaps[n], overlaps[edge]) = (true, true);
        }
    }
    let mut merged: Vec<_> = cutouts.into_iter().filter(|&n| overlaps[n]).collect();
    let mut region = Region::union_of(rings(&merged), tolerance);
    if overlaps[edge] {
        region = Region::difference_of(insides[edge].rings(), region.rings(), tolerance);
        merged.push(edge);
    }
    Overlaps { merged, edges: region.into_rings().map(Path::polygon).collect(), has_island }
}
