//! Shop reports: the BOM, placement, netlist, drill and stack-up tables. `docs/reports.md` describes them.
//!
//! A report depends only on what the board is, never on the order of a table in the design, so it
//! is the same from either format.

mod assembler;
mod bom;
mod csv;
mod d356;
mod drill;
mod layout;
mod netlist;
mod placement;
mod sheet;
mod stackup;
#[cfg(test)]
mod tests;
mod xlsx;

use std::io::Write;

use serde::Serialize;

use crate::error::{Error, ErrorKind, Result};
use crate::lep::{Catalog, Component, Design, Named, ShortNames};
use crate::names::Name;
use crate::natural::Natural;
use crate::warning::{Position, Warnings};
use assembler::Assembly;
pub use bom::value_of;
use csv::Reader;
pub use layout::{Board, Fixed, reach_in_words, side_of};
use sheet::Sheet;

/// What a report lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ReportKind {
    /// The parts to buy, grouped, with quantities and approved sources.
    Bom,
    /// Each part's position, rotation and side.
    Placement,
    /// The pins of each net.
    Netlist,
    /// Each hole and slot.
    Drill,
    /// The layers of each step and zone, with their thicknesses and materials.
    Stackup,
}

impl ReportKind {
    fn title(self) -> &'static str {
        match self {
            Self::Bom => "BOM",
            Self::Placement => "Placement",
            Self::Netlist => "Netlist",
            Self::Drill => "Drill",
            Self::Stackup => "Stack-up",
        }
    }
}

/// How a report is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// For spreadsheets. Text that one would evaluate or alter gets a leading apostrophe.
    #[default]
    Csv,
    /// For programs. Text is exact.
    Json,
    /// IPC-D-356A, for bare-board testers. Only the netlist has this form.
    IpcD356,
    /// An Excel workbook, with the columns of [`Self::Csv`]. Text is exact.
    Xlsx,
    /// The CSV that assemblers import, with their headings. Only the BOM and the placement have this form.
    Assembler,
}

/// What a report is about.
struct Subject<'a> {
    design: &'a Design,
    catalog: &'a Catalog,
    names: ShortNames<'a>,
}

impl<'a> Subject<'a> {
    fn name(&self, kind: Named, name: Name) -> Natural<'a> {
        Natural(self.names.of(kind, name))
    }

    fn package(&self, component: &Component) -> &'a str {
        self.names.of(Named::Package, self.design.packages[component.package].std_name)
    }

    /// The number by which a component's part is best known.
    fn part_number(&self, component: &Component) -> &'a str {
        self.names.of(Named::PartNumber, component.part.best().unwrap_or_default())
    }
}

/// IPC-D-356 and the assembler's tables fail with [`ErrorKind::Content`] if they would list nothing.
pub fn write(
    design: &Design,
    catalog: &Catalog,
    kind: ReportKind,
    format: ReportFormat,
    out: &mut dyn Write,
    warnings: &mut Warnings,
) -> Result<()> {
    let subject = &Subject { design, catalog, names: ShortNames::new(design) };
    let misfit = |message| Err(Error::new(ErrorKind::Options, Position::File, message));
    match kind {
        ReportKind::Bom | ReportKind::Placement => warnings.merge(&catalog.bom_warnings),
        ReportKind::Stackup => warnings.merge(&catalog.stackups.warnings),
        ReportKind::Netlist | ReportKind::Drill => {}
    }
    match (kind, format) {
        (ReportKind::Netlist, ReportFormat::IpcD356) => {
            let shortened = d356::write(subject, out, warnings)?;
            warnings.merge(shortened.as_slice());
            Ok(())
        }
        (_, ReportFormat::IpcD356) => misfit("only the netlist can be written as IPC-D-356"),
        (ReportKind::Bom, ReportFormat::Assembler) => {
            Ok(csv::write(&Assembly::of(subject)?.purchases()?, Reader::Importer, out)?)
        }
        (ReportKind::Placement, ReportFormat::Assembler) => {
            Ok(csv::write(&Assembly::of(subject)?.positions(warnings)?, Reader::Importer, out)?)
        }
        (_, ReportFormat::Assembler) => misfit("only the BOM and the placement have an assembler's form"),
        (ReportKind::Bom, _) => write_sheet(&bom::Bom::of(subject), kind, format, out, warnings),
        (ReportKind::Placement, _) => write_sheet(&placement::Placements::of(subject)?, kind, format, out, warnings),
        (ReportKind::Netlist, _) => write_sheet(&netlist::Netlist::of(subject), kind, format, out, warnings),
        (ReportKind::Drill, _) => write_sheet(&drill::Drills::of(subject)?, kind, format, out, warnings),
        (ReportKind::Stackup, _) => write_sheet(&stackup::Stackups::of(subject)?, kind, format, out, warnings),
    }
}

/// The tables of a fabrication package. Each fails with [`ErrorKind::Content`] if it would list nothing.
pub struct PackageTables {
    pub netlist: Result<Vec<u8>>,
    pub placement: Result<Vec<u8>>,
    pub bom: Result<Vec<u8>>,
}

impl PackageTables {
    pub fn of(design: &Design, catalog: &Catalog, warnings: &mut Warnings) -> Self {
        let subject = &Subject { design, catalog, names: ShortNames::new(design) };
        warnings.merge(&catalog.bom_warnings);
        let mut text = Vec::new();
        // The Gerber files name each pad's part and pin in full, so a shortened label loses nothing.
        let netlist = d356::write(subject, &mut text, warnings).map(|_shortened| text);
        let placement = Assembly::of(subject).and_then(|assembly| imported(&assembly.positions(warnings)?));
        let bom = Assembly::of(subject).and_then(|assembly| imported(&assembly.purchases()?));
        Self { netlist, placement, bom }
    }
}

fn imported(sheet: &impl Sheet) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    csv::write(sheet, Reader::Importer, &mut text)?;
    Ok(text)
}

#[derive(Serialize)]
struct Json<'a, S> {
    report: ReportKind,
    #[serde(flatten)]
    sheet: &'a S,
}

/// Serialised, a sheet is its JSON form.
fn write_sheet(
    sheet: &(impl Sheet + Serialize),
    report: ReportKind,
    format: ReportFormat,
    out: &mut dyn Write,
    warnings: &mut Warnings,
) -> Result<()> {
    match format {
        ReportFormat::Json => {
            serde_json::to_writer_pretty(&mut *out, &Json { report, sheet }).map_err(std::io::Error::from)?;
            Ok(writeln!(out)?)
        }
        ReportFormat::Xlsx => xlsx::write(sheet, report.title(), out, warnings),
        _ => Ok(csv::write(sheet, Reader::Spreadsheet, out)?),
    }
}
