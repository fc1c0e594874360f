//! Follows a file's pointers from definitions to members, and from instances back to definitions.
//!
//! Each definition's members are gathered into [`Contents`], and what those hold decides whether it is a
//! figure, a padstack, a package or a step. This is the only room that recurses through entities.

mod definitions;
mod drawings;
mod external;
mod groups;
mod implementors;
mod instances;
mod kinds;
mod members;
mod own;
mod points;
mod top_level;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::definitions::Defined;
pub use self::external::{Libraries, Shelf};
pub use self::top_level::read_top_level;
use super::artwork::ItemReader;
use super::contents::{Added, Contents, Copies};
use super::levels::{self, Levels};
use super::nets::{self, Nets};
use super::output::{Found, Output};
use super::padstacks::{BareHoles, HoleReader, Padstacks};
use super::parts::{Footprints, PartReader};
use super::properties::PropertyReader;
use super::source::Source;
use super::steps::Steps;
use crate::error::Result;
use crate::iges::{Entity, Pointer};
use crate::lep::Repeat;

/// The serial number of what has gone into a drawing that is left out, and so is not loose.
const IN_A_DRAWING: u32 = u32::MAX;

/// The last time that an entity was gathered.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// The serial number of the contents that it went into; 0 if it has not been gathered.
    serial: u32,
    added: Added,
}

/// A file whose levels and nets are known, and whose members can therefore be read.
pub struct OpenFile<'a> {
    source: Source<'a>,
    levels: Rc<Levels<'a>>,
    properties: PropertyReader<'a>,
    nets: Nets<'a>,
    /// One for each entity.
    visits: Vec<Visit>,
    /// What each definition has become; `None` for one that is left out.
    defined: FxHashMap<Pointer, Option<Defined>>,
    /// By its members, what one copy of a pattern on a panel amounts to.
    patterns: FxHashMap<Vec<Pointer>, Vec<Repeat>>,
}

impl<'a> OpenFile<'a> {
    pub fn read(source: Source<'a>, out: &mut Output) -> Result<Self> {
        let levels = Rc::new(Levels::read(source, out));
        let mut properties = PropertyReader::new(source, Rc::clone(&levels));
        let nets = Nets::read(source, Rc::clone(&levels), &mut properties, out)?;
        // The physical layers are the input's, whatever a referenced file says of them.
        if !source.referenced {
            if !levels.has_layers {
                levels::infer_layers(&levels, nets::levels_of_joins(&nets, out), out);
            } else if source.foreign {
                levels::keep_stated_layers(out);
            }
        } else if source.foreign {
            levels::find_generic_levels(out);
        }
        let (mut visits, mut defined) = (vec![Visit::default(); source.file.entity_count()], FxHashMap::default());
        if source.foreign {
            for pointer in drawings::leave_out(source, &nets, out) {
                source.mark_read(pointer);
                if drawings::is_definition(source.entity(pointer)) {
                    defined.insert(pointer, None);
                } else {
                    visits[pointer.index()].serial = IN_A_DRAWING;
                }
            }
        }
        Ok(Self { source, levels, properties, nets, visits, defined, patterns: FxHashMap::default() })
    }

    #[inline]
    fn item_reader<'r>(&'r mut self, out: &'r mut Output) -> ItemReader<'r, 'a> {
        ItemReader {
            source: self.source,
            levels: &self.levels,
            nets: &self.nets,
            properties: &mut self.properties,
            out,
        }
    }
}

pub struct Walker<'a> {
    /// The file that is being read: the input, but while a reference is followed.
    file: OpenFile<'a>,
    libraries: Libraries<'a>,
    out: &'a mut Output,
    copies: Copies,
    padstacks: Padstacks,
    bare_holes: BareHoles,
    footprints: Footprints,
    steps: Steps,
    last_serial: u32,
}

impl<'a> Walker<'a> {
    pub fn new(file: OpenFile<'a>, libraries: Libraries<'a>, out: &'a mut Output) -> Self {
        Self {
            file,
            libraries,
            out,
            copies: Copies::default(),
            padstacks: Padstacks::default(),
            bare_holes: BareHoles::default(),
            footprints: Footprints::default(),
            steps: Steps::default(),
            last_serial: 0,
        }
    }

    pub fn into_steps(self) -> Steps {
        self.steps
    }

    fn new_contents(&mut self) -> Contents {
        self.last_serial += 1;
        Contents { serial: self.last_serial, ..Contents::default() }
    }

    /// Does something that follows the entity's pointers, and so could come back to it.
    fn within<T>(&mut self, entity: Entity<'_>, work: impl FnOnce(&mut Self) -> Found<T>) -> Found<T> {
        let source = self.file.source;
        source.enter(entity, &mut self.out.budget)?;
        let found = work(self);
        source.leave(entity, &mut self.out.budget);
        found
    }

    #[inline]
    fn items(&mut self) -> ItemReader<'_, 'a> {
        self.file.item_reader(self.out)
    }

    fn holes(&mut self) -> HoleReader<'_, 'a> {
        let OpenFile { source, levels, nets, .. } = &self.file;
        HoleReader { source: *source, levels, nets, bare_holes: &mut self.bare_holes, out: self.out }
    }

    fn parts(&mut self) -> PartReader<'_, 'a> {
        PartReader {
            source: self.file.source,
            properties: &mut self.file.properties,
            copies: &mut self.copies,
            footprints: &mut self.footprints,
            out: self.out,
        }
    }
}
