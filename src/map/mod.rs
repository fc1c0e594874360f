//! IPC-2581 to LEP and back. `docs/mapping.md` describes the result.
//!
//! Each file maps one concept, with its [`Forward`] half beside its [`Back`] half. Going forward,
//! an element becomes LEP objects plus a *note*: the element itself with a blank wherever LEP holds
//! the value. Going back, a note becomes a [`draft::Draft`] whose blanks are filled from the objects.
//! An object without a note, or one that no longer fits its note, is written *fresh*.

mod back;
mod blanking;
mod bom;
mod bom_lines;
mod carry;
mod catalog;
mod chains;
mod components;
mod conventions;
mod derived;
mod document;
mod draft;
mod features;
mod figures;
mod forward;
mod fresh;
mod holes;
mod instances;
mod layers;
mod marks;
mod nets;
mod note;
mod packages;
mod padstacks;
mod panels;
mod paths;
mod patterns;
mod pins;
mod places;
mod polarity;
mod primitives;
mod profiles;
mod shapes;
mod sites;
mod steps;
mod style;
#[cfg(test)]
mod tests;
mod text;
mod units;
mod xform;

use back::Back;
pub use catalog::catalog;
use forward::Forward;
pub use panels::keep_step;

use crate::error::Result;
use crate::ipc::Document;
use crate::lep::{Design, Step};
use crate::warning::Warnings;

/// Whose habits the XML follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Those of the exporter that wrote the source.
    Source,
    /// The standard's, ready for [`crate::ipc::conform`].
    Standard,
}

pub fn to_lep(document: &Document, warnings: &mut Warnings) -> Result<Design> {
    Forward::new(document, warnings).run()
}

pub fn to_ipc(design: &Design, dialect: Dialect, warnings: &mut Warnings) -> Result<Document> {
    if design.steps.is_empty() {
        // A part library has no board, but IPC-2581 keeps packages and padstacks in a step.
        let mut design = design.clone();
        design.steps.push(Step { name: design.names.intern("library"), ..Step::default() });
        return Back::new(&design, dialect, warnings).run();
    }
    Back::new(design, dialect, warnings).run()
}

/// Whether the design came from IPC-2581 and can restore it.
pub fn carries_source(design: &Design) -> bool {
    note::format_version(design).is_some() && !units::unit_was_changed(design)
}

/// The name of the property that marks an IGES file as made from IPC-2581.
pub fn format_property() -> &'static str {
    note::Record::Format.spelling()
}
