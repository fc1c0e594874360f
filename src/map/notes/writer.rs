//! Writes notes and records.

use super::keys::{Key, Keys, Referent};
use super::vocabulary::{Mark, PREFIX, Record};
use crate::geometry::Path;
use crate::ipc::{self, Attr, Element, Tag};
use crate::lep::{LevelId, Properties, PropertyId, PropertySet, Value};
use crate::names::{Name, Names};

/// What a [`NoteWriter`] keeps from one note to the next: the vocabulary, interned, and the values
/// of the notes that are being written, the innermost last.
pub struct NoteBuffer {
    tags: Vec<Option<Name>>,
    attrs: Vec<Option<Name>>,
    marks: Vec<Name>,
    records: Vec<Name>,
    values: Vec<Value>,
}

impl NoteBuffer {
    pub fn new(names: &mut Names) -> Self {
        Self {
            tags: vec![None; Tag::COUNT],
            attrs: vec![None; Attr::COUNT],
            marks: Mark::ALL.iter().map(|mark| names.intern(mark.spelling())).collect(),
            records: Record::ALL.iter().map(|record| names.intern(record.spelling())).collect(),
            values: Vec::new(),
        }
    }
}

/// Leaves no attribute vacant.
pub fn no_vacancy(_: Attr, _: ipc::Value) -> bool {
    false
}

/// Leaves these attributes vacant.
pub fn vacant(attrs: &[Attr]) -> impl Fn(Attr, ipc::Value) -> bool + Copy + '_ {
    move |attr, _| attrs.contains(&attr)
}

/// Leaves an attribute vacant only where an object holds the very same value.
pub fn held(values: &[(Attr, ipc::Value)]) -> impl Fn(Attr, ipc::Value) -> bool + Copy + '_ {
    move |attr, value| values.contains(&(attr, value))
}

/// Whether the reader kept the path's steps as elements, because a [`Path`] could not hold them.
pub fn has_irregular_path(element: Element) -> bool {
    element.children().any(|child| child.tag().is_path_step())
}

fn cached(known: Option<&mut Option<Name>>, make: impl FnOnce() -> Name) -> Name {
    match known {
        Some(known) => *known.get_or_insert_with(make),
        None => make(),
    }
}

/// Adds properties to a design, whose names and properties it borrows.
pub struct NoteWriter<'w> {
    pub names: &'w mut Names,
    pub properties: &'w mut Properties,
    pub keys: &'w mut Keys,
    pub buffer: &'w mut NoteBuffer,
}

impl<'w> NoteWriter<'w> {
    /// Starts the note of an element with its attributes and text.
    pub fn begin<'e>(&mut self, element: Element<'e>, is_vacant: impl Fn(Attr, ipc::Value) -> bool) -> Note<'_, 'e> {
        let Self { names, properties, keys, buffer } = self;
        NoteWriter { names, properties, keys, buffer }.into_note(element, is_vacant)
    }

    /// As [`Self::begin`], for a writer that is not needed afterwards.
    pub fn into_note<'e>(self, element: Element<'e>, is_vacant: impl Fn(Attr, ipc::Value) -> bool) -> Note<'w, 'e> {
        let (tag, start, source) = (element.tag(), self.buffer.values.len(), &element.document().names);
        for (attr, value) in element.attributes() {
            let value = match value {
                _ if is_vacant(attr, value) => Value::None,
                ipc::Value::Number(number) => Value::Real(number),
                ipc::Value::Bool(truth) => Value::Logical(truth),
                ipc::Value::Text(text) => {
                    let key = Referent::of(tag, attr).and_then(|referent| self.keys.find(referent, text));
                    key.map_or(Value::String(text), Value::Integer)
                }
            };
            let known = attr.index().map(|index| &mut self.buffer.attrs[index]);
            let name = cached(known, || self.names.intern(attr.name(source)));
            self.buffer.values.extend([Value::String(name), value]);
        }
        let known = tag.index().map(|index| &mut self.buffer.tags[index]);
        let name = cached(known, || self.names.intern(&format!("{PREFIX}{}", tag.name(source))));
        let mut note = Note { writer: self, element, name, start };
        if let Some(text) = element.text() {
            note.mark_with(Mark::Text, Value::String(text));
        }
        note
    }

    /// The note of an element of which no object holds anything.
    pub fn whole(&mut self, element: Element) -> PropertyId {
        self.whole_but(element, no_vacancy)
    }

    /// The note of an element with everything in it, but for some of its own attributes.
    pub fn whole_but(&mut self, element: Element, is_vacant: impl Fn(Attr, ipc::Value) -> bool) -> PropertyId {
        self.begin(element, is_vacant).end_with_contents()
    }

    /// The note of an element that gave no geometry.
    pub fn literal(&mut self, element: Element) -> PropertyId {
        let mut note = self.begin(element, no_vacancy);
        note.mark(Mark::Literal, 1);
        note.end_with_contents()
    }

    pub fn record(&mut self, record: Record, values: &[Value]) -> PropertyId {
        self.properties.add(self.buffer.records[record as usize], values)
    }

    /// A set holding one record that only says yes.
    pub fn flag_set(&mut self, record: Record) -> PropertySet {
        let flag = self.record(record, &[Value::Logical(true)]);
        self.properties.set_of(&[flag])
    }

    pub fn key_record(&mut self, key: Key) -> PropertyId {
        self.record(Record::Key, &[Value::Integer(key)])
    }

    /// The [`Record::Chain`] of the element whose note is `leaf`, inside those whose notes are `heads`.
    pub fn chain(&mut self, run: i32, shared: usize, heads: &[PropertyId], leaf: PropertyId) -> PropertyId {
        let start = self.buffer.values.len();
        self.buffer.values.extend([Value::Integer(run), Value::Integer(shared as i32)]);
        self.buffer.values.extend(heads.iter().chain([&leaf]).map(|&note| Value::Pointer(note)));
        self.add_from(start, self.buffer.records[Record::Chain as usize])
    }

    /// An item's properties with its chain moved to another run.
    pub fn in_run(&mut self, properties: PropertySet, run: i32) -> PropertySet {
        let &[chain] = self.properties.members(properties) else { return properties };
        let mut values = self.properties.get(chain).values.to_vec();
        values[0] = Value::Integer(run);
        let chain = self.record(Record::Chain, &values);
        self.properties.set_of(&[chain])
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

    /// Makes a property of the buffer's values from `start` on.
    fn add_from(&mut self, start: usize, name: Name) -> PropertyId {
        let id = self.properties.add(name, &self.buffer.values[start..]);
        self.buffer.values.truncate(start);
        id
    }
}

/// A note that is being written.
#[must_use = "a note must be ended"]
pub struct Note<'w, 'e> {
    writer: NoteWriter<'w>,
    element: Element<'e>,
    name: Name,
    start: usize,
}

impl<'e> Note<'_, 'e> {
    pub fn mark(&mut self, mark: Mark, number: i32) {
        self.mark_with(mark, Value::Integer(number));
    }

    pub fn flag(&mut self, mark: Mark) {
        self.mark_with(mark, Value::Logical(true));
    }

    pub fn mark_level(&mut self, level: LevelId) {
        self.mark(Mark::Layer, Keys::of_level(level));
    }

    pub fn mark_with(&mut self, mark: Mark, value: Value) {
        let buffer = &mut *self.writer.buffer;
        buffer.values.extend([Value::String(buffer.marks[mark as usize]), value]);
    }

    /// Ends the note with no children.
    pub fn end(mut self) -> PropertyId {
        self.writer.add_from(self.start, self.name)
    }

    /// Ends the note with each child's, as `note_of` gives it. A child that it gives none for rides
    /// elsewhere, and the place of the first such child is marked.
    pub fn end_with_children(
        mut self,
        mut note_of: impl FnMut(&mut NoteWriter, Element<'e>) -> Option<PropertyId>,
    ) -> PropertyId {
        let (mut kept, mut gap) = (0, None);
        for child in self.element.children() {
            match note_of(&mut self.writer, child) {
                Some(note) => {
                    self.writer.buffer.values.push(Value::Pointer(note));
                    kept += 1;
                }
                None => gap = gap.or(Some(kept)),
            }
        }
        if let Some(gap) = gap.filter(|&gap| gap < kept) {
            self.mark(Mark::Gap, gap);
        }
        self.end()
    }

    /// Ends the note with its children as they are, except for those that ride elsewhere.
    pub fn end_without(self, mut rides_elsewhere: impl FnMut(Element<'e>) -> bool) -> PropertyId {
        self.end_with_children(|notes, child| if rides_elsewhere(child) { None } else { Some(notes.whole(child)) })
    }

    /// Ends the note with everything inside the element, as it is.
    pub fn end_with_contents(mut self) -> PropertyId {
        if let Some(path) = self.element.path().filter(|_| !has_irregular_path(self.element)) {
            let path = self.writer.path_record(path);
            self.writer.buffer.values.push(Value::Pointer(path));
        }
        self.end_with_children(|notes, child| Some(notes.whole(child)))
    }
}
