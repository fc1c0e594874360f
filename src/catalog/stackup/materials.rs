//! What a layer is made of: its kind, and what its specifications say.

use rustc_hash::FxHashMap;

use crate::catalog::text::{children, joined, spelled};
use crate::ipc::xml::LayerFunction;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{LayerKind, StackupLayer};
use crate::limits;
use crate::names::Name;

/// The kind of a layer that is not copper; `None` if its function is that of a drawing, or says nothing.
pub fn kind_of(function: LayerFunction) -> Option<LayerKind> {
    use LayerFunction::*;
    Some(match function {
        Dielcore | Dielpreg | Dielbase | Dielbondply | Diebase | Diecore | Diepreg => LayerKind::Dielectric,
        Dieladhv | Dieadhv | ConductiveAdhesive | Glue => LayerKind::Adhesive,
        Dielcoverlay => LayerKind::Coverlay,
        Stiffener => LayerKind::Stiffener,
        Soldermask => LayerKind::SolderMask,
        Silkscreen | Legend => LayerKind::Legend,
        Solderpaste | Pastemask => LayerKind::Paste,
        Coatingcond | Coatingnoncond => LayerKind::Coating,
        Resistive | Capacitive => LayerKind::Other,
        _ => return None,
    })
}

pub fn is_core(function: LayerFunction) -> bool {
    use LayerFunction::*;
    matches!(function, Dielcore | Dielbase | Diecore | Diebase)
}

/// Whether Allegro 16, which defines no Layer for a dielectric, calls this StackupLayer one.
pub fn is_called_dielectric(layer: Element) -> bool {
    children(layer, Tag::NonstandardAttribute)
        .any(|remark| remark.str(Attr::Name) == Some("LAYER_TYPE") && spelled(remark, Attr::Value) == "DIELECTRIC")
}

pub struct Specs<'a> {
    by_name: FxHashMap<Name, Element<'a>>,
    /// How many more bytes may be copied out of them, since many layers can share a large one.
    budget: usize,
    pub ran_out: bool,
    /// The SpecRefs that name no Spec.
    pub dangling: Vec<Element<'a>>,
}

impl<'a> Specs<'a> {
    pub fn new(specs: &[Element<'a>]) -> Self {
        let by_name = specs.iter().rev().filter_map(|&spec| Some((spec.name(Attr::Name)?, spec))).collect();
        Self { by_name, budget: limits::COPIED_TEXT, ran_out: false, dangling: Vec::new() }
    }

    /// Fills in what a StackupLayer and its Layer say of the material. The StackupLayer has the first word.
    pub fn describe(&mut self, layer: &mut StackupLayer, stacked: Element<'a>, defined: Option<Element<'a>>) {
        let mut seen = Vec::new();
        for reference in [stacked].into_iter().chain(defined).flat_map(|owner| children(owner, Tag::SpecRef)) {
            let Some(&spec) = reference.name(Attr::Id).and_then(|id| self.by_name.get(&id)) else {
                self.dangling.push(reference);
                continue;
            };
            if !self.spend(seen.len() + spec.descendants().len()) {
                break;
            }
            if !seen.contains(&spec.index()) {
                seen.push(spec.index());
                for requirement in spec.children() {
                    self.read_requirement(layer, requirement);
                }
            }
        }
        if let Some(material) = stacked.str(Attr::MaterialType) {
            layer.specs.push(("General MATERIAL".to_owned(), material.to_owned()));
            read_material(layer, material);
        }
        for remark in children(stacked, Tag::NonstandardAttribute) {
            read_allegro_remark(layer, remark);
        }
    }

    fn spend(&mut self, bytes: usize) -> bool {
        self.ran_out |= bytes > self.budget;
        self.budget = self.budget.saturating_sub(bytes);
        !self.ran_out
    }

    fn read_requirement(&mut self, layer: &mut StackupLayer, requirement: Element) {
        let kind = spelled(requirement, Attr::Type);
        let name = format!("{} {kind}", requirement.tag().name(&requirement.document().names));
        for property in children(requirement, Tag::Property) {
            let stated = joined(property, &[Attr::Text, Attr::Value, Attr::Unit]);
            if !self.spend(name.len() + stated.len()) {
                return;
            }
            layer.specs.push((name.trim_end().to_owned(), stated));
            let (text, value) = (property.str(Attr::Text).unwrap_or_default(), property.number(Attr::Value));
            match (requirement.tag(), kind.as_str()) {
                (Tag::General, "MATERIAL") | (Tag::Dielectric, "PRODUCT_NAME") => read_material(layer, text),
                (Tag::Dielectric, "DIELECTRIC_CONSTANT") => fill(&mut layer.dielectric_constant, value),
                (Tag::Dielectric, "LOSS_TANGENT") => fill(&mut layer.loss_tangent, value),
                (Tag::Conductor, "CONDUCTIVITY") => {
                    fill(&mut layer.conductivity, siemens_per_metre(value, &spelled(property, Attr::Unit)));
                }
                _ => {}
            }
        }
        if requirement.tag() == Tag::Conductor {
            read_material(layer, &spelled(requirement, Attr::Material));
        }
        if let Some(term) = requirement.child(Tag::ColorTerm).filter(|_| layer.colour.is_empty()) {
            layer.colour = spelled(term, Attr::Name);
        }
    }
}

fn fill(slot: &mut Option<f64>, value: Option<f64>) {
    *slot = slot.or(value);
}

/// KiCad lists a layer's colour and type beside its material, as `Color : Green`.
fn read_material(layer: &mut StackupLayer, text: &str) {
    let (slot, text) = match text.split_once(" : ") {
        Some(("Color", "Not specified") | ("Type", _)) => return,
        Some(("Color", colour)) => (&mut layer.colour, colour),
        _ => (&mut layer.material, text),
    };
    if slot.is_empty() {
        *slot = text.trim().to_owned();
    }
}

/// Allegro 16 states values as NonstandardAttributes, such as `595900.000000 mho/cm`.
fn read_allegro_remark(layer: &mut StackupLayer, remark: Element) {
    let text = spelled(remark, Attr::Value);
    let mut words = text.split_whitespace();
    let value = words.next().and_then(|word| word.parse().ok()).filter(|number: &f64| number.is_finite());
    let (name, slot, value) = match remark.str(Attr::Name) {
        Some("LAYER_DIELECTRIC_CONSTANT") => ("Dielectric DIELECTRIC_CONSTANT", &mut layer.dielectric_constant, value),
        Some("LAYER_LOSS_TANGENT") => ("Dielectric LOSS_TANGENT", &mut layer.loss_tangent, value),
        Some("LAYER_ELECTRICAL_CONDUCTIVITY") => {
            let value = siemens_per_metre(value, words.next().unwrap_or_default());
            ("Conductor CONDUCTIVITY", &mut layer.conductivity, value)
        }
        _ => return,
    };
    fill(slot, value);
    layer.specs.push((name.to_owned(), text));
}

/// A conductivity in no known unit stays among the layer's `specs` only.
fn siemens_per_metre(value: Option<f64>, unit: &str) -> Option<f64> {
    match unit.to_ascii_uppercase().as_str() {
        "SIEMENS/M" => value,
        "MHO/CM" => value.map(|value| value * 100.0).filter(|value| value.is_finite()),
        _ => None,
    }
}
