//! Marks a comparison's differences on the second board.

use super::compose::Composer;
use super::layers::Overlay;
use super::scene::{Meaning, Thing, ThingKind};
use super::symbol::Paint;
use crate::diff::{Diff, Place, Sense};
use crate::geometry::{Path, Placement, Point, Polygon};
use crate::lep::{Id, Named};

/// The radius of the ring around a point or a small patch, as a share of the scene's diagonal.
const RING: f64 = 0.008;

impl Composer<'_> {
    pub(super) fn add_differences(&mut self, diff: &Diff) {
        let design = self.design;
        for difference in &diff.differences {
            let (overlay, kind) = match difference.kind.sense() {
                Sense::Added => (Overlay::Added, ThingKind::Added),
                Sense::Removed => (Overlay::Removed, ThingKind::Removed),
                Sense::Changed => (Overlay::Changed, ThingKind::Changed),
            };
            let thing = self.scene.things.push(Thing::new(kind, difference.to_string()));
            let meaning = Meaning { net: None, thing: Some(thing) };
            let spellings = |name| [Some(&design.names[name]), Some(self.names.of(Named::Step, name))];
            let named = design.steps.iter().position(|step| spellings(step.name).contains(&difference.step.as_deref()));
            self.step = Id::new(named.unwrap_or(0));
            difference.places.iter().for_each(|place| self.add_place(place, overlay, meaning));
            if let [to, from] = &difference.places[..]
                && to.patch.is_none()
            {
                self.trace(overlay, &[Path::through([self.centre(from), self.centre(to)])], Paint::Hairline, meaning);
            }
        }
    }

    fn centre(&self, place: &Place) -> Point {
        Point::new(place.x_mm, place.y_mm) * (1.0 / self.design.unit.mm())
    }

    fn add_place(&mut self, place: &Place, overlay: Overlay, meaning: Meaning) {
        let per_mm = 1.0 / self.design.unit.mm();
        if let Some(patch) = &place.patch {
            let mut rings = patch.rings().map(|ring| ring.iter().map(|&point| point * per_mm).collect());
            let patch = [Polygon { outer: rings.next().unwrap_or_default(), holes: rings.collect() }];
            // The border keeps a thin patch in sight from afar.
            for paint in [Paint::EvenOdd, Paint::Hairline] {
                let symbol = self.symbols.polygons(&patch, paint);
                self.mark(overlay.id(self.design), symbol, Placement::IDENTITY, meaning);
            }
        }
        let radius = RING * self.extent;
        if place.width_mm.max(place.height_mm) * per_mm < radius {
            self.trace(overlay, &[Path::circle(self.centre(place), radius)], Paint::Hairline, meaning);
        }
    }
}
