//! From bytes to text, whatever the file declares.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::warning::{Position, WarningKind, Warnings};

/// The text, and the encoding that it turned out to have.
pub fn decode<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> (Cow<'a, str>, &'static Encoding) {
    let (marked, body) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, length)), _) => (Some(encoding), &bytes[length..]),
        (None, [1..=127, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=127, ..]) => (Some(UTF_16BE), bytes),
        (None, _) => (None, bytes),
    };
    let encoding = marked.or_else(|| declared(body)).unwrap_or(UTF_8);
    if encoding == UTF_8 {
        return utf8_or_windows(body, warnings);
    }
    let (text, had_errors) = encoding.decode_without_bom_handling(body);
    if had_errors {
        let before = text.split('\u{fffd}').next().unwrap_or_default();
        let subject = format_args!("bytes that are not {} were replaced", encoding.name());
        warnings.add(WarningKind::Encoding, line_after(before.as_bytes()), subject);
    }
    (text, encoding)
}

/// The encoding that the XML declaration names, if it could be right: the declaration was just read as ASCII.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &rest[..memchr::memchr(b'>', rest)?];
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = after.split(|byte| b"\"'".contains(byte)).nth(1)?;
    // ASCII is part of UTF-8, which is the likelier truth of a file that goes beyond it.
    let is_ascii = label.to_ascii_lowercase().ends_with(b"ascii");
    Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible() && !is_ascii)
}

/// Reads what is not UTF-8 as Windows-1252, byte by byte, since exporters mix the two in one file.
fn utf8_or_windows<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> (Cow<'a, str>, &'static Encoding) {
    if let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
        return (text, UTF_8);
    }
    let position = line_after(&bytes[..Encoding::utf8_valid_up_to(bytes)]);
    warnings.add(WarningKind::Encoding, position, "bytes that are not UTF-8 were read as Windows-1252");
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    (text.into(), WINDOWS_1252)
}

fn line_after(bytes: &[u8]) -> Position {
    Position::Line(memchr::memchr_iter(b'\n', bytes).count() as u32 + 1)
}

/// The bytes that the file held for a piece of its text.
pub fn encode<'a>(text: &'a str, encoding: &'static Encoding) -> Cow<'a, [u8]> {
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0
    }
}
