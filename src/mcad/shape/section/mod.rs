//! Plane areas that a CAD kernel accepts: bounded by lines and true arcs, and nowhere pinched.
//!
//! The set operations are done on polygons, where they are robust. Each edge of the result that
//! lies on a chord of one of the original arcs is then given its circle back.

mod border;
mod cover;
mod pinch;
mod recover;

use rayon::prelude::*;

use crate::geometry::{
    Bounds, BoxIndex, Path, Placement, Point, Polygon, Region, Ring, Segment, Tolerance, Unit, perimeter, signed_area,
};
pub use border::{Border, Lies};
pub use cover::{Cover, Patch};
use recover::Circles;

/// How far a chord strays from its arc during the set operations.
const CHORD: f64 = 0.00025;
/// The thinnest wall or gap that is kept. Arcs on its two sides cannot bulge across it.
pub const THINNEST: f64 = 0.003;
/// Opening one pinch can, rarely, make another.
const ROUNDS: usize = 4;

fn tolerance() -> Tolerance {
    let mut tolerance = Unit::Millimetre.tolerance();
    tolerance.chord = CHORD;
    tolerance
}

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

    /// With x negated, and the material still to the left of each curve.
    pub fn mirrored(&self) -> Self {
        let mirrored = |curve: &Path| curve.placed(Placement::new(Point::ORIGIN, 0.0, true)).reversed();
        Self { outer: mirrored(&self.outer), holes: self.holes.iter().map(mirrored).collect() }
    }

    /// A point that lies within the face, and within the polygon that it was made from.
    pub fn inner_point(&self) -> Point {
        let longest = self.outer.segments().max_by(|a, b| a.length().total_cmp(&b.length()));
        longest.map_or(Point::ORIGIN, |segment| left_of(segment, THINNEST / 2.0))
    }

    /// The face with chords in place of arcs.
    pub fn polygon(&self, sag: f64) -> Polygon {
        Polygon { outer: self.outer.flattened(sag), holes: self.holes.iter().map(|hole| hole.flattened(sag)).collect() }
    }
}

/// The point at this distance to the left of a segment's middle.
pub(super) fn left_of(segment: Segment, distance: f64) -> Point {
    let heading = segment.point_at(0.75) - segment.point_at(0.25);
    segment.point_at(0.5) + Point::new(-heading.y, heading.x) * (distance / heading.length().max(f64::MIN_POSITIVE))
}

#[derive(Debug)]
pub struct Section {
    pub faces: Vec<Face>,
    /// Whether a wall or gap thinner than [`THINNEST`] was opened up.
    pub relieved: bool,
}

impl Section {
    pub fn of(patch: Patch) -> Self {
        let (polygons, relieved) = relieve(patch.region.polygons);
        let circles = Circles::of(&patch.arcs);
        Self { faces: faces(Region { polygons }, |ring| circles.restore(ring)), relieved }
    }
}

/// The polygons with every pinch cut open, and whether there was one.
fn relieve(polygons: Vec<Polygon>) -> (Vec<Polygon>, bool) {
    let (mut sound, mut suspect, mut relieved) = (Vec::new(), without_slivers(polygons), false);
    for _ in 0..ROUNDS {
        let reliefs = pinch::reliefs(&suspect);
        if reliefs.is_empty() {
            break;
        }
        let index = BoxIndex::new(reliefs.iter().map(|ring| Bounds::of(ring.iter().copied())).enumerate());
        let (touched, untouched): (Vec<_>, Vec<_>) =
            suspect.into_iter().partition(|polygon| index.meeting(polygon.bounds()).next().is_some());
        sound.extend(untouched);
        let opened = Region::difference_of(touched.iter().flat_map(Polygon::rings), &reliefs, tolerance());
        (suspect, relieved) = (without_slivers(opened.polygons), true);
    }
    sound.extend(suspect);
    (sound, relieved)
}

/// The region's polygons without specks and slivers, each ring made a curve by `curve`.
pub fn faces(region: Region, curve: impl Fn(&Ring) -> Option<Path> + Sync) -> Vec<Face> {
    let face = |polygon: Polygon| {
        Some(Face { outer: curve(&polygon.outer)?, holes: polygon.holes.iter().filter_map(&curve).collect() })
    };
    without_slivers(region.polygons).into_par_iter().filter_map(face).collect()
}

fn without_slivers(mut polygons: Vec<Polygon>) -> Vec<Polygon> {
    polygons.retain(|polygon| !is_sliver(&polygon.outer));
    for polygon in &mut polygons {
        polygon.holes.retain(|hole| !is_sliver(hole));
    }
    polygons
}

/// Whether the ring is on average less than a micrometre wide.
fn is_sliver(ring: &Ring) -> bool {
    2.0 * signed_area(ring).abs() <= 0.001 * perimeter(ring)
}
