//! Display geometry (3.4.3).

use std::f64::consts::FRAC_PI_2;

use super::Definition;
use super::entities::{Entities, property_entry};
use crate::geometry::{Bend, LineEnd, Path, Placement, Point, Stroke};
use crate::iges::code::{SOLID_FILL, UNFILLED};
use crate::iges::{Entry, Kind, Pointer, Subordinate, Use, escaped, form};
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Area, Flash, FlashForm, Shape};

/// What an entity takes from the object that it shows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub level: i32,
    pub blanked: bool,
    pub usage: Use,
    /// The flow that lists it.
    pub flow: Option<Pointer>,
    /// Whether it is a curve that stands for the region inside it, however wide its line is drawn.
    pub encloses: bool,
}

impl Look {
    /// The entry of a member of a definition.
    pub fn entry(self, kind: Kind, form: i16) -> Entry {
        let mut entry = Entry { level: self.level, line_font: 1, ..Entry::new(kind, form).used_as(self.usage) };
        entry.status.blanked = self.blanked;
        entry.status.subordinate = if self.flow.is_some() { Subordinate::Both } else { Subordinate::Physical };
        entry
    }

    fn annotation(self) -> Self {
        Self { usage: Use::Annotation, ..self }
    }

    /// How the parts of the entity look.
    fn inner(self) -> Self {
        Self { flow: None, ..self }
    }
}

impl Entities<'_> {
    /// Writes the shape with the properties attached so far. Of an area it writes the closed curve,
    /// which [`Self::fill`] must follow.
    pub fn shape(&mut self, shape: &Shape, look: Look, figures: &[Definition]) -> Pointer {
        match shape {
            Shape::Point(at) => self.point(*at, look),
            Shape::Curve(path, stroke) => self.curve(path, *stroke, look),
            Shape::Area(area) => self.curve(&area.outer, None, look),
            Shape::Flash(flash) => self.flash(*flash, look),
            Shape::Text(text) => self.note(&self.design.names[text.string], text.placement, text.size, look),
            Shape::Figure(instance) => self.instance(figures[instance.figure.index()], instance.placement, look),
        }
    }

    pub fn point(&mut self, at: Point, look: Look) -> Pointer {
        self.add(look.entry(Kind::POINT, 0), look.flow, |parameters| {
            parameters.point(at).real(0.0).pointer(Pointer::NULL);
        })
    }

    /// A Singular Subfigure Instance.
    pub fn instance(&mut self, definition: Definition, placement: Placement, look: Look) -> Pointer {
        let entry = self.instance_entry(Kind::SUBFIGURE_INSTANCE, definition, placement, look);
        self.add(entry, look.flow, |parameters| {
            parameters.pointer(definition.pointer).point(placement.at).real(0.0).real(1.0);
        })
    }

    pub fn instance_entry(&mut self, kind: Kind, definition: Definition, placement: Placement, look: Look) -> Entry {
        self.writer.entry_mut(definition.pointer).status.subordinate = Subordinate::Physical;
        let entry = Entry { matrix: self.matrix(placement), ..look.entry(kind, 0) };
        if definition.defers { entry.deferring() } else { entry }
    }

    fn curve(&mut self, path: &Path, stroke: Option<Stroke>, look: Look) -> Pointer {
        if let Some(stroke) = stroke {
            let (cornering, extension) = match stroke.end {
                LineEnd::Round => (0, 1),
                LineEnd::Square => (1, 1),
                LineEnd::Flat => (0, 0),
            };
            let [cornering, extension, centred] = [cornering, extension, 0].map(Datum::Integer);
            let values = [Datum::Real(stroke.width), cornering, extension, centred, Datum::Real(0.0)];
            self.attach(property_entry(form::LINE_WIDENING), &values);
        }
        match (&path.points[..], &path.bends[..]) {
            // Form 63 bounds a region, which a widened ring does only if it is an outline.
            (points @ [_, _, _, _, ..], []) if path.is_closed() && (stroke.is_none() || look.encloses) => {
                self.lines(points, form::CLOSED_CURVE, look)
            }
            (points, []) => {
                self.closure(path);
                self.lines(points, form::LINEAR_PATH, look)
            }
            (&[from, to], &[bend]) => self.arc(from, to, bend, look),
            _ => self.composite(path, look),
        }
    }

    /// Marks a closed curve whose entity type does not say so (3.4.3.3).
    fn closure(&mut self, path: &Path) {
        if path.is_closed() {
            self.attach(property_entry(form::CLOSURE), &[Datum::Integer(1)]);
        }
    }

    /// Writes the parts of an entity without giving them its properties.
    fn parts<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let attached = std::mem::take(&mut self.attached);
        let parts = write(self);
        self.attached = attached;
        parts
    }

    fn composite(&mut self, path: &Path, look: Look) -> Pointer {
        let parts = self.parts(|entities| {
            let (mut parts, mut start) = (Vec::with_capacity(2 * path.bends.len() + 1), 0);
            for bend in path.bends.iter().map(Some).chain([None]) {
                let end = bend.map_or(path.points.len(), |bend| bend.to as usize);
                if end - start > 1 {
                    parts.push(entities.lines(&path.points[start..end], form::LINEAR_PATH, look.inner()));
                }
                parts
                    .extend(bend.map(|&bend| entities.arc(path.points[end - 1], path.points[end], bend, look.inner())));
                start = end;
            }
            parts
        });
        self.closure(path);
        self.add(look.entry(Kind::COMPOSITE_CURVE, 0), look.flow, |parameters| {
            parameters.list(&parts);
        })
    }

    /// Keeps the file's resolution below the distance between two points, unless they are one.
    #[inline]
    fn tell_apart(&mut self, a: Point, b: Point) {
        let apart = (a.x - b.x).abs().max((a.y - b.y).abs());
        if apart > 0.0 && apart < self.shortest {
            self.shortest = apart;
        }
    }

    fn lines(&mut self, points: &[Point], form: i16, look: Look) -> Pointer {
        if let &[from, to] = points {
            self.tell_apart(from, to);
            return self.add(look.entry(Kind::LINE, 0), look.flow, |parameters| {
                parameters.point(from).real(0.0).point(to).real(0.0);
            });
        }
        self.add(look.entry(Kind::COPIOUS_DATA, form), look.flow, |parameters| {
            parameters.integer(1).count(points.len()).real(0.0);
            for &point in points {
                parameters.point(point);
            }
        })
    }

    fn arc(&mut self, from: Point, to: Point, bend: Bend, look: Look) -> Pointer {
        self.tell_apart(from, to);
        self.tell_apart(from, bend.centre);
        let matrix = if bend.clockwise { self.overturn() } else { Pointer::NULL };
        self.add(Entry { matrix, ..look.entry(Kind::ARC, 0) }, look.flow, |parameters| {
            parameters.real(0.0);
            for point in [bend.centre, from, to] {
                parameters.real(if bend.clockwise { 0.0 - point.x } else { point.x }).real(point.y);
            }
        })
    }

    /// The Sectioned Area inside a closed curve that has been written.
    pub fn fill(&mut self, outer: Pointer, area: &Area, look: Look) -> Pointer {
        // IGES 4.68 flags as annotation both the area and the curves that exist only to bound it.
        let look = look.annotation().inner();
        let islands: Vec<_> =
            self.parts(|entities| area.islands.iter().map(|island| entities.curve(island, None, look)).collect());
        self.add(look.entry(Kind::SECTIONED_AREA, 0), look.flow, |parameters| {
            parameters
                .pointer(outer)
                .integer(if area.solid { SOLID_FILL } else { UNFILLED })
                .reals(&[0.0; 5])
                .list(&islands);
        })
    }

    fn flash(&mut self, flash: Flash, look: Look) -> Pointer {
        let (form, first, second) = match flash.form {
            FlashForm::Circle { diameter } => (form::CIRCLE, diameter, 0.0),
            FlashForm::Rectangle { width, height } => (form::RECTANGLE, width, height),
            FlashForm::Donut { outer, inner } => (form::DONUT, outer, inner),
            FlashForm::Canoe { length, width } => (form::CANOE, length, width),
        };
        self.add(look.entry(Kind::FLASH, form), look.flow, |parameters| {
            parameters.point(flash.at).reals(&[first, second, flash.rotation.to_radians()]).pointer(Pointer::NULL);
        })
    }

    pub fn note(&mut self, text: &str, placement: Placement, size: Point, look: Look) -> Pointer {
        self.mark_if(text.is_empty(), Tag::EmptyText);
        let text = if text.is_empty() { " " } else { text };
        // A note mirrors about its own turned upright, which reverses the sense of a placement's turn.
        let degrees = if placement.mirror { Placement::normal_angle(-placement.rotation) } else { placement.rotation };
        self.add(look.annotation().entry(Kind::NOTE, 0), look.flow, |parameters| {
            parameters.count(1).count(escaped(text).len()).point(size).integer(1).real(FRAC_PI_2);
            parameters.real(degrees.to_radians()).logical(placement.mirror).integer(0);
            parameters.point(placement.at).real(0.0).string(text);
        })
    }
}
