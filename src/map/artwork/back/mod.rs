//! LEP shapes as elements: from their notes where they still fit those, else fresh.

mod dictionaries;
mod fresh;
mod nesting;
mod placement;
mod restore;

pub use dictionaries::ShapeWriter;
pub use fresh::fresh_outline;
pub use nesting::Nesting;
pub use placement::{place, placed};
