//! What must be known of a whole file before any entity of it can be understood.

use rustc_hash::FxHashMap;

use super::attached::{Class, FLOW};
use super::contents::Shown;
use super::definitions::Built;
use super::frame::Frame;
use super::output::Output;
use super::{Decoder, Found};
use crate::error::{Error, ErrorKind, Result};
use crate::iges::{Entity, File, Kind, Pointer, SYSTEM, form};
use crate::lep::tag::Tag;
use crate::lep::{LevelId, Net, NetId, PropertyId, Shape};
use crate::limits;
use crate::warning::{Position, WarningKind};

/// The type flags of flows and network subfigures.
const LOGICAL: i32 = 1;
const PHYSICAL: i32 = 2;

const PARTS_OF_OTHERS: &str = "curves and notes that are parts of other entities";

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
    physical: bool,
    pub definitions: Vec<Pointer>,
    /// Entities that are not flagged as part of another.
    pub independent: Vec<Pointer>,
    pub flows: Vec<Pointer>,
    pub usage: FxHashMap<Pointer, Usage>,
    /// By curve, the Sectioned Area that it bounds.
    pub fills: FxHashMap<Pointer, Pointer>,
    pub levels: FxHashMap<i32, LevelId>,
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

impl<'a> Decoder<'a> {
    pub(super) fn survey(&mut self) -> Result<()> {
        for entity in self.file.entities() {
            match entity.kind {
                Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION => self.source.definitions.push(entity.pointer),
                Kind::ASSOCIATIVITY if entity.form == form::FLOW => {
                    self.source.physical |= entity.integer(8) == PHYSICAL;
                    self.source.flows.push(entity.pointer);
                }
                Kind::PROPERTY if entity.form == form::LEVEL_MAP => self.level_map(entity),
                _ => {}
            }
            if !entity.status.is_physically_dependent() {
                self.source.independent.push(entity.pointer);
            }
            if self.source.foreign {
                self.note_references(entity);
            }
        }
        self.survey_flows()?;
        self.survey_levels();
        Ok(())
    }

    /// Records what the entity's pointers say of their targets, since status numbers are often wrong.
    fn note_references(&mut self, entity: Entity<'a>) {
        let (file, pointer) = (self.file, |index| entity.pointers(index, 1));
        let parts = match entity.kind {
            Kind::ASSOCIATIVITY | Kind::DRAWING => Default::default(),
            Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY => pointer(1),
            Kind::FLASH => pointer(6),
            Kind::PLANE => pointer(5),
            _ => entity.members(),
        };
        for part in parts.chain(entity.connect_points()).chain(entity.properties()).filter_map(|part| file.get(part)) {
            self.source.note_mut(part.pointer).owned = true;
        }
        for pin in entity.connect_points().filter_map(|pin| file.get(pin)) {
            self.source.note_mut(pin.pointer).pin = true;
        }
        match entity.kind {
            Kind::SECTIONED_AREA => self.source.fills.extend(entity.boundaries().map(|curve| (curve, entity.pointer))),
            Kind::CONNECT_POINT => {
                let shown = file.get(entity.pointer_at(4));
                let definition =
                    shown.map(|e| if e.kind == Kind::SUBFIGURE_INSTANCE { e.pointer_at(1) } else { e.pointer });
                self.source.usage.entry(definition.unwrap_or_default()).or_default().on_pin = true;
            }
            Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE | Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY => {
                let (says, hands_down) = (self.says(entity), self.hands_level_down(entity));
                let usage = self.source.usage.entry(entity.pointer_at(1)).or_default();
                usage.instance = entity.pointer;
                usage.on_level |= hands_down && entity.level != 0;
                usage.on_top |= says.tag(Tag::TopLevel);
                usage.as_part |= says.tag(Tag::InstanceSide)
                    || says.form(form::PART_NUMBER)
                    || says.form(form::REFERENCE_DESIGNATOR);
            }
            _ => {}
        }
    }

    fn survey_flows(&mut self) -> Result<()> {
        let flows = self.source.flows.iter().map(|&flow| self.entity(flow));
        let flows: Vec<_> = flows.filter(|&flow| !self.source.is_schematic(flow)).collect();
        let trunks: FxHashMap<_, _> =
            flows.iter().flat_map(|&flow| flow.continuations().map(move |branch| (branch, flow))).collect();
        for &flow in &flows {
            // A branch belongs to the net of the flow that it continues, unless it has a name of its own.
            let mut ancestors =
                std::iter::successors(Some(flow), |branch| trunks.get(&branch.pointer).copied()).take(limits::DEPTH);
            let trunk = ancestors.clone().find(|flow| flow.flow_names().any(|name| !name.is_empty()));
            let trunk = trunk.or_else(|| ancestors.by_ref().last()).unwrap_or(flow);
            let net = self.net_of_flow(trunk)?;
            *self.source.note_mut(flow.pointer) =
                Note { net: Some(net), seen: true, ..*self.source.note(flow.pointer) };
            for member in flow.links().chain(flow.joins()) {
                let joined = self.join(flow, member, net);
                self.or_warn(flow, joined)?;
            }
        }
        Ok(())
    }

    fn net_of_flow(&mut self, flow: Entity<'a>) -> Result<NetId> {
        if let Some(net) = self.source.note(flow.pointer).net {
            return Ok(net);
        }
        let (says, properties) = self.attached(flow, FLOW)?;
        let mut names = flow.flow_names().filter(|name| !name.is_empty());
        let name = self.out.design.names.intern(names.next().unwrap_or_default());
        for alias in names {
            self.warn(WarningKind::Unrepresentable, flow, format_args!("a net's other name {alias:?}"));
        }
        let net = self.out.flows.push(Net { name, properties, ..Net::default() });
        self.note_function(flow, says, Some(net));
        self.source.note_mut(flow.pointer).net = Some(net);
        Ok(net)
    }

    /// Puts a link or a join on a net, with all that it holds if it is a group.
    fn join(&mut self, flow: Entity<'a>, member: Pointer, net: NetId) -> Found<()> {
        let Some(member) = self.listed(flow, member) else { return Ok(()) };
        match self.source.note(member.pointer).net {
            None => self.source.note_mut(member.pointer).net = Some(net),
            Some(first) => {
                let [first, second] = [first, net].map(|net| &self.out.design.names[self.out.flows[net].name]);
                if first != second {
                    self.out.warnings.add(
                        WarningKind::NetConflict,
                        member.position(),
                        format_args!("{first:?} is kept over {second:?}"),
                    );
                }
                return Ok(());
            }
        }
        if member.kind != Kind::ASSOCIATIVITY {
            return Ok(());
        }
        self.within(member, |decoder| member.members().try_for_each(|inner| decoder.join(flow, inner, net)))
    }

    /// Warns of every entity that the design does not account for.
    pub(super) fn count_leftovers(&mut self) {
        for entity in self.file.entities().filter(|entity| !self.source.note(entity.pointer).seen) {
            if let Some(subject) = leftover(entity) {
                self.out.warnings.add(WarningKind::Unrepresentable, entity.position(), subject);
            }
        }
    }

    pub(super) fn check_usable(&self) -> Result<()> {
        let Output { design, drafts, warnings, .. } = &*self.out;
        let figures = design.figures.iter().map(|figure| &figure.items);
        let mut items = figures.chain(drafts.iter().map(|draft| &draft.contents.items)).flatten();
        let has_parts = !(design.padstacks.is_empty() && design.packages.is_empty());
        let has_nets = drafts.iter().any(|draft| !draft.contents.nets.is_empty());
        // We write a step or a figure even if it is empty.
        let is_declared = !(self.source.foreign || drafts.is_empty() && design.figures.is_empty());
        if has_parts || has_nets || is_declared || items.any(|item| !matches!(item.shape, Shape::Figure(_))) {
            return Ok(());
        }
        let lost = warnings.as_slice().iter().find(|warning| warning.kind == WarningKind::Unrepresentable);
        let subjects = lost.iter().flat_map(|lost| &lost.subjects).map(String::as_str);
        let held: Vec<_> = subjects.filter(|&subject| subject != PARTS_OF_OTHERS).collect();
        let only = if held.is_empty() { "" } else { ", only " };
        let message = format!("the file holds no board and no plane drawing{only}{}", held.join("; "));
        Err(Error::new(ErrorKind::Content, Position::File, message))
    }
}

/// What a warning calls an entity that was not read; `None` if it shows nothing by itself.
fn leftover(entity: Entity<'_>) -> Option<&'static str> {
    Some(match entity.kind.0 {
        402 if entity.form == form::FLOW => "the flows of a schematic",
        0 | 123 | 124 | 302 | 304 | 310 | 314 | 316 | 322 | 402 | 404 | 406 | 416 | 422 => return None,
        108 | 114 | 118 | 120 | 122 | 128 | 140..=144 | 190..=198 => "surfaces",
        150..=186 | 430 | 502..=514 => "solids",
        134..=138 | 146 | 148 | 418 => "finite elements",
        202..=210 | 213..=228 => "dimensions, leaders and symbols",
        312 => "text display templates",
        410 => "views",
        100..=132 | 212 | 230 if entity.status.is_physically_dependent() => PARTS_OF_OTHERS,
        _ => "entities of types or forms that LEP does not use",
    })
}
