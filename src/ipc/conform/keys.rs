//! Gives each definition a name of its own, wherever the revision's schema has a key on it.
//!
//! A key spans the file, while a board's names are often local: two steps may each have a net `GND`. So a name that
//! an earlier step has taken changes throughout the later one. Of two definitions within one step, the one that
//! references mean keeps its name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rename::Space;
use crate::ipc::Tag::{self, *};
use crate::ipc::revision::Edition::{self, B1, C};
use crate::ipc::{Attr, Document, Element, Value};
use crate::names::{Name, Scope};
use crate::warning::{WarningKind, Warnings};

struct Key {
    editions: &'static [Edition],
    reach: Reach,
    /// The ways down to the definitions from the element that bounds their reach.
    paths: &'static [&'static [Tag]],
    attr: Attr,
    twins: Twins,
}

/// How far a name means one thing.
#[derive(Clone, Copy)]
enum Reach {
    File,
    /// A step with its BOMs, and which attributes there hold such a name.
    Step(fn(Tag, Attr) -> bool),
    Stackup,
}

/// What two definitions of one name, within its reach, are. This follows what the mapping makes of them.
#[derive(Clone, Copy, PartialEq)]
enum Twins {
    /// Two things, and references mean the first.
    First,
    Last,
    /// One thing that the format states twice, as a logical and a physical net. A second name would be false.
    One,
    /// Two things within one BOM, but one thing in two BOMs, which are variants of an assembly.
    ByBom,
}

const fn key(
    editions: &'static [Edition],
    reach: Reach,
    paths: &'static [&'static [Tag]],
    attr: Attr,
    twins: Twins,
) -> Key {
    Key { editions, reach, paths, attr, twins }
}

const BOTH: &[Edition] = &[B1, C];
const DESIGNATORS: Reach = Reach::Step(|tag, attr| Space::named(tag, attr) == Some(Space::Component));
const PACKAGES: Reach = Reach::Step(|tag, attr| Space::named(tag, attr) == Some(Space::Package));
const PADSTACKS: Reach = Reach::Step(|tag, attr| Space::named(tag, attr) == Some(Space::Padstack));
const PORTS: Reach = Reach::Step(|tag, attr| matches!((tag, attr), (Port, Attr::Name) | (PortRef, Attr::PortName)));
const SLOTS: Reach =
    Reach::Step(|tag, attr| matches!((tag, attr), (SlotCavity, Attr::Name) | (SlotCavityRef, Attr::Id)));
const NETS: Reach = Reach::Step(|tag, attr| {
    matches!((tag, attr), (LogicalNet | PhyNet | NetRef, Attr::Name) | (_, Attr::Net | Attr::NetPair | Attr::NetRef))
});

#[rustfmt::skip]
const KEYS: &[Key] = &[
    key(BOTH, Reach::File, &[&[LogisticHeader, Role]], Attr::Id, Twins::First),
    key(BOTH, Reach::File, &[&[LogisticHeader, Enterprise]], Attr::Id, Twins::Last),
    key(BOTH, Reach::File, &[&[LogisticHeader, Person]], Attr::Name, Twins::First),
    key(BOTH, Reach::File, &[&[Content, DictionaryColor, EntryColor]], Attr::Id, Twins::Last),
    key(BOTH, Reach::File, &[&[Content, DictionaryLineDesc, EntryLineDesc]], Attr::Id, Twins::Last),
    key(BOTH, Reach::File, &[&[Content, DictionaryFont, EntryFont]], Attr::Id, Twins::Last),
    key(BOTH, Reach::File, &[&[Content, DictionaryStandard, EntryStandard]], Attr::Id, Twins::Last),
    key(BOTH, Reach::File, &[&[Content, DictionaryUser, EntryUser]], Attr::Id, Twins::Last),
    key(BOTH, Reach::File, &[&[Content, DictionaryFirmware, EntryFirmware]], Attr::Id, Twins::Last),
    key(BOTH, Reach::File, &[&[Bom]], Attr::Name, Twins::First),
    key(BOTH, Reach::File, &[&[Bom, BomItem]], Attr::OemDesignNumberRef, Twins::ByBom),
    key(&[C], Reach::File, &[&[Bom, BomItem, MatDes]], Attr::Name, Twins::ByBom),
    key(&[B1], Reach::File, &[&[Avl, AvlItem]], Attr::OemDesignNumber, Twins::First),
    key(&[C], Reach::File, &[&[Ecad, CadHeader, Spec]], Attr::Name, Twins::First),
    key(BOTH, Reach::File, &[&[Ecad, CadData, Layer]], Attr::Name, Twins::First),
    key(&[C], Reach::File, &[&[Ecad, CadData, Stackup]], Attr::Name, Twins::First),
    key(BOTH, Reach::Stackup, &[&[StackupGroup]], Attr::Name, Twins::First),
    key(BOTH, PACKAGES, &[&[Package]], Attr::Name, Twins::Last),
    key(&[C], PADSTACKS, &[&[PadStackDef]], Attr::Name, Twins::Last),
    key(&[B1], DESIGNATORS, &[&[Component]], Attr::RefDes, Twins::First),
    key(&[C], DESIGNATORS, &[&[BomItem, RefDes]], Attr::Name, Twins::ByBom),
    key(&[C], NETS, &[&[LogicalNet], &[PhyNetGroup, PhyNet]], Attr::Name, Twins::One),
    key(&[C], PORTS, &[&[Port]], Attr::Name, Twins::First),
    key(&[C], SLOTS, &[&[LayerFeature, Set, SlotCavity]], Attr::Name, Twins::First),
    key(BOTH, Reach::File, &[&[Ecad, CadData, Step]], Attr::Name, Twins::First),
];

/// One new name, and the attributes that get it.
struct Renaming {
    /// The index of the definition.
    definition: u32,
    old: Name,
    places: Vec<(u32, Attr)>,
}

pub fn make_unique(document: &mut Document, edition: Edition, warnings: &mut Warnings) {
    let mut scope = None;
    for key in KEYS.iter().filter(|key| key.editions.contains(&edition)) {
        for Renaming { definition, old, places } in key.renamings(document.root(), warnings) {
            let scope = scope.get_or_insert_with(|| Scope::reserving(texts(document)));
            let new = scope.claim(&mut document.names, old, "unnamed");
            let (element, names) = (document.element(definition), &document.names);
            let subject = format_args!("a second {} {:?} to {:?}", element.tag().name(names), &names[old], &names[new]);
            warnings.add(WarningKind::Renamed, element.position(), subject);
            for (index, attr) in places {
                document.replace(index, attr, new.into());
            }
        }
    }
}

impl Key {
    fn renamings(&self, root: Element, warnings: &mut Warnings) -> Vec<Renaming> {
        // Layers share the key of the groups, and have the better claim to a name.
        let layers = matches!(self.reach, Reach::Stackup).then(|| below(&[root], &[Ecad, CadData, Layer]));
        let layers: FxHashSet<_> = layers.into_iter().flatten().filter_map(|layer| layer.name(Attr::Name)).collect();
        let (mut taken, mut renamings) = (FxHashSet::default(), Vec::new());
        let all_parts = self.parts_in(&below(&[root], &[Ecad, CadData, Step]));
        let mut listed = FxHashSet::default();
        for bounds in self.reach.bounds(root) {
            let own_parts = self.parts_in(&bounds);
            let mut definitions: Vec<_> = self.paths.iter().flat_map(|path| below(&bounds, path)).collect();
            if self.twins == Twins::Last {
                definitions.reverse();
            }
            let (mut latest, mut throughout, mut alone) =
                (FxHashMap::default(), FxHashMap::default(), FxHashSet::default());
            for definition in definitions {
                let Some(old) = definition.name(self.attr) else { continue };
                let renaming = |places| Renaming { definition: definition.index(), old, places };
                match latest.insert(old, definition) {
                    Some(twin) if self.is_one_thing(root, [twin, definition]) => warn_of_twin(definition, warnings),
                    twin if twin.is_some() || layers.contains(&old) => {
                        alone.insert(definition.index());
                        renamings.push(renaming(vec![(definition.index(), self.attr)]));
                    }
                    // A panel's BOM lists the parts of its boards, so their names are not its own.
                    _ if all_parts.contains(&old) && !own_parts.contains(&old) || taken.insert(old) => {
                        if !listed.insert(old) {
                            warn_of_twin(definition, warnings);
                        }
                    }
                    _ => {
                        throughout.insert(old, renamings.len());
                        renamings.push(renaming(Vec::new()));
                    }
                }
            }
            for element in bounds.iter().filter(|_| !throughout.is_empty()).flat_map(|bound| bound.descendants()) {
                for (attr, value) in element.attributes().filter(|&(attr, _)| self.reach.holds_name(element, attr)) {
                    if let Value::Text(name) = value
                        && let Some(&renaming) = throughout.get(&name).filter(|_| !alone.contains(&element.index()))
                    {
                        renamings[renaming].places.push((element.index(), attr));
                    }
                }
            }
        }
        renamings.sort_by_key(|renaming| renaming.definition);
        renamings
    }

    /// The designators of the steps' parts, if this is the key of the designators in BOMs.
    fn parts_in(&self, steps: &[Element]) -> FxHashSet<Name> {
        if self.paths != [[BomItem, RefDes]] {
            return FxHashSet::default();
        }
        below(steps, &[Component]).into_iter().filter_map(|part| part.name(Attr::RefDes)).collect()
    }

    fn is_one_thing(&self, root: Element, twins: [Element; 2]) -> bool {
        let bom = |element: Element| root.children().position(|child| element.index() < child.end());
        self.twins == Twins::One || self.twins == Twins::ByBom && bom(twins[0]) != bom(twins[1])
    }
}

impl Reach {
    /// For each stretch of the file in which names are local, the elements that make it up.
    fn bounds(self, root: Element<'_>) -> Vec<Vec<Element<'_>>> {
        let each = |tag| Vec::from_iter(below(&[root], &[Ecad, CadData, tag]).into_iter().map(|bound| vec![bound]));
        match self {
            Self::File => vec![vec![root]],
            Self::Stackup => each(Stackup),
            Self::Step(_) => {
                let mut steps = each(Step);
                let places: FxHashMap<_, _> =
                    steps.iter().enumerate().rev().map(|(n, step)| (step[0].name(Attr::Name), n)).collect();
                steps.resize(steps.len().max(1), Vec::new());
                for bom in below(&[root], &[Bom]) {
                    let named = below(&[bom], &[BomHeader, StepRef]).into_iter().map(|step| step.name(Attr::Name));
                    let place = named.filter_map(|name| places.get(&name)).next();
                    steps[place.copied().unwrap_or(0)].push(bom);
                }
                steps
            }
        }
    }

    fn holds_name(self, element: Element, attr: Attr) -> bool {
        match self {
            Self::File => false,
            Self::Stackup => attr == Attr::LayerOrGroupRef || (element.tag(), attr) == (StackupGroup, Attr::Name),
            // An element that names a step speaks of that step's things.
            Self::Step(holds_name) => holds_name(element.tag(), attr) && element.get(Attr::StepRef).is_none(),
        }
    }
}

fn below<'a>(elements: &[Element<'a>], path: &[Tag]) -> Vec<Element<'a>> {
    let mut found = elements.to_vec();
    for &tag in path {
        found = found.iter().flat_map(|parent| parent.children()).filter(|child| child.tag() == tag).collect();
    }
    found
}

/// Every text that an attribute holds. A new name that is none of them cannot capture a reference.
fn texts(document: &Document) -> impl Iterator<Item = Name> {
    let values = document.root().descendants().flat_map(|element| element.attributes());
    values.filter_map(|(_, value)| if let Value::Text(text) = value { Some(text) } else { None })
}

fn warn_of_twin(definition: Element, warnings: &mut Warnings) {
    let tag = definition.tag().name(&definition.document().names);
    let twin = if matches!(definition.tag(), LogicalNet | PhyNet) {
        "its logical or physical twin"
    } else {
        "its twin in another BOM"
    };
    let subject = format_args!("a {tag} keeps the name of {twin}, though a key of IPC's schema forbids that");
    warnings.add(WarningKind::DuplicateName, definition.position(), subject);
}
