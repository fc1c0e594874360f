//! The order of findings, and `--only` and `--ignore`.

use super::copper::BRIDGE;
use super::{BOARD, check, edited, rules};
use crate::support::Scratch;

/// An error and a warning of the board, and an error and a warning of the file.
fn faulty() -> String {
    let far = (
        r#"endX="19" endY="10""#,
        r#"endX="19" endY="10"><LineDescRef id="TRACK"/></Line></Features><Features><Line startX="19" startY="10" endX="19" endY="90""#,
    );
    let others =
        [(r#"enterpriseRef="PROJECT""#, r#"enterpriseRef="OTHER""#), (r#"mountType="SMT""#, r#"mountType="GLUE""#)];
    edited(&edited(BOARD, &[BRIDGE, far]), &others)
}

#[test]
fn the_boards_warnings_come_before_the_files_errors() {
    assert_eq!(rules(&check(faulty())), ["copper-short", "board-far-artwork", "xml-value", "xml-outside-reference"]);
}

#[test]
fn the_chosen_rules_alone_are_listed_and_decide_the_exit_status() {
    let scratch = Scratch::new();
    scratch.write("board.xml", faulty());
    let cases: [(&[&str], &[&str], i32); 6] = [
        (&["--only", "board"], &["board-far-artwork", "copper-short"], 1),
        (&["--only", "copper,XML-value"], &["copper-short", "xml-value"], 1),
        (&["--ignore", "xml", "--ignore", "copper-short"], &["board-far-artwork"], 0),
        (&["--only", "xml", "--ignore", "xml-value"], &["xml-outside-reference"], 0),
        (&["--only", "board-far-artwork", "--strict"], &["board-far-artwork"], 1),
        (&["--only", "iges,lep", "--strict"], &[], 0),
    ];
    for (flags, expected, status) in cases {
        let report = scratch.run(&[&["check", "board.xml", "--json"], flags].concat()).exits(status).json();
        let counted: Vec<_> = report["files"][0]["counts"].as_object().unwrap().keys().collect();
        assert_eq!(counted, expected, "{flags:?}");
        assert_eq!(report["files"][0]["findings"].as_array().unwrap().len(), expected.len(), "{flags:?}");
    }
}

#[test]
fn a_misspelt_rule_or_a_choice_of_none_is_refused() {
    let scratch = Scratch::new();
    scratch.write("board.xml", BOARD);
    scratch.run(&["check", "board.xml", "--only", "shorts"]).exits(2).says("rules like it are copper-short");
    scratch
        .run(&["check", "board.xml", "--only", "copper", "--ignore", "board"])
        .exits(2)
        .says("every rule is ignored");
}
