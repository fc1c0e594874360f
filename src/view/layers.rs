//! The scene's layers: their colours, their order, and which show at first.

use super::Request;
use super::scene::{Colour, Group, Layer, LayerId, Look, Scene};
use crate::lep::{Catalog, Design, Function, Id, Level, LevelId, Named, ShortNames, Side, Table};

const fn rgb(hex: u32) -> Colour {
    let [_, red, green, blue] = hex.to_be_bytes();
    Colour([red, green, blue])
}

const INNER_COPPER: [u32; 8] = [0x5fb878, 0xc9a23c, 0xb06fd1, 0x3fb6b2, 0xe07a9b, 0x9db84a, 0x8187e8, 0xd9834a];
const OTHER: [u32; 6] = [0x9fb4c7, 0xc7b37f, 0x8fc7a5, 0xc79fc0, 0x85bcd6, 0xd6a08a];
/// The board under marked differences or findings.
const MUTED: Colour = rgb(0x8793a3);

/// How layers stack up, as seen from either side.
#[derive(Clone, Copy)]
enum Tier {
    Substrate,
    FarSide,
    Copper,
    Mask,
    Paste,
    Silkscreen,
    Drawing,
    Holes,
    Parts,
    Marks,
}

impl Tier {
    fn look(self, shown: bool, opacity: f32) -> Look {
        Look { shown, height: (self as i64) << 33, opacity }
    }

    /// The looks of a layer that lies on one side, or on neither.
    fn looks(self, side: Option<Side>, shown: bool, opacity: f32) -> [Look; 2] {
        let faces = |viewer| side.is_none_or(|side| side == viewer);
        [Side::Top, Side::Bottom]
            .map(|viewer| if faces(viewer) { self.look(shown, opacity) } else { Self::FarSide.look(false, 0.6) })
    }
}

/// The layers that stand for no level. Their ids follow those of the levels.
#[derive(Clone, Copy)]
pub enum Overlay {
    Substrate,
    Outline,
    Holes,
    BlindHoles,
    Backdrills,
    TopParts,
    BottomParts,
    InnerParts,
    Removed,
    Added,
    Changed,
    Warnings,
    Errors,
}

impl Overlay {
    const ALL: [Self; 13] = {
        use Overlay::*;
        [
            Substrate,
            Outline,
            Holes,
            BlindHoles,
            Backdrills,
            TopParts,
            BottomParts,
            InnerParts,
            Removed,
            Added,
            Changed,
            Warnings,
            Errors,
        ]
    };

    pub fn id(self, design: &Design) -> LayerId {
        Id::new(design.levels.len() + self as usize)
    }

    fn layer(self) -> Layer {
        let parts = |side| Tier::Parts.looks(Some(side), false, 0.9);
        let always = |tier: Tier| tier.looks(None, true, 1.0);
        let (name, group, colour, looks) = match self {
            Self::Substrate => ("Substrate", Group::Board, 0x16261f, always(Tier::Substrate)),
            Self::Outline => ("Outline", Group::Board, 0xd8d2a8, always(Tier::Parts)),
            Self::Holes => ("Holes", Group::Board, 0x06080b, always(Tier::Holes)),
            Self::BlindHoles => ("Blind and buried holes", Group::Board, 0x3d3358, always(Tier::Drawing)),
            Self::Backdrills => ("Back drills", Group::Board, 0xb59cff, always(Tier::Holes)),
            Self::InnerParts => ("Parts, inner", Group::Surface, 0xd9e3a0, Tier::Parts.looks(None, false, 0.9)),
            Self::TopParts => ("Parts, top", Group::Surface, 0x9fe3ec, parts(Side::Top)),
            Self::BottomParts => ("Parts, bottom", Group::Surface, 0xf0b9e4, parts(Side::Bottom)),
            Self::Removed => ("Removed", Group::Differences, 0xff5a5f, always(Tier::Marks)),
            Self::Added => ("Added", Group::Differences, 0x3ddc84, always(Tier::Marks)),
            Self::Changed => ("Changed", Group::Differences, 0xffc233, always(Tier::Marks)),
            Self::Warnings => ("Warnings", Group::Findings, 0xffc233, always(Tier::Marks)),
            Self::Errors => ("Errors", Group::Findings, 0xff5a5f, always(Tier::Marks)),
        };
        Layer { name: name.to_owned(), group, colour: rgb(colour), looks }
    }
}

/// A layer for each level, then one for each [`Overlay`].
pub fn layers(design: &Design, names: &ShortNames<'_>, catalog: &Catalog, request: &Request) -> Table<Layer> {
    let last_copper = design.last_layer();
    let of_level = |(id, level): (LevelId, &Level)| {
        let name = names.of(Named::Layer, level.name).to_owned();
        let colour = catalog.colours.get(&design.names[level.name]).copied();
        let mut layer =
            if level.is_copper() { copper(name, level.layer, last_copper) } else { other(name, id, level, colour) };
        if !request.levels.is_empty() {
            let opacity = if request.levels.len() == 1 { 1.0 } else { 0.75 };
            layer.looks = layer.looks.map(|look| Look { shown: request.levels.contains(&id), opacity, ..look });
        }
        if request.diff.is_some() || request.findings.is_some() {
            layer.colour = MUTED;
            layer.looks.iter_mut().for_each(|look| look.opacity *= 0.4);
        }
        layer
    };
    design.levels.entries().map(of_level).chain(Overlay::ALL.map(Overlay::layer)).collect()
}

fn copper(name: String, number: u32, last: u32) -> Layer {
    let outer = number == 1 || number == last;
    let colour = match number {
        1 => 0xc4623a,
        _ if outer => 0x3f7fd0,
        _ => INNER_COPPER[(number as usize - 2) % INNER_COPPER.len()],
    };
    let looks = [number - 1, last - number].map(|depth| {
        let opacity = match depth {
            0 => 0.88,
            _ if outer => 0.42,
            _ => 0.7,
        };
        let look = Tier::Copper.look(outer, opacity);
        Look { height: look.height - i64::from(depth), ..look }
    });
    Layer { name, group: Group::Copper, colour: rgb(colour), looks }
}

fn other(name: String, id: LevelId, level: &Level, stated_colour: Option<[u8; 3]>) -> Layer {
    let sided = level.side.is_some();
    let (group, colour, looks) = match level.function {
        Function::Silkscreen => (Group::Surface, rgb(0xf2f0e6), Tier::Silkscreen.looks(level.side, sided, 0.95)),
        Function::SolderMask => (Group::Surface, rgb(0xf3cd7e), Tier::Mask.looks(level.side, sided, 0.8)),
        Function::SolderPasteMask => (Group::Surface, rgb(0xb9c2cc), Tier::Paste.looks(level.side, false, 0.9)),
        _ => {
            // The source chose its colours for its own background, which may have been white.
            let own = stated_colour.filter(|rgb| rgb.iter().map(|&c| u32::from(c)).sum::<u32>() > 300);
            let colour = own.map_or(rgb(OTHER[id.index() % OTHER.len()]), Colour);
            (Group::Other, colour, Tier::Drawing.looks(level.side, false, 0.8))
        }
    };
    Layer { name, group, colour, looks }
}

/// Shows more where the usual layers leave a side bare: the parts where there is no silkscreen to
/// name them, and every level where none of the usual ones has anything on it.
pub fn show_enough(scene: &mut Scene, design: &Design) {
    let drawn: Vec<_> = design.levels.ids().filter(|id| scene.has_marks(Id::new(id.index()))).collect();
    for (side, parts) in [Overlay::TopParts, Overlay::BottomParts].into_iter().enumerate() {
        let shown = |id: &&LevelId| scene.layers[Id::new(id.index())].looks[side].shown;
        let functions: Vec<_> = drawn.iter().filter(shown).map(|&id| design.levels[id].function).collect();
        scene.layers[parts.id(design)].looks[side].shown = !functions.contains(&Function::Silkscreen);
        if functions.is_empty() {
            drawn.iter().for_each(|id| scene.layers[Id::new(id.index())].looks[side].shown = true);
        }
    }
}
