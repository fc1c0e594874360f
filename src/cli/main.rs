//! The `lepconv` command.
fn main() {}
