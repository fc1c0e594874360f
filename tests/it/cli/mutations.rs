//! Seeded damage to every fixture. Whatever is read must convert, and read again, without a panic.

use std::ops::Range;
use std::panic::catch_unwind;

use lepconv::{Board, Format, Input, ReportFormat, ReportKind, WriteOptions};

use crate::support::fixtures;

const MUTANTS_OF_EACH: u64 = 4;
const VALUES: [&str; 12] = ["0", "-1", "1", "3", "7", "", "0.", "1E-30", "9E9", "99999999", "true", "X"];

/// SplitMix64, so that a seed means the same mutant for good.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % bound
    }

    /// The text between two neighbouring delimiters.
    fn span(&mut self, text: &str, delimiters: &[char], stride: usize) -> Option<Range<usize>> {
        let marks: Vec<_> = text.match_indices(delimiters).map(|(at, _)| at).collect();
        let pairs: Vec<_> = marks.windows(2).step_by(stride).collect();
        pairs.get(self.below(pairs.len().max(1))).map(|pair| pair[0] + 1..pair[1])
    }
}

/// Changes an attribute's value, or drops, repeats or moves an empty element.
fn mutate_xml(text: &mut String, dice: &mut Dice) -> Option<()> {
    if dice.below(3) > 0 {
        let other = text[dice.span(text, &['"'], 2)?].to_owned();
        let value = VALUES.get(dice.below(2 * VALUES.len())).copied().unwrap_or(&other);
        text.replace_range(dice.span(text, &['"'], 2)?, value);
        return Some(());
    }
    let span = dice.span(text, &['<', '>'], 2).filter(|span| text[span.clone()].ends_with('/'))?;
    let element: String = text.drain(span.start - 1..=span.end).collect();
    let at = dice.span(text, &['<', '>'], 2)?.end + 1;
    text.insert_str(at, &element.repeat(dice.below(3)));
    Some(())
}

/// Changes a directory field or a parameter, and keeps the columns.
fn mutate_iges(text: &mut String, dice: &mut Dice) -> Option<()> {
    let start = 81 * dice.below(text.len() / 81);
    let pointer = (2 * dice.below(text.len() / 400 + 1) + 1).to_string();
    let value = VALUES.get(dice.below(2 * VALUES.len())).copied().unwrap_or(&pointer);
    if text.as_bytes()[start + 72] == b'D' {
        let field = start + 8 * dice.below(9);
        text.replace_range(field..field + 8, &format!("{value:>8}"));
    } else {
        let mut data = text[start..start + 64].to_owned();
        data.replace_range(dice.span(&data, &[',', ';'], 1)?, value);
        text.replace_range(start..start + 64, &format!("{data:64.64}"));
    }
    Some(())
}

/// Whether the mutant was read.
fn exercise(mutant: &str) -> bool {
    let _ = Input::from_reader(mutant.as_bytes()).and_then(Input::check);
    let Ok(board) = Board::from_bytes(mutant.as_bytes()) else { return false };
    let _ = board.report(std::io::sink(), ReportKind::Netlist, ReportFormat::IpcD356);
    for format in [Format::Iges, Format::Xml] {
        let mut bytes = Vec::new();
        if board.write(&mut bytes, &WriteOptions::new(format)).is_ok() {
            Board::from_bytes(&bytes).unwrap_or_else(|error| panic!("its {format} cannot be read: {error}"));
        }
    }
    true
}

fn survive(format: Format, mutate: fn(&mut String, &mut Dice) -> Option<()>) {
    let (mut tried, mut read, mut broken) = (0, 0, Vec::new());
    for (path, first_seed) in fixtures("xml").into_iter().zip((0..).step_by(1000)) {
        let Some(original) = text_of(&path, format) else { continue };
        for seed in first_seed..first_seed + MUTANTS_OF_EACH {
            let (mut mutant, mut dice) = (original.clone(), Dice(seed));
            (0..3).for_each(|_| _ = mutate(&mut mutant, &mut dice));
            tried += 1;
            match catch_unwind(|| exercise(&mutant)) {
                Ok(was_read) => read += usize::from(was_read),
                Err(_) => {
                    let name = format!("{}-{seed}.{}", path.file_stem().unwrap().display(), format.extension());
                    let kept = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
                    std::fs::write(&kept, mutant).unwrap();
                    broken.push(kept);
                }
            }
        }
    }
    assert!(broken.is_empty(), "these mutants fail: {broken:#?}");
    assert!(read > tried / 4, "only {read} of {tried} mutants got past the reader");
}

/// A fixture in this format, unless it is one that is meant to be refused.
fn text_of(path: &std::path::Path, format: Format) -> Option<String> {
    let mut options = WriteOptions::new(format);
    options.timestamp = Some(std::time::UNIX_EPOCH);
    let mut bytes = Vec::new();
    Board::open(path).ok()?.write(&mut bytes, &options).unwrap();
    String::from_utf8(bytes).ok()
}

#[test]
fn damaged_xml() {
    survive(Format::Xml, mutate_xml);
}

#[test]
fn damaged_iges() {
    survive(Format::Iges, mutate_iges);
}
