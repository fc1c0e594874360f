//! Resolves what LEP has no objects for, from XML elements to the model's types: stack-ups and BOMs.
//!
//! `map` calls these on a source document, or on the part of one that it restores from notes, so the answer is the
//! same from either format.

mod bom;
mod stackup;
mod text;

pub use bom::{Boms, read_bom, with_variant};
pub use stackup::{copper_order, stackups};
