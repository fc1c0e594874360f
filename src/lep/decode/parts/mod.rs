//! Package Figure Definitions (3.3.2.16), and their instances (3.3.2.17), which the model calls components.

mod components;
mod footprints;
mod packages;

pub use self::footprints::Footprints;
pub use self::packages::package_pin;
use super::contents::{Added, Copies};
use super::output::Output;
use super::properties::{Attached, PropertyReader, physical_thickness};
use super::source::Source;
use crate::geometry::Point;
use crate::iges::{Entity, form};
use crate::lep::tag::Tag;
use crate::lep::{PartNumber, PropertySet};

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
    fn part_number(&mut self, entity: Entity<'_>) -> Option<PartNumber> {
        let property = self.source.property(entity, form::PART_NUMBER)?;
        let [generic, military, vendor, internal] =
            [2, 3, 4, 5].map(|index| self.out.design.names.intern(property.string(index)));
        Some(PartNumber { generic, military, vendor, internal })
    }

    /// The height that a tag states, else the one in an attribute table among the `kept` properties.
    fn height(&mut self, entity: Entity<'_>, tag: Tag, kept: PropertySet) -> Option<f64> {
        match self.source.tag_length(entity, tag, 0, self.out) {
            None if self.source.foreign => physical_thickness(&self.out.design, kept),
            stated => stated,
        }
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
