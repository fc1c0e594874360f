//! Connect points, wherever they stand, and the symbols that show them.

use super::{Defined, Walker};
use crate::error::Result;
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind, Pointer};
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::output::Found;
use crate::lep::decode::padstacks::{HoleReader, has_via_hole};
use crate::lep::decode::parts::{ConnectPoint, add_terminals, is_terminal, pin_name, pin_number};
use crate::lep::decode::properties::{Attached, Land};
use crate::lep::decode::source::{Frame, Grouped, Says, understood};
use crate::lep::tag::Tag;
use crate::lep::{Pin, PropertySet, Site, Value};

/// The parameter of a point or a connect point that leads to its display symbol.
const SYMBOL: usize = 4;

/// How the owner of a connect point lies.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub frame: Frame,
    /// Whether the point is in the owner's coordinates, rather than in those that the owner is placed in.
    pub has_local_pins: bool,
    /// Whether its package may yet give the point a padstack, for which the point's hole must wait.
    pub has_footprint: bool,
}

impl Owner {
    pub const NONE: Self = Self { frame: Frame::IDENTITY, has_local_pins: false, has_footprint: false };
}

impl<'a> Walker<'a> {
    /// Reads a connect point that a network subfigure lists; `None` if the pointer leads to none.
    pub(super) fn listed_point(
        &mut self,
        by: Entity<'a>,
        pointer: Pointer,
        owner: Owner,
        into: &mut Contents,
    ) -> Found<Option<ConnectPoint<'a>>> {
        match self.file.source.optional(by, pointer, self.out) {
            Some(point) if point.kind == Kind::CONNECT_POINT => {
                let attached = self.file.properties.attached(point, understood::POINT, self.out)?;
                self.connect_point(point, attached, owner, into).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Finds where a connect point stands, and adds its symbol and its hole on its net. A padstack's
    /// definition that it points to is placed there, turned as its `owner` is.
    fn connect_point(
        &mut self,
        point: Entity<'a>,
        attached: Attached,
        owner: Owner,
        into: &mut Contents,
    ) -> Found<ConnectPoint<'a>> {
        let (source, says) = (self.file.source, attached.says);
        source.mark_read(point.pointer);
        let (mut at, net) = (source.point(point, 1), self.file.nets.of(point));
        if !point.matrix.is_null() {
            at = source.frame(point)?.apply(at, self.out.tolerance);
        }
        if owner.has_local_pins {
            at = owner.frame.apply(at, self.out.tolerance);
        }
        let here = Frame { placement: Placement { at, ..owner.frame.placement }, ..owner.frame };
        let mut symbol = self.symbol(point, says, here, into)?;
        into.connect(symbol, net);
        let padstacks = &self.out.design.padstacks;
        let is_drilled =
            symbol.site().is_some_and(|site| !padstacks[into.sites[site.index()].padstack].holes.is_empty());
        let hole = match (symbol, source.get(point.pointer_at(SYMBOL))) {
            (Added::Site(site), _) if says.has_hole() && source.foreign && !into.is_padstack => {
                self.drill(point, at, site as usize, into)?;
                Added::Nothing
            }
            (Added::Nothing, _) if owner.has_footprint => Added::Nothing,
            _ if says.has_hole() && !is_drilled => self.holes().add(point, at, into),
            (Added::Item(_), Some(land)) => self.holes().add_at_centre(land, into)?,
            _ => Added::Nothing,
        };
        into.connect(hole, net);
        if symbol.site().is_none() && (says.has_hole() || hole != Added::Nothing) {
            symbol = hole;
        }
        let point = ConnectPoint { entity: point, attached, at, symbol };
        if let Some(site) = symbol.site() {
            self.apply_to_site(point, &mut into.sites[site.index()]);
        }
        Ok(point)
    }

    fn drill(&mut self, point: Entity<'a>, at: Point, site: usize, into: &mut Contents) -> Found<()> {
        let Self { file, bare_holes, padstacks, out, .. } = self;
        let mut holes = HoleReader { source: file.source, levels: &file.levels, nets: &file.nets, bare_holes, out };
        holes.drill(point, at, site, into, padstacks)
    }

    /// Applies a connect point that shows no site to its pin of the last component, which may have got one
    /// from the package by now.
    pub(super) fn complete_pin(&mut self, point: ConnectPoint<'a>, index: usize, into: &mut Contents) -> Found<()> {
        let Some(part) = into.components.len().checked_sub(1) else { return Ok(()) };
        let Pin { mut site, net, .. } = into.components[part].pins[index];
        if point.attached.says.has_hole() {
            if let Some(site) = site {
                self.drill(point.entity, point.at, site.index(), into)?;
            } else {
                let hole = self.holes().add(point.entity, point.at, into);
                into.connect(hole, net);
                site = hole.site();
                into.components[part].pins[index].site = site;
            }
        }
        if let Some(site) = site {
            self.apply_to_site(point, &mut into.sites[site.index()]);
        }
        Ok(())
    }

    /// Gives a site what its connect point says of it: that it may be probed, and which land it has.
    pub(super) fn apply_to_site(&mut self, point: ConnectPoint<'a>, site: &mut Site) {
        let source = self.file.source;
        site.test_point |= source.is_test_point(point.entity, point.attached.says);
        if source.foreign
            && !source.is(point.entity, Grouped::OfDefinition)
            && let Some(wanted) = Land::wanted_by(&self.out.design, point.attached)
        {
            site.padstack = self.padstacks.with_land(site.padstack, wanted, self.out);
        }
    }

    /// Adds a point's display symbol.
    fn symbol(&mut self, point: Entity<'a>, says: Says, here: Frame, into: &mut Contents) -> Found<Added> {
        let Some(symbol) = self.file.source.optional(point, point.pointer_at(SYMBOL), self.out) else {
            return Ok(Added::Nothing);
        };
        if !matches!(symbol.kind, Kind::SUBFIGURE_DEFINITION | Kind::EXTERNAL_REFERENCE) {
            let serial = self.file.visits[symbol.pointer.index()].serial;
            if serial != 0 && serial != into.serial {
                // An instance's pin may point to the very entity that shows its definition's.
                return Ok(Added::Nothing);
            }
            return self.within(point, |walker| Ok(walker.visit(symbol, into)?));
        }
        let (before, defined) = (into.counts(), self.definition(symbol));
        match self.out.or_warn(point, defined)? {
            // A hole's symbol only depicts it (2.3.5.2).
            Some(Defined::Figure(_)) if says.has_hole() => {}
            Some(defined @ (Defined::Padstack(_) | Defined::Figure(_))) => {
                self.instantiate(&defined, here, point, into)?
            }
            _ => {}
        }
        Ok(into.added_since(before))
    }

    /// Adds a hole, or a connect point that is no package's or component's: a via or a board's own terminal.
    pub(super) fn lone_point(&mut self, point: Entity<'a>, into: &mut Contents) -> Found<()> {
        if self.file.source.facts(point.pointer).is_pin.get() {
            // Senders list pins among the members too, but it is their owner that reads them.
            return Ok(());
        }
        let attached = self.file.properties.attached(point, understood::POINT, self.out)?;
        let (says, labels) = (attached.says, self.labels(point)?);
        let properties = self.out.design.properties.united(attached.kept, labels);
        match self.connect_point(point, attached, Owner::NONE, into)?.symbol {
            Added::Site(index) => {
                let site = &mut into.sites[index as usize];
                let is_plated = self.out.design.padstacks[site.padstack].holes.iter().any(|hole| hole.plated);
                let is_tagged =
                    says.tag(Tag::StandaloneVia) || says.tag(Tag::Via) || has_via_hole(self.file.source, point);
                site.via |= is_tagged || is_plated && point.kind == Kind::CONNECT_POINT;
                if site.properties != properties {
                    self.out.extend_set(&mut site.properties, properties, point.position())?;
                }
            }
            Added::Item(index) => {
                self.out.extend_set(&mut into.items[index as usize].properties, properties, point.position())?;
            }
            Added::Nothing if says.has_hole() => {}
            Added::Nothing => {
                let before = into.items.len();
                self.items().add_shapes(point, into)?;
                for item in &mut into.items[before..] {
                    item.properties = self.out.design.properties.united(item.properties, labels);
                }
            }
        }
        Ok(())
    }

    /// The number and the name of a connect point that is no pin, as properties.
    fn labels(&mut self, point: Entity<'a>) -> Result<PropertySet> {
        let source = self.file.source;
        if !source.foreign || point.kind != Kind::CONNECT_POINT {
            return Ok(PropertySet::default());
        }
        let mut labels = Vec::new();
        for (name, text) in [("pin_number", pin_number(source, point)), ("pin_name", pin_name(point))] {
            if !text.is_empty() {
                let text = Value::String(self.out.design.names.intern(text));
                labels.push(self.out.add_property(name, &[text], point.position())?);
            }
        }
        self.out.property_set(&labels, point.position())
    }

    /// Adds a board's own connect points, such as edge fingers, which are on the nets of its instance's.
    /// Tells whether they made a component.
    pub(super) fn board_pins(&mut self, board: Entity<'a>, into: &mut Contents) -> Found<bool> {
        let mut terminals = Vec::new();
        let source = self.file.source;
        let instance = source.get(source.usage(board.pointer).instance);
        let mut twins = instance.map(Entity::connect_points).unwrap_or_default();
        for pointer in board.connect_points() {
            let twin = twins.next().and_then(|twin| source.get(twin));
            let Some(point) = source.get(pointer) else { continue };
            if let Some(twin) = twin {
                source.mark_read(twin.pointer);
                self.file.nets.inherit(point, self.file.nets.of(twin));
            }
            if is_terminal(source, point) {
                terminals
                    .extend(self.listed_point(board, pointer, Owner::NONE, into)?.zip(Some(self.file.nets.of(point))));
                continue;
            }
            // If the board lists it among its members as well, it was passed over there.
            source.facts(pointer).is_pin.set(false);
            self.file.visits[pointer.index()].serial = 0;
            self.visit(point, into)?;
        }
        if !terminals.is_empty() {
            add_terminals(source, board, &terminals, into, self.out);
        }
        Ok(!terminals.is_empty())
    }

    /// Adds the points among a composite curve's parts that are more than marks: those with a hole or a land.
    pub(super) fn vias_along(&mut self, composite: Entity<'a>, into: &mut Contents) -> Found<()> {
        let source = self.file.source;
        let frame = source.frame(composite)?;
        for point in composite.members().filter_map(|part| source.get(part)) {
            let has_land = point.kind == Kind::CONNECT_POINT && !point.pointer_at(SYMBOL).is_null();
            let has_hole = matches!(point.kind, Kind::POINT | Kind::CONNECT_POINT) && source.says(point).has_hole();
            if !(has_land || has_hole) {
                continue;
            }
            self.file.nets.inherit(point, self.file.nets.of(composite));
            if frame == Frame::IDENTITY {
                self.visit(point, into)?;
            } else {
                let mut via = self.new_contents();
                self.within(composite, |walker| Ok(walker.visit(point, &mut via)?))?;
                self.copies.copy_into(&via, frame, point.position(), into, self.out)?;
            }
        }
        Ok(())
    }
}
