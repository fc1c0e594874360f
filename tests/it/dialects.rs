//! How each exporter, and the IEC generation of the format, departs from revision C.

use std::f64::consts::PI;

use crate::boards::{assert_nets, assert_pins, board, plated, trio};
use crate::primitives::spoke;
use crate::reader::{Element, Hole, Transform, assert_near};
use crate::shapes::polar;
use crate::trips::{convert, source, to_lep};

#[test]
fn kicad_9() {
    let board = board("kicad9", &[]);
    for (part, x, angle) in [("Q1", 10.0, 180.0), ("Q2", 20.0, 90.0), ("Q3", 30.0, 150.0)] {
        assert_pins(&board, part, "B.Cu", &trio(Transform::place((x, 10.0), angle, false)));
    }
    assert_eq!(board.nets()["A"], "Q1.1 Q2.1 Q3.1");
    board.joins("A").area(20.0);
}

#[test]
fn kicad_8() {
    let board = board("kicad8", &[]);
    assert_pins(&board, "CMP:Q1", "LAYER:top", &[("PIN:1", (11.0, 8.0)), ("PIN:3", (8.5, 11.0))]);
    assert_pins(&board, "CMP:Q2", "LAYER:bottom", &[("PIN:1", (18.0, 9.0)), ("PIN:3", (21.0, 11.5))]);
    assert_nets(&board, &[("NET:A", "CMP:Q1.PIN:1 CMP:Q2.PIN:1")]);
}

#[test]
fn kicad_pin_with_several_shapes() {
    let board = board("kicad-pin-shapes", &[]);
    let copper = board.layer("TOP");
    copper.area(2.0).bounds([8.5, 9.5, 11.5, 10.5]).solid(&[board.pin("S1", "1").at]);
    assert!(board.nets()["GND"].starts_with("S1.1"));
}

#[test]
fn altium() {
    let board = board("altium", &[]);
    assert_nets(&board, &[("GND", "J1.1 via")]);
    assert_pins(&board, "J1", "Bottom Layer", &[("1", (7.0, 10.0)), ("2", (10.0, 10.0)), ("3", (13.0, 10.0))]);
    let pin = |x| plated((x, 10.0), 1.0, (1, 2));
    let mounting = Hole { plated: false, ..plated((30.0, 20.0), 3.0, (1, 2)) };
    assert_eq!(board.holes(), [pin(7.0), plated((7.0, 20.0), 0.5, (1, 2)), pin(10.0), pin(13.0), mounting]);
    board.layer("Top Layer").solid(&[(25.0, 5.0)]);
}

#[test]
fn allegro_17() {
    let board = to_lep(&source("boards/allegro17.xml"));
    board.layer("TOP").bounds([19.0, 19.5, 21.0, 20.5]);
    board.layer("L2").bounds([19.5, 19.0, 20.5, 21.0]);
    assert_pins(&board, "R1", "BOTTOM", &[("1", (11.0, 10.0)), ("2", (9.0, 10.0))]);
    assert_eq!(board.nets()["A"], "R1.1");
    assert_eq!(board.level("L2").layer, 2);
}

#[test]
fn allegro_16() {
    let board = board("allegro16", &[]);
    assert_pins(&board, "J1", "BOTTOM", &[("1", (12.7, 12.7)), ("2", (12.7, 15.24))]);
    assert_nets(&board, &[("A", "J1.1"), ("B", "J1.2")]);
    assert_eq!(board.holes(), [12.7, 15.24].map(|y| plated((12.7, y), 1.016, (1, 2))));
}

#[test]
fn zuken() {
    let board = board("zuken", &[]);
    let pins = board.part("board:Q1").pins;
    assert_eq!(pins.len(), 3);
    for (pin, (_, at)) in pins.iter().zip(trio(Transform::shift((10.0, 10.0)))) {
        assert_near(pin.at, at);
        board.lands(pin).area(1.0).solid(&[at]);
    }
    let [base, collector] = [0, 2].map(|n| format!("board:Q1.{}", pins[n].number));
    assert_nets(&board, &[("board:IN", &base), ("board:OUT", &collector)]);
}

#[test]
fn iec_61182_2() {
    let board = to_lep(&source("boards/iec-61182-2.cvg"));
    assert!(!board.warnings.contains(&"unknown-item".to_owned()));
    assert_pins(&board, "R1", "TOP", &[("1", (9.0, 10.0)), ("2", (11.0, 10.0))]);
    assert_nets(&board, &[("A", "R1.1"), ("B", "R1.2 via")]);
    assert_eq!(board.holes(), [plated((15.0, 10.0), 0.4, (1, 2))]);
    board.joins("B").area(5.0);
    let first_spoke = Transform::shift((30.0, 20.0)).apply(polar(2.5, 45.0));
    board.layer("TOP").area(3.0 + 5.0 * PI - 4.0 * spoke(3.0, 2.0, 0.5)).clear(&[first_spoke]);
    let slots = board.tagged("slot");
    assert_eq!(slots.len(), 2);
    slots[0].inside().area(12.0);
    slots[1].inside().area(12.0 + PI);
}

#[test]
fn only_the_illegal_root_of_the_iec_form_is_renamed_on_the_way_back() {
    let xml = source("boards/iec-61182-2.cvg");
    let (back, warnings) = convert(&convert(&xml, "board.igs", &[]).0, "board.xml", &[]);
    assert_eq!(warnings, ["renamed"]);
    let expected = xml.replace("61182-2-X", "IPC-2581");
    assert_eq!(Element::parse(&expected).changes(&Element::parse(&back)), [""; 0]);
}

#[test]
fn an_arc_of_unstated_sense_is_a_guess_in_revision_b() {
    let unstated = source("shapes/arc.xml").replace(r#" clockwise="false""#, "");
    assert!(to_lep(&unstated).warnings.is_empty());
    assert_eq!(to_lep(&unstated.replace(r#"revision="C""#, r#"revision="B""#)).warnings, ["missing-value"]);
}

#[test]
fn the_iec_form_keeps_layer_functions() {
    // The IEC form has no word for a plane.
    let demo = source("demo.xml").replace(r#"layerFunction="PLANE""#, r#"layerFunction="CONDUCTOR""#);
    let functions = |xml: &str| {
        let layers = to_lep(xml).levels().into_iter().filter(|level| !level.name.starts_with("(hidden "));
        layers.map(|level| level.function).collect::<Vec<_>>()
    };
    let (iec, _) = convert(&demo, "iec.xml", &["--revision", "iec"]);
    assert_eq!(functions(&iec), functions(&demo));
}

#[test]
fn a_hole_that_only_its_drill_layer_calls_a_via_is_one() {
    let xml = source("boards/altium.xml");
    let vias = |xml: &str| convert(xml, "board.igs", &[]).0.lines().filter(|line| line.starts_with("132,")).count();
    let plated_in_its_stack = xml.replacen(r#"platingStatus="VIA""#, r#"platingStatus="PLATED""#, 1);
    assert!(plated_in_its_stack != xml && plated_in_its_stack.contains(r#"platingStatus="VIA""#));
    assert_eq!(vias(&plated_in_its_stack), vias(&xml));
}
