//! Drill files.

use std::f64::consts::PI;

use super::{Package, assert_shows, package};
use crate::inline::{board, hole, on, pad, rectangle, set};
use crate::reader::{Artwork, assert_near};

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
