//! Ties each pin of a component to its pad and its net.

use std::collections::BTreeMap;

use super::Forward;
use super::components::Part;
use super::conventions::{self, Convention, Fits};
use super::note::Record;
use super::sites::{PinName, Sites, Stack};
use crate::geometry::{Placement, Point};
use crate::lep::{NetId, Package, Pin, PropertyId, SiteId, Step};
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// How far outside its pad a library may put a pin, in millimetres.
pub const PIN_TO_PAD_MM: f64 = 0.1;
/// How many pins or pads of one number are compared, so that a crowd of them cannot take quadratic time.
const CROWD: usize = 256;

/// A pin that is being wired.
pub struct Wire {
    pub number: Name,
    /// In the package's coordinates.
    pub at: Point,
    pub stack: Option<usize>,
    /// Counts only without a stack, whose net the pin otherwise shares.
    pub net: Option<NetId>,
    /// The note of the reference to it in a LogicalNet.
    pub listed: Option<PropertyId>,
}

impl Wire {
    pub fn new(number: Name, at: Point) -> Self {
        Self { number, at, stack: None, net: None, listed: None }
    }

    pub fn net(&self, sites: &Sites) -> Option<NetId> {
        self.stack.map_or(self.net, |stack| sites.stacks[stack].net)
    }

    fn set_net(&mut self, net: NetId, sites: &mut Sites) {
        *self.stack.map_or(&mut self.net, |stack| &mut sites.stacks[stack].net) = Some(net);
    }
}

/// The stacks whose pads name one pin of one part.
struct Claim {
    number: Name,
    stacks: Vec<usize>,
}

impl<'a> Forward<'a> {
    /// Sorts the pads' references by part and pin number.
    fn claims(&mut self, sites: &Sites) -> Vec<Vec<Claim>> {
        let mut found = Vec::new();
        for &((ref_des, number), stack) in sites.claims.iter().filter(|claim| !claim.0.0.is_empty()) {
            // Of two parts with one designator, the nearer owns the pad.
            let distance =
                |&part: &usize| self.parts.list[part].stated.placement.at.distance(sites.stacks[stack].placement.at);
            match self.parts.named(ref_des).iter().take(CROWD).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(&part) => found.push((part, number, stack)),
                // A fabrication view has no components at all, and that is no fault.
                None if self.parts.list.is_empty() => {}
                None => self.warnings.add(
                    WarningKind::DanglingReference,
                    sites.stacks[stack].position,
                    format_args!("component \"{}\"", &self.names[ref_des]),
                ),
            }
        }
        found.sort_unstable();
        found.dedup();
        let mut claims: Vec<Vec<Claim>> = self.parts.list.iter().map(|_| Vec::new()).collect();
        for group in found.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            claims[group[0].0].push(Claim { number: group[0].1, stacks: group.iter().map(|claim| claim.2).collect() });
        }
        claims
    }

    fn is_on(&self, at: Point, stack: &Stack) -> bool {
        stack.bounds.grown(PIN_TO_PAD_MM / self.design.unit.mm()).contains(at)
    }

    fn fits(&self, part: &Part, claims: &[Claim], sites: &Sites, placement: Placement) -> bool {
        let place = placement.mapper();
        claims.iter().all(|claim| {
            let pins = self.packages.pins(part.package, claim.number);
            let is_on_a_pad = |&pin: &usize| {
                claim
                    .stacks
                    .iter()
                    .take(CROWD)
                    .any(|&stack| self.is_on(place(part.wires[pin].at), &sites.stacks[stack]))
            };
            pins.is_empty() || pins.iter().take(CROWD).any(is_on_a_pad)
        })
    }

    /// Where one pin's name is another's number, lets the pads tell which of the two they refer to.
    fn choose_pin_keys(&mut self, claims: &[Vec<Claim>], sites: &Sites) {
        let mut doubtful = BTreeMap::<_, Vec<_>>::new();
        for (index, part) in self.parts.list.iter().enumerate() {
            let package = part.package.filter(|&package| self.packages.is_ambiguous(package));
            package.into_iter().for_each(|package| doubtful.entry(package).or_default().push(index));
        }
        for (package, parts) in doubtful {
            let fitting = |this: &Self| {
                let fits = |&&index: &&usize| {
                    let (part, stated) = (&this.parts.list[index], this.parts.list[index].stated.placement);
                    this.fits(part, &claims[index], sites, this.parts.expected(stated.mirror).apply(stated))
                };
                parts.iter().filter(fits).count()
            };
            let before = fitting(self);
            self.packages.swap_keys(package);
            if fitting(self) <= before {
                self.packages.swap_keys(package);
                continue;
            }
            let Package { std_name, position, .. } = self.design.packages[package];
            let subject =
                format_args!("the pin numbers of \"{}\", since its pads go by Pin@name", &self.names[std_name]);
            self.warnings.add(WarningKind::InvalidValue, position, subject);
        }
    }

    /// Lets parts of one kind elect their convention, since a symmetric part alone fits several.
    fn choose_conventions(&mut self, claims: &[Vec<Claim>], sites: &Sites) {
        let fits_of = |(part, claims): (&Part, &Vec<Claim>)| {
            Convention::ALL.map(|each| self.fits(part, claims, sites, each.apply(part.stated.placement)))
        };
        let fits: Vec<Fits> = self.parts.list.iter().zip(claims).map(fits_of).collect();
        let kind = |part: &Part| 2 * part.side as usize + usize::from(part.stated.placement.mirror);
        let elected: [Convention; 4] = std::array::from_fn(|each| {
            let voters =
                self.parts.list.iter().zip(&fits).filter(|(part, _)| kind(part) == each).map(|(_, fits)| *fits);
            conventions::vote(voters, self.parts.expected(each % 2 == 1))
        });
        for (part, fits) in self.parts.list.iter_mut().zip(fits) {
            let (elected, name) = (elected[kind(part)], &self.names[part.ref_des]);
            let chosen = conventions::choose(fits, elected);
            part.convention = chosen.unwrap_or(elected);
            match chosen {
                None => self.warnings.add(WarningKind::PinOffPad, part.element.position(), name),
                // No exporter is known to misstate a plain part on the top, however many agree.
                Some(chosen) if chosen != elected || (kind(part) == 0 && chosen != Convention::STANDARD) => {
                    let subject = format_args!("the Xform of {name}, which is turned or mirrored to meet its pads");
                    self.warnings.add(WarningKind::InvalidValue, part.element.position(), subject);
                }
                Some(_) => {}
            }
        }
    }

    /// Places the parts and gives their pins the pads that name them.
    pub(super) fn wire_pads(&mut self, sites: &Sites) {
        let claims = self.claims(sites);
        self.choose_pin_keys(&claims, sites);
        self.choose_conventions(&claims, sites);
        for (part, claims) in claims.iter().enumerate() {
            claims.iter().for_each(|claim| self.wire_claim(part, claim, sites));
        }
    }

    fn wire_claim(&mut self, index: usize, claim: &Claim, sites: &Sites) {
        let part = &mut self.parts.list[index];
        let (placement, pins) = (part.placement(), self.packages.pins(part.package, claim.number));
        let has_copper = claim.stacks.iter().any(|&stack| sites.stacks[stack].has_copper);
        let pads: Vec<_> =
            claim.stacks.iter().copied().filter(|&stack| sites.stacks[stack].has_copper == has_copper).collect();
        let mut nets = Vec::new();
        for &pin in pins {
            let at = placement.apply(part.wires[pin].at);
            let distance = |&&stack: &&usize| sites.stacks[stack].placement.at.distance(at);
            let nearest = pads.iter().take(CROWD).min_by(|a, b| distance(a).total_cmp(&distance(b))).copied();
            part.wires[pin].stack = nearest;
            nets.extend(
                nearest.map(|stack| sites.stacks[stack].net).filter(|net| nets.len() < CROWD && !nets.contains(net)),
            );
        }
        // A pad on a net that none of these pins has must not lose its place in the netlist.
        for &stack in pads.iter().chain(&claim.stacks) {
            let Stack { net, placement, position, .. } = sites.stacks[stack];
            if (nets.is_empty() || net.is_some()) && nets.len() < CROWD && !nets.contains(&net) {
                self.add_wire(index, claim.number, Some(placement.at), nets.iter().any(Option::is_some), position)
                    .stack = Some(stack);
                nets.push(net);
            }
        }
    }

    /// Adds a pin that the package lacks, or a second one for a pin that is given two nets.
    fn add_wire(
        &mut self,
        index: usize,
        number: Name,
        at: Option<Point>,
        is_conflict: bool,
        position: Position,
    ) -> &mut Wire {
        let part = &mut self.parts.list[index];
        if is_conflict || part.package.is_some() {
            let kind = if is_conflict { WarningKind::NetConflict } else { WarningKind::PinNotInPackage };
            self.warnings.add(
                kind,
                position,
                format_args!("{} pin {}", &self.names[part.ref_des], &self.names[number]),
            );
        }
        let at =
            at.map_or(Point::ORIGIN, |at| part.placement().inverse().apply(at).map(|v| self.tolerance.restored(v)));
        part.wires.push(Wire::new(number, at));
        let last = part.wires.len() - 1;
        &mut part.wires[last]
    }

    /// The indices of the part's pins of this number, added ones too.
    fn wires_of(&self, part: &Part, number: Name) -> Vec<usize> {
        let own = part.package.map_or(0, |package| self.design.packages[package].pins.len());
        let added = (own..part.wires.len()).rev().take(16 * CROWD).filter(|&index| part.wires[index].number == number);
        self.packages.pins(part.package, number).iter().copied().take(CROWD).chain(added).collect()
    }

    /// Puts a pin on the net of a LogicalNet. Returns the pin, if it can stand for the reference.
    pub(super) fn wire_net(
        &mut self,
        (ref_des, number): PinName,
        net: NetId,
        sites: &mut Sites,
        position: Position,
    ) -> Option<(usize, usize)> {
        let parts = self.parts.named(ref_des).iter().take(CROWD);
        let pins: Vec<_> = parts
            .flat_map(|&part| self.wires_of(&self.parts.list[part], number).into_iter().map(move |wire| (part, wire)))
            .collect();
        let on = |net| {
            pins.iter()
                .copied()
                .filter(|&(part, wire)| self.parts.list[part].wires[wire].net(sites) == net)
                .collect::<Vec<_>>()
        };
        let (mut members, free) = (on(Some(net)), on(None));
        // Pins that share a number are one terminal, but parts that share a designator are not one part.
        let owner = members.first().or(free.first()).map(|pin| pin.0);
        for (part, wire) in free.into_iter().filter(|pin| Some(pin.0) == owner) {
            self.parts.list[part].wires[wire].set_net(net, sites);
            members.push((part, wire));
        }
        if members.is_empty() {
            let part = *self.parts.named(ref_des).first()?;
            let at = pins
                .first()
                .map(|&(part, wire)| self.parts.list[part].placement().apply(self.parts.list[part].wires[wire].at));
            self.add_wire(part, number, at, at.is_some(), position).net = Some(net);
            members.push((part, self.parts.list[part].wires.len() - 1));
        }
        members.into_iter().find(|&(part, wire)| {
            let wire = &self.parts.list[part].wires[wire];
            wire.listed.is_none() && wire.number == number
        })
    }

    /// Turns the stacks into the step's sites and the parts into its components.
    pub(super) fn finish_parts(&mut self, sites: &Sites<'a>, stated_name: Name, step: &mut Step) {
        let mut pins = vec![None; sites.stacks.len()];
        for part in self.parts.list.iter().rev() {
            for wire in part.wires.iter().rev() {
                wire.stack.into_iter().for_each(|stack| pins[stack] = Some((part.ref_des, wire.number)));
            }
        }
        let site =
            |(stack, pin): (&Stack<'a>, _)| (!stack.is_empty()).then(|| step.sites.push(self.site(stack, sites, pin)));
        let ids: Vec<Option<SiteId>> = sites.stacks.iter().zip(pins).map(site).collect();
        let (unconnected, on_pad) = (self.tag(Record::Unconnected), self.tag(Record::OnPad));
        let components = self.components(stated_name, |this, wire, at| {
            let net = wire.net(sites);
            let has_pads = wire.stack.is_some_and(|stack| !sites.stacks[stack].pads.is_empty());
            let properties = match (net, wire.listed) {
                (None, _) => unconnected,
                (_, None) if has_pads => on_pad,
                (_, listed) => this.set_of(listed.as_slice()),
            };
            Pin { at, net, site: wire.stack.and_then(|stack| ids[stack]), properties }
        });
        step.components = components.into_iter().collect();
    }
}
