//! Flows (IGES 4.92) as nets.

use rustc_hash::FxHashMap;

use super::attached::FLOW;
use super::output::Output;
use super::source::Note;
use super::{Decoder, Found};
use crate::error::Result;
use crate::iges::{Entity, Kind, Pointer};
use crate::lep::{Net, NetId, Table};
use crate::limits;
use crate::names::Name;
use crate::warning::{Position, WarningKind};

impl<'a> Decoder<'a> {
    pub(super) fn survey_flows(&mut self) -> Result<()> {
        let flows = self.source.flows.iter().map(|&flow| self.entity(flow));
        let flows: Vec<_> = flows.filter(|&flow| !self.source.is_schematic(flow)).collect();
        let trunks: FxHashMap<_, _> =
            flows.iter().flat_map(|&flow| flow.continuations().map(move |branch| (branch, flow))).collect();
        for &flow in &flows {
            // A branch belongs to the net of the flow that it continues, unless it has a name of its own.
            let mut ancestors =
                std::iter::successors(Some(flow), |branch| trunks.get(&branch.pointer).copied()).take(limits::DEPTH);
            let trunk = ancestors.clone().find(|flow| flow.flow_names().any(|name| !name.is_empty()));
            let trunk = trunk.or_else(|| ancestors.by_ref().last()).unwrap_or(flow);
            let net = self.net_of_flow(trunk)?;
            *self.source.note_mut(flow.pointer) =
                Note { net: Some(net), seen: true, ..*self.source.note(flow.pointer) };
            for member in flow.links().chain(flow.joins()) {
                let joined = self.join(flow, member, net);
                self.or_warn(flow, joined)?;
            }
        }
        Ok(())
    }

    fn net_of_flow(&mut self, flow: Entity<'a>) -> Result<NetId> {
        if let Some(net) = self.source.note(flow.pointer).net {
            return Ok(net);
        }
        let (says, properties) = self.attached(flow, FLOW)?;
        let mut names = flow.flow_names().filter(|name| !name.is_empty());
        let name = self.out.design.names.intern(names.next().unwrap_or_default());
        for alias in names {
            self.warn(WarningKind::Unrepresentable, flow, format_args!("a net's other name {alias:?}"));
        }
        let net = self.out.flows.push(Net { name, properties, ..Net::default() });
        self.note_function(flow, says, Some(net));
        self.source.note_mut(flow.pointer).net = Some(net);
        Ok(net)
    }

    pub(super) fn warn_of_conflict(&mut self, member: Entity<'_>, kept: NetId, other: NetId) {
        let [kept, other] = [kept, other].map(|net| &self.out.design.names[self.out.flows[net].name]);
        if kept != other {
            let subject = format_args!("{kept:?} is kept over {other:?}");
            self.out.warnings.add(WarningKind::NetConflict, member.position(), subject);
        }
    }

    /// Puts a link or a join on a net, with all that it holds if it is a group.
    fn join(&mut self, flow: Entity<'a>, member: Pointer, net: NetId) -> Found<()> {
        let Some(member) = self.listed(flow, member) else { return Ok(()) };
        match self.source.note(member.pointer).net {
            None => self.source.note_mut(member.pointer).net = Some(net),
            Some(first) => {
                self.warn_of_conflict(member, first, net);
                return Ok(());
            }
        }
        if member.kind != Kind::ASSOCIATIVITY {
            return Ok(());
        }
        self.within(member, |decoder| member.members().try_for_each(|inner| decoder.join(flow, inner, net)))
    }
}

/// Numbers the nets of one step: the flows that it lists first, then others as they are met.
pub struct StepNets<'a> {
    out: &'a mut Output,
    pub nets: Table<Net>,
    by_flow: FxHashMap<NetId, NetId>,
    by_name: FxHashMap<Name, NetId>,
}

impl<'a> StepNets<'a> {
    pub fn new(out: &'a mut Output) -> Self {
        Self { out, nets: Table::default(), by_flow: FxHashMap::default(), by_name: FxHashMap::default() }
    }

    #[inline]
    pub fn renumber(&mut self, net: &mut Option<NetId>) {
        *net = net.map(|flow| self.by_flow.get(&flow).copied().unwrap_or_else(|| self.add(flow)));
    }

    /// Flows of one name are one net.
    fn add(&mut self, flow: NetId) -> NetId {
        let net = &self.out.flows[flow];
        let namesake = self.by_name.get(&net.name).copied().filter(|_| !net.name.is_empty());
        if namesake.is_some() {
            let subject = format_args!("net {:?}, whose flows are merged", &self.out.design.names[net.name]);
            self.out.warnings.add(WarningKind::DuplicateName, Position::File, subject);
        }
        let id = namesake.unwrap_or_else(|| self.nets.push(net.clone()));
        self.by_name.insert(net.name, id);
        self.by_flow.insert(flow, id);
        id
    }
}
