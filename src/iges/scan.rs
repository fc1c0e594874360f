//! Reads free-format fields (IGES 2.2.2, 2.2.3).

use super::escape::push_unescaped;
use super::text::Alphabet;
use crate::decimal::{after_point, digits};

/// One field, as it is written. Pointers and logicals are integers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Parameter<'a> {
    Defaulted,
    Integer(i32),
    Real(f64),
    String(&'a str),
}

/// A [`Parameter`] in eight bytes. Reals are finite, which leaves the NaNs' bit patterns for the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell(u64);

impl Cell {
    const INTEGER: u32 = 0xfff8_0001;
    const STRING: u32 = 0xfff8_0002;
    pub const DEFAULTED: Self = Self::tagged(0xfff8_0003, 0);

    const fn tagged(tag: u32, value: u32) -> Self {
        Self((tag as u64) << 32 | value as u64)
    }

    const fn tag(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub const fn is_string(self) -> bool {
        self.tag() == Self::STRING
    }

    /// Its value, if it is a number.
    #[inline]
    pub fn real(self) -> Option<f64> {
        match self.tag() {
            Self::INTEGER => Some((self.0 as i32).into()),
            tag if tag > Self::INTEGER => None,
            _ => Some(f64::from_bits(self.0)),
        }
    }

    /// Its value, or the implicit default of 0. Senders do write `1.` for `1`.
    #[inline]
    pub fn integer(self) -> i32 {
        if self.tag() == Self::INTEGER { self.0 as i32 } else { self.real().unwrap_or(0.0) as i32 }
    }
}

/// The fields of many records.
#[derive(Debug, Default)]
pub struct Store {
    pub cells: Vec<Cell>,
    text: String,
    /// Where each string ends in `text`.
    ends: Vec<u32>,
}

impl Store {
    #[inline]
    pub fn parameter(&self, cell: Cell) -> Parameter<'_> {
        match cell.tag() {
            Cell::INTEGER => Parameter::Integer(cell.integer()),
            Cell::STRING => {
                let index = cell.0 as u32 as usize;
                let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
                Parameter::String(&self.text[start as usize..self.ends[index] as usize])
            }
            _ => cell.real().map_or(Parameter::Defaulted, Parameter::Real),
        }
    }

    pub fn push_string(&mut self, bytes: &[u8], alphabet: &Alphabet) {
        push_unescaped(&alphabet.decode(bytes), &mut self.text);
        self.cells.push(Cell::tagged(Cell::STRING, self.ends.len() as u32));
        self.ends.push(self.text.len() as u32);
    }
}

/// Why a field cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NotANumber,
    NotFinite,
    /// No delimiter follows the string, whose text starts at this offset.
    StringLength {
        start: usize,
        count: usize,
    },
    Unterminated,
}

/// How a file's fields are written.
#[derive(Clone, Copy, Debug)]
pub struct Syntax<'a> {
    pub parameter_delimiter: u8,
    pub record_delimiter: u8,
    pub alphabet: &'a Alphabet,
}

impl Syntax<'_> {
    /// Adds the fields up to the record delimiter. What follows that is comment.
    pub fn record(self, text: &[u8], store: &mut Store) -> Result<(), Fault> {
        let mut at = 0;
        loop {
            at = self.field(text, at, store)?;
            if text[at] == self.record_delimiter {
                return Ok(());
            }
            at += 1;
        }
    }

    /// Adds the field that starts at `at`, and gives the offset of its delimiter.
    #[inline(always)]
    pub fn field(self, text: &[u8], at: usize, store: &mut Store) -> Result<usize, Fault> {
        let byte = |at: usize| text.get(at).copied().unwrap_or(0);
        let start = after_blanks(text, at);
        let negative = byte(start) == b'-';
        let first = start + usize::from(negative);
        let (whole, point) = digits(text, first, 0);
        let places = point - first;
        let (cell, end) = if self.is_delimiter(byte(point)) && (1..10).contains(&places) {
            (Cell::tagged(Cell::INTEGER, if negative { (whole as u32).wrapping_neg() } else { whole as u32 }), point)
        } else if byte(point) == b'.'
            && let Some((magnitude, end)) = after_point(text, point, whole, places)
            && self.is_delimiter(byte(end))
        {
            (Cell((if negative { -magnitude } else { magnitude }).to_bits()), end)
        } else if matches!(byte(point), b'H' | b'h') && !negative && places > 0 {
            return self.string(text, point + 1, if places < 19 { whole as usize } else { usize::MAX }, store);
        } else {
            let end = self.next_delimiter(text, start).ok_or(Fault::Unterminated)?;
            (unusual_number(&text[start..end])?, end)
        };
        store.cells.push(cell);
        Ok(end)
    }

    #[inline(never)]
    fn string(self, text: &[u8], start: usize, count: usize, store: &mut Store) -> Result<usize, Fault> {
        let end = after_blanks(text, start.saturating_add(count));
        if !text.get(end).is_some_and(|&byte| self.is_delimiter(byte)) {
            return Err(Fault::StringLength { start, count });
        }
        store.push_string(&text[start..start + count], self.alphabet);
        Ok(end)
    }

    #[inline]
    fn is_delimiter(self, byte: u8) -> bool {
        byte == self.parameter_delimiter || byte == self.record_delimiter
    }

    pub fn next_delimiter(self, text: &[u8], from: usize) -> Option<usize> {
        Some(from + text.get(from..)?.iter().position(|&byte| self.is_delimiter(byte))?)
    }
}

#[inline]
fn after_blanks(text: &[u8], mut at: usize) -> usize {
    while text.get(at) == Some(&b' ') {
        at += 1;
    }
    at
}

/// A field that is empty, or has a plus sign, an exponent, blanks or many digits.
#[inline(never)]
fn unusual_number(field: &[u8]) -> Result<Cell, Fault> {
    if field.is_empty() {
        return Ok(Cell::DEFAULTED);
    }
    let respelled: Vec<u8>;
    let mut text = field;
    if field.iter().any(|byte| matches!(byte, b'D' | b'd' | b' ' | b'\t')) {
        let kept = field.iter().filter(|byte| !byte.is_ascii_whitespace());
        respelled = kept.map(|&byte| if byte | 0x20 == b'd' { b'E' } else { byte }).collect();
        text = &respelled;
    }
    if !text.contains(&b'.')
        && let Some(integer) = super::number::integer(text)
    {
        return Ok(Cell::tagged(Cell::INTEGER, integer as u32));
    }
    match fast_float2::parse::<f64, _>(text) {
        Ok(real) if real.is_finite() => Ok(Cell(real.to_bits())),
        Ok(_) => Err(Fault::NotFinite),
        // How Microsoft's C library prints what is not finite: 1.#INF, -1.#IND, 1.#QNAN.
        Err(_) if text.windows(3).any(|part| part == b"1.#") => Err(Fault::NotFinite),
        Err(_) => Err(Fault::NotANumber),
    }
}
