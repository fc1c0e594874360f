//! The elements that draw: lines, arcs, polylines, outlines, contours, primitives and text.

use super::carry::{blank, held};
use super::chains::Pen;
use super::draft::Draft;
use super::note::{Digest, Mark};
use super::paths::{Repairs, cleaned, encloses};
use super::style::Look;
use super::xform::Frame;
use super::{Back, Dialect, Forward};
use crate::geometry::{Bend, Path};
use crate::ipc::{Attr, Element, Tag, Value};
use crate::lep::{Area, FlashForm, Item, PropertyId, Role, Shape};
use crate::warning::WarningKind;

pub const START: [Attr; 2] = [Attr::StartX, Attr::StartY];
pub const END: [Attr; 2] = [Attr::EndX, Attr::EndY];
pub const CENTRE: [Attr; 2] = [Attr::CenterX, Attr::CenterY];

/// The attributes of a primitive that its flash holds, before `pen` scaled them.
fn dimensions(tag: Tag, shape: &Shape, upright: bool, pen: Pen) -> Vec<(Attr, Value)> {
    let Shape::Flash(flash) = shape else { return Vec::new() };
    let slots = match (tag, flash.form) {
        (Tag::Circle, FlashForm::Circle { diameter }) => vec![(Attr::Diameter, diameter)],
        (Tag::RectCenter, FlashForm::Rectangle { width, height }) => vec![(Attr::Width, width), (Attr::Height, height)],
        (Tag::Donut, FlashForm::Donut { outer, inner }) => {
            vec![(Attr::OuterDiameter, outer), (Attr::InnerDiameter, inner)]
        }
        (Tag::Oval, FlashForm::Canoe { length, width }) if upright => {
            vec![(Attr::Width, width), (Attr::Height, length)]
        }
        (Tag::Oval, FlashForm::Canoe { length, width }) => vec![(Attr::Width, length), (Attr::Height, width)],
        _ => Vec::new(),
    };
    slots.into_iter().map(|(attr, length)| (attr, pen.frame.unscaled(length, pen.unit.tolerance()).into())).collect()
}

/// The attributes that an item holds of an element that is otherwise whole in its note, and the
/// digest of the rest of the item.
fn slots(tag: Tag, shape: &Shape, upright: bool, pen: Pen) -> (Vec<(Attr, Value)>, i32) {
    let slots = match shape {
        Shape::Text(text) => vec![(Attr::TextString, text.string.into())],
        _ => dimensions(tag, shape, upright, pen),
    };
    let digest = if slots.is_empty() { Digest::of(shape).dimensions(shape) } else { Digest::of(shape) };
    (slots, digest.number())
}

impl<'a> Forward<'a> {
    /// Draws an element that has no drawn children.
    pub(super) fn draw_leaf(&mut self, element: Element<'a>, pen: Pen) {
        match element.tag() {
            Tag::Line | Tag::Arc => self.draw_segment(element, pen),
            Tag::Polyline => self.draw_path(element, element, pen),
            Tag::Polygon | Tag::Cutout | Tag::Profile if pen.role != Role::Artwork => {
                self.draw_path(element, element, pen)
            }
            Tag::Outline => self.draw_path(element, element.child(Tag::Polygon).unwrap_or(element), pen),
            Tag::Contour | Tag::Polygon => self.draw_contour(element, pen),
            Tag::Text => {
                let (look, frame) = (self.text(element), self.frame(element));
                self.put_whole(element, look, pen.within(frame));
            }
            tag if tag.is_primitive() => {
                let pen = pen.within(self.frame(element));
                let mut tolerance = pen.unit.tolerance();
                tolerance.chord = self.tolerance.chord / pen.frame.scale;
                let solids = self.primitive(element, tolerance);
                let look = self.filled(element, solids, pen);
                self.put_whole(element, look, pen);
            }
            tag if tag.is_reference() => {
                let look = self.referenced(element, pen);
                // The figure is in the design's unit and at its scale already.
                self.put_whole(element, look, Pen { frame: Frame { scale: 1.0, ..pen.frame }, ..pen });
            }
            _ => self.put_literal(element, pen),
        }
    }

    /// Moves a shape by a frame, giving an instance a figure of the right scale.
    pub(super) fn apply(&mut self, frame: Frame, shape: &mut Shape) {
        frame.apply(shape, self.tolerance);
        if let Shape::Figure(instance) = shape {
            instance.figure = self.scaled(instance.figure, frame.scale);
        }
    }

    fn put_literal(&mut self, element: Element<'a>, pen: Pen) {
        let note = self.marked(element, Mark::Literal, 1);
        self.put(element, Look::nothing(), note, pen);
    }

    /// Adds an element that its item cannot stand in for, such as a Hexagon.
    fn put_whole(&mut self, element: Element<'a>, mut look: Look, pen: Pen) {
        look.shapes_mut().for_each(|shape| self.apply(pen.frame, shape));
        let upright = element.tag() == Tag::Oval && element.number(Attr::Height) > element.number(Attr::Width);
        let (slots, digest) = slots(element.tag(), &look.primary, upright, pen);
        let note = self.begin(element, held(&slots));
        self.mark(Mark::Digest, digest);
        if upright {
            self.flag(Mark::Upright);
        }
        self.contents(element);
        let note = self.end(note);
        self.put(element, look, note, pen);
    }

    fn draw_segment(&mut self, element: Element<'a>, pen: Pen) {
        let mut path = Path::starting_at(self.required_point(element, START));
        let end = self.required_point(element, END);
        if element.tag() == Tag::Arc {
            let clockwise = self.clockwise(element);
            path.arc_to(end, self.required_point(element, CENTRE), clockwise);
        } else {
            path.line_to(end);
        }
        let (path, repairs) = cleaned(&path);
        self.put_curve(element, element, path, &repairs, pen);
    }

    /// Draws `element`, whose path is that of `holder`: itself or its Polygon.
    fn draw_path(&mut self, element: Element<'a>, holder: Element<'a>, pen: Pen) {
        let must_close = pen.role != Role::Artwork && element.tag() != Tag::Polyline;
        let (path, repairs) = self.path(holder, must_close);
        if must_close && !encloses(&path) {
            // Exporters write a Profile or Outline of one point where they know none.
            return self.put_literal(element, pen);
        }
        self.put_curve(element, holder, path, &repairs, pen);
    }

    fn put_curve(&mut self, element: Element<'a>, holder: Element<'a>, path: Path, repairs: &Repairs, pen: Pen) {
        let is_widened = pen.role == Role::Artwork || !(path.is_closed() && element.tag() != Tag::Arc);
        let own = if is_widened { self.line(element, pen.unit) } else { None };
        let mut inherited = None;
        if is_widened && own.is_none() {
            inherited = if holder.index() == element.index() { None } else { self.line(holder, pen.unit) }.or(pen.line);
            let is_copper = pen.level.is_some_and(|level| self.design.levels[level].is_copper());
            if inherited.is_none() && is_copper && pen.role == Role::Artwork {
                self.warn(WarningKind::MissingValue, element, "the LineDesc of a track, which has no width");
            }
        }
        let mut look = self.stroked(element, path, own.or(inherited));
        if repairs.irreversible || !matches!(look.primary, Shape::Curve(..)) {
            return self.put_whole(element, look, pen);
        }
        look.shapes_mut().for_each(|shape| pen.frame.apply(shape, self.tolerance));
        let is_segment = matches!(element.tag(), Tag::Line | Tag::Arc);
        let is_held = |attr, value| match value {
            Value::Number(_) => {
                START.contains(&attr) || END.contains(&attr) || (element.tag() == Tag::Arc && CENTRE.contains(&attr))
            }
            Value::Bool(_) => element.tag() == Tag::Arc && attr == Attr::Clockwise,
            Value::Text(_) => false,
        };
        let note = self.begin(element, |attr, value| is_segment && is_held(attr, value));
        if inherited.is_some() {
            self.flag(Mark::Inherited);
        }
        if holder.index() == element.index() {
            self.mark_repairs(repairs);
        }
        self.children(element, |this, child| {
            let is_holder = child.index() == holder.index();
            Some(if is_holder {
                this.path_note(child, repairs)
            } else {
                this.line_note(child, own.map(|line| line.stroke))
            })
        });
        let note = self.end(note);
        self.put(element, look, note, pen);
    }

    /// The note of a Polygon or Cutout whose path a curve holds.
    fn path_note(&mut self, element: Element<'a>, repairs: &Repairs) -> PropertyId {
        let note = self.begin(element, blank(&[]));
        self.mark_repairs(repairs);
        self.children(element, |this, child| Some(this.whole(child)));
        self.end(note)
    }

    fn draw_contour(&mut self, element: Element<'a>, pen: Pen) {
        let polygon = element.child(Tag::Polygon).unwrap_or(element);
        let (outer, outer_repairs) = self.path(polygon, true);
        if !encloses(&outer) {
            self.warn(WarningKind::DegenerateShape, element, "a contour with no inside");
            return self.put_literal(element, pen);
        }
        // A cutout with no inside is no island, and has no repairs.
        let (mut islands, mut cutouts, mut is_plain) = (Vec::new(), Vec::new(), true);
        for cutout in element.children().filter(|child| child.tag() == Tag::Cutout) {
            let (island, repairs) = self.path(cutout, true);
            is_plain &= encloses(&island) && repairs.is_empty() && is_bare(cutout);
            cutouts.push(encloses(&island).then_some(repairs));
            islands.extend(encloses(&island).then_some(island));
        }
        let is_styled = |holder: &Element| holder.children().any(|child| child.tag().is_style());
        let mut look = self.filled(
            [polygon, element].into_iter().find(is_styled).unwrap_or(polygon),
            vec![Shape::area(outer, islands, true)],
            pen,
        );
        if polygon.index() == element.index()
            || cutouts.iter().flatten().chain([&outer_repairs]).any(|repairs| repairs.irreversible)
        {
            return self.put_whole(element, look, pen);
        }
        look.shapes_mut().for_each(|shape| pen.frame.apply(shape, self.tolerance));
        let (note, mut cutouts) = (self.begin(element, blank(&[])), cutouts.into_iter());
        self.children(element, |this, child| match child.tag() {
            // Islands that have nothing to add need no notes.
            Tag::Cutout if is_plain => None,
            Tag::Cutout => Some(match cutouts.next().flatten() {
                Some(repairs) => this.path_note(child, &repairs),
                None => this.marked(child, Mark::Literal, 1),
            }),
            _ if child.index() == polygon.index() => Some(this.path_note(child, &outer_repairs)),
            _ => Some(this.whole(child)),
        });
        let note = self.end(note);
        self.put(element, look, note, pen);
    }
}

fn is_bare(element: Element) -> bool {
    element.attributes().next().is_none() && element.children().next().is_none() && element.text().is_none()
}

impl Back<'_> {
    /// The element of an item, from its note if the item still fits that.
    pub(super) fn restore_leaf(&mut self, mut draft: Draft, item: &Item, pen: Pen) -> Draft {
        if self.needs_baking(&draft) && !item.blanked {
            return self.fresh_in(&item.shape, pen);
        }
        if draft.is(Mark::Literal) || self.fill_leaf(&mut draft, &item.shape, pen).is_some() {
            return draft;
        }
        self.warn_edited(item.position, "a shape");
        if draft.is(Mark::Instance) {
            self.fresh_placed(draft.tag, &item.shape)
        } else {
            self.fresh_in(&item.shape, pen)
        }
    }

    /// Whether the element is a primitive with an Xform of its own, which the standard does not allow.
    pub(super) fn needs_baking(&self, draft: &Draft) -> bool {
        self.dialect == Dialect::Standard && draft.tag.is_primitive() && self.frame(draft) != Frame::IDENTITY
    }

    fn fill_leaf(&mut self, draft: &mut Draft, shape: &Shape, pen: Pen) -> Option<()> {
        if let Some(noted) = draft.mark(Mark::Digest) {
            let (slots, digest) = slots(draft.tag, shape, draft.is(Mark::Upright), pen.within(self.frame(draft)));
            draft.fill_all(&slots);
            return (digest == noted && !self.names_another_figure(draft, shape)).then_some(());
        }
        match shape {
            Shape::Figure(instance) if draft.is(Mark::Instance) => self.restore_instance(draft, *instance),
            Shape::Area(area) if draft.tag == Tag::Contour => self.restore_contour(draft, area, pen)?,
            Shape::Curve(path, stroke) => {
                self.restore_curve(draft, path, pen)?;
                stroke.iter().for_each(|&stroke| self.restore_line(draft, stroke, pen));
            }
            _ => return None,
        }
        Some(())
    }

    /// Whether an instance now places some other figure than the entry that its reference names.
    fn names_another_figure(&self, draft: &Draft, shape: &Shape) -> bool {
        let Shape::Figure(instance) = shape else { return false };
        let entry = self.dictionaries.reference(instance.figure).map(|(_, id)| id);
        draft.tag.is_reference()
            && !self.is_derived(self.design.figures[instance.figure].properties)
            && entry != Some(draft.name(Attr::Id).unwrap_or_default())
    }

    fn restore_curve(&self, draft: &mut Draft, path: &Path, pen: Pen) -> Option<()> {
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
                self.restore_path(polygon, path, pen.frame, tolerance)
            }
            (Tag::Outline | Tag::Polyline | Tag::Polygon | Tag::Cutout | Tag::Profile, ..) => {
                self.restore_path(draft, path, pen.frame, tolerance)
            }
            _ => return None,
        }
        Some(())
    }

    fn restore_contour(&self, draft: &mut Draft, area: &Area, pen: Pen) -> Option<()> {
        let tolerance = pen.unit.tolerance();
        self.restore_path(draft.child_mut(Tag::Polygon)?, &area.outer, pen.frame, tolerance);
        let mut islands = area.islands.iter();
        draft.children.retain_mut(|child| {
            child.tag != Tag::Cutout
                || child.is(Mark::Literal)
                || islands.next().map(|island| self.restore_path(child, island, pen.frame, tolerance)).is_some()
        });
        let plain = islands.map(|island| {
            let mut cutout = Draft::new(Tag::Cutout);
            self.restore_path(&mut cutout, island, pen.frame, tolerance);
            cutout
        });
        draft.fill_gap(plain.collect());
        Some(())
    }
}
