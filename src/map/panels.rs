//! StepRepeat: the copies on a panel (3.3.2.20).

use super::draft::Draft;
use super::note::{Digest, Mark};
use super::xform::XY;
use super::{Back, Forward};
use crate::error::ErrorKind;
use crate::geometry::{Placement, Point, Region, Ring};
use crate::ipc::xml;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Design, Repeat, Step, StepId};
use crate::limits;
use crate::warning::Position;

fn digest(copies: &[Repeat]) -> i32 {
    copies.iter().fold(Digest::START, |digest, copy| digest.placement(copy.placement)).number()
}

impl<'a> Forward<'a> {
    fn datum(&mut self, datum: Option<Element>) -> Point {
        datum.map_or(Point::ORIGIN, |datum| self.required_point(datum, XY))
    }

    /// Adds rings around the boards that these copies place. An array without an outline is the boards in it.
    pub(super) fn trace_boards(
        &mut self,
        copies: &[Repeat],
        onto: Placement,
        position: Position,
        rings: &mut Vec<Ring>,
    ) {
        for same in copies.chunk_by(|a, b| a.step == b.step) {
            let step = &self.design.steps[same[0].step];
            let insides = self.design.outline(step).map(|curve| Region::enclosed(curve, &[], self.tolerance));
            let own: Vec<_> = insides.flat_map(Region::into_rings).collect();
            let inner = if own.is_empty() { step.repeats.clone() } else { Vec::new() };
            let cost = 1 + inner.len() + own.iter().map(Vec::len).sum::<usize>();
            for placement in same.iter().map(|copy| copy.placement.then(onto)) {
                if !self.afford(cost, position) {
                    return;
                }
                rings.extend(own.iter().map(|ring| placement.apply_ring(ring)));
                self.trace_boards(&inner, placement, position, rings);
            }
        }
    }

    /// Adds the copies that a StepRepeat places. Each step comes with its Datum. Returns whether there are any.
    pub(super) fn map_repeat(
        &mut self,
        element: xml::StepRepeat<'a>,
        panel: Option<Element>,
        child: (StepId, Option<Element>),
        repeats: &mut Vec<Repeat>,
    ) -> bool {
        let [nx, ny] = [Attr::Nx, Attr::Ny]
            .map(|attr| self.understood(*element, attr, element.number(attr)).unwrap_or(1.0) as u64);
        if nx.saturating_mul(ny).saturating_add(repeats.len() as u64) > limits::REPEATS {
            self.fail(
                ErrorKind::Limit,
                element.position(),
                format!("a step places more than {} copies", limits::REPEATS),
            );
            return false;
        }
        if nx * ny == 0 {
            return false;
        }
        let origin = self.datum(panel) + self.required_point(*element, XY);
        let (centring, tolerance) = (Placement::moved(self.datum(child.1) * -1.0), self.tolerance);
        let [dx, dy, angle] = [Attr::Dx, Attr::Dy, Attr::Angle].map(|attr| element.number(attr).unwrap_or(0.0));
        let start = repeats.len();
        for (column, row) in (0..nx).flat_map(|column| (0..ny).map(move |row| (column, row))) {
            let at = origin + Point::new(column as f64 * dx, row as f64 * dy);
            let placement =
                centring.then(Placement::new(at, angle, element.mirror() == Some(true))).map(|v| tolerance.computed(v));
            repeats.push(Repeat { step: child.0, placement, properties: Default::default() });
        }
        let note = self.begin(*element, |_, _| false);
        self.mark(Mark::Ordinal, start as i32);
        self.mark(Mark::Digest, digest(&repeats[start..]));
        self.contents(*element);
        let note = self.end(note);
        let properties = self.set_of(&[note]);
        repeats[start..].iter_mut().for_each(|copy| copy.properties = properties);
        true
    }
}

impl Back<'_> {
    /// The step's StepRepeats. `datums` holds every step's Datum.
    pub(super) fn restore_repeats(&mut self, id: StepId, datums: &[Point]) -> Vec<Draft> {
        let (step, mut drafts) = (&self.design.steps[id], Vec::new());
        for copies in step.repeats.chunk_by(|a, b| (a.step, a.properties) == (b.step, b.properties)) {
            self.drop_foreign(copies[0].properties, step.position);
            let name = self.design.steps[copies[0].step].name;
            match self.noted(copies[0].properties, &[Tag::StepRepeat]) {
                Some(noted) if noted.mark(Mark::Digest) == Some(digest(copies)) => {
                    drafts.push(noted.with(Attr::StepRef, name))
                }
                noted => {
                    noted.inspect(|_| {
                        self.warn_edited(step.position, "the copies of a StepRepeat, which are now one each")
                    });
                    let fresh = |copy| {
                        self.fresh_repeat(copy, datums[id.index()], datums[copies[0].step.index()])
                            .with(Attr::StepRef, name)
                    };
                    drafts.extend(copies.iter().map(fresh));
                }
            }
        }
        drafts
    }

    fn fresh_repeat(&self, copy: &Repeat, panel_datum: Point, own_datum: Point) -> Draft {
        let at = (copy.placement.apply(own_datum) - panel_datum).map(|v| self.tolerance.restored(v));
        let draft = Draft::new(Tag::StepRepeat)
            .at(at)
            .with(Attr::Angle, copy.placement.rotation)
            .with(Attr::Mirror, copy.placement.mirror);
        draft.with(Attr::Nx, 1.0).with(Attr::Ny, 1.0).with(Attr::Dx, 0.0).with(Attr::Dy, 0.0)
    }
}

/// Drops every step but this one and those that it repeats.
pub fn keep_step(design: &mut Design, kept: StepId) {
    let mut is_kept = vec![false; design.steps.len()];
    is_kept[kept.index()] = true;
    for (id, step) in design.steps.entries().rev() {
        if is_kept[id.index()] {
            step.repeats.iter().for_each(|repeat| is_kept[repeat.step.index()] = true);
        }
    }
    let mut new_ids = Vec::new();
    for (step, is_kept) in std::mem::take(&mut design.steps).iter_mut().zip(is_kept) {
        new_ids.push(StepId::new(design.steps.len()));
        if is_kept {
            step.repeats.iter_mut().for_each(|repeat| repeat.step = new_ids[repeat.step.index()]);
            design.steps.push(std::mem::take::<Step>(step));
        }
    }
}
