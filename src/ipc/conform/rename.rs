//! Gives illegal names legal ones, the same in definitions and references, and never one that is in use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conformer, Node};
use crate::ipc::revision::Edition;
use crate::ipc::vocabulary::Type;
use crate::ipc::{Attr, Tag, Value, lexical};
use crate::names::{Name, Scope};
use crate::warning::WarningKind;

/// Names that refer to one kind of thing. Revisions type some uses as names and others as free text, yet all of them
/// must change together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Space {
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
    fn of(tag: Tag, attr: Attr, edition: Edition) -> Option<Self> {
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
            (Tag::PadstackPadDef, Attr::LayerRef) => Self::Rest,
            _ if matches!(edition.rule(tag)?.attribute(attr)?.of, Type::Name | Type::ShortName) => Self::Rest,
            _ => return None,
        })
    }
}

impl Conformer<'_> {
    pub(super) fn rename(&mut self, root: &mut Node) {
        let renamed = self.choose_names(root);
        if renamed.is_empty() {
            return;
        }
        root.visit_mut(&mut |node| {
            for (attr, value) in &mut node.attributes {
                if let (Some(space), Value::Text(name)) = (Space::of(node.tag, *attr, self.edition), value) {
                    *name = renamed.get(&(space, *name)).copied().unwrap_or(*name);
                }
            }
        });
    }

    fn choose_names(&mut self, root: &Node) -> FxHashMap<(Space, Name), Name> {
        let edition = self.edition;
        let (mut used, mut illegal) = (FxHashMap::<Space, FxHashSet<Name>>::default(), Vec::new());
        root.visit(&mut |node| {
            for &(attr, value) in &node.attributes {
                let (Some(space), Value::Text(name)) = (Space::of(node.tag, attr, edition), value) else { continue };
                used.entry(space).or_default().insert(name);
                let Some(rule) = edition.rule(node.tag).and_then(|rule| rule.attribute(attr)) else { continue };
                // An empty name that nothing can refer to is left out or supplied instead.
                let matters = !name.is_empty() || rule.required && space != Space::Rest;
                if matters && !lexical::admits_text(rule.of, &self.names[name], edition) {
                    illegal.push((space, name, rule.of, node.position));
                }
            }
        });
        let mut scopes: FxHashMap<_, _> =
            used.into_iter().map(|(space, names)| (space, Scope::reserving(names))).collect();
        let mut renamed = FxHashMap::default();
        for (space, old, of, position) in illegal {
            renamed.entry((space, old)).or_insert_with(|| {
                let wanted = self.names.intern(&nearest_legal(&self.names[old], of, edition));
                let new = scopes.entry(space).or_default().claim(&mut self.names, wanted, "unnamed");
                let subject = format_args!("{:?} to {:?}", &self.names[old], &self.names[new]);
                self.warnings.add(WarningKind::Renamed, position, subject);
                new
            });
        }
        renamed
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
