//! Shop reports: the BOM, placement, netlist and drill tables. `docs/reports.md` describes them.
//!
//! A report depends only on what the board is, never on the order of a table in the design, so it
//! is the same from either format.

mod bom;
mod d356;
mod drill;
mod layout;
mod netlist;
mod placement;
mod sheet;
#[cfg(test)]
mod tests;

use std::io::Write;

use serde::Serialize;

use crate::error::{Error, ErrorKind, Result};
use crate::lep::{Catalog, Design};
use crate::warning::{Position, Warnings};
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
}

pub fn write(
    design: &Design,
    catalog: &Catalog,
    kind: ReportKind,
    format: ReportFormat,
    out: &mut dyn Write,
    warnings: &mut Warnings,
) -> Result<()> {
    match (kind, format) {
        (ReportKind::Netlist, ReportFormat::IpcD356) => d356::write(design, out, warnings),
        (_, ReportFormat::IpcD356) => {
            Err(Error::new(ErrorKind::Options, Position::File, "only the netlist can be written as IPC-D-356"))
        }
        (ReportKind::Bom, _) => write_sheet(&bom::Bom::of(design, catalog), kind, format, out),
        (ReportKind::Placement, _) => write_sheet(&placement::Placements::of(design)?, kind, format, out),
        (ReportKind::Netlist, _) => write_sheet(&netlist::Netlist::of(design), kind, format, out),
        (ReportKind::Drill, _) => write_sheet(&drill::Drills::of(design)?, kind, format, out),
    }
}

#[derive(Serialize)]
struct Json<'a, S> {
    report: ReportKind,
    #[serde(flatten)]
    sheet: &'a S,
}

fn write_sheet(sheet: &impl Sheet, report: ReportKind, format: ReportFormat, out: &mut dyn Write) -> Result<()> {
    if format == ReportFormat::Json {
        serde_json::to_writer_pretty(&mut *out, &Json { report, sheet }).map_err(std::io::Error::from)?;
        Ok(writeln!(out)?)
    } else {
        Ok(sheet.write_csv(out)?)
    }
}
