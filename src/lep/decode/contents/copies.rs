//! Copies of contents in another frame. The model's instances never scale, so a frame that does
//! needs scaled copies of their definitions too.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Contents, Underside};
use crate::error::Result;
use crate::lep::decode::output::{Named, OBJECT, Output, cost};
use crate::lep::decode::shapes::drop_degenerate_parts;
use crate::lep::decode::source::Frame;
use crate::lep::fields::PACKAGE_FIELDS;
use crate::lep::{
    Component, FigureId, Hole, Item, Package, PackageId, Padstack, PadstackId, Pin, Repeat, Shape, Site, SiteId,
};
use crate::warning::{Position, WarningKind};

/// The copies made of definitions: those that are turned over, and by the bits of their scale those that are scaled.
#[derive(Default)]
pub struct Copies {
    pub underside: Underside,
    figures: FxHashMap<(FigureId, u64), FigureId>,
    padstacks: FxHashMap<(PadstackId, u64), PadstackId>,
    packages: FxHashMap<(PackageId, u64), PackageId>,
}

impl Copies {
    /// A copy of the item in a frame; `None` if nothing is left of it.
    pub fn item(&mut self, item: &Item, frame: Frame, out: &mut Output) -> Result<Option<Item>> {
        out.budget.spend(cost(&item.shape), item.position)?;
        let mut item = item.clone();
        frame.transform(&mut item.shape, out.tolerance);
        if let Shape::Figure(instance) = &mut item.shape {
            instance.figure = self.scaled_figure(instance.figure, frame.scale, item.position, out)?;
        }
        Ok(if drop_degenerate_parts(&mut item.shape) { Some(item) } else { None })
    }

    pub fn items(&mut self, items: &[Item], frame: Frame, out: &mut Output) -> Result<Vec<Item>> {
        items.iter().filter_map(|item| self.item(item, frame, out).transpose()).collect()
    }

    pub fn site(&mut self, site: &Site, frame: Frame, out: &mut Output) -> Result<Site> {
        out.budget.spend(OBJECT, site.position)?;
        let padstack = self.scaled_padstack(site.padstack, frame.scale, site.position, out)?;
        Ok(Site { padstack, placement: frame.place(site.placement, out.tolerance), ..*site })
    }

    /// Adds a copy of all the contents, in a frame.
    pub fn copy_into(
        &mut self,
        contents: &Contents,
        frame: Frame,
        position: Position,
        into: &mut Contents,
        out: &mut Output,
    ) -> Result<()> {
        let (first_site, tolerance) = (into.sites.len(), out.tolerance);
        out.budget.spend(OBJECT * (contents.holes.len() + contents.repeats.len() + contents.nets.len()), position)?;
        into.items.extend(self.items(&contents.items, frame, out)?);
        for hole in &contents.holes {
            let diameter = frame.rounder(tolerance)(hole.diameter * frame.scale);
            into.holes.push(Hole { at: frame.apply(hole.at, tolerance), diameter, ..*hole });
        }
        for site in &contents.sites {
            into.sites.push(self.site(site, frame, out)?);
        }
        for component in &contents.components {
            out.budget.spend(OBJECT * (2 + component.pins.len()), position)?;
            let copy_of = |pin: &Pin| Pin {
                at: frame.apply(pin.at, tolerance),
                site: pin.site.map(|site| SiteId::new(first_site + site.index())),
                ..*pin
            };
            into.components.push(Component {
                package: self.scaled_package(component.package, frame.scale, position, out)?,
                placement: frame.place(component.placement, tolerance),
                pins: component.pins.iter().map(copy_of).collect(),
                ..*component
            });
        }
        for repeat in &contents.repeats {
            add_repeat(*repeat, frame, position, into, out);
        }
        into.nets.extend(&contents.nets);
        Ok(())
    }

    /// The contents as their definition's own matrix leaves them.
    pub fn framed(
        &mut self,
        contents: Contents,
        frame: Frame,
        position: Position,
        out: &mut Output,
    ) -> Result<Contents> {
        if frame == Frame::IDENTITY {
            return Ok(contents);
        }
        let mut framed = Contents { is_padstack: contents.is_padstack, ..Contents::default() };
        self.copy_into(&contents, frame, position, &mut framed, out)?;
        Ok(framed)
    }

    /// A figure's shapes, with those of the figures in it.
    pub fn spread_out(&mut self, figure: FigureId, out: &mut Output) -> Result<Contents> {
        let (mut pending, mut items) = (VecDeque::from(out.design.figures[figure].items.clone()), Vec::new());
        while let Some(item) = pending.pop_front() {
            let Shape::Figure(inner) = item.shape else {
                items.push(item);
                continue;
            };
            let members = out.design.figures[inner.figure].items.clone();
            for member in self.items(&members, Frame::of(inner.placement), out)? {
                let (level, blanked) = (member.level.or(item.level), member.blanked || item.blanked);
                pending.push_back(Item { level, blanked, ..member });
            }
        }
        Ok(Contents { items, ..Contents::default() })
    }

    #[inline]
    pub fn scaled_figure(
        &mut self,
        id: FigureId,
        scale: f64,
        position: Position,
        out: &mut Output,
    ) -> Result<FigureId> {
        if scale == 1.0 {
            return Ok(id);
        }
        if let Some(&scaled) = self.figures.get(&(id, scale.to_bits())) {
            return Ok(scaled);
        }
        let first_new = out.design.figures.len();
        let scaled = out.add_scaled_figure(id, scale);
        let mut vertices = 0;
        for figure in out.design.figures.iter_mut().skip(first_new) {
            figure.items.retain_mut(|item| drop_degenerate_parts(&mut item.shape));
            vertices += OBJECT + figure.items.iter().map(|item| cost(&item.shape)).sum::<usize>();
        }
        out.budget.spend(vertices, position)?;
        self.figures.insert((id, scale.to_bits()), scaled);
        Ok(scaled)
    }

    #[inline]
    pub fn scaled_padstack(
        &mut self,
        id: PadstackId,
        scale: f64,
        position: Position,
        out: &mut Output,
    ) -> Result<PadstackId> {
        if scale == 1.0 {
            return Ok(id);
        }
        if let Some(&scaled) = self.padstacks.get(&(id, scale.to_bits())) {
            return Ok(scaled);
        }
        let Padstack { name, lands, holes, properties } = out.design.padstacks[id].clone();
        let contents = Contents { items: lands, holes, ..Contents::default() };
        let Contents { items: lands, holes, .. } =
            self.framed(contents, Frame { scale, ..Frame::IDENTITY }, position, out)?;
        let name = out.free_name(Named::Subfigure, name);
        let scaled = out.design.padstacks.push(Padstack { name, lands, holes, properties });
        self.padstacks.insert((id, scale.to_bits()), scaled);
        Ok(scaled)
    }

    pub fn scaled_package(
        &mut self,
        id: PackageId,
        scale: f64,
        position: Position,
        out: &mut Output,
    ) -> Result<PackageId> {
        if scale == 1.0 {
            return Ok(id);
        }
        if let Some(&scaled) = self.packages.get(&(id, scale.to_bits())) {
            return Ok(scaled);
        }
        let mut package = out.design.packages[id].clone();
        let (frame, tolerance) = (Frame { scale, ..Frame::IDENTITY }, out.tolerance);
        out.budget.spend(OBJECT * (1 + package.pins.len()), position)?;
        let items = self.items(&package.items, frame, out)?;
        // A pin names its land by an index, which no longer holds once an item has shrunk to nothing.
        let indices_hold = items.len() == package.items.len();
        for pin in &mut package.pins {
            pin.at = frame.apply(pin.at, tolerance);
            pin.land = pin.land.filter(|_| indices_hold);
        }
        for field in PACKAGE_FIELDS {
            field.map_lengths(&mut package, |length| tolerance.computed(length * scale));
        }
        let name = out.free_name(Named::Package, package.name);
        let scaled = out.design.packages.push(Package { name, items, ..package });
        self.packages.insert((id, scale.to_bits()), scaled);
        Ok(scaled)
    }
}

/// Adds a copy of a repeat in a frame. A board is never scaled.
pub fn add_repeat(repeat: Repeat, frame: Frame, position: Position, into: &mut Contents, out: &mut Output) {
    if frame.scale != 1.0 {
        out.warnings.add(WarningKind::Unrepresentable, position, "the scale factor of a board's instance");
    }
    let placement = Frame::of(repeat.placement).then(frame, out.tolerance).placement;
    into.repeats.push(Repeat { placement, ..repeat });
}
