//! Composite curves whose parts have levels, nets and widths of their own.

use std::collections::BTreeSet;

use super::{Nets, warn_of_conflict};
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::NetId;
use crate::lep::decode::levels::PARTS_ASKED;
use crate::lep::decode::output::Output;
use crate::lep::decode::shapes::is_curve;
use crate::lep::tag::Tag;

/// What the parts of a curve say, where the whole leaves it to them.
#[derive(Clone, Copy, Default)]
pub struct Traits<'a> {
    pub level: Option<i32>,
    pub net: Option<NetId>,
    pub widening: Option<Entity<'a>>,
}

/// Parts in a row that agree.
pub struct Run<'a> {
    pub parts: Vec<Pointer>,
    pub traits: Traits<'a>,
}

impl Traits<'_> {
    /// What both say, unless they differ. What one leaves unsaid it takes from the other.
    fn merged(self, other: Self) -> Option<Self> {
        fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
            a.zip(b).is_none_or(|(a, b)| a == b)
        }
        let values = |widening: Entity<'_>| [2, 3, 4, 5, 6].map(|index| widening.real(index));
        let agreed = agree(self.level, other.level)
            && agree(self.net, other.net)
            && agree(self.widening.map(values), other.widening.map(values));
        agreed.then_some(Self {
            level: self.level.or(other.level),
            net: self.net.or(other.net),
            widening: self.widening.or(other.widening),
        })
    }
}

/// The parts of a composite curve, split wherever the level, the net or the width changes.
pub fn runs<'a>(nets: &Nets<'a>, composite: Entity<'a>, out: &mut Output) -> Vec<Run<'a>> {
    let source = nets.source;
    let is_widened = source.says(composite).form(form::LINE_WIDENING);
    let has_level = composite.level != 0 && source.hands_level_down(composite);
    let mut runs: Vec<Run> = Vec::new();
    for part in composite.members().filter_map(|part| source.get(part)).filter(|&part| is_curve(part)) {
        let mut traits = traits_of(nets, composite, part, out);
        // A part may itself be a composite curve, which leaves things to its parts in turn.
        for inner in part.members().take(PARTS_ASKED).filter_map(|inner| source.get(inner)) {
            let inner = traits_of(nets, part, inner, out);
            traits.net = traits.net.or(inner.net);
            traits.widening = traits.widening.or(inner.widening);
        }
        if has_level {
            traits.level = None;
        }
        if is_widened {
            traits.widening = None;
        }
        if let Some(run) = runs.last_mut()
            && let Some(merged) = run.traits.merged(traits)
        {
            run.traits = merged;
            run.parts.push(part.pointer);
        } else {
            runs.push(Run { parts: vec![part.pointer], traits });
        }
    }
    runs
}

/// Whether one of the parts is itself a composite curve of several runs, which is never split.
pub fn nests_mixed_parts<'a>(nets: &Nets<'a>, composite: Entity<'a>, out: &mut Output) -> bool {
    let mut parts = composite.members().filter_map(|part| nets.source.get(part));
    parts.any(|part| part.kind == Kind::COMPOSITE_CURVE && runs(nets, part, out).len() > 1)
}

fn traits_of<'a>(nets: &Nets<'a>, composite: Entity<'_>, part: Entity<'a>, out: &mut Output) -> Traits<'a> {
    let source = nets.source;
    let (whole, own) = (nets.of(composite), nets.of(part));
    if let Some((whole, own)) = whole.zip(own) {
        warn_of_conflict(part, whole, own, out);
    }
    let net = whole.or(own);
    nets.record_function(part, source.says(part), net, out);
    let level = Some(nets.levels.field_of(part)).filter(|&field| field != 0);
    Traits { level, net, widening: source.property(part, form::LINE_WIDENING) }
}

/// The level numbers that the joins of all flows lie on, wires apart.
pub fn levels_of_joins(nets: &Nets<'_>, out: &mut Output) -> BTreeSet<i32> {
    let source = nets.source;
    let joins: BTreeSet<_> = source.flows.iter().flat_map(|&flow| source.entity(flow).joins()).collect();
    let mut fields = BTreeSet::new();
    for join in joins.into_iter().filter_map(|join| source.get(join)) {
        let says = source.says(join);
        if says.tag(Tag::JumperWire) || says.tag(Tag::WireBond) {
            continue;
        }
        if join.kind != Kind::CONNECT_POINT {
            fields.insert(nets.levels.field_of(join));
        }
        if join.kind == Kind::COMPOSITE_CURVE {
            fields.extend(runs(nets, join, out).into_iter().filter_map(|run| run.traits.level));
        }
    }
    fields.into_iter().flat_map(|field| nets.levels.numbers(field, out)).collect()
}
