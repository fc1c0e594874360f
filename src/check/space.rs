//! Where an entity's points are, once its matrices have been applied.

use crate::geometry::Point;
use crate::iges::{Entity, File, Kind, Pointer};
use crate::limits;

/// A point in space. The rules of IGES hold off the plane too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub xy: Point,
    pub z: f64,
}

impl Spot {
    /// Three parameters from `index` on.
    pub fn at(entity: Entity<'_>, index: usize) -> Self {
        Self { xy: entity.point(index), z: entity.real(index + 2) }
    }

    pub fn distance(self, other: Self) -> f64 {
        self.xy.distance(other.xy).hypot(self.z - other.z)
    }
}

/// A file, with the distances that its rules are judged by.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    pub file: &'a File,
    /// Points closer than this are coincident.
    pub resolution: f64,
    /// Points that should meet may be this far apart, since senders round what they print.
    pub slack: f64,
}

impl<'a> Space<'a> {
    pub fn new(file: &'a File, resolution: f64) -> Self {
        const SLACK_MM: f64 = 0.002;
        Self { file, resolution, slack: resolution.max(SLACK_MM / file.global.unit_mm().unwrap_or(1.0)) }
    }

    /// The entities that could be read among those pointed to.
    pub fn all<P: IntoIterator<Item = Pointer>>(self, pointers: P) -> impl Iterator<Item = Entity<'a>> + use<'a, P> {
        pointers.into_iter().filter_map(move |pointer| self.get(pointer))
    }

    pub fn get(self, pointer: Pointer) -> Option<Entity<'a>> {
        self.file.get(pointer).filter(|entity| entity.kind != Kind::NULL)
    }

    /// An entity's matrix, that matrix's matrix and so on. Only a cycle reaches the limit.
    pub fn matrices(self, entity: Entity<'_>) -> impl Iterator<Item = Entity<'a>> + use<'a> {
        let matrix = move |pointer| self.get(pointer).filter(|found| found.kind == Kind::MATRIX);
        std::iter::successors(matrix(entity.matrix), move |inner| matrix(inner.matrix)).take(limits::DEPTH + 1)
    }

    /// From the entity's definition space to its parent's.
    pub fn place(self, entity: Entity<'_>, spot: Spot) -> Spot {
        self.matrices(entity).fold(spot, |spot, matrix| {
            let row =
                |first| matrix.point(first).dot(spot.xy) + matrix.real(first + 2) * spot.z + matrix.real(first + 3);
            Spot { xy: Point::new(row(1), row(5)), z: row(9) }
        })
    }

    /// The start and end of a point, line, arc or copious data entity, in its parent's space.
    pub fn ends(self, entity: Entity<'_>) -> Option<[Spot; 2]> {
        let ends = match entity.kind {
            Kind::POINT | Kind::CONNECT_POINT => [Spot::at(entity, 1); 2],
            Kind::LINE => [1, 4].map(|index| Spot::at(entity, index)),
            Kind::ARC => [4, 6].map(|index| Spot { xy: entity.point(index), z: entity.real(1) }),
            Kind::COPIOUS_DATA => [0, entity.count(2).checked_sub(1)?].map(|number| vertex(entity, number)),
            _ => return None,
        };
        Some(ends.map(|spot| self.place(entity, spot)))
    }

    /// How far a curve ends from its start. `None` for what is no curve, and for a conic or spline,
    /// whose ends are not worked out.
    pub fn opening(self, curve: Entity<'_>) -> Option<f64> {
        let [start, end] = if curve.kind == Kind::COMPOSITE_CURVE {
            let end_of = |index| self.ends(self.get(curve.pointer_at(index))?);
            [end_of(2)?[0], end_of(1 + curve.count(1))?[1]]
        } else {
            self.ends(curve).filter(|_| !is_point(curve))?
        };
        let is_straight = curve.kind == Kind::LINE || (curve.kind == Kind::COPIOUS_DATA && curve.count(2) < 3);
        Some(if is_straight { f64::INFINITY } else { start.distance(end) })
    }

    pub fn is_open(self, curve: Entity<'_>) -> bool {
        self.opening(curve).is_some_and(|gap| gap > self.slack)
    }
}

pub fn is_point(entity: Entity<'_>) -> bool {
    matches!(entity.kind, Kind::POINT | Kind::CONNECT_POINT)
}

/// One point of a Copious Data entity, counted from 0.
pub fn vertex(entity: Entity<'_>, number: usize) -> Spot {
    match entity.tuples() {
        (first, size @ 2) => Spot { xy: entity.point(first + size * number), z: entity.real(3) },
        (first, size) => Spot::at(entity, first + size * number),
    }
}
