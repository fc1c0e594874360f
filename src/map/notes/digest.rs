//! The checksums by which an edit to the IGES file is noticed.

use crate::geometry::{Path, Placement, Point};
use crate::lep::{FlashForm, Shape};

/// A checksum that is the same on every platform and in every release: FNV-1a over 64-bit words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(u64);

impl Digest {
    pub const START: Self = Self(0xcbf2_9ce4_8422_2325);

    pub fn of(shape: &Shape) -> Self {
        Self::START.shape(shape)
    }

    /// Of several digests in any order. It is [`Self::START`] for none.
    pub fn of_set(digests: impl Iterator<Item = Self>) -> Self {
        digests.fold(Self::START, |sum, digest| Self(sum.0.wrapping_add(digest.0 ^ digest.0 >> 32)))
    }

    pub fn word(self, word: u64) -> Self {
        Self((self.0 ^ word).wrapping_mul(0x0100_0000_01b3))
    }

    /// Six decimals, so that a file that another program has respelled still agrees.
    fn numbers(self, numbers: impl IntoIterator<Item = f64>) -> Self {
        // The odd offset keeps round numbers away from the boundaries.
        numbers.into_iter().fold(self, |digest, number| digest.word((number * 1e6 + 0.371).floor() as i64 as u64))
    }

    pub fn text(self, text: &str) -> Self {
        text.bytes().fold(self, |digest, byte| digest.word(byte.into())).word(u64::MAX)
    }

    pub fn point(self, p: Point) -> Self {
        self.numbers([p.x, p.y])
    }

    pub fn placement(self, placement: Placement) -> Self {
        self.point(placement.at).numbers([placement.rotation]).word(placement.mirror.into())
    }

    fn path(self, path: &Path) -> Self {
        let digest = path.points.iter().fold(self, |digest, &p| digest.point(p));
        path.bends.iter().fold(digest, |digest, bend| digest.point(bend.centre).word(bend.clockwise.into()))
    }

    /// Leaves out what notes leave vacant: a flash's dimensions and a text's string.
    pub fn shape(self, shape: &Shape) -> Self {
        match shape {
            Shape::Point(p) => self.word(1).point(*p),
            Shape::Curve(path, stroke) => self.word(2).path(path).numbers(stroke.map(|stroke| stroke.width)),
            Shape::Area(area) => area.islands.iter().fold(self.word(3).path(&area.outer), Self::path),
            Shape::Flash(flash) => self.word(4).point(flash.at).numbers([flash.rotation]),
            Shape::Text(text) => self.word(5).placement(text.placement).point(text.size),
            Shape::Figure(instance) => self.word(6).placement(instance.placement),
        }
    }

    /// What [`Self::shape`] leaves out of a flash.
    pub fn dimensions(self, shape: &Shape) -> Self {
        let Shape::Flash(flash) = shape else { return self };
        self.numbers(match flash.form {
            FlashForm::Circle { diameter } => [diameter, 0.0],
            FlashForm::Rectangle { width: a, height: b }
            | FlashForm::Donut { outer: a, inner: b }
            | FlashForm::Canoe { length: a, width: b } => [a, b],
        })
    }

    /// As a mark's value.
    pub fn number(self) -> i32 {
        ((self.0 ^ self.0 >> 32) & 0x7fff_ffff) as i32
    }
}
