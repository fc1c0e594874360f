//! Geometry, levels and subfigures.

use WarningKind::{Approximated, DegenerateShape, Unrepresentable};

use super::*;
use crate::geometry::{Bounds, LineEnd, Stroke, Unit};
use crate::lep::{Flash, FlashForm};
use crate::testing::iges::{GLOBAL, file_with};

#[test]
fn a_plain_drawing_is_one_step_of_graphics_on_levels() {
    let design = warned(
        "level=3 | 110,0.,0.,5.,4.,3.,5.;\n116,1.,2.,0.;\n110,0.,0.,0.,1.,1.,1.;\n216,0,0,0,0,0;",
        &[Unrepresentable],
    );
    assert_eq!(&design.names[design.steps.first().unwrap().name], "demo");
    let line = Shape::Curve(Path::through([point(0.0, 0.0), point(4.0, 3.0)]), None);
    assert_eq!(drawn(&design), [(line, "level 3"), (Shape::Point(point(1.0, 2.0)), "level 0")]);
}

#[test]
fn other_units_and_model_scales_are_converted() {
    for (fields, unit, x) in [
        ("1.,8,3HMIL", Unit::Inch, 0.25),
        ("1.,10,2HCM", Unit::Millimetre, 2500.0),
        ("0.125,9,2HUM", Unit::Micron, 2000.0),
    ] {
        let (design, _) = try_text(&file_with(&GLOBAL.replace("1.,2,2HMM", fields), "116,250.,0.,0.;"), None).unwrap();
        assert_eq!((design.unit, points(&design)), (unit, vec![(x, 0.0)]));
    }
}

#[test]
fn an_instance_is_scaled_then_turned_then_moved() {
    let design = decoded(
        "status=00010000 | 116,1.,0.,0.;
         308,0,1HP,1,1;
         124,1.,0.,0.,100.,0.,1.,0.,0.,0.,0.,1.,0.;
         matrix=5 | 124,0.,-1.,0.,0.,1.,0.,0.,10.,0.,0.,1.,0.;
         matrix=7 | 408,3,5.,6.,0.,2.;",
    );
    // (1, 0) doubles to (2, 0), turns and lifts to (0, 12), passes the outer matrix, and moves.
    assert_eq!(points(&design), [(105.0, 18.0)]);
}

#[test]
fn an_arc_under_a_mirror_runs_clockwise() {
    let design = decoded("form=1 | 124,1.,0.,0.,0.,0.,-1.,0.,0.,0.,0.,1.,0.;\nmatrix=1 | 100,0.,0.,0.,1.,0.,0.,1.;");
    let mut arc = Path::starting_at(point(1.0, 0.0));
    arc.arc_to(point(0.0, -1.0), Point::ORIGIN, true);
    assert_eq!(paths(&design), [arc]);
}

#[test]
fn a_composite_curve_is_chained_whichever_way_its_parts_run() {
    let design = warned(
        "110,1.,0.,0.,0.,0.,0.;
         100,0.,1.,1.,1.,0.,2.,1.;
         110,2.,5.,0.,2.,1.0000001,0.;
         110,3.,5.,0.,4.,5.,0.;
         102,4,1,3,5,7;",
        &[DegenerateShape],
    );
    let mut path = Path::through([point(0.0, 0.0), point(1.0, 0.0)]);
    path.arc_to(point(2.0, 1.0000001), point(1.0, 1.0), false);
    path.points.extend([point(2.0, 5.0), point(3.0, 5.0), point(4.0, 5.0)]);
    assert_eq!(paths(&design), [path]);
}

#[test]
fn conics_and_splines_stay_within_a_micron() {
    type Error = fn(Point) -> f64;
    let cases: [(&str, Error, [Point; 2]); 6] = [
        // An ellipse with half axes 2 and 1, the long way round.
        (
            "104,1.,0.,4.,0.,0.,-4.,0.,0.,1.,2.,0.;",
            |p| (p.x / 2.0).hypot(p.y) - 1.0,
            [point(0.0, 1.0), point(2.0, 0.0)],
        ),
        (
            "104,-1.,0.,0.,0.,1.,0.,0.,-1.,1.,2.,4.;",
            |p| (p.y - p.x * p.x) / (2.0 * p.x).hypot(1.0),
            [point(-1.0, 1.0), point(2.0, 4.0)],
        ),
        (
            "104,0.,1.,0.,0.,0.,-1.,0.,0.5,2.,4.,0.25;",
            |p| (p.x * p.y - 1.0) / p.length(),
            [point(0.5, 2.0), point(4.0, 0.25)],
        ),
        (
            "104,0.,1.,0.,0.,0.,1.,0.,-0.5,2.,-4.,0.25;",
            |p| (p.x * p.y + 1.0) / p.length(),
            [point(-0.5, 2.0), point(-4.0, 0.25)],
        ),
        (
            "112,3,2,2,1,0.,1.,0.,1.,0.,0.,0.,0.,0.,1.,0.,0.,0.,0.;",
            |p| (p.y - p.x.powi(3)) / (3.0 * p.x * p.x).hypot(1.0),
            [Point::ORIGIN, point(1.0, 1.0)],
        ),
        // The rational quarter of a unit circle.
        (
            "126,2,2,1,0,0,0,0.,0.,0.,1.,1.,1.,1.,0.70710678,1.,1.,0.,0.,1.,1.,0.,0.,1.,0.,0.,1.;",
            |p| p.length() - 1.0,
            [point(1.0, 0.0), point(0.0, 1.0)],
        ),
    ];
    for (entity, error, ends) in cases {
        let points = paths(&warned(entity, &[Approximated])).remove(0).points;
        assert_eq!([points[0], points[points.len() - 1]], ends, "{entity}");
        let worst = points.windows(2).map(|p| error((p[0] + p[1]) * 0.5).abs()).fold(0.0, f64::max);
        assert!(worst < 0.0011, "{entity}: {worst}");
    }
    assert_eq!(paths(&warned(cases[0].0, &[Approximated]))[0].bounds().min.map(f64::round), point(-2.0, -1.0));
}

#[test]
fn a_widened_line_is_justified_and_extended() {
    let covered = |widening: &str| {
        drawn(&decoded(&format!("110,0.,0.,0.,10.,0.,0.,0,1,3;\nform=5 | 406,5,{widening};")))[0].0.clone()
    };
    let line = |from, to, end| Shape::Curve(Path::through([from, to]), Some(Stroke { width: 2.0, end }));
    assert_eq!(covered("2.,0,1,0,0."), line(Point::ORIGIN, point(10.0, 0.0), LineEnd::Round));
    assert_eq!(covered("2.,1,1"), line(Point::ORIGIN, point(10.0, 0.0), LineEnd::Square));
    // Right justified: all of it lies to the left of the defining line.
    assert_eq!(covered("2.,1,2,2,0.5"), line(point(-0.5, 1.0), point(10.5, 1.0), LineEnd::Flat));
}

#[test]
fn a_widening_that_stands_alone_applies_to_its_level() {
    let design = decoded(
        "form=5 level=2 | 406,5,0.5,0,1,0;\nlevel=2 | 110,1.,1.,0.,1.,1.,0.;\nlevel=1 | 110,0.,0.,0.,1.,0.,0.;",
    );
    let dot = Flash { form: FlashForm::Circle { diameter: 0.5 }, at: point(1.0, 1.0), rotation: 0.0 };
    assert!(matches!(&drawn(&design)[..], [(Shape::Flash(flash), _), (Shape::Curve(_, None), _)] if *flash == dot));
}

#[test]
fn an_area_stands_for_its_curves() {
    let design = decoded(
        "form=63 level=1 | 106,1,4,0.,0.,0.,8.,0.,0.,8.,0.,0.;
         level=1 | 100,0.,2.,2.,3.,2.,3.,2.;
         230,1,19,0.,0.,0.,0.,0.,1,3;",
    );
    let outer = Path::polygon([point(0.0, 0.0), point(8.0, 0.0), point(0.0, 8.0)]);
    assert_eq!(drawn(&design), [(Shape::area(outer, vec![Path::circle(point(2.0, 2.0), 1.0)], true), "level 1")]);
}

#[test]
fn a_note_is_turned_before_it_is_mirrored() {
    let corner = |mirror| {
        let design = decoded(&format!("212,1,4,4.,1.,3001,,1.5707963267948966,{mirror},0,10.,20.,0.,4H d.i;"));
        let Shape::Text(text) = &drawn(&design)[0].0 else { panic!() };
        assert_eq!(&design.names[text.string], "dé");
        text.placement.apply(text.size)
    };
    assert_eq!([0, 1, 2].map(corner), [point(9.0, 24.0), point(9.0, 16.0), point(11.0, 24.0)]);
}

#[test]
fn a_flash_of_form_0_fills_its_curve_at_its_place() {
    let design = decoded("100,0.,0.,0.,1.,0.,1.,0.;\n125,5.,5.,0.,0.,0.,1;\nform=4 | 125,0.,0.,1.,3.,0.;");
    let bounds: Vec<_> = drawn(&design).iter().map(|(shape, _)| shape.bounds()).collect();
    assert_eq!(
        bounds,
        [Bounds::of([point(4.0, 4.0), point(6.0, 6.0)]), Bounds::of([point(-0.5, -1.5), point(0.5, 1.5)])]
    );
}

#[test]
fn arrays_count_up_each_column_and_round_the_circle() {
    let figure = "116,0.,0.,0.;\n308,0,1HP,1,1;\n";
    let array = |entity: &str| points(&decoded(&format!("{figure}{entity}")));
    assert_eq!(array("412,3,1.,1.,1.,0.,2,2,10.,5.,0.,1,1,2;"), [(1.0, 1.0), (11.0, 1.0), (11.0, 6.0)]);
    assert_eq!(array("412,3,1.,0.,0.,0.,2,2,10.,5.,1.5707963267948966,1,0,4;"), [(-5.0, 10.0)]);
    assert_eq!(array("414,3,2,1.,1.,0.,2.,0.,1.5707963267948966,0,0;"), [(3.0, 1.0), (1.0, 3.0)]);
    assert_eq!(points(&decoded("116,1.,0.,0.;\n412,1,3.,0.,0.,0.,1,2,0.,7.,0.,0,0;")), [(3.0, 0.0), (3.0, 7.0)]);
}

#[test]
fn levels_come_down_only_as_far_as_the_hierarchy_says() {
    let level = |definition: &str, instance: &str, level_flag: u8| {
        let design = decoded(&format!(
            "level=1 | 116,0.,0.,0.;
             form=10 | 406,6,1,1,{level_flag},1,1,1;
             {definition} | 308,0,1HP,1,1,0,1,3;
             level=3 {instance} | 408,5,0.,0.,0.,1.;"
        ));
        drawn(&design)[0].1.to_owned()
    };
    assert_eq!(level("status=00", "status=00", 1), "level 3");
    assert_eq!(level("status=01", "status=00", 0), "level 1");
    assert_eq!(level("status=00 level=2", "status=01", 0), "level 2");
    assert_eq!(level("status=02", "status=00", 0), "level 3");
    assert_eq!(level("status=02", "status=00", 1), "level 1");
}

#[test]
fn an_entity_on_a_list_of_levels_is_on_each() {
    let design = decoded("form=1 | 406,2,4,9;\nlevel=-1 | 116,0.,0.,0.;\nform=3 level=9 | 406,2,0,12Hsilkscreen_b;");
    assert_eq!(drawn(&design).iter().map(|(_, level)| *level).collect::<Vec<_>>(), ["level 4", "silkscreen_b"]);
    assert_eq!(design.levels.first().unwrap().side, Some(crate::lep::Side::Bottom));
}

#[test]
fn what_is_not_understood_stays_a_property() {
    let design = decoded(
        "116,0.,0.,0.,0,0,3,3,5,11;
         form=15 | 406,1,3HTP1;
         form=27 status=00010200 | 406,8,5Hgauge,3,1,26,4,7,3,;
         form=27 status=00010200 | 406,4,5Hinner,1,2,5;
         322,5Hrules,2,2,551,2,1,559,3,2;
         structure=-9 status=00010000 | 422,0.2,1Ha,1Hb;",
    );
    let expected = [
        "name(TP1)",
        "gauge(Integer(26), inner(Real(5.0)), )",
        "rules(attribute_2_551(Real(0.2)), attribute_2_559(a, b))",
    ];
    assert_eq!(spelled(&design, design.steps.first().unwrap().items[0].properties), expected);
}
