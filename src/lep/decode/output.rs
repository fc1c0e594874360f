//! The design as it grows, and what every file that adds to it shares.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::external::Libraries;
use super::kept::Extent;
use super::packages::Footprint;
use super::steps::Draft;
use super::too_deep;
use super::underside::Opposites;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Tolerance, Unit};
use crate::iges::File;
use crate::lep::{Design, FigureId, Item, LevelId, Net, PackageId, PadstackId, Table};
use crate::limits;
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind, Warnings};

/// What an object costs besides its vertices, in vertices: about their ratio in memory.
pub const OBJECT: usize = 8;

/// The kinds of thing whose names must differ.
#[derive(Clone, Copy, Debug)]
pub enum Named {
    Level,
    /// Figures and padstacks.
    Subfigure,
    Package,
    Step,
}

/// The copies made of definitions, by the bits of their scale.
#[derive(Default)]
pub struct Variants {
    pub figures: FxHashMap<(FigureId, u64), FigureId>,
    pub packages: FxHashMap<(PackageId, u64), PackageId>,
    /// Also by the level field that their lands inherit.
    pub padstacks: FxHashMap<(PadstackId, u64, i32), PadstackId>,
    /// The lands of those padstacks in which some inherit their level, as they were defined.
    pub inheriting: FxHashMap<PadstackId, Vec<Item>>,
    /// The padstacks made for holes outside any, by size, plating, span and level.
    pub bare_holes: FxHashMap<(u64, bool, (u32, u32), LevelId), PadstackId>,
}

pub struct Output {
    pub design: Design,
    pub tolerance: Tolerance,
    pub warnings: Warnings,
    /// The levels by the numbers of the first file, and those that no map lists.
    pub levels: FxHashMap<i32, LevelId>,
    /// The physical layers of the first file that hold no copper, in order.
    pub other_layers: Vec<u32>,
    /// One for each flow. Until a step is finished, its members' nets index this table.
    pub flows: Table<Net>,
    /// One for each step.
    pub drafts: Vec<Draft>,
    /// One for each package.
    pub footprints: Vec<Rc<Footprint>>,
    /// One for each property.
    pub extents: Vec<Extent>,
    /// Properties on all objects together, were none shared.
    pub expanded_properties: u64,
    pub variants: Variants,
    pub opposites: Opposites,
    pub libraries: Libraries,
    /// How many entities are being decoded, one inside another.
    pub depth: usize,
    /// The last number given to a `Contents`.
    pub stamp: u32,
    /// The vertices that may yet be made.
    allowance: u64,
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
    pub fn new(file: &File, folder: Option<&Path>) -> Self {
        let unit = file.global.unit_mm().map_or(Unit::Inch, nearest_unit);
        Self {
            design: Design { unit, revised: file.global.modified(), ..Design::default() },
            tolerance: unit.tolerance(),
            warnings: Warnings::default(),
            levels: FxHashMap::default(),
            other_layers: Vec::new(),
            flows: Table::default(),
            drafts: Vec::new(),
            footprints: Vec::new(),
            extents: Vec::new(),
            expanded_properties: 0,
            variants: Variants::default(),
            opposites: Opposites::default(),
            libraries: Libraries::new(folder),
            depth: 0,
            stamp: 0,
            allowance: limits::COPIED_VERTICES,
            scopes: Default::default(),
        }
    }

    /// Allows for what a file spells out, so that only copies count against the limit.
    pub fn allow_for(&mut self, file: &File) {
        self.allowance += (2 * (file.parameter_count() + OBJECT * file.entity_count())) as u64;
    }

    #[inline]
    pub fn spend(&mut self, vertices: usize, position: Position) -> Result<()> {
        self.allowance = self.allowance.checked_sub(vertices as u64).ok_or_else(|| {
            let message = format!("the file's arrays and instances expand past {} vertices", limits::COPIED_VERTICES);
            Error::new(ErrorKind::Limit, position, message)
        })?;
        Ok(())
    }

    /// Enters one more level of nesting, which the caller leaves again.
    pub fn descend(&mut self, position: Position) -> Result<()> {
        // Twice, since blanked members add a definition at each level; `verify` applies the limit itself.
        if self.depth > 2 * limits::DEPTH {
            return Err(too_deep(position));
        }
        self.depth += 1;
        Ok(())
    }

    /// The name, or a free one like it, with a warning if that is because of a clash.
    pub fn claim(&mut self, named: Named, wanted: &str, position: Position) -> Name {
        let name = self.design.names.intern(wanted);
        let claimed = self.derive(named, name);
        if claimed != name && !name.is_empty() {
            self.warnings.add(WarningKind::DuplicateName, position, format_args!("{} {wanted:?}", named.noun()));
        }
        claimed
    }

    /// A free name for something that decoding makes.
    pub fn derive(&mut self, named: Named, like: Name) -> Name {
        self.scopes[named as usize].claim(&mut self.design.names, like, named.noun())
    }

    /// The figure at this scale.
    pub fn scaled_figure(&mut self, id: FigureId, scale: f64, position: Position) -> Result<FigureId> {
        if let Some(&scaled) = self.variants.figures.get(&(id, scale.to_bits())) {
            return Ok(scaled);
        }
        let (first, scope) = (self.design.figures.len(), &mut self.scopes[Named::Subfigure as usize]);
        let scaled =
            self.design.scaled_figure(id, scale, Default::default(), &mut |names, like| scope.claim(names, like, ""));
        let mut cost = 0;
        for figure in self.design.figures.iter_mut().skip(first) {
            figure.items.retain_mut(|item| super::shapes::tidy(&mut item.shape));
            cost += OBJECT + figure.items.iter().map(|item| super::contents::cost(&item.shape)).sum::<usize>();
        }
        self.spend(cost, position)?;
        self.variants.figures.insert((id, scale.to_bits()), scaled);
        Ok(scaled)
    }

    /// Turns the drafts into steps, and makes sure of all that [`Design`] promises.
    pub fn finish(&mut self) -> Result<()> {
        for draft in std::mem::take(&mut self.drafts) {
            let step = self.step_of(draft);
            self.design.steps.push(step);
        }
        self.give_levels();
        super::verify::verify(&self.design)?;
        self.drop_supplied_tags();
        Ok(())
    }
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
