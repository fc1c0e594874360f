//! The edge of a foreign board, which the model has among the step's own items.

use rustc_hash::FxHashSet;

use crate::lep::decode::contents::Contents;
use crate::lep::decode::output::Output;
use crate::lep::{Function, Item, Role};
use crate::warning::WarningKind;

/// Leaves the step one edge, since the curves on all edge levels combine even-odd.
pub(super) fn settle_outline(step: &mut Contents, out: &mut Output) {
    let own = if step.repeats.is_empty() { Function::SubstrateOutline } else { Function::PanelOutline };
    let levels = &out.design.levels;
    let edge = |item: &Item| {
        let function = levels[item.level?].function;
        Some(function).filter(|function| is_outline(item) && function.is_edge())
    };
    let Some(first) = step.items.iter().find_map(edge) else { return copy_to_outline_level(&mut step.items, out) };
    let wanted = if step.items.iter().any(|item| edge(item) == Some(own)) { own } else { first };
    // Curves are told apart by their bounds, so that one that is stated twice does not cancel itself.
    let (mut seen, grid) = (FxHashSet::default(), 10.0 * out.tolerance.same_place);
    for item in &mut step.items {
        let Some(function) = edge(item) else { continue };
        let bounds = item.shape.bounds();
        let key = [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(|length| (length / grid).round() as i64);
        if function != wanted || !seen.insert(key) {
            item.role = Role::Artwork;
            out.warnings.add(WarningKind::Approximated, item.position, "a second outline, by a drawing");
        }
    }
}

fn is_outline(item: &Item) -> bool {
    item.role == Role::LayerOutline && !item.blanked
}

/// In a file that has no level for a board's outline, the curves tagged as one are copied to such a level.
fn copy_to_outline_level(items: &mut Vec<Item>, out: &mut Output) {
    let Some(first) = items.iter().find(|item| is_outline(item)).map(|item| item.level) else { return };
    let copies: Vec<_> = items.iter().filter(|item| is_outline(item) && item.level == first).cloned().collect();
    let level = Some(out.level_for(Function::SubstrateOutline, "(outline)"));
    items.extend(copies.into_iter().map(|item| Item { level, ..item }));
}
