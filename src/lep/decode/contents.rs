//! What a definition's members amount to, before it is known what kind of definition it is.

use rustc_hash::FxHashSet;

use super::frame::Frame;
use super::output::{OBJECT, Output};
use super::shapes::tidy;
use crate::error::Result;
use crate::lep::{Component, Hole, Item, NetId, Pin, Repeat, Shape, Site, SiteId};
use crate::warning::{Position, WarningKind};

/// What an entity became among some [`Contents`]: the first of them, if it became several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shown {
    #[default]
    Nothing,
    Item(u32),
    Site(u32),
}

impl Shown {
    pub fn site(self) -> Option<SiteId> {
        if let Self::Site(index) = self { Some(SiteId::new(index as usize)) } else { None }
    }
}

/// Nets here index [`Output::flows`], and an item may still lack a level.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// Tells the entities that are already here.
    pub stamp: u32,
    /// Whether this is a padstack, whose closed curves are lands and whose holes need no site.
    pub is_padstack: bool,
    /// The level field that replaces the members' own.
    pub level: Option<i32>,
    pub items: Vec<Item>,
    pub holes: Vec<Hole>,
    pub sites: Vec<Site>,
    /// The sites that take no net from their pins.
    pub unconnected: FxHashSet<SiteId>,
    pub components: Vec<Component>,
    pub repeats: Vec<Repeat>,
    /// The flows that are listed.
    pub nets: Vec<NetId>,
}

impl Contents {
    /// Whether there is anything but repeats.
    pub fn has_own(&self) -> bool {
        !(self.items.is_empty() && self.sites.is_empty() && self.components.is_empty() && self.nets.is_empty())
    }

    pub fn is_empty(&self) -> bool {
        !self.has_own() && self.repeats.is_empty()
    }

    /// Whether a figure could hold it all.
    pub fn is_artwork(&self) -> bool {
        self.sites.is_empty() && self.components.is_empty() && self.repeats.is_empty() && self.nets.is_empty()
    }

    /// How many items and sites there are, for [`Self::added_since`].
    pub fn counts(&self) -> [usize; 2] {
        [self.items.len(), self.sites.len()]
    }

    pub fn added_since(&self, [items, sites]: [usize; 2]) -> Shown {
        match (self.items.len() > items, self.sites.len() > sites) {
            (_, true) => Shown::Site(sites as u32),
            (true, false) => Shown::Item(items as u32),
            (false, false) => Shown::Nothing,
        }
    }

    /// Puts what shows a connect point on its net, unless it has one.
    pub fn connect(&mut self, shown: Shown, net: Option<NetId>) {
        let own = match shown {
            Shown::Item(index) => &mut self.items[index as usize].net,
            Shown::Site(index) if !self.unconnected.contains(&SiteId::new(index as usize)) => {
                &mut self.sites[index as usize].net
            }
            _ => return,
        };
        *own = own.or(net);
    }
}

/// What a shape counts for against the limit on copies.
pub fn cost(shape: &Shape) -> usize {
    OBJECT + shape.vertices()
}

impl Output {
    pub fn new_contents(&mut self) -> Contents {
        self.stamp += 1;
        Contents { stamp: self.stamp, ..Contents::default() }
    }

    /// A copy of the item in a frame; `None` if nothing is left of it.
    pub fn placed_item(&mut self, item: &Item, frame: Frame) -> Result<Option<Item>> {
        self.spend(cost(&item.shape), item.position)?;
        let mut item = item.clone();
        frame.transform(&mut item.shape, self.tolerance);
        if let Shape::Figure(instance) = &mut item.shape
            && frame.scale != 1.0
        {
            instance.figure = self.scaled_figure(instance.figure, frame.scale, item.position)?;
        }
        Ok(tidy(&mut item.shape).then_some(item))
    }

    pub fn placed_items(&mut self, items: &[Item], frame: Frame) -> Result<Vec<Item>> {
        items.iter().filter_map(|item| self.placed_item(item, frame).transpose()).collect()
    }

    pub fn placed_hole(&self, hole: &Hole, frame: Frame) -> Hole {
        Hole {
            at: frame.apply(hole.at, self.tolerance),
            diameter: frame.tidier(self.tolerance)(hole.diameter * frame.scale),
            ..*hole
        }
    }

    pub fn placed_site(&mut self, site: &Site, frame: Frame) -> Result<Site> {
        self.spend(OBJECT, site.position)?;
        let padstack = self.scaled_padstack(site.padstack, frame.scale, site.position)?;
        Ok(Site { padstack, placement: frame.place(site.placement, self.tolerance), ..*site })
    }

    /// Adds a copy of all the contents, in a frame.
    pub fn place(&mut self, contents: &Contents, frame: Frame, position: Position, into: &mut Contents) -> Result<()> {
        let (first_site, tolerance) = (into.sites.len(), self.tolerance);
        self.spend(OBJECT * (contents.holes.len() + contents.repeats.len() + contents.nets.len()), position)?;
        into.items.extend(self.placed_items(&contents.items, frame)?);
        into.holes.extend(contents.holes.iter().map(|hole| self.placed_hole(hole, frame)));
        for site in &contents.sites {
            into.sites.push(self.placed_site(site, frame)?);
        }
        for component in &contents.components {
            self.spend(OBJECT * (2 + component.pins.len()), position)?;
            let site = |pin: &Pin| pin.site.map(|site| SiteId::new(first_site + site.index()));
            into.components.push(Component {
                package: self.scaled_package(component.package, frame.scale, position)?,
                placement: frame.place(component.placement, tolerance),
                pins: component
                    .pins
                    .iter()
                    .map(|pin| Pin { at: frame.apply(pin.at, tolerance), site: site(pin), ..*pin })
                    .collect(),
                ..*component
            });
        }
        for repeat in &contents.repeats {
            self.add_repeat(*repeat, frame, position, into);
        }
        into.nets.extend(&contents.nets);
        Ok(())
    }

    pub fn add_repeat(&mut self, repeat: Repeat, frame: Frame, position: Position, into: &mut Contents) {
        if frame.scale != 1.0 {
            self.warnings.add(WarningKind::Unrepresentable, position, "the scale factor of a board's instance");
        }
        let placement = Frame::of(repeat.placement).then(frame, self.tolerance).placement;
        into.repeats.push(Repeat { placement, ..repeat });
    }
}
