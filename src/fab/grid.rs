//! The grid of whole nanometres on which every file of a package is written.

use std::fmt;

use crate::geometry::{Bounds, Point, Tolerance, Unit};

/// Readers that hold a coordinate in 32 bits reach this far from the origin.
const REACH: Nanometres = Nanometres(2_147_000_000);

/// The tolerances of geometry that is in millimetres, as all geometry in this folder is.
pub fn tolerance() -> Tolerance {
    Unit::Millimetre.tolerance()
}

/// A length or coordinate. It is shown in millimetres, always with a decimal point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Nanometres(pub i64);

impl Nanometres {
    pub fn of(mm: f64) -> Self {
        // The nudge settles a value that lies, but for noise, half way between two steps.
        Self((mm * 1e6 + 0.5001_f64.copysign(mm)) as i64)
    }

    /// A size that people read, to a tenth of a micrometre. That keeps every whole number of mils, and makes
    /// Altium's 0.299999 mm 0.3 again.
    pub fn nominal(mm: f64) -> Self {
        Self(Self::of(mm / 100.0).0.saturating_mul(100))
    }

    pub fn mm(self) -> f64 {
        self.0 as f64 / 1e6
    }

    pub fn is_in_reach(self) -> bool {
        (-REACH.0..=REACH.0).contains(&self.0)
    }
}

impl fmt::Display for Nanometres {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, mut fraction) = (self.0.unsigned_abs() / 1_000_000, self.0.unsigned_abs() % 1_000_000);
        let mut digits = 6;
        while digits > 1 && fraction.is_multiple_of(10) {
            fraction /= 10;
            digits -= 1;
        }
        write!(f, "{}{whole}.{fraction:0digits$}", if self.0 < 0 { "-" } else { "" })
    }
}

/// A point of the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Dot {
    pub x: Nanometres,
    pub y: Nanometres,
}

impl Dot {
    pub fn of(mm: Point) -> Self {
        Self { x: Nanometres::of(mm.x), y: Nanometres::of(mm.y) }
    }

    pub fn mm(self) -> Point {
        Point::new(self.x.mm(), self.y.mm())
    }

    pub fn is_in_reach(self) -> bool {
        self.x.is_in_reach() && self.y.is_in_reach()
    }
}

/// Whether the grid holds all of a box.
pub fn reaches(mm: Bounds) -> bool {
    Dot::of(mm.min).is_in_reach() && Dot::of(mm.max).is_in_reach()
}

/// A place, as messages give it: to the micrometre.
pub fn place(mm: Point) -> String {
    let Point { x, y } = mm.map(|v| (v * 1e3).round() / 1e3 + 0.0);
    format!("({x}, {y}) mm")
}
