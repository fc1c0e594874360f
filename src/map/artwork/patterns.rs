//! Dashes and hatching, which LEP can show only as the pieces that they consist of.

use super::style::{Line, dot};
use crate::geometry::{Bounds, LineEnd, Path, Placement, Point, Region, Ring, Segment, Stroke, Tolerance};
use crate::ipc::xml::LineProperty;
use crate::ipc::{Attr, Element};
use crate::lep::Shape;
use crate::map::context::Forward;
use crate::warning::WarningKind;

/// A path with a broken line property.
pub struct Dashes<'p> {
    path: &'p Path,
    stroke: Stroke,
    /// The visible length of each dash and of the gap after it, in line widths.
    pattern: &'static [(f64, f64)],
    length: f64,
}

impl<'p> Dashes<'p> {
    pub fn of(path: &'p Path, line: Line) -> Option<Self> {
        let pattern: &[_] = match line.property {
            LineProperty::Dotted => &[(1.0, 2.0)],
            LineProperty::Dashed => &[(3.0, 3.0)],
            LineProperty::Center => &[(6.0, 2.0), (1.0, 2.0)],
            LineProperty::Phantom => &[(6.0, 2.0), (1.0, 2.0), (1.0, 2.0)],
            LineProperty::Solid | LineProperty::Erase => return None,
        };
        (line.stroke.width > 0.0).then(|| Self {
            path,
            stroke: line.stroke,
            pattern,
            length: path.segments().map(Segment::length).sum(),
        })
    }

    /// What the dashes cost, generously: each is a shape of its own.
    pub fn vertices(&self) -> usize {
        (self.length / self.stroke.width * 4.0) as usize
    }

    /// The stretches of the path that are drawn. Round ends are part of a dash's visible length.
    fn stretches(&self) -> impl Iterator<Item = (f64, f64)> {
        let width = self.stroke.width;
        let caps = if self.stroke.end == LineEnd::Round { width } else { 0.0 };
        let stretches = self.pattern.iter().cycle().scan(0.0, move |start, (dash, gap)| {
            let from = std::mem::replace(start, *start + (dash + gap) * width);
            Some((from, (from + dash * width - caps).clamp(from, self.length.max(from))))
        });
        stretches.take_while(move |&(from, _)| from <= self.length + width * 1e-9)
    }

    pub fn shapes(&self) -> Vec<Shape> {
        let end = if self.stroke.end == LineEnd::Round { LineEnd::Round } else { LineEnd::Flat };
        let stroke = Some(Stroke { end, ..self.stroke });
        let tiny = self.stroke.width * 1e-6;
        let spans = self.path.segments().scan(0.0, |start, segment| {
            let length = segment.length();
            Some((std::mem::replace(start, *start + length), length, segment))
        });
        let spans: Vec<_> = spans.filter(|span| span.1 > 0.0).collect();
        let mut shapes = Vec::new();
        for (from, to) in self.stretches() {
            let first = spans.partition_point(|span| span.0 <= from).saturating_sub(1);
            let mut dash = Path::default();
            for &(start, length, segment) in spans[first..].iter().take_while(|span| span.0 <= to) {
                let [a, b] = [from, to].map(|distance| ((distance - start) / length).clamp(0.0, 1.0));
                if dash.points.is_empty() {
                    dash.line_to(segment.point_at(a));
                }
                match segment {
                    _ if (b - a) * length < tiny => {}
                    Segment::Line { .. } => dash.line_to(segment.point_at(b)),
                    Segment::Arc { centre, clockwise, to, .. } => {
                        dash.arc_to(if b < 1.0 { segment.point_at(b) } else { to }, centre, clockwise)
                    }
                }
            }
            match dash.points[..] {
                [only] if end == LineEnd::Round => shapes.push(dot(only, stroke)),
                [] | [_] => {}
                _ => shapes.push(Shape::Curve(dash, stroke)),
            }
        }
        shapes
    }
}

/// Parallel bars that cover `bounds`, one of them through the origin.
struct Bars {
    turn: Placement,
    /// The bounds as the bars see them, running along x.
    reach: Bounds,
    pitch: f64,
}

impl Bars {
    fn new(bounds: Bounds, pitch: f64, degrees: f64, width: f64) -> Self {
        let turn = Placement::new(Point::ORIGIN, degrees, false);
        Self { turn, reach: turn.inverse().apply_bounds(bounds).grown(width), pitch }
    }

    fn count(&self) -> usize {
        (self.reach.size().y / self.pitch + 1.0) as usize
    }

    fn rings(&self, width: f64) -> impl Iterator<Item = Ring> {
        let first = (self.reach.min.y / self.pitch).ceil();
        (0..self.count()).map(move |n| {
            let y = (first + n as f64) * self.pitch;
            let bar = Bounds {
                min: Point::new(self.reach.min.x, y - width / 2.0),
                max: Point::new(self.reach.max.x, y + width / 2.0),
            };
            bar.corners().map(self.turn.mapper()).to_vec()
        })
    }
}

/// The material that a HATCH or MESH leaves of solid shapes. `factor` converts the description's unit.
pub fn hatching(
    cx: &mut Forward,
    desc: Element,
    factor: f64,
    mesh: bool,
    solids: &[Shape],
    tolerance: Tolerance,
) -> Vec<Shape> {
    let length = |attr| desc.number(attr).map(|length| length * factor).filter(|&length| length > 0.0);
    let Some(width) = length(Attr::LineWidth) else {
        cx.warn(WarningKind::MissingValue, desc, "the lineWidth of a hatched fill, which is left hollow");
        return Vec::new();
    };
    let bounds = solids.iter().map(Shape::bounds).fold(Bounds::EMPTY, Bounds::union);
    let bars = |pitch, angle, usual| {
        Bars::new(bounds, length(pitch).unwrap_or(4.0 * width), desc.number(angle).unwrap_or(usual), width)
    };
    let (first, second) =
        (bars(Attr::Pitch1, Attr::Angle1, 45.0), mesh.then(|| bars(Attr::Pitch2, Attr::Angle2, 135.0)));
    let crossings = first.count().saturating_mul(second.as_ref().map_or(4, |second| second.count().max(4)));
    if !cx.afford(crossings.saturating_mul(4), desc.position()) {
        return Vec::new();
    }
    let bars: Vec<_> =
        [Some(&first), second.as_ref()].into_iter().flatten().flat_map(|bars| bars.rings(width)).collect();
    let inside: Vec<_> = solids.iter().flat_map(|shape| shape.rings(tolerance)).collect();
    Shape::areas_of(Region::union_of(&bars, tolerance).intersection(&Region::union_of(&inside, tolerance), tolerance))
        .collect()
}
