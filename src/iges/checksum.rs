//! A checksum of what entities say, however a file spells it.
//!
//! Released files hold these numbers, so the way in which they are worked out must never change.

use rayon::prelude::*;

use super::file::{BLOCK, Block};
use super::{Entity, Entry, File, Parameter, Pointer};

/// It is the same on every platform. It notices accidents and edits, and is no defence against forgery.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Checksum(u64);

impl Checksum {
    pub const EMPTY: Self = Self(0);

    #[inline]
    pub fn word(self, word: u64) -> Self {
        // The fold brings a real's sign and exponent down to where the product spreads them.
        let word = word ^ word >> 32;
        Self((self.0.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1))
    }

    #[inline]
    pub fn number(self, value: f64) -> Self {
        // Adding zero turns -0 into 0.
        self.word((value + 0.0).to_bits())
    }

    /// An empty text stands for a defaulted field too.
    pub fn text(self, text: &str) -> Self {
        let (words, rest) = text.as_bytes().as_chunks();
        let rest = rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        words.iter().fold(self, |sum, &word| sum.word(u64::from_le_bytes(word))).word(rest).word(!(text.len() as u64))
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        self.word(other.0)
    }

    /// Of the members of a set, whose order plays no part.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0 ^ other.0 >> 32))
    }

    /// The form in which a file holds it.
    pub fn short(self) -> u32 {
        (self.word(0).0 >> 33) as u32
    }

    /// The start of the checksum of an entity's parameters.
    pub(super) fn of_pointer(pointer: Pointer) -> Self {
        Self::EMPTY.word(pointer.0.into())
    }

    pub(super) fn of_entry(pointer: Pointer, entry: &Entry) -> Self {
        let pair = |high: i32, low: i32| u64::from(high as u32) << 32 | u64::from(low as u32);
        let Entry { kind, form, structure, line_font, level, matrix, status, line_weight, color } = *entry;
        let flags = [status.blanked.into(), status.subordinate as u8, status.usage as u8, status.hierarchy as u8];
        let words = [
            pair(i32::from(kind.0) << 16 ^ i32::from(form), i32::from_le_bytes(flags)),
            pair(structure, line_font),
            pair(level, matrix.0 as i32),
            pair(line_weight, color),
        ];
        words.into_iter().fold(Self::of_pointer(pointer), Self::word)
    }

    fn of_parameters(entity: Entity<'_>) -> Self {
        entity.parameters().fold(Self::of_pointer(entity.pointer), |sum, parameter| match parameter {
            Parameter::Integer(value) => sum.number(value.into()),
            Parameter::Real(value) => sum.number(value),
            Parameter::String(text) => sum.text(text),
            Parameter::Defaulted => sum.text(""),
        })
    }
}

impl File {
    /// What [`Writer::checksum`](super::Writer::checksum) gave before the entity `except` was defined.
    pub fn checksum(&self, except: Pointer) -> Checksum {
        let of_block = |(number, block): (usize, &Block)| {
            let mut sum = Checksum::EMPTY;
            for (index, stored) in block.entities.iter().enumerate() {
                let entity = block.view(Pointer::at(number * BLOCK + index), stored);
                if entity.pointer != except {
                    sum = sum.plus(Checksum::of_entry(entity.pointer, &entity)).plus(Checksum::of_parameters(entity));
                }
            }
            sum.0
        };
        Checksum(self.blocks.par_iter().enumerate().map(of_block).reduce(|| 0, u64::wrapping_add))
    }
}
