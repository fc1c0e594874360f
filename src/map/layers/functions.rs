//! What each kind of layer is for, in both formats.

use crate::ipc::Tag;
use crate::ipc::xml::{self, LayerFunction};
use crate::lep::{Function, Level, Restriction, Role, Side};
use crate::map::notes::Digest;

/// The LEP function of each layer function that has one. Going back, the first row of a function counts.
const FUNCTIONS: &[(LayerFunction, Function)] = &[
    (LayerFunction::Signal, Function::Signal),
    (LayerFunction::Conductor, Function::Signal),
    (LayerFunction::Mixed, Function::Signal),
    (LayerFunction::Condfoil, Function::Signal),
    (LayerFunction::Condfilm, Function::Signal),
    (LayerFunction::Plane, Function::Power),
    (LayerFunction::Plane, Function::Ground),
    (LayerFunction::Soldermask, Function::SolderMask),
    (LayerFunction::Solderpaste, Function::SolderPasteMask),
    (LayerFunction::Pastemask, Function::SolderPasteMask),
    (LayerFunction::Silkscreen, Function::Silkscreen),
    (LayerFunction::Legend, Function::Silkscreen),
    (LayerFunction::Glue, Function::GlueMask),
    (LayerFunction::Holefill, Function::HoleFill),
    (LayerFunction::Drill, Function::DrilledHoles),
    (LayerFunction::Rout, Function::DrilledHoles),
    (LayerFunction::Dielcore, Function::SheetDielectric),
    (LayerFunction::Dielpreg, Function::SheetDielectric),
    (LayerFunction::Dielbase, Function::SheetDielectric),
    (LayerFunction::Dieladhv, Function::SheetDielectric),
    (LayerFunction::Dielbondply, Function::SheetDielectric),
    (LayerFunction::Dielcoverlay, Function::SheetDielectric),
    (LayerFunction::Coatingnoncond, Function::Dielectric),
    (LayerFunction::Resistive, Function::DepositionComponents),
    (LayerFunction::Capacitive, Function::DepositionComponents),
    (LayerFunction::ComponentFormed, Function::DepositionComponents),
    (LayerFunction::BoardOutline, Function::SubstrateOutline),
    (LayerFunction::BoardOutline, Function::PanelOutline),
    (LayerFunction::Assembly, Function::ComponentOutline),
    (LayerFunction::Courtyard, Function::ComponentOutline),
    (LayerFunction::Component, Function::ComponentPlacement),
    (LayerFunction::ComponentTop, Function::ComponentPlacement),
    (LayerFunction::ComponentBottom, Function::ComponentPlacement),
    (LayerFunction::ComponentEmbedded, Function::ComponentPlacement),
    (LayerFunction::EmbeddedComponent, Function::ComponentPlacement),
    (LayerFunction::Pin, Function::PinPlacement),
    (LayerFunction::Landpattern, Function::PinPlacement),
    (LayerFunction::Document, Function::Annotation),
    (LayerFunction::Graphic, Function::Annotation),
    (LayerFunction::Boardfab, Function::Annotation),
    (LayerFunction::ThievingKeepInout, Function::TraceKeepout),
    // As IEC 61182-2 spells them.
    (LayerFunction::Diebase, Function::SheetDielectric),
    (LayerFunction::Diecore, Function::SheetDielectric),
    (LayerFunction::Diepreg, Function::SheetDielectric),
    (LayerFunction::Dieadhv, Function::SheetDielectric),
    (LayerFunction::DrillRoute, Function::DrilledHoles),
    (LayerFunction::Boardoutline, Function::SubstrateOutline),
];

/// The layer function that stands for a level's.
pub fn layer_function(function: Function) -> Option<LayerFunction> {
    FUNCTIONS.iter().find(|row| row.1 == function).map(|row| row.0)
}

/// Of what a Layer's `layerFunction` and `side` became.
pub fn level_digest(level: &Level) -> i32 {
    Digest::START.text(level.function.keyword()).text(level.side.map_or("", Side::as_str)).number()
}

/// Neither format has a layer function for most keep-outs, so exporters say it in the name.
pub fn keep_function(name: &str) -> Option<Function> {
    let name = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphabetic(), "");
    let [inside, outside] = if name.contains("via") {
        [Function::ViaKeepin, Function::ViaKeepout]
    } else if ["place", "package", "component"].iter().any(|word| name.contains(word)) {
        [Function::PlacementKeepin, Function::PlacementKeepout]
    } else if name.contains("trace") {
        [Function::TraceKeepin, Function::TraceKeepout]
    } else {
        [Function::RoutingKeepin, Function::RoutingKeepout]
    };
    if name.contains("keepout") { Some(outside) } else { name.contains("keepin").then_some(inside) }
}

/// The restriction that closed shapes on a level of this function impose.
pub fn keep_role(function: Function) -> Option<Role> {
    use Restriction::{Inside, None as Free, Outside};
    let [vias, components, traces] = match function {
        Function::RoutingKeepin => [Inside, Free, Inside],
        Function::RoutingKeepout => [Outside, Free, Outside],
        Function::TraceKeepin => [Free, Free, Inside],
        Function::TraceKeepout => [Free, Free, Outside],
        Function::ViaKeepin => [Inside, Free, Free],
        Function::ViaKeepout => [Outside, Free, Free],
        Function::PlacementKeepin => [Free, Inside, Free],
        Function::PlacementKeepout => [Free, Outside, Free],
        _ => return None,
    };
    Some(Role::Keep { vias, components, traces })
}

pub fn function_of(layer: xml::Layer, stated: Option<LayerFunction>, name: &str) -> Function {
    let function = FUNCTIONS.iter().find(|row| Some(row.0) == stated).map_or(Function::Undefined, |row| row.1);
    match function {
        Function::Power if ["GND", "GROUND"].iter().any(|word| name.to_ascii_uppercase().contains(word)) => {
            Function::Ground
        }
        // Its Profile would be taken for the board's.
        Function::SubstrateOutline if layer.child(Tag::Profile).is_some() => Function::Annotation,
        Function::Annotation | Function::Undefined | Function::TraceKeepout => keep_function(name).unwrap_or(function),
        _ => function,
    }
}
