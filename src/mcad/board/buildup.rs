//! The heights of a step's faces and layers, zone by zone. The underside of its main stack-up is at z = 0.

use super::substrate::contour;
use super::{Job, nanometres};
use crate::geometry::Point;
use crate::lep::{LayerKind, LevelId, Named, Reach, Side, Stackup, StackupLayer, StepId};
use crate::mcad::shape::{Patch, THINNEST};
use crate::warning::{Position, WarningKind, Warnings};

const USUAL_THICKNESS: f64 = 1.6;
/// Heights that differ by less than this are one, and a layer that is thinner has none.
const SAME_HEIGHT: f64 = 0.000_05;
/// Layers may overshoot the stated thickness by this much before it is worth a warning: exporters round each.
const ROUNDING: f64 = 0.002;

pub const THROUGH: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A layer of one zone.
#[derive(Clone, Debug)]
pub struct Ply {
    pub name: String,
    pub kind: LayerKind,
    pub level: Option<LevelId>,
    /// The physical layer, if it is copper.
    pub layer: Option<u32>,
    /// Whether it lies between the outermost layers of copper.
    pub inner: bool,
    pub is_core: bool,
    pub z: [f64; 2],
}

/// A part of the step that is built alike throughout.
#[derive(Debug)]
pub struct Zone {
    /// Empty for the main zone, which is whatever no other covers.
    pub area: Patch,
    pub z: [f64; 2],
    /// From the top. Each has a thickness.
    pub plies: Vec<Ply>,
}

#[derive(Debug)]
pub struct Buildup {
    /// The main zone, then the others from the largest. Where they overlap, the later one counts.
    pub zones: Vec<Zone>,
    /// What was assumed of the layers. It is for those to pass on whose shapes depend on them.
    pub assumed: Warnings,
    /// Every height in the zones.
    levels: Vec<f64>,
    /// Millimetres to the design's unit.
    unit: f64,
}

impl Zone {
    pub fn copper(&self) -> impl DoubleEndedIterator<Item = (u32, [f64; 2])> {
        self.plies.iter().filter_map(|ply| Some((ply.layer?, ply.z)))
    }

    /// The outermost physical layer on a side.
    pub fn outer_layer(&self, side: Side) -> Option<u32> {
        let mut layers = self.copper().map(|(layer, _)| layer);
        if side == Side::Top { layers.next() } else { layers.next_back() }
    }

    /// From the top of the copper under these layers to the underside of that above them.
    pub fn around(&self, (first, last): (u32, u32)) -> [f64; 2] {
        let below = self.copper().find(|&(layer, _)| layer > last).map_or(THROUGH[0], |(_, z)| z[1]);
        let above = self.copper().rfind(|&(layer, _)| layer < first).map_or(THROUGH[1], |(_, z)| z[0]);
        [below, above]
    }

    /// From the underside of the last of these layers to the top of the first. What reaches the outer copper goes on
    /// through its coatings.
    fn span(&self, first: u32, last: u32) -> Option<[f64; 2]> {
        let pierced: Vec<_> = self.copper().filter(|(layer, _)| (first..=last).contains(layer)).collect();
        let end = |(layer, z): (u32, [f64; 2]), side, n: usize| {
            if self.outer_layer(side) == Some(layer) { THROUGH[n] } else { z[n] }
        };
        Some([end(*pierced.last()?, Side::Bottom, 0), end(pierced[0], Side::Top, 1)])
    }
}

impl Buildup {
    pub fn of(job: &Job, id: StepId, warnings: &mut Warnings) -> Self {
        let (design, stackups) = (job.design, &job.catalog.stackups);
        let stated = |stackup: &Stackup| Some(stackup.thickness? * design.unit.mm()).filter(|&mm| mm > THINNEST);
        let thickness = stated(stackups.of(id)).or(job.defaults.thickness_mm).unwrap_or_else(|| {
            let subject = format_args!("the board's thickness ({USUAL_THICKNESS} mm)");
            warnings.add(WarningKind::MissingValue, Position::File, subject);
            USUAL_THICKNESS
        });
        let mut buildup =
            Self { zones: Vec::new(), assumed: Warnings::default(), levels: Vec::new(), unit: design.unit.mm() };
        let main = fitted(job, stackups.of(id), thickness, &mut buildup.assumed);
        buildup.add(job, &main, [0.0, thickness], Patch::default());
        for (zone, stackup) in stackups.zones(id).filter(|(_, stackup)| *stackup != stackups.of(id)) {
            let own_thickness = stated(stackup).unwrap_or_else(|| {
                let subject = format_args!("the thickness of zone {:?} (the board's)", zone.name);
                warnings.add(WarningKind::MissingValue, design.steps[id].position, subject);
                thickness
            });
            let own = fitted(job, stackup, own_thickness, &mut buildup.assumed);
            let outline: Vec<_> = zone.outline.iter().map(|curve| contour(design, curve.clone())).collect();
            let offset = own.offset_in(&main);
            buildup.add(job, &own, [offset, offset + own_thickness], Patch::even_odd(&outline));
        }
        buildup.zones[1..].sort_by(|a, b| b.area.region.area().total_cmp(&a.area.region.area()));
        buildup
    }

    fn add(&mut self, job: &Job, stackup: &Stackup, z: [f64; 2], area: Patch) {
        let (floor, z) = (z[0], z.map(|z| self.level(z)));
        let mut plies = Vec::new();
        for layer in &stackup.layers {
            let z = [0.0, layer.depth()].map(|rise| self.level(floor + layer.height + rise));
            let level = layer.level.filter(|_| layer.is_copper()).map(|level| &job.design.levels[level]);
            if z[0] < z[1] {
                plies.push(Ply {
                    name: job.names.of_text(Named::Layer, &layer.name).to_owned(),
                    kind: layer.kind,
                    level: layer.level,
                    layer: level.map(|level| level.layer),
                    inner: layer.side.is_none(),
                    is_core: layer.is_core,
                    z,
                });
            }
        }
        self.zones.push(Zone { area, z, plies });
    }

    fn level(&mut self, z: f64) -> f64 {
        let z = self.snapped(z, SAME_HEIGHT);
        if !self.levels.contains(&z) {
            self.levels.push(z);
        }
        z
    }

    /// The nearest height of a face or layer, if there is one within reach.
    pub fn snapped(&self, z: f64, reach: f64) -> f64 {
        let near = self.levels.iter().copied().filter(|level| (level - z).abs() <= reach);
        let nearest = near.min_by(|a, b| (a - z).abs().total_cmp(&(b - z).abs()));
        nearest.unwrap_or(if z.is_finite() { nanometres(z) as f64 / 1e6 } else { z })
    }

    pub fn thickness(&self) -> f64 {
        self.zones[0].z[1]
    }

    pub fn zone_at(&self, p: Point) -> &Zone {
        self.zones.iter().rfind(|zone| zone.area.region.contains(p)).unwrap_or(&self.zones[0])
    }

    /// The heights between which a cut at this place removes material. An open end is infinite.
    pub fn heights(&self, reach: Reach, at: Point) -> [f64; 2] {
        let zone = self.zone_at(at);
        let (from, depth) = match reach {
            Reach::Through | Reach::Unknown => return THROUGH,
            Reach::Layers(first, last) => {
                return zone.span(first, last).or_else(|| self.zones[0].span(first, last)).unwrap_or(THROUGH);
            }
            Reach::Depth { from, depth } => (from, depth * self.unit),
            Reach::Floor { from, left } => (from, zone.z[1] - zone.z[0] - left * self.unit),
        };
        // A floor that would leave only a film of some layer lies at that layer's face.
        match from {
            Side::Top => [self.snapped(zone.z[1] - depth, THINNEST), THROUGH[1]],
            Side::Bottom => [THROUGH[0], self.snapped(zone.z[0] + depth, THINNEST)],
        }
    }
}

/// The stack-up in millimetres with every thickness known, and its copper between 0 and `thickness`.
fn fitted(job: &Job, stackup: &Stackup, thickness: f64, warnings: &mut Warnings) -> Stackup {
    let mm = job.design.unit.mm();
    let mut stackup = Stackup { thickness: Some(thickness / mm), ..stackup.clone() };
    stackup = stackup.completed(job.design, None, warnings);
    scale(&mut stackup, mm, |_| true);
    let [low, high] = copper_range(&stackup);
    let excess = high - low - thickness;
    if excess > 0.0 {
        let is_filler = |layer: &StackupLayer| !layer.is_copper() && layer.side.is_none();
        let filler: f64 = stackup.layers.iter().filter(|layer| is_filler(layer)).map(StackupLayer::depth).sum();
        if filler > 2.0 * excess {
            scale(&mut stackup, 1.0 - excess / filler, is_filler);
        } else {
            scale(&mut stackup, thickness / (high - low), |_| true);
        }
        if excess > ROUNDING {
            let subject =
                format_args!("stack-up {:?}, thinned by {excess:.3} mm to its stated thickness", stackup.name);
            warnings.add(WarningKind::Approximated, Position::File, subject);
        }
    }
    // The stated thickness may count the paste, or leave out the mask. Both are alike on the two sides.
    let [low, high] = copper_range(&stackup);
    let offset = ((thickness - stackup.top()) / 2.0).max(-low).min(thickness - high);
    for layer in &mut stackup.layers {
        layer.height += offset;
    }
    stackup
}

fn scale(stackup: &mut Stackup, factor: f64, is_chosen: impl Fn(&StackupLayer) -> bool) {
    for layer in stackup.layers.iter_mut().filter(|layer| is_chosen(layer)) {
        layer.thickness = layer.thickness.map(|thickness| thickness * factor);
    }
    stackup.stack();
}

/// From the underside of the copper to its top; without copper, those of the whole.
fn copper_range(stackup: &Stackup) -> [f64; 2] {
    let copper = || stackup.layers.iter().filter(|layer| layer.is_copper());
    let top = copper().next().map_or(stackup.top(), |layer| layer.height + layer.depth());
    [copper().next_back().map_or(0.0, |layer| layer.height), top]
}
