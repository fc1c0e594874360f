//! Numbers, text and names as XML spells them.

use std::borrow::Cow;
use std::io::Write;

use crate::decimal::Short;

/// Appends the shortest digits that read back equal, with no exponent: XML Schema's decimals and integers have none.
#[inline]
pub fn number(out: &mut Vec<u8>, number: f64) {
    let Some(short) = Short::of(number) else { return long_number(out, number) };
    if number < 0.0 {
        out.push(b'-');
    }
    short.push(out, false);
}

#[cold]
fn long_number(out: &mut Vec<u8>, number: f64) {
    let mut buffer = ryu::Buffer::new();
    let digits = buffer.format(number).trim_end_matches(".0");
    if (1e-5..1e15).contains(&number.abs()) || !(1e-30..1e30).contains(&number.abs()) {
        out.extend_from_slice(digits.as_bytes());
    } else {
        // Writing to a vector cannot fail.
        let _ = write!(out, "{number}");
    }
}

/// Whether XML 1.0 can hold the character at all, even as a reference.
pub fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// Appends text, escaped for an attribute or an element. False if a character had to be replaced.
#[inline]
pub fn text(out: &mut Vec<u8>, text: &str) -> bool {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'&' | b'<' | b'>' | b'"')) {
        out.extend_from_slice(text.as_bytes());
        return true;
    }
    for c in text.chars() {
        let mut buffer = [0; 4];
        let spelled = match c {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            '\t' => "&#9;",
            '\n' => "&#10;",
            '\r' => "&#13;",
            _ if is_xml_char(c) => c.encode_utf8(&mut buffer),
            _ => "\u{fffd}",
        };
        out.extend_from_slice(spelled.as_bytes());
    }
    text.chars().all(is_xml_char)
}

/// XML 1.0, 2.3, without the colon.
fn starts_name(c: char) -> bool {
    matches!(c, 'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{2ff}'
        | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
        | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}')
}

fn continues_name(c: char) -> bool {
    starts_name(c) || matches!(c, '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}')
}

pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name)
}

/// The nearest legal name without a prefix.
pub fn plain_name(name: &str) -> Cow<'_, str> {
    if is_plain_name(name) {
        return name.into();
    }
    let lead = if name.starts_with(starts_name) { "" } else { "_" };
    format!("{lead}{}", name.replace(|c| !continues_name(c), "_")).into()
}

/// Whether a document may declare this namespace.
pub fn is_namespace(uri: &str) -> bool {
    !["http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/"].contains(&uri)
        && uri.bytes().all(|byte| byte.is_ascii_graphic() && !br#"<>"{}|\^`"#.contains(&byte))
}
