//! Package Figure Instances as Components.

use super::bom::oem_number;
use super::packages::package_name;
use crate::geometry::Placement;
use crate::ipc::{Attr, Tag};
use crate::lep::{Component, PinKind, Side};
use crate::map::artwork::{place, placed};
use crate::map::context::{Back, Dialect};
use crate::map::layers::OutputLayers;
use crate::map::notes::{Draft, Mark};
use crate::map::parts::components::held_by_component;
use crate::map::parts::conventions::Convention;

pub fn restore_component(cx: &mut Back, layers: &mut OutputLayers, component: &Component) -> Draft {
    let package = &cx.design.packages[component.package];
    let values = held_by_component(component, package_name(cx, package));
    let mut draft =
        cx.noted(component.properties, &[Tag::Component]).unwrap_or_else(|| fresh_component(cx, layers, component));
    for (attr, value) in values {
        if attr != Attr::RefDes {
            draft.set(attr, value);
        }
    }
    draft.restore_name(Attr::RefDes, component.ref_des);
    if draft.is(Mark::Bottom) != (component.side == Side::Bottom) && draft.is(Mark::Digest) {
        draft.set(Attr::LayerRef, layers.mounting_layer(cx, component.side));
    }
    let convention = draft
        .mark(Mark::Convention)
        .filter(|_| cx.dialect == Dialect::Source)
        .map_or(Convention::STANDARD, Convention::from_number);
    place(cx, &mut draft, convention.apply(component.placement));
    let mut attributes = cx.foreign_attributes(component.properties, component.position);
    if !component.part.military.is_empty() {
        attributes.push(cx.nonstandard_attribute(
            "military_part_number",
            "STRING",
            &cx.design.names[component.part.military],
        ));
    }
    draft.children.splice(0..0, attributes);
    draft
}

fn fresh_component(cx: &mut Back, layers: &mut OutputLayers, component: &Component) -> Draft {
    let has = |kind| cx.design.packages[component.package].pins.iter().any(|pin| pin.kind == kind);
    let mount = if has(PinKind::Through) {
        "THMT"
    } else if has(PinKind::Surface) {
        "SMT"
    } else {
        "OTHER"
    };
    let (layer, mount, part) = (layers.mounting_layer(cx, component.side), cx.intern(mount), oem_number(cx, component));
    let draft = placed(cx, Tag::Component, Placement::moved(component.placement.at));
    draft
        .with(Attr::RefDes, component.ref_des)
        .with(Attr::Part, part)
        .with(Attr::LayerRef, layer)
        .with(Attr::MountType, mount)
}
