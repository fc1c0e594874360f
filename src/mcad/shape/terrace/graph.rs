//! The links as a plane graph. Each has two halves, one for each direction and the side to its left.

use super::links::{Link, Links};
use super::{SAG, Slab};
use crate::geometry::{Point, Region, Segment};

/// Twice a link's number, plus one if it runs backwards.
pub type Half = usize;

pub fn twin(half: Half) -> Half {
    half ^ 1
}

pub struct Graph {
    pub corners: Vec<Point>,
    links: Vec<Link>,
    /// The halves that leave each corner, counter-clockwise.
    pub leaving: Vec<Vec<Half>>,
}

impl Graph {
    pub fn new(links: Links) -> Self {
        let mut graph = Self { corners: links.corners, links: links.all, leaving: Vec::new() };
        let mut leaving = vec![Vec::new(); graph.corners.len()];
        for half in 0..graph.halves() {
            leaving[graph.ends(half)[0]].push(half);
        }
        for (halves, &corner) in leaving.iter_mut().zip(&graph.corners).filter(|(halves, _)| halves.len() > 2) {
            // Curves may leave on one tangent, so they are compared a little way along.
            let way = halves.iter().map(|&half| graph.segment(half).length()).fold(f64::MAX, f64::min) / 2.0;
            let bearing = |half: &Half| {
                let segment = graph.segment(*half);
                (segment.point_at(way / segment.length()) - corner).angle()
            };
            halves.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        }
        graph.leaving = leaving;
        graph
    }

    pub fn halves(&self) -> usize {
        2 * self.links.len()
    }

    pub fn ends(&self, half: Half) -> [usize; 2] {
        let ends = self.links[half / 2].ends;
        [ends[half % 2], ends[1 - half % 2]]
    }

    pub fn segment(&self, half: Half) -> Segment {
        match self.links[half / 2].segment {
            forwards if half.is_multiple_of(2) => forwards,
            Segment::Line { from, to } => Segment::Line { from: to, to: from },
            Segment::Arc { from, to, centre, clockwise } => {
                Segment::Arc { from: to, to: from, centre, clockwise: !clockwise }
            }
        }
    }

    /// Of the chosen halves that leave where this one ends, the one that turns furthest left.
    pub fn next(&self, half: Half, is_chosen: impl Fn(Half) -> bool) -> Option<Half> {
        let around = &self.leaving[self.ends(half)[1]];
        let (before, after) = around.split_at(around.iter().position(|&other| other == twin(half))?);
        after.iter().chain(before).rev().copied().find(|&other| is_chosen(other))
    }

    /// For each half, whether the slab with this number lies to its left. `None` if its curves contradict each other.
    pub fn inside(&self, number: usize, slab: &Slab) -> Option<Vec<bool>> {
        let side = |link: &Link| link.slabs.iter().filter(|own| own.0 == number).map(|own| own.1).sum::<i32>();
        let sides: Vec<_> = self.links.iter().map(side).collect();
        // Halves that no curve of the slab parts have one answer. The first two answers are known.
        let (mut answers, mut groups) = (vec![false, true], vec![None; self.halves()]);
        let spread = |groups: &mut [Option<usize>], start: Half, group: usize| {
            let mut pending = vec![start];
            while let Some(half) = pending.pop() {
                if groups[half].is_none() {
                    groups[half] = Some(group);
                    pending.extend(self.next(half, |_| true));
                    pending.extend(Some(twin(half)).filter(|_| sides[half / 2] == 0));
                }
            }
        };
        for half in (0..self.halves()).filter(|half| sides[half / 2] != 0) {
            let group = usize::from((sides[half / 2] > 0) == half.is_multiple_of(2));
            spread(&mut groups, half, group);
            if groups[half] != Some(group) {
                return None;
            }
        }
        let mut probes = Vec::new();
        for half in 0..self.halves() {
            if groups[half].is_none() {
                spread(&mut groups, half, answers.len() + probes.len());
                probes.push(self.segment(half).point_at(0.5));
            }
        }
        if !probes.is_empty() {
            let region = Region { polygons: slab.faces.iter().map(|face| face.polygon(SAG)).collect() };
            answers.extend(region.locate(&probes).iter().map(Option::is_some));
        }
        groups.into_iter().map(|group| Some(answers[group?])).collect()
    }
}
