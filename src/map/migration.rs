//! Brings a design that was read from an earlier format up to the present one.

use super::context::Dialect;
use super::notes::{FORMAT, Record, format_version};
use super::{carries_source, to_ipc, to_lep};
use crate::error::Result;
use crate::lep::{Design, Value};
use crate::warning::Warnings;

/// Format 1 knew less of the physical board: it could have the copper in the wrong order, a package's mirror
/// image or no back drills. Its notes hold the source whole, so the source is restored and mapped again.
pub fn migrate(mut design: Design, warnings: &mut Warnings) -> Result<Design> {
    if !format_version(&design).is_some_and(|version| (1..FORMAT).contains(&version)) {
        return Ok(design);
    }
    renumber(&mut design);
    if !carries_source(&design) {
        return Ok(design);
    }
    let source = to_ipc(&design, Dialect::Source, warnings)?;
    drop(design);
    // Whatever there is to say about the source was said when it was first converted.
    to_lep(&source, &mut Warnings::default())
}

/// The notes of every format so far read alike, so they need only the present number.
fn renumber(design: &mut Design) {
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
