//! Packages, components and mechanical parts (2.3.6, 2.3.7, 2.3.8.4, 2.3.9).

use super::{Mark, Protocol, Tag};
use crate::check::rules::Rule;
use crate::check::space::Spot;
use crate::geometry::{Placement, Point};
use crate::iges::code::PHYSICAL;
use crate::iges::{Entity, Kind, Parameter, SYSTEM};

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

/// What the applications for placement, pick and place and verification ask of every part's instance.
const OF_APPLICATIONS: [Tag; 4] = [Tag::StandardName, Tag::Version, Tag::TechType, Tag::Populated];

impl Protocol<'_, '_> {
    pub(super) fn check_part(&mut self, entity: Entity<'_>) {
        match (entity.kind, self.definition(entity)) {
            (Kind::SUBFIGURE_DEFINITION, _) if self.is_generic_part(entity) => self.check_generic_part(entity),
            (Kind::NETWORK_DEFINITION, _) if !self.is_board(entity) => self.check_package(entity),
            (Kind::NETWORK_INSTANCE, Some(package)) if !self.is_board(package) => {
                self.check_component(entity, package);
                self.check_applications(entity, entity.string(9));
            }
            (Kind::SUBFIGURE_INSTANCE, Some(part))
                if !self.is_padstack_instance(entity)
                    && (self.is_generic_part(part) || self.has(entity, Tag::InstanceSide)) =>
            {
                self.require(Rule::LepComponent, entity, "a mechanical part", &OF_INSTANCES);
                self.check_applications(entity, part.string(2));
            }
            _ => {}
        }
    }

    fn is_generic_part(&self, definition: Entity<'_>) -> bool {
        self.has(definition, Tag::StandardName) && !self.has(definition, Tag::PadstackDefinition)
    }

    fn has_outline(&self, definition: Entity<'_>) -> bool {
        let tags = [Tag::PhysicalOutline, Tag::PlacementOutline, Tag::LayerOutline];
        self.all(definition.members()).any(|member| self.has_any(member, &tags))
    }

    fn check_generic_part(&mut self, part: Entity<'_>) {
        let name = part.string(2);
        if !self.has_outline(part) {
            self.report(Rule::LepPackageData, part, format_args!("mechanical part \"{name}\" lacks an outline"));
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
        if package.connect_points().len() == 0 {
            let message = format_args!("\"{name}\" has no pins, but is a network subfigure");
            self.report(Rule::LepGenericPart, package, message);
        }
        let space = self.space;
        let pins = || space.all(package.connect_points());
        for pin in pins() {
            let Some(shown) = self.get(pin.pointer_at(4)) else { continue };
            let definition = self.definition(shown).unwrap_or(shown);
            if definition.kind != Kind::EXTERNAL_REFERENCE && !self.has(definition, Tag::PadstackDefinition) {
                let message = format_args!(
                    "pin {} of package \"{name}\" points to something other than a padstack",
                    pin.string(7)
                );
                self.report(Rule::LepPin, pin, message);
            }
        }
        let data = [
            ("an outline", self.has_outline(package)),
            ("pin numbers", pins().all(|pin| !pin.string(7).is_empty())),
            ("padstacks for its pins", pins().all(|pin| !pin.pointer_at(4).is_null())),
            (Tag::Pin1.name(), pins().next().is_none() || pins().any(|pin| self.has(pin, Tag::Pin1))),
        ];
        let missing: Vec<_> = data.into_iter().filter(|(_, present)| !present).map(|(what, _)| what).collect();
        if !missing.is_empty() {
            self.report(Rule::LepPackageData, package, format_args!("package \"{name}\" lacks {}", missing.join(", ")));
        }
    }

    /// A file need not serve the applications of 2.3.9, and has no field to say that it does. Only
    /// lepconv's own are known to claim them.
    fn check_applications(&mut self, instance: Entity<'_>, name: &str) {
        if self.file.global.native_system() == SYSTEM {
            self.require(Rule::LepApplication, instance, format_args!("part \"{name}\""), &OF_APPLICATIONS);
        }
    }

    /// An instance need not have a matrix (2.3.9.3), and then its side and its quarter turns place it.
    fn placement_by_tags(&self, instance: Entity<'_>) -> Placement {
        let turns = self.property(instance, Tag::InstanceRotation.into()).map_or(0.0, |tag| tag.real(5));
        let side = self.property(instance, Tag::InstanceSide.into()).map_or("", |tag| tag.string(5));
        Placement::new(Point::ORIGIN, 90.0 * turns, side.eq_ignore_ascii_case("bottom"))
    }

    fn check_component(&mut self, component: Entity<'_>, package: Entity<'_>) {
        let name = component.string(9);
        if name.is_empty() {
            self.report(Rule::LepComponent, component, "a component has no reference designator");
        }
        self.require(Rule::LepComponent, component, format_args!("component \"{name}\""), &OF_INSTANCES);
        let by_tags = if component.matrix.is_null() { self.placement_by_tags(component) } else { Placement::IDENTITY };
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
            let (placed, offset) = (self.place(component, Spot::at(model, 1)).xy, pin.point(1) - component.point(2));
            // The protocol does not say whether a part is turned over before it is rotated, or after.
            let other_order =
                if by_tags.mirror { Placement::new(by_tags.at, -by_tags.rotation, true) } else { by_tags };
            let gap_by = |placement: Placement| placement.apply(placed).distance(offset);
            let gap = gap_by(Placement::IDENTITY).min(gap_by(by_tags)).min(gap_by(other_order));
            if gap > self.slack {
                self.report(
                    Rule::LepPin,
                    pin,
                    format_args!("pin {name}.{number} is {gap:.4} from where its package puts it"),
                );
            }
        }
    }
}
