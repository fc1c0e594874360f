//! IPC-2581 to LEP and back. `docs/mapping.md` describes the result, and `docs/architecture.md` has
//! the glossary.
//!
//! Going forward, an element becomes LEP objects plus a *note*: the element itself, with a *vacancy*
//! wherever an object holds the value. Going back, a note becomes a *draft*, whose vacancies are
//! filled from the objects. An object without a note, or one that no longer fits its note, is written
//! *fresh*.
//!
//! [`forward`] and [`back`] show the order of the passes. Each folder below maps one part of a board,
//! with its way back in `back`, and uses only the folders listed before it.
//!
//! | Folder | Job |
//! |---|---|
//! | [`notes`] | Writes and reads notes |
//! | [`context`] | What every pass needs: the design, the notes, the warnings |
//! | [`edits`] | Notices that a file of format 1 was changed |
//! | [`layers`] | Layers and levels |
//! | [`artwork`] | Elements that draw, and the dictionaries |
//! | [`parts`] | Packages, components and their part numbers |
//! | [`connectivity`] | Padstacks, pins, and the net of each |
//! | [`features`] | What lies on each layer |
//! | [`structure`] | The file, its steps, panels and Profiles |

mod artwork;
mod assemblies;
mod back;
mod catalog;
mod connectivity;
mod context;
mod edits;
mod features;
mod forward;
mod layers;
mod migration;
mod notes;
mod pad_pins;
mod parts;
mod structure;
mod unmodelled;

pub use artwork::MISSING_GLYPH;
pub use assemblies::assembly_numbers;
pub use back::to_ipc;
pub use catalog::catalog;
pub use context::Dialect;
pub use forward::to_lep;
pub use migration::migrate;
pub use pad_pins::noted_pins;
pub use structure::keep_step;
pub use unmodelled::{Purpose, warn_of_unmodelled};

use crate::lep::Design;

/// Whether the design came from IPC-2581 and can restore it.
pub fn carries_source(design: &Design) -> bool {
    notes::format_version(design).is_some() && !context::unit_was_changed(design)
}

/// The name of the property that marks an IGES file as made from IPC-2581.
pub fn format_property() -> &'static str {
    notes::Record::Format.spelling()
}

/// Whose a property is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    /// It keeps something of the source's XML.
    Source,
    /// It marks what was made for LEP readers out of something else in the file.
    Derived,
    /// Another program's, or a tag of the protocol.
    Foreign,
}

/// Judges a property by its name.
pub fn provenance(name: &str) -> Provenance {
    if name == notes::Record::Derived.spelling() {
        Provenance::Derived
    } else if name.starts_with(notes::PREFIX) {
        Provenance::Source
    } else {
        Provenance::Foreign
    }
}
