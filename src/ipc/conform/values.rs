//! Finds the legal value nearest to an illegal one.

use super::Conformer;
use crate::geometry::Placement;
use crate::ipc::local_time;
use crate::ipc::revision::AttributeRule;
use crate::ipc::vocabulary::Type;
use crate::ipc::{Attr, Value, lexical};

/// Words that mean the same, in different revisions or exporters.
const SAME: &[&[&str]] = &[
    &["BOARD_OUTLINE", "BOARDOUTLINE"],
    &["DIELBASE", "DIEBASE"],
    &["DIELCORE", "DIECORE"],
    &["DIELPREG", "DIEPREG"],
    &["DIELADHV", "DIEADHV"],
    &["COMPONENT_EMBEDDED", "EMBEDDED_COMPONENT"],
    &["SILKSCREEN", "LEGEND"],
    &["SOLDERPASTE", "PASTEMASK"],
    &["NONE", "NOTAPPLICABLE"],
    &["INTERNAL", "INNER"],
    &["TERMINATION", "TOE"],
    &["DUNNS", "DUNS"],
    &["ASSEMBLYPALLET", "ASSEMBLYARRAY"],
    &["INCHFRACTION", "FRACTION"],
    &["MILLIMETER", "METRIC", "MM"],
    &["THMT", "THT"],
    &["MULTIBOARDPARTSLIST", "MULTIBOARDPARTLIST"],
    &["SINGLEBOARDPARTSLIST", "SINGLEBOARDPARTLIST"],
    &["STRIPLINE_PLANE_LESS", "PLANE_LESS_STRIPLINE"],
];

/// Words, and what says most of the same in a revision that lacks them.
const NEAREST: &[(&[&str], &[&str])] = &[
    (&["SIGNAL", "PLANE", "MIXED", "CONDFOIL", "CONDFILM"], &["CONDUCTOR"]),
    (&["DRILL", "ROUT", "DRILL_ROUTE"], &["DRILL", "DRILL_ROUTE"]),
    (
        &["COMPONENT_TOP", "COMPONENT_BOTTOM", "COMPONENT_EMBEDDED", "COMPONENT_FORMED", "EMBEDDED_COMPONENT"],
        &["COMPONENT"],
    ),
    (&["DIELBONDPLY"], &["DIEADHV"]),
    (&["DIELCOVERLAY"], &["COATINGNONCOND"]),
    (&["ASSEMBLY", "DOCUMENT", "BOARDFAB"], &["GRAPHIC"]),
    (&["VIA_CAPPED"], &["VIA"]),
    (&["PRESSFIT"], &["THMT"]),
    (&["GLOBAL_FIDUCIAL", "LOCAL_FIDUCIAL", "BAD_BOARD_MARK", "GOOD_PANEL_MARK"], &["FIDUCIAL"]),
    (&["FULL", "DESIGN", "USERDEF", "BOM", "STACKUP", "STENCIL", "DFX"], &["USERDEF", "FULL"]),
];

/// A legal value, and whether it says all that the illegal one did.
pub enum Repair {
    Same(Value),
    Nearest(Value),
}

impl Conformer<'_> {
    pub(super) fn repair(&mut self, value: Value, rule: &AttributeRule) -> Option<Repair> {
        if rule.of.is_number() {
            return repair_number(value.number(&self.names)?, rule);
        }
        let spelled = value.spelled(&self.names);
        let text = spelled.trim_ascii();
        let (repaired, is_same) = match rule.of {
            Type::Word => repair_word(text, rule.words).map(|(word, is_same)| (word.to_owned(), is_same))?,
            Type::Date => (repair_date(text)?, true),
            Type::Hex => (format!("0{text}"), true),
            Type::SectionKey => (text.to_ascii_uppercase(), true),
            Type::Version => (text.trim_matches(|c: char| !c.is_ascii_digit()).to_owned(), false),
            _ => return None,
        };
        let value = self.text(&repaired);
        let repair = if is_same { Repair::Same(value) } else { Repair::Nearest(value) };
        lexical::is_valid(value, rule, self.edition, &self.names).then_some(repair)
    }

    /// What to supply for a required attribute.
    pub(super) fn stand_in(&mut self, rule: &AttributeRule) -> Value {
        match (rule.of, rule.stand_in) {
            (Type::Flag, _) => Value::Bool(false),
            (Type::Scale | Type::Ordinal, "") => Value::Number(1.0),
            (of, number) if of.is_number() => Value::Number(number.parse().unwrap_or(0.0)),
            (Type::Word, wanted) => {
                let word = repair_word(wanted, rule.words).map(|(word, _)| word);
                self.text(word.or_else(|| find(["OTHER", "NONE"], rule.words)).unwrap_or(rule.words[0]))
            }
            (Type::Name | Type::ShortName, "") => self.text("unnamed"),
            (Type::Date, "") => self.text("1970-01-01T00:00:00"),
            (_, text) => self.text(text),
        }
    }
}

fn repair_number(number: f64, &AttributeRule { attr, of, .. }: &AttributeRule) -> Option<Repair> {
    let turned = Placement::normal_angle(number);
    let (same, nearest) = match of {
        Type::Rotation => (turned, turned),
        Type::Angle => (turned, lexical::three_digits(turned) % 360.0),
        Type::Size if attr != Attr::LineWidth => (number, number.abs()),
        // A tolerance is often written with its sign. A standoff below the surface is nearest to none.
        Type::Measure if matches!(attr, Attr::TolMinus | Attr::MinusTol) => (number.abs(), number.abs()),
        Type::Size | Type::Measure => (number, 0.0),
        Type::Ordinal => (number, number.round().max(1.0)),
        Type::Byte => (number, number.round().clamp(0.0, 255.0)),
        Type::SpokeCount => (number, number.round().clamp(0.0, 4.0)),
        _ if of.is_whole() => (number, number.round()),
        _ => return None,
    };
    let value = Value::Number(nearest);
    let repair = if (same - nearest).abs() < 1e-9 { Repair::Same(value) } else { Repair::Nearest(value) };
    lexical::admits_number(of, nearest).then_some(repair)
}

/// The first of the wanted words that is allowed, as the revision spells it.
fn find<'a>(wanted: impl IntoIterator<Item = &'a str>, allowed: &[&'static str]) -> Option<&'static str> {
    wanted
        .into_iter()
        .find_map(|word| allowed.iter().copied().find(|legal| legal.trim_ascii().eq_ignore_ascii_case(word)))
}

fn repair_word(word: &str, allowed: &[&'static str]) -> Option<(&'static str, bool)> {
    let lists = |words: &[&str]| words.iter().any(|listed| listed.eq_ignore_ascii_case(word));
    let same = SAME.iter().filter(|words| lists(words)).flat_map(|words| words.iter().copied());
    let nearest = NEAREST.iter().filter(|(words, _)| lists(words)).flat_map(|(_, instead)| instead.iter().copied());
    let catch_all = ["OTHER", "UNDEFINED"].into_iter().filter(|_| !word.is_empty());
    let exact = find([word].into_iter().chain(same), allowed).map(|word| (word, true));
    exact.or_else(|| Some((find(nearest.chain(catch_all), allowed)?, false)))
}

fn repair_date(text: &str) -> Option<String> {
    let instant = text.parse::<jiff::Timestamp>().ok().map(|instant| instant.to_string());
    instant.or_else(|| Some(local_time(text)?.to_string()))
}
