//! What must be known of a whole file before any entity of it can be understood.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::tags::classify;
use super::{Class, Frame, Source};
use crate::geometry::Tolerance;
use crate::iges::code::PHYSICAL;
use crate::iges::{Entity, File, Kind, Pointer, Pointers, SYSTEM, Use, form};
use crate::lep::decode::output::Output;
use crate::lep::tag::Tag;
use crate::warning::WarningKind;

/// What is known of one entity. The cells change as the file is read.
#[derive(Debug)]
pub struct Facts {
    pub(super) class: Class,
    /// Whether it is part of another entity, whatever its status number says.
    pub is_owned: bool,
    /// Whether a network subfigure lists it among its connect points, and so will read it.
    pub is_pin: Cell<bool>,
    /// Whether the design accounts for it.
    pub is_read: Cell<bool>,
    /// Whether its pointers are being followed, so that meeting it again is a cycle.
    pub is_entered: Cell<bool>,
}

/// How a foreign file uses a definition.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// Its last instance, or null.
    pub instance: Pointer,
    /// Some instance hands a level down to it.
    pub inherits_level: bool,
    /// It shows a connect point, as a padstack does.
    pub shows_pin: bool,
    /// Some instance has a part number, a reference designator or a side.
    pub is_part: bool,
    /// Some instance is tagged `top_level_assembly_instance`.
    pub is_top_level: bool,
}

pub struct Survey {
    /// Whether another system wrote the file. Our own files tag all that they mean, so nothing is inferred.
    pub foreign: bool,
    /// Whether an external reference led to it.
    pub referenced: bool,
    /// Units of the design in one of the file's.
    pub factor: f64,
    /// The design's tolerance.
    pub tolerance: Tolerance,
    pub definitions: Vec<Pointer>,
    pub flows: Vec<Pointer>,
    pub level_maps: Vec<Pointer>,
    /// The entities that are not flagged as part of another.
    pub independent: Vec<Pointer>,
    pub(super) has_physical_flows: bool,
    pub(super) entities: Vec<Facts>,
    usages: FxHashMap<Pointer, Usage>,
    /// By curve, the Sectioned Area that it bounds.
    fills: FxHashMap<Pointer, Pointer>,
    /// By matrix, what it has been found to do.
    pub(super) frames: RefCell<FxHashMap<Pointer, Frame>>,
}

impl Survey {
    pub fn of_input(file: &File, out: &mut Output) -> Self {
        out.budget.allow_for(file);
        let mut survey = Self {
            foreign: file.global.native_system() != SYSTEM,
            referenced: false,
            factor: unit_factor(file, out),
            tolerance: out.tolerance,
            definitions: Vec::new(),
            flows: Vec::new(),
            level_maps: Vec::new(),
            independent: Vec::new(),
            has_physical_flows: false,
            entities: Vec::with_capacity(file.entity_count()),
            usages: FxHashMap::default(),
            fills: FxHashMap::default(),
            frames: RefCell::default(),
        };
        for entity in file.entities() {
            survey.list(file, entity);
        }
        if survey.foreign {
            for entity in file.entities() {
                survey.record_parts(file, entity);
                survey.record_usage(file, entity);
            }
        }
        survey
    }

    pub fn of_referenced(file: &File, out: &mut Output) -> Self {
        Self { referenced: true, ..Self::of_input(file, out) }
    }

    pub fn usage(&self, definition: Pointer) -> Usage {
        self.usages.get(&definition).copied().unwrap_or_default()
    }

    /// The Sectioned Area that a curve bounds.
    #[inline]
    pub fn fill_of(&self, curve: Pointer) -> Option<Pointer> {
        self.fills.get(&curve).copied()
    }

    #[inline]
    fn list(&mut self, file: &File, entity: Entity<'_>) {
        match entity.kind {
            Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION => self.definitions.push(entity.pointer),
            Kind::ASSOCIATIVITY if entity.form == form::FLOW => {
                self.has_physical_flows |= entity.integer(8) == PHYSICAL;
                self.flows.push(entity.pointer);
            }
            Kind::PROPERTY if entity.form == form::LEVEL_MAP => self.level_maps.push(entity.pointer),
            // In format 1 the curve is annotation, and only the Sectioned Area is listed and tagged.
            Kind::SECTIONED_AREA if !self.foreign => {
                if let Some(outer) = file.get(entity.pointer_at(1)).filter(|outer| outer.status.usage == Use::Geometry)
                {
                    self.fills.insert(outer.pointer, entity.pointer);
                }
            }
            _ => {}
        }
        if !entity.status.is_physically_dependent() {
            self.independent.push(entity.pointer);
        }
        self.entities.push(Facts {
            class: classify(file, entity),
            is_owned: false,
            is_pin: Cell::new(false),
            is_read: Cell::new(false),
            is_entered: Cell::new(false),
        });
    }

    /// Records which entities are parts of this one, since status numbers are often wrong.
    fn record_parts(&mut self, file: &File, entity: Entity<'_>) {
        let parts = match entity.kind {
            Kind::ASSOCIATIVITY | Kind::DRAWING => Pointers::default(),
            Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY => entity.pointers(1, 1),
            Kind::FLASH => entity.pointers(6, 1),
            Kind::PLANE => entity.pointers(5, 1),
            _ => entity.members(),
        };
        for part in parts.chain(entity.connect_points()).chain(entity.properties()) {
            if file.get(part).is_some() {
                self.entities[part.index()].is_owned = true;
            }
        }
        for pin in entity.connect_points() {
            if file.get(pin).is_some() {
                self.entities[pin.index()].is_pin.set(true);
            }
        }
        if entity.kind == Kind::SECTIONED_AREA {
            self.fills.extend(entity.boundaries().map(|curve| (curve, entity.pointer)));
        }
    }

    /// Records what a connect point or an instance says of the definition that it leads to.
    fn record_usage(&mut self, file: &File, entity: Entity<'_>) {
        match entity.kind {
            Kind::CONNECT_POINT => {
                let definition = match file.get(entity.pointer_at(4)) {
                    Some(symbol) if symbol.kind == Kind::SUBFIGURE_INSTANCE => symbol.pointer_at(1),
                    Some(symbol) => symbol.pointer,
                    None => return,
                };
                self.usages.entry(definition).or_default().shows_pin = true;
            }
            Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE | Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY => {
                let source = Source::new(file, self);
                let (says, hands_down) = (source.says(entity), source.hands_level_down(entity));
                let usage = self.usages.entry(entity.pointer_at(1)).or_default();
                usage.instance = entity.pointer;
                usage.inherits_level |= hands_down && entity.level != 0;
                usage.is_top_level |= says.tag(Tag::TopLevel);
                usage.is_part |= says.tag(Tag::InstanceSide)
                    || says.form(form::PART_NUMBER)
                    || says.form(form::REFERENCE_DESIGNATOR);
            }
            _ => {}
        }
    }
}

/// Units of the design in one of the file's, with the model space scale divided out.
fn unit_factor(file: &File, out: &mut Output) -> f64 {
    const INCH: f64 = 25.4;
    let mut or_default = |value: Option<f64>, default, subject| {
        value.unwrap_or_else(|| {
            out.warnings.add(WarningKind::InvalidValue, file.global.position, subject);
            default
        })
    };
    let unit = or_default(file.global.unit_mm(), INCH, "the unit is unknown and is taken to be the inch");
    let scale =
        or_default(file.global.model_scale(), 1.0, "the model space scale is not positive and is taken to be 1");
    unit / out.design.unit.mm() / scale
}
