//! What matrices and scale factors do, as far as they keep shapes flat and similar.

use crate::geometry::{Placement, Point, Tolerance};
use crate::lep::Shape;
use crate::lep::decode::output::{Found, OUT_OF_PLANE};

/// How far a matrix may be from a rotation, since senders print as few as three digits.
pub(super) const ROUNDING: f64 = 1e-3;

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

    /// A function that rounds away the noise of arithmetic, unless the frame only swaps and negates and so adds none.
    pub fn rounder(self, tolerance: Tolerance) -> impl Fn(f64) -> f64 + Copy {
        let Placement { at, rotation, .. } = self.placement;
        let exact = self.scale == 1.0 && at == Point::ORIGIN && matches!(rotation, 0.0 | 90.0 | 180.0 | 270.0);
        move |length| if exact { length } else { tolerance.computed(length) }
    }

    pub fn apply(self, point: Point, tolerance: Tolerance) -> Point {
        self.placement.apply(point * self.scale).map(self.rounder(tolerance))
    }

    pub fn place(self, inner: Placement, tolerance: Tolerance) -> Placement {
        Placement { at: self.apply(inner.at, tolerance), ..inner.then(self.placement) }
    }

    /// An instance only moves; its figure is scaled apart.
    pub fn transform(self, shape: &mut Shape, tolerance: Tolerance) {
        if self != Self::IDENTITY {
            shape.transform(self.scale, self.placement, self.rounder(tolerance));
        }
    }
}
