//! Areas: as polygons, or by the curves around them.

use super::{Curve, Geometry, pair, tolerance};
use crate::geometry::{self, Path, Placement, Point, Ring};
use crate::lep::Design;

/// Polygons that do not overlap. Their corners lie on a 10 nm grid, and chords stand in for arcs to about 1 µm.
#[derive(Clone, Debug, PartialEq)]
pub struct Region(pub(super) geometry::Region);

/// One connected part of a [`Region`]. A ring does not repeat its first corner.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polygon {
    /// The corners around it, counter-clockwise.
    pub outer_mm: Vec<[f64; 2]>,
    /// The corners around each thing that is left out of it, clockwise.
    pub cutouts_mm: Vec<Vec<[f64; 2]>>,
}

/// Closed curves around an area: whatever lies inside an odd number of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline(Vec<Curve>);

impl Region {
    /// What any of these cover.
    ///
    /// ```
    /// # let board = lepconv::Board::open("fixtures/boards/divider.xml")?;
    /// let shapes = board.shapes("TOP")?;
    /// let on_net = shapes.iter().filter(|shape| shape.net == Some("IN"));
    /// assert_eq!(lepconv::Region::of(on_net.map(|shape| &shape.geometry)).area_mm2(), 1.0);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn of<'a>(geometries: impl IntoIterator<Item = &'a Geometry>) -> Self {
        let rings: Vec<_> = geometries.into_iter().flat_map(Geometry::rings).collect();
        Self(geometry::Region::union_of(&rings, tolerance()))
    }

    /// Its connected parts.
    pub fn polygons(&self) -> impl Iterator<Item = Polygon> {
        let corners = |ring: &Ring| ring.iter().copied().map(pair).collect();
        self.0.polygons.iter().map(move |polygon| Polygon {
            outer_mm: corners(&polygon.outer),
            cutouts_mm: polygon.holes.iter().map(corners).collect(),
        })
    }

    /// Its area, in square millimetres.
    pub fn area_mm2(&self) -> f64 {
        // An empty sum is -0.
        self.0.area() + 0.0
    }

    /// The least x and y and the greatest x and y, unless it is empty.
    pub fn bounds_mm(&self) -> Option<[f64; 4]> {
        let bounds = self.0.bounds();
        (!bounds.is_empty()).then_some([bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y])
    }

    /// Whether it covers this point. A point on an edge may count either way.
    pub fn contains(&self, [x_mm, y_mm]: [f64; 2]) -> bool {
        self.0.contains(Point::new(x_mm, y_mm))
    }
}

impl Outline {
    /// `paths` and `placement` are in the design's unit.
    pub(super) fn placed<'a>(design: &Design, paths: impl IntoIterator<Item = &'a Path>, placement: Placement) -> Self {
        Self(paths.into_iter().map(|path| Curve::placed(design, path, placement)).collect())
    }

    /// Its edges and cutouts, with their true arcs. There are none if the source draws none.
    pub fn curves(&self) -> &[Curve] {
        &self.0
    }

    /// The area itself.
    pub fn region(&self) -> Region {
        Region(geometry::Region::even_odd(self.0.iter().map(|curve| &curve.0), tolerance()))
    }
}
