//! The scene as a bitmap.

use std::io::{Error, Result, Write};

use rayon::prelude::*;
use tiny_skia::{Color, FillRule, LineCap, LineJoin, Path, PathBuilder, Pixmap, PixmapPaint, Stroke, Transform};

use super::scene::{BACKGROUND, Colour, LayerId, Scene};
use super::symbol::{Node, Paint, Symbol, Verb, point};
use crate::geometry::{Bounds, LineEnd, Placement, Point};

const PIXELS_PER_MM: f64 = 16.0;
/// The least and the most pixels along the longer side.
const LONGER_SIDE: (f64, f64) = (1600.0, 4096.0);
/// A hairline's width in pixels.
const HAIRLINE: f64 = 1.25;

struct Painter<'a> {
    scene: &'a Scene,
    frame: Bounds,
    /// Pixels in a step of the scene's grid.
    scale: f64,
}

pub fn write(scene: &Scene, out: &mut dyn Write) -> Result<()> {
    let frame = scene.frame();
    let longer = frame.size().x.max(frame.size().y);
    let scale = (longer / scene.steps_per_mm * PIXELS_PER_MM).clamp(LONGER_SIDE.0, LONGER_SIDE.1).round() / longer;
    let size = frame.size().map(|steps| (steps * scale).round().max(1.0));
    let mut picture =
        Pixmap::new(size.x as u32, size.y as u32).ok_or_else(|| Error::other("the picture has no size"))?;
    let blank = picture.clone();
    picture.fill(colour(BACKGROUND));

    // Each layer has a sheet of its own, so that its marks do not show through one another.
    let painter = Painter { scene, frame, scale };
    for layers in scene.shown().chunks(2) {
        let sheets: Vec<_> = layers.par_iter().map(|&layer| painter.paint(layer, blank.clone())).collect();
        for (&layer, sheet) in layers.iter().zip(sheets) {
            let paint = PixmapPaint { opacity: scene.layers[layer].looks[0].opacity, ..PixmapPaint::default() };
            picture.draw_pixmap(0, 0, sheet.as_ref(), &paint, Transform::identity(), None);
        }
    }
    out.write_all(&picture.encode_png().map_err(Error::other)?)
}

impl Painter<'_> {
    fn paint(&self, layer: LayerId, mut sheet: Pixmap) -> Pixmap {
        let mut ink = tiny_skia::Paint::default();
        ink.set_color(colour(self.scene.layers[layer].colour));
        for board in &self.scene.boards {
            for mark in &board.marks[layer.index()] {
                let symbol = &self.scene.symbols[mark.symbol];
                let Some(path) = self.path(symbol) else { continue };
                for &copy in &board.copies {
                    let place = self.transform(mark.placement.then(copy));
                    match symbol.paint {
                        Paint::NonZero => sheet.fill_path(&path, &ink, FillRule::Winding, place, None),
                        Paint::EvenOdd => sheet.fill_path(&path, &ink, FillRule::EvenOdd, place, None),
                        Paint::Hairline => sheet.stroke_path(&path, &ink, &pen(HAIRLINE, LineEnd::Round), place, None),
                        Paint::Stroke { width, end } => {
                            sheet.stroke_path(&path, &ink, &pen(width as f64 * self.scale, end), place, None);
                        }
                    }
                }
            }
        }
        sheet
    }

    /// From a symbol's path to the picture, whose y runs down.
    fn transform(&self, placement: Placement) -> Transform {
        let [a, b, c, d] = placement.matrix().map(|entry| entry as f32);
        let at = Point::new(placement.at.x - self.frame.min.x, self.frame.max.y - placement.at.y) * self.scale;
        Transform::from_row(a, -c, b, -d, at.x as f32, at.y as f32)
    }

    /// The symbol's path in pixels.
    fn path(&self, symbol: &Symbol) -> Option<Path> {
        let pixels = |node: Node| point(node) * self.scale;
        let mut path = PathBuilder::new();
        for (from, verb) in symbol.steps() {
            match verb {
                Verb::Move(to) => path.move_to(pixels(to).x as f32, pixels(to).y as f32),
                Verb::Line(to) => path.line_to(pixels(to).x as f32, pixels(to).y as f32),
                Verb::Arc { to, radius, clockwise } => {
                    let [a, b] = controls(pixels(from), pixels(to), radius as f64 * self.scale, clockwise);
                    path.cubic_to(
                        a.x as f32,
                        a.y as f32,
                        b.x as f32,
                        b.y as f32,
                        pixels(to).x as f32,
                        pixels(to).y as f32,
                    );
                }
                Verb::Close => path.close(),
            }
        }
        path.finish()
    }
}

/// The control points of the cubic curve that follows a short arc.
fn controls(from: Point, to: Point, radius: f64, clockwise: bool) -> [Point; 2] {
    let chord = to - from;
    let half_sweep = (chord.length() / (2.0 * radius)).min(1.0).asin();
    let reach = 1.0 / (3.0 * (half_sweep / 2.0).cos().powi(2));
    let outward = Point::new(chord.y, -chord.x) * if clockwise { -1.0 } else { 1.0 };
    let (along, out) = (chord * (reach * half_sweep.cos()), outward * (reach * half_sweep.sin()));
    [from + along + out, to - along + out]
}

fn pen(width: f64, end: LineEnd) -> Stroke {
    let line_cap = match end {
        LineEnd::Round => LineCap::Round,
        LineEnd::Square => LineCap::Square,
        LineEnd::Flat => LineCap::Butt,
    };
    Stroke { width: width as f32, line_cap, line_join: LineJoin::Round, ..Stroke::default() }
}

fn colour(Colour([red, green, blue]): Colour) -> Color {
    Color::from_rgba8(red, green, blue, u8::MAX)
}
