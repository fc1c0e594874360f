//! Package Figure Definitions (3.3.2.16), and their instances (3.3.2.17), which the model calls components.

mod components;
mod footprints;
mod orientation;
mod packages;
mod terminals;

pub use self::footprints::Footprints;
pub use self::packages::package_pin;
pub use self::terminals::{add_terminals, is_terminal};
use super::contents::{Added, Copies};
use super::output::Output;
use super::properties::{Attached, PropertyReader, physical_thickness};
use super::source::Source;
use crate::geometry::Point;
use crate::iges::{Entity, form};
use crate::lep::fields::{Access, Field};
use crate::lep::tag::Tag;
use crate::lep::{LevelId, PartNumber, PropertySet};
use crate::warning::WarningKind;

/// A connect point that has been read.
#[derive(Clone, Copy)]
pub struct ConnectPoint<'a> {
    pub entity: Entity<'a>,
    pub attached: Attached,
    pub at: Point,
    /// The land or padstack that shows it.
    pub symbol: Added,
}

pub struct PartReader<'r, 'a> {
    pub source: Source<'a>,
    pub properties: &'r mut PropertyReader<'a>,
    pub copies: &'r mut Copies,
    pub footprints: &'r mut Footprints,
    pub out: &'r mut Output,
}

impl PartReader<'_, '_> {
    /// Sets each field whose tag the entity has a value for.
    fn read_fields<T>(&mut self, entity: Entity<'_>, fields: &[Field<T>], owner: &mut T) {
        let (source, out) = (self.source, &mut *self.out);
        let says = source.says(entity);
        for field in fields.iter().filter(|field| says.tag(field.tag)) {
            match field.access {
                Access::Text(_, text) if source.tag(entity, field.tag).is_some() => {
                    *text(owner) = out.design.names.intern(source.tag_text(entity, field.tag, 0));
                }
                Access::Text(..) => {}
                Access::Length(_, length) => *length(owner) = source.tag_length(entity, field.tag, 0, out),
                Access::Point(_, point) => *point(owner) = source.tag_point(entity, field.tag, out),
                Access::Flag(_, flag) => *flag(owner) = source.tag_flag(entity, field.tag).unwrap_or_default(),
                Access::Number(_, number) => {
                    *number(owner) = source.tag_number(entity, field.tag, 0, out).unwrap_or(0.0) as u32;
                }
                Access::Level(_, level) => *level(owner) = named_level(source, entity, field.tag, out),
            }
        }
    }

    /// The height of a foreign part that has no tag for it: its physical thickness, as a tag or in an
    /// attribute table among the `kept` properties, else the last of its greatest dimensions.
    fn implied_height(&mut self, entity: Entity<'_>, kept: PropertySet) -> Option<f64> {
        let source = self.source;
        if !source.foreign {
            return None;
        }
        let thickness = source.tag_length(entity, Tag::PhysicalThickness, 0, self.out);
        let height = thickness.or_else(|| physical_thickness(&self.out.design, kept));
        height.or_else(|| source.tag_length(entity, Tag::MaxSize, 2, self.out).filter(|&height| height > 0.0))
    }
}

/// A connect point's identifier, else its Pin Number property.
pub fn pin_number<'a>(source: Source<'a>, point: Entity<'a>) -> &'a str {
    match point.string(7) {
        "" => source.property(point, form::PIN_NUMBER).map_or("", |number| number.string(2)),
        number => number,
    }
}

/// A connect point's function name.
pub fn pin_name(point: Entity<'_>) -> &str {
    point.string(9)
}

pub fn part_number(source: Source<'_>, entity: Entity<'_>, out: &mut Output) -> Option<PartNumber> {
    let property = source.property(entity, form::PART_NUMBER)?;
    let [generic, military, vendor, internal] =
        [2, 3, 4, 5].map(|index| out.design.names.intern(property.string(index)));
    Some(PartNumber { generic, military, vendor, internal })
}

fn named_level(source: Source<'_>, entity: Entity<'_>, tag: Tag, out: &mut Output) -> Option<LevelId> {
    let (name, design) = (source.tag_text(entity, tag, 0), &out.design);
    let level = design.levels.ids().find(|&id| &design.names[design.levels[id].name] == name);
    if level.is_none() {
        out.warn(WarningKind::DanglingReference, entity, format_args!("{} {name:?}", tag.name()));
    }
    level
}
