//! The library's data, as the dataclasses of `lepconv/_records.py`.

use lepconv::{Reach, Role, Side};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyTuple, PyType};

use crate::geometry::{Geometry, Outline, point};

pub type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub trait Record {
    fn record(self, py: Python<'_>) -> Object<'_>;
}

pub fn tuple<'py>(py: Python<'py>, items: Vec<impl IntoPyObject<'py>>) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, items)
}

pub fn records(py: Python<'_>, items: impl IntoIterator<Item: Record>) -> PyResult<Bound<'_, PyTuple>> {
    tuple(py, items.into_iter().map(|item| item.record(py)).collect::<PyResult<_>>()?)
}

/// Calls a dataclass with keywords.
macro_rules! record {
    ($py:ident, $class:ident { $($field:ident: $value:expr),* $(,)? }) => {{
        static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let fields = PyDict::new($py);
        $(fields.set_item(intern!($py, stringify!($field)), $value)?;)*
        CLASS.import($py, "lepconv._records", stringify!($class))?.call((), Some(&fields))
    }};
}

fn side(side: Side) -> &'static str {
    if side == Side::Top { "top" } else { "bottom" }
}

impl Record for lepconv::Step {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(py, Step { name: self.name, size_mm: self.size_mm.map(point), repeats: self.repeats })
    }
}

impl Record for lepconv::StepCopy<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            StepCopy {
                step: self.step,
                outermost: self.outermost,
                number: self.number,
                at_mm: point(self.at_mm),
                rotation: self.rotation,
                mirrored: self.mirrored,
            }
        )
    }
}

impl Record for lepconv::Layer {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(py, Layer { name: self.name, function: self.function, side: self.side.map(side), copper: self.copper })
    }
}

impl Record for lepconv::Stackup<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Stackup {
                step: self.step,
                zone: self.zone,
                zone_outline: self.zone_outline.map(Outline),
                name: self.name,
                thickness_mm: self.thickness_mm,
                finish: self.finish,
                layers: records(py, self.layers)?,
            }
        )
    }
}

impl Record for lepconv::StackupLayer<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            StackupLayer {
                name: self.name,
                kind: self.kind,
                copper: self.copper,
                side: self.side.map(side),
                thickness_mm: self.thickness_mm,
                height_mm: self.height_mm,
                material: self.material,
                colour: self.colour,
                dielectric_constant: self.dielectric_constant,
                loss_tangent: self.loss_tangent,
                conductivity_s_per_m: self.conductivity_s_per_m,
            }
        )
    }
}

impl Record for lepconv::Component<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Component {
                step: self.step,
                ref_des: self.ref_des,
                package: self.package,
                package_index: self.package_index,
                part_number: self.part_number,
                at_mm: point(self.at_mm),
                rotation: self.rotation,
                mirrored: self.mirrored,
                side: side(self.side),
                populated: self.populated,
                embedded: self.embedded,
                height_mm: self.height_mm,
                standoff_mm: self.standoff_mm,
                body: Outline(self.body),
                pins: records(py, self.pins)?,
            }
        )
    }
}

impl Record for lepconv::Pin<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Pin {
                ref_des: self.ref_des,
                number: self.number,
                name: self.name,
                at_mm: point(self.at_mm),
                net: self.net,
            }
        )
    }
}

impl Record for lepconv::Package<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Package {
                name: self.name,
                kind: self.kind,
                height_mm: self.height_mm,
                body: Outline(self.body),
                pins: records(py, self.pins)?,
            }
        )
    }
}

impl Record for lepconv::PackagePin<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(py, PackagePin { number: self.number, name: self.name, at_mm: point(self.at_mm) })
    }
}

impl Record for lepconv::Net<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(py, Net { step: self.step, name: self.name, pins: records(py, self.pins)? })
    }
}

impl Record for lepconv::Pad<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Pad {
                step: self.step,
                layer: self.layer,
                side: self.side.map(side),
                copper: self.copper,
                at_mm: point(self.at_mm),
                net: self.net,
                ref_des: self.ref_des,
                pin: self.pin,
                via: self.via,
                test_point: self.test_point,
                geometry: tuple(py, self.geometry.into_iter().map(Geometry).collect())?,
            }
        )
    }
}

impl Record for lepconv::Shape<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        let role = match self.role {
            Role::Artwork => "artwork",
            Role::Pad => "pad",
            Role::Fiducial => "fiducial",
            Role::Outline => "outline",
            Role::Restriction => "restriction",
            Role::Wire => "wire",
            _ => "other",
        };
        let (track_length_mm, geometry) = (self.track_length_mm(), Geometry(self.geometry));
        record!(
            py,
            Shape {
                step: self.step,
                net: self.net,
                role: role,
                kind: geometry.kind(),
                width_mm: geometry.width_mm(),
                length_mm: geometry.length_mm(),
                geometry: geometry,
                track_length_mm: track_length_mm,
            }
        )
    }
}

impl Record for lepconv::Segment {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Segment {
                from_mm: point(self.from_mm),
                to_mm: point(self.to_mm),
                centre_mm: self.centre_mm.map(point),
                sweep: self.sweep,
            }
        )
    }
}

impl Record for lepconv::Hole<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Hole {
                step: self.step,
                at_mm: point(self.at_mm),
                diameter_mm: self.diameter_mm,
                plated: self.plated,
                via: self.via,
                backdrill: self.backdrill,
                span: self.span,
                net: self.net,
            }
        )
    }
}

impl Record for lepconv::Slot<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        let (reach, span, from, depth_mm, left_mm) = match self.reach {
            Reach::Through => ("through", None, None, None, None),
            Reach::Layers(first, last) => ("layers", Some((first, last)), None, None, None),
            Reach::Depth { from, depth_mm } => ("depth", None, Some(from), Some(depth_mm), None),
            Reach::Floor { from, left_mm } => ("floor", None, Some(from), None, Some(left_mm)),
            _ => ("unknown", None, None, None, None),
        };
        record!(
            py,
            Slot {
                step: self.step,
                outline: Outline(self.outline),
                plated: self.plated,
                reach: reach,
                span: span,
                side: from.map(side),
                depth_mm: depth_mm,
                left_mm: left_mm,
                net: self.net,
            }
        )
    }
}

impl Record for lepconv::Bom {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(py, Bom { name: self.name, assembly: self.assembly, chosen: self.chosen })
    }
}

impl Record for lepconv::BomLine<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            BomLine {
                part_number: self.part_number,
                internal_number: self.internal_number,
                value: self.value,
                description: self.description,
                category: self.category,
                quantity: self.quantity,
                populated: tuple(py, self.populated)?,
                unpopulated: tuple(py, self.unpopulated)?,
                characteristics: tuple(py, self.characteristics)?,
                sources: records(py, self.sources)?,
            }
        )
    }
}

impl Record for lepconv::Source<'_> {
    fn record(self, py: Python<'_>) -> Object<'_> {
        record!(
            py,
            Source { maker: self.maker, part_number: self.part_number, chosen: self.chosen, qualified: self.qualified }
        )
    }
}
