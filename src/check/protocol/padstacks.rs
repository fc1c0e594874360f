//! Padstacks, their lands and holes, and their instances (2.3.5.1; 3.3.2.6, 3.3.2.10, 3.3.2.18, 3.3.2.19).

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::levels::Holds;
use super::{Mark, Protocol, Tag};
use crate::check::rules::Rule;
use crate::check::space::is_point;
use crate::iges::{Entity, Kind, Use, form};

impl Protocol<'_, '_> {
    pub(super) fn check_padstacks(&mut self) {
        // By padstack: the levels of its lands that belong to physical layers.
        let mut affected = FxHashMap::default();
        for padstack in self.of_kind(Kind::SUBFIGURE_DEFINITION) {
            if self.has(padstack, Tag::PadstackDefinition) {
                self.check_padstack(padstack);
                let lands = self.all(padstack.members()).filter(|&member| !is_point(member));
                let fields: BTreeSet<_> = lands.map(|land| land.level).collect();
                let levels: BTreeSet<_> = fields.into_iter().flat_map(|field| self.levels.physical(field)).collect();
                affected.insert(padstack.pointer, levels);
            }
        }
        // Many instances share a padstack and a list of levels, so each such pair is compared once.
        let mut left_out = FxHashMap::default();
        for instance in self.of_kind(Kind::SUBFIGURE_INSTANCE) {
            let Some(levels) = affected.get(&instance.pointer_at(1)) else { continue };
            let missing = *left_out
                .entry((instance.pointer_at(1), instance.level))
                .or_insert_with(|| levels.iter().copied().find(|&level| !self.levels.includes(instance.level, level)));
            self.check_padstack_instance(instance, missing);
        }
    }

    fn check_padstack(&mut self, padstack: Entity<'_>) {
        let name = padstack.string(2);
        let tags = [Tag::PackageType, Tag::DefaultPadstack];
        self.require(Rule::LepPadstack, padstack, format_args!("padstack \"{name}\""), &tags);
        let (points, shapes): (Vec<_>, Vec<_>) = self.all(padstack.members()).partition(|&member| is_point(member));
        let holes: Vec<_> =
            points.iter().filter_map(|&point| Some((point, self.property(point, Mark::DrilledHole)?))).collect();
        // A bare hole is kept in a padstack too (3.3.2.6), and needs no land unless it is plated.
        if shapes.is_empty() && (holes.is_empty() || holes.iter().any(|(_, drill)| drill.integer(4) == 1)) {
            self.report(Rule::LepLand, padstack, format_args!("padstack \"{name}\""));
        }
        for shape in shapes {
            if self.levels.holds(shape.level) == Holds::Copper {
                self.check_land(shape, padstack);
            }
        }
        let mut seen = FxHashSet::default();
        let key =
            |(point, drill): &(Entity<'_>, Entity<'_>)| (point.point(1).bits(), drill.integer(5), drill.integer(6));
        if !holes.iter().all(|hole| seen.insert(key(hole))) {
            self.report(Rule::LepHoleTwice, padstack, format_args!("in padstack \"{name}\""));
        }
    }

    fn check_land(&mut self, land: Entity<'_>, padstack: Entity<'_>) {
        let fault = match land.kind {
            Kind::SECTIONED_AREA => {
                self.require(Rule::LepPadstack, land, "a land's fill", &[Tag::PackageType]);
                match self.get(land.pointer_at(1)) {
                    Some(curve) if self.parents[curve.pointer.index()] != padstack.pointer => {
                        "is a fill whose curve the padstack does not list"
                    }
                    _ => return,
                }
            }
            Kind::FLASH => return self.require(Rule::LepPadstack, land, "a land", &[Tag::PadTechType]),
            Kind::COPIOUS_DATA if land.form != form::CLOSED_CURVE && self.is_flat(land) => return,
            Kind::COPIOUS_DATA if land.form != form::CLOSED_CURVE => "is a multi-line",
            Kind::ARC | Kind::COMPOSITE_CURVE | Kind::COPIOUS_DATA => {
                self.require(Rule::LepPadstack, land, "a land", &[Tag::PadTechType]);
                if self.is_open(land) {
                    "is an open curve"
                } else if self.fill(land).is_none() {
                    "has no Sectioned Area"
                } else if land.status.usage == Use::Annotation {
                    "is flagged as annotation"
                } else {
                    return;
                }
            }
            Kind::SUBFIGURE_INSTANCE => "is an instance of a figure",
            _ => "is neither a closed curve nor a flash",
        };
        self.report(Rule::LepLandShape, land, format_args!("a land of \"{}\" {fault}", padstack.string(2)));
    }

    /// `missing` is a level of its padstack's lands that it does not give.
    fn check_padstack_instance(&mut self, instance: Entity<'_>, missing: Option<i32>) {
        let is_allowed = self.has(instance, Tag::AllowableTestPoint);
        let test_point = if is_allowed { Tag::AllowableTestPoint } else { Tag::NotAllowableTestPoint };
        let tags = [Tag::PadTechType, Tag::DefaultPadstack, test_point];
        self.require(Rule::LepPadstack, instance, "a padstack instance", &tags);
        if is_allowed && self.has(instance, Tag::NotAllowableTestPoint) {
            self.report(Rule::LepPadstack, instance, "a padstack instance both is and is not a test point");
        }
        if instance.level == 0 {
            self.report(Rule::LepPadstackLevels, instance, "its level is 0");
        } else if let Some(level) = missing {
            self.report(
                Rule::LepPadstackLevels,
                instance,
                format_args!("it leaves out level {level}, which has a land"),
            );
        }
    }

    pub(super) fn check_holes(&mut self) {
        let last_layer = self.levels.last_layer();
        for entity in self.space.file.entities().filter(|entity| entity.kind != Kind::SUBFIGURE_DEFINITION) {
            if !self.has(entity, Mark::DrilledHole) {
                continue;
            }
            if !is_point(entity) {
                let message = format_args!("a Drilled Hole property is on a type {} entity", entity.kind);
                self.report(Rule::LepHole, entity, message);
                continue;
            }
            self.require(Rule::LepHole, entity, "a hole", &[Tag::PhysicalOutline]);
            let Some(drill) = self.property(entity, Mark::DrilledHole) else { continue };
            let (first, last) = (drill.integer(5).min(drill.integer(6)), drill.integer(5).max(drill.integer(6)));
            if first > 0 && (first > 1 || last < last_layer) && drill.level >= 0 {
                let message = format_args!("a hole through layers {first} to {last} only does not list their levels");
                self.report(Rule::LepHole, entity, message);
            }
        }
    }
}
