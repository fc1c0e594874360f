//! Which step is which, and the copies on a panel.

use rustc_hash::FxHashMap;

use super::difference::{position, readable};
use super::{Board, Difference, DifferenceKind as Kind, Pairing, same_angle};
use crate::geometry::Placement;
use crate::lep::{Design, StepId};

/// A step of the first design and the same step of the second.
pub(super) type StepPair = (StepId, StepId);

pub(super) fn compare(designs: [&Design; 2], found: &mut Vec<Difference>) -> Vec<StepPair> {
    let name = |side: usize, id: StepId| &designs[side].names[designs[side].steps[id].name];
    let size = |side: usize, id: StepId| {
        let step = &designs[side].steps[id];
        (step.repeats.len(), step.components.len(), step.sites.len())
    };
    let mut steps = Pairing::new(designs[0].steps.ids(), designs[1].steps.ids());
    steps.by_key(|side, id| Some(name(side, id)));
    steps.by_key(|side, id| Some(size(side, id)));
    steps.by_key(|side, id| Some(designs[side].steps[id].repeats.is_empty()));

    // Exporters name a lone step after the file, so its name says nothing about the board.
    if designs.iter().all(|design| design.steps.len() > 1) {
        for names in steps.pairs.iter().map(|&(old, new)| [name(0, old), name(1, new)]) {
            found.extend(Difference::new(Kind::StepRenamed, names[1]).between(names.map(Some)));
        }
    }
    for (side, kind) in [Kind::StepRemoved, Kind::StepAdded].into_iter().enumerate() {
        found.extend(steps.single[side].iter().map(|&id| Difference::new(kind, name(side, id))));
    }
    steps.pairs
}

/// One copy of a step.
#[derive(Clone, Copy)]
struct Placed<'a> {
    /// By its name in the second design, if it is there.
    step: &'a str,
    placement: Placement,
}

impl Placed<'_> {
    fn pose(self) -> String {
        format!("{}°{}", readable(self.placement.rotation), if self.placement.mirror { ", mirrored" } else { "" })
    }

    fn whereabouts(self) -> String {
        format!("{}, {}", position(self.placement.at), self.pose())
    }
}

pub(super) fn compare_copies(boards: [Board; 2], steps: &[StepPair], tolerance: f64, found: &mut Vec<Difference>) {
    if boards.iter().all(|board| board.step.repeats.is_empty()) {
        return;
    }
    let name = |side: usize, id: StepId| boards[side].name(boards[side].design.steps[id].name);
    let renamed: FxHashMap<_, _> = steps.iter().map(|&(old, new)| ((0, old), name(1, new))).collect();
    let [before, after] = [0, 1].map(|side| {
        let renamed = &renamed;
        boards[side].step.repeats.iter().map(move |repeat| Placed {
            step: renamed.get(&(side, repeat.step)).copied().unwrap_or(name(side, repeat.step)),
            placement: Placement { at: boards[side].mm(repeat.placement.at), ..repeat.placement },
        })
    });
    let alike = |a: Placement, b: Placement| a.mirror == b.mirror && same_angle(a.rotation, b.rotation);
    let mut copies = Pairing::new(before, after);
    copies.by_place(|copy| copy.placement.at, tolerance, |a, b| a.step == b.step && alike(a.placement, b.placement));
    copies.pairs.clear();
    copies.by_place(|copy| copy.placement.at, f64::INFINITY, |a, b| a.step == b.step);

    let about = |kind, copy: Placed| Difference::new(kind, copy.step).at(copy.placement.at);
    for (old, new) in copies.pairs {
        found.push(about(Kind::CopyMoved, new).was(old.whereabouts()).now(new.whereabouts()));
    }
    found.extend(copies.single[0].iter().map(|&old| about(Kind::CopyRemoved, old).was(old.pose())));
    found.extend(copies.single[1].iter().map(|&new| about(Kind::CopyAdded, new).now(new.pose())));
}
