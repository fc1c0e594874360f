//! An item with a note returns to the XML whether it is blanked or not, so a change of that is reported.

use crate::map::context::Back;
use crate::map::notes::Record;
use crate::warning::WarningKind;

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
