//! The holes that are not round, as closed curves in their step's coordinates.

use super::{Design, NetId, Role, Shape, Step};
use crate::geometry::Path;

#[derive(Clone, Debug)]
pub struct Slot {
    pub outline: Path,
    pub plated: bool,
    /// Whether it is a cavity that stops short of the far side.
    pub partial: bool,
    pub net: Option<NetId>,
}

impl Shape {
    /// The curve around the shape, closed if it was open; none for a point, text or instance.
    pub fn boundary(&self) -> Option<Path> {
        let mut path = match self {
            Self::Curve(path, _) => path.clone(),
            Self::Area(area) => area.outer.clone(),
            Self::Flash(flash) => flash.to_area().outer,
            Self::Point(_) | Self::Text(_) | Self::Figure(_) => return None,
        };
        path.close();
        Some(path)
    }
}

impl Design {
    /// The step's own slots, those of its padstacks among them.
    pub fn slots(&self, step: &Step) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.draw_step(step, &mut |drawn| {
            if let Role::Slot { plated, partial } = drawn.role
                && let Some(outline) = drawn.shape.boundary()
            {
                slots.push(Slot { outline: outline.placed(drawn.placement), plated, partial, net: drawn.net });
            }
        });
        slots
    }
}
