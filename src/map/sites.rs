//! Gathers the pads and holes at one pin or via, which most exporters scatter over the layers.

use rustc_hash::FxHashMap;

use super::Forward;
use super::carry::blank;
use super::chains::Pen;
use super::features::{Artwork, Set};
use super::holes::Drilled;
use super::instances::Placed;
use crate::geometry::{Bounds, Placement, Point, Tolerance};
use crate::ipc::xml::{self, PadUsage};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Instance, LevelId, NetId, PropertyId, Shape};
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// A designator and a pin number.
pub type PinName = (Name, Name);

/// How many stacks at one spot are considered, so that a pile of them cannot take quadratic time.
const PILE: usize = 16;

/// The elements around a pad or hole.
#[derive(Clone, Copy)]
pub struct Place {
    pub run: i32,
    pub shared: usize,
    heads: [PropertyId; 2],
    depth: usize,
}

impl Place {
    pub fn in_set(run: i32, shared: usize, heads: [PropertyId; 2]) -> Self {
        Self { run, shared, heads, depth: 2 }
    }

    fn in_pad_stack(head: PropertyId) -> Self {
        Self { run: 0, shared: 1, heads: [head; 2], depth: 1 }
    }

    pub fn heads(&self) -> &[PropertyId] {
        &self.heads[..self.depth]
    }
}

/// A Pad or LayerPad.
pub struct Pad<'a> {
    pub element: Element<'a>,
    pub placed: Placed,
    pub level: LevelId,
    pub place: Place,
    pub clears: bool,
    pub blanked: bool,
    /// How many pieces were on the canvas when it was painted.
    pub pieces_before: usize,
    stack: usize,
}

/// What will be one padstack instance.
pub struct Stack<'a> {
    pub placement: Placement,
    pub pads: Vec<usize>,
    pub holes: Vec<Drilled<'a>>,
    pub net: Option<NetId>,
    /// The pin that its pads name. The designator is empty in files that give only the number.
    pub pin: Option<PinName>,
    pub via: bool,
    pub test_point: bool,
    /// The padstack's name in the source, if it has one.
    pub name: Name,
    /// The box around its copper lands, or around any if it has none on copper.
    pub bounds: Bounds,
    pub has_copper: bool,
    pub position: Position,
    /// A bit for each level that has a land, modulo 128.
    levels: u128,
    /// The stack made before it in the same cell.
    under: Option<usize>,
}

impl Stack<'_> {
    /// Whether all that it held has moved to another.
    pub fn is_empty(&self) -> bool {
        self.pads.is_empty() && self.holes.is_empty()
    }

    /// Whether something on this net can belong here.
    pub fn admits(&self, net: Option<NetId>) -> bool {
        self.net.zip(net).is_none_or(|(own, other)| own == other)
    }
}

#[derive(Default)]
pub struct Sites<'a> {
    pub pads: Vec<Pad<'a>>,
    pub stacks: Vec<Stack<'a>>,
    /// Every pin that a stack's pads name, in the order first met.
    pub claims: Vec<(PinName, usize)>,
    /// The PadStackDefs, by name.
    definitions: FxHashMap<Name, Element<'a>>,
    cells: FxHashMap<[i64; 2], usize>,
    last_of_pin: FxHashMap<PinName, usize>,
}

fn cell(at: Point, tolerance: Tolerance) -> [i64; 2] {
    [at.x, at.y].map(|v| (v / (2.0 * tolerance.same_place)).round() as i64)
}

fn level_bit(level: LevelId) -> u128 {
    1 << (level.index() % 128)
}

impl<'a> Sites<'a> {
    pub fn with_definitions(step: Element<'a>) -> Self {
        let definitions =
            step.all::<xml::PadStackDef>().filter_map(|definition| Some((definition.name()?, *definition)));
        Self { definitions: definitions.collect(), ..Self::default() }
    }

    fn pile(&self, cell: [i64; 2]) -> impl Iterator<Item = usize> {
        std::iter::successors(self.cells.get(&cell).copied(), |&index| self.stacks[index].under).take(PILE)
    }

    /// The stacks whose origin is this point.
    pub fn at(&self, at: Point, tolerance: Tolerance) -> impl Iterator<Item = usize> {
        let [low, high] = [-1.0, 1.0].map(|sign| cell(at.map(|v| v + sign * tolerance.same_place), tolerance));
        let cells = (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| [x, y]));
        cells
            .flat_map(|cell| self.pile(cell))
            .filter(move |&index| self.stacks[index].placement.at.distance(at) <= tolerance.same_place)
    }

    pub fn open(&mut self, placement: Placement, position: Position, tolerance: Tolerance) -> usize {
        let under = self.cells.insert(cell(placement.at, tolerance), self.stacks.len());
        self.stacks.push(Stack {
            placement,
            pads: Vec::new(),
            holes: Vec::new(),
            net: None,
            pin: None,
            via: false,
            test_point: false,
            name: Name::EMPTY,
            bounds: Bounds::EMPTY,
            has_copper: false,
            position,
            levels: 0,
            under,
        });
        self.stacks.len() - 1
    }

    /// The stack that a pad belongs in: one at its very place, or its pin's if that lies under it.
    fn stack_for(
        &self,
        at: Point,
        level: LevelId,
        net: Option<NetId>,
        pin: Option<PinName>,
        via: bool,
        tolerance: Tolerance,
    ) -> Option<usize> {
        let fits = |&index: &usize| {
            let stack = &self.stacks[index];
            let same_owner = match (stack.pin, pin) {
                (Some(own), Some(other)) => own == other,
                (Some(_), None) => !via,
                (None, Some(_)) => !stack.via,
                (None, None) => true,
            };
            stack.levels & level_bit(level) == 0 && stack.admits(net) && same_owner
        };
        let of_pin = || {
            self.last_of_pin.get(&pin?).copied().filter(|&index| fits(&index) && self.stacks[index].bounds.contains(at))
        };
        self.pile(cell(at, tolerance)).find(fits).or_else(of_pin)
    }

    pub fn has_land(&self, stack: usize, level: LevelId) -> bool {
        self.stacks[stack].pads.iter().any(|&pad| self.pads[pad].level == level)
    }

    pub fn net_of_pad(&self, pad: usize) -> Option<NetId> {
        self.stacks[self.pads[pad].stack].net
    }

    /// Where the plated holes of nets pierce a physical layer.
    pub fn plated_through(&self, layer: u32) -> Vec<(Point, NetId)> {
        let holes = self.stacks.iter().flat_map(|stack| stack.holes.iter().map(move |hole| (hole, stack.net)));
        holes.filter(|(hole, _)| hole.pierces_plated(layer)).filter_map(|(hole, net)| Some((hole.at, net?))).collect()
    }
}

/// The pins that a pad names. `owner` is the component that its Set names.
fn pins_of(pad: Element, owner: Name) -> impl Iterator<Item = PinName> {
    let references =
        pad.all::<xml::PinRef>().filter_map(move |pin| Some((pin.component_ref().unwrap_or(owner), pin.pin()?)));
    references.chain(pad.name(Attr::Pin).map(|number| (owner, number)))
}

impl<'a> Forward<'a> {
    /// What a pad places. One that has no shape of its own takes its PadStackDef's.
    fn pad_shape(&mut self, element: Element<'a>, pen: Pen, sites: &Sites<'a>) -> Placed {
        if let Some(second) = element.children().filter(|child| child.tag() == Tag::Location).nth(1) {
            self.warn(WarningKind::InvalidValue, second, "several Locations in a pad; the first places it");
        }
        if element.children().any(|child| child.tag().is_shape()) {
            return self.placed(element, pen);
        }
        let is_regular =
            |pad: &Element| pad.str(Attr::PadUse).is_none_or(|usage| usage.trim().eq_ignore_ascii_case("REGULAR"));
        let is_on_layer = |pad: &Element| pad.name(Attr::LayerRef).and_then(|name| self.layers.find(name)) == pen.level;
        let definition = element.name(Attr::PadstackDefRef).and_then(|name| sites.definitions.get(&name));
        let defined = definition.and_then(|definition| {
            definition.children().find(|pad| pad.tag() == Tag::PadstackPadDef && is_on_layer(pad) && is_regular(pad))
        });
        if defined.is_none() {
            self.warn(WarningKind::MissingValue, element, "the shape of a pad, which shows nothing");
        }
        let mut pieces = self.on_new_canvas(element, |this| {
            if let Some(defined) = defined {
                let item = Shape::Figure(this.placed(defined, pen).instance);
                this.canvas.pieces.push(super::chains::Piece { item: this.derived_item(item, None), clears: false });
            }
        });
        let frame = self.frame(element);
        pieces
            .iter_mut()
            .for_each(|piece| self.apply(super::xform::Frame::scaling(frame.scale), &mut piece.item.shape));
        Placed::derived(Instance {
            figure: self.unnamed_figure(pieces, self.derived, element.position()),
            placement: frame.placement,
        })
    }

    pub(super) fn map_pad(&mut self, element: Element<'a>, set: &mut Set<'a>, artwork: &mut Artwork<'a>) {
        let (placed, place) = (self.pad_shape(element, set.pen, &artwork.sites), self.place_in(set, true, artwork));
        let (sites, placement) = (&mut artwork.sites, placed.instance.placement);
        let owner = set.element.component_ref().unwrap_or_default();
        let pin = pins_of(element, owner).next();
        // KiCad leaves the mark on Sets that go on to hold the pads of pins.
        let via = pin.is_none() && set.element.pad_usage() == Some(PadUsage::Via);
        let found = sites.stack_for(placement.at, set.level, set.net, pin, via, self.tolerance);
        let index = found.unwrap_or_else(|| sites.open(placement, element.position(), self.tolerance));
        let stack = &mut sites.stacks[index];
        stack.net = stack.net.or(set.net);
        stack.via |= via;
        stack.test_point |= set.element.test_point() == Some(true);
        if stack.name.is_empty() {
            stack.name = element.name(Attr::PadstackDefRef).or(set.element.geometry()).unwrap_or_default();
        }
        let pad = Pad {
            element,
            placed,
            level: set.level,
            place,
            clears: set.negative,
            blanked: false,
            pieces_before: 0,
            stack: index,
        };
        self.add_pad(pad, owner, sites);
    }

    fn add_pad(&mut self, mut pad: Pad<'a>, owner: Name, sites: &mut Sites<'a>) {
        let facts = self.figures.facts_of(&Shape::Figure(pad.placed.instance));
        let (stack, is_copper) = (&mut sites.stacks[pad.stack], self.design.levels[pad.level].is_copper());
        if is_copper && !std::mem::replace(&mut stack.has_copper, true) {
            stack.bounds = Bounds::EMPTY;
        }
        if is_copper == stack.has_copper {
            stack.bounds = stack.bounds.union(facts.bounds).union(Bounds::of([pad.placed.instance.placement.at]));
        }
        for pin in pins_of(pad.element, owner) {
            if stack.pin != Some(pin) && sites.last_of_pin.insert(pin, pad.stack) != Some(pad.stack) {
                sites.claims.push((pin, pad.stack));
            }
            stack.pin = stack.pin.or(Some(pin));
        }
        stack.levels |= level_bit(pad.level);
        stack.pads.push(sites.pads.len());
        (pad.clears, pad.pieces_before) = (pad.clears || facts.clears, self.canvas.pieces.len());
        sites.pads.push(pad);
    }

    /// A PadStack element, which says itself what belongs together. Returns whether it is mapped.
    pub(super) fn map_pad_stack(&mut self, element: Element<'a>, sites: &mut Sites<'a>) -> bool {
        let mut holes: Vec<Drilled> = Vec::new();
        for child in element.children().filter(|child| child.tag() == Tag::LayerHole) {
            let hole = self.drilled(child, child.child(Tag::Span), None);
            // A hole that is there already stays whole in the note.
            if sites.same_hole(&hole, self.tolerance).is_none()
                && !holes.iter().rev().take(PILE).any(|other| other.is_same(&hole, self.tolerance))
            {
                holes.push(hole);
            }
        }
        let pads = element.children().filter(|child| child.tag() == Tag::LayerPad);
        let place = |pad: Element<'a>| {
            let level = self.level_of(pad);
            (pad, level, self.pad_shape(pad, self.pen(level), sites))
        };
        let pads: Vec<_> = pads.map(place).collect();
        let first_pad = pads.first().map(|pad| pad.2.instance.placement);
        let Some(at) = holes.first().map(|hole| hole.at).or(first_pad.map(|placement| placement.at)) else {
            return false;
        };
        let net = self.net_of(element);
        let note = self.begin(element, blank(if net.is_some() { &[Attr::Net] } else { &[] }));
        let mut mapped = holes.iter().map(|hole| hole.element.index()).peekable();
        self.children(element, |this, child| {
            (child.tag() != Tag::LayerPad && mapped.next_if_eq(&child.index()).is_none()).then(|| this.whole(child))
        });
        let place = Place::in_pad_stack(self.end(note));
        let stack = sites.open(Placement { at, ..first_pad.unwrap_or_default() }, element.position(), self.tolerance);
        holes.iter_mut().for_each(|hole| hole.noted.push((hole.element, place, None)));
        let opened = &mut sites.stacks[stack];
        (opened.net, opened.via, opened.holes) = (net, holes.first().is_some_and(Drilled::is_via), holes);
        for (element, level, placed) in pads {
            self.add_pad(
                Pad { element, placed, level, place, clears: false, blanked: false, pieces_before: 0, stack },
                Name::EMPTY,
                sites,
            );
        }
        true
    }
}
