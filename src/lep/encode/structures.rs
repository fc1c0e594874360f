//! The entities that give a file its structure: definitions, network instances and connect points (3.4.4).

use super::Definition;
use super::entities::Entities;
use super::items::Members;
use super::shapes::Look;
use crate::geometry::{Placement, Point};
use crate::iges::code::{ELECTRICAL, PHYSICAL};
use crate::iges::{Entry, Kind, Pointer, Use};
use crate::lep::tag::{PIN_KINDS, Tag};
use crate::lep::{PackagePin, PinKind};
use crate::names::Name;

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

impl Entities<'_> {
    /// Open CASCADE crashes on a definition without members.
    pub fn never_empty(&mut self, members: &mut Members) {
        if members.pointers.is_empty() {
            self.mark(Tag::Placeholder);
            members.pointers.push(self.point(Point::ORIGIN, Look { blanked: true, ..Look::default() }));
        }
    }

    pub fn subfigure(&mut self, name: &str, members: &Members, defers: bool) -> Definition {
        let pointer = self.add(definition_entry(Kind::SUBFIGURE_DEFINITION, defers), None, |parameters| {
            parameters.count(members.depth).string(name).list(&members.pointers);
        });
        Definition { pointer, depth: members.depth, defers }
    }

    pub fn network_subfigure(&mut self, at: Pointer, name: &str, members: &Members, pins: &[Pointer]) -> Definition {
        self.close(at, definition_entry(Kind::NETWORK_DEFINITION, true), None, |parameters| {
            parameters.count(members.depth).string(name).list(&members.pointers);
            parameters.integer(PHYSICAL).defaulted().pointer(Pointer::NULL).list(pins);
        });
        Definition { pointer: at, depth: members.depth, defers: true }
    }

    pub fn network_instance(
        &mut self,
        at: Pointer,
        of: Definition,
        placement: Placement,
        ref_des: &str,
        pins: &[Pointer],
    ) -> Pointer {
        let entry = self.instance_entry(Kind::NETWORK_INSTANCE, of, placement, Look::default());
        self.close(at, entry, None, |parameters| {
            parameters.pointer(of.pointer).point(placement.at).reals(&[0.0, 1.0, 1.0, 1.0]).integer(PHYSICAL);
            parameters.string(ref_des).pointer(Pointer::NULL).list(pins);
        })
    }

    pub fn connect_point(&mut self, point: ConnectPoint) -> Pointer {
        self.connect_points += 1;
        let (names, identifier) = (&self.design.names, self.connect_points);
        let look = Look { usage: Use::Positional, flow: point.flow, ..Look::default() };
        let type_flag = PIN_KINDS[point.kind as usize].1;
        self.add(look.entry(Kind::CONNECT_POINT, 0).deferring(), point.flow, |parameters| {
            parameters.point(point.at).real(0.0).pointer(point.shown_by).integer(type_flag).integer(ELECTRICAL);
            parameters.string(&names[point.number]).pointer(Pointer::NULL);
            parameters.string(&names[point.name]).pointer(Pointer::NULL);
            parameters.count(identifier).integer(0).integer(0).pointer(point.owner);
        })
    }
}
