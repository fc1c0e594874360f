//! Segments of no length and arcs of no radius, which the model does not allow.

use crate::geometry::{LineEnd, Path, Segment};
use crate::lep::{Flash, FlashForm, Shape};

/// Drops straight segments of no length, and straightens arcs of no radius.
fn mend_path(path: &mut Path) {
    let sound = |segment: Segment| match segment {
        Segment::Line { from, to } => from != to,
        Segment::Arc { from, to, centre, .. } => from != centre && to != centre,
    };
    if path.segments().all(sound) {
        return;
    }
    let mut mended = Path::starting_at(path.points[0]);
    for segment in path.segments() {
        match segment.ends() {
            _ if sound(segment) => mended.push(segment),
            (from, to) if from != to => mended.line_to(to),
            _ => {}
        }
    }
    *path = mended;
}

/// Makes the shape one that [`Shape`] allows, and tells whether anything is left of it.
pub fn drop_degenerate_parts(shape: &mut Shape) -> bool {
    let has_segments = |path: &mut Path| {
        mend_path(path);
        path.points.len() > 1
    };
    match shape {
        Shape::Area(area) => {
            area.islands.retain_mut(has_segments);
            has_segments(&mut area.outer)
        }
        Shape::Curve(path, stroke) => {
            // A widened curve of no length still shows its ends.
            let form = match (has_segments(path), *stroke) {
                (true, _) => return true,
                (_, Some(s)) if s.end == LineEnd::Round => FlashForm::Circle { diameter: s.width },
                (_, Some(s)) if s.end == LineEnd::Square => FlashForm::Rectangle { width: s.width, height: s.width },
                _ => return false,
            };
            *shape = Shape::Flash(Flash { form, at: path.points[0], rotation: 0.0 });
            true
        }
        _ => true,
    }
}
