//! `lepconv._native`: what the Python package needs of the library. `lepconv/_native.pyi` gives its types.

mod board;
mod errors;
mod geometry;
mod options;
mod records;
mod work;

use std::ffi::OsString;

use lepconv::CheckOptions;
use pyo3::prelude::*;

use crate::options::Source;
use crate::work::{attempt, json};

/// The report, as JSON.
#[pyfunction]
fn check(py: Python, source: Source, only: Vec<String>, ignore: Vec<String>) -> PyResult<String> {
    let mut options = CheckOptions::default();
    (options.only, options.ignore) = (only, ignore);
    attempt(py, || json(&source.load()?.check_with(&options)?))
}

/// Runs the `lepconv` command, and returns its exit status.
#[pyfunction]
fn run(py: Python, command_line: Vec<OsString>) -> u8 {
    // As an exception, a panic would exit with 1, which means findings.
    const PANICKED: u8 = 101;
    py.detach(|| std::panic::catch_unwind(|| lepconv::cli::run(command_line)).unwrap_or(PANICKED))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::board::Board;
    #[pymodule_export]
    use crate::geometry::{Curve, Geometry, Outline, Region};
    #[pymodule_export]
    use crate::{check, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
