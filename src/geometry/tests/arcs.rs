use crate::geometry::{Path, Point, Segment, fitted};

#[test]
fn a_flat_on_a_round_board_stays_straight() {
    // The flat spans 2°, so it lies 30 (1 - cos 1°) = 4.6 µm within the circle. The chords span 0.5°.
    let corners: Vec<_> = (2..=718).map(|n| Point::polar(30.0, (f64::from(n) * 0.5).to_radians())).collect();
    let flat = Segment::Line { from: corners[716], to: corners[0] };
    let curve = fitted(&Path::polygon(corners), 0.006);
    assert!(curve.segments().any(|segment| segment == flat), "{curve:?}");
    assert_eq!(curve.segments().count(), 2);
}

#[test]
fn long_sides_around_a_slight_bend_stay_straight() {
    let corners = [-10.0, -0.1, 0.0, 0.1, 10.0].map(|x: f64| Point::new(x, x * x / 10_000.0));
    assert!(fitted(&Path::through(corners), 0.006).bends.is_empty());
}
