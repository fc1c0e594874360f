//! What each revision allows, generated from `schema/revisions/`.

use std::fmt;

use super::vocabulary::Type;
use super::{Attr, Tag};

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

/// A revision of the XML format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Revision {
    /// IPC-2581 B with its first amendment (B1).
    B,
    /// IPC-2581 C.
    C,
    /// IEC 61182-2, the generation before IPC-2581 A.
    Iec,
}

/// A revision that has rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edition {
    Iec,
    A,
    B,
    B1,
    C,
}

impl From<Revision> for Edition {
    fn from(revision: Revision) -> Self {
        match revision {
            Revision::B => Self::B1,
            Revision::C => Self::C,
            Revision::Iec => Self::Iec,
        }
    }
}

impl Edition {
    /// The rule for an element, if this edition has it.
    pub fn rule(self, tag: Tag) -> Option<&'static Rule> {
        let tag = if tag == Tag::Iec61182 { Tag::Ipc2581 } else { tag };
        RULES[tag.index()?][self as usize]
    }

    pub fn allows_child(self, parent: Tag, child: Tag) -> bool {
        self.rule(parent).is_some_and(|rule| rule.place_of(child).is_some())
    }

    pub fn allows_attribute(self, tag: Tag, attr: Attr) -> bool {
        self.rule(tag).is_some_and(|rule| rule.attribute(attr).is_some())
    }

    /// What the root's `revision` says. Files of B1 say B.
    pub fn label(self) -> &'static str {
        match self {
            Self::Iec => "1.0",
            Self::A => "A",
            Self::B | Self::B1 => "B",
            Self::C => "C",
        }
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::Iec { f.write_str("IEC 61182-2") } else { write!(f, "revision {self:?}") }
    }
}

/// What one edition allows of one element.
pub(super) struct Rule {
    pub attributes: &'static [AttributeRule],
    /// In the order that children must keep.
    pub places: &'static [Place],
    pub text: Option<Type>,
}

impl Rule {
    /// No element has more places than this.
    pub const MOST_PLACES: usize = 24;

    pub fn attribute(&self, attr: Attr) -> Option<&'static AttributeRule> {
        self.attributes.iter().find(|rule| rule.attr == attr)
    }

    pub fn place_of(&self, tag: Tag) -> Option<usize> {
        self.places.iter().position(|place| place.tags.contains(&tag))
    }
}

pub(super) struct AttributeRule {
    pub attr: Attr,
    pub of: Type,
    /// The edition's words, for [`Type::Word`].
    pub words: &'static [&'static str],
    pub required: bool,
    /// What to supply; empty for the type's own blank value.
    pub stand_in: &'static str,
}

/// A run of children.
pub(super) struct Place {
    /// The element or group, for messages.
    pub label: &'static str,
    pub tags: &'static [Tag],
    pub least: u32,
    pub most: u32,
}

const _: () = {
    let mut index = 0;
    while index < RULES.len() * RULES[0].len() {
        if let Some(rule) = RULES[index / RULES[0].len()][index % RULES[0].len()] {
            assert!(rule.places.len() <= Rule::MOST_PLACES);
        }
        index += 1;
    }
};
