//! What a foreign package puts on the board's own layers: padstacks, and artwork such as a printed
//! resistor. The model has those on the step, so each component gets a copy.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::lep::decode::contents::{Added, Contents, Copies, Underside};
use crate::lep::decode::output::Output;
use crate::lep::decode::source::Frame;
use crate::lep::{Design, Function, Item, Level, PackageId, PartNumber, Pin, Role, Shape, Side, Site};
use crate::warning::{Position, WarningKind};

#[derive(Clone, Debug, Default)]
pub struct Footprint {
    pub items: Vec<Item>,
    pub sites: Vec<Site>,
    /// For each pin, which of them shows it.
    pub symbols: Vec<Added>,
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
    underside: Underside,
}

impl Footprints {
    pub(super) fn define(&mut self, id: PackageId, footprint: Footprint) {
        self.defined.insert(id, Rc::new(footprint));
    }

    pub(super) fn as_defined(&self, id: PackageId) -> &Footprint {
        &self.defined[&id]
    }

    /// A package is defined once, for the top, and only a tag on its instance says that its lands belong
    /// on the other side.
    pub(super) fn on(
        &mut self,
        side: Side,
        id: PackageId,
        position: Position,
        out: &mut Output,
    ) -> Result<Rc<Footprint>> {
        let defined = Rc::clone(&self.defined[&id]);
        if side == Side::Top {
            return Ok(defined);
        }
        if !self.turned_over.contains_key(&id) {
            let turned =
                if defined.is_for_top(&out.design) { Some(self.turn_over(&defined, position, out)?) } else { None };
            self.turned_over.insert(id, turned);
        }
        let Some(turned) = &self.turned_over[&id] else { return Ok(defined) };
        let subject = "the top levels in the package of a part on the bottom, by the bottom ones";
        out.warnings.add(WarningKind::Approximated, position, subject);
        Ok(Rc::clone(turned))
    }

    fn turn_over(&mut self, footprint: &Footprint, position: Position, out: &mut Output) -> Result<Rc<Footprint>> {
        let mut turned = footprint.clone();
        self.underside.turn_over(&mut turned.items, out)?;
        for site in &mut turned.sites {
            site.padstack = self.underside.padstack(site.padstack, position, out)?;
        }
        Ok(Rc::new(turned))
    }
}

impl Footprint {
    /// Whether more of it lies on top than on the bottom.
    fn is_for_top(&self, design: &Design) -> bool {
        let last_layer = design.last_layer();
        let lean = |item: &Item| match shown_level(design, item) {
            Some(level) if level.is_copper() => i64::from(level.layer == 1) - i64::from(level.layer == last_layer),
            Some(level) => level.side.map_or(0, |side| if side == Side::Top { 1 } else { -1 }),
            None => 0,
        };
        let mut padstacks: Vec<_> = self.sites.iter().map(|site| site.padstack).collect();
        padstacks.sort();
        padstacks.dedup();
        let lands = padstacks.into_iter().flat_map(|id| &design.padstacks[id].lands);
        !self.for_bottom && self.items.iter().chain(lands).map(lean).sum::<i64>() > 0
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
        let (mut items, mut sites) = (Vec::new(), Vec::new());
        for item in &self.items {
            let before = into.counts();
            into.items.extend(copies.item(item, frame, out)?);
            items.push(into.added_since(before));
        }
        for (site, is_replaced) in self.sites.iter().zip(is_replaced) {
            let (before, site) = (into.counts(), copies.site(site, frame, out)?);
            if !is_replaced {
                into.sites.push(site);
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
    (is_printed || level.is_copper()) && item.role != Role::BodyOutline
}

/// The item's level, or that of its figure's first member.
fn shown_level<'a>(design: &'a Design, item: &Item) -> Option<&'a Level> {
    let of_figure = match item.shape {
        Shape::Figure(instance) => design.figures[instance.figure].items.first().and_then(|first| first.level),
        _ => None,
    };
    of_figure.or(item.level).map(|id| &design.levels[id])
}
