//! Turns one build of a Stackup into the model's stack-up: kinds, order and thickness.

use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::{Build, Fault, reference};
use super::materials::{Specs, is_called_dielectric, is_core, kind_of};
use crate::catalog::text::spelled;
use crate::ipc::xml;
use crate::ipc::{Attr, Element};
use crate::lep::{Design, Function, LayerKind, LevelId, Side, Stackup, StackupLayer};
use crate::names::Name;
use crate::warning::{Position, WarningKind, Warnings};

/// Thicknesses that differ by less than this share of them differ by rounding.
const ROUNDING: f64 = 0.005;

/// What the stack-ups of one file draw on.
pub struct Sources<'a> {
    pub design: &'a Design,
    pub levels: FxHashMap<&'a str, LevelId>,
    pub layers: FxHashMap<Name, Element<'a>>,
    pub specs: Specs<'a>,
}

/// The making of one stack-up.
pub struct Stacker<'a, 'b> {
    pub sources: &'b mut Sources<'a>,
    /// The Stackup.
    pub element: Element<'a>,
    pub position: Position,
    pub warnings: &'b mut Warnings,
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.max(b)
}

impl<'a> Stacker<'a, '_> {
    /// `builds` are all of the Stackup's. `is_only` says that the file has no other list of layers, so that this one
    /// must hold all the copper.
    pub fn resolve(&mut self, builds: &[Build<'a>], chosen: usize, is_only: bool) -> Stackup {
        let build = &builds[chosen];
        match build.fault {
            Some(Fault::HoldsItself) => self.warn(WarningKind::InvalidValue, "a group holds itself"),
            Some(Fault::TooLarge) => self.warn(WarningKind::Unrepresentable, "layers beyond the limit"),
            None => {}
        }
        let mut layers = self.material_layers(build);
        self.order_copper(&mut layers);
        self.lift_surface_layers(&mut layers);
        self.name_fillers(&mut layers);
        if is_only || build.copper.is_empty() {
            self.add_unlisted_copper(&mut layers);
        }
        let mut stackup = Stackup { name: spelled(self.element, Attr::Name), layers, ..Stackup::default() };
        stackup.stack();
        stackup.thickness = self.thickness(&stackup, builds, build);
        stackup
    }

    fn warn(&mut self, kind: WarningKind, what: impl std::fmt::Display) {
        match spelled(self.element, Attr::Name).as_str() {
            "" => self.warnings.add(kind, self.position, format_args!("the stack-up: {what}")),
            name => self.warnings.add(kind, self.position, format_args!("stack-up {name:?}: {what}")),
        }
    }

    fn mm(&self, length: f64) -> String {
        format!("{} mm", (length * self.sources.design.unit.mm() * 1e4).round() / 1e4)
    }

    /// The layers that are material. Each has the side that its Layer states.
    fn material_layers(&mut self, build: &Build<'a>) -> Vec<StackupLayer> {
        let (mut layers, mut listed) = (Vec::new(), FxHashSet::default());
        for &stacked in &build.layers {
            let name = spelled(stacked, Attr::LayerOrGroupRef);
            let level = self.sources.levels.get(name.as_str()).copied();
            let defined = self.sources.layers.get(&reference(stacked)).copied();
            let typed = defined.and_then(Element::cast::<xml::Layer>);
            let thickness = stacked.number(Attr::Thickness).filter(|&thickness| thickness >= 0.0);
            if thickness.is_none() && stacked.get(Attr::Thickness).is_some() {
                self.warn(WarningKind::InvalidValue, format_args!("the thickness of {name:?}"));
            }
            let kind = if level.is_some_and(|level| self.sources.design.levels[level].is_copper()) {
                LayerKind::Copper
            } else if let Some(kind) = typed.and_then(|layer| kind_of(layer.layer_function()?)) {
                kind
            } else if is_called_dielectric(stacked) {
                LayerKind::Dielectric
            } else if thickness.is_some_and(|thickness| thickness > 0.0) {
                LayerKind::Other
            } else {
                continue;
            };
            if kind == LayerKind::Copper && !listed.insert(level) {
                self.warn(WarningKind::DuplicateName, format_args!("{name:?} is listed twice, and counted once"));
                continue;
            }
            let side = match typed.and_then(|layer| layer.side()) {
                Some(xml::Side::Top) => Some(Side::Top),
                Some(xml::Side::Bottom) => Some(Side::Bottom),
                _ => None,
            };
            let is_core = typed.and_then(|layer| layer.layer_function()).is_some_and(is_core);
            let mut layer = StackupLayer { name, kind, is_core, level, side, thickness, ..StackupLayer::default() };
            self.sources.specs.describe(&mut layer, stacked, defined);
            layers.push(layer);
        }
        layers
    }

    fn number(&self, layer: &StackupLayer) -> Option<u32> {
        layer.level.filter(|_| layer.is_copper()).map(|level| self.sources.design.levels[level].layer)
    }

    /// Turns over a list that starts at the bottom.
    fn order_copper(&mut self, layers: &mut [StackupLayer]) {
        let numbers: Vec<_> = layers.iter().filter_map(|layer| self.number(layer)).collect();
        if numbers.is_sorted() {
            return;
        }
        if numbers.iter().rev().is_sorted() {
            layers.reverse();
        } else {
            self.warn(WarningKind::Contradiction, "its copper is not in the order of the layers' numbers");
        }
    }

    /// Zuken lists the mask, legend and paste of a face under its copper, where they would lie inside the board.
    fn lift_surface_layers(&mut self, layers: &mut [StackupLayer]) {
        for side in [Side::Top, Side::Bottom] {
            for kind in [LayerKind::SolderMask, LayerKind::Legend, LayerKind::Paste] {
                let Some(inside) = between_copper(layers) else { return };
                let found = layers.iter().position(|layer| layer.kind == kind && layer.side == Some(side));
                if let Some(index) = found.filter(|index| inside.contains(index)) {
                    if layers[index].depth() > 0.0 {
                        let what =
                            format!("{:?} is listed under the copper, and taken to lie on it", layers[index].name);
                        self.warn(WarningKind::Contradiction, what);
                    }
                    layers[..=index].rotate_right(1);
                }
            }
            // The bottom is done from its own end, and the second turn sets the list upright.
            layers.reverse();
        }
    }

    /// What has a thickness between two copper layers insulates them, whatever it is called.
    fn name_fillers(&mut self, layers: &mut [StackupLayer]) {
        let inside = between_copper(layers).unwrap_or_default();
        for layer in &mut layers[inside] {
            let function = layer.level.map(|level| self.sources.design.levels[level].function);
            if layer.kind == LayerKind::Other && function != Some(Function::DepositionComponents) {
                layer.kind = LayerKind::Dielectric;
                self.warn(WarningKind::MissingValue, format_args!("what {:?} is, taken as a dielectric", layer.name));
            }
        }
    }

    fn add_unlisted_copper(&mut self, layers: &mut Vec<StackupLayer>) {
        let design = self.sources.design;
        let listed: FxHashSet<_> = layers.iter().filter_map(|layer| self.number(layer)).collect();
        let lists_nothing = layers.is_empty();
        for copper in Stackup::of_copper(design).layers {
            let Some(number) = self.number(&copper).filter(|number| !listed.contains(number)) else { continue };
            if !lists_nothing {
                self.warn(WarningKind::MissingValue, format_args!("it does not list {:?}", copper.name));
            }
            let is_inner = |layer: &StackupLayer| layer.is_copper() || layer.kind == LayerKind::Dielectric;
            let next = layers.iter().position(|layer| self.number(layer).is_some_and(|other| other > number));
            let place = if number == 1 {
                layers
                    .iter()
                    .position(is_inner)
                    .unwrap_or(layers.partition_point(|layer| layer.side == Some(Side::Top)))
            } else {
                next.or(layers.iter().rposition(is_inner).map(|last| last + 1)).unwrap_or(layers.len())
            };
            layers.insert(place, copper);
        }
    }

    /// The finished thickness. What the source states counts, unless it is a sum over several builds.
    fn thickness(&mut self, stackup: &Stackup, builds: &[Build], build: &Build) -> Option<f64> {
        let states_own = |layer: &StackupLayer| {
            layer.thickness.is_some() || !matches!(layer.kind, LayerKind::Copper | LayerKind::Dielectric)
        };
        let has_body =
            stackup.layers.iter().any(|layer| !layer.is_copper() && layer.side.is_none() && layer.depth() > 0.0)
                || between_copper(&stackup.layers).is_none();
        let sum = Some(stackup.top()).filter(|&sum| sum > 0.0 && has_body && stackup.layers.iter().all(states_own));
        let of_groups = |build: &Build| {
            let stated: Option<f64> = build.groups.iter().map(|group| group.number(Attr::Thickness)).sum();
            let of_layers = || build.layers.iter().filter_map(|layer| layer.number(Attr::Thickness)).sum();
            stated.filter(|&stated| stated > 0.0).unwrap_or_else(of_layers)
        };
        let own = Some(of_groups(build)).filter(|&own| own > 0.0);
        let Some(overall) = self.element.number(Attr::OverallThickness).filter(|&overall| overall > 0.0) else {
            return sum.or(own.filter(|&own| own > stackup.top() && !agree(own, stackup.top())));
        };
        if builds.len() > 1
            && agree(overall, builds.iter().map(of_groups).sum())
            && let Some(own) = own
        {
            let (overall, real) = (self.mm(overall), self.mm(own));
            let what = format_args!("{overall} counts the same layers more than once, so {real} is used");
            self.warn(WarningKind::Contradiction, what);
            return Some(own);
        }
        self.compare_with_layers(overall, stackup, sum.is_some());
        Some(overall)
    }

    /// `whereMeasured` is often OTHER or wrong, so a thickness over the mask, the metal or the laminate will do.
    fn compare_with_layers(&mut self, overall: f64, stackup: &Stackup, is_complete: bool) {
        let sum = |counts: fn(&StackupLayer) -> bool| -> f64 {
            stackup.layers.iter().filter(|layer| counts(layer)).filter_map(|layer| layer.thickness).sum()
        };
        let laminate = sum(|layer| layer.side.is_none());
        let metal = sum(|layer| layer.side.is_none() || layer.is_copper());
        let fits = [stackup.top(), metal, laminate].iter().any(|&sum| agree(sum, overall));
        if !fits && (is_complete || laminate > overall) {
            let cause = if agree(overall, sum(|_| true)) { ", without the solder paste" } else { "" };
            let (overall, built) = (self.mm(overall), self.mm(stackup.top()));
            self.warn(
                WarningKind::Contradiction,
                format_args!("{overall} is stated, but its layers make {built}{cause}"),
            );
        }
    }
}

/// The indices under the first copper layer and above the last, if there are two.
fn between_copper(layers: &[StackupLayer]) -> Option<std::ops::Range<usize>> {
    let first = layers.iter().position(StackupLayer::is_copper)?;
    let last = layers.iter().rposition(StackupLayer::is_copper)?;
    Some(first + 1..last).filter(|_| last > first)
}
