//! A step's items and sites as LayerFeatures: first gathered and sorted by layer, then written.

mod emit;
mod gather;
mod roles;

pub use emit::emit_features;
pub use gather::{Feature, gather_features};
