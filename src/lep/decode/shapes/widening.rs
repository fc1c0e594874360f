//! The Line Widening property (IGES 4.101).

use crate::geometry::{LineEnd, Path, Point, Stroke};
use crate::iges::Entity;
use crate::lep::decode::output::Output;
use crate::lep::decode::source::Source;
use crate::warning::WarningKind;

/// The stroke that widens the path as the property says, once the path is moved to its centre.
#[inline]
pub fn widen(source: Source<'_>, path: &mut Path, widening: Entity<'_>, out: &mut Output) -> Stroke {
    let (width, squared) = (source.length(widening, 2).abs(), widening.integer(3) == 1);
    let extension = match widening.integer(4) {
        1 => width / 2.0,
        2 => source.length(widening, 6),
        _ => 0.0,
    };
    let end = match widening.integer(4) {
        1 | 2 if squared && extension >= width / 2.0 => LineEnd::Square,
        1 | 2 if extension >= width / 2.0 => LineEnd::Round,
        _ => LineEnd::Flat,
    };
    let beyond = if end == LineEnd::Flat { extension } else { extension - width / 2.0 };
    // A left-justified line is the left edge of what it shows.
    let leftward = match widening.integer(5) {
        1 => -width / 2.0,
        2 => width / 2.0,
        _ => 0.0,
    };
    if beyond != 0.0 || leftward != 0.0 {
        if !path.bends.is_empty() {
            out.warn(WarningKind::Approximated, widening, "arcs that are widened off centre or extended, by chords");
        }
        let tolerance = out.tolerance;
        let mut points = path.flattened(tolerance.chord);
        points.dedup();
        *path = Path::through(
            shifted(&points, leftward, beyond).map(|point| point.map(|length| tolerance.computed(length))),
        );
    }
    if squared && source.foreign && path.points.len() > 2 {
        out.warn(WarningKind::Approximated, widening, "the square corners of widened lines, by round ones");
    }
    Stroke { width, end }
}

/// The chain moved to its left, with its ends, if it has any, drawn out.
fn shifted(points: &[Point], leftward: f64, beyond: f64) -> impl Iterator<Item = Point> {
    /// Caps how far the corner of a hairpin moves.
    const LEAST_DIVISOR: f64 = 0.1;
    let heading =
        move |n: usize| points.get(n..n + 2).map(|ends| (ends[1] - ends[0]) * ends[0].distance(ends[1]).recip());
    let closed = points.len() > 2 && points.first() == points.last();
    points.iter().enumerate().map(move |(n, &point)| {
        let before = match n {
            0 if closed => heading(points.len() - 2),
            0 => None,
            _ => heading(n - 1),
        };
        let (mitre, along) = match (before, heading(n).or(heading(0).filter(|_| closed))) {
            (Some(before), Some(after)) => {
                ((before + after) * (1.0 + before.dot(after)).max(LEAST_DIVISOR).recip(), 0.0)
            }
            (None, Some(after)) => (after, -beyond),
            (Some(before), None) => (before, beyond),
            (None, None) => (Point::ORIGIN, 0.0),
        };
        point + Point::new(-mitre.y, mitre.x) * leftward + mitre * along
    })
}
