//! Which layers each cut goes through, for a profile that has no heights.

use super::Job;
use super::buildup::Buildup;
use super::sheet::Bore;
use super::substrate::{self, Cut};
use crate::lep::{Level, Reach, Side, StepId};
use crate::warning::Warnings;

pub struct Opening {
    pub cut: Cut,
    /// The first and last physical layer that it pierces, if any.
    layers: Option<(u32, u32)>,
    opens_top: bool,
    opens_bottom: bool,
}

pub fn of(job: &Job, id: StepId, warnings: &mut Warnings) -> Vec<Opening> {
    let (step, last_layer) = (&job.design.steps[id], job.design.last_layer());
    let (mut buildup, mut openings) = (None, Vec::new());
    for cut in substrate::cuts(job.design, step, warnings) {
        openings.push(match cut.reach {
            Reach::Through | Reach::Unknown => {
                Opening { cut, layers: Some((0, u32::MAX)), opens_top: true, opens_bottom: true }
            }
            Reach::Layers(first, last) => {
                Opening { cut, layers: Some((first, last)), opens_top: first <= 1, opens_bottom: last >= last_layer }
            }
            Reach::Depth { .. } | Reach::Floor { .. } => {
                let buildup = buildup.get_or_insert_with(|| Buildup::of(job, id, warnings));
                Opening::by_heights(Bore::new(cut, buildup, step.position, warnings), buildup)
            }
        });
    }
    if let Some(buildup) = buildup {
        warnings.merge(&job.catalog.stackups.warnings);
        warnings.merge(buildup.assumed.as_slice());
    }
    openings
}

impl Opening {
    /// Copper of which some thickness is left is not pierced.
    fn by_heights(Bore { cut, z: [low, high], .. }: Bore, buildup: &Buildup) -> Self {
        let zone = buildup.zone_at(cut.outer.bounds().centre());
        let pierced = || zone.copper().filter(|(_, z)| low <= z[0] && z[1] <= high).map(|(layer, _)| layer);
        let [bottom, top] = zone.z;
        Self {
            cut,
            layers: pierced().next().zip(pierced().next_back()),
            opens_top: low < top && top <= high,
            opens_bottom: low <= bottom && bottom < high,
        }
    }

    /// It goes through the coatings of any side that it reaches.
    pub fn pierces(&self, level: &Level) -> bool {
        match (level.layer, level.side) {
            (0, Some(Side::Top)) => self.opens_top,
            (0, Some(Side::Bottom)) => self.opens_bottom,
            (layer, _) => self.layers.is_some_and(|(first, last)| (first..=last).contains(&layer)),
        }
    }
}
