//! Gives illegal names legal ones, the same in definitions and references, and never one that is in use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Node;
use crate::ipc::revision::Edition;
use crate::ipc::vocabulary::Type;
use crate::ipc::{Attr, Document, STACKUP_REF, Tag, Value, lexical};
use crate::names::Scope;
use crate::warning::{WarningKind, Warnings};

/// Names that refer to one kind of thing. Revisions type some uses as names and others as free text, yet all of them
/// must change together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Step,
    Bom,
    Item,
    Spec,
    Padstack,
    Package,
    Component,
    Pin,
    /// Layers, nets and all else.
    Rest,
}

impl Space {
    /// The space of an attribute, unless that is the rest.
    pub fn named(tag: Tag, attr: Attr) -> Option<Self> {
        Some(match (tag, attr) {
            (Tag::Step | Tag::StepRef, Attr::Name) | (_, Attr::StepRef) => Self::Step,
            (Tag::Bom | Tag::BomRef, Attr::Name) | (_, Attr::BomRef) => Self::Bom,
            (_, Attr::OemDesignNumber | Attr::OemDesignNumberRef | Attr::BomItemRef) => Self::Item,
            (Tag::Spec, Attr::Name) | (Tag::SpecRef, Attr::Id) | (_, Attr::SpecRef) => Self::Spec,
            (Tag::PadStackDef, Attr::Name) | (Tag::Set, Attr::Geometry) | (_, Attr::PadstackDefRef) => Self::Padstack,
            (Tag::Package, Attr::Name) | (_, Attr::PackageRef) => Self::Package,
            (Tag::Component, Attr::RefDes) | (Tag::RefDes, Attr::Name) | (_, Attr::ComponentRef | Attr::CompRef) => {
                Self::Component
            }
            (Tag::Pin, Attr::Number) | (_, Attr::Pin | Attr::PinRef | Attr::PinOne) => Self::Pin,
            _ => return None,
        })
    }

    fn of(tag: Tag, attr: Attr, edition: Edition) -> Option<Self> {
        let is_name = || Some(matches!(edition.rule(tag)?.attribute(attr)?.of, Type::Name | Type::ShortName));
        let is_rest = || (tag, attr) == (Tag::PadstackPadDef, Attr::LayerRef) || is_name() == Some(true);
        Self::named(tag, attr).or_else(|| is_rest().then_some(Self::Rest))
    }
}

/// The spaces in which a required name is empty.
pub fn unnamed_spaces(root: &Node, edition: Edition) -> Vec<Space> {
    let mut spaces = FxHashSet::default();
    root.visit(&mut |node| {
        for &(attr, _) in
            node.attributes.iter().filter(|(_, value)| matches!(value, Value::Text(name) if name.is_empty()))
        {
            if edition.rule(node.tag).and_then(|rule| rule.attribute(attr)).is_some_and(|rule| rule.required) {
                spaces.extend(Space::named(node.tag, attr));
            }
        }
    });
    spaces.into_iter().collect()
}

pub fn make_legal(document: &mut Document, edition: Edition, warnings: &mut Warnings) {
    let mut seen = FxHashSet::default();
    let (mut used, mut illegal) = (FxHashMap::<Space, Vec<_>>::default(), Vec::new());
    for element in document.root().descendants() {
        for (attr, value) in element.attributes() {
            let (tag, Value::Text(name)) = (element.tag(), value) else { continue };
            let Some(space) = seen.insert((tag, attr, name)).then(|| Space::of(tag, attr, edition)).flatten() else {
                continue;
            };
            used.entry(space).or_default().push(name);
            if let Some(rule) = edition.rule(tag).and_then(|rule| rule.attribute(attr))
                && !lexical::admits_text(rule.of, &document.names[name], edition)
            {
                illegal.push((space, name, rule.of, element.position()));
            }
        }
    }
    if illegal.is_empty() {
        return;
    }
    let mut scopes: FxHashMap<_, _> = used.into_iter().map(|(space, names)| (space, Scope::reserving(names))).collect();
    let (mut renamed, names) = (FxHashMap::default(), &mut document.names);
    for (space, old, of, position) in illegal {
        renamed.entry((space, old)).or_insert_with(|| {
            let wanted = names.intern(&nearest_legal(&names[old], of, edition));
            let new = scopes.entry(space).or_default().claim(names, wanted, "unnamed");
            warnings.add(WarningKind::Renamed, position, format_args!("{:?} to {:?}", &names[old], &names[new]));
            new
        });
    }
    let mut changes = Vec::new();
    for element in document.root().descendants() {
        let names_stackup = element.tag() == Tag::NonstandardAttribute && element.str(Attr::Name) == Some(STACKUP_REF);
        for (attr, value) in element.attributes() {
            let space = || {
                if names_stackup && attr == Attr::Value {
                    Some(Space::Rest)
                } else {
                    Space::of(element.tag(), attr, edition)
                }
            };
            if let Value::Text(old) = value
                && let Some(&new) = space().and_then(|space| renamed.get(&(space, old)))
            {
                changes.push((element.index(), attr, new));
            }
        }
    }
    for (index, attr, new) in changes {
        document.replace(index, attr, new.into());
    }
}

/// Replaces what a name may not hold, and keeps its prefix where it may have one.
fn nearest_legal(name: &str, of: Type, edition: Edition) -> String {
    let legal = |c| lexical::is_name_char(of, c, edition) && lexical::is_name_char(Type::Name, c, edition);
    let clean = |part: &str| part.replace(|c| !legal(c), "_");
    match name.split_once(':') {
        Some((prefix, rest)) if of == Type::Name && !prefix.is_empty() && !rest.is_empty() => {
            format!("{}:{}", clean(prefix), clean(rest))
        }
        _ => clean(name),
    }
}
