//! Plane areas that a CAD kernel accepts: bounded by lines and true arcs, and nowhere pinched.
//!
//! The set operations are done on polygons, where they are robust. Each edge of the result that
//! lies on a chord of one of the original arcs is then given its circle back.

mod pinch;
mod recover;

use crate::geometry::{Path, Polygon, Region, Ring, Tolerance, Unit, perimeter, signed_area};
pub use crate::geometry::{fitted, halves, trued};
use recover::Circles;

/// How far a chord strays from its arc during the set operations.
const CHORD: f64 = 0.00025;
/// The thinnest wall or gap that is kept. Arcs on its two sides cannot bulge across it.
pub const THINNEST: f64 = 0.003;
/// Opening one pinch can, rarely, make another.
const ROUNDS: usize = 4;

/// One connected area. The material is to the left of each curve.
#[derive(Clone, Debug)]
pub struct Face {
    pub outer: Path,
    pub holes: Vec<Path>,
}

impl Face {
    pub fn curves(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.outer).chain(&self.holes)
    }
}

#[derive(Debug)]
pub struct Section {
    pub faces: Vec<Face>,
    /// Whether a wall or gap thinner than [`THINNEST`] was opened up.
    pub relieved: bool,
}

impl Section {
    /// What lies inside an odd number of `outlines` and inside none of `cuts`. All are closed.
    pub fn new(outlines: &[Path], cuts: &[Path]) -> Self {
        let mut tolerance = Unit::Millimetre.tolerance();
        tolerance.chord = CHORD;
        let [outlines, cuts] = [outlines, cuts].map(|curves| curves.iter().map(trued).collect::<Vec<_>>());
        let removed: Vec<Ring> =
            cuts.iter().flat_map(|cut| Region::enclosed(cut, &[], tolerance).into_rings()).collect();
        let mut region = Region::difference_of(Region::even_odd(&outlines, tolerance).rings(), &removed, tolerance);
        let relieved = relieve(&mut region, tolerance);
        let circles = Circles::of(outlines.iter().chain(&cuts));
        Self { faces: faces(region, |ring| circles.restore(ring)), relieved }
    }
}

fn relieve(region: &mut Region, tolerance: Tolerance) -> bool {
    for round in 0..ROUNDS {
        let reliefs: Vec<_> = region.polygons.iter().flat_map(pinch::reliefs).collect();
        if reliefs.is_empty() {
            return round > 0;
        }
        *region = Region::difference_of(region.rings(), &reliefs, tolerance);
    }
    true
}

/// The region's polygons without specks and slivers, each ring made a curve by `curve`.
pub fn faces(region: Region, curve: impl Fn(&Ring) -> Option<Path>) -> Vec<Face> {
    let curve = |ring: &Ring| Some(ring).filter(|ring| !is_sliver(ring)).and_then(&curve);
    let face = |polygon: &Polygon| {
        Some(Face { outer: curve(&polygon.outer)?, holes: polygon.holes.iter().filter_map(curve).collect() })
    };
    region.polygons.iter().filter_map(face).collect()
}

/// Whether the ring is on average less than a micrometre wide.
fn is_sliver(ring: &Ring) -> bool {
    2.0 * signed_area(ring).abs() <= 0.001 * perimeter(ring)
}
