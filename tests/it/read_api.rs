//! What a program can ask a `Board`. Every expected value is worked out here from the source's numbers.

use std::f64::consts::PI;

use lepconv::{Board, ErrorKind, Format, Geometry, LineEnd, Reach, Region, Role, Side, WarningKind, WriteOptions};

use crate::inline::{self, on, pad, rectangle, resistor, set, step};
use crate::support::{fixture, fixtures};

const INCH: f64 = 25.4;

/// The board, and the same again by way of IGES.
fn both(xml: &str) -> [Board; 2] {
    let (board, mut iges) = (Board::from_bytes(xml.as_bytes()).unwrap(), Vec::new());
    board.write(&mut iges, &WriteOptions::new(Format::Iges)).unwrap();
    [board, Board::from_bytes(&iges).unwrap()]
}

fn inches() -> [Board; 2] {
    both(include_str!("read_api/inches.xml"))
}

fn open(name: &str) -> Board {
    Board::open(fixture(name)).unwrap()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, within: f64) {
    assert!((found - wanted).abs() <= within, "{found} is not {wanted}");
}

/// The same points to 0.1 µm, in any order.
#[track_caller]
fn assert_points(found: &[[f64; 2]], wanted: &[[f64; 2]]) {
    let is_among = |p: &[f64; 2], all: &[[f64; 2]]| all.iter().any(|q| (p[0] - q[0]).hypot(p[1] - q[1]) < 1e-4);
    let same = found.iter().all(|p| is_among(p, wanted)) && wanted.iter().all(|p| is_among(p, found));
    assert!(same, "{found:?} are not {wanted:?}");
}

/// A point of U1's package, in inches, on the board in millimetres: turned by 30°, mirrored, then moved.
fn on_u1([x, y]: [f64; 2]) -> [f64; 2] {
    let (sin, cos) = (0.5, 3_f64.sqrt() / 2.0);
    [(1.0 - (x * cos - y * sin)) * INCH, (0.5 + x * sin + y * cos) * INCH]
}

#[test]
fn a_part_on_the_bottom_has_its_pins_body_and_pads_in_place() {
    for board in inches() {
        let part = board.component("U1").unwrap();
        assert_eq!((part.side, part.mirrored, part.rotation), (Side::Bottom, true, 30.0));
        assert_eq!((part.part_number, part.height_mm, part.standoff_mm), (Some("RES"), Some(1.27), Some(0.254)));
        assert_eq!((part.pins[0].name, part.pins[1].name), (Some("IN"), None));
        assert_points(&[part.pins[0].at_mm], &[on_u1([0.1, 0.05])]);
        assert_points(&part.body.curves()[0].points_mm(), &[[0.0, 0.0], [0.2, 0.0], [0.0, 0.1]].map(on_u1));

        let pads: Vec<_> = board.pads().filter(|pad| (pad.ref_des, pad.pin) == (Some("U1"), Some("1"))).collect();
        let [pad] = &pads[..] else { panic!("{pads:?}") };
        assert_eq!((pad.layer, pad.side, pad.copper, pad.net), ("BOTTOM", Some(Side::Bottom), Some(2), Some("A")));
        let corners = [[0.07, 0.04], [0.13, 0.04], [0.13, 0.06], [0.07, 0.06]].map(on_u1);
        assert_points(&Region::of(&pad.geometry).polygons().next().unwrap().outer_mm, &corners);
        let bottom = board.artwork("BOTTOM").unwrap().region;
        assert!(bottom.contains(on_u1([0.128, 0.058])) && !bottom.contains(on_u1([0.1, 0.062])));
    }
}

#[test]
fn a_package_is_in_its_own_coordinates() {
    for board in inches() {
        let package = board.packages().next().unwrap();
        assert_eq!((package.name, package.height_mm), ("P", Some(1.27)));
        assert_eq!((package.pins[0].number, package.pins[0].at_mm), ("1", [2.54, 1.27]));
        assert_points(&package.body.curves()[0].points_mm(), &[[0.0, 0.0], [5.08, 0.0], [0.0, 2.54]]);
    }
}

#[test]
fn tracks_have_their_true_length_width_and_sense() {
    for board in inches() {
        let shapes = board.shapes("TOP").unwrap();
        let track = |net| {
            let shape = shapes.iter().find(|shape| (shape.role, shape.net) == (Role::Artwork, Some(net))).unwrap();
            let Geometry::Line { curve, width_mm, end, .. } = &shape.geometry else { panic!("{shape:?}") };
            (curve, (*width_mm, *end))
        };
        assert_near(track("A").0.length_mm(), 0.5 * INCH, 1e-9);
        assert_near(track("B").0.length_mm(), 0.2 * INCH * PI / 2.0, 1e-9);
        assert_eq!([track("A").1, track("B").1], [(0.254, LineEnd::Round), (0.508, LineEnd::Flat)]);
        let arc = track("B").0.segments().next().unwrap();
        assert_eq!(arc.centre_mm, Some([25.4, 5.08]));
        // IGES holds an arc counter-clockwise, so it may run from the other end.
        assert_near(arc.sweep, if arc.from_mm == [25.4, 10.16] { -90.0 } else { 90.0 }, 1e-9);
        assert_eq!((shapes.len(), shapes.iter().filter(|shape| shape.role == Role::Pad).count()), (4, 2));
    }
}

#[test]
fn a_layer_covers_what_its_shapes_do() {
    let (line, arc) = (0.5 * 0.01 + PI * 0.005 * 0.005, 0.02 * 0.2 * PI / 2.0);
    let wanted = (line + arc + 0.1 * 0.1 + PI * 0.02 * 0.02) * INCH * INCH;
    for board in inches() {
        let (artwork, shapes) = (board.artwork("TOP").unwrap(), board.shapes("TOP").unwrap());
        assert_near(artwork.region.area_mm2(), wanted, 0.01);
        assert_near(Region::of(shapes.iter().map(|shape| &shape.geometry)).area_mm2(), wanted, 0.01);
        assert_eq!((artwork.region.polygons().count(), artwork.warnings.len()), (4, 0));
        let empty = board.artwork("CORE").unwrap().region;
        assert_eq!((empty.area_mm2().to_string().as_str(), empty.bounds_mm()), ("0", None));
    }
}

#[test]
fn overlaps_count_once_and_what_is_cleared_not_at_all() {
    let pour = |corners| format!("<Features><Contour>{}</Contour></Features>", rectangle("Polygon", corners, ""));
    let cleared = format!(r#"<Set polarity="NEGATIVE">{}</Set>"#, pour([2.0, 2.0, 4.0, 3.0]));
    let top = on("TOP", &[set("A", &pour([1.0, 1.0, 11.0, 11.0])), set("A", &pour([6.0, 6.0, 16.0, 16.0])), cleared]);
    for board in both(&inline::board(&(top + &on("L2", &[pad((5.0, 5.0), "", "")])))) {
        let region = board.artwork("TOP").unwrap().region;
        assert_near(region.area_mm2(), 100.0 + 100.0 - 25.0 - 2.0, 1e-9);
        assert_eq!(region.bounds_mm(), Some([1.0, 1.0, 16.0, 16.0]));
        let cutouts = region.polygons().next().unwrap().cutouts_mm;
        assert_points(&cutouts[0], &[[2.0, 2.0], [4.0, 2.0], [4.0, 3.0], [2.0, 3.0]]);
        // A negative layer is the board less what is drawn on it.
        assert_near(board.artwork("L2").unwrap().region.area_mm2(), 40.0 * 30.0 - 1.0, 1e-9);
    }
}

#[test]
fn text_without_a_font_is_drawn_and_warned_of() {
    let text = r#"<Features><Location x="10" y="20"/><Text textString="HI" fontSize="1">
        <BoundingBox lowerLeftX="0" lowerLeftY="0" upperRightX="6" upperRightY="5"/></Text></Features>"#;
    let [board, _] = both(&inline::board(&on("TOP", &[set("", text)])));
    let (artwork, shapes) = (board.artwork("TOP").unwrap(), board.shapes("TOP").unwrap());
    assert!(matches!(&shapes[0].geometry, Geometry::Text { text, .. } if text == "HI"));
    assert_eq!(artwork.warnings[0].kind, WarningKind::Approximated);
    for region in [artwork.region, Region::of([&shapes[0].geometry])] {
        let [left, low, right, high] = region.bounds_mm().unwrap();
        assert!(left >= 10.0 && low >= 20.0 && right <= 16.0 && high <= 25.0 && right - left > 3.0);
    }
}

#[test]
fn test_points_and_vias_are_marked() {
    for board in inches() {
        let mut probed: Vec<_> = board.pads().filter(|pad| pad.test_point).map(|pad| (pad.net, pad.side)).collect();
        probed.sort_by_key(|pad| pad.0);
        assert_eq!(probed, [(Some("A"), Some(Side::Top)), (Some("B"), Some(Side::Bottom))]);
        let vias: Vec<_> = board.pads().filter(|pad| pad.via).map(|pad| (pad.layer, pad.at_mm)).collect();
        assert_eq!(vias, [("TOP", [38.1, 5.08]), ("BOTTOM", [38.1, 5.08])]);
        assert!(board.holes().map(|hole| (hole.diameter_mm, hole.via, hole.backdrill)).eq([(0.508, true, false)]));
    }
    let board = open("board/backdrill-layer.xml");
    assert_eq!(board.holes().find(|hole| hole.backdrill).map(|hole| hole.diameter_mm), Some(0.8));
}

#[test]
fn the_bare_board_has_its_outline_cuts_and_stack_up() {
    for board in inches() {
        let outline = board.outline().unwrap();
        assert_eq!((outline.curves().len(), outline.region().bounds_mm()), (2, Some([0.0, 0.0, 50.8, 25.4])));
        assert_near(outline.region().area_mm2(), (2.0 - 0.2 * 0.2) * INCH * INCH, 1e-6);

        let slot = board.slots().next().unwrap();
        assert_eq!((slot.plated, slot.reach), (false, Reach::Depth { from: Side::Top, depth_mm: 0.508 }));
        assert_eq!(slot.outline.region().bounds_mm(), Some([12.7, 19.05, 17.78, 21.59]));

        let stackup = board.stackups().next().unwrap();
        assert_eq!((stackup.name, stackup.zone, stackup.thickness_mm), (Some("S"), None, Some(1.5748)));
        let layers: Vec<_> = stackup.layers.iter().map(|l| (l.kind, l.copper, l.thickness_mm, l.height_mm)).collect();
        let top = ("copper", Some(1), Some(0.0254), Some(1.5494));
        let core = ("dielectric", None, Some(1.524), Some(0.0254));
        assert_eq!(layers, [top, core, ("copper", Some(2), Some(0.0254), Some(0.0))]);
    }
    let board = open("board/cavity-island.xml");
    assert_eq!(board.slots().next().unwrap().outline.region().area_mm2(), 8.0 * 8.0 - 6.0 * 6.0);
}

#[test]
fn a_zone_has_its_own_stack_up_and_outline() {
    let stackup = |name, mm| format!(r#"<Stackup name="{name}" overallThickness="{mm}"/>"#);
    let outline = rectangle("Polygon", [30.0, 0.0, 40.0, 30.0], "");
    let zone = format!(r#"<StackupZone name="tail" stackupRef="FLEX"><Profile>{outline}</Profile></StackupZone>"#);
    for board in both(&inline::file("", &[stackup("RIGID", 1.6), stackup("FLEX", 0.2), step("b", &zone)].concat())) {
        let area = |outline: lepconv::Outline| outline.region().area_mm2();
        let found: Vec<_> = board.stackups().map(|s| (s.zone, s.thickness_mm, s.zone_outline.map(area))).collect();
        assert_eq!(found, [(None, Some(1.6), None), (Some("tail"), Some(0.2), Some(300.0))]);
    }
}

#[test]
fn a_panel_shows_each_copy_and_the_far_side_of_one_that_lies_face_down() {
    let board = step("b", &(on("TOP", &[pad((4.0, 2.0), "", "")]) + &on("BOTTOM", &[pad((7.0, 1.0), "", "")])));
    let copies = r#"<StepRepeat stepRef="b" x="100" y="0" nx="1" ny="1" dx="0" dy="0" angle="90" mirror="false"/>
        <StepRepeat stepRef="b" x="200" y="50" nx="1" ny="1" dx="0" dy="0" angle="0" mirror="true"/>"#;
    let xml = inline::file("", &(board + &step("panel", copies)));
    for (xml, mm) in [(xml.clone(), 1.0), (xml.replace("MILLIMETER", "INCH"), INCH)] {
        for mut panel in both(&xml) {
            let copies: Vec<_> = panel.copies().collect();
            let named: Vec<_> = copies.iter().map(|copy| (copy.step, copy.outermost, copy.number)).collect();
            assert_eq!(named, [("b", "panel", 1), ("b", "panel", 2), ("panel", "panel", 1)]);
            let places = [[100.0 - 2.0, 4.0], [200.0 - 7.0, 51.0]].map(|[x, y]| [x * mm, y * mm]);
            assert_points(&[copies[0].place([4.0 * mm, 2.0 * mm]), copies[1].place([7.0 * mm, mm])], &places);
            let top = panel.artwork("TOP").unwrap().region;
            assert!(places.into_iter().all(|place| top.contains(place)));
            assert_near(top.area_mm2(), 2.0 * mm * mm, 1e-6);

            panel.keep_step("b").unwrap();
            assert!(panel.artwork("TOP").unwrap().region.contains([4.0 * mm, 2.0 * mm]));
        }
    }
}

#[test]
fn steps_that_are_apart_must_be_chosen_between() {
    let (first, second) = (step("a", &resistor("X", 0.0)), step("b", &resistor("Y", 0.0)));
    let [mut board, _] = both(&inline::file("", &(first + &second)));
    for error in [board.outline().unwrap_err(), board.artwork("TOP").unwrap_err(), board.component("R1").unwrap_err()] {
        assert!(error.kind() == ErrorKind::Options && error.message().ends_with("choose a step"), "{error}");
    }
    board.keep_step("b").unwrap();
    assert_eq!(board.component("R1").unwrap().part_number, Some("Y"));
    assert_eq!(open("lep/library.igs").outline().unwrap_err().kind(), ErrorKind::Content);
}

#[test]
fn a_name_is_found_in_either_spelling() {
    let board = open("boards/kicad8.xml");
    for name in ["CMP:Q2", "Q2", "q2"] {
        assert_eq!(board.component(name).unwrap().ref_des, "CMP:Q2");
    }
    assert_eq!(board.net("A").unwrap(), board.nets().find(|net| net.name == "NET:A").unwrap());
    assert_eq!(board.layer("bottom").unwrap().name, "LAYER:bottom");
    assert_eq!(board.shapes("top").unwrap(), board.shapes("LAYER:top").unwrap());
    let error = board.component("Q3").unwrap_err();
    assert_eq!(error.message(), r#"there is no part "Q3"; the file has "CMP:Q1", "CMP:Q2""#);
}

#[test]
fn the_bom_gives_the_lines_of_the_chosen_variant() {
    let mut board = open("board/bom-variants.xml");
    assert!(board.boms().map(|bom| (bom.name, bom.chosen)).eq([("FULL".into(), false), ("LITE".into(), true)]));
    let line = board.bom_lines().next().unwrap();
    assert_eq!((line.part_number, line.populated, line.unpopulated), (Some("10K"), vec!["R1"], vec!["R2"]));
    board.choose_bom("FULL").unwrap();
    assert_eq!(board.bom_lines().next().unwrap().populated, ["R1", "R2"]);

    assert_eq!(inches()[1].bom_lines().next().unwrap().value, Some("10k"));
    let board = open("boards/divider.xml");
    let source = board.bom_lines().next().unwrap().sources.into_iter().find(|source| source.chosen).unwrap();
    assert_eq!((source.maker, source.part_number), (Some("Placeholder Passives"), Some("PLH-102")));
}

/// Merged artwork and single shapes are made by different code.
#[test]
fn every_shape_covers_the_same_alone_as_merged() {
    let files = fixtures("xml").into_iter().filter(|file| file.starts_with(fixture("shapes")));
    let mut covered = 0.0;
    for (board, file) in files.map(|file| (Board::open(&file).unwrap(), file)) {
        for layer in board.layers() {
            let mut shapes = board.shapes(&layer.name).unwrap();
            shapes.retain(|shape| matches!(shape.role, Role::Artwork | Role::Pad | Role::Fiducial));
            let alone = Region::of(shapes.iter().map(|shape| &shape.geometry)).area_mm2();
            let merged = board.artwork(&layer.name).unwrap().region.area_mm2();
            assert!((alone - merged).abs() <= 1e-4 * merged, "{file:?} {}: {alone} and {merged}", layer.name);
            covered += merged;
        }
    }
    assert!(covered > 0.0);
}

#[test]
fn the_edge_of_a_pour_is_no_track() {
    let pen = r#"<LineDesc lineEnd="ROUND" lineWidth="0.2"/>"#;
    let track = format!(r#"<Features><Line startX="0" startY="1" endX="10" endY="1">{pen}</Line></Features>"#);
    for fill in ["FILL", "HOLLOW"] {
        let polygon =
            rectangle("Polygon", [5.0, 5.0, 25.0, 25.0], &format!(r#"{pen}<FillDesc fillProperty="{fill}"/>"#));
        let pour = format!("<Features><Contour>{polygon}</Contour></Features>");
        for board in both(&inline::board(&on("TOP", &[set("GND", &track), set("GND", &pour)]))) {
            let shapes = board.shapes("TOP").unwrap();
            assert!(shapes.len() > 2, "the pour's edge is drawn");
            assert_eq!(Vec::from_iter(shapes.iter().filter_map(|shape| shape.track_length_mm())), [10.0]);
        }
    }
}

#[test]
fn each_pad_of_a_pin_names_it() {
    let pads = [pad((9.0, 10.0), "A", "1"), pad((9.0, 14.0), "A", "1"), pad((9.0, 18.0), "A", "")];
    for board in both(&inline::board(&(resistor("10K", 0.0) + &on("TOP", &pads)))) {
        let pins: Vec<_> = board.pads().map(|pad| pad.ref_des.zip(pad.pin)).collect();
        assert_eq!(pins, [Some(("R1", "1")), Some(("R1", "1")), None]);
    }
}
