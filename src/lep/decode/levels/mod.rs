//! The levels of one file: its map (IGES 4.120), its level functions, and lists of levels.
//!
//! A level *field* is what a directory entry holds: a level's *number*, or a negated pointer to a
//! list of numbers.

mod defaults;
mod generic;
mod layers;
mod names;
mod settle;
mod tagged;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

pub use self::defaults::give_every_item_a_level;
pub use self::generic::{Reach, find_generic_levels, spread_over_specific_levels};
pub use self::layers::{infer_layers, keep_stated_layers};
use self::names::identified;
pub use self::settle::settle_levels;
use super::output::{Named, Output};
use super::shapes::is_curve;
use super::source::{LayerTag, Source, own_values};
use crate::iges::{Entity, Hierarchy, Kind, Pointer, form};
use crate::lep::tag::Tag;
use crate::lep::tag::own::OwnTag;
use crate::lep::{Design, Function, Level, LevelId, Side};
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// How many of its parts are asked what a composite curve as a whole is. Any number of entities may
/// share one curve, so asking all would take quadratic time.
pub const PARTS_ASKED: usize = 64;

pub struct Levels<'a> {
    source: Source<'a>,
    by_number: FxHashMap<i32, LevelId>,
    /// By level number, a Line Widening that applies to the whole level.
    widenings: FxHashMap<i32, Entity<'a>>,
    /// By the number of a level that holds only blanked items, the number of the level that they belong to.
    hidden: FxHashMap<i32, i32>,
    /// For each layer tag of the file: the level number that it stands for, and all that fit it.
    tagged: FxHashMap<LayerTag, (i32, BTreeSet<i32>)>,
    /// The first and the last layer of copper in the map.
    outer_layers: (u32, u32),
    /// Whether a map gives the levels their physical layers.
    pub has_layers: bool,
}

impl<'a> Levels<'a> {
    /// Reads the file's maps, then the properties that apply to whole levels.
    pub fn read(source: Source<'a>, out: &mut Output) -> Self {
        let mut levels = Self {
            source,
            by_number: FxHashMap::default(),
            widenings: FxHashMap::default(),
            hidden: FxHashMap::default(),
            tagged: FxHashMap::default(),
            outer_layers: (1, 2),
            has_layers: false,
        };
        for &map in &source.level_maps {
            levels.read_map(source.entity(map), out);
        }
        let copper = levels.by_number.values().map(|&id| &out.design.levels[id]).filter(|level| level.is_copper());
        let first = copper.clone().map(|level| level.layer).min().unwrap_or(1);
        levels.outer_layers = (first, copper.map(|level| level.layer).fold(first + 1, u32::max));
        for &pointer in &source.independent {
            let entity = source.entity(pointer);
            if entity.kind == Kind::PROPERTY {
                levels.read_level_property(entity, out);
            }
        }
        levels.read_layer_tags(out);
        levels
    }

    fn read_map(&mut self, map: Entity<'a>, out: &mut Output) {
        let pairs: Vec<_> = self.source.own_tag(map, OwnTag::HiddenLevels).into_iter().flat_map(own_values).collect();
        self.hidden.extend(pairs.as_chunks().0.iter().map(|&[number, of]| (number, of.max(0))));
        // A row holds a level's number, its native name, its physical layer and its function.
        let rows = (0..map.count(2)).map(|row| 3 + 4 * row);
        let states_layers = !self.source.foreign || rows.clone().any(|row| map.count(row + 2) > 0);
        self.has_layers |= states_layers;
        for row in rows {
            if self.hidden.contains_key(&map.integer(row)) {
                continue;
            }
            let identification = map.string(row + 3);
            let (function, side, suffix) = identified(identification).unwrap_or_else(|| {
                if !identification.is_empty() {
                    out.warn(WarningKind::InvalidValue, map, format_args!("level function {identification:?}"));
                }
                (Function::Undefined, None, 0)
            });
            let layer = if states_layers { map.count(row + 2) as u32 } else { suffix };
            let level = Level { name: Name::default(), layer, function, side };
            self.define(map.integer(row), map.string(row + 1), level, map.position(), out);
        }
    }

    fn read_level_property(&mut self, property: Entity<'a>, out: &mut Output) {
        for number in self.numbers(property.level, out) {
            match property.form {
                form::LEVEL_FUNCTION if self.hidden.contains_key(&number) => {}
                form::LEVEL_FUNCTION => self.read_function(property, number, out),
                form::LINE_WIDENING if !self.source.facts(property.pointer).is_owned => {
                    self.widenings.insert(number, property);
                }
                _ => break,
            }
        }
    }

    fn read_function(&mut self, property: Entity<'a>, number: i32, out: &mut Output) {
        let (function, side, layer) = identified(property.string(3)).unwrap_or((Function::Undefined, None, 0));
        let level = Level { name: Name::default(), layer, function, side };
        let id = self.give_function(number, property.string(3), level, property.position(), out);
        if self.source.says(property).tag(Tag::LevelSide) {
            out.design.levels[id].side = self.source.tag_side(property, Tag::LevelSide, 0, out);
        }
    }

    /// Gives a number a level with this function, or gives the function to its level if that has none.
    fn give_function(
        &mut self,
        number: i32,
        name: &str,
        mut level: Level,
        position: Position,
        out: &mut Output,
    ) -> LevelId {
        if let Some(side) = level.side.filter(|_| self.has_layers && layers::may_be_copper(&level)) {
            level.layer = self.outer_layer(side);
        }
        let id = self.define(number, name, level.clone(), position, out);
        let known = &mut out.design.levels[id];
        if self.source.foreign && known.function == Function::Undefined && level.function != Function::Undefined {
            let layer = if known.layer > 0 { known.layer } else { level.layer };
            *known = Level { name: known.name, layer, ..level };
        }
        id
    }

    fn outer_layer(&self, side: Side) -> u32 {
        if side == Side::Top { self.outer_layers.0 } else { self.outer_layers.1 }
    }

    /// The level field that says where an entity lies: its own, unless a tag names another layer.
    #[inline]
    pub fn field_of(&self, entity: Entity<'_>) -> i32 {
        let field = level_field(self.source, entity);
        if self.tagged.is_empty() || field < 0 {
            return field;
        }
        match self.source.layer_tag(entity).and_then(|tag| self.tagged.get(&tag)) {
            Some((number, fitting)) if !fitting.contains(&field) => *number,
            _ => field,
        }
    }

    /// Gives a number its level, unless it has one. A referenced file shares the levels of equal name.
    fn define(&mut self, number: i32, name: &str, level: Level, position: Position, out: &mut Output) -> LevelId {
        if let Some(id) = self.stated(number) {
            return id;
        }
        let name = if name.is_empty() { &format!("level {number}") } else { name };
        let Design { levels, names, .. } = &out.design;
        let shared =
            if self.source.referenced { levels.ids().find(|&id| &names[levels[id].name] == name) } else { None };
        let id = shared.unwrap_or_else(|| {
            let name = out.claim_name(Named::Level, name, position);
            out.design.levels.push(Level { name, layer: out.copper_layer(level.layer), ..level })
        });
        self.by_number.insert(number, id);
        if !self.source.referenced {
            out.set_level_number(number, id);
        }
        id
    }

    /// The level of this number, if the file defines one.
    #[inline]
    pub fn stated(&self, number: i32) -> Option<LevelId> {
        self.by_number.get(&number).copied()
    }

    /// The level of this number, which is made if need be; `None` for level 0, unless the file defines it.
    #[inline]
    pub fn level(&self, number: i32, out: &mut Output) -> Option<LevelId> {
        match self.stated(number) {
            None if number != 0 => Some(out.numbered_level(number)),
            stated => stated,
        }
    }

    /// If the level of this number holds the blanked items of another, the other's number.
    #[inline]
    pub fn hides(&self, number: i32) -> Option<i32> {
        self.hidden.get(&number).copied()
    }

    /// The Line Widening that applies to all of a level.
    pub fn widening(&self, number: i32) -> Option<Entity<'a>> {
        self.widenings.get(&number).copied()
    }

    /// The level numbers that a level field stands for.
    pub fn numbers(&self, field: i32, out: &mut Output) -> Vec<i32> {
        if field >= 0 {
            return vec![field];
        }
        let pointer = Pointer(field.unsigned_abs());
        match self.source.get(pointer) {
            Some(list) if list.is(Kind::PROPERTY, form::DEFINITION_LEVELS) && list.count(1) > 0 => {
                list.list(1).map(|number| number.0 as i32).collect()
            }
            _ => {
                let subject = "a level field leads to no list of levels";
                out.warnings.add(WarningKind::DanglingReference, pointer.position(), subject);
                vec![0]
            }
        }
    }
}

/// An entity's level field. One that is made of parts may leave the level to them.
#[inline]
fn level_field(source: Source<'_>, entity: Entity<'_>) -> i32 {
    let curve = |pointer| source.get(pointer).filter(|&part| is_curve(part));
    let defers = source.foreign && entity.status.hierarchy == Hierarchy::Defer;
    match entity.kind {
        Kind::COMPOSITE_CURVE if entity.level == 0 || defers => {
            let mut fields = entity.members().take(PARTS_ASKED).filter_map(curve).map(|part| part.level);
            fields.find(|&field| field != 0).unwrap_or(entity.level)
        }
        Kind::SECTIONED_AREA if entity.level == 0 => {
            curve(entity.pointer_at(1)).map_or(0, |outer| level_field(source, outer))
        }
        _ => entity.level,
    }
}
