//! Padstack Definitions (3.3.2.18), and their instances (3.3.2.19), which the model calls sites.

mod holes;
mod lands;
mod outlines;
mod reach;

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::holes::{BareHoles, HoleReader, has_via_hole};
use self::holes::{HoleKey, key_of};
pub use self::outlines::{cut_outlined_holes, is_hole_outline};
use super::artwork::ItemReader;
use super::contents::{Contents, Copies};
use super::levels::{Reach, spread_over_specific_levels};
use super::output::{Named, OBJECT, Output, cost};
use super::properties::Land;
use super::source::{Frame, Grouped, understood};
use crate::error::Result;
use crate::geometry::Point;
use crate::iges::{Entity, Kind};
use crate::lep::tag::Tag;
use crate::lep::{Hole, Item, Padstack, PadstackId, Role, Site, SiteId};
use crate::warning::{Position, WarningKind};

/// The copies of padstacks that instances ask for.
#[derive(Default)]
pub struct Padstacks {
    /// The lands, as they were defined, of the padstacks in which some take their level from the instance.
    inheriting: FxHashMap<PadstackId, Vec<Item>>,
    /// The padstack that each has become, by the level field that its lands inherit.
    variants: FxHashMap<(PadstackId, i32), PadstackId>,
    /// The padstack that each has become, by the level field that an instance affects.
    limited: FxHashMap<(PadstackId, i32), PadstackId>,
    /// The padstack that each has become, by the kind of land that an instance picks.
    picked: FxHashMap<(PadstackId, Land), PadstackId>,
    /// The padstack that each has become, by the hole that a connect point gives it and the bits of its place.
    drilled: FxHashMap<(PadstackId, HoleKey, [u64; 2]), PadstackId>,
    /// Those copies, with their holes.
    holes_of_points: FxHashMap<PadstackId, Hole>,
    /// The lands of the padstacks without holes, still on their generic levels. A hole takes them to more layers.
    unspread: FxHashMap<PadstackId, Vec<Item>>,
    /// The padstacks whose hole allows probing (2.3.5.1).
    probed: FxHashSet<PadstackId>,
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
        let ItemReader { source, properties, out, .. } = reader;
        for site in std::mem::take(&mut contents.sites) {
            let inner = out.design.padstacks[site.padstack].clone();
            let inner = Contents { items: inner.lands, holes: inner.holes, ..Contents::default() };
            copies.copy_into(&inner, Frame::of(site.placement), site.position, &mut contents, out)?;
        }
        if !contents.is_artwork() {
            out.warn(WarningKind::Unrepresentable, definition, "parts, boards or nets inside a padstack");
        }
        // A definition with this tag is a hole's symbol (2.3.5.2).
        if source.foreign && !source.says(definition).tag(Tag::PhysicalOutline) {
            let drilled_at = source.usage(definition.pointer).shows_hole.then_some(Point::ORIGIN);
            cut_outlined_holes(&mut contents, drilled_at, out);
        }
        let Contents { items: mut lands, holes, .. } = contents;
        for land in &mut lands {
            land.net = None;
        }
        let unspread = (holes.is_empty() && out.has_generic_levels()).then(|| lands.clone());
        if source.foreign {
            let has_slot = lands.iter().any(|land| matches!(land.role, Role::Slot { .. }));
            let reach = if has_slot { Reach::Layers(1, out.design.last_layer()) } else { reach_of(&holes) };
            spread_over_specific_levels(&mut lands, reach, out)?;
            lands::blank_alternatives(&out.design, &mut lands);
        }
        let properties = properties.attached(definition, understood::PADSTACK, out)?.kept;
        let name = out.claim_name(Named::Subfigure, definition.string(2), definition.position());
        let id = out.design.padstacks.push(Padstack { name, lands, holes, properties });
        self.unspread.extend(unspread.map(|lands| (id, lands)));
        let lands = &out.design.padstacks[id].lands;
        if lands.iter().any(|land| land.level.is_none()) {
            self.inheriting.insert(id, lands.clone());
        }
        let mut members = definition.members().filter_map(|member| source.get(member));
        if source.foreign && members.any(|member| source.says(member).tag(Tag::AllowableTestPoint)) {
            self.probed.insert(id);
        }
        Ok(id)
    }

    /// The padstack with one kind of land on each layer (3.3.2.10).
    pub fn with_land(&mut self, id: PadstackId, wanted: Land, out: &mut Output) -> PadstackId {
        *self.picked.entry((id, wanted)).or_insert_with(|| {
            let padstack = &out.design.padstacks[id];
            match lands::chosen(&out.design, &padstack.lands, wanted) {
                Some(lands) => {
                    let copy = add_copy(Padstack { lands, ..padstack.clone() }, out);
                    let unspread = self.unspread.get(&id).and_then(|lands| lands::chosen(&out.design, lands, wanted));
                    self.unspread.extend(unspread.map(|lands| (copy, lands)));
                    copy
                }
                None => id,
            }
        })
    }

    /// A padstack that has no hole, with this one.
    fn with_hole(&mut self, id: PadstackId, hole: Hole, position: Position, out: &mut Output) -> Result<PadstackId> {
        let key = (id, key_of(&hole), hole.at.bits());
        if let Some(&drilled) = self.drilled.get(&key) {
            return Ok(drilled);
        }
        let mut padstack = Padstack { holes: vec![hole], ..out.design.padstacks[id].clone() };
        out.budget.spend(OBJECT + padstack.lands.iter().map(|land| cost(&land.shape)).sum::<usize>(), position)?;
        if let Some(unspread) = self.unspread.get(&id) {
            padstack.lands = unspread.clone();
            spread_over_specific_levels(&mut padstack.lands, reach_of(&padstack.holes), out)?;
            lands::blank_alternatives(&out.design, &mut padstack.lands);
        }
        let drilled = add_copy(padstack, out);
        self.drilled.insert(key, drilled);
        self.holes_of_points.insert(drilled, hole);
        Ok(drilled)
    }

    /// A placed pin's own padstack replaces its package's, but not the hole that the package's pin states.
    pub fn keep_hole(&mut self, of_package: PadstackId, scale: f64, own: &mut Site, out: &mut Output) -> Result<()> {
        if let Some(&hole) = self.holes_of_points.get(&of_package)
            && out.design.padstacks[own.padstack].holes.is_empty()
        {
            let hole = Hole { at: hole.at * scale, diameter: hole.diameter * scale, ..hole };
            own.padstack = self.with_hole(own.padstack, hole, own.position, out)?;
        }
        Ok(())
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
        let (source, is_point) = (reader.source, by.kind == Kind::CONNECT_POINT || by.kind >= Kind::IMPLEMENTORS);
        let understood = if is_point { understood::POINT } else { understood::SITE };
        let attached = reader.properties.attached(by, understood, reader.out)?;
        let (says, net) = (attached.says, reader.nets.of(by));
        reader.nets.record_function(by, says, net, reader.out);
        let is_probed = self.probed.contains(&padstack) && !says.tag(Tag::NotAllowableTestPoint);
        let level_field = into.level.unwrap_or(by.level);
        let mut padstack = self.on_level(padstack, level_field, by, copies, &mut reader)?;
        if source.foreign && !is_point && level_field != 0 {
            padstack = match self.limited.entry((padstack, level_field)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(reach::limited(padstack, level_field, by, copies, &mut reader)?),
            };
        }
        // A definition's pin leaves the choice to the pin of each instance.
        if source.foreign
            && !source.is(by, Grouped::OfDefinition)
            && let Some(wanted) = Land::wanted_by(&reader.out.design, attached)
        {
            padstack = self.with_land(padstack, wanted, reader.out);
        }
        if says.tag(Tag::NoConnection) {
            into.unconnected.insert(SiteId::new(into.sites.len()));
        }
        into.sites.push(Site {
            padstack: copies.scaled_padstack(padstack, frame.scale, by.position(), reader.out)?,
            placement: frame.placement,
            net,
            via: says.tag(Tag::StandaloneVia) || says.tag(Tag::Via),
            test_point: is_probed || source.is_test_point(by, says),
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
        let unspread = self.unspread.contains_key(&id).then(|| lands.clone());
        spread_over_specific_levels(&mut lands, reach_of(&out.design.padstacks[id].holes), out)?;
        let mut variant = id;
        if out.design.padstacks[id].lands != *defined {
            variant = add_copy(out.design.padstacks[id].clone(), out);
        }
        out.design.padstacks[variant].lands = lands;
        self.unspread.extend(unspread.map(|lands| (variant, lands)));
        self.variants.insert((id, level_field), variant);
        Ok(variant)
    }
}

/// Adds a changed copy of a padstack under a free name.
fn add_copy(padstack: Padstack, out: &mut Output) -> PadstackId {
    let name = out.free_name(Named::Subfigure, padstack.name);
    out.design.padstacks.push(Padstack { name, ..padstack })
}

/// Which specific levels a land on a generic level is on: those that the holes pierce, or else the top.
fn reach_of(holes: &[Hole]) -> Reach {
    let (first, last) = (holes.iter().map(|hole| hole.span.0).min(), holes.iter().map(|hole| hole.span.1).max());
    first.zip(last).map_or(Reach::Top, |(first, last)| Reach::Layers(first, last))
}
