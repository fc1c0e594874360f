//! What an entity shows, by the definitions of IGES 5.3, in the file's own unit.

use std::f64::consts::{PI, TAU};

use super::{Artwork, Entity, Iges, Point, Transform};

/// A smooth stretch of a curve: points, each with its direction of travel.
type Run = Vec<(Point, Point)>;

/// How far a chord may stray from its arc, in millimetres.
const SAGITTA: f64 = 0.0003;

/// An entity, wherever instances put it.
pub struct Shown<'a> {
    pub entity: &'a Entity,
    pub level: i64,
    /// From the space that the entity's own matrix leads to.
    pub outer: Transform,
}

pub fn point(entity: &Entity, index: usize) -> Point {
    (entity.real(index), entity.real(index + 1))
}

/// The entity's matrix; for an instance, with its scale before and its position after.
pub fn transform(file: &Iges, entity: &Entity) -> Transform {
    let matrix = match entity.matrix {
        0 => Transform::IDENTITY,
        number => Transform([1, 2, 5, 6, 4, 8].map(|n| file[number].real(n))).then(transform(file, &file[number])),
    };
    if !matches!(entity.kind, 408 | 420) {
        return matrix;
    }
    let scale = if entity.real(5) == 0.0 { 1.0 } else { entity.real(5) };
    Transform::scale(scale).then(matrix).then(Transform::shift(point(entity, 2)))
}

/// Collects an entity and all that it instances. Blank status concerns only the display, so it is ignored.
pub fn expand<'a>(
    file: &'a Iges,
    entity: &'a Entity,
    level: Option<i64>,
    outer: Transform,
    found: &mut Vec<Shown<'a>>,
) {
    found.push(Shown { entity, level: level.unwrap_or(entity.level), outer });
    if matches!(entity.kind, 408 | 420) {
        let definition = &file[entity.integer(1)];
        let top_down = entity.status.ends_with("00") && definition.status.ends_with("00");
        let level = level.or(top_down.then_some(entity.level));
        for member in definition.list(3) {
            expand(file, &file[member], level, transform(file, entity).then(outer), found);
        }
    }
}

/// The material that a flash, a filled area or a widened curve lays down.
pub fn material(file: &Iges, entity: &Entity) -> Artwork {
    match entity.kind {
        125 => flash(file, entity).moved(transform(file, entity)),
        230 if entity.integer(2) == 19 => {
            let curves = [entity.integer(1)].into_iter().chain(entity.list(8));
            let rings = curves.map(|curve| outline(file, &file[curve])).collect();
            Artwork { pieces: vec![rings], ..Artwork::default() }.moved(transform(file, entity))
        }
        100 | 102 | 106 | 110 => match file.properties(entity, 5).first() {
            Some(widening) if widening.real(2) > 0.0 => stroke(file, &runs(file, entity), widening),
            _ => Artwork::default(),
        },
        _ => Artwork::default(),
    }
}

/// The points along a curve, or around a flash.
pub fn outline(file: &Iges, curve: &Entity) -> Vec<Point> {
    if curve.kind == 125 {
        return flash(file, curve).pieces.remove(0).remove(0);
    }
    runs(file, curve).into_iter().flatten().map(|(at, _)| at).collect()
}

fn runs(file: &Iges, curve: &Entity) -> Vec<Run> {
    let mut runs = match curve.kind {
        100 => {
            let (centre, ends) = (point(curve, 2), [point(curve, 4), point(curve, 6)]);
            let [from, to] = ends.map(|end| (end.1 - centre.1).atan2(end.0 - centre.0));
            let sweep = if ends[0] == ends[1] { TAU } else { (to - from).rem_euclid(TAU) };
            vec![arc(file, centre, (ends[0].0 - centre.0).hypot(ends[0].1 - centre.1), from, sweep)]
        }
        102 => curve.list(1).into_iter().flat_map(|part| runs(file, &file[part])).collect(),
        106 => (1..curve.integer(2)).map(|n| segment(point(curve, 2 + 2 * n), point(curve, 4 + 2 * n))).collect(),
        110 => vec![segment(point(curve, 1), point(curve, 4))],
        other => panic!("a {other} is not a curve of LEP"),
    };
    let matrix = transform(file, curve);
    runs.iter_mut().flatten().for_each(|(at, along)| (*at, *along) = (matrix.apply(*at), matrix.direction(*along)));
    runs
}

fn segment(from: Point, to: Point) -> Run {
    let (sin, cos) = (to.1 - from.1).atan2(to.0 - from.0).sin_cos();
    vec![(from, (cos, sin)), (to, (cos, sin))]
}

fn arc(file: &Iges, centre: Point, radius: f64, from: f64, sweep: f64) -> Run {
    let chords = (sweep * (radius * file.millimetres() / SAGITTA / 8.0).sqrt()).ceil().max(2.0);
    let angles = (0..=chords as usize).map(|n| (from + sweep * n as f64 / chords).sin_cos());
    angles.map(|(sin, cos)| ((centre.0 + radius * cos, centre.1 + radius * sin), (-sin, cos))).collect()
}

fn circle(file: &Iges, centre: Point, radius: f64) -> Vec<Point> {
    arc(file, centre, radius, 0.0, TAU).into_iter().map(|(at, _)| at).collect()
}

fn flash(file: &Iges, flash: &Entity) -> Artwork {
    let (x, y) = (flash.real(3) / 2.0, flash.real(4) / 2.0);
    let shape = match flash.form {
        0 => Artwork::polygon(outline(file, &file[flash.integer(6)])),
        1 => Artwork::polygon(circle(file, (0.0, 0.0), x)),
        2 => Artwork::polygon([(-x, -y), (x, -y), (x, y), (-x, y)]),
        3 => Artwork {
            pieces: vec![vec![circle(file, (0.0, 0.0), x), circle(file, (0.0, 0.0), y)]],
            ..Artwork::default()
        },
        _ => {
            assert!(x >= y, "a canoe is at least as long as it is wide");
            let ends = [arc(file, (x - y, 0.0), y, -PI / 2.0, PI), arc(file, (y - x, 0.0), y, PI / 2.0, PI)];
            Artwork::polygon(ends.into_iter().flatten().map(|(at, _)| at))
        }
    };
    shape.moved(Transform::place(point(flash, 1), flash.real(5).to_degrees(), false))
}

/// A curve with a Line Widening property (406/5).
fn stroke(file: &Iges, runs: &[Run], widening: &Entity) -> Artwork {
    let half = widening.real(2) / 2.0;
    let beside = |&((x, y), (dx, dy)): &(Point, Point), side: f64| (x - dy * half * side, y + dx * half * side);
    let band = |pair: &[(Point, Point)]| [(0, 1.0), (1, 1.0), (1, -1.0), (0, -1.0)].map(|(n, s)| beside(&pair[n], s));
    let mut rings: Vec<_> = runs.iter().flat_map(|run| run.windows(2)).map(|pair| band(pair).to_vec()).collect();
    rings.extend(runs[1..].iter().map(|run| circle(file, run[0].0, half)));
    for (&(at, along), outwards) in [(&runs[0][0], -half), (runs.last().unwrap().last().unwrap(), half)] {
        let tip = (at.0 + along.0 * outwards, at.1 + along.1 * outwards);
        match (widening.integer(3), widening.integer(4)) {
            (_, 0) => {}
            (0, _) => rings.push(circle(file, at, half)),
            _ => rings.push(band(&[(at, along), (tip, along)]).to_vec()),
        }
    }
    Artwork { pieces: rings.into_iter().map(|ring| vec![ring]).collect(), ..Artwork::default() }
}
