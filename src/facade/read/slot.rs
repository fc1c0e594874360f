//! The holes that are not round.

use super::{Outline, length_mm};
use crate::facade::{Board, Side};
use crate::geometry::Placement;
use crate::lep::{self, Design};

/// A routed slot, a window, a cavity or a square hole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slot<'a> {
    /// The step that it is in.
    pub step: &'a str,
    /// What is cut away: its edge, then whatever a cavity leaves standing.
    pub outline: Outline,
    /// Whether it is plated.
    pub plated: bool,
    /// How far it goes into the board.
    pub reach: Reach,
    /// The name of its net, if it has one.
    pub net: Option<&'a str>,
}

/// How far a [`Slot`] goes into the board.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reach {
    /// Right through.
    Through,
    /// From the first of these copper layers to the last.
    Layers(u32, u32),
    /// In from one face, by so much.
    Depth {
        /// The face.
        from: Side,
        /// How deep it is.
        depth_mm: f64,
    },
    /// In from one face, until so much is left.
    Floor {
        /// The face.
        from: Side,
        /// The thickness that is left under it.
        left_mm: f64,
    },
    /// Short of the far side, by an amount that the file does not give.
    Unknown,
}

impl Reach {
    fn of(design: &Design, reach: lep::Reach) -> Self {
        match reach {
            lep::Reach::Through => Self::Through,
            lep::Reach::Layers(first, last) => Self::Layers(first, last),
            lep::Reach::Depth { from, depth } => {
                Self::Depth { from: Side::of(from), depth_mm: length_mm(design, depth) }
            }
            lep::Reach::Floor { from, left } => Self::Floor { from: Side::of(from), left_mm: length_mm(design, left) },
            lep::Reach::Unknown => Self::Unknown,
        }
    }
}

impl Board {
    /// The slots of every step. One that the source states on several layers comes once.
    pub fn slots(&self) -> impl Iterator<Item = Slot<'_>> {
        let design = &self.design;
        design.steps.iter().flat_map(move |step| {
            design.slots(step).into_iter().map(move |slot| Slot {
                step: &design.names[step.name],
                outline: Outline::placed(design, [&slot.outline].into_iter().chain(&slot.islands), Placement::IDENTITY),
                plated: slot.plated,
                reach: Reach::of(design, slot.reach),
                net: slot.net.map(|net| &design.names[step.nets[net].name]),
            })
        })
    }
}
