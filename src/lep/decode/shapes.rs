//! Display geometry other than curves and instances (3.4.3).

use std::borrow::Cow;

use super::attached::Says;
use super::frame::Frame;
use super::{Decoder, Found, Skip};
use crate::geometry::{LineEnd, Path, Placement, Point, Segment};
use crate::iges::code::{SOLID_FILL, UNFILLED};
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::Tag;
use crate::lep::{Flash, FlashForm, Shape, Text};
use crate::warning::WarningKind;

/// Drops straight segments of no length, and straightens arcs of no radius.
fn tidy_path(path: &mut Path) {
    let sound = |segment: Segment| match segment {
        Segment::Line { from, to } => from != to,
        Segment::Arc { from, to, centre, .. } => from != centre && to != centre,
    };
    if path.segments().all(sound) {
        return;
    }
    let mut tidied = Path::starting_at(path.points[0]);
    for segment in path.segments() {
        match segment.ends() {
            _ if sound(segment) => tidied.push(segment),
            (from, to) if from != to => tidied.line_to(to),
            _ => {}
        }
    }
    *path = tidied;
}

/// Makes the shape one that [`Shape`] allows, and tells whether anything is left of it.
pub fn tidy(shape: &mut Shape) -> bool {
    let has_segments = |path: &mut Path| {
        tidy_path(path);
        path.points.len() > 1
    };
    match shape {
        Shape::Area(area) => {
            area.islands.retain_mut(has_segments);
            has_segments(&mut area.outer)
        }
        Shape::Curve(path, stroke) => {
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

/// The characters of a string in the fonts that spell each with several (IGES 4.60).
fn characters(string: &str, font: i32) -> Cow<'_, str> {
    const KANJI: i32 = 2001;
    const LATIN_1: i32 = 3001;
    let pairs = || string.as_bytes().chunks(2);
    let decoded = match font {
        // The codes of JIS X 0208 in hexadecimal; EUC-JP is the same with the top bits set.
        KANJI => pairs()
            .map(|pair| Some(u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok()? | 0x80))
            .collect::<Option<Vec<_>>>()
            .and_then(|bytes| {
                Some(encoding_rs::EUC_JP.decode_without_bom_handling_and_without_replacement(&bytes)?.into_owned())
            }),
        LATIN_1 => pairs()
            .map(|pair| match *pair {
                [b' ', plain] => Some(char::from(plain)),
                [b'.', high] => Some(char::from(high | 0x80)),
                _ => None,
            })
            .collect(),
        _ => None,
    };
    decoded.map_or(Cow::Borrowed(string), Cow::Owned)
}

impl<'a> Decoder<'a> {
    /// Adds the shapes that an entity other than a curve shows, where its matrix puts them.
    pub(super) fn shapes(&mut self, entity: Entity<'a>, says: Says, shapes: &mut Vec<Shape>) -> Found<()> {
        let frame = self.frame(entity)?;
        match (entity.kind, entity.form) {
            (Kind::POINT | Kind::CONNECT_POINT, _) => shapes.push(Shape::Point(self.point(entity, 1))),
            (Kind::FLASH, form::ANY_FLASH) => {
                let mut area = Shape::area(self.boundary(entity.pointer_at(6))?, Vec::new(), true);
                Frame::IDENTITY.moved(self.point(entity, 1)).transform(&mut area, self.out.tolerance);
                shapes.push(area);
            }
            (Kind::FLASH, _) => shapes.push(Shape::Flash(self.flash(entity)?)),
            (Kind::SECTIONED_AREA, _) => self.areas(entity, shapes)?,
            (Kind::NOTE, _) => {
                shapes.extend((2..).step_by(12).take(entity.count(1)).map(|first| self.text(entity, first, says)))
            }
            (Kind::PLANE, _) => shapes.push(Shape::Curve(self.boundary(entity.pointer_at(5))?, None)),
            (_, 1..=3) => shapes.extend(self.copious_points(entity)?.into_iter().map(Shape::Point)),
            _ => {
                let points = self.copious_points(entity)?;
                shapes
                    .extend(points.chunks_exact(2).map(|ends| Shape::Curve(Path::through(ends.iter().copied()), None)));
            }
        }
        shapes.iter_mut().for_each(|shape| frame.transform(shape, self.out.tolerance));
        Ok(())
    }

    fn boundary(&mut self, pointer: crate::iges::Pointer) -> Found<Path> {
        let curve = self.follow(pointer)?;
        let mut path = self.path(curve)?;
        self.close(&mut path, curve);
        Ok(path)
    }

    fn areas(&mut self, area: Entity<'a>, shapes: &mut Vec<Shape>) -> Found<()> {
        let solid = area.integer(2) == SOLID_FILL;
        if !solid && area.integer(2) != UNFILLED {
            self.warn(WarningKind::Approximated, area, "hatched areas, by their outlines");
        }
        let islands = area.list(8).map(|island| self.boundary(island)).collect::<Found<Vec<_>>>()?;
        if area.form == 1 {
            // Inverted: it is the islands that are filled.
            shapes.extend(islands.into_iter().map(|island| Shape::area(island, Vec::new(), solid)));
        } else {
            shapes.push(Shape::area(self.boundary(area.pointer_at(1))?, islands, solid));
        }
        Ok(())
    }

    fn flash(&self, flash: Entity<'_>) -> Found<Flash> {
        let (first, second, degrees) =
            (self.length(flash, 3).abs(), self.length(flash, 4).abs(), flash.real(5).to_degrees());
        let (form, degrees) = match flash.form {
            form::CIRCLE => (FlashForm::Circle { diameter: first }, 0.0),
            form::RECTANGLE => (FlashForm::Rectangle { width: first, height: second }, degrees),
            form::DONUT => (FlashForm::Donut { outer: first.max(second), inner: first.min(second) }, 0.0),
            form::CANOE if first < second => (FlashForm::Canoe { length: second, width: first }, degrees + 90.0),
            form::CANOE => (FlashForm::Canoe { length: first, width: second }, degrees),
            _ => return Err(Skip::Warn(WarningKind::BadEntity, "a flash has a form that IGES does not define")),
        };
        Ok(Flash { form, at: self.point(flash, 1), rotation: Placement::normal_angle(degrees) })
    }

    /// The string of a note whose twelve parameters start at `first`.
    fn text(&mut self, note: Entity<'_>, first: usize, says: Says) -> Shape {
        let (at, degrees) = (self.point(note, first + 8), note.real(first + 5).to_degrees());
        let placement = match note.integer(first + 6) {
            // Mirrored about its own upright, or about its base line.
            1 => Placement::new(at, -degrees, true),
            2 => Placement::new(at, 180.0 - degrees, true),
            _ => Placement::new(at, degrees, false),
        };
        if note.integer(first + 7) == 1 {
            self.warn(WarningKind::Approximated, note, "text that runs downward, by text that runs across");
        }
        let string =
            if says.tag(Tag::EmptyText) { "" } else { &characters(note.string(first + 11), note.integer(first + 3)) };
        let size: Point = self.point(note, first + 1);
        Shape::Text(Box::new(Text { string: self.out.design.names.intern(string), placement, size }))
    }
}
