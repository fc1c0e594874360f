//! Free-format fields (IGES 2.2.2, 2.2.3), read strictly.

use super::records::{Record, integer};
use crate::check::report::Findings;
use crate::check::rules::Rule;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field<'a> {
    Defaulted,
    Integer(i64),
    Real(f64),
    String(&'a [u8]),
    /// Already reported.
    Malformed,
}

#[derive(Clone, Copy)]
pub struct Delimiters {
    pub parameter: u8,
    pub record: u8,
}

/// The data columns of some records, end to end.
pub struct FreeFormat<'a> {
    pub text: Vec<u8>,
    records: &'a [Record<'a>],
    width: usize,
}

impl<'a> FreeFormat<'a> {
    /// There must be at least one record.
    pub fn new(records: &'a [Record<'a>], width: usize) -> Self {
        let mut text = Vec::with_capacity(records.len() * width);
        records.iter().for_each(|record| text.extend_from_slice(&record.data[..width]));
        Self { text, records, width }
    }

    /// The fields up to the record delimiter, or up to a fault that hides where the next one starts.
    pub fn fields(&self, delimiters: Delimiters, findings: &mut Findings) -> Vec<Field<'_>> {
        let (mut fields, mut start) = (Vec::new(), 0);
        loop {
            start = self.skip_blanks(start);
            let line = (start / self.width).min(self.records.len() - 1);
            let mut fault = |message: &str| {
                let shown = self.text[start..self.text.len().min(start + 20)].trim_ascii_end().escape_ascii();
                findings.add(Rule::IgesField, self.records[line].position, format_args!("{message}: '{shown}'"));
            };
            let Some((field, end)) = self.field(start, delimiters, &mut fault) else {
                fields.push(Field::Malformed);
                return fields;
            };
            fields.push(field);
            if self.text[end] == delimiters.record {
                return fields;
            }
            start = end + 1;
        }
    }

    fn skip_blanks(&self, start: usize) -> usize {
        start + self.text[start..].iter().take_while(|&&byte| byte == b' ').count()
    }

    /// A field, and the place of the delimiter after it.
    fn field(&self, start: usize, delimiters: Delimiters, fault: &mut impl FnMut(&str)) -> Option<(Field<'_>, usize)> {
        let is_delimiter = |byte: &u8| *byte == delimiters.parameter || *byte == delimiters.record;
        let crosses_a_line = |end: usize| start / self.width != end / self.width;
        let rest = &self.text[start..];
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits > 0 && rest.get(digits) == Some(&b'H') {
            let string = integer(&rest[..digits]).and_then(|count| rest[digits + 1..].get(..count as usize));
            let found = string.map(|string| (string, self.skip_blanks(start + digits + 1 + string.len())));
            let Some((string, end)) = found.filter(|&(_, end)| self.text.get(end).is_some_and(is_delimiter)) else {
                fault("a string is not as long as its count says");
                return None;
            };
            if string.is_empty() {
                fault("a string of no characters, where the field should be left empty");
            } else if crosses_a_line(start + digits) {
                fault("a string's count and its H are on different lines");
            }
            return Some((Field::String(string), end));
        }
        let Some(length) = rest.iter().position(is_delimiter) else {
            fault("no record delimiter");
            return None;
        };
        let field = number(rest[..length].trim_ascii_end());
        if field == Field::Malformed {
            fault("neither a number nor a string");
        } else if crosses_a_line(start + length) {
            fault("a number and its delimiter are on different lines");
        } else if rest[..length].ends_with(b" ") {
            fault("blanks after a number");
        }
        Some((field, start + length))
    }
}

pub(super) fn number(text: &[u8]) -> Field<'static> {
    let parsed = if text.is_empty() {
        Some(Field::Defaulted)
    } else if !text.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'E' | b'D')) {
        None
    } else if text.contains(&b'D') {
        real(&text.iter().map(|&byte| if byte == b'D' { b'E' } else { byte }).collect::<Vec<_>>())
    } else if text.contains(&b'.') || text.contains(&b'E') {
        real(text)
    } else {
        integer(text).map(Field::Integer)
    };
    parsed.unwrap_or(Field::Malformed)
}

fn real(text: &[u8]) -> Option<Field<'static>> {
    fast_float2::parse(text).ok().filter(|value: &f64| value.is_finite()).map(Field::Real)
}
