use crate::check::preflight;
use crate::lep::{Catalog, FlashForm};
use crate::testing::sketch::*;
use crate::warning::WarningKind;

/// What is said of a round land of 1 mm at (5, 6), once the board is cut.
fn said(net: &str, cut: impl FnOnce(&mut Sketch)) -> Vec<String> {
    let mut sketch = Sketch::new();
    sketch.net("OTHER");
    sketch.pad(at(5.0, 6.0), FlashForm::Circle { diameter: 1.0 }, &[TOP], net);
    cut(&mut sketch);
    let warnings = preflight(&sketch.design, &Catalog::default(), &[]).into_vec();
    warnings.into_iter().filter(|found| found.kind == WarningKind::CopperNoLand).flat_map(|w| w.subjects).collect()
}

#[test]
fn an_unplated_opening_must_not_take_the_whole_land_of_a_net() {
    let words = |opening| format!("an unplated {opening} removes a land of 1 x 1 mm of A on Top at (5, 6) mm");
    assert_eq!(said("A", |board| board.hole(5.0, 6.0, 1.0)), [words("hole of 1 mm")]);
    assert_eq!(said("A", |board| board.hole(5.9, 6.0, 3.0)), [words("hole of 3 mm")]);
    assert_eq!(said("A", |board| board.slot(rectangle(4.0, 5.0, 24.0, 7.0))), [words("slot of 20 x 2 mm")]);
}

#[test]
fn a_mounting_hole_and_a_land_of_which_some_is_left_are_sound() {
    assert_eq!(said("", |board| board.hole(5.0, 6.0, 3.2)), [""; 0]);
    assert_eq!(said("A", |board| board.hole(5.0, 6.0, 0.8)), [""; 0]);
    assert_eq!(said("A", |board| board.slot(rectangle(4.9, 5.0, 24.0, 7.0))), [""; 0]);
}
