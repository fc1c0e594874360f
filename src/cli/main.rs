//! The `lepconv` command. It uses the library's public API and nothing else.

mod batch;
mod commands;
mod failure;
mod output;
mod paths;
mod terminal;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;

/// Converts printed-board data between IPC-2581 (XML) and IGES LEP, both ways.
///
/// An input's content decides its format, whatever its name. It may be wrapped in gzip, zstd or zip,
/// and `-` is standard input. Data goes to standard output and everything else to standard error.
#[derive(Parser)]
#[command(verbatim_doc_comment)]
#[command(
    name = "lepconv",
    version,
    after_help = "\
Examples:
  lepconv convert board.xml                   write board.igs
  lepconv convert board.igs -o back.xml       and back again
  lepconv diff board.xml back.xml             what changed?
  lepconv view board.xml -o board.html        look at it

Exit status: 0 done; 1 findings (differences, violations, warnings under --strict); 2 could not do it."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

/// How a run ends. The worst of its files decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    Findings = 1,
    Failed = 2,
}

impl Exit {
    fn findings_if(found: bool) -> Self {
        if found { Self::Findings } else { Self::Done }
    }
}

/// The command line. A Windows shell leaves wildcards for the program to expand; elsewhere `wild` changes nothing.
fn command_line() -> Vec<OsString> {
    let plain: Vec<_> = std::env::args_os().collect();
    // `wild` takes brackets for a pattern too, and would open `board1.xml` for `board[1].xml`.
    let has_wildcard = plain.iter().any(|word| word.as_encoded_bytes().iter().any(|byte| b"*?".contains(byte)));
    if has_wildcard { wild::args_os().collect() } else { plain }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse_from(command_line());
    output::guard_against_signals();
    let exit = arguments.command.run().unwrap_or_else(|failure| {
        terminal::note(&failure.notice());
        Exit::Failed
    });
    ExitCode::from(exit as u8)
}
