//! Other programs' opinions of the shape fixtures. They need `gerbv`, and a `python3` with gerbonara:
//!
//!     cargo test --test it fabrication::judges -- --ignored

use super::artwork::shape_fixtures;
use super::{assert_shows, package};
use crate::reader::Artwork;
use crate::support::{Run, Scratch};
use crate::trips::{source, to_lep};

const INCH: f64 = 25.4;
/// About so many along a picture's longer side.
const PIXELS: f64 = 1500.0;

/// Any warning is an error too.
const PARSE: &str = "
import sys, warnings
from gerbonara import ExcellonFile, GerberFile
warnings.simplefilter('error', SyntaxWarning)
for name in sys.argv[1:]:
    (GerberFile if name.endswith('.gbr') else ExcellonFile).open(name)
print(len(sys.argv) - 1)
";

#[track_caller]
fn assert_gerbv_draws(gerber: &str, expected: &Artwork) {
    let [left, bottom, right, top] =
        if expected.pieces.is_empty() { [-9.0, -9.0, 9.0, 9.0] } else { expected.extent() };
    // gerbv takes its window in inches, and short arguments only.
    let [x, y] = [left, bottom].map(|mm| (((mm - 1.0) / INCH) * 100.0).floor() / 100.0);
    let (width, height) = ((right + 1.0) / INCH - x, (top + 1.0) / INCH - y);
    let dpi = (PIXELS / width.max(height)).floor();
    let [width, height] = [width, height].map(|inches| ((inches * dpi).ceil() + 0.5) / dpi);

    let scratch = Scratch::new();
    let window = [format!("--dpi={dpi}"), format!("--origin={x};{y}"), format!("--window_inch={width:.5}x{height:.5}")];
    let mut gerbv = scratch.write("a.gbr", gerber).command("gerbv");
    gerbv.args(["-x", "png", "-B", "0", "-b", "#000000", "-f", "#FFFFFFFF", "-o", "a.png"]).args(window).arg("a.gbr");
    let run = Run::from(gerbv.output().expect("gerbv is installed"));
    if expected.pieces.is_empty() && !scratch.path("a.png").exists() {
        return;
    }
    run.ok();
    let picture = &tiny_skia::Pixmap::decode_png(&scratch.bytes("a.png")).unwrap();
    let pixel = |mm: f64, origin: f64| ((mm / INCH - origin) * dpi) as u32;
    assert_shows(expected, 2.0 * INCH / dpi, |height| {
        move |along| picture.pixel(pixel(along, x), picture.height() - 1 - pixel(height, y)).unwrap().red() > 127
    });
}

#[test]
#[ignore = "needs gerbv"]
fn gerbv_draws_every_shape_fixture() {
    for (name, xml) in shape_fixtures() {
        let (lep, package) = (to_lep(&xml), package(&xml, &[]));
        for level in lep.levels().into_iter().filter(|level| level.layer > 0) {
            let expected = Artwork { name: format!("{name}, {}", level.name), ..lep.layer(&level.name) };
            assert_gerbv_draws(&package.files[package.copper(level.layer)], &expected);
        }
    }
}

#[test]
#[ignore = "needs gerbonara"]
fn gerbonara_parses_every_file() {
    let boards = [
        "demo",
        "shapes/text-plain",
        "boards/awkward-text",
        "boards/kicad9",
        "boards/blind-vias",
        "boards/nested-panels",
    ];
    let boards = boards.map(|name| (name.replace('/', "-"), source(&format!("{name}.xml"))));
    let scratch = Scratch::new();
    for (board, xml) in shape_fixtures().into_iter().chain(boards) {
        for (name, text) in
            package(&xml, &[]).files.iter().filter(|(name, _)| name.ends_with(".gbr") || name.ends_with(".drl"))
        {
            scratch.write(&format!("{board}/{name}"), text);
        }
    }
    let files = scratch.files();
    let run = Run::from(scratch.command("python3").args(["-c", PARSE]).args(&files).output().unwrap()).ok();
    assert_eq!(run.stdout.trim(), files.len().to_string());
}
