//! Drill files.

use std::f64::consts::PI;

use super::{Package, assert_shows, package};
use crate::inline::{board, hole, on, pad, rectangle, set};
use crate::reader::{Artwork, assert_near};
use crate::trips::source;

/// A board with one pad, so that it has artwork.
fn drilled(features: &str) -> Package {
    package(&board(&(on("TOP", &[pad((1.0, 1.0), "", "")]) + features)), &[])
}

fn slot(status: &str, shape: &str) -> String {
    on("DRILL", &[set("", &format!(r#"<SlotCavity name="s" platingStatus="{status}">{shape}</SlotCavity>"#))])
}

#[test]
fn each_plating_and_span_has_a_file() {
    let through = [hole((5.0, 5.0), "", "VIA"), hole((6.0, -5.25), "", "PLATED"), hole((7.0, 5.0), "", "NONPLATED")];
    let buried = r#"<Layer name="BURIED" layerFunction="DRILL"><Span fromLayer="L3" toLayer="L2"/></Layer><Step "#;
    let body = on("TOP", &[pad((1.0, 1.0), "", "")])
        + &on("DRILL", &through)
        + &on("BLIND", &[hole((8.0, 5.0), "", "VIA")])
        + &on("BURIED", &[hole((9.0, 5.0), "", "VIA")]);
    let package = package(&board(&body).replace("<Step ", buried), &[]);
    assert_eq!(package.ending(".drl").len(), 4);
    let expected: [(_, _, &[_], &[_]); 4] = [
        ("PTH", "Plated,1,4,PTH", &["ViaDrill", "ComponentDrill"], &[(5.0, 5.0), (6.0, -5.25)]),
        ("NPTH", "NonPlated,1,4,NPTH", &["MechanicalDrill"], &[(7.0, 5.0)]),
        ("PTH-l1-l2", "Plated,1,2,Blind", &["ViaDrill"], &[(8.0, 5.0)]),
        ("PTH-l2-l3", "Plated,2,3,Buried", &["ViaDrill"], &[(9.0, 5.0)]),
    ];
    for (label, function, tools, holes) in expected {
        let drills = package.drills(label);
        assert_eq!(drills.function, function);
        assert_eq!(Vec::from_iter(drills.tools.iter().map(|tool| tool.1.as_str())), tools);
        assert_eq!(drills.holes, Vec::from_iter(holes.iter().map(|&at| (at, 0.3))));
    }
}

fn holes_of(diameters: impl IntoIterator<Item = f64>) -> String {
    let sized = |(diameter, n): (f64, u8)| {
        hole((f64::from(n % 15) * 2.5 + 2.0, f64::from(n / 15) * 3.0 + 3.0), "", "PLATED")
            .replace("0.3", &diameter.to_string())
    };
    on("DRILL", &Vec::from_iter(diameters.into_iter().zip(0..).map(sized)))
}

#[test]
fn sizes_that_differ_by_rounding_share_a_tool() {
    let drills = drilled(&holes_of([0.299_999, 0.3, 0.300_4, 0.8128, 1.000_001])).drills("PTH");
    assert_eq!(Vec::from_iter(drills.tools.iter().map(|tool| tool.0)), [0.3, 0.8128, 1.0]);
}

#[test]
fn the_hundredth_tool_starts_another_file() {
    let package = drilled(&holes_of((20..125).map(|n| f64::from(n) / 100.0)));
    assert_eq!([package.drills("PTH").holes.len(), package.drills("PTH_2").holes.len()], [99, 6]);
}

#[test]
fn an_oval_slot_is_one_route_of_its_width() {
    let shape = r#"<Xform rotation="30"/><Location x="20" y="10"/><Oval width="5" height="1"/>"#;
    let drills = drilled(&slot("PLATED", shape)).drills("PTH");
    let [(ends, 1.0)] = &drills.routes[..] else { panic!("{drills:?}") };
    let (mut ends, half) = (ends.clone(), (3.0_f64.sqrt(), 1.0));
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    assert_near(ends[0], (20.0 - half.0, 10.0 - half.1));
    assert_near(ends[1], (20.0 + half.0, 10.0 + half.1));
    assert!(ends.len() == 2 && drills.holes.is_empty());
}

#[test]
fn a_rounded_window_is_routed_with_the_bit_that_fits_its_corners() {
    let corners = r#"upperRight="true" upperLeft="true" lowerLeft="true" lowerRight="true""#;
    let package = drilled(&slot(
        "NONPLATED",
        &format!(r#"<Location x="20" y="10"/><RectRound width="8" height="5" radius="0.5" {corners}/>"#),
    ));
    let drills = package.drills("NPTH");
    assert_eq!(drills.tools, [(1.0, "MechanicalDrill".into())]);
    drills.routed().area(39.0 + PI / 4.0).bounds([16.0, 7.5, 24.0, 12.5]);
    assert!(!package.said.contains("the slot at"), "{}", package.said);
}

#[test]
fn a_slot_drawn_with_a_round_pen_is_routed_with_a_bit_of_its_width() {
    let pen = |width| format!(r#"<LineDesc lineEnd="ROUND" lineWidth="{width}"/>"#);
    let bend = r#"<PolyBegin x="0" y="0"/><PolyStepSegment x="4" y="0"/><PolyStepSegment x="4" y="3"/>"#;
    let circle = r#"startX="3" startY="0" endX="3" endY="0" centerX="0" centerY="0" clockwise="false""#;
    let cases = [
        (format!("<Polyline>{bend}{}</Polyline>", pen(0.4)), 0.4, [(22.0, 10.19), (24.0, 13.19)], (22.0, 10.21)),
        (format!("<Arc {circle}>{}</Arc>", pen(1.0)), 1.0, [(23.49, 10.0), (20.0, 7.49)], (20.0, 13.51)),
    ];
    for (shape, bit, cut, spared) in cases {
        let package = drilled(&slot("NONPLATED", &format!(r#"<Location x="20" y="10"/>{shape}"#)));
        let drills = package.drills("NPTH");
        assert_eq!(drills.tools, [(bit, "MechanicalDrill".into())]);
        drills.routed().solid(&cut).clear(&[spared]);
        assert!(drills.routes.len() <= 2, "{} plunges", drills.routes.len());
        assert!(!package.said.contains("the slot at"), "{}", package.said);
    }
}

#[test]
fn a_wide_round_or_oval_window_is_cleared_with_a_real_bit() {
    for (shape, right) in [(r#"<Circle diameter="8"/>"#, 24.0), (r#"<Oval width="12" height="8"/>"#, 26.0)] {
        let drills = drilled(&slot("NONPLATED", &format!(r#"<Location x="20" y="10"/>{shape}"#))).drills("NPTH");
        assert_eq!(drills.tools, [(2.0, "MechanicalDrill".into())]);
        let cut = [(20.0, 10.0), (right - 0.01, 10.0), (20.0, 13.99)];
        drills.routed().solid(&cut).clear(&[(right + 0.01, 10.0), (20.0, 14.01)]);
    }
}

#[test]
fn sharp_corners_are_routed_and_reported() {
    let package = drilled(&slot(
        "NONPLATED",
        &format!("<Outline>{}</Outline>", rectangle("Polygon", [10.0, 10.0, 11.1, 11.8], "")),
    ));
    package.says("the slot at (10.55, 10.9) mm, whose corners no router bit fits");
    let routed = package.drills("NPTH").routed();
    let expected = Artwork::polygon([(10.0, 10.0), (11.1, 10.0), (11.1, 11.8), (10.0, 11.8)]);
    assert_shows(&expected, 0.015, |y| {
        let row = routed.row(y);
        move |x| row.iter().any(|&(from, to)| from <= x && x <= to)
    });
    assert!(package.text("README.txt").contains("sharp corners"));
}

/// A case of `fixtures/board`, with a pad so that it has artwork.
fn case(name: &str) -> String {
    source(&format!("board/{name}.xml")).replace("</Step>", &(on("TOP", &[pad((1.0, 1.0), "", "")]) + "</Step>"))
}

#[test]
fn back_drills_have_a_file_that_says_where_they_stop() {
    let package = package(&case("backdrill-layer"), &[]);
    assert_eq!(package.ending(".drl"), ["b-PTH.drl", "b-backdrill-l3-l4.drl"]);
    let drills = package.drills("backdrill-l3-l4");
    assert_eq!((drills.function.as_str(), drills.holes), ("NonPlated,3,4,Blind", vec![((4.0, 10.0), 0.8)]));
    assert_eq!(drills.tools, [(0.8, "BackDrill".into())]);
    assert!(package.text("README.txt").contains("from the bottom, through layer 3; must not cut layer 2"));
}

#[test]
fn a_blind_slot_is_in_the_file_of_its_span() {
    let package = package(&source("board/square-blind-via.xml"), &[]);
    assert_eq!(package.ending(".drl"), ["board-PTH-l1-l2.drl"]);
    let drills = package.drills("PTH-l1-l2");
    assert_eq!((drills.function.as_str(), drills.tools[0].1.as_str()), ("Plated,1,2,Blind", "ViaDrill"));
    drills.routed().bounds([7.85, 4.85, 8.15, 5.15]);
}

#[test]
fn a_square_hole_is_routed_and_not_drilled() {
    let drills = package(&case("square-hole"), &[]).drills("NPTH");
    assert_eq!(drills.holes, [((20.0, 10.0), 4.0)]);
    drills.routed().area(16.0).bounds([8.0, 8.0, 12.0, 12.0]);
}

#[test]
fn a_cavity_of_some_depth_is_an_area_and_in_no_drill_file() {
    let cut = r#"<MaterialCut depth="0.5"/>"#;
    let depths = [
        (cut, "top-depth-0p5mm", "Depthrout,Top", "0.5 mm deep from the top"),
        (r#"<MaterialLeft thickness="1" startCutLayer="BOT"/>"#, "bottom-floor-1mm", "Depthrout,Bot", "1 mm is left"),
        ("<MaterialCut/>", "depth-unknown", "Other,Cavities", "does not state"),
    ];
    for (stated, label, function, words) in depths {
        let package = package(&case("cavity-island").replace(cut, stated), &[]);
        assert_eq!(package.says("depth of the cavity at (10, 10) mm").ending(".drl"), [""; 0]);
        assert!(package.text("README.txt").contains(words));
        let gerber = package.gerber(&format!("cavities-{label}"));
        assert_eq!(gerber.file["FileFunction"], function);
        let is_dark = gerber.row(10.5);
        assert_eq!([5.9, 6.1, 6.9, 7.1, 12.9, 13.1, 14.1].map(is_dark), [false, true, true, false, false, true, false]);
    }
}

#[test]
fn the_routes_of_a_cavity_spare_its_island() {
    let island = rectangle("Cutout", [7.0, 7.0, 13.0, 13.0], "");
    let shape = format!("<Contour>{}{island}</Contour>", rectangle("Polygon", [6.0, 6.0, 14.0, 14.0], ""));
    let drills = drilled(&slot("NONPLATED", &shape).replace("DRILL", "BLIND")).drills("NPTH-l1-l2");
    drills.routed().area(28.0).clear(&[(7.05, 7.05), (10.0, 10.0)]).solid(&[(6.5, 10.0)]);
}

#[test]
fn the_summary_names_the_parts_that_the_fabricator_must_embed() {
    let xml = source("board/embedded-part.xml").replace("</Step>", &(on("L1", &[pad((1.0, 1.0), "", "")]) + "</Step>"));
    let package = package(&xml, &[]);
    let (_, parts) = package.text("README.txt").split_once("Parts inside the board").unwrap();
    let cells: Vec<_> = parts.lines().nth(2).unwrap().split_whitespace().collect();
    assert_eq!(cells, ["R1", "inside", "5", "5", "0", "no"]);
}

#[test]
fn an_oval_of_very_short_chords_is_one_route_too() {
    // KiCad 9 gives each end of a slot some 800 points.
    for half in [0.3, 0.4, 0.55] {
        let corner = |n: u32| {
            let (end, turn) = if n % 1580 < 790 { (half, 0.0) } else { (-half, PI) };
            let (sin, cos) = (turn + f64::from(n % 790) * PI / 789.0).sin_cos();
            let tag = if n == 0 { "PolyBegin" } else { "PolyStepSegment" };
            format!(r#"<{tag} x="{:.6}" y="{:.6}"/>"#, 20.0 + 0.5 * cos, 10.0 + end + 0.5 * sin)
        };
        let outline = format!("<Outline><Polygon>{}</Polygon></Outline>", String::from_iter((0..=1580).map(corner)));
        let drills = drilled(&slot("PLATED", &outline)).drills("PTH");
        let [(ends, 1.0)] = &drills.routes[..] else { panic!("{:?}", drills.tools) };
        assert_near((ends[0].0, (ends[0].1 - ends[1].1).abs()), (20.0, 2.0 * half));
    }
}
