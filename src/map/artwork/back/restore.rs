//! Fills the notes of shape elements from their items.

use super::dictionaries::ShapeWriter;
use super::fresh::line_desc;
use super::nesting::Nesting;
use super::placement::place;
use crate::geometry::{Bend, LineEnd, Path, Stroke};
use crate::ipc::{Attr, Tag};
use crate::lep::{Area, Instance, Item, Shape};
use crate::map::artwork::canvas::Pen;
use crate::map::artwork::paths::restore_path;
use crate::map::artwork::shapes::{CENTRE, END, START, held_by_shape};
use crate::map::artwork::style::end_spelling;
use crate::map::artwork::xform::{Frame, Xform};
use crate::map::context::{Back, Dialect};
use crate::map::notes::{Chain, Draft, Mark, Record};

/// Widths that differ by less are the same, in millimetres.
const SAME_WIDTH_MM: f64 = 1e-7;

/// Whether the element is a primitive with an Xform of its own, which the standard does not allow.
pub fn needs_baking(cx: &Back, draft: &Draft) -> bool {
    cx.dialect == Dialect::Standard && draft.tag.is_primitive() && Frame::of_draft(cx, draft) != Frame::IDENTITY
}

impl ShapeWriter {
    /// Restores an item's element in its place.
    pub fn restore_item(&self, cx: &mut Back, nesting: &mut Nesting, chain: Chain, item: &Item, pen: Pen) {
        let pen = pen.within(nesting.descend(cx, chain));
        if let Some(draft) = cx.leaf(chain) {
            nesting.add(self.restore_leaf(cx, draft, item, pen));
        }
    }

    /// The element of an item, from its note if the item still fits that.
    fn restore_leaf(&self, cx: &mut Back, mut draft: Draft, item: &Item, pen: Pen) -> Draft {
        if needs_baking(cx, &draft) && !item.blanked {
            return self.fresh_shape(cx, &item.shape, pen);
        }
        if draft.is(Mark::Literal) || self.fill_leaf(cx, &mut draft, &item.shape, pen).is_some() {
            return draft;
        }
        cx.warn_edited(item.position, "a shape");
        if draft.is(Mark::Instance) {
            self.fresh_placed(cx, draft.tag, &item.shape)
        } else {
            self.fresh_shape(cx, &item.shape, pen)
        }
    }

    /// Returns none if the shape no longer fits the note.
    fn fill_leaf(&self, cx: &mut Back, draft: &mut Draft, shape: &Shape, pen: Pen) -> Option<()> {
        if let Some(noted) = draft.mark(Mark::Digest) {
            let (values, digest) =
                held_by_shape(draft.tag, shape, draft.is(Mark::Upright), pen.within(Frame::of_draft(cx, draft)));
            draft.fill_all(&values);
            return (digest == noted && !self.names_another_figure(cx, draft, shape)).then_some(());
        }
        match shape {
            Shape::Figure(instance) if draft.is(Mark::Instance) => self.restore_instance(cx, draft, *instance),
            Shape::Area(area) if draft.tag == Tag::Contour => restore_contour(cx, draft, area, pen)?,
            Shape::Curve(path, stroke) => {
                restore_curve(cx, draft, path, pen)?;
                if let Some(stroke) = *stroke {
                    self.restore_line(cx, draft, stroke, pen);
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// Whether an instance now places some other figure than the entry that its reference names.
    fn names_another_figure(&self, cx: &mut Back, draft: &Draft, shape: &Shape) -> bool {
        let Shape::Figure(instance) = shape else { return false };
        let entry = self.reference(instance.figure).map(|(_, id)| id);
        draft.tag.is_reference()
            && !cx.notes.is_derived(cx.design.figures[instance.figure].properties)
            && entry != Some(draft.name(Attr::Id).unwrap_or_default())
    }

    /// Fills in the placement and shape of an element with [`Mark::Instance`].
    pub fn restore_instance(&self, cx: &mut Back, draft: &mut Draft, instance: Instance) {
        let xform = Xform::of_draft(draft, cx.names());
        let properties = cx.design.figures[instance.figure].properties;
        // A pad may take its shape from its PadStackDef, but the standard wants it stated.
        let needs_shape = cx.dialect == Dialect::Standard
            && !draft.children.iter().any(|child| child.tag.is_shape())
            && !cx.design.figures[instance.figure].items.is_empty();
        let vacant_reference =
            draft.children.iter_mut().find(|child| child.tag.is_reference() && child.is_vacant(Attr::Id));
        match (self.reference(instance.figure), vacant_reference) {
            (Some((tag, id)), Some(reference)) => {
                reference.tag = tag;
                reference.fill(Attr::Id, id);
            }
            (_, None) if cx.notes.is_derived(properties) && !needs_shape => {}
            _ => {
                let pen = Pen::plain(cx.design.unit).within(Frame::scaling(xform.scale));
                let noted = cx
                    .notes
                    .record(properties, Record::Inline)
                    .and_then(|_| self.restore_shapes(cx, instance.figure, pen));
                let shapes = noted.unwrap_or_else(|| vec![self.fresh_figure(cx, instance.figure, pen)]);
                draft.children.retain(|child| !child.tag.is_shape());
                draft.fill_gap(shapes);
            }
        }
        place(cx, draft, xform.location_for(instance.placement, cx.tolerance));
    }

    /// Makes the curve's description agree with `stroke`, which is in the design's unit and scale.
    fn restore_line(&self, cx: &mut Back, draft: &mut Draft, stroke: Stroke, pen: Pen) {
        if draft.is(Mark::Inherited) {
            return;
        }
        let local = Stroke { width: pen.frame.unscaled(stroke.width, pen.unit.tolerance()), ..stroke };
        if let Some(reference) = draft.child(Tag::LineDescRef) {
            if let Some(entry) = self.line_descs.get(&reference.name(Attr::Id).unwrap_or_default())
                && entry.end == stroke.end
                && (entry.width * cx.design.unit.mm() - local.width * pen.unit.mm()).abs() < SAME_WIDTH_MM
            {
                return;
            }
        } else if let Some(desc) = draft.child_mut(Tag::LineDesc) {
            desc.fill_or_add(Attr::LineWidth, local.width);
            if desc.has(Attr::LineEnd) || stroke.end != LineEnd::Round {
                desc.fill_or_add(Attr::LineEnd, cx.intern(end_spelling(stroke.end)));
            }
            return;
        }
        draft.children.retain(|child| !matches!(child.tag, Tag::LineDesc | Tag::LineDescRef));
        draft.children.push(line_desc(cx, local));
    }
}

fn restore_curve(cx: &Back, draft: &mut Draft, path: &Path, pen: Pen) -> Option<()> {
    let tolerance = pen.unit.tolerance();
    match (draft.tag, path.points.len(), path.bends.len()) {
        (Tag::Line, 2, 0) | (Tag::Arc, 2, 1) => {
            let mut path = path.clone();
            pen.frame.inverse().apply_path(&mut path, |v| tolerance.restored(v));
            draft.fill_or_add_point(START, path.points[0]);
            draft.fill_or_add_point(END, path.points[1]);
            if let [Bend { centre, clockwise, .. }] = path.bends[..] {
                draft.fill_or_add_point(CENTRE, centre);
                draft.fill_or_add(Attr::Clockwise, clockwise);
            }
        }
        (Tag::Outline, ..) if let Some(polygon) = draft.child_mut(Tag::Polygon) => {
            restore_path(cx, polygon, path, pen.frame, tolerance)
        }
        (Tag::Outline | Tag::Polyline | Tag::Polygon | Tag::Cutout | Tag::Profile, ..) => {
            restore_path(cx, draft, path, pen.frame, tolerance)
        }
        _ => return None,
    }
    Some(())
}

fn restore_contour(cx: &Back, draft: &mut Draft, area: &Area, pen: Pen) -> Option<()> {
    let tolerance = pen.unit.tolerance();
    restore_path(cx, draft.child_mut(Tag::Polygon)?, &area.outer, pen.frame, tolerance);
    let mut islands = area.islands.iter();
    draft.children.retain_mut(|child| {
        if child.tag != Tag::Cutout || child.is(Mark::Literal) {
            return true;
        }
        let Some(island) = islands.next() else { return false };
        restore_path(cx, child, island, pen.frame, tolerance);
        true
    });
    let plain = islands.map(|island| {
        let mut cutout = Draft::new(Tag::Cutout);
        restore_path(cx, &mut cutout, island, pen.frame, tolerance);
        cutout
    });
    draft.fill_gap(plain.collect());
    Some(())
}
