//! Package Figure Instances (3.3.2.17).

use std::rc::Rc;

use super::footprints::Footprint;
use super::{ConnectPoint, PartReader, pin_number};
use crate::error::Result;
use crate::iges::{Entity, Kind, Parameter, form};
use crate::lep::decode::contents::Contents;
use crate::lep::decode::source::{FIRST_VALUE, Frame, Source, understood};
use crate::lep::tag::Tag;
use crate::lep::{Component, NetId, PackageId, Pin, PropertySet, Side};

/// A component whose pins are still to be read.
pub struct Mounted<'a> {
    instance: Entity<'a>,
    package: PackageId,
    pub frame: Frame,
    side: Side,
    footprint: Rc<Footprint>,
    properties: PropertySet,
}

impl<'a> PartReader<'_, 'a> {
    /// Finds where and on which side an instance puts a package.
    pub fn mount(&mut self, package: PackageId, frame: Frame, instance: Entity<'a>) -> Result<Mounted<'a>> {
        let is_named = stated_designator(self.source, instance).is_empty();
        let understood = if is_named { understood::NAMED_COMPONENT } else { understood::COMPONENT };
        let properties = self.properties.attached(instance, understood, self.out)?.kept;
        let untagged = if frame.placement.mirror { Side::Bottom } else { Side::Top };
        let side = self.source.tag_side(instance, Tag::InstanceSide, 0, self.out).unwrap_or(untagged);
        let footprint = self.footprints.on(side, package, instance.position(), self.out)?;
        Ok(Mounted { instance, package, frame, side, footprint, properties })
    }

    /// The component's pin of this index. An instance may leave out the connect points that it does not use.
    pub fn pin(
        &mut self,
        part: &Mounted<'a>,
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
        Pin { at: point.at, net, site: point.symbol.site(), properties: point.attached.kept }
    }

    /// Adds the component, and a copy of its footprint.
    pub fn add_component(&mut self, part: Mounted<'a>, mut pins: Vec<Pin>, into: &mut Contents) -> Result<()> {
        let Mounted { instance, package, frame, side, footprint, properties } = part;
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
        footprint.copy_into(frame, &mut pins, into, self.copies, self.out)?;
        into.components.push(Component {
            ref_des: self.out.design.names.intern(designator(source, instance)),
            package: self.copies.scaled_package(package, frame.scale, instance.position(), self.out)?,
            placement: frame.placement,
            side,
            part: self.part_number(instance).unwrap_or(footprint.part),
            height: self.height(instance, Tag::InsertionHeight, properties),
            standoff: source.tag_length(instance, Tag::Standoff, 0, self.out),
            populated: !source.tag(instance, Tag::Populated).is_some_and(says_no),
            pins,
            properties,
            position: instance.position(),
        });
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

/// Whether a tag's value is "no", "false" or 0.
fn says_no(tag: Entity<'_>) -> bool {
    match tag.parameter(FIRST_VALUE) {
        Parameter::String(word) => word.starts_with(['n', 'N', 'f', 'F']),
        _ => tag.integer(4) != 0 && tag.integer(FIRST_VALUE) == 0,
    }
}
