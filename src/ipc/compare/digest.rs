//! Digests that are equal for elements that hold the same information.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::geometry::Point;
use crate::ipc::builder::Step;
use crate::ipc::document::{parse_bool, parse_number};
use crate::ipc::vocabulary::Type;
use crate::ipc::{Attr, Document, Element, Tag, Value};

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A digest of digests whose order does not count.
fn unordered(digests: impl Iterator<Item = u64>) -> u64 {
    digests.fold(0, u64::wrapping_add)
}

/// A value without its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning<'a> {
    /// The bits of a number, rounded to nine significant digits and to nine places.
    Number(u64),
    Bool(bool),
    Text(&'a str),
}

impl<'a> Meaning<'a> {
    pub fn of_number(number: f64) -> Self {
        let whole_digits = if number.abs() < 1.0 { 0 } else { number.abs().log10().min(308.0) as i32 + 1 };
        let steps = 10_f64.powi(9 - whole_digits);
        Self::Number(((number * steps).round() / steps + 0.0).to_bits())
    }

    fn of(element: Element<'a>, attr: Attr, value: Value) -> Self {
        let names = &element.document().names;
        let text = match value {
            Value::Number(number) => return Self::of_number(number),
            Value::Bool(flag) => return Self::Bool(flag),
            Value::Text(text) => &names[text],
        };
        let is_name = attr.name(names).ends_with("Ref")
            || matches!(attr, Attr::Name | Attr::Id | Attr::Pin | Attr::Number | Attr::Part | Attr::PinOne)
            || matches!(attr, Attr::Revision | Attr::TextString | Attr::TextualCharacteristicValue);
        let read = match element.tag().type_of(attr) {
            Some(Type::Flag) => value.flag(names).map(Self::Bool),
            Some(of) if of.is_number() => parse_number(text).map(Self::of_number),
            Some(Type::Name) => None,
            _ if is_name => None,
            _ => parse_bool(text).map(Self::Bool).or_else(|| parse_number(text).map(Self::of_number)),
        };
        read.unwrap_or(Self::Text(text))
    }

    fn is_default_of(self, attr: Attr) -> bool {
        self == match attr {
            Attr::Rotation | Attr::XOffset | Attr::YOffset => Self::Number(0_f64.to_bits()),
            Attr::Scale => Self::Number(1_f64.to_bits()),
            Attr::Mirror => Self::Bool(false),
            Attr::Polarity => Self::Text("POSITIVE"),
            Attr::LineProperty => Self::Text("SOLID"),
            _ => return false,
        }
    }
}

/// The attributes that say something, by name.
pub fn statements(element: Element<'_>) -> impl Iterator<Item = (&str, Meaning<'_>, Value)> {
    let names = &element.document().names;
    element.attributes().filter_map(move |(attr, value)| {
        let meaning = Meaning::of(element, attr, value);
        (!attr.is_plumbing(names) && !meaning.is_default_of(attr)).then(|| (attr.name(names), meaning, value))
    })
}

pub fn tag_name(element: Element<'_>) -> &str {
    let tag = if element.tag() == Tag::Iec61182 { Tag::Ipc2581 } else { element.tag() };
    tag.name(&element.document().names)
}

pub fn text(element: Element<'_>) -> &str {
    element.text().map_or("", |text| element.document().names[text].trim_ascii())
}

pub fn step_meaning(Step { to, turn, .. }: Step) -> impl Hash + Eq {
    let point = |p: Point| [p.x, p.y].map(Meaning::of_number);
    (point(to), turn.map(|(centre, clockwise)| (point(centre), clockwise)))
}

/// The digest of an element without its children.
fn head(element: Element<'_>) -> u64 {
    let mut hasher = DefaultHasher::new();
    let attributes = unordered(statements(element).map(|(name, meaning, _)| hash((name, meaning))));
    (tag_name(element), attributes, text(element)).hash(&mut hasher);
    element.path().into_iter().flat_map(Step::all).for_each(|step| step_meaning(step).hash(&mut hasher));
    hasher.finish()
}

/// Layers are stacked in order, and a void clears only the shapes before it.
pub fn is_ordered(element: Element<'_>) -> bool {
    matches!(element.tag(), Tag::Layer | Tag::StackupLayer) || element.tag().is_shape()
}

/// An `Xform` that does nothing, or a step that says no more than its parent's path.
fn says_nothing(element: Element<'_>) -> bool {
    let tag = element.tag();
    let is_bare = || element.children().next().is_none() && text(element).is_empty();
    match tag {
        Tag::Xform => statements(element).next().is_none() && is_bare(),
        _ => tag.is_path_step() && element.attributes().all(|(attr, _)| tag.type_of(attr).is_some()) && is_bare(),
    }
}

/// A child, or a feature lifted out of its `LayerFeature` and `Set`.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub element: Element<'a>,
    pub digest: u64,
    pub setting: Option<Setting<'a>>,
}

/// What a feature takes from the elements around it.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub layer: Element<'a>,
    pub set: Element<'a>,
    /// How often the polarity has changed on the layer so far.
    pub run: u32,
    pub digest: u64,
}

impl Part<'_> {
    pub fn setting_digest(&self) -> Option<u64> {
        self.setting.map(|setting| setting.digest)
    }

    pub fn whole_digest(&self) -> u64 {
        self.setting.map_or(self.digest, |setting| hash((setting.digest, self.digest)))
    }
}

/// The digest of each element of one document.
pub struct Digests(Vec<u64>);

impl Digests {
    pub fn of(document: &Document) -> Self {
        let count = document.root().descendants().len() + 1;
        let mut digests = Self(vec![0; count]);
        for index in (0..count).rev() {
            let element = document.element(index as u32);
            let parts = digests.parts(element);
            let order: Vec<_> = parts.iter().filter(|part| is_ordered(part.element)).map(|part| part.digest).collect();
            digests.0[index] = hash((head(element), order, unordered(parts.iter().map(Part::whole_digest))));
        }
        digests
    }

    fn part<'a>(&self, element: Element<'a>, setting: Option<Setting<'a>>) -> Part<'a> {
        Part { element, digest: self.0[element.index() as usize], setting }
    }

    /// What an element is made of, however its features are grouped.
    pub fn parts<'a>(&self, element: Element<'a>) -> Vec<Part<'a>> {
        let mut parts = Vec::new();
        let mut runs = FxHashMap::default();
        for child in element.children().filter(|&child| !says_nothing(child)) {
            // An empty LayerFeature makes a negative layer solid.
            if child.tag() != Tag::LayerFeature || child.children().next().is_none() {
                parts.push(self.part(child, None));
                continue;
            }
            let (layer, (polarity, run)) =
                (head(child), runs.entry(child.name(Attr::LayerRef)).or_insert(("POSITIVE", 0)));
            for set in child.children() {
                let stated = set.str(Attr::Polarity).unwrap_or("POSITIVE");
                *run += u32::from(std::mem::replace(polarity, stated) != stated);
                let modal = unordered(self.modal_parts(set).iter().map(|part| part.digest));
                let setting =
                    Some(Setting { layer: child, set, run: *run, digest: hash((layer, *run, head(set), modal)) });
                let before = parts.len();
                parts.extend(
                    set.children().filter(|&c| c.tag().is_feature()).map(|feature| self.part(feature, setting)),
                );
                if parts.len() == before {
                    parts.push(self.part(set, setting));
                }
            }
        }
        parts
    }

    /// The children of a `Set` that apply to all its features.
    pub fn modal_parts<'a>(&self, set: Element<'a>) -> Vec<Part<'a>> {
        set.children().filter(|&child| !child.tag().is_feature()).map(|child| self.part(child, None)).collect()
    }
}
