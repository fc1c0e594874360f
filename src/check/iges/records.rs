//! The 80-column records and their sections (IGES 2.2, 2.2.4), read strictly from the bytes.

use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::iges::{DATA_COLUMNS, FIELD, RECORD};
use crate::warning::Position;

/// The section letters in their order, without the compressed form's flag.
const LETTERS: &[u8; 5] = b"SGDPT";

#[derive(Clone, Copy)]
pub struct Record<'a> {
    /// The columns before the section letter.
    pub data: &'a [u8],
    pub position: Position,
}

impl<'a> Record<'a> {
    /// One of the nine fields of eight columns, counted from 0.
    pub fn field(self, index: usize) -> &'a [u8] {
        &self.data[index * FIELD..][..FIELD]
    }
}

/// The records of each section.
#[derive(Default)]
pub struct Sections<'a> {
    sections: [Vec<Record<'a>>; 5],
    /// Whether a Data section stands in for the directory and the parameters (IGES 2.3).
    pub compressed: bool,
}

/// A right-justified integer; zero if the field is blank.
pub fn integer(field: &[u8]) -> Option<i64> {
    let digits = field.trim_ascii_start();
    if digits.is_empty() { Some(0) } else { str::from_utf8(digits).ok()?.parse().ok() }
}

/// The standard speaks of columns, not of line ends, so any kind will do, or none.
fn lines(bytes: &[u8]) -> Box<dyn Iterator<Item = &[u8]> + '_> {
    let text = bytes.strip_suffix(b"\n").unwrap_or(bytes);
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    match [b'\n', b'\r'].into_iter().find(|end| text.contains(end)) {
        Some(end) => {
            Box::new(text.split(move |&byte| byte == end).map(|line| line.strip_suffix(b"\r").unwrap_or(line)))
        }
        None => Box::new(text.chunks(RECORD)),
    }
}

impl<'a> Sections<'a> {
    pub fn read(bytes: &'a [u8], findings: &mut Findings) -> Self {
        let mut sections = Self::default();
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).map_or(bytes, |rest| {
            findings.add(Rule::IgesCharacter, Position::Line(1), "the file starts with a byte order mark");
            rest
        });
        let mut order = Order::default();
        for (line, number) in lines(bytes).zip(1..) {
            if number == 1 && line.get(DATA_COLUMNS) == Some(&b'C') {
                sections.compressed = true;
            } else {
                sections.add(line, Position::Line(number), &mut order, findings);
            }
        }
        for letter in if sections.compressed { b"SGT".as_slice() } else { b"SGDPT" } {
            if sections.get(*letter).is_empty() {
                findings.add(Rule::IgesSection, Position::File, format_args!("no {} section", *letter as char));
            }
        }
        sections.check_terminate(findings);
        sections
    }

    pub fn get(&self, letter: u8) -> &[Record<'a>] {
        LETTERS.iter().position(|&known| known == letter).map_or(&[], |index| &self.sections[index])
    }

    fn add(&mut self, line: &'a [u8], position: Position, order: &mut Order, findings: &mut Findings) {
        let section = line.get(DATA_COLUMNS).and_then(|letter| LETTERS.iter().position(|known| known == letter));
        if !self.get(b'T').is_empty() {
            if section.is_some() {
                findings.add(Rule::IgesSection, position, "a numbered line follows the Terminate section");
            }
            return;
        }
        if let Some(column) = line.iter().position(|byte| !(b' '..=b'~').contains(byte)) {
            let message = format_args!("byte {:#04x} in column {}", line[column], column + 1);
            findings.add(Rule::IgesCharacter, position, message);
        }
        if section.is_none() && self.compressed && !self.get(b'G').is_empty() {
            return;
        }
        if line.trim_ascii().is_empty() {
            return findings.add(Rule::IgesSection, position, "a blank line before the Terminate section");
        }
        if line.len() != RECORD {
            findings.add(Rule::IgesRecord, position, format_args!("{} columns", line.len()));
        } else if section.is_none() {
            findings.add(Rule::IgesRecord, position, "no section letter in column 73");
        }
        if let Some(section) = section {
            self.sections[section].push(Record { data: &line[..DATA_COLUMNS], position });
            let stated = integer(line[DATA_COLUMNS + 1..line.len().min(RECORD)].trim_ascii_end());
            order.follow(section, stated, self.sections[section].len() as i64, position, findings);
        }
    }

    fn check_terminate(&self, findings: &mut Findings) {
        let Some(&record) = self.get(b'T').first() else { return };
        let counted = if self.compressed { 2 } else { 4 };
        for (index, &letter) in LETTERS[..counted].iter().enumerate() {
            let (field, count) = (record.field(index), self.get(letter).len());
            if field[0] != letter || integer(&field[1..]) != Some(count as i64) {
                let message = format!("'{}', but section {} has {count} lines", field.escape_ascii(), letter as char);
                findings.add(Rule::IgesTerminate, record.position, message);
            }
        }
    }
}

/// The section and sequence number of the record before.
#[derive(Default)]
struct Order {
    section: usize,
    number: Option<i64>,
}

impl Order {
    fn follow(&mut self, section: usize, stated: Option<i64>, due: i64, position: Position, findings: &mut Findings) {
        if section < self.section {
            let [this, before] = [section, self.section].map(|index| LETTERS[index] as char);
            findings.add(Rule::IgesSection, position, format_args!("section {this} after section {before}"));
        }
        // One lost line is one finding, not one for each line after it.
        let runs_on = section == self.section && self.number.is_some_and(|before| stated == Some(before + 1));
        if stated != Some(due) && !runs_on {
            findings.add(Rule::IgesSequence, position, format_args!("the sequence number should be {due}"));
        }
        *self = Self { section, number: stated };
    }
}
