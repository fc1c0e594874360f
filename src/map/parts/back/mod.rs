//! Packages, components and part numbers as elements.

mod bom;
mod components;
mod designators;
mod packages;
mod real_packages;

pub use bom::complete_bom;
pub use components::restore_component;
pub use packages::restore_package;
pub use real_packages::supply_real_packages;
