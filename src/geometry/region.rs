//! Areas bounded by straight edges, and the set operations on them.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;

use super::overlay::Operation;
use super::{Bounds, BoxIndex, Path, Placement, Point, Tolerance};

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

pub(super) fn edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + '_ {
    ring.iter().copied().zip(ring.iter().skip(1).chain(ring.first()).copied())
}

/// The area within a ring: negative if it runs clockwise.
pub fn signed_area(ring: &[Point]) -> f64 {
    // Measured from a corner, so that a ring far from the origin loses no digits.
    edges(ring).map(|(a, b)| (a - ring[0]).cross(b - ring[0])).sum::<f64>() / 2.0
}

pub fn perimeter(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| a.distance(b)).sum()
}

impl Polygon {
    pub fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        std::iter::once(&self.outer).chain(&self.holes)
    }

    pub fn area(&self) -> f64 {
        self.rings().map(|ring| signed_area(ring)).sum()
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.outer.iter().copied())
    }

    pub fn contains(&self, p: Point) -> bool {
        let crosses =
            |&(a, b): &(Point, Point)| (a.y > p.y) != (b.y > p.y) && ((b - a).cross(p - a) > 0.0) == (b.y > a.y);
        self.rings().flat_map(|ring| edges(ring)).filter(crosses).count() % 2 == 1
    }
}

impl Region {
    /// Everything that the rings wind around. The rings of regions and the outlines of strokes can
    /// be mixed freely here, since none of them winds negatively.
    pub fn union_of<'a>(rings: impl IntoIterator<Item = &'a Ring>, tolerance: Tolerance) -> Self {
        operation(OverlayRule::Subject, tolerance).apply(rings, [])
    }

    /// What `rings` cover and `cleared` do not, each taken as in [`Self::union_of`].
    pub fn difference_of<'a>(
        rings: impl IntoIterator<Item = &'a Ring>,
        cleared: impl IntoIterator<Item = &'a Ring>,
        tolerance: Tolerance,
    ) -> Self {
        operation(OverlayRule::Difference, tolerance).apply(rings, cleared)
    }

    /// The inside of `outer` less the insides of `islands`, whichever way each runs.
    pub fn enclosed(outer: &Path, islands: &[Path], tolerance: Tolerance) -> Self {
        let counter_clockwise = |path: &Path| {
            let mut ring = path.flattened(tolerance.chord);
            if signed_area(&ring) < 0.0 {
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
        Operation { fill: FillRule::EvenOdd, ..operation(OverlayRule::Subject, tolerance) }
            .apply(insides.iter().flat_map(Self::rings), [])
    }

    pub fn intersection(&self, other: &Self, tolerance: Tolerance) -> Self {
        operation(OverlayRule::Intersect, tolerance).apply(self.rings(), other.rings())
    }

    pub fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        self.polygons.iter().flat_map(Polygon::rings)
    }

    pub fn into_rings(self) -> impl Iterator<Item = Ring> {
        self.polygons.into_iter().flat_map(|polygon| std::iter::once(polygon.outer).chain(polygon.holes))
    }

    /// Rings that cover the region between them: each polygon with holes is cut through them.
    pub fn into_simple_rings(self, tolerance: Tolerance) -> Vec<Ring> {
        let (mut pending, mut rings) = (self.polygons, Vec::new());
        while let Some(polygon) = pending.pop() {
            let Some(hole) = polygon.holes.get(polygon.holes.len() / 2) else {
                rings.push(polygon.outer);
                continue;
            };
            let (all, x) = (polygon.bounds().grown(tolerance.chord), Bounds::of(hole.iter().copied()).centre().x);
            for half in
                [Bounds { max: Point::new(x, all.max.y), ..all }, Bounds { min: Point::new(x, all.min.y), ..all }]
            {
                let parts = Self::difference_of(polygon.rings(), [&half.corners().to_vec()], tolerance).polygons;
                // A hole too thin for the grid to cut is filled, so that this ends.
                let settled = |part: Polygon| match part.holes.len() < polygon.holes.len() {
                    true => part,
                    false => Polygon { holes: Vec::new(), ..part },
                };
                pending.extend(parts.into_iter().map(settled));
            }
        }
        rings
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

    /// For each point, the index of the polygon that it lies in.
    pub fn locate(&self, points: &[Point]) -> Vec<Option<usize>> {
        let index = BoxIndex::new(points.iter().map(|&p| Bounds::of([p])).enumerate());
        // Every crossing toggles its polygon's number. Polygons do not overlap, so at most one is left.
        let (mut numbers, mut near) = (vec![0_usize; points.len()], Vec::new());
        for (polygon, number) in self.polygons.iter().zip(1..) {
            for ring in polygon.rings() {
                near.clear();
                near.extend(index.meeting(Bounds::of(ring.iter().copied())).map(|n| (points[n], n)));
                if near.is_empty() {
                    continue;
                }
                near.sort_unstable_by(|a, b| a.0.y.total_cmp(&b.0.y));
                for (a, b) in edges(ring) {
                    let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
                    let level =
                        near[near.partition_point(|(p, _)| p.y < low.y)..].iter().take_while(|(p, _)| p.y < high.y);
                    level.filter(|(p, _)| (high - low).cross(*p - low) > 0.0).for_each(|&(_, n)| numbers[n] ^= number);
                }
            }
        }
        numbers.into_iter().map(|number| number.checked_sub(1).filter(|&index| index < self.polygons.len())).collect()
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

impl BoxIndex {
    /// As [`Bounds::clip_ring`], for all of the boxes at once.
    pub fn shorten_ring(&self, ring: &Ring) -> Ring {
        let mut kept = Vec::from_iter(ring.first().copied());
        self.shorten_run(ring, &mut kept);
        kept
    }

    /// Adds what is needed of a run after its first corner. A straight edge in its place changes nothing outside its box.
    fn shorten_run(&self, run: &[Point], kept: &mut Ring) {
        // Fewer corners than this cost less to sweep than to look up.
        const SHORT: usize = 6;
        if run.len() < SHORT {
            kept.extend(run.iter().skip(1));
        } else if self.meeting(Bounds::of(run.iter().copied())).next().is_none() {
            kept.extend(run.last());
        } else {
            self.shorten_run(&run[..=run.len() / 2], kept);
            self.shorten_run(&run[run.len() / 2..], kept);
        }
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

fn operation(rule: OverlayRule, tolerance: Tolerance) -> Operation {
    Operation { rule, fill: FillRule::NonZero, tolerance }
}
