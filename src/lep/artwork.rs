//! What a step shows once its figures and padstacks are expanded.

use super::{Design, Hole, HoleKind, Item, LevelId, NetId, Role, Shape, SiteId, Step, StepId};
use crate::geometry::{Bounds, Path, Placement, Repeats, Ring};

/// One visible shape, never an instance, and where it lands.
#[derive(Clone, Copy, Debug)]
pub struct Drawn<'a> {
    pub shape: &'a Shape,
    pub placement: Placement,
    pub level: Option<LevelId>,
    pub net: Option<NetId>,
    pub role: Role,
    pub owner: Owner,
}

/// What in the step a [`Drawn`] shape belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// An index into the list of items.
    Item(usize),
    Site(SiteId),
}

impl Drawn<'_> {
    /// Rings around what it covers, fit for [`crate::geometry::Region::union_of`].
    pub fn rings(&self, design: &Design) -> Vec<Ring> {
        let rings = self.shape.rings(design.tolerance());
        if self.placement == Placement::IDENTITY {
            return rings;
        }
        rings.iter().map(|ring| self.placement.apply_ring(ring)).collect()
    }

    pub fn bounds(&self) -> Bounds {
        self.placement.apply_bounds(self.shape.bounds())
    }
}

impl Design {
    /// Visits what the step itself shows: its items and lands, but not its components' drawings nor
    /// the steps that it repeats.
    pub fn draw_step<'a>(&'a self, step: &'a Step, visit: &mut impl FnMut(Drawn<'a>)) {
        self.draw_items(&step.items, Placement::IDENTITY, visit);
        for (id, site) in step.sites.entries() {
            let mut on_site = |drawn| visit(Drawn { net: site.net, owner: Owner::Site(id), ..drawn });
            self.draw_items(&self.padstacks[site.padstack].lands, site.placement, &mut on_site);
        }
    }

    /// Visits what any list of items shows, such as a package's.
    pub fn draw_items<'a>(&'a self, items: &'a [Item], placement: Placement, visit: &mut impl FnMut(Drawn<'a>)) {
        for (index, item) in items.iter().enumerate().filter(|(_, item)| !item.blanked) {
            let &Item { level, net, role, .. } = item;
            self.expand(Drawn { shape: &item.shape, placement, level, net, role, owner: Owner::Item(index) }, visit);
        }
    }

    /// Visits the shape, or what it shows if it is an instance.
    pub fn expand<'a>(&'a self, drawn: Drawn<'a>, visit: &mut impl FnMut(Drawn<'a>)) {
        let Shape::Figure(instance) = drawn.shape else { return visit(drawn) };
        let placement = instance.placement.then(drawn.placement);
        for item in self.figures[instance.figure].items.iter().filter(|item| !item.blanked) {
            let role = if item.role == Role::Artwork { drawn.role } else { item.role };
            self.expand(
                Drawn { shape: &item.shape, placement, level: item.level.or(drawn.level), role, ..drawn },
                visit,
            );
        }
    }

    /// Visits a step and every copy of the steps on it, each with its place on the first.
    pub fn each_copy(&self, id: StepId, placement: Placement, visit: &mut impl FnMut(StepId, Placement)) {
        visit(id, placement);
        for repeat in &self.steps[id].repeats {
            self.each_copy(repeat.step, repeat.placement.then(placement), visit);
        }
    }

    /// The first and last layer that a site's plated hole still joins once it is back-drilled.
    pub fn barrel(&self, site: &super::Site, hole: &Hole) -> (u32, u32) {
        let (mut first, mut last) = hole.span;
        for backdrill in self.padstacks[site.padstack].holes.iter().filter(|other| other.kind == HoleKind::Backdrill) {
            let (from, to) = backdrill.span;
            if from <= first && (first..last).contains(&to) {
                first = to + 1;
            } else if to >= last && (first + 1..=last).contains(&from) {
                last = from - 1;
            }
        }
        (first, last)
    }

    /// The step's own round holes and back drills, in its coordinates. Square holes are among its slots.
    pub fn holes<'a>(&'a self, step: &'a Step) -> impl Iterator<Item = (SiteId, Hole)> + 'a {
        step.sites.entries().flat_map(move |(id, site)| {
            let placed = move |hole: &Hole| {
                let plated = hole.plated && hole.kind != HoleKind::Backdrill;
                (id, Hole { at: site.placement.apply(hole.at), plated, ..*hole })
            };
            self.padstacks[site.padstack].holes.iter().filter(|hole| hole.kind != HoleKind::Square).map(placed)
        })
    }

    /// The closed curves of the step's own outline and cutouts, each once. They combine even-odd.
    pub fn outline<'a>(&'a self, step: &'a Step) -> impl Iterator<Item = &'a Path> + 'a {
        let on_outline_level = |id: LevelId| self.levels[id].function.is_edge();
        let mut repeats = Repeats::default();
        let curves = step.items.iter().filter_map(move |item| match &item.shape {
            Shape::Curve(path, _)
                if item.role == Role::LayerOutline && !item.blanked && item.level.is_some_and(on_outline_level) =>
            {
                Some(path)
            }
            _ => None,
        });
        curves.filter(move |curve| repeats.is_first(curve))
    }
}
