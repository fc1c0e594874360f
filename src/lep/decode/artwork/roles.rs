//! What an item is for: by its tags, or else by the level that it lies on.

use crate::iges::{Entity, form};
use crate::lep::decode::output::Output;
use crate::lep::decode::source::{Says, Source};
use crate::lep::tag::Tag;
use crate::lep::{FiducialScope, Function, Restriction, Role, Side};

const KEEP_TAGS: [Tag; 5] = [Tag::ComponentKeep, Tag::TraceKeep, Tag::ViaKeep, Tag::Keepin, Tag::Keepout];

fn keep([vias, components, traces]: [Restriction; 3]) -> Role {
    Role::Keep { vias, components, traces }
}

#[inline]
pub fn role_by_tags(source: Source<'_>, entity: Entity<'_>, says: Says, out: &mut Output) -> Role {
    if says.form(form::REGION_RESTRICTION) || KEEP_TAGS.iter().any(|&tag| says.tag(tag)) {
        keep(restrictions(source, entity, says))
    } else if says.tag(Tag::Slot) {
        Role::Slot { plated: says.tag(Tag::SlotPlated), partial: says.tag(Tag::SlotPartial) }
    } else if says.tag(Tag::Fiducial) {
        let scope = source.tag_text(entity, Tag::Fiducial, 0);
        let scope = FiducialScope::ALL.into_iter().find(|known| known.keyword().eq_ignore_ascii_case(scope));
        let side = source.tag_side(entity, Tag::Fiducial, 1, out);
        Role::Fiducial(scope.unwrap_or(FiducialScope::Board), side.unwrap_or(Side::Top))
    } else if says.tag(Tag::LayerOutline) {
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
    let inside = says.tag(Tag::Keepin) || source.tag_text(entity, Tag::ComponentKeep, 0).eq_ignore_ascii_case("in");
    let named = [Tag::ViaKeep, Tag::ComponentKeep, Tag::TraceKeep].map(|tag| says.tag(tag));
    named.map(|applies| match (applies || !named.contains(&true), inside) {
        (false, _) => Restriction::None,
        (true, true) => Restriction::Inside,
        (true, false) => Restriction::Outside,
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
