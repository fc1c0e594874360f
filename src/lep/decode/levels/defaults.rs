//! A level for each item that its file leaves on none.

use crate::lep::decode::output::Output;
use crate::lep::{Design, Item, LevelId, Shape};

/// Leaves no item without a level, except in figures.
pub fn give_every_item_a_level(out: &mut Output) {
    // The level of an instance that defers matters to nobody, so it borrows one from its figure.
    let mut of_figures: Vec<Option<LevelId>> = Vec::new();
    for figure in out.design.figures.iter() {
        let levels: Option<Vec<_>> = figure.items.iter().map(|item| implied_level(item, &of_figures)).collect();
        of_figures.push(levels.and_then(|levels| levels.first().copied()));
    }
    let mut needs_level_zero = false;
    for item in items_outside_figures(&mut out.design) {
        if item.level.is_none() {
            item.level = implied_level(item, &of_figures);
            needs_level_zero |= item.level.is_none();
        }
    }
    if needs_level_zero {
        let zero = out.numbered_level(0);
        for item in items_outside_figures(&mut out.design) {
            item.level = item.level.or(Some(zero));
        }
    }
}

fn implied_level(item: &Item, of_figures: &[Option<LevelId>]) -> Option<LevelId> {
    match item.shape {
        Shape::Figure(instance) if item.level.is_none() => of_figures[instance.figure.index()],
        _ => item.level,
    }
}

fn items_outside_figures(design: &mut Design) -> impl Iterator<Item = &mut Item> {
    let lands = design.padstacks.iter_mut().flat_map(|padstack| &mut padstack.lands);
    let drawings = design.packages.iter_mut().flat_map(|package| &mut package.items);
    lands.chain(drawings).chain(design.steps.iter_mut().flat_map(|step| &mut step.items))
}
