use crate::fab::oval::Oval;
use crate::geometry::{Path, Placement, Point};
use crate::testing::sketch::{oval, rectangle};

#[test]
fn a_turned_oval_has_its_ends_and_width() {
    let found = Oval::of(&oval(5.0, 1.0, Placement::new(Point::new(1.0, 2.0), 90.0, false)), 0.001).unwrap();
    let mut ends = found.ends.map(|end| [end.x, end.y].map(|v| (v * 1e6).round() / 1e6));
    ends.sort_by(|a, b| a[1].total_cmp(&b[1]));
    assert_eq!(ends, [[1.0, 0.0], [1.0, 4.0]]);
    assert!((found.width - 1.0).abs() < 1e-9);
}

#[test]
fn shapes_with_corners_are_none() {
    let nearly = Path::rounded_box(Point::new(5.0, 1.0), [0.5, 0.5, 0.5, 0.48]);
    // Every corner of a regular polygon lies on a circle.
    let octagon = Path::polygon((0..8).map(|n| Point::polar(1.0, f64::from(n) * std::f64::consts::FRAC_PI_4)));
    for outline in [rectangle(0.0, 0.0, 5.0, 1.0), nearly, octagon] {
        assert!(Oval::of(&outline, 0.006).is_none(), "{outline:?}");
    }
}
