//! What lies over and under a probe point: solder mask, and the lands of other pins.

use rustc_hash::FxHashSet;

use super::features::{Access, Feature, Owner};
use super::lands::{copper_layer, covers};
use super::micrometres;
use crate::geometry::{Bounds, BoxIndex};
use crate::lep::{self, Design, Drawn, Function, NetId, Side, Step};
use crate::report::Fixed;
use crate::warning::{WarningKind, Warnings};

/// Sets each feature's mask, and puts on a net those that have none but lie on one of its lands.
///
/// A tester would otherwise find such a pad shorted to the net on every good board.
pub fn settle(design: &Design, step: &Step, features: &mut Vec<Feature>, warnings: &mut Warnings) {
    let everywhere = Points::new(design, features, |_| true);
    let is_stray = |feature: &Feature| feature.net.is_none() && feature.hole.is_none_or(|hole| hole.plated);
    let strays = Points::new(design, features, is_stray);
    let (mut is_open, mut has_openings) = (vec![[false; 2]; features.len()], false);
    let mut adopted: Vec<Option<NetId>> = vec![None; features.len()];
    let name = |net: &NetId| &design.names[step.nets[*net].name];
    design.draw_step(step, &mut |drawn| {
        let Some(level) = drawn.level.map(|level| &design.levels[level]) else { return };
        if let (Function::SolderMask, Some(side)) = (level.function, level.side) {
            has_openings = true;
            for index in everywhere.under(&drawn) {
                is_open[index][side as usize] = true;
            }
        } else if let (lep::Owner::Site(_), Some(net), Some(layer)) =
            (drawn.owner, drawn.net, copper_layer(design, &drawn))
        {
            for index in strays.under(&drawn).into_iter().filter(|&index| features[index].access.reaches(layer)) {
                adopted[index] = adopted[index].into_iter().chain([net]).min_by_key(name);
            }
        }
    });
    // An export for assembly or test lists the mask's layers, but holds none of their artwork.
    if has_openings {
        set_masks(design, features, &is_open);
    }
    adopt_nets(design, step, features, adopted, warnings);
}

/// Some of the features, by place.
struct Points<'a> {
    design: &'a Design,
    features: &'a [Feature<'a>],
    index: BoxIndex,
}

impl<'a> Points<'a> {
    fn new(design: &'a Design, features: &'a [Feature<'a>], wanted: impl Fn(&Feature) -> bool) -> Self {
        let chosen = features.iter().enumerate().filter(|(_, feature)| wanted(feature));
        Self { design, features, index: BoxIndex::new(chosen.map(|(n, feature)| (n, Bounds::of([feature.at])))) }
    }

    /// The indices of those that a shape covers.
    fn under(&self, drawn: &Drawn) -> Vec<usize> {
        let near: Vec<_> = self.index.meeting(drawn.bounds()).collect();
        if near.is_empty() {
            return near;
        }
        let points: Vec<_> = near.iter().map(|&index| self.features[index].at).collect();
        let tested = near.into_iter().zip(covers(self.design, drawn, &points));
        tested.filter(|&(_, is_covered)| is_covered).map(|(index, _)| index).collect()
    }
}

fn set_masks(design: &Design, features: &mut [Feature], is_open: &[[bool; 2]]) {
    let is_masked = [Side::Top, Side::Bottom].map(|side| {
        design.levels.iter().any(|level| level.function == Function::SolderMask && level.side == Some(side))
    });
    let outer = [1, design.last_layer().max(2)];
    for (feature, is_open) in features.iter_mut().zip(is_open) {
        // A land on a flexible layer lies under neither mask.
        if matches!(feature.access, Access::Surface { layer } if !outer.contains(&layer)) {
            continue;
        }
        // An opening on a side that the feature does not reach is another's.
        let is_bare = |side: usize| is_open[side] && feature.access.reaches(outer[side]);
        feature.covered = Some([0, 1].map(|side| is_masked[side] && !is_bare(side)));
    }
}

/// A feature without a net gets no record if another has one for the same place.
fn adopt_nets(
    design: &Design,
    step: &Step,
    features: &mut Vec<Feature>,
    adopted: Vec<Option<NetId>>,
    warnings: &mut Warnings,
) {
    let mut ranked: Vec<_> = std::mem::take(features).into_iter().zip(adopted).collect();
    ranked.sort_by_key(|(feature, _)| (feature.net.is_none(), feature.hole.is_none(), feature.owner));
    let mut taken = FxHashSet::default();
    for (feature, adopted) in ranked {
        let place = [feature.at.x, feature.at.y].map(|v| micrometres(design, v));
        if adopted.is_some() {
            let (x, y) = Fixed::point(design, feature.at);
            let what = match feature.owner {
                Owner::Pin { designator, number } => format!("pin {}.{}", designator.0, number.0),
                Owner::Via | Owner::Board => "a pad".to_owned(),
            };
            let subject =
                format_args!("the net of {what} at ({x}, {y}) mm, which IPC-D-356 takes from the land under it");
            warnings.add(WarningKind::MissingValue, step.position, subject);
        }
        let is_drilled = taken.contains(&(place, Access::Through { plated: true }));
        let is_first = taken.insert((place, feature.access)) && (feature.hole.is_some() || !is_drilled);
        if is_first || feature.net.is_some() {
            features.push(Feature { net: feature.net.or(adopted), ..feature });
        }
    }
}
