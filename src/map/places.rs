//! Connectivity that a source gives only by place: pads under pins, and the points of a PhyNet.

use std::cell::LazyCell;

use super::Forward;
use super::pins::PIN_TO_PAD_MM;
use super::sites::Sites;
use crate::geometry::{Bounds, BoxIndex, Point};
use crate::ipc::{Attr, Element, Tag, xml};
use crate::lep::{LevelId, Side};
use crate::names::Name;

/// How many pads around one point are compared, so that a heap of them cannot take quadratic time.
const HEAP: usize = 64;

/// The copper pads, by what they cover.
struct Lands(BoxIndex);

impl Lands {
    fn new(sites: &Sites, margin: f64) -> Self {
        let stacks = sites.stacks.iter().enumerate().filter(|(_, stack)| stack.has_copper);
        Self(BoxIndex::new(stacks.map(|(index, stack)| (index, stack.bounds.grown(margin)))))
    }

    /// The nearest stack that `fits` and has a land there on the level.
    fn under(&self, at: Point, level: LevelId, sites: &Sites, fits: impl Fn(&usize) -> bool) -> Option<usize> {
        let distance = |&index: &usize| sites.stacks[index].placement.at.distance(at);
        let around = self.0.meeting(Bounds::of([at])).take(HEAP).filter(|&index| sites.has_land(index, level));
        around.filter(fits).min_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)))
    }
}

impl Forward<'_> {
    /// Gives pads the nets of the PhyNetPoints on them, in a step that states its nets in no other way.
    pub(super) fn wire_phy_nets(&mut self, step: Element, sites: &mut Sites) {
        let nets = step
            .children()
            .filter(|child| child.tag() == Tag::PhyNetGroup)
            .flat_map(|group| group.all::<xml::PhyNet>());
        let mut nets = nets.peekable();
        if nets.peek().is_none()
            || step.child(Tag::LogicalNet).is_some()
            || sites.stacks.iter().any(|s| s.net.is_some())
        {
            return;
        }
        let lands = Lands::new(sites, 0.0);
        for element in nets {
            let net = element.name().and_then(|name| self.net_named(name));
            for point in element.all::<xml::PhyNetPoint>() {
                let at = self.required_point(*point, super::xform::XY);
                let level = Element::name(*point, Attr::LayerRef).and_then(|name| self.layers.find(name));
                if let Some(stack) =
                    level.and_then(|level| lands.under(at, level, sites, |&n| sites.stacks[n].admits(net)))
                {
                    sites.stacks[stack].net = sites.stacks[stack].net.or(net);
                }
            }
        }
    }

    /// Gives pins that no pad names the pad that they stand on, where their nets agree. If the step
    /// puts no pin on any net, its pads' nets are all that there is to go by.
    pub(super) fn wire_by_position(&mut self, step: Element, sites: &mut Sites) {
        let pads_decide = sites.claims.is_empty() && step.child(Tag::LogicalNet).is_none();
        let copper = self.design.copper_levels();
        let (margin, mut is_taken) = (PIN_TO_PAD_MM / self.design.unit.mm(), vec![false; sites.stacks.len()]);
        let mut nets = Vec::new();
        let lands = LazyCell::new(|| Lands::new(sites, margin));
        // Pins on a pad's very origin choose first.
        for is_exact in [true, false] {
            for part in &mut self.parts.list {
                let place = part.placement().mapper();
                let outer = if part.side == Side::Top { copper.first() } else { copper.last() };
                for wire in part.wires.iter_mut().filter(|wire| wire.stack.is_none()) {
                    // Allegro 16 spells Pad@pin as "C6.2".
                    let dotted =
                        self.names.find(&format!("{}.{}", &self.names[part.ref_des], &self.names[wire.number]));
                    let fits = |&index: &usize| {
                        let stack = &sites.stacks[index];
                        let is_named =
                            matches!(stack.pin, Some((Name::EMPTY, pin)) if pin == wire.number || Some(pin) == dotted);
                        let takes_net = (is_named || pads_decide) && wire.net.is_none();
                        let nets_agree = stack.net.is_none() || stack.net == wire.net || takes_net;
                        let is_free = !is_taken[index] && !stack.via && !stack.is_empty();
                        is_free && (is_named || stack.pin.is_none()) && nets_agree
                    };
                    let at = place(wire.at);
                    wire.stack = if is_exact {
                        sites.at(at, self.tolerance).filter(fits).min_by_key(|&n| (!sites.stacks[n].has_copper, n))
                    } else {
                        outer.and_then(|&level| lands.under(at, level, sites, fits))
                    };
                    if let Some(stack) = wire.stack {
                        is_taken[stack] = true;
                        nets.push((stack, wire.net));
                    }
                }
            }
        }
        nets.into_iter().for_each(|(stack, net)| sites.stacks[stack].net = sites.stacks[stack].net.or(net));
    }
}
