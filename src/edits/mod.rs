//! Notices what was edited in one of our IGES files, and warns of each edit that is lost.
//!
//! A file that is made from XML carries a [`Seal`]. While that holds, nothing else here runs. Once it
//! is broken, each of the two steps back to XML is undone, and the result is compared with what went in:
//!
//! | Step | Undone by | Compared in |
//! |---|---|---|
//! | Entities to the model | Encoding the design again | [`ignored`] |
//! | The model to XML | Mapping the XML to a design again | [`lost`] |
//!
//! Neither knows which edits can be carried back. The seal tells which fields were touched. Those are
//! compared, and the few that a board is built from. What merely follows from an edit is no loss.

mod facts;
mod field;
mod ignored;
mod keys;
mod lost;
mod seal;
#[cfg(test)]
mod tests;

pub use ignored::warn_of_ignored;
pub use lost::warn_of_lost;
pub use seal::{Edits, FoundSeal, Seal};
