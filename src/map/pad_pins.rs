//! The pins of a pin's further pads. LEP gives a pin one padstack, so only the notes know of the others.

use rustc_hash::FxHashMap;

use super::notes::{Key, PREFIX, Record, attribute, find_record};
use crate::ipc::{Attr, Tag};
use crate::lep::{Design, Site, Step, Value};
use crate::names::Name;

/// For each site of a step, the designator and pin number that a PinRef in its notes names.
pub fn noted_pins(design: &Design, step: &Step) -> Vec<Option<(Name, Name)>> {
    let Design { names, properties, .. } = design;
    let [key, site_record] = [Record::Key, Record::Site].map(|record| names.find(record.spelling()));
    let pin_ref = names.find(&format!("{PREFIX}{}", Tag::PinRef.name(names)));
    let [component_ref, pin] = [Attr::ComponentRef, Attr::Pin].map(|attr| names.find(attr.name(names)));
    let mut designators = FxHashMap::<Key, Name>::default();
    for component in step.components.iter() {
        if let Some(&[Value::Integer(key)]) = find_record(design, component.properties, key) {
            designators.entry(key).or_insert(component.ref_des);
        }
    }
    let follow = |value: &Value| if let &Value::Pointer(id) = value { Some(properties.get(id)) } else { None };
    let pin_of = |site: &Site| {
        // A site's record points to a chain for each pad, and a chain ends in the pad's own note.
        let chains = find_record(design, site.properties, site_record)?.iter().filter_map(follow);
        let pads = chains.filter_map(|chain| follow(chain.values.last()?));
        let mut references = pads.flat_map(|pad| pad.values.iter().filter_map(follow));
        let reference = references.find(|child| Some(child.name) == pin_ref)?;
        match (attribute(reference.values, component_ref)?, attribute(reference.values, pin)?) {
            (Value::Integer(key), Value::String(number)) => Some((*designators.get(&key)?, number)),
            _ => None,
        }
    };
    step.sites.iter().map(pin_of).collect()
}
