//! The design's levels and copper layers by the input's numbers, which referenced files fall back on.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Named, Output};
use crate::lep::{Function, Level, LevelId, Own, Side};

#[derive(Default)]
pub(super) struct LevelNumbers {
    /// The input's levels, and those that no map lists.
    levels: FxHashMap<i32, LevelId>,
    /// The input's physical layers that hold no copper, in order.
    layers_without_copper: Vec<u32>,
    /// By generic level, the specific ones that it stands for.
    generic: FxHashMap<LevelId, Rc<[LevelId]>>,
}

impl Output {
    pub fn set_level_number(&mut self, number: i32, id: LevelId) {
        self.level_numbers.levels.insert(number, id);
    }

    /// The level of this number, if there is one yet.
    pub fn known_level(&self, number: i32) -> Option<LevelId> {
        self.level_numbers.levels.get(&number).copied()
    }

    /// The level of this number. One that no map lists is made, with no function.
    pub fn numbered_level(&mut self, number: i32) -> LevelId {
        if let Some(id) = self.known_level(number) {
            return id;
        }
        let id = self.add_level(&format!("level {number}"), Function::Undefined);
        self.set_level_number(number, id);
        id
    }

    /// The first level with this function, or a new one of this name.
    pub fn level_for(&mut self, function: Function, name: &str) -> LevelId {
        let levels = &self.design.levels;
        levels.ids().find(|&id| levels[id].function == function).unwrap_or_else(|| self.add_level(name, function))
    }

    /// The level of the wires above one side of the board.
    pub fn wire_level(&mut self, side: Side) -> LevelId {
        let levels = &self.design.levels;
        let stated =
            levels.ids().find(|&id| levels[id].function == Function::WireBond && levels[id].side == Some(side));
        stated.unwrap_or_else(|| {
            let id = self.add_level(&format!("wires_{}", side.as_str()), Function::WireBond);
            self.design.levels[id].side = Some(side);
            id
        })
    }

    /// The level for drawings of a package's lands, which is no layer of the board.
    pub fn package_lands_level(&mut self) -> LevelId {
        let levels = self.design.levels.ids();
        let (name, function) = Own::PackageLands.name_and_function();
        let known = levels.rev().find(|&id| self.design.own(id) == Some(Own::PackageLands));
        known.unwrap_or_else(|| self.add_level(name, function))
    }

    pub fn set_generic_levels(&mut self, generic: &[LevelId], specific: Vec<LevelId>) {
        let specific = Rc::<[LevelId]>::from(specific);
        self.level_numbers.generic.extend(generic.iter().map(|&id| (id, Rc::clone(&specific))));
    }

    pub fn has_generic_levels(&self) -> bool {
        !self.level_numbers.generic.is_empty()
    }

    /// The levels that a generic one stands for; none for any other.
    pub fn specific_levels(&self, id: LevelId) -> &[LevelId] {
        self.level_numbers.generic.get(&id).map_or(&[], |specific| specific)
    }

    fn add_level(&mut self, name: &str, function: Function) -> LevelId {
        let name = self.design.names.intern(name);
        let name = self.free_name(Named::Level, name);
        self.design.levels.push(Level { name, layer: 0, function, side: None })
    }

    /// Numbers the physical layers again, without these, which must be in order.
    pub fn drop_layers_without_copper(&mut self, layers: Vec<u32>) {
        self.level_numbers.layers_without_copper = layers;
        for id in self.design.levels.ids() {
            self.design.levels[id].layer = self.copper_layer(self.design.levels[id].layer);
        }
    }

    /// A hole's first and last layer in the input's numbers, as the copper layers between them.
    pub fn copper_span(&self, [first, last]: [u32; 2]) -> [u32; 2] {
        let dropped = &self.level_numbers.layers_without_copper;
        let dropped_before = |layer: u32| dropped.partition_point(|&other| other < layer) as u32;
        [first - dropped_before(first), last - dropped_before(last.saturating_add(1))]
    }

    /// A physical layer in the input's numbers as a copper layer, or 0.
    pub fn copper_layer(&self, layer: u32) -> u32 {
        let is_dropped = self.level_numbers.layers_without_copper.binary_search(&layer).is_ok();
        if is_dropped { 0 } else { self.copper_span([layer; 2])[0] }
    }
}
