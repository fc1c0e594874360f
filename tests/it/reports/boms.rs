//! Assembly variants, and BOM lines that do not say what they seem to.

use super::{case, fields, report};
use crate::inline::{file, resistor, step};
use crate::reader::{Iges, Parameter};
use crate::support::Scratch;
use crate::trips::{convert, differences, to_xml};

fn bought(input: &str, options: &[&str]) -> Vec<String> {
    let json = report(input, &[&["bom", "--json"], options].concat()).ok().json();
    fields(&json["lines"], &["part_number", "designators", "do_not_place"])
}

fn placed(input: &str, options: &[&str]) -> Vec<String> {
    let json = report(input, &[&["placement", "--json"], options].concat()).ok().json();
    fields(&json["parts"], &["designator", "part_number", "do_not_place"])
}

const FULL: [&str; 2] = ["10K [R1,R2] false", "1K [R3] false"];
const LITE: [&str; 3] = ["10K [R1] false", "2K [R3] false", "10K [R2] true"];

#[test]
fn the_variant_is_the_one_that_content_names_else_the_first() {
    let xml = case("bom-variants");
    assert_eq!(bought(&xml, &[]), LITE);
    assert_eq!(placed(&xml, &[]), ["R1 10K false", "R2 10K true", "R3 2K false"]);
    report(&xml, &["bom", "--strict"]).exits(1).says(r#"BOM "LITE" is taken, not "FULL""#);
    assert_eq!(bought(&xml.replace(r#"<BomRef name="LITE"/>"#, ""), &[]), FULL);

    let both = xml.replace("<BomRef", r#"<BomRef name="FULL"/><BomRef"#);
    assert_eq!(bought(&both, &[]), FULL);
    assert_eq!(bought(&both.replace(r#"assembly="LITE""#, r#"assembly="LITE" affecting="true""#), &[]), LITE);
}

#[test]
fn a_part_that_only_another_variant_lists_is_not_placed() {
    let xml = case("bom-variants").replace(r#"<RefDes name="R2" populate="false"/>"#, "");
    assert_eq!(placed(&xml, &[]), ["R1 10K false", "R2 PN true", "R3 2K false"]);
}

#[test]
fn diff_sees_a_change_in_a_variant_that_is_not_chosen() {
    let xml = case("bom-variants");
    let changed = xml.replace(r#""1K" quantity="1""#, r#""1K" quantity="1" description="new""#);
    assert_eq!(differences(&xml, &changed), ["bom-line-changed FULL: 1K description"]);
}

#[test]
fn a_bom_of_materials_completes_that_of_the_parts() {
    let glue = r#"<Bom name="STUFF"><BomItem OEMDesignNumberRef="GLUE" quantity="1" category="MATERIAL"/></Bom>"#;
    let xml = case("stray-pad").replace("<Ecad", &format!("{glue}<Ecad"));
    assert_eq!(bought(&xml, &["--strict"]), ["P [R1,R1B] false", "GLUE [] false"]);
}

#[test]
fn the_boms_of_two_boards_are_no_variants() {
    let bom = |step, placed| {
        let item = format!(r#"<BomItem OEMDesignNumberRef="RES"><RefDes name="R1" populate="{placed}"/></BomItem>"#);
        format!(r#"<Bom name="{step}"><BomHeader><StepRef name="{step}"/></BomHeader>{item}</Bom>"#)
    };
    let steps = step("a", &resistor("X", 0.0)) + &step("b", &resistor("X", 0.0));
    let xml = file(&(bom("b", true) + &bom("a", false)), &steps);
    assert_eq!(placed(&xml, &["--strict"]), ["R1 RES true", "R1 RES false"]);
    assert_eq!(bought(&xml, &["--step", "a"]), ["RES [R1] true"]);
}

#[test]
fn unlike_parts_under_one_footprint_get_a_line_each() {
    let xml = case("bom-line-of-unlike-parts");
    assert_eq!(bought(&xml, &[]), ["res-10k [R1] false", "res-47R [R2] false"]);
    assert_eq!(placed(&xml, &[]), ["R1 res-10k false", "R2 res-47R false"]);
    report(&xml, &["bom"]).ok().says(r#"BOM item "chip" lists unlike parts"#);
}

#[test]
fn a_line_that_names_a_part_may_stand_in_for_another() {
    let xml = case("bom-line-of-unlike-parts").replace(r#"NumberRef="chip""#, r#"NumberRef="res-10k""#);
    assert_eq!(bought(&xml, &[]), ["res-10k [R1,R2] false"]);
    report(&xml, &["bom"]).ok().says("all bought as that item");
}

#[test]
fn a_document_is_not_placed() {
    assert_eq!(placed(&case("document-part"), &[]), ["G1 LOGO true"]);
    assert_eq!(bought(&case("document-part"), &[]), ["LOGO [G1] true"]);
}

#[test]
fn a_variant_is_chosen_by_name_from_either_format() {
    let xml = case("bom-variants");
    for input in [&xml, &convert(&xml, "board.igs", &[]).0] {
        assert_eq!(bought(input, &["--bom", "FULL", "--strict"]), FULL);
        assert_eq!(bought(input, &["--bom", "lite", "--strict"]), LITE);
        assert_eq!(placed(input, &["--bom", "FULL"]), ["R1 10K false", "R2 10K false", "R3 1K false"]);
        report(input, &["bom", "--bom", "MAX"]).exits(2).says(r#"no BOM "MAX"; the file has "FULL", "LITE""#);
    }
}

#[test]
fn a_converted_file_keeps_every_variant_and_says_which_was_chosen() {
    let xml = case("bom-variants");
    for output in ["board.igs", "board.xml"] {
        let (converted, warnings) = convert(&xml, output, &["--bom", "FULL"]);
        assert_eq!(warnings, [""; 0]);
        assert_eq!(bought(&converted, &["--strict"]), FULL);
        assert_eq!(bought(&converted, &["--bom", "LITE"]), LITE);
    }
}

#[test]
fn info_lists_the_variants() {
    let scratch = Scratch::new();
    scratch.write("board", case("bom-variants"));
    let json = scratch.run(&["info", "board", "--json"]).ok().json();
    assert_eq!(fields(&json["boms"], &["name", "chosen"]), ["FULL false", "LITE true"]);
    assert!(scratch.run(&["info", "board"]).ok().stdout.contains("LITE, chosen"));
}

#[test]
fn an_edit_to_a_part_changes_only_the_chosen_variant() {
    let iges = convert(&case("bom-variants"), "board.igs", &[]).0;
    let mut file = Iges::parse(&iges);
    for numbers in file.entities.values_mut().filter(|entity| (entity.kind, entity.form) == (406, 9)) {
        for number in numbers.parameters.iter_mut().filter(|number| **number == Parameter::text("2K")) {
            *number = Parameter::text("3K");
        }
    }
    let xml = to_xml(&file, &[]);
    assert!(bought(&xml, &[]).contains(&"3K [R3] false".to_owned()));
    assert_eq!(bought(&xml, &["--bom", "FULL"]), FULL);
}
