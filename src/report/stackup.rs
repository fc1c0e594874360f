//! The stack-up report: the layers of each step, and of each zone of a rigid-flex board.

use serde::Serialize;

use super::Subject;
use super::layout::Fixed;
use super::sheet::{Cell, Sheet};
use crate::error::{Error, ErrorKind, Result};
use crate::lep::{self, Named, Side, StackupLayer};
use crate::limits;
use crate::natural::Natural;
use crate::warning::Position;

#[derive(Serialize)]
pub struct Stackups<'a> {
    stackups: Vec<Stackup<'a>>,
}

#[derive(Serialize)]
struct Stackup<'a> {
    step: Natural<'a>,
    zone: Natural<'a>,
    stackup: &'a str,
    overall_thickness_mm: Option<Fixed>,
    finish: &'a str,
    layers: Vec<Layer<'a>>,
}

#[derive(Default, Serialize)]
struct Layer<'a> {
    layer: &'a str,
    kind: &'static str,
    copper: Option<u32>,
    side: &'static str,
    thickness_mm: Option<Fixed>,
    height_mm: Option<Fixed>,
    material: &'a str,
    colour: &'a str,
    dielectric_constant: Option<f64>,
    loss_tangent: Option<f64>,
    conductivity_s_per_m: Option<Fixed>,
}

impl<'a> Stackups<'a> {
    pub fn of(subject: &Subject<'a>) -> Result<Self> {
        let resolved = &subject.catalog.stackups;
        let mut uses = Vec::new();
        for (id, step) in subject.design.steps.entries() {
            let step = subject.name(Named::Step, step.name);
            uses.push((step, Natural(""), resolved.of(id)));
            uses.extend(resolved.zones(id).map(|(zone, stackup)| (step, Natural(&zone.name), stackup)));
        }
        if uses.iter().map(|(_, _, stackup)| stackup.layers.len() as u64).sum::<u64>() > limits::REPORT_ROWS {
            let message = format!("the report would have more than {} rows; choose one step", limits::REPORT_ROWS);
            return Err(Error::new(ErrorKind::Limit, Position::File, message));
        }
        uses.sort_by_key(|&(step, zone, _)| (step, zone));
        Ok(Self {
            stackups: uses.into_iter().map(|(step, zone, used)| Stackup::new(subject, step, zone, used)).collect(),
        })
    }
}

impl<'a> Stackup<'a> {
    fn new(subject: &Subject<'a>, step: Natural<'a>, zone: Natural<'a>, stackup: &'a lep::Stackup) -> Self {
        let has_heights = stackup.has_heights();
        Self {
            step,
            zone,
            stackup: &stackup.name,
            overall_thickness_mm: stackup.thickness.map(|thickness| Fixed::mm(subject.design, thickness)),
            finish: &stackup.finish,
            layers: stackup.layers.iter().map(|layer| Layer::new(subject, layer, has_heights)).collect(),
        }
    }
}

impl<'a> Layer<'a> {
    fn new(subject: &Subject<'a>, layer: &'a StackupLayer, has_height: bool) -> Self {
        let design = subject.design;
        Self {
            layer: subject.names.of_text(Named::Layer, &layer.name),
            kind: layer.kind.as_str(),
            copper: layer.level.filter(|_| layer.is_copper()).map(|level| design.levels[level].layer),
            side: layer.side.map_or("", Side::as_str),
            thickness_mm: layer.thickness.map(|thickness| Fixed::mm(design, thickness)),
            height_mm: Some(Fixed::mm(design, layer.height)).filter(|_| has_height),
            material: &layer.material,
            colour: &layer.colour,
            dielectric_constant: layer.dielectric_constant,
            loss_tangent: layer.loss_tangent,
            conductivity_s_per_m: layer.conductivity.map(Fixed::new),
        }
    }

    fn cells(&self) -> [Cell; 11] {
        [
            Cell::text(self.layer),
            Cell::text(self.kind),
            Cell::optional(self.copper),
            Cell::text(self.side),
            Cell::optional(self.thickness_mm),
            Cell::optional(self.height_mm),
            Cell::text(self.material),
            Cell::text(self.colour),
            Cell::optional(self.dielectric_constant),
            Cell::optional(self.loss_tangent),
            Cell::optional(self.conductivity_s_per_m),
        ]
    }
}

impl Sheet for Stackups<'_> {
    const COLUMNS: &'static [&'static str] = &[
        "step",
        "zone",
        "stackup",
        "layer",
        "kind",
        "copper",
        "side",
        "thickness_mm",
        "height_mm",
        "material",
        "colour",
        "dielectric_constant",
        "loss_tangent",
        "conductivity_s_per_m",
        "overall_thickness_mm",
        "finish",
    ];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.stackups.iter().flat_map(|stackup| {
            let mut layers: Vec<_> = stackup.layers.iter().map(Layer::cells).collect();
            // A file may state a thickness and no layers.
            if layers.is_empty() {
                layers.push(Layer::default().cells());
            }
            layers.into_iter().map(|layer| {
                let before = [stackup.step.0, stackup.zone.0, stackup.stackup].map(Cell::text);
                let after = [Cell::optional(stackup.overall_thickness_mm), Cell::text(stackup.finish)];
                before.into_iter().chain(layer).chain(after).collect()
            })
        })
    }
}
