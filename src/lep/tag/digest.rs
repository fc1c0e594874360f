//! Digests of geometry, by which a reader tells that two statements of one thing still agree.
//!
//! Released files hold these numbers, so the way in which they are worked out must never change.

use crate::geometry::{LineEnd, Path, Placement, Point};
use crate::lep::{Design, FlashForm, Hole, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest(u64);

impl Digest {
    pub const START: Self = Self(1);

    fn word(self, word: u64) -> Self {
        let mixed = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self(mixed ^ mixed >> 29)
    }

    fn real(self, value: f64) -> Self {
        // Adding zero turns -0 into 0.
        self.word((value + 0.0).to_bits())
    }

    fn point(self, point: Point) -> Self {
        self.real(point.x).real(point.y)
    }

    pub fn placement(self, placement: Placement) -> Self {
        self.point(placement.at).real(placement.rotation).word(placement.mirror.into())
    }

    fn path(mut self, path: &Path) -> Self {
        self = self.word(path.points.len() as u64);
        for &point in &path.points {
            self = self.point(point);
        }
        for bend in &path.bends {
            self = self.word(bend.to.into()).point(bend.centre).word(bend.clockwise.into());
        }
        self
    }

    pub fn hole(self, hole: &Hole) -> Self {
        self.point(hole.at).real(hole.diameter).word(hole.plated.into())
    }

    /// The form in which a file holds it.
    pub fn number(self) -> i32 {
        (self.0 >> 33) as i32
    }
}

/// Digests shapes. An instance counts by what its figure shows, which the default one does not know.
#[derive(Default)]
pub struct Digester {
    figures: Vec<Digest>,
}

impl Digester {
    pub fn new(design: &Design) -> Self {
        let mut digester = Self { figures: Vec::with_capacity(design.figures.len()) };
        for figure in design.figures.iter() {
            let shown = figure.items.iter().filter(|item| !item.blanked).map(|item| &item.shape);
            digester.figures.push(digester.shapes(design, Digest::START, shown));
        }
        digester
    }

    pub fn shapes<'a>(&self, design: &Design, start: Digest, shapes: impl IntoIterator<Item = &'a Shape>) -> Digest {
        shapes.into_iter().fold(start, |digest, shape| self.shape(design, digest, shape))
    }

    fn shape(&self, design: &Design, digest: Digest, shape: &Shape) -> Digest {
        match shape {
            Shape::Point(at) => digest.word(1).point(*at),
            Shape::Curve(path, None) => digest.word(2).path(path),
            Shape::Curve(path, Some(stroke)) => {
                let end = match stroke.end {
                    LineEnd::Round => 3,
                    LineEnd::Square => 4,
                    LineEnd::Flat => 5,
                };
                digest.word(end).path(path).real(stroke.width)
            }
            Shape::Area(area) => {
                area.islands.iter().fold(digest.word(6).word(area.solid.into()).path(&area.outer), Digest::path)
            }
            Shape::Flash(flash) => {
                let (form, first, second) = match flash.form {
                    FlashForm::Circle { diameter } => (7, diameter, 0.0),
                    FlashForm::Rectangle { width, height } => (8, width, height),
                    FlashForm::Donut { outer, inner } => (9, outer, inner),
                    FlashForm::Canoe { length, width } => (10, length, width),
                };
                digest.word(form).real(first).real(second).point(flash.at).real(flash.rotation)
            }
            Shape::Text(text) => {
                let placed = digest.word(11).placement(text.placement).point(text.size);
                design.names[text.string].bytes().fold(placed, |digest, byte| digest.word(byte.into()))
            }
            Shape::Figure(instance) => {
                let figure = self.figures.get(instance.figure.index()).unwrap_or(&Digest::START);
                digest.word(12).word(figure.0).placement(instance.placement)
            }
        }
    }
}
