//! Material in the plane, in millimetres, measured by cutting it into thin rows.

pub type Point = (f64, f64);

/// How far an edge may be from its true place: what lepconv promises for resolved areas.
const EDGE_TOLERANCE: f64 = 0.002;
/// The height of the tallest row.
const ROW: f64 = 0.02;

/// `[a, b, c, d, e, f]` takes x to ax + by + e and y to cx + dy + f.
#[derive(Clone, Copy, Debug)]
pub struct Transform(pub [f64; 6]);

impl Transform {
    pub const IDENTITY: Self = Self([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
    pub const MIRROR: Self = Self([-1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);

    pub fn shift((x, y): Point) -> Self {
        Self([1.0, 0.0, 0.0, 1.0, x, y])
    }

    pub fn turn(degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self([cos, -sin, sin, cos, 0.0, 0.0])
    }

    pub fn scale(factor: f64) -> Self {
        Self([factor, 0.0, 0.0, factor, 0.0, 0.0])
    }

    /// Rotate, mirror, then move: the order of IEC 61182-2, 4.3.
    pub fn place(at: Point, degrees: f64, mirror: bool) -> Self {
        Self::turn(degrees).then(if mirror { Self::MIRROR } else { Self::IDENTITY }).then(Self::shift(at))
    }

    pub fn then(self, next: Self) -> Self {
        let [a, b, c, d, e, f] = self.0;
        let [(a, c), (b, d)] = [next.direction((a, c)), next.direction((b, d))];
        let (e, f) = next.apply((e, f));
        Self([a, b, c, d, e, f])
    }

    pub fn direction(self, (x, y): Point) -> Point {
        (self.0[0] * x + self.0[1] * y, self.0[2] * x + self.0[3] * y)
    }

    pub fn apply(self, point: Point) -> Point {
        let (x, y) = self.direction(point);
        (x + self.0[4], y + self.0[5])
    }
}

#[track_caller]
pub fn assert_near(found: Point, expected: Point) {
    assert!((found.0 - expected.0).hypot(found.1 - expected.1) < 1e-4, "{found:?} should be {expected:?}");
}

fn edges(rings: &[Vec<Point>]) -> impl Iterator<Item = (&Point, &Point)> {
    rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
}

/// A union of pieces, each of closed rings that combine even-odd.
#[derive(Clone, Debug, Default)]
pub struct Artwork {
    /// What a failed assertion calls it.
    pub name: String,
    pub pieces: Vec<Vec<Vec<Point>>>,
}

impl Artwork {
    pub fn polygon(corners: impl IntoIterator<Item = Point>) -> Self {
        Self { name: String::new(), pieces: vec![vec![corners.into_iter().collect()]] }
    }

    pub fn moved(mut self, transform: Transform) -> Self {
        self.pieces.iter_mut().flatten().flatten().for_each(|point| *point = transform.apply(*point));
        self
    }

    pub fn with(mut self, other: &Self) -> Self {
        self.pieces.extend(other.pieces.iter().cloned());
        self
    }

    fn points(&self) -> impl Iterator<Item = Point> {
        self.pieces.iter().flatten().flatten().copied()
    }

    /// For each height, in rising order, the stretches of x that are covered.
    fn rows(&self, heights: &[f64]) -> Vec<Vec<(f64, f64)>> {
        let mut rows = vec![Vec::new(); heights.len()];
        for piece in &self.pieces {
            let mut crossings = Vec::new();
            for (a, b) in edges(piece) {
                let [first, last] = [a.1.min(b.1), a.1.max(b.1)].map(|y| heights.partition_point(|&row| row < y));
                crossings.extend((first..last).map(|n| (n, a.0 + (heights[n] - a.1) / (b.1 - a.1) * (b.0 - a.0))));
            }
            crossings.sort_by(|a, b| a.partial_cmp(b).unwrap());
            crossings.chunks(2).for_each(|pair| rows[pair[0].0].push((pair[0].1, pair[1].1)));
        }
        for row in &mut rows {
            row.sort_by(|a, b| a.0.total_cmp(&b.0));
            row.dedup_by(|next, kept| {
                let joined = next.0 <= kept.1 + 1e-9;
                kept.1 = if joined { kept.1.max(next.1) } else { kept.1 };
                joined
            });
        }
        rows
    }

    /// The stretches of x that are covered at one height.
    pub fn row(&self, y: f64) -> Vec<(f64, f64)> {
        self.rows(&[y]).remove(0)
    }

    pub fn covers(&self, (x, y): Point) -> bool {
        self.row(y).iter().any(|&(from, to)| from <= x && x <= to)
    }

    /// The area, and by how much it would change if every edge were off by the tolerance.
    fn measure(&self) -> (f64, f64) {
        let [_, bottom, _, top] = self.extent();
        // A row must not straddle a long, nearly level edge.
        let level = self
            .pieces
            .iter()
            .flat_map(|piece| edges(piece))
            .filter(|(a, b)| (a.0 - b.0).abs() > 4.0 * ROW.max((a.1 - b.1).abs()));
        let mut cuts: Vec<_> = level.flat_map(|(a, b)| [a.1, b.1]).chain(top.is_finite().then_some(top)).collect();
        cuts.extend((0..((top - bottom) / ROW).ceil() as usize).map(|n| bottom + n as f64 * ROW));
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|a, b| *a - *b < 1e-7);
        let middles: Vec<_> = cuts.windows(2).map(|pair| f64::midpoint(pair[0], pair[1])).collect();
        let (mut area, mut sides) = (0.0, 0.0);
        for (row, pair) in self.rows(&middles).iter().zip(cuts.windows(2)) {
            area += (pair[1] - pair[0]) * row.iter().map(|(from, to)| to - from).sum::<f64>();
            sides += (pair[1] - pair[0]) * 2.0 * row.len() as f64;
        }
        (area, 1.5 * sides * EDGE_TOLERANCE + 1e-6)
    }

    /// Left, bottom, right and top.
    pub fn extent(&self) -> [f64; 4] {
        let none = [f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY];
        self.points().fold(none, |[l, b, r, t], (x, y)| [l.min(x), b.min(y), r.max(x), t.max(y)])
    }

    /// Asserts the area.
    #[track_caller]
    pub fn area(&self, expected: f64) -> &Self {
        let (area, slack) = self.measure();
        assert!((area - expected).abs() <= slack, "{}: the area is {area}, not {expected}", self.name);
        self
    }

    /// Asserts the left, bottom, right and top.
    #[track_caller]
    pub fn bounds(&self, expected: [f64; 4]) -> &Self {
        let found = self.extent();
        let near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= EDGE_TOLERANCE);
        assert!(near, "{}: the bounds are {found:?}, not {expected:?}", self.name);
        self
    }

    /// Asserts that there is material at each point.
    #[track_caller]
    pub fn solid(&self, points: &[Point]) -> &Self {
        let wrong: Vec<_> = points.iter().filter(|&&point| !self.covers(point)).collect();
        assert!(wrong.is_empty(), "{}: no material at {wrong:?}", self.name);
        self
    }

    /// Asserts that there is material at none of the points.
    #[track_caller]
    pub fn clear(&self, points: &[Point]) -> &Self {
        let wrong: Vec<_> = points.iter().filter(|&&point| self.covers(point)).collect();
        assert!(wrong.is_empty(), "{}: material at {wrong:?}", self.name);
        self
    }

    /// Asserts that both cover the same ground.
    #[track_caller]
    pub fn same_as(&self, other: &Self) -> &Self {
        if self.pieces != other.pieces {
            let (area, _) = other.measure();
            self.area(area).clone().with(other).area(area);
        }
        self
    }

    /// Asserts that this is all of `whole` that `other` leaves.
    #[track_caller]
    pub fn complements(&self, other: &Self, whole: &Self) {
        let ((all, _), (taken, slack)) = (whole.measure(), other.measure());
        for (artwork, expected) in [(self, all - taken), (&self.clone().with(other), all)] {
            let (area, _) = artwork.measure();
            assert!((area - expected).abs() <= slack + 1e-4, "{}: the area is {area}, not {expected}", self.name);
        }
    }
}
