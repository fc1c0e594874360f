//! LayerFeature and Set: what lies on each layer of a step.

mod back;
mod cuts;
mod edge;
mod loops;
mod negative;
mod roles;
mod sets;

pub use back::{Feature, emit_features, gather_features};
pub use cuts::cut_rout_layers;
pub use edge::complete_edge;
pub use negative::resolve_polarity;
pub use roles::add_closed_curve;
pub use roles::wire_bond;
pub use sets::StepDrawing;
