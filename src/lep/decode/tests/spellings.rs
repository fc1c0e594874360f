//! Things that the protocol lets a sender say in two ways.

use WarningKind::{Approximated, MissingValue};

use super::*;
use crate::lep::{FiducialScope, Role, Side};

fn tag(name: &str, value: &str) -> String {
    format!("form=27 | 406,4,{}H{name},1,{value};", name.len())
}

fn word(name: &str, value: &str) -> String {
    tag(name, &format!("3,{}H{value}", value.len()))
}

fn mark(name: &str) -> String {
    tag(name, "6,1")
}

fn levels_drawn(design: &Design) -> Vec<&str> {
    drawn(design).into_iter().map(|(_, level)| level).collect()
}

const SQUARE: &str = "106,1,5,0.,0.,0.,4.,0.,4.,4.,0.,4.,0.,0.";

#[test]
fn a_tag_names_the_layer_whatever_the_level() {
    let tags = [mark("trace_bot"), mark("TRACE_TOP"), tag("trace_n", "1,2")].join("\n");
    let lines = |level: i32, first: u32| {
        [0, 2, 4].map(|n| format!("level={level} | 110,0.,0.,0.,1.,0.,0.,0,1,{};", first + n)).join("\n")
    };
    assert_eq!(levels_drawn(&decoded(&format!("{MAP}\n{tags}\n{}", lines(1, 3)))), ["BOT", "TOP", "GND"]);
    let unmapped = warned(&format!("{tags}\n{}", lines(0, 1)), &[MissingValue]);
    let layers: Vec<_> =
        only_step(&unmapped).items.iter().map(|item| unmapped.levels[item.level.unwrap()].layer).collect();
    assert_eq!(layers, [3, 1, 2]);
}

#[test]
fn a_level_takes_the_function_of_its_tags_or_of_a_level_function_where_the_map_has_none() {
    let design = warned(
        &format!(
            "form=24 | 406,9,2,1,1HA,0,9HUndefined,2,1HB,0,;
             form=3 level=2 | 406,2,0,9Htrace_top;
             {}
             level=1 | 110,0.,0.,0.,1.,0.,0.,0,1,5;",
            mark("trace_bot")
        ),
        &[MissingValue],
    );
    assert_eq!(
        design.copper_levels().iter().map(|&id| &design.names[design.levels[id].name]).collect::<Vec<_>>(),
        ["B", "A"]
    );
}

#[test]
fn a_generic_level_means_the_parts_side_in_a_package_and_the_holes_layers_in_a_padstack() {
    let map = "form=24 | 406,29,7,1,1HT,1,8HSignal_T,2,1HI,2,8HSignal_2,3,1HB,3,8HSignal_B,4,1HP,0,3HPad,\
               5,1HS,0,10HSilkscreen,6,2HST,0,12HSilkscreen_T,7,2HSB,0,12HSilkscreen_B;";
    let entities = format!(
        "{map}
         level=4 form=1 | 125,0.,0.,1.,0.,0.,0;
         form=6 | 406,5,0.3,0.3,1,2,3;
         116,0.,0.,0.,0,0,1,5;
         status=01 | 308,0,1HV,2,3,7;
         status=01 | 408,9,0.,0.,0.;
         level=5 | 110,0.,0.,0.,1.,0.,0.;
         status=01 | 320,0,1HP,1,13,2,,,0;
         {}
         420,15,0.,0.,0.,1.,,,2,2HU1,0,0,0,1,17;",
        word("component_instance_side", "bottom")
    );
    assert_eq!(levels_drawn(&warned(&entities, &[Approximated])), ["SB", "I", "B"]);
}

/// A package with pins at (1, 0) and (0, 2), placed at (10, 10) with these tags and with its pins at these places.
fn placed(side: &str, rotation: &str, [first, second]: [&str; 2], expected: &[WarningKind]) -> (f64, bool, Point) {
    let entities = format!(
        "132,1.,0.,0.,0,201,1,1H1;\n132,0.,2.,0.,0,201,1,1H2;\n320,0,1HP,0,2,,,2,1,3;\n{}\n{}
         132,{first},0.,0,201,1,1H1;\n132,{second},0.,0,201,1,1H2;
         420,5,10.,10.,0.,1.,,,2,2HU1,0,2,11,13,0,2,7,9;",
        word("component_instance_side", side),
        tag("component_instance_rotation", rotation)
    );
    let design = warned(&entities, expected);
    let part = only_step(&design).components.first().unwrap();
    (part.placement.rotation, part.placement.mirror, part.pins[0].at)
}

#[test]
fn the_pins_settle_how_a_rotation_tag_is_meant() {
    let turned = ["10.,11.", "8.,10."];
    for quarter_turn in ["1,1", "2,90.", "3,1H1", "1,-3"] {
        assert_eq!(placed("top", quarter_turn, turned, &[]), (90.0, false, point(10.0, 11.0)));
    }
    // Mirrored and then rotated, or rotated and then mirrored.
    assert_eq!(placed("bottom", "1,1", ["10.,9.", "8.,10."], &[]), (270.0, true, point(10.0, 9.0)));
    assert_eq!(placed("bottom", "1,1", ["10.,11.", "12.,10."], &[]), (90.0, true, point(10.0, 11.0)));
    assert_eq!(placed("top", "1,2", turned, &[Approximated]), (90.0, false, point(10.0, 11.0)));
    // The instance's pins are in the package's coordinates.
    assert_eq!(placed("top", "1,1", ["1.,0.", "0.,2."], &[]), (90.0, false, point(10.0, 11.0)));
}

/// A plane of net P on layer 2, and a padstack with a land of 1 mm and an antipad of 2 mm there.
fn plane_with(instances: &str) -> String {
    format!(
        "{MAP}\n{}\n{}
         level=2 form=1 | 125,0.,0.,1.,0.,0.,0;
         level=2 form=2 | 125,0.,0.,2.,2.,0.,0,0,1,3;
         status=01 | 308,0,1HV,2,7,9,0,1,5;
         level=2 form=63 | {SQUARE};
         {instances}",
        word("pad_tech_type", "thru_hole_anti"),
        mark("physical_padstack_definition")
    )
}

fn plane_area(design: &Design) -> f64 {
    let planes = only_step(design).items.iter().filter(|item| !item.blanked);
    let rings: Vec<_> = planes.flat_map(|item| item.shape.rings(design.tolerance())).collect();
    crate::geometry::Region::union_of(&rings, design.tolerance()).area()
}

#[test]
fn an_instance_that_picks_no_land_clears_only_the_planes_of_other_nets() {
    let board = |joins| plane_with(&format!("status=01 | 408,11,2.,2.,0.;\nform=18 | 402,2,0,0,{joins},1HP;"));
    assert_eq!(plane_area(&decoded(&board("1,1,0,0,2,1,13"))), 12.0);
    assert_eq!(plane_area(&decoded(&board("2,1,0,0,2,1,13,15"))), 16.0);
}

#[test]
fn a_connect_point_picks_the_land_and_an_antipad_may_cross_the_edge() {
    let entities = plane_with(
        "status=01 | 408,11,0.,2.,0.;\n132,0.,2.,0.,15,2,1,,,,,1,0,0,0,0,1,3;\nform=18 | 402,2,0,1,1,1,0,0,2,1,17,13,1HP;",
    );
    let design = warned(&entities, &[Approximated]);
    assert_eq!(design.picture(only_step(&design), design.copper_levels()[1]).area(), 14.0);
}

#[test]
fn a_padstack_instance_affects_the_levels_that_it_names() {
    let board = |hole: &str, level| {
        format!(
            "{MAP}\nform=1 | 406,3,1,2,3;\nform=1 | 406,2,1,2;\n{}\n{hole}\nstatus=01 level={level} | 408,15,0.,0.,0.;",
            mark("physical_padstack_definition")
        )
    };
    let parts = |level, members| {
        format!(
            "level={level} form=1 | 125,0.,0.,1.,0.,0.,0;\nform=6 | 406,5,0.3,0.3,1,1,3;\nstatus=00010000 | 116,0.,0.,0.,0,0,1,11;\nstatus=01 | 308,0,1HV,{members},0,1,7;"
        )
    };
    let blind = warned(&board(&parts(-3, "2,9,13"), -5), &[Approximated]);
    assert_eq!(levels_drawn(&blind), ["TOP", "GND"]);
    assert_eq!(blind.holes(only_step(&blind)).next().unwrap().1.span, (1, 2));
    // The hole is left over here.
    assert_eq!(levels_drawn(&warned(&board(&parts(1, "1,9"), 3), &[WarningKind::Unrepresentable])), ["BOT"]);
}

#[test]
fn a_fill_may_hang_from_its_curve_or_fill_a_flash_and_a_join_needs_no_solid_pattern() {
    for shapes in [
        format!("230,0,19,0.,0.,0.,0.,0.,0;\nlevel=1 form=63 | {SQUARE},0,1,3;"),
        "level=1 | 230,5,19,0.,0.,0.,0.,0.,0;\nlevel=1 form=2 | 125,2.,2.,4.,4.,0.,0;".to_owned(),
        format!(
            "level=1 | 230,5,0,0.,0.,0.,0.,0.,0;\nlevel=1 form=63 | {SQUARE};\nform=18 | 402,2,0,0,1,1,0,0,2,1,5,1HA;"
        ),
    ] {
        let design = decoded(&format!("{MAP}\n{shapes}"));
        assert_eq!(only_step(&design).items.len(), 1);
        assert_eq!(design.picture(only_step(&design), design.copper_levels()[0]).area(), 16.0);
    }
}

#[test]
fn tags_have_the_spellings_of_the_protocols_own_text() {
    let role = |name| {
        let design = decoded(&format!("{MAP}\n{}\nlevel=3 form=63 | {SQUARE},0,1,3;", mark(name)));
        only_step(&design).items[0].role
    };
    assert_eq!(role("Jumper Wire"), Role::JumperWire);
    assert_eq!(role("fiducial/panel"), Role::Fiducial(FiducialScope::Panel, Side::Bottom));
}

#[test]
fn a_panel_may_repeat_a_group_of_plain_curves() {
    let offset = |x| format!("form=27 | 406,6,12Hpanel_offset,2,2,{x},2,1.;");
    let design = decoded(&format!(
        "{}\nform=63 | {SQUARE},0,1,1;\n{}\n{}\nform=7 | 402,1,3,0,1,5;\nform=7 | 402,1,3,0,1,7;",
        mark("top_level_assembly_instance"),
        offset("0."),
        offset("5.")
    ));
    let [board, panel] = &*design.steps else { panic!("{:?}", design.steps) };
    let places: Vec<_> = panel.repeats.iter().map(|repeat| repeat.placement.at).collect();
    assert_eq!((design.outline(board).count(), places), (1, vec![point(0.0, 1.0), point(5.0, 1.0)]));
}

#[test]
fn a_boards_instance_may_leave_its_place_to_panel_offset() {
    let design = decoded(&format!(
        "{}\n116,0.,0.,0.;\n320,0,1HB,1,3,2,,,0,0,1,1;\nform=27 | 406,6,12Hpanel_offset,2,2,7.,2,1.;
         420,5,0.,0.,0.,1.,,,2,,0,0,0,1,7;\n420,5,20.,0.,0.,1.,,,2,,0,0,0,1,7;",
        word("assembly_number", "B")
    ));
    let places: Vec<_> = design.steps.last().unwrap().repeats.iter().map(|repeat| repeat.placement.at).collect();
    assert_eq!(places, [point(7.0, 1.0), point(20.0, 0.0)]);
}

#[test]
fn a_mechanical_part_has_the_hole_the_keep_out_and_the_size_of_its_definition() {
    let design = decoded(&format!(
        "{MAP}\n{}\nform=63 | {SQUARE},0,1,3;\nform=6 | 406,5,3.,3.,0,1,3;\nform=2 | 406,3,2,0,0;
         form=27 | 406,8,18Hcomponent_max_size,3,2,4.,2,4.,2,9.;
         308,0,4HPOST,1,5,0,3,7,9,11;\nform=9 | 406,4,2HM3,,,;\n408,13,5.,6.,0.,1.,0,1,15;",
        mark("physical_outline")
    ));
    let step = only_step(&design);
    assert_eq!(
        design.holes(step).map(|(_, hole)| (hole.at, hole.diameter)).collect::<Vec<_>>(),
        [(point(5.0, 6.0), 3.0)]
    );
    let package = design.packages.first().unwrap();
    assert_eq!(package.height, Some(9.0));
    assert!(package.items.iter().any(|item| matches!(item.role, Role::Keep { .. })));
}

#[test]
fn a_pin_finds_the_padstack_instance_at_its_place_and_a_hole_may_allow_probing() {
    let design = decoded(&format!(
        "{MAP}\n{}\nform=6 | 406,5,1.,1.,1,1,3;\n116,0.,0.,0.,0,0,2,3,5;\n308,0,1HH,1,7;\n408,9,4.,0.,0.;
         132,0.,0.,0.,0,203,1,1H1;\n320,0,1HP,0,2,,,1,13;\n132,4.,0.,0.,0,203,1,1H1;
         420,15,4.,0.,0.,1.,,,2,2HJ1,0,1,17;\nform=18 | 402,2,0,1,0,1,0,0,2,1,17,1HA;",
        mark("allowable_test_point")
    ));
    let step = only_step(&design);
    let pin = step.components.first().unwrap().pins[0];
    let site = &step.sites[pin.site.unwrap()];
    assert!(site.test_point && site.net.is_some() && site.net == pin.net);
}
