//! Makes each pad group a Padstack Instance (3.3.2.19) of a Padstack Definition (3.3.2.18).

use rustc_hash::FxHashMap;

use super::groups::{PadGroup, PadGroups, PinName};
use super::holes::{held_by_hole, span_values};
use crate::geometry::{Path, Placement, Point, Tolerance};
use crate::ipc::{Attr, Element};
use crate::lep::{
    Hole, HoleKind, Instance, Item, NetId, Own, Padstack, PadstackId, PropertySet, Reach, Role, Shape, Site, SiteId,
    Table, Value,
};
use crate::map::artwork::instance_note;
use crate::map::context::Forward;
use crate::map::layers::{Layers, Span};
use crate::map::notes::{Record, held};

/// The definitions made so far, by their final geometry.
#[derive(Default)]
pub struct Padstacks {
    by_geometry: FxHashMap<Vec<u64>, PadstackId>,
    /// Reused, to spare an allocation for each group.
    key: Vec<u64>,
}

impl Padstacks {
    /// The step's sites, and the one that each group became. `nets` and `pins` hold each group's.
    pub(super) fn sites(
        &mut self,
        cx: &mut Forward,
        layers: &mut Layers,
        groups: &PadGroups,
        nets: &[Option<NetId>],
        pins: &[Option<PinName>],
    ) -> (Table<Site>, Vec<Option<SiteId>>) {
        let (mut sites, mut ids) = (Table::default(), vec![None; groups.list.len()]);
        for (index, group) in groups.list.iter().enumerate().filter(|(_, group)| !group.is_empty()) {
            // The pads of one group lie far apart in the file, each with its own layer.
            for &pad in &group.pads {
                groups.pads[pad].element.preload();
            }
            let padstack = self.definition(cx, layers, groups, group);
            let PadGroup { placement, via, test_point, position, .. } = *group;
            let mut site = Site { net: nets[index], via, test_point, ..Site::new(padstack, placement, position) };
            site.properties = note_site(cx, layers, groups, group, &site, pins[index]);
            ids[index] = Some(sites.push(site));
        }
        (sites, ids)
    }

    fn definition(
        &mut self,
        cx: &mut Forward,
        layers: &mut Layers,
        groups: &PadGroups,
        group: &PadGroup,
    ) -> PadstackId {
        let relative = relative_to(group.placement, cx.tolerance);
        let mut holes = Vec::with_capacity(group.holes.len());
        for drilled in &group.holes {
            holes.push(Hole {
                at: relative(Placement { at: drilled.at, ..group.placement }).at,
                diameter: drilled.diameter,
                plated: drilled.is_plated(),
                span: drilled.span.unwrap_or(layers.through),
                level: drilled.level.unwrap_or_else(|| layers.own_level(cx, Own::Holes)),
                kind: drilled.kind,
            });
        }
        let lands = group.pads.iter().map(|&pad| {
            let pad = &groups.pads[pad];
            (pad, Instance { placement: relative(pad.placed.instance.placement), ..pad.placed.instance })
        });
        self.key.clear();
        self.key.push(holes.len() as u64);
        for (&Hole { at, diameter, plated, span, level, kind }, drilled) in holes.iter().zip(&group.holes) {
            let turn = if kind == HoleKind::Square { drilled.rotation - group.placement.rotation } else { 0.0 };
            self.key.extend([kind as u64, turn.to_bits(), drilled.statements.is_empty().into()]);
            self.key.push((kind == HoleKind::Square && group.placement.mirror).into());
            self.key.extend(at.bits());
            self.key.extend([diameter.to_bits(), plated.into(), span.0.into(), span.1.into(), level.index() as u64]);
        }
        for (pad, Instance { figure, placement }) in lands.clone() {
            let flags = u64::from(placement.mirror) << 1 | u64::from(pad.blanked);
            self.key.extend(placement.at.bits());
            self.key.extend([
                placement.rotation.to_bits(),
                figure.index() as u64,
                (pad.level.index() as u64) << 2 | flags,
            ]);
        }
        if let Some(&known) = self.by_geometry.get(&self.key) {
            return known;
        }
        let lands = lands.map(|(pad, instance)| Item {
            blanked: pad.blanked,
            ..Item::new(Shape::Figure(instance), Some(pad.level))
        });
        let mut lands: Vec<_> = lands.collect();
        let mut implied = Vec::new();
        for ((hole, drilled), index) in holes.iter().zip(&group.holes).zip(0..) {
            if hole.kind == HoleKind::Square {
                let placement = relative(Placement::new(drilled.at, drilled.rotation, false));
                lands.push(square_edge(cx, hole, placement, layers.through));
            }
            if drilled.statements.is_empty() {
                implied.push(Value::Integer(index));
            }
        }
        let name = cx.definition_names.claim(&mut cx.design.names, group.name, "padstack");
        let mut records = Vec::new();
        for (record, values) in
            [(Record::Spans, holes.iter().flat_map(span_values).collect()), (Record::Implied, implied)]
        {
            if !values.is_empty() {
                records.push(cx.notes().record(record, &values));
            }
        }
        let properties = cx.set_of(&records);
        let id = cx.design.padstacks.push(Padstack { name, lands, holes, properties });
        self.by_geometry.insert(self.key.clone(), id);
        id
    }
}

/// LEP's holes are round, so a square one also gets a slot.
fn square_edge(cx: &Forward, hole: &Hole, placement: Placement, through: Span) -> Item {
    let mut edge = Path::rounded_box(Point::new(hole.diameter, hole.diameter), [0.0; 4]).placed(placement);
    edge.transform(false, |p| p.map(|v| cx.tolerance.computed(v)));
    let reach = if hole.span == through { Reach::Through } else { Reach::Layers(hole.span.0, hole.span.1) };
    Item {
        role: Role::Slot { plated: hole.plated, reach },
        ..cx.derived_item(Shape::Curve(edge, None), Some(hole.level))
    }
}

/// Restates a placement as seen from `origin`, with no rounding noise where the two agree.
fn relative_to(origin: Placement, tolerance: Tolerance) -> impl Fn(Placement) -> Placement {
    let inward = origin.inverse();
    move |placement| {
        if placement == origin {
            Placement::IDENTITY
        } else if placement.at == origin.at {
            Placement { at: Point::ORIGIN, ..placement.then(inward) }
        } else {
            placement.then(inward).map(|v| tolerance.computed(v))
        }
    }
}

/// The notes of a site's holes and pads. `pin` is the first pin that stands on it.
fn note_site(
    cx: &mut Forward,
    layers: &Layers,
    groups: &PadGroups,
    group: &PadGroup,
    site: &Site,
    pin: Option<PinName>,
) -> PropertySet {
    let mut pairs = Vec::with_capacity(2 * group.pads.len() + 2);
    for (index, drilled) in group.holes.iter().enumerate() {
        let hole = cx.design.padstacks[site.padstack].holes[index];
        let values = held_by_hole(&hole, site, &mut cx.design.names, cx.tolerance);
        for &(element, ancestry, level) in &drilled.statements {
            let mut note = cx.note(element, held(&values));
            if let Some(level) = level.filter(|&level| level != hole.level) {
                note.mark_level(level);
            }
            let note = note.end_with_contents();
            pairs.extend([Value::Integer(index as i32), Value::Pointer(ancestry.chain(cx, note))]);
        }
    }
    let holds_pin =
        |reference: Element| pin.is_some() && reference.name(Attr::ComponentRef).zip(reference.name(Attr::Pin)) == pin;
    for (pad, index) in group.pads.iter().map(|&pad| &groups.pads[pad]).zip(0..) {
        let note = instance_note(cx, pad.element, pad.placed, layers.held_reference(pad.level), holds_pin);
        pairs.extend([Value::Integer(index), Value::Pointer(pad.ancestry.chain(cx, note))]);
    }
    let mut properties = vec![cx.notes().record(Record::Site, &pairs)];
    if site.net.is_none() {
        properties.push(cx.notes().record(Record::Unconnected, &[Value::Logical(true)]));
    }
    cx.set_of(&properties)
}
