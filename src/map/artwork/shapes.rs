//! The elements that draw: lines, arcs, polylines, outlines, contours, primitives and text.

use super::canvas::Pen;
use super::painter::Painter;
use super::paths::{Repairs, cleaned, encloses, is_clockwise, read_path};
use super::primitives::primitive;
use super::style::{Appearance, line_note, stroked};
use super::xform::Frame;
use crate::geometry::{Path, Segment, Unit};
use crate::ipc::{Attr, Element, Tag, Value};
use crate::lep::{FlashForm, PropertyId, Role, Shape};
use crate::map::notes::{Digest, Mark, NoteWriter, held, no_vacancy};
use crate::warning::WarningKind;

pub const START: [Attr; 2] = [Attr::StartX, Attr::StartY];
pub const END: [Attr; 2] = [Attr::EndX, Attr::EndY];
pub const CENTRE: [Attr; 2] = [Attr::CenterX, Attr::CenterY];

/// The attributes of a primitive that its flash holds, before `pen` scaled them.
fn dimensions(tag: Tag, shape: &Shape, upright: bool, pen: Pen) -> Vec<(Attr, Value)> {
    let Shape::Flash(flash) = shape else { return Vec::new() };
    let values = match (tag, flash.form) {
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
    values.into_iter().map(|(attr, length)| (attr, pen.frame.unscaled(length, pen.unit.tolerance()).into())).collect()
}

/// The attributes that an item holds of an element that is otherwise whole in its note, and the
/// digest of the rest of the item.
pub fn held_by_shape(tag: Tag, shape: &Shape, upright: bool, pen: Pen) -> (Vec<(Attr, Value)>, i32) {
    let values = match shape {
        Shape::Text(text) => vec![(Attr::TextString, text.string.into())],
        _ => dimensions(tag, shape, upright, pen),
    };
    let digest = if values.is_empty() { Digest::of(shape).dimensions(shape) } else { Digest::of(shape) };
    (values, digest.number())
}

impl<'a> Painter<'_, 'a> {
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
                let (appearance, frame) = (self.text(element), Frame::of(self.cx, element));
                self.add_whole(element, appearance, pen.within(frame));
            }
            tag if tag.is_primitive() => {
                let pen = pen.within(Frame::of(self.cx, element));
                let mut tolerance = pen.unit.tolerance();
                tolerance.chord = self.cx.tolerance.chord / pen.frame.scale;
                let solids = primitive(self.cx, element, tolerance);
                let appearance = self.library.styles.filled(self.cx, element, solids, pen.unit);
                self.add_whole(element, appearance, pen);
            }
            tag if tag.is_reference() => {
                let appearance = self.referenced(element, pen);
                // The figure is in the design's unit and at its scale already.
                self.add_whole(element, appearance, Pen { frame: Frame { scale: 1.0, ..pen.frame }, ..pen });
            }
            _ => self.add_literal(element, pen),
        }
    }

    /// Adds an element that gives no geometry.
    fn add_literal(&mut self, element: Element<'a>, pen: Pen) {
        let note = self.cx.notes().literal(element);
        self.canvas.add_element(self.cx, element, Appearance::nothing(), note, pen);
    }

    /// Adds an element that its item cannot stand in for, such as a Hexagon.
    fn add_whole(&mut self, element: Element<'a>, mut appearance: Appearance, pen: Pen) {
        for shape in appearance.shapes_mut() {
            self.library.figures.apply(self.cx, pen.frame, shape);
        }
        let upright = element.tag() == Tag::Oval && element.number(Attr::Height) > element.number(Attr::Width);
        let (values, digest) = held_by_shape(element.tag(), &appearance.primary, upright, pen);
        let mut note = self.cx.note(element, held(&values));
        note.mark(Mark::Digest, digest);
        if upright {
            note.flag(Mark::Upright);
        }
        let note = note.end_with_contents();
        self.canvas.add_element(self.cx, element, appearance, note, pen);
    }

    fn draw_segment(&mut self, element: Element<'a>, pen: Pen) {
        let mut path = Path::starting_at(self.cx.required_point(element, START));
        let end = self.cx.required_point(element, END);
        if element.tag() == Tag::Arc {
            let clockwise = is_clockwise(self.cx, element);
            path.arc_to(end, self.cx.required_point(element, CENTRE), clockwise);
            if path.segments().any(|arc| is_runaway(arc, pen.unit)) {
                let subject = "an Arc with its ends together and a radius of over a metre, drawn as the circle that it \
                               states; the exporter probably meant a short, straight piece";
                self.cx.warn(WarningKind::DegenerateShape, element, subject);
            }
        } else {
            path.line_to(end);
        }
        let (path, repairs) = cleaned(&path);
        self.add_curve(element, element, path, &repairs, pen);
    }

    /// Draws `element`, whose path is that of `holder`: itself or its Polygon.
    fn draw_path(&mut self, element: Element<'a>, holder: Element<'a>, pen: Pen) {
        let must_close = pen.role != Role::Artwork && element.tag() != Tag::Polyline;
        let (path, repairs) = read_path(self.cx, holder, must_close);
        if must_close && !encloses(&path) {
            // Exporters write a Profile or Outline of one point where they know none.
            return self.add_literal(element, pen);
        }
        self.add_curve(element, holder, path, &repairs, pen);
    }

    fn add_curve(&mut self, element: Element<'a>, holder: Element<'a>, path: Path, repairs: &Repairs, pen: Pen) {
        let is_widened = pen.role == Role::Artwork || !(path.is_closed() && element.tag() != Tag::Arc);
        let own = if is_widened { self.library.styles.line(self.cx, element, pen.unit) } else { None };
        let mut inherited = None;
        if is_widened && own.is_none() {
            let is_own_holder = holder.index() == element.index();
            let of_holder = if is_own_holder { None } else { self.library.styles.line(self.cx, holder, pen.unit) };
            inherited = of_holder.or(pen.line);
            let is_copper = pen.level.is_some_and(|level| self.cx.design.levels[level].is_copper());
            if inherited.is_none() && is_copper && pen.role == Role::Artwork {
                self.cx.warn(WarningKind::MissingValue, element, "the LineDesc of a track, which has no width");
            }
        }
        let mut appearance = stroked(self.cx, element, path, own.or(inherited));
        if repairs.irreversible || !matches!(appearance.primary, Shape::Curve(..)) {
            return self.add_whole(element, appearance, pen);
        }
        for shape in appearance.shapes_mut() {
            pen.frame.apply(shape, self.cx.tolerance);
        }
        let mut note = self.cx.note(element, |attr, value| is_held_by_curve(element.tag(), attr, value));
        if inherited.is_some() {
            note.flag(Mark::Inherited);
        }
        if holder.index() == element.index() {
            repairs.add_to(&mut note);
        }
        let note = note.end_with_children(|notes, child| {
            let is_holder = child.index() == holder.index();
            Some(if is_holder {
                path_note(notes, child, repairs)
            } else {
                line_note(notes, child, own.map(|line| line.stroke))
            })
        });
        self.canvas.add_element(self.cx, element, appearance, note, pen);
    }

    fn draw_contour(&mut self, element: Element<'a>, pen: Pen) {
        let polygon = element.child(Tag::Polygon).unwrap_or(element);
        let (outer, outer_repairs) = read_path(self.cx, polygon, true);
        if !encloses(&outer) {
            self.cx.warn(WarningKind::DegenerateShape, element, "a contour with no inside");
            return self.add_literal(element, pen);
        }
        // A cutout with no inside is no island, and has no repairs.
        let (mut islands, mut cutouts, mut is_plain) = (Vec::new(), Vec::new(), true);
        for cutout in element.children().filter(|child| child.tag() == Tag::Cutout) {
            let (island, repairs) = read_path(self.cx, cutout, true);
            is_plain &= encloses(&island) && repairs.is_empty() && is_bare(cutout);
            if encloses(&island) {
                islands.push(island);
                cutouts.push(Some(repairs));
            } else {
                cutouts.push(None);
            }
        }
        let is_styled = |holder: &Element| holder.children().any(|child| child.tag().is_style());
        let styled = [polygon, element].into_iter().find(is_styled).unwrap_or(polygon);
        let solids = vec![Shape::area(outer, islands, true)];
        let mut appearance = self.library.styles.filled(self.cx, styled, solids, pen.unit);
        if polygon.index() == element.index()
            || cutouts.iter().flatten().chain([&outer_repairs]).any(|repairs| repairs.irreversible)
        {
            return self.add_whole(element, appearance, pen);
        }
        for shape in appearance.shapes_mut() {
            pen.frame.apply(shape, self.cx.tolerance);
        }
        let mut cutouts = cutouts.into_iter();
        let note = self.cx.note(element, no_vacancy).end_with_children(|notes, child| match child.tag() {
            // Islands that have nothing to add need no notes.
            Tag::Cutout if is_plain => None,
            Tag::Cutout => Some(match cutouts.next().flatten() {
                Some(repairs) => path_note(notes, child, &repairs),
                None => notes.literal(child),
            }),
            _ if child.index() == polygon.index() => Some(path_note(notes, child, &outer_repairs)),
            _ => Some(notes.whole(child)),
        });
        self.canvas.add_element(self.cx, element, appearance, note, pen);
    }
}

/// Whether the curve of a Line or Arc gives this attribute back.
fn is_held_by_curve(tag: Tag, attr: Attr, value: Value) -> bool {
    match (tag, value) {
        (Tag::Line, Value::Number(_)) => START.contains(&attr) || END.contains(&attr),
        (Tag::Arc, Value::Number(_)) => START.contains(&attr) || END.contains(&attr) || CENTRE.contains(&attr),
        (Tag::Arc, Value::Bool(_)) => attr == Attr::Clockwise,
        _ => false,
    }
}

/// The note of a Polygon or Cutout whose path a curve holds.
fn path_note(notes: &mut NoteWriter, element: Element, repairs: &Repairs) -> PropertyId {
    let mut note = notes.begin(element, no_vacancy);
    repairs.add_to(&mut note);
    note.end_with_children(|notes, child| Some(notes.whole(child)))
}

/// KiCad gives an arc that is all but straight the farthest centre that it can count, and either sense.
fn is_runaway(arc: Segment, unit: Unit) -> bool {
    const TOGETHER_MM: f64 = 0.1;
    const CIRCUMFERENCE_MM: f64 = 1000.0 * std::f64::consts::TAU;
    let (from, to) = arc.ends();
    from.distance(to) * unit.mm() < TOGETHER_MM && arc.length() * unit.mm() > CIRCUMFERENCE_MM
}

fn is_bare(element: Element) -> bool {
    element.attributes().next().is_none() && element.children().next().is_none() && element.text().is_none()
}
