//! One IGES file, with what a survey of it has found.

mod frame;
mod groups;
mod hybrid;
mod layer_tags;
mod leftovers;
mod matrices;
mod survey;
mod tags;
pub mod understood;

use std::ops::Deref;

pub use self::frame::Frame;
pub use self::groups::Grouped;
pub use self::hybrid::{Implementors, Object};
pub use self::layer_tags::{LayerTag, Place};
pub use self::leftovers::{PARTS_OF_OTHERS, warn_of_leftovers};
pub use self::survey::{Facts, Survey};
pub use self::tags::{Class, FIRST_VALUE, Says, own_values, side_named};
use super::output::{Budget, Found, Output, Skip, cycle};
use crate::error::Result;
use crate::geometry::Point;
use crate::iges::code::LOGICAL;
use crate::iges::{Entity, File, Hierarchy, Kind, Pointer, form};
use crate::warning::WarningKind;

/// A file and its survey, to which it derefs.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub file: &'a File,
    survey: &'a Survey,
}

impl Deref for Source<'_> {
    type Target = Survey;

    #[inline]
    fn deref(&self) -> &Survey {
        self.survey
    }
}

impl<'a> Source<'a> {
    pub fn new(file: &'a File, survey: &'a Survey) -> Self {
        Self { file, survey }
    }

    #[inline]
    pub fn get(self, pointer: Pointer) -> Option<Entity<'a>> {
        self.file.get(pointer)
    }

    /// An entity that is known to exist.
    pub fn entity(self, pointer: Pointer) -> Entity<'a> {
        self.get(pointer).expect("the pointer came from the file's own entities")
    }

    /// An entity that another cannot do without.
    #[inline]
    pub fn required(self, pointer: Pointer) -> Found<Entity<'a>> {
        match self.get(pointer) {
            None => Err(Skip::Warn(WarningKind::DanglingReference, "a pointer leads to no entity")),
            Some(entity) if entity.kind == Kind::NULL => {
                Err(Skip::Warn(WarningKind::BadEntity, "it needs an entity that is missing"))
            }
            Some(entity) => Ok(entity),
        }
    }

    /// An entity that another lists and can do without. A pointer that leads nowhere gets a warning.
    #[inline]
    pub fn optional(self, by: Entity<'_>, pointer: Pointer, out: &mut Output) -> Option<Entity<'a>> {
        let entity = self.get(pointer);
        if entity.is_none() && !pointer.is_null() {
            out.warn(WarningKind::DanglingReference, by, format_args!("there is no entity D{}", pointer.0));
        }
        entity.filter(|entity| entity.kind != Kind::NULL)
    }

    /// What is known of an entity that exists.
    #[inline]
    pub fn facts(self, pointer: Pointer) -> &'a Facts {
        &self.survey.entities[pointer.index()]
    }

    /// Records that the design accounts for the entity, so that it is no leftover.
    #[inline]
    pub fn mark_read(self, pointer: Pointer) {
        self.facts(pointer).is_read.set(true);
    }

    /// The entities that are part of no other.
    pub fn loose(self) -> Vec<Entity<'a>> {
        let loose = self.survey.independent.iter().filter(|&&pointer| !self.facts(pointer).is_owned);
        loose.map(|&pointer| self.entity(pointer)).collect()
    }

    /// Starts to follow an entity's pointers, until [`Self::leave`]. Entering it again before that is a cycle.
    pub fn enter(self, entity: Entity<'_>, budget: &mut Budget) -> Result<()> {
        if self.facts(entity.pointer).is_entered.replace(true) {
            return Err(cycle(entity));
        }
        budget.descend(entity.position())
    }

    pub fn leave(self, entity: Entity<'_>, budget: &mut Budget) {
        budget.ascend();
        self.facts(entity.pointer).is_entered.set(false);
    }

    /// Does something that follows the entity's pointers, and so could come back to it.
    pub fn within<T>(
        self,
        entity: Entity<'_>,
        out: &mut Output,
        work: impl FnOnce(&mut Output) -> Found<T>,
    ) -> Found<T> {
        self.enter(entity, &mut out.budget)?;
        let found = work(out);
        self.leave(entity, &mut out.budget);
        found
    }

    /// A length of the file in the design's unit.
    #[inline]
    pub fn converted(self, length: f64) -> f64 {
        if self.factor == 1.0 { length } else { self.tolerance.computed(length * self.factor) }
    }

    #[inline]
    pub fn length(self, entity: Entity<'_>, index: usize) -> f64 {
        self.converted(entity.real(index))
    }

    #[inline]
    pub fn point(self, entity: Entity<'_>, index: usize) -> Point {
        Point::new(self.length(entity, index), self.length(entity, index + 1))
    }

    /// Whether the entity's level applies to its children (IGES 2.2.4.4.9.4).
    pub fn hands_level_down(self, entity: Entity<'_>) -> bool {
        const LEVEL_FLAG: usize = 4;
        match entity.status.hierarchy {
            Hierarchy::TopDown => true,
            Hierarchy::Defer => false,
            Hierarchy::ByProperty => {
                self.property(entity, form::HIERARCHY).is_some_and(|flags| flags.integer(LEVEL_FLAG) == 0)
            }
        }
    }

    /// Whether the flow or network instance belongs to a schematic that shares the file with a layout.
    pub fn is_schematic(self, entity: Entity<'_>) -> bool {
        const TYPE_FLAG: usize = 8;
        self.has_physical_flows && entity.integer(TYPE_FLAG) == LOGICAL
    }
}

/// Only a drawing can be hidden. The board has the rest whether or not the sender shows it.
pub fn warn_if_blanked(entity: Entity<'_>, out: &mut Output) {
    if entity.status.blanked && entity.status.hierarchy != Hierarchy::Defer {
        let subject = "the blanking of a padstack, hole, part or board, which is kept";
        out.warn(WarningKind::Unrepresentable, entity, subject);
    }
}
