//! Measures a slot.

use super::{Path, Placement, Point};

/// How many of a slot's straight sides, longest first, are tried as its direction.
const SIDES_TRIED: usize = 16;

/// The centre, direction, length and width of the narrowest box around a closed curve.
pub fn narrowest_box(outline: &Path, slack: f64) -> (Placement, Point) {
    let mut sides: Vec<_> = outline.points.windows(2).map(|ends| ends[1] - ends[0]).collect();
    sides.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let along = |side: Point| {
        let turn = Placement::from_x_axis(Point::ORIGIN, side, false);
        let bounds = outline.placed(turn.inverse()).bounds();
        (Placement { at: turn.apply(bounds.centre()), ..turn }, bounds.size())
    };
    // The axes come first and win ties, so that rounding in the source does not tilt the answer.
    let others = [Point::new(0.0, 1.0)].into_iter().chain(sides.into_iter().take(SIDES_TRIED)).map(along);
    others.fold(along(Point::new(1.0, 0.0)), |best, next| if next.1.y < best.1.y - slack { next } else { best })
}
