//! Finding numbered boxes by place.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Bounds;

pub struct BoxIndex(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl BoxIndex {
    /// Empty boxes are left out, and those beyond any board are cut short, since the tree cannot sort infinities.
    pub fn new(boxes: impl IntoIterator<Item = (usize, Bounds)>) -> Self {
        let entries = boxes.into_iter().filter(|(_, bounds)| !bounds.is_empty());
        Self(RTree::bulk_load(entries.map(|(n, b)| GeomWithData::new(Rectangle::from_aabb(finite(b)), n)).collect()))
    }

    /// The numbers of the boxes that meet the window.
    pub fn meeting(&self, window: Bounds) -> impl Iterator<Item = usize> + '_ {
        let found = (!window.is_empty()).then(|| self.0.locate_in_envelope_intersecting(finite(window)));
        found.into_iter().flatten().map(|entry| entry.data)
    }

    /// Removes the boxes that meet the window, and hands over their numbers.
    pub fn take_meeting(&mut self, window: Bounds, each: impl FnMut(usize)) {
        // Looking is far cheaper than draining.
        if self.meeting(window).next().is_some() {
            self.0.drain_in_envelope_intersecting(finite(window)).map(|entry| entry.data).for_each(each);
        }
    }
}

fn finite(bounds: Bounds) -> AABB<[f64; 2]> {
    let [min, max] = [bounds.min, bounds.max].map(|p| p.map(|v| v.clamp(-1e100, 1e100)));
    Bounds { min, max }.envelope()
}
