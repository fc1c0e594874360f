//! What IGES 5.3 defines: every type and form, and the parameters of those that a board is made of.

use crate::iges::{Entity, Kind, form};

/// What a parameter may hold. Any may be defaulted, unless said otherwise.
#[derive(Clone, Copy)]
pub enum Slot {
    Any,
    Integer,
    /// An integer from the first to the second.
    Code(i32, i32),
    Real,
    /// A real that is not negative.
    Size,
    String,
    /// Neither null nor defaulted.
    Pointer(Target),
    PointerOrNull(Target),
}

/// What a pointer may lead to.
#[derive(Clone, Copy)]
pub enum Target {
    Any,
    Kinds(&'static [u16]),
    Form(Kind, i16),
}

impl Target {
    pub fn admits(self, entity: Entity<'_>) -> bool {
        match self {
            Self::Any => true,
            Self::Kinds(kinds) => kinds.contains(&entity.kind.0),
            Self::Form(kind, form) => entity.is(kind, form),
        }
    }
}

const FLAG: Slot = Slot::Code(0, 1);
const CHOICE: Slot = Slot::Code(0, 2);
const TEMPLATE: Slot = Slot::PointerOrNull(Target::Kinds(&[312]));
const CONNECT_POINT: Slot = Slot::PointerOrNull(Target::Kinds(&[132]));
const BOUNDARY: Target = Target::Kinds(&[100, 102, 104, 106, 112, 125, 126]);

/// Includes the forms of appendix F, which are obsolete but legal, and those that Volume 2 adds.
pub fn exists(kind: Kind, form: i16) -> bool {
    match kind.0 {
        0 | 600..=699 | 5001.. => true,
        100 | 102 | 112 | 114 | 116 | 120 | 122 | 123 | 130 | 132 | 134 | 136 | 138 | 140..=144 => form == 0,
        150 | 152 | 154 | 156 | 158 | 160 | 164 | 168 | 182 | 186 => form == 0,
        202 | 204 | 206 | 208 | 210 | 213 | 220 | 232 | 306 | 308 | 310 | 314 | 316 | 320 => form == 0,
        408 | 412 | 414 | 418 | 420 => form == 0,
        118 | 162 | 180 | 184 | 190 | 192 | 194 | 196 | 198 | 218 | 222 | 230 => matches!(form, 0..=1),
        312 | 404 | 410 | 422 | 430 | 508 => matches!(form, 0..=1),
        110 | 216 | 322 => matches!(form, 0..=2),
        304 | 514 => matches!(form, 1..=2),
        502 | 504 | 510 => form == 1,
        104 => matches!(form, 0..=3),
        106 => matches!(form, 1..=3 | 11..=13 | 20..=21 | 31..=38 | 40 | 63),
        108 => matches!(form, -1..=1),
        124 => matches!(form, 0..=1 | 10..=12),
        125 | 416 => matches!(form, 0..=4),
        126 => matches!(form, 0..=5),
        128 => matches!(form, 0..=9),
        146 | 148 => matches!(form, 0..=34),
        212 => matches!(form, 0..=8 | 100..=102 | 105),
        214 => matches!(form, 1..=12),
        228 => matches!(form, 0..=3 | form::IMPLEMENTORS..),
        302 => form >= form::IMPLEMENTORS,
        402 => matches!(form, 1..=16 | 18..=21 | form::IMPLEMENTORS..),
        406 => matches!(form, 1..=38 | form::IMPLEMENTORS..),
        _ => false,
    }
}

/// The parameter at `index`, counted from 1 as in the standard's tables.
pub fn slot(entity: Entity<'_>, index: usize) -> Slot {
    use Slot::*;
    match (entity.kind, index) {
        (Kind::ARC | Kind::LINE | Kind::MATRIX, _) => Real,
        (Kind::COMPOSITE_CURVE | Kind::NOTE | Kind::SUBFIGURE_DEFINITION, 1) => Integer,
        (Kind::COMPOSITE_CURVE, _) => Pointer(Target::Kinds(&[100, 104, 106, 110, 112, 116, 126, 130, 132, 142])),
        (Kind::COPIOUS_DATA, 1) => Code(1, 3),
        (Kind::COPIOUS_DATA, 2) | (Kind::SECTIONED_AREA, 2 | 8) | (Kind::CONNECT_POINT, 5 | 11 | 12) => Integer,
        (Kind::FLASH, 6) if entity.form == form::ANY_FLASH => Pointer(Target::Any),
        (Kind::PLANE, 5) | (Kind::FLASH, 6) | (Kind::CONNECT_POINT, 4) => PointerOrNull(Target::Any),
        (Kind::POINT, 4) => PointerOrNull(Target::Kinds(&[308])),
        (Kind::FLASH, 3..=4) => Size,
        (Kind::CONNECT_POINT, 6) => CHOICE,
        (Kind::CONNECT_POINT, 7 | 9) | (Kind::SUBFIGURE_DEFINITION, 2) | (Kind::NETWORK_INSTANCE, 9) => String,
        (Kind::CONNECT_POINT, 8 | 10) | (Kind::NETWORK_INSTANCE, 10) => TEMPLATE,
        (Kind::CONNECT_POINT, 13) => FLAG,
        (Kind::CONNECT_POINT, 14) => PointerOrNull(Target::Kinds(&[320, 420])),
        (Kind::NOTE, _) => text_slot((index - 2) % 12),
        (Kind::TEXT_TEMPLATE, _) => text_slot(index),
        (Kind::SECTIONED_AREA, 1) if entity.form == 1 => PointerOrNull(BOUNDARY),
        (Kind::SECTIONED_AREA, 1 | 9..) => Pointer(BOUNDARY),
        (Kind::SUBFIGURE_DEFINITION, 3) | (Kind::NETWORK_INSTANCE, 11) => Integer,
        (Kind::SUBFIGURE_DEFINITION, _) | (Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY, 1) => Pointer(Target::Any),
        (Kind::NETWORK_DEFINITION, _) => network_definition_slot(index, entity.count(3)),
        (Kind::ASSOCIATIVITY, _) if entity.form == form::FLOW => flow_slot(entity, index),
        (Kind::ASSOCIATIVITY, 2..) if form::GROUPS.contains(&entity.form) => Pointer(Target::Any),
        (Kind::PROPERTY, 1) => Integer,
        (Kind::PROPERTY, _) => property_slot(entity, index),
        (Kind::SUBFIGURE_INSTANCE, 1) => Pointer(Target::Kinds(&[308, 416])),
        (Kind::NETWORK_INSTANCE, 1) => Pointer(Target::Kinds(&[320, 416])),
        (Kind::NETWORK_INSTANCE, 8) => CHOICE,
        (Kind::NETWORK_INSTANCE, 12..) => CONNECT_POINT,
        (Kind::EXTERNAL_REFERENCE, _) => String,
        (Kind::CONIC | Kind::COPIOUS_DATA | Kind::PLANE | Kind::POINT | Kind::FLASH | Kind::CONNECT_POINT, _) => Real,
        (Kind::SECTIONED_AREA | Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE, _) => Real,
        _ => Any,
    }
}

/// Within one string of a note. A template has the same parameters, less the first and last.
fn text_slot(offset: usize) -> Slot {
    match offset {
        0 | 3 => Slot::Integer,
        6 => CHOICE,
        7 => FLAG,
        11 => Slot::String,
        _ => Slot::Real,
    }
}

fn network_definition_slot(index: usize, members: usize) -> Slot {
    match (index, index.saturating_sub(members)) {
        (1 | 3, _) | (_, 7) => Slot::Integer,
        (2, _) | (_, 5) => Slot::String,
        (_, ..4) => Slot::Pointer(Target::Any),
        (_, 4) => CHOICE,
        (_, 6) => TEMPLATE,
        _ => CONNECT_POINT,
    }
}

fn flow_slot(flow: Entity<'_>, index: usize) -> Slot {
    let other_flow = Target::Form(Kind::ASSOCIATIVITY, form::FLOW);
    match (index, (2..=7).rfind(|&class| flow.flow_class_start(class) <= index)) {
        (1, _) => Slot::Code(2, 2),
        (8..=9, _) => CHOICE,
        (_, None) => Slot::Integer,
        (_, Some(2)) => Slot::Pointer(other_flow),
        (_, Some(3)) => Slot::Pointer(Target::Kinds(&[132, 402])),
        (_, Some(4)) => Slot::Pointer(Target::Any),
        (_, Some(5)) => Slot::String,
        (_, Some(6)) => Slot::Pointer(Target::Kinds(&[212, 312])),
        _ => Slot::PointerOrNull(other_flow),
    }
}

fn property_slot(property: Entity<'_>, index: usize) -> Slot {
    use Slot::*;
    match (property.form, index) {
        (form::DEFINITION_LEVELS, _) | (form::LEVEL_FUNCTION | form::LEVEL_MAP, 2) | (form::GENERIC_DATA, 3) => Integer,
        (form::REGION_RESTRICTION | form::CLOSURE, _) | (form::LINE_WIDENING, 4..=5) => CHOICE,
        (form::LINE_WIDENING, 2) | (form::DRILLED_HOLE, 2..=3) => Size,
        (form::LINE_WIDENING, 3) | (form::DRILLED_HOLE, 4) | (form::HIERARCHY, _) => FLAG,
        (form::LINE_WIDENING, 6) => Real,
        (form::DRILLED_HOLE, 5..=6) => Code(0, i32::MAX),
        (form::LEVEL_MAP, _) if index % 2 == 1 => Integer,
        (form::LEVEL_FUNCTION | form::PART_NUMBER | form::NAME | form::LEVEL_MAP, _) | (form::GENERIC_DATA, 2) => {
            String
        }
        (form::GENERIC_DATA, _) if index.is_multiple_of(2) => Code(0, 6),
        (form::GENERIC_DATA, _) => match property.integer(index - 1) {
            1 => Integer,
            2 => Real,
            3 => String,
            4 => PointerOrNull(Target::Any),
            6 => FLAG,
            _ => Any,
        },
        _ => Any,
    }
}

/// What a property's first parameter must be, where its form fixes that.
pub fn property_values(property: Entity<'_>) -> Option<usize> {
    Some(match property.form {
        form::NAME | form::REFERENCE_DESIGNATOR | form::PIN_NUMBER => 1,
        form::LEVEL_FUNCTION => 2,
        form::REGION_RESTRICTION => 3,
        form::PART_NUMBER => 4,
        form::LINE_WIDENING | form::DRILLED_HOLE => 5,
        form::HIERARCHY => 6,
        form::LEVEL_MAP | form::GENERIC_DATA => property.own_count() - 1,
        _ => return None,
    })
}
