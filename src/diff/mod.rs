//! Differences between two boards.
