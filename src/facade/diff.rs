//! Comparing two boards.

use super::Board;
use crate::diff::{self, Diff};
use crate::error::{Error, ErrorKind, Result};
use crate::warning::Position;

/// How [`Board::diff`] compares.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Lengths this close are the same. The default is 0.01.
    pub tolerance_mm: f64,
}

impl Default for DiffOptions {
    fn default() -> Self {
        Self { tolerance_mm: 0.01 }
    }
}

impl Board {
    /// What changed from this board to `after`, in an engineer's terms. Units, order and the way
    /// that a shape is encoded are no difference.
    pub fn diff(&self, after: &Self, options: &DiffOptions) -> Result<Diff> {
        if !(0.0..=1e3).contains(&options.tolerance_mm) {
            return Err(Error::new(ErrorKind::Options, Position::File, "the tolerance must be from 0 to 1000 mm"));
        }
        Ok(diff::diff((&self.design, self.catalog()), (&after.design, after.catalog()), options.tolerance_mm))
    }
}
