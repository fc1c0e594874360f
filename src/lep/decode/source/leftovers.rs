//! What a file holds that the design does not.

use super::{Object, Source};
use crate::iges::{Entity, Kind, form};
use crate::lep::decode::output::Output;
use crate::warning::WarningKind;

pub const PARTS_OF_OTHERS: &str = "curves and notes that are parts of other entities";

/// Warns of every entity that the design does not account for.
pub fn warn_of_leftovers(source: Source<'_>, out: &mut Output) {
    for entity in source.file.entities() {
        if source.facts(entity.pointer).is_read.get() {
            continue;
        }
        if entity.kind >= Kind::IMPLEMENTORS {
            out.warn(
                WarningKind::Unrepresentable,
                entity,
                format_args!("entities of the implementor's type {}", entity.kind),
            );
        } else if source.object(entity) == Some(Object::VariableText) {
            out.warn(WarningKind::Unrepresentable, entity, "the templates of variable text");
        } else if let Some(subject) = leftover(entity) {
            out.warn(WarningKind::Unrepresentable, entity, subject);
        }
    }
}

/// What a warning calls an entity that was not read; `None` if it shows nothing by itself.
fn leftover(entity: Entity<'_>) -> Option<&'static str> {
    Some(match entity.kind.0 {
        402 if entity.form == form::FLOW => "the flows of a schematic",
        0 | 123 | 124 | 302 | 304 | 310 | 314 | 316 | 322 | 402 | 404 | 406 | 416 | 422 => return None,
        108 | 114 | 118 | 120 | 122 | 128 | 140..=144 | 190..=198 => "surfaces",
        150..=186 | 430 | 502..=514 => "solids",
        134..=138 | 146 | 148 | 418 => "finite elements",
        202..=210 | 213..=228 => "dimensions, leaders and symbols",
        232 => "multimedia",
        312 => "text display templates",
        410 => "views",
        100..=132 | 212 | 230 if entity.status.is_physically_dependent() => PARTS_OF_OTHERS,
        _ => "entities of types or forms that LEP does not use",
    })
}
