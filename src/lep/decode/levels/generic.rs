//! Generic levels (IGES 4.120). One such as `Pad`, with no suffix and no layer, stands for its specific
//! ones, such as `Pad_T` and `Pad_B`.

use crate::error::Result;
use crate::lep::decode::output::{Output, cost};
use crate::lep::{Design, Function, Item, Level, LevelId, Side};
use crate::warning::WarningKind;

/// Which of the specific levels are meant.
#[derive(Clone, Copy)]
pub enum Reach {
    /// All, as on a board.
    All,
    /// Those from one physical layer to another, as around a hole.
    Layers(u32, u32),
    /// The top ones, as in a package, which is turned over for a part on the bottom.
    Top,
}

/// Records which levels of the design are generic, and what they stand for.
pub fn find_generic_levels(out: &mut Output) {
    // There are few functions, but a file may have any number of levels.
    for &function in Function::ALL {
        let levels = &out.design.levels;
        let is_generic = |&id: &LevelId| levels[id].function == function && !is_specific(&levels[id]);
        let generic: Vec<_> = levels.ids().filter(is_generic).collect();
        if generic.is_empty() || !is_made_on_layers(function) {
            continue;
        }
        let specific = specific_levels(&out.design, function);
        if !specific.is_empty() {
            out.set_generic_levels(&generic, specific);
        }
    }
}

fn is_specific(level: &Level) -> bool {
    level.side.is_some() || level.layer > 0
}

/// Whether what has this function is part of the board. A drawing can stay on its generic level.
fn is_made_on_layers(function: Function) -> bool {
    use Function::*;
    holds_lands(function)
        || matches!(function, Signal | Power | Ground | SolderMask | SolderPasteMask | GlueMask | Silkscreen)
}

fn holds_lands(function: Function) -> bool {
    matches!(function, Function::Pad | Function::BondPad | Function::ChipPad | Function::Breakout)
}

fn specific_levels(design: &Design, function: Function) -> Vec<LevelId> {
    let levels = &design.levels;
    let mut specific: Vec<_> =
        levels.ids().filter(|&id| levels[id].function == function && is_specific(&levels[id])).collect();
    if holds_lands(function) && specific.is_empty() {
        // Lands that have no levels of their own are on the copper's.
        specific = design.copper_levels();
    }
    specific.sort_by_key(|&id| (levels[id].layer, levels[id].side));
    specific.dedup_by_key(|id| (levels[*id].layer, levels[*id].side));
    specific
}

/// Puts each item of a generic level on the first of its specific ones, and appends a copy for each other.
pub fn spread_over_specific_levels(items: &mut Vec<Item>, reach: Reach, out: &mut Output) -> Result<()> {
    if !out.has_generic_levels() {
        return Ok(());
    }
    let bottom = out.design.last_layer();
    for index in 0..items.len() {
        let Some(generic) = items[index].level else { continue };
        let mut levels = out.specific_levels(generic).to_vec();
        levels.retain(|&id| reach.includes(&out.design.levels[id], bottom));
        let Some((&first, others)) = levels.split_first() else { continue };
        items[index].level = Some(first);
        for &level in others {
            out.budget.spend(cost(&items[index].shape), items[index].position)?;
            items.push(Item { level: Some(level), ..items[index].clone() });
        }
        if matches!(reach, Reach::All) && !others.is_empty() {
            let name = &out.design.names[out.design.levels[generic].name];
            let subject =
                format_args!("a board's shapes on the generic level {name:?}, by copies on each of its layers");
            out.warnings.add(WarningKind::Approximated, items[index].position, subject);
        }
    }
    Ok(())
}

impl Reach {
    fn includes(self, level: &Level, bottom: u32) -> bool {
        let layer = match (level.layer, level.side) {
            (0, Some(Side::Top)) => 1,
            (0, _) => bottom.max(2),
            (layer, _) => layer,
        };
        match self {
            Self::All => true,
            Self::Layers(first, last) => first <= layer && (layer <= last || last == bottom),
            Self::Top => layer == 1,
        }
    }
}
