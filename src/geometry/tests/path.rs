use crate::geometry::path::*;
use crate::geometry::{Bounds, Placement, Point};

#[test]
fn an_arc_bulges_on_the_side_that_its_sense_gives() {
    let mut path = Path::starting_at(Point::new(1.0, 0.0));
    path.arc_to(Point::new(-1.0, 0.0), Point::ORIGIN, true);
    assert_eq!(path.bounds(), Bounds { min: Point::new(-1.0, -1.0), max: Point::new(1.0, 0.0) });
    let mirrored = path.placed(Placement::new(Point::ORIGIN, 0.0, true));
    assert_eq!(mirrored.bounds(), path.bounds());
}

#[test]
fn chords_stay_within_the_tolerance() {
    let points = Path::circle(Point::ORIGIN, 5.0).flattened(0.001);
    let worst = points.windows(2).map(|p| 5.0 - ((p[0] + p[1]) * 0.5).length()).fold(0.0, f64::max);
    assert!((0.0005..=0.001).contains(&worst), "{worst}");
}
