//! The 16 standard primitives, against the definitions of IEC 61182-2, 5.7.

use std::f64::consts::{PI, SQRT_2};

use crate::reader::{Artwork, Point};
use crate::shapes::{polar, shapes};

/// A regular polygon with a point north.
fn regular(sides: u32, across_points: f64) -> Artwork {
    Artwork::polygon((0..sides).map(|n| polar(across_points / 2.0, 90.0 + 360.0 * f64::from(n) / f64::from(sides))))
}

/// The area of a regular hexagon or octagon whose points lie on a unit circle.
const HEXAGON: f64 = 2.598_076_211;
const OCTAGON: f64 = 2.0 * SQRT_2;

#[test]
fn circle() {
    shapes("circle").layer("PLAIN").area(PI).bounds([-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn rect_center() {
    shapes("rect-center").layer("PLAIN").area(8.0).bounds([-2.0, -1.0, 2.0, 1.0]);
}

#[test]
fn rect_corner() {
    shapes("rect-corner").layer("PLAIN").area(6.0).bounds([1.0, 2.0, 4.0, 4.0]);
}

#[test]
fn oval() {
    let board = shapes("oval");
    board.layer("WIDE").area(4.0 + PI).bounds([-2.0, -1.0, 2.0, 1.0]);
    board.layer("TALL").area(4.0 + PI).bounds([-1.0, -2.0, 1.0, 2.0]);
    board.layer("ROUND").area(PI).bounds([-1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn ellipse() {
    let board = shapes("ellipse");
    let rim = |a: f64, b: f64| {
        Artwork::polygon((0..720).map(|n| polar(1.0, f64::from(n) / 2.0)).map(|(x, y)| (a * x, b * y)))
    };
    board.layer("WIDE").area(2.0 * PI).bounds([-2.0, -1.0, 2.0, 1.0]).same_as(&rim(2.0, 1.0));
    board.layer("TALL").area(2.0 * PI).bounds([-1.0, -2.0, 1.0, 2.0]).same_as(&rim(1.0, 2.0));
}

#[test]
fn diamond() {
    shapes("diamond").layer("PLAIN").same_as(&Artwork::polygon([(2.0, 0.0), (0.0, 1.0), (-2.0, 0.0), (0.0, -1.0)]));
}

#[test]
fn triangle() {
    shapes("triangle").layer("PLAIN").same_as(&Artwork::polygon([(-2.0, -1.5), (2.0, -1.5), (0.0, 1.5)]));
}

#[test]
fn hexagon() {
    shapes("hexagon").layer("PLAIN").area(4.0 * HEXAGON).same_as(&regular(6, 4.0));
}

#[test]
fn octagon() {
    shapes("octagon").layer("PLAIN").area(4.0 * OCTAGON).same_as(&regular(8, 4.0));
}

#[test]
fn butterfly() {
    let board = shapes("butterfly");
    for (layer, area) in [("ROUND", 2.0 * PI), ("SQUARE", 8.0)] {
        let wings = board.layer(layer);
        wings.area(area).bounds([-2.0, -2.0, 2.0, 2.0]);
        wings.solid(&[(-1.0, 1.0), (1.0, -1.0)]).clear(&[(1.0, 1.0), (-1.0, -1.0)]);
    }
}

#[test]
fn donut() {
    let board = shapes("donut");
    for (layer, unit_area) in [("ROUND", PI), ("SQUARE", 4.0), ("HEXAGON", HEXAGON), ("OCTAGON", OCTAGON)] {
        board.layer(layer).area(3.0 * unit_area).solid(&[(0.0, 1.02), (0.0, 1.98)]).clear(&[(0.0, 0.98), (0.0, 2.02)]);
    }
}

/// `lost` is the area cut from the corner of a unit square by a radius or chamfer of 1.
fn corner_flags(fixture: &str, lost: f64) {
    let corners: [(&str, Point); 4] = [
        ("UPPER_RIGHT", (1.95, 0.95)),
        ("UPPER_LEFT", (-1.95, 0.95)),
        ("LOWER_LEFT", (-1.95, -0.95)),
        ("LOWER_RIGHT", (1.95, -0.95)),
    ];
    let board = shapes(fixture);
    for (layer, corner) in corners {
        board.layer(layer).area(8.0 - lost / 4.0).bounds([-2.0, -1.0, 2.0, 1.0]).clear(&[corner]);
    }
    board.layer("ALL").area(8.0 - lost).clear(&corners.map(|(_, corner)| corner));
    board.layer("NONE").area(8.0);
    board.layer("LARGEST").area(8.0 - 4.0 * lost).bounds([-2.0, -1.0, 2.0, 1.0]);
}

#[test]
fn rect_round() {
    corner_flags("rect-round", 1.0 - PI / 4.0);
}

#[test]
fn rect_cham() {
    corner_flags("rect-cham", 0.5);
}

/// What a parallel-sided cut takes from a round ring.
pub fn spoke(outer_radius: f64, inner_radius: f64, width: f64) -> f64 {
    let half = width / 2.0;
    let strip = |r: f64| half * (r * r - half * half).sqrt() + r * r * (half / r).asin();
    strip(outer_radius) - strip(inner_radius)
}

#[test]
fn thermal() {
    let board = shapes("thermal");
    let cut = spoke(3.0, 2.0, 0.5);
    // Each cut through a polygon here is symmetric, so it takes its width times the ring's depth.
    for (layer, area, first, count) in [
        ("FOUR", 5.0 * PI - 4.0 * cut, 0.0, 4),
        ("THREE", 5.0 * PI - 3.0 * cut, 90.0, 3),
        ("TWO", 5.0 * PI - 2.0 * cut, 30.0, 2),
        ("SPOKELESS", 5.0 * PI, 0.0, 0),
        ("DEFAULTS", 2.75 * PI - 4.0 * spoke(3.0, 2.5, 1.0), 45.0, 4),
        ("SQUARE", 20.0 - 4.0 * 0.5, 0.0, 4),
        ("HEXAGON", 5.0 * HEXAGON - 3.0 * 0.5, 90.0, 3),
        ("OCTAGON", 5.0 * OCTAGON - 4.0 * 0.5, 0.0, 4),
    ] {
        let ring = board.layer(layer);
        ring.area(area).clear(&[(0.0, 0.0)]);
        for angle in (0..count).map(|n| first + 360.0 * f64::from(n) / f64::from(count)) {
            ring.clear(&[polar(2.55, angle)]).solid(&[polar(2.55, angle - 20.0), polar(2.55, angle + 20.0)]);
        }
    }
}

#[test]
fn moire() {
    let board = shapes("moire");
    board.layer("RINGS").area(2.0 * PI * (4.0 + 3.0 + 2.0) * 0.4).bounds([-4.2, -4.2, 4.2, 4.2]);
    for (layer, angle) in [("CROSSHAIR", 0.0), ("TURNED", 30.0)] {
        let moire = board.layer(layer);
        for arm in [0.0, 90.0, 180.0, 270.0].map(|arm| arm + angle) {
            moire.solid(&[polar(1.0, arm + 5.0), polar(4.95, arm), polar(3.0, arm + 45.0)]);
            moire.clear(&[polar(1.0, arm + 7.0), polar(5.15, arm), polar(3.5, arm + 45.0)]);
        }
    }
}

#[test]
fn contour() {
    let board = shapes("contour");
    board.layer("CUTOUTS").area(56.0 - PI).clear(&[(2.0, 2.0), (7.0, 3.0)]);
    board.layer("ARCS").area(16.0).bounds([0.0, 0.0, 6.0, 4.0]).clear(&[(1.9, 2.0)]).solid(&[(2.1, 2.0)]);
    board.layer("CLOCKWISE").area(8.0).bounds([0.0, 0.0, 4.0, 2.0]);
    board.layer("CIRCLE").area(4.0 * PI).bounds([-2.0, -2.0, 2.0, 2.0]);
    board.layer("XFORM").area(8.0).bounds([-2.0, 0.0, 0.0, 4.0]);
}

#[test]
fn contour_that_touches_itself() {
    shapes("touching-contour").layer("PLAIN").area(84.0).clear(&[(5.0, 5.0)]);
}
