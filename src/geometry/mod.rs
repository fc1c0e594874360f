//! Plane geometry, free of either file format.

mod arcs;
mod clusters;
mod font;
mod index;
mod narrowest;
mod overlay;
mod path;
mod placement;
mod point;
mod region;
mod repeats;
mod stroke;
#[cfg(test)]
mod tests;
mod unit;

pub use arcs::{fitted, halves, trued};
pub use font::Lettering;
pub use index::BoxIndex;
pub use narrowest::narrowest_box;
pub use path::{Bend, Path, Segment};
pub use placement::Placement;
pub use point::{Bounds, Point};
pub use region::{Polygon, Region, Ring, perimeter, signed_area};
pub use repeats::Repeats;
pub use stroke::{LineEnd, Stroke};
pub use unit::{Tolerance, Unit};
