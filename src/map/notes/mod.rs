//! The `ipc2581:` properties, which carry what LEP has no place for.
//!
//! The note of an element is a property named `ipc2581:<Element>`. Its values are pairs of an
//! attribute's name and value, and pointers to the notes of its children. A value of no type is a
//! vacancy, and an integer is the [`Key`] of the object whose name belongs there.

mod chain;
mod digest;
mod draft;
mod keys;
mod reader;
mod vocabulary;
mod writer;

pub use chain::Chain;
pub use digest::Digest;
pub use draft::Draft;
pub use keys::{Key, Keys};
pub use reader::{Kind, NoteReader, attribute, file_record, find_record, format_version};
pub use vocabulary::{FORMAT, Mark, PREFIX, Record};
pub use writer::{Note, NoteBuffer, NoteWriter, has_irregular_path, held, no_vacancy, vacant};
