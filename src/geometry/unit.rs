//! Units of length, and every tolerance that depends on one.

/// A board keeps its source's unit, so that no coordinate is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Millimetre,
    Inch,
    Micron,
}

impl Unit {
    /// Millimetres in one of this unit.
    pub fn mm(self) -> f64 {
        match self {
            Self::Millimetre => 1.0,
            Self::Inch => 25.4,
            Self::Micron => 0.001,
        }
    }

    pub fn tolerance(self) -> Tolerance {
        // The grid stays near 10 nm, and on round numbers of the unit.
        let (grid, decimals) = match self {
            Self::Millimetre => (1e5, 1e9),
            Self::Inch => (1e6, 1e9),
            Self::Micron => (1e2, 1e6),
        };
        Tolerance { chord: 0.001 / self.mm(), same_place: 0.0005 / self.mm(), grid, decimals }
    }
}

/// Tolerances in a board's own unit.
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    /// How far a chord may stray from the arc that it stands for: 1 µm.
    pub chord: f64,
    /// Points this close are one place: 0.5 µm.
    pub same_place: f64,
    /// Steps in one unit of the grid that polygon operations snap to.
    pub grid: f64,
    /// Steps in one unit of the finest digit that a source file is taken to mean.
    decimals: f64,
}

impl Tolerance {
    /// Drops the noise from a computed length, keeping three digits more than [`Self::restored`].
    pub fn computed(self, length: f64) -> f64 {
        rounded(length, self.decimals * 1e3)
    }

    /// The source's number again, from a length that was transformed and transformed back.
    pub fn restored(self, length: f64) -> f64 {
        rounded(length, self.decimals)
    }
}

/// Rounds to a whole number of `1 / steps`, unless that is finer than an `f64` can tell.
pub(super) fn rounded(value: f64, steps: f64) -> f64 {
    let scaled = value * steps;
    // Adding zero turns -0 into 0.
    if scaled.abs() < 4e15 { scaled.round() / steps + 0.0 } else { value }
}
