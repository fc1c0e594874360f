//! Legal ways of stating a board that lepconv does not use itself.

use WarningKind::{Approximated, MissingValue, Unrepresentable};

use super::*;
use crate::geometry::Region;

/// Each curve's level, net, width and ends along x.
fn tracks(design: &Design) -> Vec<(&str, &str, f64, [f64; 2])> {
    let step = only_step(design);
    let mut tracks = Vec::new();
    for item in &step.items {
        let Shape::Curve(path, stroke) = &item.shape else { panic!("{item:?}") };
        let net = item.net.map_or("", |net| &design.names[step.nets[net].name]);
        let ends = [path.points[0].x, path.points[path.points.len() - 1].x];
        tracks.push((level_name(design, item), net, stroke.map_or(0.0, |stroke| stroke.width), ends));
    }
    tracks
}

fn layers(design: &Design) -> Vec<u32> {
    design.levels.iter().map(|level| level.layer).collect()
}

fn outline_area(design: &Design) -> f64 {
    Region::even_odd(design.outline(only_step(design)), design.tolerance()).area()
}

fn square(side: u32) -> String {
    format!("106,1,5,0.,0.,0.,{side}.,0.,{side}.,{side}.,0.,{side}.,0.,0.")
}

#[test]
fn the_parts_of_a_composite_curve_keep_their_levels_nets_and_widths() {
    let design = |hierarchy| {
        decoded(&format!(
            "{MAP}
             form=5 | 406,5,0.2,0,1,0,0.;
             form=5 | 406,5,0.5,0,1,0,0.;
             116,0.,0.,0.;
             level=1 | 110,0.,0.,0.,1.,0.,0.,0,1,3;
             level=1 | 110,1.,0.,0.,2.,0.,0.,0,1,3;
             level=1 | 110,2.,0.,0.,3.,0.,0.,0,1,5;
             level=3 | 110,3.,0.,0.,4.,0.,0.,0,1,5;
             124,1.,0.,0.,10.,0.,1.,0.,0.,0.,0.,1.,0.;
             status={hierarchy} level=2 matrix=17 | 102,5,7,9,11,13,15;
             form=18 | 402,2,0,0,4,1,0,0,2,1,9,11,13,15,1HA;"
        ))
    };
    let deferred = [("TOP", "A", 0.2, [10.0, 12.0]), ("TOP", "A", 0.5, [12.0, 13.0]), ("BOT", "A", 0.5, [13.0, 14.0])];
    assert_eq!(tracks(&design("01")), deferred);
    assert_eq!(tracks(&design("00")), [("GND", "A", 0.2, [10.0, 12.0]), ("GND", "A", 0.5, [12.0, 14.0])]);
}

#[test]
fn a_point_before_the_parts_hides_neither_their_level_nor_their_direction() {
    let design = decoded(&format!(
        "{MAP}
         116,0.,0.,0.;
         level=3 | 110,1.,0.,0.,0.,0.,0.;
         level=3 | 110,1.,0.,0.,2.,0.,0.;
         102,3,3,5,7;"
    ));
    assert_eq!(tracks(&design), [("BOT", "", 0.0, [0.0, 2.0])]);
}

#[test]
fn a_part_on_the_bottom_has_its_lands_there() {
    let board = |level| {
        format!(
            "{MAP}
             level={level} form=1 | 125,0.,0.,1.,0.,0.,0;
             status=01 | 308,0,3HSMD,1,3;
             132,0.,0.,0.,5,201,1,1H1,,,,1,0,0,9;
             status=01 | 320,1,3HSOT,0,2,,,1,7;
             form=27 | 406,4,23Hcomponent_instance_side,1,3,6Hbottom;
             420,9,0.,0.,0.,1.,,,2,2HQ1,0,0;
             420,9,5.,0.,0.,1.,,,2,2HQ2,0,0,0,1,11;"
        )
    };
    let levels = |design: Design| drawn(&design).into_iter().map(|(_, level)| level.to_owned()).collect::<Vec<_>>();
    assert_eq!(levels(warned(&board(1), &[Approximated])), ["TOP", "BOT"]);
    // A package that is drawn for the bottom is not turned again.
    assert_eq!(levels(decoded(&board(3))), ["BOT", "BOT"]);
}

#[test]
fn outlines_on_two_levels_do_not_cancel() {
    let board = |second: &str, side| {
        let map = format!("form=24 | 406,9,2,1,1HA,0,17HSubstrate_Outline,2,1HB,0,{}H{second};", second.len());
        format!("{map}\nform=63 level=2 | {};\nform=63 level=1 | {};", square(side), square(4))
    };
    assert_eq!(outline_area(&warned(&board("Panel_Outline", 9), &[Approximated])), 16.0);
    assert_eq!(outline_area(&warned(&board("Substrate_Outline", 4), &[Approximated])), 16.0);
    // A level of cutouts.
    assert_eq!(outline_area(&decoded(&board("Substrate_Outline", 1))), 15.0);
}

#[test]
fn an_outline_is_found_inside_a_figure() {
    for (inner, outer) in [(9, 0), (0, 9)] {
        let entities = format!(
            "{MAP}\nform=63 level={inner} | {};\n308,0,1HE,1,3;\nlevel={outer} | 408,5,1.,1.,0.,2.;",
            square(4)
        );
        assert_eq!(outline_area(&decoded(&entities)), 64.0);
    }
}

#[test]
fn a_circle_can_be_a_hole() {
    let design = decoded(&format!("{MAP}\nform=6 | 406,5,1.,1.,1,1,2;\n100,0.,3.,4.,3.5,4.,3.5,4.,0,1,3;"));
    let holes: Vec<_> = design.holes(only_step(&design)).map(|(_, hole)| (hole.at, hole.diameter, hole.span)).collect();
    assert_eq!(holes, [(point(3.0, 4.0), 1.0, (1, 2))]);
}

#[test]
fn a_blanked_hole_is_drilled_with_a_warning() {
    let entities = format!("{MAP}\nform=6 | 406,5,1.,1.,0,1,3;\nstatus=01000000 | 116,0.,0.,0.,0,0,1,3;");
    let design = warned(&entities, &[Unrepresentable]);
    assert_eq!(design.holes(only_step(&design)).count(), 1);
}

#[test]
fn a_shaded_keep_out_is_not_copper() {
    let design = decoded(&format!(
        "{MAP}
         form=2 | 406,3,2,0,2;
         form=63 level=1 | {},0,1,3;
         level=1 | 230,5,19,0.,0.,0.,0.,0.,0;",
        square(4)
    ));
    assert_eq!(design.picture(only_step(&design), design.copper_levels()[0]).area(), 0.0);
}

#[test]
fn masks_among_the_physical_layers_are_not_counted() {
    let design = warned(
        "form=24 | 406,21,5,1,2HMT,1,13HSolder_Mask_T,2,1HT,2,8HSignal_T,3,1HI,3,6HSignal,4,1HB,4,8HSignal_B,5,2HMB,5,13HSolder_Mask_B;
         form=6 | 406,5,1.,1.,1,1,5;
         form=6 | 406,5,0.2,0.2,1,3,4;
         116,0.,0.,0.,0,0,1,3;
         116,2.,0.,0.,0,0,1,5;",
        &[Approximated],
    );
    assert_eq!(layers(&design)[..5], [0, 1, 2, 3, 0]);
    assert_eq!(design.holes(only_step(&design)).map(|(_, hole)| hole.span).collect::<Vec<_>>(), [(1, 3), (2, 3)]);
}

#[test]
fn a_map_without_physical_layers_is_stacked_by_its_suffixes() {
    let design = warned(
        "form=24 | 406,21,5,1,1HB,0,8HSignal_B,2,1HP,0,7HPower_3,3,1HG,0,8HGround_2,4,1HT,0,8HSignal_T,5,2HPB,0,5HPad_B;
         level=1 | 116,0.,0.,0.;",
        &[MissingValue],
    );
    assert_eq!(layers(&design), [4, 3, 2, 1, 4]);
}

#[test]
fn a_board_keeps_the_labels_of_its_terminals_and_the_century_of_its_date() {
    let entities = "form=27 | 406,6,4Hdate,2,3,8H07/04/97,3,13Hlast_revision;
         132,1.,0.,0.,0,201,1,2HA7,,3HCLK,,1,0,0,5;
         320,0,4HCARD,0,2,,,1,3,0,1,1;";
    let undated = crate::testing::iges::file_with(",,,,,,,,,,,,1.,2;", entities);
    let (design, _) = try_text(&undated, None).unwrap();
    let terminals = only_step(&design).components.first().unwrap();
    let pin = &design.packages[terminals.package].pins[0];
    assert_eq!([terminals.ref_des, pin.number, pin.name].map(|name| &design.names[name]), ["CARD", "A7", "CLK"]);
    assert_eq!(design.revised, Some(jiff::civil::date(1997, 7, 4)));
}

#[test]
fn the_properties_of_a_copied_subfigure_are_reported() {
    let board = |of_definition, of_instance| {
        format!(
            "form=6 | 406,5,1.,1.,0,1,1;
             116,0.,0.,0.,0,0,1,1;
             116,3.,0.,0.,0,0,1,1;
             form=15 | 406,1,4Hname;
             308,0,5HHOLES,2,3,5{of_definition};
             408,9,0.,0.,0.,1.{of_instance};"
        )
    };
    decoded(&board("", ""));
    warned(&board(",0,1,7", ""), &[Unrepresentable]);
    warned(&board("", ",0,1,7"), &[Unrepresentable]);
}

#[test]
fn a_pour_on_a_net_is_copper_whatever_bounds_it() {
    let design = decoded(&format!(
        "{MAP}
         form=2 | 406,3,0,0,1;
         form=63 level=1 | {},0,1,3;
         level=1 | 230,5,19,0.,0.,0.,0.,0.,0;
         form=18 | 402,2,0,0,1,1,0,0,2,1,7,1HA;",
        square(4)
    ));
    assert_eq!(design.picture(only_step(&design), design.copper_levels()[0]).area(), 16.0);
}

#[test]
fn an_outline_stays_whole_when_its_parts_differ_in_width() {
    let entities = format!(
        "{MAP}
         form=5 | 406,5,0.2,0,1,0,0.;
         form=5 | 406,5,0.5,0,1,0,0.;
         form=11 | 106,1,3,0.,0.,0.,4.,0.,4.,4.,0,1,3;
         110,4.,4.,0.,0.,0.,0.,0,1,5;
         level=9 | 102,2,7,9;"
    );
    assert_eq!(outline_area(&warned(&entities, &[Approximated])), 8.0);
}

#[test]
fn an_outline_counts_once_however_it_is_placed() {
    let board = |top: &str| {
        format!(
            "{MAP}\nform=1 | 406,2,1,9;\nform=63 | {};\n308,0,1HE,1,5;\n408,7,0.,0.,0.;\n308,1,1HF,1,9;\n{top}",
            square(4)
        )
    };
    assert_eq!(outline_area(&decoded(&board("level=-3 | 408,11,0.,0.,0.;"))), 16.0);
    let twice = board("level=9 | 408,11,0.,0.,0.;\nlevel=9 | 408,7,0.000001,0.,0.;");
    assert_eq!(outline_area(&warned(&twice, &[Approximated])), 16.0);
}

#[test]
fn levels_of_pads_add_no_layers_to_those_of_the_joins() {
    let design = warned(
        "form=3 level=7 | 406,2,0,5HPad_T;
         form=3 level=8 | 406,2,0,5HPad_B;
         level=1 | 110,0.,0.,0.,1.,0.,0.;
         level=2 | 110,0.,0.,0.,1.,0.,0.;
         form=18 | 402,2,0,0,2,1,0,0,2,1,5,7,1HA;",
        &[MissingValue],
    );
    assert_eq!(layers(&design), [1, 2, 1, 2]);
}

#[test]
fn a_via_in_a_track_is_drilled_once_and_joins_the_net_with_its_land() {
    let design = decoded(&format!(
        "{MAP}
         form=6 | 406,5,0.3,0.3,1,1,3;
         level=1 form=1 | 125,1.,0.,0.6,0.,0.,0,0,1,3;
         132,1.,0.,0.,5,2,1,,,,,1,0,0,0,0,1,3;
         level=1 | 110,0.,0.,0.,1.,0.,0.;
         level=3 | 110,1.,0.,0.,2.,0.,0.;
         102,1,11;
         102,3,9,7,13;
         form=18 | 402,2,0,1,2,1,0,0,2,1,7,9,11,1HA;"
    ));
    let step = only_step(&design);
    let [via] = &*step.sites else { panic!("{:?}", step.sites) };
    assert!(via.via && via.net.is_some() && design.holes(step).count() == 1);
    let items: Vec<_> = step.items.iter().map(|item| (level_name(&design, item), item.net)).collect();
    assert_eq!(items, [("TOP", via.net), ("TOP", via.net), ("BOT", via.net)]);
}

#[test]
fn a_bottom_pin_that_names_its_packages_padstack_has_it_on_the_bottom() {
    let design = warned(
        "form=24 | 406,13,3,1,1HT,1,8HSignal_T,2,1HP,1,5HPad_T,3,1HB,2,8HSignal_B;
         level=2 form=1 | 125,0.,0.,1.,0.,0.,0;
         status=01 | 308,0,3HSMD,1,3;
         132,0.,0.,0.,5,201,1,1H1,,,,1,0,0,9;
         status=01 | 320,1,3HSOT,0,2,,,1,7;
         form=27 | 406,4,23Hcomponent_instance_side,1,3,6Hbottom;
         132,5.,0.,0.,5,201,1,1H1,,,,2,0,0,15;
         420,9,5.,0.,0.,1.,,,2,2HQ2,0,1,13,0,1,11;",
        &[Approximated],
    );
    assert_eq!(drawn(&design).into_iter().map(|(_, level)| level).collect::<Vec<_>>(), ["B"]);
}

#[test]
fn a_referenced_file_numbers_its_layers_as_the_board_does() {
    let map = "form=24 | 406,13,3,1,1HM,1,13HSolder_Mask_T,2,1HT,2,8HSignal_T,3,1HB,3,8HSignal_B;";
    let folder = tempfile::tempdir().unwrap();
    let library = file(&format!("{map}\nform=6 | 406,5,1.,1.,1,2,3;\n116,0.,0.,0.,0,0,1,3;"));
    std::fs::write(folder.path().join("a.igs"), library).unwrap();
    let board = file(&format!("{map}\nform=1 | 416,1Ha;\n408,3,0.,0.,0.;"));
    let (design, _) = try_text(&board, Some(folder.path())).unwrap();
    assert_eq!(design.holes(only_step(&design)).map(|(_, hole)| hole.span).collect::<Vec<_>>(), [(1, 2)]);
}

#[test]
fn a_composite_curve_within_another_passes_on_what_its_parts_say() {
    let design = decoded(&format!(
        "{MAP}
         form=5 | 406,5,0.2,0,1,0,0.;
         level=1 | 110,0.,0.,0.,1.,0.,0.,0,1,3;
         102,1,5;
         102,1,7;
         form=18 | 402,2,0,0,1,1,0,0,2,1,5,1HA;"
    ));
    assert_eq!(tracks(&design), [("TOP", "A", 0.2, [0.0, 1.0])]);
}
