//! The design as it grows. The input and every file that it refers to add to the same one.

mod budget;
mod levels;
mod properties;
mod skip;
mod verify;

use std::fmt::Display;

pub use self::budget::{Budget, OBJECT, cost};
use self::levels::LevelNumbers;
use self::properties::PropertySizes;
pub use self::skip::{Found, OUT_OF_PLANE, Skip, cycle, too_deep};
pub use self::verify::verify;
use crate::error::Result;
use crate::geometry::{Tolerance, Unit};
use crate::iges::{Entity, File};
use crate::lep::{Design, FigureId, Net, PropertySet, Table};
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind, Warnings};

/// The kinds of thing whose names must differ.
#[derive(Clone, Copy, Debug)]
pub enum Named {
    Level,
    /// Figures and padstacks.
    Subfigure,
    Package,
    Step,
}

impl Named {
    fn noun(self) -> &'static str {
        match self {
            Self::Level => "level",
            Self::Subfigure => "figure",
            Self::Package => "package",
            Self::Step => "board",
        }
    }
}

pub struct Output {
    pub design: Design,
    pub tolerance: Tolerance,
    pub warnings: Warnings,
    pub budget: Budget,
    /// One for each flow. Until a step is finished, its members' nets index this table.
    pub flows: Table<Net>,
    level_numbers: LevelNumbers,
    property_sizes: PropertySizes,
    /// The names that are taken, for each of [`Named`].
    scopes: [Scope; 4],
}

/// The unit of the model that is in the same system as a unit of this many millimetres.
fn nearest_unit(mm: f64) -> Unit {
    match mm {
        0.001 => Unit::Micron,
        1.0 | 10.0 | 1e3 | 1e6 => Unit::Millimetre,
        _ => Unit::Inch,
    }
}

impl Output {
    /// An empty design in the input's unit.
    pub fn new(input: &File) -> Self {
        let unit = input.global.unit_mm().map_or(Unit::Inch, nearest_unit);
        Self {
            design: Design { unit, revised: input.global.modified(), ..Design::default() },
            tolerance: unit.tolerance(),
            warnings: Warnings::default(),
            budget: Budget::new(),
            flows: Table::default(),
            level_numbers: LevelNumbers::default(),
            property_sizes: PropertySizes::default(),
            scopes: Default::default(),
        }
    }

    pub fn warn(&mut self, kind: WarningKind, entity: Entity<'_>, subject: impl Display) {
        self.warnings.add(kind, entity.position(), subject);
    }

    /// Ends the trouble with one entity in a warning, unless it is fatal.
    #[inline]
    pub fn or_warn<T>(&mut self, entity: Entity<'_>, found: Found<T>) -> Result<Option<T>> {
        match found {
            Ok(found) => return Ok(Some(found)),
            Err(Skip::Fatal(error)) => return Err(error),
            Err(Skip::Warn(kind, subject)) => self.warn(kind, entity, subject),
            Err(Skip::Reported) => {}
        }
        Ok(None)
    }

    /// The name that a file states, or a free one like it, with a warning if that is because of a clash.
    pub fn claim_name(&mut self, named: Named, wanted: &str, position: Position) -> Name {
        let name = self.design.names.intern(wanted);
        let claimed = self.free_name(named, name);
        if claimed != name && !name.is_empty() {
            self.warnings.add(WarningKind::DuplicateName, position, format_args!("{} {wanted:?}", named.noun()));
        }
        claimed
    }

    /// A free name for something that decoding makes.
    pub fn free_name(&mut self, named: Named, like: Name) -> Name {
        self.scopes[named as usize].claim(&mut self.design.names, like, named.noun())
    }

    /// Adds a copy of a figure, and of those that it instances, at another scale and under free names.
    pub fn add_scaled_figure(&mut self, id: FigureId, scale: f64) -> FigureId {
        let scope = &mut self.scopes[Named::Subfigure as usize];
        self.design.scaled_figure(id, scale, PropertySet::default(), &mut |names, like| scope.claim(names, like, ""))
    }
}
