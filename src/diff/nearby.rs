//! Pairing things by where they are.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Pairing;
use crate::geometry::Point;

/// How many neighbours are tried, which keeps a heap of things in one place from taking quadratic time.
const MOST_NEIGHBOURS: usize = 64;

/// Finds the members of a list by their positions.
pub(super) struct Nearby(RTree<GeomWithData<[f64; 2], usize>>);

impl Nearby {
    pub fn new(points: impl Iterator<Item = Point>) -> Self {
        Self(RTree::bulk_load(points.enumerate().map(|(index, p)| GeomWithData::new([p.x, p.y], index)).collect()))
    }

    /// The indices of the points within `reach` of `at`, nearest first.
    pub fn around(&self, at: Point, reach: f64) -> impl Iterator<Item = usize> + '_ {
        let neighbours = self.0.nearest_neighbor_iter_with_distance_2([at.x, at.y]).take(MOST_NEIGHBOURS);
        neighbours.take_while(move |&(_, squared)| squared <= reach * reach).map(|(point, _)| point.data)
    }
}

impl<T: Copy> Pairing<T> {
    /// Pairs each with the nearest within `reach` that `fits`.
    pub(super) fn by_place(&mut self, at: impl Fn(T) -> Point, reach: f64, fits: impl Fn(T, T) -> bool) {
        let nearby = Nearby::new(self.single[1].iter().map(|&new| at(new)));
        self.by_choice(|old, free| nearby.around(at(old), reach).find(|&n| free[n].is_some_and(|new| fits(old, new))));
    }
}
