//! Features that LEP wants as tagged curves: fiducials, keep-outs and wire bonds.

use crate::geometry::{Path, Placement, Stroke};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Drawn, FiducialScope, Item, LevelId, Own, Owner, Restriction, Role, Shape, Side, Step};
use crate::map::artwork::{Frame, Painter, Pen, Piece, XY, cleaned, encloses};
use crate::map::connectivity::LogicalNets;
use crate::map::context::Forward;
use crate::map::layers::Layers;
use crate::map::parts::StepParts;
use crate::warning::Position;
use crate::warning::WarningKind;

/// What the visible artwork from `start` on shows, in the step's coordinates.
pub fn shown_from(painter: &mut Painter, start: usize) -> Vec<Piece> {
    shown_by(painter, start..painter.canvas.pieces.len())
}

/// The material that a level's artwork shows.
pub fn shown_on(painter: &mut Painter, level: LevelId) -> Vec<Item> {
    let pieces = &painter.canvas.pieces;
    let indices: Vec<_> = (0..pieces.len()).filter(|&index| pieces[index].item.level == Some(level)).collect();
    shown_by(painter, indices).into_iter().filter(|piece| !piece.clears).map(|piece| piece.item).collect()
}

fn shown_by(painter: &mut Painter, indices: impl IntoIterator<Item = usize>) -> Vec<Piece> {
    let mut shown = Vec::new();
    for index in indices {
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

pub fn blank_artwork_from(painter: &mut Painter, start: usize) {
    for piece in &mut painter.canvas.pieces[start..] {
        piece.item.blanked |= piece.item.role == Role::Artwork;
    }
}

/// Adds a derived curve, unless it has no inside.
pub fn add_closed_curve(painter: &mut Painter, mut path: Path, level: Option<LevelId>, position: Position, role: Role) {
    path.transform(false, |p| p.map(|v| painter.cx.tolerance.computed(v)));
    let path = cleaned(&path).0;
    if encloses(&path) {
        let item = Item { role, position, ..painter.cx.derived_item(Shape::Curve(path, None), level) };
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

/// The NonstandardAttributes by which a Set restricts vias, components and traces.
pub const KEEP_ATTRIBUTES: [&str; 3] = ["via_keep_outline", "component_keep_outline", "trace_keep_outline"];

/// The restriction that a Set states, as the way back writes it for another program's IGES.
pub fn keep_role_of(set: Element) -> Option<Role> {
    let mut restrictions = [Restriction::None; 3];
    for attribute in set.children().filter(|child| child.tag() == Tag::NonstandardAttribute) {
        let kind = KEEP_ATTRIBUTES.iter().position(|&name| attribute.str(Attr::Name) == Some(name));
        match (kind, attribute.str(Attr::Value)) {
            (Some(kind), Some("keepin")) => restrictions[kind] = Restriction::Inside,
            (Some(kind), Some("keepout")) => restrictions[kind] = Restriction::Outside,
            _ => {}
        }
    }
    let [vias, components, traces] = restrictions;
    (restrictions != [Restriction::None; 3]).then_some(Role::Keep { vias, components, traces })
}

/// Adds a Region Restriction around each closed shape from `start` on.
pub fn outline_keeps(painter: &mut Painter, start: usize, role: Role) {
    for Piece { item, .. } in shown_from(painter, start) {
        if let Some(edge) = item.shape.boundary().filter(|_| !item.shape.is_open()) {
            add_closed_curve(painter, edge, item.level, item.position, role);
        }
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
