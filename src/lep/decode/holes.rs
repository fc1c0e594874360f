//! Holes (3.3.2.6).

use super::contents::{Contents, Shown};
use super::output::Named;
use super::{Decoder, Found};
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind, form};
use crate::lep::{Function, Hole, Padstack, Site};

/// How far back a hole's earlier statement is looked for.
const NEAR: usize = 32;

impl<'a> Decoder<'a> {
    /// A hole that a circle or a flash stands for, in place of a point.
    pub(super) fn hole_of_shape(&mut self, shape: Entity<'a>, into: &mut Contents) -> Found<Shown> {
        if self.source.foreign && matches!(shape.kind, Kind::ARC | Kind::FLASH) && self.says(shape).has_hole() {
            let centre = self.point(shape, if shape.kind == Kind::ARC { 2 } else { 1 });
            let at = self.frame(shape)?.apply(centre, self.out.tolerance);
            let hole = self.add_hole(shape, at, into);
            into.connect(hole, self.source.note(shape.pointer).net);
            return Ok(hole);
        }
        Ok(Shown::Nothing)
    }

    pub(super) fn add_hole(&mut self, point: Entity<'a>, at: Point, into: &mut Contents) -> Shown {
        if point.kind != Kind::CONNECT_POINT {
            self.warn_if_blanked(point);
        }
        let Some(hole) = self.hole(point, into.level.unwrap_or(point.level)) else { return Shown::Nothing };
        // Each of a hole's lands may state it again.
        let is_same = |other: &Hole| self.source.foreign && *other == Hole { at: other.at, level: other.level, ..hole };
        if into.is_padstack {
            if !into.holes.iter().rev().take(NEAR).any(|other| other.at == at && is_same(other)) {
                into.holes.push(Hole { at, ..hole });
            }
            return Shown::Nothing;
        }
        let is_drilled = |site: &Site| {
            site.placement.at == at && self.out.design.padstacks[site.padstack].holes.first().is_some_and(is_same)
        };
        if let Some(back) = into.sites.iter().rev().take(NEAR).position(is_drilled) {
            return Shown::Site((into.sites.len() - 1 - back) as u32);
        }
        let key = (hole.diameter.to_bits(), hole.plated, hole.span, hole.level);
        let padstack = self.out.variants.bare_holes.get(&key).copied().unwrap_or_else(|| {
            let name = self.out.design.names.intern(&format!("hole_{}", hole.diameter));
            let name = self.out.derive(Named::Subfigure, name);
            self.out.design.padstacks.push(Padstack { name, holes: vec![hole], ..Padstack::default() })
        });
        self.out.variants.bare_holes.insert(key, padstack);
        let before = into.counts();
        into.sites.push(Site::new(padstack, Placement::moved(at), point.position()));
        into.added_since(before)
    }

    /// The hole that a point's Drilled Hole property describes, at the origin.
    fn hole(&mut self, point: Entity<'a>, level_field: i32) -> Option<Hole> {
        let property =
            self.property(point, form::DRILLED_HOLE).or_else(|| self.property(point, form::LEP_DRILLED_HOLE))?;
        let (plated, stated) = match property.form {
            form::DRILLED_HOLE => (property.integer(4) != 0, [5, 6].map(|index| property.count(index) as u32)),
            _ => (matches!(property.integer(4), 2 | 4 | 5), [0, 0]),
        };
        let diameter = self.length(property, if property.real(3) == 0.0 { 2 } else { 3 }).abs();
        let own = (level_field >= 0).then(|| self.level(level_field)).flatten();
        let level = own.unwrap_or_else(|| self.out.level_for(Function::DrilledHoles, "(holes)"));
        let span = if self.source.foreign { self.span(stated, property.level.min(level_field)) } else { stated.into() };
        Some(Hole { at: Point::ORIGIN, diameter, plated, span, level })
    }

    /// The layers as stated, else those of a list of levels, else all.
    fn span(&mut self, stated: [u32; 2], level_field: i32) -> (u32, u32) {
        let stated = if stated.contains(&0) {
            stated
        } else {
            self.out.copper_span([stated[0].min(stated[1]), stated[0].max(stated[1])])
        };
        let (mut layers, last) = (stated.to_vec(), self.out.design.last_layer());
        if stated.contains(&0) {
            let numbers = if level_field < 0 { self.level_numbers(level_field) } else { Vec::new() };
            layers = numbers
                .iter()
                .filter_map(|number| Some(self.out.design.levels[*self.out.levels.get(number)?].layer))
                .collect();
            layers.retain(|&layer| layer > 0);
        }
        (
            layers.iter().min().map_or(1, |&first| first).min(last),
            layers.iter().max().map_or(last, |&end| end).min(last),
        )
    }
}
