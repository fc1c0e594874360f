//! The tags that say what a shape is: a join, a land, an outline, a keep-out (3.3.2).

use super::properties::property_entry;
use super::shapes::Look;
use super::{Encoder, level_number};
use crate::iges::{Entry, Pointer, form};
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Hole, Item, NetFunction, Restriction, Role, Shape};

/// What an item is by where it is listed.
#[derive(Clone, Copy, Debug)]
pub enum Listed {
    Graphics,
    Land { through: bool },
    Join { flow: Pointer, function: NetFunction },
}

impl Encoder<'_> {
    pub(super) fn item(&mut self, item: &Item, listed: Listed) -> Pointer {
        let mut look = Look { level: level_number(item.level), blanked: item.blanked, ..Look::default() };
        self.role(item.role, look.level);
        match listed {
            Listed::Graphics => {}
            Listed::Land { through } => {
                self.pad_technology(through, item.properties);
                if matches!(item.shape, Shape::Area(_)) {
                    self.pad_package_type();
                }
            }
            Listed::Join { flow, function } => {
                look.flow = Some(flow);
                self.join(matches!(item.shape, Shape::Area(_) | Shape::Flash(_) | Shape::Figure(_)), function);
            }
        }
        let is_ring = matches!(&item.shape, Shape::Curve(path, None) if path.is_closed());
        self.mark_if(is_ring && !matches!(listed, Listed::Graphics), Tag::Unfilled);
        self.attach_set(item.properties);
        self.shape(&item.shape, look)
    }

    pub(super) fn join(&mut self, is_area: bool, function: NetFunction) {
        self.mark(if is_area { Tag::Area } else { Tag::Path });
        self.tag(if is_area { Tag::ShapeFunction } else { Tag::TraceFunction }, &[Datum::Text(function.keyword())]);
    }

    pub(super) fn pad_package_type(&mut self) {
        self.tag(Tag::PackageType, &[Datum::Text("pad")]);
    }

    fn role(&mut self, role: Role, level: i32) {
        match role {
            Role::Artwork => {}
            Role::LayerOutline => self.mark(Tag::LayerOutline),
            Role::BodyOutline => self.mark(Tag::PhysicalOutline),
            Role::Slot { plated, partial } => {
                self.mark(Tag::PhysicalOutline);
                self.mark(Tag::Slot);
                self.mark_if(plated, Tag::SlotPlated);
                self.mark_if(partial, Tag::SlotPartial);
            }
            Role::Fiducial(scope, side) => self.tag(Tag::Fiducial, &[scope.keyword(), side.as_str()].map(Datum::Text)),
            Role::Keep { vias, components, traces } => self.keep([vias, components, traces], level),
            Role::WireBond => self.mark(Tag::WireBond),
            Role::JumperWire => self.mark(Tag::JumperWire),
        }
    }

    fn keep(&mut self, restrictions @ [vias, components, traces]: [Restriction; 3], level: i32) {
        let values = restrictions.map(|restriction| Datum::Integer(restriction as i32));
        self.attach(Entry { level, ..property_entry(form::REGION_RESTRICTION) }, &values);
        match components {
            Restriction::None => {}
            Restriction::Inside => self.tag(Tag::ComponentKeep, &[Datum::Text("in")]),
            Restriction::Outside => self.tag(Tag::ComponentKeep, &[Datum::Text("out")]),
        }
        self.mark_if(vias != Restriction::None, Tag::ViaKeep);
        self.mark_if(traces != Restriction::None, Tag::TraceKeep);
        self.mark_if(restrictions.contains(&Restriction::Inside), Tag::Keepin);
        self.mark_if(restrictions.contains(&Restriction::Outside), Tag::Keepout);
    }

    pub(super) fn hole(&mut self, hole: &Hole) -> Pointer {
        let entry = Entry { level: self.pierced_levels(hole.span), ..property_entry(form::DRILLED_HOLE) };
        // The source gives only the finished size, so it stands for the drill's too.
        let size = Datum::Real(hole.diameter);
        let [plated, first, last] = [hole.plated.into(), hole.span.0 as i32, hole.span.1 as i32].map(Datum::Integer);
        self.attach(entry, &[size, size, plated, first, last]);
        self.mark(Tag::PhysicalOutline);
        self.point(hole.at, Look { level: level_number(Some(hole.level)), ..Look::default() })
    }
}
