//! The stack-up of each step: its order, thickness and materials.

use super::{case, fields, report};
use crate::inline::{file, rectangle, step};
use crate::reader::Iges;
use crate::support::Scratch;
use crate::trips::{convert, differences};

fn stacked(layers: &[(&str, f64)]) -> String {
    let layer = |&(name, thickness)| format!(r#"<StackupLayer layerOrGroupRef="{name}" thickness="{thickness}"/>"#);
    layers.iter().map(layer).collect()
}

fn stackup(name: &str, layers: &str) -> String {
    format!(r#"<Stackup name="{name}"><StackupGroup name="{name} layers">{layers}</StackupGroup></Stackup>"#)
}

/// A rigid board of four layers, whose inner two go on as a flexible tail.
fn rigid_flex(film: f64) -> String {
    let dielectrics = ["P1", "FILM", "P2"].map(|name| format!(r#"<Layer name="{name}" layerFunction="DIELCORE"/>"#));
    let flex = stacked(&[("L2", 0.02), ("FILM", film), ("L3", 0.02)]);
    let rigid = stacked(&[("TOP", 0.04), ("P1", 0.5), ("FLEX layers", 0.0), ("P2", 0.5), ("BOTTOM", 0.04)]);
    let outline = rectangle("Polygon", [30.0, 0.0, 40.0, 30.0], "");
    let zone = format!(r#"<StackupZone name="tail" stackupRef="FLEX"><Profile>{outline}</Profile></StackupZone>"#);
    file("", &[dielectrics.concat(), stackup("FLEX", &flex), stackup("RIGID", &rigid), step("board", &zone)].concat())
}

#[test]
fn a_step_has_the_stack_up_that_it_names() {
    let json = report(&case("step-stackupref"), &["stackup", "--json", "--strict"]).ok().json();
    assert_eq!(fields(&json["stackups"], &["step", "stackup", "overall_thickness_mm"]), ["b THIN 0.8"]);
    assert_eq!(
        fields(&json["stackups"][0]["layers"], &["layer", "kind", "copper", "side", "thickness_mm", "height_mm"]),
        ["TOP copper 1 top 0.05 0.75", "CORE dielectric null  0.7 0.05", "BOT copper 2 bottom 0.05 0.0"]
    );
}

#[test]
fn a_guess_between_stack_ups_is_warned_of() {
    let unnamed = case("step-stackupref").replace(r#" stackupRef="THIN""#, "");
    report(&unnamed, &["stackup", "--strict"]).exits(1).says(r#"taken as "THICK""#);
    let dangling = case("step-stackupref").replace(r#"stackupRef="THIN""#, r#"stackupRef="GONE""#);
    report(&dangling, &["stackup"]).ok().says(r#"stack-up "GONE""#);
}

#[test]
fn a_panel_is_as_thick_as_its_board() {
    let json = report(&case("panel-thickness"), &["stackup", "--json"]).ok().says("2.6 mm counts the same").json();
    assert_eq!(fields(&json["stackups"], &["step", "overall_thickness_mm"]), ["b 1.3", "panel 1.3"]);
}

#[test]
fn a_zone_has_its_own_stack_up_and_groups_are_expanded() {
    let json = report(&rigid_flex(0.05), &["stackup", "--json"]).ok().json();
    assert_eq!(
        fields(&json["stackups"], &["zone", "stackup", "overall_thickness_mm"]),
        [" RIGID 1.17", "tail FLEX 0.09"]
    );
    assert_eq!(
        fields(&json["stackups"][0]["layers"], &["layer", "height_mm"]),
        ["TOP 1.13", "P1 0.63", "L2 0.61", "FILM 0.56", "L3 0.54", "P2 0.04", "BOTTOM 0.0"]
    );
    assert!(differences(&rigid_flex(0.05), &rigid_flex(0.1)).contains(&"stackup-changed FLEX: FILM thickness".into()));
}

#[test]
fn a_group_that_holds_itself_is_warned_of() {
    let looped = stackup("S", &stacked(&[("TOP", 0.04), ("S layers", 1.0), ("BOTTOM", 0.04)]));
    report(&file("", &(looped + &step("board", ""))), &["stackup"]).ok().says("a group holds itself");
}

#[test]
fn specifications_give_the_material_and_its_electrical_values() {
    let specs = r#"<Spec name="FR4"><General type="MATERIAL"><Property text="370HR"/></General>
        <Dielectric type="DIELECTRIC_CONSTANT"><Property value="4.04"/></Dielectric>
        <Dielectric type="LOSS_TANGENT"><Property value="0.021"/></Dielectric></Spec>
        <Spec name="CU"><Conductor type="CONDUCTIVITY"><Property value="580000" unit="MHO/CM"/></Conductor></Spec>"#;
    let xml = case("step-stackupref")
        .replace("</CadHeader>", &format!("{specs}</CadHeader>"))
        .replace(r#"side="INTERNAL" polarity="POSITIVE">"#, r#"side="INTERNAL"><SpecRef id="FR4"/>"#)
        .replace(r#"sequence="1"/>"#, r#"sequence="1"><SpecRef id="CU"/></StackupLayer>"#);
    let csv = report(&xml, &["stackup"]).ok().stdout;
    assert_eq!(
        csv.lines().skip(1).take(2).collect::<Vec<_>>(),
        [
            "b,,THIN,TOP,copper,1,top,0.05,0.75,,,,,58000000,0.8,",
            "b,,THIN,CORE,dielectric,,,0.7,0.05,370HR,,4.04,0.021,,0.8,"
        ]
    );
}

#[test]
fn without_a_stack_up_the_copper_is_listed_and_nothing_is_made_up() {
    let json = report(&case("tented"), &["stackup", "--json", "--strict"]).ok().json();
    assert!(json["stackups"][0]["overall_thickness_mm"].is_null());
    let layers = fields(&json["stackups"][0]["layers"], &["layer", "thickness_mm", "height_mm"]);
    assert_eq!(layers, ["TOP null null", "BOT null null"]);
}

/// The copper's names, from the top.
fn copper(input: &str) -> Vec<String> {
    let info = Scratch::new().write("input", input).run(&["info", "input", "--json"]).ok().json();
    let mut layers = fields(&info["layers"], &["copper", "name"]);
    layers.retain(|layer| !layer.starts_with("null"));
    layers.sort();
    layers
}

#[test]
fn a_nested_group_takes_its_place_in_the_order_of_the_copper() {
    let xml = case("nested-stackup-groups");
    for input in [&xml, &convert(&xml, "board.igs", &[]).0] {
        assert_eq!(copper(input), ["1 TOP", "2 IN1", "3 IN2", "4 BOT"]);
        let holes = &report(input, &["drill", "--json"]).ok().json()["holes"];
        assert_eq!(fields(holes, &["from_layer", "to_layer"]), ["1 2"]);
    }
}

#[test]
fn the_copper_is_ordered_by_the_named_stack_up_or_by_one_that_lists_most_of_it() {
    let of =
        |name, layers: &[&str]| stackup(name, &stacked(&layers.iter().map(|&layer| (layer, 0.1)).collect::<Vec<_>>()));
    let both = of("A", &["TOP", "L2", "L3", "BOTTOM"]) + &of("B", &["TOP", "L3", "L2", "BOTTOM"]);
    let exchanged = ["1 TOP", "2 L3", "3 L2", "4 BOTTOM"];
    assert_eq!(copper(&file("", &(both + r#"<Step name="b" stackupRef="B"/>"#))), exchanged);
    assert_eq!(copper(&file("", &(of("A", &["TOP", "L3", "L2"]) + &step("b", "")))), exchanged);
    let from_below = file("", &(of("A", &["BOTTOM", "L3", "L2"]) + &step("b", "")));
    assert_eq!(copper(&from_below), ["1 TOP", "2 L2", "3 L3", "4 BOTTOM"]);
}

#[test]
fn layers_of_mixed_material_are_copper() {
    let xml = case("mixed-material-layers");
    assert_eq!(copper(&xml), ["1 L1", "2 L2"]);
    let checked = Scratch::new().write("board", xml).run(&["check", "board"]).exits(1);
    assert!(checked.stdout.contains("copper-short"), "{}", checked.stdout);
}

#[test]
fn the_solid_is_as_thick_as_the_step_s_stack_up() {
    for (name, thickness) in [("step-stackupref", 0.8), ("panel-thickness", 1.3)] {
        let file = Iges::parse(&convert(&case(name), "solid.igs", &["--profile", "solid"]).0);
        // A Vertex List is a count, then x, y and z of each vertex.
        let heights = file.all(502).flat_map(|(_, list)| (1..=list.integer(1)).map(|vertex| list.real(1 + 3 * vertex)));
        assert_eq!(heights.fold(0.0, f64::max), thickness, "{name}");
    }
}
