//! Engineering drawings (3.3.2.3). They show a board and are no part of it, whatever levels they use.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::is_numbered;
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::decode::nets::Nets;
use crate::lep::decode::output::Output;
use crate::lep::decode::source::Source;
use crate::lep::tag::Tag;
use crate::warning::WarningKind;

/// Warns of each drawing, and tells what to leave out for that: its definition and those that only it places,
/// or a Drawing entity's annotation. A file without a board or copper is itself a plain drawing, and stays whole.
pub(super) fn leave_out(source: Source<'_>, nets: &Nets<'_>, out: &mut Output) -> FxHashSet<Pointer> {
    let has_board = source.definitions.iter().any(|&definition| declares_board(source, source.entity(definition)));
    let mut left_out = FxHashSet::default();
    if !has_board && out.design.last_layer() == 0 {
        return left_out;
    }
    // Where nothing else is the board, a lax sender may have put it in a 308.
    let is_the_board = |sheet: Entity<'_>| {
        members(source, sheet).any(|member| {
            member.kind == Kind::NETWORK_INSTANCE
                || nets.of(member).is_some()
                || source.says(member).tag(Tag::LayerOutline)
        })
    };
    let mut sheets = Vec::new();
    for entity in source.file.entities() {
        let is_drawing = match entity.kind {
            Kind::SUBFIGURE_DEFINITION => {
                let says = source.says(entity);
                is_numbered(says) && (has_board || says.tag(Tag::Date)) && is_only_graphics(source, entity)
            }
            Kind::DRAWING => entity.members().len() > 0,
            _ => false,
        };
        if !is_drawing || !has_board && is_the_board(entity) {
            continue;
        }
        if entity.kind == Kind::DRAWING {
            out.warn(WarningKind::Unrepresentable, entity, "the annotation of a drawing");
            let own = members(source, entity).filter(|member| !source.facts(member.pointer).is_owned);
            left_out.extend(own.filter(|&member| !is_definition(member)).map(|member| member.pointer));
        } else {
            out.warn(WarningKind::Unrepresentable, entity, format_args!("the drawing {:?}", entity.string(2)));
            left_out.insert(entity.pointer);
        }
        sheets.push(entity);
    }
    add_details(source, sheets, &mut left_out);
    left_out
}

/// Adds the definitions that only these sheets place. One that places the board would else pass for a panel.
fn add_details<'a>(source: Source<'a>, mut sheets: Vec<Entity<'a>>, left_out: &mut FxHashSet<Pointer>) {
    if sheets.is_empty() {
        return;
    }
    let mut instances: FxHashMap<Pointer, FxHashSet<Pointer>> = FxHashMap::default();
    for instance in source.file.entities().filter(|&entity| is_instance(entity)) {
        instances.entry(instance.pointer_at(1)).or_default().insert(instance.pointer);
    }
    while let Some(sheet) = sheets.pop() {
        for member in members(source, sheet) {
            if sheet.kind == Kind::DRAWING && !left_out.contains(&member.pointer) {
                continue;
            }
            // The drawing's warning stands for it.
            source.mark_read(member.pointer);
            if is_instance(member)
                && let Some(others) = instances.get_mut(&member.pointer_at(1))
                && others.remove(&member.pointer)
                && others.is_empty()
                && let Some(detail) = source.get(member.pointer_at(1))
                && is_only_graphics(source, detail)
                && !is_numbered(source.says(detail))
                && left_out.insert(detail.pointer)
            {
                sheets.push(detail);
            }
        }
    }
}

fn members<'a>(source: Source<'a>, owner: Entity<'a>) -> impl Iterator<Item = Entity<'a>> {
    owner.members().filter_map(move |member| source.get(member))
}

pub(super) fn is_definition(entity: Entity<'_>) -> bool {
    matches!(entity.kind, Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION)
}

fn is_instance(entity: Entity<'_>) -> bool {
    matches!(
        entity.kind,
        Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE | Kind::RECTANGULAR_ARRAY | Kind::CIRCULAR_ARRAY
    )
}

fn lists_nets(source: Source<'_>, definition: Entity<'_>) -> bool {
    members(source, definition).any(|member| member.is(Kind::ASSOCIATIVITY, form::FLOW))
}

fn declares_board(source: Source<'_>, definition: Entity<'_>) -> bool {
    let says = source.says(definition);
    let is_assembly = definition.kind == Kind::NETWORK_DEFINITION
        && (is_numbered(says) || members(source, definition).any(|member| member.kind == Kind::NETWORK_INSTANCE));
    let is_marked = says.form(form::LEVEL_MAP) || source.usage(definition.pointer).is_top_level;
    !says.tag(Tag::Panel) && (is_assembly || is_marked || lists_nets(source, definition))
}

/// Whether it is a 308 that nothing marks as a board, a panel, a part or a padstack.
fn is_only_graphics(source: Source<'_>, definition: Entity<'_>) -> bool {
    const OTHERS: [Tag; 5] =
        [Tag::Panel, Tag::PwbNumber, Tag::StandardName, Tag::PadstackDefinition, Tag::DefaultPadstack];
    let (says, usage) = (source.says(definition), source.usage(definition.pointer));
    let is_on_panel = |instance: Entity<'_>| source.says(instance).tag(Tag::PanelOffset);
    let is_other = usage.is_top_level
        || usage.is_part
        || usage.shows_pin
        || says.form(form::LEVEL_MAP)
        || OTHERS.iter().any(|&tag| says.tag(tag))
        || source.get(usage.instance).is_some_and(is_on_panel)
        || members(source, definition).any(is_on_panel)
        || lists_nets(source, definition);
    definition.kind == Kind::SUBFIGURE_DEFINITION && !is_other
}
