//! The outlines of the standard primitives (IEC 61182-2, 5.7), all but Contour.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::paths::{cleaned, encloses};
use crate::geometry::{Bounds, Path, Placement, Point, Region, Tolerance};
use crate::ipc::xml::{self, RingShape};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Flash, FlashForm, Shape};
use crate::map::context::Forward;
use crate::warning::WarningKind;

const CORNERS: [Attr; 4] = [Attr::UpperRight, Attr::UpperLeft, Attr::LowerLeft, Attr::LowerRight];
pub const LOWER_LEFT: [Attr; 2] = [Attr::LowerLeftX, Attr::LowerLeftY];
pub const UPPER_RIGHT: [Attr; 2] = [Attr::UpperRightX, Attr::UpperRightY];

fn flash(form: FlashForm, rotation: f64) -> Shape {
    Shape::Flash(Flash { form, at: Point::ORIGIN, rotation: Placement::normal_angle(rotation) })
}

fn solid(outer: Path) -> Shape {
    Shape::area(outer, Vec::new(), true)
}

fn polygon(corners: impl IntoIterator<Item = (f64, f64)>) -> Shape {
    solid(Path::polygon(corners.into_iter().map(|(x, y)| Point::new(x, y))))
}

/// A circle, a square, or a regular polygon with a point to the north, `size` across.
fn ring_outline(shape: RingShape, size: f64) -> Path {
    let regular = |sides: u32| {
        Path::polygon((0..sides).map(|n| Point::polar(size / 2.0, FRAC_PI_2 + TAU * f64::from(n) / f64::from(sides))))
    };
    match shape {
        RingShape::Round => Path::circle(Point::ORIGIN, size / 2.0),
        RingShape::Square => Path::rounded_box(Point::new(size, size), [0.0; 4]),
        RingShape::Hexagon => regular(6),
        RingShape::Octagon => regular(8),
    }
}

fn donut(shape: RingShape, outer: f64, inner: f64) -> Shape {
    match shape {
        RingShape::Round if inner > 0.0 => flash(FlashForm::Donut { outer, inner }, 0.0),
        RingShape::Round => flash(FlashForm::Circle { diameter: outer }, 0.0),
        _ => Shape::area(
            ring_outline(shape, outer),
            (inner > 0.0).then(|| ring_outline(shape, inner)).into_iter().collect(),
            true,
        ),
    }
}

fn oval(size: Point) -> Shape {
    let (length, width) = (size.x.max(size.y), size.x.min(size.y));
    flash(FlashForm::Canoe { length, width }, if size.y > size.x { 90.0 } else { 0.0 })
}

/// LEP has no conics. Chords of equal parameter stray no more than those of the larger circle.
fn ellipse(size: Point, tolerance: Tolerance) -> Shape {
    let radius = size.x.max(size.y) / 2.0;
    let mut quarter = Path::starting_at(Point::new(radius, 0.0));
    quarter.arc_to(Point::new(0.0, radius), Point::ORIGIN, false);
    let steps = 4 * (quarter.flattened(tolerance.chord).len() - 1);
    let corners = (0..steps).map(|n| Point::polar(0.5, TAU * n as f64 / steps as f64));
    polygon(corners.map(|p| (p.x * size.x, p.y * size.y)))
}

/// The second and fourth quadrants.
fn butterfly(size: f64, round: bool) -> Vec<Shape> {
    let wing = |radius: f64| {
        let mut path = Path::through([Point::ORIGIN, Point::new(0.0, radius)]);
        let end = Point::new(-radius, 0.0);
        if round {
            path.arc_to(end, Point::ORIGIN, false)
        } else {
            path.points.extend([Point::new(-radius, radius), end])
        }
        path.close();
        solid(path)
    };
    vec![wing(size / 2.0), wing(-size / 2.0)]
}

struct Spokes {
    count: u32,
    width: f64,
    /// Degrees to the first.
    start: f64,
}

impl Spokes {
    fn turns(&self) -> impl Iterator<Item = Placement> {
        (0..self.count)
            .map(|n| Placement::new(Point::ORIGIN, self.start + 360.0 * f64::from(n) / f64::from(self.count), false))
    }

    /// What two or more spokes leave of a round ring, with true arcs.
    fn round_sectors(&self, outer: f64, inner: f64) -> Vec<Shape> {
        let pitch = TAU / f64::from(self.count);
        // The cuts on either side of a sector meet at this radius.
        let apex = self.width / 2.0 / (pitch / 2.0).sin();
        if apex >= outer {
            return Vec::new();
        }
        let ends = |radius: f64| {
            let clear = (self.width / 2.0 / radius).asin();
            (Point::polar(radius, clear), Point::polar(radius, pitch - clear))
        };
        let mut sector = Path::starting_at(ends(outer).0);
        sector.arc_to(ends(outer).1, Point::ORIGIN, false);
        if inner > apex {
            sector.line_to(ends(inner).1);
            sector.arc_to(ends(inner).0, Point::ORIGIN, true);
        } else {
            sector.line_to(Point::polar(apex, pitch / 2.0));
        }
        sector.close();
        self.turns().map(|turn| solid(sector.placed(turn))).collect()
    }

    fn cut(&self, ring: &Shape, reach: f64, tolerance: Tolerance) -> Vec<Shape> {
        let spoke = Bounds { min: Point::new(0.0, -self.width / 2.0), max: Point::new(reach, self.width / 2.0) }
            .corners()
            .to_vec();
        let spokes: Vec<_> = self.turns().map(|turn| turn.apply_ring(&spoke)).collect();
        Shape::areas_of(Region::difference_of(&ring.rings(tolerance), &spokes, tolerance)).collect()
    }
}

/// The solid areas and flashes that a primitive covers; none if it has no size.
pub fn primitive(cx: &mut Forward, element: Element, tolerance: Tolerance) -> Vec<Shape> {
    let mut shapes = Primitive { cx, element, tolerance }.shapes().unwrap_or_default();
    shapes.retain_mut(|shape| {
        let Shape::Area(area) = shape else { return true };
        for path in area.islands.iter_mut().chain([&mut area.outer]) {
            path.transform(false, |p| p.map(|v| tolerance.computed(v)));
            *path = cleaned(path).0;
        }
        encloses(&area.outer)
    });
    shapes
}

/// Reads the dimensions of one primitive.
struct Primitive<'p, 'a, 'e> {
    cx: &'p mut Forward<'a>,
    element: Element<'e>,
    tolerance: Tolerance,
}

impl Primitive<'_, '_, '_> {
    /// A dimension that must be above zero for the shape to show.
    fn size(&mut self, attr: Attr) -> Option<f64> {
        let size = self.cx.required(self.element, attr);
        if size < 0.0 {
            self.warn_impossible();
        }
        (size > 0.0).then_some(size)
    }

    fn extent(&mut self) -> Option<Point> {
        Some(Point::new(self.size(Attr::Width)?, self.size(Attr::Height)?))
    }

    fn warn_impossible(&mut self) {
        let subject = format_args!("the dimensions of a {}", self.element.tag().name(self.cx.names));
        self.cx.warn(WarningKind::DegenerateShape, self.element, subject);
    }

    fn shapes(&mut self) -> Option<Vec<Shape>> {
        let shape = match self.element.tag() {
            Tag::Circle => flash(FlashForm::Circle { diameter: self.size(Attr::Diameter)? }, 0.0),
            Tag::RectCenter => {
                self.extent().map(|size| flash(FlashForm::Rectangle { width: size.x, height: size.y }, 0.0))?
            }
            Tag::Oval => oval(self.extent()?),
            Tag::Ellipse => ellipse(self.extent()?, self.tolerance),
            Tag::Hexagon => solid(ring_outline(RingShape::Hexagon, self.size(Attr::Length)?)),
            Tag::Octagon => solid(ring_outline(RingShape::Octagon, self.size(Attr::Length)?)),
            Tag::RectRound | Tag::RectCham => self.trimmed_box()?,
            Tag::Diamond => {
                let Point { x, y } = self.extent()? * 0.5;
                polygon([(x, 0.0), (0.0, y), (-x, 0.0), (0.0, -y)])
            }
            Tag::Triangle => {
                let (x, y) = (self.size(Attr::Base)? / 2.0, self.size(Attr::Height)? / 2.0);
                polygon([(-x, -y), (x, -y), (0.0, y)])
            }
            Tag::RectCorner => {
                let corners = Bounds::of([
                    self.cx.required_point(self.element, LOWER_LEFT),
                    self.cx.required_point(self.element, UPPER_RIGHT),
                ])
                .corners();
                solid(Path::polygon(corners))
            }
            Tag::Donut => {
                let (outer, inner) = self.diameters()?;
                donut(self.ring_shape(self.element.cast::<xml::Donut>()?.shape()), outer, inner)
            }
            Tag::Butterfly => {
                let round = self.ring_shape(self.element.cast::<xml::Butterfly>()?.shape()) != RingShape::Square;
                return Some(butterfly(self.size(if round { Attr::Diameter } else { Attr::Side })?, round));
            }
            Tag::Thermal => return self.thermal(),
            Tag::Moire => return self.moire(),
            _ => return None,
        };
        Some(vec![shape])
    }

    fn ring_shape(&mut self, stated: Option<RingShape>) -> RingShape {
        self.cx.understood(self.element, Attr::Shape, stated).unwrap_or(RingShape::Round)
    }

    fn diameters(&mut self) -> Option<(f64, f64)> {
        let (outer, inner) = (self.size(Attr::OuterDiameter)?, self.size(Attr::InnerDiameter).unwrap_or(0.0));
        if inner >= outer {
            self.warn_impossible();
        }
        (inner < outer).then_some((outer, inner))
    }

    /// A RectRound or RectCham.
    fn trimmed_box(&mut self) -> Option<Shape> {
        let (size, round) = (self.extent()?, self.element.tag() == Tag::RectRound);
        let stated = self.size(if round { Attr::Radius } else { Attr::Chamfer }).unwrap_or(0.0);
        let trim = stated.min(size.x.min(size.y) / 2.0);
        if stated > trim + self.tolerance.chord {
            self.warn_impossible();
        }
        let trims = CORNERS.map(|corner| if self.element.flag(corner) == Some(true) { trim } else { 0.0 });
        if trims == [0.0; 4] {
            return Some(flash(FlashForm::Rectangle { width: size.x, height: size.y }, 0.0));
        }
        let path = Path::rounded_box(size, trims);
        Some(solid(if round { path } else { Path::through(path.points) }))
    }

    fn thermal(&mut self) -> Option<Vec<Shape>> {
        let (outer, inner) = self.diameters()?;
        let shape = self.ring_shape(self.element.cast::<xml::Thermal>()?.shape());
        // IPC's schemas default to four spokes for every shape, where the IEC gives a hexagon three.
        let is_iec = self.cx.document.root().tag() == Tag::Iec61182;
        let usual_count = if shape == RingShape::Hexagon && is_iec { 3.0 } else { 4.0 };
        let spokes = Spokes {
            count: self.element.number(Attr::SpokeCount).unwrap_or(usual_count).min(360.0) as u32,
            width: self.element.number(Attr::SpokeWidth).or(self.element.number(Attr::Gap)).unwrap_or(outer - inner),
            start: self.element.number(Attr::SpokeStartAngle).unwrap_or(45.0),
        };
        let ring = donut(shape, outer, inner);
        Some(match (shape, spokes.count) {
            _ if spokes.count == 0 || spokes.width <= 0.0 => vec![ring],
            (RingShape::Round, 2..) => spokes.round_sectors(outer / 2.0, inner / 2.0),
            _ => spokes.cut(&ring, outer, self.tolerance),
        })
    }

    fn moire(&mut self) -> Option<Vec<Shape>> {
        let diameter = self.size(Attr::Diameter)?;
        let [width, gap, stated] =
            [Attr::RingWidth, Attr::RingGap, Attr::RingNumber].map(|attr| self.cx.required(self.element, attr));
        let fitting = if gap > 0.0 { (diameter / 2.0 / gap).ceil() } else { 1.0 };
        let count = if width > 0.0 { stated.min(fitting) as usize } else { 0 };
        if !self.cx.afford(count.saturating_mul(16), self.element.position()) {
            return None;
        }
        let centre_lines = (0..count).map(|n| diameter - 2.0 * gap * n as f64);
        let mut shapes: Vec<_> =
            centre_lines.map(|across| donut(RingShape::Round, across + width, across - width)).collect();
        let [length, height, angle] =
            [Attr::LineLength, Attr::LineWidth, Attr::LineAngle].map(|attr| self.element.number(attr).unwrap_or(0.0));
        if length > 0.0 && height > 0.0 {
            shapes.extend(
                [angle, angle + 90.0].map(|angle| flash(FlashForm::Rectangle { width: length, height }, angle)),
            );
        }
        Some(shapes)
    }
}
