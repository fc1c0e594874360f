//! Connect points, wherever they stand, and what shows them.

use super::attached::{POINT, Says};
use super::contents::{Contents, Shown};
use super::definitions::Built;
use super::frame::Frame;
use super::{Decoder, Found};
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind};
use crate::lep::tag::Tag;
use crate::lep::{PropertySet, Value};

impl<'a> Decoder<'a> {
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
        into.connect(shown, net);
        let hole = match (shown, self.file.get(point.pointer_at(4))) {
            _ if says.has_hole() && !drilled => self.add_hole(point, at, into),
            (Shown::Item(_), Some(land)) => self.hole_of_shape(land, into)?,
            _ => Shown::Nothing,
        };
        into.connect(hole, net);
        if shown.site().is_none() && (says.has_hole() || hole != Shown::Nothing) {
            shown = hole;
        }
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
        let labels = self.labels(point)?;
        let properties = self.out.design.properties.united(properties, labels);
        let (_, shown) = self.connect_point(point, says, Frame::IDENTITY, into)?;
        match shown.site().map(|site| &mut into.sites[site.index()]) {
            Some(site) => {
                let plated = self.out.design.padstacks[site.padstack].holes.iter().any(|hole| hole.plated);
                site.via |=
                    says.tag(Tag::StandaloneVia) || says.tag(Tag::Via) || plated && point.kind == Kind::CONNECT_POINT;
                if site.properties != properties {
                    site.properties = self.out.gathered(site.properties, properties, point.position())?;
                }
                Ok(())
            }
            None if shown == Shown::Nothing && !says.has_hole() => {
                let before = into.items.len();
                self.graphics(point, into)?;
                into.items[before..]
                    .iter_mut()
                    .for_each(|item| item.properties = self.out.design.properties.united(item.properties, labels));
                Ok(())
            }
            None => {
                if let Shown::Item(index) = shown {
                    let land = &mut into.items[index as usize];
                    land.properties = self.out.gathered(land.properties, properties, point.position())?;
                }
                Ok(())
            }
        }
    }

    /// The number and the name of a connect point that is no pin, as properties.
    fn labels(&mut self, point: Entity<'a>) -> Found<PropertySet> {
        if !self.source.foreign || point.kind != Kind::CONNECT_POINT {
            return Ok(PropertySet::default());
        }
        let mut labels = Vec::new();
        for (name, text) in [("pin_number", self.pin_number(point)), ("pin_name", point.string(9))] {
            if !text.is_empty() {
                let text = Value::String(self.out.design.names.intern(text));
                labels.push(self.add_property(point, name, &[text])?);
            }
        }
        Ok(self.out.set_of(&labels, point.position())?)
    }
}
