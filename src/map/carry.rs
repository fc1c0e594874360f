//! Writes notes.

use super::Forward;
use super::note::{Key, Mark, PREFIX, Record, Referent};
use crate::geometry::Path;
use crate::ipc::{self, Attr, Element, Tag};
use crate::lep::{PropertyId, PropertySet, Value};
use crate::names::{Name, Names};

/// The vocabulary, interned, and the values of the notes that are being written.
pub struct Carrier {
    tags: Vec<Option<Name>>,
    attrs: Vec<Option<Name>>,
    marks: Vec<Name>,
    records: Vec<Name>,
    stack: Vec<Value>,
}

impl Carrier {
    pub fn new(names: &mut Names) -> Self {
        Self {
            tags: vec![None; Tag::COUNT],
            attrs: vec![None; Attr::COUNT],
            marks: Mark::ALL.iter().map(|mark| names.intern(mark.spelling())).collect(),
            records: Record::ALL.iter().map(|record| names.intern(record.spelling())).collect(),
            stack: Vec::new(),
        }
    }
}

/// A note that is being written. Notes nest, so the last one begun must be the first one ended.
#[must_use]
pub struct Unfinished {
    name: Name,
    start: usize,
}

/// Leaves these attributes blank.
pub fn blank(attrs: &[Attr]) -> impl Fn(Attr, ipc::Value) -> bool + Copy + '_ {
    move |attr, _| attrs.contains(&attr)
}

/// Leaves an attribute blank only where its slot will give back the very same value.
pub fn held(slots: &[(Attr, ipc::Value)]) -> impl Fn(Attr, ipc::Value) -> bool + Copy + '_ {
    move |attr, value| slots.contains(&(attr, value))
}

fn cached(slot: Option<&mut Option<Name>>, make: impl FnOnce() -> Name) -> Name {
    match slot {
        Some(slot) => *slot.get_or_insert_with(make),
        None => make(),
    }
}

impl<'a> Forward<'a> {
    /// Starts the note of an element with its attributes and text.
    pub(super) fn begin(&mut self, element: Element<'a>, is_blank: impl Fn(Attr, ipc::Value) -> bool) -> Unfinished {
        let (tag, start, source) = (element.tag(), self.carrier.stack.len(), self.names);
        for (attr, value) in element.attributes() {
            let value = match value {
                _ if is_blank(attr, value) => Value::None,
                ipc::Value::Number(number) => Value::Real(number),
                ipc::Value::Bool(truth) => Value::Logical(truth),
                ipc::Value::Text(text) => {
                    let key = Referent::of(tag, attr).and_then(|referent| self.key_of(referent, text));
                    key.map_or(Value::String(text), Value::Integer)
                }
            };
            let slot = attr.index().map(|index| &mut self.carrier.attrs[index]);
            let name = cached(slot, || self.design.names.intern(attr.name(source)));
            self.carrier.stack.extend([Value::String(name), value]);
        }
        if let Some(text) = element.text() {
            self.mark_with(Mark::Text, Value::String(text));
        }
        let slot = tag.index().map(|index| &mut self.carrier.tags[index]);
        Unfinished { name: cached(slot, || self.design.names.intern(&format!("{PREFIX}{}", tag.name(source)))), start }
    }

    fn key_of(&mut self, referent: Referent, name: Name) -> Option<Key> {
        match referent {
            Referent::Layer => self.layers.find(name).map(|level| level.index() as Key + 1),
            Referent::Step => self.step_keys.get(&name).copied(),
            Referent::Component => self.parts.key_of(name),
            Referent::Net => self.net_key(name),
        }
    }

    pub(super) fn mark(&mut self, mark: Mark, number: i32) {
        self.mark_with(mark, Value::Integer(number));
    }

    pub(super) fn flag(&mut self, mark: Mark) {
        self.mark_with(mark, Value::Logical(true));
    }

    pub(super) fn mark_with(&mut self, mark: Mark, value: Value) {
        self.carrier.stack.extend([Value::String(self.carrier.marks[mark as usize]), value]);
    }

    /// Makes a finished note a child of the one being written.
    pub(super) fn adopt(&mut self, child: PropertyId) {
        self.carrier.stack.push(Value::Pointer(child));
    }

    pub(super) fn end(&mut self, note: Unfinished) -> PropertyId {
        let id = self.design.properties.add(note.name, &self.carrier.stack[note.start..]);
        self.carrier.stack.truncate(note.start);
        id
    }

    /// Adds each child's note as `note_of` gives it. A child that it gives none for rides elsewhere,
    /// and the place of the first such child is marked.
    pub(super) fn children(
        &mut self,
        element: Element<'a>,
        mut note_of: impl FnMut(&mut Self, Element<'a>) -> Option<PropertyId>,
    ) {
        let (mut kept, mut gap) = (0, None);
        for child in element.children() {
            match note_of(self, child) {
                Some(note) => {
                    self.adopt(note);
                    kept += 1;
                }
                None => gap = gap.or(Some(kept)),
            }
        }
        if let Some(gap) = gap.filter(|&gap| gap < kept) {
            self.mark(Mark::Gap, gap);
        }
    }

    /// Adds everything inside the element, as it is.
    pub(super) fn contents(&mut self, element: Element<'a>) {
        if let Some(path) = element.path().filter(|_| !has_irregular_path(element)) {
            let path = self.path_record(path);
            self.adopt(path);
        }
        self.children(element, |this, child| Some(this.whole(child)));
    }

    /// The note of an element that has no LEP slot at all.
    pub(super) fn whole(&mut self, element: Element<'a>) -> PropertyId {
        self.whole_but(element, |_, _| false)
    }

    pub(super) fn whole_but(
        &mut self,
        element: Element<'a>,
        is_blank: impl Fn(Attr, ipc::Value) -> bool,
    ) -> PropertyId {
        let note = self.begin(element, is_blank);
        self.contents(element);
        self.end(note)
    }

    /// The whole element, with one mark.
    pub(super) fn marked(&mut self, element: Element<'a>, mark: Mark, number: i32) -> PropertyId {
        let note = self.begin(element, |_, _| false);
        self.mark(mark, number);
        self.contents(element);
        self.end(note)
    }

    fn path_record(&mut self, path: &Path) -> PropertyId {
        let mut values = Vec::with_capacity(2 * path.points.len());
        let mut bends = path.bends.iter().peekable();
        for (point, index) in path.points.iter().zip(0..) {
            if let Some(bend) = bends.next_if(|bend| bend.to == index) {
                values.extend([Value::Logical(bend.clockwise), Value::Real(bend.centre.x), Value::Real(bend.centre.y)]);
            }
            values.extend([Value::Real(point.x), Value::Real(point.y)]);
        }
        self.record(Record::Path, &values)
    }

    pub(super) fn record(&mut self, record: Record, values: &[Value]) -> PropertyId {
        self.design.properties.add(self.carrier.records[record as usize], values)
    }

    /// A set holding one record that only says yes.
    pub(super) fn tag(&mut self, record: Record) -> PropertySet {
        let tag = self.record(record, &[Value::Logical(true)]);
        self.set_of(&[tag])
    }

    pub(super) fn key_record(&mut self, key: Key) -> PropertyId {
        self.record(Record::Key, &[Value::Integer(key)])
    }

    pub(super) fn set_of(&mut self, properties: &[PropertyId]) -> PropertySet {
        self.design.properties.set_of(properties)
    }
}

/// Whether the reader kept the path's steps as elements, because a [`Path`] could not hold them.
pub fn has_irregular_path(element: Element) -> bool {
    element.children().any(|child| child.tag().is_path_step())
}
