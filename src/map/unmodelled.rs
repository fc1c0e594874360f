//! What changes the physical board but has no place in the model. The notes carry it back to XML,
//! and an output that is made from the model alone has to say that it lacks it.

use super::context::{Back, Dialect};
use super::notes::{Draft, Kind};
use crate::ipc::{Attr, Tag};
use crate::lep::{Design, Value};
use crate::warning::{Position, WarningKind, Warnings};

/// What an output is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To have the board made.
    Fabrication,
    /// To show the board's shape, and that of its parts.
    Shape,
}

const BOTH: &[Purpose] = &[Purpose::Fabrication, Purpose::Shape];
const FABRICATION: &[Purpose] = &[Purpose::Fabrication];
const SHAPE: &[Purpose] = &[Purpose::Shape];

const ELEMENTS: &[(Tag, &str, &[Purpose])] = &[
    (Tag::VCut, "the angle and depth of a V-cut (V_Cut)", BOTH),
    (Tag::EdgeChamfer, "a chamfered edge (EdgeChamfer)", BOTH),
    (Tag::EdgePlating, "a plated edge (EdgePlating)", BOTH),
    (Tag::SecondaryDrill, "a countersink or counterbore (SecondaryDrill)", BOTH),
    (Tag::Fill, "the filling of a cavity (Fill)", BOTH),
    (Tag::BendArea, "the bends of a flexible board (BendArea), which is given flat", BOTH),
    (Tag::Inset, "a layer's inset from its zone (Inset)", BOTH),
    (Tag::Impedance, "a controlled impedance (Impedance)", FABRICATION),
    (Tag::Extrusion, "a part's own model (Extrusion); its package's outline stands in", SHAPE),
    (Tag::Topside, "the top face of a package, and what is mounted on it (Topside)", SHAPE),
];

/// The functions of layers whose shapes are an operation on the board, or material added to it.
const LAYER_FUNCTIONS: &[(&str, &str)] = &[
    ("V_CUT", "V-cuts"),
    ("SCORE", "score lines"),
    ("EDGE_CHAMFER", "chamfers"),
    ("EDGE_PLATING", "edge plating"),
    ("HOLEFILL", "hole filling"),
    ("STIFFENER", "stiffeners"),
    ("COATINGCOND", "conductive coating"),
    ("CONDUCTIVE_ADHESIVE", "conductive adhesive"),
    ("SOLDERBUMP", "solder bumps"),
    ("RESISTIVE", "formed resistors"),
    ("CAPACITIVE", "formed capacitors"),
    ("COMPONENT_FORMED", "formed parts"),
];

/// Warns of each kind of thing in the source that matters to an output of this purpose, and that it cannot hold.
pub fn warn_of_unmodelled(design: &Design, purpose: Purpose, warnings: &mut Warnings) {
    // Whatever is wrong with the notes is reported when the design is written as XML.
    let mut unheard = Warnings::default();
    let mut cx = Back::new(design, Dialect::Source, &mut unheard);
    let mut warn = |position, subject: &str| warnings.add(WarningKind::Unrepresentable, position, subject);
    let capped = design.names.find("VIA_CAPPED").map(Value::String);
    for id in design.properties.ids() {
        let Kind::Note(tag) = cx.notes.kind(id) else { continue };
        let is_capped = || capped.is_some_and(|capped| design.properties.get(id).values.contains(&capped));
        match tag {
            Tag::Hole | Tag::LayerHole if purpose == Purpose::Fabrication && is_capped() => {
                warn(Position::File, "the caps of vias (VIA_CAPPED)");
            }
            Tag::Layer => {
                if let Some((position, subject)) = cx.draft(id).and_then(|layer| operation(&cx, &layer)) {
                    warn(position, &subject);
                }
            }
            Tag::Package if purpose == Purpose::Shape => {
                if cx.draft(id).is_some_and(|package| package.number_or_zero(Attr::NegativeBodyExtension) > 0.0) {
                    warn(Position::File, "what a package has below its seating plane (negativeBodyExtension)");
                }
            }
            _ => {
                if let Some((_, subject, _)) = ELEMENTS.iter().find(|row| row.0 == tag && row.2.contains(&purpose)) {
                    warn(Position::File, subject);
                }
            }
        }
    }
}

/// The first shape of a layer that is an operation on the board, and what to call its shapes.
fn operation(cx: &Back, layer: &Draft) -> Option<(Position, String)> {
    let (design, name) = (cx.design, layer.name(Attr::Name)?);
    let function = cx.names()[layer.name(Attr::LayerFunction)?].trim();
    let (_, shapes) = LAYER_FUNCTIONS.iter().find(|row| row.0.eq_ignore_ascii_case(function))?;
    let level = design.levels.ids().find(|&level| design.levels[level].name == name)?;
    let lands = design.padstacks.iter().flat_map(|padstack| &padstack.lands);
    let first = design.steps.iter().flat_map(|step| &step.items).chain(lands).find(|item| item.level == Some(level))?;
    Some((
        first.position,
        format!("the {shapes} that layer \"{}\" draws, other than as its picture", &design.names[name]),
    ))
}
