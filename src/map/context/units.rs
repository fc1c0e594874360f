//! The units of IPC-2581.

use crate::geometry::Unit;
use crate::ipc::xml::Units;
use crate::ipc::{Attr, Tag};
use crate::lep::{Design, Value};
use crate::map::notes::{PREFIX, Record, file_record};

const UNITS: [(Units, Unit); 3] =
    [(Units::Millimeter, Unit::Millimetre), (Units::Inch, Unit::Inch), (Units::Micron, Unit::Micron)];

pub fn parse_unit(spelling: &str) -> Option<Unit> {
    UNITS.iter().find(|row| Some(row.0) == Units::parse(spelling)).map(|row| row.1)
}

pub fn unit_spelling(unit: Unit) -> &'static str {
    UNITS[unit as usize].0.as_str()
}

/// Whether the source was in another unit than the design now is. Its notes then hold lengths that
/// may or may not have been converted with the geometry, so none can be trusted.
pub fn unit_was_changed(design: &Design) -> bool {
    if let Some(&[Value::String(assumed)]) = file_record(design, Record::Unit) {
        return parse_unit(&design.names[assumed]) != Some(design.unit);
    }
    let Some(header) = design.names.find(&format!("{PREFIX}{}", Tag::CadHeader.name(&design.names))) else {
        return false;
    };
    let notes = design.properties.ids().map(|id| design.properties.get(id)).filter(|note| note.name == header);
    let stated = notes.flat_map(|note| note.values.chunks(2)).filter_map(|pair| match *pair {
        [Value::String(name), unit] if &design.names[name] == Attr::Units.name(&design.names) => {
            Some(if let Value::String(unit) = unit { parse_unit(&design.names[unit]) } else { None })
        }
        _ => None,
    });
    let stated: Vec<_> = stated.collect();
    !stated.is_empty() && !stated.contains(&Some(design.unit))
}
