//! What a fabricator would find missing from the artwork, or out of place in it.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::report::Findings;
use super::rules::Rule;
use super::spot::{Subject, millimetres};
use crate::geometry::{Bounds, Path, Placement, Point};
use crate::lep::{Design, Drawn, Function, LevelId, Named, Owner, Role, Shape, ShortNames, Step};
use crate::warning::Position;

/// Artwork may lie this far beyond the box around the outline, as the legend of a connector does.
const OVERHANG_MM: f64 = 25.0;

/// The levels that a fabricator is sent unless the user chooses others.
pub fn fabricated_levels(design: &Design) -> Vec<LevelId> {
    let is_fabricated = |&id: &LevelId| {
        let level = &design.levels[id];
        level.is_copper()
            || matches!(level.function, Function::SolderMask | Function::SolderPasteMask | Function::Silkscreen)
    };
    design.source_levels().filter(is_fabricated).collect()
}

pub fn check(design: &Design, names: &ShortNames<'_>, levels: &[LevelId], findings: &mut Findings) {
    let mut chosen = vec![false; design.levels.len()];
    for level in levels {
        chosen[level.index()] = true;
    }
    let (mut used, mut has_artwork) = (vec![false; design.levels.len()], Vec::new());
    for step in design.steps.iter() {
        let mut survey = Survey::new(Subject { design, step, names });
        design.draw_step(step, &mut |drawn| {
            let Some(level) = drawn.level else { return };
            match drawn.role {
                Role::LayerOutline | Role::Keep { .. } | Role::SlotIsland => {}
                Role::Slot { .. } => {
                    let bounds = drawn.bounds();
                    survey.add_extent(level, bounds, bounds.centre(), survey.position_of(&drawn));
                }
                _ => {
                    used[level.index()] = true;
                    if chosen[level.index()] {
                        survey.add_shape(&drawn, level, findings);
                    }
                }
            }
        });
        survey.add_holes();
        survey.report_strays(findings);
        survey.check_copies(findings);
        has_artwork.push(survey.has_artwork || step.repeats.iter().any(|copy| has_artwork[copy.step.index()]));
    }
    // A file that holds only a stack-up or a BOM is no board, and lacks nothing.
    if has_artwork.contains(&true) {
        report_empty_layers(design, names, levels, &used, findings);
    }
    for step in design.top_steps().into_iter().filter(|id| has_artwork[id.index()]).map(|id| &design.steps[id]) {
        if design.outline(step).next().is_none() {
            let message =
                format_args!("step {} has artwork, but no edge to cut along", names.of(Named::Step, step.name));
            findings.add(Rule::BoardNoOutline, step.position, message);
        }
    }
}

fn report_empty_layers(
    design: &Design,
    names: &ShortNames<'_>,
    levels: &[LevelId],
    used: &[bool],
    findings: &mut Findings,
) {
    // Several levels can make up one physical layer.
    let copper = design.copper_levels().into_iter();
    let mut done: FxHashSet<_> = copper.filter(|id| used[id.index()]).map(|id| design.levels[id].layer).collect();
    for level in levels.iter().map(|&id| &design.levels[id]).filter(|level| level.is_copper()) {
        if done.insert(level.layer) {
            let message = format_args!("layer {} is listed, but has nothing on it", names.of(Named::Layer, level.name));
            findings.add(Rule::CopperMissing, Position::File, message);
        }
    }
}

/// What lies too far out on one level.
struct Strays {
    count: u64,
    /// How far the farthest reaches, and where that one is.
    distance: f64,
    at: Point,
    position: Position,
}

/// One walk over a step.
struct Survey<'a> {
    subject: Subject<'a>,
    /// The box around the outline; empty if there is none.
    edge: Bounds,
    has_artwork: bool,
    strays: BTreeMap<LevelId, Strays>,
    /// Shapes of figures and padstacks are met many times.
    known: FxHashMap<*const Shape, Bounds>,
}

impl<'a> Survey<'a> {
    fn new(subject: Subject<'a>) -> Self {
        let edge = edge_of(subject.design, subject.step);
        Self { subject, edge, has_artwork: false, strays: BTreeMap::new(), known: FxHashMap::default() }
    }

    /// How far a box reaches beyond the edge, if that is too far.
    fn excess(&self, bounds: Bounds) -> Option<f64> {
        let (below, above) = (self.edge.min - bounds.min, bounds.max - self.edge.max);
        let distance = below.x.max(below.y).max(above.x).max(above.y);
        Some(distance).filter(|_| !self.edge.is_empty() && distance * self.subject.design.unit.mm() > OVERHANG_MM)
    }

    fn add_shape(&mut self, drawn: &Drawn<'a>, level: LevelId, findings: &mut Findings) {
        self.has_artwork = true;
        let own = if drawn.placement == Placement::IDENTITY {
            drawn.shape.bounds()
        } else {
            *self.known.entry(drawn.shape).or_insert_with(|| drawn.shape.bounds())
        };
        let bounds = drawn.placement.apply_bounds(own);
        let position = self.position_of(drawn);
        // A runaway arc is best found by its start, which is still on the board.
        let at = match drawn.shape {
            Shape::Curve(path, _) => drawn.placement.apply(path.points[0]),
            Shape::Area(area) => drawn.placement.apply(area.outer.points[0]),
            _ => bounds.centre(),
        };
        self.add_extent(level, bounds, at, position);
        if let Shape::Text(text) = drawn.shape {
            let spot = self.subject.spot(&[], Some(level), at);
            let message = format!("\"{}\" {}", &self.subject.design.names[text.string], self.subject.place(&spot));
            findings.add_on_board(Rule::BoardTextFont, position, message, Some(spot));
        }
    }

    fn position_of(&self, drawn: &Drawn) -> Position {
        match drawn.owner {
            Owner::Item(index) => self.subject.step.items[index].position,
            Owner::Site(site) => self.subject.step.sites[site].position,
        }
    }

    fn add_holes(&mut self) {
        for (site, hole) in self.subject.design.holes(self.subject.step) {
            self.add_extent(hole.level, Bounds::of([hole.at]), hole.at, self.subject.step.sites[site].position);
        }
    }

    fn add_extent(&mut self, level: LevelId, bounds: Bounds, at: Point, position: Position) {
        let Some(distance) = self.excess(bounds) else { return };
        let strays = self.strays.entry(level).or_insert(Strays { count: 0, distance, at, position });
        if distance > strays.distance {
            *strays = Strays { distance, at, position, ..*strays };
        }
        strays.count += 1;
    }

    fn report_strays(&self, findings: &mut Findings) {
        for (&level, &Strays { count, distance, at, position }) in &self.strays {
            let spot = self.subject.spot(&[], Some(level), at);
            let more = if count > 1 { format!(" ({count} shapes in all)") } else { String::new() };
            let message = format!("a shape {} {}{more}", self.subject.place(&spot), self.reaches(distance));
            findings.add_on_board(Rule::BoardFarArtwork, position, message, Some(spot));
        }
    }

    /// The boards of a panel are artwork of that panel.
    fn check_copies(&self, findings: &mut Findings) {
        let mut edges = FxHashMap::default();
        for copy in &self.subject.step.repeats {
            let board = &self.subject.design.steps[copy.step];
            let edge = *edges.entry(copy.step).or_insert_with(|| edge_of(self.subject.design, board));
            let bounds = copy.placement.apply_bounds(edge);
            if let Some(distance) = self.excess(bounds) {
                let spot = self.subject.spot(&[], None, bounds.centre());
                let name = self.subject.names.of(Named::Step, board.name);
                let message = format!("the copy of {name} {} {}", self.subject.place(&spot), self.reaches(distance));
                findings.add_on_board(Rule::BoardFarArtwork, self.subject.step.position, message, Some(spot));
            }
        }
    }

    fn reaches(&self, distance: f64) -> String {
        let (distance, step) = (millimetres(self.subject.design, distance), self.subject.name());
        format!("reaches {distance:.0} mm beyond the outline of {step}")
    }
}

fn edge_of(design: &Design, step: &Step) -> Bounds {
    design.outline(step).map(Path::bounds).fold(Bounds::EMPTY, Bounds::union)
}
