//! Slots that run in a closed loop. The model holds one as pieces, whose square ends are no corners to rout.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::geometry::{Path, Region, Tolerance};
use crate::lep::Slot;

/// The slots, with those that close a loop between them made one, which has an island.
pub fn joined(slots: &[Slot], tolerance: Tolerance) -> Vec<Slot> {
    let mut whole = Vec::new();
    for group in sharing_corners(slots) {
        match as_loop(&group, tolerance) {
            Some(slot) => whole.push(slot),
            None => whole.extend(group.into_iter().cloned()),
        }
    }
    whole
}

fn as_loop(pieces: &[&Slot], tolerance: Tolerance) -> Option<Slot> {
    let [first, _, ..] = pieces else { return None };
    let insides = pieces.iter().map(|piece| Region::enclosed(&piece.outline, &piece.islands, tolerance));
    let union = Region::union_of(&Vec::from_iter(insides.flat_map(Region::into_rings)), tolerance);
    let [polygon] = &union.polygons[..] else { return None };
    let mut curves = polygon.rings().map(|ring| Path::polygon(ring.iter().copied()));
    let (outline, islands) = (curves.next()?, Vec::from_iter(curves));
    let site = pieces.iter().find_map(|piece| piece.site);
    (!islands.is_empty()).then(|| Slot { outline, islands, site, ..(*first).clone() })
}

/// Groups of slots of one plating that go right through and are linked by common corners.
fn sharing_corners(slots: &[Slot]) -> Vec<Vec<&Slot>> {
    fn root(parents: &mut [usize], mut n: usize) -> usize {
        while parents[n] != n {
            parents[n] = parents[parents[n]];
            n = parents[n];
        }
        n
    }
    let (mut parents, mut owners) = (Vec::from_iter(0..slots.len()), FxHashMap::default());
    for (n, slot) in slots.iter().enumerate().filter(|(_, slot)| !slot.partial) {
        for corner in &slot.outline.points {
            let owner = *owners.entry((slot.plated, corner.bits())).or_insert(n);
            let [a, b] = [owner, n].map(|n| root(&mut parents, n));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (n, slot) in slots.iter().enumerate() {
        groups.entry(root(&mut parents, n)).or_default().push(slot);
    }
    groups.into_values().collect()
}
