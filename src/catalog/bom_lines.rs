//! Reads the BOM and AVL of a document as plain lines.

use rustc_hash::FxHashMap;

use super::text::{joined, spelled};
use crate::ipc::{Attr, Element, Tag, xml};
use crate::lep::{Alternate, BomLine};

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

/// Every BomItem, with its AVL entries.
pub fn read_bom(root: Element) -> Vec<BomLine> {
    let under = |section, tag| {
        root.children()
            .filter(move |child| child.tag() == section)
            .flat_map(Element::children)
            .filter(move |child| child.tag() == tag)
    };
    let makers: FxHashMap<_, _> = under(Tag::LogisticHeader, Tag::Enterprise)
        .filter_map(|maker| Some((maker.str(Attr::Id)?, maker.str(Attr::Name)?)))
        .collect();
    let alternate = |entry: xml::AvlVmpn| {
        let vendor = entry.child(Tag::AvlVendor).and_then(|vendor| vendor.str(Attr::EnterpriseRef));
        let maker = vendor
            .map(|id| makers.get(id).copied().filter(|name| !name.is_empty()).unwrap_or(id))
            .or(entry.str(Attr::EvplVendor));
        let part_number = entry.child(Tag::AvlMpn).and_then(|mpn| mpn.str(Attr::Name)).or(entry.str(Attr::EvplMpn));
        Alternate {
            maker: maker.unwrap_or_default().to_owned(),
            part_number: part_number.unwrap_or_default().to_owned(),
            chosen: entry.chosen() == Some(true),
            qualified: entry.qualified() == Some(true),
        }
    };
    let avl: FxHashMap<_, _> =
        under(Tag::Avl, Tag::AvlItem).filter_map(|item| Some((item.str(Attr::OemDesignNumber)?, item))).collect();
    let line = |item: Element, steps: &[String]| BomLine {
        steps: steps.to_vec(),
        oem_number: spelled(item, Attr::OemDesignNumberRef),
        internal_number: spelled(item, Attr::InternalPartNumber),
        description: spelled(item, Attr::Description),
        category: spelled(item, Attr::Category),
        quantity: spelled(item, Attr::Quantity),
        designators: item
            .all::<xml::RefDes>()
            .map(|entry| (spelled(*entry, Attr::Name), entry.populate() != Some(false)))
            .collect(),
        characteristics: item
            .child(Tag::Characteristics)
            .into_iter()
            .flat_map(Element::children)
            .filter_map(characteristic)
            .collect(),
        alternates: item
            .str(Attr::OemDesignNumberRef)
            .and_then(|number| avl.get(number))
            .into_iter()
            .flat_map(|item| item.all().take(256))
            .map(alternate)
            .collect(),
    };
    let mut lines = Vec::new();
    for bom in root.children().filter(|child| child.tag() == Tag::Bom) {
        let references = bom.child(Tag::BomHeader).into_iter().flat_map(Element::children);
        let steps = references.filter(|child| child.tag() == Tag::StepRef).take(16);
        let steps: Vec<_> = steps.map(|step| spelled(step, Attr::Name)).collect();
        lines.extend(bom.children().filter(|child| child.tag() == Tag::BomItem).map(|item| line(item, &steps)));
    }
    lines
}
