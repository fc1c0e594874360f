//! An item with a note returns to the XML whether it is blanked or not, so a change of that is reported.

use crate::lep::Design;
use crate::map::context::{Back, Forward};
use crate::map::notes::Record;
use crate::warning::WarningKind;

pub fn record(cx: &mut Forward) {
    let flag = cx.notes().flag_set(Record::Blanked);
    let Design { properties, figures, padstacks, packages, steps, file_properties, .. } = &mut cx.design;
    let figures = figures.iter_mut().flat_map(|figure| &mut figure.items);
    let padstacks = padstacks.iter_mut().flat_map(|padstack| &mut padstack.lands);
    let packages = packages.iter_mut().flat_map(|package| &mut package.items);
    let steps = steps.iter_mut().flat_map(|step| &mut step.items);
    for item in figures.chain(padstacks).chain(packages).chain(steps).filter(|item| item.blanked) {
        item.properties = properties.united(item.properties, flag);
    }
    *file_properties = properties.united(*file_properties, flag);
}

pub fn verify(cx: &mut Back) {
    let design = cx.design;
    if !cx.notes.has_record(design.file_properties, Record::Blanked) {
        return;
    }
    let figures = design.figures.iter().flat_map(|figure| &figure.items);
    let padstacks = design.padstacks.iter().flat_map(|padstack| &padstack.lands);
    let packages = design.packages.iter().flat_map(|package| &package.items);
    let steps = design.steps.iter().flat_map(|step| &step.items);
    for item in figures.chain(padstacks).chain(packages).chain(steps) {
        if item.blanked != cx.notes.has_record(item.properties, Record::Blanked) {
            let subject = "a shape's new blank status, which does not decide whether the XML has it";
            cx.warnings.add(WarningKind::Unrepresentable, item.position, subject);
        }
    }
}
