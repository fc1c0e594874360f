//! Levels: the map (IGES 4.120), their functions, lists of them, and how they are inherited.

use super::Decoder;
use super::composites::PARTS_ASKED;
use super::curves::is_curve;
use super::output::{Named, Output};
use crate::iges::{Entity, Hierarchy, Kind, Pointer, form};
use crate::lep::tag::Tag;
use crate::lep::{Design, Function, Item, Level, LevelId, Shape, Side};
use crate::warning::{Position, WarningKind};

/// What a functional level identification such as `Signal_T` or `power_3` says.
fn identified(identification: &str) -> Option<(Function, Option<Side>, u32)> {
    let letters = |text: &str| text.replace(['_', '-', ' '], "").to_ascii_lowercase();
    let function = |keyword: &str| match &*letters(keyword) {
        // As IGES 4.79 spells it.
        "compplacement" => Some(Function::ComponentPlacement),
        keyword => Function::ALL.iter().copied().find(|function| letters(function.keyword()) == keyword),
    };
    if let Some(function) = function(identification) {
        return Some((function, None, 0));
    }
    let (keyword, suffix) = identification.trim().rsplit_once('_')?;
    let (side, layer) = match suffix {
        "T" | "t" => (Some(Side::Top), 0),
        "B" | "b" => (Some(Side::Bottom), 0),
        number => (None, number.parse::<u16>().ok()?.into()),
    };
    Some((function(keyword)?, side, layer))
}

impl<'a> Decoder<'a> {
    pub(super) fn level_map(&mut self, map: Entity<'a>) {
        let rows = (3..).step_by(4).take(map.count(2));
        let numbers_layers = rows.clone().any(|row| map.count(row + 2) > 0);
        self.source.has_layers |= numbers_layers || !self.source.foreign;
        for row in rows {
            let (number, identification) = (map.integer(row), map.string(row + 3));
            let (function, side, suffix) = identified(identification).unwrap_or_else(|| {
                if !identification.is_empty() {
                    self.warn(WarningKind::InvalidValue, map, format_args!("level function {identification:?}"));
                }
                (Function::Undefined, None, 0)
            });
            let layer = if numbers_layers || !self.source.foreign { map.count(row + 2) as u32 } else { suffix };
            let level = Level { name: Default::default(), layer, function, side };
            self.define_level(number, map.string(row + 1), level, map.position());
        }
    }

    /// Gives a number its level, unless it has one. A referenced file shares the levels of equal name.
    fn define_level(&mut self, number: i32, name: &str, level: Level, position: Position) {
        if self.source.levels.contains_key(&number) {
            return;
        }
        let name = if name.is_empty() { &format!("level {number}") } else { name };
        let Design { levels, names, .. } = &self.out.design;
        let shared = self.source.external.then(|| levels.ids().find(|&id| &names[levels[id].name] == name)).flatten();
        let id = shared.unwrap_or_else(|| {
            let name = self.out.claim(Named::Level, name, position);
            self.out.design.levels.push(Level { name, layer: self.out.copper_layer(level.layer), ..level })
        });
        self.source.levels.insert(number, id);
        if !self.source.external {
            self.out.levels.insert(number, id);
        }
    }

    /// Reads the properties that apply to whole levels, then finds the copper if no map has.
    pub(super) fn survey_levels(&mut self) {
        let properties = self.source.independent.iter().map(|&pointer| self.entity(pointer));
        for property in properties.filter(|entity| entity.kind == Kind::PROPERTY).collect::<Vec<_>>() {
            for number in self.level_numbers(property.level) {
                match property.form {
                    form::LEVEL_FUNCTION => self.level_function(property, number),
                    form::LINE_WIDENING if !self.source.note(property.pointer).owned => {
                        self.source.level_widenings.insert(number, property.pointer);
                    }
                    _ => break,
                }
            }
        }
        if !self.source.external && (self.source.foreign || !self.source.has_layers) {
            self.survey_layers();
        }
    }

    fn level_function(&mut self, property: Entity<'a>, number: i32) {
        let (function, side, layer) = identified(property.string(3)).unwrap_or((Function::Undefined, None, 0));
        let level = Level { name: Default::default(), layer, function, side };
        self.define_level(number, property.string(3), level, property.position());
        if self.says(property).tag(Tag::LevelSide) {
            self.out.design.levels[self.source.levels[&number]].side = self.tag_side(property, Tag::LevelSide, 0);
        }
    }

    /// An entity's level field. One made of parts may leave the level to them.
    #[inline]
    pub(super) fn own_level(&self, entity: Entity<'_>) -> i32 {
        let curve = |pointer| self.file.get(pointer).filter(|&part| is_curve(part));
        let defers = self.source.foreign && entity.status.hierarchy == Hierarchy::Defer;
        match entity.kind {
            Kind::COMPOSITE_CURVE if entity.level == 0 || defers => {
                let mut levels = entity.members().take(PARTS_ASKED).filter_map(curve).map(|part| part.level);
                levels.find(|&level| level != 0).unwrap_or(entity.level)
            }
            Kind::SECTIONED_AREA if entity.level == 0 => {
                curve(entity.pointer_at(1)).map_or(0, |outer| self.own_level(outer))
            }
            _ => entity.level,
        }
    }

    /// The level numbers that a level field stands for.
    pub(super) fn level_numbers(&mut self, field: i32) -> Vec<i32> {
        if field >= 0 {
            return vec![field];
        }
        let pointer = Pointer(field.unsigned_abs());
        match self
            .file
            .get(pointer)
            .filter(|list| list.is(Kind::PROPERTY, form::DEFINITION_LEVELS) && list.count(1) > 0)
        {
            Some(list) => list.list(1).map(|number| number.0 as i32).collect(),
            None => {
                self.out.warnings.add(
                    WarningKind::DanglingReference,
                    pointer.position(),
                    "a level field leads to no list of levels",
                );
                vec![0]
            }
        }
    }

    /// `None` for level 0, unless the file defines it.
    #[inline]
    pub(super) fn level(&mut self, number: i32) -> Option<LevelId> {
        self.source.levels.get(&number).copied().or_else(|| (number != 0).then(|| self.out.numbered_level(number)))
    }

    /// Whether the entity's level applies to its children (IGES 2.2.4.4.9.4).
    pub(super) fn hands_level_down(&mut self, entity: Entity<'_>) -> bool {
        const LEVEL_FLAG: usize = 4;
        match entity.status.hierarchy {
            Hierarchy::TopDown => true,
            Hierarchy::Defer => false,
            Hierarchy::ByProperty => {
                self.says(entity);
                self.property(entity, form::HIERARCHY).is_some_and(|flags| flags.integer(LEVEL_FLAG) == 0)
            }
        }
    }
}

impl Output {
    /// The level of a number that no map may list, which is then plain annotation.
    pub fn numbered_level(&mut self, number: i32) -> LevelId {
        if let Some(&id) = self.levels.get(&number) {
            return id;
        }
        let id = self.new_level(&format!("level {number}"), Function::Undefined);
        self.levels.insert(number, id);
        id
    }

    fn new_level(&mut self, name: &str, function: Function) -> LevelId {
        let name = self.design.names.intern(name);
        let name = self.derive(Named::Level, name);
        self.design.levels.push(Level { name, layer: 0, function, side: None })
    }

    /// The first level with this function, or a new one of this name.
    pub fn level_for(&mut self, function: Function, name: &str) -> LevelId {
        let levels = &self.design.levels;
        levels.ids().find(|&id| levels[id].function == function).unwrap_or_else(|| self.new_level(name, function))
    }

    /// Leaves no item without a level, except in figures.
    pub fn give_levels(&mut self) {
        // The level of an instance that defers matters to nobody, so it borrows one from its figure.
        let mut borrowed: Vec<Option<LevelId>> = Vec::new();
        let implied = |borrowed: &[Option<LevelId>], item: &Item| match item.shape {
            Shape::Figure(instance) if item.level.is_none() => borrowed[instance.figure.index()],
            _ => item.level,
        };
        for figure in self.design.figures.iter() {
            let levels: Option<Vec<_>> = figure.items.iter().map(|item| implied(&borrowed, item)).collect();
            borrowed.push(levels.and_then(|levels| levels.first().copied()));
        }
        let mut unplaced = false;
        for item in placed_items(&mut self.design).filter(|item| item.level.is_none()) {
            item.level = implied(&borrowed, item);
            unplaced |= item.level.is_none();
        }
        if unplaced {
            let zero = self.numbered_level(0);
            placed_items(&mut self.design).for_each(|item| item.level = item.level.or(Some(zero)));
        }
    }
}

fn placed_items(design: &mut Design) -> impl Iterator<Item = &mut Item> {
    let lands = design.padstacks.iter_mut().flat_map(|padstack| &mut padstack.lands);
    let drawings = design.packages.iter_mut().flat_map(|package| &mut package.items);
    lands.chain(drawings).chain(design.steps.iter_mut().flat_map(|step| &mut step.items))
}
