//! Pictures of a board. One [`scene::Scene`] says what to draw; SVG, PNG and HTML only draw it.

mod compose;
mod differences;
mod facing;
mod findings;
mod html;
mod layers;
mod parts;
mod png;
mod scene;
mod svg;
mod symbol;
#[cfg(test)]
mod tests;

use std::io::Write;

use crate::check::CheckReport;
use crate::diff::Diff;
use crate::error::Result;
use crate::lep::{Catalog, Design, LevelId};
use crate::warning::Warning;

/// The kinds of picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViewFormat {
    /// A vector picture at true size, with a group for each layer.
    Svg,
    /// A bitmap.
    Png,
    /// An interactive page that needs no other file and no network.
    Html,
}

#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    pub format: ViewFormat,
    /// Empty for the board as it looks from the top; a page then has switches for the other levels.
    pub levels: &'a [LevelId],
    pub title: &'a str,
    pub warnings: &'a [Warning],
    /// Differences to mark, from a comparison in which the design came second.
    pub diff: Option<&'a Diff>,
    /// Findings to mark, from a check of the design's file.
    pub findings: Option<&'a CheckReport>,
}

pub fn write(design: &Design, catalog: &Catalog, request: Request, out: &mut dyn Write) -> Result<()> {
    let scene = compose::compose(design, catalog, &request);
    match request.format {
        ViewFormat::Svg => svg::write(&scene, request.title, out)?,
        ViewFormat::Png => png::write(&scene, out)?,
        ViewFormat::Html => html::write(&scene, &request, out)?,
    }
    Ok(())
}

/// Text as it must be written in XML or HTML, whether in an element or an attribute.
fn escaped(text: &str) -> String {
    let unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(unwritable, "\u{fffd}")).into_owned()
}
