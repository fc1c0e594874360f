//! The boards of `fixtures/board/`, each of which states something in the way of one exporter.

use std::f64::consts::PI;

use super::step::{File, Solid};
use super::{assert_near, convert, only, volume};
use crate::support::{Scratch, fixture};

/// The `solid` of a case, which is the same from its LEP file.
fn solids(name: &str) -> (Vec<Solid>, String) {
    let (name, scratch) = (format!("board/{name}.xml"), Scratch::new());
    let (solids, said) = convert(&name, &[]);
    scratch.run(&["convert", &fixture(&name), "-o", "a.igs"]).ok();
    scratch.run(&["convert", "a.igs", "-o", "a.step"]).ok();
    assert_eq!(format!("{:.6?}", File::new(&scratch.text("a.step")).solids()), format!("{solids:.6?}"));
    (solids, said)
}

#[test]
fn each_board_has_its_volume() {
    // Where only the number of layers is known, the dielectrics share what 35 µm copper leaves of 1.6 mm.
    let (of_three, of_four) = ((1.6 - 3.0 * 0.035) / 2.0, (1.6 - 4.0 * 0.035) / 3.0);
    let back_drilled = |diameter: f64| PI / 4.0 * (0.09 * 1.6 + (diameter * diameter - 0.09) * (0.07 + of_four));
    for (name, wanted) in [
        ("step-stackupref", 1200.0 * 0.8),
        ("outline-layer-only", 1200.0),
        ("window-on-outline-layer", 1100.0),
        ("cutout-on-rout-layer", 1200.0 - 100.0 - (20.0 + PI)),
        ("cavity-island", 600.0 * 1.6 - (64.0 - 36.0) * 0.5),
        ("hole-xform", 1200.0 - PI - 4.0 * PI),
        ("square-hole", 1200.0 - 16.0 - 4.0 * PI),
        ("square-blind-via", 200.0 * 1.6 - 0.09 * (0.07 + of_three)),
        ("backdrill-spec", 1200.0 * 1.6 - back_drilled(0.5)),
        ("backdrill-layer", 600.0 * 1.6 - back_drilled(0.8)),
    ] {
        let volume = solids(name).0[0].volume;
        assert!((volume - wanted).abs() < 1e-4, "{name}: {volume} is not {wanted}");
    }
}

#[test]
fn a_panel_is_as_thick_as_its_board() {
    let (solids, _) = solids("panel-thickness");
    assert_eq!(Vec::from_iter(solids.iter().map(|solid| [solid.bounds[2], solid.bounds[5]])), [[0.0, 1.3]; 2]);
}

#[test]
fn a_panels_cutout_cuts_its_board() {
    let (solids, _) = solids("panel-cutout-in-board");
    assert_near(volume(&solids, ""), 850.0);
    assert_near(volume(&solids, "b #1"), 370.0);
}

#[test]
fn a_second_outline_is_a_second_board() {
    let (solids, said) = solids("second-outline");
    assert_near(volume(&solids, "b "), 800.0 - 2.25 * PI);
    assert_eq!(solids.len(), 4);
    assert!(said.contains("a further board"), "{said}");
}

#[test]
fn bodies_are_where_the_parts_are() {
    for (name, wanted) in
        [("kicad10-bottom-row", [18.0, 14.0, 22.0, 24.0]), ("outline-in-other-side-view", [14.0, 11.0, 26.0, 19.0])]
    {
        let [left, bottom, _, right, top, _] = solids(name).0[1].bounds;
        assert_eq!([left, bottom, right, top], wanted, "{name}");
    }
    let bounds = only(&solids("component-offset").0, "R1").bounds;
    assert_eq!([bounds[0] + bounds[3], bounds[1] + bounds[4]], [20.0, 26.0]);
}

#[test]
fn an_embedded_part_is_inside_the_board() {
    let (solids, said) = solids("embedded-part");
    assert_eq!(only(&solids, "R1").bounds, [3.5, 4.5, 0.3, 6.5, 5.5, 1.3]);
    assert_eq!(only(&solids, "R2").bounds, [10.5, 4.5, 1.6, 13.5, 5.5, 2.6]);
    assert!(said.contains("the depth of embedded part \"R1\""), "{said}");
}

#[test]
fn barrels_are_square_or_back_drilled_as_their_holes_are() {
    let (solids, _) = convert("board/square-blind-via.xml", &["--profile", "stack"]);
    assert_near(volume(&solids, "Barrels"), (4.0 * 0.3 * 0.025 + PI * 0.025 * 0.025) * (0.07 + 0.7475));
    let (solids, _) = convert("board/backdrill-spec.xml", &["--profile", "stack"]);
    assert_near(volume(&solids, "Barrels"), PI * (0.175 * 0.175 - 0.15 * 0.15) * (1.6 - 0.07 - 1.46 / 3.0));
}
