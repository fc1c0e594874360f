//! Which values each type admits.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::Value;
use super::revision::{AttributeRule, Edition};
use super::vocabulary::Type;
use crate::names::Names;

pub fn is_valid(value: Value, rule: &AttributeRule, edition: Edition, names: &Names) -> bool {
    match (rule.of, value) {
        (of, _) if of.is_number() => value.number(names).is_some_and(|number| admits_number(of, number)),
        (Type::Flag, _) => value.formal_flag(names).is_some(),
        (Type::Word, Value::Text(word)) => rule.words.contains(&&names[word]),
        (Type::Word, _) => false,
        (of, Value::Text(text)) => admits_text(of, &names[text], edition),
        (of, _) => admits_text(of, &value.spelled(names), edition),
    }
}

pub fn admits_number(of: Type, number: f64) -> bool {
    let in_range = match of {
        Type::Size | Type::Rotation | Type::Measure | Type::Count => number >= 0.0,
        Type::Scale | Type::Ordinal => number > 0.0,
        Type::Angle => (0.0..360.0).contains(&number) && number == three_digits(number),
        Type::Byte => (0.0..=255.0).contains(&number),
        Type::SpokeCount => (0.0..=4.0).contains(&number),
        _ => true,
    };
    in_range && number.is_finite() && (!of.is_whole() || number.fract() == 0.0 && number.abs() < 1e15)
}

/// The nearest angle of three digits, at most two of them after the point: IPC's schemas allow no more.
pub fn three_digits(degrees: f64) -> f64 {
    let steps = if degrees < 10.0 {
        100.0
    } else if degrees < 100.0 {
        10.0
    } else {
        1.0
    };
    (degrees * steps).round() / steps
}

pub fn admits_text(of: Type, text: &str, edition: Edition) -> bool {
    match of {
        Type::Name | Type::ShortName => is_name(of, text, edition),
        Type::Version => {
            let digits: Vec<_> = text.chars().map(|c| c.is_ascii_digit()).collect();
            digits.split(|is_digit| !is_digit).all(|run| !run.is_empty()) && !text.contains(['\n', '\r'])
        }
        Type::SectionKey => text.chars().all(|key| "ABCDEFGIKLMOPRSUXY".contains(key)),
        Type::Date => is_date(text.trim_ascii()),
        Type::Uri => is_uri(text.trim_ascii()),
        Type::Base64 => BASE64_STANDARD.decode(text.split_ascii_whitespace().collect::<String>()).is_ok(),
        Type::Hex => {
            text.trim_ascii().len().is_multiple_of(2) && text.trim_ascii().chars().all(|c| c.is_ascii_hexdigit())
        }
        _ => true,
    }
}

/// Whether a name may hold the character, other than as the colon that ends a prefix.
pub fn is_name_char(of: Type, c: char, edition: Edition) -> bool {
    let marks = match (edition, of) {
        (Edition::Iec, _) => return true,
        (Edition::C, _) => return c != ':',
        (Edition::B1, Type::ShortName) => "_-#+/.><",
        (Edition::B1, _) => "_-.+><",
        (Edition::B, Type::Name) => "_-#",
        (Edition::A | Edition::B, _) => "_-",
    };
    c.is_ascii_alphanumeric() || marks.contains(c)
}

fn is_name(of: Type, name: &str, edition: Edition) -> bool {
    let is_part = |part: &str| {
        part.chars().all(|c| is_name_char(of, c, edition))
            && match edition {
                Edition::A | Edition::B => part.starts_with(|c: char| c.is_ascii_alphabetic()),
                Edition::B1 => true,
                Edition::Iec | Edition::C => !part.is_empty(),
            }
    };
    match edition {
        // Its own examples, such as "1-Top Signal", break the pattern of its Table 3.
        Edition::Iec => is_part(name),
        _ if of == Type::ShortName => is_part(name),
        Edition::C => name.splitn(2, ':').all(is_part),
        _ => name.split(':').all(is_part),
    }
}

/// Whether the text follows a pattern in which `9` stands for any digit.
fn follows(text: &str, pattern: &str) -> bool {
    text.len() == pattern.len()
        && text.bytes().zip(pattern.bytes()).all(|(t, p)| if p == b'9' { t.is_ascii_digit() } else { t == p })
}

fn is_date(text: &str) -> bool {
    const LOCAL: &str = "9999-99-99T99:99:99";
    let Some((local, rest)) = text.split_at_checked(LOCAL.len()) else { return false };
    let fraction = rest.strip_prefix('.').filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
    let zone = fraction.map_or(rest, |digits| digits.trim_start_matches(|c: char| c.is_ascii_digit()));
    let is_offset = |offset: &str| follows(offset, "99:99") && offset <= "14:00" && &offset[3..] < "60";
    follows(local, LOCAL)
        && !local.starts_with("0000")
        && !local.ends_with("60")
        && local.parse::<jiff::civil::DateTime>().is_ok()
        && (matches!(zone, "" | "Z") || zone.strip_prefix(['+', '-']).is_some_and(is_offset))
}

/// RFC 3986, as far as XML Schema holds to it: characters that only need escaping are fine.
fn is_uri(text: &str) -> bool {
    let is_escape = |after: &str| after.get(..2).is_some_and(|hex| hex.chars().all(|c| c.is_ascii_hexdigit()));
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    let first_segment = |text: &'_ str| text.find(['/', '?', '#']).unwrap_or(text.len());
    let scheme = text[..first_segment(text)].split_once(':').map(|(scheme, _)| scheme);
    let rest = &text[scheme.map_or(0, |scheme| scheme.len() + 1)..];
    let authority = rest.strip_prefix("//").map_or("", |rest| &rest[..first_segment(rest)]);
    let host = authority.split_once('@').map_or(authority, |(_, host)| host);
    text.split('%').skip(1).all(is_escape)
        && text.matches('#').count() < 2
        && !text.contains(['[', ']'])
        && !host.contains('@')
        && scheme.is_none_or(is_scheme)
        && host.split_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_ok() && !port.starts_with('+'))
}
