//! `check`: each rule against a sound file with one thing changed.

mod board;
mod copper;
mod iges;
mod listing;
mod selection;
mod ties;
mod xml;

use std::collections::BTreeSet;

use lepconv::{CheckReport, Input, Severity};

use crate::support::{Scratch, fixture, fixtures};

const BOARD: &str = include_str!("check/board.xml");

/// A rule, an edit that breaks it, and words that the finding must have.
struct Case {
    rule: &'static str,
    edits: &'static [(&'static str, &'static str)],
    says: &'static str,
}

const fn case(rule: &'static str, edits: &'static [(&str, &str)], says: &'static str) -> Case {
    Case { rule, edits, says }
}

/// Replaces the first occurrence of each text, which must be there.
#[track_caller]
fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (from, to)| {
        assert!(text.contains(from), "no {from:?} to edit");
        text.replacen(from, to, 1)
    })
}

#[track_caller]
fn check(file: impl AsRef<[u8]>) -> CheckReport {
    Input::from_reader(file.as_ref()).and_then(Input::check).unwrap_or_else(|error| panic!("refused: {error}"))
}

fn rules(report: &CheckReport) -> Vec<&'static str> {
    report.findings().iter().map(|finding| finding.rule).collect()
}

/// Runs every case before failing, to show all that are wrong.
fn assert_cases(cases: &[Case], file: impl Fn(&Case) -> String) {
    let failure = |case: &Case| match Input::from_reader(file(case).as_bytes()).and_then(Input::check) {
        Ok(report) if report.findings().iter().any(|f| f.rule == case.rule && f.message.contains(case.says)) => None,
        Ok(report) => Some(format!("no {} that says {:?} in:\n{report}", case.rule, case.says)),
        Err(error) => Some(format!("the file for {} ({:?}) is refused: {error}", case.rule, case.says)),
    };
    let failures: Vec<_> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

fn as_lep(xml: impl AsRef<[u8]>) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write("board.xml", xml).run(&["convert", "board.xml"]).ok();
    scratch.bytes("board.igs")
}

/// A unit test keeps the manual's list equal to the table of rules.
#[test]
fn every_rule_has_a_file_that_breaks_it() {
    let rows = include_str!("../../docs/rules.md")
        .lines()
        .filter(|row| row.contains("` | error") || row.contains("` | warning"));
    let listed: BTreeSet<_> = rows.map(|row| row.split('`').nth(1).unwrap()).collect();
    let cases = [board::CASES, copper::CASES, xml::CASES, iges::SYNTAX, iges::ENTITIES, iges::PROTOCOL];
    assert_eq!(listed, cases.into_iter().flatten().map(|case| case.rule).collect());
}

#[test]
fn our_own_lep_has_no_error() {
    for file in fixtures("xml") {
        let report = check(as_lep(std::fs::read(&file).unwrap()));
        assert!(!report.has_errors(), "{}: {report}", file.display());
    }
}

#[test]
fn the_demo_board_is_clean_in_both_formats() {
    let xml = std::fs::read(fixture("demo.xml")).unwrap();
    for report in [check(&xml), check(as_lep(&xml))] {
        assert!(report.findings().is_empty() && report.skipped().is_empty(), "{report}");
    }
}

#[test]
fn a_defect_of_the_source_is_a_warning_that_says_so() {
    let report = check(as_lep(edited(BOARD, &[copper::BRIDGE])));
    let [finding] = report.findings() else { panic!("{report}") };
    assert_eq!((finding.rule, finding.severity, finding.inherited), ("copper-short", Severity::Warning, true));
    assert!(!report.has_errors() && report.to_string().contains("inherited from the source"), "{report}");
}

#[test]
fn errors_fail_the_command_and_warnings_only_when_strict() {
    let scratch = Scratch::new();
    scratch.write("sound.xml", BOARD).write("short.xml", edited(BOARD, &[copper::BRIDGE]));
    scratch.write("view.xml", edited(BOARD, &[(r#"enterpriseRef="PROJECT""#, r#"enterpriseRef="OTHER""#)]));
    scratch.run(&["check", "--strict", "sound.xml"]).ok();
    scratch.run(&["check", "view.xml"]).ok();
    scratch.run(&["check", "--strict", "view.xml"]).exits(1);
    let shown = scratch.run(&["check", "short.xml"]).exits(1).stdout;
    assert!(shown.contains("error copper-short: copper joins two nets (LEP 2.3.8.7)"), "{shown}");
}

#[test]
fn the_json_has_the_documented_shape() {
    let manual = include_str!("../../docs/rules.md");
    let example = manual.split("```json").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let report = serde_json::to_value(check(edited(BOARD, &[copper::BRIDGE]))).unwrap();
    assert_eq!(report, serde_json::from_str::<serde_json::Value>(example).unwrap(), "{report:#}");
}

#[test]
fn a_long_board_name_does_not_overrun_the_file_name_that_the_protocol_allows() {
    let report = check(as_lep(BOARD.replace("\"board\"", &format!("\"{}\"", "b".repeat(90)))));
    assert!(report.findings().is_empty(), "{report}");
}
