//! One file for each command.

mod check;
mod convert;
mod diff;
mod info;
mod manual;
mod report;
mod roundtrip;
mod view;

use std::path::Path;

use lepconv::{Board, Warning};
pub use view::format_named as view_format_named;

use crate::cli::failure::{InFile, Result};
use crate::cli::{Exit, batch, paths, terminal};

#[derive(clap::Subcommand)]
pub enum Command {
    Convert(convert::Convert),
    Roundtrip(roundtrip::Roundtrip),
    Diff(diff::Diff),
    Check(check::Check),
    Info(info::Info),
    Report(report::Report),
    View(view::View),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Command {
    pub fn run(&self) -> Result<Exit> {
        match self {
            Self::Convert(command) => command.run(),
            Self::Roundtrip(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Info(command) => command.run(),
            Self::Report(command) => command.run(),
            Self::View(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}

/// Reads a file, or standard input.
fn read_board(path: &Path, selection: &Selection) -> Result<Board> {
    selection.apply(batch::load(path)?.read().in_file(path)?).in_file(path)
}

/// Which of a file's boards and assembly variants a command works on.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Selection {
    /// Keep only this step and those that it repeats
    #[arg(long, value_name = "NAME")]
    step: Option<String>,
    /// The assembly variant, by its BOM; `lepconv info` lists them [default: the one that the file names]
    #[arg(long, value_name = "NAME")]
    bom: Option<String>,
}

impl Selection {
    fn apply(&self, mut board: Board) -> Result<Board> {
        if let Some(name) = &self.bom {
            board.choose_bom(name)?;
        }
        if let Some(name) = &self.step {
            board.keep_step(name)?;
        }
        Ok(board)
    }
}

/// A file's warnings under its name, or nothing if it has none.
fn warnings_of(path: &Path, warnings: &[Warning]) -> String {
    if warnings.is_empty() {
        return String::new();
    }
    let heading = format!("{}: {}", paths::shown(path), terminal::count(warnings.len(), "warning"));
    terminal::line(heading) + &terminal::warning_lines(warnings)
}

/// What a command on one file does with its warnings.
#[derive(clap::Args)]
struct Verbosity {
    /// Exit with 1 on any warning
    #[arg(long)]
    strict: bool,
    /// Print no warnings, unless --strict makes them count
    #[arg(short, long)]
    quiet: bool,
}

impl Verbosity {
    fn conclude(&self, path: &Path, warnings: &[Warning]) -> Exit {
        if self.strict || !self.quiet {
            terminal::note(&warnings_of(path, warnings));
        }
        Exit::findings_if(self.strict && !warnings.is_empty())
    }
}
