//! Copies of items and padstacks with their levels exchanged for those of the board's other side.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::lep::decode::output::{Named, OBJECT, Output, cost};
use crate::lep::{Design, Facing, FigureId, Item, Level, LevelId, PadstackId, Shape, Side};
use crate::warning::Position;

/// What each thing is on the other side.
#[derive(Default)]
pub struct Underside {
    levels: FxHashMap<LevelId, LevelId>,
    figures: FxHashMap<FigureId, FigureId>,
    padstacks: FxHashMap<PadstackId, PadstackId>,
}

impl Underside {
    pub fn turn_over(&mut self, items: &mut [Item], out: &mut Output) -> Result<()> {
        for item in items {
            out.budget.spend(cost(&item.shape), item.position)?;
            if let Some(level) = &mut item.level {
                *level = self.level(*level, item.position, out)?;
            }
            if let Shape::Figure(instance) = &mut item.shape {
                instance.figure = self.figure(instance.figure, item.position, out)?;
            }
        }
        Ok(())
    }

    fn level(&mut self, id: LevelId, position: Position, out: &mut Output) -> Result<LevelId> {
        if let Some(&opposite) = self.levels.get(&id) {
            return Ok(opposite);
        }
        let design = &out.design;
        out.budget.spend(design.levels.len(), position)?;
        let mut opposite = Facing::Down.level(design, id);
        if design.levels[id].is_copper() {
            // The other side may have fewer levels to its layer.
            let layer = Facing::Down.layer(design.levels[id].layer, design.last_layer());
            let mut candidates = [opposite].into_iter().chain(design.copper_levels());
            opposite = candidates.find(|&other| design.levels[other].layer == layer).unwrap_or(id);
        }
        self.levels.insert(id, opposite);
        Ok(opposite)
    }

    fn figure(&mut self, id: FigureId, position: Position, out: &mut Output) -> Result<FigureId> {
        if let Some(&opposite) = self.figures.get(&id) {
            return Ok(opposite);
        }
        // Figures that were decoded one after another may nest deeper than any one of them was followed.
        out.budget.descend(position)?;
        let mut figure = out.design.figures[id].clone();
        self.turn_over(&mut figure.items, out)?;
        out.budget.ascend();
        let mut opposite = id;
        if figure != out.design.figures[id] {
            figure.name = out.free_name(Named::Subfigure, figure.name);
            opposite = out.design.figures.push(figure);
        }
        self.figures.insert(id, opposite);
        Ok(opposite)
    }

    pub fn padstack(&mut self, id: PadstackId, position: Position, out: &mut Output) -> Result<PadstackId> {
        if let Some(&opposite) = self.padstacks.get(&id) {
            return Ok(opposite);
        }
        let (mut padstack, last_layer) = (out.design.padstacks[id].clone(), out.design.last_layer());
        out.budget.spend(OBJECT * padstack.holes.len(), position)?;
        self.turn_over(&mut padstack.lands, out)?;
        for hole in &mut padstack.holes {
            if let Some((first, last)) = hole.blind_span(last_layer) {
                hole.span = Facing::Down.span((first.max(1), last), last_layer);
            }
        }
        let mut opposite = id;
        if padstack != out.design.padstacks[id] {
            padstack.name = out.free_name(Named::Subfigure, padstack.name);
            opposite = out.design.padstacks.push(padstack);
        }
        self.padstacks.insert(id, opposite);
        Ok(opposite)
    }
}

/// The side on which more of the items lie.
pub fn main_side<'a>(design: &'a Design, items: impl IntoIterator<Item = &'a Item>) -> Option<Side> {
    let (last_layer, mut lead_of_top) = (design.last_layer(), 0);
    for level in items.into_iter().filter_map(|item| shown_level(design, item)) {
        lead_of_top += match level.side {
            _ if level.is_copper() => i64::from(level.layer == 1) - i64::from(level.layer == last_layer),
            Some(Side::Top) => 1,
            Some(Side::Bottom) => -1,
            None => 0,
        };
    }
    match lead_of_top {
        0 => None,
        1.. => Some(Side::Top),
        _ => Some(Side::Bottom),
    }
}

/// The item's level, or that of its figure's first member.
pub fn shown_level<'a>(design: &'a Design, item: &Item) -> Option<&'a Level> {
    let of_figure = match item.shape {
        Shape::Figure(instance) => design.figures[instance.figure].items.first().and_then(|first| first.level),
        _ => None,
    };
    of_figure.or(item.level).map(|id| &design.levels[id])
}
