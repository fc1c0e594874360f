//! Curves and areas, which stay in Rust until their coordinates are asked for.
//!
//! They never change, so a deep copy, which pandas makes of every record, is the thing itself.

use lepconv::LineEnd;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::records::{records, tuple};
use crate::work::compute;

type Point = (f64, f64);
type Mapping<'py> = PyResult<Bound<'py, PyDict>>;

pub fn point([x, y]: [f64; 2]) -> Point {
    (x, y)
}

fn geo_json<'py>(py: Python<'py>, kind: &str, coordinates: impl IntoPyObject<'py>) -> Mapping<'py> {
    let mapping = PyDict::new(py);
    mapping.set_item("type", kind)?;
    mapping.set_item("coordinates", coordinates)?;
    Ok(mapping)
}

fn curves<'py, 'a>(
    py: Python<'py>,
    all: impl IntoIterator<Item = &'a lepconv::Curve>,
) -> PyResult<Bound<'py, PyTuple>> {
    tuple(py, all.into_iter().cloned().map(Curve).collect())
}

/// A chain of straight lines and circular arcs.
#[pyclass(frozen, eq, module = "lepconv")]
#[derive(PartialEq)]
pub struct Curve(lepconv::Curve);

#[pymethods]
impl Curve {
    /// Its lines and arcs, in order.
    #[getter]
    fn segments<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        records(py, self.0.segments())
    }

    /// Its vertices, with chords in place of arcs.
    #[getter]
    fn points_mm(&self) -> Vec<Point> {
        self.0.points_mm().into_iter().map(point).collect()
    }

    /// Its length, along the true arcs.
    #[getter]
    fn length_mm(&self) -> f64 {
        self.0.length_mm()
    }

    #[getter]
    fn __geo_interface__<'py>(&self, py: Python<'py>) -> Mapping<'py> {
        geo_json(py, "LineString", self.points_mm())
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<PyAny>) -> Py<Self> {
        this
    }

    fn __repr__(&self) -> String {
        format!("<Curve of {:.3} mm>", self.0.length_mm())
    }
}

/// Polygons that do not overlap.
#[pyclass(frozen, eq, module = "lepconv")]
#[derive(PartialEq)]
pub struct Region(pub lepconv::Region);

#[pymethods]
impl Region {
    /// What any of these geometries cover.
    #[staticmethod]
    fn of(py: Python, geometries: &Bound<PyAny>) -> PyResult<Self> {
        let all = geometries.try_iter()?.map(|item| Ok(item?.cast_into::<Geometry>()?.unbind()));
        let all: Vec<_> = all.collect::<PyResult<_>>()?;
        compute(py, || Self(lepconv::Region::of(all.iter().map(|geometry| &geometry.get().0))))
    }

    /// Its area, in square millimetres.
    #[getter]
    fn area_mm2(&self) -> f64 {
        self.0.area_mm2()
    }

    /// The least x and y and the greatest x and y, unless it is empty.
    #[getter]
    fn bounds_mm(&self) -> Option<(f64, f64, f64, f64)> {
        self.0.bounds_mm().map(Into::into)
    }

    /// Whether it covers this point. A point on an edge may count either way.
    fn contains(&self, at_mm: [f64; 2]) -> bool {
        self.0.contains(at_mm)
    }

    #[getter]
    fn __geo_interface__<'py>(&self, py: Python<'py>) -> Mapping<'py> {
        let closed = |ring: &Vec<[f64; 2]>| Vec::from_iter(ring.iter().chain(ring.first()).copied().map(point));
        let rings = |polygon: lepconv::Polygon| {
            Vec::from_iter([&polygon.outer_mm].into_iter().chain(&polygon.cutouts_mm).map(closed))
        };
        geo_json(py, "MultiPolygon", Vec::from_iter(self.0.polygons().map(rings)))
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<PyAny>) -> Py<Self> {
        this
    }

    fn __repr__(&self) -> String {
        format!("<Region of {:.3} mm²>", self.0.area_mm2())
    }
}

/// Closed curves around an area: whatever lies inside an odd number of them.
#[pyclass(frozen, eq, module = "lepconv")]
#[derive(PartialEq)]
pub struct Outline(pub lepconv::Outline);

#[pymethods]
impl Outline {
    /// Its edges and cutouts, with their true arcs. There are none if the source draws none.
    #[getter]
    fn curves<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        curves(py, self.0.curves())
    }

    /// The area itself.
    #[getter]
    fn region(&self, py: Python) -> PyResult<Region> {
        compute(py, || Region(self.0.region()))
    }

    #[getter]
    fn __geo_interface__<'py>(&self, py: Python<'py>) -> Mapping<'py> {
        self.region(py)?.__geo_interface__(py)
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<PyAny>) -> Py<Self> {
        this
    }

    fn __repr__(&self) -> String {
        let count = self.0.curves().len();
        format!("<Outline of {count} curve{}>", if count == 1 { "" } else { "s" })
    }
}

/// The form of a shape or pad. What does not apply to its kind is None.
#[pyclass(frozen, eq, module = "lepconv")]
#[derive(PartialEq)]
pub struct Geometry(pub lepconv::Geometry);

#[pymethods]
impl Geometry {
    /// "point", "line", "area" or "text".
    #[getter]
    pub fn kind(&self) -> &'static str {
        match self.0 {
            lepconv::Geometry::Point { .. } => "point",
            lepconv::Geometry::Line { .. } => "line",
            lepconv::Geometry::Area { .. } => "area",
            lepconv::Geometry::Text { .. } => "text",
            _ => "other",
        }
    }

    /// A line's centre line; an area's edge and then its cutouts; or a text's strokes, in lepconv's own font.
    #[getter]
    fn curves<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        match &self.0 {
            lepconv::Geometry::Line { curve, .. } => curves(py, [curve]),
            lepconv::Geometry::Area { outer, cutouts, .. } => curves(py, [outer].into_iter().chain(cutouts)),
            lepconv::Geometry::Text { strokes, .. } => curves(py, strokes),
            _ => curves(py, []),
        }
    }

    /// Where a point is.
    #[getter]
    fn at_mm(&self) -> Option<Point> {
        if let lepconv::Geometry::Point { at_mm, .. } = self.0 { Some(point(at_mm)) } else { None }
    }

    /// The width of a line, or of a text's strokes.
    #[getter]
    pub fn width_mm(&self) -> Option<f64> {
        match self.0 {
            lepconv::Geometry::Line { width_mm, .. } | lepconv::Geometry::Text { width_mm, .. } => Some(width_mm),
            _ => None,
        }
    }

    /// The length of a line.
    #[getter]
    pub fn length_mm(&self) -> Option<f64> {
        if let lepconv::Geometry::Line { curve, .. } = &self.0 { Some(curve.length_mm()) } else { None }
    }

    /// How a line ends: "round", "square" (half its width past the end point) or "flat".
    #[getter]
    fn end(&self) -> Option<&'static str> {
        let lepconv::Geometry::Line { end, .. } = self.0 else { return None };
        Some(match end {
            LineEnd::Round => "round",
            LineEnd::Square => "square",
            LineEnd::Flat => "flat",
            _ => "other",
        })
    }

    /// What a text says.
    #[getter]
    fn text(&self) -> Option<&str> {
        if let lepconv::Geometry::Text { text, .. } = &self.0 { Some(text) } else { None }
    }

    /// What it covers, unless it is a point or a line without width.
    #[getter]
    fn __geo_interface__<'py>(&self, py: Python<'py>) -> Mapping<'py> {
        match &self.0 {
            lepconv::Geometry::Point { at_mm, .. } => geo_json(py, "Point", point(*at_mm)),
            lepconv::Geometry::Line { curve, width_mm, .. } if *width_mm <= 0.0 => {
                Curve(curve.clone()).__geo_interface__(py)
            }
            geometry => compute(py, || Region(lepconv::Region::of([geometry])))?.__geo_interface__(py),
        }
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<PyAny>) -> Py<Self> {
        this
    }

    fn __repr__(&self) -> String {
        format!("<Geometry: {}>", self.kind())
    }
}
