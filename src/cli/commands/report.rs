//! `lepconv report`

use std::path::PathBuf;

use clap::ValueEnum;
use lepconv::{ReportFormat, ReportKind};

use super::{Selection, Verbosity, read_board};
use crate::cli::failure::{InFile, Result};
use crate::cli::output::Output;
use crate::cli::{Exit, paths};

/// Write a bill of materials, or a netlist, placement, drill or stack-up table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv report bom board.xml -o bom.xlsx
  lepconv report placement board.xml --format assembler -o placement.csv
  lepconv report placement board.igs --json
  lepconv report netlist board.xml -o board.d356")]
pub struct Report {
    /// The report to write
    #[arg(ignore_case = true)]
    kind: KindFlag,
    /// A file, or - for standard input
    input: PathBuf,
    /// The output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// The output's format [default: json for .json; xlsx for .xlsx; ipc-d-356 for .d356, .356 and .ipc; else csv]
    #[arg(long, ignore_case = true)]
    format: Option<FormatFlag>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    verbosity: Verbosity,
}

#[derive(Clone, Copy, ValueEnum)]
enum KindFlag {
    /// Parts grouped by number, with quantities and makers
    Bom,
    /// The pins of each net
    Netlist,
    /// Each part's position, rotation, side and package
    Placement,
    /// Holes and slots
    Drill,
    /// The layers, with their thicknesses and materials
    #[value(alias = "stack-up")]
    Stackup,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatFlag {
    Csv,
    Json,
    /// An Excel workbook
    Xlsx,
    /// The CSV that assemblers import; for the BOM and the placement only
    Assembler,
    /// For the netlist only
    #[value(name = "ipc-d-356", aliases = ["ipc356", "d356"])]
    IpcD356,
}

impl Report {
    pub fn run(&self) -> Result<Exit> {
        let kind = match self.kind {
            KindFlag::Bom => ReportKind::Bom,
            KindFlag::Netlist => ReportKind::Netlist,
            KindFlag::Placement => ReportKind::Placement,
            KindFlag::Drill => ReportKind::Drill,
            KindFlag::Stackup => ReportKind::Stackup,
        };
        let output = Output::open_apart_from(&self.output, &[&self.input])?;
        let board = read_board(&self.input, &self.selection)?;
        let warnings = output.write(|out| board.report(out, kind, self.format())).in_file(&self.input)?;
        Ok(self.verbosity.conclude(&self.input, &warnings))
    }

    fn format(&self) -> ReportFormat {
        let stated = self.format.or(self.json.then_some(FormatFlag::Json));
        match (stated, paths::extension(&paths::unwrapped(&self.output)).as_str()) {
            (Some(FormatFlag::Json), _) | (None, "json") => ReportFormat::Json,
            (Some(FormatFlag::Xlsx), _) | (None, "xlsx") => ReportFormat::Xlsx,
            (Some(FormatFlag::Assembler), _) => ReportFormat::Assembler,
            (Some(FormatFlag::IpcD356), _) | (None, "d356" | "356" | "ipc") => ReportFormat::IpcD356,
            (Some(FormatFlag::Csv) | None, _) => ReportFormat::Csv,
        }
    }
}
