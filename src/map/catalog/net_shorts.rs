//! Reads the net ties out of a design's notes, wherever in a step those ride.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::geometry::Point;
use crate::ipc::{Attr, Tag};
use crate::lep::{NetShort, PropertyId, Step, StepId, Value};
use crate::map::context::Back;
use crate::map::notes::{Draft, Kind};

pub fn net_shorts(cx: &mut Back) -> Vec<NetShort> {
    let design = cx.design;
    if !design.properties.ids().any(|id| cx.notes.kind(id) == Kind::Note(Tag::NetShort)) {
        return Vec::new();
    }
    let mut shorts = Vec::new();
    for (id, step) in design.steps.entries() {
        for note in notes_in(cx, step) {
            shorts.extend(cx.draft(note).map(|draft| net_short(cx, &draft, id)));
        }
    }
    shorts
}

/// A NetShort's note hangs from that of its Set, which is on whatever else the Set holds, or on the step.
fn notes_in(cx: &Back, step: &Step) -> BTreeSet<PropertyId> {
    let properties = &cx.design.properties;
    let sets = step.items.iter().map(|item| item.properties).chain(step.sites.iter().map(|site| site.properties));
    let mut pending: Vec<_> = sets.chain([step.properties]).flat_map(|set| properties.members(set)).copied().collect();
    let (mut seen, mut found) = (FxHashSet::default(), BTreeSet::new());
    while let Some(id) = pending.pop() {
        if cx.notes.kind(id) == Kind::Note(Tag::NetShort) {
            found.insert(id);
        } else if seen.insert(id) {
            for value in properties.get(id).values {
                if let &Value::Pointer(inner) = value {
                    pending.push(inner);
                }
            }
        }
    }
    found
}

fn net_short(cx: &Back, draft: &Draft, step: StepId) -> NetShort {
    let named =
        |tag| draft.children.iter().filter(move |child| child.tag == tag).filter_map(|child| child.name(Attr::Name));
    let level = |name| cx.design.levels.entries().find(|(_, level)| level.name == name).map(|(id, _)| id);
    let point = |location: &Draft| Some(Point::new(location.number(Attr::X)?, location.number(Attr::Y)?));
    NetShort {
        nets: named(Tag::NetRef).map(|name| cx.names()[name].to_owned()).collect(),
        step: Some(step),
        at: draft.child(Tag::Location).and_then(point),
        levels: named(Tag::LayerRef).filter_map(level).collect(),
    }
}
