//! The files of `fixtures/lep/`, which state one small board in the many ways that the protocol allows.
//!
//! It is 2 by 1 inches, with a header J1 and a resistor R1 on top (`COMP`) and R2 on the bottom (`SOLDER`).

use std::f64::consts::PI;

use super::*;
use crate::lep::{Component, Restriction, Role, Side};

fn text_of(name: &str) -> String {
    std::fs::read_to_string(format!("{}/fixtures/lep/{name}.igs", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// R2's package is drawn for the top, which every case with parts is told.
#[track_caller]
fn case(name: &str, expected: &[WarningKind]) -> Design {
    let (design, warnings) = try_text(&text_of(name), None).unwrap();
    assert_eq!(warnings, expected);
    design
}

fn plain(name: &str) -> Design {
    case(name, &[WarningKind::Approximated])
}

fn part<'a>(design: &'a Design, step: &'a Step, ref_des: &str) -> &'a Component {
    step.components.iter().find(|part| &design.names[part.ref_des] == ref_des).unwrap()
}

fn nets_of<'a>(design: &'a Design, step: &Step, ref_des: &str) -> Vec<&'a str> {
    part(design, step, ref_des).pins.iter().map(|pin| &design.names[step.nets[pin.net.unwrap()].name]).collect()
}

fn is_copper_at(design: &Design, layer: usize, x: f64, y: f64) -> bool {
    design.picture(only_step(design), design.copper_levels()[layer - 1]).contains(point(x, y))
}

#[track_caller]
fn assert_has_the_boards_copper(design: &Design) {
    let board = plain("board");
    assert_eq!(design.copper_levels().len(), 2);
    for (own, expected) in design.copper_levels().into_iter().zip(board.copper_levels()) {
        let (own, expected) = (design.picture(only_step(design), own), board.picture(only_step(&board), expected));
        let shared = own.intersection(&expected, board.tolerance()).area();
        assert!((own.area() - shared).abs() < 1e-7 && (expected.area() - shared).abs() < 1e-7);
    }
}

#[test]
fn the_plain_board_has_its_lands_on_the_right_sides() {
    let design = plain("board");
    // A land of R1, one of R2, one of J1, and the fiducial.
    let places = [(0.93, 0.57), (1.52, 0.47), (0.28, 0.44), (0.15, 0.85)];
    let sides = places.map(|(x, y)| [1, 2].map(|layer| is_copper_at(&design, layer, x, y)));
    assert_eq!(sides, [[true, false], [false, true], [true, true], [true, false]]);
    assert_eq!(nets_of(&design, only_step(&design), "R2"), ["MID", "GND"]);
}

#[test]
fn a_pin_has_the_size_of_its_land() {
    let design = plain("board");
    let package = &design.packages[part(&design, only_step(&design), "R1").package];
    let bounds = package.items[package.pins[0].land.unwrap() as usize].shape.bounds();
    assert_eq!((bounds.min, bounds.max), (point(-0.085, -0.03), point(-0.035, 0.03)));
}

#[test]
fn the_names_of_table_9_give_function_and_side() {
    let design = case("table-9-levels", &[WarningKind::MissingValue, WarningKind::Approximated]);
    assert_has_the_boards_copper(&design);
    let printed: Vec<_> =
        drawn(&design).into_iter().map(|(_, level)| level).filter(|l| l.starts_with("silk")).collect();
    assert_eq!(printed, ["silkscreen_top", "silkscreen_top", "silkscreen_bot"]);
}

#[test]
fn tags_turn_a_part_that_has_no_matrix() {
    let (design, board) = (plain("rotation-by-tag"), plain("board"));
    for ref_des in ["J1", "R1", "R2"] {
        let placement = |design| part(design, only_step(design), ref_des).placement;
        assert_eq!(placement(&design), placement(&board), "{ref_des}");
    }
    assert_has_the_boards_copper(&design);
}

#[test]
fn an_instance_picks_its_land_and_an_antipad_clears_the_plane() {
    let design = plain("antipads");
    let step = only_step(&design);
    let is_plane = |item: &&Item| item.net.is_some_and(|net| &design.names[step.nets[net].name] == "PWR");
    let Shape::Area(plane) = &step.items.iter().find(is_plane).unwrap().shape else { panic!() };
    assert_eq!(plane.islands, [Path::circle(point(0.7, 0.8), 0.05)]);
    // The via at 0.7 has its top land but none below. The one at 1.6 has its regular land and not the larger thermal one.
    assert!(is_copper_at(&design, 1, 0.68, 0.79) && !is_copper_at(&design, 2, 0.68, 0.79));
    assert!(is_copper_at(&design, 2, 1.62, 0.8) && !is_copper_at(&design, 2, 1.64, 0.8));
    let thermal = step.sites.iter().find(|site| site.placement.at == point(0.9, 0.8)).unwrap();
    let lands = design.padstacks[thermal.padstack].lands.iter().filter(|land| !land.blanked);
    let sizes: Vec<_> = lands.map(|land| (level_name(&design, land), land.shape.bounds().size().x)).collect();
    assert_eq!(sizes, [("COMP", 0.06), ("SOLDER", 0.09)]);
}

#[test]
fn a_generic_level_stands_for_its_specific_ones() {
    assert_has_the_boards_copper(&plain("generic-level"));
}

#[test]
fn a_land_is_copper_whatever_its_fill_pattern() {
    let (solid, mut unfilled) = (text_of("board"), String::new());
    for line in solid.lines() {
        unfilled += &if line.starts_with("230,") { line.replacen(",19,", ", 0,", 1) } else { line.to_owned() };
        unfilled += "\n";
    }
    assert_ne!(unfilled, solid);
    assert_has_the_boards_copper(&try_text(&unfilled, None).unwrap().0);
}

#[test]
fn a_jumper_is_a_wire_and_no_copper() {
    // It has a second jumper that nothing lists.
    let design = case("jumper", &[WarningKind::Unrepresentable, WarningKind::Approximated]);
    assert_has_the_boards_copper(&design);
    let wires = only_step(&design).items.iter().filter(|item| item.role == Role::JumperWire);
    let sides: Vec<_> = wires.map(|wire| design.levels[wire.level.unwrap()].side).collect();
    assert_eq!(sides, [Some(Side::Top)]);
}

/// Each keep-in or keep-out but that for components: its level, and what it says of vias and traces.
fn restrictions(design: &Design) -> Vec<(&str, Restriction, Restriction)> {
    let mut found = Vec::new();
    for item in &only_step(design).items {
        if let Role::Keep { vias, components: Restriction::None, traces } = item.role {
            found.push((level_name(design, item), vias, traces));
        }
    }
    found
}

#[test]
fn keep_ins_and_keep_outs_are_as_stated() {
    use Restriction::{Inside, None, Outside};
    let expected = [("COMP", None, Inside), ("SOLDER", None, Inside), ("COMP", Inside, None), ("SOLDER", Inside, None)];
    assert_eq!(restrictions(&plain("keep-in-as-value")), expected);
    assert_eq!(restrictions(&plain("keep-out-levels")), [("SOLDER", None, Outside)]);
}

#[test]
fn modified_instances_are_parts() {
    let design = plain("hybrid-form-1");
    let step = only_step(&design);
    let numbers: Vec<_> = step.components.iter().map(|part| &design.names[part.part.internal]).collect();
    assert_eq!(numbers, ["100-001", "200-103", "200-472"]);
    assert_has_the_boards_copper(&design);
}

#[test]
fn groups_with_offsets_make_a_panel() {
    let design = plain("panel-as-groups");
    let [board, panel] = &*design.steps else { panic!("{:?}", design.steps) };
    let places: Vec<_> = panel.repeats.iter().map(|repeat| repeat.placement.at).collect();
    assert_eq!(places, [point(2.8, 0.5), point(0.5, 0.5)]);
    assert_eq!((board.components.len(), panel.items.len()), (3, 1));
    let fiducial = design.picture(panel, design.copper_levels()[0]).area();
    assert!((fiducial / (PI * 0.03 * 0.03) - 1.0).abs() < 0.01);
}

#[test]
fn mechanical_parts_are_named_after_their_definition() {
    let design = case("mechanical-parts", &[WarningKind::Unrepresentable, WarningKind::Approximated]);
    let step = only_step(&design);
    let pinless = step.components.iter().filter(|part| part.pins.is_empty());
    let names: Vec<_> = pinless.map(|part| (&design.names[part.ref_des], &design.names[part.part.internal])).collect();
    assert_eq!(names, [("HEATSINK", "300-001"), ("HEATSINK_2", "300-001")]);
    let note = step.items.iter().find(|item| matches!(item.shape, Shape::Text(_))).unwrap();
    assert_eq!(level_name(&design, note), "SSB");
}

#[test]
fn a_boards_own_pin_is_on_its_net() {
    let design = plain("edge-fingers");
    let step = only_step(&design);
    let fingers = part(&design, step, "A1");
    assert_eq!(nets_of(&design, step, "A1"), ["VIN"]);
    assert!(!fingers.populated && fingers.pins[0].at == point(0.1, 0.55) && fingers.pins[0].site.is_some());
}

#[test]
fn a_bare_board_is_part_of_its_assembly() {
    let design = plain("bare-board-as-part");
    let step = only_step(&design);
    assert_eq!((&design.names[step.name], step.nets.len(), design.outline(step).count()), ("ASSY", 3, 1));
    assert_eq!(&design.names[part(&design, step, "PWB1").part.internal], "800-4711");
    assert_has_the_boards_copper(&design);
}

#[test]
fn a_placement_outline_stands_in_for_the_body() {
    let design = plain("placement-outline");
    let body = |package: &crate::lep::Package| {
        package.items.iter().find(|item| item.role == Role::BodyOutline).map(|item| item.shape.bounds().size())
    };
    assert_eq!(design.packages.iter().map(body).collect::<Vec<_>>(), [Some(point(0.2, 0.1)), Some(point(0.18, 0.08))]);
}

#[test]
fn a_library_keeps_the_holes_of_its_pins() {
    let design = case("library", &[WarningKind::Approximated]);
    let header = design.packages.iter().find(|package| &design.names[package.name] == "HDR2").unwrap();
    let hole = |own: &crate::lep::PackageSite| {
        (own.pin, own.site.placement.at, design.padstacks[own.site.padstack].holes[0].diameter)
    };
    let expected = [(Some(0), point(-0.05, 0.0), 0.038), (Some(1), point(0.05, 0.0), 0.038)];
    assert_eq!(header.sites.iter().map(hole).collect::<Vec<_>>(), expected);
}
