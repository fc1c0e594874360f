//! Set operations on rings. One sweep over a whole layer outgrows the processor's caches, so the
//! rings are first sorted into those that can meet, and only those are swept together.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::integer::OverlayInt;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;
use rayon::prelude::*;

use super::region::{edges, signed_area};
use super::{Bounds, Point, Polygon, Region, Ring, Tolerance, clusters};

/// The largest grid coordinates that the two engines take without overflow.
const REACH_32: f64 = (1_u32 << 29) as f64;
const REACH_64: f64 = (1_u64 << 60) as f64;
/// Fewer rings than this are not worth sorting.
const FEW_RINGS: usize = 64;
/// Small clusters share a sweep until it has this many corners.
const CORNERS_AT_ONCE: usize = 1000;

type Operand<'a> = (&'a Ring, ShapeType);

#[derive(Clone, Copy)]
pub struct Operation {
    pub rule: OverlayRule,
    pub fill: FillRule,
    pub tolerance: Tolerance,
}

impl Operation {
    pub fn apply<'a>(
        self,
        subject: impl IntoIterator<Item = &'a Ring>,
        clip: impl IntoIterator<Item = &'a Ring>,
    ) -> Region {
        let subject = subject.into_iter().map(|ring| (ring, ShapeType::Subject));
        let operands = subject.chain(clip.into_iter().map(|ring| (ring, ShapeType::Clip)));
        let operands: Vec<_> = operands.filter(|(ring, _)| ring.len() > 2).collect();
        if operands.len() < FEW_RINGS { Region { polygons: self.sweep(&operands) } } else { self.in_parts(&operands) }
    }

    pub(super) fn in_parts(self, operands: &[Operand]) -> Region {
        // The margin keeps apart what snapping to the grid might bring together.
        let margin = self.tolerance.chord;
        let boxes: Vec<_> =
            operands.par_iter().map(|(ring, _)| Bounds::of(ring.iter().copied()).grown(margin)).collect();
        let cuts = |n: usize| {
            self.rule == OverlayRule::Difference && operands[n].1 == ShapeType::Clip && signed_area(operands[n].0) > 0.0
        };
        let is_solitary = clusters::solitary(&boxes, |n| operands[n].0, cuts);
        let (solitary, others): (Vec<_>, Vec<_>) = (0..operands.len()).partition(|&n| is_solitary[n]);
        let (mut batches, mut corners) = (Vec::new(), usize::MAX);
        for cluster in clusters::clusters(&boxes, &others) {
            if cluster.iter().all(|&n| operands[n].1 == ShapeType::Clip) {
                continue;
            }
            if corners >= CORNERS_AT_ONCE {
                batches.push(Vec::new());
                corners = 0;
            }
            corners += cluster.iter().map(|&n| operands[n].0.len()).sum::<usize>();
            batches.last_mut().into_iter().for_each(|batch| batch.extend(cluster.iter().map(|&n| operands[n])));
        }
        let (polygons, cuts) = rayon::join(
            || batches.par_iter().flat_map_iter(|batch| self.sweep(batch)).collect(),
            || solitary.par_iter().flat_map_iter(|&n| self.inside(operands[n].0)).collect(),
        );
        punched(Region { polygons }, cuts)
    }

    /// What one counter-clockwise ring covers. Most antipads are convex, and need no sweep.
    fn inside(self, ring: &Ring) -> Vec<Polygon> {
        let grid = self.tolerance.grid;
        let mut outer: Ring = ring.iter().map(|p| p.map(|v| (v * grid).round() + 0.0)).collect();
        outer.dedup();
        if outer.first() == outer.last() {
            outer.pop();
        }
        if !is_convex(&outer) {
            return Self { rule: OverlayRule::Subject, ..self }.sweep(&[(ring, ShapeType::Subject)]);
        }
        outer.iter_mut().for_each(|p| *p = p.map(|v| v / grid));
        vec![Polygon { outer, holes: Vec::new() }]
    }

    pub(super) fn sweep(self, operands: &[Operand]) -> Vec<Polygon> {
        let corners = operands.iter().flat_map(|(ring, _)| ring.iter());
        let reach = corners.fold(0.0_f64, |reach, p| reach.max(p.x.abs()).max(p.y.abs())).min(f64::MAX);
        // A fixed grid makes results repeatable and short to print. It yields only past any limit on coordinates.
        let mut grid = self.tolerance.grid;
        while reach * grid > REACH_64 {
            grid /= 10.0;
        }
        if reach * grid <= REACH_32 {
            self.sweep_on(operands, |v| (v * grid).round() as i32, |n| f64::from(n) / grid)
        } else {
            self.sweep_on(operands, |v| (v * grid).round().clamp(-REACH_64, REACH_64) as i64, |n| n as f64 / grid)
        }
    }

    fn sweep_on<I: OverlayInt>(
        self,
        operands: &[Operand],
        snap: impl Fn(f64) -> I,
        length: impl Fn(I) -> f64,
    ) -> Vec<Polygon> {
        let corners = operands.iter().map(|(ring, _)| ring.len()).sum();
        // Left to choose, it takes a tree for middling sizes, which on planes is slower than either.
        let solver = if corners < 2 * CORNERS_AT_ONCE { Solver::LIST } else { Solver::FRAG };
        let mut overlay = Overlay::<I>::new_custom(corners, IntOverlayOptions::ogc(), solver);
        for &(ring, role) in operands {
            overlay.add_path_iter(ring.iter().map(|p| IntPoint::new(snap(p.x), snap(p.y))), role);
        }
        let ring = |contour: Vec<IntPoint<I>>| contour.iter().map(|p| Point::new(length(p.x), length(p.y))).collect();
        let polygons = overlay.overlay(self.rule, self.fill).into_iter().filter_map(|shape| {
            let mut rings = shape.into_iter().map(ring);
            Some(Polygon { outer: rings.next()?, holes: rings.collect() })
        });
        polygons.collect()
    }
}

/// Whether the ring turns left at every corner, and goes round once.
pub(super) fn is_convex(ring: &Ring) -> bool {
    let sides = || edges(ring).map(|(from, to)| to - from);
    let mut turns = sides().zip(sides().skip(1).chain(sides().take(1)));
    let laps = turns.try_fold(0, |laps, (a, b)| (a.cross(b) > 0.0).then(|| laps + u32::from(a.y < 0.0 && b.y >= 0.0)));
    laps == Some(1)
}

/// The region less `cuts`, none of which meets an edge of it or another cut.
fn punched(mut region: Region, cuts: Vec<Polygon>) -> Region {
    let owners = region.locate(&Vec::from_iter(cuts.iter().map(|cut| cut.outer[0])));
    let reversed = |mut ring: Ring| {
        ring.reverse();
        ring
    };
    for (Polygon { outer, holes }, owner) in cuts.into_iter().zip(owners) {
        if let Some(owner) = owner {
            region.polygons[owner].holes.push(reversed(outer));
            region.polygons.extend(holes.into_iter().map(|hole| Polygon { outer: reversed(hole), holes: Vec::new() }));
        }
    }
    region
}
