//! What exporters mean by a component's Xform. They differ on the bottom side.

use crate::geometry::Placement;

/// How a stated rotation and mirror become the placement that puts pins on their pads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Convention(u8);

impl Convention {
    const TOGGLES_MIRROR: u8 = 1;
    const NEGATES_ANGLE: u8 = 2;
    const ADDS_HALF_TURN: u8 = 4;

    /// Rotate, then negate x if mirrored (IEC 61182-2, 4.3), as Allegro, Altium and KiCad 10 do.
    pub const STANDARD: Self = Self(0);
    /// The package is flipped already, and the angle is the true one.
    pub const KICAD_8: Self = Self(Self::TOGGLES_MIRROR);
    /// The package is flipped already, and the true angle is 180° less the stated one.
    pub const KICAD_9: Self = Self(Self::TOGGLES_MIRROR | Self::NEGATES_ANGLE | Self::ADDS_HALF_TURN);

    /// All eight, the likelier first.
    pub const ALL: [Self; 8] =
        [Self::STANDARD, Self::KICAD_9, Self::KICAD_8, Self(6), Self(4), Self(2), Self(3), Self(5)];

    /// What this exporter is known to mean by a mirrored component. It only breaks ties.
    pub fn of_exporter(software: &str, revision: &str) -> Self {
        let mut numbers = revision.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse::<u32>().ok());
        match numbers.next() {
            _ if !software.to_ascii_lowercase().contains("kicad") => Self::STANDARD,
            Some(8) => Self::KICAD_8,
            Some(10..) => Self::STANDARD,
            _ => Self::KICAD_9,
        }
    }

    /// Every convention is its own inverse, so this also gives the stated placement of a true one.
    pub fn apply(self, placement: Placement) -> Placement {
        let has = |bit| self.0 & bit != 0;
        let angle = if has(Self::NEGATES_ANGLE) { -placement.rotation } else { placement.rotation };
        let turn = if has(Self::ADDS_HALF_TURN) { 180.0 } else { 0.0 };
        Placement::new(placement.at, angle + turn, placement.mirror != has(Self::TOGGLES_MIRROR))
    }

    pub fn number(self) -> i32 {
        self.0.into()
    }

    pub fn from_number(number: i32) -> Self {
        Self((number & 7) as u8)
    }
}

/// The NonstandardAttribute by which a Component that was restated says that it follows the standard,
/// whatever the program that first wrote the file is known for.
pub const RESTATED: &str = "standard_xform";

/// Which conventions put one component's pins on its pads, in the order of [`Convention::ALL`].
pub type Fits = [bool; 8];

/// The convention that fits most of the components; `usual` if it is among the best.
pub fn vote(fits: impl Iterator<Item = Fits>, usual: Convention) -> Convention {
    let votes = fits.fold([0_usize; 8], |votes, fits| std::array::from_fn(|n| votes[n] + usize::from(fits[n])));
    let ranked = Convention::ALL.into_iter().zip(votes).rev();
    ranked.max_by_key(|&(convention, votes)| (votes, convention == usual)).map_or(usual, |best| best.0)
}

/// `elected` if it fits this component, else the likeliest that does.
pub fn choose(fits: Fits, elected: Convention) -> Option<Convention> {
    let fitting = || Convention::ALL.into_iter().zip(fits).filter(|pair| pair.1).map(|pair| pair.0);
    fitting().find(|&convention| convention == elected).or_else(|| fitting().next())
}
