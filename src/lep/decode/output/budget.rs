//! Bounds on the work of decoding, since a small file can ask for any number of copies.

use super::too_deep;
use crate::error::{Error, ErrorKind, Result};
use crate::iges::File;
use crate::lep::Shape;
use crate::limits;
use crate::warning::Position;

/// What an object costs besides its vertices, in vertices: about their ratio in memory.
pub const OBJECT: usize = 8;

/// Twice the limit, since blanked members add a definition at each level of nesting. The finished
/// design is held to the limit itself.
pub(super) const DEEPEST: usize = 2 * limits::DEPTH;

/// What a copy of the shape costs.
pub fn cost(shape: &Shape) -> usize {
    OBJECT + shape.vertices()
}

pub struct Budget {
    /// The vertices that may yet be made.
    vertices: u64,
    /// How many entities are being decoded, one inside another.
    depth: usize,
}

impl Budget {
    pub(super) fn new() -> Self {
        Self { vertices: limits::COPIED_VERTICES, depth: 0 }
    }

    /// Allows for what a file spells out, so that only copies count against the limit.
    pub fn allow_for(&mut self, file: &File) {
        self.vertices += (2 * (file.parameter_count() + OBJECT * file.entity_count())) as u64;
    }

    #[inline]
    pub fn spend(&mut self, vertices: usize, position: Position) -> Result<()> {
        self.vertices = self.vertices.checked_sub(vertices as u64).ok_or_else(|| {
            let message = format!("the file's arrays and instances expand past {} vertices", limits::COPIED_VERTICES);
            Error::new(ErrorKind::Limit, position, message)
        })?;
        Ok(())
    }

    /// Goes one deeper, until [`Self::ascend`].
    pub fn descend(&mut self, position: Position) -> Result<()> {
        if self.depth > DEEPEST {
            return Err(too_deep(position));
        }
        self.depth += 1;
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}
