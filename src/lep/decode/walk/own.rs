//! The definitions that lepconv adds for the protocol's sake, and the tags that lead back from them
//! to the model.

use super::{Defined, Walker};
use crate::iges::Entity;
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::output::{Found, Output, cost};
use crate::lep::decode::source::{FIRST_VALUE, own_values};
use crate::lep::tag::digest::{Digest, Digester};
use crate::lep::tag::own::OwnTag;
use crate::lep::{Item, PackagePin};
use crate::warning::WarningKind;

/// A pin's padstack is made afresh from the pin's drawing whenever a file is written, so it is only
/// checked for changes.
pub(super) fn verify_pin_padstack(tag: Entity<'_>, definition: Entity<'_>, contents: &Contents, out: &mut Output) {
    let holes = contents.holes.iter().fold(Digest::START, Digest::hole);
    let digest = Digester::default().shapes(&out.design, holes, contents.items.iter().map(|land| &land.shape));
    if digest.number() != tag.integer(FIRST_VALUE) {
        let subject = "a change to the padstack of a package's pin; change the pin's drawing or the placed padstack";
        out.warn(WarningKind::Unrepresentable, definition, subject);
    }
}

impl<'a> Walker<'a> {
    /// A figure's items, with the blanked ones in their places again.
    pub(super) fn with_hidden_items(&mut self, figure: Entity<'a>, shown: Vec<Item>) -> Found<Vec<Item>> {
        let source = self.file.source;
        let Some(tag) = source.own_tag(figure, OwnTag::HiddenItems) else { return Ok(shown) };
        let apart = source.required(tag.pointer_at(FIRST_VALUE)).and_then(|apart| self.definition(apart));
        let Some(Defined::Inlined(hidden)) = self.out.or_warn(figure, apart)? else { return Ok(shown) };
        let (mut places, mut shown) = (own_values(tag).skip(1), shown.into_iter());
        let mut items = Vec::new();
        for item in &hidden.items {
            self.out.budget.spend(cost(&item.shape), item.position)?;
            let place = places.next().map_or(0, |place| place.max(0) as usize);
            items.extend(shown.by_ref().take(place.saturating_sub(items.len())));
            items.push(Item { blanked: true, net: None, ..item.clone() });
        }
        items.extend(shown);
        Ok(items)
    }

    /// Gives each of a package's pins the member that draws it.
    pub(super) fn find_pin_drawings(&self, package: Entity<'a>, contents: &Contents, pins: &mut [PackagePin]) {
        let source = self.file.source;
        let drawings = source.own_pointers(package, OwnTag::PinDrawings);
        for (pin, drawing) in pins.iter_mut().zip(drawings) {
            let Some(visit) = source.get(drawing).map(|_| &self.file.visits[drawing.index()]) else { continue };
            if let (Added::Item(index), true) = (visit.added, visit.serial == contents.serial) {
                pin.land = Some(index);
            }
        }
    }
}
