//! Display geometry (3.4.3).

use super::FigureId;
use crate::geometry::{Bounds, Path, Placement, Point, Region, Ring, Stroke, Tolerance};
use crate::names::Name;

/// Paths here have no straight segment of zero length and no arc of zero radius.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// 116. It covers nothing.
    Point(Point),
    /// 110, 100, 106 or 102, of at least one segment. It covers something only if widened (406/5).
    Curve(Path, Option<Stroke>),
    /// 230.
    Area(Box<Area>),
    /// 125, forms 1 to 4.
    Flash(Flash),
    /// 212. How much it covers is up to the reader's font.
    Text(Box<Text>),
    /// 408 of a Geometry Figure.
    Figure(Instance),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    /// Closed, as each island is.
    pub outer: Path,
    pub islands: Vec<Path>,
    /// Pattern 19 if so; else pattern 0, which covers nothing.
    pub solid: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flash {
    pub form: FlashForm,
    pub at: Point,
    /// Degrees counter-clockwise, in `0..360`; zero for the round forms.
    pub rotation: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FlashForm {
    Circle {
        diameter: f64,
    },
    Rectangle {
        width: f64,
        height: f64,
    },
    Donut {
        outer: f64,
        inner: f64,
    },
    /// A rectangle with round ends, at least as long as it is wide.
    Canoe {
        length: f64,
        width: f64,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub string: Name,
    /// Places the text's box, whose lower left corner is the origin.
    pub placement: Placement,
    pub size: Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Instance {
    pub figure: FigureId,
    pub placement: Placement,
}

impl Flash {
    /// The same area, bounded by lines and true arcs.
    pub fn to_area(self) -> Area {
        let circle = |diameter: f64| Path::circle(Point::ORIGIN, diameter / 2.0);
        let (outer, island) = match self.form {
            FlashForm::Circle { diameter } => (circle(diameter), None),
            FlashForm::Donut { outer, inner } => (circle(outer), (inner > 0.0).then(|| circle(inner))),
            FlashForm::Rectangle { width, height } => (Path::rounded_box(Point::new(width, height), [0.0; 4]), None),
            FlashForm::Canoe { length, width } => {
                (Path::rounded_box(Point::new(length, width), [length.min(width) / 2.0; 4]), None)
            }
        };
        let placed = |path: Path| path.placed(Placement::new(self.at, self.rotation, false));
        Area { outer: placed(outer), islands: island.map(placed).into_iter().collect(), solid: true }
    }
}

impl FlashForm {
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Circle { diameter } => Self::Circle { diameter: f(diameter) },
            Self::Rectangle { width, height } => Self::Rectangle { width: f(width), height: f(height) },
            Self::Donut { outer, inner } => Self::Donut { outer: f(outer), inner: f(inner) },
            Self::Canoe { length, width } => Self::Canoe { length: f(length), width: f(width) },
        }
    }
}

impl Shape {
    pub fn area(outer: Path, islands: Vec<Path>, solid: bool) -> Self {
        Self::Area(Box::new(Area { outer, islands, solid }))
    }

    /// A solid area for each polygon of the region.
    pub fn areas_of(region: Region) -> impl Iterator<Item = Self> {
        let area = |p: crate::geometry::Polygon| {
            Self::area(Path::polygon(p.outer), p.holes.into_iter().map(Path::polygon).collect(), true)
        };
        region.polygons.into_iter().map(area)
    }

    /// Scales about the origin, then places, passing each new length through `tidy`. An instance
    /// only moves: scaling its figure is [`Design::scaled_figure`](super::Design::scaled_figure)'s job.
    pub fn transform(&mut self, scale: f64, placement: Placement, tidy: impl Fn(f64) -> f64 + Copy) {
        let place = placement.mapper();
        let point = move |p: Point| place(p * scale).map(tidy);
        let length = move |length: f64| tidy(length * scale);
        let replace = |inner: Placement| Placement { at: point(inner.at), ..inner.then(placement) };
        match self {
            Self::Point(p) => *p = point(*p),
            Self::Curve(path, stroke) => {
                path.transform(placement.mirror, point);
                stroke.iter_mut().for_each(|stroke| stroke.width = length(stroke.width));
            }
            Self::Area(area) => {
                let Area { outer, islands, .. } = &mut **area;
                islands.iter_mut().chain([outer]).for_each(|path| path.transform(placement.mirror, point));
            }
            Self::Flash(flash) => {
                let round = matches!(flash.form, FlashForm::Circle { .. } | FlashForm::Donut { .. });
                // Every form is symmetric, so a mirror only reverses its angle.
                let turned = (flash.rotation + placement.rotation) * if placement.mirror { -1.0 } else { 1.0 };
                let rotation = if round { 0.0 } else { Placement::normal_angle(turned) };
                *flash = Flash { form: flash.form.map(length), at: point(flash.at), rotation };
            }
            Self::Text(text) => (text.placement, text.size) = (replace(text.placement), text.size.map(length)),
            Self::Figure(instance) => instance.placement = replace(instance.placement),
        }
    }

    pub fn placed(&self, placement: Placement) -> Self {
        let mut shape = self.clone();
        shape.transform(1.0, placement, |length| length);
        shape
    }

    /// How many vertices the shape has, counting an arc as several. A measure of cost.
    pub fn vertices(&self) -> usize {
        let of_path = |path: &Path| path.points.len() + 8 * path.bends.len();
        match self {
            Self::Curve(path, _) => of_path(path),
            Self::Area(area) => area.islands.iter().chain([&area.outer]).map(of_path).sum(),
            _ => 8,
        }
    }

    /// The curve around the shape, closed if it was open; none for a point, text or instance.
    pub fn boundary(&self) -> Option<Path> {
        let mut path = match self {
            Self::Curve(path, _) => path.clone(),
            Self::Area(area) => area.outer.clone(),
            Self::Flash(flash) => flash.to_area().outer,
            Self::Point(_) | Self::Text(_) | Self::Figure(_) => return None,
        };
        path.close();
        Some(path)
    }

    /// Whether it is a curve whose ends do not meet.
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Curve(path, _) if !path.is_closed())
    }

    /// A box around the shape; empty for an instance, whose figure it cannot see.
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Point(p) => Bounds::of([*p]),
            Self::Curve(path, stroke) => path.bounds().grown(stroke.map_or(0.0, Stroke::reach)),
            Self::Area(area) => area.outer.bounds(),
            Self::Flash(flash) => flash.to_area().outer.bounds(),
            Self::Text(text) => text.placement.apply_bounds(Bounds::of([Point::ORIGIN, text.size])),
            Self::Figure(_) => Bounds::EMPTY,
        }
    }

    /// Rings around what the shape covers, fit for [`Region::union_of`]; none for an instance.
    pub fn rings(&self, tolerance: Tolerance) -> Vec<Ring> {
        match self {
            Self::Curve(path, Some(stroke)) if stroke.width > 0.0 => vec![stroke.around(path, tolerance.chord)],
            Self::Area(area) if area.solid => {
                Region::enclosed(&area.outer, &area.islands, tolerance).into_rings().collect()
            }
            Self::Flash(flash) => {
                let area = flash.to_area();
                let islands =
                    area.islands.iter().map(|island| island.flattened(tolerance.chord).into_iter().rev().collect());
                std::iter::once(area.outer.flattened(tolerance.chord)).chain(islands).collect()
            }
            _ => Vec::new(),
        }
    }
}
