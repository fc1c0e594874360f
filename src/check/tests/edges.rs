use crate::check::edges::*;
use crate::geometry::Point;

fn edge(x1: f64, y1: f64, x2: f64, y2: f64) -> Edge {
    Edge { from: Point::new(x1, y1), to: Point::new(x2, y2) }
}

#[test]
fn the_closest_points_of_crossing_parallel_and_empty_edges() {
    let base = edge(0.0, 0.0, 4.0, 0.0);
    assert_eq!(base.closest(edge(1.0, -1.0, 3.0, 1.0)), (Point::new(2.0, 0.0), Point::new(2.0, 0.0)));
    assert_eq!(base.closest(edge(6.0, 0.0, 9.0, 0.0)), (Point::new(4.0, 0.0), Point::new(6.0, 0.0)));
    assert_eq!(base.closest(edge(1.0, 3.0, 1.0, 3.0)), (Point::new(1.0, 0.0), Point::new(1.0, 3.0)));
}
