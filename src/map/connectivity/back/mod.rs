//! Padstacks and nets as elements.

mod nets;
mod sites;

pub use nets::restore_nets;
pub use sites::{SitePart, SiteWriter, fresh_padstacks, noted_parts, pins_on_sites};
