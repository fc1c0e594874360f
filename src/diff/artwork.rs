//! Where the layers and the outline differ, by the area that they cover.
//!
//! Shapes that both boards draw alike cancel, so that polygon work is done only on the rest and on
//! what lies near the differences among those.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::layers::LevelPair;
use super::patches::{beyond, in_mm, threshold};
use super::{Board, Difference, DifferenceKind as Kind, FINEST};
use crate::geometry::{Bounds, BoxIndex, Lettering, Path, Placement, Point, Polygon, Region, Ring, Stroke};
use crate::lep::{Drawn, FlashForm, LevelId, Role, Shape};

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
    let outline: FxHashSet<*const Path> = design.outline(step).map(std::ptr::from_ref).collect();
    let mut levels = vec![Vec::new(); design.levels.len()];
    design.draw_step(step, &mut |drawn| match (drawn.level, drawn.role, drawn.shape) {
        (None, ..) | (_, Role::Slot { .. }, _) => {}
        (_, Role::LayerOutline, Shape::Curve(path, _)) if outline.contains(&std::ptr::from_ref(path)) => {}
        (Some(level), ..) => levels[level.index()].push(drawn),
    });
    levels
}

/// The patches that only the first board has, and those that only the second has.
fn compare_layer(boards: [Board; 2], shapes: [&[Drawn]; 2], tolerance: f64) -> [Vec<Polygon>; 2] {
    let prints = [0, 1].map(|side| Vec::from_iter(shapes[side].iter().map(|drawn| fingerprint(boards[side], drawn))));
    let known = prints.each_ref().map(|prints| prints.iter().collect::<FxHashSet<_>>());
    let select = |side: usize, shared: bool| {
        let others = &known[1 - side];
        shapes[side].iter().zip(&prints[side]).filter(move |(_, print)| others.contains(print) == shared).map(|s| s.0)
    };
    let own = [0, 1].map(|side| Vec::from_iter(select(side, false).flat_map(|d| cover(boards[side], d, tolerance))));
    [0, 1].map(|side| {
        let suspects = if own[side].is_empty() { Vec::new() } else { beyond(&own[side], &own[1 - side], tolerance) };
        if suspects.is_empty() {
            return suspects;
        }
        let windows = BoxIndex::new(suspects.iter().map(Polygon::bounds).enumerate());
        let near = |drawn: &&Drawn| {
            let bounds = Bounds::of(drawn.bounds().corners().map(|corner| boards[side].mm(corner)));
            windows.meeting(bounds.grown(threshold(tolerance))).next().is_some()
        };
        let shared: Vec<_> = select(side, true).filter(near).flat_map(|d| cover(boards[side], d, tolerance)).collect();
        beyond(suspects.iter().flat_map(Polygon::rings), &shared, tolerance)
    })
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

/// Equal for shapes that are drawn the same way in the same place, in whatever unit. Equal areas
/// with different prints only cost time.
fn fingerprint(board: Board, drawn: &Drawn) -> u64 {
    let mut print = Print { state: DefaultHasher::new(), steps: board.design.unit.mm() / FINEST };
    std::mem::discriminant(drawn.shape).hash(&mut print.state);
    match drawn.shape {
        Shape::Curve(path, stroke) => {
            let Stroke { width, end } = stroke.unwrap_or_default();
            end.hash(&mut print.state);
            print.point(Point::new(width, 0.0));
            print.path(path, drawn.placement);
        }
        Shape::Area(area) => {
            area.solid.hash(&mut print.state);
            area.islands.iter().chain([&area.outer]).for_each(|path| print.path(path, drawn.placement));
        }
        Shape::Flash(flash) => {
            std::mem::discriminant(&flash.form).hash(&mut print.state);
            let placement = Placement::new(flash.at, flash.rotation, false).then(drawn.placement);
            match flash.form {
                FlashForm::Circle { diameter } => print.round(diameter, 0.0, placement.at),
                FlashForm::Donut { outer, inner } => print.round(outer, inner, placement.at),
                FlashForm::Rectangle { width: x, height: y } | FlashForm::Canoe { length: x, width: y } => {
                    print.frame(Point::new(x, y), placement);
                }
            }
        }
        Shape::Text(text) => {
            board.name(text.string).hash(&mut print.state);
            print.frame(text.size, text.placement.then(drawn.placement));
        }
        Shape::Point(_) | Shape::Figure(_) => {}
    }
    print.state.finish()
}

struct Print {
    state: DefaultHasher,
    /// Steps of the grid in one unit of the design.
    steps: f64,
}

impl Print {
    fn point(&mut self, point: Point) {
        // The odd offset keeps round numbers away from the edges between steps.
        [point.x, point.y].map(|v| (v * self.steps + 0.437).floor() as i64).hash(&mut self.state);
    }

    fn round(&mut self, outer: f64, inner: f64, at: Point) {
        self.point(Point::new(outer, inner));
        self.point(at);
    }

    /// A box with one corner at the placement's origin.
    fn frame(&mut self, size: Point, placement: Placement) {
        let corners = [Point::ORIGIN, Point::new(size.x, 0.0), size];
        corners.map(placement.mapper()).into_iter().for_each(|corner| self.point(corner));
    }

    fn path(&mut self, path: &Path, placement: Placement) {
        let place = placement.mapper();
        (path.points.len(), path.bends.len()).hash(&mut self.state);
        path.points.iter().for_each(|&point| self.point(place(point)));
        for bend in &path.bends {
            (bend.to, bend.clockwise != placement.mirror).hash(&mut self.state);
            self.point(place(bend.centre));
        }
    }
}
