//! The part numbers of components (406/9), which the BOM and the AVL give.
//!
//! The BOM and AVL ride whole on the top instance. Going back, a component whose numbers are no longer
//! those that they gave it, or that they never knew, is entered in them.

use rustc_hash::FxHashMap;

use super::Back;
use super::draft::Draft;
use super::note::{Digest, Mark};
use crate::ipc::{Attr, Tag};
use crate::lep::{BomLine, Component};
use crate::names::{Name, Names};

/// How many lines with one designator are compared, so that a crowd of them cannot take quadratic time.
const LISTINGS: usize = 256;

#[derive(Default)]
pub struct BomIndex {
    lines: Vec<BomLine>,
    /// The lines that list each designator, and whether they place it.
    by_designator: FxHashMap<String, Vec<(usize, bool)>>,
}

pub struct BomEntry {
    pub internal: Name,
    pub vendor: Name,
    pub populated: bool,
}

impl BomIndex {
    pub fn new(mut lines: Vec<BomLine>) -> Self {
        let mut by_designator = FxHashMap::<_, Vec<_>>::default();
        for (index, line) in lines.iter_mut().enumerate() {
            line.designators
                .drain(..)
                .for_each(|(name, populated)| by_designator.entry(name).or_default().push((index, populated)));
        }
        Self { lines, by_designator }
    }

    /// Boards that share a file each have their R1, so the step decides between lines, and then the part.
    pub fn entry(&self, step: &str, designator: &str, part: &str, names: &mut Names) -> BomEntry {
        let misfit = |&&(index, _): &&(usize, bool)| {
            let line = &self.lines[index];
            (!line.steps.iter().any(|listed| listed == step), line.oem_number != part)
        };
        let listings = self.by_designator.get(designator).into_iter().flatten().take(LISTINGS);
        let Some(&(index, populated)) = listings.min_by_key(misfit) else {
            return BomEntry { internal: Name::EMPTY, vendor: Name::EMPTY, populated: true };
        };
        let line = &self.lines[index];
        let only = line.alternates.first().filter(|_| line.alternates.len() == 1);
        let chosen = line.alternates.iter().find(|alternate| alternate.chosen).or(only);
        BomEntry {
            internal: names.intern(if line.oem_number.is_empty() { &line.internal_number } else { &line.oem_number }),
            vendor: chosen.map_or(Name::EMPTY, |chosen| names.intern(&chosen.part_number)),
            populated,
        }
    }
}

/// Of what the BOM and AVL say about a component.
pub fn bom_digest(component: &Component, names: &Names) -> i32 {
    let populated = if component.populated { "" } else { "not placed" };
    Digest::START.text(&names[component.part.internal]).text(&names[component.part.vendor]).text(populated).number()
}

fn number_of(item: &Draft) -> Option<Name> {
    item.name(Attr::OemDesignNumberRef).or(item.name(Attr::InternalPartNumber))
}

/// Keeps a stated quantity in step with the designators.
fn add_to_quantity(item: &mut Draft, change: f64, names: &mut Names) {
    if let Some(quantity) = item.name(Attr::Quantity).and_then(|text| names[text].trim().parse::<f64>().ok()) {
        item.set(Attr::Quantity, names.intern(&(quantity + change).max(0.0).to_string()));
    }
}

impl Back<'_> {
    /// The number under which the BOM lists a component.
    pub(super) fn oem_number(&self, component: &Component) -> Name {
        component.part.best().unwrap_or(self.design.packages[component.package].name)
    }

    pub(super) fn complete_bom(&mut self, root: &mut Draft) {
        let design = self.design;
        let mut changed = Vec::new();
        for component in design.steps.iter().flat_map(|step| step.components.iter()) {
            match self.noted(component.properties, &[Tag::Component]) {
                Some(note) if note.mark(Mark::Digest) == Some(bom_digest(component, &design.names)) => continue,
                Some(_) => self.warn_edited(component.position, "a part number, which moves its part in the BOM"),
                None => {}
            }
            changed.push(component);
        }
        let Some(step) = design.steps.last().filter(|_| !changed.is_empty()) else { return };
        let mut entries = self.take_designators(root, &changed);
        if root.child(Tag::Bom).is_none() {
            let (name, revision) = (self.intern("BOM"), self.intern("1"));
            let header = Draft::new(Tag::BomHeader).with(Attr::Assembly, step.name).with(Attr::Revision, revision);
            *root.ensure_before(Tag::Bom, &[Tag::Ecad, Tag::Avl]) =
                Draft::new(Tag::Bom).with(Attr::Name, name).holding([header]);
        }
        let bom = root.ensure(Tag::Bom);
        let mut items: FxHashMap<_, _> =
            bom.children.iter().enumerate().filter_map(|(index, item)| Some((number_of(item)?, index))).collect();
        for component in &changed {
            let number = self.oem_number(component);
            let index = *items.entry(number).or_insert_with(|| {
                bom.children.push(self.fresh_item(number));
                bom.children.len() - 1
            });
            let package = self.package_name(&design.packages[component.package]);
            let fresh = || Draft::new(Tag::RefDes).with(Attr::Name, component.ref_des).with(Attr::PackageRef, package);
            let entry =
                entries.remove(&component.ref_des).unwrap_or_else(fresh).with(Attr::Populate, component.populated);
            let item = &mut bom.children[index];
            let end = item.children.iter().rposition(|child| child.tag == Tag::RefDes).map_or(0, |last| last + 1);
            item.children.insert(end, entry);
            add_to_quantity(item, 1.0, self.builder.names_mut());
        }
        self.choose_vendors(root, &changed);
    }

    /// Takes these components' RefDes elements out of the BOM.
    fn take_designators(&mut self, root: &mut Draft, components: &[&Component]) -> FxHashMap<Name, Draft> {
        let wanted: rustc_hash::FxHashSet<_> = components.iter().map(|component| component.ref_des).collect();
        let mut taken = FxHashMap::default();
        for item in root.all_mut(Tag::Bom).flat_map(|bom| bom.all_mut(Tag::BomItem)) {
            let is_wanted = |child: &mut Draft| {
                child.tag == Tag::RefDes && child.name(Attr::Name).is_some_and(|name| wanted.contains(&name))
            };
            for entry in item.children.extract_if(.., is_wanted).collect::<Vec<_>>() {
                add_to_quantity(item, -1.0, self.builder.names_mut());
                taken.insert(entry.name(Attr::Name).unwrap_or_default(), entry);
            }
        }
        taken
    }

    fn fresh_item(&mut self, number: Name) -> Draft {
        let (quantity, category) = (self.intern("0"), self.intern("ELECTRICAL"));
        let item = Draft::new(Tag::BomItem)
            .with(Attr::OemDesignNumberRef, number)
            .with(Attr::Quantity, quantity)
            .with(Attr::Category, category);
        item.holding([Draft::new(Tag::Characteristics).with(Attr::Category, category)])
    }

    /// Makes each component's vendor number the chosen one of its AVL item.
    fn choose_vendors(&mut self, root: &mut Draft, components: &[&Component]) {
        let mut chosen = components.iter().filter(|component| !component.part.vendor.is_empty()).peekable();
        if chosen.peek().is_none() {
            return;
        }
        let avl = root.ensure(Tag::Avl);
        if !avl.has(Attr::Name) {
            avl.set(Attr::Name, self.intern("AVL"));
        }
        let mut items: FxHashMap<_, _> = avl
            .children
            .iter()
            .enumerate()
            .filter_map(|(n, item)| Some((item.name(Attr::OemDesignNumber)?, n)))
            .collect();
        for component in chosen {
            let (number, vendor) = (self.oem_number(component), component.part.vendor);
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
            item.all_mut(Tag::AvlVmpn).for_each(|entry| entry.set(Attr::Chosen, is_it(entry)));
        }
    }
}
