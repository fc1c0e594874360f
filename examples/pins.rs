//! Lists each net with its pins and their places.
//!
//!     cargo run --example pins fixtures/demo.xml

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let board = lepconv::Board::open(std::env::args_os().nth(1).ok_or("usage: pins FILE")?)?;
    for net in board.nets() {
        println!("{}", net.name.escape_debug());
        for pin in &net.pins {
            let [x, y] = pin.at_mm;
            println!("  {}.{} at {x:.3}, {y:.3} mm", pin.ref_des.escape_debug(), pin.number.escape_debug());
        }
    }
    Ok(())
}
