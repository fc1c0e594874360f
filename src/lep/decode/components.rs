//! Package Figure Instances (3.3.2.17).

use super::attached::{COMPONENT, FIRST_VALUE, POINT};
use super::contents::{Contents, Shown};
use super::frame::Frame;
use super::output::OBJECT;
use super::packages::Footprint;
use super::{Decoder, Found};
use crate::error::Result;
use crate::iges::{Entity, Kind, Parameter, form};
use crate::lep::tag::Tag;
use crate::lep::{Component, PackageId, PartNumber, Pin, Side};
use crate::warning::WarningKind;

impl<'a> Decoder<'a> {
    pub(super) fn component(
        &mut self,
        defined: PackageId,
        frame: Frame,
        by: Entity<'a>,
        into: &mut Contents,
    ) -> Found<()> {
        let (_, properties) = self.attached(by, COMPONENT)?;
        let unmarked = if frame.placement.mirror { Side::Bottom } else { Side::Top };
        let side = self.tag_side(by, Tag::InstanceSide, 0).unwrap_or(unmarked);
        let footprint = self.out.footprint_on(side, defined, by.position())?;
        let mut pins = self.pins(defined, frame, by, into)?;
        // A pin that names its package's padstack again means it on the part's side.
        for (pin, shown) in pins.iter().zip(&footprint.shown) {
            if let Some((own, index)) = pin.site.zip(shown.site()) {
                let (own, index) = (&mut into.sites[own.index()].padstack, index.index());
                if *own == self.out.footprints[defined.index()].sites[index].padstack {
                    *own = footprint.sites[index].padstack;
                }
            }
        }
        self.add_footprint(&footprint, frame, &mut pins, into)?;
        let ref_des = match if by.kind == Kind::NETWORK_INSTANCE { by.string(9) } else { "" } {
            "" => self.property(by, form::REFERENCE_DESIGNATOR).map_or("", |property| property.string(2)),
            primary => primary,
        };
        let is_no = |tag: Entity<'_>| match tag.parameter(FIRST_VALUE) {
            Parameter::String(word) => word.starts_with(['n', 'N', 'f', 'F']),
            _ => tag.integer(4) != 0 && tag.integer(FIRST_VALUE) == 0,
        };
        into.components.push(Component {
            ref_des: self.out.design.names.intern(ref_des),
            package: self.out.scaled_package(defined, frame.scale, by.position())?,
            placement: frame.placement,
            side,
            part: self.part_number(by).unwrap_or(footprint.part),
            height: self.tag_length(by, Tag::InsertionHeight, 0).or_else(|| self.thickness(properties)),
            standoff: self.tag_length(by, Tag::Standoff, 0),
            populated: !self.tag(by, Tag::Populated).is_some_and(is_no),
            pins,
            properties,
            position: by.position(),
        });
        Ok(())
    }

    pub(super) fn part_number(&mut self, entity: Entity<'_>) -> Option<PartNumber> {
        let property = self.property(entity, form::PART_NUMBER)?;
        let [generic, military, vendor, internal] =
            [2, 3, 4, 5].map(|index| self.out.design.names.intern(property.string(index)));
        Some(PartNumber { generic, military, vendor, internal })
    }

    /// One for each of the package's pins. An instance may leave out those that it does not use.
    fn pins(&mut self, package: PackageId, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Found<Vec<Pin>> {
        let (count, mut own) = (self.out.design.packages[package].pins.len(), by.connect_points());
        self.out.spend(OBJECT * (1 + count / 2), by.position())?;
        if own.len() > count {
            self.warn(WarningKind::Unrepresentable, by, "connect points that the part's definition lacks");
        }
        let mut pins = Vec::with_capacity(count);
        for index in 0..count {
            let point = own
                .next()
                .and_then(|pointer| self.listed(by, pointer))
                .filter(|point| point.kind == Kind::CONNECT_POINT);
            let Some(point) = point else {
                let at = frame.apply(self.out.design.packages[package].pins[index].at, self.out.tolerance);
                pins.push(Pin { at, net: None, site: None, properties: Default::default() });
                continue;
            };
            let (says, properties) = self.attached(point, POINT)?;
            let (at, shown) = self.connect_point(point, says, frame, into)?;
            if self.source.foreign && self.out.design.packages[package].pins[index].number.is_empty() {
                let number = self.pin_number(point);
                self.out.design.packages[package].pins[index].number = self.out.design.names.intern(number);
            }
            pins.push(Pin { at, net: self.source.note(point.pointer).net, site: shown.site(), properties });
        }
        Ok(pins)
    }

    /// Copies the package's padstacks and artwork, but for the padstacks of pins that have their own.
    fn add_footprint(
        &mut self,
        footprint: &Footprint,
        frame: Frame,
        pins: &mut [Pin],
        into: &mut Contents,
    ) -> Result<()> {
        if footprint.items.is_empty() && footprint.sites.is_empty() {
            return Ok(());
        }
        let mut replaced = vec![false; footprint.sites.len()];
        for (pin, shown) in pins.iter().zip(&footprint.shown) {
            shown.site().into_iter().for_each(|site| replaced[site.index()] |= pin.site.is_some());
        }
        let (mut items, mut sites) = (Vec::new(), Vec::new());
        for item in &footprint.items {
            let before = into.counts();
            into.items.extend(self.out.placed_item(item, frame)?);
            items.push(into.added_since(before));
        }
        for (site, replaced) in footprint.sites.iter().zip(replaced) {
            let (before, site) = (into.counts(), self.out.placed_site(site, frame)?);
            into.sites.extend((!replaced).then_some(site));
            sites.push(into.added_since(before));
        }
        for (pin, shown) in pins.iter_mut().zip(&footprint.shown) {
            let copy = match *shown {
                Shown::Item(index) => items[index as usize],
                Shown::Site(index) => sites[index as usize],
                Shown::Nothing => continue,
            };
            into.connect(copy, pin.net);
            pin.site = pin.site.or(copy.site());
        }
        Ok(())
    }
}
