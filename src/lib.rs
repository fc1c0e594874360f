//! Converts printed-board data between IPC-2581 and IGES LEP.
#![allow(dead_code, unused_imports)]

mod check;
mod diff;
mod error;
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
mod view;
mod warning;

pub use error::{Error, ErrorKind, Result};
pub use warning::{Position, Warning, WarningKind};
