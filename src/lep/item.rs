//! One drawn thing, with what it means.

use super::{LevelId, NetId, PropertySet, Shape, Side};
use crate::geometry::Point;
use crate::warning::Position;

/// A shape in a step, package, padstack or figure.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub shape: Shape,
    /// `None` inside a figure, where the instance's level applies.
    pub level: Option<LevelId>,
    /// Makes it a Join (3.3.2.7) of this net. Only a step's own items have one.
    pub net: Option<NetId>,
    pub role: Role,
    /// A blanked item shows nothing and is no part of the board.
    pub blanked: bool,
    pub properties: PropertySet,
    pub position: Position,
}

impl Item {
    /// Plain, visible artwork without a net.
    pub fn new(shape: Shape, level: Option<LevelId>) -> Self {
        Self {
            shape,
            level,
            net: None,
            role: Role::Artwork,
            blanked: false,
            properties: PropertySet::default(),
            position: Position::File,
        }
    }
}

/// What the protocol's tags say an item is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Artwork,
    /// A closed curve tagged `lep_physical_outline`. One level's curves combine even-odd.
    LayerOutline,
    /// A closed curve tagged `physical_outline`: a package's body.
    BodyOutline,
    /// A closed curve tagged `physical_outline` and `slot`: a Hole that is not round.
    Slot {
        plated: bool,
        reach: Reach,
    },
    /// A closed curve around what the slot before it leaves standing.
    SlotIsland,
    Fiducial(FiducialScope, Side),
    /// A closed curve with a Region Restriction (406/2).
    Keep {
        vias: Restriction,
        components: Restriction,
        traces: Restriction,
    },
    WireBond,
    JumperWire,
}

impl Role {
    /// Whether what has this role is part of its layer, rather than a note about it or a wire above it.
    pub fn is_material(self) -> bool {
        matches!(self, Self::Artwork | Self::Fiducial(..))
    }
}

/// How far a slot goes into the board. Lengths are above zero, in the design's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Through,
    /// From the first of these physical layers to the last.
    Layers(u32, u32),
    /// This far in from one face.
    Depth {
        from: Side,
        depth: f64,
    },
    /// In from one face until this much of the board is left.
    Floor {
        from: Side,
        left: f64,
    },
    /// Short of the far side, by an amount that the file does not give.
    Unknown,
}

impl Reach {
    /// The first and last physical layer that it pierces, of so many, if that is known without the stack-up.
    pub fn span(self, last_layer: u32) -> Option<(u32, u32)> {
        match self {
            Self::Through => Some((last_layer.min(1), last_layer)),
            Self::Layers(first, last) => Some((first, last)),
            _ => None,
        }
    }

    /// Equal for equal reaches, and fit for sorting and hashing.
    pub fn key(self) -> (u8, u64, u64) {
        match self {
            Self::Through => (0, 0, 0),
            Self::Layers(first, last) => (1, first.into(), last.into()),
            Self::Depth { from, depth } => (2, from as u64, depth.to_bits()),
            Self::Floor { from, left } => (3, from as u64, left.to_bits()),
            Self::Unknown => (4, 0, 0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FiducialScope {
    Component,
    Cluster,
    Board,
    Panel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    None,
    Inside,
    Outside,
}

/// A round Hole (3.3.2.6): a 116 with a 406/6.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hole {
    pub at: Point,
    /// The finished diameter.
    pub diameter: f64,
    pub plated: bool,
    /// The first and last physical layer that it pierces; zeros if the design has no copper layers.
    pub span: (u32, u32),
    pub level: LevelId,
    pub kind: HoleKind,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum HoleKind {
    #[default]
    Round,
    /// As wide as its diameter. Its true edge is a slot among the lands of its padstack.
    Square,
    /// Drilled into one end of its padstack's plated hole, whose barrel it removes from these layers.
    Backdrill,
}

impl Hole {
    /// Its span, unless it goes right through a board of so many layers.
    pub fn blind_span(&self, last_layer: u32) -> Option<(u32, u32)> {
        Some(self.span).filter(|&(first, last)| last > 0 && (first > 1 || last < last_layer))
    }
}
