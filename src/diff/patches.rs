//! Where one area reaches beyond another by more than the tolerance.

use std::f64::consts::FRAC_PI_4;

use rayon::prelude::*;

use crate::geometry::{LineEnd, Polygon, Region, Ring, Stroke, Tolerance, Unit, perimeter};

/// Two flattenings of one arc can lie this far apart, so nothing thinner counts.
const THINNEST: f64 = 0.0025;

pub(super) fn precision() -> Tolerance {
    Unit::Millimetre.tolerance()
}

/// The thickness that a patch must exceed somewhere.
pub(super) fn threshold(tolerance: f64) -> f64 {
    tolerance.max(THINNEST)
}

/// What `rings` cover and `others` do not, less the slivers.
pub(super) fn beyond<'a>(
    rings: impl IntoIterator<Item = &'a Ring>,
    others: impl IntoIterator<Item = &'a Ring>,
    tolerance: f64,
) -> Vec<Polygon> {
    let patches = Region::difference_of(rings, others, precision()).polygons;
    patches.into_par_iter().filter(|patch| holds_disc(patch, threshold(tolerance))).collect()
}

/// The rings of a region in a design's unit, in millimetres.
pub(super) fn in_mm(rings: impl IntoIterator<Item = Ring>, unit: Unit) -> Vec<Ring> {
    rings.into_iter().map(|ring| ring.into_iter().map(|p| p * unit.mm()).collect()).collect()
}

fn holds_disc(patch: &Polygon, diameter: f64) -> bool {
    let (area, size, disc) = (patch.area(), patch.bounds().size(), FRAC_PI_4 * diameter * diameter);
    if area <= disc || size.x.min(size.y) <= diameter {
        return false;
    }
    // What lies within a radius of the border is at most the border's length times that radius, plus a disc for each
    // hole. A patch that is larger has a point farther in.
    let length: f64 = patch.rings().map(|ring| perimeter(ring)).sum();
    if area > length * diameter / 2.0 + patch.holes.len() as f64 * disc {
        return true;
    }
    let borders: Vec<Ring> = patch.rings().map(|ring| ring.iter().chain(ring.first()).copied().collect()).collect();
    let pen = Stroke { width: diameter, end: LineEnd::Round };
    let margins: Vec<_> = borders.iter().map(|border| pen.outline(border, diameter / 50.0)).collect();
    !Region::difference_of(patch.rings(), &margins, precision()).is_empty()
}
