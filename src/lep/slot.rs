//! The holes that are not round, as closed curves in their step's coordinates.

use rustc_hash::FxHashSet;

use super::{Design, NetId, Role, Step};
use crate::geometry::{Path, Point};

#[derive(Clone, Debug)]
pub struct Slot {
    pub outline: Path,
    pub plated: bool,
    /// Whether it is a cavity that stops short of the far side.
    pub partial: bool,
    pub net: Option<NetId>,
}

impl Design {
    /// The step's own slots, those of its padstacks among them. One that is stated on several layers is cut once.
    pub fn slots(&self, step: &Step) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.draw_step(step, &mut |drawn| {
            if let Role::Slot { plated, partial } = drawn.role
                && let Some(outline) = drawn.shape.boundary()
            {
                slots.push(Slot { outline: outline.placed(drawn.placement), plated, partial, net: drawn.net });
            }
        });
        let mut seen = FxHashSet::default();
        slots.retain(|Slot { outline, plated, partial, .. }| {
            let points = outline.points.iter().copied().chain(outline.bends.iter().map(|bend| bend.centre));
            seen.insert((*plated, *partial, Vec::from_iter(points.map(Point::bits))))
        });
        slots
    }
}
