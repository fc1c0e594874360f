//! Readers that share no code with lepconv, so that a fault cannot cancel itself out.
//!
//! The IGES side knows standard LEP only: it never looks at an `ipc2581:` property.

mod artwork;
mod board;
mod drawing;
mod gerber;
mod records;
mod xml;

pub use artwork::{Artwork, Point, Transform, assert_near};
pub use board::{Board, Hole};
pub use gerber::{Drills, Gerber};
pub use records::{Entity, Iges, Parameter};
pub use xml::Element;
