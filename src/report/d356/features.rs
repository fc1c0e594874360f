//! Finds the places of a step that IPC-D-356 has records for.

use super::lands::{Land, Lands};
use crate::geometry::{Bounds, BoxIndex, Point, narrowest_box};
use crate::lep::{Design, HoleKind, Named, NetId, Side, Site, Step};
use crate::natural::Natural;
use crate::report::Subject;

/// One record's subject, in its step's coordinates.
#[derive(Clone, Copy)]
pub struct Feature<'a> {
    pub owner: Owner<'a>,
    pub net: Option<NetId>,
    pub at: Point,
    pub access: Access,
    pub hole: Option<Bore>,
    pub land: Option<Land>,
    /// Whether solder mask covers it on the top, and on the bottom; `None` if the file does not tell.
    pub covered: Option<[bool; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner<'a> {
    Pin { designator: Natural<'a>, number: Natural<'a> },
    Via,
    Board,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    Surface { layer: u32 },
    Through { plated: bool },
    Blind { span: (u32, u32) },
}

impl Access {
    pub fn reaches(self, layer: u32) -> bool {
        match self {
            Self::Surface { layer: own } => own == layer,
            Self::Through { .. } => true,
            Self::Blind { span: (from, to) } => (from..=to).contains(&layer),
        }
    }
}

/// A hole, or a slot as the hole of its width.
#[derive(Clone, Copy)]
pub struct Bore {
    at: Point,
    pub diameter: f64,
    pub plated: bool,
    span: (u32, u32),
    /// What back drills leave of its span.
    barrel: (u32, u32),
}

pub fn of_step<'a>(subject: &Subject<'a>, lands: &Lands, step: &Step) -> Vec<Feature<'a>> {
    let design = subject.design;
    let mut finder = Finder::new(design, lands, step);
    let mut has_pin = vec![false; step.sites.len()];
    for component in step.components.iter() {
        for (pin, defined) in component.pins.iter().zip(&design.packages[component.package].pins) {
            let designator = subject.name(Named::Part, component.ref_des);
            let owner = Owner::Pin { designator, number: subject.name(Named::Pin, defined.number) };
            let layer = match (component.inner_layer, component.side) {
                (0, Side::Top) => 1,
                (0, Side::Bottom) => finder.last_layer.max(2),
                (inner, _) => inner,
            };
            let bare = Feature::bare(owner, pin.net, pin.at, layer);
            let found = finder.features.len();
            if let Some(site) = pin.site {
                has_pin[site.index()] = true;
                finder.add_site(&step.sites[site], bare, component.embedded);
            }
            // An assembly view has pins and nets, but no copper.
            if finder.features.len() == found && pin.net.is_some() && !component.embedded {
                finder.features.push(bare);
            }
        }
    }
    for (site, _) in step.sites.iter().zip(has_pin).filter(|(_, has_pin)| !has_pin) {
        let owner = if site.via { Owner::Via } else { Owner::Board };
        finder.add_site(site, Feature::bare(owner, site.net, site.placement.at, 1), false);
    }
    finder.finish()
}

impl<'a> Feature<'a> {
    fn bare(owner: Owner<'a>, net: Option<NetId>, at: Point, layer: u32) -> Self {
        Self { owner, net, at, access: Access::Surface { layer }, hole: None, land: None, covered: None }
    }

    fn bored(self, hole: Bore, last_layer: u32) -> Self {
        let span @ (from, to) = hole.barrel;
        let is_blind = to > 0 && (from > 1 || to < last_layer);
        let access = if is_blind { Access::Blind { span } } else { Access::Through { plated: hole.plated } };
        // A hole without plating joins nothing.
        Self { net: self.net.filter(|_| hole.plated), at: hole.at, access, hole: Some(hole), ..self }
    }
}

struct PlatedSlot {
    bore: Bore,
    net: Option<NetId>,
    has_land: bool,
}

struct Finder<'a, 'b> {
    design: &'a Design,
    lands: &'b Lands<'b>,
    last_layer: u32,
    slots: Vec<PlatedSlot>,
    /// Of the slots' centres.
    slot_index: BoxIndex,
    features: Vec<Feature<'a>>,
}

impl<'a, 'b> Finder<'a, 'b> {
    fn new(design: &'a Design, lands: &'b Lands<'b>, step: &Step) -> Self {
        let last_layer = design.last_layer();
        let mut slots = Vec::new();
        for slot in design.slots(step).into_iter().filter(|slot| slot.plated && !slot.is_cavity()) {
            let Some(span) = slot.reach.span(last_layer) else { continue };
            let (placement, size) = narrowest_box(&slot.outline, design.tolerance().chord);
            let bore = Bore { at: placement.at, diameter: size.y, plated: true, span, barrel: span };
            slots.push(PlatedSlot { bore, net: slot.net, has_land: false });
        }
        let slot_index = BoxIndex::new(slots.iter().map(|slot| Bounds::of([slot.bore.at])).enumerate());
        Self { design, lands, last_layer, slots, slot_index, features: Vec::new() }
    }

    /// The site's holes, else the plated slots within its lands. A back drill is no hole to test.
    fn bores(&mut self, site: &Site) -> Vec<Bore> {
        let mut bores = Vec::new();
        let design = self.design;
        for hole in design.padstacks[site.padstack].holes.iter().filter(|hole| hole.kind != HoleKind::Backdrill) {
            let at = site.placement.apply(hole.at);
            let barrel = if hole.plated { design.barrel(site, hole) } else { hole.span };
            bores.push(Bore { at, diameter: hole.diameter, plated: hole.plated, span: hole.span, barrel });
            if hole.kind == HoleKind::Square {
                // Its edge is among the slots.
                for index in self.slot_index.meeting(Bounds::of([at]).grown(design.tolerance().same_place)) {
                    self.slots[index].has_land = true;
                }
            }
        }
        if !bores.is_empty() || self.slots.is_empty() {
            return bores;
        }
        let mut within = Vec::new();
        for (layer, land) in self.lands.of(site.padstack) {
            let near = self.slot_index.meeting(land.placed(site.placement).bounds());
            within.extend(near.filter(|&index| {
                let PlatedSlot { bore: Bore { span: (from, to), .. }, net, .. } = self.slots[index];
                (from..=to).contains(layer) && (net.is_none() || net == site.net)
            }));
        }
        within.sort_unstable();
        within.dedup();
        for index in within {
            self.slots[index].has_land = true;
            bores.push(self.slots[index].bore);
        }
        bores
    }

    /// A feature for each hole, and for each outer land that no plated hole reaches.
    fn add_site(&mut self, site: &Site, bare: Feature<'a>, is_embedded: bool) {
        let (bores, lands, last_layer) = (self.bores(site), self.lands.of(site.padstack), self.last_layer);
        for &hole in &bores {
            let (from, to) = hole.barrel;
            let probed = if from > 1 && to == last_layer { [to, from] } else { [from, to] };
            let land = probed.iter().find_map(|layer| lands.get(layer)).filter(|_| hole.plated);
            let land = land.map(|land| land.placed(site.placement));
            self.features.push(Feature { land, ..bare.bored(hole, last_layer) });
        }
        let drilled = |layer| bores.iter().any(|hole| hole.plated && (hole.span.0..=hole.span.1).contains(&layer));
        for (&layer, land) in lands {
            // An inner land alone is that of a part on a flexible layer.
            let exposed = layer == 1 || layer == last_layer || (lands.len() == 1 && !is_embedded);
            // The land that only rings an unplated hole is not one to probe.
            if exposed && !drilled(layer) && (bores.is_empty() || bare.net.is_some()) {
                let land = land.placed(site.placement);
                self.features.push(Feature {
                    // A probe aims at the middle of the land, where the package's pin need not be.
                    at: if land.has_middle { land.placement.at } else { bare.at },
                    access: Access::Surface { layer },
                    land: Some(land),
                    ..bare
                });
            }
        }
    }

    fn finish(mut self) -> Vec<Feature<'a>> {
        for slot in self.slots.iter().filter(|slot| !slot.has_land) {
            let bare = Feature::bare(Owner::Board, slot.net, slot.bore.at, 1);
            self.features.push(bare.bored(slot.bore, self.last_layer));
        }
        self.features
    }
}
