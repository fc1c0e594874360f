//! The elements that draw, as LEP shapes and figures.
//!
//! A [`Painter`] draws elements onto a canvas, with the dictionaries of its [`Library`]. The way back
//! is the [`ShapeWriter`]. A new kind of primitive is drawn in `primitives.rs`.

mod back;
mod canvas;
mod figures;
mod instances;
mod painter;
mod paths;
mod patterns;
mod polarity;
mod primitives;
mod shapes;
mod style;
mod text;
mod xform;

pub use back::{Nesting, ShapeWriter, fresh_outline, place, placed};
pub use canvas::{Pen, Piece};
pub use figures::{Figures, is_entry};
pub use instances::{Placed, instance_note};
pub use painter::{Library, Painter, is_drawn_child};
pub use paths::{cleaned, encloses};
pub use polarity::{Coverage, Ink, Resolved, Source};
pub use text::MISSING_GLYPH;
pub use xform::{Frame, XY, Xform, placement_note};
