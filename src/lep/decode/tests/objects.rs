//! Objects that are easily taken for others.

use WarningKind::{Contradiction, MissingValue, Unrepresentable};

use super::*;
use crate::lep::{Reach, Role};

/// A board of one line (D11), then a date (D13) and a number (D15) for a drawing.
fn board_and(rest: &str) -> String {
    format!(
        "{MAP}
         form=27 | 406,6,4Hdate,2,3,10H07/04/1996,3,13Hlast_revision;
         form=27 | 406,4,15Hassembly_number,1,3,2HA7;
         level=1 | 110,0.,0.,0.,1.,0.,0.;
         status=01 | 320,0,4HCARD,1,7,2,,,0,0,2,3,5;
         420,9,0.,0.,0.,1.,,,2,,0,0;
         form=27 | 406,6,4Hdate,2,3,10H01/01/2031,3,13Hlast_revision;
         form=27 | 406,4,16Hschematic_number,1,3,2HS1;
         {rest}"
    )
}

#[test]
fn a_drawing_is_no_part_of_the_product() {
    let board = decoded(&board_and(""));
    let line = "level=1 | 110,5.,5.,0.,9.,5.,0.;";
    let placing = "420,9,50.,0.,0.,2.,,,2,,0,0;";
    for drawing in [
        format!("{line}\n308,0,5HSHEET,1,17,0,2,13,15;\n408,19,0.,0.,0.;"),
        format!("{line}\n308,0,5HSHEET,1,17,0,2,13,5;"),
        format!("{placing}\n308,1,5HSHEET,1,17,0,2,13,15;\n408,19,0.,0.,0.;"),
        format!("{placing}\n308,1,4HVIEW,1,17;\n408,19,0.,0.,0.;\n308,2,5HSHEET,1,21,0,2,13,15;\n408,23,0.,0.,0.;"),
        format!("{line}\n404,0,1,17;"),
    ] {
        let design = warned(&board_and(&drawing), &[Unrepresentable]);
        assert_eq!(&design.names[only_step(&design).name], "CARD", "{drawing}");
        assert_eq!((drawn(&design), design.revised), (drawn(&board), board.revised), "{drawing}");
    }
}

#[test]
fn a_figure_that_a_drawing_shares_stays_on_the_board() {
    let rest = "level=1 | 116,3.,4.,0.;
         status=01 | 308,0,4HLOGO,1,17;
         408,19,0.,0.,0.;
         408,19,70.,0.,0.;
         308,1,5HSHEET,1,23,0,2,13,15;";
    assert_eq!(drawn(&warned(&board_and(rest), &[Unrepresentable]))[1..], [(Shape::Point(point(3.0, 4.0)), "TOP")]);
}

#[test]
fn a_numbered_panel_is_no_drawing() {
    let rest = "420,9,50.,0.,0.,1.,,,2,,0,0;\nform=27 | 406,4,5Hpanel,1,6,1;\n308,1,1HP,1,17,0,3,13,5,19;";
    assert_eq!(decoded(&board_and(rest)).steps.len(), 2);
}

#[test]
fn a_drawing_alone_is_read_unless_it_would_be_copper() {
    let sheet = "form=27 | 406,6,4Hdate,2,3,10H01/01/1999,3,13Hlast_revision;
         form=27 | 406,4,16Hschematic_number,1,3,2HS1;
         level=1 | 116,3.,4.,0.;
         status=01 | 308,0,5HSHEET,1,5,0,2,1,3;";
    assert_eq!(points(&decoded(sheet)), [(3.0, 4.0)]);
    let refusal = try_text(&file(&format!("{sheet}\n{MAP}")), None).unwrap_err();
    assert!(refusal.message().ends_with("only the drawing \"SHEET\""), "{refusal}");
}

/// A padstack of lands alone (D7) on these levels, and a via's hole (D9).
fn lands_and(map: &str, level: i32, rest: &str) -> String {
    format!(
        "{map}
         form=1 | 406,2,1,3;
         level={level} form=1 | 125,0.,0.,1.,0.,0.,0;
         status=01 | 308,0,3HPAD,1,5;
         form=26 | 406,3,0.4,0.4,5;
         {rest}"
    )
}

/// Each site's number of lands, the place and size of its one hole, and whether it is a via.
fn drilled(design: &Design) -> Vec<(usize, Point, f64, bool)> {
    let step = only_step(design);
    assert_eq!(design.holes(step).count(), step.sites.len());
    let row = |(id, hole): (_, crate::lep::Hole)| {
        let site = &step.sites[id];
        (design.padstacks[site.padstack].lands.len(), hole.at, hole.diameter, site.via)
    };
    design.holes(step).map(row).collect()
}

#[test]
fn a_via_is_one_site_with_the_hole_of_its_connect_point() {
    let vias = "408,7,5.,6.,0.;\n132,5.,6.,0.,11,2,1,,,,,1,0,0,0,0,1,9;\n132,8.,6.,0.,7,2,1,,,,,2,0,0,0,0,1,9;";
    let expected = [(2, point(5.0, 6.0), 0.4, true), (2, point(8.0, 6.0), 0.4, true)];
    let design = decoded(&lands_and(MAP, -3, vias));
    assert_eq!(drilled(&design), expected);
    assert_eq!(design.padstacks.len(), 2);
    // The hole takes a land on a generic level to each layer that it pierces (IGES 4.120).
    let generic = "form=24 | 406,13,3,1,1HT,1,8HSignal_T,3,1HB,2,8HSignal_B,4,1HP,0,3HPad;";
    assert_eq!(drilled(&decoded(&lands_and(generic, 4, vias))), expected);
}

#[test]
fn a_point_with_function_code_5_is_a_via() {
    assert_eq!(drilled(&decoded(&lands_and(MAP, 1, "116,2.,1.,0.,0,0,1,9;"))), [(0, point(2.0, 1.0), 0.4, true)]);
}

#[test]
fn a_pin_that_states_its_hole_keeps_the_lands_of_its_package() {
    let part = "132,1.,0.,0.,7,203,1,1H1,,,,1,0,0,13;
         status=01 | 320,1,3HDIP,0,2,,,1,11;
         132,11.,0.,0.,0,203,1,1H1,,,,2,0,0,17,0,1,9;
         420,13,10.,0.,0.,1.,,,2,2HU1,0,1,15;";
    assert_eq!(drilled(&decoded(&lands_and(MAP, -3, part))), [(2, point(11.0, 0.0), 0.4, false)]);
}

#[test]
fn a_pin_that_names_its_lands_keeps_the_hole_of_its_package() {
    let part = "132,1.,0.,0.,7,203,1,1H1,,,,1,0,0,13,0,1,9;
         status=01 | 320,1,3HDIP,0,2,,,1,11;
         132,11.,0.,0.,7,203,1,1H1,,,,2,0,0,17;
         420,13,10.,0.,0.,1.,,,2,2HU1,0,1,15;";
    assert_eq!(drilled(&decoded(&lands_and(MAP, -3, part))), [(2, point(11.0, 0.0), 0.4, false)]);
}

#[test]
fn a_hole_that_is_stated_twice_must_agree() {
    let via = |size| {
        let rest = format!(
            "form=6 | 406,5,{size},{size},1,1,3;
             116,0.,0.,0.,0,0,1,11;
             status=01 | 308,0,3HVIA,1,13;
             132,5.,6.,0.,15,2,1,,,,,1,0,0,0,0,1,9;"
        );
        lands_and(MAP, 1, &rest)
    };
    assert_eq!(drilled(&decoded(&via(0.4))), [(0, point(5.0, 6.0), 0.4, true)]);
    assert_eq!(drilled(&warned(&via(0.5), &[Contradiction])), [(0, point(5.0, 6.0), 0.5, true)]);
}

#[test]
fn a_function_tag_prevails_over_the_level() {
    let roles = |tag: &str, truth| {
        let design = decoded(&format!(
            "form=24 | 406,9,2,1,1HC,0,17HComponent_Outline,2,1HE,0,17HSubstrate_Outline;
             form=27 | 406,4,{}H{tag},1,6,{truth};
             level=1 | 100,0.,0.,0.,3.,0.,3.,0.,0,1,3;
             level=1 | 100,0.,0.,0.,1.,0.,1.,0.;
             status=01 | 320,0,3HSOT,2,5,7,2,,,0;
             level=2 | 100,0.,0.,0.,9.,0.,9.,0.,0,1,3;",
            tag.len()
        ));
        let items = design.packages.first().unwrap().items.iter().chain(&only_step(&design).items);
        items.map(|item| item.role).collect::<Vec<_>>()
    };
    for tag in ["thermal_outline", "FOOTPRINT", "placement_outline"] {
        assert_eq!(roles(tag, 1), [Role::Artwork, Role::BodyOutline, Role::Artwork], "{tag}");
    }
    for (tag, truth) in [("thermal_outline", 0), ("colour", 1)] {
        assert_eq!(roles(tag, truth), [Role::BodyOutline, Role::BodyOutline, Role::LayerOutline], "{tag}");
    }
}

/// Three layers, drill level 6, and the tag `physical_outline` (D3).
const DRILL: &str =
    "form=24 | 406,17,4,1,1HT,1,8HSignal_T,2,1HI,2,8HSignal_2,3,1HB,3,8HSignal_B,6,1HD,0,13HDrilled_Holes;
     form=27 | 406,4,16Hphysical_outline,1,6,1;";
/// A tagged rectangle of 4 by 2 around the origin, whose list of properties is left open.
const OBLONG: &str = "form=63 | 106,1,5,0.,-2.,-1.,2.,-1.,2.,1.,-2.,1.,-2.,-1.,0";

fn slots(design: &Design) -> Vec<(Point, Point, bool, Reach)> {
    let row = |slot: crate::lep::Slot| {
        (slot.outline.bounds().centre(), slot.outline.bounds().size(), slot.plated, slot.reach)
    };
    design.slots(only_step(design)).into_iter().map(row).collect()
}

#[test]
fn an_outline_on_a_drill_level_is_a_slot_wherever_it_is_defined() {
    let land = "level=1 form=1 | 125,0.,0.,6.,0.,0.,0;";
    for (rest, x, plated) in [
        (format!("level=6 {OBLONG},1,3;"), 0.0, false),
        ("level=6 form=2 | 125,7.,0.,4.,2.,0.,0,0,1,3;".to_owned(), 7.0, false),
        (format!("level=6 {OBLONG},1,3;\nstatus=01 | 308,0,1HF,1,5;\n408,7,7.,0.,0.;"), 7.0, false),
        (format!("{OBLONG},1,3;\n308,0,1HF,1,5;\nlevel=6 | 408,7,7.,0.,0.;"), 7.0, false),
        (
            format!("level=6 {OBLONG},1,3;\nstatus=01 | 320,0,1HP,1,5,2,,,0;\n420,7,7.,0.,0.,1.,,,2,2HJ1,0,0;"),
            7.0,
            false,
        ),
        (
            format!("level=6 {OBLONG},1,3;\n{land}\nstatus=01 | 308,0,1HP,2,5,7;\n132,7.,0.,0.,9,2,1,,,,,1,0,0,0;"),
            7.0,
            true,
        ),
    ] {
        let design = warned(&format!("{DRILL}\n{rest}"), &[MissingValue]);
        assert_eq!(slots(&design), [(point(x, 0.0), point(4.0, 2.0), plated, Reach::Through)], "{rest}");
    }
}

#[test]
fn an_outline_has_the_plating_and_layers_of_its_drilled_hole_property() {
    let design = decoded(&format!("{DRILL}\nform=6 | 406,5,2.,2.,1,1,2;\nlevel=6 {OBLONG},2,3,5;"));
    assert_eq!(slots(&design), [(Point::ORIGIN, point(4.0, 2.0), true, Reach::Layers(1, 2))]);
}

#[test]
fn the_picture_of_a_hole_is_no_second_hole() {
    let start = format!("{DRILL}\nform=26 | 406,3,2.,2.,2;\nlevel=6 | 100,0.,0.,0.,1.,0.,1.,0.,0,1,3;");
    for rest in [
        "116,0.,0.,0.,0,0,1,5;",
        "status=01 | 308,0,1HS,1,7;\n116,7.,0.,0.,9,0,1,5;",
        "status=01 | 308,0,1HS,1,7;\n132,7.,0.,0.,9,2,1,,,,,1,0,0,0,0,1,5;",
        "116,0.,0.,0.,0,0,1,5;\nstatus=01 | 308,0,1HS,2,7,9;\n408,11,7.,0.,0.;\n408,11,9.,0.,0.;",
    ] {
        let design = decoded(&format!("{start}\n{rest}"));
        assert!(slots(&design).is_empty() && design.holes(only_step(&design)).count() > 0, "{rest}");
    }
}

#[test]
fn an_outline_that_cannot_be_cut_is_reported() {
    let design = warned(&format!("{DRILL}\nlevel=6 | 110,0.,0.,0.,1.,0.,0.,0,1,3;"), &[WarningKind::Approximated]);
    assert!(slots(&design).is_empty());
}

#[test]
fn a_level_of_nothing_but_holes_is_a_drill_level() {
    use crate::lep::Function::{DrilledHoles, Undefined};
    let design = decoded(&format!(
        "{MAP}
         form=26 | 406,3,2.,2.,1;
         level=60 | 116,0.,0.,0.,0,0,1,3;
         level=61 | 116,5.,0.,0.,0,0,1,3;
         level=61 | 110,0.,0.,0.,1.,0.,0.;"
    ));
    let functions = design.holes(only_step(&design)).map(|(_, hole)| design.levels[hole.level].function);
    assert_eq!(functions.collect::<Vec<_>>(), [DrilledHoles, Undefined]);
}
