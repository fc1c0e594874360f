//! The `lepconv` command. It uses the library's public API and nothing else.
//!
//! It is part of the library so that the Python package can install it too. What is public here is for that package
//! and `main.rs` alone, and may change in any release.

mod batch;
mod commands;
mod failure;
mod output;
mod paths;
mod save;
mod terminal;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::Write;

use clap::Parser;

use commands::Command;
pub use save::{format_named, save, save_view, view_format_named};

/// Converts printed-board data between IPC-2581 (XML) and IGES LEP, both ways, and to Gerber and STEP.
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

/// A Windows shell leaves wildcards for the program to expand.
fn with_wildcards_expanded(plain: Vec<OsString>) -> Vec<OsString> {
    // `wild` takes brackets for a pattern too, and would open `board1.xml` for `board[1].xml`.
    let has_wildcard = plain.iter().any(|word| word.as_encoded_bytes().iter().any(|byte| b"*?".contains(byte)));
    if !cfg!(windows) || !has_wildcard {
        return plain;
    }
    // It reads the line of the whole process, which under Python starts with the interpreter's own words.
    let before = std::env::args_os().len().saturating_sub(plain.len() - 1);
    plain.into_iter().take(1).chain(wild::args_os().skip(before)).collect()
}

/// Runs the process's command line, which starts with the command's name, and returns the exit status.
///
/// It takes over the process: it handles signals, and exits by itself after `--help` or a wrong flag.
pub fn run(command_line: Vec<OsString>) -> u8 {
    let arguments = Arguments::parse_from(with_wildcards_expanded(command_line));
    output::guard_against_signals();
    let exit = arguments.command.run().unwrap_or_else(|failure| {
        terminal::note(&failure.notice());
        Exit::Failed
    });
    // Python does not empty Rust's buffer as it exits. Whatever succeeded has been flushed and checked already.
    let _ = std::io::stdout().flush();
    exit as u8
}
