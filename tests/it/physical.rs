//! The physical board as a LEP reader sees it, whichever way the exporter stated it.

mod cuts;
mod holes;
mod parts;
mod unmodelled;

use crate::trips::{convert, source};

fn case(name: &str) -> String {
    source(&format!("board/{name}.xml"))
}

fn as_revision_c(xml: &str) -> String {
    convert(xml, "board.xml", &["--revision", "C"]).0
}
