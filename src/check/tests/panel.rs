use crate::check::panel;
use crate::check::report::Findings;
use crate::geometry::{Placement, Point};
use crate::lep::{FlashForm, LevelId, ShortNames};
use crate::testing::sketch::*;

/// A board of 20 by 10 mm, with square pads of 1 mm on the top: A at (2, 2) and B at (4, 2).
fn board() -> Sketch {
    let mut sketch = Sketch::new();
    sketch.outline(rectangle(0.0, 0.0, 20.0, 10.0));
    for (x, net) in [(2.0, "A"), (4.0, "B")] {
        sketch.pad(at(x, 2.0), FlashForm::Rectangle { width: 1.0, height: 1.0 }, &[TOP], net);
    }
    sketch
}

fn found(sketch: &Sketch) -> Vec<String> {
    let mut findings = Findings::default();
    panel::check(&sketch.design, &ShortNames::new(&sketch.design), &mut findings);
    let report = findings.into_report(false);
    let found = report.findings().iter().map(|finding| format!("{}: {}", finding.rule, finding.message));
    found.chain(report.skipped().iter().cloned()).collect()
}

fn placed(mut sketch: Sketch, places: &[Placement]) -> Vec<String> {
    sketch.panel(places);
    found(&sketch)
}

/// With one copy, and one rectangle of the panel's copper.
fn coppered(mut sketch: Sketch, place: Placement, level: LevelId, [left, low, right, high]: [f64; 4]) -> Vec<String> {
    sketch.panel(&[place]);
    let form = FlashForm::Rectangle { width: right - left, height: high - low };
    sketch.pad(at((left + right) / 2.0, (low + high) / 2.0), form, &[level], "");
    found(&sketch)
}

#[test]
fn copies_may_touch_but_not_overlap() {
    assert_eq!(placed(board(), &[at(0.0, 0.0), at(20.0, 0.0), at(0.0, 9.995)]), [""; 0]);
    let words = "board-overlap: the copy of main from (5, 5) overlaps the copy of main from (24, 5) at (24.5, 10) mm";
    assert_eq!(placed(board(), &[at(5.0, 5.0), at(24.0, 5.0)]), [words]);
    assert_eq!(placed(board(), &[at(5.0, 5.0), at(5.0, 5.0)]).len(), 1);
}

#[test]
fn copies_may_interlock() {
    let mut sketch = Sketch::new();
    sketch.outline(polygon(&[(0.0, 0.0), (20.0, 0.0), (0.0, 10.0)]));
    assert_eq!(placed(sketch, &[at(0.0, 0.0), Placement::new(Point::new(20.0, 10.0), 180.0, false)]), [""; 0]);
}

#[test]
fn boards_of_different_sub_panels_are_compared() {
    let mut sketch = board();
    sketch.panel(&[at(0.0, 0.0), at(25.0, 0.0)]);
    let words = "board-overlap: the copy of main from (25, 0) overlaps the copy of main from (43, 0) at (44, 5) mm";
    assert_eq!(placed(sketch, &[at(0.0, 0.0), at(43.0, 0.0)]), [words]);
}

#[test]
fn a_panels_copper_may_reach_the_edge_of_a_board_and_no_further() {
    let with = |level, copper| coppered(board(), at(5.0, 5.0), level, copper);
    assert_eq!(with(TOP, [0.0, 0.0, 30.0, 5.0]), [""; 0]);
    let inside = "board-overlap: copper of panel1 lies inside the copy of main from (5, 5) on Bottom at (7.5, 7.5) mm";
    assert_eq!(with(BOTTOM, [1.0, 1.0, 10.0, 10.0]), [inside]);
    let on_pad = "board-overlap: copper of panel1 lies on that of the copy of main from (5, 5) on Top at (7, 7) mm";
    assert_eq!(with(TOP, [1.0, 1.0, 8.0, 10.0]), [on_pad]);
    let short = "copper-short: copper of panel1 joins A and B of the copy of main from (5, 5) on Top at (9, 7) mm";
    assert_eq!(with(TOP, [1.0, 1.0, 10.0, 10.0]), [short]);
}

#[test]
fn a_copy_that_lies_face_down_meets_the_other_layer() {
    let with =
        |level| coppered(board(), Placement::new(Point::new(30.0, 0.0), 0.0, true), level, [25.0, 1.0, 29.0, 3.0]);
    assert!(with(BOTTOM)[0].ends_with("joins A and B of the copy of main from (30, 0) on Bottom at (26, 2) mm"));
    assert!(with(TOP)[0].contains("lies inside"));
}

#[test]
fn a_board_without_an_outline_is_judged_by_its_copper() {
    let bare = || {
        let mut sketch = board();
        sketch.step().items.clear();
        sketch
    };
    assert_eq!(placed(bare(), &[at(0.0, 0.0), at(1.0, 0.0)]), [""; 0]);
    assert!(placed(bare(), &[at(0.0, 0.0), at(2.0, 0.0)])[0].ends_with("on Top at (4, 2) mm"));
    assert!(coppered(bare(), at(0.0, 0.0), TOP, [0.0, 0.0, 3.0, 3.0])[0].ends_with("on Top at (2, 2) mm"));
}

#[test]
fn a_panel_of_too_many_copies_is_given_up_on() {
    let mut sketch = board();
    for _ in 0..3 {
        sketch.panel(&[at(0.0, 0.0); 200]);
    }
    assert!(found(&sketch)[0].ends_with("than the limit"));
}
