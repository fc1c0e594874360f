//! Names that are defined twice, or used and not defined.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::ipc::{Attr, Document, Element, Tag};
use crate::names::Name;
use crate::warning::Position;

/// A kind of thing that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Space {
    StandardShape,
    UserShape,
    LineDesc,
    FillDesc,
    Font,
    Color,
    Firmware,
    Layer,
    StackupGroup,
    Stackup,
    Spec,
    Step,
    Package,
    Padstack,
    Component,
    Net,
    Bom,
    Designator,
    Avl,
    Enterprise,
    Person,
    Role,
}

impl Space {
    /// The space in which an element defines a name, and the attribute that holds it.
    fn defined_by(tag: Tag) -> Option<(Self, Attr)> {
        Some(match tag {
            Tag::EntryStandard => (Self::StandardShape, Attr::Id),
            Tag::EntryUser => (Self::UserShape, Attr::Id),
            Tag::EntryLineDesc => (Self::LineDesc, Attr::Id),
            Tag::EntryFillDesc => (Self::FillDesc, Attr::Id),
            Tag::EntryFont => (Self::Font, Attr::Id),
            Tag::EntryColor => (Self::Color, Attr::Id),
            Tag::EntryFirmware => (Self::Firmware, Attr::Id),
            Tag::Layer => (Self::Layer, Attr::Name),
            Tag::StackupGroup => (Self::StackupGroup, Attr::Name),
            Tag::Stackup => (Self::Stackup, Attr::Name),
            Tag::Spec => (Self::Spec, Attr::Name),
            Tag::Step => (Self::Step, Attr::Name),
            Tag::Package => (Self::Package, Attr::Name),
            Tag::PadStackDef => (Self::Padstack, Attr::Name),
            Tag::Component => (Self::Component, Attr::RefDes),
            Tag::LogicalNet => (Self::Net, Attr::Name),
            Tag::Bom => (Self::Bom, Attr::Name),
            Tag::RefDes => (Self::Designator, Attr::Name),
            Tag::Avl => (Self::Avl, Attr::Name),
            Tag::Enterprise => (Self::Enterprise, Attr::Id),
            Tag::Person => (Self::Person, Attr::Name),
            Tag::Role => (Self::Role, Attr::Id),
            _ => return None,
        })
    }

    /// The space into which an element that is nothing but a reference points.
    fn named_by_element(tag: Tag) -> Option<Self> {
        Some(match tag {
            Tag::StandardPrimitiveRef => Self::StandardShape,
            Tag::UserPrimitiveRef => Self::UserShape,
            Tag::LineDescRef => Self::LineDesc,
            Tag::FillDescRef => Self::FillDesc,
            Tag::FontRef => Self::Font,
            Tag::ColorRef => Self::Color,
            Tag::FirmwareRef => Self::Firmware,
            Tag::LayerRef => Self::Layer,
            Tag::SpecRef => Self::Spec,
            Tag::StepRef => Self::Step,
            Tag::BomRef => Self::Bom,
            Tag::AvlRef => Self::Avl,
            _ => return None,
        })
    }

    fn named_by_attribute(attr: Attr) -> Option<Self> {
        Some(match attr {
            Attr::LayerRef | Attr::SecondaryLayerRef | Attr::FromLayer | Attr::ToLayer => Self::Layer,
            Attr::LayerOrGroupRef => Self::StackupGroup,
            Attr::StackupRef => Self::Stackup,
            Attr::SpecRef => Self::Spec,
            Attr::StepRef => Self::Step,
            Attr::PackageRef => Self::Package,
            Attr::PadstackDefRef => Self::Padstack,
            Attr::ComponentRef | Attr::CompRef => Self::Component,
            Attr::FirmwareRef => Self::Firmware,
            Attr::EnterpriseRef => Self::Enterprise,
            Attr::PersonRef => Self::Person,
            Attr::RoleRef => Self::Role,
            _ => return None,
        })
    }

    /// Whether each step, or each BOM, may use the name anew.
    fn is_local(self) -> bool {
        matches!(self, Self::Package | Self::Padstack | Self::Component | Self::Net | Self::Designator)
    }

    /// Whether the board is drawn wrongly without what `user` names here. A view of a board
    /// routinely names parts, padstacks, specifications and layers that it leaves out.
    fn is_needed_by(self, user: Tag) -> bool {
        match self {
            Self::StandardShape | Self::UserShape | Self::LineDesc | Self::FillDesc | Self::Font => true,
            Self::Layer => user == Tag::LayerFeature,
            Self::Step => user == Tag::StepRepeat,
            _ => false,
        }
    }
}

pub fn check(document: &Document, findings: &mut Findings) {
    let defined = definitions(document, findings);
    // Each missing name once, with its first user and the number of uses.
    let mut missing: FxHashMap<(Space, Name, bool), (Element<'_>, u64)> = FxHashMap::default();
    for element in document.root().descendants() {
        for (space, name) in references(element) {
            let is_layer = space == Space::StackupGroup && defined.contains(&(Space::Layer, name));
            if !name.is_empty() && !defined.contains(&(space, name)) && !is_layer {
                missing.entry((space, name, space.is_needed_by(element.tag()))).or_insert((element, 0)).1 += 1;
            }
        }
    }
    let mut missing: Vec<_> = missing.into_iter().collect();
    missing.sort_by_key(|&((space, name, _), (user, _))| (user.index(), name, space as u8));
    for ((space, name, is_needed), (user, uses)) in missing {
        let rule = if is_needed { Rule::XmlReference } else { Rule::XmlOutsideReference };
        let (tag, name) = (user.tag().name(&document.names), &document.names[name]);
        let uses = if uses > 1 { format!(" ({uses} uses)") } else { String::new() };
        findings.add(rule, user.position(), format_args!("{tag}: there is no {space:?} \"{name}\"{uses}"));
    }
}

fn references(element: Element<'_>) -> impl Iterator<Item = (Space, Name)> {
    // The IEC generation gives the name as the element's text.
    let target = move || element.name(Attr::Id).or(element.name(Attr::Name)).or(element.text());
    let own = Space::named_by_element(element.tag()).and_then(|space| Some((space, target()?)));
    let attributes = element.attributes().map(|(attr, _)| attr);
    attributes.filter_map(move |attr| Some((Space::named_by_attribute(attr)?, element.name(attr)?))).chain(own)
}

/// Every name that is defined, with a finding for each second definition.
fn definitions(document: &Document, findings: &mut Findings) -> FxHashSet<(Space, Name)> {
    let mut first: FxHashMap<(Space, Name, u32), Position> = FxHashMap::default();
    let mut owner = 0;
    for element in document.root().descendants() {
        let Some((space, attr)) = Space::defined_by(element.tag()) else { continue };
        if matches!(space, Space::Step | Space::Bom) {
            owner = element.index();
        }
        // The IEC generation names a Role, where later ones give it an id.
        let name = element.name(attr).or_else(|| element.name(Attr::Name).filter(|_| space == Space::Role));
        let Some(name) = name.filter(|name| !name.is_empty()) else { continue };
        let key = (space, name, if space.is_local() { owner } else { 0 });
        if let Some(earlier) = first.get(&key) {
            let (tag, name) = (element.tag().name(&document.names), &document.names[name]);
            findings.add(Rule::XmlDuplicate, element.position(), format_args!("{tag} \"{name}\" is also at {earlier}"));
        } else {
            first.insert(key, element.position());
        }
    }
    first.into_keys().map(|(space, name, _)| (space, name)).collect()
}
