//! Puts each Hole and LayerHole into its group.

use super::groups::{Ancestry, Drilled, PadGroup, PadGroups, Set};
use crate::geometry::{Bounds, BoxIndex, Placement, Point, Tolerance};
use crate::ipc::xml::PlatingStatus;
use crate::ipc::{Attr, Element, Value};
use crate::lep::{self, Hole, HoleKind, LevelId, NetId, Site};
use crate::map::artwork::{Frame, XY};
use crate::map::context::Forward;
use crate::map::layers::Layers;
use crate::names::Names;
use crate::warning::WarningKind;

/// The attributes of a hole that its padstack and instance hold. Both directions go by this list.
pub fn held_by_hole(hole: &Hole, site: &Site, names: &mut Names, tolerance: Tolerance) -> [(Attr, Value); 4] {
    let is_centred = hole.at == Point::ORIGIN;
    let at = if is_centred { site.placement.at } else { site.placement.apply(hole.at).map(|v| tolerance.restored(v)) };
    let status = match hole.plated {
        true if site.via => PlatingStatus::Via,
        true => PlatingStatus::Plated,
        false => PlatingStatus::Nonplated,
    };
    [
        (Attr::X, at.x.into()),
        (Attr::Y, at.y.into()),
        (Attr::Diameter, hole.diameter.into()),
        (Attr::PlatingStatus, names.intern(status.as_str()).into()),
    ]
}

/// A hole's part of the record of spans.
pub fn span_values(hole: &Hole) -> [lep::Value; 2] {
    [hole.span.0, hole.span.1].map(|layer| lep::Value::Integer(layer as i32))
}

pub fn plating(cx: &mut Forward, element: Element) -> PlatingStatus {
    let stated = element.str(Attr::PlatingStatus).and_then(PlatingStatus::parse);
    stated.unwrap_or_else(|| {
        cx.warn(WarningKind::MissingValue, element, "a platingStatus, taken as PLATED");
        PlatingStatus::Plated
    })
}

pub fn read_hole<'a>(
    cx: &mut Forward,
    layers: &Layers,
    element: Element<'a>,
    span: Option<Element>,
    level: Option<LevelId>,
) -> Drilled<'a> {
    let is_square = element.str(Attr::Type).is_some_and(|shape| shape.trim().eq_ignore_ascii_case("SQUARE"));
    if !is_square && element.str(Attr::Type).is_some_and(|shape| !shape.trim().eq_ignore_ascii_case("CIRCLE")) {
        cx.warn(WarningKind::InvalidValue, element, "the type of a hole, taken as CIRCLE");
    }
    let (mut at, mut diameter) = (cx.required_point(element, XY), cx.required(element, Attr::Diameter).abs());
    let frame = Frame::of(cx, element);
    if frame != Frame::IDENTITY {
        at = (at + frame.placement.at).map(|v| cx.tolerance.computed(v));
        diameter = cx.tolerance.computed(diameter * frame.scale);
    }
    Drilled {
        element,
        at,
        diameter,
        kind: if is_square && diameter > 0.0 { HoleKind::Square } else { HoleKind::Round },
        rotation: if frame.placement.mirror { -frame.placement.rotation } else { frame.placement.rotation },
        set: None,
        status: plating(cx, element),
        span: span.map(|span| layers.span(cx, span)),
        level,
        statements: Vec::new(),
    }
}

impl<'a> PadGroups<'a> {
    /// Adds a Hole of a Set. `ancestry` is told whether the hole's group gives back the Set's net.
    pub fn add_hole(
        &mut self,
        cx: &mut Forward,
        layers: &Layers,
        element: Element<'a>,
        set: &Set<'a>,
        ancestry: impl FnOnce(&mut Forward, bool) -> Ancestry,
    ) {
        let hole = read_hole(cx, layers, element, layers.span_element(set.level), Some(set.level));
        let hole = Drilled { set: Some(*set.element), ..hole };
        let (is_via, is_plated, kind, rotation) = (hole.is_via(), hole.is_plated(), hole.kind, hole.rotation);
        let (group, index) = self.same_hole(&hole).unwrap_or_else(|| self.add_new_hole(hole, set.net));
        let group = &mut self.list[group];
        if group.holes[index].is_plated() != is_plated {
            cx.warn(WarningKind::InvalidValue, element, "a hole stated as both plated and unplated; the first counts");
        }
        if !group.admits(set.net) {
            cx.warn(WarningKind::NetConflict, element, "a hole");
        }
        group.state_net(set.net);
        group.via |= is_via;
        if group.name.is_empty() {
            group.name = set.element.geometry().unwrap_or_default();
        }
        let ancestry = ancestry(cx, group.stated_net == set.net);
        let hole = &mut group.holes[index];
        // A PadStack may have stated it already, with less to say.
        (hole.level, hole.set) = (hole.level.or(Some(set.level)), hole.set.or(Some(*set.element)));
        if kind == HoleKind::Square {
            (hole.kind, hole.rotation) = (kind, rotation);
        }
        hole.statements.push((element, ancestry, Some(set.level)));
    }

    /// Returns the hole's group, and its index there.
    fn add_new_hole(&mut self, hole: Drilled<'a>, net: Option<NetId>) -> (usize, usize) {
        // A via in a pad is not that pin's hole.
        let fits = |&index: &usize| self.list[index].admits(net) && !(hole.is_via() && self.list[index].pin.is_some());
        let found = self.at(hole.at).filter(fits).min_by_key(|&index| (self.list[index].via != hole.is_via(), index));
        let index = found.unwrap_or_else(|| self.open(Placement::moved(hole.at), hole.element.position()));
        let group = &mut self.list[index];
        group.via = hole.is_via() || (group.via && (hole.is_plated() || !group.holes.is_empty()));
        group.holes.push(hole);
        (index, group.holes.len() - 1)
    }

    /// Gives each hole that stands alone to the through-hole pin whose off-centre pads lie around it.
    pub fn adopt_stray_holes(&mut self) {
        let is_stray = |group: &PadGroup| group.pads.is_empty() && !group.via;
        if !self.list.iter().any(is_stray) {
            return;
        }
        let pins = self
            .list
            .iter()
            .enumerate()
            .filter(|(_, group)| group.pin.is_some() && group.holes.is_empty() && group.has_copper);
        let pins = BoxIndex::new(pins.map(|(n, group)| (n, group.bounds)));
        for stray in 0..self.list.len() {
            let (group, net) = (&self.list[stray], self.list[stray].stated_net);
            if !is_stray(group) || net.is_none() {
                continue;
            }
            let around = self.pile.take(pins.meeting(Bounds::of([group.placement.at])));
            if let Some(pin) =
                around.filter(|&pin| self.list[pin].stated_net == net && self.list[pin].holes.is_empty()).min()
            {
                self.list[pin].holes = std::mem::take(&mut self.list[stray].holes);
            }
        }
    }
}
