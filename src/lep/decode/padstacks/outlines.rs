//! A hole may have any shape (3.3.2.6), which a foreign file gives as a `physical_outline` on a drill level.

use crate::geometry::{Bounds, BoxIndex, Path, Point, Segment};
use crate::lep::decode::contents::Contents;
use crate::lep::decode::output::Output;
use crate::lep::{Design, Function, Item, Reach, Role, Shape};
use crate::warning::WarningKind;

pub fn is_hole_outline(design: &Design, item: &Item) -> bool {
    let is_drill_level = |level| design.levels[level].function == Function::DrilledHoles;
    item.role == Role::BodyOutline && !item.blanked && item.level.is_some_and(is_drill_level)
}

/// Makes slots of the outlines of holes. A circle around a hole that is stated, or that is to come at
/// `drilled_at`, only depicts that (2.3.5.2).
pub fn cut_outlined_holes(contents: &mut Contents, drilled_at: Option<Point>, out: &mut Output) {
    let design = &out.design;
    if !contents.items.iter().any(|item| is_hole_outline(design, item)) {
        return;
    }
    let mut centres: Vec<_> = contents.holes.iter().map(|hole| hole.at).chain(drilled_at).collect();
    for site in &contents.sites {
        centres.extend(design.padstacks[site.padstack].holes.iter().take(1).map(|hole| site.placement.apply(hole.at)));
    }
    let near = Point::new(out.tolerance.same_place, out.tolerance.same_place);
    let holes = BoxIndex::new(centres.into_iter().map(|at| Bounds::of([at - near, at + near])).enumerate());
    let is_land = |item: &Item| {
        !item.blanked
            && item.level.is_some_and(|level| {
                design.levels[level].is_copper()
                    || out.specific_levels(level).iter().any(|&id| design.levels[id].is_copper())
            })
    };
    let has_lands = contents.is_padstack && contents.items.iter().any(is_land);
    for item in contents.items.iter_mut().filter(|item| is_hole_outline(design, item)) {
        let Some(edge) = item.shape.boundary().filter(|_| !item.shape.is_open()) else {
            item.role = Role::Artwork;
            let subject = "a physical_outline on a drill level that is no closed curve, by a drawing";
            out.warnings.add(WarningKind::Approximated, item.position, subject);
            continue;
        };
        if centre_of_circle(&edge).is_some_and(|at| holes.meeting(Bounds::of([at])).next().is_some()) {
            continue;
        }
        item.role = Role::Slot { plated: has_lands || item.net.is_some(), reach: Reach::Through };
        item.shape = Shape::Curve(edge, None);
        let subject = "the depth and plating of an outlined hole (it goes through, plated if it has lands or a net)";
        out.warnings.add(WarningKind::MissingValue, item.position, subject);
    }
}

fn centre_of_circle(path: &Path) -> Option<Point> {
    let first = path.bends.first()?.centre;
    path.segments().all(|segment| matches!(segment, Segment::Arc { centre, .. } if centre == first)).then_some(first)
}
