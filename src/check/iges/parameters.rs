//! The types, ranges and targets of an entity's parameters (IGES 4).

use super::catalogue::{self, Slot, Target};
use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::iges::{Entity, File, Kind, Parameter, Pointer, escaped, form};

pub fn check(file: &File, entity: Entity<'_>, findings: &mut Findings) {
    if !catalogue::exists(entity.kind, entity.form) {
        findings.add(
            Rule::IgesEntityType,
            entity.position(),
            format_args!("type {}, form {}", entity.kind, entity.form),
        );
        return;
    }
    let mut checker = Checker { file, entity, findings };
    checker.directory_pointers();
    for index in 1..=entity.own_count().min(entity.written() + 1) {
        checker.parameter(index, catalogue::slot(entity, index));
    }
    checker.additional_pointers();
    checker.counts();
}

struct Checker<'a, 'f> {
    file: &'a File,
    entity: Entity<'a>,
    findings: &'f mut Findings,
}

impl Checker<'_, '_> {
    fn report(&mut self, rule: Rule, message: std::fmt::Arguments<'_>) {
        self.findings.add(rule, self.entity.position(), format_args!("type {}: {message}", self.entity.kind));
    }

    fn directory_pointers(&mut self) {
        let entry = *self.entity;
        let fields = [
            (3, -i64::from(entry.structure), Target::Kinds(&[302, 306, 322, 416])),
            (4, -i64::from(entry.line_font), Target::Kinds(&[304])),
            (5, -i64::from(entry.level), Target::Form(Kind::PROPERTY, form::DEFINITION_LEVELS)),
            (7, entry.matrix.0.into(), Target::Kinds(&[124])),
            (13, -i64::from(entry.color), Target::Kinds(&[314])),
        ];
        for (field, value, target) in fields.into_iter().filter(|&(_, value, _)| value > 0) {
            self.pointer("directory field", field, value, target);
        }
    }

    fn parameter(&mut self, index: usize, slot: Slot) {
        let fault = match (slot, self.entity.parameter(index)) {
            (Slot::Pointer(target) | Slot::PointerOrNull(target), Parameter::Integer(value)) if value != 0 => {
                return self.pointer("parameter", index, value.into(), target);
            }
            (Slot::Pointer(_), Parameter::Integer(0) | Parameter::Defaulted) => {
                return self.report(Rule::IgesPointer, format_args!("parameter {index} may not be null"));
            }
            (Slot::Code(least, most), Parameter::Integer(value)) if !(least..=most).contains(&value) => {
                "is out of range"
            }
            (Slot::Size, Parameter::Real(..0.0)) => "is negative",
            (Slot::Any, _)
            | (_, Parameter::Defaulted)
            | (Slot::Real | Slot::Size, Parameter::Real(_))
            | (Slot::Integer | Slot::Code(..) | Slot::PointerOrNull(_), Parameter::Integer(_))
            | (Slot::String, Parameter::String(_)) => return,
            (Slot::Real | Slot::Size, _) => "is not a real with a point or an exponent",
            (Slot::String, _) => "is not a string",
            _ => "is not an integer",
        };
        self.report(Rule::IgesParameter, format_args!("parameter {index} {fault}"));
    }

    fn pointer(&mut self, what: &str, index: usize, value: i64, target: Target) {
        match u32::try_from(value).ok().and_then(|number| self.file.get(Pointer(number))) {
            None => self.report(Rule::IgesPointer, format_args!("{what} {index} is {value}, which is no entity")),
            // An entity that could not be read has a finding of its own.
            Some(found) if found.kind == Kind::NULL || target.admits(found) => {}
            Some(found) => {
                let (kind, form) = (found.kind, found.form);
                self.report(
                    Rule::IgesPointer,
                    format_args!("{what} {index} may not point to D{value}, a {kind}/{form}"),
                );
            }
        }
    }

    /// IGES 2.2.4.5.2.
    fn additional_pointers(&mut self) {
        let mut index = self.entity.own_count() + 1;
        for target in [Target::Kinds(&[212, 312, 402]), Target::Kinds(&[316, 322, 406, 422])] {
            let count = self.entity.list(index).len();
            self.parameter(index, Slot::Integer);
            (index + 1..=index + count).for_each(|index| self.parameter(index, Slot::Pointer(target)));
            index += count + 1;
        }
        if (index..=self.entity.written()).any(|index| self.entity.parameter(index) != Parameter::Defaulted) {
            self.report(Rule::IgesParameter, format_args!("parameters from {index} on are more than the type has"));
        }
    }

    /// Counts that say again what the record already shows.
    fn counts(&mut self) {
        let entity = self.entity;
        if entity.kind == Kind::PROPERTY
            && let Some(due) = catalogue::property_values(entity).filter(|&due| due != entity.count(1))
        {
            self.report(Rule::IgesParameter, format_args!("parameter 1 should count {due} values"));
        }
        if entity.kind == Kind::NOTE {
            for first in (2..entity.own_count()).step_by(12) {
                if entity.count(first) != escaped(entity.string(first + 11)).len() {
                    self.report(Rule::IgesParameter, format_args!("parameter {first} is not the length of its string"));
                }
            }
        }
    }
}
