//! The land and hole of a package's pin (2.3.8.4).
//!
//! IPC-2581 gives a pin only a shape. Its hole, and its land if it has no shape, are those under
//! the same pin of a placed part.

use crate::geometry::Placement;
use crate::lep::{Component, Design, Hole, HoleKind, Item, Package, Padstack, Step};

/// An unnamed padstack whose origin is the pin. Its lands have no level.
pub fn pin_padstack(design: &Design, package: &Package, index: usize, placed: Option<(&Step, &Component)>) -> Padstack {
    let (pin, tolerance) = (&package.pins[index], design.tolerance());
    let to_pin = Placement::moved(pin.at).inverse();
    let moved = |item: &Item, placement| {
        let mut shape = item.shape.clone();
        shape.transform(1.0, placement, |length| tolerance.restored(length));
        Item::new(shape, None)
    };
    let mut padstack = Padstack::default();
    if let Some(drawing) = pin.land.map(|land| &package.items[land as usize]).filter(|item| !item.blanked) {
        padstack.lands.push(moved(drawing, to_pin));
    }
    let Some((step, component)) = placed else { return padstack };
    let Some(site) = component.pins[index].site.map(|site| &step.sites[site]) else { return padstack };
    let (real, placement) =
        (&design.padstacks[site.padstack], site.placement.then(component.placement.inverse()).then(to_pin));
    // A back drill belongs to one place on the board, and a square hole's edge to its own padstack.
    for hole in real.holes.iter().filter(|hole| hole.kind != HoleKind::Backdrill) {
        let at = placement.apply(hole.at).map(|length| tolerance.restored(length));
        padstack.holes.push(Hole { at, kind: HoleKind::Round, ..*hole });
    }
    if padstack.lands.is_empty() {
        let is_copper =
            |land: &&Item| !land.blanked && land.level.is_some_and(|level| design.levels[level].is_copper());
        padstack.lands.extend(real.lands.iter().find(is_copper).map(|land| moved(land, placement)));
    }
    padstack
}
