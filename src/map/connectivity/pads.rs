//! Puts each Pad and PadStack into its group.

use super::groups::{Ancestry, Drilled, Pad, PadGroups, PinName, Set};
use super::holes::read_hole;
use crate::geometry::Placement;
use crate::ipc::xml::{self, PadUsage};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Design, Instance, LevelId, Shape};
use crate::map::artwork::{Frame, Painter, Pen, Placed};
use crate::map::context::Forward;
use crate::map::layers::Layers;
use crate::map::notes::vacant;
use crate::names::Name;
use crate::warning::WarningKind;

/// The pins that a pad names. `owner` is the component that its Set names.
fn pins_of(pad: Element, owner: Name) -> impl Iterator<Item = PinName> {
    let references =
        pad.all::<xml::PinRef>().filter_map(move |pin| Some((pin.component_ref().unwrap_or(owner), pin.pin()?)));
    references.chain(pad.name(Attr::Pin).map(|number| (owner, number)))
}

/// What a pad places. One that has no shape of its own takes its PadStackDef's.
pub fn pad_shape<'a>(
    painter: &mut Painter<'_, 'a>,
    layers: &Layers,
    groups: &PadGroups<'a>,
    pad: Element<'a>,
    pen: Pen,
) -> Placed {
    if let Some(second) = pad.children().filter(|child| child.tag() == Tag::Location).nth(1) {
        painter.cx.warn(WarningKind::InvalidValue, second, "several Locations in a pad; the first places it");
    }
    if pad.children().any(|child| child.tag().is_shape()) {
        return painter.placed(pad, pen);
    }
    let defined = defined_pad(layers, groups, pad, pen.level);
    if defined.is_none() {
        painter.cx.warn(WarningKind::MissingValue, pad, "the shape of a pad, which shows nothing");
    }
    let mut pieces = painter.on_new_canvas(pad, |painter| {
        if let Some(defined) = defined {
            let shape = Shape::Figure(painter.placed(defined, pen).instance);
            painter.canvas.add(painter.cx.derived_item(shape, None));
        }
    });
    let (frame, figures) = (Frame::of(painter.cx, pad), &mut painter.library.figures);
    for piece in &mut pieces {
        figures.apply(painter.cx, Frame::scaling(frame.scale), &mut piece.item.shape);
    }
    let figure = figures.derived_figure(painter.cx, pieces, pad.position());
    Placed::derived(Instance { figure, placement: frame.placement })
}

/// The regular PadstackPadDef that the pad's PadStackDef has on this level.
fn defined_pad<'a>(
    layers: &Layers,
    groups: &PadGroups<'a>,
    pad: Element,
    level: Option<LevelId>,
) -> Option<Element<'a>> {
    let is_regular =
        |pad: &Element| pad.str(Attr::PadUse).is_none_or(|usage| usage.trim().eq_ignore_ascii_case("REGULAR"));
    let is_on_level = |pad: &Element| pad.name(Attr::LayerRef).and_then(|name| layers.find(name)) == level;
    let definition = groups.definitions.get(&pad.name(Attr::PadstackDefRef)?)?;
    definition.children().find(|pad| pad.tag() == Tag::PadstackPadDef && is_on_level(pad) && is_regular(pad))
}

/// Whether two instances show the very same. An exporter may define one shape under several names.
fn same_shape(design: &Design, a: Instance, b: Instance) -> bool {
    let shapes =
        |instance: Instance| design.figures[instance.figure].items.iter().map(|item| (&item.shape, item.blanked));
    a.placement == b.placement && (a.figure == b.figure || shapes(a).eq(shapes(b)))
}

impl<'a> Pad<'a> {
    fn new(element: Element<'a>, placed: Placed, level: LevelId, ancestry: Ancestry, group: usize) -> Self {
        Self { element, placed, level, ancestry, clears: false, blanked: false, pieces_before: 0, group }
    }
}

impl<'a> PadGroups<'a> {
    /// Pads that take their shape from a PadStackDef may rely on it for their hole too.
    pub fn warn_of_unplaced_holes(&self, cx: &mut Forward) {
        let defines_hole = |pad: Element| {
            let definition = pad.name(Attr::PadstackDefRef).and_then(|name| self.definitions.get(&name));
            definition.is_some_and(|definition| definition.child(Tag::PadstackHoleDef).is_some())
        };
        for group in self.list.iter().filter(|group| group.holes.is_empty()) {
            if let Some(pad) = group.pads.first().map(|&pad| self.pads[pad].element)
                && !pad.children().any(|child| child.tag().is_shape())
                && defines_hole(pad)
            {
                cx.warn(
                    WarningKind::MissingValue,
                    pad,
                    "a Hole for a pad whose PadStackDef has one, which is not drilled",
                );
            }
        }
    }

    /// Adds a Pad of a Set.
    pub fn add_pad(&mut self, painter: &Painter, element: Element<'a>, placed: Placed, set: &Set, ancestry: Ancestry) {
        let placement = placed.instance.placement;
        let owner = set.element.component_ref().unwrap_or_default();
        let pin = pins_of(element, owner).next();
        // KiCad leaves the mark on Sets that go on to hold the pads of pins.
        let via = pin.is_none() && set.element.pad_usage() == Some(PadUsage::Via);
        let pile = self.pile_at(placement.at);
        let mut found = self.group_for_pad(pile, set, pin, via);
        let is_same_shape = |other: &Pad| same_shape(&painter.cx.design, other.placed.instance, placed.instance);
        if let Some(twin) = self.twin_of(pile, set, pin, is_same_shape) {
            // The later one stays visible, since whatever lies between the two may have cleared the first.
            self.pads[twin].blanked = true;
            found = Some(self.pads[twin].group);
        }
        let index = found.unwrap_or_else(|| self.open(placement, element.position()));
        let group = &mut self.list[index];
        group.state_net(set.net);
        group.via |= via;
        group.test_point |= set.element.test_point() == Some(true);
        if group.name.is_empty() {
            group.name = element.name(Attr::PadstackDefRef).or(set.element.geometry()).unwrap_or_default();
        }
        let pad = Pad { clears: set.negative, ..Pad::new(element, placed, set.level, ancestry, index) };
        self.add_painted(painter, pad, owner);
    }

    fn add_painted(&mut self, painter: &Painter, mut pad: Pad<'a>, owner: Name) {
        let summary = painter.library.figures.summary_of(&Shape::Figure(pad.placed.instance));
        pad.clears |= summary.clears;
        pad.pieces_before = painter.canvas.pieces.len();
        let (is_copper, pins) = (painter.cx.design.levels[pad.level].is_copper(), pins_of(pad.element, owner));
        self.insert_pad(pad, summary.bounds, is_copper, pins);
    }

    /// Adds a PadStack element, which says itself what belongs together. Returns whether it holds anything.
    pub fn add_pad_stack(&mut self, painter: &mut Painter<'_, 'a>, layers: &mut Layers, element: Element<'a>) -> bool {
        let mut holes: Vec<Drilled> = Vec::new();
        for child in element.children().filter(|child| child.tag() == Tag::LayerHole) {
            let hole = read_hole(painter.cx, layers, child, child.child(Tag::Span), None);
            // A hole that is there already stays whole in the note.
            if self.same_hole(&hole).is_none()
                && !self.pile.take(holes.iter().rev()).any(|other| other.is_same(&hole, self.tolerance))
            {
                holes.push(hole);
            }
        }
        let mut pads = Vec::new();
        for pad in element.children().filter(|child| child.tag() == Tag::LayerPad) {
            let level = layers.level_of(painter.cx, pad);
            pads.push((pad, level, pad_shape(painter, layers, self, pad, painter.pen(level))));
        }
        let first_pad = pads.first().map(|(_, _, placed)| placed.instance.placement);
        let Some(at) = holes.first().map(|hole| hole.at).or(first_pad.map(|placement| placement.at)) else {
            return false;
        };
        let net = painter.cx.net_of(element);
        let mut mapped_holes = holes.iter().map(|hole| hole.element.index()).peekable();
        let note = painter.cx.note(element, vacant(if net.is_some() { &[Attr::Net] } else { &[] }));
        let head =
            note.end_without(|child| child.tag() == Tag::LayerPad || mapped_holes.next_if_eq(&child.index()).is_some());
        let ancestry = Ancestry::in_pad_stack(head);
        for hole in &mut holes {
            hole.statements.push((hole.element, ancestry, None));
        }
        let index = self.open(Placement { at, ..first_pad.unwrap_or_default() }, element.position());
        let group = &mut self.list[index];
        group.state_net(net);
        (group.via, group.holes) = (holes.first().is_some_and(Drilled::is_via), holes);
        for (pad, level, placed) in pads {
            self.add_painted(painter, Pad::new(pad, placed, level, ancestry, index), Name::EMPTY);
        }
        true
    }
}
