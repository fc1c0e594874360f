//! Geometry entities as paths and shapes (3.4.3), in the design's unit and where their matrices put them.

mod curves;
mod degenerate;
mod freeform;
mod text;
mod widening;

pub use self::curves::is_curve;
pub use self::degenerate::drop_degenerate_parts;
pub use self::widening::widen;
use super::output::{Found, Output, Skip};
use super::source::{Frame, Says, Source};
use crate::geometry::{Path, Placement};
use crate::iges::code::{SOLID_FILL, UNFILLED};
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::{Flash, FlashForm, Shape};
use crate::warning::WarningKind;

/// Whether Copious Data is separate points or separate lines, rather than one curve.
pub fn is_scattered(data: Entity<'_>) -> bool {
    is_points(data) || matches!(data.form, 21 | 31..=38)
}

fn is_points(data: Entity<'_>) -> bool {
    matches!(data.form, 1..=3)
}

pub struct ShapeReader<'o, 'a> {
    source: Source<'a>,
    out: &'o mut Output,
}

impl<'o, 'a> ShapeReader<'o, 'a> {
    #[inline]
    pub fn new(source: Source<'a>, out: &'o mut Output) -> Self {
        Self { source, out }
    }

    /// The shapes of an entity that is neither a curve nor an instance.
    pub fn shapes(&mut self, entity: Entity<'a>, says: Says) -> Found<Vec<Shape>> {
        let (source, tolerance) = (self.source, self.out.tolerance);
        let frame = source.frame(entity)?;
        let mut shapes = match entity.kind {
            Kind::POINT | Kind::CONNECT_POINT => vec![Shape::Point(source.point(entity, 1))],
            Kind::FLASH if entity.form == form::ANY_FLASH => {
                let mut area = Shape::area(self.boundary(entity.pointer_at(6))?, Vec::new(), true);
                Frame::IDENTITY.moved(source.point(entity, 1)).transform(&mut area, tolerance);
                vec![area]
            }
            Kind::FLASH => vec![Shape::Flash(self.flash(entity)?)],
            Kind::SECTIONED_AREA => self.areas(entity)?,
            Kind::NOTE => text::strings(source, entity, says, self.out),
            Kind::PLANE => vec![Shape::Curve(self.boundary(entity.pointer_at(5))?, None)],
            _ if is_points(entity) => self.copious_points(entity)?.into_iter().map(Shape::Point).collect(),
            _ => {
                let points = self.copious_points(entity)?;
                points.chunks_exact(2).map(|ends| Shape::Curve(Path::through(ends.iter().copied()), None)).collect()
            }
        };
        for shape in &mut shapes {
            frame.transform(shape, tolerance);
        }
        Ok(shapes)
    }

    /// The curve that a pointer leads to, closed if it was open, or the edge of a flash.
    pub fn boundary(&mut self, pointer: Pointer) -> Found<Path> {
        let curve = self.source.required(pointer)?;
        if curve.kind == Kind::FLASH && curve.form != form::ANY_FLASH {
            self.source.mark_read(pointer);
            let mut area = Shape::Area(Box::new(self.flash(curve)?.to_area()));
            self.source.frame(curve)?.transform(&mut area, self.out.tolerance);
            return area.boundary().ok_or(Skip::Reported);
        }
        let mut path = self.path(curve)?;
        self.close(&mut path, curve);
        Ok(path)
    }

    fn areas(&mut self, area: Entity<'a>) -> Found<Vec<Shape>> {
        /// The form in which it is the islands that are filled.
        const INVERTED: i16 = 1;
        let pattern = area.integer(2);
        let solid = pattern == SOLID_FILL;
        if !solid && pattern != UNFILLED {
            self.out.warn(
                WarningKind::Approximated,
                area,
                "hatched areas, by solid ones if they conduct and else by their outlines",
            );
        }
        let islands = area.list(8).map(|island| self.boundary(island)).collect::<Found<Vec<_>>>()?;
        if area.form == INVERTED {
            return Ok(islands.into_iter().map(|island| Shape::area(island, Vec::new(), solid)).collect());
        }
        Ok(vec![Shape::area(self.boundary(area.pointer_at(1))?, islands, solid)])
    }

    fn flash(&self, flash: Entity<'_>) -> Found<Flash> {
        let (first, second) = (self.source.length(flash, 3).abs(), self.source.length(flash, 4).abs());
        let degrees = flash.real(5).to_degrees();
        let (form, degrees) = match flash.form {
            form::CIRCLE => (FlashForm::Circle { diameter: first }, 0.0),
            form::RECTANGLE => (FlashForm::Rectangle { width: first, height: second }, degrees),
            form::DONUT => (FlashForm::Donut { outer: first.max(second), inner: first.min(second) }, 0.0),
            form::CANOE if first < second => (FlashForm::Canoe { length: second, width: first }, degrees + 90.0),
            form::CANOE => (FlashForm::Canoe { length: first, width: second }, degrees),
            _ => return Err(Skip::Warn(WarningKind::BadEntity, "a flash has a form that IGES does not define")),
        };
        Ok(Flash { form, at: self.source.point(flash, 1), rotation: Placement::normal_angle(degrees) })
    }
}
