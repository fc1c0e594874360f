//! What one step brings to a panel, in its own coordinates.

use std::cell::OnceCell;

use crate::check::boxes::Boxes;
use crate::geometry::{Bounds, Region, Ring};
use crate::lep::{Design, Drawn, LevelId, Role, Step};

/// Each part is worked out when it is first needed: most panels need little of it.
pub struct Sheet<'a> {
    design: &'a Design,
    step: &'a Step,
    outline: OnceCell<(Region, Bounds)>,
    copper: OnceCell<Copper<'a>>,
}

pub struct Copper<'a> {
    pub pieces: Vec<Piece<'a>>,
    pub index: Boxes,
    pub bounds: Bounds,
}

pub struct Piece<'a> {
    pub drawn: Drawn<'a>,
    pub level: LevelId,
    rings: OnceCell<Vec<Ring>>,
}

impl<'a> Sheet<'a> {
    pub fn new(design: &'a Design, step: &'a Step) -> Self {
        Self { design, step, outline: OnceCell::new(), copper: OnceCell::new() }
    }

    pub fn is_panel(&self) -> bool {
        !self.step.repeats.is_empty()
    }

    /// What the outline encloses, and the box around that.
    pub fn outline(&self) -> &(Region, Bounds) {
        self.outline.get_or_init(|| {
            let region = Region::even_odd(self.design.outline(self.step), self.design.tolerance());
            let bounds = region.bounds();
            (region, bounds)
        })
    }

    pub fn copper(&self) -> &Copper<'a> {
        self.copper.get_or_init(|| {
            let mut pieces = Vec::new();
            self.design.draw_step(self.step, &mut |drawn| {
                if let Some(level) = drawn.level.filter(|&level| self.design.levels[level].is_copper())
                    && matches!(drawn.role, Role::Artwork | Role::Fiducial(..))
                {
                    pieces.push(Piece { drawn, level, rings: OnceCell::new() });
                }
            });
            let boxes: Vec<_> = pieces.iter().map(|piece| piece.drawn.bounds()).collect();
            Copper { pieces, index: Boxes::new(&boxes), bounds: boxes.into_iter().fold(Bounds::EMPTY, Bounds::union) }
        })
    }
}

impl Piece<'_> {
    pub fn rings(&self, design: &Design) -> &[Ring] {
        self.rings.get_or_init(|| self.drawn.rings(design))
    }
}
