//! Features that LEP wants as tagged curves: slots, fiducials, keep-outs and wire bonds.

use crate::geometry::{LineEnd, Path, Placement, Region, Segment, Stroke};
use crate::ipc::xml::PlatingStatus;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Drawn, FiducialScope, Flash, FlashForm, Item, Own, Owner, Role, Shape, Side, Step};
use crate::map::artwork::{Frame, Painter, Pen, Piece, XY, cleaned, encloses};
use crate::map::connectivity::{LogicalNets, plating};
use crate::map::context::Forward;
use crate::map::layers::Layers;
use crate::map::parts::StepParts;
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

/// What the visible artwork from `start` on shows, in the step's coordinates.
fn shown_from(painter: &mut Painter, start: usize) -> Vec<Piece> {
    let mut shown = Vec::new();
    for index in start..painter.canvas.pieces.len() {
        let item = &painter.canvas.pieces[index].item;
        let (summary, position) = (painter.library.figures.summary_of(&item.shape), item.position);
        if item.blanked || item.role != Role::Artwork || !painter.cx.afford(summary.cost(), position) {
            continue;
        }
        let Piece { item, clears } = &painter.canvas.pieces[index];
        let whole = Drawn {
            shape: &item.shape,
            placement: Placement::IDENTITY,
            level: None,
            net: None,
            role: item.role,
            owner: Owner::Item(index),
        };
        painter.cx.design.expand(whole, &mut |drawn| {
            let mut shape = drawn.shape.clone();
            Frame::placing(drawn.placement).apply(&mut shape, painter.cx.tolerance);
            shown
                .push(Piece { item: Item { position, ..painter.cx.derived_item(shape, item.level) }, clears: *clears });
        });
    }
    shown
}

fn blank_artwork_from(painter: &mut Painter, start: usize) {
    for piece in &mut painter.canvas.pieces[start..] {
        piece.item.blanked |= piece.item.role == Role::Artwork;
    }
}

fn add_closed_curve(painter: &mut Painter, mut path: Path, like: &Item, role: Role) {
    path.transform(false, |p| p.map(|v| painter.cx.tolerance.computed(v)));
    let path = cleaned(&path).0;
    if encloses(&path) {
        let item =
            Item { role, position: like.position, ..painter.cx.derived_item(Shape::Curve(path, None), like.level) };
        painter.canvas.add(item);
    }
}

pub fn draw_fiducial<'a>(painter: &mut Painter<'_, 'a>, layers: &Layers, element: Element<'a>, pen: Pen) {
    let start = painter.canvas.pieces.len();
    painter.draw(element, pen);
    let scope = match element.tag() {
        Tag::LocalFiducial => FiducialScope::Component,
        Tag::GoodPanelMark => FiducialScope::Panel,
        _ => FiducialScope::Board,
    };
    let side = pen.level.and_then(|level| layers.get(level).side).unwrap_or(Side::Top);
    let mut shown = shown_from(painter, start);
    blank_artwork_from(painter, start);
    for piece in &mut shown {
        piece.item.role = if piece.item.shape.is_open() { Role::Artwork } else { Role::Fiducial(scope, side) };
    }
    painter.canvas.pieces.append(&mut shown);
}

/// Adds a Region Restriction around each closed shape from `start` on.
pub fn outline_keeps(painter: &mut Painter, start: usize, role: Role) {
    for Piece { item, .. } in shown_from(painter, start) {
        if let Some(edge) = item.shape.boundary().filter(|_| !item.shape.is_open()) {
            add_closed_curve(painter, edge, &item, role);
        }
    }
}

/// An Outline is the slot's closed curve itpainter.cx. Any other shape is blanked, and its edge derived.
pub fn draw_slot<'a>(painter: &mut Painter<'_, 'a>, layers: &Layers, element: Element<'a>, pen: Pen) {
    let partial = element.children().any(|child| matches!(child.tag(), Tag::MaterialCut | Tag::MaterialLeft))
        || pen.level.is_some_and(|level| layers.is_partial(painter.cx, level));
    let role = Role::Slot { plated: plating(painter.cx, element) != PlatingStatus::Nonplated, partial };
    let start = painter.canvas.pieces.len();
    painter.draw(element, Pen { role, ..pen });
    let shown = shown_from(painter, start);
    blank_artwork_from(painter, start);
    let (mut routed, mut pending) = (Vec::new(), Path::default());
    for Piece { item, .. } in &shown {
        match &item.shape {
            Shape::Curve(path, Some(stroke)) if stroke.width > 0.0 => {
                match canoe(path, *stroke).filter(|_| shown.len() == 1) {
                    Some(edge) => add_closed_curve(painter, edge, item, role),
                    None => routed.extend(item.shape.rings(painter.cx.tolerance)),
                }
            }
            // Lines and arcs of no width run around the edge together.
            Shape::Curve(path, _) => {
                if pending.points.is_empty() {
                    pending.points.push(path.points[0]);
                }
                for segment in path.segments() {
                    pending.push(segment);
                }
                if pending.points[0].distance(pending.points[pending.points.len() - 1])
                    <= painter.cx.tolerance.same_place
                {
                    pending.close();
                    add_closed_curve(painter, std::mem::take(&mut pending), item, role);
                }
            }
            shape => {
                if let Some(edge) = shape.boundary() {
                    add_closed_curve(painter, edge, item, role);
                }
            }
        }
    }
    // A slot is one curve, and a router that runs in a loop leaves what is inside.
    for edge in Region::union_of(&routed, painter.cx.tolerance).into_simple_rings(painter.cx.tolerance) {
        add_closed_curve(painter, Path::polygon(edge), &shown[0].item, role);
    }
    if !pending.points.is_empty() || painter.canvas.pieces[start..].iter().all(|piece| piece.item.role != role) {
        painter.cx.warn(WarningKind::DegenerateShape, element, "a slot with no closed edge");
    }
}

/// The Wire Bond (3.3.2.29) of a Port: from the port to the bond, or to the pin that either names.
pub fn wire_bond(
    cx: &mut Forward,
    layers: &mut Layers,
    parts: &StepParts,
    nets: &LogicalNets,
    port: Element,
    step: &Step,
) -> Option<Item> {
    let bond = port.child(Tag::WireBond)?;
    let pin = parts.find_pin(&cx.design, step, bond.name(Attr::CompRef), bond.name(Attr::PinRef));
    let far_end = port.child(Tag::PortConnect);
    let stated = [Some(port), Some(bond), far_end].map(|end| Some(cx.required_point(end?.child(Tag::Location)?, XY)));
    let mut ends: Vec<_> = stated.into_iter().flatten().chain(pin.map(|pin| pin.at)).collect();
    ends.dedup();
    let [from, to, ..] = ends[..] else {
        cx.warn(WarningKind::MissingValue, bond, "an end of a wire bond, which is not drawn");
        return None;
    };
    let net = pin.and_then(|pin| pin.net).or(port.name(Attr::Name).and_then(|name| nets.net_of_port(name)));
    let level = layers.own_level(cx, Own::WireBonds);
    let curve = Shape::Curve(Path::through([from, to]), Some(Stroke::default()));
    Some(Item { net, role: Role::WireBond, position: bond.position(), ..cx.derived_item(curve, Some(level)) })
}
