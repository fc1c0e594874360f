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

use crate::failure::{InFile, Result};
use crate::{Exit, batch, paths, terminal};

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

/// Reads a file, or standard input, and applies `--step`.
fn read_board(path: &Path, step: Option<&str>) -> Result<Board> {
    one_step(batch::load(path)?.read().in_file(path)?, step).in_file(path)
}

fn one_step(mut board: Board, step: Option<&str>) -> Result<Board> {
    step.map(|name| board.keep_step(name)).transpose()?;
    Ok(board)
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
