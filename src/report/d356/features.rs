//! Finds the places of a step that IPC-D-356 has records for.

use std::collections::BTreeMap;

use crate::geometry::{Bounds, Placement, Point, Region};
use crate::lep::{Design, Drawn, FlashForm, Hole, NetId, Padstack, Role, Shape, Side, Site, Step};
use crate::natural::Natural;

/// One record's subject, in its step's coordinates.
#[derive(Clone, Copy)]
pub struct Feature<'a> {
    pub owner: Owner<'a>,
    pub net: Option<NetId>,
    pub at: Point,
    pub access: Access,
    pub hole: Option<Hole>,
    pub land: Option<Land>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner<'a> {
    Pin { designator: Natural<'a>, number: Natural<'a> },
    Via,
    Board,
}

#[derive(Clone, Copy)]
pub enum Access {
    Surface { layer: u32 },
    Through { plated: bool },
    Blind { span: (u32, u32) },
}

/// The box around a land. A round land has no height, as in the format.
#[derive(Clone, Copy)]
pub struct Land {
    pub placement: Placement,
    pub size: Point,
    /// Whether there is copper at the middle of the box, as there is not in a ring or an L.
    has_middle: bool,
}

/// A padstack's land on each physical layer.
type Lands = BTreeMap<u32, Land>;

pub fn of_step<'a>(design: &'a Design, step: &Step) -> Vec<Feature<'a>> {
    let mut finder = Finder { design, last_layer: design.last_layer(), features: Vec::new() };
    let mut has_pin = vec![false; step.sites.len()];
    for component in step.components.iter() {
        for (pin, defined) in component.pins.iter().zip(&design.packages[component.package].pins) {
            let [designator, number] = [component.ref_des, defined.number].map(|name| Natural(&design.names[name]));
            let layer = if component.side == Side::Top { 1 } else { finder.last_layer.max(2) };
            let bare = Feature::bare(Owner::Pin { designator, number }, pin.net, pin.at, layer);
            let found = finder.features.len();
            if let Some(site) = pin.site {
                has_pin[site.index()] = true;
                finder.add_site(&step.sites[site], bare);
            }
            // An assembly view has pins and nets, but no copper.
            if finder.features.len() == found && pin.net.is_some() {
                finder.features.push(bare);
            }
        }
    }
    for (site, _) in step.sites.iter().zip(has_pin).filter(|(_, has_pin)| !has_pin) {
        let owner = if site.via { Owner::Via } else { Owner::Board };
        finder.add_site(site, Feature::bare(owner, site.net, site.placement.at, 1));
    }
    finder.features
}

impl<'a> Feature<'a> {
    fn bare(owner: Owner<'a>, net: Option<NetId>, at: Point, layer: u32) -> Self {
        Self { owner, net, at, access: Access::Surface { layer }, hole: None, land: None }
    }
}

struct Finder<'a> {
    design: &'a Design,
    last_layer: u32,
    features: Vec<Feature<'a>>,
}

impl<'a> Finder<'a> {
    /// A feature for each hole, and for each outer land that no plated hole reaches.
    fn add_site(&mut self, site: &Site, bare: Feature<'a>) {
        let padstack = &self.design.padstacks[site.padstack];
        let lands = lands(self.design, padstack, site.placement);
        let last_layer = self.last_layer;
        for &hole in &padstack.holes {
            let (from, to) = hole.span;
            let through = hole.blind_span(last_layer).is_none();
            let access =
                if through { Access::Through { plated: hole.plated } } else { Access::Blind { span: hole.span } };
            let probed = if !through && to == last_layer { [to, from] } else { [from, to] };
            let land = probed.iter().find_map(|layer| lands.get(layer)).copied().filter(|_| hole.plated);
            // A hole without plating joins nothing.
            let net = bare.net.filter(|_| hole.plated);
            self.features.push(Feature {
                net,
                at: site.placement.apply(hole.at),
                access,
                hole: Some(hole),
                land,
                ..bare
            });
        }
        let drilled =
            |layer| padstack.holes.iter().any(|hole| hole.plated && (hole.span.0..=hole.span.1).contains(&layer));
        for (&layer, &land) in &lands {
            // An inner land alone is that of a part on a flexible layer.
            let exposed = layer == 1 || layer == last_layer || lands.len() == 1;
            // The land that only rings an unplated hole is not one to probe.
            if exposed && !drilled(layer) && (padstack.holes.is_empty() || bare.net.is_some()) {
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
}

fn lands(design: &Design, padstack: &Padstack, site: Placement) -> Lands {
    let mut shapes = BTreeMap::<u32, Vec<Drawn>>::new();
    design.draw_items(&padstack.lands, Placement::IDENTITY, &mut |drawn| {
        let level = drawn.level.map(|level| &design.levels[level]);
        if let Some(level) = level.filter(|level| level.is_copper() && !matches!(drawn.role, Role::Slot { .. })) {
            shapes.entry(level.layer).or_default().push(drawn);
        }
    });
    let placed = |land: Land| Land { placement: land.placement.then(site), ..land };
    shapes.into_iter().map(|(layer, shapes)| (layer, placed(land(design, &shapes)))).collect()
}

/// Measures along the first shape's own axes, so that a turned land keeps its size.
fn land(design: &Design, shapes: &[Drawn]) -> Land {
    let (turn, round) = match shapes[0].shape {
        Shape::Flash(flash) => {
            (flash.rotation, matches!(flash.form, FlashForm::Circle { .. } | FlashForm::Donut { .. }))
        }
        _ => (0.0, false),
    };
    let placement = Placement::new(Point::ORIGIN, turn, false).then(shapes[0].placement);
    let local = |drawn: &Drawn| drawn.shape.placed(drawn.placement.then(placement.inverse())).bounds();
    let bounds = shapes.iter().map(local).fold(Bounds::EMPTY, Bounds::union);
    let (placement, size) = (Placement { at: placement.apply(bounds.centre()), ..placement }, bounds.size());
    let covers_middle =
        |drawn: &Drawn| Region::union_of(&drawn.rings(design), design.tolerance()).contains(placement.at);
    let has_middle = shapes.iter().any(covers_middle);
    Land { placement, has_middle, size: if round && shapes.len() == 1 { Point::new(size.x, 0.0) } else { size } }
}
