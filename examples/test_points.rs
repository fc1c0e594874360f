//! Lists where a probe can touch each side: the pads marked as test points, and those of parts called TP-something.
//!
//!     cargo run --example test_points tests/it/read_api/inches.xml

use lepconv::{Board, Pad, Side};

fn is_test_point(pad: &Pad) -> bool {
    // KiCad 8 spells a designator `CMP:TP1`.
    let is_called_so = pad.ref_des.is_some_and(|name| name.trim_start_matches("CMP:").starts_with("TP"));
    pad.copper.is_some() && (pad.test_point || is_called_so)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let board = Board::open(std::env::args_os().nth(1).ok_or("usage: test_points FILE")?)?;
    let pads: Vec<_> = board.pads().filter(is_test_point).collect();
    for (side, other) in [(Side::Top, Side::Bottom), (Side::Bottom, Side::Top)] {
        println!("{side:?}");
        for copy in board.copies() {
            // On a panel, a mirrored copy lies face down.
            let shown = if copy.mirrored { other } else { side };
            for pad in pads.iter().filter(|pad| pad.step == copy.step && pad.side == Some(shown)) {
                let [x, y] = copy.place(pad.at_mm);
                println!("  {} at {x:.3}, {y:.3} mm", pad.net.unwrap_or("no net").escape_debug());
            }
        }
    }
    Ok(())
}
