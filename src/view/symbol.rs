//! Shapes as every output can draw them: paths on a grid, each distinct one held once.

use std::f64::consts::FRAC_PI_2;
use std::fmt;

use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Lettering, LineEnd, Path, Placement, Point, Polygon, Region, Segment, Stroke};
use crate::lep::{Area, Design, Id, Shape, Table};

pub type SymbolId = Id<Symbol>;

/// A point of the scene's grid.
pub type Node = [i64; 2];

/// Far outside any picture, and small enough to subtract.
const FARTHEST: f64 = 1e15;

/// A path that starts at the origin, and how to paint it. It displays as SVG path data.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub verbs: Vec<Verb>,
    pub paint: Paint,
    /// Two corners of the box around the path.
    corners: [Node; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verb {
    Move(Node),
    Line(Node),
    /// At most a quarter turn, since the ends of a longer arc say too little about its centre.
    Arc {
        to: Node,
        radius: i64,
        clockwise: bool,
    },
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Paint {
    NonZero,
    EvenOdd,
    /// As thin as the output shows well, at any scale.
    Hairline,
    Stroke {
        width: i64,
        end: LineEnd,
    },
}

/// A symbol, and the placement that puts it where its paths were.
pub type Placed = (SymbolId, Placement);

/// Makes symbols from a design's shapes.
pub struct Symbols<'a> {
    design: &'a Design,
    /// Steps of the grid in one unit of the design.
    scale: f64,
    ids: FxHashMap<Symbol, SymbolId>,
}

impl<'a> Symbols<'a> {
    pub fn new(design: &'a Design, scale: f64) -> Self {
        Self { design, scale, ids: FxHashMap::default() }
    }

    pub fn into_table(self) -> Table<Symbol> {
        let mut symbols: Vec<_> = self.ids.into_iter().collect();
        symbols.sort_unstable_by_key(|&(_, id)| id);
        symbols.into_iter().map(|(symbol, _)| symbol).collect()
    }

    /// `None` if the shape shows nothing.
    pub fn shape(&mut self, shape: &Shape) -> Option<Placed> {
        match shape {
            Shape::Point(at) => self.paths([&Path::through([*at, *at])], Paint::Hairline),
            Shape::Curve(path, stroke) => self.paths([path], self.pen(stroke.unwrap_or_default())),
            Shape::Area(area) => self.area(area),
            Shape::Flash(flash) => self.area(&flash.to_area()),
            Shape::Text(text) => self.text(&self.design.names[text.string], text.size, text.placement),
            Shape::Figure(_) => None,
        }
    }

    pub fn text(&mut self, text: &str, size: Point, placement: Placement) -> Option<Placed> {
        let Lettering { paths, stroke } = Lettering::new(text, size);
        let (symbol, inner) = self.paths(&paths, self.pen(stroke))?;
        Some((symbol, inner.then(placement)))
    }

    pub fn paths<'p>(&mut self, paths: impl IntoIterator<Item = &'p Path>, paint: Paint) -> Option<Placed> {
        let mut paths = paths.into_iter().filter(|path| path.points.len() > 1).peekable();
        let origin = paths.peek()?.points[0];
        let scale = self.scale;
        let steps = move |length: f64| (length * scale).round().clamp(-FARTHEST, FARTHEST) as i64;
        let node = move |point: Point| [point.x - origin.x, point.y - origin.y].map(steps);
        let (mut verbs, mut bounds) = (Vec::new(), Bounds::EMPTY);
        for path in paths {
            verbs.push(Verb::Move(node(path.points[0])));
            path.segments().for_each(|segment| push_segment(segment, scale, node, &mut verbs));
            verbs.extend(path.is_closed().then_some(Verb::Close));
            bounds = bounds.union(path.bounds());
        }
        let next = Id::new(self.ids.len());
        let symbol = Symbol { verbs, paint, corners: [bounds.min, bounds.max].map(node) };
        Some((*self.ids.entry(symbol).or_insert(next), Placement::moved(origin)))
    }

    pub fn polygons(&mut self, polygons: &[Polygon], paint: Paint) -> Option<Placed> {
        let rings = polygons.iter().flat_map(Polygon::rings);
        self.paths(&rings.map(|ring| Path::polygon(ring.iter().copied())).collect::<Vec<_>>(), paint)
    }

    fn pen(&self, Stroke { width, end }: Stroke) -> Paint {
        match (width * self.scale).round() as i64 {
            ..=0 => Paint::Hairline,
            width => Paint::Stroke { width, end },
        }
    }

    fn area(&mut self, area: &Area) -> Option<Placed> {
        let borders = std::iter::once(&area.outer).chain(&area.islands);
        if !area.solid {
            return self.paths(borders, Paint::Hairline);
        }
        if area.islands.is_empty() {
            return self.paths(borders, Paint::NonZero);
        }
        // Even-odd filling keeps the arcs, but would paint where islands overlap or cross the edge.
        let tolerance = self.design.tolerance();
        let size = |path: &Path| Polygon { outer: path.flattened(tolerance.chord), holes: Vec::new() }.area().abs();
        let if_apart = size(&area.outer) - area.islands.iter().map(size).sum::<f64>();
        let region = Region::enclosed(&area.outer, &area.islands, tolerance);
        let rounding = area.outer.bounds().size().length() * tolerance.chord / 10.0;
        if (region.area() - if_apart).abs() <= rounding {
            self.paths(borders, Paint::EvenOdd)
        } else {
            self.polygons(&region.polygons, Paint::EvenOdd)
        }
    }
}

fn push_segment(segment: Segment, scale: f64, node: impl Fn(Point) -> Node, verbs: &mut Vec<Verb>) {
    let Segment::Arc { from, to, centre, clockwise } = segment else {
        return verbs.push(Verb::Line(node(segment.ends().1)));
    };
    let (radius, start, sweep) = (from.distance(centre), (from - centre).angle(), segment.sweep());
    let count = (sweep.abs() / FRAC_PI_2 - 1e-6).ceil().max(1.0) as u8;
    let between = (1..count).map(|n| centre + Point::polar(radius, start + sweep * f64::from(n) / f64::from(count)));
    let radius = (radius * scale).round() as i64;
    verbs.extend(between.chain([to]).map(|end| Verb::Arc { to: node(end), radius, clockwise }));
}

pub fn point([x, y]: Node) -> Point {
    Point::new(x as f64, y as f64)
}

impl Symbol {
    /// The box around what it paints.
    pub fn bounds(&self) -> Bounds {
        let reach = match self.paint {
            Paint::Stroke { width, end } => Stroke { width: width as f64, end }.reach().ceil(),
            _ => 0.0,
        };
        Bounds::of(self.corners.map(point)).grown(reach)
    }

    /// Each verb, with the point that it starts from.
    pub fn steps(&self) -> impl Iterator<Item = (Node, Verb)> + '_ {
        self.verbs.iter().scan([0, 0], |pen, &verb| {
            let from = *pen;
            if let Verb::Move(to) | Verb::Line(to) | Verb::Arc { to, .. } = verb {
                *pen = to;
            }
            Some((from, verb))
        })
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps().try_for_each(|([x, y], verb)| match verb {
            Verb::Move([to_x, to_y]) => write!(f, "M{to_x} {to_y}"),
            Verb::Line([to_x, to_y]) => write!(f, "l{} {}", to_x - x, to_y - y),
            Verb::Arc { to: [to_x, to_y], radius, clockwise } => {
                write!(f, "a{radius} {radius} 0 0 {} {} {}", u8::from(!clockwise), to_x - x, to_y - y)
            }
            Verb::Close => f.write_str("z"),
        })
    }
}

/// What SVG and a canvas call a line's end.
pub fn line_cap(end: LineEnd) -> &'static str {
    match end {
        LineEnd::Round => "round",
        LineEnd::Square => "square",
        LineEnd::Flat => "butt",
    }
}
