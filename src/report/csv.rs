//! CSV in which no text is taken for a formula.

use std::io::{self, Write};

use super::sheet::{Cell, Sheet};

/// Who reads the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reader {
    /// It alters text that looks like a number or a date, unless an apostrophe guards it.
    Spreadsheet,
    /// It reads every byte literally, a byte order mark or an apostrophe too.
    Importer,
}

pub fn write<S: Sheet>(sheet: &S, reader: Reader, out: &mut dyn Write) -> io::Result<()> {
    if reader == Reader::Spreadsheet {
        // Without the byte order mark, Excel reads UTF-8 as the local code page.
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
    csv.write_record(S::COLUMNS).map_err(io_cause)?;
    for row in sheet.rows() {
        csv.write_record(row.into_iter().map(|cell| field(cell, reader))).map_err(io_cause)?;
    }
    csv.flush()
}

/// Keeps the error's kind, by which the command knows a closed pipe.
fn io_cause(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}

pub fn field(cell: Cell, reader: Reader) -> String {
    let mut text = match cell {
        Cell::Empty => return String::new(),
        Cell::Number(number) => return number.to_string(),
        Cell::Text(text) => text,
    };
    if text.contains(char::is_control) {
        let printable = |c: char| if c.is_whitespace() { ' ' } else { '\u{fffd}' };
        text = text.chars().map(|c| if c.is_control() { printable(c) } else { c }).collect();
    }
    let needs_guard = match reader {
        // An apostrophe counts, so that taking one off always gives the text back.
        Reader::Spreadsheet => is_formula(&text) || text.trim_start().starts_with('\'') || is_reformatted(&text),
        Reader::Importer => is_formula(&text) && !text.parse::<f64>().is_ok_and(f64::is_finite),
    };
    if needs_guard { format!("'{text}") } else { text }
}

fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Whether a spreadsheet would take the text for a number, date, time or truth value and show it
/// in another way.
fn is_reformatted(text: &str) -> bool {
    const MONTHS: &str = "january february march april may june july august september october november december";
    /// Longer integers are shown with an exponent.
    const INTEGER_DIGITS: usize = 11;
    if text.len() <= INTEGER_DIGITS && text.parse::<u64>().is_ok_and(|integer| integer.to_string() == text) {
        return false;
    }
    let text = text.trim().to_lowercase();
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return text == "true" || text == "false";
    }
    let of_a_date = |word: &str| {
        matches!(word, "" | "am" | "pm") || word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word))
    };
    let without_meridiem = text.strip_suffix(" a").or(text.strip_suffix(" p")).unwrap_or(&text);
    text.replace(',', ".").parse::<f64>().is_ok()
        || without_meridiem.split(|c: char| c.is_ascii_digit() || " .,/:-%$€£()".contains(c)).all(of_a_date)
}
