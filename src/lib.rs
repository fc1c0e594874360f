//! Converts printed-board data between IPC-2581 (IEC 61182-2) and IGES LEP, both ways.
//!
//! A [`Board`] is read from either format and written to either:
//!
//! ```
//! use lepconv::{Board, DiffOptions, Format, WriteOptions};
//!
//! let board = Board::open("fixtures/demo.xml")?;
//! let mut iges = Vec::new();
//! for warning in board.write(&mut iges, &WriteOptions::new(Format::Iges))? {
//!     eprintln!("warning: {warning}");
//! }
//!
//! let again = Board::from_bytes(&iges)?;
//! assert!(board.diff(&again, &DiffOptions::default())?.is_empty());
//! # Ok::<(), lepconv::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Convert, repair, or export for mechanical CAD | [`Board::write`] |
//! | Order a board: Gerber, drill files and the assembler's tables | [`Board::write`] with [`Format::Gerber`] |
//! | List parts and nets | [`Board::components`], [`Board::packages`], [`Board::bom_lines`], [`Board::nets`] |
//! | Measure copper | [`Board::layers`], [`Board::artwork`], [`Board::shapes`], [`Board::pads`] |
//! | Measure the bare board | [`Board::outline`], [`Board::holes`], [`Board::slots`], [`Board::stackups`] |
//! | Take a panel apart | [`Board::steps`], [`Board::copies`], [`Board::keep_step`] |
//! | Describe a file | [`Input::info`] |
//! | Compare | [`Board::diff`], [`Input::roundtrip`] |
//! | Check conformance and connectivity | [`Input::check`], [`Input::check_with`] |
//! | Make a table or a picture | [`Board::report`], [`Board::view`] |
//!
//! Whatever is guessed, repaired or left out is a [`Warning`]; whatever stops a job is an [`Error`].
//! Large files are worked on in parallel, on the current `rayon` pool, and the output does not
//! depend on its size.
//!
//! The default feature `cli` builds the `lepconv` command. Turn it off to use the library alone.

// The command names the library as any other program would.
#[cfg(feature = "cli")]
extern crate self as lepconv;

mod catalog;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod decimal;
mod diff;
mod edits;
mod error;
mod fab;
mod facade;
mod geometry;
mod iges;
mod ipc;
mod lep;
mod limits;
mod map;
mod mcad;
mod names;
mod natural;
mod report;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod view;
mod warning;

pub use check::{CheckReport, CopperSpot, Finding, Severity};
pub use diff::{Diff, Difference, DifferenceKind, Place};
pub use error::{Error, ErrorKind, Result};
pub use facade::{
    Artwork, Board, Bom, BomLine, Change, CheckOptions, Component, Curve, DiffOptions, EntityCount, Format, Geometry,
    Hole, Info, Input, Layer, LineEnd, Net, Outline, Package, PackagePin, Pad, Pin, Polygon, Profile, Reach, Region,
    Role, RoundTrip, Segment, Shape, Side, Slot, Source, Stackup, StackupLayer, Step, StepCopy, Summary, ViewOptions,
    WriteOptions,
};
pub use ipc::Revision;
pub use report::{ReportFormat, ReportKind};
pub use view::ViewFormat;
pub use warning::{Position, Warning, WarningKind};
