use crate::geometry::Placement;
use crate::geometry::Point;
use crate::map::parts::conventions::*;

#[test]
fn kicad_9_turns_by_the_supplement_without_reflecting() {
    let stated = Placement::new(Point::new(1.0, 2.0), 30.0, true);
    assert_eq!(Convention::KICAD_9.apply(stated), Placement::new(stated.at, 150.0, false));
    for convention in Convention::ALL {
        assert_eq!(convention.apply(convention.apply(stated)), stated);
    }
}

#[test]
fn pads_outvote_the_exporters_name_which_breaks_ties() {
    let only_standard = std::array::from_fn(|n| n == 0);
    assert_eq!(vote([[true; 8]].into_iter(), Convention::KICAD_8), Convention::KICAD_8);
    assert_eq!(vote([[true; 8], only_standard].into_iter(), Convention::KICAD_8), Convention::STANDARD);
}
