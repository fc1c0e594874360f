//! The Layers of IPC-2581 and the levels of LEP.

mod back;
mod functions;
mod levels;

pub use back::{OutputLayer, OutputLayers};
pub use functions::{keep_role, level_digest};
pub use levels::Layers;

/// The first and last physical layer that a hole pierces.
pub type Span = (u32, u32);
