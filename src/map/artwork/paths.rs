//! Polygon, Cutout and Polyline paths, which LEP wants free of repeated points and, for areas, closed.

use super::xform::Frame;
use crate::geometry::{Path, Segment, Tolerance};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::Value;
use crate::map::context::{Back, Forward};
use crate::map::notes::{Draft, Mark, Note, has_irregular_path};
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

impl Repairs {
    pub fn is_empty(&self) -> bool {
        self.repeated.is_empty() && !self.closed
    }

    pub fn add_to(&self, note: &mut Note) {
        for &index in &self.repeated {
            note.mark(Mark::Repeated, index);
        }
        if self.closed {
            note.flag(Mark::Open);
        }
    }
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

/// The element's path under the element's own Xform.
pub fn read_path(cx: &mut Forward, element: Element, close: bool) -> (Path, Repairs) {
    let (mut path, mut repairs) = element.path().map(cleaned).unwrap_or_default();
    repairs.irreversible |= has_irregular_path(element);
    for step in element.children().filter(|step| step.tag() == Tag::PolyStepCurve) {
        // The path has its senses already, but one that was guessed must be reported.
        is_clockwise(cx, step);
    }
    if close && path.points.len() > 1 && !path.is_closed() {
        cx.warn(WarningKind::DegenerateShape, element, "an open contour, closed with a straight edge");
        path.close();
        repairs.closed = true;
    }
    let tolerance = cx.tolerance;
    Frame::of(cx, element).apply_path(&mut path, |v| tolerance.computed(v));
    (path, repairs)
}

/// An arc's sense. The IEC's examples leave it out to mean counter-clockwise, but the schemas of
/// revisions A and B default the other way, so there it is a guess.
pub fn is_clockwise(cx: &mut Forward, arc: Element) -> bool {
    let is_doubtful = cx.document.revision().is_some_and(|revision| revision.starts_with(['A', 'B']));
    if is_doubtful && arc.get(Attr::Clockwise).is_none() {
        cx.warn(WarningKind::MissingValue, arc, "an arc's clockwise, taken as false");
    }
    cx.understood(arc, Attr::Clockwise, arc.flag(Attr::Clockwise)) == Some(true)
}

/// Gives the element the path that its own Xform, then `frame`, made into `path`.
pub fn restore_path(cx: &Back, draft: &mut Draft, path: &Path, frame: Frame, tolerance: Tolerance) {
    let mut path = path.clone();
    Frame::of_draft(cx, draft).then(frame).inverse().apply_path(&mut path, |v| tolerance.restored(v));
    let ends_straight = path.bends.last().is_none_or(|bend| bend.to as usize + 1 < path.points.len());
    if draft.is(Mark::Open) && path.is_closed() && ends_straight {
        path.points.pop();
    }
    draft.path = Some(Box::new(if draft.is(Mark::Repeated) { with_repeats(&path, draft) } else { path }));
}

fn with_repeats(path: &Path, draft: &Draft) -> Path {
    let mut repeats = draft.marks.iter().filter(|mark| mark.0 == Mark::Repeated).peekable();
    let mut restored = Path::starting_at(path.points[0]);
    let mut segments = path.segments();
    for (&point, index) in path.points.iter().zip(0..) {
        while repeats.next_if(|mark| mark.1 == Value::Integer(index)).is_some() {
            restored.line_to(point);
        }
        if let Some(segment) = segments.next() {
            restored.push(segment);
        }
    }
    restored
}
