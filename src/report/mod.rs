//! Shop reports.
