//! What an item is for: by its tags, or else by the level that it lies on.

use crate::iges::{Entity, form};
use crate::lep::decode::output::Output;
use crate::lep::decode::shapes::is_curve;
use crate::lep::decode::source::{Grouped, Says, Source, own_values};
use crate::lep::tag::Tag;
use crate::lep::{Design, FiducialScope, Function, PropertySet, Reach, Restriction, Role, Side, Value};

const KEEP_TAGS: [Tag; 5] = [Tag::ComponentKeep, Tag::TraceKeep, Tag::ViaKeep, Tag::Keepin, Tag::Keepout];

fn keep([vias, components, traces]: [Restriction; 3]) -> Role {
    Role::Keep { vias, components, traces }
}

#[inline]
pub fn role_by_tags(source: Source<'_>, entity: Entity<'_>, says: Says, out: &mut Output) -> Role {
    if says.form(form::REGION_RESTRICTION) || KEEP_TAGS.iter().any(|&tag| says.tag(tag)) {
        keep(restrictions(source, entity, says))
    } else if says.tag(Tag::Slot) {
        Role::Slot { plated: says.tag(Tag::SlotPlated), reach: reach(source, entity, says, out) }
    } else if says.tag(Tag::SlotIsland) {
        Role::SlotIsland
    } else if says.tag(Tag::Fiducial) {
        fiducial(source, entity, out)
    } else if says.tag(Tag::LayerOutline) || source.foreign && says.tag(Tag::TopLevel) && is_curve(entity) {
        // 2.3.9.5 has the outline of a board on a panel tagged as the top-level instance.
        Role::LayerOutline
    } else if says.tag(Tag::PhysicalOutline) {
        Role::BodyOutline
    } else if says.tag(Tag::WireBond) {
        Role::WireBond
    } else if says.tag(Tag::JumperWire) {
        Role::JumperWire
    } else {
        Role::Artwork
    }
}

fn reach(source: Source<'_>, entity: Entity<'_>, says: Says, out: &mut Output) -> Reach {
    let mut face_and_length = |tag| {
        let length = source.tag_length(entity, tag, 1, out).filter(|&length| length > 0.0)?;
        Some((source.tag_side(entity, tag, 0, out)?, length))
    };
    if let Some((from, depth)) = face_and_length(Tag::SlotDepth) {
        return Reach::Depth { from, depth };
    }
    if let Some((from, left)) = face_and_length(Tag::SlotFloor) {
        return Reach::Floor { from, left };
    }
    let layers: Vec<_> = source.tag(entity, Tag::SlotLayers).into_iter().flat_map(own_values).take(2).collect();
    match layers[..] {
        [first, last] if 0 < first && first <= last && last as u32 <= out.design.last_layer() => {
            Reach::Layers(first as u32, last as u32)
        }
        _ if says.tag(Tag::SlotPartial) => Reach::Unknown,
        _ => Reach::Through,
    }
}

fn fiducial(source: Source<'_>, entity: Entity<'_>, out: &mut Output) -> Role {
    // 2.3.9.5 has the scope in the name, as in `fiducial/panel`.
    let in_name = source.tag(entity, Tag::Fiducial).and_then(|tag| Some(tag.string(2).split_once('/')?.1));
    let word = in_name.unwrap_or_else(|| source.tag_text(entity, Tag::Fiducial, 0));
    let stated = FiducialScope::ALL.into_iter().find(|known| known.keyword().eq_ignore_ascii_case(word));
    let implied = if source.is(entity, Grouped::OfComponent) { FiducialScope::Component } else { FiducialScope::Board };
    let of_level = out.known_level(entity.level).filter(|_| source.foreign).and_then(|id| out.design.levels[id].side);
    let side = source.tag_side(entity, Tag::Fiducial, usize::from(in_name.is_none()), out);
    Role::Fiducial(stated.unwrap_or(implied), side.or(of_level).unwrap_or(Side::Top))
}

/// The role that a Region Restriction on a part's definition gives its outline (2.3.7).
pub fn restriction_of(source: Source<'_>, definition: Entity<'_>) -> Role {
    keep(restrictions(source, definition, source.says(definition)))
}

/// For vias, components and traces.
fn restrictions(source: Source<'_>, entity: Entity<'_>, says: Says) -> [Restriction; 3] {
    if let Some(property) = source.property(entity, form::REGION_RESTRICTION) {
        // The hybrid protocol adds a fourth value, for all routing.
        let routing = if property.count(1) > 3 { property.integer(5) } else { 0 };
        return [(2, routing), (3, 0), (4, routing)].map(|(index, also)| match property.integer(index).max(also) {
            1 => Restriction::Inside,
            2 => Restriction::Outside,
            _ => Restriction::None,
        });
    }
    // The direction is a tag of its own, or the value of the tag that says what is kept.
    let tags = [Tag::ViaKeep, Tag::ComponentKeep, Tag::TraceKeep];
    let applies_to_all = !tags.iter().any(|&tag| says.tag(tag));
    tags.map(|tag| match &*source.tag_text(entity, tag, 0).to_ascii_lowercase().replace(['_', '-', ' '], "") {
        _ if !says.tag(tag) && !applies_to_all => Restriction::None,
        "in" | "keepin" | "inside" => Restriction::Inside,
        "out" | "keepout" | "outside" => Restriction::Outside,
        _ if says.tag(Tag::Keepin) => Restriction::Inside,
        _ => Restriction::Outside,
    })
}

/// Whether a curve's kept properties give it one of the functions of 2.3.6.1 that are no role.
pub(super) fn has_function_tag(design: &Design, kept: PropertySet) -> bool {
    const FUNCTIONS: [&str; 3] = [Tag::PlacementOutline.name(), "thermal_outline", "footprint"];
    design.properties.members(kept).iter().map(|&id| design.properties.get(id)).any(|property| {
        let name = &design.names[property.name];
        FUNCTIONS.iter().any(|function| function.eq_ignore_ascii_case(name))
            && property.values != [Value::Logical(false)]
    })
}

/// What a curve is in a file that says so only by its level, as the hybrid protocol allows.
pub(super) fn role_by_level(function: Function, closed: bool) -> Role {
    use Restriction::{Inside, None, Outside};
    match function {
        Function::WireBond if !closed => Role::WireBond,
        _ if !closed => Role::Artwork,
        Function::SubstrateOutline | Function::PanelOutline => Role::LayerOutline,
        Function::ComponentOutline => Role::BodyOutline,
        Function::PlacementKeepin => keep([None, Inside, None]),
        Function::PlacementKeepout => keep([None, Outside, None]),
        Function::RoutingKeepin => keep([Inside, None, Inside]),
        Function::RoutingKeepout => keep([Outside, None, Outside]),
        Function::TraceKeepin => keep([None, None, Inside]),
        Function::TraceKeepout => keep([None, None, Outside]),
        Function::ViaKeepin => keep([Inside, None, None]),
        Function::ViaKeepout => keep([Outside, None, None]),
        _ => Role::Artwork,
    }
}
