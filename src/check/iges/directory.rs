//! Directory entries, and how they tie in with the Parameter Data lines (IGES 2.2.4.4, 2.2.4.5).

use super::fields::{Delimiters, Field, FreeFormat};
use super::records::{Record, Sections, integer};
use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::iges::{PARAMETER_COLUMNS, Pointer};

/// A macro's parameters are statements, not fields.
const MACRO_DEFINITION: i64 = 306;

/// The two lines of an entry.
#[derive(Clone, Copy)]
struct Lines<'a> {
    pointer: Pointer,
    records: &'a [Record<'a>; 2],
}

impl Lines<'_> {
    /// By the standard's number, from 1 to 19.
    fn text(&self, field: usize) -> &[u8] {
        self.records[field / 10].field(field % 10 - 1)
    }

    fn value(&self, field: usize) -> Option<i64> {
        integer(self.text(field))
    }

    fn report(&self, field: usize, fault: &str, findings: &mut Findings) {
        let text = self.text(field).trim_ascii_start().escape_ascii();
        let message = format_args!("D{}, field {field}: '{text}' {fault}", self.pointer.0);
        findings.add(Rule::IgesDirectory, self.records[field / 10].position, message);
    }
}

pub fn check(sections: &Sections<'_>, delimiters: Delimiters, findings: &mut Findings) {
    let (pairs, odd) = sections.get(b'D').as_chunks::<2>();
    if let [last] = odd {
        findings.add(Rule::IgesDirectory, last.position, "the last entry has only one line");
    }
    let entries: Vec<_> =
        pairs.iter().enumerate().map(|(n, records)| Lines { pointer: Pointer::at(n), records }).collect();
    let parameters = sections.get(b'P');
    let mut claimed = vec![false; parameters.len()];
    for entry in &entries {
        check_fields(entry, findings);
        check_views(entry, &entries, findings);
        check_parameter_lines(entry, parameters, &mut claimed, delimiters, findings);
    }
    if let Some(line) = claimed.iter().position(|claimed| !claimed) {
        findings.add(Rule::IgesParameterLines, parameters[line].position, "this line belongs to no entity");
    }
}

fn check_fields(entry: &Lines<'_>, findings: &mut Findings) {
    for field in [1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 19] {
        let in_range = |value| match field {
            4 => value <= 5,
            6..=8 | 12 | 19 => value >= 0,
            13 => value <= 8,
            _ => true,
        };
        match entry.value(field) {
            None => entry.report(field, "is not a right-justified integer", findings),
            Some(value) if !in_range(value) => entry.report(field, "is out of range", findings),
            Some(_) => {}
        }
    }
    // From the right: hierarchy, use flag, subordinate switch and blank status.
    let fits = |status: i64| [2, 6, 3, 1].iter().zip(0..).all(|(&most, n)| status / 100_i64.pow(n) % 100 <= most);
    if !entry.value(9).is_some_and(|status| status >= 0 && fits(status)) {
        entry.report(9, "is not a status number", findings);
    }
    if entry.value(1) != entry.value(11) {
        entry.report(11, "differs from field 1", findings);
    }
    for field in [16, 17].into_iter().filter(|&field| !entry.text(field).trim_ascii().is_empty()) {
        entry.report(field, "is in a reserved field", findings);
    }
}

/// The two pointers that the reader has no use for and does not keep.
fn check_views(entry: &Lines<'_>, entries: &[Lines<'_>], findings: &mut Findings) {
    for (field, what, kinds) in [(6, "view", [402, 410]), (8, "label display", [402, 402])] {
        let Some(pointer @ 1..) = entry.value(field) else { continue };
        let target = entries.get(pointer as usize / 2).filter(|_| pointer % 2 == 1);
        if !target.and_then(|target| target.value(1)).is_some_and(|kind| kinds.contains(&kind)) {
            let message = format_args!("directory field {field} points to D{pointer}, which is no {what}");
            findings.add(Rule::IgesPointer, entry.pointer.position(), message);
        }
    }
}

fn check_parameter_lines(
    entry: &Lines<'_>,
    parameters: &[Record<'_>],
    claimed: &mut [bool],
    delimiters: Delimiters,
    findings: &mut Findings,
) {
    let (Some(kind), Some(first), Some(count)) = (entry.value(1), entry.value(2), entry.value(14)) else { return };
    let mut report = |position, message: String| findings.add(Rule::IgesParameterLines, position, message);
    if first < 1 || count < 1 || first - 1 + count > parameters.len() as i64 {
        if (kind, count) != (0, 0) {
            let message = format!("{count} lines from P{first} are not within the section's {}", parameters.len());
            report(entry.pointer.position(), message);
        }
        return;
    }
    let range = first as usize - 1..(first - 1 + count) as usize;
    let (lines, own) = (&parameters[range.clone()], entry.pointer.0);
    for (line, claimed) in lines.iter().zip(&mut claimed[range]) {
        if integer(&line.data[PARAMETER_COLUMNS..]) != Some(own.into()) {
            return report(line.position, format!("D{own} claims this line, which does not point back to it"));
        }
        *claimed = true;
    }
    if kind == 0 || kind == MACRO_DEFINITION {
        return;
    }
    let text = FreeFormat::new(lines, PARAMETER_COLUMNS);
    if ![Field::Integer(kind), Field::Malformed].contains(&text.fields(delimiters, findings)[0]) {
        let message = format_args!("the parameters of D{own} do not start with its type, {kind}");
        findings.add(Rule::IgesParameterLines, lines[0].position, message);
    }
}
