//! Areas and solids that a CAD kernel accepts. Nothing here knows of boards or of file formats.

mod section;
mod solid;
mod terrace;

pub use section::{Border, Cover, Face, Lies, Patch, Section, THINNEST, faces};
pub use solid::{Edge, Facet, Solid, Surface, UP, Vector, X_AXIS, tidy, xyz};
pub use terrace::{Slab, Terraces};
