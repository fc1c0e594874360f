//! Nets as Flow Associativities (2.3.8.5, 3.3.2.15).

use super::entities::Entities;
use super::items::Members;
use crate::iges::code::{ELECTRICAL, PHYSICAL};
use crate::iges::{Entry, Kind, Pointer, Use, form};
use crate::lep::tag::Tag;
use crate::lep::tag::own::OwnTag;
use crate::lep::{NetFunction, NetId, Step};

/// The members of one net. Its number is reserved, so that they can point back.
#[derive(Debug, Default)]
pub struct Flow {
    pub pointer: Pointer,
    pub function: NetFunction,
    pub links: Vec<Pointer>,
    pub joins: Vec<Pointer>,
    /// What is on the net but conducts nothing, such as the blanked source of a plane.
    pub not_joined: Vec<Pointer>,
}

/// One for each of a step's nets.
pub struct Flows(Vec<Flow>);

impl Flows {
    pub fn reserve(out: &mut Entities<'_>, step: &Step) -> Self {
        let first = out.writer.reserve_run(step.nets.len());
        let flows = step.nets.iter().enumerate();
        Self(
            flows
                .map(|(index, net)| Flow { pointer: first.after(index), function: net.function, ..Flow::default() })
                .collect(),
        )
    }

    pub fn of(&mut self, net: Option<NetId>) -> Option<&mut Flow> {
        Some(&mut self.0[net?.index()])
    }

    pub fn write(self, out: &mut Entities<'_>, step: &Step, members: &mut Members) {
        let entry = Entry::new(Kind::ASSOCIATIVITY, form::FLOW).dependent().used_as(Use::Other).deferring();
        for (Flow { pointer, function, links, joins, not_joined }, net) in self.0.into_iter().zip(step.nets.iter()) {
            if joins.is_empty() && function != NetFunction::default() {
                out.function(Tag::TraceFunction, function);
            }
            if !not_joined.is_empty() {
                out.link(OwnTag::NotJoined, &not_joined, &[]);
            }
            out.attach_set(net.properties);
            let name = &out.design.names[net.name];
            members.pointers.push(out.close(pointer, entry, None, |parameters| {
                // Two context flags; then associated flows, links, joins, names, name displays and continuations.
                for count in [2, 0, links.len(), joins.len(), 1, 0, 0] {
                    parameters.count(count);
                }
                parameters.integer(PHYSICAL).integer(ELECTRICAL).pointers(&links).pointers(&joins).string(name);
            }));
        }
    }
}
