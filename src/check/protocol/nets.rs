//! Nets, their joins, and vias (2.3.6.4; 2.3.8.5, 2.3.8.7, 2.3.8.8; 3.3.2.7, 3.3.2.15).

use super::{Mark, Protocol, Tag};
use crate::check::rules::Rule;
use crate::iges::code::LOGICAL;
use crate::iges::{Entity, Kind, Pointer, Use, form};

const WIRES: [Tag; 2] = [Tag::JumperWire, Tag::WireBond];

impl Protocol<'_, '_> {
    pub(super) fn check_nets(&mut self) {
        let flows: Vec<_> = self.of_kind(Kind::ASSOCIATIVITY).filter(|entity| entity.form == form::FLOW).collect();
        // For each entity, the first flow that lists it.
        let mut nets = vec![Pointer::NULL; self.file.entity_count()];
        for &flow in &flows {
            self.check_net(flow, &mut nets);
        }
        if let Some(&logical) = flows.iter().find(|flow| flow.integer(8) == LOGICAL)
            && flows.iter().any(|flow| flow.integer(8) != LOGICAL)
        {
            self.report(Rule::LepNet, logical, "a logical net in a file that also has physical ones");
        }
        for entity in self.space.file.entities() {
            let is_on_a_net = !nets[entity.pointer.index()].is_null();
            if entity.kind == Kind::CONNECT_POINT && self.has(entity, Tag::StandaloneVia) {
                self.check_via(entity, is_on_a_net);
            } else if !is_on_a_net && self.has_any(entity, &[Tag::Path, Tag::Area]) {
                self.report(Rule::LepJoin, entity, "it is tagged as a join, but no net lists it");
            }
        }
    }

    fn check_net(&mut self, flow: Entity<'_>, nets: &mut [Pointer]) {
        let name = flow.flow_names().next().unwrap_or_default();
        if name.is_empty() {
            self.report(Rule::LepNet, flow, "a net has no name");
        }
        let first_note = self.get(flow.pointer_at(flow.flow_class_start(6))).filter(|_| flow.count(6) > 0);
        if first_note.is_some_and(|note| note.kind == Kind::NOTE && note.string(13) != name) {
            self.report(Rule::LepNet, flow, format_args!("the note that shows net \"{name}\" says something else"));
        }
        for member in self.space.all(flow.links().chain(flow.joins())) {
            let first = std::mem::replace(&mut nets[member.pointer.index()], flow.pointer);
            let is_shared = !first.is_null() && first != flow.pointer;
            if let Some(fault) = is_shared.then_some("is on another net too").or(self.membership_fault(flow, member)) {
                self.report(Rule::LepNet, member, format_args!("this member of net \"{name}\" {fault}"));
            }
        }
        if flow.integer(8) == LOGICAL {
            return;
        }
        for join in self.space.all(flow.joins()) {
            self.check_join(join, name);
        }
        let is_terminal = |&join: &Entity<'_>| {
            self.is_padstack_instance(join) || self.has_any(join, &WIRES) || self.has(join, Tag::PadTechType)
        };
        let terminals = flow.links().len() + self.all(flow.joins()).filter(is_terminal).count();
        if terminals < 2 {
            self.report(Rule::LepNetSize, flow, format_args!("net \"{name}\" has {terminals}"));
        }
    }

    fn membership_fault(&self, flow: Entity<'_>, member: Entity<'_>) -> Option<&'static str> {
        let parent = self.parent(member);
        if self.has(member, Tag::NoConnection) {
            Some("is tagged no_connection")
        } else if parent.is_some_and(|parent| parent.kind == Kind::NETWORK_INSTANCE || self.has(parent, Tag::PwbNumber))
        {
            // A pin belongs to its part, and an assembly's copper to its bare board (2.3.8).
            None
        } else if parent.is_some_and(|parent| parent.kind == Kind::NETWORK_DEFINITION && !self.is_board(parent)) {
            Some("belongs to a package's definition")
        } else {
            let differs = self.parents[member.pointer.index()] != self.parents[flow.pointer.index()];
            differs.then_some("is not listed by the definition that lists the net")
        }
    }

    fn check_join(&mut self, join: Entity<'_>, net: &str) {
        let what = format_args!("a join of net \"{net}\"");
        let is_curve = matches!(join.kind, Kind::LINE | Kind::ARC | Kind::COMPOSITE_CURVE | Kind::COPIOUS_DATA);
        let fault = match join.kind {
            // A net may hold lands and vias as well (3.3.2.15).
            Kind::CONNECT_POINT => return,
            _ if self.is_padstack_instance(join) || self.has(join, Tag::Via) => return,
            _ if self.definition(join).is_some_and(|found| found.kind == Kind::EXTERNAL_REFERENCE) => return,
            Kind::SECTIONED_AREA => "is a Sectioned Area, not its closed curve",
            Kind::SUBFIGURE_INSTANCE => "is an instance of a figure",
            _ if !is_curve && join.kind != Kind::FLASH => "is neither a curve nor a flash",
            _ if join.status.usage == Use::Annotation => "is flagged as annotation",
            _ if self.has_any(join, &WIRES) => return,
            _ if self.is_open(join) => {
                self.require(Rule::LepJoin, join, what, &[Tag::Path, Tag::TraceFunction]);
                let track = format_args!("a track of net \"{net}\"");
                return self.require(Rule::LepJoinWidth, join, track, &[Mark::LineWidening]);
            }
            _ if self.has(join, Tag::Path) => "is closed, and so an area, but is tagged path",
            _ => {
                self.require(Rule::LepJoin, join, what, &[Tag::Area, Tag::ShapeFunction]);
                match self.fill(join) {
                    Some(fill) => {
                        let what = format_args!("the fill of a join of net \"{net}\"");
                        return self.require(Rule::LepJoin, fill, what, &[Tag::ShapeFunction]);
                    }
                    // A plated slot conducts along its wall, and has nothing inside to fill.
                    None if !is_curve || self.has(join, Tag::PhysicalOutline) => return,
                    None => "is closed and has no Sectioned Area",
                }
            }
        };
        self.report(Rule::LepJoin, join, format_args!("{what} {fault}"));
    }

    fn check_via(&mut self, via: Entity<'_>, is_on_a_net: bool) {
        if !via.pointer_at(14).is_null() {
            self.report(Rule::LepVia, via, "a stand-alone via has an owner");
        }
        let is_on_a_board = self.parent(via).is_some_and(|parent| self.is_board(parent));
        match self.get(via.pointer_at(4)).filter(|_| is_on_a_board) {
            Some(shown) if self.is_padstack_instance(shown) => {
                self.require(Rule::LepVia, shown, "a via's padstack instance", &[Tag::StandaloneVia]);
            }
            // The padstack may be in another file.
            Some(shown) if self.definition(shown).is_some_and(|found| found.kind == Kind::EXTERNAL_REFERENCE) => {}
            Some(_) => {
                self.report(Rule::LepVia, via, "a via on a board is shown by something other than a padstack instance")
            }
            None => {}
        }
        if !is_on_a_net {
            self.report(Rule::LepViaNet, via, format_args!("the via at ({}, {})", via.real(1), via.real(2)));
        }
    }
}
