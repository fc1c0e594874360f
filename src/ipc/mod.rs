//! IPC-2581 and IEC 61182-2 as XML: the vocabulary, reading, writing and the revisions.

mod builder;
mod checksum;
mod compare;
mod conform;
mod date;
mod document;
mod lexical;
mod read;
mod revision;
#[cfg(test)]
mod tests;
mod tree;
mod validate;
mod vocabulary;
mod words;
mod write;
pub mod xml;

pub use builder::Builder;
pub use checksum::Checksum;
pub use compare::compare;
pub use conform::{EMBEDDED, EXPOSED, STACKUP_REF, conform};
pub use date::local_time;
pub use document::{Document, Element, Value};
pub use read::read;
pub use revision::Revision;
pub use tree::Tree;
pub use validate::{ViolationKind, validate};
pub use vocabulary::{Attr, Tag};
pub use write::write;

/// The namespace of every revision.
const NAMESPACE: &str = "http://webstds.ipc.org/2581";
/// What Altium writes for copper that is on no net.
pub const NO_NET: &str = "No Net";
