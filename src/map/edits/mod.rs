//! Notices changes to an IGES file that the XML cannot follow, so that none is lost in silence.

mod blanking;
mod derived;

pub use derived::{key_derived_nets, shapes_digest, warn_of_derived};

use super::context::{Back, Forward};

/// Comes last, since until then what is derived is known by having [`Forward::derived`] and nothing else.
pub fn record(cx: &mut Forward) {
    derived::record_digests(cx);
    blanking::record(cx);
}

pub fn verify(cx: &mut Back) {
    derived::verify_digests(cx);
    blanking::verify(cx);
}
