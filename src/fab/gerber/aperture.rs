//! Finds the aperture that flashes a pad: a standard one if any fits, else a macro of circles and outlines.

use std::fmt::{self, Write};

use crate::fab::grid::{Dot, Nanometres, tolerance};
use crate::fab::oval::{Oval, distance_to_line};
use crate::geometry::{Bounds, Path, Point, Polygon, Region, Ring, Segment, signed_area};
use crate::lep::{Flash, FlashForm, Shape};

/// The format allows an outline 5000, but gerbv and other older readers garble one with more than this.
const MOST_VERTICES: usize = 48;
/// How far the pieces of a longer outline reach over each other, so that no reader leaves a seam between them.
const OVERLAP: f64 = 0.001;
/// A shape with more arcs than this is no rounded pad, and is not searched for circles.
const MOST_CIRCLES: usize = 64;
/// How far a shape may be from the standard aperture that stands for it.
const SLACK: f64 = 0.000_5;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Template {
    Circle(Nanometres),
    /// The diameters of the circle and of its hole.
    Ring(Nanometres, Nanometres),
    Rectangle(Dot),
    Obround(Dot),
    Macro(Vec<Primitive>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    /// Closed: its last vertex is its first.
    Outline(Vec<Dot>),
    Circle {
        diameter: Nanometres,
        centre: Dot,
    },
}

impl Template {
    pub fn circle(diameter: f64) -> Self {
        Self::Circle(Nanometres::of(diameter))
    }

    /// The aperture that covers what these shapes do, and where to flash it. A macro is flashed at the origin, if
    /// that lies on the pad. There is none for shapes that are too large or of no size.
    pub fn of(shapes: &[Shape]) -> Option<(Self, Point)> {
        let bounds = shapes.iter().map(Shape::bounds).fold(Bounds::EMPTY, Bounds::union);
        let size = Dot::of(bounds.size());
        if size.x.0 == 0 || size.y.0 == 0 || !size.is_in_reach() {
            return None;
        }
        if let [shape] = shapes
            && let Some(template) = standard(shape, bounds)
        {
            return Some((template, bounds.centre()));
        }
        let anchor = if bounds.contains(Point::ORIGIN) { Point::ORIGIN } else { bounds.centre() };
        let mut builder = MacroBuilder { anchor, primitives: Vec::new() };
        for shape in shapes {
            builder.add(shape);
        }
        let mut primitives = builder.primitives;
        primitives.sort_unstable();
        primitives.dedup();
        (!primitives.is_empty()).then_some((Self::Macro(primitives), anchor))
    }

    /// Writes the commands that make it the aperture of this number.
    pub fn define(&self, number: usize, out: &mut String) -> fmt::Result {
        match self {
            Self::Circle(diameter) => writeln!(out, "%ADD{number}C,{diameter}*%"),
            Self::Ring(outer, inner) => writeln!(out, "%ADD{number}C,{outer}X{inner}*%"),
            Self::Rectangle(Dot { x, y }) => writeln!(out, "%ADD{number}R,{x}X{y}*%"),
            Self::Obround(Dot { x, y }) => writeln!(out, "%ADD{number}O,{x}X{y}*%"),
            Self::Macro(primitives) => {
                write!(out, "%AMPAD{number}*")?;
                for primitive in primitives {
                    primitive.write(out)?;
                }
                writeln!(out, "%\n%ADD{number}PAD{number}*%")
            }
        }
    }
}

impl Primitive {
    fn write(&self, out: &mut String) -> fmt::Result {
        match self {
            Self::Circle { diameter, centre } => write!(out, "\n1,1,{diameter},{},{}*", centre.x, centre.y),
            Self::Outline(dots) => {
                write!(out, "\n4,1,{},", dots.len() - 1)?;
                for Dot { x, y } in dots {
                    write!(out, "\n{x},{y},")?;
                }
                out.write_str("0*")
            }
        }
    }
}

/// The standard aperture that is this shape, centred in its box.
fn standard(shape: &Shape, bounds: Bounds) -> Option<Template> {
    let size = Dot::of(bounds.size());
    let obround = if size.x == size.y { Template::Circle(size.x) } else { Template::Obround(size) };
    match shape {
        Shape::Flash(Flash { form, rotation, .. }) => match *form {
            FlashForm::Donut { outer, inner } if inner >= outer => None,
            FlashForm::Donut { outer, inner } if inner > 0.0 => {
                Some(Template::Ring(Nanometres::of(outer), Nanometres::of(inner)))
            }
            FlashForm::Circle { diameter } | FlashForm::Donut { outer: diameter, .. } => {
                Some(Template::circle(diameter))
            }
            FlashForm::Canoe { length, width } if length == width => Some(Template::circle(width)),
            _ if rotation % 90.0 != 0.0 => None,
            FlashForm::Rectangle { .. } => Some(Template::Rectangle(size)),
            FlashForm::Canoe { .. } => Some(obround),
        },
        Shape::Area(area) if area.islands.is_empty() && fills(&area.outer, bounds) => Some(Template::Rectangle(size)),
        Shape::Area(area) if area.islands.is_empty() => {
            let oval = Oval::of(&area.outer, SLACK)?;
            let spine = (oval.ends[1] - oval.ends[0]).map(f64::abs);
            match (spine.x <= SLACK, spine.y <= SLACK) {
                (true, true) => Some(Template::circle(oval.width)),
                (false, false) => None,
                _ => Some(obround),
            }
        }
        _ => None,
    }
}

/// Whether a closed curve is its own box.
fn fills(outline: &Path, bounds: Bounds) -> bool {
    let is_corner = |p: &Point| bounds.corners().iter().any(|corner| corner.distance(*p) <= SLACK);
    let size = bounds.size();
    outline.bends.is_empty()
        && outline.points.iter().all(is_corner)
        && signed_area(&outline.points).abs() > 0.75 * size.x * size.y
}

/// Every primitive adds. One that clears is read wrongly by some systems, so a shape with holes is cut in pieces.
struct MacroBuilder {
    anchor: Point,
    primitives: Vec<Primitive>,
}

impl MacroBuilder {
    fn add(&mut self, shape: &Shape) {
        let outer = match shape {
            Shape::Flash(flash) => Some(flash.to_area()).filter(|area| area.islands.is_empty()).map(|area| area.outer),
            Shape::Area(area) if area.islands.is_empty() => Some(area.outer.clone()),
            _ => None,
        };
        let region = Region::union_of(&shape.rings(tolerance()), tolerance());
        match (outer, &region.polygons[..]) {
            (Some(outer), [only]) if only.holes.is_empty() && (1..=MOST_CIRCLES).contains(&outer.bends.len()) => {
                self.add_rounded(&outer, only);
            }
            _ => {
                for ring in region.into_simple_rings(tolerance()) {
                    self.add_outline(&ring);
                }
            }
        }
    }

    /// An arc whose whole circle lies on the pad is that circle, and a chord in the outline. So the corners of a
    /// rounded rectangle stay exact.
    fn add_rounded(&mut self, outer: &Path, inside: &Polygon) {
        let chord = tolerance().chord;
        let flattened = outer.flattened(chord);
        let runs_clockwise = signed_area(&flattened) < 0.0;
        let mut ring = vec![outer.points[0]];
        for segment in outer.segments() {
            if let Segment::Arc { from, to, centre, clockwise } = segment {
                let radius = from.distance(centre);
                let is_clear = |side: &[Point]| distance_to_line(centre, [side[0], side[1]]) >= radius - 1.5 * chord;
                if clockwise == runs_clockwise && inside.contains(centre) && flattened.windows(2).all(is_clear) {
                    let (diameter, centre) = (Nanometres::of(2.0 * radius), Dot::of(centre - self.anchor));
                    self.primitives.push(Primitive::Circle { diameter, centre });
                    ring.push(to);
                    continue;
                }
            }
            segment.flatten_into(chord, &mut ring);
        }
        self.add_outline(&ring);
    }

    /// Halves a ring across its longer side until each piece is short enough.
    fn add_outline(&mut self, ring: &Ring) {
        if ring.len() <= MOST_VERTICES {
            return self.add_short_outline(ring);
        }
        let bounds = Bounds::of(ring.iter().copied());
        let (size, all) = (bounds.size(), bounds.grown(OVERLAP));
        // Halving gains nothing on a speck, and its box is as good as its outline.
        if size.x.max(size.y) < 4.0 * OVERLAP {
            return self.add_short_outline(&bounds.corners().to_vec());
        }
        let along = if size.x > size.y { Point::new(1.0, 0.0) } else { Point::new(0.0, 1.0) };
        let kept = along * (size.dot(along) / 2.0 + 1.5 * OVERLAP);
        for far_half in [Bounds { min: all.min + kept, ..all }, Bounds { max: all.max - kept, ..all }] {
            let near_half = Region::difference_of([ring], [&far_half.corners().to_vec()], tolerance());
            for piece in near_half.into_simple_rings(tolerance()) {
                self.add_outline(&piece);
            }
        }
    }

    fn add_short_outline(&mut self, ring: &Ring) {
        let mut dots: Vec<_> = ring.iter().map(|&p| Dot::of(p - self.anchor)).collect();
        dots.dedup();
        if dots.first() == dots.last() {
            dots.pop();
        }
        if dots.len() < 3 {
            return;
        }
        // With one direction and one start, equal pads share an aperture however they were turned.
        if signed_area(ring) < 0.0 {
            dots.reverse();
        }
        let first = (0..dots.len()).min_by_key(|&index| dots[index]).unwrap_or(0);
        dots.rotate_left(first);
        dots.push(dots[0]);
        self.primitives.push(Primitive::Outline(dots));
    }
}
