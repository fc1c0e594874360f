//! Where two segments meet.

use std::f64::consts::TAU;

use crate::geometry::{Point, Segment};

/// Curves that miss each other by less than this touch. A kernel could not tell them apart.
const GRAZING: f64 = 1e-5;

/// How far along the segment a point lies, as a fraction, if it lies on it and between its ends.
pub fn fraction(segment: Segment, p: Point, near: f64) -> Option<f64> {
    let (along, aside) = match segment {
        Segment::Line { from, to } => {
            let chord = to - from;
            (chord.dot(p - from) / chord.dot(chord), chord.cross(p - from) / chord.length())
        }
        Segment::Arc { from, centre, .. } => {
            let (sweep, turn) = (segment.sweep(), (p - centre).angle() - (from - centre).angle());
            ((turn * sweep.signum()).rem_euclid(TAU) / sweep.abs(), p.distance(centre) - from.distance(centre))
        }
    };
    (0.0 < along && along < 1.0 && aside.abs() <= near).then_some(along)
}

/// Where the two segments cross or touch, away from their ends.
pub fn crossings(a: Segment, b: Segment, near: f64) -> impl Iterator<Item = Point> {
    let found = match (a, b) {
        (Segment::Line { from, to }, Segment::Line { from: start, to: end }) => {
            // Parallel lines give no number, and so no point on either.
            let along = (start - from).cross(end - start) / (to - from).cross(end - start);
            Some([from + (to - from) * along; 2])
        }
        (Segment::Line { from, to }, Segment::Arc { from: start, centre, .. })
        | (Segment::Arc { from: start, centre, .. }, Segment::Line { from, to }) => {
            let heading = (to - from) * (1.0 / from.distance(to));
            let (foot, radius) = (from + heading * heading.dot(centre - from), start.distance(centre));
            (foot.distance(centre) <= radius + GRAZING).then(|| chord_ends(centre, radius, foot, heading))
        }
        (Segment::Arc { from, centre, .. }, Segment::Arc { from: start, centre: other, .. }) => {
            let (r, s, apart) = (from.distance(centre), start.distance(other), centre.distance(other));
            // Circles that are near each other all the way round are one.
            let meet = apart + (r - s).abs() > near && (r - s).abs() - GRAZING <= apart && apart <= r + s + GRAZING;
            let towards = (other - centre) * (1.0 / apart);
            let foot = centre + towards * ((apart * apart + r * r - s * s) / (2.0 * apart));
            meet.then(|| chord_ends(centre, r, foot, Point::new(-towards.y, towards.x)))
        }
    };
    found.into_iter().flatten().filter(move |&p| fraction(a, p, near).is_some() && fraction(b, p, near).is_some())
}

/// The ends of the chord of a circle that has this middle and heading.
fn chord_ends(centre: Point, radius: f64, middle: Point, heading: Point) -> [Point; 2] {
    let half = (radius * radius - (middle - centre).dot(middle - centre)).max(0.0).sqrt();
    [middle - heading * half, middle + heading * half]
}
