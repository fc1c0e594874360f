//! The copies on a panel as StepRepeats.

use crate::geometry::Point;
use crate::ipc::{Attr, Tag};
use crate::lep::{Repeat, StepId};
use crate::map::context::Back;
use crate::map::notes::{Draft, Mark};
use crate::map::structure::panels::copies_digest;

/// The step's StepRepeats. `datums` holds every step's Datum.
pub fn restore_repeats(cx: &mut Back, id: StepId, datums: &[Point]) -> Vec<Draft> {
    let (step, mut drafts) = (&cx.design.steps[id], Vec::new());
    for copies in step.repeats.chunk_by(|a, b| (a.step, a.properties) == (b.step, b.properties)) {
        cx.drop_foreign(copies[0].properties, step.position);
        let name = cx.design.steps[copies[0].step].name;
        match cx.noted(copies[0].properties, &[Tag::StepRepeat]) {
            Some(noted) if noted.mark(Mark::Digest) == Some(copies_digest(copies)) => {
                drafts.push(noted.with(Attr::StepRef, name))
            }
            noted => {
                if noted.is_some() {
                    cx.warn_edited(step.position, "the copies of a StepRepeat, which are now one each");
                }
                let fresh = |copy| {
                    fresh_repeat(cx, copy, datums[id.index()], datums[copies[0].step.index()]).with(Attr::StepRef, name)
                };
                drafts.extend(copies.iter().map(fresh));
            }
        }
    }
    drafts
}

fn fresh_repeat(cx: &Back, copy: &Repeat, panel_datum: Point, own_datum: Point) -> Draft {
    let at = (copy.placement.apply(own_datum) - panel_datum).map(|v| cx.tolerance.restored(v));
    let draft = Draft::new(Tag::StepRepeat)
        .at(at)
        .with(Attr::Angle, copy.placement.rotation)
        .with(Attr::Mirror, copy.placement.mirror);
    draft.with(Attr::Nx, 1.0).with(Attr::Ny, 1.0).with(Attr::Dx, 0.0).with(Attr::Dy, 0.0)
}
