//! Parts as they are, whatever the exporter drew.

use super::{as_revision_c, case};
use crate::inline::seen;
use crate::reader::{Board, Point, assert_near};
use crate::trips::{bare, differences, to_lep, to_xml};

/// Asserts where a point of the package lands on the board.
#[track_caller]
fn assert_places(board: &Board, part: &str, inside: Point, placed: Point) {
    assert_near(board.part(part).placement.apply(inside), placed);
}

#[test]
fn kicad_9s_mirror_images_become_real_packages() {
    let xml = case("kicad9-bottom");
    for board in [seen(&xml, &[]), to_lep(&as_revision_c(&xml))] {
        // Q1 on the top and Q2 on the bottom are one package, whose pin 1 is at (-1, -1).
        assert_places(&board, "Q1", (-1.0, -1.0), board.pin("Q1", "1").at);
        assert_places(&board, "Q2", (-1.0, -1.0), (14.0, 6.0));
        assert_near(board.pin("Q2", "1").at, (14.0, 6.0));
        assert_places(&board, "D1", (-1.0, 1.0), (24.0, 4.0));
    }
}

#[test]
fn a_revision_writes_the_real_package_with_a_mirrored_xform() {
    let restated = as_revision_c(&case("kicad9-bottom"));
    let package = &restated[restated.find(r#"<Package name="SOT23_2""#).unwrap()..];
    assert!(package[package.find("<Location").unwrap()..].starts_with(r#"<Location x="-1" y="-1"/>"#), "{package}");
    let part = &restated[restated.find(r#"<Component refDes="D1""#).unwrap()..];
    assert!(part[part.find("<Xform").unwrap()..].starts_with(r#"<Xform rotation="180" mirror="true"/>"#), "{part}");
}

#[test]
fn a_restated_part_is_not_turned_over_again() {
    // Nothing but its body tells this part from its mirror image.
    let xml = case("outline-in-other-side-view").replace(r#"y="4""#, r#"y="9""#);
    let once = as_revision_c(&xml);
    for xml in [&xml, &once, &as_revision_c(&once)] {
        to_lep(xml).tagged("physical_outline")[0].inside().bounds([14.0, 11.0, 26.0, 24.0]);
    }
}

#[test]
fn a_package_that_is_drawn_once_for_both_sides_becomes_two() {
    let xml =
        case("kicad9-bottom").replace(r#"refDes="Q1" packageRef="SOT23_1""#, r#"refDes="Q1" packageRef="SOT23_2""#);
    let xml = xml.replace(
        r#"y="4"/><Circle diameter="0.6"/><PinRef componentRef="Q1""#,
        r#"y="6"/><Circle diameter="0.6"/><PinRef componentRef="Q1""#,
    );
    let xml = xml.replace(r#"x="5" y="6""#, r#"x="5" y="4""#);
    let restated = as_revision_c(&xml);
    assert_eq!(restated.matches("<Package ").count(), 4);
    let board = seen(&restated, &[]);
    assert_near(board.pin("Q1", "1").at, (4.0, 6.0));
    assert_near(board.pin("Q2", "1").at, (14.0, 6.0));
}

#[test]
fn kicad_10_follows_the_standard() {
    seen(&case("kicad10-bottom-row"), &[]).tagged("physical_outline")[0].inside().bounds([18.0, 14.0, 22.0, 24.0]);
}

#[test]
fn an_offset_moves_the_part() {
    let xml = case("component-offset");
    let restated = as_revision_c(&xml);
    for board in [seen(&xml, &[]), to_lep(&restated)] {
        assert_places(&board, "R1", (0.0, 0.0), (10.0, 13.0));
        assert_near(board.pin("R1", "1").at, (10.0, 12.0));
    }
    assert_eq!(differences(&xml, &restated), [""; 0]);
}

#[test]
fn the_other_side_view_gives_a_missing_outline() {
    seen(&case("outline-in-other-side-view"), &[]).tagged("physical_outline")[0].inside().area(96.0);
}

#[test]
fn a_pin_without_a_location_is_where_it_is_drawn() {
    let board = seen(&case("pin-drawn-without-location"), &[]);
    assert_near(board.pin("R1", "1").at, (4.0, 5.0));
    assert_near(board.pin("R1", "2").at, (6.0, 5.0));
}

#[test]
fn a_part_inside_the_board_is_embedded_unless_its_layer_lies_open() {
    let xml = case("embedded-part");
    let on_copper = xml.replace(r#"layerRef="inside""#, r#"layerRef="L2""#);
    let flexible = on_copper.replace("EMBEDDED_COMPONENT", "DIELCOVERLAY");
    for (xml, embedded, inner) in [(&xml, 1, 0), (&on_copper, 1, 1), (&flexible, 0, 1)] {
        let board = seen(xml, &[]);
        let without_notes = to_lep(&to_xml(&bare(&board.file), &[]));
        for board in [&board, &without_notes] {
            let count = |tag| board.file.entities.values().filter(|&part| board.file.tag(part, tag).is_some()).count();
            assert_eq!((count("component_embedded"), count("component_inner_layer")), (embedded, inner));
        }
    }
}

#[test]
fn a_pin_that_draws_nothing_leaves_no_null_pointer_for_open_cascade() {
    use crate::inline::{LAND, board, resistor};
    let (file, _) = crate::trips::convert(&board(&resistor("X", 0.0).replacen(LAND, "", 1)), "a.igs", &[]);
    let record = file.lines().find(|line| line.contains("lepconv:pin_drawings")).unwrap();
    assert!(record.contains("pin_drawings,2,0,,4,"), "{record}");
}
