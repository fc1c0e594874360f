//! Faults that would spoil a production run, other than shorts and opens.

use lepconv::{CheckOptions, Input};

use super::{BOARD, Case, as_lep, assert_cases, case, check, edited, rules};
use crate::support::{Scratch, fixture};

const SECOND_VIA: &str =
    r#"<Hole name="V2" diameter="0.4" platingStatus="VIA" plusTol="0" minusTol="0" x="21" y="5"/>"#;
const SECOND_LAND: &str = r#"<Location x="21" y="5"/><StandardPrimitiveRef id="VIA"/>"#;

pub const CASES: &[Case] = &[
    case(
        "copper-no-ring",
        &[(r#"name="V1" diameter="0.4""#, r#"name="V1" diameter="0.8""#)],
        "a plated hole of 0.8 mm of B removes its land of 0.8 x 0.8 mm on TOP at (9, 5) mm",
    ),
    case(
        "copper-no-ring",
        &[
            (SECOND_LAND, r#"<Location x="21" y="5"/><Oval width="1" height="0.6"/>"#),
            (
                SECOND_VIA,
                r#"<SlotCavity name="S" platingStatus="PLATED" plusTol="0" minusTol="0"><Location x="21" y="5"/><Oval width="1" height="0.6"/></SlotCavity>"#,
            ),
        ],
        "slot of 1 x 0.6 mm of B removes its land of 1 x 0.6 mm on TOP at (21, 5) mm; the file may state the land's size",
    ),
    case(
        "copper-no-land",
        &[(
            "<!-- DRILL -->",
            r#"<Set><Hole name="M" diameter="1.5" platingStatus="NONPLATED" plusTol="0" minusTol="0" x="11" y="10"/></Set>"#,
        )],
        "an unplated hole of 1.5 mm removes a land of 1 x 1 mm of A on TOP at (11, 10) mm",
    ),
    case(
        "copper-bare-hole",
        &[
            ("<!-- TOP -->", r#"<Set><Pad><Location x="3" y="17"/><StandardPrimitiveRef id="VIA"/></Pad></Set>"#),
            (
                "<!-- DRILL -->",
                r#"<Set><Hole name="M" diameter="3" platingStatus="PLATED" plusTol="0" minusTol="0" x="3" y="17"/></Set>"#,
            ),
        ],
        "a plated hole of 3 mm removes its land",
    ),
    case(
        "copper-missing",
        &[(
            r#"<Layer name="BOTTOM""#,
            r#"<Layer name="IN" layerFunction="SIGNAL" side="INTERNAL" polarity="POSITIVE"/><Layer name="BOTTOM""#,
        )],
        "layer IN is listed, but has nothing on it",
    ),
    case("board-no-outline", &[("<Profile>", "<!--"), ("</Profile>", "-->")], "step board has artwork, but no edge"),
    case(
        "board-far-artwork",
        &[(r#"endX="19" endY="10""#, r#"endX="19" endY="119.9""#)],
        "a shape on TOP at (11, 10) mm reaches 100 mm beyond the outline of board",
    ),
    case(
        "board-overlap",
        &[(
            "</Step>",
            r#"</Step><Step name="panel"><Datum x="0" y="0"/><StepRepeat stepRef="board" x="0" y="0" nx="2" ny="1" dx="28" dy="0" angle="0" mirror="false"/></Step>"#,
        )],
        "overlaps the copy of board from (28, 0) at (29, 10) mm",
    ),
    case(
        "board-text-font",
        &[(
            "<!-- TOP -->",
            r#"<Set><Features><Text textString="REV A" fontSize="8"><BoundingBox lowerLeftX="2" lowerLeftY="14" upperRightX="8" upperRightY="16"/></Text></Features></Set>"#,
        )],
        r#""REV A" on TOP at (5, 15) mm"#,
    ),
];

#[test]
fn each_planted_fault_is_found_in_both_formats() {
    assert_cases(CASES, |case| edited(BOARD, case.edits));
    let mut options = CheckOptions::default();
    options.only.push("board".into());
    for case in CASES {
        let report = Input::from_reader(&as_lep(edited(BOARD, case.edits))[..]).unwrap().check_with(&options).unwrap();
        assert!(report.findings().iter().any(|f| f.rule == case.rule && f.message.contains(case.says)), "{report}");
    }
}

#[test]
fn text_in_an_embedded_font_is_no_guess() {
    let has_guess = |name| rules(&check(std::fs::read(fixture(name)).unwrap())).contains(&"board-text-font");
    assert!(has_guess("shapes/text-plain.xml") && !has_guess("shapes/text-embedded-font.xml"));
}

#[test]
fn a_part_whose_package_is_a_net_tie_excuses_its_own_copper_and_no_other() {
    let bridge =
        r#"<Set><Features><Location x="10" y="10"/><RectCenter width="2" height="0.5"/></Features></Set><!-- TOP -->"#;
    let bridged = edited(BOARD, &[("<!-- TOP -->", bridge)]);
    assert_eq!(rules(&check(&bridged)), ["copper-short"]);
    let tied = bridged.replace(r#"name="CHIP""#, r#"name="NetTie-2""#).replace(r#"Ref="CHIP""#, r#"Ref="NetTie-2""#);
    let report = check(&tied);
    assert!(report.findings().is_empty() && report.skipped()[0].contains("the pins of R1, R2"), "{report}");
    let report = check(edited(&tied, &[super::copper::BRIDGE]));
    let spot = report.findings()[0].copper.as_ref().unwrap();
    assert!((spot.x_mm - 9.0).hypot(spot.y_mm - 7.0) < 0.3, "{report}");
}

#[test]
fn messages_have_the_names_that_people_use_and_the_json_has_the_files() {
    let prefixed = [("net=\"", "NET:"), ("refDes=\"", "CMP:"), ("componentRef=\"", "CMP:")];
    let open = edited(BOARD, &[(r#"endX="19""#, r#"endX="15""#)]);
    let report = check(prefixed.iter().fold(open, |xml, (key, prefix)| xml.replace(key, &format!("{key}{prefix}"))));
    let finding = &report.findings()[0];
    assert!(finding.message.starts_with("A: no copper leads from pin R2.1"), "{report}");
    assert_eq!(finding.copper.as_ref().unwrap().nets, ["NET:A"]);
}

#[test]
fn a_picture_has_a_ring_around_each_finding() {
    let scratch = Scratch::new();
    scratch.write("sound.xml", BOARD).write("short.xml", edited(BOARD, &[super::copper::BRIDGE]));
    scratch.run(&["check", "sound.xml", "--view", "sound.svg"]).ok();
    let shown = scratch.run(&["check", "short.xml", "--view", "short.svg"]).exits(1).stdout;
    assert!(shown.contains("copper-short"), "{shown}");
    let has_errors = |name| scratch.text(name).contains("<title>Errors</title>");
    assert!(has_errors("short.svg") && !has_errors("sound.svg"));
}

#[test]
fn a_view_that_cannot_be_made_leaves_no_file() {
    let scratch = Scratch::new();
    scratch.write("a.xml", BOARD).write("b.xml", BOARD).write("cut.xml", &BOARD[..900]);
    scratch.run(&["check", "a.xml", "b.xml", "--view", "out.html"]).exits(2).says("name one file");
    scratch.run(&["check", "a.xml", "--view", "out.txt"]).exits(2).says("must end in .html");
    scratch.run(&["check", "cut.xml", "--view", "out.html"]).exits(2);
    assert_eq!(scratch.files(), ["a.xml", "b.xml", "cut.xml"]);
}

#[test]
fn a_panels_tooling_hole_needs_no_ring() {
    use crate::inline::{file, hole, on, pad, step};
    let drilled =
        on("TOP", &[pad((2.0, 2.0), "", "")]) + &on("DRILL", &[hole((2.0, 2.0), "", "PLATED").replace("0.3", "2")]);
    let repeat = r#"<StepRepeat stepRef="board" x="0" y="0" nx="1" ny="1"/>"#;
    let found = rules(&check(file("", &(step("board", "") + &step("panel", &(drilled + repeat))))));
    assert!(found.contains(&"copper-bare-hole") && !found.contains(&"copper-no-ring"), "{found:?}");
}
