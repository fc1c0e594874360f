//! Package Figure Instances (3.3.2.17).

use std::rc::Rc;

use super::footprints::{Footprint, TURNED_OVER};
use super::orientation::{Orientation, orientation};
use super::{ConnectPoint, PartReader, part_number, pin_number};
use crate::error::Result;
use crate::iges::{Entity, Kind, form};
use crate::lep::decode::contents::{Contents, main_side};
use crate::lep::decode::source::{Frame, Source, understood};
use crate::lep::fields::COMPONENT_FIELDS;
use crate::lep::tag::Tag;
use crate::lep::{Component, Function, Level, NetId, PackageId, Pin, PropertySet, Side, Site, SiteId};
use crate::warning::WarningKind;

/// A component whose pins are still to be read.
pub struct Mounted<'a> {
    instance: Entity<'a>,
    package: PackageId,
    pub frame: Frame,
    side: Side,
    footprint: Rc<Footprint>,
    properties: PropertySet,
    /// Whether its connect points are in its package's coordinates.
    pub has_local_pins: bool,
    /// The sites that its own pins made from a padstack's definition, which knows nothing of the part's side.
    sideless: Vec<SiteId>,
}

impl<'a> PartReader<'_, 'a> {
    /// Finds where and on which side an instance puts a package.
    pub fn mount(&mut self, package: PackageId, frame: Frame, instance: Entity<'a>) -> Result<Mounted<'a>> {
        let is_named = stated_designator(self.source, instance).is_empty();
        let understood = if is_named { understood::NAMED_COMPONENT } else { understood::COMPONENT };
        let properties = self.properties.attached(instance, understood, self.out)?.kept;
        let source = self.source;
        let unstated = if frame.placement.mirror { Side::Bottom } else { Side::Top };
        let of_level = self.placement_level(instance).and_then(|level| level.side);
        let side = source.tag_side(instance, Tag::InstanceSide, 0, self.out).or(of_level).unwrap_or(unstated);
        let footprint = self.footprints.on(side, package, instance.position(), &mut self.copies.underside, self.out)?;
        if !self.out.design.packages[package].sites.is_empty() {
            let subject = "the padstacks inside the package of a placed part; put them on the board";
            self.out.warn(WarningKind::Unrepresentable, instance, subject);
        }
        let mut lie = Orientation { frame, has_local_pins: false };
        if source.foreign {
            let drawn_for = || self.footprints.as_defined(package).side(&self.out.design);
            let turns_over = side == Side::Bottom && instance.matrix.is_null() && drawn_for() != Some(Side::Bottom);
            lie = orientation(source, instance, package, frame, turns_over, self.out);
        }
        let Orientation { frame, has_local_pins } = lie;
        Ok(Mounted { instance, package, frame, side, footprint, properties, has_local_pins, sideless: Vec::new() })
    }

    /// The level of a foreign instance, if it is one for parts (IGES 4.120).
    fn placement_level(&self, instance: Entity<'_>) -> Option<&Level> {
        use Function::{ComponentPlacement, DepositionComponents, UnplacedComponents};
        let is_input = self.source.foreign && !self.source.referenced;
        let level = &self.out.design.levels[self.out.known_level(instance.level).filter(|_| is_input)?];
        Some(level).filter(|_| matches!(level.function, ComponentPlacement | DepositionComponents | UnplacedComponents))
    }

    /// The component's pin of this index. An instance may leave out the connect points that it does not use.
    pub fn pin(
        &mut self,
        part: &mut Mounted<'a>,
        index: usize,
        point: Option<ConnectPoint<'a>>,
        net: Option<NetId>,
    ) -> Pin {
        let design = &mut self.out.design;
        let defined = &mut design.packages[part.package].pins[index];
        let Some(point) = point else {
            let at = part.frame.apply(defined.at, self.out.tolerance);
            return Pin { at, net, site: None, properties: PropertySet::default() };
        };
        if self.source.foreign && defined.number.is_empty() {
            defined.number = design.names.intern(pin_number(self.source, point.entity));
        }
        let symbol = self.source.get(point.entity.pointer_at(4));
        if self.source.foreign && symbol.is_some_and(|symbol| symbol.kind == Kind::SUBFIGURE_DEFINITION) {
            part.sideless.extend(point.symbol.site());
        }
        Pin { at: point.at, net, site: point.symbol.site(), properties: point.attached.kept }
    }

    /// Adds the component, and a copy of its footprint.
    pub fn add_component(&mut self, part: Mounted<'a>, mut pins: Vec<Pin>, into: &mut Contents) -> Result<()> {
        let Mounted { instance, package, frame, side, footprint, properties, sideless, .. } = part;
        let source = self.source;
        // A pin that names its package's padstack again means it on the part's side.
        let defined = self.footprints.as_defined(package);
        for (pin, symbol) in pins.iter().zip(&footprint.symbols) {
            if let Some((own, of_package)) = pin.site.zip(symbol.site()) {
                let own = &mut into.sites[own.index()].padstack;
                if *own == defined.sites[of_package.index()].padstack {
                    *own = footprint.sites[of_package.index()].padstack;
                }
            }
        }
        if side == Side::Bottom && !footprint.for_bottom {
            for site in sideless {
                self.put_on_bottom(&mut into.sites[site.index()])?;
            }
        }
        footprint.copy_into(frame, &mut pins, into, self.copies, self.out)?;
        let ref_des = self.out.design.names.intern(designator(source, instance));
        let package = self.copies.scaled_package(package, frame.scale, instance.position(), self.out)?;
        let is_unplaced = self.placement_level(instance).is_some_and(|l| l.function == Function::UnplacedComponents);
        let mut component = Component {
            part: part_number(source, instance, self.out).unwrap_or(footprint.part),
            populated: !is_unplaced,
            pins,
            properties,
            position: instance.position(),
            ..Component::new(ref_des, package, frame.placement, side)
        };
        self.read_fields(instance, COMPONENT_FIELDS, &mut component);
        component.height = component.height.or_else(|| self.implied_height(instance, properties));
        into.components.push(component);
        Ok(())
    }

    /// Turns a site's padstack over if that is drawn for the top.
    fn put_on_bottom(&mut self, site: &mut Site) -> Result<()> {
        let design = &self.out.design;
        if main_side(design, &design.padstacks[site.padstack].lands) == Some(Side::Top) {
            site.padstack = self.copies.underside.padstack(site.padstack, site.position, self.out)?;
            self.out.warnings.add(WarningKind::Approximated, site.position, TURNED_OVER);
        }
        Ok(())
    }
}

/// The designator that an instance states, else its Name: a Generic Part Instance has no field for one.
fn designator<'a>(source: Source<'a>, instance: Entity<'a>) -> &'a str {
    match stated_designator(source, instance) {
        "" => source.property(instance, form::NAME).map_or("", |name| name.string(2)),
        stated => stated,
    }
}

/// An instance's primary reference designator, else its Reference Designator property.
fn stated_designator<'a>(source: Source<'a>, instance: Entity<'a>) -> &'a str {
    const PRD: usize = 9;
    if instance.kind == Kind::NETWORK_INSTANCE && !instance.string(PRD).is_empty() {
        return instance.string(PRD);
    }
    source.property(instance, form::REFERENCE_DESIGNATOR).map_or("", |property| property.string(2))
}
