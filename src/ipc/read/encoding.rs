//! From bytes to text, whatever the file declares.

use std::borrow::Cow;
use std::char::REPLACEMENT_CHARACTER;

use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GB18030, GBK, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};

use crate::warning::{Position, WarningKind, Warnings};

/// What Windows, Java and Python call encodings that the Encoding Standard lists under other labels, without
/// punctuation. A code page is listed by its number alone.
const OTHER_LABELS: &[(&Encoding, &[&str])] = &[
    (SHIFT_JIS, &["932", "943", "shiftjis", "31j"]),
    (EUC_JP, &["20932", "51932", "eucjp", "ujis"]),
    (GBK, &["936", "euccn"]),
    (GB18030, &["54936"]),
    (EUC_KR, &["949", "uhc", "euckr"]),
    (BIG5, &["950"]),
    (UTF_8, &["65001", "utf8sig", "utf8bom"]),
    (WINDOWS_1252, &["latin1", "iso88591"]),
];

/// The text, and the encoding that it turned out to have.
pub fn decode<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> (Cow<'a, str>, &'static Encoding) {
    let (marked, body) = match (Encoding::for_bom(bytes), bytes) {
        (_, [0xff, 0xfe, 0, 0, rest @ ..]) => return (utf32(rest, u32::from_le_bytes, warnings).into(), UTF_8),
        (_, [0, 0, 0xfe, 0xff, rest @ ..]) => return (utf32(rest, u32::from_be_bytes, warnings).into(), UTF_8),
        (Some((encoding, length)), _) => (Some(encoding), &bytes[length..]),
        (None, [1..=127, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=127, ..]) => (Some(UTF_16BE), bytes),
        (None, _) => (None, bytes),
    };
    let label = declared_label(body).unwrap_or_default();
    let encoding = marked.or_else(|| for_label(&label)).unwrap_or(UTF_8);
    if encoding == UTF_8 {
        return utf8_or_windows(body, &label, warnings);
    }
    let (text, had_errors) = encoding.decode_without_bom_handling(body);
    // An editor that saves as UTF-8 leaves the declaration as it was. Western text is never valid UTF-8 by chance.
    if marked.is_none()
        && (had_errors || encoding.is_single_byte() && !body.is_ascii())
        && let Ok(text) = str::from_utf8(body)
    {
        let position = line_after(&body[..Encoding::ascii_valid_up_to(body)]);
        warnings.add(
            WarningKind::Encoding,
            position,
            format_args!("the text is not {label:.40}, and was read as UTF-8"),
        );
        return (text.into(), UTF_8);
    }
    if had_errors {
        warn_of_replacement(&text, encoding.name(), warnings);
    }
    (text, encoding)
}

fn warn_of_replacement(text: &str, encoding: &str, warnings: &mut Warnings) {
    let before = text.split(REPLACEMENT_CHARACTER).next().unwrap_or_default();
    let subject = format_args!("bytes that are not {encoding} were replaced");
    warnings.add(WarningKind::Encoding, line_after(before.as_bytes()), subject);
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32, warnings: &mut Warnings) -> String {
    let characters = bytes.as_chunks().0.iter().map(|&unit| char::from_u32(number(unit)));
    let text: String = characters.clone().map(|character| character.unwrap_or(REPLACEMENT_CHARACTER)).collect();
    if characters.into_iter().any(|character| character.is_none()) {
        warn_of_replacement(&text, "UTF-32", warnings);
    }
    text
}

/// The encoding that the XML declaration names.
fn declared_label(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &rest[..memchr::memchr(b'>', rest)?];
    let after = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    after.split(|byte| b"\"'".contains(byte)).nth(1).map(String::from_utf8_lossy)
}

/// The encoding of this name, if it could be right: the declaration was just read as ASCII.
fn for_label(label: &str) -> Option<&'static Encoding> {
    let plain = label.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    // ASCII is part of UTF-8, which is the likelier truth of a file that goes beyond it.
    if plain.ends_with("ascii") {
        return Some(UTF_8);
    }
    let page =
        ["cp", "ms", "windows", "xwindows", "ibm"].iter().find_map(|maker| plain.strip_prefix(maker)).unwrap_or(&plain);
    let listed = OTHER_LABELS.iter().find(|(_, labels)| labels.contains(&page)).map(|&(encoding, _)| encoding);
    let standard = [label, &plain, &format!("windows-{page}")].map(|label| Encoding::for_label(label.as_bytes()));
    listed
        .or(standard.into_iter().flatten().next())
        .filter(|encoding| encoding.is_ascii_compatible() || *encoding == ISO_2022_JP)
}

/// Reads what is not UTF-8 as Windows-1252, byte by byte, since exporters mix the two in one file.
fn utf8_or_windows<'a>(bytes: &'a [u8], label: &str, warnings: &mut Warnings) -> (Cow<'a, str>, &'static Encoding) {
    if let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
        return (text, UTF_8);
    }
    let position = line_after(&bytes[..Encoding::utf8_valid_up_to(bytes)]);
    if !label.is_empty() && for_label(label).is_none() {
        warnings.add(WarningKind::Encoding, position, format_args!("the declared encoding {label:.40} cannot be used"));
    }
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
