//! Subfigure definitions: what kind each is, and figures and padstacks in full.

use std::rc::Rc;

use super::attached::{ANY, ASSEMBLY, PADSTACK, Says};
use super::contents::Contents;
use super::frame::Frame;
use super::output::{Named, Output};
use super::{Decoder, Found, Skip};
use crate::error::Result;
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::Tag;
use crate::lep::{Figure, FigureId, Item, PackageId, Padstack, PadstackId, Role, StepId};
use crate::warning::{Position, WarningKind};

/// What a definition became.
#[derive(Clone, Debug)]
pub enum Built {
    Figure(FigureId),
    Padstack(PadstackId),
    Package(PackageId),
    Step(StepId),
    /// Something that the model has no definition for, so that each instance is a copy.
    Assembly(Rc<Contents>),
}

impl<'a> Decoder<'a> {
    /// What an instance or an array points to, decoded once.
    #[inline]
    pub(super) fn definition(&mut self, entity: Entity<'a>) -> Found<Built> {
        if let Some(built) = self.source.built.get(&entity.pointer) {
            return built.clone().ok_or(Skip::Known);
        }
        let built = self.within(entity, |decoder| match entity.kind {
            Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION => decoder.subfigure(entity),
            Kind::EXTERNAL_REFERENCE => decoder.external(entity),
            _ => decoder.base_entity(entity),
        });
        let built = self.or_warn(entity, built)?;
        self.source.note_mut(entity.pointer).seen |=
            matches!(entity.kind, Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION);
        self.source.built.insert(entity.pointer, built.clone());
        built.ok_or(Skip::Known)
    }

    /// An array may repeat any entity.
    fn base_entity(&mut self, entity: Entity<'a>) -> Found<Built> {
        let mut contents = self.out.new_contents();
        if entity.kind == Kind::ASSOCIATIVITY {
            self.gather(entity, entity.members(), &mut contents)?;
        } else {
            // Composite curves and points watch for their own cycles.
            self.source.note_mut(entity.pointer).open =
                !matches!(entity.kind, Kind::COMPOSITE_CURVE | Kind::POINT | Kind::CONNECT_POINT);
            self.visit(entity, &mut contents)?;
        }
        Ok(Built::Assembly(Rc::new(contents)))
    }

    fn subfigure(&mut self, entity: Entity<'a>) -> Found<Built> {
        let (says, usage, network) =
            (self.says(entity), self.source.usage(entity.pointer), entity.kind == Kind::NETWORK_DEFINITION);
        let frame = self.frame(entity)?;
        let mut contents = self.out.new_contents();
        contents.is_padstack = !network && self.is_padstack(entity, says);
        if self.hands_level_down(entity) {
            // Level 0 leaves the members to their instance. Where no level would come down to them,
            // the flag is more likely a sender's default than a wish to lose theirs.
            contents.level =
                if usage.on_level && !network { Some(0) } else { Some(entity.level).filter(|&level| level != 0) };
        }
        self.gather(entity, entity.members(), &mut contents)?;
        let is_step = self.is_step(entity, says, &contents);
        if is_step {
            self.board_pins(entity, &mut contents)?;
        }
        let is_part = network
            || self.source.foreign && (usage.as_part || says.tag(Tag::StandardName)) && contents.components.is_empty();
        if is_part && !is_step && !contents.is_padstack {
            return Ok(Built::Package(self.package(entity, contents, frame)?));
        }
        let contents = self.out.framed(contents, frame, entity.position())?;
        Ok(if is_step {
            Built::Step(self.draft(entity, contents)?)
        } else if contents.is_padstack {
            Built::Padstack(self.padstack(entity, contents)?)
        } else if says.tag(Tag::BlankedItems)
            || !contents.is_artwork()
            || contents.items.iter().any(|item| item.net.is_some())
            || self.source.foreign && contents.items.iter().any(|item| item.role == Role::LayerOutline)
        {
            self.drop_properties(entity, ASSEMBLY)?;
            Built::Assembly(Rc::new(contents))
        } else {
            let (_, properties) = self.attached(entity, ANY)?;
            let name = self.out.claim(Named::Subfigure, entity.string(2), entity.position());
            Built::Figure(self.out.design.figures.push(Figure { name, items: contents.items, properties }))
        })
    }

    fn is_padstack(&mut self, entity: Entity<'a>, says: Says) -> bool {
        let (file, usage) = (self.file, self.source.usage(entity.pointer));
        if says.tag(Tag::PadstackDefinition) || !self.source.foreign {
            return says.tag(Tag::PadstackDefinition);
        }
        let mut members = entity.members().filter_map(|member| file.get(member));
        let is_other = usage.as_part
            || usage.on_top
            || says.tag(Tag::Panel)
            || members.clone().any(|member| member.kind == Kind::NETWORK_INSTANCE);
        // One hole and its lands are a padstack; several holes are a pattern of them.
        let holes = members.by_ref().filter(|&member| self.says(member).has_hole()).count();
        says.tag(Tag::DefaultPadstack) || !is_other && (usage.on_pin || holes == 1)
    }

    fn is_step(&self, entity: Entity<'a>, says: Says, contents: &Contents) -> bool {
        if !self.source.foreign || contents.is_padstack {
            return says.form(form::LEVEL_MAP);
        }
        let numbered = [Tag::AssemblyNumber, Tag::SchematicNumber, Tag::PwbNumber].iter().any(|&tag| says.tag(tag));
        let dated = says.tag(Tag::Date) && !says.tag(Tag::StandardName);
        let of_parts = entity.kind == Kind::NETWORK_DEFINITION && (dated || !contents.components.is_empty());
        let of_boards = says.tag(Tag::Panel) || !contents.repeats.is_empty();
        numbered
            || of_parts
            || of_boards
            || says.form(form::LEVEL_MAP)
            || !contents.nets.is_empty()
            || self.source.usage(entity.pointer).on_top
    }

    fn padstack(&mut self, entity: Entity<'a>, mut contents: Contents) -> Result<PadstackId> {
        for site in std::mem::take(&mut contents.sites) {
            let inner = self.out.design.padstacks[site.padstack].clone();
            let inner = Contents { items: inner.lands, holes: inner.holes, ..Contents::default() };
            self.out.place(&inner, Frame::of(site.placement), site.position, &mut contents)?;
        }
        if !contents.is_artwork() {
            self.warn(WarningKind::Unrepresentable, entity, "parts, boards or nets inside a padstack");
        }
        contents.items.iter_mut().for_each(|land| land.net = None);
        let (_, properties) = self.attached(entity, PADSTACK)?;
        let name = self.out.claim(Named::Subfigure, entity.string(2), entity.position());
        let inheriting = contents.items.iter().any(|land| land.level.is_none()).then(|| contents.items.clone());
        let id =
            self.out.design.padstacks.push(Padstack { name, lands: contents.items, holes: contents.holes, properties });
        self.out.variants.inheriting.extend(inheriting.map(|lands| (id, lands)));
        Ok(id)
    }

    /// The padstack with the lands that inherit a level on this one. The first level asked for
    /// goes to the padstack itself, and each other to a copy.
    #[inline]
    pub(super) fn padstack_on(&mut self, id: PadstackId, level_field: i32, by: Entity<'_>) -> Result<PadstackId> {
        let Some(defined) = self.out.variants.inheriting.get(&id).filter(|_| level_field != 0) else { return Ok(id) };
        let key = (id, 1f64.to_bits(), level_field);
        if let Some(&variant) = self.out.variants.padstacks.get(&key) {
            return Ok(variant);
        }
        let (defined, mut lands) = (defined.clone(), Vec::new());
        for land in self.out.placed_items(&defined, Frame::IDENTITY)? {
            match land.level {
                Some(_) => lands.push(land),
                None => self.push_on(level_field, Item { position: by.position(), ..land }, &mut lands)?,
            }
        }
        let untouched = self.out.design.padstacks[id].lands == defined;
        let variant = if untouched { id } else { self.out.copied_padstack(id) };
        self.out.design.padstacks[variant].lands = lands;
        self.out.variants.padstacks.insert(key, variant);
        Ok(variant)
    }
}

impl Output {
    /// The contents as their definition's own matrix leaves them.
    pub fn framed(&mut self, contents: Contents, frame: Frame, position: Position) -> Result<Contents> {
        if frame == Frame::IDENTITY {
            return Ok(contents);
        }
        let mut framed = Contents { is_padstack: contents.is_padstack, ..self.new_contents() };
        self.place(&contents, frame, position, &mut framed)?;
        Ok(framed)
    }

    fn copied_padstack(&mut self, id: PadstackId) -> PadstackId {
        let name = self.derive(Named::Subfigure, self.design.padstacks[id].name);
        self.design.padstacks.push(Padstack { name, ..self.design.padstacks[id].clone() })
    }

    #[inline]
    pub fn scaled_padstack(&mut self, id: PadstackId, scale: f64, position: Position) -> Result<PadstackId> {
        if scale == 1.0 {
            return Ok(id);
        }
        let (key, frame) = ((id, scale.to_bits(), 0), Frame { scale, ..Frame::IDENTITY });
        if let Some(&scaled) = self.variants.padstacks.get(&key) {
            return Ok(scaled);
        }
        let Padstack { lands, holes, .. } = self.design.padstacks[id].clone();
        let scaled = self.framed(Contents { items: lands, holes, ..Contents::default() }, frame, position)?;
        let copy = self.copied_padstack(id);
        (self.design.padstacks[copy].lands, self.design.padstacks[copy].holes) = (scaled.items, scaled.holes);
        self.variants.padstacks.insert(key, copy);
        Ok(copy)
    }
}
