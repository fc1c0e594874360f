//! Polygon, Cutout and Polyline paths, which LEP wants free of repeated points and, for areas, closed.

use super::carry::has_irregular_path;
use super::draft::Draft;
use super::note::Mark;
use super::xform::Frame;
use super::{Back, Forward};
use crate::geometry::{Path, Segment, Tolerance};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::Value;
use crate::warning::WarningKind;

/// What was done to a path, so that it can be undone.
#[derive(Debug, Default)]
pub struct Repairs {
    /// The vertices that the source states once more.
    repeated: Vec<i32>,
    closed: bool,
    /// The path cannot be restored from its curve, so its note must hold all of it.
    pub irreversible: bool,
}

/// Whether a closed path has an inside.
pub fn encloses(path: &Path) -> bool {
    path.points.len() > 3 || !path.bends.is_empty()
}

/// The path without segments of no length and arcs of no radius.
pub fn cleaned(source: &Path) -> (Path, Repairs) {
    let mut repairs = Repairs::default();
    if source.bends.is_empty() && source.points.windows(2).all(|ends| ends[0] != ends[1]) {
        return (source.clone(), repairs);
    }
    let mut path = Path::starting_at(source.points[0]);
    for segment in source.segments() {
        let (from, to) = segment.ends();
        match segment {
            Segment::Arc { centre, .. } if centre != from && centre != to => path.push(segment),
            _ => {
                repairs.irreversible |= matches!(segment, Segment::Arc { .. });
                if from == to { repairs.repeated.push(path.points.len() as i32 - 1) } else { path.line_to(to) }
            }
        }
    }
    (path, repairs)
}

impl Forward<'_> {
    /// The element's path under the element's own Xform.
    pub(super) fn path(&mut self, element: Element, close: bool) -> (Path, Repairs) {
        let (mut path, mut repairs) = element.path().map(cleaned).unwrap_or_default();
        repairs.irreversible |= has_irregular_path(element);
        element.children().filter(|step| step.tag() == Tag::PolyStepCurve).for_each(|step| _ = self.clockwise(step));
        if close && path.points.len() > 1 && !path.is_closed() {
            self.warn(WarningKind::DegenerateShape, element, "an open contour, closed with a straight edge");
            path.close();
            repairs.closed = true;
        }
        let tolerance = self.tolerance;
        self.frame(element).apply_path(&mut path, |v| tolerance.computed(v));
        (path, repairs)
    }

    /// An arc's sense. The IEC's examples leave it out to mean counter-clockwise, but the schemas of
    /// revisions A and B default the other way, so there it is a guess.
    pub(super) fn clockwise(&mut self, arc: Element) -> bool {
        let is_doubtful = self.document.revision().is_some_and(|revision| revision.starts_with(['A', 'B']));
        if is_doubtful && arc.get(Attr::Clockwise).is_none() {
            self.warn(WarningKind::MissingValue, arc, "an arc's clockwise, taken as false");
        }
        self.understood(arc, Attr::Clockwise, arc.flag(Attr::Clockwise)) == Some(true)
    }

    /// Adds the repairs to the note that is being written.
    pub(super) fn mark_repairs(&mut self, repairs: &Repairs) {
        repairs.repeated.iter().for_each(|&index| self.mark(Mark::Repeated, index));
        if repairs.closed {
            self.flag(Mark::Open);
        }
    }
}

impl Repairs {
    pub fn is_empty(&self) -> bool {
        self.repeated.is_empty() && !self.closed
    }
}

impl Back<'_> {
    /// Gives the element the path that its own Xform, then `frame`, made into `path`.
    pub(super) fn restore_path(&self, draft: &mut Draft, path: &Path, frame: Frame, tolerance: Tolerance) {
        let mut path = path.clone();
        self.frame(draft).then(frame).inverse().apply_path(&mut path, |v| tolerance.restored(v));
        let ends_straight = path.bends.last().is_none_or(|bend| bend.to as usize + 1 < path.points.len());
        if draft.is(Mark::Open) && path.is_closed() && ends_straight {
            path.points.pop();
        }
        draft.path = Some(if draft.is(Mark::Repeated) { with_repeats(&path, draft) } else { path });
    }
}

fn with_repeats(path: &Path, draft: &Draft) -> Path {
    let mut repeats = draft.marks.iter().filter(|mark| mark.0 == Mark::Repeated).peekable();
    let mut restored = Path::starting_at(path.points[0]);
    let mut segments = path.segments();
    for (&point, index) in path.points.iter().zip(0..) {
        while repeats.next_if(|mark| mark.1 == Value::Integer(index)).is_some() {
            restored.line_to(point);
        }
        segments.next().into_iter().for_each(|segment| restored.push(segment));
    }
    restored
}
