//! Keeps each step on its stack-up, and the layers in their order, where the revision cannot state those.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conformer, Node};
use crate::ipc::revision::Edition;
use crate::ipc::{Attr, STACKUP_REF, Tag};
use crate::limits;
use crate::names::Name;
use crate::warning::WarningKind;

impl Conformer<'_> {
    pub(super) fn keep_stackups(&mut self, data: &mut Node) {
        for step in data.all_mut(Tag::Step) {
            self.restore_reference(step);
        }
        if self.edition == Edition::C {
            return;
        }
        let copper = data.all(Tag::Layer).filter(|layer| self.is_copper(layer));
        let copper: FxHashSet<_> = copper.filter_map(|layer| layer.name(Attr::Name)).collect();
        let mut stackups = data.take_children(|tag| tag == Tag::Stackup);
        if stackups.len() > 1 {
            self.put_meant_first(data, &mut stackups, &copper);
        }
        if self.edition == Edition::Iec
            && let Some((kept, others)) = stackups.split_first_mut()
        {
            // Its one stack-up has no name.
            for step in data.all_mut(Tag::Step) {
                step.take(Attr::StackupRef);
            }
            let layers = data.all(Tag::Layer).filter_map(|layer| layer.name(Attr::Name)).collect();
            borrow_groups(kept, others, &layers);
            self.put_in_sequence(kept, &layers, &copper);
        }
        data.children.append(&mut stackups);
    }

    pub(super) fn is_copper(&self, layer: &Node) -> bool {
        let functions = ["CONDUCTOR", "SIGNAL", "PLANE", "MIXED", "CONDFOIL", "CONDFILM"];
        functions.iter().any(|word| self.says(layer, Attr::LayerFunction, word))
    }

    /// Takes back the `stackupRef` that an earlier conversion made a `NonstandardAttribute`.
    fn restore_reference(&self, step: &mut Node) {
        let is_reference =
            |child: &Node| child.tag == Tag::NonstandardAttribute && self.says(child, Attr::Name, STACKUP_REF);
        if !step.has(Attr::StackupRef)
            && let Some(index) = step.children.iter().position(is_reference)
            && let Some(name) = step.children[index].get(Attr::Value)
        {
            step.children.remove(index);
            step.set(Attr::StackupRef, name);
        }
    }

    fn put_meant_first(&mut self, data: &Node, stackups: &mut [Node], copper: &FxHashSet<Name>) {
        let steps: Vec<_> = data.all(Tag::Step).collect();
        let meant = meant_stackups(&steps, stackups, copper);
        let Some(&wanted) = meant.first() else { return };
        // Where steps differ, one that names none may depend on the order.
        let first = if self.edition == Edition::Iec || meant.iter().all(|&other| other == wanted) { wanted } else { 0 };
        for (step, own) in steps.into_iter().zip(meant).filter(|&(_, own)| own != first) {
            let [step_name, own, first] = [step, &stackups[own], &stackups[first]]
                .map(|node| &self.names[node.name(Attr::Name).unwrap_or_default()]);
            let detail = if self.edition == Edition::Iec {
                format!(" {step_name:?} with the layers and thickness of stack-up {first:?}, not of its own {own:?}")
            } else {
                format!(" {step_name:?}, which other readers may give stack-up {first:?} for its own {own:?}")
            };
            self.warn(WarningKind::Approximated, step, detail);
        }
        stackups[..=first].rotate_right(1);
    }

    /// Without `sequence`, the order of the file is that of the layers.
    fn put_in_sequence(&mut self, stackup: &mut Node, layers: &FxHashSet<Name>, copper: &FxHashSet<Name>) {
        let mut groups = stackup.take_children(|tag| tag == Tag::StackupGroup);
        for group in &mut groups {
            sort_entries(group);
        }
        let held: FxHashSet<_> = groups.iter().flat_map(references).filter(|name| !layers.contains(name)).collect();
        let (inner, outer): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|group| group.name(Attr::Name).is_some_and(|name| held.contains(&name)));
        stackup.children.extend(inner);
        // A group that lists the same copper again starts another whole list of layers.
        let (mut build, mut listed) = (Vec::new(), FxHashSet::default());
        for group in outer {
            if references(&group).any(|name| listed.contains(&name)) {
                stackup.children.extend(self.ordered(std::mem::take(&mut build)));
                listed.clear();
            }
            listed.extend(references(&group).filter(|name| copper.contains(name)));
            build.push(group);
        }
        stackup.children.extend(self.ordered(build));
    }

    /// `sequence` counts through all these groups if no number repeats.
    fn ordered(&mut self, mut groups: Vec<Node>) -> Vec<Node> {
        let mut seen = FxHashSet::default();
        if !groups.iter().flat_map(sequences).all(|number| number.is_some_and(|number| seen.insert(number.to_bits()))) {
            return groups;
        }
        let start = |group: &Node| sequences(group).flatten().next().unwrap_or(f64::MAX);
        groups.sort_by(|a, b| start(a).total_cmp(&start(b)));
        if groups.iter().flat_map(sequences).is_sorted() {
            return groups;
        }
        for mut later in groups.split_off(1) {
            self.warn(WarningKind::Approximated, &later, " whose layers lie among another's, joined with that");
            let thickness = groups[0].number_or_zero(Attr::Thickness) + later.number_or_zero(Attr::Thickness);
            groups[0].set(Attr::Thickness, thickness);
            groups[0].children.append(&mut later.children);
        }
        sort_entries(&mut groups[0]);
        groups
    }
}

fn references(group: &Node) -> impl Iterator<Item = Name> {
    group.all(Tag::StackupLayer).filter_map(|entry| entry.name(Attr::LayerOrGroupRef))
}

fn sequences(group: &Node) -> impl Iterator<Item = Option<f64>> {
    group.all(Tag::StackupLayer).map(|entry| entry.number(Attr::Sequence))
}

fn sort_entries(group: &mut Node) {
    if sequences(group).all(|number| number.is_some()) {
        group.children.sort_by(|a, b| a.number_or_zero(Attr::Sequence).total_cmp(&b.number_or_zero(Attr::Sequence)));
    }
}

/// The index of each step's stack-up: the one that it, its panel or its board names, else the one of its own name,
/// else the first with the most copper.
fn meant_stackups(steps: &[&Node], stackups: &[Node], copper: &FxHashSet<Name>) -> Vec<usize> {
    let by_name: FxHashMap<_, _> =
        stackups.iter().enumerate().rev().filter_map(|(n, stackup)| Some((stackup.name(Attr::Name)?, n))).collect();
    let find = |step: &Node, attr| by_name.get(&step.name(attr)?).copied();
    let places: FxHashMap<_, _> = steps.iter().enumerate().rev().map(|(n, step)| (step.name(Attr::Name), n)).collect();
    let mut named: Vec<_> = steps.iter().map(|step| find(step, Attr::StackupRef)).collect();
    for _ in 0..limits::DEPTH {
        for (panel, step) in steps.iter().enumerate() {
            for &board in step.all(Tag::StepRepeat).filter_map(|repeat| places.get(&repeat.name(Attr::StepRef))) {
                (named[panel], named[board]) = (named[panel].or(named[board]), named[board].or(named[panel]));
            }
        }
    }
    let copper_in = |&n: &usize| {
        let listed = stackups[n].all(Tag::StackupGroup).flat_map(references);
        listed.filter(|name| copper.contains(name)).collect::<FxHashSet<_>>().len()
    };
    let fullest = (0..stackups.len()).rev().max_by_key(copper_in).unwrap_or(0);
    steps.iter().zip(named).map(|(step, named)| named.or(find(step, Attr::Name)).unwrap_or(fullest)).collect()
}

/// Brings in the groups that the stack-up takes from those that will be left out.
fn borrow_groups(kept: &mut Node, others: &[Node], layers: &FxHashSet<Name>) {
    let groups = others.iter().flat_map(|stackup| stackup.all(Tag::StackupGroup));
    let mut spare = FxHashMap::default();
    for group in groups {
        spare.entry(group.name(Attr::Name)).or_insert(group);
    }
    for own in kept.all(Tag::StackupGroup) {
        spare.remove(&own.name(Attr::Name));
    }
    let mut wanted: Vec<_> = kept.all(Tag::StackupGroup).flat_map(references).collect();
    while let Some(name) = wanted.pop() {
        if let Some(group) = spare.remove(&Some(name)).filter(|_| !layers.contains(&name)) {
            wanted.extend(references(group));
            kept.children.push(group.clone());
        }
    }
}
