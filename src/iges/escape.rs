//! Text outside printable ASCII, spelled as STEP spells it: `\X2\03A9\X0\`, UTF-16 in hexadecimal.

use std::borrow::Cow;

const OPEN: &str = "\\X2\\";
const CLOSE: &str = "\\X0\\";

/// The text in printable ASCII. A backslash stays as it is unless it would open an escape.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'\\') {
        return Cow::Borrowed(text);
    }
    let mut spelled = String::with_capacity(text.len());
    let mut open = false;
    for (at, character) in text.char_indices() {
        let plain = is_printable(character) && !would_open(&text[at..]);
        if open == plain {
            spelled.push_str(if plain { CLOSE } else { OPEN });
            open = !plain;
        }
        if plain {
            spelled.push(character);
        } else {
            spelled.extend(character.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("{unit:04X}")));
        }
    }
    Cow::Owned(spelled + if open { CLOSE } else { "" })
}

fn is_printable(character: char) -> bool {
    matches!(character, ' '..='~')
}

/// The backslash that completes `\X2\` may be the text's own, or that of an escape that follows.
fn would_open(text: &str) -> bool {
    text.strip_prefix("\\X2").is_some_and(|rest| rest.starts_with(|next| next == '\\' || !is_printable(next)))
}

/// Undoes [`escaped`]. What only looks like an escape stays as it is.
pub fn push_unescaped(mut text: &str, into: &mut String) {
    while let Some((before, rest)) = text.contains('\\').then(|| text.split_once(OPEN)).flatten() {
        into.push_str(before);
        let (hex, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_hexdigit).count());
        match (utf16(hex), after.strip_prefix(CLOSE)) {
            (Some(characters), Some(after)) => {
                into.push_str(&characters);
                text = after;
            }
            _ => {
                into.push_str(OPEN);
                text = rest;
            }
        }
    }
    into.push_str(text);
}

fn utf16(hex: &str) -> Option<String> {
    let unit = |at| u16::from_str_radix(hex.get(at..at + 4)?, 16).ok();
    let units: Vec<_> = (0..hex.len().max(1)).step_by(4).map(unit).collect::<Option<_>>()?;
    String::from_utf16(&units).ok()
}
