//! Chains of straight and circular segments.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{Bounds, Placement, Point};

/// A chain of segments, held flat: most have no arcs at all.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    /// The vertices. A closed path ends on its first.
    pub points: Vec<Point>,
    /// The segments that are arcs, in order.
    pub bends: Vec<Bend>,
}

/// Makes the segment that ends at vertex `to` an arc. Equal ends make a full circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bend {
    pub to: u32,
    pub centre: Point,
    pub clockwise: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Line { from: Point, to: Point },
    Arc { from: Point, to: Point, centre: Point, clockwise: bool },
}

/// Caps the chords of one arc, so that an absurd radius cannot exhaust memory.
const MOST_CHORDS: f64 = 2048.0;

/// How many chords keep an arc within `tolerance`.
pub(super) fn chords(radius: f64, sweep: f64, tolerance: f64) -> usize {
    let step = (8.0 * tolerance / radius.max(tolerance)).sqrt().min(FRAC_PI_2 / 2.0);
    (sweep.abs() / step).ceil().clamp(1.0, MOST_CHORDS) as usize
}

impl Segment {
    pub fn ends(self) -> (Point, Point) {
        let (Self::Line { from, to } | Self::Arc { from, to, .. }) = self;
        (from, to)
    }

    /// Radians turned about the centre, negative if clockwise; zero for a line.
    pub fn sweep(self) -> f64 {
        let Self::Arc { from, to, centre, clockwise } = self else { return 0.0 };
        let sense = if clockwise { -1.0 } else { 1.0 };
        let turned = (sense * ((to - centre).angle() - (from - centre).angle())).rem_euclid(TAU);
        sense * if from == to { TAU } else { turned }
    }

    pub fn length(self) -> f64 {
        match self {
            Self::Line { from, to } => from.distance(to),
            Self::Arc { from, centre, .. } => from.distance(centre) * self.sweep().abs(),
        }
    }

    /// The point at this fraction of its length.
    pub fn point_at(self, fraction: f64) -> Point {
        match self {
            Self::Line { from, to } => from + (to - from) * fraction,
            Self::Arc { from, centre, .. } => {
                centre + Point::polar(from.distance(centre), (from - centre).angle() + self.sweep() * fraction)
            }
        }
    }

    /// Appends the points after the first.
    pub fn flatten_into(self, tolerance: f64, points: &mut Vec<Point>) {
        if let Self::Arc { from, to, centre, .. } = self {
            // Exporters round the ends, so the two radii differ; blend them.
            let (start, end) = (from.distance(centre), to.distance(centre));
            let (angle, sweep) = ((from - centre).angle(), self.sweep());
            let count = chords(start.max(end), sweep, tolerance);
            let fractions = (1..count).map(|n| n as f64 / count as f64);
            points.extend(fractions.map(|t| centre + Point::polar(start + (end - start) * t, angle + sweep * t)));
        }
        points.push(self.ends().1);
    }

    pub fn bounds(self) -> Bounds {
        let ends = Bounds::of(<[Point; 2]>::from(self.ends()));
        let Self::Arc { from, centre, .. } = self else { return ends };
        let (radius, angle, sweep) = (from.distance(centre), (from - centre).angle(), self.sweep());
        let axes = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| Point::new(x, y));
        let passed = |axis: &Point| (sweep.signum() * (axis.angle() - angle)).rem_euclid(TAU) <= sweep.abs();
        ends.union(Bounds::of(axes.into_iter().filter(passed).map(|axis| centre + axis * radius)))
    }
}

impl Path {
    pub fn starting_at(point: Point) -> Self {
        Self::through([point])
    }

    /// Straight segments through the points.
    pub fn through(points: impl IntoIterator<Item = Point>) -> Self {
        Self { points: points.into_iter().collect(), bends: Vec::new() }
    }

    /// Straight segments through the corners and back to the first.
    pub fn polygon(corners: impl IntoIterator<Item = Point>) -> Self {
        let mut path = Self::through(corners);
        path.close();
        path
    }

    pub fn circle(centre: Point, radius: f64) -> Self {
        let start = centre + Point::new(radius, 0.0);
        let mut path = Self::starting_at(start);
        path.arc_to(start, centre, false);
        path
    }

    /// A counter-clockwise rectangle about the origin whose corners have these radii: upper right,
    /// upper left, lower left, lower right.
    pub fn rounded_box(size: Point, radii: [f64; 4]) -> Self {
        let mut path = Self::default();
        for (quarter, radius) in radii.into_iter().enumerate() {
            let turn = Placement::new(Point::ORIGIN, 90.0 * quarter as f64, false).mapper();
            let signs = turn(Point::new(1.0, 1.0));
            let corner = Point::new(signs.x * size.x / 2.0, signs.y * size.y / 2.0);
            let start = corner + turn(Point::new(0.0, -radius));
            if path.points.last() != Some(&start) {
                path.line_to(start);
            }
            if radius > 0.0 {
                path.arc_to(corner + turn(Point::new(-radius, 0.0)), corner - signs * radius, false);
            }
        }
        path.close();
        path
    }

    pub fn line_to(&mut self, point: Point) {
        self.points.push(point);
    }

    /// On an empty path, which has nowhere to turn from, this only starts it.
    pub fn arc_to(&mut self, point: Point, centre: Point, clockwise: bool) {
        if !self.points.is_empty() {
            self.bends.push(Bend { to: self.points.len() as u32, centre, clockwise });
        }
        self.points.push(point);
    }

    /// Continues with a segment that starts where the path ends.
    pub fn push(&mut self, segment: Segment) {
        match segment {
            Segment::Line { to, .. } => self.line_to(to),
            Segment::Arc { to, centre, clockwise, .. } => self.arc_to(to, centre, clockwise),
        }
    }

    pub fn is_closed(&self) -> bool {
        self.points.len() > 1 && self.points.first() == self.points.last()
    }

    /// Adds a straight segment back to the start, if one is needed.
    pub fn close(&mut self) {
        if self.points.first() != self.points.last() {
            self.points.push(self.points[0]);
        }
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + '_ {
        let mut bends = self.bends.iter().peekable();
        self.points.windows(2).zip(1..).map(move |(ends, index)| {
            let (from, to) = (ends[0], ends[1]);
            match bends.next_if(|bend| bend.to == index) {
                Some(&Bend { centre, clockwise, .. }) => Segment::Arc { from, to, centre, clockwise },
                None => Segment::Line { from, to },
            }
        })
    }

    /// The vertices, with chords in place of arcs.
    pub fn flattened(&self, tolerance: f64) -> Vec<Point> {
        if self.bends.is_empty() {
            return self.points.clone();
        }
        let mut points = vec![self.points[0]];
        self.segments().for_each(|segment| segment.flatten_into(tolerance, &mut points));
        points
    }

    pub fn bounds(&self) -> Bounds {
        let vertices = Bounds::of(self.points.iter().copied());
        if self.bends.is_empty() {
            return vertices;
        }
        self.segments().fold(vertices, |bounds, segment| bounds.union(segment.bounds()))
    }

    /// Moves every vertex and centre by a similarity; `mirrors` says whether it is a reflection.
    pub fn transform(&mut self, mirrors: bool, f: impl Fn(Point) -> Point) {
        self.points.iter_mut().for_each(|p| *p = f(*p));
        for bend in &mut self.bends {
            bend.centre = f(bend.centre);
            bend.clockwise ^= mirrors;
        }
    }

    /// The same curve, run from its end.
    pub fn reversed(&self) -> Self {
        let count = self.points.len() as u32;
        let turned = |bend: &Bend| Bend { to: count - bend.to, clockwise: !bend.clockwise, ..*bend };
        Self {
            points: self.points.iter().rev().copied().collect(),
            bends: self.bends.iter().rev().map(turned).collect(),
        }
    }

    pub fn placed(&self, placement: Placement) -> Self {
        let mut path = self.clone();
        path.transform(placement.mirror, placement.mapper());
        path
    }
}
