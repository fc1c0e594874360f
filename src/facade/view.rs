//! Pictures and pages.

use std::io::Write;

use super::Board;
use crate::check::CheckReport;
use crate::diff::Diff;
use crate::error::Result;
use crate::view::{self, ViewFormat};

/// What [`Board::view`] draws.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ViewOptions<'a> {
    /// The format to write.
    pub format: ViewFormat,
    /// The layers to show. Empty leaves the choice to the viewer.
    pub layers: Vec<String>,
    /// The title of the page or picture.
    pub title: String,
    /// Differences to mark, from a comparison in which this board came second.
    pub diff: Option<&'a Diff>,
    /// Findings to mark, from a check of this board's file: see [`Input::read_and_check`](crate::Input::read_and_check).
    pub findings: Option<&'a CheckReport>,
}

impl ViewOptions<'_> {
    /// The defaults for a format.
    pub fn new(format: ViewFormat) -> Self {
        Self { format, layers: Vec::new(), title: "Board".into(), diff: None, findings: None }
    }
}

impl Board {
    /// Draws the board. A page also lists [`Board::warnings`].
    pub fn view(&self, mut out: impl Write, options: &ViewOptions) -> Result<()> {
        let levels = self.levels(&options.layers)?;
        let ViewOptions { format, ref title, diff, findings, .. } = *options;
        let draw = |out: &mut dyn Write, _: &mut _| {
            let request = view::Request { format, levels: &levels, title, warnings: self.warnings(), diff, findings };
            view::write(&self.design, self.catalog(), request, out)
        };
        self.produce(&mut out, &draw).map(drop)
    }
}
