//! Converts a file to the other format, on standard output.
//!
//!     cargo run --example convert fixtures/demo.xml > demo.igs

use lepconv::{Board, WriteOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let board = Board::open(std::env::args_os().nth(1).ok_or("usage: convert FILE")?)?;
    let options = WriteOptions::new(board.format().other());
    for warning in board.write(std::io::stdout().lock(), &options)? {
        eprintln!("warning: {warning}");
    }
    eprintln!("{}", board.summary());
    Ok(())
}
