//! The integration tests, in one binary to save link time.
#![allow(dead_code)]

mod cli;
mod reports;
mod support;
