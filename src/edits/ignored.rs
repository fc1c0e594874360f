//! Edits that never reached the model: to what the encoder works out, and the decoder passes over.

use rustc_hash::FxHashSet;

use super::keys::{NOTHING, code, rounded};
use super::seal::Edits;
use crate::iges::{Checksum, Entity, File, Kind, Parameter, Pointer, form};
use crate::lep::tag::own::OwnTag;
use crate::map::{self, Provenance};
use crate::warning::{Position, WarningKind, Warnings};

/// Warns of what the edited file says and `again`, which was encoded from its design, does not.
///
/// If the model was touched, new or changed entities need not look as the encoder would write them.
/// Then only the properties of the entities that both files have are compared.
pub fn warn_of_ignored(edited: &File, again: &File, edits: &Edits, warnings: &mut Warnings) {
    let is_whole = edits.spare_the_model();
    let same_numbers = is_whole && edited.entities().map(|e| e.kind).eq(again.entities().map(|e| e.kind));
    let [edited, again] = [edited, again].map(|file| Prints { file, same_numbers });
    let (stated, expected) = (edited.all(), again.all());
    let mut warn = |position, subject: String| warnings.add(WarningKind::Unrepresentable, position, subject);

    let mut changed = FxHashSet::default();
    for entity in edited.entities() {
        let own = edited.entity(entity);
        if !expected.contains(&own) {
            if is_whole {
                changed.insert((entity.kind.0, entity.form));
                warn(entity.position(), format!("a change to {}", describe(entity)));
            }
            continue;
        }
        for property in edited.properties(entity) {
            // A property that is new in itself has had its warning.
            let is_new = is_whole && !expected.contains(&edited.entity(property));
            if !is_new && !expected.contains(&own.and(edited.entity(property))) {
                changed.insert((property.kind.0, property.form));
                warn(entity.position(), format!("{}, which the rest of the file contradicts", describe(property)));
            }
        }
    }
    if !is_whole || !changed.is_empty() {
        return;
    }
    for entity in again.entities() {
        let own = again.entity(entity);
        let mut gone = again.properties(entity).filter(|&property| !stated.contains(&own.and(again.entity(property))));
        if let Some(gone) = if stated.contains(&own) { gone.next() } else { Some(entity) } {
            warn(Position::File, format!("the removal of {}", describe(gone)));
        }
    }
}

fn describe(entity: Entity<'_>) -> String {
    match (entity.kind, entity.form) {
        (Kind::PROPERTY, form::GENERIC_DATA) => format!("the tag {}", entity.string(2)),
        (Kind::PROPERTY, form) => format!("a property of form {form}"),
        (kind, _) => format!("a type {kind} entity"),
    }
}

/// Checksums of a file's entities that another program's numbering and spelling do not change.
#[derive(Clone, Copy)]
struct Prints<'a> {
    file: &'a File,
    /// Whether both files number their entities alike. If not, a whole number may be a pointer, and says nothing.
    same_numbers: bool,
}

impl<'a> Prints<'a> {
    /// Of each entity, and of each entity with each of its properties.
    fn all(self) -> FxHashSet<Checksum> {
        let mut all = FxHashSet::default();
        for entity in self.entities() {
            let own = self.entity(entity);
            all.insert(own);
            all.extend(self.properties(entity).map(|property| own.and(self.entity(property))));
        }
        all
    }

    fn entities(self) -> impl Iterator<Item = Entity<'a>> {
        self.file.entities().filter(|&entity| counts(entity))
    }

    fn properties(self, entity: Entity<'a>) -> impl Iterator<Item = Entity<'a>> {
        entity.properties().filter_map(move |pointer| self.file.get(pointer)).filter(|&property| counts(property))
    }

    fn entity(self, entity: Entity<'_>) -> Checksum {
        let matrix = self.file.get(entity.matrix).map_or(NOTHING, |matrix| self.parameters(matrix));
        let levels = self.file.get(Pointer(entity.level.min(0).unsigned_abs()));
        let levels = levels.map_or(code(entity.level as u32), |list| self.parameters(list));
        // A colour or a font that is a pointer counts only as being one.
        let looks = [entity.color, entity.line_font, entity.line_weight].map(|field| field.max(-1) as u64);
        let own = self.parameters(entity).and(matrix).and(levels).word(entity.status.blanked.into());
        let back_pointers = entity.associativities().filter(|_| self.same_numbers).map(|pointer| pointer.0.into());
        looks.into_iter().chain(back_pointers).fold(own, Checksum::word)
    }

    fn parameters(self, entity: Entity<'_>) -> Checksum {
        let mut sum = code(entity.kind.0 as u32).word(entity.form as u64);
        for index in 1..=entity.own_count() {
            let number = entity.real(index);
            sum = match entity.parameter(index) {
                Parameter::String(text) => sum.text(text),
                _ if !self.same_numbers && may_point(entity, index) => sum,
                _ => sum.word(index as u64).number(rounded(number)),
            };
        }
        sum
    }
}

/// Our own properties point to each other, and those that hold digests go stale by design.
fn counts(entity: Entity<'_>) -> bool {
    let is_tag = (entity.kind, entity.form) == (Kind::PROPERTY, form::GENERIC_DATA);
    let is_own = |name| OwnTag::parse(name).is_some() || map::provenance(name) != Provenance::Foreign;
    entity.kind != Kind::NULL && !(is_tag && is_own(entity.string(2)))
}

fn may_point(entity: Entity<'_>, index: usize) -> bool {
    /// The type of a value of Generic Data that is a pointer (IGES 4.123).
    const POINTER: i32 = 4;
    match (entity.kind, entity.form) {
        (Kind::PROPERTY, form::GENERIC_DATA) => index > 4 && index % 2 == 1 && entity.integer(index - 1) == POINTER,
        (Kind::PROPERTY | Kind::MATRIX | Kind::LINE | Kind::ARC | Kind::COPIOUS_DATA, _) => false,
        (Kind::POINT | Kind::CONNECT_POINT, _) => index > 3,
        (Kind::FLASH, _) => index > 5,
        (Kind::SUBFIGURE_INSTANCE, _) => index == 1,
        (Kind::NETWORK_INSTANCE, _) => index == 1 || index > 9,
        _ => {
            matches!(entity.parameter(index), Parameter::Integer(_) | Parameter::Defaulted)
                || entity.real(index).fract() == 0.0
        }
    }
}
