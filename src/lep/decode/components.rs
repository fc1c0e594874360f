//! Package Figure Instances (3.3.2.17), and connect points and holes wherever they stand.

use std::rc::Rc;

use super::attached::{COMPONENT, FIRST_VALUE, POINT, Says};
use super::contents::{Contents, Shown};
use super::definitions::Built;
use super::frame::Frame;
use super::output::{Named, OBJECT};
use super::packages::Footprint;
use super::{Decoder, Found};
use crate::error::Result;
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind, Parameter, form};
use crate::lep::tag::Tag;
use crate::lep::{Component, Function, Hole, PackageId, Padstack, PartNumber, Pin, Side, Site};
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
        let footprint = Rc::clone(&self.out.footprints[defined.index()]);
        let mut pins = self.pins(defined, frame, by, into)?;
        self.add_footprint(&footprint, frame, &mut pins, into)?;
        let ref_des = match if by.kind == Kind::NETWORK_INSTANCE { by.string(9) } else { "" } {
            "" => self.property(by, form::REFERENCE_DESIGNATOR).map_or("", |property| property.string(2)),
            primary => primary,
        };
        let unmarked = if frame.placement.mirror { Side::Bottom } else { Side::Top };
        let is_no = |tag: Entity<'_>| match tag.parameter(FIRST_VALUE) {
            Parameter::String(word) => word.starts_with(['n', 'N', 'f', 'F']),
            _ => tag.integer(4) != 0 && tag.integer(FIRST_VALUE) == 0,
        };
        into.components.push(Component {
            ref_des: self.out.design.names.intern(ref_des),
            package: self.out.scaled_package(defined, frame.scale, by.position())?,
            placement: frame.placement,
            side: self.tag_side(by, Tag::InstanceSide, 0).unwrap_or(unmarked),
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

    /// Where a connect point stands, and what shows it, which joins its net. A padstack's definition
    /// that it points to is placed there, turned as its `owner` is.
    pub(super) fn connect_point(
        &mut self,
        point: Entity<'a>,
        says: Says,
        owner: Frame,
        into: &mut Contents,
    ) -> Found<(Point, Shown)> {
        self.source.note_mut(point.pointer).seen = true;
        let (mut at, net) = (self.point(point, 1), self.source.note(point.pointer).net);
        if !point.matrix.is_null() {
            at = self.frame(point)?.apply(at, self.out.tolerance);
        }
        let here = Frame { placement: Placement { at, ..owner.placement }, ..owner };
        let mut shown = self.symbol(point, says, here, into)?;
        let drilled = shown
            .site()
            .is_some_and(|site| !self.out.design.padstacks[into.sites[site.index()].padstack].holes.is_empty());
        if says.has_hole() && !drilled {
            let hole = self.add_hole(point, at, into);
            into.connect(hole, net);
            shown = if shown.site().is_some() { shown } else { hole };
        }
        into.connect(shown, net);
        if let Some(site) = shown.site() {
            into.sites[site.index()].test_point |= says.tag(Tag::AllowableTestPoint);
        }
        Ok((at, shown))
    }

    /// What a point's display symbol becomes.
    fn symbol(&mut self, point: Entity<'a>, says: Says, here: Frame, into: &mut Contents) -> Found<Shown> {
        let Some(symbol) = self.listed(point, point.pointer_at(4)) else { return Ok(Shown::Nothing) };
        if !matches!(symbol.kind, Kind::SUBFIGURE_DEFINITION | Kind::EXTERNAL_REFERENCE) {
            // An instance's pin may point to the very entity that shows its definition's.
            let elsewhere = ![0, into.stamp].contains(&self.source.note(symbol.pointer).stamp);
            return if elsewhere {
                Ok(Shown::Nothing)
            } else {
                self.within(point, |decoder| Ok(decoder.visit(symbol, into)?))
            };
        }
        let (before, built) = (into.counts(), self.definition(symbol));
        match self.or_warn(point, built)? {
            // A hole's symbol only depicts it (2.3.5.2).
            Some(Built::Figure(_)) if says.has_hole() => {}
            Some(built @ (Built::Padstack(_) | Built::Figure(_))) => self.place(&built, here, point, into)?,
            _ => {}
        }
        Ok(into.added_since(before))
    }

    /// A hole, or a connect point that is no package's or component's: a via or a board's own terminal.
    pub(super) fn lone_point(&mut self, point: Entity<'a>, into: &mut Contents) -> Found<()> {
        if self.source.note(point.pointer).pin {
            // Senders list pins among the members too, but it is their owner that reads them.
            return Ok(());
        }
        let (says, properties) = self.attached(point, POINT)?;
        let (_, shown) = self.connect_point(point, says, Frame::IDENTITY, into)?;
        match shown.site().map(|site| &mut into.sites[site.index()]) {
            Some(site) => {
                let plated = self.out.design.padstacks[site.padstack].holes.iter().any(|hole| hole.plated);
                site.via |=
                    says.tag(Tag::StandaloneVia) || says.tag(Tag::Via) || plated && point.kind == Kind::CONNECT_POINT;
                if site.properties != properties {
                    site.properties = self.out.united(site.properties, properties);
                }
                Ok(())
            }
            None if shown == Shown::Nothing && !says.has_hole() => self.graphics(point, into),
            None => Ok(()),
        }
    }

    fn add_hole(&mut self, point: Entity<'a>, at: Point, into: &mut Contents) -> Shown {
        let Some(hole) = self.hole(point, into.level.unwrap_or(point.level)) else { return Shown::Nothing };
        if into.is_padstack {
            into.holes.push(Hole { at, ..hole });
            return Shown::Nothing;
        }
        let key = (hole.diameter.to_bits(), hole.plated, hole.span, hole.level);
        let padstack = self.out.variants.bare_holes.get(&key).copied().unwrap_or_else(|| {
            let name = self.out.design.names.intern(&format!("hole_{}", hole.diameter));
            let name = self.out.derive(Named::Subfigure, name);
            self.out.design.padstacks.push(Padstack { name, holes: vec![hole], ..Padstack::default() })
        });
        self.out.variants.bare_holes.insert(key, padstack);
        let (before, placement, properties) = (into.counts(), Placement::moved(at), Default::default());
        into.sites.push(Site {
            padstack,
            placement,
            net: None,
            via: false,
            test_point: false,
            properties,
            position: point.position(),
        });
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
