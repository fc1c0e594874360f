//! User shapes, line and fill styles, text, transforms, units and polarity.

use std::f64::consts::{PI, SQRT_2};

use crate::reader::{Artwork, Board, Point, Transform};
use crate::trips::{source, to_lep};

/// Converts a file of `fixtures/shapes`, none of which gives cause for a warning.
#[track_caller]
pub fn shapes(name: &str) -> Board {
    let board = to_lep(&source(&format!("shapes/{name}.xml")));
    assert!(board.warnings.is_empty(), "{name}: {:?}", board.warnings);
    board
}

pub fn polar(radius: f64, degrees: f64) -> Point {
    Transform::turn(degrees).apply((radius, 0.0))
}

/// The area of a 10 by 6 rectangle's edge, stroked 1 wide with round corners.
const FRAME: f64 = 31.0 + PI / 4.0;

#[test]
fn line() {
    let board = shapes("line");
    board.layer("LEVEL").area(10.0 + PI / 4.0).bounds([-0.5, -0.5, 10.5, 0.5]);
    board.layer("SLANTING").area(5.0 + PI / 4.0).bounds([-0.5, -0.5, 3.5, 4.5]).solid(&[(0.75, 1.0)]);
    board.layer("DOT").area(PI / 4.0).bounds([1.5, 2.5, 2.5, 3.5]);
    board.layer("HAIRLINE").area(0.0);
}

#[test]
fn arc() {
    let board = shapes("arc");
    board.layer("ANTICLOCKWISE").area(2.5 * PI + PI / 4.0).bounds([-0.5, -0.5, 5.5, 5.5]);
    board.layer("CLOCKWISE").area(7.5 * PI + PI / 4.0).clear(&[polar(5.0, 45.0)]).solid(&[polar(5.0, 225.0)]);
    board.layer("CIRCLE").area(10.0 * PI).bounds([-5.5, -5.5, 5.5, 5.5]);
}

#[test]
fn polyline() {
    let board = shapes("polyline");
    board.layer("CORNER").area(39.0 + 1.25 * PI).solid(&[(10.6, -0.6)]).clear(&[(10.8, -0.8)]);
    board.layer("CURVES").area(4.25 * PI).solid(&[(2.0, 2.0), (6.0, -2.0)]).clear(&[(2.0, -2.0), (6.0, 2.0)]);
}

#[test]
fn outline() {
    shapes("outline").layer("PLAIN").area(FRAME).bounds([-0.5, -0.5, 10.5, 6.5]);
}

#[test]
fn user_special() {
    let board = shapes("user-special");
    board.layer("GROUP").area(PI + 4.0).bounds([9.0, 19.0, 16.0, 21.0]);
    board.layer("NESTED").area(PI + 5.0).bounds([7.0, 19.0, 11.0, 26.0]).solid(&[(7.5, 20.5)]);
}

#[test]
fn line_ends() {
    let board = shapes("line-ends");
    board.layer("ROUND").area(20.0 + PI).bounds([-1.0, -1.0, 11.0, 1.0]);
    board.layer("SQUARE").area(24.0).bounds([-1.0, -1.0, 11.0, 1.0]);
    board.layer("NONE").area(20.0).bounds([0.0, -1.0, 10.0, 1.0]);
    board.layer("ARC_SQUARE").area(5.0 * PI + 4.0).bounds([-1.0, -1.0, 6.0, 6.0]);
    board.layer("ARC_NONE").area(5.0 * PI).bounds([0.0, 0.0, 6.0, 6.0]);
}

#[test]
fn line_properties() {
    let board = shapes("line-properties");
    board.layer("SOLID").area(20.0 + PI / 16.0);
    // Visible lengths and gaps by turns, in line widths.
    let patterns: [(&str, &[f64]); 5] = [
        ("DOTTED", &[1.0, 2.0]),
        ("DASHED", &[3.0, 3.0]),
        ("FLAT_DASHES", &[3.0, 3.0]),
        ("CENTER", &[6.0, 2.0, 1.0, 2.0]),
        ("PHANTOM", &[6.0, 2.0, 1.0, 2.0, 1.0, 2.0]),
    ];
    for (layer, pattern) in patterns {
        let edges: Vec<_> = board.layer(layer).row(1e-6).into_iter().flat_map(|(from, to)| [from, to]).collect();
        assert!(edges[0] < -19.99 && edges[edges.len() - 1] > 18.0, "{layer}: {edges:?}");
        // The end of the line may cut the last dash short.
        for (pair, widths) in edges[..edges.len() - 1].windows(2).zip(pattern.iter().cycle()) {
            assert!((pair[1] - pair[0] - 0.5 * widths).abs() < 0.005, "{layer}: {edges:?}");
        }
    }
    // 20π of arc holds 21 dashes of 1.5, a period of 3 apart.
    let along = |length: f64| polar(20.0, (length / 20.0).to_degrees());
    board.layer("DASHED_ARC").area(21.0 * 0.75).solid(&[along(0.1), along(31.4)]).clear(&[along(1.6), along(32.9)]);
}

#[test]
fn erasing_line() {
    let board = shapes("line-erase");
    for layer in ["IN_GROUP", "ALONE"] {
        board.layer(layer).area(36.0).bounds([-5.0, -2.0, 5.0, 2.0]).clear(&[(0.0, 0.0)]);
    }
}

#[test]
fn line_desc_of_a_set() {
    let board = shapes("set-line-desc");
    for (layer, width) in [("INHERITED", 2.0), ("OWN", 1.0), ("OVERRIDDEN", 2.0), ("UNTOUCHED", 1.0)] {
        board.layer(layer).area(10.0 * width);
    }
}

#[test]
fn solid_fill() {
    let board = shapes("fill-solid");
    board.layer("PLAIN").area(60.0);
    board.layer("STROKED").area(45.0 + FRAME).bounds([-5.5, -3.5, 5.5, 3.5]);
    board.layer("BY_REFERENCE").area(6.25 * PI);
}

#[test]
fn hollow_fill() {
    let board = shapes("fill-hollow");
    for (layer, area) in [("RECTANGLE", FRAME), ("CIRCLE", 4.0 * PI), ("CONTOUR", FRAME)] {
        board.layer(layer).area(area).clear(&[(0.0, 0.0)]);
    }
}

#[test]
fn hatch_fill() {
    let board = shapes("fill-hatch");
    board.layer("LEVEL").area(10.0).bounds([-4.5, -3.6, 5.5, 4.6]).solid(&[(3.0, 0.5), (3.0, 2.5)]);
    let across = |distance: f64| polar(distance, 135.0);
    let hatch = board.layer("DEFAULTS");
    hatch.solid(&[polar(4.9, 45.0), across(0.12), across(1.0), across(-4.0)]);
    hatch.clear(&[polar(5.05, 45.0), across(0.13), across(0.5), across(-3.5)]);
}

#[test]
fn mesh_fill() {
    let board = shapes("fill-mesh");
    board.layer("SQUARE").area(10.0 + 6.0 - 15.0 * 0.04).solid(&[(3.0, 1.0), (1.0, 2.0)]).clear(&[(2.0, 1.0)]);
    let cell = SQRT_2 / 2.0;
    let mesh = board.layer("DEFAULTS");
    mesh.solid(&[polar(2.5, 45.0), polar(2.5, 135.0), (2.0 * cell, 0.0)]).clear(&[(cell, 0.0), (0.0, 3.0 * cell)]);
}

#[test]
fn void_fill() {
    let board = shapes("fill-void");
    for (layer, middle) in [("IN_GROUP", PI), ("ALONE", PI), ("OVER_OTHERS", 1.0), ("BY_REFERENCE", 1.0)] {
        board.layer(layer).area(60.0 - 4.0 * PI + middle).solid(&[(0.0, 0.0)]).clear(&[(1.5, 0.0)]);
    }
}

#[test]
fn text_in_an_embedded_font() {
    // At its natural size "LI" is 3 by 4, and its strokes are 0.2 wide and keep 0.4 from the edge.
    let ink = 7.0 * 0.2 - 0.01 + 2.25 * 0.01 * PI;
    let board = shapes("text-embedded-font");
    board.layer("EXACT").area(4.0 * ink).bounds([1.8, 1.8, 6.2, 8.2]).solid(&[(3.0, 2.0)]).clear(&[(3.0, 8.0)]);
    board.layer("WIDE").area(ink).bounds([0.4, 0.4, 2.6, 3.6]);
    board.layer("NARROW").area(ink / 4.0).bounds([0.2, 0.2, 1.3, 1.8]);
    board.layer("TURNED").area(ink).bounds([-3.6, 0.4, -0.4, 2.6]).solid(&[(-0.5, 1.0)]);
    board.layer("MIRRORED").area(ink).bounds([7.4, 0.4, 9.6, 3.6]).solid(&[(9.0, 0.5)]);
}

#[test]
fn text_without_glyphs_is_a_note() {
    let notes = to_lep(&source("shapes/text-plain.xml")).notes();
    let frame = |text: &str| &notes.iter().find(|note| note.0 == text).unwrap_or_else(|| panic!("no {text:?}")).1;
    frame("Rev A; 5,0 V").bounds([10.0, 20.0, 34.0, 23.0]);
    frame("10 kΩ").bounds([1.0, 2.0, 11.0, 4.0]);
}

#[test]
fn xform_offsets_then_turns_then_mirrors_then_scales() {
    let steps = [
        ("OFFSET", Transform::shift((1.0, 2.0))),
        ("TURN", Transform::turn(30.0)),
        ("MIRROR", Transform::MIRROR),
        ("SCALE", Transform::scale(1.5)),
    ];
    let board = shapes("xform");
    for choice in 0..16 {
        let (names, chosen): (Vec<_>, Vec<_>) = (0..4).filter(|n| choice >> n & 1 == 1).map(|n| steps[n]).unzip();
        let flag = chosen.into_iter().fold(Artwork::polygon([(0.0, 0.0), (4.0, 0.0), (0.0, 2.0)]), Artwork::moved);
        let layer = if choice == 0 { "NONE".to_owned() } else { names.join("_") };
        board.layer(&layer).same_as(&flag.moved(Transform::shift((10.0, 20.0))));
    }
}

#[test]
fn xform_reverses_and_widens_an_arc() {
    let board = shapes("xform-strokes");
    for layer in ["IN_PLACE", "BY_REFERENCE"] {
        board.layer(layer).area(10.0 * PI).bounds([14.0, 22.0, 25.0, 33.0]).solid(&[(21.07, 29.07)]);
    }
}

#[test]
fn several_locations() {
    shapes("several-locations").layer("PLAIN").area(12.0).solid(&[(0.0, 0.0), (10.0, 0.0), (10.0, 5.0)]);
}

#[test]
fn the_unit_of_the_source_is_kept() {
    for (fixture, flag) in [("units-inch", 1), ("units-micron", 9)] {
        let board = shapes(fixture);
        assert_eq!(board.file.global.integer(14), flag);
        board.layer("PAD").area(5.08 * 2.54).bounds([7.62, 3.81, 12.7, 6.35]);
        board.layer("LINE").bounds([0.0, -0.635, 10.16, 0.635]);
    }
}

#[test]
fn each_dictionary_has_its_own_unit() {
    let board = shapes("units-mixed");
    board.layer("STANDARD").bounds([8.46, 18.73, 13.54, 21.27]);
    board.layer("LINE_DESC").bounds([0.0, -1.27, 10.0, 1.27]);
    board.layer("USER").area(5.0 * 3.54).bounds([10.0, 18.73, 15.0, 25.5]);
    board.layer("FILL_DESC").area(10.0).bounds([-5.0, -4.1, 5.0, 4.1]);
    board.layer("FONT").bounds([0.4, 0.4, 2.6, 3.6]);
}

#[test]
fn a_negative_set_clears_only_what_precedes_it() {
    let board = shapes("negative-sets");
    board.layer("CLEARED").area(60.0 - 4.0 * PI).clear(&[(0.0, 0.0)]);
    board.layer("REFILLED").area(60.0 - 3.0 * PI).solid(&[(0.0, 0.0)]);
    board.layer("TOO_EARLY").area(60.0);
    board.layer("PADS").area(60.0 - 2.0 * PI).bounds([-5.0, -3.0, 5.0, 3.0]);
}

#[test]
fn an_arc_whose_centre_overflowed_is_warned_of() {
    use crate::inline::{board, on, seen, set};
    let arc = |clockwise| {
        let ends = "startX='5' startY='0' endX='5' endY='0.001' centerX='-2147.48' centerY='0'";
        let arc = format!("<Arc {ends} clockwise='{clockwise}'><LineDesc lineEnd='ROUND' lineWidth='0.1'/></Arc>");
        board(&on("TOP", &[set("A", &format!("<Features>{arc}</Features>").replace('\'', "\""))]))
    };
    seen(&arc(false), &[]);
    seen(&arc(true), &["degenerate-shape"]);
}
