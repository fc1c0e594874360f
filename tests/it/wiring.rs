//! The ways in which a source can say which pin is on which pad, net and BOM line.

use crate::boards::assert_nets;
use crate::inline::{self, LAND, board, file, hole, on, pad, resistor, seen, step};
use crate::support::Scratch;

const LEFT: (f64, f64) = (9.0, 10.0);
const RIGHT: (f64, f64) = (11.0, 10.0);

fn report(xml: &str, kind: &str, format: &str) -> String {
    Scratch::new().write("board", xml).run(&["report", kind, "board", "--format", format]).ok().stdout
}

#[test]
fn pads_on_nets_wire_the_pins_over_them() {
    let pads = on("TOP", &[pad(LEFT, "A", ""), pad(RIGHT, "B", "")]);
    assert_nets(&seen(&board(&(resistor("X", 0.0) + &pads)), &[]), &[("A", "R1.1"), ("B", "R1.2")]);
}

#[test]
fn phy_nets_wire_the_pads_under_their_points() {
    let net = |name, x| {
        format!(r#"<PhyNet name="{name}"><PhyNetPoint x="{x}" y="10.2" layerRef="TOP">{LAND}</PhyNetPoint></PhyNet>"#)
    };
    let nets = format!(r#"<PhyNetGroup name="g">{}{}</PhyNetGroup>"#, net("A", 9), net("B", 11));
    let pads = on("TOP", &[pad(LEFT, "", "1"), pad(RIGHT, "", "2")]);
    assert_nets(&seen(&board(&(resistor("X", 0.0) + &nets + &pads)), &[]), &[("A", "R1.1"), ("B", "R1.2")]);
}

#[test]
fn a_pin_finds_a_rounded_pad_on_its_own_side_only() {
    let nets = r#"<LogicalNet name="A"><PinRef componentRef="R1" pin="1"/></LogicalNet>"#;
    let pads = on("TOP", &[pad((9.29, 9.29), "", "")]) + &on("BOTTOM", &[pad((10.71, 10.71), "", "")]);
    let found = seen(&board(&(resistor("X", 45.0) + nets + &pads)), &[]);
    found.lands(&found.pin("R1", "1")).area(1.0).solid(&[(9.29, 9.29)]);
    assert_eq!(found.pin("R1", "2").entity.integer(4), 0);
}

#[test]
fn the_pads_tell_whether_references_go_by_a_pins_number_or_its_name() {
    let part = resistor("X", 0.0).replace(r#"number="1""#, r#"number="1" name="2""#);
    let part = part.replace(r#"number="2""#, r#"number="2" name="1""#);
    for (left, right, warnings) in [("1", "2", &[][..]), ("2", "1", &["invalid-value"])] {
        let found =
            seen(&board(&(part.clone() + &on("TOP", &[pad(LEFT, "A", left), pad(RIGHT, "B", right)]))), warnings);
        assert_nets(&found, &[("A", "R1.1"), ("B", "R1.2")]);
        assert_eq!(found.pin("R1", "1").at, LEFT);
    }
}

#[test]
fn a_top_part_that_must_be_turned_to_meet_its_pads_is_warned_of() {
    let found = seen(
        &board(&(resistor("X", 0.0) + &on("TOP", &[pad(RIGHT, "A", "1"), pad(LEFT, "B", "2")]))),
        &["invalid-value"],
    );
    assert_eq!(found.pin("R1", "1").at, RIGHT);
}

#[test]
fn a_capped_via_in_a_pad_is_a_via() {
    let pads = on("TOP", &[pad(LEFT, "A", "1"), pad(RIGHT, "B", "2")]);
    let xml = board(&(resistor("X", 0.0) + &pads + &on("DRILL", &[hole(LEFT, "A", "VIA_CAPPED")])));
    assert_nets(&seen(&xml, &[]), &[("A", "R1.1 via"), ("B", "R1.2")]);
}

#[test]
fn a_hole_stated_twice_in_two_ways_is_warned_of() {
    let holes = |net, status| board(&on("DRILL", &[hole(LEFT, "A", "PLATED"), hole(LEFT, net, status)]));
    seen(&holes("A", "PLATED"), &[]);
    seen(&holes("A", "NONPLATED"), &["invalid-value"]);
    seen(&holes("B", "PLATED"), &["net-conflict"]);
}

#[test]
fn each_board_of_a_file_takes_its_own_bom_line() {
    let bom = |step, number, placed| {
        let header = format!(r#"<BomHeader assembly="x" revision="1"><StepRef name="{step}"/></BomHeader>"#);
        let item =
            format!(r#"<BomItem OEMDesignNumberRef="{number}"><RefDes name="R1" populate="{placed}"/></BomItem>"#);
        format!(r#"<Bom name="{step}">{header}{item}</Bom>"#)
    };
    let steps = step("a", &resistor("X", 0.0)) + &step("b", &resistor("X", 0.0));
    let xml = file(&(bom("a", "RES_1K", false) + &bom("b", "RES_47K", true)), &steps);
    seen(&xml, &[]);
    let rows = report(&xml, "placement", "csv");
    let row = |step| rows.lines().find(|row| row.starts_with(step)).unwrap();
    assert!(row("a,").contains("RES_1K") && row("b,").contains("RES_47K"), "{rows}");
}

#[test]
fn a_probe_aims_at_the_pad_rather_than_the_pin() {
    let pads = on("TOP", &[pad((8.45, 10.0), "A", "1"), pad((11.55, 10.0), "B", "2")]);
    let records = report(&board(&(resistor("X", 0.0) + &pads)), "netlist", "ipc-d-356");
    assert!(records.contains("X+008450Y+010000") && records.contains("X+011550Y+010000"), "{records}");
    let rings = pads.replace(LAND, r#"<Donut shape="ROUND" outerDiameter="1.4" innerDiameter="0.8"/>"#);
    let records = report(&board(&(resistor("X", 0.0) + &rings)), "netlist", "ipc-d-356");
    assert!(records.contains("X+009000Y+010000"), "{records}");
}

#[test]
fn a_plated_slot_has_its_net_and_is_cut_once_to_its_layers_depth() {
    let slot = r#"<SlotCavity name="s" platingStatus="PLATED"><Location x="9" y="9"/><Oval width="3" height="1"/></SlotCavity>"#;
    let slots = |layers: &[&str]| {
        let xml = board(&layers.iter().map(|layer| on(layer, &[inline::set("A", slot)])).collect::<String>());
        seen(&xml, &[]);
        let rows = report(&xml, "drill", "csv");
        rows.lines()
            .skip(1)
            .map(|row| row.split(',').skip(4).step_by(10).collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
    };
    assert_eq!(slots(&["DRILL", "TOP"]), ["slot A"]);
    assert_eq!(slots(&["BLIND"]), ["cavity A"]);
}
