//! Gives the edges of a polygon the circles that they came from.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use super::{CHORD, THINNEST};
use crate::geometry::{Bounds, BoxIndex, Path, Point, Ring, Segment, trued};

/// How far snapping to the polygon grid, more than once, may move a point off its chord.
const SNAPPED: f64 = 0.000_04;
/// Shorter edges are closed up.
const SHORTEST: f64 = 0.001;
/// Curves that meet at less than this many radians run into each other, and have no crossing to find.
const TANGENT: f64 = 0.05;
/// The chords of an arc are capped in number, so beyond this radius they may stray further than [`CHORD`].
const LARGE_RADIUS: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
struct Circle {
    centre: Point,
    radius: f64,
    /// How far inside it the chords of its arcs may lie.
    sag: f64,
}

impl Circle {
    /// Whether an edge lies between the circle and its chords.
    fn carries(&self, from: Point, to: Point) -> bool {
        let band = self.radius - self.sag - SNAPPED..=self.radius + SNAPPED;
        [from, to, (from + to) * 0.5].iter().all(|p| band.contains(&p.distance(self.centre)))
    }
}

/// The circle of every arc that went into a set operation.
pub struct Circles {
    all: Vec<Circle>,
    /// Around the arcs of each.
    index: BoxIndex,
}

/// A stretch of a ring that lies on one line or circle.
#[derive(Clone, Copy)]
struct Span {
    from: Point,
    to: Point,
    circle: Option<Circle>,
    /// Radians about the circle, negative if clockwise.
    sweep: f64,
}

impl Circles {
    pub fn of(arcs: &[Segment]) -> Self {
        let (mut all, mut boxes, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
        for &arc in arcs {
            let Segment::Arc { from, centre, .. } = arc else { continue };
            let radius = from.distance(centre);
            let number = *known.entry((centre.bits(), (radius / SNAPPED).round() as i64)).or_insert(all.len());
            if number == all.len() {
                all.push(Circle { centre, radius, sag: CHORD });
                boxes.push(Bounds::EMPTY);
            }
            boxes[number] = boxes[number].union(arc.bounds().grown(CHORD));
            if radius > LARGE_RADIUS {
                let mut ends = Vec::new();
                arc.flatten_into(CHORD, &mut ends);
                all[number].sag = all[number].sag.max(radius - ((from + ends[0]) * 0.5).distance(centre));
            }
        }
        Self { all, index: BoxIndex::new(boxes.into_iter().enumerate()) }
    }

    /// The ring as a closed curve of lines and exact arcs, unless too little of it is left.
    pub fn restore(&self, ring: &Ring) -> Option<Path> {
        let mut spans: Vec<Span> = Vec::with_capacity(ring.len());
        for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            spans.push(self.span(from, to, spans.last().and_then(|last| last.circle)));
        }
        spans = joined(spans);
        while spans.iter().any(|span| span.length() < SHORTEST) {
            spans = joined(without_short(spans));
        }
        match spans[..] {
            [Span { circle: Some(Circle { centre, radius, .. }), sweep, .. }] if sweep.abs() > PI => {
                let mut circle = Path::circle(centre, radius);
                circle.bends[0].clockwise = sweep < 0.0;
                Some(circle)
            }
            [] | [_] => None,
            _ => Some(curve(spans)).filter(|curve| curve.points.len() > 3 || !curve.bends.is_empty()),
        }
    }

    /// `before` is the circle of the edge before, which this one most likely shares.
    fn span(&self, from: Point, to: Point, before: Option<Circle>) -> Span {
        let carries = |circle: &Circle| circle.carries(from, to);
        let near = || self.index.meeting(Bounds::of([(from + to) * 0.5])).map(|n| self.all[n]).find(carries);
        let circle = before.filter(carries).or_else(near);
        let turn = |Circle { centre, .. }| (from - centre).cross(to - centre).atan2((from - centre).dot(to - centre));
        Span { from, to, circle, sweep: circle.map_or(0.0, turn) }
    }
}

impl Span {
    fn length(&self) -> f64 {
        match self.circle {
            Some(circle) if self.sweep.abs() > PI => circle.radius * self.sweep.abs(),
            _ => self.from.distance(self.to),
        }
    }

    /// Takes in the next span, if that goes on round the same circle.
    fn absorb(&mut self, next: &Self) -> bool {
        let same = |(a, b): (Circle, Circle)| a.centre.distance(b.centre) + (a.radius - b.radius).abs() <= 2.0 * CHORD;
        let continues = self.circle.zip(next.circle).is_some_and(same) && self.sweep * next.sweep >= 0.0;
        if continues {
            (self.to, self.sweep) = (next.to, self.sweep + next.sweep);
        }
        continues
    }

    /// How far a point is from the line or circle, and the direction in which that grows.
    fn offset(&self, p: Point) -> (f64, Point) {
        let unit = |v: Point| v * (1.0 / v.length());
        match self.circle {
            Some(Circle { centre, radius, .. }) => (p.distance(centre) - radius, unit(p - centre)),
            None => {
                let normal = unit(Point::new(self.from.y - self.to.y, self.to.x - self.from.x));
                (normal.dot(p - self.from), normal)
            }
        }
    }
}

/// Merges neighbours on one circle, the last and the first among them.
fn joined(mut spans: Vec<Span>) -> Vec<Span> {
    spans.dedup_by(|next, span| span.absorb(next));
    if let [first, .., last] = &mut spans[..]
        && last.absorb(first)
    {
        spans.remove(0);
    }
    spans
}

fn without_short(spans: Vec<Span>) -> Vec<Span> {
    let mut kept: Vec<Span> = Vec::new();
    let mut from = spans[0].from;
    for span in spans {
        // Measuring from the last corner kept saves a long run of short edges from vanishing.
        let span = Span { from, ..span };
        if span.length() >= SHORTEST {
            from = span.to;
            kept.push(span);
        }
    }
    if let Some(first) = kept.first_mut() {
        first.from = from;
    }
    kept
}

/// Where two spans truly meet. Their chords met a little way off; if they touch at too fine an
/// angle for the true point to be near, that point has to serve.
fn corner(before: &Span, after: &Span) -> Point {
    let start = before.to;
    let ((a, m), (b, n)) = (before.offset(start), after.offset(start));
    if a.abs().max(b.abs()) <= SNAPPED && (m.cross(n).abs() < TANGENT || before.circle.or(after.circle).is_none()) {
        return start;
    }
    let newton = |p: Point| {
        let ((a, m), (b, n)) = (before.offset(p), after.offset(p));
        let step = n * a - m * b;
        p - Point::new(step.y, -step.x) * (1.0 / m.cross(n))
    };
    let met = newton(newton(newton(start)));
    let reach = (before.length().min(after.length()) / 4.0).min(THINNEST);
    if met.distance(start) <= reach { met } else { start }
}

fn curve(spans: Vec<Span>) -> Path {
    let corners: Vec<_> = spans.iter().zip(spans.iter().cycle().skip(1)).map(|(a, b)| corner(a, b)).collect();
    let mut from = corners[corners.len() - 1];
    let mut path = Path::starting_at(from);
    for (span, to) in spans.iter().zip(corners) {
        match span.circle {
            // A short arc whose ends have moved past each other would otherwise go the long way round.
            Some(Circle { centre, .. })
                if span.sweep.abs() > 1.0 || (from - centre).cross(to - centre) * span.sweep > 0.0 =>
            {
                path.arc_to(to, centre, span.sweep < 0.0);
            }
            _ => path.line_to(to),
        }
        from = to;
    }
    trued(&path)
}
