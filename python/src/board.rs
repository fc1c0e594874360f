//! The board that `lepconv.Board` wraps. Whatever draws warnings returns them beside its result.

use std::path::{Path, PathBuf};

use lepconv::{DiffOptions, Format, ReportFormat, ViewFormat, ViewOptions, Warning, cli};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::geometry::{Outline, Region};
use crate::options::{self, Source, Writing};
use crate::records::{Object, Record, records};
use crate::work::{attempt, compute, json};

type Tuple<'py> = Bound<'py, PyTuple>;

#[pyclass(frozen, module = "lepconv._native")]
pub struct Board(lepconv::Board);

impl Board {
    fn selected(mut board: lepconv::Board, step: Option<&str>, bom: Option<&str>) -> lepconv::Result<Self> {
        if let Some(name) = bom {
            board.choose_bom(name)?;
        }
        if let Some(name) = step {
            board.keep_step(name)?;
        }
        Ok(Self(board))
    }

    /// A writer repeats the warnings of reading, which Python has had already.
    fn news<'py>(&self, py: Python<'py>, mut warnings: Vec<Warning>) -> PyResult<Tuple<'py>> {
        warnings.retain(|warning| !self.0.warnings().contains(warning));
        records(py, warnings)
    }
}

fn list<'py, I: Iterator<Item: Record + Send>>(
    py: Python<'py>,
    all: impl FnOnce() -> I + Send,
) -> PyResult<Tuple<'py>> {
    records(py, compute(py, || Vec::from_iter(all()))?)
}

#[pymethods]
impl Board {
    #[staticmethod]
    fn open(py: Python, source: Source, step: Option<&str>, bom: Option<&str>) -> PyResult<Self> {
        attempt(py, || Self::selected(source.load()?.read()?, step, bom))
    }

    fn select(&self, py: Python, step: Option<&str>, bom: Option<&str>) -> PyResult<Self> {
        attempt(py, || Self::selected(self.0.clone(), step, bom))
    }

    fn format(&self) -> &'static str {
        if self.0.format() == Format::Xml { "xml" } else { "iges" }
    }

    fn revision(&self) -> Option<&str> {
        self.0.revision()
    }

    fn summary(&self) -> String {
        self.0.summary().to_string()
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        records(py, self.0.warnings().to_vec())
    }

    fn steps<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.steps())
    }

    fn copies<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.copies())
    }

    fn layers<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.layers())
    }

    fn stackups<'py>(&self, py: Python<'py>) -> PyResult<(Tuple<'py>, Tuple<'py>)> {
        let stackups = compute(py, || Vec::from_iter(self.0.stackups()))?;
        let warnings = stackups.first().map(|stackup| stackup.warnings.to_vec()).unwrap_or_default();
        Ok((records(py, stackups)?, self.news(py, warnings)?))
    }

    fn components<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.components())
    }

    fn packages<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.packages())
    }

    fn nets<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.nets())
    }

    fn pads<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.pads())
    }

    fn holes<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.holes())
    }

    fn slots<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.slots())
    }

    fn boms<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.boms())
    }

    fn bom_lines<'py>(&self, py: Python<'py>) -> PyResult<Tuple<'py>> {
        list(py, || self.0.bom_lines())
    }

    fn layer<'py>(&self, py: Python<'py>, name: &str) -> Object<'py> {
        attempt(py, || self.0.layer(name))?.record(py)
    }

    fn component<'py>(&self, py: Python<'py>, name: &str) -> Object<'py> {
        attempt(py, || self.0.component(name))?.record(py)
    }

    fn net<'py>(&self, py: Python<'py>, name: &str) -> Object<'py> {
        attempt(py, || self.0.net(name))?.record(py)
    }

    fn outline(&self, py: Python) -> PyResult<Outline> {
        attempt(py, || self.0.outline()).map(Outline)
    }

    fn shapes<'py>(&self, py: Python<'py>, layer: &str) -> PyResult<Tuple<'py>> {
        records(py, attempt(py, || self.0.shapes(layer))?)
    }

    fn artwork<'py>(&self, py: Python<'py>, layer: &str) -> PyResult<(Region, Tuple<'py>)> {
        let artwork = attempt(py, || self.0.artwork(layer))?;
        Ok((Region(artwork.region), self.news(py, artwork.warnings)?))
    }

    fn report<'py>(&self, py: Python<'py>, kind: &str) -> PyResult<(Vec<u8>, Tuple<'py>)> {
        let (kind, mut json) = (options::report_kind(py, kind)?, Vec::new());
        let warnings = attempt(py, || self.0.report(&mut json, kind, ReportFormat::Json))?;
        Ok((json, self.news(py, warnings)?))
    }

    /// The differences, as JSON.
    fn diff(&self, py: Python, after: &Self, tolerance_mm: f64) -> PyResult<String> {
        let mut options = DiffOptions::default();
        options.tolerance_mm = tolerance_mm;
        attempt(py, || json(&self.0.diff(&after.0, &options)?.differences))
    }

    fn save<'py>(&self, py: Python<'py>, path: PathBuf, writing: Writing) -> PyResult<Tuple<'py>> {
        let options = writing.options(py, &path)?;
        self.news(py, attempt(py, || cli::save(&self.0, &path, options))?)
    }

    fn to_bytes<'py>(&self, py: Python<'py>, writing: Writing) -> PyResult<(Vec<u8>, Tuple<'py>)> {
        let (options, mut bytes) = (writing.options(py, Path::new("the output"))?, Vec::new());
        let warnings = attempt(py, || self.0.write(&mut bytes, &options))?;
        Ok((bytes, self.news(py, warnings)?))
    }

    fn view(&self, py: Python, path: PathBuf, layers: Vec<String>, title: String) -> PyResult<()> {
        attempt(py, || {
            let mut options = ViewOptions::new(cli::view_format_named(&path)?);
            (options.layers, options.title) = (layers, title);
            cli::save_view(&self.0, &path, &options)
        })
    }

    fn png(&self, py: Python) -> PyResult<Vec<u8>> {
        let mut png = Vec::new();
        attempt(py, || self.0.view(&mut png, &ViewOptions::new(ViewFormat::Png)))?;
        Ok(png)
    }
}
