//! Everything that is printed passes through here, so that no file can drive the user's terminal.

use std::fmt::Display;
use std::io::{self, Write};

use lepconv::Warning;
use serde::Serialize;

use crate::cli::failure::{Failure, Result};

/// Control characters, and those that reorder the text around them.
fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text that is safe to show, with its lines and tabs kept.
pub fn clean(text: &str) -> String {
    text.replace("\r\n", "\n").replace(|c| is_unsafe(c) && c != '\n' && c != '\t', "\u{fffd}")
}

/// Exactly one line, whatever the names in it hold.
pub fn line(text: impl Display) -> String {
    text.to_string().replace(is_unsafe, "\u{fffd}") + "\n"
}

/// Text that ends with one line end.
pub fn paragraph(text: impl Display) -> String {
    format!("{}\n", text.to_string().trim_end())
}

pub fn warning_lines(warnings: &[Warning]) -> String {
    warnings.iter().map(|warning| line(format_args!("  warning: {warning}"))).collect()
}

/// Such as `1 file` or `2 files`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Writes to standard error. If that fails there is nowhere to say so.
pub fn note(text: &str) {
    let _ = io::stderr().write_all(clean(text).as_bytes());
}

/// Writes to standard output.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    let written = out.write_all(clean(text).as_bytes()).and_then(|()| out.flush());
    written.map_err(|error| Failure::from(error).in_file("standard output".as_ref()))
}

/// Indented JSON in which every unsafe character is escaped, so that [`clean`] changes nothing.
pub fn json(value: &impl Serialize) -> Result<String> {
    let mut text = String::new();
    for c in serde_json::to_string_pretty(value).map_err(io::Error::from)?.chars().chain(['\n']) {
        if is_unsafe(c) && c != '\n' {
            text.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            text.push(c);
        }
    }
    Ok(text)
}
