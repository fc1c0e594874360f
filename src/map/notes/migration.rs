//! Brings a design that was read from an earlier format up to the present one.

use super::reader::format_version;
use super::vocabulary::{FORMAT, Record};
use crate::lep::{Design, Value};

/// Format 2 changed the LEP structures, which the decoder reads in both forms, and no note. So only
/// the number changes: were the design written as IGES again, it would have the new structures.
pub fn migrate(design: &mut Design) {
    if !format_version(design).is_some_and(|version| (1..FORMAT).contains(&version)) {
        return;
    }
    let name = design.names.intern(Record::Format.spelling());
    let present = design.properties.add(name, &[Value::Integer(FORMAT)]);
    let mut members = design.properties.members(design.file_properties).to_vec();
    for member in &mut members {
        if design.properties.get(*member).name == name {
            *member = present;
        }
    }
    design.file_properties = design.properties.set_of(&members);
}
