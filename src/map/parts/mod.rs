//! Packages, the components that place them, and their part numbers.

mod back;
mod components;
mod conventions;
mod mounting;
mod numbers;
mod packages;
#[cfg(test)]
mod tests;

pub use back::{complete_bom, restore_component, restore_package, supply_real_packages};
pub use components::{Part, StepParts, WiredPin};
pub use conventions::{Convention, Fits, choose, vote};
pub use numbers::bom_digest;
pub use packages::Packages;

use crate::lep::BomLine;

/// What the steps of one file share.
pub struct Parts {
    pub packages: Packages,
    numbers: numbers::PartNumbers,
    /// What the exporter is known to mean by a mirrored component.
    usual: Convention,
}

impl Parts {
    /// `exporter` is the name and revision of the program that wrote the file.
    pub fn new(bom: Vec<BomLine>, exporter: Option<(&str, &str)>) -> Self {
        let usual = exporter.map_or(Convention::STANDARD, |(name, revision)| Convention::of_exporter(name, revision));
        Self { packages: Packages::default(), numbers: numbers::PartNumbers::new(bom), usual }
    }

    /// What the exporter is expected to mean by the Xform of a part that is mirrored, or is not.
    pub fn expected(&self, mirrored: bool) -> Convention {
        if mirrored { self.usual } else { Convention::STANDARD }
    }
}
