//! The Profiles of steps and layers, which are Layer Outlines (3.3.2.11).

use super::overlaps::{NEIGHBOURS, Overlaps, merge_overlaps};
use crate::geometry::{Path, Repeats};
use crate::ipc::{Element, Tag};
use crate::lep::{Item, LevelId, Role, Shape};
use crate::map::artwork::{Painter, Pen};
use crate::map::context::Bound;
use crate::map::features::add_closed_curve;
use crate::warning::WarningKind;

/// Draws the Profiles of a step, or of the layer that is `level`. Returns their closed curves.
pub fn draw_profiles<'a>(painter: &mut Painter<'_, 'a>, owner: Element<'a>, level: LevelId) -> Vec<Path> {
    let start = painter.canvas.pieces.len();
    let pen = Pen { role: Role::LayerOutline, ..painter.pen(level) };
    for profile in owner.children().filter(|child| child.tag() == Tag::Profile) {
        let first = painter.canvas.pieces.len();
        painter.draw(profile, pen);
        redraw_overlaps(painter, profile, first, level);
    }
    let (curves, mut repeats) =
        (painter.canvas.pieces[start..].iter().filter_map(|piece| outline(&piece.item)), Repeats::default());
    curves.filter(|curve| repeats.is_first(curve)).cloned().collect()
}

/// Blanks the curves that overlap, among the pieces from `first` on, and derives what they leave together.
fn redraw_overlaps(painter: &mut Painter, profile: Element, first: usize, level: LevelId) {
    let pieces = painter.canvas.pieces.iter().enumerate().skip(first);
    let (all, mut repeats) = (pieces.filter_map(|(n, piece)| Some((n, outline(&piece.item)?))), Repeats::default());
    // A cutout that is merely stated again stays as it is, and counts once.
    let (firsts, again): (Vec<_>, Vec<_>) = all.partition(|(_, curve)| repeats.is_first(curve));
    let (places, curves): (Vec<_>, Vec<_>) = firsts.into_iter().unzip();
    let again: Vec<_> = again.into_iter().map(|(place, _)| place).collect();
    let neighbours = Bound::new(NEIGHBOURS, "cutouts that meet one another");
    let Overlaps { merged, edges, has_island } = merge_overlaps(&curves, &neighbours, painter.cx.tolerance);
    if has_island {
        painter.cx.warn(WarningKind::Contradiction, profile, "a Cutout within another, taken as an island of board");
    }
    neighbours.report(painter.cx.warnings, profile.position());
    if !merged.is_empty() {
        for place in merged.into_iter().map(|index| places[index]).chain(again) {
            painter.canvas.pieces[place].item.blanked = true;
        }
    }
    for edge in edges {
        add_closed_curve(painter, edge, Some(level), profile.position(), Role::LayerOutline);
    }
}

/// The curve of an item that is a visible outline.
pub fn outline(item: &Item) -> Option<&Path> {
    match &item.shape {
        Shape::Curve(path, _) if item.role == Role::LayerOutline && !item.blanked => Some(path),
        _ => None,
    }
}
