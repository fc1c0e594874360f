//! Curves and trimmed faces in the plane z = 0.

use super::model::{Model, Style, UP, X_AXIS, tidy, xyz};
use super::section::{Face, trued};
use crate::geometry::{Path, Placement, Point, Segment};
use crate::iges::{Entry, Kind, Pointer, form};

const CURVE_ON_SURFACE: Kind = Kind(142);
const TRIMMED_SURFACE: Kind = Kind(144);
/// A longer run of straight segments is one entity, in a tenth of the room.
const MOST_SEPARATE_LINES: usize = 8;
/// Open CASCADE fails on a line whose ends are nearer than its tolerance, which is this.
const SHORTEST: f64 = 1e-7;

fn has_length(segment: Segment) -> bool {
    segment.bounds().size().length() > SHORTEST
}

#[derive(Default)]
pub struct Drawing {
    pub model: Model,
    plane: Option<Pointer>,
    /// The name property of the level being drawn.
    name: Option<(Style, Pointer)>,
    pub has_shapes: bool,
}

impl Drawing {
    pub fn free_curve(&mut self, path: &Path, style: Style) {
        if path.segments().any(has_length) {
            self.curve(path, style.entry(Kind::NULL, 0));
        }
    }

    pub fn face(&mut self, face: &Face, style: Style, name: &str) {
        let plane = *self.plane.get_or_insert_with(|| {
            let origin = self.model.point(Point::ORIGIN, 0.0);
            self.model.plane(origin, UP, X_AXIS)
        });
        self.name.take_if(|(named, _)| *named != style);
        let (_, name) = *self.name.get_or_insert_with(|| (style, self.model.name(name)));
        let mut bound = |path| {
            let curve = self.curve(path, style.entry(Kind::NULL, 0).dependent());
            let mut bound = self.model.writer.add(style.entry(CURVE_ON_SURFACE, 0).dependent());
            // How it was made is unspecified, and the curve in model space is the one to use.
            bound.integer(0).pointers(&[plane, Pointer::NULL, curve]).integer(2).end()
        };
        let bounds: Vec<_> = face.curves().map(&mut bound).collect();
        let mut surface = self.model.writer.add(style.entry(TRIMMED_SURFACE, 0));
        surface.pointer(plane).integer(1).count(face.holes.len()).pointers(&bounds).end_with(&[], &[name]);
    }

    /// `entry` gives the level, colour and status.
    fn curve(&mut self, path: &Path, entry: Entry) -> Pointer {
        self.has_shapes = true;
        let segments: Vec<_> = trued(path).segments().filter(|&segment| has_length(segment)).collect();
        if let [only] = segments[..] {
            return self.segment(only, entry);
        }
        let mut parts = Vec::new();
        for run in segments.chunk_by(|a, b| matches!((a, b), (Segment::Line { .. }, Segment::Line { .. }))) {
            if run.len() > MOST_SEPARATE_LINES {
                parts.push(self.chain(run, entry.dependent()));
            } else {
                parts.extend(run.iter().map(|&segment| self.segment(segment, entry.dependent())));
            }
        }
        self.model.writer.add(Entry { kind: Kind::COMPOSITE_CURVE, ..entry }).list(&parts).end()
    }

    fn segment(&mut self, segment: Segment, entry: Entry) -> Pointer {
        match segment {
            Segment::Line { from, to } => self.model.line(entry, xyz(from, 0.0), xyz(to, 0.0)),
            Segment::Arc { from, to, centre, clockwise } => {
                // A clockwise arc is a counter-clockwise one turned over.
                let turn = Placement::new(Point::ORIGIN, 0.0, clockwise);
                let entry = Entry { matrix: self.model.matrix(turn, 0.0), ..entry };
                self.model.arc(entry, 0.0, [centre, from, to].map(turn.mapper()))
            }
        }
    }

    fn chain(&mut self, lines: &[Segment], entry: Entry) -> Pointer {
        let mut chain = self.model.writer.add(Entry { kind: Kind::COPIOUS_DATA, form: form::LINEAR_PATH, ..entry });
        // Pairs of x and y, at one z.
        chain.integer(1).count(lines.len() + 1).real(0.0).point(lines[0].ends().0.map(tidy));
        for line in lines {
            chain.point(line.ends().1.map(tidy));
        }
        chain.end()
    }
}
