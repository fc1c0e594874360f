//! Tags that say only what encoding would say again, and so need not be kept.

use crate::lep::tag::{Datum, Supplied};
use crate::lep::{Design, PropertyId, PropertySet, Value};

pub fn drop_supplied_tags(design: &mut Design) {
    for id in design.packages.ids() {
        let package = &design.packages[id];
        let kept = unsupplied(design, package.properties, &design.supplied_to_package(package));
        design.packages[id].properties = design.properties.set_of(&kept);
    }
    for id in design.steps.ids() {
        let step = &design.steps[id];
        let kept = unsupplied(design, step.properties, &design.supplied_to_step(step));
        design.steps[id].properties = design.properties.set_of(&kept);
    }
}

fn unsupplied(design: &Design, set: PropertySet, supplied: &Supplied<'_>) -> Vec<PropertyId> {
    let same = |(value, datum): (&Value, &Datum<'_>)| match (*value, *datum) {
        (Value::Real(value), Datum::Real(datum)) => value == datum,
        (Value::String(value), Datum::Text(datum)) => &design.names[value] == datum,
        _ => false,
    };
    let is_supplied = |&id: &PropertyId| {
        let property = design.properties.get(id);
        supplied.iter().any(|(tag, data)| {
            tag.name() == &design.names[property.name]
                && data.len() == property.values.len()
                && property.values.iter().zip(data).all(same)
        })
    };
    design.properties.members(set).iter().copied().filter(|id| !is_supplied(id)).collect()
}
