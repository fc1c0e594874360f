//! Free-format fields, broken into lines (IGES 2.2.3).

use super::escape::escaped;
use super::number::{push_integer, push_real};

/// Lists of fields in lines of `WIDTH` columns, held unpadded: each line ends in a line feed.
#[derive(Debug, Default)]
pub struct Fields<const WIDTH: usize> {
    pub text: Vec<u8>,
    pub lines: usize,
    /// Where the unfinished line starts in `text`.
    line_start: usize,
}

impl<const WIDTH: usize> Fields<WIDTH> {
    #[inline]
    fn room(&self) -> usize {
        WIDTH - (self.text.len() - self.line_start)
    }

    #[inline]
    fn break_line(&mut self) {
        self.text.push(b'\n');
        self.line_start = self.text.len();
        self.lines += 1;
    }

    /// Adds text that may not cross a line.
    #[inline]
    pub fn unbroken(&mut self, text: &[u8]) {
        if text.len() > self.room() {
            self.break_line();
        }
        self.text.extend_from_slice(text);
    }

    /// Adds a number and its delimiter, and moves them to a new line if they overran this one.
    #[inline]
    fn number(&mut self, push: impl FnOnce(&mut Vec<u8>)) {
        let start = self.text.len();
        push(&mut self.text);
        self.text.push(b',');
        if self.text.len() - self.line_start > WIDTH {
            self.text.insert(start, b'\n');
            self.line_start = start + 1;
            self.lines += 1;
        }
    }

    #[inline]
    pub fn integer(&mut self, value: i64) {
        self.number(|text| push_integer(text, value));
    }

    #[inline]
    pub fn real(&mut self, value: f64) {
        self.number(|text| push_real(text, value));
    }

    pub fn defaulted(&mut self) {
        self.unbroken(b",");
    }

    /// A Hollerith string, split only if no line could hold it. An empty one is defaulted.
    pub fn string(&mut self, text: &str) {
        if text.is_empty() {
            return self.defaulted();
        }
        let text = escaped(text);
        // The count's digits, and the H.
        let head = text.len().ilog10() as usize + 2;
        let whole = head + text.len() + 1;
        if self.room() < if whole <= WIDTH { whole } else { head + 1 } {
            self.break_line();
        }
        push_integer(&mut self.text, text.len() as i64);
        self.text.push(b'H');
        let mut rest = text.as_bytes();
        while let Some((line, later)) = rest.split_at_checked(self.room()) {
            self.text.extend_from_slice(line);
            self.break_line();
            rest = later;
        }
        self.text.extend_from_slice(rest);
        self.text.push(b',');
    }

    /// Makes the last delimiter a record delimiter.
    #[inline]
    pub fn end_record(&mut self) {
        self.text.pop();
        self.text.push(b';');
        self.break_line();
    }
}

/// The lines of a stretch of [`Fields::text`].
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', text).map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}
