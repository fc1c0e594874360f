//! Footprints for parts on the bottom. A package is defined once, for the top, and only a tag on its
//! instance says that its lands belong on the other side.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::contents::cost;
use super::output::{Named, OBJECT, Output};
use super::packages::Footprint;
use crate::error::Result;
use crate::lep::{Facing, FigureId, Item, LevelId, PackageId, PadstackId, Shape, Side};
use crate::warning::{Position, WarningKind};

/// What each thing is on the other side.
#[derive(Default)]
pub struct Opposites {
    levels: FxHashMap<LevelId, LevelId>,
    figures: FxHashMap<FigureId, FigureId>,
    padstacks: FxHashMap<PadstackId, PadstackId>,
    /// `None` for one that stays as it is.
    footprints: FxHashMap<PackageId, Option<Rc<Footprint>>>,
}

impl Output {
    pub fn footprint_on(&mut self, side: Side, id: PackageId, position: Position) -> Result<Rc<Footprint>> {
        let defined = Rc::clone(&self.footprints[id.index()]);
        if side == Side::Top {
            return Ok(defined);
        }
        if !self.opposites.footprints.contains_key(&id) {
            let turned = self.is_for_top(&defined).then(|| self.turned_footprint(&defined, position)).transpose()?;
            self.opposites.footprints.insert(id, turned.map(Rc::new));
        }
        let Some(turned) = &self.opposites.footprints[&id] else { return Ok(defined) };
        let subject = "the top levels in the package of a part on the bottom, by the bottom ones";
        self.warnings.add(WarningKind::Approximated, position, subject);
        Ok(Rc::clone(turned))
    }

    /// Whether more of it lies on top than on the bottom.
    fn is_for_top(&self, footprint: &Footprint) -> bool {
        let (design, last_layer) = (&self.design, self.design.last_layer());
        let lean = |item: &Item| match self.shown_level(item).map(|id| &design.levels[id]) {
            Some(level) if level.is_copper() => i64::from(level.layer == 1) - i64::from(level.layer == last_layer),
            Some(level) => level.side.map_or(0, |side| if side == Side::Top { 1 } else { -1 }),
            None => 0,
        };
        let mut padstacks: Vec<_> = footprint.sites.iter().map(|site| site.padstack).collect();
        padstacks.sort();
        padstacks.dedup();
        let lands = padstacks.into_iter().flat_map(|id| &design.padstacks[id].lands);
        !footprint.for_bottom && footprint.items.iter().chain(lands).map(lean).sum::<i64>() > 0
    }

    fn turned_footprint(&mut self, footprint: &Footprint, position: Position) -> Result<Footprint> {
        let mut turned = footprint.clone();
        self.turn_items(&mut turned.items)?;
        for site in &mut turned.sites {
            site.padstack = self.turned_padstack(site.padstack, position)?;
        }
        Ok(turned)
    }

    fn turn_items(&mut self, items: &mut [Item]) -> Result<()> {
        for item in items {
            self.spend(cost(&item.shape), item.position)?;
            if let Some(level) = &mut item.level {
                *level = self.turned_level(*level, item.position)?;
            }
            if let Shape::Figure(instance) = &mut item.shape {
                instance.figure = self.turned_figure(instance.figure, item.position)?;
            }
        }
        Ok(())
    }

    fn turned_level(&mut self, id: LevelId, position: Position) -> Result<LevelId> {
        if let Some(&turned) = self.opposites.levels.get(&id) {
            return Ok(turned);
        }
        self.spend(self.design.levels.len(), position)?;
        let (design, mut turned) = (&self.design, Facing::Down.level(&self.design, id));
        if design.levels[id].is_copper() {
            // The other side may have fewer levels to its layer.
            let layer = Facing::Down.layer(design.levels[id].layer, design.last_layer());
            let mut candidates = [turned].into_iter().chain(design.copper_levels());
            turned = candidates.find(|&other| design.levels[other].layer == layer).unwrap_or(id);
        }
        self.opposites.levels.insert(id, turned);
        Ok(turned)
    }

    fn turned_figure(&mut self, id: FigureId, position: Position) -> Result<FigureId> {
        if let Some(&turned) = self.opposites.figures.get(&id) {
            return Ok(turned);
        }
        // Figures that were decoded one after another may nest deeper than any one of them was followed.
        self.descend(position)?;
        let mut figure = self.design.figures[id].clone();
        self.turn_items(&mut figure.items)?;
        self.depth -= 1;
        let mut turned = id;
        if figure != self.design.figures[id] {
            figure.name = self.derive(Named::Subfigure, figure.name);
            turned = self.design.figures.push(figure);
        }
        self.opposites.figures.insert(id, turned);
        Ok(turned)
    }

    fn turned_padstack(&mut self, id: PadstackId, position: Position) -> Result<PadstackId> {
        if let Some(&turned) = self.opposites.padstacks.get(&id) {
            return Ok(turned);
        }
        let (mut padstack, last_layer) = (self.design.padstacks[id].clone(), self.design.last_layer());
        self.spend(OBJECT * padstack.holes.len(), position)?;
        self.turn_items(&mut padstack.lands)?;
        for hole in &mut padstack.holes {
            if let Some((first, last)) = hole.blind_span(last_layer) {
                hole.span = Facing::Down.span((first.max(1), last), last_layer);
            }
        }
        let mut turned = id;
        if padstack != self.design.padstacks[id] {
            padstack.name = self.derive(Named::Subfigure, padstack.name);
            turned = self.design.padstacks.push(padstack);
        }
        self.opposites.padstacks.insert(id, turned);
        Ok(turned)
    }
}
