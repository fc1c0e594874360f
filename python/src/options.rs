//! Arguments, as the library's options.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use lepconv::{Format, Input, Profile, ReportKind, Revision, WriteOptions};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::errors::wrong_option;

#[derive(FromPyObject)]
pub enum Source {
    Content(PyBackedBytes),
    Path(PathBuf),
}

impl Source {
    pub fn load(&self) -> lepconv::Result<Input> {
        match self {
            Self::Content(bytes) => Input::from_reader(&bytes[..]),
            Self::Path(path) => Input::open(path),
        }
    }
}

/// The keywords of `Board.save`.
#[derive(FromPyObject)]
pub struct Writing {
    #[pyo3(item)]
    format: Option<String>,
    #[pyo3(item, default)]
    revision: Option<String>,
    #[pyo3(item, default)]
    checksum: bool,
    #[pyo3(item, default)]
    profile: Option<String>,
    #[pyo3(item, default)]
    layers: Vec<String>,
    #[pyo3(item, default)]
    nets: Vec<String>,
    #[pyo3(item, default)]
    plating_mm: Option<f64>,
    #[pyo3(item, default)]
    thickness_mm: Option<f64>,
    #[pyo3(item, default)]
    height_mm: Option<f64>,
    #[pyo3(item, default)]
    timestamp: Option<SystemTime>,
}

impl Writing {
    /// Without a format, `path` must name one.
    pub fn options(self, py: Python, path: &Path) -> PyResult<WriteOptions> {
        let format = match &self.format {
            Some(name) => format(py, name)?,
            None => format_named(py, path)?,
        };
        let mut options = WriteOptions::new(format);
        if let Some(name) = &self.revision {
            let revisions = [("C", Revision::C), ("B", Revision::B), ("iec", Revision::Iec)];
            options.revision = Some(choose(py, "revision", name, &revisions)?);
        }
        if let Some(name) = &self.profile {
            let profiles =
                [("lep", Profile::Lep), ("flat", Profile::Flat), ("solid", Profile::Solid), ("stack", Profile::Stack)];
            options.profile = choose(py, "profile", name, &profiles)?;
        }
        (options.checksum, options.layers, options.nets) = (self.checksum, self.layers, self.nets);
        (options.plating_mm, options.thickness_mm) = (self.plating_mm, self.thickness_mm);
        (options.height_mm, options.timestamp) = (self.height_mm, self.timestamp);
        Ok(options)
    }
}

fn format(py: Python, name: &str) -> PyResult<Format> {
    let formats = [("xml", Format::Xml), ("iges", Format::Iges), ("step", Format::Step), ("gerber", Format::Gerber)];
    choose(py, "format", name, &formats)
}

fn format_named(py: Python, path: &Path) -> PyResult<Format> {
    let unknown = || format!("{} must end in .xml, .igs, .step or .zip, unless a format is given", path.display());
    lepconv::cli::format_named(path).ok_or_else(|| wrong_option(py, unknown()))
}

pub fn report_kind(py: Python, name: &str) -> PyResult<ReportKind> {
    use ReportKind::*;
    let kinds = [("bom", Bom), ("placement", Placement), ("netlist", Netlist), ("drill", Drill), ("stackup", Stackup)];
    choose(py, "report", name, &kinds)
}

fn choose<T: Copy>(py: Python, what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    if let Some(choice) = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(name)) {
        return Ok(choice.1);
    }
    let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
    Err(wrong_option(py, format!("there is no {what} {name:?}; choose from {}", names.join(", "))))
}
