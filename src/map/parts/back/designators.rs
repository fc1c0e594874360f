//! Parts that share a designator. The source's dialect gives them back their one name. The standard's cannot, so the
//! BOM has to follow each part to the name that it has in the model.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::bom::{names_step, number_of};
use crate::ipc::{Attr, Tag};
use crate::lep::{Component, Step};
use crate::map::context::Back;
use crate::map::notes::{Draft, Mark};
use crate::names::Name;
use crate::warning::WarningKind;

/// The designator that the source gave a part, if an earlier part has it too.
pub fn shared_designator(component: &Component, note: &Draft) -> Option<Name> {
    let is_stand_in = note.mark_value(Mark::Written) == Some(crate::lep::Value::String(component.ref_des));
    note.name(Attr::RefDes).filter(|name| is_stand_in && !name.is_empty())
}

pub fn list_shared_designators(cx: &mut Back, root: &mut Draft) {
    let steps = &cx.design.steps;
    for step in steps.iter() {
        let parts = namesakes(cx, step);
        if parts.is_empty() {
            continue;
        }
        for bom in root.all_mut(Tag::Bom) {
            if names_step(bom, step) || !steps.iter().any(|other| names_step(bom, other)) {
                relist(bom, &parts);
            }
        }
    }
}

/// Every part whose designator in the source is another's too, with that designator. The first of each comes first.
fn namesakes<'a>(cx: &mut Back, step: &'a Step) -> Vec<(Name, &'a Component)> {
    let mut by_name: FxHashMap<_, _> = step.components.iter().map(|component| (component.ref_des, component)).collect();
    let mut parts = Vec::new();
    for component in step.components.iter() {
        let note = cx.noted(component.properties, &[Tag::Component]);
        let Some(shared) = note.and_then(|note| shared_designator(component, &note)) else { continue };
        let subject = format!("a second Component {:?} to {:?}", &cx.names()[shared], &cx.names()[component.ref_des]);
        cx.warnings.add(WarningKind::Renamed, component.position, subject);
        parts.extend(by_name.remove(&shared).map(|first| (shared, first)));
        parts.push((shared, component));
    }
    parts
}

/// Gives each part one of the RefDes elements of its old name: one under its own number if it can.
fn relist(bom: &mut Draft, parts: &[(Name, &Component)]) {
    // For a designator with a number, and with any, the indices of each item and of the RefDes within it.
    let mut listings = FxHashMap::<_, VecDeque<_>>::default();
    for (outer, item) in bom.children.iter().enumerate() {
        for (inner, listed) in item.children.iter().enumerate().filter(|(_, child)| child.tag == Tag::RefDes) {
            for number in [Some(number_of(item).unwrap_or_default()), None] {
                listings.entry((listed.name(Attr::Name), number)).or_default().push_back((outer, inner));
            }
        }
    }
    let mut taken = FxHashMap::default();
    let mut waiting = parts.to_vec();
    for by_number in [true, false] {
        waiting.retain(|&(shared, part)| {
            let Some(free) = listings.get_mut(&(Some(shared), by_number.then_some(part.part.internal))) else {
                return true;
            };
            let listing = std::iter::from_fn(|| free.pop_front()).find(|listing| !taken.contains_key(listing));
            taken.extend(listing.map(|listing| (listing, (shared, part))));
            listing.is_none()
        });
    }
    let mut last = FxHashMap::default();
    for (&(outer, inner), &(shared, part)) in &taken {
        bom.children[outer].children[inner].set(Attr::Name, part.ref_des);
        let known = last.entry((shared, part.part.internal)).or_insert((outer, inner));
        *known = (outer, inner).max(*known);
    }
    // One RefDes stood for several parts.
    for (shared, part) in waiting {
        if let Some(&(outer, inner)) = last.get(&(shared, part.part.internal)) {
            let item = &mut bom.children[outer];
            item.children.push(item.children[inner].clone().with(Attr::Name, part.ref_des));
        }
    }
}
