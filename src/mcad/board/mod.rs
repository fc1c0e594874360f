//! The three profiles: what each makes of a design.

mod body;
mod buildup;
mod cutouts;
mod flat;
mod lettering;
mod openings;
mod panel;
mod seat;
mod sheet;
mod solid;
mod stack;
mod substrate;

pub use flat::flat;
pub use lettering::strokes;
pub use solid::solid;
pub use stack::{Selection, stack, stack_layers};

use crate::error::{Error, ErrorKind};
use crate::geometry::{Path, Placement};
use crate::lep::{Catalog, Design, Named, ShortNames, Step};
use crate::limits;
use crate::warning::{Position, WarningKind, Warnings};

/// What stands in where the source is silent. A value given here draws no warning.
#[derive(Clone, Copy, Debug, Default)]
pub struct Defaults {
    pub thickness_mm: Option<f64>,
    pub height_mm: Option<f64>,
    pub plating_mm: Option<f64>,
}

/// What a profile is made from.
pub struct Job<'a> {
    design: &'a Design,
    catalog: &'a Catalog,
    names: ShortNames<'a>,
    defaults: Defaults,
}

impl<'a> Job<'a> {
    pub fn new(design: &'a Design, catalog: &'a Catalog, defaults: Defaults) -> Self {
        Self { design, catalog, names: ShortNames::new(design), defaults }
    }

    fn step_name(&self, step: &Step) -> &'a str {
        self.names.of(Named::Step, step.name)
    }

    /// The name of the whole.
    fn product(&self) -> String {
        self.design.top_steps().first().map_or("", |&top| self.step_name(&self.design.steps[top])).to_owned()
    }

    /// Steps that share no panel share no coordinates either.
    fn warn_of_overlaid_steps(&self, warnings: &mut Warnings) {
        for step in self.design.top_steps().into_iter().skip(1).map(|id| &self.design.steps[id]) {
            let subject = format_args!("step {:?} is on no panel, so it may overlap the others", self.step_name(step));
            warnings.add(WarningKind::Approximated, step.position, subject);
        }
    }
}

fn nothing_to_build() -> Error {
    Error::new(ErrorKind::Content, Position::File, "the file has no outline, artwork, holes or parts to make shapes of")
}

fn too_many_vertices(layer: &str) -> Error {
    let message = format!("layer {layer:?} expands past {} vertices", limits::FLAT_VERTICES);
    Error::new(ErrorKind::Limit, Position::File, message)
}

fn in_mm(design: &Design, mut path: Path) -> Path {
    path.transform(false, |p| p * design.unit.mm());
    path
}

fn placement_in_mm(design: &Design, placement: Placement) -> Placement {
    placement.map(|v| v * design.unit.mm())
}

/// A key that is equal for curves that are equal to the nanometre.
fn fingerprint<'a>(curves: impl IntoIterator<Item = &'a Path>) -> Vec<i64> {
    let mut key = Vec::new();
    for curve in curves {
        key.extend([curve.points.len() as i64, curve.bends.len() as i64]);
        key.extend(curve.bends.iter().map(|bend| 2 * i64::from(bend.to) + i64::from(bend.clockwise)));
        let points = curve.points.iter().chain(curve.bends.iter().map(|bend| &bend.centre));
        key.extend(points.flat_map(|p| [p.x, p.y]).map(nanometres));
    }
    key
}

fn nanometres(mm: f64) -> i64 {
    (mm * 1e6).round() as i64
}
