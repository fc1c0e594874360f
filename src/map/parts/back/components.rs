//! Package Figure Instances as Components.

use super::bom::oem_number;
use super::designators::shared_designator;
use super::packages::package_name;
use crate::geometry::Placement;
use crate::ipc::{Attr, EXPOSED, Tag};
use crate::lep::{Component, PinKind, Side};
use crate::map::artwork::{Xform, place, placed};
use crate::map::context::{Back, Dialect};
use crate::map::layers::OutputLayers;
use crate::map::notes::{Draft, Mark};
use crate::map::parts::components::held_by_component;
use crate::map::parts::conventions::{Convention, RESTATED};
use crate::warning::WarningKind;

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
    if cx.dialect == Dialect::Standard && shared_designator(component, &draft).is_some() {
        draft.set(Attr::RefDes, component.ref_des);
    }
    draft.restore_name(Attr::RefDes, component.ref_des);
    if draft.is(Mark::Bottom) != (component.side == Side::Bottom) && draft.is(Mark::Digest) {
        draft.set(Attr::LayerRef, layers.mounting_layer(cx, component.side));
    }
    let drawn = if draft.is(Mark::Flipped) { Placement::FLIP.then(component.placement) } else { component.placement };
    match cx.dialect {
        Dialect::Source => place_as_stated(cx, &mut draft, drawn),
        Dialect::Standard => place_by_the_standard(cx, &mut draft, drawn, component.side),
    }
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

/// Writes the Xform as the source's exporter meant it. `drawn` places the package as the source drew it.
fn place_as_stated(cx: &Back, draft: &mut Draft, mut drawn: Placement) {
    if draft.is(Mark::Offset) {
        drawn = Xform::of_draft(draft, cx.names()).location_for(drawn, cx.tolerance);
    }
    let convention = draft.mark(Mark::Convention).map_or(Convention::STANDARD, Convention::from_number);
    place(cx, draft, convention.apply(drawn));
}

/// Writes an Xform that is mirrored on the bottom and only there, and has no offset. If the package has to be
/// turned over for that, the draft is left marked [`Mark::Flipped`].
fn place_by_the_standard(cx: &mut Back, draft: &mut Draft, drawn: Placement, side: Side) {
    if let Some(xform) = draft.child_mut(Tag::Xform) {
        xform.take(Attr::XOffset);
        xform.take(Attr::YOffset);
    }
    let is_flipped = drawn.mirror != (side == Side::Bottom);
    draft.marks.retain(|mark| mark.0 != Mark::Flipped);
    if is_flipped {
        draft.marks.push((Mark::Flipped, crate::lep::Value::Logical(true)));
    }
    place(cx, draft, if is_flipped { Placement::FLIP.then(drawn) } else { drawn });
    if draft.is(Mark::Digest) && (is_flipped || draft.is(Mark::Convention)) {
        draft.children.insert(0, cx.nonstandard_attribute(RESTATED, "BOOLEAN", "true"));
    }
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
    let layer = match component.level {
        Some(level) if component.embedded || component.inner_layer > 0 => layers.of_level(level).name,
        _ => layers.mounting_layer(cx, component.side),
    };
    if component.part.best().is_none() {
        cx.warnings.add(WarningKind::Supplied, component.position, "a part number, as the package's name");
    }
    let (mount, part) = (cx.intern(if component.embedded { "EMBEDDED" } else { mount }), oem_number(cx, component));
    let mut draft = placed(cx, Tag::Component, Placement::moved(component.placement.at));
    if component.inner_layer > 0 && !component.embedded {
        draft.children.insert(0, cx.nonstandard_attribute(EXPOSED, "BOOLEAN", "true"));
    }
    draft
        .with(Attr::RefDes, component.ref_des)
        .with(Attr::Part, part)
        .with(Attr::LayerRef, layer)
        .with(Attr::MountType, mount)
}
