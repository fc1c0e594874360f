//! Makes arcs exact, and finds the arcs that a chain of chords stands for. Lengths are in millimetres.

use std::f64::consts::{PI, TAU};

use super::{Path, Point, Segment};

/// An arc with a shorter chord than this, and less than half a turn, is a line.
const SHORTEST_ARC: f64 = 0.001;
/// How far the ends of chords may lie from their circle: the rounding of their coordinates.
const ON_CIRCLE: f64 = 0.000_1;
/// Any two chords fit a circle, and so do the three of a chamfer.
const FEWEST_CHORDS: usize = 4;
/// An arc that rises less than this from its own chord may be a line with rounded coordinates.
const LEAST_RISE: f64 = 10.0 * ON_CIRCLE;

/// The chords of one arc are about equal, but for shorter ones at its ends. One that is this many times the usual
/// length is a straight side.
const STRAIGHT_SIDE: f64 = 1.5;

/// An arc of more than half a turn as two; any other segment as it is.
pub fn halves(segment: Segment) -> impl Iterator<Item = Segment> {
    let sweep = segment.sweep();
    let pieces = match segment {
        Segment::Arc { from, to, centre, clockwise } if sweep.abs() > 1.01 * PI => {
            let radius = f64::midpoint(from.distance(centre), to.distance(centre));
            let middle = match from == to {
                true => centre * 2.0 - from,
                false => centre + Point::polar(radius, (from - centre).angle() + sweep / 2.0),
            };
            [(from, middle), (middle, to)].map(|(from, to)| Some(Segment::Arc { from, to, centre, clockwise }))
        }
        _ => [Some(segment), None],
    };
    pieces.into_iter().flatten()
}

/// The same curve, with each arc's centre moved to be equally far from both its ends.
pub fn trued(path: &Path) -> Path {
    let mut trued = Path::through(path.points.first().copied());
    for segment in path.segments() {
        match segment {
            Segment::Arc { from, to, .. } if from == to => trued.push(segment),
            _ => halves(segment).for_each(|half| trued.push(half.centred())),
        }
    }
    trued
}

impl Segment {
    /// An arc of at most half a turn, with its centre moved to be equally far from both its ends.
    pub fn centred(self) -> Self {
        let Self::Arc { from, to, centre, clockwise } = self else { return self };
        let chord = to - from;
        if chord.length() < SHORTEST_ARC {
            return Self::Line { from, to };
        }
        let excess = (centre - (from + to) * 0.5).dot(chord) / chord.dot(chord);
        Self::Arc { from, to, centre: centre - chord * excess, clockwise }
    }
}

/// The same curve, with an arc for each run of chords that stray no more than `sag` from one circle.
pub fn fitted(path: &Path, sag: f64) -> Path {
    if !path.bends.is_empty() || path.points.len() <= FEWEST_CHORDS {
        return path.clone();
    }
    let mut points = path.points.clone();
    if path.is_closed() {
        // Starting after the longest side keeps the seam out of the middle of an arc.
        let side = |n: &usize| points[n - 1].distance(points[*n]);
        let longest = (1..points.len()).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
        points.pop();
        points.rotate_left(longest % (path.points.len() - 1));
        points.push(points[0]);
    }
    let mut fitted = Path::starting_at(points[0]);
    let mut rest = &points[..];
    while rest.len() > 1 {
        let (chords, arc) = longest_arc(rest, sag).map_or((1, None), |(chords, arc)| (chords, Some(arc)));
        match arc.filter(|arc| rise(*arc) > LEAST_RISE) {
            Some(arc) => fitted.push(arc),
            None => fitted.points.extend(&rest[1..=chords]),
        }
        rest = &rest[chords..];
    }
    fitted
}

fn rise(arc: Segment) -> f64 {
    let Segment::Arc { from, centre, .. } = arc else { return 0.0 };
    from.distance(centre) * (1.0 - (arc.sweep() / 2.0).cos())
}

/// The most chords from the start that make one arc, found by doubling and then halving.
fn longest_arc(points: &[Point], sag: f64) -> Option<(usize, Segment)> {
    let attempt = |chords: usize| Some((chords, arc_through(points.get(..=chords)?, sag)?));
    let mut best = attempt(FEWEST_CHORDS)?;
    while let Some(longer) = attempt(2 * best.0) {
        best = longer;
    }
    let mut stride = best.0 / 2;
    while stride > 0 {
        best = attempt(best.0 + stride).unwrap_or(best);
        stride /= 2;
    }
    Some(best)
}

fn arc_through(points: &[Point], sag: f64) -> Option<Segment> {
    let last = points.len() - 1;
    let (from, middle, to) = (points[0], points[last / 2], points[last]);
    // The ends of a nearly full circle are too close together to fix it.
    let (b, c) =
        if from.distance(to) > from.distance(middle) { (middle, to) } else { (points[last / 3], points[2 * last / 3]) };
    let (b, c) = (b - from, c - from);
    let offset = b * c.dot(c) - c * b.dot(b);
    let centre = from + Point::new(-offset.y, offset.x) * (0.5 / b.cross(c));
    let (radius, sense) = (from.distance(centre), b.cross(c).signum());
    let usual = points[1..last].windows(2).map(|ends| ends[0].distance(ends[1])).sum::<f64>() / (last - 2) as f64;
    let mut turned = 0.0;
    for ends in points.windows(2) {
        let (length, turn) = (ends[0].distance(ends[1]), sense * (ends[0] - centre).cross(ends[1] - centre));
        let sag = if length > STRAIGHT_SIDE * usual { ON_CIRCLE } else { sag };
        // Points in a line have no centre, and fail each comparison.
        let fits = (ends[1].distance(centre) - radius).abs() <= ON_CIRCLE && length * length <= 8.0 * radius * sag;
        if !(fits && turn > 0.0) {
            return None;
        }
        turned += length / radius;
    }
    (turned <= TAU).then_some(Segment::Arc { from, to, centre, clockwise: sense < 0.0 })
}
