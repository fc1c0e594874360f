//! Boards whose section changes with height.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::measure::Solid;
use super::solid::{area_outside, build};
use super::{assert_near, board, catalog, flex, four_layers, stackup};
use crate::geometry::{Path, Placement, Point};
use crate::lep::{FlashForm, LevelId, Side, Stackup};
use crate::mcad::Defaults;
use crate::testing::sketch::*;

fn solids(sketch: &Sketch, zones: &[(Path, Stackup)]) -> Vec<Solid> {
    let (file, said) = build(sketch, &catalog(sketch, four_layers(), zones), Defaults::default()).unwrap();
    assert!(said.iter().all(|line| line.contains("opened up")), "{said:?}");
    file.solids()
}

fn drill(sketch: &mut Sketch, (x, y, radius): (f64, f64, f64), span: (u32, u32)) {
    let site = sketch.pad(at(x, y), FlashForm::Circle { diameter: 1.0 }, &[], "");
    sketch.drill(site, 2.0 * radius, false, span);
}

#[test]
fn blind_holes_end_at_their_layers_and_buried_ones_are_voids() {
    let mut sketch = board();
    for (x, span) in [(3.0, (1, 2)), (6.0, (2, 4)), (9.0, (2, 3)), (12.0, (1, 4))] {
        drill(&mut sketch, (x, 5.0, 1.0), span);
    }
    let [solid] = <[Solid; 1]>::try_from(solids(&sketch, &[])).unwrap();
    assert_near(solid.volume, 400.0 - PI * (0.5 + 1.6 + 1.2 + 2.0), 1e-5);
    // No wall is cut in two at the height where another ends.
    assert_eq!((solid.voids, solid.genus, solid.planes, solid.radii.len()), (1, 1, 6 + 2, 6));
}

#[test]
fn a_blind_hole_may_cross_the_edge_or_another_hole() {
    let mut sketch = board();
    drill(&mut sketch, (0.0, 5.0, 1.0), (1, 2));
    drill(&mut sketch, (10.0, 5.0, 1.0), (1, 2));
    drill(&mut sketch, (11.0, 5.0, 1.0), (2, 4));
    let lens = 2.0 * PI / 3.0 - 0.75_f64.sqrt();
    let [solid] = <[Solid; 1]>::try_from(solids(&sketch, &[])).unwrap();
    assert_near(solid.volume, 400.0 - 0.25 * PI - 2.1 * PI + 0.1 * lens, 1e-4);
    assert_eq!(solid.genus, 1);
}

#[test]
fn each_void_belongs_to_the_piece_around_it() {
    let mut sketch = board();
    sketch.outline(rectangle(2.0, 2.0, 10.0, 8.0));
    sketch.outline(rectangle(3.0, 3.0, 9.0, 7.0));
    for x in [4.5, 7.5, 15.0] {
        drill(&mut sketch, (x, 5.0, 1.0), (2, 3));
    }
    let mut found: Vec<_> = solids(&sketch, &[]).iter().map(|solid| (solid.bounds[0], solid.voids)).collect();
    found.sort_by_key(|piece| piece.1);
    assert_eq!(found, [(0.0, 1), (3.0, 2)]);
}

#[test]
fn each_zone_has_its_own_thickness_and_carries_its_parts() {
    let mut sketch = Sketch::new();
    sketch.outline(Path::rounded_box(Point::new(20.0, 10.0), [2.0; 4]));
    for (name, x, side) in [("U1", -5.0, Side::Top), ("U2", 2.0, Side::Top), ("U3", 8.0, Side::Bottom)] {
        sketch.part(name, "P", at(x, 0.0), &[]).side = side;
        sketch.body(rectangle(-0.5, -0.5, 0.5, 0.5), Some(1.0));
    }
    // In the flexible zone this goes right through, films and all.
    drill(&mut sketch, (4.0, 0.0, 0.5), (2, 3));
    let stiffened = stackup(&[("Film", 0.1), ("Inner 1", 0.1), ("Core", 1.0), ("Inner 2", 0.1), ("Stiffener", 1.0)]);
    let zones = [(rectangle(6.0, -5.0, 10.0, 5.0), stiffened), (rectangle(0.0, -6.0, 11.0, 6.0), flex())];
    let solids = solids(&sketch, &zones);
    let corners = 2.0 * (4.0 - PI);
    assert_near(solids[0].volume, 2.0 * (100.0 - corners) + 1.4 * (60.0 - PI / 4.0) + 2.3 * (40.0 - corners), 1e-4);
    assert_eq!((solids[0].genus, solids[0].voids), (1, 0));
    let heights: Vec<_> = solids.iter().map(|solid| [solid.bounds[2], solid.bounds[5]]).collect();
    assert_eq!(heights, [[-0.6, 2.0], [2.0, 3.0], [1.7, 2.7], [-1.6, -0.6]]);
}

#[test]
fn a_part_stands_on_the_layer_of_its_lands() {
    let inner = LevelId::new(2);
    for (levels, side, z) in [
        (&[inner][..], Side::Top, [0.5, 1.5]),
        (&[inner], Side::Bottom, [-0.6, 0.4]),
        (&[TOP, inner], Side::Top, [2.0, 3.0]),
        (&[], Side::Top, [2.0, 3.0]),
    ] {
        let mut sketch = board();
        let pad = sketch.pad(at(5.0, 5.0), FlashForm::Circle { diameter: 1.0 }, levels, "");
        sketch.part("U1", "P", at(5.0, 5.0), &[pad]).side = side;
        sketch.body(rectangle(-1.0, -1.0, 1.0, 1.0), Some(1.0));
        let bounds = solids(&sketch, &[])[1].bounds;
        assert_eq!([bounds[2], bounds[5]], z);
    }
}

#[test]
fn a_panel_drills_a_board_that_lies_face_down_from_the_side_that_is_up() {
    let mut sketch = board();
    sketch.panel(&[Placement::new(Point::new(20.0, 0.0), 0.0, true)]);
    drill(&mut sketch, (5.0, 5.0, 1.0), (1, 2));
    let (file, _) = build(&sketch, &catalog(&sketch, four_layers(), &[]), Defaults::default()).unwrap();
    assert_near(file.solids()[0].volume, 400.0 - 0.5 * PI, 1e-5);
    let mut heights: Vec<_> = file.all(100).map(|arc| arc.real(1)).collect();
    heights.sort_by(f64::total_cmp);
    assert_eq!(heights, [0.0, 0.0, 0.5, 0.5]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: proptest::test_runner::RngSeed::Fixed(214), ..ProptestConfig::default() })]

    /// On so coarse a grid most holes touch, nearly touch or coincide with something on some layer.
    #[test]
    fn any_blind_holes_leave_closed_solids_of_the_right_volume(
        holes in prop::collection::vec((0..13, 0..13, 1..4, -2..3, 1_u32..4, 1_u32..4), 1..10)
    ) {
        let mut sketch = Sketch::new();
        sketch.outline(rectangle(0.0, 0.0, 6.0, 6.0));
        let mut drilled = Vec::new();
        for (x, y, r, nudge, first, more) in holes {
            let disc = (f64::from(x) / 2.0 + f64::from(nudge) * 0.0004, f64::from(y) / 2.0, f64::from(r) / 2.0);
            let last = (first + more).min(4);
            drill(&mut sketch, disc, (first, last));
            drilled.push((disc, 2 * first - 2..=2 * last - 2));
        }
        let mut wanted = 0.0;
        for (layer, n) in four_layers().layers.iter().zip(0..) {
            let discs: Vec<_> = drilled.iter().filter(|(_, layers)| layers.contains(&n)).map(|hole| hole.0).collect();
            wanted += layer.depth() * area_outside(&discs);
        }
        assert_near(solids(&sketch, &[]).iter().map(|solid| solid.volume).sum(), wanted, 0.02);
    }
}
