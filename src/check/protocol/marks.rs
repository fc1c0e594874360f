//! The protocol's properties, and which entities carry them.

use crate::check::space::Space;
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::Tag;

/// A property that a rule can ask for: a tag, or one with a form of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Tag(Tag),
    Closure,
    DrilledHole,
    LineWidening,
    PartNumber,
    Restriction,
}

impl From<Tag> for Mark {
    fn from(tag: Tag) -> Self {
        Self::Tag(tag)
    }
}

impl Mark {
    pub fn of(property: Entity<'_>) -> Option<Self> {
        match property.form {
            _ if property.kind != Kind::PROPERTY => None,
            form::GENERIC_DATA => Tag::parse(property.string(2)).map(Self::Tag),
            form::CLOSURE => Some(Self::Closure),
            form::DRILLED_HOLE => Some(Self::DrilledHole),
            form::LINE_WIDENING => Some(Self::LineWidening),
            form::PART_NUMBER => Some(Self::PartNumber),
            form::REGION_RESTRICTION => Some(Self::Restriction),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Tag(tag) => tag.name(),
            Self::Closure => "Closure (406/36)",
            Self::DrilledHole => "Drilled Hole (406/6)",
            Self::LineWidening => "Line Widening (406/5)",
            Self::PartNumber => "Part Number (406/9)",
            Self::Restriction => "Region Restriction (406/2)",
        }
    }

    fn bit(self) -> u128 {
        const { assert!(5 + Tag::ALL.len() <= u128::BITS as usize) };
        1 << match self {
            Self::Closure => 0,
            Self::DrilledHole => 1,
            Self::LineWidening => 2,
            Self::PartNumber => 3,
            Self::Restriction => 4,
            Self::Tag(tag) => 5 + tag as u32,
        }
    }
}

/// The marks of every entity, a bit each.
pub struct Marks(Vec<u128>);

impl Marks {
    pub fn of(space: Space<'_>) -> Self {
        let own: Vec<_> = space.file.entities().map(Mark::of).collect();
        let carried = |entity: Entity<'_>| {
            let marks = space.all(entity.properties()).filter_map(|property| own[property.pointer.index()]);
            marks.fold(0, |bits, mark| bits | mark.bit())
        };
        Self(space.file.entities().map(carried).collect())
    }

    pub fn has(&self, entity: Entity<'_>, mark: Mark) -> bool {
        self.0[entity.pointer.index()] & mark.bit() != 0
    }
}
