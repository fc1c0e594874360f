//! Gathers entities into [`Contents`], each once.

use super::contents::{Contents, Shown};
use super::curves::is_curve;
use super::output::OBJECT;
use super::{Decoder, Found, Skip};
use crate::error::Result;
use crate::iges::{Entity, Kind, Pointer, Use, form};
use crate::lep::tag::Tag;

/// The forms of Copious Data that are separate points, or separate lines.
fn is_scattered(data: Entity<'_>) -> bool {
    matches!(data.form, 1..=3 | 21 | 31..=38)
}

impl<'a> Decoder<'a> {
    /// Gathers the entities that `parent` lists.
    pub(super) fn gather(
        &mut self,
        parent: Entity<'_>,
        members: impl Iterator<Item = Pointer>,
        into: &mut Contents,
    ) -> Result<()> {
        for pointer in members {
            self.out.spend(1, parent.position())?;
            if let Some(member) = self.listed(parent, pointer) {
                self.visit(member, into)?;
            }
        }
        Ok(())
    }

    /// Adds the entity unless it is there already, and tells what it became.
    pub(super) fn visit(&mut self, entity: Entity<'a>, into: &mut Contents) -> Result<Shown> {
        let note = self.source.note_mut(entity.pointer);
        if note.stamp == into.stamp {
            return Ok(note.shown);
        }
        (note.stamp, note.shown, note.seen) = (into.stamp, Shown::Nothing, true);
        self.out.spend(OBJECT, entity.position())?;
        let before = into.counts();
        let added = self.member(entity, into);
        self.or_warn(entity, added)?;
        let shown = into.added_since(before);
        self.source.note_mut(entity.pointer).shown = shown;
        if self.source.foreign && shown != Shown::Nothing {
            let hole = self.hole_of_shape(entity, into);
            self.or_warn(entity, hole)?;
        }
        Ok(shown)
    }

    fn member(&mut self, entity: Entity<'a>, into: &mut Contents) -> Found<()> {
        match (entity.kind, entity.form) {
            // It lies in a surface's parameters, not in space.
            _ if entity.status.usage == Use::Parametric => self.leave(entity),
            _ if is_curve(entity) => self.curve(entity, into),
            (Kind::POINT | Kind::NOTE, _) if self.says(entity).tag(Tag::Placeholder) => Ok(()),
            (Kind::POINT, _) if self.says(entity).has_hole() => self.lone_point(entity, into),
            (Kind::CONNECT_POINT, _) => self.lone_point(entity, into),
            (Kind::POINT | Kind::FLASH | Kind::NOTE | Kind::SECTIONED_AREA, _) | (Kind::PLANE, -1 | 1) => {
                self.graphics(entity, into)
            }
            (Kind::COPIOUS_DATA, _) if is_scattered(entity) => self.graphics(entity, into),
            (Kind::NETWORK_INSTANCE, 0) | (Kind::ASSOCIATIVITY, form::FLOW) if self.source.is_schematic(entity) => {
                self.leave(entity)
            }
            (Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE, 0) => self.instance(entity, into),
            (Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY, _) => self.array(entity, into),
            (Kind::ASSOCIATIVITY, form::FLOW) => {
                into.nets.extend(self.source.note(entity.pointer).net);
                self.dependants(entity, entity.links().chain(entity.joins()), into)
            }
            (Kind::ASSOCIATIVITY | Kind::DRAWING, _) => self.dependants(entity, entity.members(), into),
            // Some senders list the definitions that a board uses among its members (2.3.8.6).
            (Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION, _) => Ok(()),
            _ => self.leave(entity),
        }
    }

    /// Leaves the entity to be counted among the leftovers.
    fn leave(&mut self, entity: Entity<'_>) -> Found<()> {
        self.source.note_mut(entity.pointer).seen = false;
        Err(Skip::Known)
    }

    /// Gathers those members of a group, a flow or a drawing that nothing else places.
    fn dependants(
        &mut self,
        parent: Entity<'a>,
        members: impl Iterator<Item = Pointer>,
        into: &mut Contents,
    ) -> Found<()> {
        if !self.source.foreign {
            return Ok(());
        }
        self.out.spend(parent.written(), parent.position())?;
        let is_free = |&member: &Pointer| self.file.get(member).is_none() || !self.source.note(member).owned;
        let free: Vec<_> = members.filter(is_free).collect();
        self.within(parent, |decoder| Ok(decoder.gather(parent, free.into_iter(), into)?))
    }
}
