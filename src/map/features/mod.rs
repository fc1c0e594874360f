//! LayerFeature and Set: what lies on each layer of a step.

mod back;
mod negative;
mod roles;
mod sets;

pub use back::{Feature, emit_features, gather_features};
pub use negative::resolve_polarity;
pub use roles::wire_bond;
pub use sets::StepDrawing;
