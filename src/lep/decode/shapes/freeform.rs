//! Conics and splines, which the model lacks, as chords (IGES 4.5, 4.14, 4.23).

use std::f64::consts::TAU;

use super::curves::require_flat;
use crate::geometry::{Path, Placement, Point};
use crate::iges::{Entity, Kind};
use crate::lep::decode::output::{Budget, Found, Output, Skip};
use crate::lep::decode::source::Source;
use crate::warning::WarningKind;

const MALFORMED: Skip = Skip::Warn(WarningKind::BadEntity, "a conic or spline describes no curve");
/// How often one piece of a curve may be halved.
const MOST_HALVINGS: u32 = 7;
/// No system writes more; the work grows with its square.
const HIGHEST_DEGREE: usize = 32;

/// Collects points along a curve, in the file's unit.
struct Chords {
    points: Vec<Point>,
    tolerance: f64,
}

impl Chords {
    /// Follows `curve` from `start` to `end` in at least this many pieces, and tells how many points that took.
    fn follow(&mut self, curve: impl Fn(f64) -> Point, start: f64, end: f64, pieces: usize) -> usize {
        let before = self.points.len();
        let at = |piece: usize| start + (end - start) * piece as f64 / pieces as f64;
        if self.points.is_empty() {
            self.points.push(curve(start));
        }
        for piece in 0..pieces {
            self.halve(&curve, at(piece), at(piece + 1), MOST_HALVINGS);
        }
        self.points.len() - before
    }

    fn halve(&mut self, curve: &impl Fn(f64) -> Point, start: f64, end: f64, halvings: u32) {
        let (from, to, middle) = (self.points[self.points.len() - 1], curve(end), (start + end) / 2.0);
        if halvings > 0 && (to - from).cross(curve(middle) - from).abs() > self.tolerance * from.distance(to) {
            self.halve(curve, start, middle, halvings - 1);
            self.halve(curve, middle, end, halvings - 1);
        } else {
            self.points.push(to);
        }
    }
}

/// The curve as chords, before its matrix.
pub(super) fn path(source: Source<'_>, curve: Entity<'_>, out: &mut Output) -> Found<Path> {
    let mut chords = Chords { points: Vec::new(), tolerance: out.tolerance.chord / source.factor };
    match curve.kind {
        Kind::CONIC => conic(curve, &mut chords),
        Kind::SPLINE => spline(source, curve, &mut chords, &mut out.budget)?,
        _ => b_spline(source, curve, &mut chords, &mut out.budget)?,
    }
    if chords.points.iter().any(|point| !point.length().is_finite()) {
        return Err(MALFORMED);
    }
    out.warn(WarningKind::Approximated, curve, "conics and splines, by chords");
    let tolerance = out.tolerance;
    let mut path =
        Path::through(chords.points.iter().map(|p| p.map(|length| tolerance.restored(source.converted(length)))));
    if let [first, _, _, .., last] = &mut path.points[..]
        && first.distance(*last) <= tolerance.same_place
    {
        *last = *first;
    }
    Ok(path)
}

fn spline(source: Source<'_>, spline: Entity<'_>, chords: &mut Chords, budget: &mut Budget) -> Found<()> {
    let segments = spline.count(4);
    for segment in 0..segments {
        let first = 6 + segments + 12 * segment;
        let cubic =
            |axis: usize, s: f64| (0..4).rev().fold(0.0, |sum, power| sum * s + spline.real(first + 4 * axis + power));
        let length = spline.real(6 + segment) - spline.real(5 + segment);
        require_flat(source, spline.real(14 + segments), [0.0, 0.3, 0.7, 1.0].map(|part| cubic(2, part * length)))?;
        let added = chords.follow(|s| Point::new(cubic(0, s), cubic(1, s)), 0.0, length, 3);
        budget.spend(added, spline.position())?;
    }
    Ok(())
}

fn b_spline(source: Source<'_>, spline: Entity<'_>, chords: &mut Chords, budget: &mut Budget) -> Found<()> {
    let (last, degree) = (spline.count(1), spline.count(2));
    if !(1..=HIGHEST_DEGREE.min(last)).contains(&degree) {
        return Err(MALFORMED);
    }
    let knot = |n: usize| spline.real(7 + n);
    let (weights, points) = (9 + last + degree, 10 + 2 * last + degree);
    require_flat(source, spline.real(points + 2), (0..=last).map(|n| spline.real(points + 3 * n + 2)))?;
    let range = spline.point(points + 3 * (last + 1));
    for span in degree..=last {
        // De Boor's algorithm, on points multiplied by their weights.
        let at = |t: f64| {
            let mut control = [(Point::ORIGIN, 0.0); HIGHEST_DEGREE + 1];
            for (weighted, n) in control.iter_mut().zip(span - degree..=span) {
                *weighted = (spline.point(points + 3 * n) * spline.real(weights + n), spline.real(weights + n));
            }
            for (round, n) in (1..=degree).flat_map(|round| (round..=degree).rev().map(move |n| (round, n))) {
                let low = knot(span - degree + n);
                let part = (t - low) / (knot(span + 1 + n - round) - low);
                let (a, b) = (control[n - 1], control[n]);
                control[n] = (a.0 + (b.0 - a.0) * part, a.1 + (b.1 - a.1) * part);
            }
            control[degree].0 * control[degree].1.recip()
        };
        let (start, end) = (knot(span).max(range.x), knot(span + 1).min(range.y));
        if start < end {
            budget.spend(chords.follow(at, start, end, degree), spline.position())?;
        }
    }
    Ok(())
}

/// A x² + B x y + C y² + D x + E y + F = 0, between two of its points.
fn conic(conic: Entity<'_>, chords: &mut Chords) {
    const PIECES: usize = 8;
    let [a, b, c, d, e, f] = [1, 2, 3, 4, 5, 6].map(|index| conic.real(index));
    // Turn the axes until B vanishes, and so that of A and C only A can.
    let (angle, mean, spread) = (b.atan2(a - c) / 2.0, (a + c) / 2.0, (a - c).hypot(b) / 2.0);
    let (angle, a, c) = if mean < 0.0 {
        (angle, mean + spread, mean - spread)
    } else {
        (angle + TAU / 4.0, mean - spread, mean + spread)
    };
    let turn = Placement::new(Point::ORIGIN, angle.to_degrees(), false);
    let [linear, from, to] = [Point::new(d, e), conic.point(8), conic.point(10)].map(turn.inverse().mapper());
    let centre = Point::new(-linear.x / (2.0 * a), -linear.y / (2.0 * c));
    let constant = a * centre.x * centre.x + c * centre.y * centre.y - f;
    let mut follow =
        |curve: &dyn Fn(f64) -> Point, start, end| chords.follow(|t| turn.apply(curve(t)), start, end, PIECES);
    if (a / c).abs() < 1e-12 {
        follow(&|y| Point::new(-(c * y * y + linear.y * y + f) / linear.x, y), from.y, to.y);
    } else if a * c > 0.0 {
        let radii = Point::new(constant / a, constant / c).map(f64::sqrt);
        let [start, end] =
            [from, to].map(|p| Point::new((p.x - centre.x) / radii.x, (p.y - centre.y) / radii.y).angle());
        let sweep = Some((end - start).rem_euclid(TAU)).filter(|&sweep| sweep > 1e-7).unwrap_or(TAU);
        follow(&|t| centre + Point::new(radii.x * t.cos(), radii.y * t.sin()), start, start + sweep);
    } else {
        // A hyperbola's branch, along the axis that it does not cross.
        let (from, to) = (from - centre, to - centre);
        let across = |along: f64, own: f64, other: f64, side: f64| {
            ((constant - other * along * along) / own).sqrt().copysign(side)
        };
        if constant / a > 0.0 {
            follow(&|y| centre + Point::new(across(y, a, c, from.x), y), from.y, to.y);
        } else {
            follow(&|x| centre + Point::new(x, across(x, c, a, from.y)), from.x, to.x);
        }
    }
}
