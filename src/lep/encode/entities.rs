//! Writes entities, with each distinct property and matrix once (2.3.4.4).
//!
//! An entity's properties gather in [`Entities`] until [`Entities::close`] ends it with them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::geometry::Placement;
use crate::iges::{Entry, Kind, Parameters, Pointer, Use, Writer, form};
use crate::lep::tag::own::OwnTag;
use crate::lep::tag::{Datum, SMT, THROUGH_HOLE, Tag};
use crate::lep::{Design, NetFunction, PartNumber, PropertyId, PropertySet, Value};

/// The file so far. In the tables of what has been written, a null pointer marks what has not.
pub struct Entities<'a> {
    pub design: &'a Design,
    pub writer: Writer,
    /// The properties of the entity that is being made.
    pub attached: Vec<Pointer>,
    /// The identifier of the last connect point, which is unique in the file.
    pub connect_points: usize,
    /// No line, radius or arc's chord so far is shorter than this.
    pub shortest: f64,
    /// By tag and word: the tags that so many entities carry that looking them up would be slow.
    common: [[Pointer; NetFunction::ALL.len()]; Tag::ALL.len()],
    /// By property: the design's own, and the tag that each stands in for.
    held: Vec<(Pointer, Option<Tag>)>,
    made: HashTable<Made<'a>>,
    /// By rotation and mirror.
    matrices: FxHashMap<(u64, bool), Pointer>,
    overturn: Pointer,
}

/// A property that is made from the model.
#[derive(Clone, Copy, PartialEq)]
struct Property<'a, 'b> {
    entry: Entry,
    /// The name of Generic Data, whose values are written with their types.
    name: Option<&'static str>,
    values: &'b [Datum<'a>],
    /// Its own properties.
    inner: &'b [Pointer],
}

struct Made<'a> {
    hash: u64,
    entry: Entry,
    name: Option<&'static str>,
    values: Vec<Datum<'a>>,
    inner: Vec<Pointer>,
    pointer: Pointer,
}

impl<'a> Made<'a> {
    fn property(&self) -> Property<'a, '_> {
        Property { entry: self.entry, name: self.name, values: &self.values, inner: &self.inner }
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

/// A property's values. Those of Generic Data, which has a name, are written with their types.
pub fn write_values(parameters: &mut Parameters<'_>, name: Option<&str>, values: &[Datum<'_>]) {
    match name {
        Some(name) => parameters.count(2 + 2 * values.len()).string(name).count(values.len()),
        None => parameters.count(values.len()),
    };
    for &datum in values {
        if name.is_some() {
            parameters.integer(datum.type_number());
        }
        write(parameters, datum);
    }
}

impl<'a> Entities<'a> {
    pub fn new(design: &'a Design) -> Self {
        let mut tags = FxHashMap::default();
        let held = design.properties.ids().map(|id| {
            let name = design.properties.get(id).name;
            (Pointer::NULL, *tags.entry(name).or_insert_with(|| Tag::parse(&design.names[name])))
        });
        Self {
            design,
            writer: Writer::default(),
            attached: Vec::new(),
            connect_points: 0,
            shortest: f64::INFINITY,
            common: [Default::default(); Tag::ALL.len()],
            held: held.collect(),
            made: HashTable::new(),
            matrices: FxHashMap::default(),
            overturn: Pointer::NULL,
        }
    }

    /// Writes an entity, and ends it with its flow and the properties attached since the last one.
    #[inline]
    pub fn close(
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
    pub fn add(&mut self, entry: Entry, flow: Option<Pointer>, own: impl FnOnce(&mut Parameters<'_>)) -> Pointer {
        let at = self.writer.reserve();
        self.close(at, entry, flow, own)
    }

    fn shared(&mut self, property: Property<'a, '_>) -> Pointer {
        let Property { entry, name, values, inner } = property;
        let hash = FxBuildHasher.hash_one((entry.form, entry.level, name, values, inner));
        if let Some(made) = self.made.find(hash, |made| made.property() == property) {
            return made.pointer;
        }
        let mut parameters = self.writer.add(entry);
        write_values(&mut parameters, name, values);
        let pointer = parameters.end_with(&[], inner);
        let made = Made { hash, entry, name, values: values.to_vec(), inner: inner.to_vec(), pointer };
        self.made.insert_unique(hash, made, |made| made.hash);
        pointer
    }

    /// The property with this entry and these values.
    pub fn property(&mut self, entry: Entry, values: &[Datum<'a>]) -> Pointer {
        self.shared(Property { entry, name: None, values, inner: &[] })
    }

    pub fn attach(&mut self, entry: Entry, values: &[Datum<'a>]) {
        let pointer = self.property(entry, values);
        self.attached.push(pointer);
    }

    /// With no values it says that none is provided.
    fn generic(&mut self, name: &'static str, values: &[Datum<'a>], inner: &[Pointer]) -> Pointer {
        let values = if values.is_empty() { &[Datum::None] } else { values };
        self.shared(Property { entry: property_entry(form::GENERIC_DATA), name: Some(name), values, inner })
    }

    pub fn tag(&mut self, tag: Tag, values: &[Datum<'a>]) {
        let pointer = self.generic(tag.name(), values, &[]);
        self.attached.push(pointer);
    }

    pub fn own_tag(&mut self, tag: OwnTag, values: &[Datum<'a>]) {
        let pointer = self.generic(tag.name(), values, &[]);
        self.attached.push(pointer);
    }

    /// Attaches a tag whose values are pointers to entities, then numbers.
    pub fn link(&mut self, tag: OwnTag, pointers: &[Pointer], numbers: &[usize]) {
        let count = pointers.len() + numbers.len();
        let mut parameters = self.writer.add(property_entry(form::GENERIC_DATA));
        parameters.count(2 + 2 * count).string(tag.name()).count(count);
        for &pointer in pointers {
            // Open CASCADE fails on a null pointer, so that is written as no value.
            if pointer.is_null() {
                parameters.integer(0).defaulted()
            } else {
                parameters.integer(4).pointer(pointer)
            };
        }
        for &number in numbers {
            parameters.integer(1).count(number);
        }
        self.attached.push(parameters.end());
    }

    /// Moves the properties attached from `first` on to a tag, which is attached in their place.
    pub fn move_under(&mut self, tag: OwnTag, first: usize) {
        let inner = self.attached.split_off(first);
        let pointer = self.generic(tag.name(), &[Datum::Logical(true)], &inner);
        self.attached.push(pointer);
    }

    /// Attaches a tag of one value. `word` tells that value from the tag's others.
    #[inline]
    fn common(&mut self, tag: Tag, word: usize, value: Datum<'a>) {
        if self.common[tag as usize][word].is_null() {
            self.common[tag as usize][word] = self.generic(tag.name(), &[value], &[]);
        }
        self.attached.push(self.common[tag as usize][word]);
    }

    /// Attaches a tag that only marks something.
    #[inline]
    pub fn mark(&mut self, tag: Tag) {
        self.common(tag, 0, Datum::Logical(true));
    }

    #[inline]
    pub fn mark_if(&mut self, condition: bool, tag: Tag) {
        if condition {
            self.mark(tag);
        }
    }

    /// Attaches `conductive_trace_function` or `planar_shape_function`.
    #[inline]
    pub fn function(&mut self, tag: Tag, function: NetFunction) {
        self.common(tag, function as usize, Datum::Text(function.keyword()));
    }

    /// The values of the tag among an object's own properties, if it is there.
    #[inline]
    pub fn stated(&self, own: PropertySet, tag: Tag) -> Option<&'a [Value]> {
        let properties = &self.design.properties;
        let id = properties.members(own).iter().find(|id| self.held[id.index()].1 == Some(tag))?;
        Some(properties.get(*id).values)
    }

    /// A tag that the model has no field for, marked as worked out from the rest.
    pub fn supplied(&mut self, tag: Tag, values: &[Datum<'a>]) -> Pointer {
        let copy = self.generic(OwnTag::Supplied.name(), values, &[]);
        self.generic(tag.name(), values, &[copy])
    }

    /// Attaches a [supplied](Self::supplied) tag, unless the owner's own properties have it.
    pub fn supply(&mut self, tag: Tag, values: &[Datum<'a>], own: PropertySet) {
        if self.stated(own, tag).is_none() {
            let pointer = self.supplied(tag, values);
            self.attached.push(pointer);
        }
    }

    pub fn pad_technology(&mut self, through: bool, own: PropertySet) {
        if self.stated(own, Tag::PadTechType).is_none() {
            self.common(Tag::PadTechType, through.into(), Datum::Text(if through { THROUGH_HOLE } else { SMT }));
        }
    }

    pub fn pad_package_type(&mut self) {
        self.common(Tag::PackageType, 0, Datum::Text("pad"));
    }

    pub fn test_point(&mut self, allowed: bool) {
        self.mark(if allowed { Tag::AllowableTestPoint } else { Tag::NotAllowableTestPoint });
    }

    pub fn part_number(&mut self, part: PartNumber) {
        let names = &self.design.names;
        let numbers = [part.generic, part.military, part.vendor, part.internal].map(|name| Datum::Text(&names[name]));
        self.attach(property_entry(form::PART_NUMBER), &numbers);
    }

    /// Attaches an object's own properties.
    pub fn attach_set(&mut self, set: PropertySet) {
        for &id in self.design.properties.members(set) {
            let pointer = self.held(id);
            self.attached.push(pointer);
        }
    }

    /// One of the design's properties, written after those that it points to.
    fn held(&mut self, id: PropertyId) -> Pointer {
        if !self.held[id.index()].0.is_null() {
            return self.held[id.index()].0;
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
                Value::Pointer(inner) => parameters.integer(4).pointer(self.held[inner.index()].0),
                Value::Logical(truth) => parameters.integer(6).logical(truth),
            };
        }
        if property.values.is_empty() {
            parameters.integer(0).defaulted();
        }
        self.held[id.index()].0 = parameters.end();
        self.held[id.index()].0
    }

    /// The matrix that turns and mirrors as the placement does; null if it does neither.
    pub fn matrix(&mut self, placement: Placement) -> Pointer {
        if placement.rotation == 0.0 && !placement.mirror {
            return Pointer::NULL;
        }
        *self.matrices.entry((placement.rotation.to_bits(), placement.mirror)).or_insert_with(|| {
            let [a, b, c, d] = placement.matrix();
            let rows = [a, b, 0.0, 0.0, c, d, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0];
            self.writer.add(Entry::new(Kind::MATRIX, placement.mirror.into())).reals(&rows).end()
        })
    }

    /// A half turn about the y axis, under which an arc runs clockwise. A mirror would do the same,
    /// but Open CASCADE then draws the complementary arc.
    pub fn overturn(&mut self) -> Pointer {
        if self.overturn.is_null() {
            let rows = [-1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, -1.0, 0.0];
            self.overturn = self.writer.add(Entry::new(Kind::MATRIX, 0)).reals(&rows).end();
        }
        self.overturn
    }
}
