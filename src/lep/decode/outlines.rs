//! The edge of a board from another system, which the model has among the step's own items.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Decoder;
use super::contents::Contents;
use super::frame::Frame;
use crate::error::Result;
use crate::iges::Entity;
use crate::lep::tag::Tag;
use crate::lep::{FigureId, Function, Item, Role, Shape};
use crate::warning::WarningKind;

impl Decoder<'_> {
    /// Whether it is the instance that makes its figure's curves an outline.
    pub(super) fn places_outline(&mut self, instance: Entity<'_>, into: &Contents) -> bool {
        let numbers = self.level_numbers(into.level.unwrap_or(instance.level));
        let mut levels = numbers.iter().filter_map(|number| self.source.levels.get(number));
        levels.any(|&id| self.out.design.levels[id].function.is_edge()) || self.says(instance).tag(Tag::LayerOutline)
    }

    /// A figure's shapes, with those of the figures in it.
    pub(super) fn spread_out(&mut self, figure: FigureId) -> Result<Contents> {
        let (mut pending, mut items) = (VecDeque::from(self.out.design.figures[figure].items.clone()), Vec::new());
        while let Some(item) = pending.pop_front() {
            let Shape::Figure(inner) = item.shape else {
                items.push(item);
                continue;
            };
            let members = self.out.design.figures[inner.figure].items.clone();
            let members = self.out.placed_items(&members, Frame::of(inner.placement))?;
            pending.extend(members.into_iter().map(|member| Item {
                level: member.level.or(item.level),
                blanked: member.blanked || item.blanked,
                ..member
            }));
        }
        Ok(Contents { items, ..Contents::default() })
    }

    /// Leaves the step one edge, since the curves on all edge levels combine even-odd.
    pub(super) fn find_outline(&mut self, step: &mut Contents) {
        if !self.source.foreign {
            return;
        }
        let own = if step.repeats.is_empty() { Function::SubstrateOutline } else { Function::PanelOutline };
        let levels = &self.out.design.levels;
        let edge = |item: &Item| {
            let function = levels[item.level?].function;
            (item.role == Role::LayerOutline && !item.blanked && function.is_edge()).then_some(function)
        };
        let Some(first) = step.items.iter().find_map(edge) else { return self.copy_layer_outline(&mut step.items) };
        let wanted = if step.items.iter().any(|item| edge(item) == Some(own)) { own } else { first };
        // By their bounds, so that a curve that is stated twice does not cancel itself.
        let (mut seen, cell) = (FxHashSet::default(), 10.0 * self.out.tolerance.same_place);
        for item in &mut step.items {
            let Some(function) = edge(item) else { continue };
            let bounds = item.shape.bounds();
            let key =
                [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(|length| (length / cell).round() as i64);
            if function != wanted || !seen.insert(key) {
                item.role = Role::Artwork;
                self.out.warnings.add(WarningKind::Approximated, item.position, "a second outline, by a drawing");
            }
        }
    }

    /// In a file that has no level for a board's outline, the curves tagged as one are copied to such a level.
    fn copy_layer_outline(&mut self, items: &mut Vec<Item>) {
        let outlines = || items.iter().filter(|item| item.role == Role::LayerOutline && !item.blanked);
        let Some(first) = outlines().next().map(|item| item.level) else { return };
        let copies: Vec<_> = outlines().filter(|item| item.level == first).cloned().collect();
        let level = Some(self.out.level_for(Function::SubstrateOutline, "(outline)"));
        items.extend(copies.into_iter().map(|item| Item { level, ..item }));
    }
}
