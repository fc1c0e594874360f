use std::f64::consts::PI;

use super::measure::Solid;
use super::{assert_near, board, catalog, flex, four_layers, said, stackup, written};
use crate::geometry::{LineEnd, Path, Placement, Point, Stroke, Unit};
use crate::lep::{Catalog, FlashForm, LevelId, Shape, Stackup};
use crate::mcad::{Defaults, Job, Selection, stack};
use crate::testing::sketch::*;
use crate::warning::Warnings;

const INNER: LevelId = LevelId::new(1);
/// The section of the barrel of a sketch's via, and of its drill.
const BARREL: f64 = PI * (0.175 * 0.175 - 0.15 * 0.15);
const DRILLED: f64 = PI * 0.175 * 0.175;

fn build(sketch: &Sketch, catalog: &Catalog, layers: &[&str]) -> (Vec<Solid>, Vec<String>) {
    let selection = Selection { layers: layers.iter().map(|&name| name.to_owned()).collect(), nets: Vec::new() };
    let mut warnings = Warnings::default();
    let assembly = stack(&Job::new(&sketch.design, catalog, Defaults::default()), &selection, &mut warnings).unwrap();
    (written(&assembly).solids(), said(&warnings))
}

pub fn whole(sketch: &Sketch) -> (Vec<Solid>, Vec<String>) {
    build(sketch, &catalog(sketch, four_layers(), &[]), &[])
}

/// Asserts the volume and heights of each solid of a layer, from the lowest and smallest.
#[track_caller]
pub fn assert_layer(solids: &[Solid], layer: &str, wanted: &[(f64, [f64; 2])]) {
    let own = solids.iter().filter(|solid| solid.name == layer);
    let mut found: Vec<_> = own.map(|solid| ([solid.bounds[2], solid.bounds[5]], solid.volume)).collect();
    found.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(found.len(), wanted.len(), "{found:?}");
    for ((z, volume), wanted) in found.into_iter().zip(wanted) {
        assert_near(volume, wanted.0, 1e-6 + 1e-6 * wanted.0);
        assert_eq!(z, wanted.1);
    }
}

pub fn pour(sketch: &mut Sketch, level: LevelId, outline: Path, net: &str) {
    let net = sketch.net(net);
    sketch.draw(level, Shape::area(outline, Vec::new(), true)).net = net;
}

#[test]
fn prepreg_flows_around_inner_copper_but_not_outer() {
    let mut sketch = board();
    pour(&mut sketch, TOP, rectangle(1.0, 1.0, 5.0, 5.0), "A");
    pour(&mut sketch, INNER, rectangle(0.0, 0.0, 10.0, 10.0), "A");
    sketch.via(3.0, 3.0, (1, 4), "A");
    let (solids, said) = whole(&sketch);
    let land = 0.09 * PI - DRILLED;
    assert_layer(&solids, "Top", &[(0.1 * (16.0 - DRILLED), [1.9, 2.0])]);
    assert_layer(&solids, "Upper", &[(0.3 * (200.0 - DRILLED) + 0.1 * 100.0, [1.5, 1.9])]);
    assert_layer(&solids, "Inner 1", &[(0.1 * (100.0 - DRILLED), [1.5, 1.6])]);
    assert_layer(&solids, "Core", &[(200.0 - DRILLED, [0.5, 1.5])]);
    assert_layer(&solids, "Lower", &[(0.4 * (200.0 - DRILLED) - 0.1 * land, [0.1, 0.5])]);
    assert_layer(&solids, "Barrels", &[(2.0 * BARREL, [0.0, 2.0])]);
    assert!(said.is_empty(), "{said:?}");
}

#[test]
fn tracks_keep_their_arcs() {
    let mut sketch = board();
    sketch.design.unit = Unit::Inch;
    let mut track = Path::through([Point::new(1.0, 1.0), Point::new(2.0, 1.0)]);
    track.arc_to(Point::new(2.0, 2.0), Point::new(2.0, 1.5), false);
    sketch.draw(TOP, Shape::Curve(track, Some(Stroke { width: 0.01, end: LineEnd::Round })));
    let (solids, _) = build(&sketch, &catalog(&sketch, four_layers(), &[]), &["Top"]);
    let area = 0.01 * (1.0 + PI / 2.0) + PI * 0.005 * 0.005;
    // The tolerance is a tenth of a micrometre along its 130 mm of edge.
    assert_near(solids[0].volume / 2.54, area * 25.4 * 25.4, 0.013);
    assert_eq!((solids.len(), solids[0].planes, solids[0].radii.len()), (1, 2 + 2, 4));
}

#[test]
fn stacked_and_repeated_vias_share_no_room() {
    let mut sketch = board();
    for span in [(1, 2), (2, 3), (1, 2)] {
        sketch.via(5.0, 5.0, span, "A");
    }
    let (solids, _) = whole(&sketch);
    assert_layer(&solids, "Barrels", &[(1.1 * BARREL, [0.4, 1.5]), (0.5 * BARREL, [1.5, 2.0])]);
    assert_layer(&solids, "Lower", &[(0.4 * 200.0 - 0.1 * 0.09 * PI, [0.1, 0.5])]);
}

#[test]
fn a_wide_via_is_capped_where_a_narrow_one_stands_on_it() {
    let mut sketch = board();
    sketch.via(5.0, 5.0, (2, 3), "A");
    let microvia = sketch.pad(at(5.0, 5.0), FlashForm::Circle { diameter: 0.6 }, &[TOP], "A");
    sketch.drill(microvia, 0.1, true, (1, 2));
    let (solids, _) = whole(&sketch);
    let (drilled, bore) = (PI * 0.075 * 0.075, PI * 0.05 * 0.05);
    assert_layer(&solids, "Inner 1", &[(0.1 * (0.09 * PI - drilled), [1.5, 1.6])]);
    assert_layer(&solids, "Barrels", &[(1.1 * BARREL, [0.4, 1.5]), (0.5 * (drilled - bore), [1.5, 2.0])]);
}

#[test]
fn the_edge_trims_copper_and_barrels_unless_one_layer_is_alone() {
    let mut sketch = board();
    sketch.via(0.0, 5.0, (1, 4), "A");
    pour(&mut sketch, TOP, rectangle(30.0, 0.0, 31.0, 1.0), "");
    let (solids, said) = whole(&sketch);
    assert_layer(&solids, "Barrels", &[(BARREL, [0.0, 2.0])]);
    assert_layer(&solids, "Top", &[(0.05 * (0.09 * PI - DRILLED), [1.9, 2.0])]);
    assert_eq!(said[0], "unrepresentable: 1.14 mm² of layer \"Top\", which lie off the board");
    let (solids, said) = build(&sketch, &catalog(&sketch, four_layers(), &[]), &["Top"]);
    assert_layer(&solids, "Top", &[(0.1 * PI * (0.09 - 0.0225), [1.9, 2.0]), (0.1, [1.9, 2.0])]);
    assert!(said.is_empty(), "{said:?}");
}

#[test]
fn a_piece_is_named_by_every_net_in_it() {
    let mut sketch = board();
    pour(&mut sketch, TOP, rectangle(1.0, 1.0, 3.0, 3.0), "N10");
    pour(&mut sketch, TOP, rectangle(2.0, 2.0, 4.0, 4.0), "N9");
    // A slot parts this one, and both halves keep its net.
    pour(&mut sketch, TOP, rectangle(6.0, 1.0, 12.0, 3.0), "B");
    sketch.slot(rectangle(8.0, 0.5, 10.0, 3.5));
    pour(&mut sketch, TOP, rectangle(14.0, 1.0, 16.0, 3.0), "");
    let via = sketch.pad(at(15.0, 2.0), FlashForm::Circle { diameter: 0.6 }, &[], "C");
    sketch.drill(via, 0.3, true, (1, 4));
    pour(&mut sketch, TOP, rectangle(17.0, 1.0, 18.0, 3.0), "");
    let (catalog, selection) = (catalog(&sketch, four_layers(), &[]), Selection::default());
    let job = Job::new(&sketch.design, &catalog, Defaults::default());
    let assembly = stack(&job, &selection, &mut Warnings::default()).unwrap();
    let bodies: Vec<_> =
        assembly.definitions.first().unwrap().bodies.iter().map(|body| (&*body.name, body.solids.len())).collect();
    assert_eq!(bodies, [("Top (no net)", 1), ("Top B", 2), ("Top C", 1), ("Top N9 + N10", 1)]);
}

#[test]
fn copper_that_touches_at_a_point_is_parted() {
    let mut sketch = board();
    pour(&mut sketch, INNER, rectangle(1.0, 1.0, 3.0, 3.0), "A");
    pour(&mut sketch, INNER, rectangle(3.0, 3.0, 5.0, 5.0), "B");
    // The resin between this and the edge narrows to nothing.
    pour(&mut sketch, INNER, Path::circle(Point::new(10.0, 1.0), 1.0), "C");
    let (solids, said) = whole(&sketch);
    let volume = |layer| solids.iter().filter(|solid| solid.name == layer).map(|solid| solid.volume).sum::<f64>();
    assert_near(volume("Inner 1"), 0.1 * (8.0 + PI), 1e-4);
    assert_near(volume("Inner 1") + volume("Upper"), 80.0, 1e-5);
    assert_eq!(said, ["approximated: walls and gaps of layer \"Inner 1\" thinner than 0.003 mm, opened up"]);
}

#[test]
fn each_zone_has_its_own_layers() {
    let mut sketch = board();
    pour(&mut sketch, INNER, rectangle(2.0, 4.0, 18.0, 6.0), "A");
    pour(&mut sketch, TOP, rectangle(2.0, 4.0, 18.0, 6.0), "A");
    let zones = [(rectangle(5.0, 0.0, 15.0, 10.0), flex())];
    let (solids, said) = build(&sketch, &catalog(&sketch, four_layers(), &zones), &[]);
    assert_layer(&solids, "Top", &[(0.6, [1.9, 2.0]); 2]);
    assert_layer(&solids, "Upper", &[(20.0 - 0.6, [1.5, 1.9]); 2]);
    assert_layer(&solids, "Film", &[(20.0 - 2.0, [1.5, 1.7])]);
    assert_layer(&solids, "Inner 1", &[(3.2, [1.5, 1.6])]);
    assert_layer(&solids, "Core", &[(200.0, [0.5, 1.5])]);
    assert_eq!(said, ["unrepresentable: 20.00 mm² of layer \"Top\", which lie off the board"]);
}

#[test]
fn copper_lies_within_the_stated_thickness() {
    let mut sketch = board();
    sketch.pad(at(5.0, 5.0), FlashForm::Rectangle { width: 1.0, height: 1.0 }, &[TOP, BOTTOM], "");
    let layers = stackup(&[("Mask", 0.02), ("Top", 0.05), ("Core", 1.5), ("Bottom", 0.05), ("Mask", 0.02)]);
    let thinned = "approximated: stack-up \"\", thinned by 0.100 mm to its stated thickness";
    for (thickness, bottom, top, warnings) in
        [(1.64, 0.02, 1.62, &[][..]), (1.6, 0.0, 1.6, &[]), (1.8, 0.1, 1.7, &[]), (1.5, 0.0, 1.5, &[thinned])]
    {
        let stated = Stackup { thickness: Some(thickness), ..layers.clone() };
        let (solids, said) = build(&sketch, &catalog(&sketch, stated, &[]), &[]);
        assert_eq!((solids[2].bounds[2], solids[0].bounds[5]), (bottom, top));
        assert_near(solids[0].volume, 0.05, 1e-9);
        assert_eq!(said, warnings);
    }
}

#[test]
fn thicknesses_that_are_not_stated_are_assumed_aloud() {
    let mut sketch = board();
    pour(&mut sketch, TOP, rectangle(1.0, 1.0, 3.0, 3.0), "A");
    let (solids, said) = build(&sketch, &catalog(&sketch, Stackup::of_copper(&sketch.design), &[]), &[]);
    assert_layer(&solids, "Top", &[(0.14, [1.565, 1.6])]);
    assert_near(solids.iter().map(|solid| solid.volume).sum(), 0.14 + 200.0 * 1.53, 1e-3);
    assert!(said.len() == 3 && said.iter().all(|line| line.starts_with("missing-value")), "{said:?}");
}

#[test]
fn a_board_on_a_panel_is_defined_once_and_may_lie_face_down() {
    let mut sketch = board();
    pour(&mut sketch, TOP, rectangle(1.0, 1.0, 3.0, 3.0), "A");
    sketch.panel(&[at(1.0, 1.0), Placement::new(Point::new(42.0, 1.0), 0.0, true)]);
    sketch.outline(rectangle(0.0, 0.0, 43.0, 12.0));
    let (solids, _) = whole(&sketch);
    assert_layer(&solids, "Core", &[(516.0 - 400.0, [0.5, 1.5])]);
    assert_layer(&solids, "main #1/Top", &[(0.4, [1.9, 2.0])]);
    assert_layer(&solids, "main #2/Top", &[(0.4, [0.0, 0.1])]);
}
