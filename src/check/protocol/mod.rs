//! The rules of the LEP application protocol (IGES Volume 2, 2.3.4 to 2.3.9, 3.3 and 3.4).

mod boards;
mod geometry;
mod levels;
mod marks;
mod nets;
mod padstacks;
mod parts;
mod properties;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Deref;

use levels::LevelMap;
use marks::{Mark, Marks};
use rustc_hash::FxHashMap;

use super::report::Findings;
use super::rules::Rule;
use super::space::Space;
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::tag::Tag;

/// A file that claims the protocol, with what every rule needs to know of it.
struct Protocol<'a, 'f> {
    space: Space<'a>,
    marks: Marks,
    levels: LevelMap<'a>,
    /// By closed curve, the Sectioned Area that fills it.
    fills: FxHashMap<Pointer, Pointer>,
    /// For each entity, the definition or composite curve that lists it, or null.
    parents: Vec<Pointer>,
    /// For each entity, whether it is a LEP Definition rather than a package.
    boards: Vec<bool>,
    findings: &'f mut Findings,
}

pub fn check(space: Space<'_>, findings: &mut Findings) {
    let mut parents = vec![Pointer::NULL; space.file.entity_count()];
    for parent in space.file.entities().filter(|entity| entity.kind != Kind::ASSOCIATIVITY) {
        for child in space.all(parent.members().chain(parent.connect_points())) {
            parents[child.pointer.index()] = parent.pointer;
        }
    }
    let areas = space.file.entities().filter(|entity| entity.kind == Kind::SECTIONED_AREA);
    let fills = areas.map(|area| (area.pointer_at(1), area.pointer)).collect();
    let (marks, levels) = (Marks::of(space), LevelMap::of(space));
    let mut protocol = Protocol { space, marks, levels, fills, parents, boards: Vec::new(), findings };
    protocol.boards = protocol.find_boards();
    for entity in space.file.entities().filter(|entity| entity.kind != Kind::NULL) {
        if is_allowed(entity) {
            protocol.check_geometry(entity);
            protocol.check_properties(entity);
            protocol.check_part(entity);
            protocol.check_blanking(entity);
        } else {
            protocol.report(Rule::LepEntity, entity, format_args!("type {}, form {}", entity.kind, entity.form));
        }
    }
    protocol.check_boards();
    protocol.check_library();
    protocol.check_padstacks();
    protocol.check_holes();
    protocol.check_nets();
    protocol.check_levels();
    protocol.check_names();
}

/// The lists of 2.3.4, with what the list in section 3 and the objects of 3.3 and 3.4 add.
fn is_allowed(entity: Entity<'_>) -> bool {
    match entity.kind.0 {
        100 | 102 | 110 | 116 | 132 | 212 | 230 | 308 | 314 | 320 | 408 | 420 => entity.form == 0,
        106 => matches!(entity.form, form::LINEAR_PATH | form::CLOSED_CURVE),
        108 | 125 | 232 | 312 | 322 | 416 | 422 => true,
        124 => matches!(entity.form, 0..=1),
        402 => matches!(entity.form, 1 | 7 | form::FILE_INDEX | form::FLOW),
        406 => matches!(entity.form, 1..=3 | 5..=6 | 9..=12 | 15 | 24 | 27 | 34..=38),
        _ => false,
    }
}

impl<'a> Deref for Protocol<'a, '_> {
    type Target = Space<'a>;

    fn deref(&self) -> &Space<'a> {
        &self.space
    }
}

impl<'a> Protocol<'a, '_> {
    fn report(&mut self, rule: Rule, entity: Entity<'_>, message: impl fmt::Display) {
        self.findings.add(rule, entity.position(), message);
    }

    fn has(&self, entity: Entity<'_>, mark: impl Into<Mark>) -> bool {
        self.marks.has(entity, mark.into())
    }

    fn has_any(&self, entity: Entity<'_>, tags: &[Tag]) -> bool {
        tags.iter().any(|&tag| self.has(entity, tag))
    }

    /// Reports those of the marks that the entity, described as `what`, does not carry.
    fn require(&mut self, rule: Rule, entity: Entity<'_>, what: impl fmt::Display, marks: &[impl Into<Mark> + Copy]) {
        let missing: Vec<_> =
            marks.iter().filter(|&&mark| !self.has(entity, mark)).map(|&mark| mark.into().name()).collect();
        if !missing.is_empty() {
            self.report(rule, entity, format_args!("{what} lacks {}", missing.join(", ")));
        }
    }

    fn property(&self, entity: Entity<'_>, mark: Mark) -> Option<Entity<'a>> {
        self.all(entity.properties()).find(|&property| Mark::of(property) == Some(mark))
    }

    /// The Sectioned Area that fills a closed curve.
    fn fill(&self, curve: Entity<'_>) -> Option<Entity<'a>> {
        self.get(*self.fills.get(&curve.pointer)?)
    }

    /// Whether it is a closed polygon of two corners, for which there is no better form than a multi-line.
    fn is_flat(&self, curve: Entity<'_>) -> bool {
        curve.kind == Kind::COPIOUS_DATA && curve.count(2) < 4 && !self.is_open(curve)
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Entity<'a>> + use<'a> {
        self.space.file.entities().filter(move |entity| entity.kind == kind)
    }

    fn parent(&self, entity: Entity<'_>) -> Option<Entity<'a>> {
        self.get(self.parents[entity.pointer.index()])
    }

    fn is_board(&self, entity: Entity<'_>) -> bool {
        self.boards[entity.pointer.index()]
    }

    /// What an instance places.
    fn definition(&self, instance: Entity<'_>) -> Option<Entity<'a>> {
        let is_instance = matches!(instance.kind, Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE);
        self.get(instance.pointer_at(1)).filter(|_| is_instance)
    }

    fn is_padstack_instance(&self, entity: Entity<'_>) -> bool {
        self.definition(entity).is_some_and(|definition| self.has(definition, Tag::PadstackDefinition))
    }
}
