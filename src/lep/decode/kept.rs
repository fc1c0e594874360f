//! Properties and attribute tables that the model has no field for, as Generic Data.

use super::attached::FIRST_VALUE;
use super::output::Output;
use super::{Decoder, Found, Skip, too_deep};
use crate::error::{Error, ErrorKind, Result};
use crate::iges::{Attribute, Entity, Kind, Parameter, Pointer, form};
use crate::lep::tag::{Datum, Supplied};
use crate::lep::{Design, PropertyId, PropertySet, Value};
use crate::limits;
use crate::warning::{Position, WarningKind};

/// The Electrical and LEP Manufacturing attribute list, and its Component Physical Thickness.
const MANUFACTURING_LIST: i32 = 5;
const THICKNESS: i32 = 3;

/// How large a property is with all that it points to.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    depth: u16,
    properties: u32,
}

/// One row of an attribute table: each column, and the parameters of `holder` that are its values.
type Row = Vec<(Attribute, Vec<usize>)>;

impl<'a> Decoder<'a> {
    #[inline]
    pub(super) fn kept(&mut self, pointer: Pointer) -> Found<PropertyId> {
        if let Some(id) = self.source.note(pointer).kept {
            return Ok(id);
        }
        let entity = self.entity(pointer);
        let id = self.within(entity, |decoder| match (entity.kind, entity.form) {
            (Kind::PROPERTY, form::GENERIC_DATA) => decoder.generic_data(entity),
            (Kind::PROPERTY, _) => decoder.other_property(entity),
            _ => decoder.table(entity),
        })?;
        self.source.note_mut(pointer).kept = Some(id);
        Ok(id)
    }

    pub(super) fn add_property(&mut self, entity: Entity<'_>, name: &str, values: &[Value]) -> Found<PropertyId> {
        let Output { design, extents, .. } = &mut *self.out;
        let id = design.properties.add(design.names.intern(name), values);
        if id.index() == extents.len() {
            let mut extent = Extent { depth: 1, properties: 1 };
            for value in values {
                if let Value::Pointer(inner) = value {
                    extent.depth = extent.depth.max(extents[inner.index()].depth + 1);
                    extent.properties = extent.properties.saturating_add(extents[inner.index()].properties);
                }
            }
            extents.push(extent);
        }
        if usize::from(extents[id.index()].depth) > 2 * limits::DEPTH {
            Err(too_deep(entity.position()).into())
        } else {
            Ok(id)
        }
    }

    fn generic_data(&mut self, entity: Entity<'a>) -> Found<PropertyId> {
        let is_bare =
            entity.count(3) == 1 && entity.integer(4) == 0 && entity.parameter(FIRST_VALUE) == Parameter::Defaulted;
        let mut values = Vec::with_capacity(entity.count(3));
        for index in (FIRST_VALUE..).step_by(2).take(if is_bare { 0 } else { entity.count(3) }) {
            values.push(self.value(entity, index, entity.integer(index - 1))?);
        }
        self.add_property(entity, entity.string(2), &values)
    }

    /// A parameter as a value of the stated type (IGES 4.123), or else as it is written.
    #[inline]
    fn value(&mut self, entity: Entity<'a>, index: usize, value_type: i32) -> Found<Value> {
        Ok(match (value_type, entity.parameter(index)) {
            (_, Parameter::String(text)) => Value::String(self.out.design.names.intern(text)),
            (0, _) => Value::None,
            (1, Parameter::Defaulted) => Value::Integer(0),
            (2, _) => Value::Real(entity.real(index)),
            (3, Parameter::Defaulted) => Value::String(Default::default()),
            (4, _) => match self.listed(entity, entity.pointer_at(index)) {
                Some(target)
                    if matches!(target.kind, Kind::PROPERTY | Kind::TABLE_DEFINITION | Kind::TABLE_INSTANCE) =>
                {
                    Value::Pointer(self.kept(target.pointer)?)
                }
                Some(_) => {
                    self.warn(
                        WarningKind::Unrepresentable,
                        entity,
                        "a property's pointer to an entity that is not a property",
                    );
                    Value::None
                }
                None => Value::None,
            },
            (6, _) => Value::Logical(entity.integer(index) != 0),
            (_, Parameter::Integer(value)) => Value::Integer(value),
            (_, Parameter::Real(value)) => Value::Real(value),
            (_, Parameter::Defaulted) => Value::None,
        })
    }

    fn other_property(&mut self, entity: Entity<'a>) -> Found<PropertyId> {
        const AS_WRITTEN: i32 = -1;
        let mut values =
            (2..=entity.own_count()).map(|index| self.value(entity, index, AS_WRITTEN)).collect::<Found<Vec<_>>>()?;
        let numbered = format!("property_form_{}", entity.form);
        let name = match entity.form {
            form::REFERENCE_DESIGNATOR => "reference_designator",
            form::PIN_NUMBER => "pin_number",
            form::PART_NUMBER => "part_number",
            form::NAME => "name",
            form::ARTWORK_STACKUP => {
                // Levels are numbered afresh in every file, so their names stand in.
                values.truncate(1);
                for number in entity.list(3) {
                    let level = self.level(number.0 as i32);
                    values.extend(level.map(|id| Value::String(self.out.design.levels[id].name)));
                }
                "artwork_stackup"
            }
            _ => &numbered,
        };
        self.add_property(entity, name, &values)
    }

    /// The definition of a table, and the rows that this entity holds.
    fn rows(&mut self, holder: Entity<'a>) -> Found<(Entity<'a>, Vec<Row>)> {
        if holder.kind == Kind::TABLE_DEFINITION {
            let values =
                |column: &Attribute| column.parameters.clone().step_by(if holder.form == 2 { 2 } else { 1 }).collect();
            return Ok((holder, vec![holder.attributes().map(|column| (column.clone(), values(&column))).collect()]));
        }
        let definition = self.follow(Pointer(holder.structure.unsigned_abs()))?;
        let (count, mut next) = if holder.form == 1 { (holder.count(1), 2) } else { (1, 1) };
        let misfit = Skip::Warn(WarningKind::BadEntity, "an attribute table does not match its definition");
        if definition.kind != Kind::TABLE_DEFINITION {
            return Err(misfit);
        }
        self.out.spend(definition.count(3), holder.position())?;
        let width: usize = definition.attributes().map(|column| column.count).sum();
        if count.saturating_mul(width.max(1)) > holder.written() + 1 {
            return Err(misfit);
        }
        self.out.spend(count * definition.count(3) * super::output::OBJECT, holder.position())?;
        let mut cell = |column: Attribute| {
            next += column.count;
            let values = (next - column.count..next).collect();
            (column, values)
        };
        Ok((definition, (0..count).map(|_| definition.attributes().map(&mut cell).collect()).collect()))
    }

    /// A property with the table's name that points to one for each attribute, row after row.
    fn table(&mut self, holder: Entity<'a>) -> Found<PropertyId> {
        let (definition, rows) = self.rows(holder)?;
        let mut attributes = Vec::new();
        for (column, indices) in rows.into_iter().flatten() {
            let values = indices
                .into_iter()
                .map(|index| self.value(holder, index, column.value_type))
                .collect::<Found<Vec<_>>>()?;
            let name = format!("attribute_{}_{}", definition.integer(2), column.number);
            attributes.push(Value::Pointer(self.add_property(holder, &name, &values)?));
        }
        let name = Some(definition.string(1)).filter(|name| !name.is_empty());
        self.add_property(holder, name.unwrap_or("attribute_table"), &attributes)
    }

    /// The nominal Component Physical Thickness in a table among the properties: from the board to the
    /// part's top, always in inches (IGES 4.79, Table 14).
    pub(super) fn thickness(&self, set: PropertySet) -> Option<f64> {
        let Design { names, properties, unit, .. } = &self.out.design;
        let wanted =
            self.source.foreign.then(|| names.find(&format!("attribute_{MANUFACTURING_LIST}_{THICKNESS}")))??;
        let inches = properties.members(set).iter().flat_map(|&id| properties.get(id).values).find_map(|value| {
            let &Value::Pointer(id) = value else { return None };
            match properties.get(id).values {
                [_, Value::Real(nominal), ..] | [Value::Real(nominal)] if properties.get(id).name == wanted => {
                    Some(nominal)
                }
                _ => None,
            }
        })?;
        Some(self.out.tolerance.computed(inches * 25.4 / unit.mm()))
    }
}

impl Output {
    #[inline]
    pub fn set_of(&mut self, members: &[PropertyId], position: Position) -> Result<PropertySet> {
        if members.is_empty() {
            return Ok(PropertySet::default());
        }
        self.expanded_properties +=
            members.iter().map(|id| u64::from(self.extents[id.index()].properties)).sum::<u64>();
        if self.expanded_properties > limits::EXPANDED_SHAPES {
            let message = format!("the file's properties expand to more than {}", limits::EXPANDED_SHAPES);
            return Err(Error::new(ErrorKind::Limit, position, message));
        }
        Ok(self.design.properties.set_of(members))
    }

    /// Unites two sets, at a cost, since any number of entities may add to the first.
    pub fn gathered(&mut self, so_far: PropertySet, more: PropertySet, position: Position) -> Result<PropertySet> {
        self.spend(self.design.properties.members(so_far).len(), position)?;
        Ok(self.design.properties.united(so_far, more))
    }

    /// Drops the tags that say only what encoding would say again.
    pub fn drop_supplied_tags(&mut self) {
        let design = &mut self.design;
        for id in design.packages.ids() {
            let kept =
                unsupplied(design, design.packages[id].properties, &design.supplied_to_package(&design.packages[id]));
            design.packages[id].properties = design.properties.set_of(&kept);
        }
        for id in design.steps.ids() {
            let kept = unsupplied(design, design.steps[id].properties, &design.supplied_to_step(&design.steps[id]));
            design.steps[id].properties = design.properties.set_of(&kept);
        }
    }
}

fn unsupplied(design: &Design, set: PropertySet, supplied: &Supplied<'_>) -> Vec<PropertyId> {
    let same = |(value, datum): (&Value, &Datum<'_>)| match (*value, *datum) {
        (Value::Real(value), Datum::Real(datum)) => value == datum,
        (Value::String(value), Datum::Text(datum)) => &design.names[value] == datum,
        _ => false,
    };
    let is_supplied = |&id: &PropertyId| {
        let property = design.properties.get(id);
        supplied.iter().any(|(tag, data)| {
            tag.name() == &design.names[property.name]
                && data.len() == property.values.len()
                && property.values.iter().zip(data).all(same)
        })
    };
    design.properties.members(set).iter().copied().filter(|id| !is_supplied(id)).collect()
}
