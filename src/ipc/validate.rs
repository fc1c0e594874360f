//! Holds a document to the rules of its own revision.

use std::fmt::Display;

use super::builder::Step;
use super::revision::{Edition, Rule};
use super::vocabulary::Type;
use super::{Document, Element, NAMESPACE, Tag, lexical};
use crate::names::Names;
use crate::warning::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ViolationKind {
    /// A required attribute or element is absent.
    Missing,
    IllegalValue,
    IllegalName,
    /// An element or text that the revision does not allow there, or not so often.
    IllegalElement,
    IllegalAttribute,
    /// An element comes after one that it must precede.
    Order,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    pub kind: ViolationKind,
    pub position: Position,
    pub message: String,
}

/// Every departure from the revision that the document states, in the order of the file.
pub fn validate(document: &Document) -> Vec<Violation> {
    let against = |edition| Validator::run(document, edition);
    match document.revision().map(str::trim) {
        None | Some("1.0") => against(Edition::Iec),
        Some("A") => against(Edition::A),
        Some("B1") => against(Edition::B1),
        Some("B") => {
            // The amendment did not change the letter, so the file may follow either text.
            let amended = against(Edition::B1);
            let original = (!amended.is_empty()).then(|| against(Edition::B));
            original.filter(|original| original.len() < amended.len()).unwrap_or(amended)
        }
        Some("C") => against(Edition::C),
        Some(other) => {
            let message = format!("revision {other:?} is not known; the file was held to revision C");
            let unknown =
                Violation { kind: ViolationKind::IllegalValue, position: document.root().position(), message };
            [unknown].into_iter().chain(against(Edition::C)).collect()
        }
    }
}

struct Validator<'a> {
    names: &'a Names,
    edition: Edition,
    found: Vec<Violation>,
}

impl<'a> Validator<'a> {
    fn run(document: &'a Document, edition: Edition) -> Vec<Violation> {
        let mut validator = Self { names: &document.names, edition, found: Vec::new() };
        validator.smoothed(document);
        validator.element(document.root());
        validator.found.sort_by_key(|violation| violation.position);
        validator.found
    }

    fn report(&mut self, kind: ViolationKind, element: Element<'_>, what: impl Display) {
        let message = format!("{} {what}", element.tag().name(self.names));
        self.found.push(Violation { kind, position: element.position(), message });
    }

    fn smoothed(&mut self, document: &Document) {
        // IEC 61182-2 names no namespace, and spells its booleans in capitals.
        if self.edition == Edition::Iec {
            return;
        }
        if let Some(line) = document.smoothed.namespace {
            let message = format!("this element, and perhaps later ones, is not in namespace {NAMESPACE}");
            self.found.push(Violation { kind: ViolationKind::IllegalElement, position: Position::Line(line), message });
        }
        self.found.extend(document.smoothed.spellings.iter().map(|&(attr, line)| Violation {
            kind: ViolationKind::IllegalValue,
            position: Position::Line(line),
            message: format!("{} is spelled as its type does not allow, here and perhaps later", attr.name(self.names)),
        }));
    }

    fn element(&mut self, element: Element<'_>) {
        let Some(rule) = self.edition.rule(element.tag()) else { return };
        self.attributes(element, rule);
        self.text(element, rule);
        self.children(element, rule);
        element.children().for_each(|child| self.element(child));
    }

    fn attributes(&mut self, element: Element<'_>, rule: &Rule) {
        let (names, edition) = (self.names, self.edition);
        for (attr, value) in element.attributes().filter(|(attr, _)| !attr.is_plumbing(names)) {
            let name = attr.name(names);
            match rule.attribute(attr) {
                None => {
                    self.report(ViolationKind::IllegalAttribute, element, format_args!("has no {name} in {edition}"))
                }
                Some(rule) if !lexical::is_valid(value, rule, edition, names) => {
                    let is_name = matches!(rule.of, Type::Name | Type::ShortName);
                    let kind = if is_name { ViolationKind::IllegalName } else { ViolationKind::IllegalValue };
                    let value = value.spelled(names);
                    self.report(kind, element, format_args!("{name}={value:?} is not allowed in {edition}"));
                }
                Some(_) => {}
            }
        }
        for missing in rule.attributes.iter().filter(|rule| rule.required && element.get(rule.attr).is_none()) {
            let name = missing.attr.name(names);
            self.report(
                ViolationKind::Missing,
                element,
                format_args!("lacks attribute {name}, which {edition} requires"),
            );
        }
    }

    fn text(&mut self, element: Element<'_>, rule: &Rule) {
        let (text, edition) = (element.text().map_or("", |text| &self.names[text]), self.edition);
        match rule.text {
            None if !text.is_empty() => {
                self.report(ViolationKind::IllegalElement, element, format_args!("holds no text in {edition}"));
            }
            Some(of) if !lexical::admits_text(of, text, edition) => {
                self.report(
                    ViolationKind::IllegalValue,
                    element,
                    format_args!("{text:.40?} is not allowed in {edition}"),
                );
            }
            _ => {}
        }
    }

    fn children(&mut self, element: Element<'_>, rule: &Rule) {
        let (names, edition) = (self.names, self.edition);
        let parent = element.tag().name(names);
        let steps = element.folded_path().into_iter().flat_map(Step::all).map(|step| (step.tag, element));
        let (mut counts, mut latest) = (vec![0; rule.places.len()], None::<(usize, Tag)>);
        for (tag, at) in steps.chain(element.children().map(|child| (child.tag(), child))) {
            let mut report = |kind, what: String| {
                self.found.push(Violation {
                    kind,
                    position: at.position(),
                    message: format!("{} {what}", tag.name(names)),
                });
            };
            let Some(place) = rule.place_of(tag) else {
                report(ViolationKind::IllegalElement, format!("is not allowed in {parent} in {edition}"));
                continue;
            };
            counts[place] += 1;
            if counts[place] > rule.places[place].most {
                report(ViolationKind::IllegalElement, format!("is one too many for {parent} in {edition}"));
            } else if let Some((_, before)) = latest.filter(|&(last, _)| place < last) {
                report(ViolationKind::Order, format!("must come before {} in {edition}", before.name(names)));
            }
            latest = Some((place, tag));
        }
        for (place, count) in rule.places.iter().zip(counts).filter(|(place, count)| *count < place.least) {
            let what = format_args!("has {count} {} where {edition} requires {}", place.label, place.least);
            self.report(ViolationKind::Missing, element, what);
        }
    }
}
