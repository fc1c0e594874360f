//! Curves and trimmed faces in the plane z = 0.

use std::io::Write;

use jiff::Timestamp;

use super::entities::{Entities, Pen};
use crate::error::Result;
use crate::geometry::{Path, Placement, Point, Segment, trued};
use crate::iges::{Entry, Kind, Pointer, form};
use crate::mcad::model::Drawing;
use crate::mcad::shape::{Face, UP, X_AXIS, tidy, xyz};

const CURVE_ON_SURFACE: Kind = Kind(142);
const TRIMMED_SURFACE: Kind = Kind(144);
/// A longer run of straight segments is one entity, in a tenth of the room.
const MOST_SEPARATE_LINES: usize = 8;
/// Open CASCADE fails on a line whose ends are nearer than its tolerance, which is this.
const SHORTEST: f64 = 1e-7;

fn has_length(segment: Segment) -> bool {
    segment.bounds().size().length() > SHORTEST
}

pub fn write_drawing(drawing: &Drawing, timestamp: Timestamp, out: &mut dyn Write) -> Result<()> {
    let mut plotter = Plotter::default();
    for level in &drawing.levels {
        let pen = plotter.entities.level(&level.style);
        let mut name = None;
        for face in &level.faces {
            let name = *name.get_or_insert_with(|| plotter.entities.name(&level.style.name));
            plotter.face(face, pen, name);
        }
        for (curves, copies) in &level.curves {
            for curve in curves.iter().filter(|curve| curve.segments().any(has_length)) {
                for &copy in copies {
                    plotter.curve(&curve.placed(copy), pen.entry(Kind::NULL, 0));
                }
                plotter.entities.writer.check()?;
            }
        }
        plotter.entities.writer.check()?;
    }
    plotter.entities.finish(&drawing.name, "flat", timestamp, out)
}

#[derive(Default)]
struct Plotter {
    entities: Entities,
    plane: Option<Pointer>,
}

impl Plotter {
    fn face(&mut self, face: &Face, pen: Pen, name: Pointer) {
        let plane = *self.plane.get_or_insert_with(|| {
            let origin = self.entities.point([0.0; 3]);
            self.entities.plane(origin, UP, X_AXIS)
        });
        let mut bound = |path| {
            let curve = self.curve(path, pen.entry(Kind::NULL, 0).dependent());
            let mut bound = self.entities.writer.add(pen.entry(CURVE_ON_SURFACE, 0).dependent());
            // How it was made is unspecified, and the curve in model space is the one to use.
            bound.integer(0).pointers(&[plane, Pointer::NULL, curve]).integer(2).end()
        };
        let bounds: Vec<_> = face.curves().map(&mut bound).collect();
        let mut surface = self.entities.writer.add(pen.entry(TRIMMED_SURFACE, 0));
        surface.pointer(plane).integer(1).count(face.holes.len()).pointers(&bounds).end_with(&[], &[name]);
    }

    /// `entry` gives the level, colour and status.
    fn curve(&mut self, path: &Path, entry: Entry) -> Pointer {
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
        self.entities.writer.add(Entry { kind: Kind::COMPOSITE_CURVE, ..entry }).list(&parts).end()
    }

    fn segment(&mut self, segment: Segment, entry: Entry) -> Pointer {
        match segment {
            Segment::Line { from, to } => self.entities.line(entry, xyz(from, 0.0), xyz(to, 0.0)),
            Segment::Arc { from, to, centre, clockwise } => {
                // A clockwise arc is a counter-clockwise one turned over.
                let turn = Placement::new(Point::ORIGIN, 0.0, clockwise);
                let entry = Entry { matrix: self.entities.matrix(turn, 0.0), ..entry };
                self.entities.arc(entry, 0.0, [centre, from, to].map(turn.mapper()))
            }
        }
    }

    fn chain(&mut self, lines: &[Segment], entry: Entry) -> Pointer {
        let mut chain = self.entities.writer.add(Entry { kind: Kind::COPIOUS_DATA, form: form::LINEAR_PATH, ..entry });
        // Pairs of x and y, at one z.
        chain.integer(1).count(lines.len() + 1).real(0.0).point(lines[0].ends().0.map(tidy));
        for line in lines {
            chain.point(line.ends().1.map(tidy));
        }
        chain.end()
    }
}
