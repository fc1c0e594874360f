//! Joins lines and arcs that are drawn one by one into the closed curves that they make.

use crate::geometry::{Bounds, BoxIndex, Path, Point};
use crate::map::artwork::encloses;
use crate::map::context::Bound;

#[derive(Default)]
pub struct Loops {
    pub closed: Vec<Path>,
    /// Whether any of the curves is part of no loop.
    pub has_strays: bool,
}

fn ends(path: &Path) -> [Point; 2] {
    [path.points[0], path.points[path.points.len() - 1]]
}

/// Ends that lie within `gap` of each other meet. `crowd` bounds how many are compared at one point.
pub fn loops_of(curves: Vec<Path>, gap: f64, crowd: &Bound) -> Loops {
    let mut loops = Loops::default();
    let (closed, open): (Vec<_>, Vec<_>) = curves.into_iter().partition(Path::is_closed);
    loops.closed.extend(closed.into_iter().filter(encloses));
    // End `2n` is the start of curve `n`, and `2n + 1` its finish.
    let points: Vec<_> = open.iter().flat_map(ends).collect();
    let index = BoxIndex::new(points.iter().map(|&point| Bounds::of([point])).enumerate());
    let near = |at: Point| crowd.take(index.meeting(Bounds::of([at]).grown(gap)));
    let mut is_used = vec![false; open.len()];
    for (number, curve) in open.iter().enumerate() {
        // A line that is drawn twice would lead back to where it came from.
        let is_twin = |end: usize| end / 2 < number && same_course(curve, &open[end / 2], gap);
        is_used[number] = near(curve.points[0]).any(is_twin);
    }
    for first in 0..open.len() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut path = open[first].clone();
        loop {
            let [start, finish] = ends(&path);
            let distance = |end: &usize| points[*end].distance(finish);
            let next = near(finish)
                .filter(|end| !is_used[end / 2])
                .min_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)));
            let is_home = start.distance(finish) <= next.as_ref().map_or(gap, distance).min(gap);
            if is_home && encloses(&path) {
                close(&mut path);
                loops.closed.push(path);
                break;
            }
            let Some(end) = next else {
                loops.has_strays |= path.bounds().size().length() > gap;
                break;
            };
            is_used[end / 2] = true;
            let curve = if end % 2 == 0 { open[end / 2].clone() } else { open[end / 2].reversed() };
            for segment in curve.segments() {
                path.push(segment);
            }
        }
    }
    loops
}

fn same_course(a: &Path, b: &Path, gap: f64) -> bool {
    let (own, other) = (ends(a), ends(b));
    let meet = |[p, q]: [Point; 2]| own[0].distance(p) <= gap && own[1].distance(q) <= gap;
    let is_long = own[0].distance(own[1]) > 2.0 * gap;
    is_long && (meet(other) || meet([other[1], other[0]])) && same_box(a.bounds(), b.bounds(), gap)
}

pub fn same_box(a: Bounds, b: Bounds, gap: f64) -> bool {
    a.min.distance(b.min) <= gap && a.max.distance(b.max) <= gap
}

/// Moves the last point onto the first, since a tiny closing edge would trouble a solid modeller.
fn close(path: &mut Path) {
    let last = path.points.len() - 1;
    path.points[last] = path.points[0];
}
