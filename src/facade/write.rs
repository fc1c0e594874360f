//! Writing a board in either format.

use std::io::{BufWriter, Write};
use std::time::SystemTime;

use super::{Board, Format};
use crate::error::{Error, ErrorKind, Result};
use crate::ipc::{self, Revision};
use crate::lep::encode::Cover;
use crate::limits;
use crate::map::{self, Dialect};
use crate::warning::{Position, Warning, Warnings};

/// What an IGES or STEP file is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// The whole design, by the LEP protocol. Only this one converts back.
    #[default]
    Lep,
    /// The outline, holes and layers as 2D curves and faces, for mechanical CAD.
    Flat,
    /// The board and its parts as solids, for enclosure design.
    Solid,
    /// The bare board's dielectrics, copper and barrels as solids, for thermal and field simulation.
    Stack,
}

/// How [`Board::write`] writes. An option that does not fit the format or profile is an error.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The format to write.
    pub format: Format,
    /// XML: a revision to conform to. `None` restores the source's own, or is C for IGES from elsewhere.
    pub revision: Option<Revision>,
    /// XML: append the MD5 trailer even if the source had none.
    pub checksum: bool,
    /// IGES and STEP: what the file is for. STEP holds [`Profile::Solid`], its default, or [`Profile::Stack`].
    pub profile: Profile,
    /// [`Profile::Flat`] and [`Profile::Stack`]: the layers to write. Empty means all copper, and in a stack
    /// without `nets` the dielectrics too.
    ///
    /// [`Format::Gerber`]: layers to write beside the copper, mask, paste and legend. If one of those is named, only
    /// the layers named are written.
    pub layers: Vec<String>,
    /// [`Profile::Stack`]: the nets whose copper to write. Empty means all copper.
    pub nets: Vec<String>,
    /// [`Profile::Stack`]: the wall of a plated hole, instead of 0.025 mm.
    pub plating_mm: Option<f64>,
    /// [`Profile::Solid`] and [`Profile::Stack`]: the board's thickness where the source gives none, instead of 1.6 mm.
    /// [`Format::Gerber`] takes it too, and otherwise states none.
    pub thickness_mm: Option<f64>,
    /// [`Profile::Solid`]: a part's height where the source gives none, instead of 1 mm.
    pub height_mm: Option<f64>,
    /// IGES and STEP: the date in the file's header. `None` means now; nothing else varies between runs.
    pub timestamp: Option<SystemTime>,
    /// LEP: the name that the file will have, by which other files refer to it. `None` names it after its board.
    pub file_name: Option<String>,
}

impl WriteOptions {
    /// The defaults for a format.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            revision: None,
            checksum: false,
            profile: if format == Format::Step { Profile::Solid } else { Profile::Lep },
            layers: Vec::new(),
            nets: Vec::new(),
            plating_mm: None,
            thickness_mm: None,
            height_mm: None,
            timestamp: None,
            file_name: None,
        }
    }

    /// Whether the options fit each other, as [`Board::write`] requires.
    pub fn validate(&self) -> Result<()> {
        let sizes = [self.thickness_mm, self.height_mm];
        let (is_gerber, has_solids) =
            (self.format == Format::Gerber, matches!(self.profile, Profile::Solid | Profile::Stack));
        let misfit = if self.format != Format::Xml && (self.revision.is_some() || self.checksum) {
            "a revision or checksum applies only to XML output"
        } else if !matches!(self.format, Format::Iges | Format::Step) && self.profile != Profile::Lep {
            "a profile applies only to IGES and STEP output"
        } else if self.format == Format::Step && !has_solids {
            "STEP holds only the solid and stack profiles"
        } else if !is_gerber && !matches!(self.profile, Profile::Flat | Profile::Stack) && !self.layers.is_empty() {
            "a choice of layers applies only to the flat profile, the stack profile and Gerber"
        } else if self.profile != Profile::Stack && (!self.nets.is_empty() || self.plating_mm.is_some()) {
            "a choice of nets or a plating applies only to the stack profile"
        } else if is_gerber && self.height_mm.is_some() {
            "a part's height does not apply to Gerber"
        } else if self.profile != Profile::Solid && self.height_mm.is_some() {
            "a part's height applies only to the solid profile"
        } else if !is_gerber && !has_solids && self.thickness_mm.is_some() {
            "a thickness applies only to the solid profile, the stack profile and Gerber"
        } else if sizes.iter().flatten().any(|&mm| !(mm > 0.0 && mm < limits::COORDINATE)) {
            "a thickness or height must be a positive number of millimetres"
        } else {
            return self.date().map(drop);
        };
        Err(Error::new(ErrorKind::Options, Position::File, misfit))
    }

    fn date(&self) -> Result<jiff::Timestamp> {
        jiff::Timestamp::try_from(self.timestamp.unwrap_or_else(SystemTime::now))
            .map_err(|_| Error::new(ErrorKind::Options, Position::File, "the timestamp is out of range"))
    }
}

impl Board {
    /// Writes the board, and returns the warnings of the whole conversion: reading and writing.
    ///
    /// `out` needs no buffer. After an error it may hold part of a file.
    ///
    /// ```
    /// use lepconv::{Board, Format, Revision, WriteOptions};
    ///
    /// let mut options = WriteOptions::new(Format::Xml);
    /// options.revision = Some(Revision::B);
    /// let mut xml = Vec::new();
    /// Board::open("fixtures/demo.xml")?.write(&mut xml, &options)?;
    /// assert_eq!(Board::from_bytes(&xml)?.revision(), Some("B"));
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn write(&self, mut out: impl Write, options: &WriteOptions) -> Result<Vec<Warning>> {
        options.validate()?;
        self.produce(&mut out, &|out, warnings| match options.format {
            Format::Xml => self.write_xml(options, out, warnings),
            Format::Iges => self.write_iges(options, out, warnings),
            Format::Step => self.write_shapes(options, options.date()?, out, warnings),
            Format::Gerber => self.write_package(options, out, warnings),
        })
    }

    /// Runs one of the writers through a buffer, and adds its warnings to the reader's.
    pub(super) fn produce(
        &self,
        out: &mut dyn Write,
        writer: &dyn Fn(&mut dyn Write, &mut Warnings) -> Result<()>,
    ) -> Result<Vec<Warning>> {
        let mut warnings = Warnings::default();
        warnings.merge(self.warnings());
        let mut out = BufWriter::with_capacity(1 << 16, out);
        writer(&mut out, &mut warnings).map_err(|error| self.origin.blame(error))?;
        out.flush()?;
        Ok(warnings.into_vec())
    }

    fn write_xml(&self, options: &WriteOptions, out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
        let revision = options.revision.or((!map::carries_source(&self.design)).then_some(Revision::C));
        let dialect = if revision.is_some() { Dialect::Standard } else { Dialect::Source };
        let mut document = self.restore(dialect, warnings)?;
        let checksum = options.checksum || document.checksum != ipc::Checksum::Absent;
        if let Some(revision) = revision {
            document = ipc::conform(document, revision, warnings);
        }
        ipc::write(&document, checksum, out, warnings)
    }

    fn write_iges(&self, options: &WriteOptions, out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
        let date = options.date()?;
        match options.profile {
            Profile::Lep => {
                let file_name = options.file_name.as_deref();
                self.encode(Cover { timestamp: date, file_name, ..Cover::default() }, out, warnings)
            }
            Profile::Flat | Profile::Solid | Profile::Stack => self.write_shapes(options, date, out, warnings),
        }
    }
}
