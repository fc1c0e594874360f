//! Shorts and opens, from the graph of what touches.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::conductors::{Part, Terminal};
use super::graph::{Contact, Graph};
use super::ties::Ties;
use crate::check::report::{Findings, counted};
use crate::check::rules::Rule;
use crate::check::spot::{CopperSpot, Subject};
use crate::geometry::Point;
use crate::lep::{Named, NetId, Owner, Role, Shape};
use crate::warning::Position;

pub struct Faults<'a> {
    pub subject: Subject<'a>,
    pub graph: Graph,
}

/// The places where two nets meet.
struct Short {
    first: Contact,
    count: u64,
}

impl Faults<'_> {
    /// One finding for each pair of nets that meet where no tie joins them.
    pub fn shorts(&mut self, ties: &mut Ties<'_>, findings: &mut Findings) {
        let adopted = self.adopted_nets();
        let mut shorts: BTreeMap<[NetId; 2], Short> = BTreeMap::new();
        let Graph { nodes, alike, mixed, .. } = &mut self.graph;
        for contact in mixed.iter() {
            let mut nets = contact.nodes.map(|node| nodes[node].net.unwrap_or_else(|| adopted[&alike.find(node)]));
            nets.sort();
            let names = nets.map(|net| &self.subject.design.names[self.subject.step.nets[net].name]);
            if nets[0] != nets[1]
                && let Some(at) = ties.unexcused(names, contact)
            {
                shorts.entry(nets).or_insert(Short { first: Contact { at, ..*contact }, count: 0 }).count += 1;
            }
        }
        for (nets, Short { first, count }) in shorts {
            let [a, b] = nets.map(|net| self.subject.net(net));
            let spot = self.spot(&nets, first.layer, first.at);
            let [(one, position), (other, other_position)] = first.nodes.map(|node| self.describe_with_net(node));
            let more = if count > 1 { format!(" ({} in all)", counted(count, "contact")) } else { String::new() };
            let message = format!("{a} and {b} meet {}, where {one} touches {other}{more}", self.subject.place(&spot));
            findings.add_on_board(Rule::CopperShort, position.min(other_position), message, Some(spot));
        }
    }

    /// The net of each set of copper that has none of its own: the one that it touches most often.
    fn adopted_nets(&mut self) -> FxHashMap<usize, NetId> {
        let Graph { nodes, alike, mixed, .. } = &mut self.graph;
        let mut touches: BTreeMap<(usize, NetId), u64> = BTreeMap::new();
        for [a, b] in mixed.iter().flat_map(|&Contact { nodes: [a, b], .. }| [[a, b], [b, a]]) {
            if let (None, Some(net)) = (nodes[a].net, nodes[b].net) {
                *touches.entry((alike.find(a), net)).or_default() += 1;
            }
        }
        let mut touches: Vec<_> = touches.into_iter().collect();
        // Of two entries for one set, the later stays.
        touches.sort_by_key(|&(_, count)| count);
        touches.into_iter().map(|(set_and_net, _)| set_and_net).collect()
    }

    /// One finding for each pin that is on no net and yet is joined to one.
    pub fn stray_pins(&mut self, terminals: &[Terminal], findings: &mut Findings) {
        let adopted = self.adopted_nets();
        for terminal in terminals {
            if let Part::Pin(..) = self.graph.nodes[terminal.node].part
                && let Some(&net) = adopted.get(&self.graph.alike.find(terminal.node))
            {
                let (spot, (pin, position)) =
                    (self.spot(&[net], terminal.layer, terminal.at), self.describe(terminal.node));
                let message = format!("{pin} {} is joined to {}", self.subject.place(&spot), self.subject.net(net));
                findings.add_on_board(Rule::CopperStrayPin, position, message, Some(spot));
            }
        }
    }

    /// Each net whose terminals are not all joined, with their groups from the largest down.
    pub fn parted_nets(&self, terminals: &[Terminal]) -> Vec<(NetId, Vec<Vec<Terminal>>)> {
        let Graph { nodes, alike, mixed, .. } = &self.graph;
        let mut joined = alike.clone();
        for contact in mixed {
            joined.join(contact.nodes[0], contact.nodes[1]);
        }
        let mut nets: BTreeMap<NetId, BTreeMap<usize, Vec<Terminal>>> = BTreeMap::new();
        for &terminal in terminals {
            if let Some(net) = nodes[terminal.node].net {
                nets.entry(net).or_default().entry(joined.find(terminal.node)).or_default().push(terminal);
            }
        }
        let by_size = |(net, groups): (NetId, BTreeMap<_, Vec<_>>)| {
            let mut groups: Vec<_> = groups.into_values().collect();
            groups.sort_by_key(|group| Reverse(group.len()));
            (net, groups)
        };
        nets.into_iter().filter(|(_, groups)| groups.len() > 1).map(by_size).collect()
    }

    /// One finding for each group but the first.
    pub fn opens(&self, net: NetId, groups: &[Vec<Terminal>], findings: &mut Findings) {
        let (name, rest) = (self.subject.net(net), self.describe_group(&groups[0]));
        for group in &groups[1..] {
            let spot = self.spot(&[net], group[0].layer, group[0].at);
            let message = format!(
                "{name}: no copper leads from {} {} to {rest}",
                self.describe_group(group),
                self.subject.place(&spot)
            );
            findings.add_on_board(Rule::CopperOpen, self.describe(group[0].node).1, message, Some(spot));
        }
    }

    fn spot(&self, nets: &[NetId], layer: u32, at: Point) -> CopperSpot {
        let mut levels = self.subject.design.levels.entries();
        let level = levels.find(|(_, level)| level.is_copper() && level.layer == layer).map(|(id, _)| id);
        self.subject.spot(nets, level, at)
    }

    fn describe_group(&self, group: &[Terminal]) -> String {
        let first = self.describe(group[0].node).0;
        if group.len() > 1 { format!("{first} (and {} more)", group.len() - 1) } else { first }
    }

    fn describe_with_net(&self, node: usize) -> (String, Position) {
        let (what, position) = self.describe(node);
        match self.graph.nodes[node].net {
            Some(net) => (format!("{what} of {}", self.subject.net(net)), position),
            None => (format!("{what} without a net"), position),
        }
    }

    fn describe(&self, node: usize) -> (String, Position) {
        let Subject { design, step, names } = self.subject;
        let (what, position) = match self.graph.nodes[node].part {
            Part::Pin(component, index) => {
                let component = &step.components[component];
                let number = names.of(Named::Pin, design.packages[component.package].pins[index].number);
                return (format!("pin {}.{number}", names.of(Named::Part, component.ref_des)), component.position);
            }
            Part::Barrel(site) => ("a plated hole", step.sites[site].position),
            Part::Drawn(Owner::Site(site)) => {
                (if step.sites[site].via { "a via" } else { "a pad" }, step.sites[site].position)
            }
            Part::Drawn(Owner::Item(index)) => {
                let item = &step.items[index];
                let what = match (item.role, &item.shape) {
                    (Role::Slot { .. }, _) => "a plated slot",
                    (Role::WireBond | Role::JumperWire, _) => "a wire",
                    (_, Shape::Curve(..)) => "a track",
                    _ => "an area",
                };
                (what, item.position)
            }
        };
        (what.to_owned(), position)
    }
}
