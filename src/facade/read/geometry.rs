//! The form of one drawn thing.

use super::{Curve, length_mm, point_mm, tolerance};
use crate::geometry::{self, Lettering, Path, Region, Ring, Stroke};
use crate::lep::{Area, Design, Drawn, Shape};

/// The form of a [`Shape`](crate::Shape) or [`Pad`](crate::Pad), in the coordinates of its step.
///
/// [`Region::of`](crate::Region::of) gives what it covers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Geometry {
    /// A place, which covers nothing.
    #[non_exhaustive]
    Point {
        /// Where it is.
        at_mm: [f64; 2],
    },
    /// A curve drawn with a pen, as a track is. Its corners are round.
    #[non_exhaustive]
    Line {
        /// Its centre line.
        curve: Curve,
        /// Zero for a line that covers nothing.
        width_mm: f64,
        /// The form of its two ends.
        end: LineEnd,
    },
    /// A filled area, as a pour or a pad is.
    #[non_exhaustive]
    Area {
        /// The closed curve around it.
        outer: Curve,
        /// Closed curves around what is left out of it.
        cutouts: Vec<Curve>,
    },
    /// Text whose font the file does not hold. Text with a font is lines and areas.
    #[non_exhaustive]
    Text {
        /// What it says.
        text: String,
        /// Its letters in lepconv's own font, which fill the box that the file states.
        strokes: Vec<Curve>,
        /// The width of those strokes, whose ends are round.
        width_mm: f64,
    },
}

/// How a [`Geometry::Line`] ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineEnd {
    /// In a half circle.
    Round,
    /// Square, half its width past the end point.
    Square,
    /// Square, at the end point.
    Flat,
}

impl Geometry {
    /// One for each shape, except that an area without a fill is a line for each of its borders.
    pub(super) fn of(design: &Design, drawn: &Drawn) -> Vec<Self> {
        let curve = |path: &Path| Curve::placed(design, path, drawn.placement);
        let line = |path: &Path, stroke: Stroke| Self::Line {
            curve: curve(path),
            width_mm: length_mm(design, stroke.width),
            end: match stroke.end {
                geometry::LineEnd::Round => LineEnd::Round,
                geometry::LineEnd::Square => LineEnd::Square,
                geometry::LineEnd::Flat => LineEnd::Flat,
            },
        };
        let filled =
            |area: &Area| Self::Area { outer: curve(&area.outer), cutouts: area.islands.iter().map(curve).collect() };
        match drawn.shape {
            Shape::Point(point) => vec![Self::Point { at_mm: point_mm(design, drawn.placement.apply(*point)) }],
            Shape::Curve(path, stroke) => vec![line(path, stroke.unwrap_or_default())],
            Shape::Area(area) if area.solid => vec![filled(area)],
            Shape::Area(area) => {
                [&area.outer].into_iter().chain(&area.islands).map(|path| line(path, Stroke::default())).collect()
            }
            Shape::Flash(flash) => vec![filled(&flash.to_area())],
            Shape::Text(text) => {
                let (string, placement) = (&design.names[text.string], text.placement.then(drawn.placement));
                let Lettering { paths, stroke } = Lettering::new(string, text.size);
                let strokes = paths.iter().map(|path| Curve::placed(design, path, placement)).collect();
                vec![Self::Text { text: string.to_owned(), strokes, width_mm: length_mm(design, stroke.width) }]
            }
            Shape::Figure(_) => Vec::new(),
        }
    }

    /// Rings around what it covers, fit for [`Region::union_of`].
    pub(super) fn rings(&self) -> Vec<Ring> {
        let widened = |curve: &Curve, width: f64, end| {
            (width > 0.0).then(|| Stroke { width, end }.around(&curve.0, tolerance().chord))
        };
        match self {
            Self::Point { .. } => Vec::new(),
            Self::Line { curve, width_mm, end } => {
                let end = match end {
                    LineEnd::Round => geometry::LineEnd::Round,
                    LineEnd::Square => geometry::LineEnd::Square,
                    LineEnd::Flat => geometry::LineEnd::Flat,
                };
                Vec::from_iter(widened(curve, *width_mm, end))
            }
            Self::Area { outer, cutouts } => {
                let cutouts: Vec<_> = cutouts.iter().map(|cutout| cutout.0.clone()).collect();
                Region::enclosed(&outer.0, &cutouts, tolerance()).into_rings().collect()
            }
            Self::Text { strokes, width_mm, .. } => {
                strokes.iter().filter_map(|stroke| widened(stroke, *width_mm, geometry::LineEnd::Round)).collect()
            }
        }
    }
}
