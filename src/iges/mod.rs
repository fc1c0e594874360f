//! IGES 5.3 as records, parameters and entities. Nothing here knows of boards.

mod directory;
mod escape;
mod fields;
mod header;
mod number;
mod writer;

pub use directory::{Entry, Hierarchy, Kind, Pointer, Status, Subordinate, Use};
pub use escape::escaped;
pub use header::Header;
pub use writer::{Parameters, Writer};

/// Columns of a record.
const RECORD: usize = 80;
/// Columns before the section letter.
const DATA_COLUMNS: usize = 72;
/// Columns of a Parameter Data record before its pointer to the directory.
const PARAMETER_COLUMNS: usize = 64;
/// Columns of a directory field.
const FIELD: usize = 8;
