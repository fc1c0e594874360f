//! Slots, fiducials, keep-outs and wires as elements.

use crate::geometry::Point;
use crate::ipc::xml::PlatingStatus;
use crate::ipc::{Attr, Tag};
use crate::lep::{Drawn, FiducialScope, Item, Reach, Restriction, Role, Shape};
use crate::map::artwork::{ShapeWriter, fresh_outline};
use crate::map::context::Back;
use crate::map::features::roles::KEEP_ATTRIBUTES;
use crate::map::layers::{OutputLayer, OutputLayers};
use crate::map::notes::{Chain, Draft, Kind, NoteReader};
use crate::warning::{Position, WarningKind};

/// The layers on which a shape without a note is written. Warns where its role says more than those can.
pub fn fresh_layers_of(
    cx: &mut Back,
    layers: &mut OutputLayers,
    drawn: &Drawn,
    position: Position,
) -> Vec<OutputLayer> {
    let level = drawn.level.map(|level| &cx.design.levels[level]);
    match (drawn.role, level) {
        (Role::Slot { reach: Reach::Layers(first, last), .. }, _) => {
            return vec![layers.added_drill_layer(cx, (first, last))];
        }
        // On a conductor's layer, readers would take it for copper.
        (Role::Keep { vias, components, traces }, Some(level)) if drawn.net.is_none() && level.is_copper() => {
            let name = &cx.design.names[level.name];
            let subject =
                format_args!("a keep-in or keep-out on level {name:?}, moved to a layer that is named for it");
            cx.warnings.add(WarningKind::Approximated, position, subject);
            let names = keep_names(vias, components, traces);
            return names.iter().map(|what| layers.keep_layer(cx, format!("{what} L{}", level.layer), level)).collect();
        }
        (Role::Fiducial(scope @ (FiducialScope::Panel | FiducialScope::Cluster), _), _) => {
            let subject =
                format_args!("a fiducial's scope `{}`, for which there is only global or local", scope.keyword());
            cx.warnings.add(WarningKind::Approximated, position, subject);
        }
        _ => {}
    }
    vec![layers.layer_for(cx, drawn.level)]
}

/// The words for each restriction, by which the way forward knows a layer.
fn keep_names(vias: Restriction, components: Restriction, traces: Restriction) -> Vec<String> {
    let mut kinds = if vias == traces { vec![("routing", vias)] } else { vec![("via", vias), ("trace", traces)] };
    kinds.push(("component", components));
    let name = |(kind, restriction)| match restriction {
        Restriction::None => None,
        Restriction::Inside => Some(format!("{kind} keep-in")),
        Restriction::Outside => Some(format!("{kind} keep-out")),
    };
    let names: Vec<_> = kinds.into_iter().filter_map(name).collect();
    if names.is_empty() { vec!["unrestricted region".to_owned()] } else { names }
}

/// The chain down to the slot that it lies in, if it does.
pub fn slot_in<'a>(notes: &NoteReader, chain: Chain<'a>) -> Option<Chain<'a>> {
    let index = chain.heads().position(|head| matches!(notes.kind(head), Kind::Note(Tag::Slot | Tag::SlotCavity)))?;
    Some(chain.up_to(index))
}

/// Gives a slot its closed curve in the step's coordinates: as an Outline, or as a Contour if it has islands.
pub fn slot_around(cx: &mut Back, mut slot: Draft, shape: &Shape, islands: &[Item]) -> Draft {
    slot.children.retain(|child| !matches!(child.tag, Tag::Location | Tag::Xform));
    let mut placed = vec![Draft::new(Tag::Location).at(Point::ORIGIN)];
    match shape.boundary() {
        Some(edge) if islands.is_empty() => placed.push(fresh_outline(cx, edge)),
        Some(edge) => {
            let cutouts = islands.iter().filter_map(|island| island.shape.boundary());
            let contour = Draft::new(Tag::Contour).holding([Draft::new(Tag::Polygon).with_path(edge)]);
            placed.push(contour.holding(cutouts.map(|island| Draft::new(Tag::Cutout).with_path(island))));
        }
        None => {}
    }
    slot.children.splice(0..0, placed);
    slot
}

/// The MaterialCut or MaterialLeft of a cavity.
fn depth_element(cx: &mut Back, layers: &mut OutputLayers, reach: Reach) -> Option<Draft> {
    let (draft, from) = match reach {
        Reach::Depth { from, depth } => (Draft::new(Tag::MaterialCut).with(Attr::Depth, depth), from),
        Reach::Floor { from, left } => (Draft::new(Tag::MaterialLeft).with(Attr::Thickness, left), from),
        _ => return None,
    };
    Some(draft.with(Attr::StartCutLayer, layers.mounting_layer(cx, from)))
}

/// The children of a Set that show a shape with this role.
pub fn fresh_with_role(
    cx: &mut Back,
    shapes: &ShapeWriter,
    layers: &mut OutputLayers,
    shape: &Shape,
    role: Role,
) -> Vec<Draft> {
    let mut children = Vec::new();
    match (role, shape) {
        (Role::Slot { plated, reach }, _) if shape.boundary().is_some() => {
            let status = if plated { PlatingStatus::Plated } else { PlatingStatus::Nonplated };
            let slot = cx.fresh_opening(Tag::SlotCavity, "SLOT").with(Attr::PlatingStatus, cx.intern(status.as_str()));
            if reach == Reach::Unknown {
                children.push(cx.nonstandard_attribute("partial_depth", "BOOLEAN", "true"));
            }
            let depth = depth_element(cx, layers, reach);
            children.push(slot_around(cx, slot, shape, &[]).holding(depth));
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
            for (name, restriction) in KEEP_ATTRIBUTES.into_iter().zip([vias, components, traces]) {
                let side = if restriction == Restriction::Inside { "keepin" } else { "keepout" };
                if restriction != Restriction::None {
                    children.push(cx.nonstandard_attribute(name, "STRING", side));
                }
            }
        }
        (Role::SlotIsland, _) => children.push(cx.nonstandard_attribute("slot_island", "BOOLEAN", "true")),
        (Role::WireBond, _) => children.push(cx.nonstandard_attribute("wire_bond", "BOOLEAN", "true")),
        (Role::JumperWire, _) => children.push(cx.nonstandard_attribute("jumper_wire", "BOOLEAN", "true")),
        _ => {}
    }
    children.push(shapes.fresh_placed(cx, Tag::Features, shape));
    children
}
