//! Turns paths into the commands that move, draw and flash.

use std::f64::consts::PI;

use crate::fab::grid::{Dot, Nanometres, tolerance};
use crate::geometry::{Path, Point, Segment, halves};

/// Rounding can turn an arc shorter than this into a full circle, so it is a line.
const SHORTEST_ARC: f64 = 0.002;
/// Rounding can make a contour cross itself where its points are closer than this.
const SHORTEST_SIDE: f64 = 0.001;
/// In a track, only a point that is the last one again is dropped.
const SHORTEST_DRAW: f64 = 0.000_001;

/// Writes the commands of one object. It starts and ends in linear mode, so objects can be put in any order.
pub struct Pen<'a> {
    out: &'a mut String,
    /// Whether every coordinate so far is one that the format can hold.
    pub in_reach: bool,
}

impl<'a> Pen<'a> {
    pub fn new(out: &'a mut String) -> Self {
        Self { out, in_reach: true }
    }

    pub fn flash(&mut self, at: Point) {
        self.operation(at, "D03*\n");
    }

    /// Draws along the path with the current aperture.
    pub fn draw(&mut self, path: &Path) {
        let mut path = tidied(path, SHORTEST_DRAW);
        // A track of no length is still a dot.
        if let [only] = path.points[..] {
            path.line_to(only);
        }
        self.trace(&path);
    }

    /// Fills a closed path. One that encloses nothing is passed over.
    pub fn region(&mut self, contour: &Path) {
        let contour = tidied(contour, SHORTEST_SIDE);
        let fewest_points = if contour.bends.is_empty() { 4 } else { 3 };
        if contour.points.len() >= fewest_points {
            self.out.push_str("G36*\n");
            self.trace(&contour);
            self.out.push_str("G37*\n");
        }
    }

    /// Clears what lies within each of the closed paths, whatever drew it.
    pub fn clear(&mut self, contours: &[Path]) {
        self.out.push_str("%LPC*%\n");
        for contour in contours {
            self.region(contour);
        }
        self.out.push_str("%LPD*%\n");
    }

    fn trace(&mut self, path: &Path) {
        const LINEAR: &str = "G01*\n";
        let Some(&start) = path.points.first() else { return };
        self.operation(start, "D02*\n");
        let mut mode = LINEAR;
        for segment in path.segments().map(sound) {
            let wanted = match segment {
                Segment::Line { .. } => LINEAR,
                Segment::Arc { clockwise: true, .. } => "G02*\n",
                Segment::Arc { clockwise: false, .. } => "G03*\n",
            };
            if wanted != mode {
                mode = wanted;
                self.out.push_str(mode);
            }
            match segment {
                Segment::Line { to, .. } => self.operation(to, "D01*\n"),
                Segment::Arc { from, to, centre, .. } => {
                    let (from, centre) = (Dot::of(from), Dot::of(centre));
                    self.operation(to, "");
                    self.number('I', Nanometres(centre.x.0.saturating_sub(from.x.0)));
                    self.number('J', Nanometres(centre.y.0.saturating_sub(from.y.0)));
                    self.out.push_str("D01*\n");
                }
            }
        }
        if mode != LINEAR {
            self.out.push_str(LINEAR);
        }
    }

    fn operation(&mut self, at: Point, code: &str) {
        let Dot { x, y } = Dot::of(at);
        self.number('X', x);
        self.number('Y', y);
        self.out.push_str(code);
    }

    fn number(&mut self, letter: char, value: Nanometres) {
        self.in_reach &= value.is_in_reach();
        self.out.push(letter);
        self.out.push_str(itoa::Buffer::new().format(value.0));
    }
}

/// The same curve with no two points closer than `shortest`, and with arcs of at most half a turn, which no
/// rounding can take for a full circle or for none.
fn tidied(path: &Path, shortest: f64) -> Path {
    let mut tidy = Path { points: Vec::with_capacity(path.points.len() + 1), bends: Vec::new() };
    let (Some(&start), Some(&end)) = (path.points.first(), path.points.last()) else { return tidy };
    tidy.line_to(start);
    let mut push = |segment: Segment| {
        let step = segment.ends().1 - tidy.points[tidy.points.len() - 1];
        if step.dot(step) >= shortest * shortest {
            tidy.push(segment);
        }
    };
    for segment in path.segments() {
        match segment {
            Segment::Line { .. } => push(segment),
            Segment::Arc { from, centre, .. } if Nanometres::of(2.0 * from.distance(centre)).is_in_reach() => {
                for half in halves(segment) {
                    push(half);
                }
            }
            // The centre of so flat an arc is too far away to state.
            Segment::Arc { from, .. } => {
                let mut points = Vec::new();
                segment.flatten_into(tolerance().chord, &mut points);
                for to in points {
                    push(Segment::Line { from, to });
                }
            }
        }
    }
    // The true end stands in for the points just before it, so a closed path stays closed.
    while tidy.points.len() > 2 && tidy.points[tidy.points.len() - 2].distance(end) < shortest {
        tidy.points.pop();
    }
    let count = tidy.points.len();
    tidy.bends.retain(|bend| (bend.to as usize) < count);
    if count > 1 {
        tidy.points[count - 1] = end;
    }
    tidy
}

/// An arc with both ends on its circle, or a line if it is too short to be one.
fn sound(segment: Segment) -> Segment {
    let Segment::Arc { from, to, .. } = segment else { return segment };
    // No tidied arc goes so far round, unless moving its ends has made them pass each other.
    if from.distance(to) < SHORTEST_ARC || segment.sweep().abs() > 1.5 * PI {
        return Segment::Line { from, to };
    }
    segment.centred()
}
