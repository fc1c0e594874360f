//! Lists the length of each net's tracks, on all copper layers together.
//!
//!     cargo run --example track_length fixtures/demo.xml

use std::collections::BTreeMap;

use lepconv::Board;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let board = Board::open(std::env::args_os().nth(1).ok_or("usage: track_length FILE")?)?;
    let mut lengths = BTreeMap::new();
    for layer in board.layers().filter(|layer| layer.copper.is_some()) {
        for shape in board.shapes(&layer.name)? {
            if let (Some(net), Some(length)) = (shape.net, shape.track_length_mm()) {
                *lengths.entry((shape.step, net)).or_insert(0.0) += length;
            }
        }
    }
    for ((step, net), length) in lengths {
        println!("{} {}: {length:.3} mm", step.escape_debug(), net.escape_debug());
    }
    Ok(())
}
