//! The files of `fixtures/lep/` through the command. Each states `board.igs` as another vendor might.

use crate::reader::{Element, Iges};
use crate::support::{Scratch, fixture};
use crate::trips::{convert, differences, source};

fn case(name: &str) -> String {
    source(&format!("lep/{name}.igs"))
}

fn as_xml(name: &str) -> String {
    convert(&case(name), "board.xml", &[]).0
}

#[test]
fn another_spelling_gives_the_same_board() {
    let board = as_xml("board");
    assert_eq!(differences(&case("board"), &board), [""; 0]);
    for name in ["generic-level", "rotation-by-tag", "hybrid-form-1", "placement-outline"] {
        assert_eq!(differences(&board, &as_xml(name)), [""; 0], "{name}");
    }
    let found = differences(&board, &as_xml("jumper"));
    assert!(found.len() == 1 && found[0].ends_with("wires_top"), "{found:?}");
}

#[test]
fn check_finds_no_fault_in_what_the_protocol_allows() {
    for name in [
        "antipads",
        "bare-board-as-part",
        "board",
        "edge-fingers",
        "generic-level",
        "jumper",
        "keep-out-levels",
        "library",
        "panel",
        "placement-outline",
        "rotation-by-tag",
    ] {
        let run = Scratch::new().run(&["check", &fixture(&format!("lep/{name}.igs"))]);
        assert!(run.stdout.contains("0 errors, 0 warnings"), "{}", run.stdout);
    }
}

#[test]
fn a_keep_out_leaves_the_copper_and_is_one_still() {
    let run = Scratch::new().write("a.igs", case("keep-out-levels")).run(&["convert", "a.igs", "-o", "-"]).ok();
    assert!(run.stderr.contains("a keep-in or keep-out on level"), "{}", run.stderr);
    let found = differences(&as_xml("board"), &run.stdout);
    assert!(!found.is_empty() && found.iter().all(|difference| difference.contains(" keep-")), "{found:?}");
    let again = crate::trips::to_lep(&run.stdout);
    assert_eq!(["trace_keep_outline", "component_keep_outline"].map(|tag| again.tagged(tag).len()), [1, 1]);
}

#[test]
fn a_boards_part_number_is_plain_text() {
    let xml = Element::parse(&as_xml("board"));
    assert!(xml.values("NonstandardAttribute", "value").contains(&"900-4711"));
}

#[test]
fn a_drill_size_that_is_not_kept_is_reported() {
    let library = fixture("lep/library.igs");
    Scratch::new().run(&["convert", &library, "-o", "a.igs"]).ok().says("the drill size of a hole");
}

#[test]
fn padstacks_keep_their_definitions() {
    let xml = Element::parse(&as_xml("board"));
    for name in ["PAD60D38", "SMD50X60", "VIA40D20"] {
        assert!(xml.values("PadStackDef", "name").contains(&name), "{name}");
    }
    assert!(xml.values("Pad", "padstackDefRef").contains(&"VIA40D20"));
}

#[test]
fn a_part_without_pins_is_mechanical() {
    let xml = Element::parse(&as_xml("mechanical-parts"));
    assert_eq!(xml.values("BomItem", "category"), ["ELECTRICAL", "ELECTRICAL", "ELECTRICAL", "MECHANICAL"]);
}

#[test]
fn groups_become_the_repeats_of_a_panel() {
    assert_eq!(Element::parse(&as_xml("panel-as-groups")).values("StepRepeat", "x"), ["2.8", "0.5"]);
}

#[test]
fn a_boards_own_pin_is_in_the_netlist() {
    let run = Scratch::new().write("a.xml", as_xml("edge-fingers")).run(&["report", "netlist", "a.xml"]).ok();
    assert!(run.stdout.contains("DIVIDER,VIN,A1,1,"), "{}", run.stdout);
}

#[test]
fn a_bare_board_is_in_the_bom_of_its_assembly() {
    let xml = Element::parse(&as_xml("bare-board-as-part"));
    assert_eq!(xml.all("Step").len(), 1);
    assert!(xml.values("BomItem", "OEMDesignNumberRef").contains(&"800-4711"));
}

#[test]
fn a_rewritten_library_keeps_its_index_and_its_holes() {
    let file = Iges::parse(&convert(&case("library"), "library.igs", &[]).0);
    let count = |kind, form| file.all(kind).filter(|(_, entity)| entity.form == form).count();
    assert_eq!([count(402, 12), count(406, 6)], [1, 2]);
}

/// What `diff` finds between a file and its XML, and what the conversion said.
fn against_its_xml(iges: &str) -> (Vec<String>, String) {
    let scratch = Scratch::new();
    scratch.write("a.igs", iges).run(&["convert", "a.igs", "-o", "a.xml", "--report", "report.json"]).ok();
    (differences(iges, &scratch.text("a.xml")), scratch.text("report.json"))
}

#[test]
fn a_package_goes_by_its_standard_name_unless_another_has_that() {
    let (found, said) = against_its_xml(&case("mechanical-parts"));
    assert!(found.is_empty() && said.contains("as its standard name"), "{found:?}");
    let shared = case("board").replace("5HR1206;", "4HHDR2; ");
    let xml = Element::parse(&convert(&shared, "board.xml", &[]).0);
    assert_eq!(xml.values("Package", "name"), ["HDR2", "R1206"]);
    assert!(against_its_xml(&shared).1.contains("not the only one of that name"));
}

#[test]
fn a_boards_own_pins_have_its_part_number() {
    assert_eq!(against_its_xml(&case("edge-fingers")).0, [""; 0]);
    assert!(Element::parse(&as_xml("edge-fingers")).values("Component", "part").contains(&"900-4711"));
}

#[test]
fn a_part_number_that_xml_needs_is_reported() {
    let (found, said) = against_its_xml(&case("board").replace("7H200-103;", ";         "));
    assert!(found.len() == 1 && said.contains("a part number, as the package's name"), "{found:?}");
}

#[test]
fn a_generic_level_is_no_layer() {
    assert_eq!(against_its_xml(&case("generic-level")).0, [""; 0]);
}

#[test]
fn holes_get_a_new_layer_only_where_their_level_will_not_do() {
    assert_eq!(against_its_xml(&case("table-9-levels")).0, [""; 0]);
    let (found, said) = against_its_xml(&case("board").replace("13HDrilled_Holes", "13HVia_Placement"));
    assert!(found.contains(&"layer-added DRILL_1-2".to_owned()), "{found:?}");
    assert!(said.contains("a drill layer for the holes from layer 1 to 2"));
}

#[test]
fn the_step_that_a_library_needs_in_xml_is_reported() {
    let (found, said) = against_its_xml(&case("library"));
    assert_eq!(found, ["step-added library"]);
    assert!(said.contains("to hold the definitions"));
}
