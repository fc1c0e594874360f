//! Conformance to either format, rule by rule, and copper against the netlist.
//! `docs/rules.md` lists the rules.

mod body;
mod copper;
mod edges;
mod iges;
mod protocol;
mod report;
mod rules;
mod space;
#[cfg(test)]
mod tests;
mod xml;

pub use report::{CheckReport, CopperSpot, Finding, Severity};

use crate::iges::Kind;
use crate::lep::{Catalog, Design};
use crate::warning::{Warning, WarningKind};
use report::Findings;
use rules::Rule;

/// Checks an IPC-2581 file. `read_warnings` are those of reading it and of mapping it to `design`.
pub fn xml(
    document: &crate::ipc::Document,
    design: &Design,
    catalog: &Catalog,
    read_warnings: &[Warning],
) -> CheckReport {
    let mut findings = Findings::default();
    xml::check(document, design, &mut findings);
    let rules = [
        (WarningKind::Syntax, Rule::XmlSyntax),
        (WarningKind::Encoding, Rule::XmlEncoding),
        (WarningKind::PinNotInPackage, Rule::XmlUnknownPin),
        (WarningKind::NetConflict, Rule::XmlNetConflict),
    ];
    adopt(read_warnings, &rules, &mut findings);
    copper::check(design, catalog, &mut findings);
    findings.into_report(false)
}

/// Checks an IGES file, and the board in it if one could be decoded.
pub fn iges(
    bytes: &[u8],
    file: &crate::iges::File,
    board: Option<(&Design, &Catalog)>,
    read_warnings: &[Warning],
) -> CheckReport {
    let mut findings = Findings::default();
    iges::check(bytes, file, &mut findings);
    let rules = [(WarningKind::BadEntity, Rule::IgesParameter), (WarningKind::ExternalReference, Rule::IgesExternal)];
    adopt(read_warnings, &rules, &mut findings);
    match board {
        Some((design, catalog)) => copper::check(design, catalog, &mut findings),
        None => findings.skip(copper::NAME, "the file holds no board that could be decoded"),
    }
    let is_format = |entity: crate::iges::Entity<'_>| {
        entity.kind == Kind::PROPERTY && entity.string(2) == crate::map::format_property()
    };
    findings.into_report(file.entities().any(is_format))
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
