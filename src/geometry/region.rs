//! Areas bounded by straight edges, and the set operations on them.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::{Bounds, Path, Placement, Point, Tolerance};

/// A closed chain of corners. The first need not be repeated at the end.
pub type Ring = Vec<Point>;

/// One connected area: a counter-clockwise ring, less clockwise holes that lie inside it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polygon {
    pub outer: Ring,
    pub holes: Vec<Ring>,
}

/// Polygons that do not overlap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    pub polygons: Vec<Polygon>,
}

/// The largest grid coordinate that the 32-bit overlay takes without overflow.
const GRID_REACH: f64 = (1 << 29) as f64;

fn edges(ring: &Ring) -> impl Iterator<Item = (Point, Point)> + '_ {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

impl Polygon {
    pub fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    pub fn area(&self) -> f64 {
        self.rings().flat_map(edges).map(|(a, b)| a.cross(b)).sum::<f64>() / 2.0
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.outer.iter().copied())
    }

    pub fn contains(&self, p: Point) -> bool {
        let crosses =
            |&(a, b): &(Point, Point)| (a.y > p.y) != (b.y > p.y) && ((b - a).cross(p - a) > 0.0) == (b.y > a.y);
        self.rings().flat_map(edges).filter(crosses).count() % 2 == 1
    }
}

impl Region {
    /// Everything that the rings wind around. The rings of regions and the outlines of strokes can
    /// be mixed freely here, since none of them winds negatively.
    pub fn union_of<'a>(rings: impl IntoIterator<Item = &'a Ring>, tolerance: Tolerance) -> Self {
        overlay(rings, [], OverlayRule::Subject, tolerance)
    }

    /// What `rings` cover and `cleared` do not, each taken as in [`Self::union_of`].
    pub fn difference_of<'a>(
        rings: impl IntoIterator<Item = &'a Ring>,
        cleared: impl IntoIterator<Item = &'a Ring>,
        tolerance: Tolerance,
    ) -> Self {
        overlay(rings, cleared, OverlayRule::Difference, tolerance)
    }

    /// The inside of `outer` less the insides of `islands`, whichever way each runs.
    pub fn enclosed(outer: &Path, islands: &[Path], tolerance: Tolerance) -> Self {
        let counter_clockwise = |path: &Path| {
            let mut ring = path.flattened(tolerance.chord);
            if edges(&ring).map(|(a, b)| a.cross(b)).sum::<f64>() < 0.0 {
                ring.reverse();
            }
            ring
        };
        let islands: Vec<_> = islands.iter().map(counter_clockwise).collect();
        Self::difference_of([&counter_clockwise(outer)], &islands, tolerance)
    }

    /// What lies inside an odd number of the curves.
    pub fn even_odd<'a>(curves: impl IntoIterator<Item = &'a Path>, tolerance: Tolerance) -> Self {
        let insides = curves.into_iter().map(|curve| Self::enclosed(curve, &[], tolerance));
        let insides: Vec<_> = insides.collect();
        combine(
            insides.iter().flat_map(Self::rings).collect(),
            Vec::new(),
            OverlayRule::Subject,
            FillRule::EvenOdd,
            tolerance,
        )
    }

    pub fn difference(&self, other: &Self, tolerance: Tolerance) -> Self {
        Self::difference_of(self.rings(), other.rings(), tolerance)
    }

    pub fn intersection(&self, other: &Self, tolerance: Tolerance) -> Self {
        overlay(self.rings(), other.rings(), OverlayRule::Intersect, tolerance)
    }

    pub fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        self.polygons.iter().flat_map(Polygon::rings)
    }

    pub fn into_rings(self) -> impl Iterator<Item = Ring> {
        self.polygons.into_iter().flat_map(|polygon| std::iter::once(polygon.outer).chain(polygon.holes))
    }

    pub fn is_empty(&self) -> bool {
        self.polygons.is_empty()
    }

    pub fn area(&self) -> f64 {
        self.polygons.iter().map(Polygon::area).sum()
    }

    pub fn bounds(&self) -> Bounds {
        self.polygons.iter().map(Polygon::bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    pub fn contains(&self, p: Point) -> bool {
        self.polygons.iter().any(|polygon| polygon.contains(p))
    }
}

impl Bounds {
    /// A ring that winds as this one does around every point inside the box, with no more corners
    /// outside it than that takes. Set operations within the box get much cheaper for it.
    pub fn clip_ring(self, ring: &Ring) -> Ring {
        let outside = |p: Point| [p.x < self.min.x, p.x > self.max.x, p.y < self.min.y, p.y > self.max.y];
        let mut kept = Ring::new();
        for (&corner, &next) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            // A corner can go if it and both its neighbours lie beyond one side.
            let sides = kept.last().map(|&last| [last, corner, next].map(outside));
            if !sides.is_some_and(|sides| (0..4).any(|side| sides.iter().all(|beyond| beyond[side]))) {
                kept.push(corner);
            }
        }
        kept
    }
}

impl Placement {
    /// The placed ring, winding as it did before.
    pub fn apply_ring(self, ring: &Ring) -> Ring {
        let mut placed: Ring = ring.iter().copied().map(self.mapper()).collect();
        if self.mirror {
            placed.reverse();
        }
        placed
    }
}

fn overlay<'a>(
    subject: impl IntoIterator<Item = &'a Ring>,
    clip: impl IntoIterator<Item = &'a Ring>,
    rule: OverlayRule,
    tolerance: Tolerance,
) -> Region {
    combine(subject.into_iter().collect(), clip.into_iter().collect(), rule, FillRule::NonZero, tolerance)
}

fn combine(subject: Vec<&Ring>, clip: Vec<&Ring>, rule: OverlayRule, fill: FillRule, tolerance: Tolerance) -> Region {
    let points = || subject.iter().chain(&clip).flat_map(|ring| ring.iter());
    // A fixed grid makes results repeatable and short to print; only a huge board needs a coarser one.
    let reach = points().fold(0.0_f64, |reach, p| reach.max(p.x.abs()).max(p.y.abs())).min(f64::MAX);
    let mut grid = tolerance.grid;
    while reach * grid > GRID_REACH {
        grid /= 10.0;
    }
    let snap = |v: f64| (v * grid).round().clamp(-GRID_REACH, GRID_REACH) as i32;
    let mut overlay = Overlay::<i32>::new_custom(points().count(), IntOverlayOptions::ogc(), Default::default());
    for (rings, role) in [(&subject, ShapeType::Subject), (&clip, ShapeType::Clip)] {
        for ring in rings.iter().filter(|ring| ring.len() > 2) {
            overlay.add_path_iter(ring.iter().map(|p| IntPoint::new(snap(p.x), snap(p.y))), role);
        }
    }
    let ring = |contour: Vec<IntPoint<i32>>| {
        contour.iter().map(|p| Point::new(f64::from(p.x) / grid, f64::from(p.y) / grid)).collect()
    };
    let polygons = overlay.overlay(rule, fill).into_iter().filter_map(|shape| {
        let mut rings = shape.into_iter().map(ring);
        Some(Polygon { outer: rings.next()?, holes: rings.collect() })
    });
    Region { polygons: polygons.collect() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Unit;

    fn square(side: f64) -> Path {
        Path::rounded_box(Point::new(side, side), [0.0; 4])
    }

    #[test]
    fn islands_cut_whichever_way_they_run() {
        let tolerance = Unit::Millimetre.tolerance();
        let clockwise = square(2.0).placed(Placement::new(Point::new(0.5, 0.0), 0.0, true));
        let region = Region::enclosed(&square(10.0), &[square(2.0), clockwise], tolerance);
        assert_eq!(region.area(), 100.0 - 5.0);
        assert!(region.contains(Point::new(3.0, 3.0)) && !region.contains(Point::ORIGIN));
        assert_eq!(Region::even_odd(&[square(10.0), square(4.0), square(2.0)], tolerance).area(), 88.0);
    }

    #[test]
    fn a_clipped_ring_is_shorter_and_the_same_inside_the_box() {
        let tolerance = Unit::Millimetre.tolerance();
        let window = Bounds { min: Point::new(9.0, -1.0), max: Point::new(11.0, 1.0) };
        let ring = Path::circle(Point::ORIGIN, 10.0).flattened(tolerance.chord);
        let clipped = window.clip_ring(&ring);
        let left = |ring| Region::difference_of([&window.corners().to_vec()], [ring], tolerance).area();
        assert!(clipped.len() < ring.len() / 4);
        assert_eq!(left(&clipped), left(&ring));
    }

    #[test]
    fn a_huge_region_falls_back_to_a_coarser_grid() {
        assert_eq!(Region::enclosed(&square(2e9), &[], Unit::Millimetre.tolerance()).area(), 4e18);
    }
}
