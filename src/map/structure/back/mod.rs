//! The root element, the steps, their StepRepeats and their Profiles.

mod document;
mod panels;
mod profiles;
mod steps;

pub use document::{list_contents, restore_root};
pub use steps::FileWriter;
