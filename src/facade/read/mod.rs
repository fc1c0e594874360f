//! Read access to the geometry, the stack-up and the BOM. Lengths are in millimetres.

mod artwork;
mod bom;
mod curve;
mod geometry;
mod lookup;
mod package;
mod pad;
mod region;
mod slot;
mod stackup;
mod step;

pub use artwork::{Artwork, Role, Shape};
pub use bom::{BomLine, Source};
pub use curve::{Curve, Segment};
pub use geometry::{Geometry, LineEnd};
pub use package::{Package, PackagePin};
pub(super) use package::{body, height_mm};
pub use pad::Pad;
pub use region::{Outline, Polygon, Region};
pub use slot::{Reach, Slot};
pub use stackup::{Stackup, StackupLayer};
pub use step::StepCopy;

use crate::geometry::{Point, Tolerance, Unit};
use crate::lep::Design;

fn tolerance() -> Tolerance {
    Unit::Millimetre.tolerance()
}

pub(super) fn length_mm(design: &Design, length: f64) -> f64 {
    tolerance().restored(length * design.unit.mm())
}

pub(super) fn point_mm(design: &Design, point: Point) -> [f64; 2] {
    pair(point).map(|length| length_mm(design, length))
}

fn pair(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

/// The model has empty text for what the source does not state.
pub(super) fn stated(text: &str) -> Option<&str> {
    Some(text).filter(|text| !text.is_empty())
}
