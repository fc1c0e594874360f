//! A padstack may offer a regular land, a thermal land and an antipad on one layer, and each instance
//! has only one of them (3.3.2.10).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lep::decode::properties::Land;
use crate::lep::{Design, Item, LevelId};

/// What holds one land: a physical layer, however many levels it has, or else a level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Layer {
    Copper(u32),
    Level(Option<LevelId>),
}

fn layer_of(design: &Design, land: &Item) -> Layer {
    design.copper_layer_of(land.level).map_or(Layer::Level(land.level), Layer::Copper)
}

fn kind_of(design: &Design, land: &Item) -> Land {
    Land::named_in(design, land.properties).unwrap_or(Land::Regular)
}

/// Leaves a definition as an instance that does not choose has it: with a regular land before a thermal one.
pub(super) fn blank_alternatives(design: &Design, lands: &mut [Item]) {
    let regular = lands.iter().filter(|land| kind_of(design, land) == Land::Regular);
    let has_regular: FxHashSet<_> = regular.map(|land| layer_of(design, land)).collect();
    for land in lands {
        land.blanked |= kind_of(design, land) == Land::Thermal && has_regular.contains(&layer_of(design, land));
    }
}

/// The lands of an instance that wants this kind. A layer that lacks it has the first that there is of a
/// regular land, a thermal land and an antipad. `None` if no layer offers a choice.
pub(super) fn chosen(design: &Design, lands: &[Item], wanted: Land) -> Option<Vec<Item>> {
    let rank = |kind: Land| (kind != wanted, kind);
    let mut best: FxHashMap<Layer, Land> = FxHashMap::default();
    for land in lands {
        let kind = kind_of(design, land);
        let so_far = best.entry(layer_of(design, land)).or_insert(kind);
        if rank(kind) < rank(*so_far) {
            *so_far = kind;
        }
    }
    let mut chosen = Vec::new();
    for land in lands {
        let kind = kind_of(design, land);
        if kind == best[&layer_of(design, land)] {
            chosen.push(Item { blanked: land.blanked && kind != Land::Thermal, ..land.clone() });
        }
    }
    Some(chosen).filter(|chosen| chosen.len() < lands.len())
}
