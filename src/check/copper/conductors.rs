//! What conducts in a step, sorted by physical layer.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::check::body::Body;
use crate::geometry::{Bounds, Path, Placement, Point, Region, Ring, Tolerance};
use crate::lep::{
    ComponentId, Design, Drawn, HoleKind, Item, LevelId, NetId, Owner, PinKind, Reach, Role, Shape, Side, SiteId, Step,
};

const EVERY_LAYER: (u32, u32) = (0, u32::MAX);

/// The object of the step that a conductor is part of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Drawn(Owner),
    Barrel(SiteId),
    /// With the pin's index.
    Pin(ComponentId, usize),
}

impl Part {
    /// The site that this is a land or the barrel of.
    pub fn site(self) -> Option<SiteId> {
        match self {
            Self::Drawn(Owner::Site(site)) | Self::Barrel(site) => Some(site),
            _ => None,
        }
    }
}

/// Something that is at one potential throughout.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub part: Part,
    pub net: Option<NetId>,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Shape(&'a Shape),
    /// All that is within the shape's boundary, but for these islands.
    Inside(&'a Shape, &'a [Item]),
    Disc(f64),
}

impl Form<'_> {
    /// Its connected pieces.
    pub fn bodies(self, tolerance: Tolerance) -> Vec<Body> {
        match self {
            Self::Shape(shape) => Body::of_shape(shape, tolerance),
            Self::Inside(shape, islands) => Body::of_region(inside(shape, islands, tolerance)),
            Self::Disc(diameter) => vec![Body::disc(Point::ORIGIN, diameter)],
        }
    }
}

fn inside(shape: &Shape, islands: &[Item], tolerance: Tolerance) -> Region {
    let islands: Vec<_> = islands.iter().filter_map(|island| island.shape.boundary()).collect();
    shape.boundary().map(|path| Region::enclosed(&path, &islands, tolerance)).unwrap_or_default()
}

/// Copper on one layer.
#[derive(Clone, Copy)]
pub struct Conductor<'a> {
    pub form: Form<'a>,
    pub placement: Placement,
    pub node: Node,
    /// The node that reaches across layers and of which this is a part: a barrel, pin or wire.
    pub link: Option<usize>,
    /// The file does not say which layer this reaches, so it is trusted to join its own net only.
    pub own_net_only: bool,
}

impl Conductor<'_> {
    pub fn bounds(&self) -> Bounds {
        self.placement.apply_bounds(match self.form {
            Form::Shape(shape) | Form::Inside(shape, _) => shape.bounds(),
            Form::Disc(diameter) => Bounds::of([Point::ORIGIN]).grown(diameter / 2.0),
        })
    }

    /// Rings around what it covers, fit for [`Region::union_of`].
    pub fn rings(&self, tolerance: Tolerance) -> Vec<Ring> {
        let rings = match self.form {
            Form::Shape(shape) => shape.rings(tolerance),
            Form::Inside(shape, islands) => inside(shape, islands, tolerance).into_rings().collect(),
            Form::Disc(diameter) => vec![Path::circle(Point::ORIGIN, diameter / 2.0).flattened(tolerance.chord)],
        };
        rings.iter().map(|ring| self.placement.apply_ring(ring)).collect()
    }
}

/// A place that its net must reach.
#[derive(Clone, Copy)]
pub struct Terminal {
    pub node: usize,
    pub at: Point,
    pub layer: u32,
    /// The node of its lands, if it has any.
    pub lands: Option<usize>,
}

pub struct Conductors<'a> {
    design: &'a Design,
    step: &'a Step,
    /// By physical layer.
    pub layers: BTreeMap<u32, Vec<Conductor<'a>>>,
    /// The nodes that reach across layers. Each site's comes first, at the site's index.
    pub links: Vec<Node>,
    pub terminals: Vec<Terminal>,
    /// The first and last layer on which each site has a land.
    lands: Vec<Option<(u32, u32)>>,
    /// Conductors that may still be added.
    room: usize,
}

impl<'a> Conductors<'a> {
    /// `None` if there are more than `room`.
    pub fn of(design: &'a Design, step: &'a Step, room: usize) -> Option<Self> {
        let layers = design.copper_levels().into_iter().map(|id| (design.levels[id].layer, Vec::new())).collect();
        let links = step.sites.entries().map(|(id, site)| Node { part: Part::Drawn(Owner::Site(id)), net: site.net });
        let lands = vec![None; step.sites.len()];
        let mut all = Self { design, step, layers, links: links.collect(), terminals: Vec::new(), lands, room };
        let soldered = all.soldered_sites();
        let mut spans = FxHashMap::default();
        for (_, hole) in design.holes(step) {
            let (first, last) = spans.entry(hole.level).or_insert(hole.span);
            (*first, *last) = (hole.span.0.min(*first), hole.span.1.max(*last));
        }
        design.draw_step(step, &mut |drawn| all.add_drawn(drawn, &soldered, &spans));
        all.add_barrels();
        all.add_terminals(&soldered);
        (all.room > 0).then_some(all)
    }

    fn has_pins(&self) -> bool {
        self.step.components.iter().flat_map(|component| &component.pins).any(|pin| pin.net.is_some())
    }

    /// Whether a lead joins each site's lands. A view without parts has one in every pad that is no via.
    fn soldered_sites(&self) -> Vec<bool> {
        let has_pins = self.has_pins();
        let mut soldered: Vec<_> = self.step.sites.iter().map(|site| !has_pins && !site.via).collect();
        let pins = self.step.components.iter().flat_map(|component| &component.pins);
        pins.filter_map(|pin| pin.site).for_each(|site| soldered[site.index()] = true);
        soldered
    }

    fn outer_layer(&self, side: Option<Side>) -> u32 {
        let mut layers = self.layers.keys().copied();
        if side == Some(Side::Bottom) { layers.next_back() } else { layers.next() }.unwrap_or(0)
    }

    fn link(&mut self, node: Node) -> usize {
        self.links.push(node);
        self.links.len() - 1
    }

    fn add(&mut self, (first, last): (u32, u32), conductor: Conductor<'a>) {
        for (_, layer) in self.layers.range_mut(first.min(last)..=first.max(last)).take(self.room) {
            layer.push(conductor);
            self.room -= 1;
        }
    }

    fn add_drawn(&mut self, drawn: Drawn<'a>, soldered: &[bool], spans: &FxHashMap<LevelId, (u32, u32)>) {
        let Some(level_id) = drawn.level else { return };
        let level = &self.design.levels[level_id];
        let node = Node { part: Part::Drawn(drawn.owner), net: drawn.net };
        let plain = Conductor {
            form: Form::Shape(drawn.shape),
            placement: drawn.placement,
            node,
            link: None,
            own_net_only: false,
        };
        match (drawn.role, drawn.shape) {
            (Role::Slot { plated: true, reach }, shape) => {
                let link = Some(self.link(node));
                // A slot that states no layers shares those of the holes on its drill layer.
                let (span, own_net_only) = match reach {
                    Reach::Layers(first, last) => ((first, last), false),
                    _ => (spans.get(&level_id).copied().unwrap_or(EVERY_LAYER), reach != Reach::Through),
                };
                let islands = if reach == Reach::Through { &[] } else { self.islands_of(drawn) };
                self.add(span, Conductor { form: Form::Inside(shape, islands), link, own_net_only, ..plain });
            }
            (Role::WireBond | Role::JumperWire, Shape::Curve(path, _)) => {
                let link = self.link(node);
                let layer = if level.is_copper() { level.layer } else { self.outer_layer(level.side) };
                for end in [path.points[0], path.points[path.points.len() - 1]] {
                    self.add_probe(
                        link,
                        drawn.placement.apply(end),
                        if node.net.is_some() { EVERY_LAYER } else { (layer, layer) },
                    );
                }
            }
            (Role::Artwork | Role::Fiducial(..), _) if level.is_copper() => {
                let mut link = None;
                if let Owner::Site(site) = drawn.owner {
                    let (first, last) = self.lands[site.index()].get_or_insert((level.layer, level.layer));
                    (*first, *last) = (level.layer.min(*first), level.layer.max(*last));
                    if soldered[site.index()] && !self.is_drilled_away(site, level.layer) {
                        link = Some(site.index());
                    }
                }
                self.add((level.layer, level.layer), Conductor { link, ..plain });
            }
            _ => {}
        }
    }

    /// What a cavity leaves standing, which follows it among the step's items.
    fn islands_of(&self, cavity: Drawn) -> &'a [Item] {
        let Owner::Item(index) = cavity.owner else { return &[] };
        let later = &self.step.items[index + 1..];
        &later[..later.iter().take_while(|item| item.role == Role::SlotIsland).count()]
    }

    /// Whether a back drill parts a site's land on this layer from its lead.
    fn is_drilled_away(&self, site: SiteId, layer: u32) -> bool {
        let holes = &self.design.padstacks[self.step.sites[site].padstack].holes;
        holes.iter().any(|hole| hole.kind == HoleKind::Backdrill && (hole.span.0..=hole.span.1).contains(&layer))
    }

    /// The end of a wire, or a pin without lands. It joins the copper at that point; if it has a net, only that net's.
    fn add_probe(&mut self, link: usize, at: Point, span: (u32, u32)) {
        let node = self.links[link];
        let own_net_only = node.net.is_some();
        let probe =
            Conductor { form: Form::Disc(0.0), placement: Placement::moved(at), node, link: Some(link), own_net_only };
        self.add(span, probe);
    }

    fn add_barrels(&mut self) {
        for (site, hole) in self.design.holes(self.step).filter(|(_, hole)| hole.plated) {
            let node = Node { part: Part::Barrel(site), net: self.step.sites[site].net };
            let (form, placement, link) = (Form::Disc(hole.diameter), Placement::moved(hole.at), self.link(node));
            let barrel = self.design.barrel(&self.step.sites[site], &hole);
            self.add(barrel, Conductor { form, placement, node, link: Some(link), own_net_only: false });
        }
    }

    fn add_terminals(&mut self, soldered: &[bool]) {
        let step = self.step;
        if !self.has_pins() {
            for (id, site) in step.sites.entries().filter(|(id, _)| soldered[id.index()]) {
                let terminal = |(layer, _)| Terminal { node: id.index(), at: site.placement.at, layer, lands: None };
                self.terminals.extend(self.lands[id.index()].map(terminal));
            }
            return;
        }
        for (id, component) in step.components.entries() {
            let seat = match component.inner_layer {
                0 => self.outer_layer(Some(component.side)),
                inner => inner,
            };
            let knows_seat = !component.embedded || component.inner_layer > 0;
            for (index, (pin, model)) in
                component.pins.iter().zip(&self.design.packages[component.package].pins).enumerate()
            {
                let node = self.link(Node { part: Part::Pin(id, index), net: pin.net });
                let span = pin.site.and_then(|site| self.lands[site.index()]);
                if span.is_none() && pin.net.is_some() {
                    self.add_probe(
                        node,
                        pin.at,
                        if model.kind == PinKind::Surface && knows_seat { (seat, seat) } else { EVERY_LAYER },
                    );
                }
                let layer = span.map_or(seat, |(first, last)| seat.clamp(first, last));
                self.terminals.push(Terminal { node, at: pin.at, layer, lands: span.and(pin.site).map(SiteId::index) });
            }
        }
    }
}
