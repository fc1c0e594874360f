//! Features that LEP wants as tagged curves: slots, fiducials, keep-outs and wire bonds.

use super::back::Kind;
use super::chains::{Chain, Pen, Piece};
use super::draft::Draft;
use super::paths::encloses;
use super::xform::XY;
use super::{Back, Forward};
use crate::geometry::{LineEnd, Path, Placement, Point, Region, Segment, Stroke};
use crate::ipc::xml::PlatingStatus;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Drawn, FiducialScope, Flash, FlashForm, Item, Own, Owner, Restriction, Role, Shape, Side, Step};
use crate::warning::WarningKind;

/// The exact edge of a straight stroke with round ends, which is what most slots are.
fn canoe(path: &Path, stroke: Stroke) -> Option<Path> {
    let Some(Segment::Line { from, to }) =
        path.segments().next().filter(|_| path.points.len() == 2 && stroke.end == LineEnd::Round)
    else {
        return None;
    };
    let form = FlashForm::Canoe { length: from.distance(to) + stroke.width, width: stroke.width };
    Some(
        Flash { form, at: (from + to) * 0.5, rotation: Placement::normal_angle((to - from).angle().to_degrees()) }
            .to_area()
            .outer,
    )
}

impl<'a> Forward<'a> {
    /// What the visible artwork from `start` on shows, in the step's coordinates.
    fn shown_from(&mut self, start: usize) -> Vec<Piece> {
        let mut shown = Vec::new();
        for index in start..self.canvas.pieces.len() {
            let item = &self.canvas.pieces[index].item;
            let (facts, position) = (self.figures.facts_of(&item.shape), item.position);
            if item.blanked
                || item.role != Role::Artwork
                || !self.afford(facts.vertices.saturating_add(8 * facts.shapes as usize), position)
            {
                continue;
            }
            let Piece { item, clears } = &self.canvas.pieces[index];
            let whole = Drawn {
                shape: &item.shape,
                placement: Placement::IDENTITY,
                level: None,
                net: None,
                role: item.role,
                owner: Owner::Item(index),
            };
            self.design.expand(whole, &mut |drawn| {
                let mut shape = drawn.shape.clone();
                super::xform::Frame::placing(drawn.placement).apply(&mut shape, self.tolerance);
                shown.push(Piece { item: Item { position, ..self.derived_item(shape, item.level) }, clears: *clears });
            });
        }
        shown
    }

    fn blank_artwork_from(&mut self, start: usize) {
        self.canvas.pieces[start..].iter_mut().for_each(|piece| piece.item.blanked |= piece.item.role == Role::Artwork);
    }

    fn add_closed_curve(&mut self, mut path: Path, like: &Item, role: Role) {
        path.transform(false, |p| p.map(|v| self.tolerance.computed(v)));
        let path = super::paths::cleaned(&path).0;
        if encloses(&path) {
            let item =
                Item { role, position: like.position, ..self.derived_item(Shape::Curve(path, None), like.level) };
            self.canvas.pieces.push(Piece { item, clears: false });
        }
    }

    pub(super) fn draw_fiducial(&mut self, element: Element<'a>, pen: Pen) {
        let start = self.canvas.pieces.len();
        self.draw(element, pen);
        let scope = match element.tag() {
            Tag::LocalFiducial => FiducialScope::Component,
            Tag::GoodPanelMark => FiducialScope::Panel,
            _ => FiducialScope::Board,
        };
        let side = pen.level.and_then(|level| self.layers.get(level).side).unwrap_or(Side::Top);
        let mut shown = self.shown_from(start);
        self.blank_artwork_from(start);
        for piece in &mut shown {
            piece.item.role = if piece.item.shape.is_open() { Role::Artwork } else { Role::Fiducial(scope, side) };
        }
        self.canvas.pieces.append(&mut shown);
    }

    /// Adds a Region Restriction around each closed shape from `start` on.
    pub(super) fn outline_keeps(&mut self, start: usize, role: Role) {
        for Piece { item, .. } in self.shown_from(start) {
            if let Some(edge) = item.shape.boundary().filter(|_| !item.shape.is_open()) {
                self.add_closed_curve(edge, &item, role);
            }
        }
    }

    /// An Outline is the slot's closed curve itself. Any other shape is blanked, and its edge derived.
    pub(super) fn draw_slot(&mut self, element: Element<'a>, pen: Pen) {
        let partial = element.children().any(|child| matches!(child.tag(), Tag::MaterialCut | Tag::MaterialLeft))
            || pen.level.is_some_and(|level| self.is_partial(level));
        let role = Role::Slot { plated: self.plating(element) != PlatingStatus::Nonplated, partial };
        let start = self.canvas.pieces.len();
        self.draw(element, Pen { role, ..pen });
        let shown = self.shown_from(start);
        self.blank_artwork_from(start);
        let (mut routed, mut pending) = (Vec::new(), Path::default());
        for Piece { item, .. } in &shown {
            match &item.shape {
                Shape::Curve(path, Some(stroke)) if stroke.width > 0.0 => {
                    match canoe(path, *stroke).filter(|_| shown.len() == 1) {
                        Some(edge) => self.add_closed_curve(edge, item, role),
                        None => routed.extend(item.shape.rings(self.tolerance)),
                    }
                }
                // Lines and arcs of no width run around the edge together.
                Shape::Curve(path, _) => {
                    pending.points.extend(pending.points.is_empty().then_some(path.points[0]));
                    path.segments().for_each(|segment| pending.push(segment));
                    if pending.points[0].distance(pending.points[pending.points.len() - 1]) <= self.tolerance.same_place
                    {
                        pending.close();
                        self.add_closed_curve(std::mem::take(&mut pending), item, role);
                    }
                }
                shape => shape.boundary().into_iter().for_each(|edge| self.add_closed_curve(edge, item, role)),
            }
        }
        // A slot is one curve, and a router that runs in a loop leaves what is inside.
        for edge in Region::union_of(&routed, self.tolerance).into_simple_rings(self.tolerance) {
            self.add_closed_curve(Path::polygon(edge), &shown[0].item, role);
        }
        if !pending.points.is_empty() || self.canvas.pieces[start..].iter().all(|piece| piece.item.role != role) {
            self.warn(WarningKind::DegenerateShape, element, "a slot with no closed edge");
        }
    }

    /// The Wire Bond (3.3.2.29) of a Port: from the port to the bond, or to the pin that either names.
    pub(super) fn wire_bond(&mut self, port: Element<'a>, step: &Step) -> Option<Item> {
        let bond = port.child(Tag::WireBond)?;
        let pin = self.parts.find_pin(&self.design, step, bond.name(Attr::CompRef), bond.name(Attr::PinRef));
        let far_end = port.child(Tag::PortConnect);
        let stated =
            [Some(port), Some(bond), far_end].map(|end| Some(self.required_point(end?.child(Tag::Location)?, XY)));
        let mut ends: Vec<_> = stated.into_iter().flatten().chain(pin.map(|pin| pin.at)).collect();
        ends.dedup();
        let [from, to, ..] = ends[..] else {
            self.warn(WarningKind::MissingValue, bond, "an end of a wire bond, which is not drawn");
            return None;
        };
        let net = pin.and_then(|pin| pin.net).or(port.name(Attr::Name).and_then(|name| self.nets.of_port(name)));
        let level = self.own_level(Own::WireBonds);
        let curve = Shape::Curve(Path::through([from, to]), Some(Stroke::default()));
        Some(Item { net, role: Role::WireBond, position: bond.position(), ..self.derived_item(curve, Some(level)) })
    }
}

impl<'a> Back<'a> {
    /// The chain down to the slot that it lies in, if it does.
    pub(super) fn slot_in(&self, chain: Chain<'a>) -> Option<Chain<'a>> {
        let index =
            chain.heads().position(|head| matches!(self.kind(head), Kind::Note(Tag::Slot | Tag::SlotCavity)))?;
        Some(chain.up_to(index))
    }

    /// Gives a slot its closed curve as one Outline in the step's coordinates.
    pub(super) fn slot_around(&mut self, mut slot: Draft, shape: &Shape) -> Draft {
        slot.children.retain(|child| !matches!(child.tag, Tag::Location | Tag::Xform));
        let outlines = shape.boundary().map(|edge| self.fresh_outline(edge));
        slot.children.splice(0..0, [Draft::new(Tag::Location).at(Point::ORIGIN)].into_iter().chain(outlines));
        slot
    }

    /// The children of a Set that show a shape with this role.
    pub(super) fn fresh_marked(&mut self, shape: &Shape, role: Role) -> Vec<Draft> {
        let mut remarks = Vec::new();
        match (role, shape) {
            (Role::Slot { plated, partial }, _) if shape.boundary().is_some() => {
                let status = if plated { PlatingStatus::Plated } else { PlatingStatus::Nonplated };
                let slot =
                    self.fresh_opening(Tag::SlotCavity, "SLOT").with(Attr::PlatingStatus, self.intern(status.as_str()));
                remarks.extend(partial.then(|| self.attribute("partial_depth", "BOOLEAN", "true")));
                remarks.push(self.slot_around(slot, shape));
                return remarks;
            }
            (Role::Fiducial(scope, _), Shape::Flash(_) | Shape::Area(_) | Shape::Curve(_, None)) => {
                let tag = if matches!(scope, FiducialScope::Board | FiducialScope::Panel) {
                    Tag::GlobalFiducial
                } else {
                    Tag::LocalFiducial
                };
                let filled = if let Shape::Curve(path, _) = shape {
                    &Shape::area(path.clone(), Vec::new(), true)
                } else {
                    shape
                };
                return vec![self.fresh_placed(tag, filled)];
            }
            (Role::Keep { vias, components, traces }, _) => {
                for (name, restriction) in
                    [("via_keep_outline", vias), ("component_keep_outline", components), ("trace_keep_outline", traces)]
                {
                    let side = if restriction == Restriction::Inside { "keepin" } else { "keepout" };
                    remarks.extend((restriction != Restriction::None).then(|| self.attribute(name, "STRING", side)));
                }
            }
            (Role::WireBond, _) => remarks.push(self.attribute("wire_bond", "BOOLEAN", "true")),
            (Role::JumperWire, _) => remarks.push(self.attribute("jumper_wire", "BOOLEAN", "true")),
            _ => {}
        }
        remarks.push(self.fresh_placed(Tag::Features, shape));
        remarks
    }
}
