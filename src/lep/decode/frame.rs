//! Transformation matrices and scale factors, as far as they keep shapes flat and similar.

use super::{Decoder, Found, OUT_OF_PLANE, Skip, cycle, too_deep};
use crate::geometry::{Placement, Point, Tolerance};
use crate::iges::{Entity, Kind};
use crate::lep::Shape;
use crate::limits;
use crate::warning::WarningKind;

/// How far a matrix may be from a rotation, since senders print as few as three digits.
const ROUNDING: f64 = 1e-3;

/// Scale about the origin, then place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub scale: f64,
    pub placement: Placement,
}

impl Frame {
    pub const IDENTITY: Self = Self::of(Placement::IDENTITY);

    pub const fn of(placement: Placement) -> Self {
        Self { scale: 1.0, placement }
    }

    /// The frame that maps the axes to these, if they are square to each other and equally long.
    pub fn from_axes(at: Point, x_axis: Point, y_axis: Point) -> Found<Self> {
        let scale = x_axis.length();
        let similar =
            (y_axis.length() / scale - 1.0).abs() < ROUNDING && (x_axis.dot(y_axis) / scale / scale).abs() < ROUNDING;
        let placement = Placement::from_x_axis(at, x_axis, x_axis.cross(y_axis) < 0.0);
        if similar { Ok(Self { scale, placement }) } else { Err(OUT_OF_PLANE) }
    }

    /// An instance's scale factors, of which a negative one is a mirror.
    pub fn scaled(x: f64, y: f64) -> Found<Self> {
        match (x, y) {
            // Zero is what senders write who mean the default.
            (0.0 | 1.0, 0.0 | 1.0) => Ok(Self::IDENTITY),
            _ => Self::from_axes(Point::ORIGIN, Point::new(x, 0.0), Point::new(0.0, if y == 0.0 { x } else { y })),
        }
    }

    /// This frame, then `outer`.
    pub fn then(self, outer: Self, tolerance: Tolerance) -> Self {
        if self == Self::IDENTITY {
            return outer;
        }
        Self { scale: self.scale * outer.scale, placement: outer.place(self.placement, tolerance) }
    }

    pub fn moved(mut self, by: Point) -> Self {
        self.placement.at = if self.placement.at == Point::ORIGIN { by } else { self.placement.at + by };
        self
    }

    /// Drops the noise of arithmetic, unless the frame only swaps and negates and so adds none.
    pub fn tidier(self, tolerance: Tolerance) -> impl Fn(f64) -> f64 + Copy {
        let Placement { at, rotation, .. } = self.placement;
        let exact = self.scale == 1.0 && at == Point::ORIGIN && matches!(rotation, 0.0 | 90.0 | 180.0 | 270.0);
        move |length| if exact { length } else { tolerance.computed(length) }
    }

    pub fn apply(self, point: Point, tolerance: Tolerance) -> Point {
        self.placement.apply(point * self.scale).map(self.tidier(tolerance))
    }

    pub fn place(self, inner: Placement, tolerance: Tolerance) -> Placement {
        Placement { at: self.apply(inner.at, tolerance), ..inner.then(self.placement) }
    }

    /// An instance only moves; its figure is scaled apart.
    pub fn transform(self, shape: &mut Shape, tolerance: Tolerance) {
        if self != Self::IDENTITY {
            shape.transform(self.scale, self.placement, self.tidier(tolerance));
        }
    }
}

type Rows = [[f64; 4]; 3];

/// `inner`, then `outer`.
fn product(outer: &Rows, inner: &Rows) -> Rows {
    outer.map(|row| {
        std::array::from_fn(|column| {
            (0..3).map(|k| row[k] * inner[k][column]).sum::<f64>() + if column == 3 { row[3] } else { 0.0 }
        })
    })
}

impl Decoder<'_> {
    /// What the entity's matrix, and those that it leads on to, do in the XY plane.
    #[inline]
    pub(super) fn frame(&mut self, entity: Entity<'_>) -> Found<Frame> {
        if entity.matrix.is_null() {
            return Ok(Frame::IDENTITY);
        }
        if let Some(&frame) = self.source.frames.get(&entity.matrix) {
            return Ok(frame);
        }
        let [[a, b, c, x], [d, e, f, y], [g, h, ..]] = self.multiplied(entity)?;
        if [c, f, g, h].iter().any(|tilt| tilt.abs() > ROUNDING) {
            return Err(OUT_OF_PLANE);
        }
        let mut frame = Frame::from_axes(
            Point::new(x, y).map(|length| self.converted(length)),
            Point::new(a, d),
            Point::new(b, e),
        )?;
        if (frame.scale - 1.0).abs() < ROUNDING {
            frame.scale = 1.0;
        }
        self.source.frames.insert(entity.matrix, frame);
        Ok(frame)
    }

    fn multiplied(&self, entity: Entity<'_>) -> Found<Rows> {
        let (mut total, mut chain) = (None, Vec::new());
        let mut next = entity.matrix;
        while !next.is_null() {
            let matrix = self.follow(next)?;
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
        total.ok_or(Skip::Known)
    }
}
