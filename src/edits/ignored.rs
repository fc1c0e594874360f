//! Edits that never reached the model: to what the encoder works out, and the decoder passes over.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::{NOTHING, code, rounded};
use super::seal::Edits;
use crate::iges::{Checksum, Entity, File, Kind, Parameter, Pointer, form};
use crate::lep::tag::own::OwnTag;
use crate::map::{self, Provenance};
use crate::warning::{Position, WarningKind, Warnings};

/// Warns of what the edited file says and `again`, which was encoded from its design, does not.
pub fn warn_of_ignored(edited: &File, again: &File, edits: &Edits, warnings: &mut Warnings) {
    let same_numbers =
        edits.spare_the_model() && edited.entities().map(|e| e.kind).eq(again.entities().map(|e| e.kind));
    let [edited, again] = [edited, again].map(|file| Prints { file, same_numbers });
    let comparison = Comparison { edited, again, stated: edited.all(), expected: again.all(), edits };
    let mut found = comparison.changes();
    // Whatever was changed is missing too, in its old form.
    if found.is_empty() {
        found = comparison.removals();
    }
    for (position, subject) in found {
        warnings.add(WarningKind::Unrepresentable, position, subject);
    }
}

struct Comparison<'a> {
    edited: Prints<'a>,
    again: Prints<'a>,
    stated: Counts,
    expected: Counts,
    edits: &'a Edits,
}

/// How often a file has each print.
type Counts = FxHashMap<Checksum, usize>;

impl Comparison<'_> {
    fn changes(&self) -> Vec<(Position, String)> {
        let Self { edited, again, stated, expected, .. } = self;
        let is_whole = self.edits.spare_the_model();
        let is_missed = |print| stated.get(&print) < expected.get(&print);
        let unmatched = again.entities().filter(|&entity| is_missed(again.entity(entity)));
        let unmatched: FxHashSet<_> = unmatched.map(|entity| (entity.kind, entity.form)).collect();
        let contradicted = |entity| format!("{}, which the rest of the file contradicts", describe(entity));
        let mut found = Vec::new();
        for entity in edited.entities() {
            let own = edited.entity(entity);
            if expected.contains_key(&own) {
                for property in edited.properties(entity) {
                    // A property that is new in itself gets its own warning.
                    let is_new = is_whole && !expected.contains_key(&edited.entity(property));
                    if !is_new && !expected.contains_key(&own.and(edited.entity(property))) {
                        found.push((entity.position(), contradicted(property)));
                    }
                }
            } else if is_whole {
                found.push((entity.position(), format!("a change to {}", describe(entity))));
            } else if unmatched.contains(&(entity.kind, entity.form)) && !is_judged_with_its_owner(entity) {
                // What the model took in may come out as another type. Within one type, it comes out as it went in.
                found.push((entity.position(), format!("a detail of {}", describe(entity))));
            }
        }
        found
    }

    fn removals(&self) -> Vec<(Position, String)> {
        let Self { edited, again, stated, expected, edits } = self;
        // An object that was added need not have the tags that the encoder gives it.
        let was_there = |entity: &Entity<'_>| !edits.may_have_added() || edited.has_note(*entity);
        let originals: FxHashSet<_> = edited.entities().filter(was_there).map(|entity| edited.entity(entity)).collect();
        let mut found = Vec::new();
        for entity in again.entities() {
            let own = again.entity(entity);
            let is_gone = |property: &Entity<'_>| {
                let both = own.and(again.entity(*property));
                !stated.contains_key(&both) || stated[&own] == expected[&own] && stated[&both] < expected[&both]
            };
            let gone = match stated.contains_key(&own) {
                true => again.properties(entity).find(is_gone).filter(|_| originals.contains(&own)),
                false => Some(entity).filter(|_| edits.spare_the_model()),
            };
            found.extend(gone.map(|gone| (Position::File, format!("the removal of {}", describe(gone)))));
        }
        found
    }
}

/// An edit may leave one of these unused. Only a level's function is a property without an owner.
fn is_judged_with_its_owner(entity: Entity<'_>) -> bool {
    entity.kind == Kind::MATRIX || entity.kind == Kind::PROPERTY && entity.form != form::LEVEL_FUNCTION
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
    fn all(self) -> Counts {
        let mut all = Counts::default();
        for entity in self.entities() {
            let own = self.entity(entity);
            for print in self.properties(entity).map(|property| own.and(self.entity(property))).chain([own]) {
                *all.entry(print).or_default() += 1;
            }
        }
        all
    }

    fn has_note(self, entity: Entity<'a>) -> bool {
        entity.properties().filter_map(|pointer| self.file.get(pointer)).any(|property| !counts(property))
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
        (Kind::POINT, _) => index > 3,
        (Kind::CONNECT_POINT, _) => matches!(index, 4 | 8 | 10 | 14),
        (Kind::SECTIONED_AREA, _) => index == 1 || index > 8,
        (Kind::ASSOCIATIVITY, form::FLOW) => !matches!(index, 8 | 9),
        (Kind::FLASH, _) => index > 5,
        (Kind::SUBFIGURE_INSTANCE, _) => index == 1,
        (Kind::NETWORK_INSTANCE, _) => index == 1 || index > 9,
        _ => {
            matches!(entity.parameter(index), Parameter::Integer(_) | Parameter::Defaulted)
                || entity.real(index).fract() == 0.0
        }
    }
}
