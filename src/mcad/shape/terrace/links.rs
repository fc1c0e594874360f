//! Cuts the curves of several slabs wherever they meet, and makes one link of each stretch that they share.

use rustc_hash::FxHashMap;

use super::Slab;
use super::contacts::{crossings, fraction};
use crate::geometry::{BoxIndex, Path, Point, Segment, halves, trued};

/// Cutting moves a curve slightly, which can, rarely, make it meet another.
const ROUNDS: usize = 8;

/// A segment that meets others only at its ends.
#[derive(Clone, Debug)]
pub struct Link {
    pub ends: [usize; 2],
    pub segment: Segment,
    /// The number of each slab that it bounds, with 1 if the slab lies to its left and -1 if to its right.
    pub slabs: Vec<(usize, i32)>,
}

#[derive(Default)]
pub struct Links {
    pub corners: Vec<Point>,
    pub all: Vec<Link>,
    near: f64,
    /// The corners in each square of a grid.
    squares: FxHashMap<[i64; 2], Vec<usize>>,
    /// The links between two corners, the lower number first.
    between: FxHashMap<[usize; 2], Vec<usize>>,
}

pub fn of(slabs: &[&Slab], near: f64) -> Links {
    let mut links = Links { near, ..Links::default() };
    for (number, slab) in slabs.iter().enumerate() {
        for segment in slab.faces.iter().flat_map(|face| face.curves()).flat_map(Path::segments).flat_map(halves) {
            let ends = <[Point; 2]>::from(segment.ends()).map(|end| links.corner(end));
            links.add(ends, segment, &[(number, 1)]);
        }
    }
    for _ in 0..ROUNDS {
        let cuts = links.cuts();
        if cuts.iter().all(Vec::is_empty) {
            break;
        }
        links.cut(cuts);
    }
    links
}

impl Links {
    /// The number of the corner at this place.
    fn corner(&mut self, p: Point) -> usize {
        // Squares this wide let a search stay within one of them, most of the time.
        let near = self.near;
        let square = |v: f64| (v / (16.0 * near)).round() as i64;
        for x in square(p.x - near)..=square(p.x + near) {
            for y in square(p.y - near)..=square(p.y + near) {
                let mut known = self.squares.get(&[x, y]).into_iter().flatten();
                if let Some(&corner) = known.find(|&&corner| self.corners[corner].distance(p) <= near) {
                    return corner;
                }
            }
        }
        self.squares.entry([square(p.x), square(p.y)]).or_default().push(self.corners.len());
        self.corners.push(p);
        self.corners.len() - 1
    }

    /// Joins two corners along the line or circle of `course`.
    fn add(&mut self, ends: [usize; 2], course: Segment, slabs: &[(usize, i32)]) {
        if ends[0] == ends[1] {
            return;
        }
        let segment = redrawn(course, ends.map(|end| self.corners[end]));
        let known = self.between.entry([ends[0].min(ends[1]), ends[0].max(ends[1])]).or_default();
        let is_same = |link: &Link| link.segment.point_at(0.5).distance(segment.point_at(0.5)) <= 2.0 * self.near;
        match known.iter().find(|&&link| is_same(&self.all[link])) {
            Some(&link) => {
                let sense = if self.all[link].ends == ends { 1 } else { -1 };
                self.all[link].slabs.extend(slabs.iter().map(|&(slab, side)| (slab, side * sense)));
            }
            None => {
                known.push(self.all.len());
                self.all.push(Link { ends, segment, slabs: slabs.to_vec() });
            }
        }
    }

    /// For each link, the corners that lie along it, with how far along.
    fn cuts(&mut self) -> Vec<Vec<(f64, usize)>> {
        let boxes: Vec<_> = self.all.iter().map(|link| link.segment.bounds().grown(self.near)).collect();
        let index = BoxIndex::new(boxes.iter().copied().enumerate());
        let mut cuts = vec![Vec::new(); boxes.len()];
        for (a, &bounds) in boxes.iter().enumerate() {
            for b in index.meeting(bounds).filter(|&b| b > a) {
                let (first, second) = (&self.all[a], &self.all[b]);
                // The curves of one slab are known to keep apart.
                if first.slabs.iter().map(|own| own.0).eq(second.slabs.iter().map(|other| other.0)) {
                    continue;
                }
                let (mut met, crossed) =
                    ([first.ends, second.ends].concat(), crossings(first.segment, second.segment, self.near));
                met.extend(crossed.map(|p| self.corner(p)));
                for link in [a, b] {
                    let Link { ends, segment, .. } = self.all[link];
                    for &corner in met.iter().filter(|corner| !ends.contains(corner)) {
                        cuts[link]
                            .extend(fraction(segment, self.corners[corner], self.near).map(|along| (along, corner)));
                    }
                }
            }
        }
        cuts
    }

    fn cut(&mut self, cuts: Vec<Vec<(f64, usize)>>) {
        self.between.clear();
        for (link, mut cuts) in std::mem::take(&mut self.all).into_iter().zip(cuts) {
            cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut from = link.ends[0];
            for to in cuts.into_iter().map(|(_, corner)| corner).chain([link.ends[1]]) {
                self.add([from, to], link.segment, &link.slabs);
                from = to;
            }
        }
    }
}

/// The stretch of a segment between two points that lie on it, or very nearly.
fn redrawn(course: Segment, [from, to]: [Point; 2]) -> Segment {
    let Segment::Arc { centre, clockwise, .. } = course else { return Segment::Line { from, to } };
    if course.ends() == (from, to) {
        return course;
    }
    let mut arc = Path::starting_at(from);
    arc.arc_to(to, centre, clockwise);
    // Ends that have moved past each other would go the long way round, which comes back in two pieces.
    match Vec::from_iter(trued(&arc).segments())[..] {
        [only] => only,
        _ => Segment::Line { from, to },
    }
}
