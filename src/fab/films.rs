//! Decides which Gerber files a package has, and which levels each shows.

use super::archive::Identity;
use super::gerber::{Field, Header};
use super::layout::Layout;
use crate::error::{Error, ErrorKind};
use crate::lep::{Design, Facing, Function, Level, LevelId, Side, Stackup};
use crate::warning::{Position, WarningKind, Warnings};

/// How many layers an error names.
const LAYERS_NAMED: usize = 8;

/// The artwork of one Gerber file.
pub struct Film {
    pub purpose: Purpose,
    /// The face that it lies on. Inner copper has none.
    pub side: Option<Side>,
    /// For the file's name.
    pub label: String,
    function: String,
    /// The levels that it takes from boards that lie face up, and from those that lie face down.
    up: Vec<LevelId>,
    down: Vec<LevelId>,
}

/// In the order of the archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// The layer of this number, from 1 at the top.
    Copper(u32),
    Mask,
    Paste,
    Legend,
    /// Any other layer, which is written only on request.
    Other,
}

impl Film {
    /// Each level that it shows, and how the boards lie from which it takes that level.
    pub fn sources(&self) -> impl Iterator<Item = (LevelId, Facing)> + '_ {
        Facing::BOTH.into_iter().flat_map(|facing| self.levels_of(facing).iter().map(move |&level| (level, facing)))
    }

    pub fn levels_of(&self, facing: Facing) -> &[LevelId] {
        if facing == Facing::Up { &self.up } else { &self.down }
    }

    /// The levels that it is named after.
    pub fn levels(&self) -> impl Iterator<Item = LevelId> + '_ {
        if self.up.is_empty() { &self.down } else { &self.up }.iter().copied()
    }

    pub fn has_artwork(&self, layout: &Layout) -> bool {
        self.sources().any(|(level, facing)| match self.purpose {
            Purpose::Other => layout.has_anything(level, facing),
            _ => layout.has_material(level, facing),
        })
    }

    pub fn header(&self, layout: &Layout) -> Header {
        let side = self.side.map_or("", Side::as_str);
        let what = match self.purpose {
            Purpose::Copper(number) => format!("Copper layer {number}"),
            Purpose::Mask => format!("Solder mask openings, {side}"),
            Purpose::Paste => format!("Solder paste, {side}"),
            Purpose::Legend => format!("Legend, {side}"),
            Purpose::Other => "Layer".into(),
        };
        let names: Vec<_> = self.levels().map(|level| layout.level_name(level)).collect();
        Header {
            identity: Identity { function: self.function.clone(), negative: self.purpose == Purpose::Mask },
            description: format!("{what}: {}", names.join(", ")),
            panel: layout.is_panel(),
        }
    }
}

fn coating(function: Function) -> Option<Purpose> {
    match function {
        Function::SolderMask => Some(Purpose::Mask),
        Function::SolderPasteMask => Some(Purpose::Paste),
        Function::Silkscreen => Some(Purpose::Legend),
        _ => None,
    }
}

fn is_usual(level: &Level) -> bool {
    level.is_copper() || coating(level.function).is_some()
}

/// Whether the levels that a user names replace the usual ones, rather than add to them.
pub fn is_choice(design: &Design, named: &[LevelId]) -> bool {
    named.iter().any(|&level| is_usual(&design.levels[level]))
}

pub fn choose(layout: &Layout, stackup: &Stackup, named: &[LevelId], warnings: &mut Warnings) -> Vec<Film> {
    let design = layout.design;
    let only_named = is_choice(design, named);
    let is_wanted = |&id: &LevelId| named.contains(&id) || (!only_named && is_usual(&design.levels[id]));
    let mut wanted: Vec<_> = design.levels.ids().filter(is_wanted).collect();
    let is_stacked = |level| stackup.layers.iter().any(|layer| layer.level == Some(level));
    wanted.sort_by_key(|&level| (!is_stacked(level), &design.names[design.levels[level].name]));

    let (copper, others): (Vec<_>, Vec<_>) = wanted.into_iter().partition(|&id| design.levels[id].is_copper());
    let mut films = copper_films(layout, &copper);
    for level in others {
        films.extend(other_films(layout, stackup, level, warnings));
    }
    films.sort_by_key(|film| (film.purpose, film.side));
    drop_empty_twins(layout, &mut films);
    drop_masks_that_were_not_exported(layout, &mut films, warnings);
    tell_twins_apart(layout, &mut films);
    films
}

fn side_word(side: Side) -> &'static str {
    if side == Side::Top { "Top" } else { "Bot" }
}

/// One for each physical layer, however many levels it has.
fn copper_films(layout: &Layout, wanted: &[LevelId]) -> Vec<Film> {
    let (design, layers) = (layout.design, &layout.layers);
    let on_layer = |levels: &[LevelId], layer: u32| -> Vec<_> {
        levels.iter().copied().filter(|&level| design.levels[level].layer == layer).collect()
    };
    let all = design.copper_levels();
    let mut films = Vec::new();
    for ((&layer, &opposite), number) in layers.iter().zip(layers.iter().rev()).zip(1..) {
        let up = on_layer(wanted, layer);
        let Some(&first) = up.first() else { continue };
        let side = match (number == 1, number as usize == layers.len()) {
            (true, true) => design.levels[first].side.or(Some(Side::Top)),
            (true, false) => Some(Side::Top),
            (false, true) => Some(Side::Bottom),
            (false, false) => None,
        };
        films.push(Film {
            purpose: Purpose::Copper(number),
            side,
            label: side.map_or(format!("copper_l{number}"), |side| format!("copper_{}", side.as_str())),
            function: format!("Copper,L{number},{}", side.map_or("Inr", side_word)),
            up,
            down: on_layer(&all, opposite),
        });
    }
    films
}

/// The film of a level that is not copper. A second one takes it from boards that lie face down, if the other face
/// has no level like it.
fn other_films(layout: &Layout, stackup: &Stackup, id: LevelId, warnings: &mut Warnings) -> Vec<Film> {
    let level = &layout.design.levels[id];
    let stacked = stackup.layers.iter().find(|layer| layer.level == Some(id));
    let side = level.side.or(stacked.and_then(|layer| layer.side));
    let counterpart = Facing::Down.level(layout.design, id);
    let Some(side) = side else {
        let film = named_film(layout, id, None, vec![id], vec![counterpart]);
        if coating(level.function).is_some() && film.has_artwork(layout) {
            let subject = format_args!("the side of layer {:?}, whose file cannot name one", layout.level_name(id));
            warnings.add(WarningKind::MissingValue, Position::File, subject);
        }
        return vec![film];
    };
    if counterpart != id {
        return vec![named_film(layout, id, Some(side), vec![id], vec![counterpart])];
    }
    let mut films = vec![named_film(layout, id, Some(side), vec![id], Vec::new())];
    if layout.has_anything(id, Facing::Down) {
        films.push(named_film(layout, id, Some(side.opposite()), Vec::new(), vec![id]));
    }
    films
}

fn named_film(layout: &Layout, id: LevelId, side: Option<Side>, up: Vec<LevelId>, down: Vec<LevelId>) -> Film {
    let (function, name) = (layout.design.levels[id].function, layout.level_name(id));
    let words = match function {
        Function::SolderMask => Some(("Soldermask", "soldermask")),
        Function::SolderPasteMask => Some(("Paste", "solderpaste")),
        Function::Silkscreen => Some(("Legend", "silkscreen")),
        Function::GlueMask => Some(("Glue", "")),
        Function::ComponentOutline => Some(("AssemblyDrawing", "")),
        _ => None,
    };
    let other_label = format!("other-{name}");
    let Some(((keyword, word), face)) = words.zip(side) else {
        let function = format!("Other,{}", Field(name));
        return Film { purpose: Purpose::Other, side, label: other_label, function, up, down };
    };
    let purpose = coating(function).unwrap_or(Purpose::Other);
    let label = if purpose == Purpose::Other { other_label } else { format!("{word}_{}", face.as_str()) };
    Film { purpose, side, label, function: format!("{keyword},{}", side_word(face)), up, down }
}

fn are_twins(a: &Film, b: &Film) -> bool {
    (a.purpose, a.side) == (b.purpose, b.side) && a.purpose != Purpose::Other
}

/// An empty mask says that the whole face is covered, so it is written, but never beside another for that face.
fn drop_empty_twins(layout: &Layout, films: &mut Vec<Film>) {
    let mut kept = Vec::new();
    for twins in films.chunk_by(are_twins) {
        let drawn: Vec<_> = twins.iter().map(|film| film.has_artwork(layout)).collect();
        let all_empty = !drawn.contains(&true);
        kept.extend(drawn.iter().enumerate().map(|(index, &drawn)| drawn || (all_empty && index == 0)));
    }
    let mut kept = kept.into_iter();
    films.retain(|_| kept.next() == Some(true));
}

/// A mask without openings over pads is one that the exporter left out. Sent as it is, it would bury them.
fn drop_masks_that_were_not_exported(layout: &Layout, films: &mut Vec<Film>, warnings: &mut Warnings) {
    let has_pads = |film: &&Film| film.sources().any(|(level, facing)| layout.has_pads(level, facing));
    // The pads are there whether or not their layers were chosen.
    let copper = copper_films(layout, &layout.design.copper_levels());
    let padded: Vec<_> = copper.iter().filter(has_pads).map(|film| film.side).collect();
    films.retain(|film| {
        let buries = film.purpose == Purpose::Mask && padded.contains(&film.side) && !film.has_artwork(layout);
        for level in film.levels().filter(|_| buries) {
            let subject =
                format_args!("solder mask {:?}, which has no openings for its pads", layout.level_name(level));
            warnings.add(WarningKind::Unrepresentable, Position::File, subject);
        }
        !buries
    });
}

/// A rigid-flex board can have several masks, pastes or legends that face one way.
fn tell_twins_apart(layout: &Layout, films: &mut [Film]) {
    for twins in films.chunk_by_mut(are_twins).filter(|twins| twins.len() > 1) {
        for (film, index) in twins.iter_mut().zip(1..) {
            let names: Vec<_> = film.levels().map(|level| layout.level_name(level)).collect();
            film.label = format!("{}-{}", film.label, names.join("_"));
            // The function of paste takes no index.
            if film.purpose != Purpose::Paste {
                film.function = format!("{},{index}", film.function);
            }
        }
    }
}

/// The layers with artwork that no film shows, by name.
pub fn omitted(layout: &Layout, films: &[Film]) -> Vec<LevelId> {
    let design = layout.design;
    let is_omitted = |&id: &LevelId| {
        let function = design.levels[id].function;
        Facing::BOTH.into_iter().any(|facing| {
            layout.has_material(id, facing) && !films.iter().any(|film| film.levels_of(facing).contains(&id))
        }) && !function.is_edge()
    };
    let mut levels: Vec<_> = design.source_levels().filter(is_omitted).collect();
    levels.sort_by_key(|&level| layout.level_name(level));
    levels
}

/// Coverlays, platings and printed resistors are part of the board, unlike the drawings that are left out too.
pub fn warn_of_omitted_material(layout: &Layout, stackup: &Stackup, omitted: &[LevelId], warnings: &mut Warnings) {
    use Function::{DepositionComponents, Dielectric, HoleFill, SheetDielectric};
    for &id in omitted {
        let function = layout.design.levels[id].function;
        let is_stacked = stackup.layers.iter().any(|layer| layer.level == Some(id));
        if is_stacked || matches!(function, DepositionComponents | Dielectric | HoleFill | SheetDielectric) {
            let name = layout.level_name(id);
            let subject =
                format_args!("layer {name:?}, which is part of the board; name it among the layers to add it");
            warnings.add(WarningKind::Unrepresentable, Position::File, subject);
        }
    }
}

/// Why there is nothing to write.
pub fn no_artwork(layout: &Layout, named: &[LevelId], omitted: &[LevelId]) -> Error {
    let mut message = String::from(if is_choice(layout.design, named) {
        "there is no artwork on the chosen layers"
    } else {
        "there is no artwork on any copper, mask, paste or legend layer"
    });
    if omitted.is_empty() {
        message += "; export the board for fabrication, not only its BOM, stack-up or placement";
    } else {
        let names: Vec<_> = omitted.iter().map(|&level| format!("{:?}", layout.level_name(level))).collect();
        let more = if names.len() > LAYERS_NAMED { ", ..." } else { "" };
        message += &format!("; these layers have some: {}{more}", names[..names.len().min(LAYERS_NAMED)].join(", "));
    }
    Error::new(ErrorKind::Content, Position::File, message)
}
