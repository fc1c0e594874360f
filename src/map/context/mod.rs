//! What every pass of a conversion needs, and no more. Passes take it as `cx`.

mod back;
mod bound;
mod forward;
mod units;

pub use back::{Back, Dialect};
pub use bound::Bound;
pub use forward::Forward;
pub use units::{parse_unit, unit_spelling, unit_was_changed};
