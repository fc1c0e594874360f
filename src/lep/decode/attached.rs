//! The properties that an entity points to: those that the model has a field for, and the rest.

use super::Decoder;
use crate::error::Result;
use crate::iges::{Entity, Kind, Parameter, form};
use crate::lep::tag::{SMT, THROUGH_HOLE, Tag};
use crate::lep::{NetFunction, NetId, PropertySet, Side, Value};
use crate::warning::WarningKind;

/// A set of tags, and of the forms of other properties.
#[derive(Clone, Copy, Debug, Default)]
pub struct Says {
    tags: u64,
    forms: u64,
}

const _: () = assert!(Tag::ALL.len() <= u64::BITS as usize);

impl Says {
    const NOTHING: Self = Self { tags: 0, forms: 0 };

    const fn with(mut self, mut tags: &[Tag], mut forms: &[i16]) -> Self {
        while let [tag, rest @ ..] = tags {
            (self.tags, tags) = (self.tags | 1 << *tag as u32, rest);
        }
        while let [form, rest @ ..] = forms {
            (self.forms, forms) = (self.forms | 1 << *form, rest);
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

pub use understood::*;

/// What each kind of object has fields for. Its other properties stay properties.
mod understood {
    use super::Says;
    use crate::iges::form::*;
    use crate::lep::tag::Tag::*;

    pub const ANY: Says =
        Says::NOTHING.with(&[], &[DEFINITION_LEVELS, LEVEL_FUNCTION, HIERARCHY, FILE_LIST, LEVEL_MAP, CLOSURE]);
    pub const FLOW: Says = ANY.with(&[TraceFunction, ShapeFunction], &[]);
    pub const ITEM: Says = FLOW
        .with(&[Area, Path, Unfilled, EmptyText, PadTechType, PackageType, WireBond, JumperWire], &[LINE_WIDENING])
        .with(&[LayerOutline, PhysicalOutline, Slot, SlotPlated, SlotPartial, Fiducial], &[])
        .with(&[ComponentKeep, TraceKeep, ViaKeep, Keepin, Keepout], &[REGION_RESTRICTION]);
    pub const SITE: Says = FLOW
        .with(&[AllowableTestPoint, NotAllowableTestPoint, DefaultPadstack, PadTechType], &[])
        .with(&[StandaloneVia, Via, NoConnection, Area], &[]);
    pub const POINT: Says = SITE.with(&[Pin1, PhysicalOutline], &[DRILLED_HOLE, LEP_DRILLED_HOLE, PIN_NUMBER]);
    pub const PADSTACK: Says = ANY.with(&[PadstackDefinition, DefaultPadstack, PackageType], &[]);
    pub const ASSEMBLY: Says = ANY.with(&[BlankedItems], &[]);
    pub const PACKAGE: Says = ANY.with(&[StandardName, PackageType, Height, InsertionOrigin], &[]);
    pub const COMPONENT: Says = ANY.with(
        &[InstanceSide, InstanceRotation, InsertionHeight, Standoff, Populated],
        &[PART_NUMBER, REFERENCE_DESIGNATOR],
    );
    pub const STEP: Says = ANY.with(&[Panel, Date], &[]);
    pub const REPEAT: Says = ANY.with(&[PanelOffset, TopLevel], &[]);
    /// For a repeat whose part number only names its step again.
    pub const PLAIN_REPEAT: Says = REPEAT.with(&[], &[PART_NUMBER]);
}

/// What a property entity is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Class {
    #[default]
    Unread,
    Tag(Tag),
    /// One of the standard's other forms.
    Form(u8),
    /// The hybrid protocol's Object Type, which says what this tag would and is kept as well.
    ObjectType(Tag),
    Other,
    /// Not a property at all.
    Stray,
}

/// The first value of Generic Data is parameter 5.
pub const FIRST_VALUE: usize = 5;

pub fn side_named(word: &str) -> Option<Side> {
    match &*word.to_ascii_lowercase() {
        "top" | "front" => Some(Side::Top),
        "bottom" | "back" => Some(Side::Bottom),
        _ => None,
    }
}

fn classify(property: Entity<'_>) -> Class {
    match (property.kind, property.form) {
        (Kind::PROPERTY, form::GENERIC_DATA) => tag_of(property).map_or(Class::Other, Class::Tag),
        (Kind::PROPERTY, form @ 0..64) => Class::Form(form as u8),
        (Kind::PROPERTY, form::IMPLEMENTORS..) => object_type(property).map_or(Class::Other, Class::ObjectType),
        (Kind::PROPERTY | Kind::TABLE_DEFINITION | Kind::TABLE_INSTANCE, _) => Class::Other,
        _ => Class::Stray,
    }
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

/// The hybrid protocol (5.3.2.30) gives this property no fixed form number, only its two strings.
fn object_type(property: Entity<'_>) -> Option<Tag> {
    let [kind, subkind] = [2, 3].map(|index| property.string(index).to_ascii_lowercase().replace(' ', "_"));
    Some(match (&*kind, &*subkind) {
        ("join", "area") => Tag::Area,
        ("join", "jumper_wire") => Tag::JumperWire,
        ("join", "via") => Tag::StandaloneVia,
        ("join", "wire_bond") => Tag::WireBond,
        ("fiducial", _) => Tag::Fiducial,
        ("generic_part" | "package_symbol", _) => Tag::StandardName,
        ("hole", _) => Tag::Slot,
        ("layer_outline", _) => Tag::LayerOutline,
        ("layered_electrical_product", _) => Tag::AssemblyNumber,
        ("padstack", _) => Tag::PadstackDefinition,
        ("panel", _) => Tag::Panel,
        ("test_point", _) => Tag::AllowableTestPoint,
        _ => return None,
    })
}

impl Class {
    #[inline]
    fn says(self) -> Says {
        match self {
            Self::Tag(tag) | Self::ObjectType(tag) => Says { tags: 1 << tag as u32, forms: 0 },
            Self::Form(form) => Says { tags: 0, forms: 1 << form },
            _ => Says::NOTHING,
        }
    }
}

impl<'a> Decoder<'a> {
    #[inline]
    fn class(&mut self, pointer: crate::iges::Pointer) -> Class {
        match self.source.class(pointer) {
            Class::Unread => {
                self.source.note_mut(pointer).class = classify(self.entity(pointer));
                self.source.class(pointer)
            }
            class => class,
        }
    }

    /// The tags and the forms of property that an entity has.
    #[inline]
    pub(super) fn says(&mut self, entity: Entity<'_>) -> Says {
        entity.properties().fold(Says::NOTHING, |says, pointer| says.union(self.class(pointer).says()))
    }

    /// [`Self::says`], and as a set those properties that are not `understood`.
    pub(super) fn attached(&mut self, entity: Entity<'_>, understood: Says) -> Result<(Says, PropertySet)> {
        let (mut says, mut rest) = (Says::NOTHING, std::mem::take(&mut self.source.scratch));
        self.out.spend(entity.properties().len(), entity.position())?;
        for pointer in entity.properties() {
            let class = self.class(pointer);
            says = says.union(class.says());
            match class {
                Class::Tag(tag) if understood.tag(tag) => {}
                Class::Form(form) if understood.form(form.into()) => {}
                Class::Stray => {
                    if self.listed(entity, pointer).is_some() {
                        self.warn(
                            WarningKind::InvalidValue,
                            entity,
                            "a property pointer leads to another kind of entity",
                        );
                    }
                }
                _ => {
                    let kept = self.kept(pointer);
                    rest.extend(self.or_warn(entity, kept)?);
                }
            }
        }
        let set = self.out.set_of(&rest, entity.position())?;
        rest.clear();
        self.source.scratch = rest;
        Ok((says, set))
    }

    /// The first property of a class that [`Self::says`] found on the entity.
    #[inline]
    fn find(&self, entity: Entity<'_>, class: Class) -> Option<Entity<'a>> {
        self.file.get(entity.properties().find(|&pointer| self.source.class(pointer) == class)?)
    }

    #[inline]
    pub(super) fn property(&self, entity: Entity<'_>, form: i16) -> Option<Entity<'a>> {
        self.find(entity, Class::Form(form as u8))
    }

    #[inline]
    pub(super) fn tag(&self, entity: Entity<'_>, tag: Tag) -> Option<Entity<'a>> {
        self.find(entity, Class::Tag(tag))
    }

    /// A tag's value of this number, from 0; empty unless it is text.
    #[inline]
    pub(super) fn tag_text(&self, entity: Entity<'_>, tag: Tag, value: usize) -> &'a str {
        self.tag(entity, tag).map_or("", |property| property.string(FIRST_VALUE + 2 * value))
    }

    pub(super) fn tag_length(&mut self, entity: Entity<'_>, tag: Tag, value: usize) -> Option<f64> {
        let property =
            self.tag(entity, tag).filter(|property| value < property.count(3) && property.integer(4) != 0)?;
        let length = match property.parameter(FIRST_VALUE + 2 * value) {
            Parameter::Defaulted => return None,
            Parameter::String(text) => text.trim().parse().ok().filter(|length: &f64| length.is_finite()),
            _ => Some(property.real(FIRST_VALUE + 2 * value)),
        };
        if length.is_none() {
            self.warn(WarningKind::InvalidValue, property, tag.name());
        }
        length.map(|length| self.converted(length))
    }

    pub(super) fn tag_side(&mut self, entity: Entity<'_>, tag: Tag, value: usize) -> Option<Side> {
        let word = self.tag_text(entity, tag, value).to_ascii_lowercase();
        let side = side_named(&word);
        if side.is_none() && !word.is_empty() {
            self.warn(WarningKind::InvalidValue, entity, format_args!("{} {word:?}", tag.name()));
        }
        side
    }

    /// Gives a net the function that its flow or one of its joins states.
    #[inline]
    pub(super) fn note_function(&mut self, entity: Entity<'_>, says: Says, net: Option<NetId>) {
        let tag = if says.tag(Tag::TraceFunction) { Tag::TraceFunction } else { Tag::ShapeFunction };
        let Some(net) = net.filter(|_| says.tag(tag)) else { return };
        let word = self.tag_text(entity, tag, 0);
        if let Some(function) = NetFunction::ALL.into_iter().find(|f| f.keyword().eq_ignore_ascii_case(word)) {
            let net = &mut self.out.flows[net];
            net.stated[function as usize] = true;
            if net.function == NetFunction::Signal {
                net.function = function;
            }
        }
    }

    /// Whether one of the properties has this word for a value.
    pub(super) fn mentions(&self, set: PropertySet, word: &str) -> bool {
        let design = &self.out.design;
        let mut values = design.properties.members(set).iter().flat_map(|&id| design.properties.get(id).values);
        values.any(|value| matches!(*value, Value::String(text) if design.names[text].eq_ignore_ascii_case(word)))
    }
}
