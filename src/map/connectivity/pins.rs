//! The pins of a step's parts, and the pads that name them.

use super::groups::{PadGroup, PadGroups, PinName};
use super::logical_nets::LogicalNets;
use crate::geometry::Point;
use crate::lep::{Design, NetId, SiteId};
use crate::map::context::{Bound, Forward};
use crate::map::notes::Record;
use crate::map::parts::{Packages, Part, StepParts, WiredPin};
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// How far outside its pad a library may put a pin, in millimetres.
pub const PIN_TO_PAD_MM: f64 = 0.1;
/// How many parts of one designator, or pins or pads of one number, are compared.
const CROWD: usize = 256;

/// The index of a part, and of one of its pins.
pub type PinId = (usize, usize);

pub struct PartPin {
    pub number: Name,
    /// In the package's coordinates.
    pub at: Point,
    /// The pad group that it stands on.
    pub group: Option<usize>,
    /// Counts only without a group, whose net the pin otherwise shares.
    pub own_net: Option<NetId>,
}

impl PartPin {
    /// `of_groups` holds the net of each group.
    pub fn net(&self, of_groups: &[Option<NetId>]) -> Option<NetId> {
        self.group.map_or(self.own_net, |group| of_groups[group])
    }
}

/// The groups whose pads name one pin number of one part.
pub struct Claim {
    pub number: Name,
    pub groups: Vec<usize>,
}

pub struct Pins {
    /// For each part, its package's pins, then those that only pads or nets name.
    pub of_parts: Vec<Vec<PartPin>>,
    pub crowd: Bound,
}

impl Pins {
    pub fn of_packages(design: &Design, parts: &StepParts) -> Self {
        let pin = |(number, at)| PartPin { number, at, group: None, own_net: None };
        let of_parts = parts.list.iter().map(|part| part.package_pins(design).into_iter().map(pin).collect()).collect();
        Self { of_parts, crowd: Bound::new(CROWD, "parts, pins or pads of one name") }
    }

    /// For each part, the pads' references to it, sorted by pin number.
    pub fn claims(&self, cx: &mut Forward, parts: &StepParts, groups: &PadGroups) -> Vec<Vec<Claim>> {
        let mut found = Vec::new();
        for &((ref_des, number), index) in &groups.named_pins {
            // A fabrication view has no components at all, and that is no fault.
            if ref_des.is_empty() || parts.list.is_empty() {
                continue;
            }
            let group = &groups.list[index];
            // Of two parts with one designator, the nearer owns the pad.
            let distance = |&part: &usize| parts.list[part].stated.placement.at.distance(group.placement.at);
            match self.crowd.take(parts.named(ref_des).iter()).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(&part) => found.push((part, number, index)),
                None => {
                    let subject = format_args!("component \"{}\"", &cx.names[ref_des]);
                    cx.warnings.add(WarningKind::DanglingReference, group.position, subject);
                }
            }
        }
        found.sort_unstable();
        found.dedup();
        let mut claims: Vec<Vec<Claim>> = parts.list.iter().map(|_| Vec::new()).collect();
        for same in found.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (part, number, _) = same[0];
            claims[part].push(Claim { number, groups: same.iter().map(|&(_, _, group)| group).collect() });
        }
        claims
    }

    /// Stands each pin on the nearest of the pads that name it.
    pub fn tie_to_claims(
        &mut self,
        cx: &mut Forward,
        packages: &Packages,
        parts: &StepParts,
        groups: &PadGroups,
        claims: &[Vec<Claim>],
    ) {
        for (index, (part, claims)) in parts.list.iter().zip(claims).enumerate() {
            for claim in claims {
                self.tie_claim(cx, (index, part), packages.pins(part.package, claim.number), &groups.list, claim);
            }
        }
    }

    /// `numbered` holds the indices of the package's pins that the claim means.
    fn tie_claim(
        &mut self,
        cx: &mut Forward,
        (index, part): (usize, &Part),
        numbered: &[usize],
        groups: &[PadGroup],
        claim: &Claim,
    ) {
        let has_copper = claim.groups.iter().any(|&group| groups[group].has_copper);
        let pads: Vec<_> =
            claim.groups.iter().copied().filter(|&group| groups[group].has_copper == has_copper).collect();
        let mut nets = Vec::new();
        for &pin in numbered {
            let pin = &mut self.of_parts[index][pin];
            let at = part.placement().apply(pin.at);
            let distance = |&group: &usize| groups[group].placement.at.distance(at);
            pin.group = self.crowd.take(pads.iter().copied()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            if let Some(net) = pin.group.map(|group| groups[group].stated_net)
                && !nets.contains(&net)
                && self.crowd.allows(nets.len())
            {
                nets.push(net);
            }
        }
        // A pad on a net that none of these pins has must not lose its place in the netlist.
        for &group in pads.iter().chain(&claim.groups) {
            let PadGroup { stated_net: net, placement, position, .. } = groups[group];
            if (nets.is_empty() || net.is_some()) && !nets.contains(&net) && self.crowd.allows(nets.len()) {
                warn_of_added_pin(cx, part, claim.number, nets.iter().any(Option::is_some), position);
                let at = in_package(cx, part, placement.at);
                self.of_parts[index].push(PartPin { number: claim.number, at, group: Some(group), own_net: None });
                nets.push(net);
            }
        }
    }

    /// The pins that a reference means, added ones too.
    pub fn named(
        &self,
        design: &Design,
        packages: &Packages,
        parts: &StepParts,
        (ref_des, number): PinName,
    ) -> Vec<PinId> {
        let mut found = Vec::new();
        for &index in self.crowd.take(parts.named(ref_des).iter()) {
            let (package, pins) = (parts.list[index].package, &self.of_parts[index]);
            found.extend(self.crowd.take(packages.pins(package, number).iter()).map(|&pin| (index, pin)));
            let own = package.map_or(0, |package| design.packages[package].pins.len());
            // Added pins have no index but are cheap to look at, so sixteen count as one.
            let added = (own..pins.len()).rev().enumerate().take_while(|(count, _)| self.crowd.allows(count / 16));
            found.extend(added.filter(|&(_, pin)| pins[pin].number == number).map(|(_, pin)| (index, pin)));
        }
        found
    }

    pub fn get(&self, (part, pin): PinId) -> &PartPin {
        &self.of_parts[part][pin]
    }

    /// For each group, the first pin that stands on it.
    pub fn first_on_groups(&self, parts: &StepParts, groups: &PadGroups) -> Vec<Option<PinName>> {
        let mut first = vec![None; groups.list.len()];
        for (part, pins) in parts.list.iter().zip(&self.of_parts) {
            for pin in pins {
                if let Some(group) = pin.group {
                    first[group].get_or_insert((part.ref_des, pin.number));
                }
            }
        }
        first
    }

    /// `nets` and `sites` hold each group's.
    pub fn finish(
        self,
        cx: &mut Forward,
        groups: &PadGroups,
        nets: &[Option<NetId>],
        sites: &[Option<SiteId>],
        logical_nets: &LogicalNets,
    ) -> Vec<Vec<WiredPin>> {
        let (unconnected, on_pad) = (cx.notes().flag_set(Record::Unconnected), cx.notes().flag_set(Record::OnPad));
        let mut of_parts = Vec::with_capacity(self.of_parts.len());
        for (part, pins) in self.of_parts.iter().enumerate() {
            let mut wired = Vec::with_capacity(pins.len());
            for (index, pin) in pins.iter().enumerate() {
                let net = pin.net(nets);
                let has_pads = pin.group.is_some_and(|group| !groups.list[group].pads.is_empty());
                let properties = match (net, logical_nets.note_of_pin((part, index))) {
                    (None, _) => unconnected,
                    (_, None) if has_pads => on_pad,
                    (_, listed) => cx.set_of(listed.as_slice()),
                };
                let site = pin.group.and_then(|group| sites[group]);
                wired.push(WiredPin { number: pin.number, at: pin.at, net, site, properties });
            }
            of_parts.push(wired);
        }
        of_parts
    }
}

/// A point of the step in the coordinates of a part's package.
pub fn in_package(cx: &Forward, part: &Part, at: Point) -> Point {
    part.placement().inverse().apply(at).map(|v| cx.tolerance.restored(v))
}

/// Reports a pin that the package lacks, or a second one for a pin that is given two nets.
pub fn warn_of_added_pin(cx: &mut Forward, part: &Part, number: Name, is_conflict: bool, position: Position) {
    if is_conflict || part.package.is_some() {
        let kind = if is_conflict { WarningKind::NetConflict } else { WarningKind::PinNotInPackage };
        cx.warnings.add(kind, position, format_args!("{} pin {}", &cx.names[part.ref_des], &cx.names[number]));
    }
}
