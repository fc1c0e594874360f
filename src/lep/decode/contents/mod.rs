//! What a definition's members amount to, before it is known what kind of definition it is.

mod copies;
mod underside;

use rustc_hash::FxHashSet;

pub use self::copies::{Copies, add_repeat};
pub use self::underside::{Underside, main_side, shown_level};
use crate::lep::{Component, Hole, Item, NetId, Repeat, Site, SiteId};

/// What an entity added to some [`Contents`]: the first thing, if it added several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Added {
    #[default]
    Nothing,
    Item(u32),
    Site(u32),
}

impl Added {
    pub fn site(self) -> Option<SiteId> {
        if let Self::Site(index) = self { Some(SiteId::new(index as usize)) } else { None }
    }
}

/// How many items and sites some [`Contents`] held at one time.
#[derive(Clone, Copy)]
pub struct Counts {
    pub items: usize,
    pub sites: usize,
}

/// Nets here index the output's flows, and an item may still lack a level.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// A number from 1 that no other contents have, by which an entity knows that it is already here.
    pub serial: u32,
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

    /// Whether it holds nothing but items.
    pub fn is_artwork(&self) -> bool {
        self.sites.is_empty() && self.components.is_empty() && self.repeats.is_empty() && self.nets.is_empty()
    }

    pub fn counts(&self) -> Counts {
        Counts { items: self.items.len(), sites: self.sites.len() }
    }

    pub fn added_since(&self, before: Counts) -> Added {
        if self.sites.len() > before.sites {
            Added::Site(before.sites as u32)
        } else if self.items.len() > before.items {
            Added::Item(before.items as u32)
        } else {
            Added::Nothing
        }
    }

    /// Puts what shows a connect point on its net, unless it has one.
    pub fn connect(&mut self, added: Added, net: Option<NetId>) {
        let own = match added {
            Added::Item(index) => &mut self.items[index as usize].net,
            Added::Site(index) if !self.unconnected.contains(&SiteId::new(index as usize)) => {
                &mut self.sites[index as usize].net
            }
            _ => return,
        };
        *own = own.or(net);
    }
}
