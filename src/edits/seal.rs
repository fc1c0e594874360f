//! What a file holds so that an edit can be noticed, and the fields that it touched.

use std::collections::{BTreeMap, BTreeSet};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::facts::{Fact, each_fact};
use super::field::{Aspect, Field};
use super::keys::{Mode, NOTHING};
use crate::iges::{Entity, File, Kind, Parameter, Pointer, form};
use crate::lep::Design;
use crate::lep::tag::own::OwnTag;

/// A checksum of each field of the model over all its objects, as they were when they came from XML.
///
/// The property that holds it also has a checksum of the file's other entities. That one is left out
/// when an edited board is written again, so that its edits are still looked for in the new file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Seal {
    /// By the numbers of a field's object and aspect, which a later version may have more of.
    fields: BTreeMap<[u8; 2], u32>,
}

/// The bytes of one field in the property's text: its two numbers and its checksum.
const ENTRY: usize = 6;

fn numbers(Field(object, aspect): Field) -> [u8; 2] {
    [object as u8, aspect as u8]
}

impl Seal {
    pub fn of(design: &Design) -> Self {
        let mut sums = vec![NOTHING; Field::all().count()];
        each_fact(design, Mode::Seal, |Fact { field, mut value, .. }| {
            // Few objects have properties, so one that moves shows only in how many objects come before it.
            if let Field(kind, Aspect::Properties) = field {
                value = value.and(sums[Field(kind, Aspect::Existence).index()]);
            }
            sums[field.index()] = sums[field.index()].and(value);
        });
        let stated = Field::all().zip(sums).filter(|&(_, sum)| sum != NOTHING);
        Self { fields: stated.map(|(field, sum)| (numbers(field), sum.short())).collect() }
    }

    pub fn to_text(&self) -> String {
        let entries = self.fields.iter().flat_map(|(field, sum)| field.iter().copied().chain(sum.to_be_bytes()));
        STANDARD.encode(Vec::from_iter(entries))
    }

    /// A text that is damaged seals nothing, so that every field counts as touched.
    pub(super) fn from_text(text: &str) -> Self {
        let bytes = STANDARD.decode(text).unwrap_or_default();
        let entry = |&[object, aspect, sum @ ..]: &[u8; ENTRY]| ([object, aspect], u32::from_be_bytes(sum));
        Self { fields: bytes.as_chunks().0.iter().map(entry).collect() }
    }

    /// The fields that are not as they were when this seal was made.
    pub(super) fn touched_in(&self, design: &Design) -> BTreeSet<Field> {
        let now = Self::of(design);
        Field::all().filter(|&field| self.fields.get(&numbers(field)) != now.fields.get(&numbers(field))).collect()
    }
}

/// A seal as a file has it.
#[derive(Clone, Copy)]
pub struct FoundSeal<'a> {
    fields: &'a str,
    fits_entities: bool,
}

impl<'a> FoundSeal<'a> {
    pub fn of(file: &'a File) -> Option<Self> {
        let is_seal = |entity: &Entity<'_>| {
            (entity.kind, entity.form) == (Kind::PROPERTY, form::GENERIC_DATA)
                && entity.string(2) == OwnTag::Seal.name()
        };
        // It is among the last entities, and its values are parameters 5 and 7, each after its type.
        let property = (0..file.entity_count()).rev().filter_map(|index| file.get(Pointer::at(index))).find(is_seal)?;
        let checksum = Parameter::Integer(file.checksum(property.pointer).short() as i32);
        Some(Self { fields: property.string(5), fits_entities: property.parameter(7) == checksum })
    }
}

/// What a broken seal tells.
#[derive(Clone, Debug)]
pub struct Edits {
    /// The seal as the file had it.
    pub seal: Seal,
    pub(super) touched: BTreeSet<Field>,
}

impl Edits {
    /// `None` if the seal holds. `design` is what the file was decoded to.
    pub fn find(file: &File, found: FoundSeal<'_>, design: &Design) -> Option<Self> {
        // These two in the Global section change every length, and no entity.
        let is_to_scale = (file.global.unit_mm(), file.global.model_scale()) == (Some(design.unit.mm()), Some(1.0));
        if is_to_scale && found.fits_entities {
            return None;
        }
        let seal = Seal::from_text(found.fields);
        Some(Self { touched: seal.touched_in(design), seal })
    }

    /// Whether the number of some kind of object has changed.
    pub(super) fn may_have_added(&self) -> bool {
        self.touched.iter().any(|&Field(_, aspect)| aspect == Aspect::Existence)
    }

    /// Whether the model is as it was, so that whatever was changed is something that it does not hold.
    pub fn spare_the_model(&self) -> bool {
        self.touched.is_empty()
    }
}
