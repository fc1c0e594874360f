//! Which shapes two boards draw alike, found without any work on polygons.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::{Board, FINEST};
use crate::geometry::{Path, Placement, Point};
use crate::lep::{Drawn, FlashForm, Shape};

/// The shapes of one layer of one board.
pub(super) struct Prints {
    /// For each shape its fingerprint, and the width in millimetres of a line.
    each: Vec<(u64, f64)>,
    widest: FxHashMap<u64, f64>,
}

impl Prints {
    pub fn new(board: Board, shapes: &[Drawn]) -> Self {
        let width = |drawn: &Drawn| match drawn.shape {
            Shape::Curve(_, Some(stroke)) => stroke.width * board.design.unit.mm(),
            _ => 0.0,
        };
        let each: Vec<_> = shapes.iter().map(|drawn| (fingerprint(board, drawn), width(drawn))).collect();
        let mut widest = FxHashMap::<u64, f64>::default();
        for &(print, width) in &each {
            let known = widest.entry(print).or_default();
            *known = known.max(width);
        }
        Self { each, widest }
    }

    /// Whether the other board draws this shape too, to within `tolerance`, or a wider line along the same path.
    pub fn is_covered(&self, index: usize, other: &Self, tolerance: f64) -> bool {
        let (print, width) = self.each[index];
        other.widest.get(&print).is_some_and(|widest| (width - widest) / 2.0 <= tolerance)
    }
}

/// Equal for shapes that are drawn the same way in the same place, in whatever unit, but for
/// the width of a line. Equal areas with different prints only cost time.
fn fingerprint(board: Board, drawn: &Drawn) -> u64 {
    let mut print = Print { state: DefaultHasher::new(), steps: board.design.unit.mm() / FINEST };
    std::mem::discriminant(drawn.shape).hash(&mut print.state);
    match drawn.shape {
        Shape::Curve(path, stroke) => {
            stroke.unwrap_or_default().end.hash(&mut print.state);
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
