//! The order, depth and artwork of layers in sources that state them in unusual ways.

use std::f64::consts::PI;

use crate::boards::plated;
use crate::inline::{LAND, PEN, board, file, hole, on, pad, rectangle, seen, set, step};
use crate::reader::{Artwork, Element};
use crate::support::Scratch;
use crate::trips::{convert, differences, to_lep};

fn line(pen: &str) -> String {
    format!(r#"<Line startX="5" startY="5" endX="15" endY="5">{pen}</Line>"#)
}

fn on_top(shape: &str) -> String {
    board(&on("TOP", &[set("A", &format!("<Features>{shape}</Features>"))]))
}

#[test]
fn sequence_numbers_order_the_copper_across_groups() {
    let group = |layers: [(&str, u8); 2]| {
        let layers = layers.map(|(name, n)| format!(r#"<StackupLayer layerOrGroupRef="{name}" sequence="{n}"/>"#));
        format!(r#"<StackupGroup name="g">{}</StackupGroup>"#, layers.concat())
    };
    let groups = group([("TOP", 1), ("BOTTOM", 4)]) + &group([("L2", 2), ("L3", 3)]);
    let via = step("board", &on("DRILL", &[hole((9.0, 9.0), "A", "VIA")]));
    let found = seen(&file("", &format!(r#"<Stackup name="s">{groups}</Stackup>{via}"#)), &[]);
    assert_eq!(["TOP", "L2", "L3", "BOTTOM"].map(|name| found.level(name).layer), [1, 2, 3, 4]);
    assert_eq!(found.holes(), [plated((9.0, 9.0), 0.3, (1, 4))]);
}

#[test]
fn a_span_that_ends_on_no_copper_is_warned_of() {
    let xml = board(&on("BLIND", &[hole((9.0, 9.0), "A", "VIA")]));
    seen(&xml.replace(r#"layerFunction="PLANE""#, r#"layerFunction="DIELCORE""#), &["approximated"]);
}

#[test]
fn a_layer_may_have_its_name_in_parentheses() {
    let info = Scratch::new().write("board", board("").replace("\"L3\"", "\"(L3)\"")).run(&["info", "board", "--json"]);
    assert_eq!(info.ok().json()["summary"]["copper_layers"], 4);
}

#[test]
fn a_panels_plane_spares_the_antipads_of_boards_in_an_array_without_an_outline() {
    let repeat = |name| format!(r#"<StepRepeat stepRef="{name}" x="5" y="5" nx="1" ny="1" dx="0" dy="0" angle="0"/>"#);
    let panel = format!("<Profile>{}</Profile>", rectangle("Polygon", [0.0, 0.0, 60.0, 50.0], ""));
    let steps = step("board", &on("L2", &[pad((10.0, 10.0), "", "")]))
        + &format!(r#"<Step name="array">{}</Step>"#, repeat("board"))
        + &format!(r#"<Step name="panel">{panel}{}{}</Step>"#, repeat("array"), on("L2", &[pad((2.0, 2.0), "", "")]));
    seen(&file("", &steps), &[]).layer("L2").clear(&[(20.0, 20.0), (2.0, 2.0)]).solid(&[(22.0, 20.0), (5.0, 5.0)]);
}

#[test]
fn a_router_that_runs_in_a_loop_cuts_only_its_track() {
    let sides = [[5, 5, 25, 5], [25, 5, 25, 15], [25, 15, 5, 15], [5, 15, 5, 5]].map(|[a, b, c, d]| {
        format!(
            r#"<Line startX="{a}" startY="{b}" endX="{c}" endY="{d}"><LineDesc lineEnd="ROUND" lineWidth="2"/></Line>"#
        )
    });
    let track = format!("<UserSpecial>{}</UserSpecial>", sides.concat());
    let slot = format!(r#"<SlotCavity name="s" platingStatus="NONPLATED"><Location x="0" y="0"/>{track}</SlotCavity>"#);
    let slots = seen(&board(&on("DRILL", &[set("", &slot)])), &[]).tagged("slot");
    let cut = Artwork { name: "the slots".into(), pieces: slots.into_iter().map(|slot| vec![slot.points]).collect() };
    cut.area(22.0 * 12.0 - (4.0 - PI) - 18.0 * 8.0).clear(&[(14.0, 10.0)]).solid(&[(5.0, 10.0), (14.0, 15.0)]);
}

#[test]
fn a_style_counts_on_the_element_around_a_shape_or_within_it() {
    let square = |inside| rectangle("Polygon", [5.0, 5.0, 15.0, 15.0], inside);
    let round = r#"<LineDesc lineEnd="ROUND" lineWidth="1"/>"#;
    let frame = 121.0 - (1.0 - PI / 4.0) - 81.0;
    let cases = [
        (format!("<UserSpecial>{}{PEN}</UserSpecial>", line("")), 10.0),
        (format!("<Outline>{}</Outline>", square(round)), frame),
        (format!(r#"<Contour>{}{round}<FillDesc fillProperty="HOLLOW"/></Contour>"#, square("")), frame),
    ];
    for (shape, area) in cases {
        seen(&on_top(&shape), &[]).layer("TOP").area(area);
        to_lep(&convert(&on_top(&shape), "c.xml", &["--revision", "C"]).0).layer("TOP").area(area);
    }
}

#[test]
fn a_track_without_a_width_and_a_pad_in_two_places_are_warned_of() {
    seen(&on_top(&line("")), &["missing-value"]);
    let twice = format!(r#"<Pad><Location x="5" y="5"/>{LAND}<Location x="9" y="5"/></Pad>"#);
    seen(&board(&on("TOP", &[set("", &twice)])), &["invalid-value"]);
}

#[test]
fn the_sets_of_a_route_have_their_pen_and_polarity() {
    let gap = format!("<Features><Contour>{}</Contour></Features>", rectangle("Polygon", [9.0, 0.0, 11.0, 9.0], ""));
    let sets = [
        set("", &format!("{PEN}<Features>{}</Features>", line(""))),
        format!(r#"<Set polarity="NEGATIVE">{gap}</Set>"#),
    ];
    seen(&board(&format!(r#"<Route net="A">{}</Route>"#, on("TOP", &sets))), &[]).joins("A").area(8.0);
}

#[test]
fn a_board_without_a_unit_keeps_its_dictionarys_in_every_revision() {
    let xml = file(r#"<Content><DictionaryStandard units="INCH"/></Content>"#, &step("board", ""));
    let valid = convert(&xml.replace(r#" units="MILLIMETER""#, ""), "c.xml", &["--revision", "C"]).0;
    assert_eq!(Element::parse(&valid).values("CadHeader", "units"), ["INCH"]);
}

#[test]
fn a_date_with_slashes_reaches_the_board() {
    let found = seen(&file(r#"<HistoryRecord lastChange="2013/04/10"/>"#, &step("board", "")), &[]);
    let dates = found.file.all(320).filter_map(|(_, definition)| found.file.tag(definition, "date"));
    assert_eq!(dates.map(|values| values[0].clone()).collect::<Vec<_>>(), ["04/10/2013"]);
}

#[test]
fn diff_sees_a_first_wire_bond_and_a_number_that_only_looks_like_a_decimal() {
    let bond = r#"<Port name="p"><Location x="1" y="1"/><WireBond><Location x="5" y="5"/></WireBond></Port>"#;
    assert_eq!(differences(&board(""), &board(bond)), ["artwork-added (wire bonds)"]);
    let [old, new] = ["100.10", "100.1"].map(|number| {
        let item = format!(r#"<BomItem OEMDesignNumberRef="X" internalPartNumber="{number}"/>"#);
        file(&format!(r#"<Bom name="b">{item}</Bom>"#), &step("board", ""))
    });
    assert_eq!(differences(&old, &new), ["bom-line-changed X internal number"]);
}

#[test]
fn a_span_without_an_end_says_what_is_assumed() {
    let xml = crate::inline::board(&crate::inline::on("BLIND", &[crate::inline::hole((5.0, 5.0), "A", "VIA")]));
    for (end, words) in
        [(r#" toLayer="L2""#, "toLayer, taken as the bottom"), (r#" fromLayer="TOP""#, "fromLayer, taken as the top")]
    {
        let run = crate::support::Scratch::new()
            .write("a.xml", xml.replace(end, ""))
            .run(&["convert", "a.xml", "-o", "a.igs"]);
        assert!(!run.ok().says(words).stderr.contains("dangling"));
    }
}

#[test]
fn a_mask_that_is_called_negative_still_shows_its_openings() {
    use crate::inline::{file, on, pad, seen, step};
    let mask = r#"<Layer name="MASK" layerFunction="SOLDERMASK" side="TOP" polarity="NEGATIVE"/>"#;
    let xml = file("", &format!("{mask}{}", step("board", &on("MASK", &[pad((5.0, 5.0), "", "")]))));
    seen(&xml, &["contradiction"]);
    let positive = xml.replace(mask, &mask.replace("NEGATIVE", "POSITIVE"));
    assert_eq!(crate::trips::differences(&xml, &positive), [""; 0]);
}
