//! The pads and holes at one pin or via, which most exporters scatter over the layers.

use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Placement, Point, Tolerance};
use crate::ipc::Element;
use crate::ipc::xml::{self, PlatingStatus};
use crate::lep::{HoleKind, LevelId, NetId, PropertyId};
use crate::map::artwork::Placed;
use crate::map::context::{Bound, Forward};
use crate::map::layers::Span;
use crate::names::Name;
use crate::warning::Position;

/// A designator and a pin number.
pub type PinName = (Name, Name);

/// How many groups at one place are compared with a pad or hole.
const PILE: usize = 16;
/// How many holes or pads of one group are compared with another.
const MEMBERS: usize = 256;

/// What a Set says of the pads and holes in it.
#[derive(Clone, Copy)]
pub struct Set<'a> {
    pub element: xml::Set<'a>,
    pub level: LevelId,
    pub net: Option<NetId>,
    pub negative: bool,
}

/// The notes of the elements around a pad or hole. Its own note has to wait until its pin is known.
#[derive(Clone, Copy)]
pub struct Ancestry {
    run: i32,
    shared: usize,
    heads: [PropertyId; 2],
    depth: usize,
}

impl Ancestry {
    pub fn in_set(run: i32, shared: usize, heads: [PropertyId; 2]) -> Self {
        Self { run, shared, heads, depth: 2 }
    }

    pub(super) fn in_pad_stack(head: PropertyId) -> Self {
        Self { run: 0, shared: 1, heads: [head; 2], depth: 1 }
    }

    pub(super) fn chain(&self, cx: &mut Forward, leaf: PropertyId) -> PropertyId {
        cx.notes().chain(self.run, self.shared, &self.heads[..self.depth], leaf)
    }
}

/// A Pad or LayerPad.
pub struct Pad<'a> {
    pub element: Element<'a>,
    pub placed: Placed,
    pub level: LevelId,
    pub ancestry: Ancestry,
    pub clears: bool,
    pub blanked: bool,
    /// How many pieces were on the canvas when it was painted.
    pub pieces_before: usize,
    pub group: usize,
}

/// What will be one padstack instance.
pub struct PadGroup<'a> {
    pub placement: Placement,
    pub pads: Vec<usize>,
    pub holes: Vec<Drilled<'a>>,
    /// The net that its PadStack or Sets name. Things that name different nets are never one group.
    pub stated_net: Option<NetId>,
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
    /// The group made before it in the same cell.
    under: Option<usize>,
}

impl PadGroup<'_> {
    /// Whether all that it held has moved to another.
    pub fn is_empty(&self) -> bool {
        self.pads.is_empty() && self.holes.is_empty()
    }

    pub(super) fn admits(&self, net: Option<NetId>) -> bool {
        nets_agree(self.stated_net, net)
    }

    /// Takes in the net that the Set or PadStack of one of its members names.
    pub(super) fn state_net(&mut self, net: Option<NetId>) {
        self.stated_net = self.stated_net.or(net);
    }
}

/// Whether things on these nets can belong together.
pub fn nets_agree(a: Option<NetId>, b: Option<NetId>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b)
}

/// One real hole, however often the source states it.
pub struct Drilled<'a> {
    pub element: Element<'a>,
    pub at: Point,
    pub diameter: f64,
    pub status: PlatingStatus,
    pub kind: HoleKind,
    /// How a square one is turned, in degrees.
    pub rotation: f64,
    /// The Set that first states it.
    pub set: Option<Element<'a>>,
    /// None if the source does not say, which means right through.
    pub span: Option<Span>,
    pub level: Option<LevelId>,
    /// The elements that state it, each with its ancestry and layer. None does if it is only implied.
    pub statements: Vec<(Element<'a>, Ancestry, Option<LevelId>)>,
}

impl Drilled<'_> {
    pub fn is_via(&self) -> bool {
        matches!(self.status, PlatingStatus::Via | PlatingStatus::ViaCapped)
    }

    pub fn is_plated(&self) -> bool {
        self.status != PlatingStatus::Nonplated
    }

    pub fn pierces_plated(&self, layer: u32) -> bool {
        self.is_plated() && layer > 0 && self.span.is_none_or(|(first, last)| (first..=last).contains(&layer))
    }

    pub fn is_same(&self, other: &Self, tolerance: Tolerance) -> bool {
        let is_near = |distance: f64| distance <= tolerance.same_place;
        is_near(self.at.distance(other.at))
            && is_near((self.diameter - other.diameter).abs())
            && self.span.zip(other.span).is_none_or(|(a, b)| a == b)
    }
}

/// The groups of one step.
pub struct PadGroups<'a> {
    pub pads: Vec<Pad<'a>>,
    pub list: Vec<PadGroup<'a>>,
    /// Every pin that a group's pads name, in the order first met.
    pub(super) named_pins: Vec<(PinName, usize)>,
    /// The PadStackDefs, by name.
    pub(super) definitions: FxHashMap<Name, Element<'a>>,
    pub(super) tolerance: Tolerance,
    pub(super) pile: Bound,
    members: Bound,
    /// The last group in each cell of a fine grid.
    cells: FxHashMap<[i64; 2], usize>,
    last_of_pin: FxHashMap<PinName, usize>,
}

/// A place, and the last group that was made in its cell.
#[derive(Clone, Copy)]
pub(super) struct Pile {
    at: Point,
    top: Option<usize>,
}

fn level_bit(level: LevelId) -> u128 {
    1 << (level.index() % 128)
}

impl<'a> PadGroups<'a> {
    pub fn new(step: Element<'a>, tolerance: Tolerance) -> Self {
        let definitions =
            step.all::<xml::PadStackDef>().filter_map(|definition| Some((definition.name()?, *definition)));
        Self {
            pads: Vec::new(),
            list: Vec::new(),
            named_pins: Vec::new(),
            definitions: definitions.collect(),
            tolerance,
            pile: Bound::new(PILE, "padstacks at one place"),
            members: Bound::new(MEMBERS, "holes or pads in one padstack"),
            cells: FxHashMap::default(),
            last_of_pin: FxHashMap::default(),
        }
    }

    pub(super) fn report_bounds(&self, cx: &mut Forward, step: Element) {
        self.pile.report(cx.warnings, step.position());
        self.members.report(cx.warnings, step.position());
    }

    fn cell(&self, at: Point) -> [i64; 2] {
        [at.x, at.y].map(|v| (v / (2.0 * self.tolerance.same_place)).round() as i64)
    }

    fn downward_from(&self, top: Option<usize>) -> impl Iterator<Item = usize> {
        self.pile.take(std::iter::successors(top, |&index| self.list[index].under))
    }

    /// The groups whose origin is this point.
    pub(super) fn at(&self, at: Point) -> impl Iterator<Item = usize> {
        let [low, high] = [-1.0, 1.0].map(|sign| self.cell(at.map(|v| v + sign * self.tolerance.same_place)));
        let cells = (low[0]..=high[0]).flat_map(move |x| (low[1]..=high[1]).map(move |y| [x, y]));
        cells
            .flat_map(|cell| self.downward_from(self.cells.get(&cell).copied()))
            .filter(move |&index| self.list[index].placement.at.distance(at) <= self.tolerance.same_place)
    }

    /// Starts an empty group, and returns its index.
    pub(super) fn open(&mut self, placement: Placement, position: Position) -> usize {
        let under = self.cells.insert(self.cell(placement.at), self.list.len());
        self.list.push(PadGroup {
            placement,
            pads: Vec::new(),
            holes: Vec::new(),
            stated_net: None,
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
        self.list.len() - 1
    }

    /// The groups that a pad at this point is compared with.
    pub(super) fn pile_at(&self, at: Point) -> Pile {
        Pile { at, top: self.cells.get(&self.cell(at)).copied() }
    }

    /// The group that a pad belongs in: one at its very place, or its pin's if that lies under it.
    pub(super) fn group_for_pad(&self, pile: Pile, set: &Set, pin: Option<PinName>, via: bool) -> Option<usize> {
        let fits = |&index: &usize| {
            let group = &self.list[index];
            let same_owner = match (group.pin, pin) {
                (Some(own), Some(other)) => own == other,
                (Some(_), None) => !via,
                (None, Some(_)) => !group.via,
                (None, None) => true,
            };
            group.levels & level_bit(set.level) == 0 && group.admits(set.net) && same_owner
        };
        let of_pin = || {
            self.last_of_pin
                .get(&pin?)
                .copied()
                .filter(|&index| fits(&index) && self.list[index].bounds.contains(pile.at))
        };
        self.downward_from(pile.top).find(fits).or_else(of_pin)
    }

    pub(super) fn has_land(&self, group: usize, level: LevelId) -> bool {
        self.list[group].pads.iter().any(|&pad| self.pads[pad].level == level)
    }

    /// The pad that this one states again: Zuken has each land in a PadStack and also on its layer.
    pub(super) fn twin_of(
        &self,
        pile: Pile,
        set: &Set,
        pin: Option<PinName>,
        is_same_shape: impl Fn(&Pad) -> bool,
    ) -> Option<usize> {
        let is_same_owner =
            |group: &PadGroup| group.admits(set.net) && group.pin.zip(pin).is_none_or(|(own, other)| own == other);
        let groups = self.downward_from(pile.top).map(|index| &self.list[index]);
        let groups = groups.filter(|group| group.levels & level_bit(set.level) != 0 && is_same_owner(group));
        let is_twin =
            |pad: &Pad| pad.level == set.level && !pad.blanked && pad.clears == set.negative && is_same_shape(pad);
        groups
            .flat_map(|group| self.members.take(group.pads.iter().rev().copied()))
            .find(|&pad| is_twin(&self.pads[pad]))
    }

    /// Puts a pad, which covers `bounds` and names `pins`, into its group.
    pub(super) fn insert_pad(
        &mut self,
        pad: Pad<'a>,
        bounds: Bounds,
        is_copper: bool,
        pins: impl Iterator<Item = PinName>,
    ) {
        let group = &mut self.list[pad.group];
        if is_copper && !group.has_copper {
            (group.has_copper, group.bounds) = (true, Bounds::EMPTY);
        }
        if is_copper == group.has_copper {
            group.bounds = group.bounds.union(bounds).union(Bounds::of([pad.placed.instance.placement.at]));
        }
        for pin in pins {
            if group.pin != Some(pin) && self.last_of_pin.insert(pin, pad.group) != Some(pad.group) {
                self.named_pins.push((pin, pad.group));
            }
            group.pin = group.pin.or(Some(pin));
        }
        group.levels |= level_bit(pad.level);
        group.pads.push(self.pads.len());
        self.pads.push(pad);
    }

    /// The group and index of a hole that is this one again.
    pub(super) fn same_hole(&self, hole: &Drilled) -> Option<(usize, usize)> {
        let index_in = |group: usize| {
            self.members.take(self.list[group].holes.iter()).position(|other| other.is_same(hole, self.tolerance))
        };
        self.at(hole.at).find_map(|group| Some((group, index_in(group)?)))
    }

    /// Where plated holes with a stated net pierce a physical layer.
    pub fn plated_through(&self, layer: u32) -> Vec<(Point, NetId)> {
        let mut found = Vec::new();
        for group in &self.list {
            if let Some(net) = group.stated_net {
                found.extend(group.holes.iter().filter(|hole| hole.pierces_plated(layer)).map(|hole| (hole.at, net)));
            }
        }
        found
    }
}
