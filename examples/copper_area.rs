//! Lists how much of the board, or of the panel, each copper layer covers.
//!
//!     cargo run --example copper_area fixtures/demo.xml

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let board = lepconv::Board::open(std::env::args_os().nth(1).ok_or("usage: copper_area FILE")?)?;
    println!("outline: {:.1} mm²", board.outline()?.region().area_mm2());
    for layer in board.layers().filter(|layer| layer.copper.is_some()) {
        let artwork = board.artwork(&layer.name)?;
        println!("{}: {:.1} mm²", layer.name.escape_debug(), artwork.region.area_mm2());
        for warning in &artwork.warnings {
            eprintln!("warning: {warning}");
        }
    }
    Ok(())
}
