use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::geometry::overlay::*;
use crate::geometry::{Bounds, Point, Polygon, Ring};
use crate::geometry::{Path, Unit};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::ShapeType;
use i_overlay::core::overlay_rule::OverlayRule;

fn difference() -> Operation {
    Operation { rule: OverlayRule::Difference, fill: FillRule::NonZero, tolerance: Unit::Millimetre.tolerance() }
}

fn square(x: f64, y: f64, side: f64) -> Ring {
    Bounds { min: Point::new(x, y), max: Point::new(x + side, y + side) }.corners().to_vec()
}

#[test]
fn a_plane_loses_lone_cuts_and_keeps_the_islands_within_them() {
    // 100 unit squares, of which the last column lies beyond the plane.
    let mut cuts: Vec<_> =
        (0..100).map(|n| square(f64::from(n % 10 * 3 + 1), f64::from(n / 10 * 2 + 1), 1.0)).collect();
    // One ring that runs round a square of 4 and back round one of 2 within it.
    let keyhole =
        [(1., 22.), (5., 22.), (5., 26.), (1., 26.), (1., 22.), (2., 23.), (2., 25.), (4., 25.), (4., 23.), (2., 23.)];
    cuts.push(keyhole.map(|(x, y)| Point::new(x, y)).to_vec());
    let plane = difference().apply([&square(0.0, 0.0, 27.0)], &cuts);
    let found: Vec<_> = plane.polygons.iter().map(|polygon| (polygon.area(), polygon.holes.len())).collect();
    assert_eq!(found, [(729.0 - 90.0 - 16.0, 91), (4.0, 0)]);
}

#[test]
fn a_star_turns_left_at_every_corner_but_is_not_convex() {
    let corners = |step: f64| Vec::from_iter((0..5).map(|n| Point::polar(1.0, (f64::from(n) * step).to_radians())));
    assert!(is_convex(&corners(72.0)) && !is_convex(&corners(144.0)) && !is_convex(&corners(-72.0)));
}

#[test]
fn a_far_shape_costs_the_others_no_precision() {
    let region = difference().apply([&square(0.0, 0.0, 0.00125), &square(1e8, 0.0, 1.0)], []);
    assert_eq!(region.polygons[0].bounds().size(), Point::new(0.00125, 0.00125));
}

/// Squares, discs and donuts, many of which touch exactly.
fn rings(most: usize, sizes: std::ops::Range<u8>) -> impl Strategy<Value = Vec<Ring>> {
    let shape = (0..80_u8, 0..80_u8, sizes, 0..3).prop_map(|(x, y, size, kind)| {
        let [x, y, size] = [x, y, size].map(|n| f64::from(n) / 4.0);
        let disc = |radius| Path::circle(Point::new(x, y), radius).flattened(0.02);
        match kind {
            0 => vec![square(x, y, size)],
            1 => vec![disc(size / 2.0)],
            _ => vec![disc(size / 2.0), disc(size / 3.0).into_iter().rev().collect()],
        }
    });
    prop::collection::vec(shape, 1..most).prop_map(|shapes| shapes.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(2581), ..ProptestConfig::default() })]

    #[test]
    fn working_in_parts_gives_what_one_sweep_does(subject in rings(12, 1..60), large in rings(3, 8..40), small in rings(150, 1..4)) {
        let clip = large.iter().chain(&small).map(|ring| (ring, ShapeType::Clip));
        let operands: Vec<_> = subject.iter().map(|ring| (ring, ShapeType::Subject)).chain(clip).collect();
        let census = |polygons: Vec<Polygon>| {
            let mut areas: Vec<_> = polygons.iter().map(|polygon| (polygon.area(), polygon.holes.len())).collect();
            areas.retain(|(area, _)| *area > 1e-6);
            areas.sort_by(|a, b| a.0.total_cmp(&b.0));
            areas
        };
        let (whole, parts) = (census(difference().sweep(&operands)), census(difference().in_parts(&operands).polygons));
        prop_assert_eq!(whole.len(), parts.len());
        prop_assert!(whole.iter().zip(&parts).all(|(a, b)| (a.0 - b.0).abs() < 1e-3 && a.1 == b.1));
    }
}
