//! General Notes (IGES 4.60) as text.

use std::borrow::Cow;

use crate::geometry::Placement;
use crate::iges::Entity;
use crate::lep::decode::output::Output;
use crate::lep::decode::source::{Says, Source};
use crate::lep::tag::Tag;
use crate::lep::{Shape, Text};
use crate::warning::WarningKind;

/// A shape for each of the note's strings, before its matrix.
pub(super) fn strings(source: Source<'_>, note: Entity<'_>, says: Says, out: &mut Output) -> Vec<Shape> {
    const PARAMETERS_OF_A_STRING: usize = 12;
    let mut shapes = Vec::new();
    for number in 0..note.count(1) {
        let first = 2 + PARAMETERS_OF_A_STRING * number;
        let (at, degrees) = (source.point(note, first + 8), note.real(first + 5).to_degrees());
        let placement = match note.integer(first + 6) {
            // The text is mirrored about its own upright, or about its base line.
            1 => Placement::new(at, -degrees, true),
            2 => Placement::new(at, 180.0 - degrees, true),
            _ => Placement::new(at, degrees, false),
        };
        if note.integer(first + 7) == 1 {
            out.warn(WarningKind::Approximated, note, "text that runs downward, by text that runs across");
        }
        let string =
            if says.tag(Tag::EmptyText) { "" } else { &characters(note.string(first + 11), note.integer(first + 3)) };
        let (string, size) = (out.design.names.intern(string), source.point(note, first + 1));
        shapes.push(Shape::Text(Box::new(Text { string, placement, size })));
    }
    shapes
}

/// The characters of a string in the fonts that spell each with several (IGES 4.60).
fn characters(string: &str, font: i32) -> Cow<'_, str> {
    const KANJI: i32 = 2001;
    const LATIN_1: i32 = 3001;
    let pairs = || string.as_bytes().chunks(2);
    let decoded = match font {
        // The codes of JIS X 0208 in hexadecimal; EUC-JP is the same with the top bits set.
        KANJI => pairs()
            .map(|pair| Some(u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok()? | 0x80))
            .collect::<Option<Vec<_>>>()
            .and_then(|bytes| {
                Some(encoding_rs::EUC_JP.decode_without_bom_handling_and_without_replacement(&bytes)?.into_owned())
            }),
        LATIN_1 => pairs()
            .map(|pair| match *pair {
                [b' ', plain] => Some(char::from(plain)),
                [b'.', high] => Some(char::from(high | 0x80)),
                _ => None,
            })
            .collect(),
        _ => None,
    };
    decoded.map_or(Cow::Borrowed(string), Cow::Owned)
}
