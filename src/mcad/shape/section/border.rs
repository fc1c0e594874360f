//! Trims many small areas to one large one. Only those near its edge need a set operation.

use super::{Patch, THINNEST};
use crate::geometry::{Bounds, BoxIndex, Polygon};

pub struct Border {
    area: Patch,
    sides: BoxIndex,
}

/// Where a box is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lies {
    Inside,
    Outside,
    NearEdge,
}

impl Border {
    pub fn of(area: Patch) -> Self {
        let sides = area.region.rings().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let sides = BoxIndex::new(sides.map(|(&from, &to)| Bounds::of([from, to]).grown(THINNEST)).enumerate());
        Self { area, sides }
    }

    pub fn area(&self) -> &Patch {
        &self.area
    }

    pub fn classify(&self, boxes: &[Bounds]) -> Vec<Lies> {
        let owners = self.area.region.locate(&Vec::from_iter(boxes.iter().map(|bounds| bounds.centre())));
        let lies = |(&bounds, owner): (&Bounds, Option<usize>)| match (self.sides.meeting(bounds).next(), owner) {
            (Some(_), _) => Lies::NearEdge,
            (None, Some(_)) => Lies::Inside,
            (None, None) => Lies::Outside,
        };
        boxes.iter().zip(owners).map(lies).collect()
    }

    /// The part of `patch` that lies inside.
    pub fn trim(&self, mut patch: Patch) -> Patch {
        let polygons = std::mem::take(&mut patch.region.polygons);
        let places = self.classify(&Vec::from_iter(polygons.iter().map(Polygon::bounds)));
        let mut inside = Vec::new();
        for (polygon, lies) in polygons.into_iter().zip(places) {
            match lies {
                Lies::Inside => inside.push(polygon),
                Lies::NearEdge => patch.region.polygons.push(polygon),
                Lies::Outside => {}
            }
        }
        if !patch.region.is_empty() {
            patch = patch.within(&self.area);
        }
        patch.region.polygons.extend(inside);
        patch
    }
}
