//! StepRepeat: the copies on a panel (3.3.2.20).

use super::uncounted::Array;
use crate::error::ErrorKind;
use crate::geometry::{Placement, Point, Region, Ring};
use crate::ipc::{Attr, Element, xml};
use crate::lep::{Design, Repeat, Step, StepId};
use crate::limits;
use crate::map::artwork::XY;
use crate::map::context::Forward;
use crate::map::notes::{Digest, Mark, no_vacancy};
use crate::warning::{Position, WarningKind};

pub fn copies_digest(copies: &[Repeat]) -> i32 {
    copies.iter().fold(Digest::START, |digest, copy| digest.placement(copy.placement)).number()
}

fn datum(cx: &mut Forward, datum: Option<Element>) -> Point {
    datum.map_or(Point::ORIGIN, |datum| cx.required_point(datum, XY))
}

/// Adds rings around the boards that these copies place. An array without an outline is the boards in it.
pub fn trace_boards(cx: &mut Forward, copies: &[Repeat], onto: Placement, position: Position, rings: &mut Vec<Ring>) {
    for same in copies.chunk_by(|a, b| a.step == b.step) {
        let step = &cx.design.steps[same[0].step];
        let insides = cx.design.outline(step).map(|curve| Region::enclosed(curve, &[], cx.tolerance));
        let own: Vec<_> = insides.flat_map(Region::into_rings).collect();
        let inner = if own.is_empty() { step.repeats.clone() } else { Vec::new() };
        let cost = 1 + inner.len() + own.iter().map(Vec::len).sum::<usize>();
        for placement in same.iter().map(|copy| copy.placement.then(onto)) {
            if !cx.afford(cost, position) {
                return;
            }
            rings.extend(own.iter().map(|ring| placement.apply_ring(ring)));
            trace_boards(cx, &inner, placement, position, rings);
        }
    }
}

/// Adds the copies that a StepRepeat places. Each step comes with its Datum. `None` if there are none.
pub fn map_repeat<'a>(
    cx: &mut Forward,
    element: xml::StepRepeat<'a>,
    panel: Option<Element>,
    child: (StepId, Option<Element>),
    repeats: &mut Vec<Repeat>,
) -> Option<Array<'a>> {
    let [nx, ny] =
        [Attr::Nx, Attr::Ny].map(|attr| cx.understood(*element, attr, element.number(attr)).unwrap_or(1.0) as u64);
    if nx.saturating_mul(ny).saturating_add(repeats.len() as u64) > limits::REPEATS {
        cx.fail(ErrorKind::Limit, element.position(), format!("a step places more than {} copies", limits::REPEATS));
        return None;
    }
    if nx * ny == 0 {
        let board = &cx.design.names[cx.design.steps[child.0].name];
        let subject = format_args!("a StepRepeat of {nx} by {ny} copies of {board:?}, which places none");
        cx.warnings.add(WarningKind::DegenerateShape, element.position(), subject);
        return None;
    }
    let origin = datum(cx, panel) + cx.required_point(*element, XY);
    let (centring, tolerance) = (Placement::moved(datum(cx, child.1) * -1.0), cx.tolerance);
    let [dx, dy, angle] = [Attr::Dx, Attr::Dy, Attr::Angle].map(|attr| element.number(attr).unwrap_or(0.0));
    let start = repeats.len();
    for (column, row) in (0..nx).flat_map(|column| (0..ny).map(move |row| (column, row))) {
        let at = origin + Point::new(column as f64 * dx, row as f64 * dy);
        let placement =
            centring.then(Placement::new(at, angle, element.mirror() == Some(true))).map(|v| tolerance.computed(v));
        repeats.push(Repeat { step: child.0, placement, properties: Default::default() });
    }
    let mut note = cx.note(*element, no_vacancy);
    note.mark(Mark::Ordinal, start as i32);
    note.mark(Mark::Digest, copies_digest(&repeats[start..]));
    let note = note.end_with_contents();
    let properties = cx.set_of(&[note]);
    for copy in &mut repeats[start..] {
        copy.properties = properties;
    }
    let beyond = [Point::new(nx as f64 * dx, 0.0), Point::new(0.0, ny as f64 * dy)];
    Some(Array { element, first: repeats[start], beyond })
}

/// Drops every step but this one and those that it repeats.
pub fn keep_step(design: &mut Design, kept: StepId) {
    let mut is_kept = vec![false; design.steps.len()];
    is_kept[kept.index()] = true;
    for (id, step) in design.steps.entries().rev() {
        if is_kept[id.index()] {
            for repeat in &step.repeats {
                is_kept[repeat.step.index()] = true;
            }
        }
    }
    let mut new_ids = Vec::new();
    for (step, is_kept) in std::mem::take(&mut design.steps).iter_mut().zip(is_kept) {
        new_ids.push(StepId::new(design.steps.len()));
        if is_kept {
            for repeat in &mut step.repeats {
                repeat.step = new_ids[repeat.step.index()];
            }
            design.steps.push(std::mem::take::<Step>(step));
        }
    }
}
