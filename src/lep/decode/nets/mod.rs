//! Flows (IGES 4.92) as nets, and which entity is on which.

mod runs;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use self::runs::{Run, Traits, levels_of_joins, nests_mixed_parts, runs};
use super::levels::Levels;
use super::output::{Found, Output};
use super::properties::PropertyReader;
use super::source::{Grouped, Object, Says, Source, understood};
use crate::error::Result;
use crate::iges::{Entity, Kind, Pointer};
use crate::lep::tag::Tag;
use crate::lep::tag::own::OwnTag;
use crate::lep::{Net, NetFunction, NetId};
use crate::limits;
use crate::warning::WarningKind;

/// The nets of one file. Each indexes [`Output::flows`].
pub struct Nets<'a> {
    source: Source<'a>,
    levels: Rc<Levels<'a>>,
    /// For each entity, the flow that it is or is a member of.
    of_entities: Vec<Option<NetId>>,
}

impl<'a> Nets<'a> {
    pub fn read(
        source: Source<'a>,
        levels: Rc<Levels<'a>>,
        properties: &mut PropertyReader<'a>,
        out: &mut Output,
    ) -> Result<Self> {
        let mut nets = Self { source, levels, of_entities: vec![None; source.file.entity_count()] };
        let flows = source.flows.iter().map(|&flow| source.entity(flow));
        let flows: Vec<_> = flows.filter(|&flow| !source.is_schematic(flow)).collect();
        let mut parents = FxHashMap::default();
        for &flow in &flows {
            parents.extend(flow.continuations().map(|branch| (branch, flow)));
        }
        for &flow in &flows {
            let net = nets.net_of_flow(trunk_of(flow, &parents), properties, out)?;
            nets.of_entities[flow.pointer.index()] = Some(net);
            source.mark_read(flow.pointer);
            for member in flow.links().chain(flow.joins()).chain(source.own_pointers(flow, OwnTag::NotJoined)) {
                let added = nets.add_member(flow, member, net, out);
                out.or_warn(flow, added)?;
            }
        }
        for &group in &source.associativities {
            nets.follow_associativity(source.entity(group), out);
        }
        Ok(nets)
    }

    /// Puts a pin's fan-out on the pin's net, and a test point on that of what it tests (hybrid protocol,
    /// 5.3.2.47 and .51).
    fn follow_associativity(&mut self, group: Entity<'a>, out: &mut Output) {
        let source = self.source;
        let members: Vec<_> = group.members().filter_map(|member| source.get(member)).collect();
        let Some((&first, others)) = members.split_first() else { return };
        match source.object(group) {
            Some(Object::PinOut) => {
                if self.of(first).is_none() && source.is(first, Grouped::OfDefinition) {
                    // A package's pin is on no net. This one stands for the net of each component's pin.
                    self.inherit(first, Some(out.flows.push(Net::default())));
                }
                for &join in others {
                    self.inherit(join, self.of(first));
                }
            }
            Some(Object::TestPointOf) => self.inherit(first, others.iter().find_map(|&tested| self.of(tested))),
            _ => {}
        }
    }

    #[inline]
    pub fn of(&self, entity: Entity<'_>) -> Option<NetId> {
        self.of_entities[entity.pointer.index()]
    }

    /// Puts the entity on a net, unless it is on one.
    pub fn inherit(&mut self, entity: Entity<'_>, net: Option<NetId>) {
        self.of_entities[entity.pointer.index()] = self.of(entity).or(net);
    }

    /// Gives a net the function that its flow or one of its joins states.
    #[inline]
    pub fn record_function(&self, entity: Entity<'_>, says: Says, net: Option<NetId>, out: &mut Output) {
        let tag = if says.tag(Tag::TraceFunction) { Tag::TraceFunction } else { Tag::ShapeFunction };
        let Some(net) = net.filter(|_| says.tag(tag)) else { return };
        let word = self.source.tag_text(entity, tag, 0);
        if let Some(function) = NetFunction::ALL.into_iter().find(|known| known.keyword().eq_ignore_ascii_case(word)) {
            let net = &mut out.flows[net];
            net.stated[function as usize] = true;
            if net.function == NetFunction::Signal {
                net.function = function;
            }
        }
    }

    fn net_of_flow(
        &mut self,
        flow: Entity<'a>,
        properties: &mut PropertyReader<'a>,
        out: &mut Output,
    ) -> Result<NetId> {
        if let Some(net) = self.of(flow) {
            return Ok(net);
        }
        let attached = properties.attached(flow, understood::FLOW, out)?;
        let mut names = flow.flow_names().filter(|name| !name.is_empty());
        let name = out.design.names.intern(names.next().unwrap_or_default());
        for alias in names {
            out.warn(WarningKind::Unrepresentable, flow, format_args!("a net's other name {alias:?}"));
        }
        let net = out.flows.push(Net { name, properties: attached.kept, ..Net::default() });
        self.record_function(flow, attached.says, Some(net), out);
        self.inherit(flow, Some(net));
        Ok(net)
    }

    /// Puts a link or a join on a net, with all that it holds if it is a group.
    fn add_member(&mut self, flow: Entity<'a>, member: Pointer, net: NetId, out: &mut Output) -> Found<()> {
        let source = self.source;
        let Some(member) = source.optional(flow, member, out) else { return Ok(()) };
        if let Some(first) = self.of(member) {
            warn_of_conflict(member, first, net, out);
            return Ok(());
        }
        self.inherit(member, Some(net));
        if member.kind != Kind::ASSOCIATIVITY {
            return Ok(());
        }
        source.within(member, out, |out| {
            for inner in member.members() {
                self.add_member(flow, inner, net, out)?;
            }
            Ok(())
        })
    }
}

/// The flow whose net this one is on. A branch belongs to the flow that it continues, unless it has
/// a name of its own.
fn trunk_of<'a>(flow: Entity<'a>, parents: &FxHashMap<Pointer, Entity<'a>>) -> Entity<'a> {
    let mut trunk = flow;
    for _ in 1..limits::DEPTH {
        let is_named = trunk.flow_names().any(|name| !name.is_empty());
        match parents.get(&trunk.pointer) {
            Some(&parent) if !is_named => trunk = parent,
            _ => break,
        }
    }
    trunk
}

fn warn_of_conflict(member: Entity<'_>, kept: NetId, other: NetId, out: &mut Output) {
    let [kept, other] = [kept, other].map(|net| &out.design.names[out.flows[net].name]);
    if kept != other {
        out.warnings.add(WarningKind::NetConflict, member.position(), format_args!("{kept:?} is kept over {other:?}"));
    }
}
