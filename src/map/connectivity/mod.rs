//! Which pads and holes make a padstack, which pin stands on it, and which net each is on.
//!
//! While a step's layers are drawn, its pads and holes are gathered into [`PadGroups`]. Then [`connect`]
//! does the rest. A pad's net is decided in `pad_nets.rs` and nowhere else.

mod back;
mod backdrills;
mod groups;
mod holes;
mod logical_nets;
mod pad_nets;
mod pads;
mod padstacks;
mod pins;
mod placing;

pub use back::{SitePart, SiteWriter, fresh_padstacks, noted_parts, pins_on_sites, restore_nets};
pub use backdrills::find_backdrills;
pub use groups::{Ancestry, Pad, PadGroups, PinName, Set};
pub use holes::plating;
pub use logical_nets::LogicalNets;
pub use pads::pad_shape;
pub use padstacks::Padstacks;

use super::context::Forward;
use super::layers::Layers;
use super::parts::{Parts, StepParts, WiredPin};
use crate::ipc::Element;
use crate::lep::{Site, Table};

/// What [`connect`] finds out about a step.
pub struct Connections {
    pub sites: Table<Site>,
    /// The pins of each part.
    pub pins: Vec<Vec<WiredPin>>,
    pub logical_nets: LogicalNets,
}

/// Places the step's parts on their pads, and puts pads and pins on their nets.
pub fn connect(
    cx: &mut Forward,
    layers: &mut Layers,
    padstacks: &mut Padstacks,
    parts: &mut Parts,
    step_parts: &mut StepParts,
    groups: &PadGroups,
    step: Element,
) -> Connections {
    let mut pins = pins::Pins::of_packages(&cx.design, step_parts);
    let claims = pins.claims(cx, step_parts, groups);
    placing::place_parts(cx, parts, step_parts, &pins, groups, &claims);
    pins.tie_to_claims(cx, &parts.packages, step_parts, groups, &claims);
    let nets = pad_nets::decide(cx, layers, &parts.packages, step_parts, groups, &mut pins, step);
    let logical_nets = LogicalNets::note(cx, step, &nets.listed);
    let first_pins = pins.first_on_groups(step_parts, groups);
    let (sites, site_ids) = padstacks.sites(cx, layers, groups, &nets.of_groups, &first_pins);
    groups.report_bounds(cx, step);
    pins.crowd.report(cx.warnings, step.position());
    let pins = pins.finish(cx, groups, &nets.of_groups, &site_ids, &logical_nets);
    Connections { sites, pins, logical_nets }
}
