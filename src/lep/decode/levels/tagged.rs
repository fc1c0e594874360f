//! Entities that name their layer by a tag of Table 9, such as `trace_top`. The tag prevails over the
//! level, since directory fields carry no meaning (2.3.4).

use std::collections::{BTreeMap, BTreeSet};

use super::{Levels, level_field};
use crate::lep::decode::output::Output;
use crate::lep::decode::source::{LayerTag, Place};
use crate::lep::{Function, Level, Side};
use crate::names::Name;
use crate::warning::Position;

impl Levels<'_> {
    /// Finds the level number that each tag stands for on each level.
    pub(super) fn read_layer_tags(&mut self, out: &mut Output) {
        let source = self.source;
        let mut tags_by_number: BTreeMap<i32, BTreeSet<LayerTag>> = BTreeMap::new();
        for &pointer in &source.layer_tagged {
            let entity = source.entity(pointer);
            tags_by_number.entry(level_field(source, entity)).or_default().extend(source.layer_tag(entity));
        }
        // A level that has no function takes that of its tags, if they agree. What else lies there is then on it too.
        for (&number, tags) in tags_by_number.range(1..) {
            if let (Some(&tag), 1) = (tags.first(), tags.len()) {
                self.give_function(number, "", level_of(tag), Position::File, out);
            }
        }
        for tag in tags_by_number.into_values().flatten().collect::<BTreeSet<_>>() {
            let fitting = self.by_number.keys().copied().filter(|&number| self.fits(number, tag, out)).min();
            let number = fitting.unwrap_or_else(|| {
                let free = (1..=i32::MAX).rev().find(|number| !self.by_number.contains_key(number)).unwrap_or_default();
                self.give_function(free, &tag.to_string(), level_of(tag), Position::File, out);
                free
            });
            let all = self.by_number.keys().copied().filter(|&other| self.fits(other, tag, out)).collect();
            self.tagged.insert(tag, (number, all));
        }
    }

    /// Whether the level of this number is one that the tag could mean.
    fn fits(&self, number: i32, tag: LayerTag, out: &Output) -> bool {
        let level = &out.design.levels[self.by_number[&number]];
        let is_right_kind = if tag.is_trace {
            level.is_copper() || level.function != Function::Undefined && super::layers::may_be_copper(level)
        } else {
            level.function == Function::Silkscreen
        };
        let is_outer = |side| level.side == Some(side) || self.has_layers && level.layer == self.outer_layer(side);
        is_right_kind
            && match tag.place {
                Place::Top => is_outer(Side::Top),
                Place::Bottom => is_outer(Side::Bottom),
                Place::Layer(layer) => level.layer == u32::from(layer),
            }
    }
}

/// A level, as yet without a name, for what a tag says.
pub(super) fn level_of(tag: LayerTag) -> Level {
    let (side, layer) = match tag.place {
        Place::Top => (Some(Side::Top), 0),
        Place::Bottom => (Some(Side::Bottom), 0),
        Place::Layer(layer) => (None, layer.into()),
    };
    let function = if tag.is_trace { Function::Signal } else { Function::Silkscreen };
    Level { name: Name::default(), layer, function, side }
}
