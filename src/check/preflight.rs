//! What would spoil a production run, as warnings for whoever writes files for a fabricator.

use super::report::Findings;
use super::rules::Rule;
use super::selection::Selection;
use crate::lep::{Catalog, Design, LevelId};
use crate::warning::{Position, WarningKind, Warnings};

const WARNED: [(Rule, WarningKind); 8] = [
    (Rule::CopperShort, WarningKind::CopperShort),
    (Rule::CopperNoRing, WarningKind::CopperNoRing),
    (Rule::CopperNoLand, WarningKind::CopperNoLand),
    (Rule::CopperMissing, WarningKind::CopperMissing),
    (Rule::BoardNoOutline, WarningKind::BoardNoOutline),
    (Rule::BoardFarArtwork, WarningKind::BoardFarArtwork),
    (Rule::BoardOverlap, WarningKind::BoardOverlap),
    (Rule::BoardTextFont, WarningKind::BoardTextFont),
];

/// The faults that `check` finds by the rules of the same names. `levels` are those that are sent.
pub fn preflight(design: &Design, catalog: &Catalog, levels: &[LevelId]) -> Warnings {
    let mut findings = Findings::of(Selection::of(WARNED.map(|(rule, _)| rule)));
    super::check_board(design, catalog, levels, &mut findings);
    let mut warnings = Warnings::default();
    for reason in findings.limits_reached() {
        warnings.add(WarningKind::Unchecked, Position::File, reason);
    }
    let report = findings.into_report(false);
    for (rule, kind) in WARNED {
        let mut unlisted = report.count(rule.id());
        for finding in report.findings().iter().filter(|finding| finding.rule == rule.id()) {
            warnings.add(kind, finding.position, &finding.message);
            unlisted -= 1;
        }
        if unlisted > 0 {
            warnings.add_many(kind, Position::File, unlisted, "");
        }
    }
    warnings
}
