//! The integration tests, in one binary to save link time.

mod boards;
mod check;
mod cli;
mod dialects;
mod diff;
mod edits;
mod fabrication;
mod fidelity;
mod foreign;
mod frozen;
mod inline;
mod layers;
mod mcad;
mod physical;
mod primitives;
mod properties;
mod read_api;
mod reader;
mod reports;
mod shapes;
mod snapshots;
mod support;
mod trips;
mod wiring;
