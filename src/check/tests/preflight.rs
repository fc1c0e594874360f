use crate::check::preflight;
use crate::geometry::Unit;
use crate::lep::{Catalog, FlashForm, LevelId};
use crate::testing::sample::{BOTTOM, SILK, Sample, TOP, p, track};
use crate::testing::sketch::{at, rectangle};
use crate::warning::WarningKind;

/// The sample's only copper on the bottom.
fn sound(unit: Unit) -> Sample {
    let mut sample = Sample::in_unit(unit);
    let scale = 1.0 / unit.mm();
    sample.draw(BOTTOM, track(p(5.0, 18.0) * scale, p(35.0, 18.0) * scale, 0.2 * scale));
    sample.step().components = Default::default();
    sample
}

fn warnings(sample: &Sample, levels: &[LevelId]) -> Vec<(WarningKind, String)> {
    let warnings = preflight(&sample.design, &Catalog::default(), levels).into_vec();
    warnings.into_iter().map(|warning| (warning.kind, warning.subjects.join("; "))).collect()
}

#[track_caller]
fn assert_warns(sample: &Sample, kind: WarningKind, words: &str) {
    assert_eq!(warnings(sample, &[TOP, BOTTOM, SILK]), [(kind, words.to_owned())]);
}

#[test]
fn a_sound_board_gets_no_warning() {
    assert_eq!(warnings(&sound(Unit::Millimetre), &[TOP, BOTTOM, SILK]), []);
}

#[test]
fn a_short_is_warned_of_with_its_place() {
    let mut sample = sound(Unit::Millimetre);
    for (net, from, to) in [("A", p(10.0, 2.0), p(14.0, 2.0)), ("B", p(12.0, 1.0), p(12.0, 3.0))] {
        let net = sample.net(net);
        sample.draw(BOTTOM, track(from, to, 0.2)).net = net;
    }
    let words = "A and B meet on Bottom at (12, 2) mm, where a track of A touches a track of B";
    assert_warns(&sample, WarningKind::CopperShort, words);
}

#[test]
fn a_lost_ring_is_warned_of_but_a_bare_mounting_hole_is_not() {
    let mut sample = sound(Unit::Millimetre);
    for (x, net) in [(10.0, "A"), (20.0, "")] {
        let site = sample.pad(at(x, 2.0), FlashForm::Circle { diameter: 1.0 }, &[TOP], net);
        sample.drill(site, 1.0, true, (1, 2));
    }
    let words = "a plated hole of 1 mm of A removes its land of 1 x 1 mm on Top at (10, 2) mm";
    assert_warns(&sample, WarningKind::CopperNoRing, words);
}

#[test]
fn artwork_may_overhang_by_25_mm_in_any_unit() {
    for unit in [Unit::Millimetre, Unit::Inch] {
        let (mut sample, scale) = (sound(unit), 1.0 / unit.mm());
        sample.draw(SILK, track(p(30.0, 5.0) * scale, p(64.0, 5.0) * scale, scale));
        assert_eq!(warnings(&sample, &[SILK]), []);
        sample.draw(SILK, track(p(30.0, 6.0) * scale, p(69.5, 6.0) * scale, scale));
        let words = "a shape on Silk at (30, 6) mm reaches 30 mm beyond the outline of board";
        assert_warns(&sample, WarningKind::BoardFarArtwork, words);
        assert_eq!(warnings(&sample, &[TOP, BOTTOM]), []);
    }
}

#[test]
fn a_panel_needs_an_outline_that_holds_its_boards() {
    let mut sample = sound(Unit::Millimetre);
    sample.panel(&[at(0.0, 0.0), at(100.0, 0.0)]);
    assert_warns(&sample, WarningKind::BoardNoOutline, "step panel1 has artwork, but no edge to cut along");
    let mut edge = sample.design.steps.first().unwrap().items[0].clone();
    edge.shape = crate::lep::Shape::Curve(rectangle(0.0, 0.0, 90.0, 20.0), None);
    sample.step().items.push(edge);
    let words = "the copy of board at (120, 10) mm reaches 50 mm beyond the outline of panel1";
    assert_warns(&sample, WarningKind::BoardFarArtwork, words);
}

#[test]
fn an_empty_copper_layer_and_text_without_a_font_are_warned_of() {
    let mut sample = sound(Unit::Millimetre);
    sample.step().items.pop();
    assert_warns(&sample, WarningKind::CopperMissing, "layer Bottom is listed, but has nothing on it");
    let mut sample = sound(Unit::Millimetre);
    sample.write("REV A", p(2.0, 2.0), p(6.0, 2.0));
    assert_warns(&sample, WarningKind::BoardTextFont, "\"REV A\" on Silk at (5, 3) mm");
}

#[test]
fn every_occurrence_is_counted() {
    let mut sample = sound(Unit::Millimetre);
    for _ in 0..1200 {
        sample.write("X", p(2.0, 2.0), p(1.0, 1.0));
    }
    assert_eq!(preflight(&sample.design, &Catalog::default(), &[SILK]).as_slice()[0].count, 1200);
}
