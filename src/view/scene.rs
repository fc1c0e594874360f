//! What to draw, in what order and colour, and what it stands for.

use std::fmt;

use serde::{Serialize, Serializer};

use super::symbol::{Symbol, SymbolId};
use crate::geometry::{Bounds, Placement};
use crate::lep::{Id, Table};

pub type LayerId = Id<Layer>;
pub type ThingId = Id<Thing>;
pub type NetNameId = Id<String>;

pub const BACKGROUND: Colour = Colour([0x0d, 0x11, 0x17]);

/// Lengths are whole steps of a grid that is fine for the board's size. Y runs up.
#[derive(Debug)]
pub struct Scene {
    /// Steps in a millimetre: a power of ten.
    pub steps_per_mm: f64,
    pub symbols: Table<Symbol>,
    pub layers: Table<Layer>,
    pub boards: Vec<Board>,
    pub things: Table<Thing>,
    pub nets: Table<String>,
    /// The layers that a picture must hold whole. If there are none, it holds all that show.
    pub framed: Vec<LayerId>,
}

/// What one step shows, and every place where it does.
#[derive(Debug, Default)]
pub struct Board {
    pub copies: Vec<Placement>,
    /// A list for each layer.
    pub marks: Vec<Vec<Mark>>,
}

/// One use of a symbol.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub symbol: SymbolId,
    pub placement: Placement,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Meaning {
    pub net: Option<NetNameId>,
    pub thing: Option<ThingId>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Layer {
    pub name: String,
    pub group: Group,
    pub colour: Colour,
    /// From the top, and from the bottom.
    pub looks: [Look; 2],
}

/// The headings under which layers are listed, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum Group {
    Findings,
    Differences,
    Copper,
    Surface,
    Board,
    Other,
}

/// How a layer appears from one side.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Look {
    pub shown: bool,
    /// Higher layers are drawn later.
    pub height: i64,
    /// Of the layer as a whole: its marks do not show through one another.
    pub opacity: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

/// Something that a user can point at or look for.
#[derive(Debug, Serialize)]
pub struct Thing {
    pub kind: ThingKind,
    pub name: String,
    /// Labels and values.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub facts: Vec<(&'static str, String)>,
    /// A pin's part.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<ThingId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub net: Option<NetNameId>,
    /// The nets that a finding is about.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub concerns: Vec<NetNameId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ThingKind {
    Part,
    Pin,
    Hole,
    Added,
    Removed,
    Changed,
    Error,
    Warning,
}

impl Thing {
    pub fn new(kind: ThingKind, name: impl Into<String>) -> Self {
        Self { kind, name: name.into(), facts: Vec::new(), part: None, net: None, concerns: Vec::new() }
    }
}

impl Scene {
    /// The layers that show from the top, in the order in which they are drawn.
    pub fn shown(&self) -> Vec<LayerId> {
        let mut shown: Vec<_> = self.layers.ids().filter(|&id| self.layers[id].looks[0].shown).collect();
        shown.sort_by_key(|&id| self.layers[id].looks[0].height);
        shown.retain(|&id| self.has_marks(id));
        shown
    }

    pub fn has_marks(&self, layer: LayerId) -> bool {
        self.boards.iter().any(|board| !board.marks[layer.index()].is_empty())
    }

    /// The box that a picture shows: what is drawn, and a margin.
    pub fn frame(&self) -> Bounds {
        let shown = if self.framed.is_empty() { self.shown() } else { self.framed.clone() };
        let boxes = self.boards.iter().flat_map(|board| {
            let marks = shown.iter().flat_map(|layer| &board.marks[layer.index()]);
            let boxes = marks.map(|mark| mark.placement.apply_bounds(self.symbols[mark.symbol].bounds()));
            let own = boxes.fold(Bounds::EMPTY, Bounds::union);
            board.copies.iter().map(move |copy| copy.apply_bounds(own))
        });
        let drawn = boxes.fold(Bounds::EMPTY, Bounds::union);
        drawn.grown((0.025 * drawn.size().length()).max(100.0).round())
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl Serialize for Colour {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<T> Serialize for Id<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.index().serialize(serializer)
    }
}
