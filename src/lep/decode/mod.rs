//! A [`Design`] from the entities of any IGES file: LEP, the 1993 hybrid protocol or a plain drawing.
//!
//! Each definition's members are gathered into [`Contents`](contents::Contents), and what those hold
//! decides whether it is a figure, a padstack, a package or a step. What lepconv wrote comes back
//! exactly. In other files the protocol's tags may be missing, and what they would say is inferred.

mod attached;
mod components;
mod composites;
mod contents;
mod curves;
mod definitions;
mod external;
mod frame;
mod freeform;
mod holes;
mod instances;
mod items;
mod kept;
mod layers;
mod leftovers;
mod levels;
mod members;
mod nets;
mod outlines;
mod output;
mod packages;
mod points;
mod shapes;
mod source;
mod steps;
mod survey;
#[cfg(test)]
mod tests;
mod underside;
mod verify;
mod widening;

use std::fmt::Display;
use std::path::Path;

use self::output::Output;
use self::source::Source;
use super::Design;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Point;
use crate::iges::{Entity, File, Kind, Pointer};
use crate::limits;
use crate::warning::{Position, WarningKind, Warnings};

/// Reads the design that a file holds. External references are followed only into `folder`.
pub fn decode(file: &File, folder: Option<&Path>, warnings: &mut Warnings) -> Result<Design> {
    let mut out = Output::new(file, folder);
    let mut source = Source::new(file, &mut out);
    let outcome = Decoder { file, source: &mut source, out: &mut out }.whole_file();
    let outcome = outcome.and_then(|()| out.finish());
    warnings.merge(out.warnings.as_slice());
    outcome.map(|()| out.design)
}

/// Decodes one file into a design that referenced files add to as well.
struct Decoder<'a> {
    file: &'a File,
    source: &'a mut Source,
    out: &'a mut Output,
}

/// Why an entity yields nothing.
enum Skip {
    /// It is left out with this warning.
    Warn(WarningKind, &'static str),
    /// A warning has been given, or will be.
    Known,
    /// The file is refused.
    Fatal(Error),
}

type Found<T> = Result<T, Skip>;

impl From<Error> for Skip {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

const OUT_OF_PLANE: Skip =
    Skip::Warn(WarningKind::Unrepresentable, "geometry that is tilted or distorted out of the XY plane");

fn cycle(entity: Entity<'_>) -> Error {
    Error::new(
        ErrorKind::Content,
        entity.position(),
        format!("a type {} entity is part of a cycle: it contains itself", entity.kind),
    )
}

fn too_deep(position: Position) -> Error {
    Error::new(ErrorKind::Limit, position, format!("entities are nested more than {} deep", limits::DEPTH))
}

impl<'a> Decoder<'a> {
    fn whole_file(&mut self) -> Result<()> {
        self.survey()?;
        for pointer in std::mem::take(&mut self.source.definitions) {
            let definition = self.entity(pointer);
            let built = self.definition(definition);
            self.or_warn(definition, built)?;
        }
        self.top_level()?;
        self.count_leftovers();
        self.check_usable()
    }

    /// An entity that is known to exist.
    fn entity(&self, pointer: Pointer) -> Entity<'a> {
        self.file.get(pointer).expect("the pointer came from the file's own entities")
    }

    /// The entity that another needs.
    #[inline]
    fn follow(&self, pointer: Pointer) -> Found<Entity<'a>> {
        match self.file.get(pointer) {
            None => Err(Skip::Warn(WarningKind::DanglingReference, "a pointer leads to no entity")),
            Some(entity) if entity.kind == Kind::NULL => {
                Err(Skip::Warn(WarningKind::BadEntity, "it needs an entity that is missing"))
            }
            Some(entity) => Ok(entity),
        }
    }

    /// The entity that another lists, and can do without.
    #[inline]
    fn listed(&mut self, by: Entity<'_>, pointer: Pointer) -> Option<Entity<'a>> {
        let entity = self.file.get(pointer);
        if entity.is_none() && !pointer.is_null() {
            self.warn(WarningKind::DanglingReference, by, format_args!("there is no entity D{}", pointer.0));
        }
        entity.filter(|entity| entity.kind != Kind::NULL)
    }

    fn warn(&mut self, kind: WarningKind, entity: Entity<'_>, subject: impl Display) {
        self.out.warnings.add(kind, entity.position(), subject);
    }

    /// Ends the trouble with one entity in a warning, unless it is fatal.
    #[inline]
    fn or_warn<T>(&mut self, entity: Entity<'_>, found: Found<T>) -> Result<Option<T>> {
        match found {
            Ok(found) => return Ok(Some(found)),
            Err(Skip::Fatal(error)) => return Err(error),
            Err(Skip::Warn(kind, subject)) => self.warn(kind, entity, subject),
            Err(Skip::Known) => {}
        }
        Ok(None)
    }

    /// Does something that may recurse through the entity's pointers.
    fn within<T>(&mut self, entity: Entity<'_>, work: impl FnOnce(&mut Self) -> Found<T>) -> Found<T> {
        if std::mem::replace(&mut self.source.note_mut(entity.pointer).open, true) {
            return Err(cycle(entity).into());
        }
        self.out.descend(entity.position())?;
        let found = work(self);
        self.out.depth -= 1;
        self.source.note_mut(entity.pointer).open = false;
        found
    }

    /// A length of the file in the design's unit.
    #[inline]
    fn converted(&self, length: f64) -> f64 {
        if self.source.factor == 1.0 { length } else { self.out.tolerance.computed(length * self.source.factor) }
    }

    #[inline]
    fn length(&self, entity: Entity<'_>, index: usize) -> f64 {
        self.converted(entity.real(index))
    }

    #[inline]
    fn point(&self, entity: Entity<'_>, index: usize) -> Point {
        Point::new(self.length(entity, index), self.length(entity, index + 1))
    }
}
