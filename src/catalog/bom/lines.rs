//! Reads BomItems and the AVL as plain lines.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::catalog::text::{children, joined, spelled};
use crate::ipc::{Attr, Element, Tag, xml};
use crate::lep::{Alternate, BomLine};
use crate::limits;

/// The approved vendor list.
pub struct Avl<'a> {
    items: FxHashMap<&'a str, Element<'a>>,
    /// The names of enterprises, by id.
    makers: FxHashMap<&'a str, &'a str>,
    /// How many more bytes may be copied out of it, since many lines can share a large item.
    budget: usize,
    pub ran_out: bool,
}

impl<'a> Avl<'a> {
    pub fn new(root: Element<'a>) -> Self {
        let under = |section, tag| children(root, section).flat_map(move |section| children(section, tag));
        let item = |item: Element<'a>| Some((item.str(Attr::OemDesignNumber)?, item));
        let maker = |maker: Element<'a>| Some((maker.str(Attr::Id)?, maker.str(Attr::Name)?));
        Self {
            items: under(Tag::Avl, Tag::AvlItem).filter_map(item).collect(),
            makers: under(Tag::LogisticHeader, Tag::Enterprise).filter_map(maker).collect(),
            budget: limits::COPIED_TEXT,
            ran_out: false,
        }
    }

    pub fn alternates(&mut self, number: &str) -> Vec<Alternate> {
        let mut alternates = Vec::new();
        let Some(item) = self.items.get(number).copied().filter(|_| !self.ran_out) else { return alternates };
        for entry in item.all() {
            let alternate = self.alternate(entry);
            let bytes = size_of::<Alternate>() + alternate.maker.len() + alternate.part_number.len();
            let Some(left) = self.budget.checked_sub(bytes) else {
                self.ran_out = true;
                break;
            };
            self.budget = left;
            alternates.push(alternate);
        }
        alternates
    }

    fn alternate(&self, entry: xml::AvlVmpn<'a>) -> Alternate {
        let vendor = entry.child(Tag::AvlVendor).and_then(|vendor| vendor.str(Attr::EnterpriseRef));
        let maker = vendor
            .map(|id| self.makers.get(id).copied().filter(|name| !name.is_empty()).unwrap_or(id))
            .or(entry.str(Attr::EvplVendor));
        let part_number = entry.child(Tag::AvlMpn).and_then(|mpn| mpn.str(Attr::Name)).or(entry.str(Attr::EvplMpn));
        Alternate {
            maker: maker.unwrap_or_default().to_owned(),
            part_number: part_number.unwrap_or_default().to_owned(),
            chosen: entry.chosen() == Some(true),
            qualified: entry.qualified() == Some(true),
        }
    }
}

/// `steps` are those that the item's BOM is for.
pub fn line(item: Element, steps: &Arc<[String]>, avl: &mut Avl) -> BomLine {
    let (oem_number, category) = (spelled(item, Attr::OemDesignNumberRef), spelled(item, Attr::Category));
    // A logo or a note is no thing to place, whatever `populate` says.
    let is_thing = !category.trim().eq_ignore_ascii_case("DOCUMENT");
    let designator = |entry: xml::RefDes| (spelled(*entry, Attr::Name), is_thing && entry.populate() != Some(false));
    let package = item.child(Tag::RefDes).and_then(|first| first.str(Attr::PackageRef)).or(item.str(Attr::PackageRef));
    let characteristics = item.child(Tag::Characteristics).into_iter().flat_map(Element::children);
    BomLine {
        steps: Arc::clone(steps),
        internal_number: spelled(item, Attr::InternalPartNumber),
        description: spelled(item, Attr::Description),
        package: package.unwrap_or_default().to_owned(),
        quantity: spelled(item, Attr::Quantity),
        designators: item.all().map(designator).collect(),
        characteristics: characteristics.filter_map(characteristic).collect(),
        alternates: avl.alternates(&oem_number),
        oem_number,
        category,
    }
}

fn characteristic(element: Element) -> Option<(String, String)> {
    let (name, value): (_, &[_]) = match element.tag() {
        Tag::Textual => (Attr::TextualCharacteristicName, &[Attr::TextualCharacteristicValue]),
        Tag::Enumerated => (Attr::EnumeratedCharacteristicName, &[Attr::EnumeratedCharacteristicValue]),
        Tag::Measured => {
            (Attr::MeasuredCharacteristicName, &[Attr::MeasuredCharacteristicValue, Attr::EngineeringUnitOfMeasure])
        }
        Tag::Ranged => {
            let upper = joined(element, &[Attr::RangedCharacteristicUpperValue, Attr::EngineeringUnitOfMeasure]);
            return Some((
                spelled(element, Attr::RangedCharacteristicName),
                format!("{} to {upper}", spelled(element, Attr::RangedCharacteristicLowerValue)),
            ));
        }
        _ => return None,
    };
    Some((spelled(element, name), joined(element, value)))
}
