use crate::geometry::Bounds;
use crate::geometry::Point;
use crate::geometry::clusters::*;

#[test]
fn a_ring_within_another_is_solitary_unless_an_edge_comes_near() {
    let square = |x: f64, side: f64| Bounds { min: Point::new(x, x), max: Point::new(x + side, x + side) };
    let boxes =
        [square(0.0, 10.0), square(1.0, 1.0), square(4.0, 1.0), square(4.5, 1.0), square(9.5, 1.0), square(20.0, 1.0)];
    let rings = boxes.map(|bounds| bounds.corners().to_vec());
    assert_eq!(solitary(&boxes, |n| &rings[n], |n| n > 0), [false, true, false, false, false, true]);
    assert_eq!(clusters(&boxes, &[1, 2, 3, 4]), [vec![1], vec![2, 3], vec![4]]);
}
