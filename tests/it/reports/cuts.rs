//! Back drills, square holes, slots and cavities, in the drill table and in IPC-D-356.

use super::tester::records;
use super::{case, fields, report};
use crate::inline::{board, on, pad, resistor};
use crate::support::Scratch;

fn rows(xml: &str, names: &[&str]) -> Vec<String> {
    fields(&report(xml, &["drill", "--json"]).ok().json()["holes"], names)
}

fn face_down(xml: &str) -> String {
    let panel = r#"<Step name="p"><StepRepeat stepRef="b" x="50" y="0" nx="1" ny="1" mirror="true"/></Step></CadData>"#;
    xml.replace("</CadData>", panel)
}

#[test]
fn a_back_drill_has_a_row_of_its_own_kind() {
    let names = ["tool", "kind", "diameter_mm", "plated", "from_layer", "to_layer", "from_side"];
    let (hole, layer) = ("1 hole 0.3 true 1 4 ", case("backdrill-layer"));
    assert_eq!(rows(&layer, &names), [hole, "2 backdrill 0.8 false 3 4 bottom"]);
    assert_eq!(rows(&face_down(&layer), &names), [hole, "2 backdrill 0.8 false 1 2 top"]);
    assert_eq!(rows(&case("backdrill-spec"), &names), [hole, "2 backdrill 0.5 false 3 4 bottom"]);
}

#[test]
fn no_probe_is_on_the_side_that_is_drilled_away() {
    let via = "307S                VIA   -    MD0300PA01X+010000Y+010000X0600Y0000R000   L01L02";
    let xml = case("backdrill-spec");
    assert_eq!(records(&xml), [via]);
    let land = r#"<Set net="S" padUsage="VIA"><Pad><Location x="10" y="10"/><Circle diameter="0.6"/></Pad></Set>"#;
    assert_eq!(records(&xml.replace("</Step>", &(on("BOT", &[land.into()]) + "</Step>"))), [via]);
    let access: Vec<_> =
        records(&case("backdrill-layer")).iter().map(|r| format!("{} {}", &r[..3], &r[38..41])).collect();
    assert_eq!(access, ["327 A01", "307 A01"]);
}

#[test]
fn a_square_hole_is_listed_once_with_a_tool_of_its_own() {
    let xml = case("square-hole");
    assert_eq!(rows(&xml, &["tool", "kind", "x_mm", "diameter_mm"]), ["1 hole 20.0 4.0", "2 square 10.0 4.0"]);
    for xml in [&xml, &xml.replace("NONPLATED", "PLATED")] {
        assert_eq!(records(xml).len(), 2);
    }
    let info = Scratch::new().write("board", xml).run(&["info", "board"]).ok().stdout;
    assert!(info.contains(" 1 hole, 1 slot,"), "{info}");
}

#[test]
fn a_square_hole_is_its_pins() {
    let hole =
        r#"<Set net="A"><Hole name="h" diameter="0.5" platingStatus="PLATED" type="SQUARE" x="9" y="10"/></Set>"#;
    let lands = ["TOP", "BOTTOM"].map(|layer| on(layer, &[pad((9.0, 10.0), "A", "1")])).concat();
    let xml = board(&(resistor("X", 0.0) + &lands + &on("DRILL", &[hole.into()])));
    assert_eq!(rows(&xml, &["kind", "usage", "net"]), ["square pin A"]);
    assert_eq!(records(&xml), ["317A                R1    -1    D0500PA00X+009000Y+010000X1000Y1000R000"]);
}

#[test]
fn a_square_blind_via_is_a_via_with_layers() {
    let xml = case("square-blind-via");
    assert_eq!(rows(&xml, &["kind", "from_layer", "to_layer", "usage", "net"]), ["slot 1 2 via A"]);
    assert_eq!(records(&xml), ["307A                VIA   -    MD0300PA01X+008000Y+005000X1000Y0800R000   L01L02"]);
}

#[test]
fn what_a_rout_layer_cuts_has_rows() {
    let names = ["kind", "x_mm", "y_mm", "diameter_mm", "length_mm"];
    assert_eq!(rows(&case("cutout-on-rout-layer"), &names), ["slot 30.0 5.0 2.0 12.0", "slot 15.0 15.0 10.0 10.0"]);
}

#[test]
fn a_cavity_has_its_depth_or_its_floor() {
    let (xml, names) = (case("cavity-island"), ["kind", "from_layer", "from_side", "depth_mm", "floor_mm"]);
    assert_eq!(rows(&xml, &names), ["cavity null top 0.5 null"]);
    let floored = xml.replace(r#"<MaterialCut depth="0.5"/>"#, r#"<MaterialLeft thickness="0.25"/>"#);
    assert_eq!(rows(&face_down(&floored), &names), ["cavity null bottom null 0.25"]);
}
