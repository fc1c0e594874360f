//! Keeps the BOM and the AVL in step with the components.
//!
//! Both ride whole on the top instance. A component whose numbers are no longer those that they gave
//! it, or that they never knew, is entered in them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::designators::list_shared_designators;
use super::packages::package_name;
use crate::catalog::Boms;
use crate::ipc::{Attr, Builder, Tag};
use crate::lep::{Component, Step};
use crate::map::context::{Back, Dialect};
use crate::map::notes::{Draft, Mark};
use crate::map::parts::numbers::bom_digest;
use crate::names::{Name, Names};

pub(super) fn number_of(item: &Draft) -> Option<Name> {
    item.name(Attr::OemDesignNumberRef).or(item.name(Attr::InternalPartNumber))
}

/// Keeps a stated quantity in step with the designators.
fn add_to_quantity(item: &mut Draft, change: f64, names: &mut Names) {
    if let Some(quantity) = item.name(Attr::Quantity).and_then(|text| names[text].trim().parse::<f64>().ok()) {
        item.set(Attr::Quantity, names.intern(&(quantity + change).max(0.0).to_string()));
    }
}

/// The number under which the BOM lists a component.
pub fn oem_number(cx: &Back, component: &Component) -> Name {
    component.part.best().unwrap_or_else(|| package_name(cx, &cx.design.packages[component.package]))
}

pub fn complete_bom(cx: &mut Back, root: &mut Draft) {
    let design = cx.design;
    if cx.dialect == Dialect::Standard {
        list_shared_designators(cx, root);
    }
    // A BOM that is made here is for every step, and one step's R1 must not displace another's.
    let had_bom = root.child(Tag::Bom).is_some();
    let (mut chosen, mut all_changed) = (None, Vec::new());
    for step in design.steps.iter() {
        let changed = changed_parts(cx, step);
        if changed.is_empty() {
            continue;
        }
        ensure_bom(cx, root);
        let chosen: &Vec<_> = chosen.get_or_insert_with(|| chosen_boms(cx, root));
        let mut boms: Vec<_> = root.all_mut(Tag::Bom).zip(chosen).filter(|pair| *pair.1).map(|pair| pair.0).collect();
        if boms.iter().any(|bom| names_step(bom, step)) {
            boms.retain(|bom| names_step(bom, step) || !design.steps.iter().any(|other| names_step(bom, other)));
        }
        let entries = if had_bom { take_designators(cx, &mut boms, &changed) } else { FxHashMap::default() };
        if let Some(bom) = boms.into_iter().min_by_key(|bom| !names_step(bom, step)) {
            enter(cx, bom, &changed, entries);
        }
        all_changed.extend(changed);
    }
    choose_vendors(cx, root, &all_changed);
}

fn changed_parts<'a>(cx: &mut Back, step: &'a Step) -> Vec<&'a Component> {
    let mut changed = Vec::new();
    for component in step.components.iter() {
        match cx.noted(component.properties, &[Tag::Component]) {
            Some(note) if note.mark(Mark::Digest) == Some(bom_digest(component, &cx.design.names)) => continue,
            Some(_) => cx.warn_edited(component.position, "a part number, which moves its part in the BOM"),
            None => {}
        }
        changed.push(component);
    }
    changed
}

fn ensure_bom(cx: &mut Back, root: &mut Draft) {
    let Some(step) = cx.design.steps.last().filter(|_| root.child(Tag::Bom).is_none()) else { return };
    let (name, revision) = (cx.intern("BOM"), cx.intern("1"));
    let header = Draft::new(Tag::BomHeader).with(Attr::Assembly, step.name).with(Attr::Revision, revision);
    *root.ensure_before(Tag::Bom, &[Tag::Ecad, Tag::Avl]) =
        Draft::new(Tag::Bom).with(Attr::Name, name).holding([header]);
}

/// Whether each Bom counts. The components show one assembly variant, so an edit to them changes no other.
fn chosen_boms(cx: &Back, root: &Draft) -> Vec<bool> {
    if root.all(Tag::Bom).count() == 1 {
        return vec![true];
    }
    let bare = |part: &Component| Draft::new(Tag::Component).with(Attr::RefDes, part.ref_des);
    let with_parts =
        |step: &Step| Draft::new(Tag::Step).with(Attr::Name, step.name).holding(step.components.iter().map(bare));
    let mut builder = Builder::new(cx.names().clone());
    root.clone().holding(cx.design.steps.iter().map(with_parts)).build(&mut builder);
    Boms::read(builder.finish().root()).all.iter().map(|bom| bom.chosen).collect()
}

pub(super) fn names_step(bom: &Draft, step: &Step) -> bool {
    let mut references = bom.all(Tag::BomHeader).flat_map(|header| header.all(Tag::StepRef));
    references.any(|reference| reference.name(Attr::Name) == Some(step.name))
}

/// Lists each component under its number. `entries` are the RefDes elements that they had.
fn enter(cx: &mut Back, bom: &mut Draft, components: &[&Component], mut entries: FxHashMap<Name, Draft>) {
    let design = cx.design;
    let mut items: FxHashMap<_, _> =
        bom.children.iter().enumerate().filter_map(|(index, item)| Some((number_of(item)?, index))).collect();
    for component in components {
        let number = oem_number(cx, component);
        let index = *items.entry(number).or_insert_with(|| {
            bom.children.push(fresh_item(cx, number, component));
            bom.children.len() - 1
        });
        let package = package_name(cx, &design.packages[component.package]);
        let fresh = || Draft::new(Tag::RefDes).with(Attr::Name, component.ref_des).with(Attr::PackageRef, package);
        let entry = entries.remove(&component.ref_des).unwrap_or_else(fresh).with(Attr::Populate, component.populated);
        let item = &mut bom.children[index];
        let end = item.children.iter().rposition(|child| child.tag == Tag::RefDes).map_or(0, |last| last + 1);
        item.children.insert(end, entry);
        add_to_quantity(item, 1.0, cx.builder.names_mut());
    }
}

/// Takes these components' RefDes elements out of the BOMs.
fn take_designators(cx: &mut Back, boms: &mut [&mut Draft], components: &[&Component]) -> FxHashMap<Name, Draft> {
    let wanted: FxHashSet<_> = components.iter().map(|component| component.ref_des).collect();
    let mut taken = FxHashMap::default();
    for item in boms.iter_mut().flat_map(|bom| bom.all_mut(Tag::BomItem)) {
        let is_wanted = |child: &mut Draft| {
            child.tag == Tag::RefDes && child.name(Attr::Name).is_some_and(|name| wanted.contains(&name))
        };
        for entry in item.children.extract_if(.., is_wanted).collect::<Vec<_>>() {
            add_to_quantity(item, -1.0, cx.builder.names_mut());
            taken.insert(entry.name(Attr::Name).unwrap_or_default(), entry);
        }
    }
    taken
}

fn fresh_item(cx: &mut Back, number: Name, component: &Component) -> Draft {
    let category = if component.pins.is_empty() { "MECHANICAL" } else { "ELECTRICAL" };
    let (quantity, category) = (cx.intern("0"), cx.intern(category));
    let item = Draft::new(Tag::BomItem)
        .with(Attr::OemDesignNumberRef, number)
        .with(Attr::Quantity, quantity)
        .with(Attr::Category, category);
    item.holding([Draft::new(Tag::Characteristics).with(Attr::Category, category)])
}

/// Makes each component's vendor number the chosen one of its AVL item.
fn choose_vendors(cx: &mut Back, root: &mut Draft, components: &[&Component]) {
    let mut chosen = components.iter().filter(|component| !component.part.vendor.is_empty()).peekable();
    if chosen.peek().is_none() {
        return;
    }
    let avl = root.ensure(Tag::Avl);
    if !avl.has(Attr::Name) {
        avl.set(Attr::Name, cx.intern("AVL"));
    }
    let mut items: FxHashMap<_, _> =
        avl.children.iter().enumerate().filter_map(|(n, item)| Some((item.name(Attr::OemDesignNumber)?, n))).collect();
    for component in chosen {
        let (number, vendor) = (oem_number(cx, component), component.part.vendor);
        let index = *items.entry(number).or_insert_with(|| {
            avl.children.push(Draft::new(Tag::AvlItem).with(Attr::OemDesignNumber, number));
            avl.children.len() - 1
        });
        let is_it = |entry: &Draft| entry.child(Tag::AvlMpn).and_then(|mpn| mpn.name(Attr::Name)) == Some(vendor);
        let item = &mut avl.children[index];
        if !item.children.iter().any(is_it) {
            item.children
                .insert(0, Draft::new(Tag::AvlVmpn).holding([Draft::new(Tag::AvlMpn).with(Attr::Name, vendor)]));
        }
        for entry in item.all_mut(Tag::AvlVmpn) {
            entry.set(Attr::Chosen, is_it(entry));
        }
    }
}
