//! Turns a step's negative layers, negative Sets and voids into true areas.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::sets::StepDrawing;
use crate::geometry::{Point, Region};
use crate::lep::{LevelId, NetId, Shape};
use crate::map::artwork::{Coverage, Figures, Ink, Piece, Resolved, Source};
use crate::map::connectivity::PadGroups;
use crate::map::context::Forward;
use crate::warning::{Position, WarningKind};

/// Resolves every level of the step that needs it. `ground_of` gives the outline of a negative layer.
pub fn resolve_polarity(
    drawing: &mut StepDrawing,
    position: Position,
    ground_of: impl Fn(&mut Forward, LevelId) -> Region,
) {
    let levels = levels_that_clear(drawing);
    if levels.is_empty() {
        return;
    }
    let (cx, figures) = (&mut *drawing.painter.cx, &drawing.painter.library.figures);
    let mut grounds = Vec::new();
    for &level in &levels {
        grounds.push(if drawing.layers.get(level).negative { Some(ground_of(cx, level)) } else { None });
    }
    let inks = inks_on(&levels, figures, &drawing.painter.canvas.pieces, &drawing.groups);
    if !cx.afford(inks.iter().fold(0, |sum, inks| sum.saturating_add(Ink::cost(inks, figures))), position) {
        return;
    }
    let design = &cx.design;
    let resolved: Vec<_> = inks
        .par_iter()
        .zip(&grounds)
        .map(|(inks, ground)| Coverage::new(design).resolve(inks, ground.as_ref()))
        .collect();
    for ((level, ground), Resolved { replaced, plane }) in levels.into_iter().zip(grounds).zip(resolved) {
        if ground.is_some_and(|ground| ground.is_empty()) {
            let cx = &mut *drawing.painter.cx;
            let name = &cx.design.names[cx.design.levels[level].name];
            let subject = format_args!("a Profile for negative layer \"{name}\", which shows no copper");
            cx.warnings.add(WarningKind::MissingValue, position, subject);
        }
        for (source, left) in replaced {
            replace(drawing, source, left);
        }
        add_plane(drawing, plane, level, position);
    }
}

fn levels_that_clear(drawing: &StepDrawing) -> Vec<LevelId> {
    let is_negative = |level: &LevelId| drawing.layers.get(*level).negative;
    let by_pieces =
        drawing.painter.canvas.pieces.iter().filter(|piece| piece.clears).filter_map(|piece| piece.item.level);
    let by_pads = drawing.groups.pads.iter().filter(|pad| pad.clears || is_negative(&pad.level)).map(|pad| pad.level);
    let levels: BTreeSet<_> =
        drawing.runs.keys().copied().filter(is_negative).chain(by_pieces).chain(by_pads).collect();
    Vec::from_iter(levels)
}

/// The pieces and pads on each of these levels, in the order of the source.
fn inks_on<'s>(levels: &[LevelId], figures: &Figures, pieces: &'s [Piece], groups: &PadGroups) -> Vec<Vec<Ink<'s>>> {
    let places: FxHashMap<_, _> = levels.iter().enumerate().map(|(place, &level)| (Some(level), place)).collect();
    let mut inks: Vec<Vec<Ink>> = levels.iter().map(|_| Vec::new()).collect();
    let mut pads = groups.pads.iter().enumerate().peekable();
    for index in 0..=pieces.len() {
        while let Some((number, pad)) = pads.next_if(|(_, pad)| pad.pieces_before <= index) {
            if !pad.blanked
                && let Some(&place) = places.get(&Some(pad.level))
            {
                let shape = Cow::Owned(Shape::Figure(pad.placed.instance));
                inks[place].push(Ink::new(figures, shape, pad.clears, Source::Pad(number)));
            }
        }
        if let Some(piece) = pieces.get(index)
            && let Some(&place) = places.get(&piece.item.level)
        {
            inks[place].extend(Ink::of_piece(figures, piece, index));
        }
    }
    inks
}

fn replace(StepDrawing { painter, groups, .. }: &mut StepDrawing, source: Source, left: Region) {
    match source {
        Source::Piece(index) => painter.canvas.replace(painter.cx, index, left),
        Source::Pad(index) => {
            let pad = &mut groups.pads[index];
            pad.blanked = true;
            let net = groups.list[pad.group].stated_net.filter(|_| painter.cx.design.levels[pad.level].is_copper());
            painter.canvas.add_areas(painter.cx, left, Some(pad.level), net, pad.element.position());
        }
    }
}

fn add_plane(StepDrawing { painter, groups, .. }: &mut StepDrawing, plane: Region, level: LevelId, position: Position) {
    if plane.is_empty() {
        return;
    }
    let nets = nets_of_plane(&plane, &groups.plated_through(painter.cx.design.levels[level].layer));
    for (polygon, net) in plane.polygons.into_iter().zip(nets) {
        painter.canvas.add_areas(painter.cx, Region { polygons: vec![polygon] }, Some(level), net, position);
    }
}

/// For each piece of a plane, the net of the plated holes that stand in it, if they agree.
fn nets_of_plane(plane: &Region, holes: &[(Point, NetId)]) -> Vec<Option<NetId>> {
    let mut nets = vec![None; plane.polygons.len()];
    for (piece, &(_, net)) in plane.locate(&Vec::from_iter(holes.iter().map(|hole| hole.0))).into_iter().zip(holes) {
        if let Some(piece) = piece {
            let agreed = nets[piece].get_or_insert(Some(net));
            agreed.take_if(|agreed| *agreed != net);
        }
    }
    nets.into_iter().map(Option::flatten).collect()
}
