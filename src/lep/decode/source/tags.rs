//! What an entity's properties say of it: the protocol's tags, and the standard's other forms.

use super::{Grouped, LayerTag, Object, Source};
use crate::geometry::Point;
use crate::iges::{Entity, File, Kind, Parameter, Pointer, form};
use crate::lep::decode::output::Output;
use crate::lep::fields::Field;
use crate::lep::tag::own::OwnTag;
use crate::lep::tag::{SMT, THROUGH_HOLE, Tag};
use crate::lep::{NetFunction, Side};
use crate::warning::WarningKind;

/// A set of tags, and of the forms of other properties.
#[derive(Clone, Copy, Debug, Default)]
pub struct Says {
    tags: u128,
    forms: u64,
}

const _: () = assert!(Tag::ALL.len() <= u128::BITS as usize);

impl Says {
    pub const NOTHING: Self = Self { tags: 0, forms: 0 };

    pub(super) const fn with(mut self, mut tags: &[Tag], mut forms: &[i16]) -> Self {
        while let [tag, rest @ ..] = tags {
            (self.tags, tags) = (self.tags | 1 << *tag as u32, rest);
        }
        while let [form, rest @ ..] = forms {
            (self.forms, forms) = (self.forms | 1 << *form, rest);
        }
        self
    }

    pub(super) const fn with_fields<T>(mut self, mut fields: &[Field<T>]) -> Self {
        while let [field, rest @ ..] = fields {
            (self, fields) = (self.with(&[field.tag], &[]), rest);
        }
        self
    }

    #[inline]
    pub fn tag(self, tag: Tag) -> bool {
        self.tags & 1 << tag as u32 != 0
    }

    #[inline]
    pub fn form(self, form: i16) -> bool {
        self.forms & 1 << form != 0
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { tags: self.tags | other.tags, forms: self.forms | other.forms }
    }

    pub fn has_hole(self) -> bool {
        self.form(form::DRILLED_HOLE) || self.form(form::LEP_DRILLED_HOLE)
    }
}

/// What a property entity is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Tag(Tag),
    /// One of the standard's other forms.
    Form(u8),
    /// The hybrid protocol's Object Type, which is kept as a property as well.
    Object(Object),
    /// A tag of Table 9, in a foreign file.
    Layer(LayerTag),
    /// A Sectioned Area, which a foreign curve may list among its properties (2.3.5.1).
    Fill,
    Own(OwnTag),
    /// A tag that lepconv worked out from the rest of the file, and that has not been changed since.
    Supplied,
    Other,
    /// Not a property at all.
    Stray,
}

/// The first value of Generic Data is parameter 5.
pub const FIRST_VALUE: usize = 5;

pub fn side_named(word: &str) -> Option<Side> {
    match &*word.to_ascii_lowercase() {
        "top" | "front" => Some(Side::Top),
        "bottom" | "bot" | "back" => Some(Side::Bottom),
        _ => None,
    }
}

pub(super) fn classify(file: &File, foreign: bool, property: Entity<'_>) -> Class {
    match (property.kind, property.form) {
        (Kind::PROPERTY, form::GENERIC_DATA) => match OwnTag::parse(property.string(2)) {
            Some(tag) => Class::Own(tag),
            None if is_supplied(file, property) => Class::Supplied,
            None => match tag_of(property) {
                Some(tag) => Class::Tag(tag),
                None if foreign => LayerTag::stated_by(property).map_or(Class::Other, Class::Layer),
                None => Class::Other,
            },
        },
        (Kind::PROPERTY, form @ 0..64) => Class::Form(form as u8),
        (Kind::PROPERTY, form::IMPLEMENTORS..) => Object::stated_by(property).map_or(Class::Other, Class::Object),
        (Kind::SECTIONED_AREA, _) if foreign => Class::Fill,
        (Kind::PROPERTY | Kind::TABLE_DEFINITION | Kind::TABLE_INSTANCE, _) => Class::Other,
        _ => Class::Stray,
    }
}

/// Whether Generic Data carries an [`OwnTag::Supplied`] whose values are still its own.
fn is_supplied(file: &File, property: Entity<'_>) -> bool {
    let Some(copy) = property.properties().next().and_then(|pointer| file.get(pointer)) else { return false };
    copy.is(Kind::PROPERTY, form::GENERIC_DATA)
        && copy.string(2) == OwnTag::Supplied.name()
        && (3..=property.own_count()).all(|index| property.parameter(index) == copy.parameter(index))
}

/// The values of an [`OwnTag`] that holds integers or pointers.
pub fn own_values(tag: Entity<'_>) -> impl Iterator<Item = i32> {
    (0..tag.count(3)).map(move |number| tag.integer(FIRST_VALUE + 2 * number))
}

/// The tag that Generic Data is, unless its value is one that the model cannot hold.
fn tag_of(property: Entity<'_>) -> Option<Tag> {
    const LOGICAL: i32 = 6;
    let is = |word: &str| property.string(FIRST_VALUE).eq_ignore_ascii_case(word);
    match Tag::parse(property.string(2))? {
        Tag::PadTechType if !(is(SMT) || is(THROUGH_HOLE)) => None,
        Tag::TraceFunction | Tag::ShapeFunction if !NetFunction::ALL.iter().any(|function| is(function.keyword())) => {
            None
        }
        Tag::Populated => Some(Tag::Populated),
        _ if property.integer(4) == LOGICAL && property.parameter(FIRST_VALUE) == Parameter::Integer(0) => None,
        tag => Some(tag),
    }
}

impl Class {
    #[inline]
    pub fn says(self) -> Says {
        match self {
            Self::Tag(tag) | Self::Object(Object::Tagged(tag)) => Says { tags: 1 << tag as u32, forms: 0 },
            Self::Fill => Self::Tag(Tag::Area).says(),
            Self::Form(form) => Says { tags: 0, forms: 1 << form },
            _ => Says::NOTHING,
        }
    }
}

impl<'a> Source<'a> {
    /// What the pointer leads to, if it is a property.
    #[inline]
    pub fn class(self, pointer: Pointer) -> Class {
        let is_entity_number = pointer.0 % 2 == 1;
        self.survey.entities.get(pointer.index()).filter(|_| is_entity_number).map_or(Class::Stray, |facts| facts.class)
    }

    /// The tags and the forms of property that an entity has.
    #[inline]
    pub fn says(self, entity: Entity<'_>) -> Says {
        let mut says = Says::NOTHING;
        for pointer in entity.properties() {
            says = says.union(self.class(pointer).says());
        }
        says
    }

    #[inline]
    fn first_of_class(self, entity: Entity<'_>, class: Class) -> Option<Entity<'a>> {
        self.get(entity.properties().find(|&pointer| self.class(pointer) == class)?)
    }

    /// The entity's first property of this form.
    #[inline]
    pub fn property(self, entity: Entity<'_>, form: i16) -> Option<Entity<'a>> {
        self.first_of_class(entity, Class::Form(form as u8))
    }

    /// The entity's first Generic Data property that is this tag.
    #[inline]
    pub fn tag(self, entity: Entity<'_>, tag: Tag) -> Option<Entity<'a>> {
        self.first_of_class(entity, Class::Tag(tag))
    }

    #[inline]
    pub fn own_tag(self, entity: Entity<'_>, tag: OwnTag) -> Option<Entity<'a>> {
        self.first_of_class(entity, Class::Own(tag))
    }

    /// The pointers that such a tag of the entity holds.
    pub fn own_pointers(self, entity: Entity<'_>, tag: OwnTag) -> impl Iterator<Item = Pointer> + use<'a> {
        self.own_tag(entity, tag).into_iter().flat_map(own_values).map(|value| Pointer(value.unsigned_abs()))
    }

    /// A tag's value of this number, from 0; empty unless it is text.
    #[inline]
    pub fn tag_text(self, entity: Entity<'_>, tag: Tag, value: usize) -> &'a str {
        self.tag(entity, tag).map_or("", |property| property.string(FIRST_VALUE + 2 * value))
    }

    /// A tag's value as a number. Senders also write numbers as text.
    pub fn tag_number(self, entity: Entity<'_>, tag: Tag, value: usize, out: &mut Output) -> Option<f64> {
        let property = self.tag(entity, tag)?;
        if value >= property.count(3) || property.integer(4) == 0 {
            return None;
        }
        let number = match property.parameter(FIRST_VALUE + 2 * value) {
            Parameter::Defaulted => return None,
            Parameter::String(text) => text.trim().parse().ok().filter(|number: &f64| number.is_finite()),
            _ => Some(property.real(FIRST_VALUE + 2 * value)),
        };
        if number.is_none() {
            out.warn(WarningKind::InvalidValue, property, tag.name());
        }
        number
    }

    /// A tag's value as a length in the design's unit.
    pub fn tag_length(self, entity: Entity<'_>, tag: Tag, value: usize, out: &mut Output) -> Option<f64> {
        self.tag_number(entity, tag, value, out).map(|length| self.converted(length))
    }

    /// A tag's first two values as a point in the design's unit.
    pub fn tag_point(self, entity: Entity<'_>, tag: Tag, out: &mut Output) -> Option<Point> {
        let [x, y] = [0, 1].map(|value| self.tag_length(entity, tag, value, out));
        x.zip(y).map(|(x, y)| Point::new(x, y))
    }

    /// Whether a tag's value is other than "no", "false" or 0; `None` if the entity lacks the tag.
    pub fn tag_flag(self, entity: Entity<'_>, tag: Tag) -> Option<bool> {
        let property = self.tag(entity, tag)?;
        Some(match property.parameter(FIRST_VALUE) {
            Parameter::String(word) => !word.starts_with(['n', 'N', 'f', 'F']),
            _ => property.integer(4) == 0 || property.integer(FIRST_VALUE) != 0,
        })
    }

    /// Whether a connect point, a hole or a padstack instance may be probed, or has been chosen to be.
    #[inline]
    pub fn is_test_point(self, entity: Entity<'_>, says: Says) -> bool {
        says.tag(Tag::AllowableTestPoint)
            || self.foreign && (says.tag(Tag::SelectedTestPoint) || self.is(entity, Grouped::Probed))
    }

    pub fn tag_side(self, entity: Entity<'_>, tag: Tag, value: usize, out: &mut Output) -> Option<Side> {
        let word = self.tag_text(entity, tag, value).to_ascii_lowercase();
        let side = side_named(&word);
        if side.is_none() && !word.is_empty() {
            out.warn(WarningKind::InvalidValue, entity, format_args!("{} {word:?}", tag.name()));
        }
        side
    }
}
