//! Where the layers and the outline differ, by the area that they cover.
//!
//! Shapes that both boards draw alike cancel, so that polygon work is done only on the rest and on
//! what the other board has near those.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::layers::LevelPair;
use super::patches::{beyond, in_mm, precision, threshold};
use super::prints::Prints;
use super::{Board, Difference, DifferenceKind as Kind};
use crate::geometry::{Bounds, BoxIndex, Lettering, Path, Placement, Polygon, Region, Ring, Stroke, signed_area};
use crate::lep::{Drawn, LevelId, Owner, Role, Shape};

/// The width, in tolerances, at which a line without one is compared: enough to count where it is
/// new, and too little where it only follows an area's edge.
const HAIRLINE: f64 = 1.5;

pub(super) fn compare_outlines(boards: [Board; 2], tolerance: f64, found: &mut Vec<Difference>) {
    let [before, after] = boards.map(|Board { design, step }| {
        in_mm(Region::even_odd(design.outline(step), design.tolerance()).into_rings(), design.unit)
    });
    found.extend(Difference::new(Kind::OutlineGrew, "").over(beyond(&after, &before, tolerance)));
    found.extend(Difference::new(Kind::OutlineShrank, "").over(beyond(&before, &after, tolerance)));
}

pub(super) fn compare(boards: [Board; 2], levels: &[LevelPair], tolerance: f64, found: &mut Vec<Difference>) {
    let (before, after) = rayon::join(|| by_level(boards[0]), || by_level(boards[1]));
    let name = |side: usize, level: LevelId| boards[side].name(boards[side].design.levels[level].name);
    let layers = levels.iter().map(|&(old, new)| (name(1, new), [&before[old.index()][..], &after[new.index()][..]]));
    // The other levels are no layers, but what is drawn on them is part of the board, even if only one has it.
    let mut others = BTreeMap::<_, [&[Drawn]; 2]>::new();
    for (side, shapes) in [&before, &after].into_iter().enumerate() {
        for level in boards[side].design.levels.ids().filter(|&level| boards[side].design.own(level).is_some()) {
            others.entry(name(side, level)).or_default()[side] = &shapes[level.index()];
        }
    }
    found.par_extend(Vec::from_iter(layers.chain(others)).into_par_iter().flat_map_iter(|(name, shapes)| {
        let [lost, gained] = compare_layer(boards, shapes, tolerance);
        let about = |kind| Difference::new(kind, name);
        about(Kind::ArtworkRemoved).over(lost).into_iter().chain(about(Kind::ArtworkAdded).over(gained))
    }));
}

/// Each level's shapes, but for slots and the board's outline, which are compared as such.
fn by_level(Board { design, step }: Board<'_>) -> Vec<Vec<Drawn<'_>>> {
    let is_own = |drawn: &Drawn| matches!(drawn.owner, Owner::Item(index) if std::ptr::eq(drawn.shape, &step.items[index].shape));
    let mut levels = vec![Vec::new(); design.levels.len()];
    design.draw_step(step, &mut |drawn| match (drawn.level, drawn.role, drawn.shape) {
        (None, ..) | (_, Role::Slot { .. } | Role::SlotIsland, _) => {}
        (Some(level), Role::LayerOutline, Shape::Curve(..))
            if design.levels[level].function.is_edge() && is_own(&drawn) => {}
        (Some(level), ..) => levels[level.index()].push(drawn),
    });
    levels
}

/// The patches that only the first board has, and those that only the second has.
fn compare_layer(boards: [Board; 2], shapes: [&[Drawn]; 2], tolerance: f64) -> [Vec<Polygon>; 2] {
    let prints = [0, 1].map(|side| Prints::new(boards[side], shapes[side]));
    let only_on = |side: usize| {
        let own =
            (0..shapes[side].len()).filter(|&index| !prints[side].is_covered(index, &prints[1 - side], tolerance));
        let own: Vec<_> = own.flat_map(|index| cover(boards[side], &shapes[side][index], tolerance)).collect();
        if own.is_empty() {
            return Vec::new();
        }
        let windows = BoxIndex::new(
            own.iter().map(|ring| Bounds::of(ring.iter().copied()).grown(threshold(tolerance))).enumerate(),
        );
        let others =
            shapes[1 - side].iter().flat_map(|drawn| cover_within(&windows, boards[1 - side], drawn, tolerance));
        beyond(&own, &Vec::from_iter(others), tolerance)
    };
    rayon::join(|| only_on(0), || only_on(1)).into()
}

/// Rings that are right inside the windows, whatever they cover elsewhere.
fn cover_within(windows: &BoxIndex, board: Board, drawn: &Drawn, tolerance: f64) -> Vec<Ring> {
    let bounds = Bounds::of(drawn.bounds().corners().map(|corner| board.mm(corner)));
    if windows.meeting(bounds).next().is_none() {
        return Vec::new();
    }
    let area = match drawn.shape {
        Shape::Area(area) if area.solid => area,
        _ => return cover(board, drawn, tolerance),
    };
    // A pour has most of a layer's corners, and few of them are near a change.
    let border = |path: &Path| {
        let mut ring: Ring = path.placed(drawn.placement).flattened(board.design.tolerance().chord);
        if signed_area(&ring) < 0.0 {
            ring.reverse();
        }
        windows.shorten_ring(&Vec::from_iter(ring.into_iter().map(|corner| board.mm(corner))))
    };
    Region::difference_of([&border(&area.outer)], &Vec::from_iter(area.islands.iter().map(border)), precision())
        .into_rings()
        .collect()
}

/// Rings, in millimetres, around what the shape shows. Unlike [`Drawn::rings`], lines without width
/// and text show something.
fn cover(board: Board, drawn: &Drawn, tolerance: f64) -> Vec<Ring> {
    let chord = board.design.tolerance().chord;
    let hairline = HAIRLINE * threshold(tolerance) / board.design.unit.mm();
    let trace = |path: &Path, stroke: Stroke, placement: Placement| {
        let pen = Stroke { width: stroke.width.max(hairline), ..stroke };
        pen.around(&path.placed(placement), chord)
    };
    let rings = match drawn.shape {
        Shape::Curve(path, stroke) => vec![trace(path, stroke.unwrap_or_default(), drawn.placement)],
        Shape::Area(area) if !area.solid => {
            let borders = area.islands.iter().chain([&area.outer]);
            borders.map(|path| trace(path, Stroke::default(), drawn.placement)).collect()
        }
        Shape::Text(text) => {
            let Lettering { paths, stroke } = Lettering::new(board.name(text.string), text.size);
            paths.iter().map(|path| trace(path, stroke, text.placement.then(drawn.placement))).collect()
        }
        _ => drawn.rings(board.design),
    };
    in_mm(rings, board.design.unit)
}
