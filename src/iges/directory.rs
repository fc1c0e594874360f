//! Directory entries (IGES 2.2.4.4).

use std::fmt;

use crate::warning::Position;

/// An entity's directory number: 1, 3, 5 and so on, or 0 for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pointer(pub u32);

impl Pointer {
    pub const NULL: Self = Self(0);

    /// The number of the entity that has `index` others before it.
    pub const fn at(index: usize) -> Self {
        Self(2 * index as u32 + 1)
    }

    /// How many entities come before this one.
    pub const fn index(self) -> usize {
        self.0 as usize / 2
    }

    pub const fn is_null(self) -> bool {
        self.0 == 0
    }

    /// The entity `count` places later, as in a run from [`Writer::reserve_run`](super::Writer::reserve_run).
    pub const fn after(self, count: usize) -> Self {
        Self(self.0 + 2 * count as u32)
    }

    /// The form that a pointer takes in a directory field that could also hold a value.
    pub const fn negated(self) -> i32 {
        -(self.0 as i32)
    }

    pub const fn position(self) -> Position {
        Position::Entity(self.0)
    }
}

/// An entity type number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kind(pub u16);

impl Kind {
    pub const NULL: Self = Self(0);
    pub const ARC: Self = Self(100);
    pub const COMPOSITE_CURVE: Self = Self(102);
    pub const CONIC: Self = Self(104);
    pub const COPIOUS_DATA: Self = Self(106);
    pub const PLANE: Self = Self(108);
    pub const LINE: Self = Self(110);
    pub const SPLINE: Self = Self(112);
    pub const POINT: Self = Self(116);
    pub const MATRIX: Self = Self(124);
    pub const FLASH: Self = Self(125);
    pub const B_SPLINE: Self = Self(126);
    pub const CONNECT_POINT: Self = Self(132);
    pub const NOTE: Self = Self(212);
    pub const SECTIONED_AREA: Self = Self(230);
    pub const SUBFIGURE_DEFINITION: Self = Self(308);
    pub const TEXT_TEMPLATE: Self = Self(312);
    pub const COLOR: Self = Self(314);
    pub const NETWORK_DEFINITION: Self = Self(320);
    pub const TABLE_DEFINITION: Self = Self(322);
    pub const ASSOCIATIVITY: Self = Self(402);
    pub const DRAWING: Self = Self(404);
    pub const PROPERTY: Self = Self(406);
    pub const SUBFIGURE_INSTANCE: Self = Self(408);
    pub const RECTANGULAR_ARRAY: Self = Self(412);
    pub const CIRCULAR_ARRAY: Self = Self(414);
    pub const EXTERNAL_REFERENCE: Self = Self(416);
    pub const NETWORK_INSTANCE: Self = Self(420);
    pub const TABLE_INSTANCE: Self = Self(422);
    /// The first of the types that the standard leaves to implementors.
    pub const IMPLEMENTORS: Self = Self(5001);
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Form numbers.
pub mod form {
    // Of Copious Data.
    pub const LINEAR_PATH: i16 = 11;
    pub const CLOSED_CURVE: i16 = 63;
    // Of a Flash.
    pub const ANY_FLASH: i16 = 0;
    pub const CIRCLE: i16 = 1;
    pub const RECTANGLE: i16 = 2;
    pub const DONUT: i16 = 3;
    pub const CANOE: i16 = 4;
    // Of an Associativity Instance.
    pub const GROUPS: [i16; 4] = [1, 7, 14, 15];
    pub const FILE_INDEX: i16 = 12;
    pub const FLOW: i16 = 18;
    // Of a Subfigure Instance or a Network Subfigure Instance, in the hybrid protocol.
    pub const MODIFIED: i16 = 1;
    // Of a Property.
    pub const DEFINITION_LEVELS: i16 = 1;
    pub const REGION_RESTRICTION: i16 = 2;
    pub const LEVEL_FUNCTION: i16 = 3;
    pub const LINE_WIDENING: i16 = 5;
    pub const DRILLED_HOLE: i16 = 6;
    pub const REFERENCE_DESIGNATOR: i16 = 7;
    pub const PIN_NUMBER: i16 = 8;
    pub const PART_NUMBER: i16 = 9;
    pub const HIERARCHY: i16 = 10;
    pub const FILE_LIST: i16 = 12;
    pub const NAME: i16 = 15;
    pub const LEVEL_MAP: i16 = 24;
    pub const ARTWORK_STACKUP: i16 = 25;
    pub const LEP_DRILLED_HOLE: i16 = 26;
    pub const GENERIC_DATA: i16 = 27;
    pub const CLOSURE: i16 = 36;
    /// The first of the forms that the standard leaves to implementors.
    pub const IMPLEMENTORS: i16 = 5001;
}

/// The codes that parameters take.
pub mod code {
    // The type flag of a flow or a network subfigure.
    pub const LOGICAL: i32 = 1;
    pub const PHYSICAL: i32 = 2;
    /// The function flag of a connect point or flow that carries a signal rather than a fluid.
    pub const ELECTRICAL: i32 = 1;
    // The fill pattern of a Sectioned Area.
    pub const UNFILLED: i32 = 0;
    pub const SOLID_FILL: i32 = 19;
}

/// The subordinate entity switch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Subordinate {
    #[default]
    Independent,
    Physical,
    Logical,
    Both,
}

/// The entity use flag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Use {
    #[default]
    Geometry,
    Annotation,
    Definition,
    Other,
    Positional,
    Parametric,
    Construction,
}

/// Whether an entity's level, colour and blanking apply to its children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Hierarchy {
    #[default]
    TopDown,
    Defer,
    /// A Hierarchy property (406/10) says, field by field.
    ByProperty,
}

/// The status number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    pub blanked: bool,
    pub subordinate: Subordinate,
    pub usage: Use,
    pub hierarchy: Hierarchy,
}

/// The fields of a directory entry that describe the entity, rather than where its parameters lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub kind: Kind,
    pub form: i16,
    /// A negated pointer to a definition, or 0.
    pub structure: i32,
    /// A pattern number (1 is solid), or a negated pointer.
    pub line_font: i32,
    /// A level number, or a negated pointer to a Definition Levels property.
    pub level: i32,
    pub matrix: Pointer,
    pub status: Status,
    /// In steps of Global parameter 17 over parameter 16; 0 leaves it to the receiver.
    pub line_weight: i32,
    /// A colour number, or a negated pointer to a Color Definition.
    pub color: i32,
}

impl Status {
    /// From the four pairs of digits. A flag that the standard does not define is read as 00.
    fn from_number(number: i32) -> Self {
        use Use::*;
        fn flag<T: Copy + Default>(digits: i32, values: &[T]) -> T {
            values.get((digits % 100) as usize).copied().unwrap_or_default()
        }
        let subordinates = [Subordinate::Independent, Subordinate::Physical, Subordinate::Logical, Subordinate::Both];
        Self {
            blanked: number / 1_000_000 == 1,
            subordinate: flag(number / 10_000, &subordinates),
            usage: flag(number / 100, &[Geometry, Annotation, Definition, Other, Positional, Parametric, Construction]),
            hierarchy: flag(number, &[Hierarchy::TopDown, Hierarchy::Defer, Hierarchy::ByProperty]),
        }
    }

    /// Whether the entity exists only as part of another.
    pub fn is_physically_dependent(self) -> bool {
        matches!(self.subordinate, Subordinate::Physical | Subordinate::Both)
    }
}

impl Entry {
    /// From the values of the fields, by their numbers; `None` if one that matters cannot be read.
    #[inline]
    pub(super) fn from_fields(field: impl Fn(usize) -> Option<i32>) -> Option<Self> {
        Some(Self {
            kind: Kind(field(1)?.try_into().ok()?),
            form: field(15)?.try_into().ok()?,
            structure: field(3)?,
            line_font: field(4)?,
            level: field(5)?,
            matrix: Pointer(field(7)?.unsigned_abs()),
            status: Status::from_number(field(9)?),
            line_weight: field(12)?,
            color: field(13)?,
        })
    }

    pub fn is(&self, kind: Kind, form: i16) -> bool {
        self.kind == kind && self.form == form
    }

    /// Independent, visible geometry on no level.
    pub fn new(kind: Kind, form: i16) -> Self {
        Self { kind, form, ..Self::default() }
    }

    /// The same, physically dependent on whatever points to it.
    pub fn dependent(mut self) -> Self {
        self.status.subordinate = Subordinate::Physical;
        self
    }

    pub fn used_as(mut self, usage: Use) -> Self {
        self.status.usage = usage;
        self
    }

    /// The same, leaving its children their own levels and colours.
    pub fn deferring(mut self) -> Self {
        self.status.hierarchy = Hierarchy::Defer;
        self
    }
}
