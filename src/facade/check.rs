//! Conformance.

use super::{Board, Input};
use crate::check::{self, CheckReport, Selection};
use crate::error::{ErrorKind, Result};
use crate::warning::Warnings;
use crate::{Format, iges, ipc};

/// Which rules [`Input::check_with`] applies. The default is all of them.
///
/// Each name is a rule's id or one of the groups `board`, `copper`, `xml`, `iges` and `lep`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Apply only these rules. Empty means all.
    pub only: Vec<String>,
    /// Leave these rules out, even if `only` names them.
    pub ignore: Vec<String>,
}

impl CheckOptions {
    /// Whether every name is known and some rule is left, as [`Input::check_with`] requires.
    pub fn validate(&self) -> Result<()> {
        self.selection().map(drop)
    }

    fn selection(&self) -> Result<Selection> {
        Selection::named(&self.only, &self.ignore)
    }
}

impl Input {
    /// Checks the board for faults that would spoil it, and the file against its standard.
    ///
    /// A file that breaks rules gives a report; only one that cannot be read gives an error.
    ///
    /// ```
    /// let report = lepconv::Input::open("fixtures/demo.xml")?.check()?;
    /// assert!(!report.has_errors(), "{report}");
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn check(self) -> Result<CheckReport> {
        self.check_with(&CheckOptions::default())
    }

    /// [`check`](Self::check) by some of the rules. The report neither lists nor counts the others.
    ///
    /// ```
    /// let mut options = lepconv::CheckOptions::default();
    /// options.only.push("board".into());
    /// let report = lepconv::Input::open("fixtures/demo.xml")?.check_with(&options)?;
    /// assert!(report.findings().is_empty(), "{report}");
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn check_with(self, options: &CheckOptions) -> Result<CheckReport> {
        Ok(self.examine(options)?.1)
    }

    /// [`read`](Self::read) and [`check_with`](Self::check_with) in one pass, so that
    /// [`Board::view`] can show the findings on the board.
    pub fn read_and_check(self, options: &CheckOptions) -> Result<(Board, CheckReport)> {
        let origin = self.origin.clone();
        let (board, report) = self.examine(options)?;
        Ok((board.map_err(|error| origin.blame(error))?, report))
    }

    /// The report, and the board or why there is none.
    fn examine(self, options: &CheckOptions) -> Result<(Result<Board>, CheckReport)> {
        let (selection, origin) = (options.selection()?, self.origin.clone());
        let job = if self.format == Format::Xml { Self::check_xml } else { Self::check_iges };
        job(self, selection).map_err(|error| origin.blame(error))
    }

    fn check_xml(self, selection: Selection) -> Result<(Result<Board>, CheckReport)> {
        let (document, origin, warnings) = self.parse(ipc::read)?;
        let board = Board::from_xml(&document, origin, warnings)?;
        let report = check::xml(&document, &board.design, board.catalog(), board.warnings(), selection);
        Ok((Ok(board), report))
    }

    fn check_iges(self, selection: Selection) -> Result<(Result<Board>, CheckReport)> {
        let mut warnings = Warnings::default();
        let file = iges::read(&self.bytes, &mut warnings)?;
        match Board::from_iges(&file, self.origin, warnings.clone()) {
            Ok(board) => {
                let decoded = Some((&board.design, board.catalog()));
                let report = check::iges(&self.bytes, &file, decoded, board.warnings(), selection);
                Ok((Ok(board), report))
            }
            // Sound IGES need not hold a board.
            Err(error) if error.kind() == ErrorKind::Content => {
                Ok((Err(error), check::iges(&self.bytes, &file, None, warnings.as_slice(), selection)))
            }
            Err(error) => Err(error),
        }
    }
}
