//! The state of one conversion to IPC-2581, and the reading of notes.

use rustc_hash::FxHashMap;

use super::Dialect;
use super::draft::Draft;
use super::figures::Dictionaries;
use super::holes::DrillLayers;
use super::layers::Targets;
use super::note::{self, Key, Mark, PREFIX, Record, Referent};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Path, Point, Stroke, Tolerance};
use crate::ipc::{self, Attr, Builder, Document, Tag};
use crate::lep::{Design, LevelId, PropertyId, PropertySet, Value};
use crate::limits;
use crate::names::{Name, Names, Scope};
use crate::warning::{Position, WarningKind, Warnings};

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

pub struct Back<'a> {
    pub design: &'a Design,
    pub dialect: Dialect,
    pub tolerance: Tolerance,
    pub warnings: &'a mut Warnings,
    pub builder: Builder,
    /// The present name of each object that notes refer to by key.
    pub referents: FxHashMap<(Referent, Key), Name>,
    /// The line descriptions of the dictionary, in the design's unit.
    pub line_descs: FxHashMap<Name, Stroke>,
    pub dictionaries: Dictionaries,
    pub drill_layers: DrillLayers,
    pub layer_names: Scope,
    pub targets: Targets,
    kinds: Vec<Kind>,
    words: FxHashMap<Name, Word>,
    /// How many more elements may be made. Notes and figures share their parts, so a small file
    /// could otherwise unfold into an endless one.
    allowance: usize,
}

impl<'a> Back<'a> {
    pub fn new(design: &'a Design, dialect: Dialect, warnings: &'a mut Warnings) -> Self {
        let mut names = design.names.clone();
        let readable = note::format_version(design) == Some(note::FORMAT);
        let is_stale = readable && super::units::unit_was_changed(design);
        if is_stale {
            let subject = "the file's unit; the XML is made afresh, without the stack-up and BOM";
            warnings.add(WarningKind::Edited, Position::File, subject);
        }
        let mut by_name = FxHashMap::default();
        let kind = |id| {
            let name = design.properties.get(id).name;
            *by_name.entry(name).or_insert_with(|| {
                if readable && !is_stale { kind_of(&design.names[name], &mut names) } else { Kind::Foreign }
            })
        };
        let kinds: Vec<_> = design.properties.ids().map(kind).collect();
        let objects: usize = design.steps.iter().map(|step| step.items.len() + 8 * step.sites.len()).sum();
        Self {
            design,
            dialect,
            tolerance: design.tolerance(),
            warnings,
            builder: Builder::new(names),
            referents: FxHashMap::default(),
            line_descs: FxHashMap::default(),
            dictionaries: Dictionaries::default(),
            drill_layers: DrillLayers::default(),
            layer_names: Scope::reserving(design.levels.iter().map(|level| level.name)),
            targets: Targets::default(),
            allowance: limits::MADE_ELEMENTS + 32 * (objects + kinds.len()),
            kinds,
            words: FxHashMap::default(),
        }
    }

    pub fn run(mut self) -> Result<Document> {
        if let Some(version) = note::format_version(self.design).filter(|&version| version != note::FORMAT) {
            let message = format!("the file's ipc2581:format is {version}, which only a later lepconv can restore");
            return Err(Error::new(ErrorKind::Format, Position::File, message));
        }
        self.verify_digests();
        self.verify_blanking();
        let has_checksum = self.restore_document();
        if self.allowance == 0 {
            let message = "the file's properties or subfigures nest or expand past the limits";
            return Err(Error::new(ErrorKind::Limit, Position::File, message));
        }
        let mut document = self.builder.finish();
        if has_checksum {
            document.checksum = ipc::Checksum::Valid;
        }
        Ok(document)
    }

    pub fn names(&self) -> &Names {
        self.builder.names()
    }

    pub fn intern(&mut self, text: &str) -> Name {
        self.builder.names_mut().intern(text)
    }

    /// Whether this many more elements may be made; if not, the conversion has failed.
    pub fn afford(&mut self, elements: usize) -> bool {
        self.allowance = self.allowance.saturating_sub(elements);
        self.allowance > 0
    }

    pub fn warn_edited(&mut self, position: Position, what: &str) {
        self.warnings.add(WarningKind::Edited, position, what);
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
        self.record(set, Record::Derived).is_some()
    }

    pub fn key(&self, set: PropertySet) -> Option<Key> {
        if let &[Value::Integer(key)] = self.record(set, Record::Key)? { Some(key) } else { None }
    }

    /// The level that a [`Mark::Layer`] names.
    pub fn marked_level(&self, draft: &Draft) -> Option<LevelId> {
        let index = usize::try_from(draft.mark(Mark::Layer)?).ok()?.checked_sub(1)?;
        (index < self.design.levels.len()).then(|| LevelId::new(index))
    }

    /// The draft of the set's first note of one of these elements.
    pub fn noted(&mut self, set: PropertySet, tags: &[Tag]) -> Option<Draft> {
        let id = tags.iter().find_map(|&tag| self.each(set, Kind::Note(tag)).next())?;
        self.draft(id)
    }

    /// The element that a note describes; none if it only refers to something that is gone.
    pub fn draft(&mut self, id: PropertyId) -> Option<Draft> {
        self.draft_within(id, limits::DEPTH)
    }

    fn draft_within(&mut self, id: PropertyId, depth: usize) -> Option<Draft> {
        let Kind::Note(tag) = self.kind(id) else { return None };
        let values = self.design.properties.get(id).values;
        if !self.afford(if depth == 0 { usize::MAX } else { 1 + values.len() / 16 }) {
            return None;
        }
        let (mut draft, mut values) = (Draft::new(tag), values.iter().copied());
        while let Some(value) = values.next() {
            match value {
                Value::Pointer(child) if self.kind(child) == Kind::Record(Record::Path) => {
                    draft.path = self.path(child)
                }
                Value::Pointer(child) => draft.children.extend(self.draft_within(child, depth - 1)),
                Value::String(name) => match (self.word(name), values.next().unwrap_or(Value::None)) {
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
                _ => self.warnings.add(
                    WarningKind::InvalidValue,
                    Position::File,
                    "a stray value in an ipc2581: property",
                ),
            }
        }
        Some(draft)
    }

    fn word(&mut self, name: Name) -> Word {
        *self.words.entry(name).or_insert_with(|| {
            let spelling = &self.design.names[name];
            let mark = Mark::ALL.iter().find(|mark| mark.spelling() == spelling);
            mark.map_or_else(|| Word::Attr(Attr::parse(spelling, self.builder.names_mut())), |&mark| Word::Mark(mark))
        })
    }

    fn path(&mut self, id: PropertyId) -> Option<Path> {
        let (mut path, mut values) = (Path::default(), self.design.properties.get(id).values);
        self.afford(values.len() / 16).then_some(())?;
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

    /// Starts the element in the output, with everything but its children.
    pub fn open(&mut self, draft: &mut Draft) {
        self.retag_reference(draft);
        draft.open(&mut self.builder);
    }

    pub fn emit(&mut self, mut draft: Draft) {
        self.open(&mut draft);
        draft.children.into_iter().for_each(|child| self.emit(child));
        self.builder.close();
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
