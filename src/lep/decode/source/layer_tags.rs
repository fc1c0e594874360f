//! The names of Table 9 (2.3.10), which are level functions and tags as well (3.3.2.30).

use std::fmt;

use super::{Class, FIRST_VALUE, Source};
use crate::iges::{Entity, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Place {
    Top,
    Layer(u8),
    Bottom,
}

/// A layer of copper or of silkscreen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LayerTag {
    pub is_trace: bool,
    pub place: Place,
}

impl LayerTag {
    /// `number` is the layer that `trace_n` means.
    pub fn parse(name: &str, number: i32) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        let (kind, place) = name.split_once('_')?;
        let place = match (kind, place) {
            ("trace" | "silkscreen", "top") => Place::Top,
            ("trace" | "silkscreen", "bot" | "bottom") => Place::Bottom,
            ("trace", "n") => Place::Layer(number.try_into().ok()?),
            ("trace", digits) => Place::Layer(digits.parse().ok()?),
            _ => return None,
        };
        Some(Self { is_trace: kind == "trace", place }).filter(|_| place != Place::Layer(0))
    }

    pub(super) fn stated_by(generic_data: Entity<'_>) -> Option<Self> {
        Self::parse(generic_data.string(2), generic_data.integer(FIRST_VALUE))
    }
}

impl fmt::Display for LayerTag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_trace { "trace_" } else { "silkscreen_" })?;
        match self.place {
            Place::Top => f.write_str("top"),
            Place::Layer(layer) => write!(f, "{layer}"),
            Place::Bottom => f.write_str("bot"),
        }
    }
}

impl Source<'_> {
    /// The layer that an entity is tagged with. A Sectioned Area may leave that to its outer curve.
    pub fn layer_tag(self, entity: Entity<'_>) -> Option<LayerTag> {
        let outer = self.get(entity.pointer_at(1)).filter(|_| entity.kind == Kind::SECTIONED_AREA);
        let mut properties = entity.properties().chain(outer.map(Entity::properties).unwrap_or_default());
        properties.find_map(|pointer| match self.class(pointer) {
            Class::Layer(tag) => Some(tag),
            _ => None,
        })
    }
}
