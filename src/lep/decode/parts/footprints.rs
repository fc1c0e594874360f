//! What a foreign package puts on the board's own layers: padstacks, and artwork such as a printed
//! resistor. The model has those on the step, so each component gets a copy.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::lep::decode::contents::{Added, Contents, Copies, Underside, main_side, shown_level};
use crate::lep::decode::output::Output;
use crate::lep::decode::source::Frame;
use crate::lep::{Design, Function, Item, NetId, PackageId, PadstackId, PartNumber, Pin, Role, Side, Site};
use crate::warning::{Position, WarningKind};

pub(super) const TURNED_OVER: &str = "the top levels in the package of a part on the bottom, by the bottom ones";

#[derive(Clone, Debug, Default)]
pub struct Footprint {
    pub items: Vec<Item>,
    pub sites: Vec<Site>,
    /// For each pin, which of them shows it.
    pub symbols: Vec<Added>,
    /// By the net that a fan-out is on, the index of its pin.
    pub pins_by_net: FxHashMap<NetId, usize>,
    /// For the components that state none.
    pub part: PartNumber,
    /// Whether the package says that it is drawn as it lies on the bottom.
    pub for_bottom: bool,
}

/// The footprint of each package.
#[derive(Default)]
pub struct Footprints {
    defined: FxHashMap<PackageId, Rc<Footprint>>,
    /// As they lie on the bottom; `None` for one that stays as it is.
    turned_over: FxHashMap<PackageId, Option<Rc<Footprint>>>,
}

impl Footprints {
    pub(super) fn define(&mut self, id: PackageId, footprint: Footprint) {
        self.defined.insert(id, Rc::new(footprint));
    }

    pub(super) fn as_defined(&self, id: PackageId) -> &Footprint {
        &self.defined[&id]
    }

    /// The padstack that shows a package's pin of this index.
    pub fn padstack_of_pin(&self, id: PackageId, index: usize) -> Option<PadstackId> {
        let footprint = self.defined.get(&id)?;
        Some(footprint.sites[footprint.symbols.get(index)?.site()?.index()].padstack)
    }

    /// A package is defined once, for the top, and only a tag on its instance says that its lands belong
    /// on the other side.
    pub(super) fn on(
        &mut self,
        side: Side,
        id: PackageId,
        position: Position,
        underside: &mut Underside,
        out: &mut Output,
    ) -> Result<Rc<Footprint>> {
        let defined = Rc::clone(&self.defined[&id]);
        if side == Side::Top {
            return Ok(defined);
        }
        let turned = match self.turned_over.entry(id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) if defined.side(&out.design) == Some(Side::Top) => {
                unknown.insert(Some(Rc::new(defined.turned_over(position, underside, out)?)))
            }
            Entry::Vacant(unknown) => unknown.insert(None),
        };
        let Some(turned) = turned else { return Ok(defined) };
        out.warnings.add(WarningKind::Approximated, position, TURNED_OVER);
        Ok(Rc::clone(turned))
    }
}

impl Footprint {
    /// The side that it says it is drawn for, else the one on which more of it lies.
    pub(super) fn side(&self, design: &Design) -> Option<Side> {
        if self.for_bottom {
            return Some(Side::Bottom);
        }
        let mut padstacks: Vec<_> = self.sites.iter().map(|site| site.padstack).collect();
        padstacks.sort();
        padstacks.dedup();
        let lands = padstacks.into_iter().flat_map(|id| &design.padstacks[id].lands);
        main_side(design, self.items.iter().chain(lands))
    }

    fn turned_over(&self, position: Position, underside: &mut Underside, out: &mut Output) -> Result<Self> {
        let mut turned = self.clone();
        underside.turn_over(&mut turned.items, out)?;
        for site in &mut turned.sites {
            site.padstack = underside.padstack(site.padstack, position, out)?;
        }
        Ok(turned)
    }

    /// Copies it for one component, but for the padstacks of pins that have their own.
    pub(super) fn copy_into(
        &self,
        frame: Frame,
        pins: &mut [Pin],
        into: &mut Contents,
        copies: &mut Copies,
        out: &mut Output,
    ) -> Result<()> {
        if self.items.is_empty() && self.sites.is_empty() {
            return Ok(());
        }
        let mut is_replaced = vec![false; self.sites.len()];
        for (pin, symbol) in pins.iter().zip(&self.symbols) {
            if let Some(site) = symbol.site() {
                is_replaced[site.index()] |= pin.site.is_some();
            }
        }
        let net_of = |net: Option<NetId>| pins[*self.pins_by_net.get(&net?)?].net;
        let (mut items, mut sites) = (Vec::new(), Vec::new());
        for item in &self.items {
            let before = into.counts();
            into.items.extend(copies.item(item, frame, out)?.map(|copy| Item { net: net_of(item.net), ..copy }));
            items.push(into.added_since(before));
        }
        for (site, is_replaced) in self.sites.iter().zip(is_replaced) {
            let (before, site) = (into.counts(), copies.site(site, frame, out)?);
            if !is_replaced {
                into.sites.push(Site { net: net_of(site.net), ..site });
            }
            sites.push(into.added_since(before));
        }
        for (pin, symbol) in pins.iter_mut().zip(&self.symbols) {
            let copy = match *symbol {
                Added::Item(index) => items[index as usize],
                Added::Site(index) => sites[index as usize],
                Added::Nothing => continue,
            };
            into.connect(copy, pin.net);
            pin.site = pin.site.or(copy.site());
        }
        Ok(())
    }
}

/// Whether a package's item is made on the board, rather than a drawing of the part.
pub(super) fn is_on_the_board(design: &Design, item: &Item) -> bool {
    use Function::*;
    let Some(level) = shown_level(design, item) else { return false };
    let is_printed = matches!(
        level.function,
        SolderMask | SolderPasteMask | GlueMask | Silkscreen | DepositionComponents | Dielectric | LaserTrimPath
    );
    let is_cut = matches!(item.role, Role::Slot { .. } | Role::SlotIsland);
    is_cut || (is_printed || level.is_copper()) && item.role != Role::BodyOutline
}
