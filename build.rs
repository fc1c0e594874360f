//! Generates the XML types from `schema/`.
fn main() {}
