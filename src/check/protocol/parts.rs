//! Padstacks, holes, packages, components and mechanical parts (2.3.5 to 2.3.7).

use rustc_hash::FxHashSet;

use super::{Mark, Protocol, Tag};
use crate::check::rules::Rule;
use crate::check::space::{Spot, is_point};
use crate::iges::code::PHYSICAL;
use crate::iges::{Entity, Kind, Parameter};

const OF_INSTANCES: [Mark; 3] = [Mark::PartNumber, Mark::Tag(Tag::InstanceSide), Mark::Tag(Tag::InstanceRotation)];
const OF_PACKAGES: [Tag; 8] = [
    Tag::StandardName,
    Tag::Version,
    Tag::PackageType,
    Tag::TechType,
    Tag::LayoutSurface,
    Tag::InsertionOrigin,
    Tag::Height,
    Tag::MaxSize,
];

impl<'a> Protocol<'a, '_> {
    pub(super) fn check_part(&mut self, entity: Entity<'_>) {
        match (entity.kind, self.definition(entity)) {
            (Kind::SUBFIGURE_DEFINITION, _) if self.has(entity, Tag::PadstackDefinition) => self.check_padstack(entity),
            (Kind::SUBFIGURE_DEFINITION, _) if self.has(entity, Tag::StandardName) => self.check_generic_part(entity),
            (Kind::NETWORK_DEFINITION, _) if !self.is_board(entity) => self.check_package(entity),
            (Kind::NETWORK_INSTANCE, Some(package)) if !self.is_board(package) => self.check_component(entity, package),
            (Kind::SUBFIGURE_INSTANCE, Some(padstack)) if self.has(padstack, Tag::PadstackDefinition) => {
                self.require(Rule::LepPadstack, entity, "a padstack instance", &[Tag::PadTechType]);
                if self.has(entity, Tag::AllowableTestPoint) && self.has(entity, Tag::NotAllowableTestPoint) {
                    self.report(Rule::LepPadstack, entity, "a padstack instance both is and is not a test point");
                }
            }
            (Kind::SUBFIGURE_INSTANCE, Some(part))
                if self.has(part, Tag::StandardName) || self.has(entity, Tag::InstanceSide) =>
            {
                self.require(Rule::LepComponent, entity, "a mechanical part", &OF_INSTANCES);
            }
            _ => {}
        }
        if self.has(entity, Mark::DrilledHole) && entity.kind != Kind::SUBFIGURE_DEFINITION {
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
        self.require(
            Rule::LepPadstack,
            padstack,
            format_args!("padstack \"{name}\""),
            &[Tag::PackageType, Tag::DefaultPadstack],
        );
        let (points, lands): (Vec<_>, Vec<_>) = self.all(padstack.members()).partition(|&member| is_point(member));
        let holes: Vec<_> =
            points.iter().filter_map(|&point| Some((point, self.property(point, Mark::DrilledHole)?))).collect();
        // A bare hole is kept in a padstack too (3.3.2.6), and needs no land unless it is plated.
        if lands.is_empty() && (holes.is_empty() || holes.iter().any(|(_, drill)| drill.integer(4) == 1)) {
            self.report(Rule::LepLand, padstack, format_args!("padstack \"{name}\""));
        }
        self.check_lands(&lands);
        let mut seen = FxHashSet::default();
        let key =
            |(point, drill): &(Entity<'_>, Entity<'_>)| (point.point(1).bits(), drill.integer(5), drill.integer(6));
        if !holes.iter().filter(|(point, _)| !point.status.blanked).all(|hole| seen.insert(key(hole))) {
            self.report(Rule::LepHoleTwice, padstack, format_args!("in padstack \"{name}\""));
        }
    }

    /// The tag may be on a filled area or on its boundary, and the padstack may list both.
    fn check_lands(&mut self, lands: &[Entity<'_>]) {
        let outer = |land: &Entity<'_>| (land.kind == Kind::SECTIONED_AREA).then(|| land.pointer_at(1));
        let boundaries: FxHashSet<_> = lands.iter().filter_map(outer).collect();
        for land in lands.iter().filter(|land| !boundaries.contains(&land.pointer)) {
            if !self.all(outer(land)).any(|curve| self.has(curve, Tag::PadTechType)) {
                self.require(Rule::LepPadstack, *land, "a land", &[Tag::PadTechType]);
            }
        }
    }

    fn property(&self, entity: Entity<'_>, mark: Mark) -> Option<Entity<'a>> {
        self.all(entity.properties()).find(|&property| Mark::of(property) == Some(mark))
    }

    fn check_generic_part(&mut self, part: Entity<'_>) {
        let name = part.string(2);
        if !self.all(part.members()).any(|member| self.has_any(member, &[Tag::PhysicalOutline, Tag::LayerOutline])) {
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
        self.require(Rule::LepPackage, package, format_args!("package \"{name}\""), &OF_PACKAGES);
        let height = self.property(package, Tag::Height.into());
        if height.is_some_and(|height| height.parameter(5) == Parameter::Defaulted || height.integer(4) == 0) {
            self.report(Rule::LepHeight, package, format_args!("package \"{name}\""));
        }
        let pins = || self.all(package.connect_points());
        let data = [
            ("an outline", self.all(package.members()).any(|member| self.has(member, Tag::PhysicalOutline))),
            ("pins", pins().next().is_some()),
            ("pin numbers", pins().all(|pin| !pin.string(7).is_empty())),
            (Tag::Pin1.name(), pins().next().is_none() || pins().any(|pin| self.has(pin, Tag::Pin1))),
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
                if self.has(model, Tag::Pin1) { &[Tag::PadTechType, Tag::Pin1][..] } else { &[Tag::PadTechType] };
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
