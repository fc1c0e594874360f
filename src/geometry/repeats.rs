//! Closed curves that are stated more than once, as Allegro does with some cutouts.

use rustc_hash::FxHashSet;

use super::{Path, Point};

/// A filter that passes each curve once, wherever it starts and whichever way it runs.
#[derive(Default)]
pub struct Repeats(FxHashSet<Vec<[u64; 2]>>);

impl Repeats {
    pub fn is_first(&mut self, curve: &Path) -> bool {
        let ends = curve.points.iter().copied();
        let mut marks: Vec<_> = ends.chain(curve.bends.iter().map(|bend| bend.centre)).map(Point::bits).collect();
        marks.sort_unstable();
        marks.dedup();
        // The box tells an arc from the rest of its circle. Its last bits depend on which end the arc starts from.
        let bounds = curve.bounds();
        marks.extend([bounds.min, bounds.max].map(|corner| corner.map(|v| f64::from(v as f32)).bits()));
        self.0.insert(marks)
    }
}
