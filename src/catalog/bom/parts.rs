//! Compares a BOM's lines with the Components that they list.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::lines::Avl;
use crate::catalog::text::{children, in_frame};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::BomLine;
use crate::warning::{Position, WarningKind, Warnings};

/// The Components of a file.
pub struct Parts<'a> {
    /// Whether each step has any.
    steps: FxHashMap<&'a str, bool>,
    /// Component@part, by designator and step. It is empty if unstated, or if unlike parts share the designator.
    numbers: FxHashMap<&'a str, FxHashMap<&'a str, &'a str>>,
}

impl<'a> Parts<'a> {
    pub fn new(root: Element<'a>) -> Self {
        let mut parts = Self { steps: FxHashMap::default(), numbers: FxHashMap::default() };
        for step in in_frame(root, Tag::Step) {
            let name = step.str(Attr::Name).unwrap_or_default();
            let has_any = parts.steps.entry(name).or_default();
            for component in children(step, Tag::Component) {
                *has_any = true;
                let [designator, number] =
                    [Attr::RefDes, Attr::Part].map(|attr| component.str(attr).unwrap_or_default());
                let known = parts.numbers.entry(designator).or_default().entry(name).or_insert(number);
                if *known != number {
                    *known = "";
                }
            }
        }
        parts
    }

    pub fn has_step(&self, step: &str) -> bool {
        self.steps.contains_key(step)
    }

    pub fn are_on(&self, step: &str) -> bool {
        self.steps.get(step) == Some(&true)
    }

    pub fn steps_of(&self, designator: &str) -> impl Iterator<Item = &'a str> {
        self.numbers.get(designator).into_iter().flat_map(|by_step| by_step.keys().copied())
    }

    /// The part that a line's designator stands for; empty if that is not certain.
    fn number(&self, line: &BomLine, designator: &str) -> &'a str {
        let Some(by_step) = self.numbers.get(designator) else { return "" };
        let only = by_step.values().next().filter(|_| by_step.len() == 1);
        only.or_else(|| by_step.get(line.steps.first()?.as_str())).copied().unwrap_or_default()
    }

    /// Makes a line for each Component@part of a line that lists several, as Zuken's do, whose key is the footprint.
    ///
    /// A line whose number does name a part stays whole, since a variant fits other parts than the Components state.
    pub fn split_unlike(
        &self,
        mut line: BomLine,
        has_variants: bool,
        avl: &mut Avl,
        warnings: &mut Warnings,
    ) -> Vec<BomLine> {
        let mut groups = BTreeMap::<&str, Vec<_>>::new();
        for entry in &line.designators {
            groups.entry(self.number(&line, &entry.0)).or_default().push(entry.clone());
        }
        let key = if line.oem_number.is_empty() { &line.internal_number } else { &line.oem_number };
        // Altium puts the library's name and a colon before the footprint's.
        let is_footprint = key == &line.package || key.split_once(':').is_some_and(|(_, rest)| rest == line.package);
        if groups.keys().filter(|number| !number.is_empty()).count() < 2 || (has_variants && !is_footprint) {
            return vec![line];
        }
        let stays_whole = !is_footprint && groups.contains_key(key.as_str());
        let outcome = if stays_whole { "which are all bought as that item" } else { "which get a line each" };
        let subject = format_args!("BOM item {key:?} lists unlike parts, {outcome}");
        warnings.add(WarningKind::Contradiction, Position::File, subject);
        if stays_whole {
            return vec![line];
        }

        line.designators = groups.remove("").unwrap_or_default();
        let mut lines = Vec::new();
        for (number, designators) in groups {
            // What the item says is true of one of its parts at most.
            let described = if number == line.internal_number {
                line.clone()
            } else {
                let (steps, category, package) = (line.steps.clone(), line.category.clone(), line.package.clone());
                BomLine { steps, category, package, ..BomLine::default() }
            };
            let (oem_number, alternates) = (number.to_owned(), avl.alternates(number));
            lines.push(BomLine { oem_number, alternates, designators, quantity: String::new(), ..described });
        }
        if line.designators.is_empty() {
            lines[0].quantity = line.quantity;
        } else {
            lines.push(line);
        }
        lines
    }
}
