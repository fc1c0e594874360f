//! Slots, fiducials, keep-outs and wires as elements.

use crate::geometry::Point;
use crate::ipc::xml::PlatingStatus;
use crate::ipc::{Attr, Tag};
use crate::lep::{FiducialScope, Restriction, Role, Shape};
use crate::map::artwork::{ShapeWriter, fresh_outline};
use crate::map::context::Back;
use crate::map::notes::{Chain, Draft, Kind, NoteReader};

/// The chain down to the slot that it lies in, if it does.
pub fn slot_in<'a>(notes: &NoteReader, chain: Chain<'a>) -> Option<Chain<'a>> {
    let index = chain.heads().position(|head| matches!(notes.kind(head), Kind::Note(Tag::Slot | Tag::SlotCavity)))?;
    Some(chain.up_to(index))
}

/// Gives a slot its closed curve as one Outline in the step's coordinates.
pub fn slot_around(cx: &mut Back, mut slot: Draft, shape: &Shape) -> Draft {
    slot.children.retain(|child| !matches!(child.tag, Tag::Location | Tag::Xform));
    let outlines = shape.boundary().map(|edge| fresh_outline(cx, edge));
    slot.children.splice(0..0, [Draft::new(Tag::Location).at(Point::ORIGIN)].into_iter().chain(outlines));
    slot
}

/// The children of a Set that show a shape with this role.
pub fn fresh_with_role(cx: &mut Back, shapes: &ShapeWriter, shape: &Shape, role: Role) -> Vec<Draft> {
    let mut children = Vec::new();
    match (role, shape) {
        (Role::Slot { plated, partial }, _) if shape.boundary().is_some() => {
            let status = if plated { PlatingStatus::Plated } else { PlatingStatus::Nonplated };
            let slot = cx.fresh_opening(Tag::SlotCavity, "SLOT").with(Attr::PlatingStatus, cx.intern(status.as_str()));
            if partial {
                children.push(cx.nonstandard_attribute("partial_depth", "BOOLEAN", "true"));
            }
            children.push(slot_around(cx, slot, shape));
            return children;
        }
        (Role::Fiducial(scope, _), Shape::Flash(_) | Shape::Area(_) | Shape::Curve(_, None)) => {
            let tag = if matches!(scope, FiducialScope::Board | FiducialScope::Panel) {
                Tag::GlobalFiducial
            } else {
                Tag::LocalFiducial
            };
            let filled =
                if let Shape::Curve(path, _) = shape { &Shape::area(path.clone(), Vec::new(), true) } else { shape };
            return vec![shapes.fresh_placed(cx, tag, filled)];
        }
        (Role::Keep { vias, components, traces }, _) => {
            for (name, restriction) in
                [("via_keep_outline", vias), ("component_keep_outline", components), ("trace_keep_outline", traces)]
            {
                let side = if restriction == Restriction::Inside { "keepin" } else { "keepout" };
                if restriction != Restriction::None {
                    children.push(cx.nonstandard_attribute(name, "STRING", side));
                }
            }
        }
        (Role::WireBond, _) => children.push(cx.nonstandard_attribute("wire_bond", "BOOLEAN", "true")),
        (Role::JumperWire, _) => children.push(cx.nonstandard_attribute("jumper_wire", "BOOLEAN", "true")),
        _ => {}
    }
    children.push(shapes.fresh_placed(cx, Tag::Features, shape));
    children
}
