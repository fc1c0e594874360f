//! Level numbers, lists of them, and the Level to LEP Layer Map (IGES 4.120).
//!
//! Blank status concerns only the display (2.3.4), so a blanked item cannot stay on its layer's
//! level: a reader would take an antipad for copper. Each level that has such items gets an extra one
//! for them, which belongs to no physical layer.

use super::entities::{Entities, property_entry};
use super::unused_name;
use crate::iges::{Entry, Kind, Pointer, Use, form};
use crate::lep::tag::own::OwnTag;
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Design, Function, Hole, Level, LevelId, Padstack, Side};

pub struct Levels<'a> {
    design: &'a Design,
    /// Reserved at the start, and written once the extra levels are known.
    pub map: Pointer,
    copper: Vec<LevelId>,
    /// What each extra level stands in for, in the order of their numbers. None is the pins' padstacks.
    extra: Vec<Option<LevelId>>,
    /// By the number of what it stands in for: an extra level's number, or 0.
    extra_numbers: Vec<i32>,
}

/// The directory field for one of the design's levels.
pub fn level_number(level: Option<LevelId>) -> i32 {
    level.map_or(0, |id| id.index() as i32 + 1)
}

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

/// The directory field for any number of levels (3.4.1.1).
fn field(out: &mut Entities<'_>, levels: &[LevelId]) -> i32 {
    if levels.len() < 2 {
        return level_number(levels.first().copied());
    }
    let numbers: Vec<_> = levels.iter().map(|&id| Datum::Integer(level_number(Some(id)))).collect();
    out.property(property_entry(form::DEFINITION_LEVELS), &numbers).negated()
}

impl<'a> Levels<'a> {
    pub fn new(out: &mut Entities<'a>) -> Self {
        let (design, map) = (out.design, out.writer.reserve());
        let extra_numbers = vec![0; design.levels.len() + 1];
        Self { design, map, copper: design.copper_levels(), extra: Vec::new(), extra_numbers }
    }

    fn extra(&mut self, of: Option<LevelId>) -> i32 {
        let number = &mut self.extra_numbers[level_number(of) as usize];
        if *number == 0 {
            self.extra.push(of);
            *number = (self.design.levels.len() + self.extra.len()) as i32;
        }
        *number
    }

    /// The level field of the blanked items of a level.
    pub fn hidden(&mut self, level: Option<LevelId>) -> i32 {
        if level.is_some() { self.extra(level) } else { 0 }
    }

    /// The level field of the lands in the padstacks that packages' pins point to.
    pub fn of_pin_padstacks(&mut self) -> i32 {
        self.extra(None)
    }

    fn pierced(&self, hole: &Hole) -> impl Iterator<Item = LevelId> {
        let layers = hole.span.0..=hole.span.1;
        self.copper.iter().copied().filter(move |&id| layers.contains(&self.design.levels[id].layer))
    }

    /// The level field of a Drilled Hole property: 0 if it goes right through, else a list (2.3.5.1).
    pub fn of_drill(&self, out: &mut Entities<'a>, hole: &Hole) -> i32 {
        let numbers: Vec<_> = self.pierced(hole).map(|id| Datum::Integer(level_number(Some(id)))).collect();
        if numbers.is_empty() || hole.blind_span(self.design.last_layer()).is_none() {
            return 0;
        }
        out.property(property_entry(form::DEFINITION_LEVELS), &numbers).negated()
    }

    /// The level field of a hole's point: its own level first, then those that it pierces (3.3.2.18).
    pub fn of_hole(&self, out: &mut Entities<'a>, hole: &Hole) -> i32 {
        let pierced = self.pierced(hole).filter(|&id| id != hole.level);
        field(out, &Vec::from_iter([hole.level].into_iter().chain(pierced)))
    }

    /// The level field of a padstack's instances: every level that it affects (3.3.2.19).
    pub fn of_instances(&mut self, out: &mut Entities<'a>, padstack: &Padstack) -> i32 {
        let mut levels = Vec::new();
        self.design.draw_items(&padstack.lands, Default::default(), &mut |drawn| {
            if levels.last() != drawn.level.as_ref() {
                levels.extend(drawn.level);
            }
        });
        for hole in &padstack.holes {
            levels.extend(self.pierced(hole).chain([hole.level]));
        }
        levels.sort();
        levels.dedup();
        if levels.is_empty() {
            // It affects no layer, and says so by lying on a level that is none.
            return self.extra(padstack.lands.first().and_then(|land| land.level));
        }
        field(out, &levels)
    }

    /// Writes the map, with the properties attached so far, and a Level Function for each of its rows.
    pub fn write_map(&self, out: &mut Entities<'a>) {
        let design = self.design;
        let mut rows: Vec<_> =
            design.levels.iter().map(|level| (design.names[level.name].to_owned(), level.clone())).collect();
        let mut pairs = Vec::new();
        for &of in &self.extra {
            let (name, function) = match of {
                Some(id) => (format!("(hidden {})", rows[id.index()].0), Function::Annotation),
                None => ("(pin padstacks)".to_owned(), Function::PinPlacement),
            };
            let level = Level { name: Default::default(), layer: 0, function, side: None };
            rows.push((unused_name(design, name), level));
            pairs.extend([rows.len() as i32, level_number(of)].map(Datum::Integer));
        }
        if !pairs.is_empty() {
            out.own_tag(OwnTag::HiddenLevels, &pairs);
        }
        let independent = |form| Entry::new(Kind::PROPERTY, form).used_as(Use::Other);
        out.close(self.map, independent(form::LEVEL_MAP), None, |parameters| {
            parameters.count(1 + 4 * rows.len()).count(rows.len());
            for ((name, level), number) in rows.iter().zip(1..) {
                parameters.integer(number).string(name).integer(level.layer as i32).string(&identification(level));
            }
        });
        for ((_, level), number) in rows.iter().zip(1..) {
            if let Some(side) = level.side.filter(|_| !level.function.takes_side()) {
                out.tag(Tag::LevelSide, &[Datum::Text(side.as_str())]);
            }
            out.add(Entry { level: number, ..independent(form::LEVEL_FUNCTION) }, None, |parameters| {
                parameters.count(2).integer(0).string(&identification(level));
            });
        }
    }
}
