//! What IPC-D-356 and the drill table make of the cases.

use super::{case, fields, report};
use crate::inline::{board, on, pad, rectangle, resistor, set};

pub fn records(input: &str) -> Vec<String> {
    let text = report(input, &["netlist", "--format", "ipc-d-356"]).ok().stdout;
    text.lines().filter(|line| line.starts_with('3')).map(str::to_owned).collect()
}

/// Columns 73 and 74.
fn masks(input: &str) -> Vec<String> {
    records(input).iter().map(|record| record.get(72..74).unwrap_or_default().to_owned()).collect()
}

#[test]
fn the_heading_is_spelled_as_other_writers_spell_it() {
    let text = report(&case("tented"), &["netlist", "--format", "ipc-d-356"]).ok().stdout;
    assert!(text.contains("\nP  JOB   b\nP  UNITS CUST 1\nP  VER IPC-D-356"), "{text}");
}

#[test]
fn the_mask_field_tells_tented_vias_from_open_ones() {
    let xml = case("tented");
    assert_eq!(masks(&xml), ["S3", "S0"]);
    let open_on_top = xml.replace(r#"layerRef="MB""#, r#"layerRef="MT""#);
    assert_eq!(masks(&open_on_top), ["S3", "S2"]);
    let panel = r#"<Step name="p"><StepRepeat stepRef="b" x="50" y="0" nx="1" ny="1" mirror="true"/></Step></CadData>"#;
    assert_eq!(masks(&open_on_top.replace("</CadData>", panel)), ["S1", "S3"]);
    assert_eq!(masks(&case("stray-pad")), ["", ""]);
}

#[test]
fn an_opening_counts_even_if_it_is_no_pad() {
    let window = rectangle("Polygon", [3.0, 4.0, 5.0, 7.0], "");
    let opening = on("MB", &[set("", &format!("<Features><Contour>{window}</Contour></Features>"))]);
    assert_eq!(masks(&case("tented").replace("</Step>", &(opening + "</Step>"))), ["S1", "S0"]);
}

#[test]
fn a_pad_without_a_net_on_that_of_a_net_is_that_net_once() {
    assert_eq!(
        records(&case("stray-pad")),
        [
            "327A                R1    -1          A01X+004000Y+005000X0600Y0000R000",
            "327B                R1    -2          A01X+006000Y+005000X0600Y0000R000",
        ]
    );
    let pads =
        [on("TOP", &[pad((9.0, 10.0), "A", ""), pad((9.3, 10.0), "", "")]), on("BOTTOM", &[pad((9.1, 10.0), "", "")])];
    let found: Vec<_> =
        records(&board(&pads.concat())).iter().map(|r| format!("{} {}", r[3..17].trim(), &r[38..49])).collect();
    assert_eq!(found, ["A A01X+009000", "A A01X+009300", "N/C A04X+009100"]);
}

#[test]
fn a_plated_slot_is_a_through_hole_of_its_width() {
    let outline = rectangle("Polygon", [8.6, 9.8, 9.4, 10.2], "");
    let slot = format!(r#"<SlotCavity name="s" platingStatus="PLATED"><Outline>{outline}</Outline></SlotCavity>"#);
    let lands = ["TOP", "BOTTOM"].map(|layer| on(layer, &[pad((9.0, 10.0), "A", "1")])).concat();
    assert_eq!(
        records(&board(&(resistor("X", 0.0) + &lands + &on("DRILL", &[set("A", &slot)])))),
        ["317A                R1    -1    D0400PA00X+009000Y+010000X1000Y1000R000"]
    );
}

#[test]
fn rounding_dust_makes_no_tool() {
    let tools = |xml: &str| fields(&report(xml, &["drill", "--json"]).ok().json()["tools"], &["diameter_mm", "count"]);
    assert_eq!(tools(&case("drill-dust")), ["1.0 3"]);
    assert_eq!(tools(&case("drill-dust").replace("1.000001", "1.002")), ["1.0 2", "1.002 1"]);
}

#[test]
fn a_land_that_is_stated_twice_has_one_record() {
    assert_eq!(
        records(&case("pads-stated-twice")),
        [
            "327A                R1    -1          A01X+004000Y+005000X1000Y0800R000",
            "327B                R1    -2          A01X+006000Y+005000X1000Y0800R000",
        ]
    );
}
