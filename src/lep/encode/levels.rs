//! The Level to LEP Layer Map (IGES 4.120), and the lists of levels that holes pierce.

use super::properties::property_entry;
use super::{Encoder, level_number};
use crate::iges::{Entry, Kind, Use, form};
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Level, Side};

/// The functional level identification, such as `Signal_T` or `Power_3`.
fn identification(level: &Level) -> String {
    let keyword = level.function.keyword();
    match (level.side, level.layer) {
        _ if !level.function.takes_side() => keyword.to_owned(),
        (Some(Side::Top), _) => format!("{keyword}_T"),
        (Some(Side::Bottom), _) => format!("{keyword}_B"),
        (None, 0) => keyword.to_owned(),
        (None, layer) => format!("{keyword}_{layer}"),
    }
}

impl Encoder<'_> {
    pub(super) fn level_map(&mut self) {
        let design = self.design;
        let independent = |form| Entry::new(Kind::PROPERTY, form).used_as(Use::Other);
        if design.steps.is_empty() {
            // A library has no board or instance to carry these.
            self.attach_date();
            self.attach_set(design.file_properties);
        }
        self.level_map = self.add(independent(form::LEVEL_MAP), None, |parameters| {
            parameters.count(1 + 4 * design.levels.len()).count(design.levels.len());
            for (id, level) in design.levels.entries() {
                parameters.integer(level_number(Some(id))).string(&design.names[level.name]);
                parameters.integer(level.layer as i32).string(&identification(level));
            }
        });
        for (id, level) in design.levels.entries() {
            if let Some(side) = level.side.filter(|_| !level.function.takes_side()) {
                self.tag(Tag::LevelSide, &[Datum::Text(side.as_str())]);
            }
            self.add(
                Entry { level: level_number(Some(id)), ..independent(form::LEVEL_FUNCTION) },
                None,
                |parameters| {
                    parameters.count(2).integer(0).string(&identification(level));
                },
            );
        }
    }

    /// The level field of a Drilled Hole property: 0 if it goes right through (2.3.5.1).
    pub(super) fn pierced_levels(&mut self, (first, last): (u32, u32)) -> i32 {
        if first <= 1 && last >= self.design.last_layer() {
            return 0;
        }
        let pierced = self
            .design
            .copper_levels()
            .into_iter()
            .filter(|&id| (first..=last).contains(&self.design.levels[id].layer));
        let numbers: Vec<_> = pierced.map(|id| Datum::Integer(level_number(Some(id)))).collect();
        if numbers.is_empty() { 0 } else { self.property(property_entry(form::DEFINITION_LEVELS), &numbers).negated() }
    }
}
