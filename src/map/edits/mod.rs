//! Notices changes to a file of format 1, by the records that it has for that.
//!
//! Later files have none of these records. They carry a seal instead: see `crate::edits`.

mod blanking;
mod derived;

pub use derived::{key_derived_nets, shapes_digest, warn_of_derived};

use super::context::Back;

pub fn verify(cx: &mut Back) {
    derived::verify_digests(cx);
    blanking::verify(cx);
}
