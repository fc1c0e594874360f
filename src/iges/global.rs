//! The Global section of a file that was read (IGES 2.2.4.3).

use jiff::civil::Date;

use super::scan::{Cell, Fault, Parameter, Store, Syntax};
use super::text::Alphabet;
use crate::warning::{Position, WarningKind, Warnings};

/// Each unit's flag, its names, and the millimetres in it.
const UNITS: [(i32, &[&str], f64); 10] = [
    (1, &["IN", "INCH"], 25.4),
    (2, &["MM"], 1.0),
    (4, &["FT"], 304.8),
    (5, &["MI"], 1_609_344.0),
    (6, &["M"], 1e3),
    (7, &["KM"], 1e6),
    (8, &["MIL"], 0.0254),
    (9, &["UM"], 0.001),
    (10, &["CM"], 10.0),
    (11, &["UIN"], 0.000_025_4),
];

/// The Global parameters.
#[derive(Debug)]
pub struct Global {
    store: Store,
    /// The section's first line.
    pub position: Position,
}

impl Global {
    /// Reads what it can: senders are at their most careless here, and few fields matter.
    pub(super) fn read<'a>(
        text: &[u8],
        line: u32,
        alphabet: &'a Alphabet,
        warnings: &mut Warnings,
    ) -> (Self, Syntax<'a>) {
        let (parameter_delimiter, rest) = delimiter(text, b',');
        let (record_delimiter, _) = delimiter(rest.get(1..).unwrap_or_default(), b';');
        let syntax = Syntax { parameter_delimiter, record_delimiter, alphabet };
        let (mut store, mut at, position) = (Store::default(), 0, Position::Line(line));
        loop {
            let number = store.cells.len() + 1;
            let end = syntax.field(text, at, &mut store).map(Some).unwrap_or_else(|fault| {
                warnings.add(WarningKind::Syntax, position, format_args!("Global parameter {number} is malformed"));
                let Fault::StringLength { start, .. } = fault else {
                    store.cells.push(Cell::DEFAULTED);
                    return syntax.next_delimiter(text, at);
                };
                syntax.next_delimiter(text, start).inspect(|&end| store.push_string(&text[start..end], alphabet))
            });
            match end {
                Some(end) if text[end] != record_delimiter => at = end + 1,
                _ => return (Self { store, position }, syntax),
            }
        }
    }

    /// By its number in the standard, from 1. Those that a short section lacks are defaulted.
    pub fn parameter(&self, number: usize) -> Parameter<'_> {
        self.store.parameter(self.cell(number))
    }

    fn cell(&self, number: usize) -> Cell {
        self.store.cells.get(number.wrapping_sub(1)).copied().unwrap_or(Cell::DEFAULTED)
    }

    fn string(&self, number: usize) -> &str {
        if let Parameter::String(text) = self.parameter(number) { text.trim() } else { "" }
    }

    /// The product's name, or failing that the file's, without its folder and extension.
    pub fn product(&self) -> &str {
        let file = self.string(4).rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        [self.string(3), self.string(12)].into_iter().find(|name| !name.is_empty()).unwrap_or(stem)
    }

    pub fn native_system(&self) -> &str {
        self.string(5)
    }

    /// Model space over the real world; `None` if it is not positive.
    pub fn model_scale(&self) -> Option<f64> {
        Some(self.cell(13).real().unwrap_or(1.0)).filter(|&scale| scale > 0.0)
    }

    /// Millimetres in the file's unit; `None` if neither the flag nor the name gives a known one.
    pub fn unit_mm(&self) -> Option<f64> {
        let (flag, name) = (self.cell(14), self.string(15));
        let flagged = UNITS.iter().find(|unit| unit.0 == flag.integer());
        let named = UNITS.iter().find(|unit| unit.1.iter().any(|known| known.eq_ignore_ascii_case(name)));
        let default = (flag == Cell::DEFAULTED && name.is_empty()).then_some(&UNITS[0]);
        flagged.or(named).or(default).map(|unit| unit.2)
    }

    /// The width, in the file's unit, that each step of an entity's line weight adds.
    pub fn line_weight_step(&self) -> f64 {
        self.cell(17).real().unwrap_or(0.0) / f64::from(self.cell(16).integer().max(1))
    }

    /// The day on which the model was last changed.
    pub fn modified(&self) -> Option<Date> {
        let day = self.string(25).split('.').next()?;
        let digits: u32 = day.parse().ok()?;
        // The standard prefixes two digits with 19, but senders went on writing them after 1999.
        let century = match (day.len(), digits / 10_000) {
            (8, _) => 0,
            (6, ..70) => 2000,
            (6, _) => 1900,
            _ => return None,
        };
        Date::new((century + digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8).ok()
    }
}

/// The delimiter that a leading `1Hc` names, and what follows the field.
fn delimiter(text: &[u8], default: u8) -> (u8, &[u8]) {
    match text.trim_ascii_start() {
        [b'1', b'H' | b'h', named, rest @ ..] if named.is_ascii_graphic() => (*named, rest.trim_ascii_start()),
        rest => (default, rest),
    }
}
