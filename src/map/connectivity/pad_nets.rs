//! The one place that decides which net a pad is on.
//!
//! The rules apply in this order, and none overrules an earlier one:
//!
//! 1. The net that the pad's Set or PadStack names.
//! 2. The LogicalNet that lists a pin which the pad names.
//! 3. The PhyNet that has a point on the pad, if the step states its nets in no other way.
//! 4. The LogicalNet that lists a pin which no pad names, and which stands on this one.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::{PadGroups, PinName, nets_agree};
use super::logical_nets::PIN_REFERENCES;
use super::pins::{PIN_TO_PAD_MM, PartPin, PinId, Pins, in_package, warn_of_added_pin};
use crate::geometry::{Bounds, BoxIndex, Point};
use crate::ipc::{Attr, Element, Tag, xml};
use crate::lep::{LevelId, NetId, Side};
use crate::map::artwork::XY;
use crate::map::context::{Bound, Forward};
use crate::map::layers::Layers;
use crate::map::parts::{Packages, StepParts};
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// How many pads that cover one point are compared.
const HEAP: usize = 64;

pub struct PadNets {
    /// The net of each pad group.
    pub of_groups: Vec<Option<NetId>>,
    /// The pin that stands for each reference in a LogicalNet, by the index of the reference's element.
    pub listed: FxHashMap<u32, PinId>,
}

/// Also gives pins their nets, and their pads where only the place tells.
pub fn decide(
    cx: &mut Forward,
    layers: &Layers,
    packages: &Packages,
    parts: &StepParts,
    groups: &PadGroups,
    pins: &mut Pins,
    step: Element,
) -> PadNets {
    let heap = Bound::new(HEAP, "pads over one point");
    let mut rules = Rules { parts, groups, pins, heap: &heap, nets: stated_nets(groups) };
    let listed = rules.apply_logical_nets(cx, packages, step);
    rules.apply_phy_nets(cx, layers, step);
    rules.apply_pin_positions(cx, step);
    heap.report(cx.warnings, step.position());
    PadNets { of_groups: rules.nets, listed }
}

/// Rule 1.
fn stated_nets(groups: &PadGroups) -> Vec<Option<NetId>> {
    groups.list.iter().map(|group| group.stated_net).collect()
}

/// Puts a group on a net, unless an earlier rule has put it on one.
fn offer(nets: &mut [Option<NetId>], group: usize, net: Option<NetId>) {
    nets[group] = nets[group].or(net);
}

struct Rules<'r> {
    parts: &'r StepParts<'r>,
    groups: &'r PadGroups<'r>,
    pins: &'r mut Pins,
    heap: &'r Bound,
    /// The net of each group, so far.
    nets: Vec<Option<NetId>>,
}

impl Rules<'_> {
    /// Rule 2. Returns [`PadNets::listed`].
    fn apply_logical_nets(&mut self, cx: &mut Forward, packages: &Packages, step: Element) -> FxHashMap<u32, PinId> {
        let (mut listed, mut taken) = (FxHashMap::default(), FxHashSet::default());
        for element in step.all::<xml::LogicalNet>() {
            let Some(net) = element.name().and_then(|name| cx.keys.net_named(name)) else { continue };
            for reference in element.children().filter(|child| PIN_REFERENCES.contains(&child.tag())) {
                let Some(number) = reference.name(Attr::Pin) else { continue };
                let ref_des = reference.name(Attr::ComponentRef).unwrap_or_default();
                if self.parts.named(ref_des).is_empty() && !self.parts.list.is_empty() {
                    cx.warn_of(WarningKind::DanglingReference, reference, "component", ref_des);
                }
                let members = self.join_net(cx, packages, (ref_des, number), net, reference.position());
                if let Some(pin) =
                    members.into_iter().find(|&pin| self.pins.get(pin).number == number && taken.insert(pin))
                {
                    listed.insert(reference.index(), pin);
                }
            }
        }
        listed
    }

    /// Puts the pins of this name on a net, and returns those that are on it. Where all of them are on
    /// other nets, or there is none, a pin is added.
    fn join_net(
        &mut self,
        cx: &mut Forward,
        packages: &Packages,
        name: PinName,
        net: NetId,
        position: Position,
    ) -> Vec<PinId> {
        let (named, (ref_des, number)) = (self.pins.named(&cx.design, packages, self.parts, name), name);
        let on = |net| -> Vec<_> {
            named.iter().copied().filter(|&pin| self.pins.get(pin).net(&self.nets) == net).collect()
        };
        let (mut members, free) = (on(Some(net)), on(None));
        // Pins that share a number are one terminal, but parts that share a designator are not one part.
        let owner = members.first().or(free.first()).map(|&(part, _)| part);
        for (part, pin) in free.into_iter().filter(|&(part, _)| Some(part) == owner) {
            match self.pins.get((part, pin)).group {
                Some(group) => offer(&mut self.nets, group, Some(net)),
                None => self.pins.of_parts[part][pin].own_net = Some(net),
            }
            members.push((part, pin));
        }
        if members.is_empty()
            && let Some(&index) = self.parts.named(ref_des).first()
        {
            let part = &self.parts.list[index];
            let rival = named.first().map(|&pin| self.parts.list[pin.0].placement().apply(self.pins.get(pin).at));
            warn_of_added_pin(cx, part, number, rival.is_some(), position);
            let at = rival.map_or(Point::ORIGIN, |at| in_package(cx, part, at));
            members.push((index, self.pins.of_parts[index].len()));
            self.pins.of_parts[index].push(PartPin { number, at, group: None, own_net: Some(net) });
        }
        members
    }

    /// Rule 3.
    fn apply_phy_nets(&mut self, cx: &mut Forward, layers: &Layers, step: Element) {
        let phy_groups = step.children().filter(|child| child.tag() == Tag::PhyNetGroup);
        let mut phy_nets = phy_groups.flat_map(|group| group.all::<xml::PhyNet>()).peekable();
        if phy_nets.peek().is_none() || step.child(Tag::LogicalNet).is_some() || self.nets.iter().any(Option::is_some) {
            return;
        }
        let lands = Lands::new(self.groups, self.heap, 0.0);
        for element in phy_nets {
            let net = element.name().and_then(|name| cx.keys.net_named(name));
            for point in element.all::<xml::PhyNetPoint>() {
                let at = cx.required_point(*point, XY);
                if let Some(level) = Element::name(*point, Attr::LayerRef).and_then(|name| layers.find(name))
                    && let Some(group) = lands.under(at, level, |&group| nets_agree(self.nets[group], net))
                {
                    offer(&mut self.nets, group, net);
                }
            }
        }
    }

    /// Rule 4. A pin takes the pad under it only if their nets agree, or if the step puts no pin on any
    /// net, so that its pads' nets are all that there is to go by.
    fn apply_pin_positions(&mut self, cx: &Forward, step: Element) {
        let (groups, heap) = (self.groups, self.heap);
        let pads_decide = groups.named_pins.is_empty() && step.child(Tag::LogicalNet).is_none();
        let copper = cx.design.copper_levels();
        let lands = LazyCell::new(|| Lands::new(groups, heap, PIN_TO_PAD_MM / cx.design.unit.mm()));
        let mut is_taken = vec![false; groups.list.len()];
        // Pins on a pad's very origin choose first.
        for is_exact in [true, false] {
            for (part, pins) in self.parts.list.iter().zip(&mut self.pins.of_parts) {
                let place = part.placement().mapper();
                let outer = if part.side == Side::Top { copper.first() } else { copper.last() };
                for pin in pins.iter_mut().filter(|pin| pin.group.is_none()) {
                    // Allegro 16 spells Pad@pin as "C6.2".
                    let dotted = cx.names.find(&format!("{}.{}", &cx.names[part.ref_des], &cx.names[pin.number]));
                    let fits = |&index: &usize| {
                        let (group, net) = (&groups.list[index], self.nets[index]);
                        let is_named =
                            matches!(group.pin, Some((Name::EMPTY, own)) if own == pin.number || Some(own) == dotted);
                        let takes_net = (is_named || pads_decide) && pin.own_net.is_none();
                        let is_free = !is_taken[index] && !group.via && !group.is_empty();
                        is_free
                            && (is_named || group.pin.is_none())
                            && (net.is_none() || net == pin.own_net || takes_net)
                    };
                    let at = place(pin.at);
                    pin.group = if is_exact {
                        groups.at(at).filter(fits).min_by_key(|&index| (!groups.list[index].has_copper, index))
                    } else {
                        outer.and_then(|&level| lands.under(at, level, fits))
                    };
                    if let Some(group) = pin.group {
                        is_taken[group] = true;
                        offer(&mut self.nets, group, pin.own_net);
                    }
                }
            }
        }
    }
}

/// The copper pads, by what they cover.
struct Lands<'l> {
    groups: &'l PadGroups<'l>,
    heap: &'l Bound,
    index: BoxIndex,
}

impl<'l> Lands<'l> {
    fn new(groups: &'l PadGroups, heap: &'l Bound, margin: f64) -> Self {
        let copper = groups.list.iter().enumerate().filter(|(_, group)| group.has_copper);
        Self { groups, heap, index: BoxIndex::new(copper.map(|(index, group)| (index, group.bounds.grown(margin)))) }
    }

    /// The nearest group that `fits` and has a land there on the level.
    fn under(&self, at: Point, level: LevelId, fits: impl Fn(&usize) -> bool) -> Option<usize> {
        let distance = |&index: &usize| self.groups.list[index].placement.at.distance(at);
        let around = self.heap.take(self.index.meeting(Bounds::of([at])));
        let candidates = around.filter(|&index| self.groups.has_land(index, level)).filter(fits);
        candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)))
    }
}
