//! Gerber X2, in millimetres and format 4.6.
//!
//! It uses only what every CAM system reads alike: no block apertures, no aperture transformations, no step and
//! repeat, and no macro primitives but the circle and the outline.

mod aperture;
mod attributes;
mod image;
mod painter;
mod pen;
mod pours;

pub use attributes::Field;
pub use image::Header;
pub use painter::paint;

use crate::geometry::{Path, Region};
use aperture::Template;
use attributes::Attributes;
use image::{Image, Kind};

/// The width of the line that shows an edge, which runs along its middle.
const OUTLINE_WIDTH: f64 = 0.1;

/// The image of the edges of boards.
pub fn outlines(curves: &[Path]) -> Image<'static> {
    let mut image = Image::default();
    let tool = image.tool("Profile", Some(Template::circle(OUTLINE_WIDTH)));
    for curve in curves {
        image.add(Kind::Draw, tool, Attributes::NONE, |pen| pen.draw(curve));
    }
    image
}

/// The image of some areas, which clears nothing.
pub fn areas(areas: Vec<Region>) -> Image<'static> {
    let mut image = Image::default();
    let tool = image.tool("", None);
    for contour in areas.into_iter().flat_map(pours::pieces) {
        image.add(Kind::Region, tool, Attributes::NONE, |pen| pen.region(&contour));
    }
    image
}
