//! Which layer is which, and which came or went.

use super::{Difference, DifferenceKind as Kind, Pairing, Renames};
use crate::lep::{Design, LevelId};

/// A level of the first design and the same level of the second.
pub(super) type LevelPair = (LevelId, LevelId);

fn name(design: &Design, id: LevelId) -> &str {
    &design.names[design.levels[id].name]
}

/// What the layer is for, and where it lies.
fn purpose(design: &Design, id: LevelId) -> String {
    let level = &design.levels[id];
    let function = level.function.keyword().replace('_', " ").to_lowercase();
    match (level.layer, level.side) {
        (0, None) => function,
        (0, Some(side)) => format!("{function}, {}", side.as_str()),
        (layer, _) => format!("{function}, copper layer {layer}"),
    }
}

pub(super) fn compare(designs: [&Design; 2], found: &mut Vec<Difference>) -> Vec<LevelPair> {
    let [before, after] = designs;
    let mut levels = Pairing::new(before.source_levels(), after.source_levels());
    levels.by_key(|side, id| Some(name(designs[side], id)));
    levels.by_key(|side, id| Some(designs[side].levels[id].layer).filter(|&layer| layer > 0));
    // Two layers of notes under different names are no more likely one layer than two.
    levels.by_key(|side, id| designs[side].levels[id].side.map(|_| purpose(designs[side], id)));

    for &(old, new) in &levels.pairs {
        let about = |kind| Difference::new(kind, name(after, new));
        found.extend(about(Kind::LayerRenamed).between([Some(name(before, old)), Some(name(after, new))]));
        found.extend(about(Kind::LayerChanged).between([Some(purpose(before, old)), Some(purpose(after, new))]));
    }
    let [gone, come] = &levels.single;
    found.extend(gone.iter().map(|&id| Difference::new(Kind::LayerRemoved, name(before, id)).was(purpose(before, id))));
    found.extend(come.iter().map(|&id| Difference::new(Kind::LayerAdded, name(after, id)).now(purpose(after, id))));
    levels.pairs
}

pub(super) fn renames<'a>([before, after]: [&'a Design; 2], levels: &[LevelPair]) -> Renames<'a> {
    levels.iter().map(|&(old, new)| (name(before, old), name(after, new))).filter(|(old, new)| old != new).collect()
}
