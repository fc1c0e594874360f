//! Padstack Definitions (3.3.2.18), and their instances (3.3.2.19), which the model calls sites.

mod holes;

use rustc_hash::FxHashMap;

pub use self::holes::{BareHoles, HoleReader};
use super::artwork::ItemReader;
use super::contents::{Contents, Copies};
use super::output::Named;
use super::source::{Frame, understood};
use crate::error::Result;
use crate::iges::Entity;
use crate::lep::tag::Tag;
use crate::lep::{Item, Padstack, PadstackId, Site, SiteId};
use crate::warning::WarningKind;

/// The padstacks in which some lands take their level from the instance.
#[derive(Default)]
pub struct Padstacks {
    /// Their lands, as they were defined.
    inheriting: FxHashMap<PadstackId, Vec<Item>>,
    /// The padstack that each has become, by the level field that its lands inherit.
    variants: FxHashMap<(PadstackId, i32), PadstackId>,
}

impl Padstacks {
    /// Adds the padstack that a definition's contents make. Those of any padstacks inside it become its own.
    pub fn define(
        &mut self,
        definition: Entity<'_>,
        mut contents: Contents,
        copies: &mut Copies,
        reader: ItemReader<'_, '_>,
    ) -> Result<PadstackId> {
        let ItemReader { properties, out, .. } = reader;
        for site in std::mem::take(&mut contents.sites) {
            let inner = out.design.padstacks[site.padstack].clone();
            let inner = Contents { items: inner.lands, holes: inner.holes, ..Contents::default() };
            copies.copy_into(&inner, Frame::of(site.placement), site.position, &mut contents, out)?;
        }
        if !contents.is_artwork() {
            out.warn(WarningKind::Unrepresentable, definition, "parts, boards or nets inside a padstack");
        }
        let Contents { items: mut lands, holes, .. } = contents;
        for land in &mut lands {
            land.net = None;
        }
        let properties = properties.attached(definition, understood::PADSTACK, out)?.kept;
        let name = out.claim_name(Named::Subfigure, definition.string(2), definition.position());
        let id = out.design.padstacks.push(Padstack { name, lands, holes, properties });
        let lands = &out.design.padstacks[id].lands;
        if lands.iter().any(|land| land.level.is_none()) {
            self.inheriting.insert(id, lands.clone());
        }
        Ok(id)
    }

    /// Adds one instance of a padstack, with what the entity that places it says.
    pub fn add_site(
        &mut self,
        padstack: PadstackId,
        frame: Frame,
        by: Entity<'_>,
        into: &mut Contents,
        copies: &mut Copies,
        mut reader: ItemReader<'_, '_>,
    ) -> Result<()> {
        let attached = reader.properties.attached(by, understood::SITE, reader.out)?;
        let (says, net) = (attached.says, reader.nets.of(by));
        reader.nets.record_function(by, says, net, reader.out);
        let padstack = self.on_level(padstack, into.level.unwrap_or(by.level), by, copies, &mut reader)?;
        if says.tag(Tag::NoConnection) {
            into.unconnected.insert(SiteId::new(into.sites.len()));
        }
        into.sites.push(Site {
            padstack: copies.scaled_padstack(padstack, frame.scale, by.position(), reader.out)?,
            placement: frame.placement,
            net,
            via: says.tag(Tag::StandaloneVia) || says.tag(Tag::Via),
            test_point: says.tag(Tag::AllowableTestPoint),
            properties: attached.kept,
            position: by.position(),
        });
        Ok(())
    }

    /// The padstack with the lands that inherit a level on this one. The first level asked for
    /// goes to the padstack itself, and each other to a copy.
    #[inline]
    fn on_level(
        &mut self,
        id: PadstackId,
        level_field: i32,
        by: Entity<'_>,
        copies: &mut Copies,
        reader: &mut ItemReader<'_, '_>,
    ) -> Result<PadstackId> {
        let Some(defined) = self.inheriting.get(&id).filter(|_| level_field != 0) else { return Ok(id) };
        if let Some(&variant) = self.variants.get(&(id, level_field)) {
            return Ok(variant);
        }
        let mut lands = Vec::new();
        for land in copies.items(defined, Frame::IDENTITY, reader.out)? {
            match land.level {
                Some(_) => lands.push(land),
                None => reader.push_on_levels(level_field, Item { position: by.position(), ..land }, &mut lands)?,
            }
        }
        let out = &mut *reader.out;
        let mut variant = id;
        if out.design.padstacks[id].lands != *defined {
            let name = out.free_name(Named::Subfigure, out.design.padstacks[id].name);
            variant = out.design.padstacks.push(Padstack { name, ..out.design.padstacks[id].clone() });
        }
        out.design.padstacks[variant].lands = lands;
        self.variants.insert((id, level_field), variant);
        Ok(variant)
    }
}
