//! The assembler's tables, and workbooks.

use std::io::{Cursor, Read};

use super::{case, report};
use crate::inline::{LAND, board, file, step};
use crate::support::Scratch;

fn table(input: &str, kind: &str) -> Vec<String> {
    report(input, &[kind, "--format", "assembler"]).ok().stdout.split_terminator("\r\n").map(str::to_owned).collect()
}

/// A package whose origin is on pin 1, with pins 2 and 3 at (4, 0) and (0, 2), placed at (10, 10).
fn corner_part(layer: &str, xform: &str) -> String {
    let pin = |n, x, y| format!(r#"<Pin number="{n}" type="SURFACE"><Location x="{x}" y="{y}"/>{LAND}</Pin>"#);
    let placement = format!(r#"<Xform {xform}/><Location x="10" y="10"/>"#);
    format!(r#"<Package name="P">{}{}{}</Package>"#, pin(1, 0, 0), pin(2, 4, 0), pin(3, 0, 2))
        + &format!(r#"<Component refDes="Q1" packageRef="P" part="BC847" layerRef="{layer}">{placement}</Component>"#)
}

#[test]
fn mid_is_the_centre_of_the_pins_and_ref_the_origin() {
    assert_eq!(
        table(&board(&corner_part("TOP", r#"rotation="90""#)), "placement"),
        ["Designator,Value,Footprint,Mid X,Mid Y,Ref X,Ref Y,Layer,Rotation", "Q1,BC847,P,9,12,10,10,top,90"]
    );
}

#[test]
fn a_bottom_part_has_y_negated_and_is_then_turned() {
    for (stated, wanted) in [(0, 180.0), (30, 150.0), (90, 90.0), (270, 270.0)] {
        let xml = board(&corner_part("BOTTOM", &format!(r#"rotation="{stated}" mirror="true""#)));
        let row = table(&xml, "placement").remove(1);
        let cells: Vec<_> = row.split(',').collect();
        let [x, y, rotation] = [3, 4, 8].map(|column| cells[column].parse::<f64>().unwrap());
        assert_eq!((cells[7], rotation), ("bottom", wanted));
        // The machine's rule, applied to the package's centre (2, 1), must give the place that the source means.
        let (sin, cos) = rotation.to_radians().sin_cos();
        assert!((10.0 + 2.0 * cos + sin - x).hypot(10.0 + 2.0 * sin - cos - y) < 1e-4, "{row}");
    }
}

#[test]
fn both_tables_list_what_the_variant_fits() {
    let xml = case("bom-variants");
    assert_eq!(table(&xml, "placement")[1..], ["R1,10K,P,10,10,10,10,top,0", "R3,2K,P,26,10,26,10,top,0"]);
    let heading = "Comment,Designator,Footprint,Quantity,Manufacturer,Manufacturer Part Number";
    assert_eq!(table(&xml, "bom"), [heading, "10K,R1,P,1,,", "2K,R3,P,1,,"]);
    report(&case("document-part"), &["placement", "--format", "assembler"]).exits(2).says("no parts to place");
    report(&xml, &["drill", "--format", "assembler"]).exits(2).says("only the BOM and the placement");
}

#[test]
fn each_copy_on_a_panel_has_designators_of_its_own() {
    let panel = step("panel", r#"<StepRepeat stepRef="board" x="0" y="0" nx="2" ny="1" dx="50" dy="0"/>"#);
    let xml = file("", &(step("board", &corner_part("TOP", "")) + &panel));
    assert_eq!(table(&xml, "placement")[1..], ["Q1#1,BC847,P,12,11,10,10,top,0", "Q1#2,BC847,P,62,11,60,10,top,0"]);
    assert_eq!(table(&xml, "bom")[1..], [r#"BC847,"Q1#1,Q1#2",P,2,,"#]);
}

#[test]
fn a_copy_has_the_number_that_the_other_reports_give_it() {
    let part = corner_part("TOP", "");
    let row = |name, y| format!(r#"<StepRepeat stepRef="{name}" x="100" y="{y}" nx="2" ny="1" dx="50" dy="0"/>"#);
    // The panel has a part of its own, and its name sorts before those of its boards.
    let one_kind = file("", &(step("b", &part) + &step("a", &(part.clone() + &row("b", 0)))));
    assert_eq!(
        table(&one_kind, "placement")[1..],
        ["Q1,BC847,P,12,11,10,10,top,0", "Q1#1,BC847,P,112,11,110,10,top,0", "Q1#2,BC847,P,162,11,160,10,top,0"]
    );
    let two_kinds = file("", &(step("b", &part) + &step("c", &part) + &step("a", &(row("b", 0) + &row("c", 40)))));
    assert_eq!(table(&two_kinds, "placement")[3], "c#1/Q1,BC847,P,112,51,110,50,top,0");
    assert_eq!(table(&two_kinds, "bom")[1..], [r#"BC847,"b#1/Q1,b#2/Q1,c#1/Q1,c#2/Q1",P,4,,"#]);
}

#[test]
fn an_importer_gets_exact_text() {
    let bom = table(&case("csv-values"), "bom");
    assert_eq!(
        [1, 2, 4, 8].map(|row| &bom[row]),
        ["0402,R1,0402,1,,", "1E3,R2,0402,1,,", "'=A1,R4,0402,1,,", "4.70,R8,0402,1,,"]
    );
}

#[test]
fn a_workbook_holds_exact_text_and_no_formula() {
    let scratch = Scratch::new();
    scratch.write("board.xml", case("csv-values"));
    let [first, second] = ["a.xlsx", "b.xlsx"].map(|name| {
        scratch.run(&["report", "bom", "board.xml", "-o", name]).ok();
        scratch.bytes(name)
    });
    assert!(first == second);
    let mut archive = zip::ZipArchive::new(Cursor::new(first)).unwrap();
    let [strings, cells] = ["xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"].map(|member| {
        let mut text = String::new();
        archive.by_name(member).unwrap().read_to_string(&mut text).unwrap();
        text
    });
    for text in ["0402", "1E3", "=A1", "+3V3", "4.70", "885012205037", "100µF", "TRUE"] {
        assert!(strings.contains(&format!("<t>{text}</t>")), "{text}");
    }
    assert!(!strings.contains('\'') && !cells.contains("<f>"));
    // The quantity is a number, which a sum can add.
    assert!(cells.contains(r#"<c r="B2"><v>1</v></c>"#), "{cells}");
}

#[test]
fn the_mirror_image_packages_of_format_1_get_the_rotations_of_their_source() {
    let [xml, iges] = ["xml", "igs"].map(|extension| {
        let file = format!("{}/tests/frozen/format-1/kicad9.{extension}.gz", env!("CARGO_MANIFEST_DIR"));
        Scratch::new().run(&["report", "placement", &file, "--format", "assembler"]).ok().stdout
    });
    assert!(xml.contains(",bottom,"), "{xml}");
    assert_eq!(xml, iges);
}

#[test]
fn an_altium_part_goes_by_its_description_and_loses_its_rounding_dust() {
    let item = r#"<BomItem OEMDesignNumberRef="P.PcbLib:CMP-1" description="NPN 45 V"><RefDes name="Q1"/></BomItem>"#;
    let part = corner_part("TOP", "").replace(r#"x="10""#, r#"x="9.999999""#);
    let xml = file(&format!(r#"<Bom name="B">{item}</Bom>"#), &step("board", &part));
    assert_eq!(table(&xml, "placement")[1..], ["Q1,NPN 45 V,P,12,11,10,10,top,0"]);
}
