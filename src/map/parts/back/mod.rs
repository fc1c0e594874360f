//! Packages, components and part numbers as elements.

mod bom;
mod components;
mod packages;

pub use bom::complete_bom;
pub use components::restore_component;
pub use packages::restore_package;
