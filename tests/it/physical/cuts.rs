//! The edge, and what is milled out of the board.

use std::f64::consts::PI;

use super::{as_revision_c, case};
use crate::inline::{on, rectangle, seen, set};
use crate::reader::Board;
use crate::trips::{bare, convert, differences, to_lep, to_xml};

fn line([x1, y1, x2, y2]: [f64; 4], width: f64) -> String {
    let pen = format!(r#"<LineDesc lineEnd="ROUND" lineWidth="{width}"/>"#);
    set("", &format!(r#"<Features><Line startX="{x1}" startY="{y1}" endX="{x2}" endY="{y2}">{pen}</Line></Features>"#))
}

fn frame(corners: [f64; 4], width: f64) -> String {
    let pen = format!(r#"<LineDesc lineEnd="ROUND" lineWidth="{width}"/>"#);
    set("", &format!("<Features>{}</Features>", rectangle("Polyline", corners, &pen)))
}

/// The case, with these Sets in place of those on its last layer.
fn redrawn(name: &str, layer: &str, sets: &[String]) -> String {
    let xml = case(name);
    let (start, end) = (xml.rfind("<LayerFeature").unwrap(), xml.rfind("</Step>").unwrap());
    [&xml[..start], &on(layer, sets), &xml[end..]].concat()
}

/// The value of a tag on each curve that has it.
fn values(board: &Board, tag: &str) -> Vec<String> {
    board.tagged(tag).iter().map(|curve| curve.values.join(" ")).collect()
}

#[test]
fn the_outline_layer_stands_in_for_a_missing_profile() {
    seen(&case("outline-layer-only"), &["missing-value"]).profile().area(1200.0).bounds([0.0, 0.0, 40.0, 30.0]);
}

#[test]
fn an_outline_is_joined_from_lines_in_any_order_and_sense() {
    let sides = [[0.0, 0.0, 40.0, 0.0], [0.0, 30.0, 40.0, 30.0], [40.0, 0.005, 40.0, 30.0], [0.0, 0.0, 0.0, 30.0]];
    let mut lines = sides.map(|side| line(side, 0.1)).to_vec();
    lines.push(line([40.0, 0.0, 0.0, 0.0], 0.1));
    seen(&redrawn("outline-layer-only", "EDGE", &lines), &["missing-value"]).profile().area(1200.0);
    let open = to_lep(&redrawn("outline-layer-only", "EDGE", &lines[..3]));
    assert_eq!(open.warnings, ["degenerate-shape"]);
    assert!(open.tagged("lep_physical_outline").is_empty());
}

#[test]
fn a_window_or_a_board_that_the_profile_lacks_is_added() {
    seen(&case("window-on-outline-layer"), &["contradiction"]).profile().area(1100.0).clear(&[(15.0, 15.0)]);
    seen(&case("second-outline"), &["contradiction"]).profile().area(800.0).solid(&[(40.0, 10.0)]);
}

#[test]
fn an_outline_layer_that_is_also_a_drawing_cuts_nothing() {
    let (edge, window) = (frame([0.0, 0.0, 40.0, 30.0], 0.1), frame([10.0, 10.0, 20.0, 20.0], 0.1));
    let area = |sets: &[String], warnings| {
        seen(&redrawn("window-on-outline-layer", "EDGE", sets), warnings).profile().area(1200.0);
    };
    area(std::slice::from_ref(&edge), &[]);
    area(&[edge.clone(), window, line([0.0, -5.0, 40.0, -5.0], 0.1)], &["contradiction"]);
    area(&[edge.clone(), frame([-9.0, -9.0, 60.0, 50.0], 0.1)], &["contradiction"]);
    area(&[edge, frame([35.0, 10.0, 45.0, 20.0], 0.1)], &["contradiction"]);
}

#[test]
fn shapes_on_a_rout_layer_are_cut() {
    let xml = case("cutout-on-rout-layer");
    for board in [seen(&xml, &["missing-value"]), to_lep(&as_revision_c(&xml))] {
        let [window, slot] = &board.tagged("slot")[..] else { panic!("two cuts") };
        window.inside().area(100.0);
        slot.inside().area(20.0 + PI).bounds([24.0, 4.0, 36.0, 6.0]);
    }
}

#[test]
fn a_thin_line_on_a_rout_layer_draws_an_opening_and_a_path_around_the_board_none() {
    let around = [frame([0.0, 0.0, 40.0, 30.0], 2.0), frame([-1.0, -1.0, 41.0, 31.0], 2.0)];
    assert!(seen(&redrawn("cutout-on-rout-layer", "ROUT", &around), &[]).tagged("slot").is_empty());
    let window =
        seen(&redrawn("cutout-on-rout-layer", "ROUT", &[frame([5.0, 5.0, 9.0, 8.0], 0.1)]), &["missing-value"]);
    window.tagged("slot")[0].inside().area(12.0);
}

#[test]
fn a_drawn_cut_is_not_taken_for_the_edge_of_a_slot_on_its_layer() {
    let outline = rectangle("Polygon", [1.0, 1.0, 2.0, 3.0], "");
    let slot = format!(r#"<SlotCavity name="s" platingStatus="PLATED"><Outline>{outline}</Outline></SlotCavity>"#);
    let xml = redrawn("cutout-on-rout-layer", "ROUT", &[line([25.0, 5.0, 35.0, 5.0], 2.0), set("", &slot)]);
    assert_eq!(as_revision_c(&xml).matches("<SlotCavity").count(), 1);
}

#[test]
fn a_cavity_keeps_its_depth_and_its_island() {
    let xml = case("cavity-island");
    for board in [seen(&xml, &[]), to_lep(&as_revision_c(&xml))] {
        board.tagged("slot")[0].inside().area(64.0);
        board.tagged("slot_island")[0].inside().area(36.0);
        assert_eq!(values(&board, "slot_depth"), ["top 0.5"]);
    }
    let from_below =
        xml.replace(r#"<MaterialCut depth="0.5"/>"#, r#"<MaterialLeft thickness="0.25" startCutLayer="BOT"/>"#);
    let again = to_lep(&to_xml(&bare(&seen(&from_below, &[]).file), &[]));
    assert_eq!(values(&again, "slot_floor"), ["bottom 0.25"]);
}

#[test]
fn a_slot_has_the_span_of_its_layer() {
    let board = seen(&case("square-blind-via"), &[]);
    assert_eq!(values(&board, "slot_layers"), ["1 2"]);
    assert_eq!(values(&to_lep(&to_xml(&bare(&board.file), &[])), "slot_layers"), ["1 2"]);
}

#[test]
fn revision_b_keeps_an_island_by_joining_it_to_the_edge() {
    let xml = case("cavity-island");
    let (revised, warnings) = convert(&xml, "board.xml", &["--revision", "B"]);
    assert!(warnings.contains(&"approximated".into()) && !warnings.contains(&"left-out".into()), "{warnings:?}");
    assert_eq!(differences(&xml, &revised), [""; 0]);
}

#[test]
fn diff_sees_an_island_and_a_depth() {
    let xml = case("cavity-island");
    let (start, end) = (xml.find("<Cutout>").unwrap(), xml.find("</Contour>").unwrap());
    for changed in [xml.replace(&xml[start..end], ""), xml.replace(r#"depth="0.5""#, r#"depth="0.6""#)] {
        let found = differences(&xml, &changed);
        assert!(found.iter().any(|difference| difference.contains("slot-changed")), "{found:?}");
    }
}

#[test]
fn the_iecs_name_for_a_rout_layer_cuts_too() {
    let xml = case("cutout-on-rout-layer").replace(r#"layerFunction="ROUT""#, r#"layerFunction="DRILL_ROUTE""#);
    assert_eq!(seen(&xml, &["missing-value"]).tagged("slot").len(), 2);
}

#[test]
fn what_may_be_a_symbol_is_not_cut_but_warned_of() {
    let on_drill_layer = case("cutout-on-rout-layer").replace(r#"layerFunction="ROUT""#, r#"layerFunction="DRILL""#);
    let pad = redrawn("cutout-on-rout-layer", "ROUT", &[crate::inline::pad((10.0, 10.0), "", "")]);
    for xml in [on_drill_layer, pad] {
        assert!(seen(&xml, &["approximated"]).tagged("slot").is_empty());
    }
}

#[test]
fn a_routers_path_beside_a_board_is_cut_if_the_board_is_on_a_panel() {
    let xml = redrawn("cutout-on-rout-layer", "ROUT", &[line([41.0, 0.0, 41.0, 30.0], 2.0)]);
    assert!(seen(&xml, &[]).tagged("slot").is_empty());
    let name = xml.split_once(r#"<Step name=""#).unwrap().1.split_once('"').unwrap().0;
    let repeat =
        format!(r#"<StepRepeat stepRef="{name}" x="5" y="5" nx="1" ny="1" dx="0" dy="0" angle="0" mirror="false"/>"#);
    let panel =
        xml.replace("</CadData>", &format!(r#"<Step name="panel"><Datum x="0" y="0"/>{repeat}</Step></CadData>"#));
    let file = seen(&panel, &["missing-value"]).file;
    assert_eq!(file.entities.values().filter(|&curve| file.tag(curve, "slot").is_some()).count(), 1);
}
