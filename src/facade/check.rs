//! Conformance.

use super::{Board, Input};
use crate::check::{self, CheckReport};
use crate::error::{ErrorKind, Result};
use crate::warning::Warnings;
use crate::{iges, ipc};

impl Input {
    /// Checks the file against its standard, and its copper against its netlist.
    ///
    /// A file that breaks rules gives a report; only one that cannot be read gives an error.
    ///
    /// ```
    /// let report = lepconv::Input::open("fixtures/demo.xml")?.check()?;
    /// assert!(!report.has_errors(), "{report}");
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn check(self) -> Result<CheckReport> {
        self.by_format(Self::check_xml, Self::check_iges)
    }

    fn check_xml(self) -> Result<CheckReport> {
        let (document, origin, warnings) = self.parse(ipc::read)?;
        let board = Board::from_xml(&document, origin, warnings)?;
        Ok(check::xml(&document, &board.design, board.catalog(), board.warnings()))
    }

    fn check_iges(self) -> Result<CheckReport> {
        let mut warnings = Warnings::default();
        let file = iges::read(&self.bytes, &mut warnings)?;
        match Board::from_iges(&file, self.origin, warnings.clone()) {
            Ok(board) => Ok(check::iges(&self.bytes, &file, Some((&board.design, board.catalog())), board.warnings())),
            // Sound IGES need not hold a board.
            Err(error) if error.kind() == ErrorKind::Content => {
                Ok(check::iges(&self.bytes, &file, None, warnings.as_slice()))
            }
            Err(error) => Err(error),
        }
    }
}
