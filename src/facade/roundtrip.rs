//! There and back in memory.

use std::fmt;

use serde::Serialize;

use super::input::Origin;
use super::{Board, DiffOptions, Format, Input, WriteOptions};
use crate::error::{Error, Result};
use crate::warning::{Position, Warning, WarningKind, Warnings};
use crate::{ipc, map};

/// What became of a file in the other format and back.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RoundTrip {
    /// The format that it started and ended in.
    pub format: Format,
    /// Empty if nothing was lost or altered.
    pub changes: Vec<Change>,
    /// Those of the way there.
    pub warnings: Vec<Warning>,
}

/// One thing that did not come back as it went.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// Where it is in the file that was given.
    pub position: Position,
    /// What it was, and what it became.
    pub message: String,
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Position::File => f.write_str(&self.message),
            position => write!(f, "{position}: {}", self.message),
        }
    }
}

impl Input {
    /// Converts to the other format and back, through the bytes of both, and compares.
    ///
    /// XML is compared element by element. IGES is compared as [`Board::diff`] compares, and whatever
    /// was left out is a change too. If it is lepconv's, so is any element that its objects stand for.
    ///
    /// ```
    /// let trip = lepconv::Input::open("fixtures/demo.xml")?.roundtrip()?;
    /// assert_eq!(trip.changes, []);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn roundtrip(self) -> Result<RoundTrip> {
        self.by_format(Self::xml_roundtrip, Self::iges_roundtrip)
    }

    fn xml_roundtrip(self) -> Result<RoundTrip> {
        let (source, origin, warnings) = self.parse(ipc::read)?;
        let (iges, warnings) = converted(&Board::from_xml(&source, origin, warnings)?)?;
        let board = iges.read().map_err(on_the_way)?;
        let (xml, _) = converted(&board).map_err(on_the_way)?;
        drop(board);
        let back = ipc::read(&xml.bytes, &mut Warnings::default()).map_err(on_the_way)?;
        let changes = ipc::compare(&source, &back).into_iter();
        let changes = changes.map(|change| Change { position: change.position, message: change.message }).collect();
        Ok(RoundTrip { format: Format::Xml, changes, warnings })
    }

    fn iges_roundtrip(self) -> Result<RoundTrip> {
        let source = self.read()?;
        let (xml, warnings) = converted(&source)?;
        let (iges, _) = xml.read().and_then(|board| converted(&board)).map_err(on_the_way)?;
        let back = iges.read().map_err(on_the_way)?;
        let mut changes: Vec<_> = warnings.iter().filter_map(loss).collect();
        let mut add = |message| changes.push(Change { position: Position::File, message });
        source.diff(&back, &DiffOptions::default())?.differences.iter().for_each(|found| add(found.to_string()));
        if map::carries_source(&source.design) {
            let restored = |board: &Board| map::to_ipc(&board.design, map::Dialect::Source, &mut Warnings::default());
            ipc::compare(&restored(&source)?, &restored(&back)?).into_iter().for_each(|found| add(found.message));
        }
        Ok(RoundTrip { format: Format::Iges, changes, warnings })
    }
}

/// The board in the other format.
fn converted(board: &Board) -> Result<(Input, Vec<Warning>)> {
    let (mut bytes, format) = (Vec::new(), board.format().other());
    let warnings = board.write(&mut bytes, &WriteOptions::new(format))?;
    Ok((Input { bytes, format, origin: Origin::default() }, warnings))
}

/// What never reached the model is in neither board, so only its warning can tell of it.
fn loss(warning: &Warning) -> Option<Change> {
    use WarningKind::*;
    let lost = matches!(warning.kind, BadEntity | Unrepresentable | Approximated | ExternalReference | LeftOut);
    let message = Warning { position: Position::File, ..warning.clone() }.to_string();
    lost.then_some(Change { position: warning.position, message })
}

/// The error's position is in a file that the user never sees.
fn on_the_way(error: Error) -> Error {
    Error::new(error.kind(), Position::File, format!("the converted file could not be converted back: {error}"))
}
