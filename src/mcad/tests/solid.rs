use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use super::measure::{File, Solid};
use super::{assert_near, board, catalog, said, written};
use crate::error::{ErrorKind, Result};
use crate::geometry::{Path, Placement, Point, Unit};
use crate::lep::{Catalog, FlashForm, Side, Stackup};
use crate::mcad::{Defaults, Job, solid};
use crate::testing::sketch::*;
use crate::warning::Warnings;

fn thick(sketch: &Sketch, thickness: Option<f64>) -> Catalog {
    catalog(sketch, Stackup { thickness, ..Stackup::of_copper(&sketch.design) }, &[])
}

pub fn build(sketch: &Sketch, catalog: &Catalog, defaults: Defaults) -> Result<(File, Vec<String>)> {
    let mut warnings = Warnings::default();
    let assembly = solid(&Job::new(&sketch.design, catalog, defaults), &mut warnings)?;
    Ok((written(&assembly), said(&warnings)))
}

/// On a board 2 thick.
fn file(sketch: &Sketch) -> (File, Vec<String>) {
    build(sketch, &thick(sketch, Some(2.0)), Defaults::default()).unwrap()
}

fn solids(sketch: &Sketch) -> Vec<Solid> {
    file(sketch).0.solids()
}

#[track_caller]
fn assert_board(sketch: &Sketch, area: f64, tolerance: f64, genus: usize) -> Solid {
    let [solid] = <[Solid; 1]>::try_from(solids(sketch)).unwrap();
    assert_near(solid.volume, 2.0 * area, tolerance);
    assert_eq!(solid.genus, genus);
    assert!(solid.shortest_edge >= 0.001, "{solid:?}");
    solid
}

#[test]
fn holes_slots_cutouts_and_corners_are_cylinders() {
    let mut sketch = Sketch::new();
    sketch.outline(Path::rounded_box(Point::new(40.0, 20.0), [3.0; 4]));
    sketch.outline(Path::circle(Point::new(10.0, 0.0), 4.0));
    sketch.hole(-10.0, 5.0, 1.0);
    sketch.slot(oval(6.0, 2.0, Placement::new(Point::new(-10.0, -4.0), 30.0, false)));
    let area = 800.0 - (4.0 - PI) * 9.0 - 16.0 * PI - PI / 4.0 - (8.0 + PI);
    let solid = assert_board(&sketch, area, 1e-3, 3);
    let radii: Vec<_> = solid.radii.iter().map(|radius| (radius * 1e4).round() / 1e4).collect();
    assert_eq!(radii, [0.5, 0.5, 1.0, 1.0, 3.0, 3.0, 3.0, 3.0, 4.0, 4.0]);
    assert_eq!((solid.planes, solid.bounds), (2 + 4 + 2, [-20.0, -10.0, 0.0, 20.0, 10.0, 2.0]));
}

#[test]
fn holes_that_overlap_or_cross_the_edge_keep_their_exact_circles() {
    let mut sketch = board();
    for (x, y) in [(5.0, 5.0), (6.0, 5.0), (6.0, 5.0), (12.0, 0.5), (20.0, 10.0)] {
        sketch.hole(x, y, 2.0);
    }
    // A chord half a radius from the centre cuts off this much.
    let cap = PI / 3.0 - 0.75_f64.sqrt() / 2.0;
    let solid = assert_board(&sketch, 200.0 - 2.0 * (PI - cap) - (PI - cap) - PI / 4.0, 1e-5, 1);
    assert_eq!((solid.planes, solid.radii.len()), (2 + 5, 7));
    solid.radii.iter().for_each(|&radius| assert_near(radius, 1.0, 1e-7));
}

#[test]
fn holes_in_the_ends_of_a_slot_add_nothing_to_it() {
    let mut sketch = board();
    sketch.slot(oval(6.0, 2.0, at(10.0, 5.0)));
    [8.0, 10.0, 12.0].into_iter().for_each(|x| sketch.hole(x, 5.0, 2.0));
    assert_eq!(assert_board(&sketch, 192.0 - PI, 1e-4, 1).radii, [1.0, 1.0]);
}

#[test]
fn what_only_touches_breaks_through() {
    for gap in [-0.0001, 0.0, 0.0001, 0.002] {
        let mut sketch = board();
        sketch.hole(3.0, 1.0 + gap, 2.0);
        sketch.hole(8.0, 5.0, 2.0);
        sketch.hole(9.2 + gap, 6.6, 2.0);
        sketch.slot(rectangle(12.0, 4.0, 13.0, 5.0));
        sketch.slot(rectangle(13.0 + gap, 5.0, 14.0 + gap, 6.0));
        sketch.slot(rectangle(15.0, gap, 18.0, 1.0));
        assert_board(&sketch, 195.0 - 3.0 * PI, 0.02, 2);
        assert_eq!(file(&sketch).1, ["approximated: walls and gaps of step \"main\" thinner than 0.003 mm, opened up"]);
    }
}

#[test]
fn a_wall_of_ten_micrometres_stands() {
    let mut sketch = board();
    sketch.hole(3.0, 1.01, 2.0);
    assert_board(&sketch, 200.0 - PI, 1e-5, 1);
}

#[test]
fn fine_chords_become_arcs_but_a_polygon_stays_one() {
    let regular = |sides: u32, x: f64| {
        let corner = |n| Point::new(x, 5.0) + Point::polar(2.0, TAU * f64::from(n) / f64::from(sides));
        Path::polygon((0..sides).map(corner))
    };
    let mut sketch = board();
    sketch.slot(regular(6000, 3.0));
    sketch.slot(regular(48, 9.0));
    sketch.slot(regular(12, 15.0));
    let solid = assert_board(&sketch, 200.0 - 8.0 * PI - 12.0, 1e-3, 3);
    assert_eq!((solid.planes, solid.radii.len()), (6 + 12, 4));
}

#[test]
fn an_arc_whose_radii_differ_is_mended() {
    let mut sketch = Sketch::new();
    let mut outline = Path::starting_at(Point::new(5.0, 0.0));
    outline.arc_to(Point::new(0.0, -5.01), Point::ORIGIN, false);
    outline.line_to(Point::ORIGIN);
    sketch.outline(outline);
    assert_board(&sketch, 0.75 * PI * 5.005 * 5.005, 0.05, 0);
}

#[test]
fn thickness_is_stated_else_supplied() {
    let mut sketch = board();
    sketch.design.unit = Unit::Inch;
    let top = |thickness, thickness_mm| {
        let catalog = thick(&sketch, thickness);
        let (file, said) = build(&sketch, &catalog, Defaults { thickness_mm, ..Defaults::default() }).unwrap();
        assert_eq!(file.solids()[0].bounds[..5], [0.0, 0.0, 0.0, 508.0, 254.0]);
        (file.solids()[0].bounds[5], said.join("\n"))
    };
    assert_eq!(top(Some(0.1), Some(9.0)), (2.54, String::new()));
    assert_eq!(top(None, Some(0.8)), (0.8, String::new()));
    assert_eq!(top(None, None), (1.6, "missing-value: the board's thickness (1.6 mm)".into()));
}

#[test]
fn bodies_stand_on_their_own_side_whatever_the_mirror_says() {
    let mut sketch = board();
    let cases =
        [(Side::Top, false), (Side::Top, false), (Side::Top, true), (Side::Bottom, true), (Side::Bottom, false)];
    for (n, (side, mirror)) in cases.into_iter().enumerate() {
        let part = sketch.part(&format!("U{n}"), "D", Placement::new(Point::new(10.0, 5.0), 90.0, mirror), &[]);
        (part.side, part.height, part.standoff) = (side, Some(3.0), Some(0.5));
        let mut outline = Path::through([Point::new(1.0, 0.0), Point::new(3.0, 0.0)]);
        outline.arc_to(Point::new(1.0, 2.0), Point::new(1.0, 0.0), false);
        sketch.body(outline, Some(9.0));
    }
    let (file, said) = file(&sketch);
    let bodies = &file.solids()[1..];
    bodies.iter().for_each(|body| assert_near(body.volume, 2.5 * PI, 1e-5));
    assert_eq!(
        bodies.iter().map(|body| (&*body.name, body.bounds)).collect::<Vec<_>>(),
        [
            ("U0", [8.0, 6.0, 2.5, 10.0, 8.0, 5.0]),
            ("U1", [8.0, 6.0, 2.5, 10.0, 8.0, 5.0]),
            ("U2", [10.0, 6.0, 2.5, 12.0, 8.0, 5.0]),
            ("U3", [10.0, 6.0, -3.0, 12.0, 8.0, -0.5]),
            ("U4", [8.0, 6.0, -3.0, 10.0, 8.0, -0.5]),
        ]
    );
    assert_eq!(file.all(308).map(|definition| definition.text(2)).collect::<Vec<_>>(), ["D", "D_2"]);
    assert!(said.is_empty(), "{said:?}");
}

#[test]
fn every_part_gets_one_body_however_little_is_known() {
    let mut sketch = board();
    let pads = [4.0, 6.0].map(|x| sketch.pad(at(x, 5.0), FlashForm::Rectangle { width: 1.0, height: 0.6 }, &[TOP], ""));
    sketch.part("R1", "line", at(5.0, 5.0), &pads);
    sketch.body(polygon(&[(0.0, 0.0), (1.0, 1.0)]), Some(0.0));
    sketch.part("M1", "bare", at(9.0, 5.0), &[]).standoff = Some(2.0);
    sketch.part("X1", "bow", at(12.0, 5.0), &[]).standoff = Some(4.0);
    sketch.body(polygon(&[(0.0, 0.0), (2.0, 1.0), (2.0, 0.0), (0.0, 1.0)]), Some(4.0));
    let (file, said) = file(&sketch);
    let bounds: Vec<_> = file.solids()[1..].iter().map(|body| body.bounds).collect();
    assert_eq!(
        bounds,
        [[3.5, 4.7, 2.0, 6.5, 5.3, 3.0], [8.5, 4.5, 4.0, 9.5, 5.5, 5.0], [12.0, 5.0, 2.0, 14.0, 6.0, 6.0]]
    );
    assert_eq!(
        said,
        [
            "invalid-value: the standoff of \"X1\", which is not below its height",
            "missing-value: the outline of package \"line\" (the box around its pads)",
            "missing-value: the height of package \"line\" (1 mm)",
            "missing-value: the outline of package \"bare\" (a 1 mm marker)",
            "missing-value: the height of package \"bare\" (1 mm)",
            "approximated: the outline of package \"bow\", which is in pieces, by the box around them",
        ]
    );
    let (file, _) = build(
        &sketch,
        &Catalog::default(),
        Defaults { thickness_mm: Some(1.0), height_mm: Some(7.0), plating_mm: None },
    )
    .unwrap();
    assert_eq!(file.solids()[1].bounds[5], 8.0);
}

#[test]
fn a_panel_is_a_frame_around_its_boards_and_cuts_those_that_it_drills() {
    let mut sketch = board();
    sketch.part("U1", "box", at(2.0, 2.0), &[]);
    sketch.body(rectangle(0.0, 0.0, 1.0, 1.0), Some(1.0));
    sketch.panel(&[at(5.0, 5.0), Placement::new(Point::new(50.0, 5.0), 0.0, true), at(55.0, 5.0)]);
    sketch.outline(rectangle(0.0, 0.0, 80.0, 20.0));
    sketch.hole(60.0, 5.0, 2.0);
    sketch.panel(&[at(0.0, 100.0)]);
    let (file, _) = file(&sketch);
    let wanted = [
        ("panel1 #1", 2000.0 - PI, [0.0, 100.0, 0.0, 80.0, 120.0, 2.0]),
        ("panel1 #1/main #1", 400.0, [5.0, 105.0, 0.0, 25.0, 115.0, 2.0]),
        ("panel1 #1/main #1/U1", 1.0, [7.0, 107.0, 2.0, 8.0, 108.0, 3.0]),
        ("panel1 #1/main #2", 400.0, [30.0, 105.0, 0.0, 50.0, 115.0, 2.0]),
        ("panel1 #1/main #2/U1", 1.0, [47.0, 107.0, -1.0, 48.0, 108.0, 0.0]),
        ("panel1 #1/main #3", 400.0 - PI, [55.0, 105.0, 0.0, 75.0, 115.0, 2.0]),
        ("panel1 #1/main #3/U1", 1.0, [57.0, 107.0, 2.0, 58.0, 108.0, 3.0]),
    ];
    assert_eq!(file.solids().len(), wanted.len());
    for (solid, (name, volume, bounds)) in file.solids().iter().zip(wanted) {
        assert_eq!((&*solid.name, solid.bounds), (name, bounds));
        assert_near(solid.volume, volume, 1e-5);
    }
    let definitions: Vec<_> = file.all(308).map(|definition| (definition.int(1), definition.text(2))).collect();
    assert_eq!(definitions, [(0, "box"), (1, "main"), (1, "main_2"), (2, "panel1")]);
}

#[test]
fn holes_and_slots_on_a_boards_edge_cut_its_frame_and_its_neighbour() {
    let mut sketch = board();
    sketch.hole(20.0, 5.0, 2.0);
    sketch.hole(10.0, 12.0, 2.0);
    sketch.slot(rectangle(4.0, -1.0, 7.0, 1.0));
    sketch.panel(&[at(5.0, 5.0), at(25.0, 5.0), Placement::new(Point::new(75.0, 5.0), 0.0, true)]);
    sketch.outline(rectangle(0.0, 0.0, 80.0, 20.0));
    let (file, _) = file(&sketch);
    let alone = 200.0 - PI / 2.0 - 3.0;
    let areas = [1000.0 - 3.0 * (PI + 3.0) - PI, alone, alone - PI / 2.0, alone];
    assert_eq!(file.solids().len(), areas.len());
    for (solid, area) in file.solids().iter().zip(areas) {
        assert_near(solid.volume, 2.0 * area, 1e-4);
    }
}

#[test]
fn a_board_without_an_outline_is_a_box() {
    let mut sketch = Sketch::new();
    sketch.via(0.0, 0.0, (1, 4), "");
    sketch.via(7.4, 2.4, (1, 4), "");
    assert_board(&sketch, 50.0 - 0.045 * PI, 1e-5, 2);
    assert_eq!(file(&sketch).1, ["missing-value: the outline of step \"main\" (a box 1 mm around its contents)"]);
}

#[test]
fn what_cannot_be_built_is_refused() {
    let refusal =
        |sketch, height_mm| build(sketch, &Catalog::default(), Defaults { height_mm, ..Defaults::default() }).err();
    let (empty, board) = (Sketch::new(), board());
    assert_eq!(refusal(&empty, None).unwrap().kind(), ErrorKind::Content);
    for height in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(refusal(&board, Some(height)).unwrap().kind(), ErrorKind::Options);
    }
}

/// The area of a 6 by 6 square that is outside every disc, summed over thin rows.
pub fn area_outside(discs: &[(f64, f64, f64)]) -> f64 {
    const ROWS: u32 = 6000;
    let row = |y: f64| {
        let halves = discs.iter().map(|&(cx, cy, r)| (cx, (r * r - (y - cy).powi(2)).max(0.0).sqrt()));
        let mut spans: Vec<_> = halves.map(|(x, half)| ((x - half).min(6.0), (x + half).min(6.0))).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (free, x) =
            spans.iter().fold((0.0, 0.0_f64), |(free, x), span| (free + (span.0 - x).max(0.0), x.max(span.1)));
        free + 6.0 - x
    };
    (0..ROWS).map(|n| row((f64::from(n) + 0.5) * 6.0 / f64::from(ROWS))).sum::<f64>() * 6.0 / f64::from(ROWS)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: proptest::test_runner::RngSeed::Fixed(2581), ..ProptestConfig::default() })]

    /// On so coarse a grid most holes touch, nearly touch or coincide with something.
    #[test]
    fn any_holes_leave_closed_solids_of_the_right_volume(holes in prop::collection::vec((0..13, 0..13, 1..4, -2..3), 1..16)) {
        let disc = |&(x, y, r, nudge)| (f64::from(x) / 2.0 + f64::from(nudge) * 0.0004, f64::from(y) / 2.0, f64::from(r) / 2.0);
        let discs: Vec<_> = holes.iter().map(disc).collect();
        let mut sketch = Sketch::new();
        sketch.outline(rectangle(0.0, 0.0, 6.0, 6.0));
        discs.iter().for_each(|&(x, y, radius)| sketch.hole(x, y, 2.0 * radius));
        let solids = solids(&sketch);
        prop_assert!(solids.iter().all(|solid| solid.volume > 0.0 && solid.shortest_edge > 0.0004));
        assert_near(solids.iter().map(|solid| solid.volume).sum(), 2.0 * area_outside(&discs), 0.02);
    }
}
