//! Curves as paths.

use super::{ShapeReader, freeform};
use crate::geometry::{Bend, Path, Point};
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::decode::output::{Found, OUT_OF_PLANE, Skip};
use crate::lep::decode::source::{Frame, Source};
use crate::warning::WarningKind;

const NOT_A_CURVE: Skip =
    Skip::Warn(WarningKind::Unrepresentable, "a boundary or composite curve made of what is not a plane curve");

/// Whether [`ShapeReader::path`] takes the entity.
pub fn is_curve(entity: Entity<'_>) -> bool {
    const CENTRE_LINE: i16 = 20;
    match entity.kind {
        Kind::ARC | Kind::COMPOSITE_CURVE | Kind::CONIC | Kind::SPLINE | Kind::B_SPLINE => true,
        // The other forms of a line have no end.
        Kind::LINE => entity.form == 0,
        Kind::COPIOUS_DATA => matches!(entity.form, form::LINEAR_PATH..=13 | CENTRE_LINE | form::CLOSED_CURVE),
        _ => false,
    }
}

/// Fails unless all the depths are the first's. What lies parallel to the plane is read as in it.
pub(super) fn require_flat(source: Source<'_>, first: f64, depths: impl IntoIterator<Item = f64>) -> Found<()> {
    let is_same = |depth: f64| (depth - first).abs() * source.factor <= source.tolerance.same_place;
    if depths.into_iter().all(is_same) { Ok(()) } else { Err(OUT_OF_PLANE) }
}

impl<'a> ShapeReader<'_, 'a> {
    /// The curve where its matrix puts it. It has at least one point.
    pub fn path(&mut self, curve: Entity<'a>) -> Found<Path> {
        if !is_curve(curve) {
            return Err(NOT_A_CURVE);
        }
        self.source.mark_read(curve.pointer);
        let frame = self.source.frame(curve)?;
        let mut path = match curve.kind {
            Kind::LINE => {
                require_flat(self.source, curve.real(3), [curve.real(6)])?;
                Path::through([self.source.point(curve, 1), self.source.point(curve, 4)])
            }
            Kind::ARC => self.arc(curve),
            Kind::COPIOUS_DATA => Path { points: self.copious_points(curve)?, bends: Vec::new() },
            Kind::COMPOSITE_CURVE => {
                let source = self.source;
                source.within(curve, self.out, |out| ShapeReader::new(source, out).composite(curve, curve.members()))?
            }
            _ => freeform::path(self.source, curve, self.out)?,
        };
        if path.points.is_empty() {
            return Err(Skip::Warn(WarningKind::DegenerateShape, "a curve has no points"));
        }
        if curve.is(Kind::COPIOUS_DATA, form::CLOSED_CURVE) {
            self.close(&mut path, curve);
        }
        self.out.budget.spend(path.points.len(), curve.position())?;
        Ok(self.framed_path(path, frame))
    }

    /// Some of a composite curve's parts, where its matrix puts them.
    pub fn path_of_parts(&mut self, composite: Entity<'a>, parts: &[Pointer]) -> Found<Path> {
        let (frame, path) = (self.source.frame(composite)?, self.composite(composite, parts.iter().copied())?);
        Ok(self.framed_path(path, frame))
    }

    #[inline]
    fn framed_path(&self, mut path: Path, frame: Frame) -> Path {
        if frame != Frame::IDENTITY {
            let (place, round) = (frame.placement.mapper(), frame.rounder(self.out.tolerance));
            path.transform(frame.placement.mirror, |point| place(point * frame.scale).map(round));
        }
        path
    }

    fn arc(&self, arc: Entity<'_>) -> Path {
        /// The gap, as a part of the radius, below which an arc is a full circle.
        const FULL_CIRCLE: f64 = 1e-7;
        let (centre, from, mut to) = (self.source.point(arc, 2), self.source.point(arc, 4), self.source.point(arc, 6));
        // Senders compute a full circle's end, which may then fall just after its start.
        if self.source.foreign && from.distance(to) < FULL_CIRCLE * from.distance(centre) {
            to = from;
        }
        let mut path = Path::through([from, to]);
        path.bends.push(Bend { to: 1, centre, clockwise: false });
        path
    }

    /// The points of Copious Data, before its matrix.
    pub(super) fn copious_points(&self, data: Entity<'_>) -> Found<Vec<Point>> {
        let (first, size) = data.tuples();
        let indices = (0..data.count(2)).map(|n| first + size * n);
        if size > 2 {
            require_flat(self.source, data.real(first + 2), indices.clone().map(|index| data.real(index + 2)))?;
        }
        Ok(indices.map(|index| self.source.point(data, index)).collect())
    }

    fn composite(&mut self, composite: Entity<'a>, parts: impl Iterator<Item = Pointer>) -> Found<Path> {
        let (mut path, mut joined) = (Path::default(), 0);
        for pointer in parts {
            let part = self.source.required(pointer)?;
            if matches!(part.kind, Kind::POINT | Kind::CONNECT_POINT) {
                // It only marks a place along the curve.
                self.source.mark_read(pointer);
                continue;
            }
            let mut next = self.path(part)?;
            joined += 1;
            let Some(&end) = path.points.last() else {
                path = next;
                continue;
            };
            if end != next.points[0] {
                let gap = |at: Point, other: &Path| {
                    at.distance(other.points[0]).min(at.distance(other.points[other.points.len() - 1]))
                };
                // Parts should run end to start, but senders list them whichever way they were drawn.
                if joined == 2 && gap(path.points[0], &next) + self.out.tolerance.same_place < gap(end, &next) {
                    path = path.reversed();
                }
                let end = path.points[path.points.len() - 1];
                if gap(end, &next) < end.distance(next.points[0]) {
                    next = next.reversed();
                }
                self.bridge(&mut path, next.points[0], composite);
            }
            for segment in next.segments() {
                path.push(segment);
            }
        }
        if self.source.foreign
            && path.points.len() > 2
            && self.is_near(path.points[0], path.points[path.points.len() - 1])
        {
            self.close(&mut path, composite);
        }
        Ok(path)
    }

    fn is_near(&self, a: Point, b: Point) -> bool {
        a.distance(b) <= self.out.tolerance.same_place
    }

    /// Makes the path end at `to`: by moving its end if that is only rounding, else by a new line.
    fn bridge(&mut self, path: &mut Path, to: Point, curve: Entity<'_>) {
        match path.points.last_mut() {
            Some(end) if self.is_near(*end, to) => *end = to,
            _ => {
                self.out.warn(WarningKind::DegenerateShape, curve, "a gap in a curve was bridged with a line");
                path.line_to(to);
            }
        }
    }

    pub(super) fn close(&mut self, path: &mut Path, curve: Entity<'_>) {
        if !path.is_closed() {
            self.bridge(path, path.points[0], curve);
        }
    }
}
