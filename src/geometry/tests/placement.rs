use crate::geometry::Point;
use crate::geometry::placement::*;

#[test]
fn rotates_then_mirrors_then_moves() {
    let placement = Placement::new(Point::new(10.0, 20.0), 90.0, true);
    assert_eq!(placement.apply(Point::new(2.0, 1.0)), Point::new(11.0, 22.0));
}

#[test]
fn composition_and_inverse_agree_with_applying_in_turn() {
    let p = Point::new(0.7, -1.9);
    for (inner, outer) in [(false, false), (false, true), (true, false), (true, true)] {
        let a = Placement::new(Point::new(1.0, 2.0), 33.0, inner);
        let b = Placement::new(Point::new(-4.0, 0.5), 250.5, outer);
        assert!(a.then(b).apply(p).distance(b.apply(a.apply(p))) < 1e-12);
        assert!(a.inverse().apply(a.apply(p)).distance(p) < 1e-12);
        let [x, _, y, _] = b.matrix();
        assert_eq!(Placement::from_x_axis(b.at, Point::new(x, y), outer), b);
    }
}
