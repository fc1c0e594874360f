//! A step's outline, and what is drilled or routed out of it.

use super::in_mm;
use super::section::{THINNEST, fitted};
use crate::geometry::{Bounds, Path, Placement, Point};
use crate::lep::{Design, Role, Step};
use crate::warning::{WarningKind, Warnings};

/// KiCad exports the arcs of outlines and slots as chords that stray 5 µm from them.
const EXPORTED_SAG: f64 = 0.006;
/// What an outline that stands in for a missing one leaves around the board's contents.
const MARGIN: f64 = 1.0;

/// A hole or slot.
pub struct Cut {
    pub curve: Path,
    pub plated: bool,
    /// The first and last physical layer of one that does not go right through.
    pub blind: Option<(u32, u32)>,
}

/// A closed curve of the design, in millimetres and with its arcs restored.
pub fn contour(design: &Design, mut curve: Path) -> Path {
    curve.close();
    fitted(&in_mm(design, curve), EXPORTED_SAG)
}

/// The step's own outline and cutouts, which combine even-odd.
pub fn outline(design: &Design, step: &Step) -> Vec<Path> {
    design.outline(step).map(|curve| contour(design, curve.clone())).collect()
}

pub fn cuts(design: &Design, step: &Step, warnings: &mut Warnings) -> Vec<Cut> {
    let last_layer = design.last_layer();
    let mut cuts = Vec::new();
    for (site, hole) in design.holes(step) {
        let diameter = hole.diameter * design.unit.mm();
        if diameter < THINNEST {
            warnings.add(WarningKind::DegenerateShape, step.sites[site].position, "a hole without a diameter");
            continue;
        }
        let blind = hole.blind_span(last_layer);
        cuts.push(Cut { curve: Path::circle(hole.at * design.unit.mm(), diameter / 2.0), plated: hole.plated, blind });
    }
    for slot in design.slots(step) {
        if slot.partial {
            warnings.add(WarningKind::Approximated, step.position, "a cavity, cut right through");
        }
        cuts.push(Cut { curve: contour(design, slot.outline), plated: slot.plated, blind: None });
    }
    cuts
}

/// For a board without an outline: that of its largest layer, else a box around all that is on it.
pub fn stand_in_outline(design: &Design, step: &Step, warnings: &mut Warnings) -> Vec<Path> {
    let (curves, how) = match largest_layer_outline(design, step) {
        Some(curves) => (curves, "its largest layer's"),
        None => {
            let contents = contents(design, step);
            if contents.is_empty() {
                return Vec::new();
            }
            let corners = contents.grown(MARGIN / design.unit.mm()).corners();
            (vec![in_mm(design, Path::polygon(corners))], "a box 1 mm around its contents")
        }
    };
    let subject = format_args!("the outline of step {:?} ({how})", &design.names[step.name]);
    warnings.add(WarningKind::MissingValue, step.position, subject);
    curves
}

fn largest_layer_outline(design: &Design, step: &Step) -> Option<Vec<Path>> {
    let of_layers = step.items.iter().filter(|item| item.role == Role::LayerOutline && !item.blanked);
    let of_layers = of_layers.filter(|item| item.level.is_some_and(|level| design.levels[level].is_copper()));
    let area = |size: Point| size.x * size.y;
    let largest =
        of_layers.clone().max_by(|a, b| area(a.shape.bounds().size()).total_cmp(&area(b.shape.bounds().size())))?;
    let curves = of_layers.filter(|item| item.level == largest.level).filter_map(|item| item.shape.boundary());
    Some(curves.map(|curve| contour(design, curve)).collect())
}

/// Around the copper, holes and parts. Other layers count only without those: they often hold drawings.
fn contents(design: &Design, step: &Step) -> Bounds {
    let (mut board, mut drawings) = (Bounds::EMPTY, Bounds::EMPTY);
    design.draw_step(step, &mut |drawn| {
        let is_copper = drawn.level.is_some_and(|level| design.levels[level].is_copper());
        let bounds = if is_copper || matches!(drawn.role, Role::Slot { .. }) { &mut board } else { &mut drawings };
        *bounds = bounds.union(drawn.bounds());
    });
    let holes = design.holes(step).map(|(_, hole)| Bounds::of([hole.at]).grown(hole.diameter / 2.0));
    let parts =
        step.components.iter().map(|part| Bounds::of(part.pins.iter().map(|pin| pin.at).chain([part.placement.at])));
    let board = holes.chain(parts).fold(board, Bounds::union);
    if board.is_empty() { drawings } else { board }
}

pub fn placement_in_mm(design: &Design, placement: Placement) -> Placement {
    placement.map(|v| v * design.unit.mm())
}
