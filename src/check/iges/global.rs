//! The Global section (IGES 2.2.3.1, 2.2.4.3; Volume 2, 3).

use std::ops::RangeInclusive;

use super::fields::{Delimiters, Field, FreeFormat};
use super::records::Record;
use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::iges::DATA_COLUMNS;
use crate::warning::Position;

const PROTOCOL: &[u8] = b"IGES AP: LEP 2.0";
const SHORT_DATE: usize = "YYMMDD.HHNNSS".len();

enum Type {
    String,
    Date,
    Integer(RangeInclusive<i64>),
    /// Above zero.
    Positive,
    /// Zero or above.
    Size,
}

const COUNT: Type = Type::Integer(1..=i64::MAX);

/// Each parameter's name and type, and whether it may be defaulted.
const PARAMETERS: [(&str, Type, bool); 26] = [
    ("parameter delimiter", Type::String, true),
    ("record delimiter", Type::String, true),
    ("sender's product name", Type::String, false),
    ("file name", Type::String, false),
    ("native system", Type::String, false),
    ("preprocessor version", Type::String, false),
    ("bits of an integer", COUNT, false),
    ("single-precision magnitude", COUNT, false),
    ("single-precision significance", COUNT, false),
    ("double-precision magnitude", COUNT, false),
    ("double-precision significance", COUNT, false),
    ("receiver's product name", Type::String, true),
    ("model space scale", Type::Positive, true),
    ("units flag", Type::Integer(1..=11), true),
    ("units name", Type::String, true),
    ("line weight gradations", COUNT, true),
    ("widest line weight", Type::Size, false),
    ("date of the file", Type::Date, false),
    ("resolution", Type::Size, false),
    ("largest coordinate", Type::Size, true),
    ("author", Type::String, true),
    ("organization", Type::String, true),
    // IGES 5.3 ends at 11; the application protocols ask for 12.
    ("version flag", Type::Integer(1..=12), true),
    ("drafting standard", Type::Integer(0..=7), true),
    ("date of the model", Type::Date, true),
    ("application protocol", Type::String, true),
];

/// By units flag, from 1. Flag 3 allows any name.
const UNIT_NAMES: [&str; 11] = ["INCH", "MM", "", "FT", "MI", "M", "KM", "MIL", "UM", "CM", "UIN"];

/// What the other checks need from the Global section.
#[derive(Clone, Copy)]
pub struct Global {
    pub delimiters: Delimiters,
    /// Points closer than this are coincident.
    pub resolution: f64,
    pub claims_lep: bool,
}

impl Global {
    pub fn check(records: &[Record<'_>], findings: &mut Findings) -> Option<Self> {
        let position = records.first()?.position;
        let text = FreeFormat::new(records, DATA_COLUMNS);
        let delimiters = delimiters(&text.text, position, findings);
        let values = Values { fields: text.fields(delimiters, findings), position };
        values.check_types(findings);
        values.check_units(findings);
        // A misspelt claim is still a claim.
        let is_lep = |word: &[u8]| word.eq_ignore_ascii_case(b"LEP");
        let claims_lep =
            matches!(values.get(26), Field::String(name) if name.split(|b| !b.is_ascii_alphabetic()).any(is_lep));
        if claims_lep {
            values.check_protocol(findings);
        } else {
            let message = "Global parameter 26 is not 'IGES AP: LEP 2.0', so the protocol's rules were not applied";
            findings.add(Rule::LepNotClaimed, position, message);
        }
        let resolution = if let Field::Real(value) = values.get(19) { value.max(0.0) } else { 0.0 };
        Some(Self { delimiters, resolution, claims_lep })
    }
}

fn delimiters(text: &[u8], position: Position, findings: &mut Findings) -> Delimiters {
    let (parameter, rest) = match text.trim_ascii_start() {
        [b'1', b'H', chosen, _, rest @ ..] => (*chosen, rest),
        other => (b',', other.get(1..).unwrap_or_default()),
    };
    let record = if let [b'1', b'H', chosen, ..] = rest.trim_ascii_start() { *chosen } else { b';' };
    let is_barred = |byte: u8| !byte.is_ascii_graphic() || byte.is_ascii_digit() || b"+-.DEH".contains(&byte);
    if is_barred(parameter) || is_barred(record) || parameter == record {
        let message = format_args!("'{}' and '{}'", parameter.escape_ascii(), record.escape_ascii());
        findings.add(Rule::IgesDelimiter, position, message);
    }
    Delimiters { parameter, record }
}

struct Values<'a> {
    fields: Vec<Field<'a>>,
    position: Position,
}

impl Values<'_> {
    /// By the standard's number, from 1.
    fn get(&self, number: usize) -> Field<'_> {
        let cut_short = self.fields.last() == Some(&Field::Malformed);
        self.fields.get(number - 1).copied().unwrap_or(if cut_short { Field::Malformed } else { Field::Defaulted })
    }

    fn report(&self, rule: Rule, number: usize, fault: &str, findings: &mut Findings) {
        findings.add(rule, self.position, format_args!("parameter {number} ({}) {fault}", PARAMETERS[number - 1].0));
    }

    fn check_types(&self, findings: &mut Findings) {
        for ((_, wanted, has_default), number) in PARAMETERS.iter().zip(1..) {
            let fault = match (wanted, self.get(number)) {
                (_, Field::Malformed) | (Type::String, Field::String(_)) => continue,
                (_, Field::Defaulted) if *has_default => continue,
                (Type::Date, Field::String(date)) if is_date(date) => continue,
                (Type::Integer(range), Field::Integer(value)) if range.contains(&value) => continue,
                (Type::Positive, Field::Real(value)) if value > 0.0 => continue,
                (Type::Size, Field::Real(value)) if value >= 0.0 => continue,
                (_, Field::Defaulted) => "is missing and has no default",
                (Type::String, _) => "is not a string",
                (Type::Date, _) => "is not a date of the form YYYYMMDD.HHNNSS",
                (Type::Integer(_), Field::Integer(_)) | (Type::Positive | Type::Size, Field::Real(_)) => {
                    "is out of range"
                }
                (Type::Integer(_), _) => "is not an integer",
                (Type::Positive | Type::Size, _) => "is not a real with a point or an exponent",
            };
            self.report(Rule::IgesGlobal, number, fault, findings);
        }
        if self.fields.len() > PARAMETERS.len() {
            findings.add(Rule::IgesGlobal, self.position, "more than 26 parameters");
        }
    }

    fn check_units(&self, findings: &mut Findings) {
        let (flag, name) = match (self.get(14), self.get(15)) {
            (Field::Integer(flag @ (1..=2 | 4..=11)), Field::String(name)) => (flag as usize, name),
            (Field::Defaulted, Field::String(name)) => (1, name),
            _ => return,
        };
        if name != UNIT_NAMES[flag - 1].as_bytes() && (flag, name) != (1, b"IN") {
            self.report(Rule::IgesGlobal, 15, "does not name the unit of parameter 14", findings);
        }
    }

    fn check_protocol(&self, findings: &mut Findings) {
        let mut require = |number, holds: bool, fault: &str| {
            if !holds {
                self.report(Rule::LepGlobal, number, fault, findings);
            }
        };
        require(13, matches!(self.get(13), Field::Defaulted | Field::Real(1.0) | Field::Integer(1)), "is not 1.0");
        require(23, self.get(23) == Field::Integer(12), "is not 12");
        require(26, self.get(26) == Field::String(PROTOCOL), "is not 'IGES AP: LEP 2.0'");
        let length = |number| if let Field::String(text) = self.get(number) { text.len() } else { 0 };
        for (number, most) in [(4, 80), (5, 40), (6, 20), (21, 20), (22, 20)] {
            require(number, length(number) <= most, &format!("is longer than {most} characters"));
        }
        for number in [18, 25] {
            require(number, length(number) != SHORT_DATE, "has a year of two digits");
        }
    }
}

fn is_date(text: &[u8]) -> bool {
    let century = if text.len() == SHORT_DATE { b"19".as_slice() } else { b"" };
    let text = [century, text].concat();
    text.len() == SHORT_DATE + 2 && jiff::civil::DateTime::strptime("%Y%m%d.%H%M%S", text).is_ok()
}
