//! The fields of packages and components that one tag each holds.
//!
//! Encoding, decoding, scaling, the bounds on size and the codec's tests all go through these two tables,
//! so a new field takes a row here and nothing in any of them.

use super::tag::{Datum, Tag};
use super::{Component, Design, LevelId, Package};
use crate::geometry::Point;
use crate::names::Name;

pub const PACKAGE_FIELDS: &[Field<Package>] = &[
    Field::required(Tag::StandardName, Access::Text(|p| p.std_name, |p| &mut p.std_name)),
    Field::required(Tag::PackageType, Access::Text(|p| p.kind, |p| &mut p.kind)),
    Field::required(Tag::Height, Access::Length(|p| p.height, |p| &mut p.height)),
    Field::required(Tag::InsertionOrigin, Access::Point(|p| p.pickup, |p| &mut p.pickup)),
];

pub const COMPONENT_FIELDS: &[Field<Component>] = &[
    Field::optional(Tag::InsertionHeight, Access::Length(|c| c.height, |c| &mut c.height)),
    Field::optional(Tag::Standoff, Access::Length(|c| c.standoff, |c| &mut c.standoff)),
    Field::required(Tag::Populated, Access::Flag(|c| c.populated, |c| &mut c.populated)),
    Field::optional(Tag::MountingLevel, Access::Level(|c| c.level, |c| &mut c.level)),
    Field::optional(Tag::InnerLayer, Access::Number(|c| c.inner_layer, |c| &mut c.inner_layer)),
    Field::optional(Tag::Embedded, Access::Flag(|c| c.embedded, |c| &mut c.embedded)),
];

/// A field of a `T`, and the tag that holds it.
pub struct Field<T> {
    pub tag: Tag,
    /// Whether the protocol wants the tag even when there is no value for it.
    pub is_required: bool,
    pub access: Access<T>,
}

/// A field's type, with how to read it and how to change it.
pub enum Access<T> {
    Text(fn(&T) -> Name, fn(&mut T) -> &mut Name),
    Length(fn(&T) -> Option<f64>, fn(&mut T) -> &mut Option<f64>),
    Point(fn(&T) -> Option<Point>, fn(&mut T) -> &mut Option<Point>),
    Flag(fn(&T) -> bool, fn(&mut T) -> &mut bool),
    /// 0 stands for none.
    Number(fn(&T) -> u32, fn(&mut T) -> &mut u32),
    /// Held by its name, since levels are numbered afresh in every file.
    Level(fn(&T) -> Option<LevelId>, fn(&mut T) -> &mut Option<LevelId>),
}

impl<T> Field<T> {
    const fn required(tag: Tag, access: Access<T>) -> Self {
        Self { tag, is_required: true, access }
    }

    const fn optional(tag: Tag, access: Access<T>) -> Self {
        Self { tag, is_required: false, access }
    }

    /// The tag's values; none if the field is empty.
    pub fn values<'a>(&self, owner: &T, design: &'a Design) -> Vec<Datum<'a>> {
        let Design { names, levels, .. } = design;
        match self.access {
            Access::Text(get, _) if get(owner).is_empty() => Vec::new(),
            Access::Text(get, _) => vec![Datum::Text(&names[get(owner)])],
            Access::Length(get, _) => get(owner).map(Datum::Real).into_iter().collect(),
            Access::Point(get, _) => get(owner).iter().flat_map(|at| [at.x, at.y]).map(Datum::Real).collect(),
            Access::Flag(get, _) if !get(owner) && !self.is_required => Vec::new(),
            Access::Flag(get, _) => vec![Datum::Logical(get(owner))],
            Access::Number(get, _) if get(owner) == 0 => Vec::new(),
            Access::Number(get, _) => vec![Datum::Integer(get(owner) as i32)],
            Access::Level(get, _) => get(owner).map(|id| Datum::Text(&names[levels[id].name])).into_iter().collect(),
        }
    }

    /// Passes each length that the field holds through `change`.
    pub fn map_lengths(&self, owner: &mut T, change: impl Fn(f64) -> f64 + Copy) {
        match self.access {
            Access::Length(get, field) => *field(owner) = get(owner).map(change),
            Access::Point(get, field) => *field(owner) = get(owner).map(|at| at.map(change)),
            _ => {}
        }
    }
}
