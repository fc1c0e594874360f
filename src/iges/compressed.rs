//! The compressed ASCII form (IGES 2.3), in which each entity's directory fields lead its parameters.

use std::ops::Range;

use super::number::integer;
use super::sections::{Line, Section, is_padding, lines, split_record, syntax_error, truncated};
use super::{DATA_COLUMNS, Entry, Pointer};
use crate::error::Result;

/// One more than the highest field number.
const FIELDS: usize = 21;

/// A file's sections before its directory fields are read, which takes the record delimiter.
pub struct Compressed<'a> {
    pub global: Section<'a>,
    pub global_line: u32,
    data: Vec<(usize, &'a [u8])>,
}

/// The entities of the Data section.
pub struct Data<'a> {
    /// Each entity's entry, if it can be read, and its lines among `parameters`.
    pub entities: Vec<(Option<Entry>, Range<usize>)>,
    pub parameters: Section<'a>,
}

impl<'a> Compressed<'a> {
    pub fn of(bytes: &'a [u8]) -> Result<Self> {
        let (mut global, mut data, mut global_line, mut last) = (Vec::new(), Vec::new(), 0, 1);
        for (number, line) in lines(bytes).skip(1) {
            last = number;
            match split_record(line).filter(|(data, ..)| data.len() == DATA_COLUMNS) {
                Some((_, b'T', _)) if global.is_empty() => {
                    return Err(syntax_error(number, "the file has no Global section"));
                }
                Some((_, b'T', _)) => return Ok(Self { global: Section::Ragged(global), global_line, data }),
                Some((text, b'G', _)) => {
                    global_line = if global.is_empty() { number as u32 } else { global_line };
                    global.push(Line { data: text, owner: None });
                }
                Some((_, b'S', _)) => {}
                _ if data.is_empty() && is_padding(line) => {}
                _ => data.push((number, line)),
            }
        }
        Err(truncated(last))
    }

    pub fn data(self, record_delimiter: u8) -> Result<Data<'a>> {
        let mut entities: Vec<(Option<Entry>, Range<usize>)> = Vec::new();
        let (mut fields, mut parameters) = ([Some(0); FIELDS], Vec::new());
        let mut lines = self.data.iter().copied();
        while let Some((number, line)) = lines.next() {
            let Some((stated, mut specifiers)) = entity_start(line, record_delimiter) else {
                let (_, range) = entities.last_mut().ok_or_else(|| syntax_error(number, "expected D1"))?;
                parameters.push(Line { data: line, owner: None });
                range.end = parameters.len();
                continue;
            };
            let expected = Pointer::at(entities.len()).0;
            if stated != expected {
                return Err(syntax_error(number, format!("expected D{expected}, not D{stated}")));
            }
            while !specify(specifiers, record_delimiter, &mut fields) {
                specifiers = lines.next().ok_or_else(|| syntax_error(number, "the directory fields never end"))?.1;
            }
            entities.push((Entry::from_fields(|field| fields[field]), parameters.len()..parameters.len()));
        }
        Ok(Data { entities, parameters: Section::Ragged(parameters) })
    }
}

/// The directory number that opens a line, and what follows it.
fn entity_start(line: &[u8], record_delimiter: u8) -> Option<(u32, &[u8])> {
    let rest = line.strip_prefix(b"D")?;
    let (digits, rest) = rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let opens = !digits.is_empty() && (rest.starts_with(b"@") || rest.trim_ascii() == [record_delimiter]);
    Some((integer(digits).filter(|_| opens)? as u32, rest))
}

/// Applies one line's `@field_value` specifiers, and tells whether they end there.
fn specify(line: &[u8], record_delimiter: u8, fields: &mut [Option<i32>; FIELDS]) -> bool {
    let end = memchr::memchr(record_delimiter, line);
    for specifier in line[..end.unwrap_or(line.len())].split(|&byte| byte == b'@') {
        if let Some(at) = memchr::memchr(b'_', specifier)
            && let Some(field) = integer(&specifier[..at]).and_then(|number| fields.get_mut(number as usize))
        {
            let value = specifier[at + 1..].trim_ascii();
            // The status number may have blanks for zeros.
            *field = integer(&value.iter().map(|&byte| if byte == b' ' { b'0' } else { byte }).collect::<Vec<_>>());
        }
    }
    end.is_some()
}
