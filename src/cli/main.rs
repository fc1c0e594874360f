//! The `lepconv` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(lepconv::cli::run(std::env::args_os().collect()))
}
