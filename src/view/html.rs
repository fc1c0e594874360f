//! The scene as one page, with the script that draws it. `page/board.js` reads what is packed here.

use std::io::{Result, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::scene::{BACKGROUND, Colour, Layer, Mark, Scene, Thing};
use super::symbol::{Paint, Symbol, line_cap};
use super::{Request, escaped};
use crate::check::CheckReport;
use crate::geometry::{Bounds, LineEnd, Placement, Point};
use crate::warning::Warning;

const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = concat!(
    include_str!("page/board.js"),
    include_str!("page/camera.js"),
    include_str!("page/painter.js"),
    include_str!("page/screen.js"),
    include_str!("page/gestures.js"),
    include_str!("page/panels.js"),
    include_str!("page/main.js"),
);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    steps_per_mm: f64,
    background: Colour,
    frame: [i64; 4],
    /// Path data, paint, width and box.
    symbols: Vec<(String, &'static str, i64, [i64; 4])>,
    layers: &'a [Layer],
    boards: Vec<PackedBoard>,
    things: &'a [Thing],
    nets: &'a [String],
    /// Each with what its kind means and where it first arose.
    warnings: Vec<(&'a Warning, &'static str, String)>,
    compared: bool,
    checked: Option<Checked<'a>>,
}

/// What a check says beyond its findings, which are among the things.
#[derive(Serialize)]
struct Checked<'a> {
    /// Each broken rule's id and meaning, and how often it is broken.
    rules: Vec<(&'static str, &'static str, u64)>,
    skipped: &'a [String],
}

#[derive(Serialize)]
struct PackedBoard {
    copies: Vec<[i64; 3]>,
    /// For each layer, six columns: symbol, x, y, pose, net and thing. Each number is the change
    /// from the one before it, which packs well.
    marks: Vec<[Vec<i64>; 6]>,
}

pub fn write(scene: &Scene, request: &Request, out: &mut dyn Write) -> Result<()> {
    // Names from the file reach the page only inside this base64, where none can be markup.
    let mut packed = GzEncoder::new(Vec::new(), Compression::new(4));
    packed.write_all(&serde_json::to_vec(&data(scene, request))?)?;
    // A browser takes the digest after it has made line ends uniform.
    let [style, script] = [STYLE, SCRIPT].map(|text| text.replace("\r\n", "\n"));
    write!(
        out,
        include_str!("page/page.html"),
        title = escaped(request.title),
        data = STANDARD.encode(packed.finish()?),
        style_digest = STANDARD.encode(Sha256::digest(&style)),
        script_digest = STANDARD.encode(Sha256::digest(&script)),
        style = style,
        script = script,
    )
}

fn data<'a>(scene: &'a Scene, request: &Request<'a>) -> Data<'a> {
    let boards = scene.boards.iter().map(|board| PackedBoard {
        copies: board.copies.iter().copied().map(placement).collect(),
        marks: board.marks.iter().map(|marks| columns(marks)).collect(),
    });
    Data {
        steps_per_mm: scene.steps_per_mm,
        background: BACKGROUND,
        frame: corners(scene.frame()),
        symbols: scene.symbols.iter().map(symbol).collect(),
        layers: &scene.layers,
        boards: boards.collect(),
        things: &scene.things,
        nets: &scene.nets,
        warnings: request.warnings.iter().map(|w| (w, w.kind.meaning(), w.position.to_string())).collect(),
        compared: request.diff.is_some(),
        checked: request.findings.map(checked),
    }
}

fn checked(report: &CheckReport) -> Checked<'_> {
    let firsts = report.findings().chunk_by(|a, b| a.rule == b.rule).map(|group| &group[0]);
    let rules = firsts.map(|first| (first.rule, first.meaning(), report.count(first.rule))).collect();
    Checked { rules, skipped: report.skipped() }
}

fn symbol(symbol: &Symbol) -> (String, &'static str, i64, [i64; 4]) {
    let (paint, width) = match symbol.paint {
        Paint::NonZero => ("nonzero", 0),
        Paint::EvenOdd => ("evenodd", 0),
        Paint::Hairline => (line_cap(LineEnd::Round), 0),
        Paint::Stroke { width, end } => (line_cap(end), width),
    };
    (symbol.to_string(), paint, width, corners(symbol.bounds()))
}

fn corners(Bounds { min, max }: Bounds) -> [i64; 4] {
    [min.x, min.y, max.x, max.y].map(|steps| steps.round() as i64)
}

/// X, y and the pose: twice the rotation in millionths of a degree, plus one if mirrored.
fn placement(Placement { at: Point { x, y }, rotation, mirror }: Placement) -> [i64; 3] {
    [x as i64, y as i64, 2 * (rotation * 1e6).round() as i64 + i64::from(mirror)]
}

fn columns(marks: &[Mark]) -> [Vec<i64>; 6] {
    let mut columns: [Vec<i64>; 6] = Default::default();
    let mut previous = [0; 6];
    for mark in marks {
        let [x, y, pose] = placement(mark.placement);
        let net = mark.meaning.net.map_or(-1, |net| net.index() as i64);
        let thing = mark.meaning.thing.map_or(-1, |thing| thing.index() as i64);
        let row = [mark.symbol.index() as i64, x, y, pose, net, thing];
        for ((column, value), before) in columns.iter_mut().zip(row).zip(previous) {
            column.push(value.saturating_sub(before));
        }
        previous = row;
    }
    columns
}
