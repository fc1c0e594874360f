//! Conformance to either format, rule by rule, and the faults of the board itself.
//! `docs/rules.md` lists the rules.

mod artwork;
mod body;
mod boxes;
mod copper;
mod edges;
mod iges;
mod lands;
mod panel;
mod preflight;
mod protocol;
mod report;
mod rings;
mod rules;
mod selection;
mod space;
mod spot;
#[cfg(test)]
mod tests;
mod xml;

pub use preflight::preflight;
pub use report::{CheckReport, Finding, Severity};
pub use selection::Selection;
pub use spot::CopperSpot;

use crate::iges::Kind;
use crate::lep::{Catalog, Design, LevelId, ShortNames};
use crate::warning::{Warning, WarningKind};
use report::Findings;
use rules::{Group, Rule};
use spot::Subject;

/// Checks an IPC-2581 file. `read_warnings` are those of reading it and of mapping it to `design`.
pub fn xml(
    document: &crate::ipc::Document,
    design: &Design,
    catalog: &Catalog,
    read_warnings: &[Warning],
    selection: Selection,
) -> CheckReport {
    let mut findings = Findings::of(selection);
    if findings.wants_any_of(Group::Xml) {
        xml::check(document, design, &mut findings);
    }
    let rules = [
        (WarningKind::Syntax, Rule::XmlSyntax),
        (WarningKind::Encoding, Rule::XmlEncoding),
        (WarningKind::PinNotInPackage, Rule::XmlUnknownPin),
        (WarningKind::NetConflict, Rule::XmlNetConflict),
    ];
    adopt(read_warnings, &rules, &mut findings);
    check_board(design, catalog, &artwork::fabricated_levels(design), &mut findings);
    findings.into_report(false)
}

/// Checks an IGES file, and the board in it if one could be decoded.
pub fn iges(
    bytes: &[u8],
    file: &crate::iges::File,
    board: Option<(&Design, &Catalog)>,
    read_warnings: &[Warning],
    selection: Selection,
) -> CheckReport {
    let mut findings = Findings::of(selection);
    if findings.wants_any_of(Group::Iges) || findings.wants_any_of(Group::Lep) {
        iges::check(bytes, file, &mut findings);
    }
    let rules = [(WarningKind::BadEntity, Rule::IgesParameter), (WarningKind::ExternalReference, Rule::IgesExternal)];
    adopt(read_warnings, &rules, &mut findings);
    // Either finding already says that there is no outline to go by.
    if findings.has(Rule::LepOutline) || findings.has(Rule::LepNotClaimed) {
        findings.ignore(Rule::BoardNoOutline);
    }
    match board {
        Some((design, catalog)) => check_board(design, catalog, &artwork::fabricated_levels(design), &mut findings),
        None if findings.wants_any_of(Group::Board) => {
            findings.skip(copper::NAME, "the file holds no board that could be decoded")
        }
        None => {}
    }
    let is_format = |entity: crate::iges::Entity<'_>| {
        entity.kind == Kind::PROPERTY && entity.string(2) == crate::map::format_property()
    };
    findings.into_report(file.entities().any(is_format))
}

/// The faults of the board itself, which are the same in either format. `levels` go to a fabricator.
fn check_board(design: &Design, catalog: &Catalog, levels: &[LevelId], findings: &mut Findings) {
    if !findings.wants_any_of(Group::Board) {
        return;
    }
    let names = &ShortNames::new(design);
    copper::check(design, names, catalog, findings);
    artwork::check(design, names, levels, findings);
    panel::check(design, names, findings);
    for step in design.steps.iter() {
        rings::check(Subject { design, step, names }, findings);
        lands::check(Subject { design, step, names }, findings);
    }
}

/// Makes a finding of each warning that only the reader was in a position to give.
fn adopt(warnings: &[Warning], rules: &[(WarningKind, Rule)], findings: &mut Findings) {
    for (kind, rule) in rules {
        for warning in warnings.iter().filter(|warning| warning.kind == *kind) {
            let subjects = warning.subjects.iter().take(4).map(String::as_str).collect::<Vec<_>>().join("; ");
            let count = if warning.count > 1 { format!(" ({} in all)", warning.count) } else { String::new() };
            findings.add(*rule, warning.position, format_args!("{subjects}{count}"));
        }
    }
}
