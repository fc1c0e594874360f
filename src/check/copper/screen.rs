//! A quick search for the conductors that could be part of a short.
//!
//! Nearly all the cost of the exact comparison goes into working out the true border of each pour,
//! and into copper that touches its own net. Neither matters to a short. So shapes are first compared
//! roughly, erring only towards contact, and just those that seem to touch another net go on to it.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::conductors::{Conductor, Conductors, Form};
use crate::check::body::{Body, Placed};
use crate::check::boxes::Boxes;
use crate::geometry::{Placement, Point, Ring, Tolerance};
use crate::lep::{Area, Shape};
use crate::limits;

/// How much farther than usual a chord may stray from its arc. That is 10 µm, far less than any clearance.
const COARSENESS: f64 = 10.0;
/// The steps of a search for points in a pour that cost as much as one comparison of two pieces.
const STEPS_IN_A_COMPARISON: usize = 20;

/// Drops every conductor that has a net and surely touches no other net, nor any copper without one.
pub fn keep_suspects(conductors: &mut Conductors<'_>, tolerance: Tolerance) {
    conductors.layers.par_iter_mut().for_each(|(_, layer)| {
        // A layer that is too crowded to screen stays whole, and the exact comparison says if it is too much.
        if let Some(suspects) = Rough::of(layer, tolerance).and_then(|rough| rough.suspects()) {
            let mut suspects = suspects.into_iter();
            layer.retain(|_| suspects.next() == Some(true));
        }
    });
}

struct Piece<'a> {
    conductor: usize,
    body: usize,
    /// The pour of which the body is only the rim.
    pour: Option<&'a Area>,
}

/// One layer's conductors, roughly.
struct Rough<'a> {
    conductors: &'a [Conductor<'a>],
    bodies: Vec<Body>,
    pieces: Vec<Piece<'a>>,
    coarse: Tolerance,
    /// Rough bodies that are this close may stand for shapes that touch.
    gap: f64,
}

impl<'a> Rough<'a> {
    fn of(conductors: &'a [Conductor<'a>], tolerance: Tolerance) -> Option<Self> {
        let mut coarse = tolerance;
        coarse.chord *= COARSENESS;
        let (mut bodies, mut pieces) = (Vec::new(), Vec::with_capacity(conductors.len()));
        let mut known: FxHashMap<*const Shape, Range<usize>> = FxHashMap::default();
        for (index, conductor) in conductors.iter().enumerate() {
            let mut store = |new: Vec<Body>| {
                let first = bodies.len();
                bodies.extend(new);
                first..bodies.len()
            };
            let is_in_place = conductor.placement == Placement::IDENTITY;
            let (range, pour) = match conductor.form {
                Form::Shape(Shape::Area(area)) if area.solid && is_in_place => {
                    (store(vec![Body::rim(rings(area, coarse))]), Some(&**area))
                }
                Form::Shape(shape) if !is_in_place => {
                    (known.entry(shape).or_insert_with(|| store(Body::of_shape(shape, coarse))).clone(), None)
                }
                form => (store(form.bodies(coarse)), None),
            };
            pieces.extend(range.map(|body| Piece { conductor: index, body, pour }));
            if pieces.len() >= limits::COPPER_PIECES {
                return None;
            }
        }
        // The edge of a widened arc strays twice: with the arc's chords, and with those of its own corners.
        let gap = 4.0 * (coarse.chord + tolerance.chord);
        Some(Self { conductors, bodies, pieces, coarse, gap })
    }

    fn placed(&self, piece: usize) -> Placed<'_> {
        let Piece { conductor, body, .. } = self.pieces[piece];
        Placed { body: &self.bodies[body], placement: self.conductors[conductor].placement }
    }

    /// Whether each conductor may be part of a short; `None` if that takes too long to tell.
    fn suspects(&self) -> Option<Vec<bool>> {
        let conductor = |piece: usize| self.pieces[piece].conductor;
        let net = |piece: usize| self.conductors[conductor(piece)].node.net;
        let mut suspects: Vec<_> = self.conductors.iter().map(|conductor| conductor.node.net.is_none()).collect();
        let bounds: Vec<_> = (0..self.pieces.len()).map(|piece| self.placed(piece).bounds()).collect();
        let boxes = Boxes::new(&bounds);
        let mut budget = limits::NEIGHBOURS * self.pieces.len().max(limits::FEWEST_PIECES);
        for (piece, own) in bounds.iter().enumerate() {
            let mut others = boxes.meeting(own.grown(self.gap));
            budget = budget.checked_sub(others.len())?;
            others.retain(|&other| net(other) != net(piece));
            let mut inside = vec![false; others.len()];
            if let Some(pour) = self.pieces[piece].pour.filter(|_| !others.is_empty()) {
                let anchors: Vec<_> = others.iter().map(|&other| self.placed(other).anchor()).collect();
                let mut steps = budget * STEPS_IN_A_COMPARISON;
                inside = covered(rings(pour, self.coarse), &anchors, &mut steps)?;
                budget = steps / STEPS_IN_A_COMPARISON;
            }
            for (other, is_inside) in others.into_iter().zip(inside) {
                let pair = [conductor(piece), conductor(other)];
                if suspects[pair[0]] && suspects[pair[1]] {
                    continue;
                }
                if is_inside || (piece < other && self.placed(piece).contact(self.placed(other), self.gap).is_some()) {
                    (suspects[pair[0]], suspects[pair[1]]) = (true, true);
                }
            }
        }
        Some(suspects)
    }
}

/// The area's outer curve and then its islands, each ending where it begins.
fn rings(area: &Area, tolerance: Tolerance) -> impl Iterator<Item = Ring> {
    std::iter::once(&area.outer).chain(&area.islands).map(move |path| path.flattened(tolerance.chord))
}

/// Whether the first ring winds around each point, and no other ring does. The rings may cross and overlap.
///
/// Each edge is met once, and counts towards the points that are level with it.
fn covered(rings: impl Iterator<Item = Ring>, points: &[Point], steps: &mut usize) -> Option<Vec<bool>> {
    let mut sorted: Vec<_> = points.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by(|a: &(Point, usize), b| a.0.y.total_cmp(&b.0.y));
    let (mut covered, mut windings) = (vec![false; points.len()], vec![0_i32; points.len()]);
    for (number, ring) in rings.enumerate() {
        // How many points lie below the corner that the walk has reached.
        let mut below = sorted.partition_point(|(point, _)| point.y < ring[0].y);
        let (mut least, mut most) = (below, below);
        for ends in ring.windows(2) {
            let (from, to, before) = (ends[0], ends[1], below);
            let leftness = |index: usize| (to - from).cross(sorted[index].0 - from);
            while below < sorted.len() && sorted[below].0.y < to.y {
                windings[below] += i32::from(leftness(below) > 0.0);
                below += 1;
            }
            while below > 0 && sorted[below - 1].0.y >= to.y {
                below -= 1;
                windings[below] -= i32::from(leftness(below) < 0.0);
            }
            *steps = steps.checked_sub(below.abs_diff(before))?;
            (least, most) = (least.min(below), most.max(below));
        }
        for index in least..most {
            if std::mem::take(&mut windings[index]) != 0 {
                covered[sorted[index].1] = number == 0;
            }
        }
    }
    Some(covered)
}
