//! What stops short of the far side, in each profile, on [`four_layers`].

use std::f64::consts::PI;

use super::measure::{File, Solid};
use super::stack::{assert_layer, pour, whole};
use super::{assert_near, board, catalog, flex, four_layers, said, solid};
use crate::geometry::{Path, Unit};
use crate::lep::{HoleKind, LevelId, Reach, Role, Shape, Side, SiteId};
use crate::mcad::{Defaults, Job, flat, iges};
use crate::testing::sketch::*;
use crate::warning::Warnings;

const COPPER: [&str; 4] = ["Top", "Inner 1", "Inner 2", "Bottom"];

fn mill(sketch: &mut Sketch, curve: Path, role: Role) {
    sketch.slot(curve);
    sketch.step().items.last_mut().unwrap().role = role;
}

/// A moat of 12 mm² around an island, through 36 mm² of copper on every layer.
fn moat(reach: Reach) -> Sketch {
    let mut sketch = board();
    for level in (0..4).map(LevelId::new) {
        pour(&mut sketch, level, rectangle(2.0, 2.0, 8.0, 8.0), "A");
    }
    mill(&mut sketch, rectangle(3.0, 3.0, 7.0, 7.0), Role::Slot { plated: false, reach });
    mill(&mut sketch, rectangle(4.0, 4.0, 6.0, 6.0), Role::SlotIsland);
    sketch
}

fn solids(sketch: &Sketch) -> (Vec<Solid>, Vec<String>) {
    let (file, said) = solid::build(sketch, &catalog(sketch, four_layers(), &[]), Defaults::default()).unwrap();
    (file.solids(), said)
}

/// The area of each copper layer in `flat`.
fn areas(sketch: &Sketch) -> ([f64; 4], Vec<String>) {
    let (catalog, mut bytes, mut warnings) = (catalog(sketch, four_layers(), &[]), Vec::new(), Warnings::default());
    let drawing = flat(&Job::new(&sketch.design, &catalog, Defaults::default()), &[], &mut warnings).unwrap();
    iges::write_drawing(&drawing, jiff::Timestamp::UNIX_EPOCH, &mut bytes).unwrap();
    let file = File::new(&bytes);
    (COPPER.map(|layer| file.areas(layer).iter().sum()), said(&warnings))
}

#[test]
fn a_cavity_ends_at_its_depth_and_keeps_its_island() {
    let (top, bottom) = (Side::Top, Side::Bottom);
    // How much of each copper layer's thickness is milled away.
    for (reach, depth, milled) in [
        (Reach::Depth { from: top, depth: 0.7 }, 0.7, [1.0, 1.0, 0.0, 0.0]),
        (Reach::Depth { from: top, depth: 0.45 }, 0.45, [1.0, 0.5, 0.0, 0.0]),
        (Reach::Depth { from: bottom, depth: 0.4 }, 0.4, [0.0, 0.0, 0.0, 1.0]),
        (Reach::Floor { from: top, left: 0.25 }, 1.75, [1.0, 1.0, 1.0, 0.0]),
        (Reach::Floor { from: bottom, left: 1.2 }, 0.8, [0.0, 0.0, 1.0, 1.0]),
        (Reach::Layers(3, 4), 0.5, [0.0, 0.0, 1.0, 1.0]),
    ] {
        let sketch = moat(reach);
        let (solids, said) = solids(&sketch);
        assert_near(solids[0].volume, 400.0 - 12.0 * depth, 1e-6);
        assert_eq!((solids.len(), said), (1, Vec::new()));

        let ((stack, _), (areas, _)) = (whole(&sketch), areas(&sketch));
        for ((layer, area), milled) in COPPER.into_iter().zip(areas).zip(milled) {
            let volume = stack.iter().filter(|solid| solid.name == layer).map(|solid| solid.volume).sum();
            assert_near(volume, 0.1 * (36.0 - 12.0 * milled), 1e-6);
            assert_near(area, if milled == 1.0 { 24.0 } else { 36.0 }, 1e-6);
        }
    }
}

#[test]
fn a_depth_is_in_the_designs_unit() {
    let mut sketch = moat(Reach::Depth { from: Side::Top, depth: 0.5 });
    sketch.design.unit = Unit::Inch;
    assert_near(solids(&sketch).0[0].volume / 25.4_f64.powi(3), 400.0 - 6.0, 1e-6);
}

#[test]
fn a_depth_that_cannot_be_is_reported() {
    for (reach, area, warning) in [
        (Reach::Unknown, 12.0, "approximated: a cavity of unknown depth, cut right through"),
        (
            Reach::Depth { from: Side::Top, depth: 3.0 },
            12.0,
            "contradiction: a cavity as deep as the board, cut right through",
        ),
        (
            Reach::Floor { from: Side::Top, left: 2.0 },
            0.0,
            "contradiction: a cavity that leaves the board's whole thickness",
        ),
    ] {
        let (solids, said) = solids(&moat(reach));
        assert_near(solids.iter().map(|solid| solid.volume).sum(), 2.0 * (200.0 - area), 1e-6);
        assert_eq!(said, [warning]);
        assert_eq!(areas(&moat(reach)), ([36.0 - area; 4], said));
    }
}

#[test]
fn a_back_drill_removes_the_barrel_however_narrow_it_is() {
    let barrel = PI * (0.175 * 0.175 - 0.15 * 0.15);
    for (diameter, span, z) in [(0.5, (3, 4), [0.5, 2.0]), (0.3, (3, 4), [0.5, 2.0]), (0.32, (1, 1), [0.0, 1.9])] {
        let mut sketch = board();
        sketch.via(5.0, 5.0, (1, 4), "A");
        sketch.drill(SiteId::new(0), diameter, false, span);
        sketch.design.padstacks.last_mut().unwrap().holes[1].kind = HoleKind::Backdrill;
        let length = z[1] - z[0];
        assert_layer(&whole(&sketch).0, "Barrels", &[(length * barrel, z)]);
        let drilled = PI / 4.0 * (length * 0.09 + (2.0 - length) * diameter * diameter);
        assert_near(solids(&sketch).0[0].volume, 400.0 - drilled, 1e-6);
    }
}

#[test]
fn a_panels_cutout_cuts_a_board_unless_the_board_lies_in_it() {
    let mut sketch = board();
    sketch.draw(TOP, Shape::area(rectangle(15.0, 2.0, 19.0, 8.0), Vec::new(), true));
    sketch.panel(&[at(5.0, 5.0), at(35.0, 5.0), at(65.0, 5.0)]);
    sketch.outline(rectangle(0.0, 0.0, 90.0, 20.0));
    // Into the first board, around the second, and along the third.
    for [left, bottom, right, top] in [[22.0, 8.0, 27.0, 10.0], [34.0, 4.0, 56.0, 16.0], [63.0, 5.0, 65.0005, 15.0]] {
        sketch.outline(rectangle(left, bottom, right, top));
    }
    let (solids, _) = solids(&sketch);
    let boards: Vec<_> = solids[1..].iter().map(|board| board.volume.round()).collect();
    assert_eq!(boards, [388.0, 400.0, 400.0]);
    assert_near(areas(&sketch).0[0], 3.0 * 24.0 - 4.0, 1e-6);
    assert_layer(&whole(&sketch).0, "main #1/Top", &[(2.0, [1.9, 2.0])]);
}

#[test]
fn a_part_inside_the_board_lies_at_its_layer_else_in_its_cavity_else_in_the_middle() {
    let assumed = ["missing-value: the depth of embedded part \"U1\" (the middle of the board)"];
    for (x, inner_layer, embedded, side, z, warnings) in [
        (1.0, 3, true, Side::Top, [0.5, 0.8], &[][..]),
        (1.0, 2, true, Side::Bottom, [1.2, 1.5], &[]),
        (3.5, 0, true, Side::Top, [1.3, 1.6], &[]),
        (3.5, 2, false, Side::Top, [1.6, 1.9], &[]),
        (3.5, 0, false, Side::Top, [2.0, 2.3], &[]),
        // On the island there is no cavity.
        (5.0, 0, true, Side::Top, [0.85, 1.15], &assumed),
        (1.0, 0, true, Side::Bottom, [0.85, 1.15], &assumed),
        // The flexible zone exposes layer 2, under its film.
        (15.0, 2, false, Side::Top, [1.7, 2.0], &[]),
    ] {
        let mut sketch = moat(Reach::Depth { from: Side::Top, depth: 0.7 });
        let part = sketch.part("U1", "P", at(x, 5.0), &[]);
        (part.inner_layer, part.embedded, part.side) = (inner_layer, embedded, side);
        sketch.body(rectangle(-0.2, -0.2, 0.2, 0.2), Some(0.3));
        let catalog = catalog(&sketch, four_layers(), &[(rectangle(10.0, 0.0, 20.0, 10.0), flex())]);
        let (file, said) = solid::build(&sketch, &catalog, Defaults::default()).unwrap();
        let bounds = file.solids()[1].bounds;
        assert_eq!([bounds[2], bounds[5]], z, "{x} {inner_layer}");
        assert_eq!(said, warnings);
    }
}

#[test]
fn an_embedded_part_lies_within_a_layer_that_is_made_for_it() {
    let mut sketch = board();
    sketch.level("Parts", 0, crate::lep::Function::DepositionComponents, None);
    let (level, mut stackup) = (sketch.design.levels.ids().last(), four_layers());
    stackup.layers[3].level = level;
    let part = sketch.part("U1", "P", at(5.0, 5.0), &[]);
    (part.level, part.embedded) = (level, true);
    sketch.body(rectangle(-1.0, -1.0, 1.0, 1.0), Some(0.3));
    let (file, _) = solid::build(&sketch, &catalog(&sketch, stackup, &[]), Defaults::default()).unwrap();
    assert_eq!(file.solids()[1].bounds, [4.0, 4.0, 0.5, 6.0, 6.0, 0.8]);
}
