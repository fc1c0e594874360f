//! Tells the cutouts of an outline from its outer edges. The model keeps both as plain closed curves.

use super::grid::tolerance;
use crate::geometry::{BoxIndex, Path, Point, Polygon, Region, signed_area};
use crate::limits;

/// How many sides of a curve are asked what lies within it. One is not enough, since curves may share a side.
const PROBES: usize = 15;
/// How far within a side that is asked, in millimetres: clear of the error of its chords.
const DEPTH: f64 = 0.02;

/// Whether each curve of an outline is a cutout, which it is if there is no board just within it.
pub fn classify(curves: &[Path]) -> Vec<bool> {
    if curves.len() < 2 {
        return vec![false; curves.len()];
    }
    let probes: Vec<_> = curves.iter().map(probes).collect();
    let mut pieces = Region::even_odd(curves, tolerance()).locate(&probes.concat()).into_iter();
    let is_cutout = |own: &Vec<Point>| 2 * pieces.by_ref().take(own.len()).filter(Option::is_none).count() > own.len();
    probes.iter().map(is_cutout).collect()
}

/// Whether each cutout has one of the edges within it.
pub fn hold_any(cutouts: &[Path], edges: &[Path]) -> Vec<bool> {
    if cutouts.is_empty() {
        return Vec::new();
    }
    let boxes: Vec<_> = edges.iter().map(Path::bounds).collect();
    let index = BoxIndex::new(boxes.iter().copied().enumerate());
    let holds = |cutout: &Path| {
        let room = cutout.bounds().grown(DEPTH);
        let near = index.meeting(room).take(limits::NEIGHBOURS);
        near.filter(|&n| room.contains(boxes[n].min) && room.contains(boxes[n].max)).any(|n| {
            let within = Polygon { outer: cutout.flattened(tolerance().chord), holes: Vec::new() };
            probes(&edges[n]).first().is_some_and(|&p| within.contains(p))
        })
    };
    cutouts.iter().map(holds).collect()
}

/// Points just within the longest sides of a closed curve.
fn probes(curve: &Path) -> Vec<Point> {
    let ring = curve.flattened(tolerance().chord);
    let depth = DEPTH.copysign(signed_area(&ring));
    let sides = ring.windows(2).map(|side| (side[0], side[1] - side[0]));
    let mut sides: Vec<_> = sides.filter(|(_, along)| along.length() > 0.0).collect();
    sides.sort_by(|a, b| b.1.length().total_cmp(&a.1.length()));
    let within =
        |&(from, along): &(Point, Point)| from + along * 0.5 + Point::new(-along.y, along.x) * (depth / along.length());
    sides.iter().take(PROBES).map(within).collect()
}
