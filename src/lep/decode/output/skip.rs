//! Why an entity yields nothing.

use crate::error::{Error, ErrorKind, Result};
use crate::iges::Entity;
use crate::limits;
use crate::warning::{Position, WarningKind};

pub enum Skip {
    /// The entity is left out with this warning.
    Warn(WarningKind, &'static str),
    /// The entity is left out, and a warning has been given or will be.
    Reported,
    /// The whole file is refused.
    Fatal(Error),
}

/// What an entity yields, unless it is skipped.
pub type Found<T> = Result<T, Skip>;

impl From<Error> for Skip {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub const OUT_OF_PLANE: Skip =
    Skip::Warn(WarningKind::Unrepresentable, "geometry that is tilted or distorted out of the XY plane");

pub fn cycle(entity: Entity<'_>) -> Error {
    let message = format!("a type {} entity is part of a cycle: it contains itself", entity.kind);
    Error::new(ErrorKind::Content, entity.position(), message)
}

pub fn too_deep(position: Position) -> Error {
    Error::new(ErrorKind::Limit, position, format!("entities are nested more than {} deep", limits::DEPTH))
}
