//! Keeps, as Generic Data, the properties and attribute tables that the model has no field for.

mod supplied;
mod tables;

use std::rc::Rc;

pub use self::supplied::drop_supplied_tags;
pub use self::tables::physical_thickness;
use super::levels::Levels;
use super::output::{Found, Output};
use super::pieces::PIECE_TAGS;
use super::source::{Class, FIRST_VALUE, Says, Source};
use crate::error::Result;
use crate::iges::{Entity, Kind, Parameter, Pointer, form};
use crate::lep::tag::Tag;
use crate::lep::{Design, PropertyId, PropertySet, Value};
use crate::names::Name;
use crate::warning::WarningKind;

/// The value types of Generic Data (IGES 4.123).
mod value_type {
    pub const NONE: i32 = 0;
    pub const INTEGER: i32 = 1;
    pub const REAL: i32 = 2;
    pub const STRING: i32 = 3;
    pub const POINTER: i32 = 4;
    pub const LOGICAL: i32 = 6;
    /// For the parameters of other forms, which state no type.
    pub const AS_WRITTEN: i32 = -1;
}

/// The properties of one entity.
#[derive(Clone, Copy)]
pub struct Attached {
    /// What all of them say.
    pub says: Says,
    /// Those that its object has no field for.
    pub kept: PropertySet,
}

/// The kinds of land (3.3.2.10), in the order in which one stands in for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Land {
    Regular,
    Thermal,
    Anti,
}

impl Land {
    /// The kind that a kept `pad_tech_type` or Object Type names. That of a regular land is not kept.
    pub fn named_in(design: &Design, set: PropertySet) -> Option<Self> {
        let words = [
            ("thru_hole_anti", Self::Anti),
            ("Anti", Self::Anti),
            ("thru_hole_thermal", Self::Thermal),
            ("Thermal", Self::Thermal),
        ];
        words.into_iter().find(|(word, _)| mentions(design, set, word)).map(|(_, kind)| kind)
    }

    /// The kind that a padstack instance or a connect point asks for.
    pub fn wanted_by(design: &Design, attached: Attached) -> Option<Self> {
        let regular = if attached.says.tag(Tag::PadTechType) { Some(Self::Regular) } else { None };
        Self::named_in(design, attached.kept).or(regular)
    }
}

pub struct PropertyReader<'a> {
    source: Source<'a>,
    levels: Rc<Levels<'a>>,
    /// For each entity, the property that it has been kept as.
    kept: Vec<Option<PropertyId>>,
    /// An empty list, held to be used again.
    buffer: Vec<PropertyId>,
}

impl<'a> PropertyReader<'a> {
    pub fn new(source: Source<'a>, levels: Rc<Levels<'a>>) -> Self {
        Self { source, levels, kept: vec![None; source.file.entity_count()], buffer: Vec::new() }
    }

    /// Reads an entity's properties, and keeps those that are not `understood`.
    pub fn attached(&mut self, entity: Entity<'_>, understood: Says, out: &mut Output) -> Result<Attached> {
        let (mut says, mut rest) = (Says::NOTHING, std::mem::take(&mut self.buffer));
        let pointers = entity.properties();
        out.budget.spend(pointers.len(), entity.position())?;
        for pointer in pointers {
            let class = self.source.class(pointer);
            says = says.union(class.says());
            match class {
                Class::Tag(tag) if understood.tag(tag) => {}
                Class::Form(form) if understood.form(form.into()) => {}
                Class::Own(tag) if !PIECE_TAGS.contains(&tag) => {}
                Class::Supplied => {}
                // The level has taken it in.
                Class::Layer(_) if understood.tag(Tag::Path) => {}
                Class::Fill => self.source.mark_read(pointer),
                Class::Stray => {
                    if self.source.optional(entity, pointer, out).is_some() {
                        let subject = "a property pointer leads to another kind of entity";
                        out.warn(WarningKind::InvalidValue, entity, subject);
                    }
                }
                _ => {
                    let kept = self.keep(pointer, out);
                    rest.extend(out.or_warn(entity, kept)?);
                }
            }
        }
        if let Some(name) = self.source.library_name(entity.pointer) {
            let name = Value::String(out.design.names.intern(name));
            rest.push(out.add_property("library_name", &[name], entity.position())?);
        }
        let kept = out.property_set(&rest, entity.position())?;
        rest.clear();
        self.buffer = rest;
        Ok(Attached { says, kept })
    }

    /// The design's property for a property entity or an attribute table, which is read once.
    #[inline]
    pub fn keep(&mut self, pointer: Pointer, out: &mut Output) -> Found<PropertyId> {
        if let Some(id) = self.kept[pointer.index()] {
            return Ok(id);
        }
        let (source, entity) = (self.source, self.source.entity(pointer));
        let id = source.within(entity, out, |out| match (entity.kind, entity.form) {
            (Kind::PROPERTY, form::GENERIC_DATA) => self.generic_data(entity, out),
            (Kind::PROPERTY, _) => self.other_property(entity, out),
            _ => self.table(entity, out),
        })?;
        self.kept[pointer.index()] = Some(id);
        Ok(id)
    }

    fn generic_data(&mut self, entity: Entity<'a>, out: &mut Output) -> Found<PropertyId> {
        // The standard wants at least one value, so a property without any has one of no type.
        let is_bare = entity.count(3) == 1
            && entity.integer(4) == value_type::NONE
            && entity.parameter(FIRST_VALUE) == Parameter::Defaulted;
        let count = if is_bare { 0 } else { entity.count(3) };
        let mut values = Vec::with_capacity(count);
        for number in 0..count {
            let index = FIRST_VALUE + 2 * number;
            values.push(self.value(entity, index, entity.integer(index - 1), out)?);
        }
        Ok(out.add_property(entity.string(2), &values, entity.position())?)
    }

    /// A parameter as a value of the stated type, or else as it is written.
    #[inline]
    fn value(&mut self, entity: Entity<'a>, index: usize, stated_type: i32, out: &mut Output) -> Found<Value> {
        Ok(match (stated_type, entity.parameter(index)) {
            (_, Parameter::String(text)) => Value::String(out.design.names.intern(text)),
            (value_type::NONE, _) => Value::None,
            (value_type::INTEGER, Parameter::Defaulted) => Value::Integer(0),
            (value_type::REAL, _) => Value::Real(entity.real(index)),
            (value_type::STRING, Parameter::Defaulted) => Value::String(Name::default()),
            (value_type::POINTER, _) => self.pointer_value(entity, entity.pointer_at(index), out)?,
            (value_type::LOGICAL, _) => Value::Logical(entity.integer(index) != 0),
            (_, Parameter::Integer(value)) => Value::Integer(value),
            (_, Parameter::Real(value)) => Value::Real(value),
            (_, Parameter::Defaulted) => Value::None,
        })
    }

    fn pointer_value(&mut self, entity: Entity<'a>, pointer: Pointer, out: &mut Output) -> Found<Value> {
        let Some(target) = self.source.optional(entity, pointer, out) else { return Ok(Value::None) };
        if is_property(target) {
            return Ok(Value::Pointer(self.keep(pointer, out)?));
        }
        out.warn(WarningKind::Unrepresentable, entity, "a property's pointer to an entity that is not a property");
        Ok(Value::None)
    }

    fn other_property(&mut self, entity: Entity<'a>, out: &mut Output) -> Found<PropertyId> {
        let mut values = Vec::new();
        for index in 2..=entity.own_count() {
            values.push(self.value(entity, index, value_type::AS_WRITTEN, out)?);
        }
        let name = match entity.form {
            form::REFERENCE_DESIGNATOR => "reference_designator",
            form::PIN_NUMBER => "pin_number",
            form::PART_NUMBER => named_part_number(&mut values),
            form::NAME => "name",
            form::ARTWORK_STACKUP => {
                // Levels are numbered afresh in every file, so their names stand in.
                values.truncate(1);
                for number in entity.list(3) {
                    if let Some(id) = self.levels.level(number.0 as i32, out) {
                        values.push(Value::String(out.design.levels[id].name));
                    }
                }
                "artwork_stackup"
            }
            other => &format!("property_form_{other}"),
        };
        Ok(out.add_property(name, &values, entity.position())?)
    }

    /// A property with the table's name that points to one for each attribute, row after row.
    fn table(&mut self, holder: Entity<'a>, out: &mut Output) -> Found<PropertyId> {
        let (definition, cells) = tables::cells(self.source, holder, &mut out.budget)?;
        let mut attributes = Vec::new();
        for cell in cells {
            let mut values = Vec::new();
            for index in cell.parameters {
                values.push(self.value(holder, index, cell.column.value_type, out)?);
            }
            let name = tables::attribute_name(definition.integer(2), cell.column.number);
            attributes.push(Value::Pointer(out.add_property(&name, &values, holder.position())?));
        }
        let name = if definition.string(1).is_empty() { "attribute_table" } else { definition.string(1) };
        Ok(out.add_property(name, &attributes, holder.position())?)
    }
}

/// The name for the four fields of a Part Number property. If it fills only one, the others are taken away.
fn named_part_number(values: &mut Vec<Value>) -> &'static str {
    const NAMES: [&str; 4] = ["generic_part_number", "military_part_number", "vendor_part_number", "part_number"];
    let is_filled = |value: &Value| *value != Value::None && *value != Value::String(Name::default());
    let filled: Vec<_> = (0..values.len()).filter(|&index| is_filled(&values[index])).collect();
    match filled[..] {
        [only] if only < NAMES.len() => {
            *values = vec![values[only]];
            NAMES[only]
        }
        _ => "part_number",
    }
}

/// Whether the entity is a property or an attribute table.
pub fn is_property(entity: Entity<'_>) -> bool {
    matches!(entity.kind, Kind::PROPERTY | Kind::TABLE_DEFINITION | Kind::TABLE_INSTANCE)
}

/// Whether one of the properties has this word for a value.
pub fn mentions(design: &Design, set: PropertySet, word: &str) -> bool {
    let mut values = design.properties.members(set).iter().flat_map(|&id| design.properties.get(id).values);
    values.any(|value| matches!(*value, Value::String(text) if design.names[text].eq_ignore_ascii_case(word)))
}
