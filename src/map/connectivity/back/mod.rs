//! Padstacks and nets as elements.

mod nets;
mod sites;

pub use nets::restore_nets;
pub use sites::{SitePart, SiteWriter, noted_parts, pins_on_sites, unplaced_padstacks};
