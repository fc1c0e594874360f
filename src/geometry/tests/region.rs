use crate::geometry::Unit;
use crate::geometry::region::*;
use crate::geometry::{Bounds, Path, Placement, Point};

fn square(side: f64) -> Path {
    Path::rounded_box(Point::new(side, side), [0.0; 4])
}

#[test]
fn islands_cut_whichever_way_they_run() {
    let tolerance = Unit::Millimetre.tolerance();
    let clockwise = square(2.0).placed(Placement::new(Point::new(0.5, 0.0), 0.0, true));
    let region = Region::enclosed(&square(10.0), &[square(2.0), clockwise], tolerance);
    assert_eq!(region.area(), 100.0 - 5.0);
    assert!(region.contains(Point::new(3.0, 3.0)) && !region.contains(Point::ORIGIN));
    assert_eq!(Region::even_odd(&[square(10.0), square(4.0), square(2.0)], tolerance).area(), 88.0);
}

#[test]
fn a_clipped_ring_is_shorter_and_the_same_inside_the_box() {
    let tolerance = Unit::Millimetre.tolerance();
    let window = Bounds { min: Point::new(9.0, -1.0), max: Point::new(11.0, 1.0) };
    let ring = Path::circle(Point::ORIGIN, 10.0).flattened(tolerance.chord);
    let clipped = window.clip_ring(&ring);
    let left = |ring| Region::difference_of([&window.corners().to_vec()], [ring], tolerance).area();
    assert!(clipped.len() < ring.len() / 4);
    assert_eq!(left(&clipped), left(&ring));
}

#[test]
fn a_huge_region_falls_back_to_a_coarser_grid() {
    assert_eq!(Region::enclosed(&square(2e15), &[], Unit::Millimetre.tolerance()).area(), 4e30);
}

#[test]
fn a_point_is_located_in_the_island_within_a_hole() {
    let region = Region::even_odd(&[square(10.0), square(4.0), square(2.0)], Unit::Millimetre.tolerance());
    let owners = region.locate(&[0.0, 1.5, 3.0, 6.0].map(|x| Point::new(x, 0.0)));
    let areas: Vec<_> = owners.into_iter().map(|owner| Some(region.polygons[owner?].area())).collect();
    assert_eq!(areas, [Some(4.0), None, Some(84.0), None]);
}
