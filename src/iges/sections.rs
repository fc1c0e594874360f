//! Finds the sections of a file, whatever became of its line ends (IGES 2.2.4).

use super::number::{field_value, integer};
use super::{DATA_COLUMNS, FIELD, PARAMETER_COLUMNS, RECORD};
use crate::error::{Error, ErrorKind, Result};
use crate::warning::{Position, WarningKind, Warnings};

/// The section letters, in the order of a file.
const LETTERS: [u8; 5] = *b"SGDPT";

/// One record, without its letter and sequence number.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// It may be shorter than its columns, or after an edit longer.
    pub data: &'a [u8],
    /// In Parameter Data, the directory number that the record names.
    pub owner: Option<i32>,
}

/// The records of one section.
#[derive(Debug)]
pub enum Section<'a> {
    /// Whole records, `stride` bytes apart, with `columns` of data in each.
    Even {
        bytes: &'a [u8],
        stride: usize,
        columns: usize,
    },
    Ragged(Vec<Line<'a>>),
}

impl<'a> Section<'a> {
    pub fn len(&self) -> usize {
        match self {
            Self::Even { bytes, stride, .. } => bytes.len().div_ceil(*stride),
            Self::Ragged(lines) => lines.len(),
        }
    }

    #[inline]
    pub fn data(&self, index: usize) -> &'a [u8] {
        match self {
            Self::Even { bytes, stride, columns } => &bytes[index * stride..][..*columns],
            Self::Ragged(lines) => lines[index].data,
        }
    }

    pub fn owner(&self, index: usize) -> Option<i32> {
        match self {
            Self::Even { bytes, stride, .. } => {
                field_value(*bytes[index * stride + PARAMETER_COLUMNS..].first_chunk()?)
            }
            Self::Ragged(lines) => lines[index].owner,
        }
    }

    /// The data of some records as one text, each padded to `columns` since a string may run on.
    #[inline]
    pub fn joined<'b>(&self, lines: std::ops::Range<usize>, columns: usize, buffer: &'b mut Vec<u8>) -> &'b [u8]
    where
        'a: 'b,
    {
        if lines.len() == 1 {
            return self.data(lines.start);
        }
        buffer.clear();
        for data in lines.map(|index| self.data(index)) {
            buffer.extend_from_slice(data);
            buffer.resize(buffer.len() + columns.saturating_sub(data.len()), b' ');
        }
        buffer
    }
}

/// The sections that hold data.
#[derive(Debug)]
pub struct Sections<'a> {
    pub global: Section<'a>,
    /// The line on which the Global section starts.
    pub global_line: u32,
    pub directory: Section<'a>,
    pub parameters: Section<'a>,
}

pub fn syntax_error(line: usize, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, Position::Line(line as u32), message)
}

pub fn truncated(line: usize) -> Error {
    syntax_error(line, "the file is truncated: it ends before its Terminate section")
}

/// Lines that end in any way or, in a file that has no line ends, every 80 columns. Each has its number.
pub fn lines(bytes: &[u8]) -> Box<dyn Iterator<Item = (usize, &[u8])> + '_> {
    let content = bytes.trim_ascii_end();
    let Some(end) = [b'\n', b'\r'].into_iter().find(|&end| memchr::memchr(end, content).is_some()) else {
        return Box::new((1..).zip(content.chunks(RECORD)));
    };
    Box::new((1..).zip(content.split(move |&byte| byte == end).map(|mut line| {
        while let [rest @ .., b'\r'] = line {
            line = rest;
        }
        line
    })))
}

/// Splits a record into what precedes its section letter, the letter, and its sequence number.
pub fn split_record(line: &[u8]) -> Option<(&[u8], u8, Option<i32>)> {
    let line = line.trim_ascii_end();
    let last = line.iter().rposition(|byte| !matches!(byte, b'0'..=b'9' | b' ' | b'\t'))?;
    let at = if line.len() >= RECORD && !LETTERS.contains(&line[last]) { DATA_COLUMNS } else { last };
    let letter = line[at].to_ascii_uppercase();
    let numbered = at + 1 < line.len() || at == DATA_COLUMNS;
    (numbered && LETTERS.contains(&letter)).then(|| (&line[..at], letter, integer(&line[at + 1..])))
}

impl<'a> Sections<'a> {
    pub fn of(bytes: &'a [u8], warnings: &mut Warnings) -> Result<Self> {
        let (sections, terminate) = match Self::even(bytes) {
            Some(found) => found,
            None => Self::ragged(bytes, warnings)?,
        };
        if sections.global.len() == 0 {
            return Err(syntax_error(sections.global_line as usize, "the file has no Global section"));
        }
        sections.check_totals(terminate, warnings)?;
        Ok(sections)
    }

    /// The usual case, which needs no list of lines: whole records in order, all ended alike.
    fn even(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let ending = [&b"\r\n"[..], b"\n", b"\r", b""]
            .into_iter()
            .find(|end| bytes.get(RECORD..).is_some_and(|rest| rest.starts_with(end)))?;
        let stride = RECORD + ending.len();
        let (mut starts, mut section) = ([0; LETTERS.len()], 0);
        for (index, record) in bytes.chunks(stride).enumerate() {
            let letter = *record.get(DATA_COLUMNS).filter(|_| record.len() >= RECORD)?;
            while letter != *LETTERS.get(section)? {
                section += 1;
                *starts.get_mut(section)? = index * stride;
            }
            if letter == b'T' {
                let part =
                    |n: usize, columns| Section::Even { bytes: &bytes[starts[n]..starts[n + 1]], stride, columns };
                let sections = Self {
                    global: part(1, DATA_COLUMNS),
                    global_line: (starts[1] / stride + 1) as u32,
                    directory: part(2, DATA_COLUMNS),
                    parameters: part(3, PARAMETER_COLUMNS),
                };
                let numbered =
                    |last: &[u8]| integer(&last[DATA_COLUMNS + 1..RECORD]) == Some(sections.directory.len() as i32);
                let whole = bytes[starts[2]..starts[3]].chunks(stride).next_back().is_none_or(numbered);
                return (whole && is_padding(&bytes[starts[4] + RECORD..])).then_some((sections, record));
            }
            if record.get(stride - 1) != ending.last().or(record.last()) {
                return None;
            }
        }
        None
    }

    fn ragged(bytes: &'a [u8], warnings: &mut Warnings) -> Result<(Self, &'a [u8])> {
        let mut found: [Vec<Line<'a>>; 3] = Default::default();
        let (mut global_line, mut last) = (1, 1);
        let mut lines = lines(bytes).filter(|(_, line)| !is_padding(line)).peekable();
        while let Some((number, line)) = lines.next() {
            last = number;
            let mut departs = |how| warnings.add(WarningKind::Syntax, Position::Line(number as u32), how);
            let Some((data, letter, sequence)) = split_record(line) else {
                match (found[0].is_empty(), lines.peek()) {
                    (true, _) => departs("a line before the Global section is not a Start record"),
                    (false, None) => break,
                    (false, Some(_)) => return Err(syntax_error(number, "the line is not an IGES record")),
                }
                continue;
            };
            if data.len() != DATA_COLUMNS {
                departs("a record is not 80 columns long");
            }
            match letter {
                b'G' => {
                    global_line = if found[0].is_empty() { number as u32 } else { global_line };
                    found[0].push(Line { data, owner: None });
                }
                b'D' if sequence.is_some_and(|n| n != 0 && n as usize != found[1].len() + 1) => {
                    return Err(syntax_error(number, "directory records are missing or out of order"));
                }
                b'D' => found[1].push(Line { data, owner: None }),
                b'P' => found[2].push(parameter_line(data)),
                b'T' => {
                    if lines.peek().is_some() {
                        departs("what follows the Terminate section is ignored");
                    }
                    let [global, directory, parameters] = found.map(Section::Ragged);
                    return Ok((Self { global, global_line, directory, parameters }, data));
                }
                _ => {}
            }
        }
        if found[0].is_empty() && lines_of(bytes, b'S') == 0 {
            return Err(Error::new(ErrorKind::Format, Position::File, "not an IGES file: it has no numbered records"));
        }
        Err(truncated(last))
    }

    /// Holds the sections against the Terminate section's count of their records.
    fn check_totals(&self, terminate: &[u8], warnings: &mut Warnings) -> Result<()> {
        let lines = self.global_line as usize + self.global.len() + self.directory.len() + self.parameters.len();
        if !self.directory.len().is_multiple_of(2) {
            return Err(syntax_error(lines - self.parameters.len() - 1, "the last directory entry is incomplete"));
        }
        for (letter, section) in [(b'D', &self.directory), (b'P', &self.parameters)] {
            let field = memchr::memchr(letter, terminate).and_then(|at| terminate.get(at + 1..at + FIELD));
            let Some(stated) = field.and_then(integer).filter(|&stated| stated as usize != section.len()) else {
                continue;
            };
            let (letter, held) = (char::from(letter), section.len());
            let message = format!("the Terminate section counts {stated} {letter} records, but the file has {held}");
            if stated > 0 && stated as usize > lines {
                return Err(syntax_error(lines, message));
            }
            warnings.add(WarningKind::Syntax, Position::Line(lines as u32), message);
        }
        Ok(())
    }
}

fn lines_of(bytes: &[u8], letter: u8) -> usize {
    let whole =
        |line: &[u8]| split_record(line).is_some_and(|(data, of, _)| of == letter && data.len() == DATA_COLUMNS);
    lines(bytes).filter(|(_, line)| whole(line)).count()
}

/// Blanks, or what old systems put at the end of a file.
pub fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| byte.is_ascii_whitespace() || matches!(byte, 0 | 0x1a))
}

fn parameter_line(record: &[u8]) -> Line<'_> {
    let digits = record.iter().rev().take(FIELD - 1).take_while(|byte| byte.is_ascii_digit()).count();
    let (data, owner) =
        record.split_at(if record.len() == DATA_COLUMNS { PARAMETER_COLUMNS } else { record.len() - digits });
    Line { data: if data.len() == PARAMETER_COLUMNS { data } else { data.trim_ascii_end() }, owner: integer(owner) }
}
