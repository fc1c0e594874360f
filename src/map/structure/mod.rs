//! The file as a whole, its steps, the copies on a panel, and Profiles.

mod back;
mod document;
mod overlaps;
mod panels;
mod profiles;
mod steps;
mod uncounted;

pub use back::{FileWriter, list_contents, restore_root};
pub use document::Sections;
pub use panels::keep_step;
pub use steps::Steps;
