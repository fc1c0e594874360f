//! Subfigure instances, singular and in arrays (IGES 4.133, 4.136, 4.137, 4.140).

use rustc_hash::FxHashSet;

use super::points::Owner;
use super::{Defined, Walker};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::decode::artwork::role_by_tags;
use crate::lep::decode::contents::{Contents, add_repeat};
use crate::lep::decode::output::{Found, OBJECT, Output};
use crate::lep::decode::source::{Frame, understood, warn_if_blanked};
use crate::lep::tag::Tag;
use crate::lep::{FigureId, Instance, PackageId, Role, Shape};
use crate::limits;
use crate::warning::WarningKind;

impl<'a> Walker<'a> {
    pub(super) fn instance(&mut self, instance: Entity<'a>, into: &mut Contents) -> Found<()> {
        let (source, defined) = (self.file.source, self.definition_of(instance)?);
        let scale = instance.real_or(5, 1.0);
        let y_scale = if instance.kind == Kind::NETWORK_INSTANCE { instance.real_or(6, scale) } else { scale };
        // The scale applies first, then the matrix, then the translation (IGES 3.6.2).
        let frame = Frame::scaled(scale, y_scale)?.then(source.frame(instance)?, self.out.tolerance);
        let mut at = source.point(instance, 2);
        if source.foreign && at == Point::ORIGIN && matches!(defined, Defined::Step(_)) {
            // A board on a panel may leave its place to a tag (3.3.1.2).
            at = source.tag_point(instance, Tag::PanelOffset, self.out).unwrap_or(at);
        }
        if instance.form == form::MODIFIED {
            warn_of_modifications(instance, self.out);
        }
        self.instantiate(&defined, frame.moved(at), instance, into)
    }

    pub(super) fn array(&mut self, array: Entity<'a>, into: &mut Contents) -> Found<()> {
        let (source, defined) = (self.file.source, self.definition_of(array)?);
        let (is_rectangular, origin) = (array.kind == Kind::RECTANGULAR_ARRAY, source.point(array, 3));
        // `list` is the parameter that counts the positions which are alone shown, or alone left out.
        let (count, list) = if is_rectangular { (array.count(6) * array.count(7), 11) } else { (array.count(2), 9) };
        if count as u64 > limits::REPEATS {
            let message = format!("an array of {count} copies is past the limit of {}", limits::REPEATS);
            return Err(Error::new(ErrorKind::Limit, array.position(), message).into());
        }
        let scale = if is_rectangular { array.real_or(2, 1.0) } else { 1.0 };
        let (scaled, outer, tolerance) = (Frame::scaled(scale, scale)?, source.frame(array)?, self.out.tolerance);
        let turn = Placement::new(Point::ORIGIN, array.real(10).to_degrees(), false);
        let listed: FxHashSet<_> =
            array.pointers(list + 2, array.count(list)).map(|position| position.0 as usize).collect();
        let only_listed = !listed.is_empty() && array.integer(list + 1) == 0;
        self.out.budget.spend(OBJECT * count + listed.len(), array.position())?;
        for index in (0..count).filter(|index| listed.contains(&(index + 1)) == only_listed) {
            let offset = if is_rectangular {
                // Positions count up each column in turn.
                let (column, row, pitch) = (index / array.count(7), index % array.count(7), source.point(array, 8));
                turn.apply(Point::new(column as f64 * pitch.x, row as f64 * pitch.y))
            } else {
                Point::polar(source.length(array, 6), array.real(7) + index as f64 * array.real(8))
            };
            let at = (origin + offset).map(|length| tolerance.computed(length));
            self.instantiate(&defined, scaled.moved(at).then(outer, tolerance), array, into)?;
        }
        Ok(())
    }

    /// Adds one instance of a definition, with what the entity that places it says.
    pub(super) fn instantiate(
        &mut self,
        defined: &Defined,
        frame: Frame,
        by: Entity<'a>,
        into: &mut Contents,
    ) -> Found<()> {
        if !matches!(defined, Defined::Figure(_) | Defined::Inlined(_)) && by.kind != Kind::CONNECT_POINT {
            warn_if_blanked(by, self.out);
        }
        match *defined {
            Defined::Figure(figure) => self.figure_instance(figure, frame, by, into)?,
            Defined::Padstack(padstack) => {
                let reader = self.file.item_reader(self.out);
                self.padstacks.add_site(padstack, frame, by, into, &mut self.copies, reader)?;
            }
            Defined::Package(package) => self.component(package, frame, by, into)?,
            Defined::Step(step) => {
                let repeat = self.steps.repeat(self.file.source, step, by, &mut self.file.properties, self.out)?;
                add_repeat(repeat, frame, by.position(), into, self.out);
            }
            Defined::Inlined(ref contents) => self.inline(contents, frame, by, into)?,
        }
        Ok(())
    }

    fn figure_instance(&mut self, figure: FigureId, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Found<()> {
        if self.file.source.foreign && self.items().places_outline(by, figure, into) {
            let contents = self.copies.spread_out(figure, self.out)?;
            return Ok(self.inline(&contents, frame, by, into)?);
        }
        let figure = self.copies.scaled_figure(figure, frame.scale, by.position(), self.out)?;
        let attached = self.file.properties.attached(by, understood::ITEM, self.out)?;
        let mut reader = self.items();
        let item = reader.item(by, Shape::Figure(Instance { figure, placement: frame.placement }), attached);
        reader.add(by, item, into)
    }

    fn component(&mut self, package: PackageId, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Found<()> {
        let mut part = self.parts().mount(package, frame, by)?;
        let (count, mut points) = (self.out.design.packages[package].pins.len(), by.connect_points());
        self.out.budget.spend(OBJECT * (1 + count / 2), by.position())?;
        if points.len() > count {
            self.out.warn(WarningKind::Unrepresentable, by, "connect points that the part's definition lacks");
        }
        let owner =
            Owner { frame: part.frame, has_local_pins: part.has_local_pins, has_footprint: self.file.source.foreign };
        let (mut pins, mut without_site) = (Vec::with_capacity(count), Vec::new());
        for index in 0..count {
            let point = self.listed_point(by, points.next().unwrap_or(Pointer::NULL), owner, into)?;
            let net = point.and_then(|point| self.file.nets.of(point.entity));
            pins.push(self.parts().pin(&mut part, index, point, net));
            if self.file.source.foreign {
                if let Some(own) = point.and_then(|point| point.symbol.site())
                    && let Some(of_package) = self.footprints.padstack_of_pin(package, index)
                {
                    self.padstacks.keep_hole(of_package, frame.scale, &mut into.sites[own.index()], self.out)?;
                }
                without_site.extend(point.filter(|point| point.symbol.site().is_none()).map(|point| (index, point)));
            }
        }
        self.parts().add_component(part, pins, into)?;
        for (index, point) in without_site {
            self.complete_pin(point, index, into)?;
        }
        Ok(())
    }

    /// Copies in what no figure can hold. Its members take from the instance what they lack.
    fn inline(&mut self, contents: &Contents, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Result<()> {
        let (source, before) = (self.file.source, into.counts());
        let says = self.drop_properties(by, understood::ITEM)?;
        let role = role_by_tags(source, by, says, self.out);
        if !contents.is_artwork() {
            warn_if_blanked(by, self.out);
        }
        self.copies.copy_into(contents, frame, by.position(), into, self.out)?;
        let (net, level) = (self.file.nets.of(by), into.level.unwrap_or(by.level));
        let hands_down = level != 0 && by.kind != Kind::SUBFIGURE_INSTANCE && source.hands_level_down(by);
        for site in &mut into.sites[before.sites..] {
            site.net = site.net.or(net);
        }
        for mut item in into.items.split_off(before.items) {
            item.net = item.net.or(net);
            item.blanked |= by.status.blanked;
            if item.role == Role::Artwork {
                item.role = role;
            }
            match item.level {
                Some(_) if !hands_down => into.items.push(item),
                _ => self.items().push_on_levels(level, item, &mut into.items)?,
            }
        }
        Ok(())
    }
}

/// The hybrid protocol defines neither the parameters that its modified instances add (5.3.4.8, .9), nor the
/// entity that those point to.
fn warn_of_modifications(instance: Entity<'_>, out: &mut Output) {
    let shared = if instance.kind == Kind::NETWORK_INSTANCE { 11 + instance.count(11) } else { 5 };
    if !instance.is_laid_out() {
        let subject = "the properties and modifications of a modified instance whose parameters cannot be told apart";
        out.warn(WarningKind::Unrepresentable, instance, subject);
    } else if instance.own_count() > shared && instance.integer(shared + 1) != 0 {
        let subject = "the modifications of a modified instance, which is placed as it was defined";
        out.warn(WarningKind::Unrepresentable, instance, subject);
    }
}
