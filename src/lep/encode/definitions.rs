//! Figures (3.4.3.5), padstacks (3.3.2.18) and packages (3.3.2.16).

use super::items::Listed;
use super::shapes::Look;
use super::{Definition, Encoder};
use crate::geometry::{Placement, Point};
use crate::iges::code::{ELECTRICAL, PHYSICAL};
use crate::iges::{Entry, Kind, Pointer, Use};
use crate::lep::tag::{Datum, PIN_KINDS, Tag};
use crate::lep::{Figure, Item, Package, PackagePin, Padstack, PinKind, Shape};
use crate::names::Name;

/// What a definition lists.
#[derive(Debug, Default)]
pub struct Members {
    pub pointers: Vec<Pointer>,
    /// One more than that of the deepest definition that they instance.
    pub depth: usize,
}

impl Members {
    pub fn push_instance(&mut self, instance: Pointer, of: Definition) {
        self.pointers.push(instance);
        self.depth = self.depth.max(of.depth + 1);
    }
}

/// The parameters of a Connect Point.
#[derive(Clone, Copy, Debug, Default)]
pub struct ConnectPoint {
    pub at: Point,
    /// What shows it, or null.
    pub shown_by: Pointer,
    pub kind: PinKind,
    pub number: Name,
    pub name: Name,
    /// Null for a via.
    pub owner: Pointer,
    pub flow: Option<Pointer>,
}

impl ConnectPoint {
    pub fn of(pin: &PackagePin, owner: Pointer) -> Self {
        Self { at: pin.at, kind: pin.kind, number: pin.number, name: pin.name, owner, ..Self::default() }
    }
}

fn definition_entry(kind: Kind, defers: bool) -> Entry {
    let entry = Entry { line_font: 1, ..Entry::new(kind, 0).used_as(Use::Definition) };
    if defers { entry.deferring() } else { entry }
}

impl Encoder<'_> {
    pub(super) fn list(&mut self, item: &Item, listed: Listed, members: &mut Members) -> Pointer {
        let pointer = self.item(item, listed);
        match item.shape {
            Shape::Figure(instance) => members.push_instance(pointer, self.figures[instance.figure.index()]),
            _ => members.pointers.push(pointer),
        }
        pointer
    }

    fn list_all(&mut self, items: &[Item], listed: Listed) -> Members {
        let mut members = Members::default();
        for item in items {
            self.list(item, listed, &mut members);
        }
        members
    }

    /// Open CASCADE crashes on a definition without members.
    fn never_empty(&mut self, members: &mut Members) {
        if members.pointers.is_empty() {
            self.mark(Tag::Placeholder);
            members.pointers.push(self.point(Point::ORIGIN, Look { blanked: true, ..Look::default() }));
        }
    }

    pub(super) fn subfigure(&mut self, name: &str, members: &Members, defers: bool) -> Definition {
        let pointer = self.add(definition_entry(Kind::SUBFIGURE_DEFINITION, defers), None, |parameters| {
            parameters.count(members.depth).string(name).list(&members.pointers);
        });
        Definition { pointer, depth: members.depth, defers }
    }

    pub(super) fn network_subfigure(
        &mut self,
        at: Pointer,
        name: &str,
        members: &Members,
        pins: &[Pointer],
    ) -> Definition {
        self.close(at, definition_entry(Kind::NETWORK_DEFINITION, true), None, |parameters| {
            parameters.count(members.depth).string(name).list(&members.pointers);
            parameters.integer(PHYSICAL).defaulted().pointer(Pointer::NULL).list(pins);
        });
        Definition { pointer: at, depth: members.depth, defers: true }
    }

    pub(super) fn figure(&mut self, figure: &Figure) {
        let has_level = |item: &Item| {
            item.level.is_some()
                || matches!(item.shape, Shape::Figure(inner) if self.figures[inner.figure.index()].defers)
        };
        let (name, defers) = (&self.design.names[figure.name], figure.items.iter().any(has_level));
        let mut members = Members::default();
        for (number, run) in figure.items.chunk_by(|a, b| a.blanked == b.blanked).enumerate() {
            if run[0].blanked && !defers {
                self.shield(run, &self.unused_name(format!("{name} (blanked {number})")), &mut members);
            } else {
                for item in run {
                    self.list(item, Listed::Graphics, &mut members);
                }
            }
        }
        self.never_empty(&mut members);
        self.attach_set(figure.properties);
        let definition = self.subfigure(name, &members, defers);
        self.figures.push(definition);
    }

    /// A figure hands its instance's level down to its members, and with it their blank status (IGES
    /// 2.2.4.4.9.4). Blanked ones stay hidden only inside a definition that defers.
    fn shield(&mut self, blanked: &[Item], name: &str, members: &mut Members) {
        let hidden = self.list_all(blanked, Listed::Graphics);
        self.mark(Tag::BlankedItems);
        let definition = self.subfigure(name, &hidden, true);
        let instance = self.instance(definition, Placement::IDENTITY, Look { blanked: true, ..Look::default() });
        members.push_instance(instance, definition);
    }

    pub(super) fn padstack(&mut self, padstack: &Padstack) {
        let mut members = self.list_all(&padstack.lands, Listed::Land { through: !padstack.holes.is_empty() });
        members.pointers.extend(padstack.holes.iter().map(|hole| self.hole(hole)));
        self.never_empty(&mut members);
        self.mark(Tag::PadstackDefinition);
        self.mark(Tag::DefaultPadstack);
        self.pad_package_type();
        self.attach_set(padstack.properties);
        let definition = self.subfigure(&self.design.names[padstack.name], &members, true);
        self.padstacks.push(definition);
    }

    pub(super) fn package(&mut self, package: &Package) {
        let (design, owner) = (self.design, self.writer.reserve());
        let mut members = self.list_all(&package.items, Listed::Graphics);
        let pin = |pin: &PackagePin| {
            self.pad_technology(pin.kind == PinKind::Through || pin.kind == PinKind::Blind, pin.properties);
            self.mark_if(pin.first, Tag::Pin1);
            self.attach_set(pin.properties);
            let shown_by = pin.land.map_or(Pointer::NULL, |index| members.pointers[index as usize]);
            self.connect_point(ConnectPoint { shown_by, ..ConnectPoint::of(pin, owner) })
        };
        let pins: Vec<_> = package.pins.iter().map(pin).collect();
        self.never_empty(&mut members);

        let text = |name: Name| (!name.is_empty()).then(|| Datum::Text(&design.names[name]));
        self.tag(Tag::StandardName, text(package.std_name).as_slice());
        self.tag(Tag::PackageType, text(package.kind).as_slice());
        self.tag(Tag::Height, package.height.map(Datum::Real).as_slice());
        self.tag(
            Tag::InsertionOrigin,
            package.pickup.map(|at| [at.x, at.y].map(Datum::Real)).as_slice().as_flattened(),
        );
        self.supply(design.supplied_to_package(package), package.properties);
        self.attach_set(package.properties);
        let definition = self.network_subfigure(owner, &design.names[package.name], &members, &pins);
        self.packages.push(definition);
    }

    pub(super) fn connect_point(&mut self, point: ConnectPoint) -> Pointer {
        self.connect_points += 1;
        let (names, identifier) = (&self.design.names, self.connect_points);
        let look = Look { usage: Use::Positional, flow: point.flow, ..Look::default() };
        let type_flag = PIN_KINDS[point.kind as usize].1;
        self.add(look.entry(Kind::CONNECT_POINT, 0).deferring(), point.flow, |parameters| {
            parameters.point(point.at).real(0.0).pointer(point.shown_by).integer(type_flag).integer(ELECTRICAL);
            parameters
                .string(&names[point.number])
                .pointer(Pointer::NULL)
                .string(&names[point.name])
                .pointer(Pointer::NULL);
            parameters.count(identifier).integer(0).integer(0).pointer(point.owner);
        })
    }
}
