//! What a panel's cutouts take from its boards, and what their holes and slots take from it.

use super::placement_in_mm;
use super::sheet::Bore;
use super::substrate::{self, Cut};
use crate::geometry::{Bounds, BoxIndex, Path, Placement, Region, Unit, perimeter};
use crate::lep::{Design, Reach, StepId};
use crate::mcad::shape::{Cover, Patch, Section, THINNEST};

/// A cutout that takes more than this share of a board is the opening in which that board lies.
const SHARE_OF_OPENING: f64 = 0.9;

pub fn into_boards(design: &Design, panel: StepId) -> Vec<Cut> {
    let mut cutouts = all(design, panel);
    if cutouts.is_empty() {
        return cutouts;
    }
    let (boards, tolerance) = (boards_on(design, panel), Unit::Millimetre.tolerance());
    let index = BoxIndex::new(boards.iter().map(Region::bounds).enumerate());
    cutouts.retain(|cutout| {
        let removed = Region::enclosed(&cutout.outer, &cutout.islands, tolerance);
        let mut bites = false;
        for board in index.meeting(removed.bounds()).map(|n| &boards[n]) {
            let taken = board.intersection(&removed, tolerance);
            if taken.area() > SHARE_OF_OPENING * board.area() {
                return false;
            }
            bites |= is_bite(&taken);
        }
        bites
    });
    cutouts
}

/// A channel that runs along an edge takes only slivers, by rounding.
fn is_bite(taken: &Region) -> bool {
    taken.polygons.iter().any(|piece| 2.0 * piece.area() > THINNEST * perimeter(&piece.outer))
}

/// The bores that lie partly or wholly outside the outline, as mouse bites do.
pub fn past_edge(bores: Vec<&Bore>, outline: &[Path]) -> Vec<Bore> {
    let tolerance = Unit::Millimetre.tolerance();
    let board = Region::even_odd(outline, tolerance);
    let sides = board.rings().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let sides = BoxIndex::new(sides.map(|(&from, &to)| Bounds::of([from, to])).enumerate());
    let centres: Vec<_> = bores.iter().map(|bore| bore.cut.outer.bounds().centre()).collect();
    let mut past = Vec::new();
    for (bore, piece) in bores.into_iter().zip(board.locate(&centres)) {
        let is_past = if sides.meeting(bore.cut.outer.bounds()).next().is_some() {
            let removed = Region::enclosed(&bore.cut.outer, &bore.cut.islands, tolerance);
            is_bite(&Region::difference_of(removed.rings(), board.rings(), tolerance))
        } else {
            piece.is_none()
        };
        if is_past {
            past.push(bore.clone());
        }
    }
    past
}

fn all(design: &Design, panel: StepId) -> Vec<Cut> {
    let step = &design.steps[panel];
    if step.repeats.is_empty() {
        return Vec::new();
    }
    let (outline, mut enclosed) = (substrate::outline(design, step), Cover::default());
    for curve in &outline {
        enclosed.fill(curve, &[]);
    }
    let faces = Section::of(enclosed.merged().less(Patch::even_odd(&outline).into())).faces;
    faces.into_iter().map(|face| Cut { islands: face.holes, ..Cut::new(face.outer, Reach::Through) }).collect()
}

/// Each piece of each step on the panel, in the panel's coordinates.
fn boards_on(design: &Design, panel: StepId) -> Vec<Region> {
    let outlines: Vec<_> = design.steps.iter().map(|step| substrate::outline(design, step)).collect();
    let mut boards = Vec::new();
    design.each_copy(panel, Placement::IDENTITY, &mut |id, placement| {
        if id != panel {
            let placement = placement_in_mm(design, placement);
            let curves: Vec<_> = outlines[id.index()].iter().map(|curve| curve.placed(placement)).collect();
            let pieces = Region::even_odd(&curves, Unit::Millimetre.tolerance()).polygons;
            boards.extend(pieces.into_iter().map(|piece| Region { polygons: vec![piece] }));
        }
    });
    boards
}
