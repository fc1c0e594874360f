//! What a step is built of.

use super::{Outline, length_mm, stated};
use crate::facade::{Board, Side};
use crate::geometry::Placement;
use crate::lep::{self, Design, Zone};
use crate::warning::Warning;

/// The layers of a step, or of one zone of a rigid-flex step. What the source does not state is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stackup<'a> {
    /// The step that is built so.
    pub step: &'a str,
    /// The zone's name; `None` for the step's own stack-up, which holds wherever no zone lies.
    pub zone: Option<&'a str>,
    /// Where the zone lies.
    pub zone_outline: Option<Outline>,
    /// The stack-up's name.
    pub name: Option<&'a str>,
    /// The finished thickness: as stated, else the sum of the layers if each states its own.
    pub thickness_mm: Option<f64>,
    /// The surface finish, as the source names it.
    pub finish: Option<&'a str>,
    /// From the top. If the source has no stack-up, these are just its copper layers.
    pub layers: Vec<StackupLayer<'a>>,
    /// What was guessed about the file's stack-ups, or is contradictory in them.
    pub warnings: &'a [Warning],
}

/// One layer of a [`Stackup`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StackupLayer<'a> {
    /// Its name.
    pub name: &'a str,
    /// `copper`, `dielectric`, `adhesive`, `coverlay`, `stiffener`, `solder-mask`, `legend`, `paste`, `coating` or
    /// `other`.
    pub kind: &'static str,
    /// For copper, its number from the top of the step, starting at 1.
    pub copper: Option<u32>,
    /// The face that it is on, if it is outer copper or lies outside that.
    pub side: Option<Side>,
    /// Its thickness.
    pub thickness_mm: Option<f64>,
    /// Of its underside above that of the stack-up, if all the thicknesses that decide it are known.
    pub height_mm: Option<f64>,
    /// What it is made of.
    pub material: Option<&'a str>,
    /// Its colour.
    pub colour: Option<&'a str>,
    /// Its relative permittivity.
    pub dielectric_constant: Option<f64>,
    /// Its dissipation factor.
    pub loss_tangent: Option<f64>,
    /// In siemens per metre.
    pub conductivity_s_per_m: Option<f64>,
}

impl Board {
    /// The stack-up of every step, each followed by those of its zones.
    ///
    /// ```
    /// # let board = lepconv::Board::open("fixtures/demo.xml")?;
    /// let stackup = board.stackups().next().unwrap();
    /// assert_eq!(stackup.layers.iter().filter(|layer| layer.kind == "copper").count(), 4);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn stackups(&self) -> impl Iterator<Item = Stackup<'_>> {
        let resolved = &self.catalog().stackups;
        self.design.steps.entries().flat_map(move |(id, step)| {
            let zones = resolved.zones(id).map(|(zone, stackup)| (Some(zone), stackup));
            let all = [(None, resolved.of(id))].into_iter().chain(zones);
            all.map(move |(zone, stackup)| self.stackup(step, zone, stackup))
        })
    }

    fn stackup<'a>(&'a self, step: &lep::Step, zone: Option<&'a Zone>, stackup: &'a lep::Stackup) -> Stackup<'a> {
        let (design, has_heights) = (&self.design, stackup.has_heights());
        Stackup {
            step: &design.names[step.name],
            zone: zone.map(|zone| zone.name.as_str()),
            zone_outline: zone.map(|zone| Outline::placed(design, &zone.outline, Placement::IDENTITY)),
            name: stated(&stackup.name),
            thickness_mm: stackup.thickness.map(|thickness| length_mm(design, thickness)),
            finish: stated(&stackup.finish),
            layers: stackup.layers.iter().map(|layer| StackupLayer::of(design, layer, has_heights)).collect(),
            warnings: &self.catalog().stackups.warnings,
        }
    }
}

impl<'a> StackupLayer<'a> {
    fn of(design: &Design, layer: &'a lep::StackupLayer, has_height: bool) -> Self {
        Self {
            name: &layer.name,
            kind: layer.kind.as_str(),
            copper: design.copper_layer_of(layer.level).filter(|_| layer.is_copper()),
            side: layer.side.map(Side::of),
            thickness_mm: layer.thickness.map(|thickness| length_mm(design, thickness)),
            height_mm: has_height.then(|| length_mm(design, layer.height)),
            material: stated(&layer.material),
            colour: stated(&layer.colour),
            dielectric_constant: layer.dielectric_constant,
            loss_tangent: layer.loss_tangent,
            conductivity_s_per_m: layer.conductivity,
        }
    }
}
