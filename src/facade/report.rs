//! Tables for the shop.

use std::io::Write;

use super::Board;
use crate::error::Result;
use crate::report::{self, ReportFormat, ReportKind};
use crate::warning::Warning;

impl Board {
    /// Writes a report, and returns the warnings of reading and writing.
    ///
    /// ```
    /// use lepconv::{Board, ReportFormat, ReportKind};
    ///
    /// let board = Board::open("fixtures/demo.xml")?;
    /// let mut csv = Vec::new();
    /// board.report(&mut csv, ReportKind::Placement, ReportFormat::Csv)?;
    /// assert_eq!(String::from_utf8_lossy(&csv).lines().count(), 1 + board.summary().components);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn report(&self, mut out: impl Write, kind: ReportKind, format: ReportFormat) -> Result<Vec<Warning>> {
        self.produce(&mut out, &|out, warnings| {
            report::write(&self.design, self.catalog(), kind, format, out, warnings)
        })
    }
}
