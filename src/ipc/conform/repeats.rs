//! Joins the definitions that share a name because they are one thing. A second name would make them two.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conformer, Node, steps};
use crate::ipc::revision::Edition;
use crate::ipc::{Attr, Tag};
use crate::names::{Name, Scope};
use crate::warning::WarningKind;

impl Conformer<'_> {
    pub(super) fn join_repeats(&mut self, root: &mut Node) {
        if self.edition == Edition::Iec {
            return;
        }
        for data in root.all_mut(Tag::Ecad).flat_map(|ecad| ecad.all_mut(Tag::CadData)) {
            self.drop_repeated_layers(data);
        }
        if self.edition == Edition::C {
            for step in steps(root) {
                join(step, Tag::LogicalNet, Attr::Name, add_children);
                for group in step.all_mut(Tag::PhyNetGroup) {
                    join(group, Tag::PhyNet, Attr::Name, add_children);
                }
            }
        } else if let Some(avl) = root.child_mut(Tag::Avl) {
            join(avl, Tag::AvlItem, Attr::OemDesignNumber, add_children);
        }
        for bom in root.all_mut(Tag::Bom) {
            join(bom, Tag::BomItem, Attr::OemDesignNumberRef, |first, later| self.add_alike_item(first, later));
        }
        self.number_unlike_items(root);
    }

    /// Only the first layer of a name is part of the board.
    fn drop_repeated_layers(&mut self, data: &mut Node) {
        let mut seen = FxHashSet::default();
        data.children.retain(|child| {
            let is_repeated = child.tag == Tag::Layer && !seen.insert(child.name(Attr::Name));
            if is_repeated {
                let name =
                    format!(" {:?}, the second of that name", &self.names[child.name(Attr::Name).unwrap_or_default()]);
                self.warn(WarningKind::LeftOut, child, name);
            }
            !is_repeated
        });
    }

    /// Joins two BOM items that differ only in their designators and quantities.
    fn add_alike_item(&mut self, first: &mut Node, later: &mut Node) -> bool {
        let facts = |item: &Node| {
            item.attributes.iter().copied().filter(|(attr, _)| *attr != Attr::Quantity).collect::<Vec<_>>()
        };
        let quantity = |item: &Node| self.names[item.name(Attr::Quantity)?].trim().parse::<u32>().ok();
        let Some((one, other)) = quantity(first).zip(quantity(later)) else { return false };
        let [a, b] = [&*first, &*later]
            .map(|item| Vec::from_iter(item.children.iter().filter(|child| !is_designator(child.tag))));
        if facts(first) != facts(later) || a.len() != b.len() || !a.iter().zip(b).all(|(a, b)| is_same(a, b)) {
            return false;
        }
        first.set(Attr::Quantity, self.text(&(u64::from(one) + u64::from(other)).to_string()));
        first.children.extend(later.take_children(is_designator));
        true
    }

    /// Gives a number of its own to each further item of one number in a BOM, and the same sources in the AVL.
    fn number_unlike_items(&mut self, root: &mut Node) {
        let items = root
            .children
            .iter()
            .filter(|child| matches!(child.tag, Tag::Bom | Tag::Avl))
            .flat_map(|list| &list.children);
        let mut scope = Scope::reserving(
            items.filter_map(|item| item.name(Attr::OemDesignNumberRef).or(item.name(Attr::OemDesignNumber))),
        );
        let mut copies = FxHashMap::<Name, Vec<Name>>::default();
        for bom in root.all_mut(Tag::Bom) {
            let mut seen = FxHashSet::default();
            for item in bom.all_mut(Tag::BomItem) {
                let Some(old) = item.name(Attr::OemDesignNumberRef).filter(|&number| !seen.insert(number)) else {
                    continue;
                };
                let new = scope.claim(&mut self.names, old, "unnamed");
                self.warn(WarningKind::Renamed, item, format!(" {:?} to {:?}", &self.names[old], &self.names[new]));
                item.set(Attr::OemDesignNumberRef, new);
                copies.entry(old).or_default().push(new);
            }
        }
        let Some(avl) = root.child_mut(Tag::Avl) else { return };
        for index in 0..avl.children.len() {
            let numbers = avl.children[index].name(Attr::OemDesignNumber).and_then(|old| copies.remove(&old));
            for new in numbers.unwrap_or_default() {
                avl.children.push(avl.children[index].clone().with(Attr::OemDesignNumber, new));
            }
        }
    }
}

/// Offers each such child to the first of its name, and removes it if `absorb` takes it.
fn join(parent: &mut Node, tag: Tag, attr: Attr, mut absorb: impl FnMut(&mut Node, &mut Node) -> bool) {
    let mut firsts = FxHashMap::default();
    for mut child in parent.take_children(|other| other == tag) {
        let next = parent.children.len();
        let first = child.name(attr).map_or(next, |name| *firsts.entry(name).or_insert(next));
        if first == next || !absorb(&mut parent.children[first], &mut child) {
            parent.children.push(child);
        }
    }
}

fn add_children(first: &mut Node, later: &mut Node) -> bool {
    for &(attr, value) in &later.attributes {
        first.set_if_absent(attr, value);
    }
    first.children.append(&mut later.children);
    true
}

fn is_designator(tag: Tag) -> bool {
    matches!(tag, Tag::RefDes | Tag::MatDes | Tag::DocDes | Tag::ToolDes | Tag::FindDes)
}

fn is_same(a: &Node, b: &Node) -> bool {
    (a.tag, &a.attributes, a.text, a.children.len()) == (b.tag, &b.attributes, b.text, b.children.len())
        && a.children.iter().zip(&b.children).all(|(a, b)| is_same(a, b))
}
