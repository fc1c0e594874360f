//! The IGES entities that drawings and solids are made of.

use std::io::Write;

use jiff::Timestamp;
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::geometry::{Placement, Point, Unit};
use crate::iges::{Entry, Header, Kind, Pointer, Use, Writer, form};
use crate::mcad::model::Style;
use crate::mcad::shape::{tidy, xyz};

const DIRECTION: Kind = Kind(123);
const PLANE_SURFACE: Kind = Kind(190);
/// The line font pattern.
const SOLID_LINE: i32 = 1;

/// A level and a colour, as directory fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pen {
    level: i32,
    color: i32,
}

impl Pen {
    pub fn entry(self, kind: Kind, form: i16) -> Entry {
        Entry { level: self.level, color: self.color, line_font: SOLID_LINE, ..Entry::new(kind, form) }
    }
}

#[derive(Default)]
pub struct Entities {
    pub writer: Writer,
    levels: i32,
    directions: FxHashMap<[u64; 3], Pointer>,
    matrices: FxHashMap<[u64; 12], Pointer>,
}

impl Entities {
    /// The next level, named and coloured.
    pub fn level(&mut self, style: &Style) -> Pen {
        self.levels += 1;
        let level = self.levels;
        self.writer
            .add(Entry { level, ..Entry::new(Kind::PROPERTY, form::LEVEL_FUNCTION) })
            .count(2)
            .integer(0)
            .string(&style.name)
            .end();
        let percentages = style.colour.map(|channel| (f64::from(channel) / 0.0255).round() / 100.0);
        let color = self.writer.add(Entry::new(Kind::COLOR, 0).used_as(Use::Definition)).reals(&percentages).end();
        Pen { level, color: color.negated() }
    }

    pub fn name(&mut self, name: &str) -> Pointer {
        self.writer.add(Entry::new(Kind::PROPERTY, form::NAME).dependent()).count(1).string(name).end()
    }

    pub fn point(&mut self, at: [f64; 3]) -> Pointer {
        self.writer.add(Entry::new(Kind::POINT, 0).dependent()).reals(&at).pointer(Pointer::NULL).end()
    }

    pub fn direction(&mut self, vector: [f64; 3]) -> Pointer {
        let vector = vector.map(|v| v + 0.0);
        let entry = Entry::new(DIRECTION, 0).dependent().used_as(Use::Definition);
        *self.directions.entry(vector.map(f64::to_bits)).or_insert_with(|| self.writer.add(entry).reals(&vector).end())
    }

    pub fn plane(&mut self, point: Pointer, normal: [f64; 3], reference: [f64; 3]) -> Pointer {
        let parts = [point, self.direction(normal), self.direction(reference)];
        self.writer.add(Entry::new(PLANE_SURFACE, 1).dependent()).pointers(&parts).end()
    }

    pub fn line(&mut self, entry: Entry, from: [f64; 3], to: [f64; 3]) -> Pointer {
        self.writer.add(Entry { kind: Kind::LINE, ..entry }).reals(&from).reals(&to).end()
    }

    /// A counter-clockwise arc, given by its centre, start and end.
    pub fn arc(&mut self, entry: Entry, z: f64, points: [Point; 3]) -> Pointer {
        let coordinates = points.map(|p| [p.x, p.y].map(tidy));
        self.writer.add(Entry { kind: Kind::ARC, ..entry }).real(tidy(z)).reals(coordinates.as_flattened()).end()
    }

    /// The placement as a rigid motion in space, in which a mirror is half a turn about y.
    pub fn matrix(&mut self, placement: Placement, z: f64) -> Pointer {
        if placement == Placement::IDENTITY && z == 0.0 {
            return Pointer::NULL;
        }
        let ([a, b, c, d], [x, y, z]) = (placement.matrix(), xyz(placement.at, z));
        let rows = [a, b, 0.0, x, c, d, 0.0, y, 0.0, 0.0, if placement.mirror { -1.0 } else { 1.0 }, z];
        let add = || self.writer.add(Entry::new(Kind::MATRIX, 0)).reals(&rows).end();
        *self.matrices.entry(rows.map(f64::to_bits)).or_insert_with(add)
    }

    pub fn finish(self, product: &str, profile: &str, timestamp: Timestamp, out: &mut dyn Write) -> Result<()> {
        let mut header = Header::new(product, Unit::Millimetre, timestamp);
        header.description = format!("{} in its {profile} profile", header.description);
        self.writer.finish(&header, out)
    }
}
