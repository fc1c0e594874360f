//! An item with a note returns to the XML whether it is blanked or not, so a change of that is reported.

use super::note::Record;
use super::{Back, Forward};
use crate::lep::Design;
use crate::warning::WarningKind;

impl Forward<'_> {
    pub(super) fn record_blanking(&mut self) {
        let tag = self.tag(Record::Blanked);
        let Design { properties, figures, padstacks, packages, steps, file_properties, .. } = &mut self.design;
        let figures = figures.iter_mut().flat_map(|figure| &mut figure.items);
        let padstacks = padstacks.iter_mut().flat_map(|padstack| &mut padstack.lands);
        let packages = packages.iter_mut().flat_map(|package| &mut package.items);
        let steps = steps.iter_mut().flat_map(|step| &mut step.items);
        for item in figures.chain(padstacks).chain(packages).chain(steps).filter(|item| item.blanked) {
            item.properties = properties.united(item.properties, tag);
        }
        *file_properties = properties.united(*file_properties, tag);
    }
}

impl Back<'_> {
    pub(super) fn verify_blanking(&mut self) {
        let design = self.design;
        if self.record(design.file_properties, Record::Blanked).is_none() {
            return;
        }
        let figures = design.figures.iter().flat_map(|figure| &figure.items);
        let padstacks = design.padstacks.iter().flat_map(|padstack| &padstack.lands);
        let packages = design.packages.iter().flat_map(|package| &package.items);
        let steps = design.steps.iter().flat_map(|step| &step.items);
        for item in figures.chain(padstacks).chain(packages).chain(steps) {
            if item.blanked != self.record(item.properties, Record::Blanked).is_some() {
                let subject = "a shape's new blank status, which does not decide whether the XML has it";
                self.warnings.add(WarningKind::Unrepresentable, item.position, subject);
            }
        }
    }
}
