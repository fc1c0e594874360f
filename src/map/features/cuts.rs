//! What is milled out of a board: each SlotCavity, and the shapes that a rout layer draws.

use super::edge::{KnownCuts, join_curves};
use super::roles::{add_closed_curve, blank_artwork_from, shown_from, shown_on};
use super::sets::StepDrawing;
use crate::geometry::{LineEnd, Path, Placement, Region, Segment, Stroke};
use crate::ipc::xml::{self, LayerFunction, PlatingStatus};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Flash, FlashForm, Function, Item, LevelId, Reach, Role, Shape, Side};
use crate::map::artwork::{Painter, Pen};
use crate::map::connectivity::{Pad, plating};
use crate::map::context::Forward;
use crate::map::layers::Layers;
use crate::warning::{Position, WarningKind};

/// No router bit is thinner, in millimetres. A thinner line on a rout layer draws the edge of an opening.
const THINNEST_BIT_MM: f64 = 0.3;
/// The share of a cut that must lie in the board. One with less is the router's path around it.
const SHARE_IN_BOARD: f64 = 0.02;

/// The edge of one opening, and of what stays inside it.
struct Cut {
    edge: Path,
    islands: Vec<Path>,
}

impl From<Path> for Cut {
    fn from(edge: Path) -> Self {
        Self { edge, islands: Vec::new() }
    }
}

impl Cut {
    fn of_solid(shape: &Shape) -> Option<Self> {
        match shape {
            Shape::Area(area) => Some(Self { edge: area.outer.clone(), islands: area.islands.clone() }),
            Shape::Flash(flash) => Self::of_solid(&Shape::Area(Box::new(flash.to_area()))),
            _ => None,
        }
    }

    fn draw(self, painter: &mut Painter, level: Option<LevelId>, position: Position, role: Role) {
        add_closed_curve(painter, self.edge, level, position, role);
        for island in self.islands {
            add_closed_curve(painter, island, level, position, Role::SlotIsland);
        }
    }
}

/// The exact edge of a straight stroke with round ends, which is what most slots are.
fn canoe(path: &Path, stroke: Stroke) -> Option<Path> {
    let Some(Segment::Line { from, to }) =
        path.segments().next().filter(|_| path.points.len() == 2 && stroke.end == LineEnd::Round)
    else {
        return None;
    };
    let form = FlashForm::Canoe { length: from.distance(to) + stroke.width, width: stroke.width };
    Some(
        Flash { form, at: (from + to) * 0.5, rotation: Placement::normal_angle((to - from).angle().to_degrees()) }
            .to_area()
            .outer,
    )
}

/// What a router removes along these widened curves. One that runs in a loop leaves what is inside.
fn routed(cx: &Forward, strokes: &[&Shape]) -> Vec<Cut> {
    if let [Shape::Curve(path, Some(stroke))] = strokes
        && let Some(edge) = canoe(path, *stroke)
    {
        return vec![edge.into()];
    }
    let rings: Vec<_> = strokes.iter().flat_map(|shape| shape.rings(cx.tolerance)).collect();
    let edges = Region::union_of(&rings, cx.tolerance).into_simple_rings(cx.tolerance);
    edges.into_iter().map(|edge| Path::polygon(edge).into()).collect()
}

/// How far what is cut on this level goes, by its layer's Span.
fn reach_of_level(cx: &mut Forward, layers: &Layers, level: Option<LevelId>) -> Reach {
    match level.and_then(|level| layers.span_element(level)).map(|span| layers.span(cx, span)) {
        Some((first, last)) if (first, last) != layers.through => Reach::Layers(first, last),
        _ => Reach::Through,
    }
}

/// How far a SlotCavity goes: by its MaterialCut or MaterialLeft, else by its layer.
fn reach_of_slot(cx: &mut Forward, layers: &Layers, slot: Element, level: Option<LevelId>) -> Reach {
    let by_level = reach_of_level(cx, layers, level);
    let Some(stated) = slot.children().find(|child| matches!(child.tag(), Tag::MaterialCut | Tag::MaterialLeft)) else {
        return by_level;
    };
    let start = stated.name(Attr::StartCutLayer).map(|name| layers.find(name).and_then(|level| layers.get(level).side));
    let from = match (start, by_level) {
        (Some(Some(side)), _) => side,
        (Some(None), _) => {
            cx.warn(
                WarningKind::Approximated,
                stated,
                "a cavity that starts on no outer layer, whose depth is not used",
            );
            return if by_level == Reach::Through { Reach::Unknown } else { by_level };
        }
        (None, Reach::Layers(first, last)) if first > 1 && last == layers.through.1 => Side::Bottom,
        (None, _) => level.and_then(|level| layers.get(level).side).unwrap_or(Side::Top),
    };
    match (stated.tag(), stated.number(Attr::Depth), stated.number(Attr::Thickness)) {
        (Tag::MaterialCut, Some(depth), _) if depth > 0.0 => Reach::Depth { from, depth },
        (Tag::MaterialLeft, _, Some(left)) if left > 0.0 => Reach::Floor { from, left },
        (Tag::MaterialLeft, _, Some(0.0)) => Reach::Through,
        _ => {
            cx.warn(WarningKind::MissingValue, stated, "the depth of a cavity");
            if by_level == Reach::Through { Reach::Unknown } else { by_level }
        }
    }
}

/// An Outline is the slot's closed curve itself. Any other shape is blanked, and its edge derived.
pub fn draw_slot<'a>(painter: &mut Painter<'_, 'a>, layers: &Layers, element: Element<'a>, pen: Pen) {
    let reach = reach_of_slot(painter.cx, layers, element, pen.level);
    let role = Role::Slot { plated: plating(painter.cx, element) != PlatingStatus::Nonplated, reach };
    let start = painter.canvas.pieces.len();
    painter.draw(element, Pen { role, ..pen });
    let shown: Vec<_> = shown_from(painter, start).into_iter().map(|piece| piece.item).collect();
    blank_artwork_from(painter, start);
    let (mut cuts, mut strokes, mut hairlines) = (Vec::new(), Vec::new(), Vec::new());
    for item in &shown {
        match &item.shape {
            Shape::Curve(_, Some(stroke)) if stroke.width > 0.0 => strokes.push(&item.shape),
            // Lines and arcs of no width run around the edge together.
            Shape::Curve(path, _) => hairlines.push(path.clone()),
            shape => cuts.extend(Cut::of_solid(shape)),
        }
    }
    let loops = join_curves(painter.cx, hairlines, element.position());
    cuts.extend(loops.closed.into_iter().map(Cut::from));
    cuts.extend(routed(painter.cx, &strokes));
    for cut in cuts {
        cut.draw(painter, pen.level, element.position(), role);
    }
    if loops.has_strays || painter.canvas.pieces[start..].iter().all(|piece| piece.item.role != role) {
        painter.cx.warn(WarningKind::DegenerateShape, element, "a slot with no closed edge");
    }
}

/// Derives a slot from each shape that a rout layer draws in the board, whose edge is `outline`. On a panel, the
/// router's path around the board is cut too.
pub fn cut_rout_layers(drawing: &mut StepDrawing, outline: &[Path], is_on_panel: bool) {
    let levels = &drawing.painter.cx.design.levels;
    let is_for_cuts = |level: &LevelId| levels[*level].function == Function::DrilledHoles;
    let cutting: Vec<_> = levels.ids().filter(|level| is_for_cuts(level) && drawing.runs.contains_key(level)).collect();
    let is_bare = |pad: &&Pad| is_for_cuts(&pad.level) && drawing.groups.list[pad.group].holes.is_empty();
    for pad in Vec::from_iter(drawing.groups.pads.iter().filter(is_bare)) {
        drawing.painter.cx.warn(
            WarningKind::Approximated,
            pad.element,
            "a Pad on a drill or rout layer, which is not cut",
        );
    }
    for level in cutting {
        let shown = shown_on(&mut drawing.painter, level);
        let Some(position) = shown.first().map(|item| item.position) else { continue };
        let known = KnownCuts::of_step(drawing, outline);
        let painter = &mut drawing.painter;
        let cuts = cuts_in_board(painter.cx, &shown, &known, outline, is_on_panel);
        let name = painter.cx.design.names[painter.cx.design.levels[level].name].to_owned();
        let layer = drawing.layers.get(level).element.and_then(Element::cast::<xml::Layer>);
        // A drill layer may also hold symbols and a legend.
        if layer.and_then(|layer| layer.layer_function()) == Some(LayerFunction::Drill) {
            if !cuts.is_empty() {
                let subject =
                    format_args!("shapes on drill layer \"{name}\" that are no Hole or slot, which are not cut");
                painter.cx.warnings.add(WarningKind::Approximated, position, subject);
            }
            continue;
        }
        if outline.is_empty() && !is_on_panel {
            let subject = format_args!("a Profile, without which the shapes on rout layer \"{name}\" are not cut");
            painter.cx.warnings.add(WarningKind::MissingValue, position, subject);
        }
        if cuts.is_empty() {
            continue;
        }
        let subject = format_args!("the plating of the shapes on rout layer \"{name}\", which are cut unplated");
        painter.cx.warnings.add(WarningKind::MissingValue, position, subject);
        let role = Role::Slot { plated: false, reach: reach_of_level(painter.cx, drawing.layers, Some(level)) };
        let start = painter.canvas.pieces.len();
        for cut in cuts {
            cut.draw(painter, Some(level), position, role);
        }
        // The way back takes a derived edge for that of the noted item before it, which must be no SlotCavity.
        let pieces = &mut painter.canvas.pieces;
        let is_drawing = |item: &Item| item.level == Some(level) && item.role == Role::Artwork && !item.blanked;
        if let Some(first) = pieces.iter().position(|piece| is_drawing(&piece.item)) {
            let added = pieces.len() - start;
            pieces[first + 1..].rotate_right(added);
        }
    }
}

fn cuts_in_board(cx: &mut Forward, shown: &[Item], known: &KnownCuts, outline: &[Path], is_on_panel: bool) -> Vec<Cut> {
    let (mut cuts, mut thin) = (Vec::new(), Vec::new());
    for item in shown {
        match &item.shape {
            Shape::Curve(path, _) if path.is_closed() && known.has(path) => {}
            Shape::Curve(_, Some(stroke)) if stroke.width * cx.design.unit.mm() >= THINNEST_BIT_MM => {
                cuts.extend(routed(cx, &[&item.shape]))
            }
            Shape::Curve(path, _) => thin.push(path.clone()),
            shape => cuts.extend(Cut::of_solid(shape)),
        }
    }
    let position = shown[0].position;
    let loops = join_curves(cx, thin, position);
    if loops.has_strays {
        cx.warnings.add(WarningKind::DegenerateShape, position, "thin open lines on a rout layer, which are not cut");
    }
    let solids = KnownCuts::new(cx, cuts.iter().map(|cut| &cut.edge));
    cuts.extend(loops.closed.into_iter().filter(|edge| !solids.has(edge)).map(Cut::from));
    let board = Region::even_odd(outline, cx.tolerance);
    let vertices: usize = board.rings().map(Vec::len).sum();
    cuts.retain(|cut| {
        if known.has(&cut.edge) || !cx.afford(vertices / 16, position) {
            return false;
        }
        let window = cut.edge.bounds().grown(cx.tolerance.chord);
        let nearby: Vec<_> = board.rings().map(|ring| window.clip_ring(ring)).collect();
        let whole = Region::enclosed(&cut.edge, &[], cx.tolerance);
        let inside = whole.area() - Region::difference_of(whole.rings(), &nearby, cx.tolerance).area();
        let takes_the_board = !board.is_empty() && inside >= (1.0 - SHARE_IN_BOARD) * board.area();
        (is_on_panel || inside > SHARE_IN_BOARD * whole.area()) && !takes_the_board
    });
    cuts
}
