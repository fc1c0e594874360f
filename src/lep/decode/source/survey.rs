//! What must be known of a whole file before any entity of it can be understood.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::tags::classify;
use super::{Class, Frame, Grouped, Implementors, Source};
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
    /// Its top-level instance, else its last, or null.
    pub instance: Pointer,
    /// Some instance hands a level down to it.
    pub inherits_level: bool,
    /// It shows a connect point, as a padstack does.
    pub shows_pin: bool,
    /// Such a connect point has a hole.
    pub shows_hole: bool,
    /// Some instance has a part number, a reference designator, a side or a package's name.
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
    /// The groups that have an Object Type.
    pub associativities: Vec<Pointer>,
    /// The entities that name their layer by a tag.
    pub layer_tagged: Vec<Pointer>,
    pub(super) grouped: FxHashSet<(Pointer, Grouped)>,
    pub(super) has_physical_flows: bool,
    pub(super) entities: Vec<Facts>,
    /// By definition, the name that the file's index gives it, where that is not its own.
    library_names: FxHashMap<Pointer, String>,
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
            associativities: Vec::new(),
            layer_tagged: Vec::new(),
            grouped: FxHashSet::default(),
            has_physical_flows: false,
            entities: Vec::with_capacity(file.entity_count()),
            library_names: FxHashMap::default(),
            usages: FxHashMap::default(),
            fills: FxHashMap::default(),
            frames: RefCell::default(),
        };
        for entity in file.entities() {
            survey.list(file, entity);
        }
        if survey.foreign {
            for entity in file.entities() {
                let entity = Source::new(file, &survey).laid_out(entity);
                survey.record_parts(file, entity);
                survey.record_meanings(file, entity);
                survey.record_usage(file, entity);
                survey.record_library_names(file, entity);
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

    /// The name by which other files refer to a definition of this library, if that is not its own.
    #[inline]
    pub fn library_name(&self, definition: Pointer) -> Option<&str> {
        self.library_names.get(&definition).filter(|_| !self.referenced).map(String::as_str)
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
            class: classify(file, self.foreign, entity),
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

    /// Records the entity's layer tag, and what it says of others if it is a group or of an implementor's type.
    fn record_meanings(&mut self, file: &File, entity: Entity<'_>) {
        let source = Source::new(file, self);
        let is_layer_tagged = source.layer_tag(entity).is_some();
        let is_associativity = entity.kind == Kind::ASSOCIATIVITY && source.object(entity).is_some();
        let grouped = source.grouped_by(entity);
        let parts: Vec<_> = match source.implementors(entity) {
            Some(Implementors::Locator { targets: parts, .. } | Implementors::CompositeArea(parts)) => {
                parts.into_iter().map(|part| part.pointer).collect()
            }
            None => Vec::new(),
        };
        if is_layer_tagged {
            self.layer_tagged.push(entity.pointer);
        }
        if is_associativity {
            self.associativities.push(entity.pointer);
        }
        self.grouped.extend(grouped);
        for part in parts {
            self.entities[part.index()].is_owned = true;
        }
    }

    fn record_library_names(&mut self, file: &File, index: Entity<'_>) {
        if !index.is(Kind::ASSOCIATIVITY, form::FILE_INDEX) {
            return;
        }
        for entry in 1..=index.count(1) {
            let (name, pointer) = (index.string(2 * entry), index.pointer_at(2 * entry + 1));
            if file.get(pointer).is_some_and(|definition| definition.string(2) != name) {
                self.library_names.insert(pointer, name.to_owned());
            }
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
                let has_hole = Source::new(file, self).says(entity).has_hole();
                let usage = self.usages.entry(definition).or_default();
                usage.shows_pin = true;
                usage.shows_hole |= has_hole;
            }
            Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE | Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY => {
                let source = Source::new(file, self);
                let (says, hands_down) = (source.says(entity), source.hands_level_down(entity));
                let usage = self.usages.entry(entity.pointer_at(1)).or_default();
                // A drawing may place the board again, without its designator and its pins' nets.
                if !usage.is_top_level || says.tag(Tag::TopLevel) {
                    usage.instance = entity.pointer;
                }
                usage.inherits_level |= hands_down && entity.level != 0;
                usage.is_top_level |= says.tag(Tag::TopLevel);
                usage.is_part |=
                    [Tag::InstanceSide, Tag::InstanceRotation, Tag::StandardName].iter().any(|&tag| says.tag(tag))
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
