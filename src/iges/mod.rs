//! IGES 5.3 as records, parameters and entities. Nothing here knows of boards.

mod checksum;
mod compressed;
mod directory;
mod escape;
mod fields;
mod file;
mod global;
mod header;
mod layout;
mod number;
mod read;
mod scan;
mod sections;
#[cfg(test)]
mod tests;
mod text;
mod writer;

pub use checksum::Checksum;
pub use directory::{Entry, Hierarchy, Kind, Pointer, Subordinate, Use, code, form};
pub use escape::escaped;
pub use file::{Entity, File, Pointers};
pub use global::Global;
pub use header::{Header, SYSTEM};
pub use layout::Attribute;
pub use read::read;
pub use scan::Parameter;
pub use writer::{Parameters, Writer};

/// Columns of a record.
pub const RECORD: usize = 80;
/// Columns before the section letter.
pub const DATA_COLUMNS: usize = 72;
/// Columns of a Parameter Data record before its pointer to the directory.
pub const PARAMETER_COLUMNS: usize = 64;
/// Columns of a directory field.
pub const FIELD: usize = 8;
