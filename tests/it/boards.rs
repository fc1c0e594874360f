//! What a reader that knows only standard LEP finds in whole boards.

use std::f64::consts::PI;

use crate::reader::{Artwork, Board, Element, Hole, Point, Transform, assert_near};
use crate::trips::{source, to_lep, to_xml};

/// The pins of the fixtures' asymmetric package.
const TRIO: [(&str, Point); 3] = [("1", (-2.0, -1.0)), ("2", (2.0, -1.0)), ("3", (1.0, 1.5))];

/// Converts a file of `fixtures/boards`, which must give exactly these warnings.
#[track_caller]
pub fn board(name: &str, warnings: &[&str]) -> Board {
    let board = to_lep(&source(&format!("boards/{name}.xml")));
    assert_eq!(board.warnings, warnings, "{name}");
    board
}

#[track_caller]
pub fn assert_nets(board: &Board, expected: &[(&str, &str)]) {
    assert_eq!(board.nets(), expected.iter().map(|&(net, members)| (net.into(), members.into())).collect());
}

/// Each pin is at its place, on the layer's copper and on a land of its own padstack.
#[track_caller]
pub fn assert_pins(board: &Board, part: &str, layer: &str, pins: &[(&str, Point)]) {
    let copper = board.layer(layer);
    for &(number, at) in pins {
        let pin = board.pin(part, number);
        assert_near(pin.at, at);
        copper.solid(&[at]);
        board.lands(&pin).solid(&[at]);
    }
}

pub fn trio(placement: Transform) -> [(&'static str, Point); 3] {
    TRIO.map(|(number, at)| (number, placement.apply(at)))
}

pub fn plated(at: Point, diameter: f64, span: (usize, usize)) -> Hole {
    Hole { at, diameter, plated: true, span }
}

#[test]
fn divider() {
    let board = board("divider", &[]);
    assert_eq!((board.file.global.integer(23), board.file.global.text(26).as_str()), (12, "IGES AP: LEP 2.0"));
    assert_pins(&board, "R1", "TOP", &[("1", (9.0, 10.0)), ("2", (11.0, 10.0))]);
    assert_pins(&board, "R2", "TOP", &[("1", (20.0, 9.0)), ("2", (20.0, 11.0))]);
    assert_nets(&board, &[("IN", "R1.1"), ("MID", "R1.2 R2.1"), ("OUT", "R2.2 via")]);
    assert_eq!(board.holes(), [plated((20.0, 15.0), 0.4, (1, 2))]);
    board.joins("OUT").bounds([19.875, 10.875, 20.125, 15.125]);
    board.profile().area(1200.0);
    let numbers = board.file.properties(board.part("R1").entity, 9)[0];
    assert_eq!([numbers.text(4), numbers.text(5)], ["PLH-102", "RES_1K"]);
    let first = |number| board.file.tag(board.pin("R1", number).entity, "pin1").is_some();
    assert!(first("1") && !first("2"));
}

#[test]
fn demo() {
    let board = to_lep(&source("demo.xml"));
    assert!(board.warnings.is_empty(), "{:?}", board.warnings);
    // Worked out with the GEOS geometry library from the dimensions that the board was drawn to.
    for (layer, area) in
        [("TOP", 345.15), ("GROUND", 2211.61), ("POWER", 2108.23), ("BOTTOM", 136.21), ("TOP_SILK", 47.15)]
    {
        board.layer(layer).area(area);
    }
    board.profile().area(2400.0 - 16.0 * (4.0 - PI));
    // The header's ground pin has a thermal relief, and the pin above it an antipad.
    let ground = board.layer("GROUND");
    ground.solid(&[(55.0, 12.11), (55.74, 12.85)]).clear(&[(56.05, 12.11), (55.0, 14.65), (55.74, 15.39)]);
    assert_eq!(["TOP", "GROUND", "POWER", "BOTTOM", "TOP_MASK"].map(|name| board.level(name).layer), [1, 2, 3, 4, 0]);
    assert_eq!((board.parts().len(), board.holes().len(), board.tagged("slot").len()), (20, 38, 2));
    for pin in board.parts().iter().flat_map(|part| &part.pins) {
        board.lands(pin).solid(&[pin.at]);
    }
    let nets = board.nets();
    assert_eq!(nets.len(), 18);
    assert_eq!([&nets["SCL"], &nets["IO6"]], ["R3.1 U1.5 U3.1 via", "J1.7 Q1.3 U1.18"]);
}

#[test]
fn asymmetric_parts_and_pads_on_either_side() {
    let board = board("bottom-side", &[]);
    for (name, at, angle, side) in [
        ("Q1", (10.0, 10.0), 0.0, "top"),
        ("Q2", (20.0, 10.0), 37.5, "top"),
        ("Q3", (10.0, 20.0), 0.0, "bottom"),
        ("Q4", (20.0, 20.0), 37.5, "bottom"),
        ("Q5", (30.0, 20.0), 270.0, "bottom"),
    ] {
        let (part, placement) = (board.part(name), Transform::place(at, angle, side == "bottom"));
        assert_eq!(board.file.tag(part.entity, "component_instance_side").unwrap(), [side]);
        assert_pins(&board, name, &side.to_uppercase(), &trio(placement));
        for (number, at) in TRIO {
            assert_near(part.placement.apply(at), placement.apply(at));
            let wedge = Artwork::polygon([(-0.4, -0.3), (0.8, -0.3), (-0.4, 0.5)]);
            board.lands(&board.pin(name, number)).same_as(&wedge.moved(Transform::shift(at).then(placement)));
        }
    }
}

#[test]
fn part_on_an_inner_layer() {
    let board = board("inner-layer-part", &[]);
    assert_pins(&board, "Q1", "FLEX", &[("1", (11.0, 8.0)), ("2", (11.0, 12.0)), ("3", (8.5, 11.0))]);
}

#[test]
fn pins_off_their_pads_are_reported_and_keep_their_nets() {
    assert_nets(&board("pins-off-pads", &["pin-off-pad"]), &[("A", "Q1.1"), ("B", "Q1.2"), ("C", "Q1.3")]);
}

#[test]
fn pins_are_matched_by_name() {
    let board = board("pin-order", &[]);
    let pins =
        [("1", (7.0, 10.0)), ("2", (9.0, 10.0)), ("A1", (11.0, 10.0)), ("10", (13.0, 10.0)), ("01", (10.0, 12.0))];
    assert_pins(&board, "U1", "TOP", &pins);
    assert_eq!(board.nets(), pins.map(|(number, _)| (format!("N{number}"), format!("U1.{number}"))).into());
}

#[test]
fn parts_that_share_a_designator_get_names_and_nets_of_their_own() {
    let board = board("duplicate-designators", &["duplicate-name"]);
    let [first, second] = [0, 1].map(|n| board.parts()[n].name.clone());
    assert_ne!(first, second);
    assert_pins(&board, &first, "TOP", &[("1", (9.0, 10.0)), ("2", (11.0, 10.0))]);
    assert_pins(&board, &second, "TOP", &[("1", (19.0, 10.0)), ("2", (21.0, 10.0))]);
    let members: Vec<_> = board.nets().into_values().collect();
    assert_eq!(members, [format!("{first}.1"), format!("{first}.2"), format!("{second}.1"), format!("{second}.2")]);
}

#[test]
fn shapes_need_no_net() {
    let board = board("no-nets", &[]);
    assert_nets(&board, &[]);
    board.layer("TOP").area(PI + 22.0);
    board.layer("LEGEND").area(2.0);
    board.profile().area(1200.0 - 25.0 * (4.0 - PI) - 9.0 * PI).clear(&[(30.0, 15.0)]);
}

#[test]
fn mask_and_paste_keep_their_own_shapes() {
    let board = board("mask-and-paste", &[]);
    board.layer("TOP").area(3.0);
    board.layer("MASK").area(PI + 2.0 * 1.44).solid(&[(8.9, 9.0)]).clear(&[(12.9, 9.0)]);
    board.layer("PASTE").area(0.5).clear(&[(11.0, 11.5)]);
}

#[test]
fn awkward_names_are_text() {
    let board = board("awkward-text", &[]);
    let names = ["A>B & <C>", "&gt;", "5,0;V", "Ω µ 板 😀", r"\X2\0041\X0\ \n", "3HABC \"x\" 'y'"];
    assert_eq!(board.nets(), names.iter().zip(1..).map(|(&net, pin)| (net.into(), format!("Ü1.{pin}"))).collect());
    board.layer("Top <1>").area(6.0);
}

#[test]
fn the_bom_is_joined_by_designator_and_no_line_is_lost() {
    let board = to_lep(&source("boards/bom-only-items.xml"));
    for part in board.parts() {
        assert_eq!(board.file.properties(part.entity, 9)[0].text(5), "RES_1K");
    }
    let back = Element::parse(&to_xml(&board.file, &[]));
    assert_eq!(back.values("RefDes", "name"), ["R1", "R2", "H1", "H2", "X1"]);
}

#[test]
fn dangling_references_are_reported_and_the_rest_is_drawn() {
    board("dangling-references", &["dangling-reference"]).layer("TOP").bounds([9.5, 9.5, 10.5, 10.5]);
}

#[test]
fn unknown_items_are_reported_and_change_nothing() {
    let board = board("unknown-items", &["unknown-item"]);
    assert_nets(&board, &[("A", "R1.1")]);
    board.layer("TOP").area(1.0 + 8.5 * 0.25 + 4.0);
}

#[test]
fn negative_layers_become_copper() {
    let board = board("negative-layers", &[]);
    let ground = board.layer("GROUND");
    ground.area(1175.0 - 6.0 * PI - 30.0).bounds([0.0, 0.0, 40.0, 30.0]);
    ground.clear(&[(10.0, 10.0), (39.0, 15.0), (20.0, 5.0), (32.0, 22.0)]);
    board.layer("ISLAND").area(200.0 - 4.0 * PI).bounds([5.0, 5.0, 25.0, 15.0]);
    board.layer("REFILLED").area(1175.0 - 3.0 * PI).solid(&[(10.0, 10.0)]).clear(&[(11.5, 10.0)]);
}

#[test]
fn fiducials() {
    let board = board("fiducials", &[]);
    board.layer("TOP").area(2.5 * PI);
    let marks = board.tagged("fiducial");
    assert_eq!(marks.len(), 5);
    let at = |point| &marks.iter().find(|mark| mark.inside().covers(point)).unwrap().values;
    assert_eq!(at((5.0, 5.0)), &["board", "top"]);
    assert_eq!(at((10.0, 5.0)), &["component", "top"]);
    assert_eq!(at((20.0, 5.0)), &["panel", "top"]);
    assert_eq!(at((5.0, 25.0)), &["board", "bottom"]);
}

#[test]
fn nested_panels() {
    // In the array the pad lies at x = 6 or 18 and y = 4 or 12. The array's origin lands at (25, 5) and (65, 5).
    let turned = [(21.0, 11.0), (21.0, 23.0), (13.0, 11.0), (13.0, 23.0)].map(|(x, y)| (x, y + 0.9));
    let mirrored = [(59.0, 9.0), (47.0, 9.0), (59.0, 17.0), (47.0, 17.0)].map(|(x, y)| (x + 0.9, y));
    let board = board("nested-panels", &[]);
    board.layer("TOP").area(16.0).solid(&turned).solid(&mirrored);
    let panels = board.file.all(308).filter(|(_, step)| board.file.tag(step, "panel").is_some());
    assert_eq!(panels.map(|(_, step)| step.text(2)).collect::<Vec<_>>(), ["array", "panel"]);
}

#[test]
fn slots_and_cavities() {
    let board = board("slots", &[]);
    let slots: Vec<_> = board.tagged("slot").iter().map(|slot| slot.inside()).collect();
    assert_eq!(slots.len(), 5);
    let at = |point| slots.iter().find(|slot| slot.covers(point)).unwrap();
    at((5.0, 10.0)).area(8.0 + PI).bounds([4.0, 7.0, 6.0, 13.0]);
    at((11.0, 11.0)).area(8.0).bounds([10.0, 10.0, 14.0, 12.0]);
    at((21.0, 10.0)).area(6.0 + PI / 4.0).bounds([19.5, 9.5, 26.5, 10.5]);
    at((10.0, 20.0)).area(16.0);
    at((20.0, 20.0)).area(24.0);
}

#[test]
fn blind_and_buried_vias() {
    let board = board("blind-vias", &[]);
    let vias = [(5.0, 0.4, (1, 4)), (10.0, 0.2, (1, 2)), (15.0, 0.3, (2, 3)), (20.0, 0.2, (3, 4))];
    assert_eq!(board.holes(), vias.map(|(x, diameter, span)| plated((x, 10.0), diameter, span)));
    assert_nets(&board, &[("THROUGH", "via"), ("BLIND", "via"), ("BURIED", "via"), ("UPWARD", "via")]);
    board.layer("L2").area(3.0 * 0.16 * PI).clear(&[(20.0, 10.0)]);
}

#[test]
fn keep_outs_are_region_restrictions() {
    let board = board("keep-outs", &[]);
    // IGES 4.99: vias, components, circuitry; 1 for inside and 2 for outside.
    let restrictions = |layer: &str| -> Vec<[usize; 3]> {
        let level = board.level(layer).number;
        let entities = board.file.entities.values().filter(|entity| entity.level == level);
        entities.flat_map(|entity| board.file.properties(entity, 2)).map(|p| [2, 3, 4].map(|n| p.integer(n))).collect()
    };
    assert!(matches!(restrictions("Route Keep-Out")[..], [[_, 0, 2]]));
    assert!(matches!(restrictions("THIEVING")[..], [[_, _, 2]]));
    assert_eq!(restrictions("PACKAGE_KEEPIN"), [[0, 1, 0]]);
    assert_eq!(restrictions("via_keepout"), [[2, 0, 0]]);
    assert!(restrictions("KEEPOUT_COPPER").is_empty());
    board.layer("KEEPOUT_COPPER").area(1.0);
    board
        .tagged("via_keep_outline")
        .iter()
        .map(|curve| curve.inside())
        .find(|a| a.covers((20.0, 20.0)))
        .unwrap()
        .area(4.0 * PI);
}

#[test]
fn a_wire_bond_runs_from_its_port() {
    let board = board("wire-bonds", &[]);
    let wires: Vec<_> = board.tagged("wire_bond").into_iter().map(|wire| wire.points).collect();
    assert_eq!(wires, [[(11.0, 10.0), (15.0, 12.0)]]);
    board.layer("TOP").area(1.0);
}

#[test]
fn a_printed_resistor_is_not_copper() {
    let board = board("printed-resistor", &[]);
    assert_eq!((board.level("INK").layer, board.level("BOTTOM").layer), (0, 2));
    assert!(board.level("INK").function.starts_with("Deposition_Components"));
    board.layer("INK").area(1.6);
    assert_nets(&board, &[("A", "R1.1"), ("B", "R1.2")]);
}

#[test]
fn firmware_comes_back_digit_for_digit() {
    let back = Element::parse(&to_xml(&board("firmware", &[]).file, &[]));
    let counting: String = (0..100).map(|byte| format!("{byte:02X}")).collect();
    assert_eq!(back.values("CachedFirmware", "hexEncodedBinary"), [&counting, "00001E10"]);
}

#[test]
fn rare_elements_are_all_known() {
    // Its Backdrill names no layers.
    assert_pins(&board("rare-elements", &["missing-value"]), "U1", "TOP", &[("1", (9.0, 10.0)), ("2", (11.0, 10.0))]);
}

#[test]
fn the_md5_trailer_is_verified_and_renewed() {
    let back = to_xml(&board("checksum", &[]).file, &[]);
    assert_eq!(back.rsplit_once('>').unwrap().1.trim_end().len(), 24);
    assert!(to_lep(&back).warnings.is_empty());
    for text in [source("boards/checksum.xml"), back] {
        assert_eq!(to_lep(&text.replace("First issue", "Other issue")).warnings, ["checksum"]);
    }
}

#[test]
fn the_assembly_number_is_that_of_the_chosen_bom_or_else_the_steps_name() {
    let number = |xml: &str| {
        let file = crate::trips::to_lep(xml).file;
        file.all(320).find_map(|(_, definition)| file.tag(definition, "assembly_number")).unwrap().concat()
    };
    let variants = crate::trips::source("board/bom-variants.xml");
    assert_eq!(number(&variants), "LITE");
    assert_eq!(number(&variants.replace(r#"<BomRef name="LITE"/>"#, r#"<BomRef name="FULL"/>"#)), "FULL");
    assert_eq!(number(&variants.replace(r#"<StepRef name="b"/>"#, "")), "LITE");
    assert_eq!(number(&variants.replace(r#"<StepRef name="b"/>"#, r#"<StepRef name="other"/>"#)), "b");
}
