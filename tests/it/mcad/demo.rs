//! The demo board. Its sizes are read off `fixtures/demo.xml`.

use std::f64::consts::PI;

use super::{assert_near, convert, only, volume};

const FOIL: f64 = 0.035;
/// From the underside of the bottom copper to the top of the top copper.
const BARREL_LENGTH: f64 = 1.56;

fn disc(diameter: f64) -> f64 {
    PI * diameter * diameter / 4.0
}

fn rounded(width: f64, height: f64, radius: f64) -> f64 {
    width * height - (4.0 - PI) * radius * radius
}

/// Twelve holes, 25 vias and two slots, each wider by `plating` all round.
fn plated(plating: f64) -> f64 {
    let wider = |size: f64| size + 2.0 * plating;
    let slot = 2.0 * wider(1.0) + disc(wider(1.0));
    8.0 * disc(wider(1.0)) + 4.0 * disc(wider(2.7)) + 25.0 * disc(wider(0.3)) + 2.0 * slot
}

/// What is left of the board once they and the tooling hole are drilled.
fn drilled(plating: f64) -> f64 {
    rounded(60.0, 40.0, 4.0) - disc(2.0) - plated(plating)
}

/// SCL on the bottom: two lands and a via's, on one straight track 0.25 wide.
fn clock_line(hole: f64) -> f64 {
    let (half, radius) = (0.125_f64, 0.35_f64);
    let track_in_via = half * (radius * radius - half * half).sqrt() + radius * radius * (half / radius).asin();
    let track = 0.25 * ((15.825 - 14.205) + (18.2 - 16.775)) - track_in_via;
    rounded(1.5, 0.6, 0.2) + rounded(0.9, 0.95, 0.2) + disc(0.7) + track - disc(hole)
}

#[test]
fn the_assembly_places_each_package_by_its_designator() {
    let (solids, said) = convert("demo.xml", &[]);
    assert!(said.contains("0 warnings"), "{said}");
    let board = only(&solids, "demo (Board)");
    assert_near(board.volume, 1.6 * drilled(0.0));
    assert_eq!((board.bounds, board.colour), ([0.0, 0.0, 0.0, 60.0, 40.0, 1.6], [20, 110, 60]));

    let chips: Vec<_> = solids.iter().filter(|solid| solid.product == "CHIP0603").collect();
    let names: Vec<_> = chips.iter().map(|chip| &chip.path).collect();
    assert_eq!(names, ["C3", "C4", "C5", "C6", "R1", "R2", "R3", "R4", "R5"]);
    for chip in chips {
        assert_near(chip.volume, 1.6 * 0.8 * 0.8);
        // R5 is not to be placed.
        assert_eq!(chip.colour, if chip.path == "R5" { [230, 150, 60] } else { [70, 70, 78] });
    }
    // R5 is turned by a right angle, and R3 hangs under the board. Each has a land 0.8 from its centre.
    assert_eq!(only(&solids, "R5").bounds, [38.6, 10.5, 1.6, 39.4, 12.1, 2.4]);
    assert_eq!(only(&solids, "R3").bounds, [20.1, 15.9, -0.8, 21.7, 16.7, 0.0]);
    assert_eq!(solids.len(), 21);
}

#[test]
fn the_stack_fills_the_board_without_gap_or_overlap() {
    let (solids, _) = convert("demo.xml", &["--profile", "stack"]);
    let area = drilled(0.025);
    assert_near(only(&solids, "CORE").volume, area);
    for (prepreg, copper) in [("PREPREG_1", "GROUND/"), ("PREPREG_2", "POWER/")] {
        assert_near(only(&solids, prepreg).volume + volume(&solids, copper), (0.21 + FOIL) * area);
        assert!(volume(&solids, copper) > 0.5 * FOIL * area);
    }
    let heights = [
        ("TOP/", [1.545, 1.58]),
        ("PREPREG_1", [1.3, 1.545]),
        ("GROUND/", [1.3, 1.335]),
        ("CORE", [0.3, 1.3]),
        ("POWER/", [0.265, 0.3]),
        ("PREPREG_2", [0.055, 0.3]),
        ("BOTTOM/", [0.02, 0.055]),
        ("Barrels/", [0.02, 1.58]),
    ];
    for solid in &solids {
        let (_, z) = heights.iter().find(|(layer, _)| solid.path.starts_with(layer)).unwrap();
        assert_eq!([solid.bounds[2], solid.bounds[5]], *z, "{}", solid.path);
    }
    assert_eq!(solids.iter().filter(|solid| solid.path.starts_with("Barrels/")).count(), 39);
    assert_near(volume(&solids, "Barrels/"), BARREL_LENGTH * (plated(0.025) - plated(0.0)));
    assert_near(only(&solids, "BOTTOM/BOTTOM SCL").volume, FOIL * clock_line(0.35));
    let fiducials = solids.iter().filter(|solid| solid.path == "TOP/TOP (no net)");
    assert_eq!(fiducials.filter(|solid| (solid.volume - FOIL * disc(1.0)).abs() < 1e-9).count(), 3);
    // The ground plane is drawn in negative, on no net.
    assert!(volume(&solids, "GROUND/GROUND GND") > 0.95 * volume(&solids, "GROUND/"));
}

#[test]
fn one_net_is_its_copper_and_its_barrels() {
    let (solids, _) = convert("demo.xml", &["--profile", "stack", "--nets", "scl", "--plating", "0.02"]);
    assert!(solids.iter().all(|solid| solid.path.ends_with(" SCL")));
    assert_near(only(&solids, "BOTTOM/BOTTOM SCL").volume, FOIL * clock_line(0.34));
    assert_near(only(&solids, "Barrels/Barrels SCL").volume, BARREL_LENGTH * (disc(0.34) - disc(0.3)));
}

#[test]
fn one_layer_has_no_barrels_and_several_have_those_between_them() {
    let (solids, _) = convert("demo.xml", &["--profile", "stack", "--layers", "BOTTOM"]);
    assert!(solids.iter().all(|solid| solid.path.starts_with("BOTTOM/")));
    assert_near(only(&solids, "BOTTOM/BOTTOM SCL").volume, FOIL * clock_line(0.3));

    let (solids, _) = convert("demo.xml", &["--profile", "stack", "--layers", "BOTTOM,CORE", "--nets", "IO1"]);
    assert_eq!(solids.len(), 3);
    assert_near(only(&solids, "CORE").volume, drilled(0.025));
    assert_near(only(&solids, "BOTTOM/BOTTOM IO1").volume, FOIL * (disc(1.7) - disc(1.05)));
    assert_near(only(&solids, "Barrels/Barrels IO1").volume, (1.3 - 0.02) * (disc(1.05) - disc(1.0)));
}
