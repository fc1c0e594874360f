//! The holes that are not round, as closed curves in their step's coordinates.

use rustc_hash::FxHashSet;

use super::{Design, NetId, Reach, Role, SiteId, Step};
use crate::geometry::{Bounds, BoxIndex, Path, Point, Region};

/// How many sites inside the box of one slot are tested, so that a large slot cannot take quadratic time.
const SITES_PER_SLOT: usize = 64;

/// A routed slot, a window, a cavity or a square hole.
#[derive(Clone, Debug)]
pub struct Slot {
    pub outline: Path,
    /// What a cavity leaves standing. Inside a cut that goes right through, nothing can stay.
    pub islands: Vec<Path>,
    pub plated: bool,
    /// Whether it stops short of the far side.
    pub partial: bool,
    pub reach: Reach,
    pub net: Option<NetId>,
    /// The via or pin whose hole it is, if it is plated.
    pub site: Option<SiteId>,
}

impl Slot {
    /// Whether it is a pocket with a floor, rather than a cut right through or the hole of a blind via or pin.
    pub fn is_cavity(&self) -> bool {
        self.partial && !(matches!(self.reach, Reach::Layers(..)) && self.site.is_some())
    }
}

impl Design {
    /// The step's own slots, those of its padstacks among them. One that is stated on several layers is cut once.
    pub fn slots(&self, step: &Step) -> Vec<Slot> {
        let mut slots = Vec::<Slot>::new();
        self.draw_step(step, &mut |drawn| {
            let curve = || drawn.shape.boundary().map(|curve| curve.placed(drawn.placement));
            match drawn.role {
                Role::Slot { plated, reach } if let Some(outline) = curve() => {
                    let (partial, net) = (reach != Reach::Through, drawn.net);
                    slots.push(Slot { outline, islands: Vec::new(), plated, partial, reach, net, site: None });
                }
                Role::SlotIsland if let Some(cavity) = slots.last_mut().filter(|slot| slot.partial) => {
                    cavity.islands.extend(curve());
                }
                _ => {}
            }
        });
        let mut seen = FxHashSet::default();
        slots.retain(|Slot { outline, plated, reach, .. }| {
            let points = outline.points.iter().copied().chain(outline.bends.iter().map(|bend| bend.centre));
            seen.insert((*plated, reach.key(), Vec::from_iter(points.map(Point::bits))))
        });
        if slots.iter().any(|slot| slot.plated) {
            self.find_sites(step, &mut slots);
        }
        slots
    }

    /// Gives each plated slot the site that stands nearest to its middle, and that site's net if it has none.
    fn find_sites(&self, step: &Step, slots: &mut [Slot]) {
        let origins = BoxIndex::new(step.sites.iter().map(|site| Bounds::of([site.placement.at])).enumerate());
        for slot in slots.iter_mut().filter(|slot| slot.plated) {
            let (bounds, inside) = (slot.outline.bounds(), Region::enclosed(&slot.outline, &[], self.tolerance()));
            let fits = |&id: &SiteId| {
                let site = &step.sites[id];
                let has_copper = |land: &super::Item| land.level.is_some_and(|level| self.levels[level].is_copper());
                slot.net.is_none_or(|net| site.net == Some(net))
                    && self.padstacks[site.padstack].lands.iter().any(has_copper)
                    && inside.contains(site.placement.at)
            };
            let distance = |id: &SiteId| step.sites[*id].placement.at.distance(bounds.centre());
            let candidates = origins.meeting(bounds).take(SITES_PER_SLOT).map(SiteId::new).filter(fits);
            slot.site = candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.cmp(b)));
            slot.net = slot.net.or_else(|| step.sites[slot.site?].net);
        }
    }
}
