//! The physical layers of a file from another system, numbered as the model has them: copper only, from the top.

use std::collections::BTreeSet;

use super::Decoder;
use super::output::Output;
use crate::iges::Kind;
use crate::lep::{Function, Level, LevelId, Side, Table};
use crate::warning::{Position, WarningKind};

fn conducts(level: &Level) -> bool {
    matches!(level.function, Function::Signal | Function::Power | Function::Ground)
}

fn may_be_copper(level: &Level) -> bool {
    Level { layer: 1, ..level.clone() }.is_copper()
}

/// Where a level's suffix puts it, in order from the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Suffix {
    Top,
    None,
    Inner(u32),
    Bottom,
}

impl Suffix {
    fn of(level: &Level) -> Self {
        match (level.side, level.layer) {
            (Some(Side::Top), _) | (None, 1) => Self::Top,
            (Some(Side::Bottom), _) => Self::Bottom,
            (None, 0) => Self::None,
            (None, layer) => Self::Inner(layer),
        }
    }
}

/// The levels of each physical layer, from the top, given those that carry the circuit.
fn stacked(mut carrying: Vec<LevelId>, levels: &Table<Level>) -> Vec<Vec<LevelId>> {
    let suffix = |id: LevelId| Suffix::of(&levels[id]);
    carrying.retain(|&id| may_be_copper(&levels[id]));
    carrying.sort_by_key(|&id| suffix(id));
    let layers = carrying.chunk_by(|&a, &b| suffix(a) == suffix(b) && suffix(a) != Suffix::None);
    let mut layers: Vec<_> = layers.map(<[_]>::to_vec).collect();
    // A level of pads is part of the layer that its suffix names, and makes a layer only on a side that has none.
    let carrying = BTreeSet::from_iter(carrying);
    let holds_pads = |level: &Level| level.function != Function::Undefined && may_be_copper(level);
    for id in levels.ids().filter(|id| !carrying.contains(id) && holds_pads(&levels[*id])) {
        let is_bottom = |layer: &Vec<LevelId>| suffix(layer[0]) == Suffix::Bottom;
        match suffix(id) {
            Suffix::None => {}
            Suffix::Top if layers.first().is_none_or(is_bottom) => layers.insert(0, vec![id]),
            Suffix::Top => layers[0].push(id),
            Suffix::Bottom if layers.len() < 2 && !layers.last().is_some_and(is_bottom) => layers.push(vec![id]),
            Suffix::Bottom => layers.last_mut().into_iter().for_each(|layer| layer.push(id)),
            Suffix::Inner(number) => {
                let named = layers.binary_search_by_key(&suffix(id), |layer| suffix(layer[0]));
                layers.get_mut(named.unwrap_or(number as usize - 1)).into_iter().for_each(|layer| layer.push(id));
            }
        }
    }
    layers
}

impl Decoder<'_> {
    pub(super) fn survey_layers(&mut self) {
        if !self.source.has_layers {
            return self.infer_copper();
        }
        self.number_copper_only();
        let design = &self.out.design;
        for level in design.levels.iter().filter(|level| conducts(level) && level.layer == 0) {
            let subject =
                format_args!("the physical layer of level {:?} (it is not copper)", &design.names[level.name]);
            self.out.warnings.add(WarningKind::MissingValue, Position::File, subject);
        }
    }

    /// Some maps count masks and dielectrics among the physical layers.
    fn number_copper_only(&mut self) {
        let levels = &self.out.design.levels;
        let copper: BTreeSet<_> = levels.iter().filter(|level| level.is_copper()).map(|level| level.layer).collect();
        let others: BTreeSet<_> =
            levels.iter().map(|level| level.layer).filter(|layer| *layer > 0 && !copper.contains(layer)).collect();
        if others.is_empty() {
            return;
        }
        self.out.other_layers = others.into_iter().collect();
        for id in self.out.design.levels.ids() {
            self.out.design.levels[id].layer = self.out.copper_layer(self.out.design.levels[id].layer);
        }
        let subject = "physical layer numbers that count masks or dielectrics, by those of the copper alone";
        self.out.warnings.add(WarningKind::Approximated, Position::File, subject);
    }

    /// The level numbers that the joins of all flows lie on.
    fn levels_of_joins(&mut self) -> BTreeSet<i32> {
        let joins: BTreeSet<_> = self.source.flows.iter().flat_map(|&flow| self.entity(flow).joins()).collect();
        let (file, mut fields) = (self.file, BTreeSet::new());
        for join in joins.into_iter().filter_map(|join| file.get(join)).filter(|join| join.kind != Kind::CONNECT_POINT)
        {
            fields.insert(self.own_level(join));
            if join.kind == Kind::COMPOSITE_CURVE {
                fields.extend(self.runs(join).into_iter().filter_map(|run| run.traits.level));
            }
        }
        fields.into_iter().flat_map(|field| self.level_numbers(field)).collect()
    }

    /// The levels that carry joins or are said to conduct are the copper: top, then inner ones in the
    /// order of their numbers, then bottom.
    fn infer_copper(&mut self) {
        let mut numbers = self.levels_of_joins();
        let conducting = self.source.levels.iter().filter(|&(_, &id)| conducts(&self.out.design.levels[id]));
        numbers.extend(conducting.map(|(&number, _)| number));
        if numbers.len() > 1 {
            // Level 0 is then where instances that defer are left.
            numbers.remove(&0);
        }
        let carrying = numbers.into_iter().map(|number| self.out.numbered_level(number)).collect();
        let levels = &mut self.out.design.levels;
        let layers = stacked(carrying, levels);
        levels.iter_mut().for_each(|level| level.layer = 0);
        for (ids, layer) in layers.iter().zip(1..) {
            let outer = if layer == 1 { Some(Side::Top) } else { (layer == layers.len()).then_some(Side::Bottom) };
            for &id in ids {
                let level = &mut levels[id];
                (level.layer, level.side) = (layer as u32, level.side.or(outer));
                if level.function == Function::Undefined {
                    level.function = Function::Signal;
                }
            }
        }
        if !layers.is_empty() {
            let subject =
                "no map gives physical layers, so the levels that conduct are stacked in the order of their numbers";
            self.out.warnings.add(WarningKind::MissingValue, Position::File, subject);
        }
    }
}

impl Output {
    /// A hole's first and last layer in the file's numbers, as the copper layers between them.
    pub fn copper_span(&self, [first, last]: [u32; 2]) -> [u32; 2] {
        let others = |below: u32| self.other_layers.partition_point(|&other| other < below) as u32;
        [first - others(first), last - others(last.saturating_add(1))]
    }

    /// A physical layer in the file's numbers as a copper layer, or 0.
    pub fn copper_layer(&self, layer: u32) -> u32 {
        if self.other_layers.binary_search(&layer).is_ok() { 0 } else { self.copper_span([layer; 2])[0] }
    }
}
