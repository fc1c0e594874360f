//! Tags, their attributes, and references.

use quick_xml::escape::resolve_xml_entity;

/// An attribute as the file spells it.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub key: &'a str,
    pub value: &'a str,
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

/// What is between the brackets of the next tag, and where that tag ends, if only white space comes before it and it
/// is of the usual sort: a start or end tag whose first `>` is outside its double quotes.
#[inline]
pub fn plain_tag(text: &str) -> Option<(&str, usize)> {
    let bytes = text.as_bytes();
    let start = bytes.iter().position(|&byte| !is_space(byte))? + 1;
    let ([b'<', b'/', first, ..] | [b'<', first, ..]) = &bytes[start - 1..] else { return None };
    if !first.is_ascii_alphabetic() {
        return None;
    }
    let end = start + memchr::memchr(b'>', &bytes[start..])?;
    let (mut is_quoted, mut has_apostrophe) = (false, false);
    for &byte in &bytes[start..end] {
        is_quoted ^= byte == b'"';
        has_apostrophe |= byte == b'\'';
    }
    (!is_quoted && !has_apostrophe).then(|| (&text[start..end], end + 1))
}

/// A start tag's name and attributes.
#[inline]
pub fn split_name(tag: &str) -> (&str, &str) {
    tag.split_at(tag.bytes().position(is_space).unwrap_or(tag.len()))
}

/// An end tag's name.
#[inline]
pub fn end_name(tag: &str) -> Option<&str> {
    Some(tag.strip_prefix('/')?.trim_end_matches([' ', '\t', '\r', '\n']))
}

/// Takes the next attribute off the front of a tag's content. Keys and values are too short for quick-xml's
/// general iterator to pay.
#[inline]
pub fn next_attribute<'a>(rest: &mut &'a str) -> Result<Option<Raw<'a>>, &'static str> {
    let text = rest.trim_ascii_start();
    if text.is_empty() {
        return Ok(None);
    }
    let is_delimiter = |byte: u8| byte <= b'=' && (byte <= b' ' || matches!(byte, b'=' | b'"' | b'\'' | b'<'));
    let (key, after) = text.split_at(text.bytes().position(is_delimiter).unwrap_or(text.len()));
    let quoted = after.trim_ascii_start().strip_prefix('=').filter(|_| !key.is_empty());
    let quoted = quoted.ok_or("an attribute lacks its name or its value")?.trim_ascii_start();
    let quote = quoted.bytes().next().filter(|byte| matches!(byte, b'"' | b'\''));
    let quote = quote.ok_or("an attribute's value is not in quotes")?;
    let inside = &quoted[1..];
    let length = inside.bytes().position(|byte| byte == quote).ok_or("an attribute's value has no closing quote")?;
    *rest = &inside[length + 1..];
    Ok(Some(Raw { key, value: &inside[..length] }))
}

/// Whether an attribute's value means just what it spells.
#[inline]
pub fn is_literal(value: &str) -> bool {
    value.bytes().all(|byte| byte >= b' ' && byte != b'&')
}

/// The character that `&name;` stands for.
pub fn resolve(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else { return resolve_xml_entity(name)?.chars().next() };
    let code = number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
    char::from_u32(code.ok()?)
}

/// Appends what an attribute's value means (XML 1.0, 3.3.3). An `&` that starts no reference is kept, and makes
/// the result false.
pub fn normalise(mut value: &str, out: &mut String) -> bool {
    const LONGEST_REFERENCE: usize = 16;
    let mut well_formed = true;
    while let Some(at) = value.find(['&', '\t', '\n', '\r']) {
        out.push_str(&value[..at]);
        let rest = &value[at + 1..];
        let (meant, length) = match value.as_bytes()[at] {
            b'&' => {
                let end = rest.bytes().take(LONGEST_REFERENCE).position(|byte| byte == b';');
                let resolved = end.and_then(|end| Some((resolve(&rest[..end])?, end + 1)));
                well_formed &= resolved.is_some();
                resolved.unwrap_or(('&', 0))
            }
            b'\r' if rest.starts_with('\n') => (' ', 1),
            _ => (' ', 0),
        };
        out.push(meant);
        value = &rest[length..];
    }
    out.push_str(value);
    well_formed
}
