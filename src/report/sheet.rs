//! CSV that a spreadsheet opens without evaluating or altering any text.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use serde::Serialize;

/// A report: serialised, it is the JSON form.
pub trait Sheet: Serialize {
    const COLUMNS: &[&str];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>>;

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        // Without the byte order mark, Excel reads UTF-8 as the local code page.
        out.write_all("\u{feff}".as_bytes())?;
        let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
        csv.write_record(Self::COLUMNS).map_err(io_cause)?;
        for row in self.rows() {
            csv.write_record(row.iter().map(|cell| &cell.0)).map_err(io_cause)?;
        }
        csv.flush()
    }
}

/// Keeps the error's kind, by which the command knows a closed pipe.
fn io_cause(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cell(pub(super) String);

impl Cell {
    pub fn text(text: &str) -> Self {
        let printable = |c: char| if c.is_whitespace() { ' ' } else { '\u{fffd}' };
        let text: Cow<str> = match text.contains(char::is_control) {
            true => text.chars().map(|c| if c.is_control() { printable(c) } else { c }).collect(),
            false => text.into(),
        };
        Self(if is_formula(&text) || is_reformatted(&text) { format!("'{text}") } else { text.into_owned() })
    }

    pub fn number(number: impl Display) -> Self {
        Self(number.to_string())
    }

    pub fn optional(number: Option<impl Display>) -> Self {
        number.map(Self::number).unwrap_or_default()
    }

    pub fn flag(truth: bool) -> Self {
        Self(if truth { "yes" } else { "no" }.into())
    }
}

/// An apostrophe counts, so that taking one off always gives the text back.
fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠'])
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
