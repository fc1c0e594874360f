//! The parts of a board's edge that only its outline layer draws.
//!
//! The Profile is the authority. But some exporters write none, and KiCad's holds only the first
//! board of several and may lack a window.

use super::loops::{Loops, loops_of, same_box};
use super::roles::{add_closed_curve, shown_on};
use super::sets::StepDrawing;
use crate::geometry::{Bounds, BoxIndex, Path, Region, perimeter, signed_area};
use crate::lep::{Function, Item, LevelId, Own, Role, Shape};
use crate::map::context::{Bound, Forward};
use crate::warning::{Position, WarningKind};

/// How far apart the ends of two lines of an outline may be, in millimetres.
const GAP_MM: f64 = 0.02;
/// How far apart two drawings of one curve may be, in millimetres. One may follow the side of the other's line.
const SAME_CURVE_MM: f64 = 0.2;
/// How many lines that end at one point, or curves around one point, are compared.
const CROWD: usize = 64;

pub fn join_curves(cx: &mut Forward, curves: Vec<Path>, position: Position) -> Loops {
    let crowd = Bound::new(CROWD, "lines that end at one point");
    let loops = loops_of(curves, GAP_MM / cx.design.unit.mm(), &crowd);
    crowd.report(cx.warnings, position);
    loops
}

/// Closed curves that are cut already, so that another drawing of one is not cut again.
pub struct KnownCuts {
    curves: Vec<Measure>,
    index: BoxIndex,
    margin: f64,
    chord: f64,
}

#[derive(Clone, Copy)]
struct Measure {
    bounds: Bounds,
    area: f64,
}

impl KnownCuts {
    pub fn new<'c>(cx: &Forward, curves: impl Iterator<Item = &'c Path>) -> Self {
        let chord = cx.tolerance.chord;
        let measure =
            |curve: &Path| Measure { bounds: curve.bounds(), area: signed_area(&curve.flattened(chord)).abs() };
        let curves: Vec<_> = curves.map(measure).collect();
        let index = BoxIndex::new(curves.iter().map(|curve| Bounds::of([curve.bounds.centre()])).enumerate());
        Self { curves, index, margin: SAME_CURVE_MM / cx.design.unit.mm(), chord }
    }

    /// The outline, slots and holes of the step.
    pub fn of_step(drawing: &StepDrawing, outline: &[Path]) -> Self {
        let items = drawing.painter.canvas.pieces.iter().map(|piece| &piece.item);
        let slots = items
            .filter(|item| matches!((item.role, item.blanked), (Role::Slot { .. }, _) | (Role::LayerOutline, true)))
            .filter_map(|item| item.shape.boundary());
        let holes = drawing.groups.list.iter().flat_map(|group| &group.holes);
        let others: Vec<_> = slots.chain(holes.map(|hole| Path::circle(hole.at, hole.diameter / 2.0))).collect();
        Self::new(drawing.painter.cx, outline.iter().chain(&others))
    }

    /// The index of the first curve that is this one again.
    fn find(&self, curve: &Path) -> Option<usize> {
        let (bounds, ring) = (curve.bounds(), curve.flattened(self.chord));
        let (area, slack) = (signed_area(&ring).abs(), self.margin * perimeter(&ring));
        let is_same = |&known: &usize| {
            same_box(self.curves[known].bounds, bounds, self.margin) && (self.curves[known].area - area).abs() <= slack
        };
        // To miss a twin among so many costs only a cut that is made twice.
        self.index.meeting(Bounds::of([bounds.centre()]).grown(self.margin)).take(CROWD).filter(is_same).min()
    }

    pub fn has(&self, curve: &Path) -> bool {
        self.find(curve).is_some()
    }
}

/// Adds to `outline`, and to the canvas, the closed curves of the outline layers that the Profile lacks.
pub fn complete_edge(drawing: &mut StepDrawing, outline: &mut Vec<Path>, is_panel: bool) {
    // A panel's outline layer also shows its boards, which have edges of their own.
    if is_panel && !outline.is_empty() {
        return;
    }
    let design = &drawing.painter.cx.design;
    let is_outline_layer = |&level: &LevelId| {
        design.levels[level].function == Function::SubstrateOutline && drawing.runs.contains_key(&level)
    };
    for level in design.levels.ids().filter(is_outline_layer).collect::<Vec<_>>() {
        let shown = shown_on(&mut drawing.painter, level);
        let Some(position) = shown.first().map(|item| item.position) else { continue };
        let loops = distinct_loops(drawing.painter.cx, &shown, position);
        let known = KnownCuts::of_step(drawing, outline);
        let cx = &mut *drawing.painter.cx;
        let layer = OutlineLayer { name: cx.design.names[cx.design.levels[level].name].to_owned(), position };
        let added = if outline.is_empty() {
            layer.whole_edge(cx, loops, &known)
        } else {
            layer.missing_from(cx, outline, loops, &known)
        };
        for curve in added {
            let own =
                drawing.layers.own_level(drawing.painter.cx, if is_panel { Own::PanelOutline } else { Own::Outline });
            outline.push(curve.clone());
            add_closed_curve(&mut drawing.painter, curve, Some(own), position, Role::LayerOutline);
        }
    }
}

/// The closed curves that these shapes draw, each once: a hollow shape comes with a line around it.
fn distinct_loops(cx: &mut Forward, shown: &[Item], position: Position) -> Loops {
    let mut curves = Vec::new();
    for item in shown {
        match &item.shape {
            Shape::Curve(path, _) => curves.push(path.clone()),
            Shape::Area(area) => curves.extend([&area.outer].into_iter().chain(&area.islands).cloned()),
            // A line of no length is a dot, which is no hole.
            Shape::Flash(_) if item.shape.bounds().size().x * cx.design.unit.mm() <= 2.0 * SAME_CURVE_MM => {}
            shape => curves.extend(shape.boundary()),
        }
    }
    let Loops { closed, has_strays } = join_curves(cx, curves, position);
    let all = KnownCuts::new(cx, closed.iter());
    let firsts = closed.iter().enumerate().filter(|&(index, curve)| all.find(curve).is_none_or(|first| first >= index));
    Loops { closed: firsts.map(|(_, curve)| curve.clone()).collect(), has_strays }
}

struct OutlineLayer {
    name: String,
    position: Position,
}

impl OutlineLayer {
    fn warn(&self, cx: &mut Forward, kind: WarningKind, before: &str, after: &str) {
        cx.warnings.add(kind, self.position, format_args!("{before} outline layer \"{}\"{after}", self.name));
    }

    /// The edge of a step that has no Profile.
    fn whole_edge(&self, cx: &mut Forward, loops: Loops, known: &KnownCuts) -> Vec<Path> {
        let mut curves: Vec<_> = loops.closed.into_iter().filter(|curve| !known.has(curve)).collect();
        let extent = |curve: &&Path| curve.bounds().size().length();
        let Some(largest) = curves.iter().max_by(|a, b| extent(a).total_cmp(&extent(b))).cloned() else {
            self.warn(cx, WarningKind::DegenerateShape, "the lines of", ", which do not close");
            return Vec::new();
        };
        self.warn(cx, WarningKind::MissingValue, "the Profile, taken from", "");
        if loops.has_strays {
            // The layer also holds lettering or dimensions, whose closed strokes are no cuts.
            self.warn(
                cx,
                WarningKind::DegenerateShape,
                "open lines on",
                ", of which only the largest closed curve counts",
            );
            curves = vec![largest];
        }
        curves
    }

    /// The windows and further boards that the Profile, whose curves are `outline`, leaves out.
    fn missing_from(&self, cx: &mut Forward, outline: &[Path], loops: Loops, known: &KnownCuts) -> Vec<Path> {
        let profile = KnownCuts::new(cx, outline.iter());
        let is_same_edge = !loops.has_strays && loops.closed.iter().any(|curve| profile.has(curve));
        let extra: Vec<_> = loops.closed.into_iter().filter(|curve| !known.has(curve)).collect();
        if extra.is_empty() {
            return extra;
        }
        let mut added = Vec::new();
        let sides = if is_same_edge { sides_of(cx, outline, &extra) } else { vec![None; extra.len()] };
        for (curve, is_inside) in extra.into_iter().zip(sides) {
            let (before, after) = match is_inside {
                Some(true) => ("a window on", " that the Profile lacks, which is cut"),
                Some(false) => ("a further board on", " that the Profile lacks, which is added"),
                None => ("a closed curve on", " that the Profile lacks, which is not cut"),
            };
            self.warn(cx, WarningKind::Contradiction, before, after);
            if is_inside.is_some() {
                added.push(curve);
            }
        }
        added
    }
}

/// For each curve, whether it lies inside the board or outside it; none if it crosses or surrounds the edge.
fn sides_of(cx: &Forward, outline: &[Path], curves: &[Path]) -> Vec<Option<bool>> {
    let board = Region::even_odd(outline, cx.tolerance);
    let rings: Vec<_> = curves.iter().map(|curve| curve.flattened(cx.tolerance.chord)).collect();
    let mut located = board.locate(&rings.concat()).into_iter();
    let mut sides = Vec::new();
    for ring in &rings {
        let inside = located.by_ref().take(ring.len()).flatten().count();
        let surrounds = Bounds::of(ring.iter().copied()).contains(board.bounds().centre())
            && Region::enclosed(&Path::polygon(ring.iter().copied()), &[], cx.tolerance).contains(outline[0].points[0]);
        sides.push(if inside == ring.len() {
            Some(true)
        } else if inside == 0 && !surrounds {
            Some(false)
        } else {
            None
        });
    }
    sides
}
