//! Lays the mirrored copies on a panel face down.

use super::Request;
use super::layers::Overlay;
use super::scene::{Board, LayerId, Scene};
use crate::lep::{Design, Facing, Id, LevelId};

/// The board's own levels that lie on the chosen ones, in any of its copies.
pub fn levels_that_show(board: &Board, design: &Design, request: &Request) -> Vec<LevelId> {
    let mut levels = request.levels.to_vec();
    if board.copies.iter().any(|&copy| Facing::of(copy) == Facing::Down) {
        levels.extend(request.levels.iter().map(|&level| Facing::Down.level(design, level)));
    }
    levels
}

/// Moves each step's mirrored copies to a board of their own, whose marks are on the opposite layers.
pub fn turn_over_mirrored_copies(scene: &mut Scene, design: &Design) {
    let mut turned = Vec::new();
    for board in &mut scene.boards {
        let copies: Vec<_> = board.copies.extract_if(.., |copy| Facing::of(*copy) == Facing::Down).collect();
        if copies.is_empty() {
            continue;
        }
        let mut marks = vec![Vec::new(); board.marks.len()];
        for (layer, own) in scene.layers.ids().zip(&mut board.marks) {
            marks[opposite(design, layer).index()].extend_from_slice(own);
            if board.copies.is_empty() {
                own.clear();
            }
        }
        turned.push(Board { copies, marks });
    }
    scene.boards.extend(turned);
}

fn opposite(design: &Design, layer: LayerId) -> LayerId {
    let (top, bottom) = (Overlay::TopParts.id(design), Overlay::BottomParts.id(design));
    if layer.index() < design.levels.len() {
        Id::new(Facing::Down.level(design, Id::new(layer.index())).index())
    } else if layer == top {
        bottom
    } else if layer == bottom {
        top
    } else {
        layer
    }
}
