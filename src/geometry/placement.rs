//! The one transform by which everything is placed.

use super::unit::rounded;
use super::{Bounds, Point};

/// Rotate counter-clockwise, then negate x if mirrored, then move: the order of IEC 61182-2, 4.3.
///
/// It never scales, so arcs stay arcs and widths stay widths; a scaled shape is a scaled copy.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Placement {
    pub at: Point,
    /// Degrees, from 0 up to but not including 360.
    pub rotation: f64,
    pub mirror: bool,
}

impl Placement {
    pub const IDENTITY: Self = Self::moved(Point::ORIGIN);

    /// Negates y, which makes the mirror image of a package the real one and back.
    pub const FLIP: Self = Self { at: Point::ORIGIN, rotation: 180.0, mirror: true };

    pub fn new(at: Point, degrees: f64, mirror: bool) -> Self {
        Self { at, rotation: Self::normal_angle(degrees), mirror }
    }

    pub const fn moved(at: Point) -> Self {
        Self { at, rotation: 0.0, mirror: false }
    }

    /// The placement whose [`Self::matrix`] has this first column.
    pub fn from_x_axis(at: Point, x_axis: Point, mirror: bool) -> Self {
        let x = if mirror { -x_axis.x } else { x_axis.x };
        Self::new(at, x_axis.y.atan2(x).to_degrees(), mirror)
    }

    /// Degrees in `0..360`, without the noise of trigonometry.
    pub fn normal_angle(degrees: f64) -> f64 {
        if degrees == 0.0 { 0.0 } else { rounded(degrees.rem_euclid(360.0), 1e10) % 360.0 }
    }

    /// `[a, b, c, d]`, where x' = a x + b y and y' = c x + d y. Exact at right angles.
    pub fn matrix(self) -> [f64; 4] {
        let (sin, cos) = match self.rotation {
            0.0 => (0.0, 1.0),
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            degrees => degrees.to_radians().sin_cos(),
        };
        let flip = if self.mirror { -1.0 } else { 1.0 };
        [flip * cos + 0.0, -flip * sin + 0.0, sin, cos]
    }

    pub fn apply(self, p: Point) -> Point {
        self.mapper()(p)
    }

    /// [`Self::apply`] for many points, with the trigonometry done once.
    pub fn mapper(self) -> impl Fn(Point) -> Point + Copy {
        let [a, b, c, d] = self.matrix();
        move |p| Point::new(a * p.x + b * p.y + self.at.x, c * p.x + d * p.y + self.at.y)
    }

    /// A box around the placed box.
    pub fn apply_bounds(self, bounds: Bounds) -> Bounds {
        if bounds.is_empty() { bounds } else { Bounds::of(bounds.corners().map(self.mapper())) }
    }

    /// This placement, then `outer`.
    pub fn then(self, outer: Self) -> Self {
        // A mirror reverses the sense of any rotation that follows it.
        let turn = if self.mirror { -outer.rotation } else { outer.rotation };
        Self::new(outer.apply(self.at), self.rotation + turn, self.mirror != outer.mirror)
    }

    pub fn inverse(self) -> Self {
        let turn = if self.mirror { self.rotation } else { -self.rotation };
        let linear = Self::new(Point::ORIGIN, turn, self.mirror);
        Self { at: Point::ORIGIN - linear.apply(self.at), ..linear }
    }

    /// The same, with `f` applied to each coordinate of its position.
    pub fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self { at: self.at.map(f), ..self }
    }
}
