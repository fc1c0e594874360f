//! Expands a Stackup's groups into plain lists of layers (IEC 9.2.2.1).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::catalog::text::children;
use crate::ipc::{Attr, Element, Tag};
use crate::limits;
use crate::names::Name;

/// One whole list of layers. A Stackup holds several if its groups list the same copper again, as Altium's do for
/// a panel and for its board.
#[derive(Default)]
pub struct Build<'a> {
    /// The groups that no other holds.
    pub groups: Vec<Element<'a>>,
    /// StackupLayers that name a layer, from the top.
    pub layers: Vec<Element<'a>>,
    pub copper: FxHashSet<Name>,
    /// Why some of its layers are missing.
    pub fault: Option<Fault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    HoldsItself,
    TooLarge,
}

pub struct Groups<'a, 'b> {
    /// The groups of every Stackup, since one may refer to another's.
    by_name: FxHashMap<Name, Element<'a>>,
    /// Whether a layer is copper; `None` if the file defines no such layer.
    is_copper: &'b dyn Fn(Name) -> Option<bool>,
    /// How many more StackupLayers may be visited.
    budget: usize,
}

/// A StackupLayer of an outermost group, and the layers that it stands for.
type Entry<'a> = (Element<'a>, Vec<Element<'a>>);

pub fn reference(layer: Element) -> Name {
    layer.name(Attr::LayerOrGroupRef).unwrap_or_default()
}

fn by_name<'a>(groups: impl Iterator<Item = Element<'a>>) -> FxHashMap<Name, Element<'a>> {
    let mut named = FxHashMap::default();
    for group in groups {
        if let Some(name) = group.name(Attr::Name) {
            named.entry(name).or_insert(group);
        }
    }
    named
}

impl<'a, 'b> Groups<'a, 'b> {
    pub fn new(stackups: &[Element<'a>], is_copper: &'b dyn Fn(Name) -> Option<bool>) -> Self {
        let groups = stackups.iter().flat_map(|&stackup| children(stackup, Tag::StackupGroup));
        Self { by_name: by_name(groups), is_copper, budget: limits::STACKUP_LAYERS }
    }

    /// The builds of one Stackup: one at least, though it may be empty.
    pub fn builds(&mut self, stackup: Element<'a>) -> Vec<Build<'a>> {
        let own = by_name(children(stackup, Tag::StackupGroup));
        let mut builds = Vec::new();
        let (mut build, mut entries) = (Build::default(), Vec::new());
        for group in self.outermost(stackup, &own) {
            let (mut fault, mut expanded) = (None, Vec::new());
            for entry in in_sequence(group) {
                let mut layers = Vec::new();
                fault = fault.or(self.expand(entry, &own, &mut vec![group.index()], &mut layers).err());
                expanded.push((entry, layers));
            }
            let names = expanded.iter().flat_map(|(_, layers)| layers).map(|&layer| reference(layer));
            let copper: Vec<_> = names.filter(|&name| (self.is_copper)(name) == Some(true)).collect();
            if copper.iter().any(|name| build.copper.contains(name)) {
                builds.push(finished(std::mem::take(&mut build), std::mem::take(&mut entries)));
            }
            build.groups.push(group);
            build.copper.extend(copper);
            build.fault = build.fault.or(fault);
            entries.append(&mut expanded);
        }
        builds.push(finished(build, entries));
        builds
    }

    /// The groups that no other of the Stackup holds. If they all hold each other, the first stands for them.
    fn outermost(&self, stackup: Element<'a>, own: &FxHashMap<Name, Element<'a>>) -> Vec<Element<'a>> {
        let mut held = FxHashSet::default();
        for group in children(stackup, Tag::StackupGroup) {
            let inner = children(group, Tag::StackupLayer).filter_map(|layer| self.group_of(layer, own));
            held.extend(inner.map(Element::index).filter(|&index| index != group.index()));
        }
        let free: Vec<_> =
            children(stackup, Tag::StackupGroup).filter(|group| !held.contains(&group.index())).collect();
        if free.is_empty() { stackup.child(Tag::StackupGroup).into_iter().collect() } else { free }
    }

    /// The group that a StackupLayer names. A layer of the same name has the better claim.
    fn group_of(&self, layer: Element, own: &FxHashMap<Name, Element<'a>>) -> Option<Element<'a>> {
        let name = reference(layer);
        own.get(&name).or(self.by_name.get(&name)).copied().filter(|_| (self.is_copper)(name).is_none())
    }

    /// `within` holds the groups that are being expanded.
    fn expand(
        &mut self,
        layer: Element<'a>,
        own: &FxHashMap<Name, Element<'a>>,
        within: &mut Vec<u32>,
        layers: &mut Vec<Element<'a>>,
    ) -> Result<(), Fault> {
        self.spend(1)?;
        let Some(group) = self.group_of(layer, own).filter(|group| group.child(Tag::StackupLayer).is_some()) else {
            layers.push(layer);
            return Ok(());
        };
        if within.contains(&group.index()) {
            return Err(Fault::HoldsItself);
        }
        if within.len() >= limits::DEPTH {
            return Err(Fault::TooLarge);
        }
        self.spend(group.children().count())?;
        within.push(group.index());
        let mut outcome = Ok(());
        for inner in in_sequence(group) {
            outcome = outcome.and(self.expand(inner, own, within, layers));
        }
        within.pop();
        outcome
    }

    fn spend(&mut self, count: usize) -> Result<(), Fault> {
        let left = self.budget.checked_sub(count);
        self.budget = left.unwrap_or(0);
        left.map(drop).ok_or(Fault::TooLarge)
    }
}

fn sequence(layer: Element) -> Option<f64> {
    layer.number(Attr::Sequence)
}

fn sort_by_sequence<'a, T>(items: &mut [T], layer: impl Fn(&T) -> Element<'a>) {
    if items.iter().all(|item| sequence(layer(item)).is_some()) {
        items.sort_by(|a, b| sequence(layer(a)).unwrap_or(0.0).total_cmp(&sequence(layer(b)).unwrap_or(0.0)));
    }
}

fn in_sequence(group: Element<'_>) -> Vec<Element<'_>> {
    let mut layers: Vec<_> = children(group, Tag::StackupLayer).collect();
    sort_by_sequence(&mut layers, |&layer| layer);
    layers
}

/// `sequence` counts through all the groups if no number repeats, else within each.
fn finished<'a>(build: Build<'a>, mut entries: Vec<Entry<'a>>) -> Build<'a> {
    let mut seen = FxHashSet::default();
    if entries.iter().all(|entry| seen.insert(sequence(entry.0).map(f64::to_bits))) {
        sort_by_sequence(&mut entries, |entry| entry.0);
    }
    Build { layers: entries.into_iter().flat_map(|entry| entry.1).collect(), ..build }
}
