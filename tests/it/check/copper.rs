//! Copper against the netlist.

use super::{BOARD, Case, as_lep, assert_cases, case, check, edited, rules};
use crate::inline::{board, hole, on, pad, rectangle, resistor, set};
use crate::support::fixture;

/// A track of net A that ends on the track of net B at (9, 7).
pub const BRIDGE: (&str, &str) = (
    "<!-- TOP -->",
    r#"<Set net="A"><Features><Line startX="14" startY="10" endX="9" endY="7"><LineDescRef id="TRACK"/></Line></Features></Set>"#,
);
/// A hole of net A, with no antipad in the plane.
const HOLE_INTO_PLANE: (&str, &str) = (
    "<!-- DRILL -->",
    r#"<Set net="A"><Hole name="V3" diameter="0.4" platingStatus="VIA" plusTol="0" minusTol="0" x="15" y="10"/></Set>"#,
);
const NO_ANTIPAD: (&str, &str) =
    (r#"<Features><Location x="9" y="5"/><StandardPrimitiveRef id="ANTIPAD"/></Features>"#, "");
const SECOND_VIA: &str =
    r#"<Hole name="V2" diameter="0.4" platingStatus="VIA" plusTol="0" minusTol="0" x="21" y="5"/>"#;
const BOTTOM_TRACK: &str =
    r#"<Features><Line startX="9" startY="5" endX="21" endY="5"><LineDescRef id="TRACK"/></Line></Features>"#;

pub const CASES: &[Case] = &[
    case("copper-short", &[BRIDGE], "A and B meet on TOP at (9, 7) mm"),
    case("copper-short", &[HOLE_INTO_PLANE, NO_ANTIPAD], "A and B meet on PLANE"),
    case("copper-short", &[BRIDGE, (r#"<Set net="A"><Features>"#, "<Set><Features>")], "a track without a net"),
    // The track's round end stops 0.01 mm short of the pad.
    case(
        "copper-open",
        &[(r#"endX="19""#, r#"endX="18.39""#)],
        "A: no copper leads from pin R2.1 on TOP at (19, 10) mm to pin R1.2",
    ),
    case("copper-open", &[(r#"toLayer="BOTTOM""#, r#"toLayer="PLANE""#)], "B: "),
    case("copper-open", &[(r#"platingStatus="VIA""#, r#"platingStatus="NONPLATED""#)], "B: "),
    case(
        "copper-stray-pin",
        &[
            (
                r#"<Pad><Location x="19" y="10"/><StandardPrimitiveRef id="PAD"/><PinRef componentRef="R2" pin="1"/></Pad>"#,
                "",
            ),
            (
                "<!-- TOP -->",
                r#"<Set><Pad><Location x="19" y="10"/><StandardPrimitiveRef id="PAD"/><PinRef componentRef="R2" pin="1"/></Pad></Set>"#,
            ),
        ],
        "pin R2.1 on TOP at (19, 10) mm is joined to A",
    ),
];

#[track_caller]
fn assert_clean(edits: &[(&str, &str)]) {
    let report = check(edited(BOARD, edits));
    assert!(report.findings().is_empty() && report.skipped().is_empty(), "{report}");
}

#[test]
fn each_planted_fault_is_found() {
    assert_cases(CASES, |case| edited(BOARD, case.edits));
}

#[test]
fn each_planted_fault_is_found_in_the_lep_too() {
    assert_cases(CASES, |case| String::from_utf8(as_lep(edited(BOARD, case.edits))).unwrap());
}

#[test]
fn a_track_that_just_reaches_its_pad_joins_it() {
    assert_clean(&[(r#"endX="19""#, r#"endX="18.4""#)]);
}

#[test]
fn a_plane_without_a_net_may_carry_one() {
    let other_antipad = NO_ANTIPAD.0.replace("\"9\"", "\"21\"");
    let stub = BOTTOM_TRACK.replace("endX=\"21\"", "endX=\"10\"");
    assert_clean(&[
        (NO_ANTIPAD.0, &NO_ANTIPAD.0.replace("\"9\"", "\"3\"")),
        (&other_antipad, ""),
        (BOTTOM_TRACK, &stub),
    ]);
}

#[test]
fn a_slot_joins_layers_only_if_it_is_plated() {
    let slot = r#"<SlotCavity name="S" platingStatus="PLATED" plusTol="0" minusTol="0"><Location x="21" y="5"/><Oval width="0.6" height="0.3"/></SlotCavity>"#;
    assert_clean(&[(SECOND_VIA, slot)]);
    assert_eq!(rules(&check(edited(BOARD, &[(SECOND_VIA, &slot.replace("PLATED", "NONPLATED"))]))), ["copper-open"]);
}

#[test]
fn nets_that_are_tied_on_purpose_are_no_short() {
    let tie = r#"<Set><NetShort><NetRef name="A"/><NetRef name="B"/><Location x="9" y="7"/><LayerRef name="TOP"/></NetShort></Set></LayerFeature>"#;
    assert_clean(&[BRIDGE, ("</LayerFeature>", tie)]);
}

#[test]
fn a_view_without_a_layers_copper_is_searched_for_shorts_only() {
    let report = check(edited(BOARD, &[BRIDGE, (BOTTOM_TRACK, "")]));
    assert_eq!(rules(&report), ["copper-short", "copper-missing"]);
    assert_eq!(report.skipped(), ["the search for opens: step board has no copper on BOTTOM"]);
}

#[test]
fn a_file_without_copper_layers_says_so() {
    let report = check(
        BOARD.replace("\"SIGNAL\"", "\"DOCUMENT\"").replace("layerFunction=\"PLANE\"", "layerFunction=\"DOCUMENT\""),
    );
    assert_eq!(report.skipped(), ["copper against the netlist: the file has no copper layers"]);
}

#[test]
fn a_short_and_an_open_planted_in_the_demo_board_are_its_only_findings() {
    let demo = std::fs::read_to_string(fixture("demo.xml")).unwrap();
    // U1's pin 1 loses its track; a new track joins pins 1 and 2 of J1.
    let track = r#"<Line startX="27.8" startY="23.8" endX="24.8" endY="23.8">"#;
    let report = check(edited(&demo, &[(track, r#"<Line startX="55" startY="29.89" endX="55" endY="27.35">"#)]));
    let found: Vec<_> = report.findings().iter().map(|f| (f.rule, f.copper.as_ref().unwrap().nets.join("+"))).collect();
    assert_eq!(found, [("copper-short", "3V3+IO1".to_owned()), ("copper-open", "3V3".to_owned())], "{report}");
    let open = report.findings()[1].copper.as_ref().unwrap();
    assert_eq!((open.layer.as_str(), open.x_mm, open.y_mm), ("TOP", 27.8, 23.8));
}

#[test]
fn a_view_that_does_not_name_its_inner_layers_is_known_by_its_vias() {
    let via = |x| {
        format!(
            r#"<Set net="B"><Hole name="H{x}" diameter="0.4" platingStatus="VIA" plusTol="0" minusTol="0" x="{x}" y="15"/></Set>"#
        )
    };
    let view = |vias: u32| {
        let holes: String = (1..=vias).map(via).collect();
        let no_plane = (r#"layerFunction="PLANE""#, r#"layerFunction="DOCUMENT""#);
        check(edited(BOARD, &[no_plane, (r#"endX="19""#, r#"endX="15""#), ("<!-- DRILL -->", &holes)]))
    };
    assert_eq!(rules(&view(7)), ["copper-open"]);
    let report = view(8);
    assert!(rules(&report) == ["copper-missing"] && report.skipped()[0].contains("8 of its 10 vias"), "{report}");
}

/// The pin is on a net only through that pad.
#[test]
fn a_pad_that_names_its_pin_as_allegro_16_does_is_that_pins_pad() {
    let named =
        r#"<Pad><Location x="19" y="10"/><StandardPrimitiveRef id="PAD"/><PinRef componentRef="R2" pin="1"/></Pad>"#;
    let dotted = r#"<Pad pin="R2.1"><Location x="19" y="10"/><StandardPrimitiveRef id="PAD"/></Pad>"#;
    let report = check(edited(BOARD, &[(named, dotted), (r#"endX="19""#, r#"endX="15""#)]));
    assert!(report.to_string().contains("no copper leads from pin R2.1"), "{report}");
}

#[test]
fn a_back_drill_parts_the_layers_that_it_takes_from_a_pin() {
    let track = r#"<Features><Line startX="9" startY="10" endX="11" endY="10"><LineDesc lineEnd="ROUND" lineWidth="0.2"/></Line></Features>"#;
    let pins = [(9.0, "1"), (11.0, "2")];
    let lands = ["TOP", "L3", "BOTTOM"].map(|layer| on(layer, &pins.map(|(x, pin)| pad((x, 10.0), "A", pin)))).concat();
    let holes = on("DRILL", &pins.map(|(x, _)| hole((x, 10.0), "A", "PLATED")));
    let backdrill = on("BLIND", &[hole((9.0, 10.0), "", "NONPLATED").replace("0.3", "0.5")]);
    for (layer, opens) in [("TOP", 1), ("L3", 0)] {
        let routing = on(layer, &[set("A", track)]) + &on("L2", &[pad((1.0, 1.0), "", "")]);
        let xml = board(&(resistor("X", 0.0) + &lands + &holes + &backdrill + &routing));
        let report = check(xml.replace("NEGATIVE", "POSITIVE"));
        assert_eq!(rules(&report).iter().filter(|&&rule| rule == "copper-open").count(), opens, "{report}");
    }
}

#[test]
fn a_square_hole_is_judged_once_and_a_plated_cavity_has_no_land_to_spoil() {
    let faults = |layer, cut: &str| {
        let report = check(board(&(on("TOP", &[pad((9.0, 10.0), "A", "")]) + &on(layer, &[set("A", cut)]))));
        rules(&report).iter().filter(|rule| ["copper-no-ring", "copper-bare-hole"].contains(rule)).count()
    };
    let square = r#"<Hole name="h" diameter="1.2" platingStatus="PLATED" type="SQUARE" x="9" y="10"/>"#;
    assert_eq!([square, &square.replace("1.2", "0.8")].map(|hole| faults("DRILL", hole)), [1, 0]);
    let slot =
        r#"<SlotCavity name="s" platingStatus="PLATED"><Location x="9" y="10"/><Circle diameter="5"/></SlotCavity>"#;
    let cavity = slot.replace("</S", r#"<MaterialCut depth="0.2" startCutLayer="BOTTOM"/></S"#);
    assert_eq!([slot, &cavity].map(|cut| faults("DRILL", cut)), [1, 0]);
}

#[test]
fn the_island_of_a_plated_cavity_is_not_plated() {
    let shorts = |island: &str| {
        let contour = rectangle("Polygon", [5.0, 5.0, 15.0, 15.0], "") + island;
        let cavity =
            format!(r#"<SlotCavity name="c" platingStatus="PLATED"><Contour>{contour}</Contour></SlotCavity>"#);
        let xml = board(&(on("TOP", &[pad((10.0, 10.0), "B", "")]) + &on("BLIND", &[set("A", &cavity)])));
        rules(&check(xml)).contains(&"copper-short")
    };
    assert!(shorts(""));
    assert!(!shorts(&rectangle("Cutout", [7.0, 7.0, 13.0, 13.0], "")));
}
