//! Writes drawings and assemblies as plain IGES 5.3.

mod assembly;
mod brep;
mod drawing;
mod entities;

pub use assembly::write_assembly;
pub use drawing::write_drawing;
