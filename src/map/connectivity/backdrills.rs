//! Back drills, which remove the unused end of a plated hole.
//!
//! Allegro writes one as a second, wider hole on a drill layer of its own. KiCad 10 only gives the
//! plated hole a Spec that says where to start and which layer to spare.

use rustc_hash::FxHashMap;

use super::groups::{Drilled, PadGroup, PadGroups};
use crate::geometry::{Bounds, BoxIndex};
use crate::ipc::xml::PlatingStatus;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{HoleKind, Side};
use crate::map::context::Forward;
use crate::map::layers::{Layers, Span};
use crate::names::Name;
use crate::warning::WarningKind;

/// How much wider than its hole a back drill of no stated size is taken to be, in millimetres.
const USUAL_OVERSIZE_MM: f64 = 0.2;

/// Marks the holes that are back drills, and adds those that only a Spec states.
pub fn find_backdrills(cx: &mut Forward, layers: &Layers, groups: &mut PadGroups, step: Element) {
    let specs = read_specs(cx, layers);
    warn_of_specs_without_holes(cx, step, &specs);
    join_to_barrels(cx, layers, groups, step);
    for group in &mut groups.list {
        let mut wanted = Vec::new();
        if !specs.is_empty() {
            for (index, hole) in group.holes.iter_mut().enumerate() {
                for span in spans_for(hole, layers, &specs) {
                    if !hole.is_plated() || hole.span == Some(span) {
                        (hole.kind, hole.span) = (HoleKind::Backdrill, hole.span.or(Some(span)));
                    } else if !wanted.contains(&(index, span)) {
                        wanted.push((index, span));
                    }
                }
            }
        }
        // A padstack has a hole or two. Among very many, a back drill is known by its Spec alone.
        if (2..=4).contains(&group.holes.len()) {
            for index in 0..group.holes.len() {
                if group.holes.iter().any(|plated| removes_end_of(&group.holes[index], plated, layers.through, cx)) {
                    group.holes[index].kind = HoleKind::Backdrill;
                }
            }
        }
        let is_stated = |span: Span| {
            let same_end = |other: Span| other.0 == span.0 || other.1 == span.1;
            group.holes.iter().any(|hole| hole.kind == HoleKind::Backdrill && hole.span.is_some_and(same_end))
        };
        wanted.retain(|&(_, span)| !is_stated(span));
        for (index, span) in wanted {
            let implied = implied_backdrill(cx, &group.holes[index], span);
            group.holes.push(implied);
        }
    }
}

/// Moves each back drill that stands alone, a little off its hole's centre, into that hole's group.
fn join_to_barrels(cx: &mut Forward, layers: &Layers, groups: &mut PadGroups, step: Element) {
    let is_blind = |hole: &Drilled| !hole.is_plated() && hole.span.is_some_and(|span| span != layers.through);
    let is_stray = |group: &PadGroup| matches!(&group.holes[..], [hole] if is_blind(hole));
    let strays: Vec<_> = (0..groups.list.len()).filter(|&index| is_stray(&groups.list[index])).collect();
    if strays.is_empty() {
        return;
    }
    let plated =
        groups.list.iter().enumerate().filter_map(|(index, group)| {
            Some((index, Bounds::of([group.holes.iter().find(|hole| hole.is_plated())?.at])))
        });
    let (plated, is_panel) = (BoxIndex::new(plated), step.child(Tag::StepRepeat).is_some());
    for stray in strays {
        let (hole, net) = (&groups.list[stray].holes[0], groups.list[stray].stated_net);
        let around = groups.pile.take(plated.meeting(Bounds::of([hole.at]).grown(hole.diameter / 2.0)));
        let has_barrel = |&index: &usize| {
            groups.list[index].holes.iter().any(|barrel| removes_end_of(hole, barrel, layers.through, cx))
        };
        let is_free = hole.element.tag() == Tag::Hole && groups.list[stray].pads.is_empty();
        match around.filter(has_barrel).min() {
            // A PadStack, and a Set's net, come back from the padstack that the hole is in.
            Some(index) if is_free && (net.is_none() || net == groups.list[index].stated_net) => {
                let holes = std::mem::take(&mut groups.list[stray].holes);
                groups.list[index].holes.extend(holes);
            }
            None if !is_panel => {}
            _ => {
                let subject =
                    "an unplated blind hole outside any plated hole's padstack, which is taken for no back drill";
                cx.warn(WarningKind::Approximated, hole.element, subject);
            }
        }
    }
}

fn warn_of_specs_without_holes(cx: &mut Forward, step: Element, specs: &FxHashMap<Name, Vec<Span>>) {
    if specs.is_empty() {
        return;
    }
    let sets = step.children().filter(|child| child.tag() == Tag::LayerFeature).flat_map(Element::children);
    for set in sets {
        for slot in set.children().filter(|child| matches!(child.tag(), Tag::Slot | Tag::SlotCavity)) {
            if !spans_of([slot, set], specs).is_empty() {
                cx.warn(WarningKind::Unrepresentable, slot, "the back drill of a slot, which is not made");
            }
        }
    }
}

/// The layers that each Spec drills away, by its name.
fn read_specs(cx: &mut Forward, layers: &Layers) -> FxHashMap<Name, Vec<Span>> {
    let header = cx.document.root().child(Tag::Ecad).and_then(|ecad| ecad.child(Tag::CadHeader));
    let mut specs = FxHashMap::default();
    for spec in header.into_iter().flat_map(Element::children).filter(|spec| spec.child(Tag::Backdrill).is_some()) {
        let named = |kind: &str| -> Vec<u32> {
            let entries =
                spec.children().filter(|entry| entry.tag() == Tag::Backdrill && entry.str(Attr::Type) == Some(kind));
            let levels = entries
                .flat_map(Element::children)
                .filter_map(|property| layers.find(property.name(Attr::LayerOrGroupRef)?));
            let number = |level| match (cx.design.levels[level].layer, layers.get(level).side) {
                (0, side) => side.map(|side| if side == Side::Top { layers.through.0 } else { layers.through.1 }),
                (layer, _) => Some(layer),
            };
            levels.filter_map(number).collect()
        };
        let ends =
            named("START_LAYER").into_iter().zip(named("MUST_NOT_CUT_LAYER")).filter(|(start, spared)| start != spared);
        let spans: Vec<_> = ends
            .map(|(start, spared)| if start < spared { (start, spared - 1) } else { (spared + 1, start) })
            .take(2)
            .collect();
        if spans.is_empty() {
            cx.warn(WarningKind::MissingValue, spec, "the layers of a Backdrill, which is not made");
        }
        specs.insert(spec.name(Attr::Name).unwrap_or_default(), spans);
    }
    specs
}

/// What the Specs of a hole, its Set or its layer drill away.
fn spans_for(hole: &Drilled, layers: &Layers, specs: &FxHashMap<Name, Vec<Span>>) -> Vec<Span> {
    let layer = hole.level.and_then(|level| layers.get(level).element);
    spans_of(hole.statements.iter().map(|statement| statement.0).chain(hole.set).chain(layer), specs)
}

fn spans_of<'a>(owners: impl IntoIterator<Item = Element<'a>>, specs: &FxHashMap<Name, Vec<Span>>) -> Vec<Span> {
    let references = owners.into_iter().flat_map(|owner| owner.children().filter(|child| child.tag() == Tag::SpecRef));
    references.filter_map(|reference| specs.get(&reference.name(Attr::Id)?)).flatten().copied().collect()
}

/// Whether an unplated hole is drilled into one end of a plated one.
fn removes_end_of(hole: &Drilled, plated: &Drilled, through: Span, cx: &Forward) -> bool {
    let (own, other) = (hole.span.unwrap_or(through), plated.span.unwrap_or(through));
    let is_one_end = (own.0 == other.0 && own.1 < other.1) || (own.1 == other.1 && own.0 > other.0);
    let play = (hole.diameter - plated.diameter) / 2.0;
    let covers = play >= 0.0 && hole.at.distance(plated.at) <= play + cx.tolerance.same_place;
    !hole.is_plated() && plated.is_plated() && is_one_end && covers
}

fn implied_backdrill<'a>(cx: &mut Forward, hole: &Drilled<'a>, span: Span) -> Drilled<'a> {
    let subject = format_args!("the diameter of a back drill, taken as {USUAL_OVERSIZE_MM} mm more than its hole's");
    cx.warn(WarningKind::MissingValue, hole.element, subject);
    Drilled {
        diameter: cx.tolerance.computed(hole.diameter + USUAL_OVERSIZE_MM / cx.design.unit.mm()),
        status: PlatingStatus::Nonplated,
        kind: HoleKind::Backdrill,
        span: Some(span),
        level: None,
        statements: Vec::new(),
        ..*hole
    }
}
