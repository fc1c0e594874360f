//! The Profiles of steps and layers, which are Layer Outlines (3.3.2.11).

use crate::geometry::Path;
use crate::ipc::{Element, Tag};
use crate::lep::{Item, LevelId, Role, Shape};
use crate::map::artwork::{Painter, Pen};

/// Draws the Profiles of a step, or of the layer that is `level`. Returns their closed curves.
pub fn draw_profiles<'a>(painter: &mut Painter<'_, 'a>, owner: Element<'a>, level: LevelId) -> Vec<Path> {
    let start = painter.canvas.pieces.len();
    let pen = Pen { role: Role::LayerOutline, ..painter.pen(level) };
    for profile in owner.children().filter(|child| child.tag() == Tag::Profile) {
        painter.draw(profile, pen);
    }
    painter.canvas.pieces[start..].iter().filter_map(|piece| outline(&piece.item).cloned()).collect()
}

/// The curve of an item that is a visible outline.
pub fn outline(item: &Item) -> Option<&Path> {
    match &item.shape {
        Shape::Curve(path, _) if item.role == Role::LayerOutline && !item.blanked => Some(path),
        _ => None,
    }
}
