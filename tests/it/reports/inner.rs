//! Parts that are not on an outer layer.

use super::tester::records;
use super::{case, fields, report};
use crate::inline::{board, on, pad, resistor};

const NET: &str = r#"<LogicalNet name="A"><PinRef componentRef="R1" pin="1"/></LogicalNet>"#;

fn sides(xml: &str) -> Vec<String> {
    fields(&report(xml, &["placement", "--json"]).ok().json()["parts"], &["designator", "side", "layer"])
}

#[test]
fn an_embedded_part_is_inner_and_has_no_probe_point() {
    let net = NET.replace("</L", r#"<PinRef componentRef="R2" pin="1"/></L"#);
    let xml = case("embedded-part").replace("</Step>", &(net + "</Step>"));
    assert_eq!(sides(&xml), ["R1 inner inside", "R2 top L1"]);
    let pins = &report(&xml, &["netlist", "--json"]).ok().json()["nets"][0]["pins"];
    assert_eq!(fields(pins, &["designator", "side"]), ["R1 inner", "R2 top"]);
    assert_eq!(records(&xml), ["327A                R2    -1          A01X+011000Y+005000"]);
}

#[test]
fn no_machine_places_an_embedded_part() {
    let run = report(&case("embedded-part"), &["placement", "--format", "assembler"]).ok();
    assert_eq!(Vec::from_iter(run.stdout.lines().skip(1)), ["R2,res,chip,12,5,12,5,top,0"]);
    run.says("the placement of R1, which lies inside the board");
}

#[test]
fn a_part_on_an_exposed_inner_layer_keeps_its_face_and_its_probe() {
    let part = resistor("X", 0.0).replace(r#"layerRef="TOP""#, r#"layerRef="L3""#) + NET;
    let lands = [on("TOP", &[pad((1.0, 1.0), "", "")]), on("L3", &[pad((9.0, 10.0), "A", "1")])].concat();
    let buried = board(&(part.clone() + &lands));
    assert_eq!(sides(&buried), ["R1 inner L3"]);
    assert!(!records(&buried).concat().contains("R1"));

    let coverlay = r#"<Layer name="C" layerFunction="DIELCOVERLAY" side="TOP" polarity="POSITIVE"/><Step "#;
    for xml in [buried, board(&part)].map(|xml| xml.replace("<Step ", coverlay)) {
        assert_eq!(sides(&xml), ["R1 top L3"]);
        assert!(records(&xml)[0].starts_with("327A                R1    -1          A03X+009000"));
    }
}
