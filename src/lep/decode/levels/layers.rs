//! The physical layers of a file from another system, numbered as the model has them: copper only, from the top.

use std::collections::BTreeSet;

use super::{Levels, find_generic_levels};
use crate::lep::decode::output::Output;
use crate::lep::{Function, Level, LevelId, Side, Table};
use crate::warning::{Position, WarningKind};

fn conducts(level: &Level) -> bool {
    matches!(level.function, Function::Signal | Function::Power | Function::Ground)
}

pub(super) fn may_be_copper(level: &Level) -> bool {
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
            Suffix::Bottom => {
                let last = layers.len() - 1;
                layers[last].push(id);
            }
            Suffix::Inner(number) => {
                let named = layers.binary_search_by_key(&suffix(id), |layer| suffix(layer[0]));
                if let Some(layer) = layers.get_mut(named.unwrap_or(number as usize - 1)) {
                    layer.push(id);
                }
            }
        }
    }
    layers
}

/// Takes the physical layers from the file's map, without the masks and dielectrics that some maps count.
pub fn keep_stated_layers(out: &mut Output) {
    let levels = &out.design.levels;
    let copper: BTreeSet<_> = levels.iter().filter(|level| level.is_copper()).map(|level| level.layer).collect();
    let others: BTreeSet<_> =
        levels.iter().map(|level| level.layer).filter(|layer| *layer > 0 && !copper.contains(layer)).collect();
    if !others.is_empty() {
        out.drop_layers_without_copper(others.into_iter().collect());
        let subject = "physical layer numbers that count masks or dielectrics, by those of the copper alone";
        out.warnings.add(WarningKind::Approximated, Position::File, subject);
    }
    find_generic_levels(out);
    for (id, level) in out.design.levels.entries() {
        if conducts(level) && level.layer == 0 && out.specific_levels(id).is_empty() {
            let name = &out.design.names[level.name];
            let subject = format_args!("the physical layer of level {name:?} (it is not copper)");
            out.warnings.add(WarningKind::MissingValue, Position::File, subject);
        }
    }
}

/// Makes copper of the levels that carry joins, whose `numbers` these are, and of those that are said
/// to conduct: the top, then inner ones in the order of their numbers, then the bottom.
pub fn infer_layers(stated: &Levels<'_>, mut numbers: BTreeSet<i32>, out: &mut Output) {
    for (&number, &id) in &stated.by_number {
        if conducts(&out.design.levels[id]) {
            numbers.insert(number);
        }
    }
    if numbers.len() > 1 {
        // Level 0 is then where instances that defer are left.
        numbers.remove(&0);
    }
    let carrying = numbers.into_iter().map(|number| out.numbered_level(number)).collect();
    let levels = &mut out.design.levels;
    let layers = stacked(carrying, levels);
    for level in levels.iter_mut() {
        level.layer = 0;
    }
    for (ids, layer) in layers.iter().zip(1..) {
        let outer_side = match layer {
            1 => Some(Side::Top),
            _ if layer == layers.len() => Some(Side::Bottom),
            _ => None,
        };
        for &id in ids {
            let level = &mut levels[id];
            level.layer = layer as u32;
            level.side = level.side.or(outer_side);
            if level.function == Function::Undefined {
                level.function = Function::Signal;
            }
        }
    }
    if stated.source.foreign {
        find_generic_levels(out);
    }
    if !layers.is_empty() {
        let subject =
            "no map gives physical layers, so the levels that conduct are stacked in the order of their numbers";
        out.warnings.add(WarningKind::MissingValue, Position::File, subject);
    }
}
