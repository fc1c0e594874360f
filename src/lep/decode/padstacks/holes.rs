//! Holes (3.3.2.6).

use rustc_hash::FxHashMap;

use super::Padstacks;
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind, form};
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::levels::Levels;
use crate::lep::decode::nets::Nets;
use crate::lep::decode::output::{Found, Named, Output};
use crate::lep::decode::shapes::is_curve;
use crate::lep::decode::source::{Source, warn_if_blanked};
use crate::lep::tag::Tag;
use crate::lep::{Function, Hole, HoleKind, Item, LevelId, Padstack, PadstackId, Reach, Role, Site};
use crate::warning::WarningKind;

/// The parameters of a Drilled Hole property, in either form.
const DRILL_SIZE: usize = 2;
const FINISHED_SIZE: usize = 3;
const FUNCTION: usize = 4;
const VIA_CODE: i32 = 5;

/// How many holes back an earlier statement of the same hole is looked for. Each land of a padstack
/// may state its hole again, and those statements come in a row.
const RESTATED_WITHIN: usize = 32;

/// The padstacks made for holes that are in none, by the bits of the size, the plating, the span, the level and the kind.
#[derive(Default)]
pub struct BareHoles(FxHashMap<HoleKey, PadstackId>);

pub(super) type HoleKey = (u64, bool, (u32, u32), LevelId, HoleKind);

pub(super) fn key_of(hole: &Hole) -> HoleKey {
    (hole.diameter.to_bits(), hole.plated, hole.span, hole.level, hole.kind)
}

pub struct HoleReader<'r, 'a> {
    pub source: Source<'a>,
    pub levels: &'r Levels<'a>,
    pub nets: &'r Nets<'a>,
    pub bare_holes: &'r mut BareHoles,
    pub out: &'r mut Output,
}

impl HoleReader<'_, '_> {
    /// Adds the hole, if any, that a circle or a flash stands for in place of a point.
    pub fn add_at_centre(&mut self, shape: Entity<'_>, into: &mut Contents) -> Found<Added> {
        let source = self.source;
        if !(source.foreign && matches!(shape.kind, Kind::ARC | Kind::FLASH) && source.says(shape).has_hole()) {
            return Ok(Added::Nothing);
        }
        let centre = source.point(shape, if shape.kind == Kind::ARC { 2 } else { 1 });
        let at = source.frame(shape)?.apply(centre, self.out.tolerance);
        let hole = self.add(shape, at, into);
        into.connect(hole, self.nets.of(shape));
        Ok(hole)
    }

    /// Makes a slot of a closed curve that has a Drilled Hole property and no centre. It added the items from `first`.
    pub fn cut_along(&mut self, curve: Entity<'_>, first: usize, into: &mut Contents) {
        if !is_curve(curve) || curve.kind == Kind::ARC || !self.source.says(curve).has_hole() {
            return;
        }
        let is_outline = |item: &&mut Item| item.role == Role::BodyOutline && !item.shape.is_open();
        let Some(outline) = into.items.iter_mut().skip(first).find(is_outline) else { return };
        let Some(hole) = self.hole(curve, into.level.unwrap_or(curve.level)) else { return };
        let blind = hole.blind_span(self.out.design.last_layer());
        let reach = blind.map_or(Reach::Through, |(first, last)| Reach::Layers(first.max(1), last));
        (outline.role, outline.level) = (Role::Slot { plated: hole.plated, reach }, Some(hole.level));
    }

    /// Adds the hole that an entity's Drilled Hole property describes. Outside a padstack it becomes a site.
    pub fn add(&mut self, entity: Entity<'_>, at: Point, into: &mut Contents) -> Added {
        if entity.kind != Kind::CONNECT_POINT {
            warn_if_blanked(entity, self.out);
        }
        let Some(hole) = self.hole(entity, into.level.unwrap_or(entity.level)) else { return Added::Nothing };
        let foreign = self.source.foreign;
        let is_same = |other: &Hole| foreign && *other == Hole { at: other.at, level: other.level, ..hole };
        if into.is_padstack {
            if !into.holes.iter().rev().take(RESTATED_WITHIN).any(|other| other.at == at && is_same(other)) {
                into.holes.push(Hole { at, ..hole });
            }
            return Added::Nothing;
        }
        let padstacks = &self.out.design.padstacks;
        for (index, site) in into.sites.iter().enumerate().rev().take(RESTATED_WITHIN) {
            if site.placement.at == at && padstacks[site.padstack].holes.first().is_some_and(is_same) {
                return Added::Site(index as u32);
            }
        }
        into.sites.push(Site::new(self.padstack_of(hole), Placement::moved(at), entity.position()));
        Added::Site(into.sites.len() as u32 - 1)
    }

    /// Gives a site the hole that its connect point states (2.3.6.4), unless its padstack has one.
    pub fn drill(
        &mut self,
        point: Entity<'_>,
        at: Point,
        site: usize,
        into: &mut Contents,
        padstacks: &mut Padstacks,
    ) -> Found<()> {
        let (site, tolerance) = (&mut into.sites[site], self.out.tolerance);
        let holes = &self.out.design.padstacks[site.padstack].holes;
        if holes.is_empty() {
            let Some(hole) = self.hole(point, into.level.unwrap_or(point.level)) else { return Ok(()) };
            let at = site.placement.inverse().apply(at).map(|length| tolerance.computed(length));
            let at = if at.distance(Point::ORIGIN) <= tolerance.same_place { Point::ORIGIN } else { at };
            site.padstack = padstacks.with_hole(site.padstack, Hole { at, ..hole }, point.position(), self.out)?;
        } else if let Some(property) = hole_property(self.source, point) {
            let (diameter, plated) = (diameter(self.source, property), is_plated(property));
            let agrees =
                |hole: &Hole| hole.plated == plated && (hole.diameter - diameter).abs() <= tolerance.same_place;
            if !holes.iter().any(agrees) {
                let subject = "a connect point's hole is not its padstack's; the padstack's counts";
                self.out.warn(WarningKind::Contradiction, point, subject);
            }
        }
        Ok(())
    }

    /// The padstack that is nothing but this hole.
    fn padstack_of(&mut self, hole: Hole) -> PadstackId {
        *self.bare_holes.0.entry(key_of(&hole)).or_insert_with(|| {
            let name = self.out.design.names.intern(&format!("hole_{}", hole.diameter));
            let name = self.out.free_name(Named::Subfigure, name);
            self.out.design.padstacks.push(Padstack { name, holes: vec![hole], ..Padstack::default() })
        })
    }

    /// The hole that an entity's Drilled Hole property describes, at the origin.
    fn hole(&mut self, entity: Entity<'_>, level_field: i32) -> Option<Hole> {
        let source = self.source;
        let property = hole_property(source, entity)?;
        let (plated, diameter) = (is_plated(property), diameter(source, property));
        let stated =
            if property.form == form::DRILLED_HOLE { [5, 6].map(|index| property.count(index) as u32) } else { [0, 0] };
        let sizes = [DRILL_SIZE, FINISHED_SIZE].map(|index| property.real(index));
        if !sizes.contains(&0.0) && sizes[0] != sizes[1] {
            self.out.warn(WarningKind::Approximated, entity, "the drill size of a hole, by its finished size");
        }
        // In our own files a list of levels starts with the hole's own, and goes on with those that it pierces.
        let is_own_first = level_field >= 0 || !source.foreign;
        let number = self.levels.numbers(level_field, self.out).first().copied().filter(|_| is_own_first);
        let own_level = number.and_then(|number| self.levels.level(number.max(0), self.out));
        let level = own_level.unwrap_or_else(|| self.out.level_for(Function::DrilledHoles, "(holes)"));
        let span = if source.foreign { self.span(stated, property.level.min(level_field)) } else { stated.into() };
        let kinds = [(Tag::HoleBackdrill, HoleKind::Backdrill), (Tag::HoleSquare, HoleKind::Square)];
        let kind =
            kinds.into_iter().find(|&(tag, _)| source.says(entity).tag(tag)).map_or(HoleKind::Round, |row| row.1);
        Some(Hole { at: Point::ORIGIN, diameter, plated, span, level, kind })
    }

    /// The layers as stated, else those of a list of levels, else all.
    fn span(&mut self, [from, to]: [u32; 2], level_field: i32) -> (u32, u32) {
        let stated = if from == 0 || to == 0 { [0, 0] } else { self.out.copper_span([from.min(to), from.max(to)]) };
        let mut layers = Vec::new();
        if !stated.contains(&0) {
            layers.extend(stated);
        } else if level_field < 0 {
            for number in self.levels.numbers(level_field, self.out) {
                let layer = self.out.known_level(number).map(|id| self.out.design.levels[id].layer);
                layers.extend(layer.filter(|&layer| layer > 0));
            }
        }
        let bottom = self.out.design.last_layer();
        let first = layers.iter().copied().min().unwrap_or(1);
        let last = layers.iter().copied().max().unwrap_or(bottom);
        (first.min(bottom), last.min(bottom))
    }
}

fn hole_property<'a>(source: Source<'a>, entity: Entity<'_>) -> Option<Entity<'a>> {
    source.property(entity, form::DRILLED_HOLE).or_else(|| source.property(entity, form::LEP_DRILLED_HOLE))
}

fn diameter(source: Source<'_>, property: Entity<'_>) -> f64 {
    source.length(property, if property.real(FINISHED_SIZE) == 0.0 { DRILL_SIZE } else { FINISHED_SIZE }).abs()
}

fn is_plated(property: Entity<'_>) -> bool {
    match property.form {
        form::DRILLED_HOLE => property.integer(FUNCTION) != 0,
        // Form 26 has a function code: plated for general use, for a pin, or as a via (IGES 4.122).
        _ => matches!(property.integer(FUNCTION), 2 | 4 | VIA_CODE),
    }
}

/// Whether the function code of the entity's hole is that of a via.
pub fn has_via_hole(source: Source<'_>, entity: Entity<'_>) -> bool {
    source.property(entity, form::LEP_DRILLED_HOLE).is_some_and(|property| property.integer(FUNCTION) == VIA_CODE)
}
