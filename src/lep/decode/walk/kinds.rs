//! What kind of object a subfigure definition is. Our own files say so; in others it is inferred.

use crate::iges::{Entity, Kind, form};
use crate::lep::Role;
use crate::lep::decode::contents::Contents;
use crate::lep::decode::output::Output;
use crate::lep::decode::padstacks::is_hole_outline;
use crate::lep::decode::source::{Says, Source};
use crate::lep::tag::Tag;

/// This is decided before the members are read, since it changes what they mean.
pub(super) fn is_padstack(source: Source<'_>, definition: Entity<'_>) -> bool {
    let (says, usage) = (source.says(definition), source.usage(definition.pointer));
    if definition.kind == Kind::NETWORK_DEFINITION {
        return false;
    }
    if says.tag(Tag::PadstackDefinition) || !source.foreign {
        return says.tag(Tag::PadstackDefinition);
    }
    let members = definition.members().filter_map(|member| source.get(member));
    let is_other = usage.is_part
        || usage.is_top_level
        || says.tag(Tag::Panel)
        || members.clone().any(|member| member.kind == Kind::NETWORK_INSTANCE);
    // One hole and its lands are a padstack; several holes are a pattern of them.
    let holes = members.filter(|&member| source.says(member).has_hole()).count();
    says.tag(Tag::DefaultPadstack) || !is_other && (usage.shows_pin || holes == 1)
}

pub(super) fn is_numbered(says: Says) -> bool {
    [Tag::AssemblyNumber, Tag::SchematicNumber, Tag::PwbNumber].iter().any(|&tag| says.tag(tag))
}

pub(super) fn is_step(source: Source<'_>, definition: Entity<'_>, contents: &Contents) -> bool {
    let says = source.says(definition);
    if !source.foreign || contents.is_padstack {
        return says.form(form::LEVEL_MAP);
    }
    let is_dated = says.tag(Tag::Date) && !says.tag(Tag::StandardName);
    let is_board = definition.kind == Kind::NETWORK_DEFINITION && (is_dated || !contents.components.is_empty());
    let is_panel = says.tag(Tag::Panel) || !contents.repeats.is_empty();
    is_numbered(says)
        || is_board
        || is_panel
        || says.form(form::LEVEL_MAP)
        || !contents.nets.is_empty()
        || source.usage(definition.pointer).is_top_level
}

/// For a definition that is neither a step nor a padstack.
pub(super) fn is_package(source: Source<'_>, definition: Entity<'_>, contents: &Contents) -> bool {
    let is_part = source.usage(definition.pointer).is_part || source.says(definition).tag(Tag::StandardName);
    definition.kind == Kind::NETWORK_DEFINITION || is_part && contents.components.is_empty()
}

/// For a definition that is none of the above. A figure holds only shapes on no net, and no board's edge.
pub(super) fn is_figure(source: Source<'_>, definition: Entity<'_>, contents: &Contents, out: &Output) -> bool {
    // Which specific levels a generic one means depends on where the instance is.
    if contents.items.iter().filter_map(|item| item.level).any(|level| !out.specific_levels(level).is_empty()) {
        return false;
    }
    // So does whether an outline is a slot or the picture of a hole.
    if source.foreign && contents.items.iter().any(|item| is_hole_outline(&out.design, item)) {
        return false;
    }
    let has_edge = source.foreign && contents.items.iter().any(|item| item.role == Role::LayerOutline);
    let has_joins = contents.items.iter().any(|item| item.net.is_some());
    contents.is_artwork() && !has_edge && !has_joins && !source.says(definition).tag(Tag::BlankedItems)
}
