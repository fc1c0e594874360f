//! Connected pieces of copper, and whether two of them touch.

use super::edges::{Edge, Edges, RUN};
use crate::geometry::{Bounds, LineEnd, Placement, Point, Polygon, Region, Ring, Tolerance};
use crate::lep::{Flash, FlashForm, Shape};

/// Everything within `radius` of some edges, and what they enclose if `filled`. Round pads and
/// tracks are therefore exact and cost one edge.
pub struct Body {
    edges: Edges,
    radius: f64,
    filled: bool,
    pub bounds: Bounds,
}

impl Body {
    fn around(chain: Vec<Point>, radius: f64) -> Self {
        let bounds = Bounds::of(chain.iter().copied()).grown(radius);
        Self { edges: Edges::of_chain(chain), radius, filled: false, bounds }
    }

    pub fn disc(at: Point, diameter: f64) -> Self {
        Self::around(vec![at, at], diameter / 2.0)
    }

    /// Closed chains alone, without what they enclose. The first must surround the others.
    pub fn rim(mut rings: impl Iterator<Item = Ring>) -> Self {
        let outer = rings.next().unwrap_or_default();
        let Some(second) = rings.next() else { return Self::around(outer, 0.0) };
        let bounds = Bounds::of(outer.iter().copied());
        Self { edges: Edges::of_chains([outer, second].into_iter().chain(rings)), radius: 0.0, filled: false, bounds }
    }

    fn filled(polygon: Polygon) -> Self {
        let bounds = polygon.bounds();
        let closed = |mut ring: Vec<Point>| {
            ring.push(ring[0]);
            ring
        };
        let edges = if polygon.holes.is_empty() {
            Edges::of_chain(closed(polygon.outer))
        } else {
            Edges::of_chains([polygon.outer].into_iter().chain(polygon.holes).map(closed))
        };
        Self { edges, radius: 0.0, filled: true, bounds }
    }

    pub fn of_region(region: Region) -> Vec<Self> {
        region.polygons.into_iter().map(Self::filled).collect()
    }

    /// What the shape covers. Cutouts can part an area, and a long track comes in short lengths.
    pub fn of_shape(shape: &Shape, tolerance: Tolerance) -> Vec<Self> {
        match *shape {
            Shape::Flash(Flash { form: FlashForm::Circle { diameter }, at, .. }) if diameter > 0.0 => {
                vec![Self::disc(at, diameter)]
            }
            Shape::Flash(Flash { form: FlashForm::Canoe { length, width }, at, rotation }) if width > 0.0 => {
                let half = Point::polar((length - width) / 2.0, rotation.to_radians());
                vec![Self::around(vec![at - half, at + half], width / 2.0)]
            }
            Shape::Flash(flash @ Flash { form: FlashForm::Rectangle { width, height }, .. })
                if width > 0.0 && height > 0.0 =>
            {
                vec![Self::filled(Polygon { outer: flash.to_area().outer.points, holes: Vec::new() })]
            }
            Shape::Curve(ref path, Some(stroke)) if stroke.end == LineEnd::Round && stroke.width > 0.0 => {
                let chain = path.flattened(tolerance.chord);
                let lengths = (1..chain.len()).step_by(RUN).map(|n| &chain[n - 1..chain.len().min(n + RUN)]);
                lengths.map(|length| Self::around(length.to_vec(), stroke.width / 2.0)).collect()
            }
            Shape::Area(ref area) if area.solid => {
                Self::of_region(Region::enclosed(&area.outer, &area.islands, tolerance))
            }
            _ => Self::of_region(Region::union_of(&shape.rings(tolerance), tolerance)),
        }
    }

    /// Some point of the body.
    pub fn anchor(&self) -> Point {
        self.edges.points()[0]
    }

    /// Whether the two overlap or come within `gap` of each other, where they are.
    pub fn comes_within(&self, other: &Self, gap: f64) -> bool {
        let [mine, theirs] = [self, other].map(|body| Placed { body, placement: Placement::IDENTITY });
        mine.contact(theirs, gap).is_some()
    }

    /// Whether `p` is inside the edges. The first edge to its right tells, since outlines run
    /// counter-clockwise and holes clockwise; counting crossings would cost a plane's whole width.
    fn encloses(&self, p: Point) -> bool {
        if !self.filled || !self.bounds.contains(p) {
            return false;
        }
        let to_the_end = self.bounds.max.x - p.x;
        let first_try = to_the_end * RUN as f64 / self.edges.points().len() as f64;
        let reaches = std::iter::successors(Some(first_try.max(to_the_end / 64.0)), |&reach| {
            (reach < to_the_end).then_some(reach * 4.0)
        });
        // A hair more, so that rounding cannot hide the rightmost edge.
        reaches.into_iter().find_map(|reach| self.first_edge_rises(p, reach * 1.001)).unwrap_or(false)
    }

    fn first_edge_rises(&self, p: Point, reach: f64) -> Option<bool> {
        let mut first: Option<((f64, f64), bool)> = None;
        self.edges.find::<()>(Bounds::of([p, p + Point::new(reach, 0.0)]), |_, Edge { from, to }| {
            let rises = to.y > from.y;
            let (low, high) = if rises { (from, to) } else { (to, from) };
            let slope = (high.x - low.x) / (high.y - low.y);
            let x = low.x + (p.y - low.y) * slope;
            // Of two edges that leave one corner, the slope tells which is first just above it.
            let is_first = first.is_none_or(|(best, _)| (x, slope) < best);
            if (low.y..high.y).contains(&p.y) && (p.x..=p.x + reach).contains(&x) && is_first {
                first = Some(((x, slope), rises));
            }
            None
        });
        first.map(|(_, rises)| rises)
    }
}

/// A body where it lands. Bodies are shared, so one is brought into the other's frame to compare them.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    pub body: &'a Body,
    pub placement: Placement,
}

impl Placed<'_> {
    pub fn bounds(self) -> Bounds {
        self.placement.apply_bounds(self.body.bounds)
    }

    /// Some point of the body.
    pub fn anchor(self) -> Point {
        self.placement.apply(self.body.anchor())
    }

    /// A point where the two overlap or come within `gap` of each other.
    pub fn contact(self, other: Self, gap: f64) -> Option<Point> {
        let is_smaller = self.body.edges.points().len() <= other.body.edges.points().len();
        let (small, large) = if is_smaller { (self, other) } else { (other, self) };
        let into_large = small.placement.then(large.placement.inverse());
        let found = contact(small.body, into_large, large.body, gap)?;
        Some(large.placement.apply(found))
    }
}

/// In the frame of `large`, into which `placement` brings `small`.
pub(super) fn contact(small: &Body, placement: Placement, large: &Body, gap: f64) -> Option<Point> {
    let (place, back) = (placement.mapper(), placement.inverse());
    if large.encloses(place(small.anchor())) {
        return Some(place(small.anchor()));
    }
    if small.encloses(back.apply(large.anchor())) {
        return Some(large.anchor());
    }
    let reach = small.radius + large.radius + gap;
    // One search tells that most pads are clear of a pour, where each of their edges would take one.
    if small.edges.points().len() > 2 {
        large.edges.find(placement.apply_bounds(small.bounds).grown(large.radius + gap), |_, _| Some(()))?;
    }
    small.edges.find(back.apply_bounds(large.bounds).grown(small.radius + gap), |_, edge| {
        let edge = Edge { from: place(edge.from), to: place(edge.to) };
        large.edges.find(edge.bounds().grown(reach), |_, other| {
            let (mine, theirs) = edge.closest(other);
            (mine.distance(theirs) <= reach).then(|| mine + (theirs - mine) * (small.radius / reach))
        })
    })
}
