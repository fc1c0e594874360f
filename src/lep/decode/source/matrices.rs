//! Transformation matrices (IGES 4.21) as frames.

use super::frame::ROUNDING;
use super::{Frame, Source};
use crate::geometry::Point;
use crate::iges::{Entity, Kind};
use crate::lep::decode::output::{Found, OUT_OF_PLANE, Skip, cycle, too_deep};
use crate::limits;
use crate::warning::WarningKind;

/// Three rows, each of a rotation and then a translation.
type Rows = [[f64; 4]; 3];

/// `inner`, then `outer`.
fn product(outer: &Rows, inner: &Rows) -> Rows {
    outer.map(|row| {
        std::array::from_fn(|column| {
            (0..3).map(|k| row[k] * inner[k][column]).sum::<f64>() + if column == 3 { row[3] } else { 0.0 }
        })
    })
}

impl Source<'_> {
    /// What the entity's matrix, and those that it leads on to, do in the XY plane.
    #[inline]
    pub fn frame(self, entity: Entity<'_>) -> Found<Frame> {
        if entity.matrix.is_null() {
            return Ok(Frame::IDENTITY);
        }
        if let Some(&frame) = self.frames.borrow().get(&entity.matrix) {
            return Ok(frame);
        }
        let [[a, b, c, x], [d, e, f, y], [g, h, ..]] = self.multiplied(entity)?;
        if [c, f, g, h].iter().any(|tilt| tilt.abs() > ROUNDING) {
            return Err(OUT_OF_PLANE);
        }
        let at = Point::new(self.converted(x), self.converted(y));
        let mut frame = Frame::from_axes(at, Point::new(a, d), Point::new(b, e))?;
        if (frame.scale - 1.0).abs() < ROUNDING {
            frame.scale = 1.0;
        }
        self.frames.borrow_mut().insert(entity.matrix, frame);
        Ok(frame)
    }

    fn multiplied(self, entity: Entity<'_>) -> Found<Rows> {
        let (mut total, mut chain) = (None, Vec::new());
        let mut next = entity.matrix;
        while !next.is_null() {
            let matrix = self.required(next)?;
            if matrix.kind != Kind::MATRIX {
                return Err(Skip::Warn(WarningKind::BadEntity, "its matrix field leads to another kind of entity"));
            } else if chain.contains(&next) {
                return Err(cycle(matrix).into());
            } else if chain.len() == limits::DEPTH {
                return Err(too_deep(matrix.position()).into());
            }
            let value = |row: usize, column: usize| matrix.real_or(1 + 4 * row + column, f64::from(row == column));
            let rows: Rows = std::array::from_fn(|row| std::array::from_fn(|column| value(row, column)));
            total = Some(total.map_or(rows, |inner| product(&rows, &inner)));
            chain.push(next);
            next = matrix.matrix;
        }
        total.ok_or(Skip::Reported)
    }
}
