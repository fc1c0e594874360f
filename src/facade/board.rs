//! A board, from either format.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use super::input::Origin;
use super::{Format, Input};
use crate::catalog::with_variant;
use crate::edits::{Edits, FoundSeal};
use crate::error::{Error, ErrorKind, Result};
use crate::lep::{self, Catalog, Design, LevelId, Named, ShortNames};
use crate::map::Dialect;
use crate::warning::{Position, Warning, Warnings};
use crate::{iges, ipc, map};

/// Everything in one IPC-2581 or IGES file: a board, or a panel and its boards.
///
/// ```
/// let board = lepconv::Board::open("fixtures/demo.xml")?;
/// for warning in board.warnings() {
///     eprintln!("{warning}");
/// }
/// assert_eq!(board.summary().copper_layers, 4);
/// # Ok::<(), lepconv::Error>(())
/// ```
#[derive(Clone)]
pub struct Board {
    pub(super) design: Design,
    pub(super) origin: Origin,
    pub(super) warnings: Warnings,
    /// What was changed in the model since it came from XML, if it was read from an edited IGES file.
    pub(super) edits: Option<Edits>,
    format: Format,
    revision: Option<String>,
    catalog: OnceLock<Catalog>,
}

impl Board {
    /// Reads a file of either format, which may be compressed.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Input::open(path)?.read()
    }

    /// Reads a file's content from memory.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_reader(bytes)
    }

    /// Reads a file's content from a stream, to its end.
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        Input::from_reader(reader)?.read()
    }

    /// The format that it was read from.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The revision that the file states: of IPC-2581, such as `C`, or of IGES, such as `5.3`.
    pub fn revision(&self) -> Option<&str> {
        self.revision.as_deref()
    }

    /// What was repaired, guessed or left out in reading it.
    pub fn warnings(&self) -> &[Warning] {
        self.warnings.as_slice()
    }

    /// Drops every step but the one named and those that it repeats: one board out of a panel.
    pub fn keep_step(&mut self, name: &str) -> Result<()> {
        let steps = self.design.steps.entries().map(|(id, step)| (id, &self.design.names[step.name]));
        let id = self.choose("step", self.spelled_in_file(Named::Step, name, steps.clone()), steps)?;
        map::keep_step(&mut self.design, id);
        self.catalog.take();
        Ok(())
    }

    /// Makes this BOM the assembly variant that counts, in place of the one that the file names.
    ///
    /// The file keeps all its BOMs, and whatever is written from the board says which was chosen.
    ///
    /// ```
    /// let mut board = lepconv::Board::open("fixtures/board/bom-variants.xml")?;
    /// assert_eq!(board.components().filter(|part| part.populated).count(), 2);
    /// board.choose_bom("FULL")?;
    /// assert_eq!(board.components().filter(|part| part.populated).count(), 3);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn choose_bom(&mut self, name: &str) -> Result<()> {
        let boms = &self.catalog().boms;
        let place = self.choose("BOM", name, boms.iter().map(|bom| bom.name.as_str()).enumerate())?;
        if boms.iter().all(|bom| bom.chosen) {
            return Ok(());
        }
        // Parts take their numbers from the BOM as a file is mapped, so the file is mapped again.
        let blame = |error| self.origin.blame(error);
        let mut warnings = self.warnings.clone();
        let source = self.restore(Dialect::Source, &mut warnings).map_err(blame)?;
        // Whatever there is to say about the source was said when it was first read.
        let design = map::to_lep(&with_variant(&source, place), &mut Warnings::default()).map_err(blame)?;
        let catalog = map::catalog(&design);
        if !catalog.boms.get(place).is_some_and(|bom| bom.chosen) {
            let message = format!("BOM {name:?} cannot be chosen, since it has no header that could say so");
            return Err(blame(Error::new(ErrorKind::Content, Position::File, message)));
        }
        (self.design, self.catalog, self.warnings, self.edits) = (design, catalog.into(), warnings, None);
        Ok(())
    }

    pub(super) fn from_xml(document: &ipc::Document, origin: Origin, mut warnings: Warnings) -> Result<Self> {
        let design = map::to_lep(document, &mut warnings)?;
        let revision = document.revision().map(str::to_owned);
        Ok(Self { design, origin, format: Format::Xml, revision, warnings, edits: None, catalog: OnceLock::new() })
    }

    pub(super) fn from_iges(file: &iges::File, origin: Origin, mut warnings: Warnings) -> Result<Self> {
        let mut seal = None;
        // Decoding uses one core, which leaves another for the checksum.
        let design = rayon::in_place_scope(|scope| {
            scope.spawn(|_| seal = FoundSeal::of(file));
            lep::decode::decode(file, origin.folder(), &mut warnings)
        });
        let design = map::migrate(design?, &mut warnings)?;
        let revision = Some(super::info::iges_version(file).into());
        let mut board =
            Self { design, origin, format: Format::Iges, revision, warnings, edits: None, catalog: OnceLock::new() };
        if let Some(seal) = seal {
            board.notice_edits(file, seal);
        }
        Ok(board)
    }

    pub(super) fn catalog(&self) -> &Catalog {
        self.catalog.get_or_init(|| map::catalog(&self.design))
    }

    pub(super) fn level(&self, name: &str) -> Result<LevelId> {
        let levels = self.design.levels.entries().map(|(id, level)| (id, &self.design.names[level.name]));
        self.choose("layer", self.spelled_in_file(Named::Layer, name, levels.clone()), levels)
    }

    /// The levels of the layers named, each once.
    pub(super) fn levels(&self, names: &[String]) -> Result<Vec<LevelId>> {
        let mut chosen = Vec::new();
        for name in names {
            let id = self.level(name)?;
            if !chosen.contains(&id) {
                chosen.push(id);
            }
        }
        Ok(chosen)
    }

    /// The file's `LAYER:F.Cu` for the `F.Cu` that reports and pictures show. Any other name stays as it is.
    pub(super) fn spelled_in_file<'a, T>(
        &self,
        kind: Named,
        name: &'a str,
        choices: impl Iterator<Item = (T, &'a str)>,
    ) -> &'a str {
        let choices: Vec<_> = choices.map(|choice| choice.1).collect();
        if choices.contains(&name) {
            return name;
        }
        let names = ShortNames::new(&self.design);
        let alike: Vec<_> =
            choices.iter().filter(|choice| names.of_text(kind, choice).eq_ignore_ascii_case(name)).collect();
        let found = alike.iter().find(|choice| names.of_text(kind, choice) == name || alike.len() == 1);
        found.map_or(name, |choice| choice)
    }

    /// The choice of this name, else the only one that differs from it in letter case alone.
    pub(super) fn choose<'a, T: Copy>(
        &self,
        what: &str,
        name: &str,
        choices: impl Iterator<Item = (T, &'a str)>,
    ) -> Result<T> {
        const LISTED: usize = 60;
        let choices: Vec<_> = choices.collect();
        let alike: Vec<_> = choices.iter().filter(|choice| choice.1.eq_ignore_ascii_case(name)).collect();
        if let Some(choice) = alike.iter().find(|choice| choice.1 == name || alike.len() == 1) {
            return Ok(choice.0);
        }
        let listed: Vec<_> = choices.iter().take(LISTED).map(|choice| format!("{:?}", choice.1)).collect();
        let more = if choices.len() > LISTED { ", ..." } else { "" };
        let listed = if listed.is_empty() { "none".to_owned() } else { listed.join(", ") };
        let message = format!("there is no {what} {name:?}; the file has {listed}{more}");
        Err(self.origin.blame(Error::new(ErrorKind::Options, Position::File, message)))
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Board").field("format", &self.format).field("summary", &self.summary()).finish_non_exhaustive()
    }
}

impl Input {
    /// Parses the board.
    pub fn read(self) -> Result<Board> {
        self.by_format(
            |xml| xml.parse(ipc::read).and_then(|(file, origin, warnings)| Board::from_xml(&file, origin, warnings)),
            |igs| igs.parse(iges::read).and_then(|(file, origin, warnings)| Board::from_iges(&file, origin, warnings)),
        )
    }
}
