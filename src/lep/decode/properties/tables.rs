//! Attribute tables (IGES 4.79, 4.141).

use crate::iges::{Attribute, Entity, Kind, Pointer};
use crate::lep::decode::output::{Budget, Found, OBJECT, Skip};
use crate::lep::decode::source::Source;
use crate::lep::{Design, PropertySet, Value};
use crate::warning::WarningKind;

/// The Electrical and LEP Manufacturing attribute list, and its Component Physical Thickness.
const MANUFACTURING_LIST: i32 = 5;
const THICKNESS: i32 = 3;

const MISFIT: Skip = Skip::Warn(WarningKind::BadEntity, "an attribute table does not match its definition");

/// One attribute in one row of a table.
pub(super) struct Cell {
    pub column: Attribute,
    /// The indices of the parameters that are its values.
    pub parameters: Vec<usize>,
}

/// The name under which an attribute of one of the standard's lists is kept.
pub(super) fn attribute_name(list: i32, number: i32) -> String {
    format!("attribute_{list}_{number}")
}

/// The definition of a table, and the cells that `holder` has, row after row.
pub(super) fn cells<'a>(source: Source<'a>, holder: Entity<'a>, budget: &mut Budget) -> Found<(Entity<'a>, Vec<Cell>)> {
    let mut cells = Vec::new();
    if holder.kind == Kind::TABLE_DEFINITION {
        // In form 2 a pointer to a text template follows each value.
        let step = if holder.form == 2 { 2 } else { 1 };
        for column in holder.attributes() {
            cells.push(Cell { parameters: column.parameters.clone().step_by(step).collect(), column });
        }
        return Ok((holder, cells));
    }
    let definition = source.required(Pointer(holder.structure.unsigned_abs()))?;
    if definition.kind != Kind::TABLE_DEFINITION {
        return Err(MISFIT);
    }
    let (rows, mut next) = if holder.form == 1 { (holder.count(1), 2) } else { (1, 1) };
    let columns = definition.count(3);
    budget.spend(columns, holder.position())?;
    let values_in_a_row: usize = definition.attributes().map(|column| column.count).sum();
    if rows.saturating_mul(values_in_a_row.max(1)) > holder.written() + 1 {
        return Err(MISFIT);
    }
    budget.spend(rows * columns * OBJECT, holder.position())?;
    for _ in 0..rows {
        for column in definition.attributes() {
            let parameters = (next..next + column.count).collect();
            next += column.count;
            cells.push(Cell { column, parameters });
        }
    }
    Ok((definition, cells))
}

/// The nominal Component Physical Thickness in a table among the properties, in the design's unit. It
/// runs from the board to the part's top, and is always stated in inches (IGES 4.79, Table 14).
pub fn physical_thickness(design: &Design, set: PropertySet) -> Option<f64> {
    let Design { names, properties, unit, .. } = design;
    let wanted = names.find(&attribute_name(MANUFACTURING_LIST, THICKNESS))?;
    for &table in properties.members(set) {
        for value in properties.get(table).values {
            if let Value::Pointer(id) = *value
                && properties.get(id).name == wanted
                && let [_, Value::Real(inches), ..] | [Value::Real(inches)] = properties.get(id).values
            {
                return Some(design.tolerance().computed(inches * 25.4 / unit.mm()));
            }
        }
    }
    None
}
