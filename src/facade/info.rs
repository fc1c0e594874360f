//! What a file is and holds, even if that is no board.

use std::collections::BTreeMap;

use serde::Serialize;

use super::entity_names::entity_name;
use super::{Board, Format, Input, Layer, Step, Summary};
use crate::error::{ErrorKind, Result};
use crate::geometry::Unit;
use crate::iges::{self, Parameter};
use crate::ipc::{self, Attr, Tag};
use crate::warning::{Warning, Warnings};

/// The description of a file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// The file's format.
    pub format: Format,
    /// As [`Board::revision`].
    pub revision: Option<String>,
    /// The application protocol that an IGES file claims.
    pub protocol: Option<String>,
    /// The program that the file says wrote it.
    pub sender: Option<String>,
    /// The unit that the board is held in: `mm`, `inch` or `micron`.
    pub unit: Option<&'static str>,
    /// The board's counts, unless there is a `refusal`.
    pub summary: Option<Summary>,
    /// Why no board can be read from an IGES file.
    pub refusal: Option<String>,
    /// As [`Board::steps`].
    pub steps: Vec<Step>,
    /// As [`Board::layers`].
    pub layers: Vec<Layer>,
    /// As [`Board::boms`].
    pub boms: Vec<Bom>,
    /// The entities of an IGES file, by type number.
    pub entities: Vec<EntityCount>,
    /// As [`Board::warnings`].
    pub warnings: Vec<Warning>,
}

/// One bill of materials of a file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Bom {
    /// Its name.
    pub name: String,
    /// What its header calls the assembly. May be empty.
    pub assembly: String,
    /// False for an assembly variant that gives way to another.
    pub chosen: bool,
}

/// How many entities of one type an IGES file has.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EntityCount {
    /// The type number.
    #[serde(rename = "type")]
    pub entity_type: u16,
    /// The type's name in the standard.
    pub name: &'static str,
    /// How many there are.
    pub count: usize,
}

impl Input {
    /// Describes the file. Unlike [`read`](Self::read), this succeeds on IGES that holds no board.
    pub fn info(self) -> Result<Info> {
        self.by_format(Self::xml_info, Self::iges_info)
    }

    fn xml_info(self) -> Result<Info> {
        let (document, origin, warnings) = self.parse(ipc::read)?;
        let board = Board::from_xml(&document, origin, warnings)?;
        Ok(Info { sender: xml_sender(&document), ..Info::of(&board) })
    }

    fn iges_info(self) -> Result<Info> {
        let (file, origin, warnings) = self.parse(iges::read)?;
        let info = match Board::from_iges(&file, origin, warnings.clone()) {
            Ok(board) => Info::of(&board),
            Err(error) if error.kind() == ErrorKind::Content => {
                Info { refusal: Some(error.message().into()), ..Info::empty(Format::Iges, &warnings) }
            }
            Err(error) => return Err(error),
        };
        let text = |number| match file.global.parameter(number) {
            Parameter::String(text) if !text.trim().is_empty() => Some(text.trim().to_owned()),
            _ => None,
        };
        let revision = Some(iges_version(&file).into());
        Ok(Info { revision, sender: text(5), protocol: text(26), entities: entity_counts(&file), ..info })
    }
}

impl Info {
    fn empty(format: Format, warnings: &Warnings) -> Self {
        Self {
            format,
            revision: None,
            protocol: None,
            sender: None,
            unit: None,
            summary: None,
            refusal: None,
            steps: Vec::new(),
            layers: Vec::new(),
            boms: Vec::new(),
            entities: Vec::new(),
            warnings: warnings.as_slice().to_vec(),
        }
    }

    fn of(board: &Board) -> Self {
        Self {
            revision: board.revision().map(str::to_owned),
            unit: Some(match board.design.unit {
                Unit::Millimetre => "mm",
                Unit::Inch => "inch",
                Unit::Micron => "micron",
            }),
            summary: Some(board.summary()),
            steps: board.steps().collect(),
            layers: board.layers().collect(),
            boms: board.boms().collect(),
            ..Self::empty(board.format(), &board.warnings)
        }
    }
}

fn xml_sender(document: &ipc::Document) -> Option<String> {
    let history = document.root().child(Tag::HistoryRecord)?;
    let package = history.descendants().find(|element| element.tag() == Tag::SoftwarePackage);
    let name = package.and_then(|package| package.str(Attr::Name)).or(history.str(Attr::Software))?;
    let revision = package.and_then(|package| package.str(Attr::Revision)).unwrap_or_default();
    Some(format!("{name} {revision}").trim().into())
}

/// What the version flag stands for (IGES 2.2.4.3.23), which also says how to take one out of range.
pub(super) fn iges_version(file: &iges::File) -> &'static str {
    const VERSIONS: [&str; 11] =
        ["1.0", "Y14.26M-1981", "2.0", "3.0", "Y14.26M-1987", "4.0", "Y14.26M-1989", "5.0", "5.1", "5.2", "5.3"];
    match file.global.parameter(23) {
        Parameter::Integer(flag @ 1..) => VERSIONS[flag.min(11) as usize - 1],
        _ => "2.0",
    }
}

fn entity_counts(file: &iges::File) -> Vec<EntityCount> {
    let mut counts = BTreeMap::new();
    file.entities().for_each(|entity| *counts.entry(entity.kind).or_default() += 1);
    counts
        .into_iter()
        .map(|(kind, count)| EntityCount { entity_type: kind.0, name: entity_name(kind.0), count })
        .collect()
}
