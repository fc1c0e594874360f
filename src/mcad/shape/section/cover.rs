//! Areas as polygons that remember the arcs which their chords stand for.

use super::{CHORD, left_of, tolerance};
use crate::geometry::{LineEnd, Path, Point, Region, Ring, Segment, Stroke, signed_area, trued};

/// Shapes that may overlap.
#[derive(Clone, Debug, Default)]
pub struct Cover {
    /// Fit for [`Region::union_of`].
    rings: Vec<Ring>,
    arcs: Vec<Segment>,
}

/// Shapes that have been merged.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    pub region: Region,
    pub(super) arcs: Vec<Segment>,
}

fn arcs_of(curve: &Path) -> impl Iterator<Item = Segment> {
    curve.segments().filter(|segment| matches!(segment, Segment::Arc { .. }))
}

impl Cover {
    /// Adds the inside of a closed curve less that of its islands. They may cross and run either way.
    pub fn fill(&mut self, outer: &Path, islands: &[Path]) {
        let (outer, islands) = (trued(outer), Vec::from_iter(islands.iter().map(trued)));
        self.rings.extend(Region::enclosed(&outer, &islands, tolerance()).into_rings());
        self.arcs.extend(islands.iter().chain([&outer]).flat_map(arcs_of));
    }

    /// The same, but faster, for exact curves that are known not to cross.
    pub fn fill_simple(&mut self, outer: &Path, islands: &[Path]) {
        for (index, curve) in std::iter::once(outer).chain(islands).enumerate() {
            let mut ring = curve.flattened(CHORD);
            if (signed_area(&ring) > 0.0) != (index == 0) {
                ring.reverse();
            }
            self.rings.push(ring);
            self.arcs.extend(arcs_of(curve));
        }
    }

    /// Adds a widened path.
    pub fn stroke(&mut self, path: &Path, stroke: Stroke) {
        let radius = stroke.width / 2.0;
        for &corner in &path.points {
            self.arcs.extend(Path::circle(corner, radius).segments());
        }
        if path.bends.is_empty() || stroke.end != LineEnd::Round {
            self.rings.push(stroke.around(path, CHORD));
            return;
        }
        // The sides of a widened arc lie on their circles only if they are drawn as arcs themselves.
        for segment in trued(path).segments() {
            let (from, to) = segment.ends();
            let Segment::Arc { centre, clockwise, .. } = segment else {
                self.rings.push(stroke.outline(&[from, to], CHORD));
                continue;
            };
            let middle = from.distance(centre);
            let aside = |p: Point, by: f64| centre + (p - centre) * ((middle + by).max(0.0) / middle);
            let mut band = Path::starting_at(aside(from, radius));
            band.arc_to(aside(to, radius), centre, clockwise);
            band.line_to(aside(to, -radius));
            if middle > radius {
                band.arc_to(aside(from, -radius), centre, !clockwise);
            }
            band.close();
            for curve in [band, Path::circle(from, radius), Path::circle(to, radius)] {
                self.fill_simple(&curve, &[]);
            }
        }
    }

    pub fn add(&mut self, other: Self) {
        self.rings.extend(other.rings);
        self.arcs.extend(other.arcs);
    }

    /// A point just inside each of its boundaries.
    pub fn inner_points(&self) -> impl Iterator<Item = Point> {
        self.rings.iter().filter_map(|ring| {
            let sides = ring.windows(2).map(|ends| Segment::Line { from: ends[0], to: ends[1] });
            Some(left_of(sides.max_by(|a, b| a.length().total_cmp(&b.length()))?, CHORD))
        })
    }

    pub fn vertices(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    pub fn merged(self) -> Patch {
        Patch { region: Region::union_of(&self.rings, tolerance()), arcs: self.arcs }
    }
}

impl From<Patch> for Cover {
    fn from(patch: Patch) -> Self {
        Self { rings: patch.region.into_rings().collect(), arcs: patch.arcs }
    }
}

impl Patch {
    /// What lies inside an odd number of the closed curves.
    pub fn even_odd(curves: &[Path]) -> Self {
        let curves: Vec<_> = curves.iter().map(trued).collect();
        Self { region: Region::even_odd(&curves, tolerance()), arcs: curves.iter().flat_map(arcs_of).collect() }
    }

    pub fn less(mut self, cuts: Cover) -> Self {
        if !cuts.rings.is_empty() {
            self.region = Region::difference_of(self.region.rings(), &cuts.rings, tolerance());
            self.arcs.extend(cuts.arcs);
        }
        self
    }

    pub fn plus(self, other: Self) -> Self {
        let mut both = Cover::from(self);
        both.add(other.into());
        both.merged()
    }

    pub fn within(mut self, other: &Self) -> Self {
        self.region = self.region.intersection(&other.region, tolerance());
        self.arcs.extend(&other.arcs);
        self
    }
}
