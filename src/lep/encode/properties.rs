//! Properties and matrices, each distinct one written once (2.3.4.4).
//!
//! An entity's properties gather in `Encoder::attached` until [`Encoder::close`] ends it with them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Encoder;
use crate::geometry::Placement;
use crate::iges::{Entry, Kind, Parameters, Pointer, Use, form};
use crate::lep::tag::{Datum, SMT, Supplied, THROUGH_HOLE, Tag};
use crate::lep::{Design, PartNumber, PropertyId, PropertySet, Value};

/// What has been written so far. A null pointer marks what has not.
pub struct Shared<'a> {
    /// By tag: those whose one value is true.
    marks: [Pointer; Tag::ALL.len()],
    /// By property: the design's own, and the tag that each stands in for.
    held: Vec<(Pointer, Option<Tag>)>,
    made: HashTable<Made<'a>>,
    /// By rotation and mirror.
    matrices: FxHashMap<(u64, bool), Pointer>,
    overturn: Pointer,
}

struct Made<'a> {
    hash: u64,
    entry: Entry,
    values: Vec<Datum<'a>>,
    pointer: Pointer,
}

impl Shared<'_> {
    pub fn new(design: &Design) -> Self {
        let mut tags = FxHashMap::default();
        let held = design.properties.ids().map(|id| {
            let name = design.properties.get(id).name;
            (Pointer::NULL, *tags.entry(name).or_insert_with(|| Tag::parse(&design.names[name])))
        });
        Self {
            marks: [Pointer::NULL; Tag::ALL.len()],
            held: held.collect(),
            made: HashTable::new(),
            matrices: FxHashMap::default(),
            overturn: Pointer::NULL,
        }
    }
}

/// The entry of a property that others point to.
pub fn property_entry(form: i16) -> Entry {
    let usage = if form == form::GENERIC_DATA { Use::Definition } else { Use::Other };
    Entry::new(Kind::PROPERTY, form).dependent().used_as(usage)
}

fn write(parameters: &mut Parameters<'_>, datum: Datum<'_>) {
    match datum {
        Datum::None => parameters.defaulted(),
        Datum::Integer(value) => parameters.integer(value),
        Datum::Real(value) => parameters.real(value),
        Datum::Text(text) => parameters.string(text),
        Datum::Logical(truth) => parameters.logical(truth),
    };
}

impl<'a> Encoder<'a> {
    /// Writes an entity, and ends it with its flow and the properties attached since the last one.
    #[inline]
    pub(super) fn close(
        &mut self,
        at: Pointer,
        entry: Entry,
        flow: Option<Pointer>,
        own: impl FnOnce(&mut Parameters<'_>),
    ) -> Pointer {
        let mut parameters = self.writer.define(at, entry);
        own(&mut parameters);
        parameters.end_with(flow.as_slice(), &self.attached);
        self.attached.clear();
        at
    }

    /// [`Self::close`] for an entity whose number nothing needed beforehand.
    #[inline]
    pub(super) fn add(
        &mut self,
        entry: Entry,
        flow: Option<Pointer>,
        own: impl FnOnce(&mut Parameters<'_>),
    ) -> Pointer {
        let at = self.writer.reserve();
        self.close(at, entry, flow, own)
    }

    /// The property with this entry and these values.
    pub(super) fn property(&mut self, entry: Entry, values: &[Datum<'a>]) -> Pointer {
        let hash = FxBuildHasher.hash_one((entry.form, entry.level, values));
        if let Some(made) = self.shared.made.find(hash, |made| made.entry == entry && made.values == values) {
            return made.pointer;
        }
        let mut parameters = self.writer.add(entry);
        parameters.count(values.len());
        values.iter().for_each(|&datum| write(&mut parameters, datum));
        let pointer = parameters.end();
        self.shared.made.insert_unique(hash, Made { hash, entry, values: values.to_vec(), pointer }, |made| made.hash);
        pointer
    }

    pub(super) fn attach(&mut self, entry: Entry, values: &[Datum<'a>]) {
        let pointer = self.property(entry, values);
        self.attached.push(pointer);
    }

    /// Attaches a tag of up to three values. With none it says that no value is provided.
    pub(super) fn tag(&mut self, tag: Tag, values: &[Datum<'a>]) {
        let values = if values.is_empty() { &[Datum::None] } else { values };
        let mut all = [Datum::Text(tag.name()); 8];
        all[1] = Datum::Integer(values.len() as i32);
        for (pair, &value) in all[2..].chunks_mut(2).zip(values) {
            pair.copy_from_slice(&[Datum::Integer(value.type_number()), value]);
        }
        self.attach(property_entry(form::GENERIC_DATA), &all[..2 + 2 * values.len()]);
    }

    /// Attaches a tag that only marks something.
    #[inline]
    pub(super) fn mark(&mut self, tag: Tag) {
        match self.shared.marks[tag as usize] {
            Pointer::NULL => {
                self.tag(tag, &[Datum::Logical(true)]);
                self.shared.marks[tag as usize] = self.attached[self.attached.len() - 1];
            }
            pointer => self.attached.push(pointer),
        }
    }

    pub(super) fn mark_if(&mut self, condition: bool, tag: Tag) {
        if condition {
            self.mark(tag);
        }
    }

    fn holds(&self, set: PropertySet, tag: Tag) -> bool {
        self.design.properties.members(set).iter().any(|id| self.shared.held[id.index()].1 == Some(tag))
    }

    /// Attaches those of the tags that the owner's own properties lack.
    pub(super) fn supply(&mut self, tags: Supplied<'a>, own: PropertySet) {
        for (tag, values) in tags {
            if !self.holds(own, tag) {
                self.tag(tag, &values);
            }
        }
    }

    pub(super) fn pad_technology(&mut self, through: bool, own: PropertySet) {
        if !self.holds(own, Tag::PadTechType) {
            self.tag(Tag::PadTechType, &[Datum::Text(if through { THROUGH_HOLE } else { SMT })]);
        }
    }

    pub(super) fn test_point(&mut self, allowed: bool) {
        self.mark(if allowed { Tag::AllowableTestPoint } else { Tag::NotAllowableTestPoint });
    }

    pub(super) fn part_number(&mut self, part: PartNumber) {
        let names = &self.design.names;
        let numbers = [part.generic, part.military, part.vendor, part.internal].map(|name| Datum::Text(&names[name]));
        self.attach(property_entry(form::PART_NUMBER), &numbers);
    }

    /// Attaches an object's own properties.
    pub(super) fn attach_set(&mut self, set: PropertySet) {
        for &id in self.design.properties.members(set) {
            let pointer = self.held(id);
            self.attached.push(pointer);
        }
    }

    /// One of the design's properties, written after those that it points to.
    fn held(&mut self, id: PropertyId) -> Pointer {
        if !self.shared.held[id.index()].0.is_null() {
            return self.shared.held[id.index()].0;
        }
        let (names, property) = (&self.design.names, self.design.properties.get(id));
        for value in property.values {
            if let &Value::Pointer(inner) = value {
                self.held(inner);
            }
        }
        let pairs = property.values.len().max(1);
        let mut parameters = self.writer.add(property_entry(form::GENERIC_DATA));
        parameters.count(2 + 2 * pairs).string(&names[property.name]).count(pairs);
        for &value in property.values {
            match value {
                // The 0 tells this from the defaulted pair of a property that has no values at all.
                Value::None => parameters.integer(0).integer(0),
                Value::Integer(value) => parameters.integer(1).integer(value),
                Value::Real(value) => parameters.integer(2).real(value),
                Value::String(text) => parameters.integer(3).string(&names[text]),
                Value::Pointer(inner) => parameters.integer(4).pointer(self.shared.held[inner.index()].0),
                Value::Logical(truth) => parameters.integer(6).logical(truth),
            };
        }
        if property.values.is_empty() {
            parameters.integer(0).defaulted();
        }
        self.shared.held[id.index()].0 = parameters.end();
        self.shared.held[id.index()].0
    }

    /// The matrix that turns and mirrors as the placement does; null if it does neither.
    pub(super) fn matrix(&mut self, placement: Placement) -> Pointer {
        if placement.rotation == 0.0 && !placement.mirror {
            return Pointer::NULL;
        }
        *self.shared.matrices.entry((placement.rotation.to_bits(), placement.mirror)).or_insert_with(|| {
            let [a, b, c, d] = placement.matrix();
            let rows = [a, b, 0.0, 0.0, c, d, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0];
            self.writer.add(Entry::new(Kind::MATRIX, placement.mirror.into())).reals(&rows).end()
        })
    }

    /// A half turn about the y axis, under which an arc runs clockwise. A mirror would do the same,
    /// but Open CASCADE then draws the complementary arc.
    pub(super) fn overturn(&mut self) -> Pointer {
        if self.shared.overturn.is_null() {
            let rows = [-1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0];
            self.shared.overturn = self.writer.add(Entry::new(Kind::MATRIX, 0)).reals(&rows).end();
        }
        self.shared.overturn
    }
}
