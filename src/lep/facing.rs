//! Where the sides, layers and levels of a board are once it lies face down.
//!
//! A mirrored board on a panel lies face down, and so does the footprint of a part on the bottom.

use super::{Design, Level, LevelId, Side};
use crate::geometry::Placement;

/// Which way up a board lies. Turning over twice changes nothing, so each method also answers the
/// reverse question: which of the board's own lies in this one of the panel's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Facing {
    Up,
    Down,
}

impl Facing {
    pub const BOTH: [Self; 2] = [Self::Up, Self::Down];

    /// How a board with this placement lies.
    pub fn of(placement: Placement) -> Self {
        if placement.mirror { Self::Down } else { Self::Up }
    }

    /// Which way one of the board's sides faces.
    pub fn side(self, side: Side) -> Side {
        match self {
            Self::Up => side,
            Self::Down => side.opposite(),
        }
    }

    /// Where one of the board's physical layers lies, out of `last`. Layer 0, which is none, stays 0.
    pub fn layer(self, layer: u32, last: u32) -> u32 {
        if self == Self::Down && (1..=last).contains(&layer) { last - layer + 1 } else { layer }
    }

    /// The same for a hole's first and last layer, the upper one first.
    pub fn span(self, (from, to): (u32, u32), last: u32) -> (u32, u32) {
        let (from, to) = (self.layer(from, last), self.layer(to, last));
        (from.min(to), from.max(to))
    }

    /// The level on which one of the board's lies. A level without a counterpart stays as it is.
    pub fn level(self, design: &Design, id: LevelId) -> LevelId {
        if self == Self::Up {
            return id;
        }
        let level = &design.levels[id];
        let turned = Level {
            layer: self.layer(level.layer, design.last_layer()),
            side: level.side.map(|side| self.side(side)),
            ..level.clone()
        };
        // Where a layer or a side has several such levels, they pair off in order.
        for (own, counterpart) in levels_like(design, level).zip(levels_like(design, &turned)) {
            if own == id {
                return counterpart;
            }
        }
        id
    }
}

/// For copper, the levels of the same layer. For the rest, those of the same function and side.
fn levels_like<'a>(design: &'a Design, level: &'a Level) -> impl Iterator<Item = LevelId> + 'a {
    design.levels.ids().filter(move |&id| {
        let other = &design.levels[id];
        if level.is_copper() {
            other.is_copper() && other.layer == level.layer
        } else {
            other.function == level.function && other.side == level.side
        }
    })
}
