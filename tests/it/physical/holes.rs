//! Holes, back drills and lands.

use super::{as_revision_c, case};
use crate::inline::seen;
use crate::reader::Board;
use crate::trips::{bare, to_lep, to_xml};

/// Each hole's place, diameter, plating and span, from the left and then the smallest.
fn holes(board: &Board) -> Vec<String> {
    let mut holes = board.holes();
    holes.sort_by(|a, b| a.at.0.total_cmp(&b.at.0).then(a.diameter.total_cmp(&b.diameter)));
    let plating = |plated| if plated { "plated" } else { "bare" };
    holes.iter().map(|h| format!("{:?} {} {} {:?}", h.at, h.diameter, plating(h.plated), h.span)).collect()
}

fn backdrills(board: &Board) -> usize {
    let points = board.file.all(116).map(|(_, point)| point);
    points.filter(|point| board.file.tag(point, "hole_backdrill").is_some()).count()
}

#[test]
fn a_holes_xform_moves_and_scales_it() {
    let xml = case("hole-xform");
    let restated = as_revision_c(&xml);
    assert!(!restated.contains("<Xform"), "{restated}");
    for board in [seen(&xml, &[]), to_lep(&restated)] {
        assert_eq!(holes(&board), ["(13.0, 10.0) 2 bare (1, 2)", "(20.0, 10.0) 4 bare (1, 2)"]);
    }
}

#[test]
fn a_square_hole_has_its_edge_and_turns_with_its_xform() {
    let xml = case("square-hole");
    seen(&xml, &[]).tagged("slot")[0].inside().area(16.0).bounds([8.0, 8.0, 12.0, 12.0]);
    let turned = xml.replace(r#"type="SQUARE">"#, r#"type="SQUARE"><Xform rotation="45"/>"#);
    let reach = 8.0_f64.sqrt();
    seen(&turned, &[]).tagged("slot")[0].inside().bounds([10.0 - reach, 10.0 - reach, 10.0 + reach, 10.0 + reach]);
}

#[test]
fn a_back_drill_that_only_a_spec_states_is_drilled() {
    let xml = case("backdrill-spec");
    let board = seen(&xml, &["missing-value"]);
    for board in [&board, &to_lep(&as_revision_c(&xml)), &to_lep(&to_xml(&bare(&board.file), &[]))] {
        assert_eq!(holes(board), ["(10.0, 10.0) 0.3 plated (1, 4)", "(10.0, 10.0) 0.5 bare (3, 4)"]);
        assert_eq!(backdrills(board), 1);
    }
}

#[test]
fn a_back_drill_on_its_own_layer_is_known_by_its_spec_or_its_place() {
    let xml = case("backdrill-layer");
    let without_spec = xml.replace(r#"<SpecRef id="BD"/>"#, "");
    let without_span = xml.replace(r#"<Span fromLayer="BOT" toLayer="L3"/>"#, "");
    let said_twice = xml.replace(r#"y="10"></Hole>"#, r#"y="10"><SpecRef id="BD"/></Hole>"#);
    for xml in [&xml, &without_spec, &without_span, &said_twice] {
        let board = seen(xml, &[]);
        assert_eq!(holes(&board), ["(4.0, 10.0) 0.3 plated (1, 4)", "(4.0, 10.0) 0.8 bare (3, 4)"]);
        assert_eq!(backdrills(&board), 1);
    }
    assert_eq!(backdrills(&seen(&without_spec.replace(r#"diameter="0.8""#, r#"diameter="0.2""#), &[])), 0);
}

#[test]
fn a_land_that_is_stated_twice_is_there_once() {
    let xml = case("pads-stated-twice");
    for board in [seen(&xml, &[]), to_lep(&as_revision_c(&xml))] {
        assert_eq!(board.layer("L1").area(1.6).pieces.len(), 2);
        board.lands(&board.pin("R1", "1")).solid(&[(4.0, 5.0)]);
    }
}

#[test]
fn a_hexagonal_thermal_has_the_four_spokes_of_ipcs_schema() {
    // The ring lies 1.25 to 1.73 from its centre across the flats, and 1.25 to 2 across the points.
    let spokes = [(11.5, 10.0), (10.0, 11.6), (8.5, 10.0), (10.0, 8.4)];
    seen(&case("thermal-hex-default"), &[]).layer("TOP").clear(&spokes).solid(&[(9.25, 11.3), (9.25, 8.7)]);
}

#[test]
fn diff_sees_a_back_drill_go() {
    let xml = case("backdrill-spec");
    let found = crate::trips::differences(&xml, &xml.replace(r#"<SpecRef id="BD"/>"#, ""));
    assert!(matches!(&found[..], [one] if one.contains("hole-removed")), "{found:?}");
}

/// A via at (10, 10) as Altium states it, from TOP to BOT.
const STACK: &str = r#"<PadStack net="S"><LayerHole name="h" diameter="0.3" platingStatus="VIA" x="10" y="10">
    <Span fromLayer="TOP" toLayer="BOT"/></LayerHole></PadStack><Datum "#;

#[test]
fn a_hole_that_a_pad_stack_states_too_keeps_its_back_drill_and_its_shape() {
    let xml = case("backdrill-spec").replacen("<Datum ", STACK, 1);
    for board in [seen(&xml, &["missing-value"]), to_lep(&as_revision_c(&xml))] {
        assert_eq!(holes(&board), ["(10.0, 10.0) 0.3 plated (1, 4)", "(10.0, 10.0) 0.5 bare (3, 4)"]);
    }
    let xml = xml.replace(r#"<SpecRef id="BD"/>"#, "").replace("<Hole ", r#"<Hole type="SQUARE" "#);
    for board in [seen(&xml, &[]), to_lep(&as_revision_c(&xml))] {
        board.tagged("slot")[0].inside().area(0.09);
    }
}

#[test]
fn a_back_drill_may_be_a_little_off_centre() {
    let xml = case("backdrill-layer").replace(r#"<SpecRef id="BD"/>"#, "");
    let (before, after) = xml.rsplit_once(r#"x="4""#).unwrap();
    assert_eq!(backdrills(&seen(&format!(r#"{before}x="4.02"{after}"#), &[])), 1);
    assert_eq!(backdrills(&seen(&format!(r#"{before}x="4.3"{after}"#), &[])), 0);
}

#[test]
fn a_back_drill_that_is_not_made_is_warned_of() {
    let xml = case("backdrill-spec");
    let hole = &xml[xml.find("<Hole ").unwrap()..xml.find("</Hole>").unwrap() + "</Hole>".len()];
    let slot = r#"<SpecRef id="BD"/><SlotCavity name="s" platingStatus="PLATED"><Location x="10" y="10"/>
        <Oval width="0.4" height="0.2"/></SlotCavity>"#;
    seen(&xml.replace(hole, slot), &["unrepresentable"]);
    let own_stack = STACK.replace("0.3", "0.8").replace("VIA", "NONPLATED").replace("TOP", "IN2");
    seen(
        &xml.replace(r#"<SpecRef id="BD"/>"#, "").replacen("<Datum ", STACK, 1).replacen("<Datum ", &own_stack, 1),
        &["approximated"],
    );
}

#[test]
fn a_hole_that_only_a_padstack_definition_has_is_warned_of() {
    let hole = r#"<PadstackHoleDef name="h" diameter="0.5" platingStatus="PLATED" x="0" y="0"/><PadstackPadDef "#;
    seen(&case("pad-shape-from-padstack").replacen("<PadstackPadDef ", hole, 1), &["missing-value"]);
}
