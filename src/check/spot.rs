//! Places on the board, as findings give them.

use serde::Serialize;

use crate::geometry::Point;
use crate::lep::{Design, LevelId, Named, NetId, ShortNames, Step};

/// The place of a fault on the board.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CopperSpot {
    /// The nets concerned: two for a short, else one or none.
    pub nets: Vec<String>,
    /// The step, in whose coordinates the place is given.
    pub step: String,
    /// The layer's name.
    pub layer: String,
    /// The x coordinate, in millimetres.
    pub x_mm: f64,
    /// The y coordinate, in millimetres.
    pub y_mm: f64,
}

/// The step that is being checked, and the words in which findings speak of it.
///
/// A message uses the names that people use. A [`CopperSpot`] keeps the file's own, for scripts.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub design: &'a Design,
    pub step: &'a Step,
    pub names: &'a ShortNames<'a>,
}

impl<'a> Subject<'a> {
    pub fn name(self) -> &'a str {
        self.names.of(Named::Step, self.step.name)
    }

    pub fn net(self, net: NetId) -> &'a str {
        self.names.of(Named::Net, self.step.nets[net].name)
    }

    pub fn spot(self, nets: &[NetId], level: Option<LevelId>, at: Point) -> CopperSpot {
        let Self { design, step, .. } = self;
        CopperSpot {
            nets: nets.iter().map(|&net| design.names[step.nets[net].name].to_owned()).collect(),
            step: design.names[step.name].to_owned(),
            layer: level.map_or("", |level| &design.names[design.levels[level].name]).to_owned(),
            x_mm: millimetres(design, at.x),
            y_mm: millimetres(design, at.y),
        }
    }

    /// `on TOP at (9, 7) mm`.
    pub fn place(self, spot: &CopperSpot) -> String {
        let layer = self.names.of_text(Named::Layer, &spot.layer);
        let layer = if layer.is_empty() { String::new() } else { format!("on {layer} ") };
        format!("{layer}at ({}, {}) mm", spot.x_mm, spot.y_mm)
    }
}

/// A length of the design, to a tenth of a micrometre.
pub fn millimetres(design: &Design, length: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (length * design.unit.mm() * 1e4).round() / 1e4 + 0.0
}
