//! Finds the padstack instances of pins that do not point to theirs.

use rustc_hash::FxHashMap;

use crate::geometry::Point;
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::{Design, Padstack, Side, SiteId};

/// How many padstack instances at one place are tried. A board has at most one for each side and hole.
const AT_ONE_PLACE: usize = 8;

/// Gives each pin without a site the one at its place that its part's side can reach.
pub(super) fn find_sites(step: &mut Contents, design: &Design) {
    if step.components.iter().flat_map(|part| &part.pins).all(|pin| pin.site.is_some()) {
        return;
    }
    let (grid, last_layer) = (design.tolerance().same_place, design.last_layer());
    let cell = |at: Point| [at.x, at.y].map(|length| (length / grid).round() as i64);
    let mut by_place: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (index, site) in step.sites.iter().enumerate().filter(|(_, site)| !site.via) {
        by_place.entry(cell(site.placement.at)).or_default().push(index);
    }
    let mut connections = Vec::new();
    for part in &mut step.components {
        let layer = if part.side == Side::Top { 1 } else { last_layer };
        for pin in part.pins.iter_mut().filter(|pin| pin.site.is_none()) {
            let mut here = by_place.get(&cell(pin.at)).into_iter().flatten().copied().take(AT_ONE_PLACE);
            let found = here.find(|&index| {
                let site = &step.sites[index];
                (site.net.is_none() || site.net == pin.net) && reaches(&design.padstacks[site.padstack], layer, design)
            });
            if let Some(index) = found {
                pin.site = Some(SiteId::new(index));
                connections.push((Added::Site(index as u32), pin.net));
            }
        }
    }
    for (site, net) in connections {
        step.connect(site, net);
    }
}

fn reaches(padstack: &Padstack, layer: u32, design: &Design) -> bool {
    padstack.lands.iter().any(|land| !land.blanked && design.copper_layer_of(land.level) == Some(layer))
        || padstack.holes.iter().any(|hole| hole.plated && (hole.span.0..=hole.span.1).contains(&layer))
}
