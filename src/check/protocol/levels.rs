//! Levels, and what lies on them (2.3.4, 2.3.4.4, 3.4.1.1, 3.4.2.5).

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Protocol, Tag};
use crate::check::rules::Rule;
use crate::check::space::{Space, is_point};
use crate::iges::{Entity, Hierarchy, Kind, Pointer, Subordinate, form};
use crate::lep::Function;
use crate::warning::Position;

/// The rows of the file's Level to LEP Layer Maps.
pub struct LevelMap<'a> {
    space: Space<'a>,
    /// By level number: the physical layer, and the function if it is one of IGES 4.120.
    rows: FxHashMap<i32, (i32, Option<Function>)>,
    /// By Definition Levels property: its numbers, and what they are as a whole.
    lists: FxHashMap<Pointer, (FxHashSet<i32>, Holds)>,
}

/// What lies on a level. Of a list of levels, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holds {
    /// Notes and drawings, which are no part of the board.
    Annotation,
    /// Masks, legends, outlines and the like.
    Other,
    /// Lands or tracks. A level that no map explains may have them too.
    Copper,
}

impl<'a> LevelMap<'a> {
    pub fn of(space: Space<'a>) -> Self {
        let mut found = Self { space, rows: FxHashMap::default(), lists: FxHashMap::default() };
        for map in space.file.entities().filter(|entity| entity.is(Kind::PROPERTY, form::LEVEL_MAP)) {
            for row in (3..map.own_count()).step_by(4) {
                found.rows.entry(map.integer(row)).or_insert((map.integer(row + 2), function(map.string(row + 3))));
            }
        }
        for list in space.file.entities().filter(|entity| entity.is(Kind::PROPERTY, form::DEFINITION_LEVELS)) {
            let numbers: FxHashSet<_> = (2..=list.own_count()).map(|index| list.integer(index)).collect();
            let holds = numbers.iter().map(|&number| found.holds(number.max(0))).max();
            found.lists.insert(list.pointer, (numbers, holds.unwrap_or(Holds::Copper)));
        }
        found
    }

    fn list(&self, field: i32) -> Option<&(FxHashSet<i32>, Holds)> {
        self.lists.get(&Pointer(field.unsigned_abs())).filter(|_| field < 0)
    }

    pub fn holds(&self, field: i32) -> Holds {
        match (self.list(field), self.rows.get(&field)) {
            (Some(&(_, holds)), _) => holds,
            (_, None | Some((1.., _) | (_, Some(Function::Pad | Function::PinPlacement)))) => Holds::Copper,
            (_, Some((_, Some(Function::Annotation | Function::Undefined)))) => Holds::Annotation,
            _ => Holds::Other,
        }
    }

    /// The levels of a field that belong to physical layers.
    pub fn physical(&self, field: i32) -> impl Iterator<Item = i32> + '_ {
        let listed = self.list(field).into_iter().flat_map(|list| list.0.iter().copied());
        listed.chain([field]).filter(|number| self.rows.get(number).is_some_and(|row| row.0 > 0))
    }

    pub fn includes(&self, field: i32, number: i32) -> bool {
        self.list(field).map_or(field == number, |list| list.0.contains(&number))
    }

    /// The number of the bottom physical layer.
    pub fn last_layer(&self) -> i32 {
        self.rows.values().map(|row| row.0).max().unwrap_or(0)
    }

    fn properties(&self, form: i16) -> impl Iterator<Item = Entity<'a>> + use<'a> {
        self.space.file.entities().filter(move |entity| entity.is(Kind::PROPERTY, form))
    }
}

impl Protocol<'_, '_> {
    pub(super) fn check_levels(&mut self) {
        if self.boards.contains(&true) && self.file.entities().any(|entity| entity.level != 0) {
            let required = [
                (form::LEVEL_MAP, "Level to LEP Layer Map (406/24)"),
                (form::LEVEL_FUNCTION, "Level Function (406/3)"),
            ];
            for (form, what) in required {
                if self.levels.properties(form).next().is_none() {
                    self.findings.add(Rule::LepLevels, Position::File, format_args!("the file has no {what}"));
                }
            }
        }
        for map in self.levels.properties(form::LEVEL_MAP) {
            if map.status.subordinate != Subordinate::Independent {
                self.report(Rule::LepLevels, map, "the map's subordinate switch is not 00");
            }
            for row in (3..map.own_count()).step_by(4).filter(|row| function(map.string(row + 3)).is_none()) {
                let (number, text) = (map.integer(row), map.string(row + 3));
                self.report(
                    Rule::LepLevels,
                    map,
                    format_args!("level {number}: \"{text}\" is no function of IGES 4.120"),
                );
            }
        }
    }

    /// Blank status concerns only the display, so whatever is blanked on a layer is still part of it.
    pub(super) fn check_blanking(&mut self, entity: Entity<'_>) {
        let Some(parent) = self.parent(entity).filter(|_| entity.status.blanked && !is_point(entity)) else { return };
        if !matches!(parent.kind, Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION) {
            return;
        }
        let curve = if entity.kind == Kind::SECTIONED_AREA { self.get(entity.pointer_at(1)) } else { None };
        // A fill that is listed beside its curve says nothing more than the curve.
        if curve.is_some_and(|curve| self.parents[curve.pointer.index()] == parent.pointer) {
            return;
        }
        let technology = self.property(curve.unwrap_or(entity), Tag::PadTechType.into());
        if technology.is_some_and(|tag| tag.string(5).eq_ignore_ascii_case("thru_hole_anti")) {
            return;
        }
        let name = parent.string(2);
        if parent.status.hierarchy == Hierarchy::TopDown && parent.level == 0 {
            self.report(Rule::LepBlanked, entity, format_args!("in \"{name}\", on the level of each instance"));
        } else if entity.level != 0 && self.levels.holds(entity.level) != Holds::Annotation {
            self.report(Rule::LepBlanked, entity, format_args!("in \"{name}\", with level field {}", entity.level));
        }
    }
}

/// The function that a functional level identification names.
fn function(text: &str) -> Option<Function> {
    Function::ALL.iter().copied().find(|function| match text.split_at_checked(function.keyword().len()) {
        Some((keyword, suffix)) if keyword.eq_ignore_ascii_case(function.keyword()) => {
            let is_side = |side: &str| matches!(side, "T" | "t" | "B" | "b") || side.parse::<u32>().is_ok();
            suffix.is_empty() || (function.takes_side() && suffix.strip_prefix('_').is_some_and(is_side))
        }
        _ => false,
    })
}
