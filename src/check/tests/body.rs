use crate::check::body::*;
use crate::geometry::{Path, Unit};
use crate::geometry::{Placement, Point};
use crate::lep::{Flash, FlashForm, Shape};

fn touches(shape: &Shape, placement: Placement, at: (f64, f64), diameter: f64) -> bool {
    let disc = Body::disc(Point::new(at.0, at.1), diameter);
    let disc = Placed { body: &disc, placement: Placement::IDENTITY };
    let bodies = Body::of_shape(shape, Unit::Millimetre.tolerance());
    bodies.iter().any(|body| Placed { body, placement }.contact(disc, 0.002).is_some())
}

#[test]
fn a_barrel_touches_a_plane_except_in_an_antipad_that_clears_it() {
    let centres = (0..100).map(|n| Point::new(f64::from(n % 10) * 3.0, f64::from(n / 10) * 3.0));
    let antipads = centres.map(|centre| Path::circle(centre, 1.0)).collect();
    let plane = Shape::area(Path::rounded_box(Point::new(200.0, 200.0), [0.0; 4]), antipads, true);
    let touching = |at, diameter| touches(&plane, Placement::IDENTITY, at, diameter);
    assert!(!touching((12.0, 15.0), 1.98) && touching((12.0, 15.0), 2.01) && touching((12.1, 15.0), 1.9));
    // Level with the lowest corners of a row of antipads, and far from any edge.
    assert!(touching((-50.0, 2.0), 0.1) && touching((50.0, 50.0), 0.1) && !touching((101.0, 0.0), 1.0));
}

#[test]
fn a_turned_and_mirrored_pad_is_compared_where_it_lands() {
    let form = FlashForm::Rectangle { width: 4.0, height: 0.2 };
    let bar = Shape::Flash(Flash { form, at: Point::new(2.0, 0.0), rotation: 0.0 });
    let placement = Placement::new(Point::new(10.0, 0.0), 45.0, true);
    assert!(touches(&bar, placement, (8.0, 2.0), 0.05));
    assert!(!touches(&bar, placement, (12.0, 2.0), 0.05) && !touches(&bar, placement, (8.0, -2.0), 0.05));
}
