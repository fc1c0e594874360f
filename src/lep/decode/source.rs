//! What is known of one file and of each of its entities.

use rustc_hash::FxHashMap;

use super::attached::Class;
use super::contents::Shown;
use super::definitions::Built;
use super::frame::Frame;
use super::output::Output;
use crate::iges::code::LOGICAL;
use crate::iges::{Entity, File, Pointer, SYSTEM};
use crate::lep::{LevelId, NetId, PropertyId};
use crate::warning::WarningKind;

/// What is known of one entity.
#[derive(Clone, Copy, Debug, Default)]
pub struct Note {
    /// The flow that it is, or is a member of.
    pub net: Option<NetId>,
    /// The `Contents` that it was last gathered into, and what it became there.
    pub stamp: u32,
    pub shown: Shown,
    /// For a property.
    pub class: Class,
    pub kept: Option<PropertyId>,
    /// Whether the design accounts for it.
    pub seen: bool,
    /// Whether it is part of another entity, whatever its status number says.
    pub owned: bool,
    /// Whether a network subfigure lists it among its connect points.
    pub pin: bool,
    /// Whether it is being decoded, so that meeting it again is a cycle.
    pub open: bool,
}

/// How a definition is used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// Its last instance, or null.
    pub instance: Pointer,
    /// Some instance hands a level down to it.
    pub on_level: bool,
    /// It shows a connect point, as a padstack does.
    pub on_pin: bool,
    /// Some instance has a part number, a reference designator or a side.
    pub as_part: bool,
    pub on_top: bool,
}

/// What is known of one file.
pub struct Source {
    notes: Vec<Note>,
    /// Whether another system wrote it. Our own files tag all that they mean, so nothing is inferred.
    pub foreign: bool,
    /// Whether it is only referenced.
    pub external: bool,
    /// Units of the design in one of its own.
    pub factor: f64,
    /// Whether it has a physical netlist, beside which a schematic is left out.
    pub physical: bool,
    pub definitions: Vec<Pointer>,
    /// Entities that are not flagged as part of another.
    pub independent: Vec<Pointer>,
    pub flows: Vec<Pointer>,
    pub usage: FxHashMap<Pointer, Usage>,
    /// By curve, the Sectioned Area that it bounds.
    pub fills: FxHashMap<Pointer, Pointer>,
    pub levels: FxHashMap<i32, LevelId>,
    /// Whether a map gives the levels their physical layers.
    pub has_layers: bool,
    /// By level number, a Line Widening that applies to the whole level.
    pub level_widenings: FxHashMap<i32, Pointer>,
    pub frames: FxHashMap<Pointer, Frame>,
    /// `None` for a definition that is left out.
    pub built: FxHashMap<Pointer, Option<Built>>,
    /// Kept to be reused.
    pub scratch: Vec<PropertyId>,
}

impl Source {
    pub fn new(file: &File, out: &mut Output) -> Self {
        let mut or_default = |value: Option<f64>, default, subject| {
            value.unwrap_or_else(|| {
                out.warnings.add(WarningKind::InvalidValue, file.global.position, subject);
                default
            })
        };
        let unit = or_default(file.global.unit_mm(), 25.4, "the unit is unknown and is taken to be the inch");
        let scale =
            or_default(file.global.model_scale(), 1.0, "the model space scale is not positive and is taken to be 1");
        out.allow_for(file);
        Self {
            notes: vec![Note::default(); file.entity_count()],
            foreign: file.global.native_system() != SYSTEM,
            external: false,
            factor: unit / out.design.unit.mm() / scale,
            physical: false,
            definitions: Vec::new(),
            independent: Vec::new(),
            flows: Vec::new(),
            usage: FxHashMap::default(),
            fills: FxHashMap::default(),
            levels: FxHashMap::default(),
            has_layers: false,
            level_widenings: FxHashMap::default(),
            frames: FxHashMap::default(),
            built: FxHashMap::default(),
            scratch: Vec::new(),
        }
    }

    #[inline]
    pub fn note(&self, pointer: Pointer) -> &Note {
        &self.notes[pointer.index()]
    }

    #[inline]
    pub fn note_mut(&mut self, pointer: Pointer) -> &mut Note {
        &mut self.notes[pointer.index()]
    }

    /// Unlike [`Self::note`], this takes any pointer.
    #[inline]
    pub fn class(&self, pointer: Pointer) -> Class {
        self.notes.get(pointer.index()).filter(|_| pointer.0 % 2 == 1).map_or(Class::Stray, |note| note.class)
    }

    pub fn usage(&self, definition: Pointer) -> Usage {
        self.usage.get(&definition).copied().unwrap_or_default()
    }

    /// Whether the flow or network instance belongs to a schematic that shares the file with a layout.
    pub fn is_schematic(&self, entity: Entity<'_>) -> bool {
        self.physical && entity.integer(8) == LOGICAL
    }
}
