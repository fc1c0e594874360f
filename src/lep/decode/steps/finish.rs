//! Makes an open step one of the model's: with nets of its own, and names that differ.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{OpenStep, antipads, pins};
use crate::error::Result;
use crate::lep::decode::contents::Contents;
use crate::lep::decode::output::Output;
use crate::lep::{Component, Net, NetId, Step, Table};
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

pub(super) fn finished(open: OpenStep, is_foreign: bool, out: &mut Output) -> Result<Step> {
    let OpenStep { name, mut contents, properties, position, .. } = open;
    let mut nets = number_nets(&mut contents, out);
    if is_foreign {
        pins::find_sites(&mut contents, &out.design);
        antipads::clear_planes(&mut contents, out)?;
    }
    let Contents { items, sites, mut components, repeats, .. } = contents;
    make_unique(nets.iter_mut().map(|net| (&mut net.name, position)).collect(), "net", out);
    name_mechanical_parts(&mut components, out);
    make_unique(components.iter_mut().map(|part| (&mut part.ref_des, part.position)).collect(), "part", out);
    let (sites, components) = (sites.into_iter().collect(), components.into_iter().collect());
    Ok(Step { name, items, sites, components, nets, repeats, properties, position })
}

/// Makes the step's own table of nets, and has its members index that rather than the flows.
fn number_nets(step: &mut Contents, out: &mut Output) -> Table<Net> {
    let mut numbering = NetNumbering::default();
    for &flow in &step.nets {
        numbering.net_of(flow, out);
    }
    let of_items = step.items.iter_mut().map(|item| &mut item.net);
    let of_sites = step.sites.iter_mut().map(|site| &mut site.net);
    let of_pins = step.components.iter_mut().flat_map(|component| &mut component.pins).map(|pin| &mut pin.net);
    for net in of_items.chain(of_sites).chain(of_pins).flatten() {
        *net = numbering.net_of(*net, out);
    }
    numbering.nets
}

/// The protocol gives a part without pins no designator (2.3.7), so it is named after its package.
fn name_mechanical_parts(components: &mut [Component], out: &mut Output) {
    let needs_name = |part: &Component| part.ref_des.is_empty() && part.pins.is_empty();
    if !components.iter().any(needs_name) {
        return;
    }
    let mut scope = Scope::reserving(components.iter().map(|part| part.ref_des));
    for part in components.iter_mut().filter(|part| needs_name(part)) {
        let like = out.design.packages[part.package].name;
        part.ref_des = scope.claim(&mut out.design.names, like, "part");
    }
}

/// Numbers the nets of one step in the order in which their flows are met.
#[derive(Default)]
struct NetNumbering {
    nets: Table<Net>,
    by_flow: FxHashMap<NetId, NetId>,
    by_name: FxHashMap<Name, NetId>,
}

impl NetNumbering {
    /// Flows of one name are one net.
    #[inline]
    fn net_of(&mut self, flow: NetId, out: &mut Output) -> NetId {
        if let Some(&id) = self.by_flow.get(&flow) {
            return id;
        }
        let net = &out.flows[flow];
        let namesake = self.by_name.get(&net.name).copied().filter(|_| !net.name.is_empty());
        if namesake.is_some() {
            let subject = format_args!("net {:?}, whose flows are merged", &out.design.names[net.name]);
            out.warnings.add(WarningKind::DuplicateName, Position::File, subject);
        }
        let id = namesake.unwrap_or_else(|| self.nets.push(net.clone()));
        self.by_name.insert(net.name, id);
        self.by_flow.insert(flow, id);
        id
    }
}

/// The first to bear a name keeps it.
fn make_unique(mut named: Vec<(&mut Name, Position)>, noun: &str, out: &mut Output) {
    let mut taken = FxHashSet::default();
    named.retain(|(name, _)| name.is_empty() || !taken.insert(**name));
    let mut scope = Scope::reserving(taken);
    for (name, position) in named {
        match &out.design.names[*name] {
            "" => out.warnings.add(WarningKind::MissingValue, position, format_args!("the name of a {noun}")),
            text => out.warnings.add(WarningKind::DuplicateName, position, format_args!("{noun} {text:?}")),
        }
        *name = scope.claim(&mut out.design.names, *name, noun);
    }
}
