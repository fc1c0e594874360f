//! Dates as exporters spell them.

use jiff::civil::DateTime;

/// C's `asctime` form, which Allegro 16 writes, and others that leave no doubt which number is the day.
const FORMATS: [&str; 4] = ["%a %b %d %H:%M:%S %Y", "%Y/%m/%d %H:%M:%S", "%Y/%m/%d", "%d.%m.%Y %H:%M:%S"];

/// The date and time on the writer's clock, whatever its zone.
pub fn local_time(text: &str) -> Option<DateTime> {
    let spaced = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let formatted = || FORMATS.iter().find_map(|format| DateTime::strptime(format, &spaced).ok());
    spaced.trim_end_matches('Z').parse().ok().or_else(formatted)
}
