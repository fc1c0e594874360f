use crate::check::report::*;
use crate::check::rules::Rule;
use crate::warning::Position;

#[test]
fn a_flood_is_counted_but_neither_kept_nor_shown() {
    let mut findings = Findings::default();
    (1..=1500).for_each(|line| findings.add(Rule::CopperOpen, Position::Line(line), "net \u{1b}[2J"));
    let report = findings.into_report(false);
    assert_eq!((report.errors, report.findings().len()), (1500, 1000));
    let text = report.to_string();
    assert!(text.ends_with("  line 5: net \u{fffd}[2J\n  and 1495 more\n1500 errors, 0 warnings"), "{text}");
}
