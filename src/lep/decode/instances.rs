//! Subfigure instances, singular and in arrays (IGES 4.133, 4.136, 4.137, 4.140).

use rustc_hash::FxHashSet;

use super::attached::{ITEM, PLAIN_REPEAT, REPEAT, SITE, Says};
use super::contents::Contents;
use super::definitions::Built;
use super::frame::Frame;
use super::output::OBJECT;
use super::{Decoder, Found};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Hierarchy, Kind, form};
use crate::lep::tag::Tag;
use crate::lep::{Instance, PadstackId, PropertySet, Repeat, Role, Shape, Site, SiteId, StepId};
use crate::limits;
use crate::warning::WarningKind;

impl<'a> Decoder<'a> {
    pub(super) fn instance(&mut self, instance: Entity<'a>, into: &mut Contents) -> Found<()> {
        let built = self.definition(self.follow(instance.pointer_at(1))?)?;
        let scale = instance.real_or(5, 1.0);
        let y_scale = if instance.kind == Kind::NETWORK_INSTANCE { instance.real_or(6, scale) } else { scale };
        // Scale, then the matrix, then the translation (IGES 3.6.2).
        let frame = Frame::scaled(scale, y_scale)?.then(self.frame(instance)?, self.out.tolerance);
        self.place(&built, frame.moved(self.point(instance, 2)), instance, into)
    }

    pub(super) fn array(&mut self, array: Entity<'a>, into: &mut Contents) -> Found<()> {
        let built = self.definition(self.follow(array.pointer_at(1))?)?;
        let (rectangular, origin) = (array.kind == Kind::RECTANGULAR_ARRAY, self.point(array, 3));
        let (count, list) = if rectangular { (array.count(6) * array.count(7), 11) } else { (array.count(2), 9) };
        if count as u64 > limits::REPEATS {
            let message = format!("an array of {count} copies is past the limit of {}", limits::REPEATS);
            return Err(Error::new(ErrorKind::Limit, array.position(), message).into());
        }
        let scale = if rectangular { array.real_or(2, 1.0) } else { 1.0 };
        let (scaled, outer, tolerance) = (Frame::scaled(scale, scale)?, self.frame(array)?, self.out.tolerance);
        let turn = Placement::new(Point::ORIGIN, array.real(10).to_degrees(), false);
        let listed: FxHashSet<_> =
            array.pointers(list + 2, array.count(list)).map(|position| position.0 as usize).collect();
        let only_listed = !listed.is_empty() && array.integer(list + 1) == 0;
        self.out.spend(OBJECT * count + listed.len(), array.position())?;
        for index in (0..count).filter(|index| listed.contains(&(index + 1)) == only_listed) {
            let offset = if rectangular {
                // Positions count up each column in turn.
                let (column, row, pitch) = (index / array.count(7), index % array.count(7), self.point(array, 8));
                turn.apply(Point::new(column as f64 * pitch.x, row as f64 * pitch.y))
            } else {
                Point::polar(self.length(array, 6), array.real(7) + index as f64 * array.real(8))
            };
            let at = (origin + offset).map(|length| tolerance.computed(length));
            self.place(&built, scaled.moved(at).then(outer, tolerance), array, into)?;
        }
        Ok(())
    }

    /// Adds one copy of a definition, with what the entity that places it says.
    pub(super) fn place(&mut self, built: &Built, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Found<()> {
        if !matches!(built, Built::Figure(_) | Built::Assembly(_)) && by.kind != Kind::CONNECT_POINT {
            self.warn_if_blanked(by);
        }
        match *built {
            Built::Figure(figure) if self.source.foreign && self.places_outline(by, into) => {
                let contents = self.spread_out(figure)?;
                Ok(self.assembly(&contents, frame, by, into)?)
            }
            Built::Figure(figure) => {
                let figure = if frame.scale == 1.0 {
                    figure
                } else {
                    self.out.scaled_figure(figure, frame.scale, by.position())?
                };
                let attached = self.attached(by, ITEM)?;
                let item = self.item(by, Shape::Figure(Instance { figure, placement: frame.placement }), attached);
                self.push(by, item, into)
            }
            Built::Padstack(padstack) => Ok(self.site(padstack, frame, by, into)?),
            Built::Package(package) => self.component(package, frame, by, into),
            Built::Step(step) => Ok(self.repeat(step, frame, by, into)?),
            Built::Assembly(ref contents) => Ok(self.assembly(contents, frame, by, into)?),
        }
    }

    /// Only a drawing can be hidden; the board has the rest whether or not the sender shows it.
    pub(super) fn warn_if_blanked(&mut self, entity: Entity<'_>) {
        if entity.status.blanked && entity.status.hierarchy != Hierarchy::Defer {
            self.warn(
                WarningKind::Unrepresentable,
                entity,
                "the blanking of a padstack, hole, part or board, which is kept",
            );
        }
    }

    /// Warns of the properties of an assembly or of its instance, since the model has neither.
    pub(super) fn drop_properties(&mut self, entity: Entity<'_>, understood: Says) -> Result<Says> {
        let (says, rest) = self.attached(entity, understood)?;
        if rest != PropertySet::default() {
            self.warn(
                WarningKind::Unrepresentable,
                entity,
                "the properties of a subfigure that is copied into its place",
            );
        }
        Ok(says)
    }

    fn site(&mut self, padstack: PadstackId, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Result<()> {
        let (says, properties) = self.attached(by, SITE)?;
        let net = self.source.note(by.pointer).net;
        self.note_function(by, says, net);
        let padstack = self.padstack_on(padstack, into.level.unwrap_or(by.level), by)?;
        if says.tag(Tag::NoConnection) {
            into.unconnected.insert(SiteId::new(into.sites.len()));
        }
        into.sites.push(Site {
            padstack: self.out.scaled_padstack(padstack, frame.scale, by.position())?,
            placement: frame.placement,
            net,
            via: says.tag(Tag::StandaloneVia) || says.tag(Tag::Via),
            test_point: says.tag(Tag::AllowableTestPoint),
            properties,
            position: by.position(),
        });
        Ok(())
    }

    fn repeat(&mut self, step: StepId, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Result<()> {
        self.says(by);
        let name = &self.out.design.names[self.out.drafts[step.index()].name];
        let is_plain = |part: Entity<'_>| [2, 3, 4, 5].map(|index| part.string(index)) == [name, "", "", ""];
        let plain = !self.source.foreign || self.property(by, form::PART_NUMBER).is_none_or(is_plain);
        let (_, properties) = self.attached(by, if plain { PLAIN_REPEAT } else { REPEAT })?;
        self.out.add_repeat(Repeat { step, placement: Placement::IDENTITY, properties }, frame, by.position(), into);
        Ok(())
    }

    /// Adds what no figure can hold. Its members take from the instance what they lack.
    fn assembly(&mut self, contents: &Contents, frame: Frame, by: Entity<'a>, into: &mut Contents) -> Result<()> {
        let ([first_item, first_site], says) = (into.counts(), self.drop_properties(by, ITEM)?);
        let role = self.role(by, says);
        if !contents.is_artwork() {
            self.warn_if_blanked(by);
        }
        self.out.place(contents, frame, by.position(), into)?;
        let (net, level) = (self.source.note(by.pointer).net, into.level.unwrap_or(by.level));
        let hands_down = level != 0 && by.kind != Kind::SUBFIGURE_INSTANCE && self.hands_level_down(by);
        into.sites[first_site..].iter_mut().for_each(|site| site.net = site.net.or(net));
        for mut item in into.items.split_off(first_item) {
            (item.net, item.blanked) = (item.net.or(net), item.blanked || by.status.blanked);
            item.role = if item.role == Role::Artwork { role } else { item.role };
            match item.level {
                Some(_) if !hands_down => into.items.push(item),
                _ => self.push_on(level, item, &mut into.items)?,
            }
        }
        Ok(())
    }
}
