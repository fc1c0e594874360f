//! One thing to buy.

use serde::Serialize;

use crate::lep::{BomLine, Component, Named};
use crate::natural::Natural;
use crate::report::Subject;

/// What makes two parts the same thing to buy.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Article<'a> {
    pub part_number: Natural<'a>,
    pub internal_number: &'a str,
    pub description: &'a str,
    pub category: &'a str,
    pub characteristics: Vec<Characteristic<'a>>,
    /// The chosen one first.
    pub sources: Vec<Source<'a>>,
    /// Tells apart parts that have no number.
    #[serde(skip)]
    package: &'a str,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Characteristic<'a> {
    pub name: &'a str,
    pub value: &'a str,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Source<'a> {
    pub maker: &'a str,
    pub part_number: &'a str,
    pub chosen: bool,
    qualified: bool,
}

/// As [`Article::value`].
pub fn value_of(line: &BomLine) -> &str {
    Article { characteristics: characteristics(line), ..Article::default() }.value()
}

fn characteristics(line: &BomLine) -> Vec<Characteristic<'_>> {
    line.characteristics.iter().map(|(name, value)| Characteristic { name, value }).collect()
}

impl<'a> Article<'a> {
    pub fn of_line(subject: &Subject<'a>, line: &'a BomLine) -> Self {
        let sources = line.alternates.iter().map(|alternate| Source {
            maker: &alternate.maker,
            part_number: &alternate.part_number,
            chosen: alternate.chosen,
            qualified: alternate.qualified,
        });
        let mut sources: Vec<_> = sources.collect();
        sources.sort_by_key(|source| !source.chosen);
        Self {
            part_number: Natural(subject.names.of_text(Named::PartNumber, &line.oem_number)),
            internal_number: &line.internal_number,
            description: &line.description,
            category: &line.category,
            characteristics: characteristics(line),
            sources,
            package: "",
        }
    }

    pub fn of_component(subject: &Subject<'a>, component: &Component) -> Self {
        let (part, number) = (component.part, subject.part_number(component));
        let others = [("Generic part number", part.generic), ("Military part number", part.military)];
        let others =
            others.map(|(name, value)| Characteristic { name, value: subject.names.of(Named::PartNumber, value) });
        let vendor = Source { part_number: &subject.design.names[part.vendor], chosen: true, ..Source::default() };
        Self {
            part_number: Natural(number),
            characteristics: others.into_iter().filter(|other| !["", number].contains(&other.value)).collect(),
            sources: if part.vendor.is_empty() { Vec::new() } else { vec![vendor] },
            package: if number.is_empty() { subject.package(component) } else { "" },
            ..Self::default()
        }
    }

    /// Old files give only the internal number.
    pub fn number(&self) -> &'a str {
        if self.part_number.0.is_empty() { self.internal_number } else { self.part_number.0 }
    }

    /// Allegro calls it COMP_VALUE.
    pub fn value(&self) -> &'a str {
        self.characteristic(&["value", "compvalue"])
    }

    /// The first stated one of these, which are in lower case and have only letters.
    pub fn characteristic(&self, names: &[&str]) -> &'a str {
        let is_called = |stated: &Characteristic, name: &str| {
            let letters = stated.name.chars().filter(|c| c.is_alphanumeric());
            !stated.value.is_empty() && letters.map(|c| c.to_ascii_lowercase()).eq(name.chars())
        };
        let found = names.iter().find_map(|name| self.characteristics.iter().find(|stated| is_called(stated, name)));
        found.map_or("", |stated| stated.value)
    }
}
