//! Shapes for mechanical CAD and simulation, which build none from LEP's own entities: the `flat`,
//! `solid` and `stack` profiles of `docs/profiles.md`. Everything here is in millimetres.
//!
//! `board` makes a `model` out of `shape`s, and `iges` or `step` writes it.

mod board;
pub mod iges;
mod model;
mod shape;
pub mod step;
#[cfg(test)]
mod tests;

pub use board::{Defaults, Job, Selection, flat, solid, stack, stack_layers, strokes};
