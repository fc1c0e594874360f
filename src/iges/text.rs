//! Undoes what editors and mail do to a file's encoding, so that a byte is a column again.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::RECORD;
use crate::warning::{Position, WarningKind, Warnings};

/// What the bytes above ASCII stand for.
#[derive(Debug, Default)]
pub struct Alphabet(Vec<char>);

impl Alphabet {
    /// A file that was not recoded has UTF-8 or, failing that, Windows-1252 (and so Latin-1).
    pub fn decode<'a>(&self, bytes: &'a [u8]) -> Cow<'a, str> {
        match str::from_utf8(bytes) {
            Ok(text) if self.0.is_empty() || text.is_ascii() => Cow::Borrowed(text),
            _ if self.0.is_empty() => WINDOWS_1252.decode_without_bom_handling(bytes).0,
            _ => bytes.iter().map(|&byte| self.character(byte)).collect(),
        }
    }

    fn character(&self, byte: u8) -> char {
        byte.checked_sub(0x80).map_or(byte.into(), |index| self.0[usize::from(index)])
    }

    fn byte(&mut self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        let index = self.0.iter().position(|&known| known == character).unwrap_or(self.0.len());
        let byte = u8::try_from(0x80 + index).ok()?;
        if index == self.0.len() {
            self.0.push(character);
        }
        Some(byte)
    }
}

/// The file with one byte for each column.
pub fn in_columns<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> (Cow<'a, [u8]>, Alphabet) {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, 1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (bytes, mut alphabet) = (&bytes[mark..], Alphabet::default());
    if encoding == UTF_8 && (bytes.is_ascii() || !counts_characters(bytes)) {
        return (Cow::Borrowed(bytes), alphabet);
    }
    let text = encoding.decode_without_bom_handling(bytes).0;
    let byte = |character| {
        alphabet.byte(character).unwrap_or_else(|| {
            warnings.add(WarningKind::Encoding, Position::File, "more than 128 distinct characters outside ASCII");
            b'?'
        })
    };
    (text.chars().map(byte).collect(), alphabet)
}

/// Whether this is UTF-8 whose columns are characters, as an editor leaves it, rather than bytes.
fn counts_characters(bytes: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(bytes) else { return false };
    let mut lines = text.split(['\n', '\r']).map(str::trim_ascii_end).filter(|line| !line.is_ascii());
    lines.any(|line| !line.len().is_multiple_of(RECORD) && line.chars().count().is_multiple_of(RECORD))
}
