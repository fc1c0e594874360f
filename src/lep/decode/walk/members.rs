//! Gathers entities into [`Contents`], each once.

use super::{IN_A_DRAWING, Visit, Walker, groups, implementors};
use crate::error::Result;
use crate::geometry::Path;
use crate::iges::{Entity, Kind, Pointer, Use, form};
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::nets::{Run, Traits, nests_mixed_parts, runs};
use crate::lep::decode::output::{Found, OBJECT, Skip};
use crate::lep::decode::properties::Attached;
use crate::lep::decode::shapes::{ShapeReader, is_curve, is_scattered};
use crate::lep::decode::source::{Grouped, Object, Source, understood};
use crate::lep::tag::Tag;
use crate::warning::WarningKind;

impl<'a> Walker<'a> {
    /// Gathers the entities that `parent` lists.
    pub(super) fn gather(
        &mut self,
        parent: Entity<'_>,
        members: impl Iterator<Item = Pointer>,
        into: &mut Contents,
    ) -> Result<()> {
        for pointer in members {
            self.out.budget.spend(1, parent.position())?;
            let source = self.file.source;
            if let Some(member) = source.optional(parent, pointer, self.out)
                && !source.is(member, Grouped::InPattern)
            {
                self.visit(member, into)?;
            }
        }
        Ok(())
    }

    /// Gathers entities that are part of no other.
    pub(super) fn gather_loose(&mut self, loose: &[Entity<'a>], into: &mut Contents) -> Result<()> {
        for &entity in loose {
            // One that a group, a flow or a pin has placed by now is not loose after all.
            if self.file.visits[entity.pointer.index()].serial == 0 && !self.file.source.is(entity, Grouped::InPattern)
            {
                self.visit(entity, into)?;
            }
        }
        Ok(())
    }

    /// Adds the entity unless it is there already, and tells what it added.
    pub(super) fn visit(&mut self, entity: Entity<'a>, into: &mut Contents) -> Result<Added> {
        let last = &mut self.file.visits[entity.pointer.index()];
        if last.serial == into.serial {
            return Ok(last.added);
        }
        *last = Visit { serial: into.serial, added: Added::Nothing };
        self.file.source.mark_read(entity.pointer);
        self.out.budget.spend(OBJECT, entity.position())?;
        let before = into.counts();
        let outcome = self.member(entity, into);
        self.out.or_warn(entity, outcome)?;
        let added = into.added_since(before);
        self.file.visits[entity.pointer.index()].added = added;
        if self.file.source.foreign && added != Added::Nothing {
            self.holes().cut_along(entity, before.items, into);
            let hole = self.holes().add_at_centre(entity, into);
            self.out.or_warn(entity, hole)?;
        }
        Ok(added)
    }

    fn member(&mut self, entity: Entity<'a>, into: &mut Contents) -> Found<()> {
        let source = self.file.source;
        match (entity.kind, entity.form) {
            // It lies in a surface's parameters, not in space.
            _ if entity.status.usage == Use::Parametric => self.leave_over(entity),
            _ if is_curve(entity) => match source.fill_of(entity.pointer) {
                Some(fill) if !source.foreign => self.items().add_filled(entity, source.entity(fill), into),
                _ => self.curve(entity, into),
            },
            (Kind::SECTIONED_AREA, _)
                if !source.foreign
                    && source.fill_of(entity.pointer_at(1)) == Some(entity.pointer)
                    && is_curve(source.entity(entity.pointer_at(1))) =>
            {
                Ok(self.visit(source.entity(entity.pointer_at(1)), into).map(drop)?)
            }
            (Kind::SECTIONED_AREA | Kind::FLASH, _) if source.foreign => self.foreign_area(entity, into),
            (Kind::NOTE, _) if source.foreign && is_text_template(source, entity) => self.leave_over(entity),
            (Kind::POINT | Kind::NOTE, _) if source.says(entity).tag(Tag::Placeholder) => Ok(()),
            (Kind::POINT, _) if source.says(entity).has_hole() => self.lone_point(entity, into),
            (Kind::CONNECT_POINT, _) => self.lone_point(entity, into),
            (Kind::POINT | Kind::FLASH | Kind::NOTE | Kind::SECTIONED_AREA, _) | (Kind::PLANE, -1 | 1) => {
                self.items().add_shapes(entity, into)
            }
            (Kind::COPIOUS_DATA, _) if is_scattered(entity) => self.items().add_shapes(entity, into),
            (Kind::NETWORK_INSTANCE, 0 | form::MODIFIED) | (Kind::ASSOCIATIVITY, form::FLOW)
                if source.is_schematic(entity) =>
            {
                self.leave_over(entity)
            }
            _ if source.is(entity, Grouped::Alternate) => {
                for pin in entity.connect_points().filter_map(|pin| source.get(pin)) {
                    source.mark_read(pin.pointer);
                }
                Err(Skip::Warn(WarningKind::Unrepresentable, "alternate components"))
            }
            (Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE, 0 | form::MODIFIED) => self.instance(entity, into),
            (Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY, _) => self.array(entity, into),
            (Kind::ASSOCIATIVITY, form::FLOW) => {
                into.nets.extend(self.file.nets.of(entity));
                self.unowned_members(entity, entity.links().chain(entity.joins()), into)
            }
            _ if groups::is_pattern(source, entity) => groups::add_pattern(self, entity, into),
            (Kind::ASSOCIATIVITY, _) => {
                groups::warn_of_lost_meaning(source, entity, self.out);
                self.unowned_members(entity, entity.members(), into)
            }
            (Kind::DRAWING, _) => {
                let is_kept = |member: &Pointer| {
                    self.file.visits.get(member.index()).is_none_or(|visit| visit.serial != IN_A_DRAWING)
                };
                let kept: Vec<_> = entity.members().filter(is_kept).collect();
                self.unowned_members(entity, kept.into_iter(), into)
            }
            _ if source.foreign && entity.kind >= Kind::IMPLEMENTORS => implementors::add(self, entity, into),
            // Some senders list the definitions that a board uses among its members (2.3.8.6).
            (Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION, _) => Ok(()),
            _ => self.leave_over(entity),
        }
    }

    /// Adds a foreign flash or Sectioned Area. Where the area fills a flash, only one of them stands for both.
    fn foreign_area(&mut self, entity: Entity<'a>, into: &mut Contents) -> Found<()> {
        let source = self.file.source;
        let area = if entity.kind == Kind::FLASH { source.fill_of(entity.pointer) } else { Some(entity.pointer) };
        let Some(area) = area.map(|area| source.entity(area)) else { return self.items().add_shapes(entity, into) };
        let has_islands = area.count(8) > 0;
        let chosen = match source.get(area.pointer_at(1)) {
            Some(flash) if flash.kind == Kind::FLASH && !has_islands => flash,
            // It has no boundary of its own, and only says that the curves which point to it are filled.
            None if area.pointer_at(1).is_null() && !has_islands => return Ok(()),
            _ => area,
        };
        self.file.nets.inherit(chosen, self.file.nets.of(area));
        if chosen.pointer == entity.pointer {
            source.mark_read(area.pointer);
            return self.items().add_shapes(entity, into);
        }
        self.visit(chosen, into)?;
        Ok(())
    }

    /// Leaves the entity to be counted among the leftovers.
    pub(super) fn leave_over(&mut self, entity: Entity<'_>) -> Found<()> {
        self.file.source.facts(entity.pointer).is_read.set(false);
        Err(Skip::Reported)
    }

    /// Gathers those members of a group, a flow or a drawing that nothing else places.
    fn unowned_members(
        &mut self,
        parent: Entity<'a>,
        members: impl Iterator<Item = Pointer>,
        into: &mut Contents,
    ) -> Found<()> {
        let source = self.file.source;
        if !source.foreign {
            return Ok(());
        }
        self.out.budget.spend(parent.written(), parent.position())?;
        let unowned = members.filter(|&member| source.get(member).is_none() || !source.facts(member).is_owned);
        self.within(parent, |walker| Ok(walker.gather(parent, unowned, into)?))
    }

    /// Adds a curve: as one item, or as one for each run of its parts.
    fn curve(&mut self, curve: Entity<'a>, into: &mut Contents) -> Found<()> {
        let source = self.file.source;
        let attached = self.file.properties.attached(curve, understood::ITEM, self.out)?;
        let path = ShapeReader::new(source, self.out).path(curve)?;
        if !source.foreign || curve.kind != Kind::COMPOSITE_CURVE {
            return self.curve_with_fill(curve, attached, path, Traits::default(), into);
        }
        self.vias_along(curve, into)?;
        let runs = runs(&self.file.nets, curve, self.out);
        let stays_whole =
            runs.len() < 2 || !is_track(&path, attached, &runs) || source.fill_of(curve.pointer).is_some();
        if stays_whole && runs.len() > 1 || nests_mixed_parts(&self.file.nets, curve, self.out) {
            let subject = "the several levels, nets or widths of one curve's parts, by those of the first";
            self.out.warn(WarningKind::Approximated, curve, subject);
        }
        if stays_whole {
            let traits = runs.first().map(|run| run.traits).unwrap_or_default();
            return self.curve_with_fill(curve, attached, path, traits, into);
        }
        for run in runs {
            let path = ShapeReader::new(source, self.out).path_of_parts(curve, &run.parts)?;
            let added = self.items().add_curve(curve, attached, path, run.traits, into);
            self.out.or_warn(curve, added)?;
        }
        Ok(())
    }

    /// Adds a curve and the Sectioned Area that fills it, which its definition need not list.
    #[inline]
    fn curve_with_fill(
        &mut self,
        curve: Entity<'a>,
        attached: Attached,
        path: Path,
        of_parts: Traits<'a>,
        into: &mut Contents,
    ) -> Found<()> {
        if let Some(area) = self.file.source.fill_of(curve.pointer) {
            self.visit(self.file.source.entity(area), into)?;
        }
        self.items().add_curve(curve, attached, path, of_parts, into)
    }
}

/// Whether a composite curve may be split into its runs. A ring may be an outline or a land, which may not.
fn is_track(path: &Path, attached: Attached, runs: &[Run<'_>]) -> bool {
    let is_widened = attached.says.form(form::LINE_WIDENING) || runs.iter().any(|run| run.traits.widening.is_some());
    !path.is_closed() || is_widened && runs.iter().any(|run| run.traits.net.is_some())
}

/// Whether a note is Variable Text (hybrid protocol, 5.3.2.53) that no value has been put into.
fn is_text_template(source: Source<'_>, note: Entity<'_>) -> bool {
    const FIRST_STRING: usize = 13;
    let text = note.string(FIRST_STRING).trim();
    source.object(note) == Some(Object::VariableText) && (text.is_empty() || text.starts_with('$'))
}
