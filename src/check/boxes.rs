//! Finding boxes by place, in an index that is built once and never changed.
//!
//! A check builds an index for every pour and asks each only a little, so building is what costs.
//! This packed tree is much quicker to build than the one behind [`crate::geometry::BoxIndex`].

use static_aabb2d_index::{Control, StaticAABB2DIndex, StaticAABB2DIndexBuilder};

use crate::geometry::Bounds;

pub struct Boxes(StaticAABB2DIndex<f64>);

impl Boxes {
    /// The boxes are numbered from zero, in the order given.
    pub fn new(boxes: &[Bounds]) -> Self {
        let mut builder = StaticAABB2DIndexBuilder::new(boxes.len());
        for Bounds { min, max } in boxes {
            // The builder insists that a box is the right way round, which an empty one is not.
            builder.add(min.x.min(max.x), min.y.min(max.y), max.x, max.y);
        }
        Self(builder.build().expect("as many boxes were added as were announced, and they are f64 already"))
    }

    /// The first thing that `probe` makes of the number of a box that meets the window.
    pub fn find<T>(&self, Bounds { min, max }: Bounds, mut probe: impl FnMut(usize) -> Option<T>) -> Option<T> {
        let mut visit = |number| probe(number).map_or(Control::Continue, Control::Break);
        match self.0.visit_query(min.x, min.y, max.x, max.y, &mut visit) {
            Control::Break(found) => Some(found),
            Control::Continue => None,
        }
    }

    /// The numbers of the boxes that meet the window, in no particular order.
    pub fn meeting(&self, Bounds { min, max }: Bounds) -> Vec<usize> {
        self.0.query(min.x, min.y, max.x, max.y)
    }
}
