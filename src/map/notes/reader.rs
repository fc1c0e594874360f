//! Reads notes and records.

use rustc_hash::FxHashMap;

use super::chain::Chain;
use super::draft::Draft;
use super::keys::{Key, Keys, Referent};
use super::vocabulary::{Mark, PREFIX, Record};
use crate::geometry::{Path, Point};
use crate::ipc::{self, Attr, Tag};
use crate::lep::{Design, LevelId, PropertyId, PropertySet, Value};
use crate::limits;
use crate::names::{Name, Names};
use crate::warning::{Position, WarningKind, Warnings};

/// How many elements each object and property of a design may unfold into, on average.
const ELEMENTS_PER_OBJECT: usize = 32;
/// How many of a note's values cost as much as one element.
const VALUES_PER_ELEMENT: usize = 16;

/// The values of the set's first property of this name.
pub fn find_record(design: &Design, set: PropertySet, name: Option<Name>) -> Option<&[Value]> {
    let mut properties = design.properties.members(set).iter().map(|&id| design.properties.get(id));
    properties.find(|property| Some(property.name) == name).map(|property| property.values)
}

/// The value that a note pairs with a name.
pub fn attribute(values: &[Value], name: Option<Name>) -> Option<Value> {
    let mut values = values.iter().filter(|value| !matches!(value, Value::Pointer(_)));
    while let Some((word, value)) = values.next().zip(values.next()) {
        if *word == Value::String(name?) {
            return Some(*value);
        }
    }
    None
}

/// The values of a record on the top instance.
pub fn file_record(design: &Design, record: Record) -> Option<&[Value]> {
    find_record(design, design.file_properties, design.names.find(record.spelling()))
}

/// The version of the scheme that a design's properties follow, if it has them.
pub fn format_version(design: &Design) -> Option<i32> {
    if let &[Value::Integer(version), ..] = file_record(design, Record::Format)? { Some(version) } else { None }
}

/// What a property is, judged by its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Note(Tag),
    Record(Record),
    Foreign,
}

/// What the name in a note's pair is.
#[derive(Clone, Copy)]
enum Word {
    Attr(Attr),
    Mark(Mark),
}

pub struct NoteReader<'a> {
    design: &'a Design,
    /// One for each property.
    kinds: Vec<Kind>,
    words: FxHashMap<Name, Word>,
    /// The present name of each object that notes refer to by key.
    referents: FxHashMap<(Referent, Key), Name>,
    /// How many more elements may be made. Notes and figures share their parts, so a small file
    /// could otherwise unfold into an endless one.
    allowance: usize,
}

impl<'a> NoteReader<'a> {
    /// `names` are those of the document to be made. Notes that are not `trusted` count as foreign properties.
    pub fn new(design: &'a Design, names: &mut Names, trusted: bool) -> Self {
        let mut by_name = FxHashMap::default();
        let mut kinds = Vec::with_capacity(design.properties.ids().len());
        for id in design.properties.ids() {
            let name = design.properties.get(id).name;
            let classify = || if trusted { kind_of(&design.names[name], names) } else { Kind::Foreign };
            kinds.push(*by_name.entry(name).or_insert_with(classify));
        }
        let objects: usize = design.steps.iter().map(|step| step.items.len() + 8 * step.sites.len()).sum();
        let allowance = limits::MADE_ELEMENTS + ELEMENTS_PER_OBJECT * (objects + kinds.len());
        let mut reader =
            Self { design, kinds, words: FxHashMap::default(), referents: FxHashMap::default(), allowance };
        reader.index_referents();
        reader
    }

    fn index_referents(&mut self) {
        for (id, level) in self.design.levels.entries() {
            self.referents.insert((Referent::Layer, Keys::of_level(id)), level.name);
        }
        for step in self.design.steps.iter() {
            for component in step.components.iter() {
                self.add_referent(Referent::Component, component.properties, component.ref_des);
            }
            for net in step.nets.iter() {
                self.add_referent(Referent::Net, net.properties, net.name);
            }
            self.add_referent(Referent::Step, step.properties, step.name);
        }
    }

    fn add_referent(&mut self, referent: Referent, properties: PropertySet, name: Name) {
        if let Some(key) = self.key(properties) {
            // A copy made in the IGES file has its original's key, and must not take its place.
            self.referents.entry((referent, key)).or_insert(name);
        }
    }

    /// Whether this many more elements may be made; if not, the conversion has failed.
    pub fn afford(&mut self, elements: usize) -> bool {
        self.allowance = self.allowance.saturating_sub(elements);
        self.allowance > 0
    }

    pub fn kind(&self, id: PropertyId) -> Kind {
        self.kinds[id.index()]
    }

    /// The set's properties of one kind.
    pub fn each(&self, set: PropertySet, kind: Kind) -> impl Iterator<Item = PropertyId> + use<'_, 'a> {
        self.design.properties.members(set).iter().copied().filter(move |&id| self.kind(id) == kind)
    }

    /// The values of the set's first such record.
    pub fn record(&self, set: PropertySet, record: Record) -> Option<&'a [Value]> {
        self.each(set, Kind::Record(record)).next().map(|id| self.design.properties.get(id).values)
    }

    pub fn is_derived(&self, set: PropertySet) -> bool {
        self.has_record(set, Record::Derived)
    }

    pub fn key(&self, set: PropertySet) -> Option<Key> {
        if let &[Value::Integer(key)] = self.record(set, Record::Key)? { Some(key) } else { None }
    }

    /// The level that a [`Mark::Layer`] names.
    pub fn marked_level(&self, draft: &Draft) -> Option<LevelId> {
        let index = usize::try_from(draft.mark(Mark::Layer)?).ok()?.checked_sub(1)?;
        (index < self.design.levels.len()).then(|| LevelId::new(index))
    }

    pub fn has_note(&self, set: PropertySet, tag: Tag) -> bool {
        self.each(set, Kind::Note(tag)).next().is_some()
    }

    pub fn has_record(&self, set: PropertySet, record: Record) -> bool {
        self.record(set, record).is_some()
    }

    pub fn chain(&self, id: PropertyId) -> Option<Chain<'a>> {
        match *self.design.properties.get(id).values {
            [Value::Integer(run), Value::Integer(shared), ref notes @ ..]
                if (1..=limits::DEPTH).contains(&notes.len()) =>
            {
                let is_note =
                    |value: &Value| matches!(value, &Value::Pointer(id) if matches!(self.kind(id), Kind::Note(_)));
                notes.iter().all(is_note).then_some(Chain { run, shared: shared.max(0) as usize, notes })
            }
            _ => None,
        }
    }

    pub fn chain_in(&self, set: PropertySet) -> Option<Chain<'a>> {
        self.chain(self.each(set, Kind::Record(Record::Chain)).next()?)
    }

    /// Whether the chain's outermost element has this tag.
    pub fn starts_with(&self, chain: Chain, tag: Tag) -> bool {
        chain.root().is_some_and(|root| self.kind(root) == Kind::Note(tag))
    }

    /// The element that a note describes; none if it only refers to something that is gone.
    pub fn draft(&mut self, id: PropertyId, names: &mut Names, warnings: &mut Warnings) -> Option<Draft> {
        self.draft_within(id, limits::DEPTH, names, warnings)
    }

    fn draft_within(
        &mut self,
        id: PropertyId,
        depth: usize,
        names: &mut Names,
        warnings: &mut Warnings,
    ) -> Option<Draft> {
        let Kind::Note(tag) = self.kind(id) else { return None };
        let values = self.design.properties.get(id).values;
        if !self.afford(if depth == 0 { usize::MAX } else { 1 + values.len() / VALUES_PER_ELEMENT }) {
            return None;
        }
        let (mut draft, mut values) = (Draft::new(tag), values.iter().copied());
        if matches!(values.clone().next(), Some(Value::String(_))) {
            draft.attributes.reserve_exact(values.len() / 2);
        }
        while let Some(value) = values.next() {
            match value {
                Value::Pointer(child) if self.kind(child) == Kind::Record(Record::Path) => {
                    draft.path = self.path(child).map(Box::new)
                }
                Value::Pointer(child) => draft.children.extend(self.draft_within(child, depth - 1, names, warnings)),
                Value::String(name) => match (self.word(name, names), values.next().unwrap_or(Value::None)) {
                    (Word::Mark(Mark::Text), Value::String(text)) => draft.text = draft.text.or(Some(text)),
                    (Word::Mark(mark), value) => draft.marks.push((mark, value)),
                    (Word::Attr(attr), Value::Integer(key)) if let Some(referent) = Referent::of(tag, attr) => {
                        match self.referents.get(&(referent, key)) {
                            Some(&name) => draft.attributes.push((attr, Some(name.into()))),
                            None if only_refers(tag) => return None,
                            None => {}
                        }
                    }
                    (Word::Attr(attr), value) => draft.attributes.push((attr, attribute_value(value))),
                },
                _ => warnings.add(WarningKind::InvalidValue, Position::File, "a stray value in an ipc2581: property"),
            }
        }
        Some(draft)
    }

    fn word(&mut self, name: Name, names: &mut Names) -> Word {
        *self.words.entry(name).or_insert_with(|| {
            let spelling = &self.design.names[name];
            match Mark::ALL.iter().find(|mark| mark.spelling() == spelling) {
                Some(&mark) => Word::Mark(mark),
                None => Word::Attr(Attr::parse(spelling, names)),
            }
        })
    }

    fn path(&mut self, id: PropertyId) -> Option<Path> {
        let (mut path, mut values) = (Path::default(), self.design.properties.get(id).values);
        if !self.afford(values.len() / VALUES_PER_ELEMENT) {
            return None;
        }
        loop {
            values = match *values {
                [Value::Real(x), Value::Real(y), ref rest @ ..] => {
                    path.line_to(Point::new(x, y));
                    rest
                }
                [
                    Value::Logical(clockwise),
                    Value::Real(cx),
                    Value::Real(cy),
                    Value::Real(x),
                    Value::Real(y),
                    ref rest @ ..,
                ] => {
                    path.arc_to(Point::new(x, y), Point::new(cx, cy), clockwise);
                    rest
                }
                _ => return (!path.points.is_empty()).then_some(path),
            };
        }
    }
}

fn kind_of(name: &str, names: &mut Names) -> Kind {
    match (Record::ALL.iter().find(|record| record.spelling() == name), name.strip_prefix(PREFIX)) {
        (Some(&record), _) => Kind::Record(record),
        (None, Some(element)) => Kind::Note(Tag::parse(element, names)),
        (None, None) => Kind::Foreign,
    }
}

fn attribute_value(value: Value) -> Option<ipc::Value> {
    match value {
        Value::Integer(number) => Some(f64::from(number).into()),
        Value::Real(number) => Some(number.into()),
        Value::String(text) => Some(text.into()),
        Value::Logical(truth) => Some(truth.into()),
        Value::None | Value::Pointer(_) => None,
    }
}

/// Whether the element means nothing once the object that it names is deleted.
fn only_refers(tag: Tag) -> bool {
    matches!(
        tag,
        Tag::RefDes | Tag::PinRef | Tag::LogicalNetPin | Tag::StepRef | Tag::LayerRef | Tag::NetRef | Tag::PhyNet
    )
}
