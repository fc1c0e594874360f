//! The public API: thin, and the only place that joins the readers, the model and the writers.

mod board;
mod check;
mod contents;
mod diff;
mod edits;
mod entity_names;
mod fabrication;
mod format;
mod info;
mod input;
mod read;
mod report;
mod roundtrip;
mod shapes;
#[cfg(test)]
mod tests;
mod unpack;
mod view;
mod write;

pub use board::Board;
pub use check::CheckOptions;
pub use contents::{Component, Hole, Layer, Net, Pin, Side, Step, Summary};
pub use diff::DiffOptions;
pub use format::Format;
pub use info::{Bom, EntityCount, Info};
pub use input::Input;
pub use read::{
    Artwork, BomLine, Curve, Geometry, LineEnd, Outline, Package, PackagePin, Pad, Polygon, Reach, Region, Role,
    Segment, Shape, Slot, Source, Stackup, StackupLayer, StepCopy,
};
pub use roundtrip::{Change, RoundTrip};
pub use view::ViewOptions;
pub use write::{Profile, WriteOptions};
