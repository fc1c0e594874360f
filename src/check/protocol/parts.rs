//! Padstacks, holes, packages, components and mechanical parts (2.3.5 to 2.3.7).

use rustc_hash::FxHashMap;

use super::{Protocol, Tag};
use crate::check::rules::Rule;
use crate::check::space::{Spot, is_point};
use crate::iges::{Entity, Kind};

const PHYSICAL: i32 = 2;
const OF_INSTANCES: [Tag; 3] = [Tag::PartNumber, Tag::Side, Tag::Rotation];

impl Protocol<'_, '_> {
    pub(super) fn check_part(&mut self, entity: Entity<'_>) {
        match (entity.kind, self.definition(entity)) {
            (Kind::SUBFIGURE_DEFINITION, _) if self.has(entity, Tag::Padstack) => self.check_padstack(entity),
            (Kind::SUBFIGURE_DEFINITION, _) if self.has(entity, Tag::StandardName) => self.check_generic_part(entity),
            (Kind::NETWORK_DEFINITION, _) if !self.is_board(entity) => self.check_package(entity),
            (Kind::NETWORK_INSTANCE, Some(package)) if !self.is_board(package) => self.check_component(entity, package),
            (Kind::SUBFIGURE_INSTANCE, Some(padstack)) if self.has(padstack, Tag::Padstack) => {
                self.require(Rule::LepPadstack, entity, "a padstack instance", &[Tag::PadTechType]);
                if self.has(entity, Tag::AllowableTestPoint) && self.has(entity, Tag::NotAllowableTestPoint) {
                    self.report(Rule::LepPadstack, entity, "a padstack instance both is and is not a test point");
                }
            }
            (Kind::SUBFIGURE_INSTANCE, Some(part))
                if self.has(part, Tag::StandardName) || self.has(entity, Tag::Side) =>
            {
                self.require(Rule::LepComponent, entity, "a mechanical part", &OF_INSTANCES);
            }
            _ => {}
        }
        if self.has(entity, Tag::DrilledHole) && entity.kind != Kind::SUBFIGURE_DEFINITION {
            if is_point(entity) {
                self.require(Rule::LepHole, entity, "a hole", &[Tag::PhysicalOutline]);
            } else {
                self.report(
                    Rule::LepHole,
                    entity,
                    format_args!("a Drilled Hole property is on a type {} entity", entity.kind),
                );
            }
        }
    }

    fn check_padstack(&mut self, padstack: Entity<'_>) {
        let name = padstack.string(2);
        self.require(Rule::LepPadstack, padstack, format_args!("padstack \"{name}\""), &[Tag::PackageType]);
        let (points, lands): (Vec<_>, Vec<_>) = self.all(padstack.members()).partition(|&member| is_point(member));
        // A bare hole is kept in a padstack too (3.3.2.6), and needs no land unless it is plated.
        let is_plated = |&point: &Entity<'_>| self.drill(point).is_some_and(|drill| drill.integer(4) == 1);
        if lands.is_empty() && (points.is_empty() || points.iter().any(is_plated)) {
            self.report(Rule::LepLand, padstack, format_args!("padstack \"{name}\""));
        }
        for note in lands.into_iter().filter(|land| land.kind == Kind::NOTE) {
            self.report(Rule::LepLand, note, format_args!("a note stands for a land in padstack \"{name}\""));
        }
        let mut spans: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for point in points.into_iter().filter(|point| point.kind == Kind::POINT && !point.status.blanked) {
            if let Some(drill) = self.drill(point) {
                spans.entry(point.point(1).bits()).or_default().push((drill.integer(5), drill.integer(6)));
            }
        }
        let repeats = |spans: &mut Vec<_>| {
            spans.sort_unstable();
            spans.windows(2).any(|pair| pair[0] == pair[1])
        };
        if spans.values_mut().any(repeats) {
            self.report(Rule::LepHoleTwice, padstack, format_args!("in padstack \"{name}\""));
        }
    }

    fn drill(&self, hole: Entity<'_>) -> Option<Entity<'_>> {
        self.all(hole.properties()).find(|&property| Tag::of(property) == Some(Tag::DrilledHole))
    }

    fn check_generic_part(&mut self, part: Entity<'_>) {
        let name = part.string(2);
        if !self.all(part.members()).any(|member| self.has_any(member, &[Tag::PhysicalOutline, Tag::SubstrateOutline]))
        {
            self.report(Rule::LepGenericPart, part, format_args!("nothing in \"{name}\" is tagged physical_outline"));
        }
        if self.all(part.members()).any(|member| self.has_any(member, &[Tag::TraceKeep, Tag::ComponentKeep])) {
            self.report(Rule::LepGenericPart, part, format_args!("\"{name}\" holds a keep-in or keep-out"));
        }
    }

    fn check_package(&mut self, package: Entity<'_>) {
        let name = package.string(2);
        if package.integer(4 + package.count(3)) != PHYSICAL {
            self.report(Rule::LepPackage, package, format_args!("the type flag of package \"{name}\" is not 2"));
        }
        self.require(Rule::LepPackage, package, format_args!("package \"{name}\""), &[Tag::StandardName]);
        let pins = || self.all(package.connect_points());
        let data = [
            ("an outline", self.all(package.members()).any(|member| self.has(member, Tag::PhysicalOutline))),
            ("pins", pins().next().is_some()),
            ("pin numbers", pins().all(|pin| !pin.string(7).is_empty())),
            (Tag::PinOne.name(), pins().next().is_none() || pins().any(|pin| self.has(pin, Tag::PinOne))),
            (Tag::PackageType.name(), self.has(package, Tag::PackageType)),
            (Tag::ComponentHeight.name(), self.has(package, Tag::ComponentHeight)),
        ];
        let missing: Vec<_> = data.into_iter().filter(|(_, present)| !present).map(|(what, _)| what).collect();
        if !missing.is_empty() {
            self.report(Rule::LepPackageData, package, format_args!("package \"{name}\" lacks {}", missing.join(", ")));
        }
    }

    fn check_component(&mut self, component: Entity<'_>, package: Entity<'_>) {
        let name = component.string(9);
        if name.is_empty() {
            self.report(Rule::LepComponent, component, "a component has no reference designator");
        }
        self.require(Rule::LepComponent, component, format_args!("component \"{name}\""), &OF_INSTANCES);
        for (own, model) in component.connect_points().zip(package.connect_points()) {
            let Some(model) = self.get(model).filter(|model| model.kind == Kind::CONNECT_POINT) else { continue };
            let number = model.string(7);
            let Some(pin) = self.get(own) else {
                if own.is_null() {
                    self.report(Rule::LepPin, component, format_args!("pin {name}.{number} has no connect point"));
                }
                continue;
            };
            let tags =
                if self.has(model, Tag::PinOne) { &[Tag::PadTechType, Tag::PinOne][..] } else { &[Tag::PadTechType] };
            self.require(Rule::LepPin, pin, format_args!("pin {name}.{number}"), tags);
            if pin.string(7) != number {
                self.report(Rule::LepPin, pin, format_args!("pin {name}.{number} is numbered \"{}\"", pin.string(7)));
            }
            let due = self.place(component, Spot::at(model, 1)).xy + component.point(2);
            if due.distance(pin.point(1)) > self.slack {
                let gap = due.distance(pin.point(1));
                self.report(
                    Rule::LepPin,
                    pin,
                    format_args!("pin {name}.{number} is {gap:.4} from where its package puts it"),
                );
            }
        }
    }
}
