use crate::geometry::Point;
use crate::geometry::stroke::*;
use crate::geometry::{Region, Unit};
use std::f64::consts::PI;

fn area(end: LineEnd, chain: &[(f64, f64)]) -> f64 {
    let chain: Vec<_> = chain.iter().map(|&(x, y)| Point::new(x, y)).collect();
    let ring = Stroke { width: 2.0, end }.outline(&chain, 1e-5);
    Region::union_of([&ring], Unit::Millimetre.tolerance()).area()
}

#[test]
fn ends_add_what_their_shape_adds() {
    for (end, extra) in [(LineEnd::Round, PI), (LineEnd::Square, 4.0), (LineEnd::Flat, 0.0)] {
        assert!((area(end, &[(0.0, 0.0), (6.0, 8.0)]) - 20.0 - extra).abs() < 1e-3, "{end:?}");
        assert!((area(end, &[(1.0, 1.0)]) - extra).abs() < 1e-3, "a dot with {end:?} ends");
    }
}

#[test]
fn corners_are_round_either_way() {
    for y in [10.0, -10.0] {
        let area = area(LineEnd::Flat, &[(0.0, 0.0), (10.0, 0.0), (10.0, y)]);
        assert!((area - (39.0 + PI / 4.0)).abs() < 1e-3, "{area}");
    }
    let doubled_back = area(LineEnd::Round, &[(0.0, 0.0), (10.0, 0.0), (5.0, 0.0)]);
    assert!((doubled_back - 20.0 - PI).abs() < 1e-3, "{doubled_back}");
}

#[test]
fn a_chain_covers_what_its_sides_cover_one_by_one() {
    let (pen, tolerance) = (Stroke { width: 2.0, end: LineEnd::Round }, Unit::Millimetre.tolerance());
    // Spirals and zigzags whose sides are shorter and longer than the pen is wide.
    for side in [0.05, 0.4, 1.0, 3.0] {
        for (turn, sway) in [(0.02, 0.0), (0.3, 0.0), (-1.2, 0.0), (0.1, 0.7), (0.0, 1.4)] {
            let mut chain = vec![Point::ORIGIN];
            for n in 0..24 {
                chain.push(chain[n] + Point::polar(side, turn * n as f64 + sway * (n % 3) as f64));
            }
            let sides: Vec<_> = chain.windows(2).map(|ends| pen.outline(ends, 1e-3)).collect();
            let whole = [pen.outline(&chain, 1e-3)];
            let apart =
                [(&sides[..], &whole[..]), (&whole, &sides)].map(|(a, b)| Region::difference_of(a, b, tolerance));
            // Only the chords of the round parts may differ, by less than the 1 µm that they stray.
            let limit = 1e-3 * crate::geometry::perimeter(&Region::union_of(&sides, tolerance).polygons[0].outer);
            assert!(apart.iter().all(|part| part.area() < limit), "sides of {side}, turning by {turn} and {sway}");
        }
    }
}
