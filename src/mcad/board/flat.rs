//! The `flat` profile: outlines and holes as curves, and each layer's artwork as planar faces.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::openings::{self, Opening};
use super::substrate::{self, Cut};
use super::{Job, cutouts, in_mm, lettering, nothing_to_build, placement_in_mm, too_many_vertices};
use crate::error::Result;
use crate::geometry::{Path, Placement, Region, Ring, Unit, fitted};
use crate::lep::{Design, Facing, LevelId, Named, Role, Shape, StepId};
use crate::limits;
use crate::mcad::model::{Drawing, Level, Style};
use crate::mcad::shape::{self, Face};
use crate::warning::{WarningKind, Warnings};

/// For the layers that the source gives no colour.
const PALETTE: [[u8; 3]; 8] = [
    [200, 52, 52],
    [77, 127, 196],
    [110, 180, 90],
    [214, 150, 50],
    [160, 100, 200],
    [60, 180, 180],
    [210, 110, 160],
    [150, 150, 70],
];

pub fn flat(job: &Job, levels: &[LevelId], warnings: &mut Warnings) -> Result<Drawing> {
    let design = job.design;
    let mut levels = if levels.is_empty() { default_levels(design) } else { levels.to_vec() };
    let mut seen = BTreeSet::new();
    levels.retain(|&level| seen.insert(level));
    let sheet = Sheet::new(job, warnings);
    let mut drawing = Drawing { name: job.product(), levels: sheet.outlines_and_holes(warnings).into() };
    let layers: Vec<_> = levels.par_iter().map(|&level| sheet.layer(level)).collect();
    for ((level, layer), spare) in levels.into_iter().zip(layers).zip(PALETTE.iter().cycle()) {
        let name = &design.names[design.levels[level].name];
        let layer = layer.ok_or_else(|| too_many_vertices(name))?;
        let colour = *job.catalog.colours.get(name).unwrap_or(spare);
        let style = Style { name: job.names.of_text(Named::Layer, name).to_owned(), colour };
        drawing.levels.push(Level {
            style,
            faces: layer.faces,
            curves: vec![(layer.lines, vec![Placement::IDENTITY])],
        });
        warnings.merge(layer.warnings.as_slice());
    }
    let is_blank = |level: &Level| level.faces.is_empty() && level.curves.iter().all(|(curves, _)| curves.is_empty());
    if drawing.levels.iter().all(is_blank) {
        return Err(nothing_to_build());
    }
    job.warn_of_overlaid_steps(warnings);
    Ok(drawing)
}

/// All copper. A stencil or a plain drawing has none, and then all that it shows is wanted.
fn default_levels(design: &Design) -> Vec<LevelId> {
    let copper = design.copper_levels();
    if !copper.is_empty() {
        return copper;
    }
    let mut shown = BTreeSet::new();
    for step in design.steps.iter() {
        design.draw_step(step, &mut |drawn| shown.extend(drawn.level.filter(|_| drawn.role == Role::Artwork)));
    }
    shown.into_iter().collect()
}

/// Every step, where it lies.
struct Sheet<'a> {
    design: &'a Design,
    /// For each step, its copies' places in millimetres.
    copies: Vec<Vec<Placement>>,
    openings: Vec<Vec<Opening>>,
    /// For each panel, what its outline takes from the boards on it.
    cutouts: Vec<Vec<Cut>>,
}

#[derive(Default)]
struct Layer {
    faces: Vec<Face>,
    /// What has no width, and so no face.
    lines: Vec<Path>,
    warnings: Warnings,
}

impl<'a> Sheet<'a> {
    fn new(job: &Job<'a>, warnings: &mut Warnings) -> Self {
        let design = job.design;
        let mut copies = vec![Vec::new(); design.steps.len()];
        for top in design.top_steps() {
            let mut add = |id: StepId, placement| copies[id.index()].push(placement_in_mm(design, placement));
            design.each_copy(top, Placement::IDENTITY, &mut add);
        }
        let openings = design.steps.ids().map(|id| openings::of(job, id, warnings)).collect();
        let cutouts = design.steps.ids().map(|id| cutouts::into_boards(design, id)).collect();
        Self { design, copies, openings, cutouts }
    }

    fn outlines_and_holes(&self, warnings: &mut Warnings) -> [Level; 3] {
        let styles =
            [("Outline", [200, 180, 40]), ("Plated holes", [130, 130, 140]), ("Unplated holes", [40, 170, 200])];
        let mut levels = styles.map(|(name, colour)| Level {
            style: Style { name: name.to_owned(), colour },
            faces: Vec::new(),
            curves: Vec::new(),
        });
        for (id, step) in self.design.steps.entries() {
            let outline = substrate::outline(self.design, step);
            if outline.is_empty() && step.repeats.is_empty() {
                let subject = format_args!("the outline of step {:?} (none is drawn)", &self.design.names[step.name]);
                warnings.add(WarningKind::MissingValue, step.position, subject);
            }
            let holes = |plated: bool| {
                let cuts = self.openings[id.index()].iter().map(|opening| &opening.cut);
                cuts.filter(|cut| cut.plated == plated).flat_map(Cut::curves).cloned().collect()
            };
            for (level, curves) in levels.iter_mut().zip([outline, holes(true), holes(false)]) {
                level.curves.push((curves, self.copies[id.index()].clone()));
            }
        }
        levels
    }

    /// `None` if it is past the limit.
    fn layer(&self, level: LevelId) -> Option<Layer> {
        let tolerance = Unit::Millimetre.tolerance();
        let mut layer = Layer::default();
        let (mut material, mut removed) = (Vec::new(), Vec::new());
        let mut allowance = limits::FLAT_VERTICES;
        for id in self.design.steps.ids() {
            for facing in Facing::BOTH {
                let level = facing.level(self.design, level);
                let copies: Vec<_> =
                    self.copies[id.index()].iter().filter(|copy| Facing::of(**copy) == facing).collect();
                if copies.is_empty() {
                    continue;
                }
                let (rings, lines) = self.artwork(id, level, allowance / copies.len(), &mut layer.warnings)?;
                let openings = self.openings[id.index()].iter().filter(|own| own.pierces(&self.design.levels[level]));
                let cuts = openings.map(|opening| &opening.cut).chain(&self.cutouts[id.index()]);
                let cuts: Vec<_> =
                    cuts.flat_map(|cut| Region::enclosed(&cut.outer, &cut.islands, tolerance).into_rings()).collect();
                allowance = allowance.checked_sub(copies.len() * (vertices(&rings, &lines) + vertices(&cuts, &[])))?;
                for copy in copies {
                    material.extend(rings.iter().map(|ring| copy.apply_ring(ring)));
                    removed.extend(cuts.iter().map(|ring| copy.apply_ring(ring)));
                    layer.lines.extend(lines.iter().map(|line| line.placed(*copy)));
                }
            }
        }
        let curve = |ring: &Ring| Some(fitted(&Path::polygon(ring.iter().copied()), 1.1 * tolerance.chord));
        layer.faces = shape::faces(Region::difference_of(&material, &removed, tolerance), curve);
        Some(layer)
    }

    /// Rings around what a step covers on a level, and the curves there that cover nothing; `None` if
    /// they have more than `most` vertices.
    fn artwork(
        &self,
        id: StepId,
        level: LevelId,
        most: usize,
        warnings: &mut Warnings,
    ) -> Option<(Vec<Ring>, Vec<Path>)> {
        let (design, step) = (self.design, &self.design.steps[id]);
        let (mut rings, mut lines, mut count) = (Vec::new(), Vec::new(), 0);
        design.draw_step(step, &mut |drawn| {
            if drawn.level != Some(level) || matches!(drawn.role, Role::Slot { .. } | Role::SlotIsland) || count > most
            {
                return;
            }
            let before = (rings.len(), lines.len());
            let line = |path: &Path| in_mm(design, path.placed(drawn.placement));
            match drawn.shape {
                Shape::Text(text) => {
                    let strokes = lettering::strokes(design, text, drawn.placement, step.position, warnings);
                    rings.extend(strokes.iter().map(|(path, stroke)| stroke.around(path, design.tolerance().chord)));
                }
                Shape::Curve(path, stroke) if stroke.is_none_or(|stroke| stroke.width <= 0.0) => lines.push(line(path)),
                Shape::Area(area) if !area.solid => {
                    lines.extend([&area.outer].into_iter().chain(&area.islands).map(line))
                }
                _ => rings.extend(drawn.rings(design)),
            }
            count += vertices(&rings[before.0..], &lines[before.1..]);
        });
        for p in rings.iter_mut().flatten() {
            *p = *p * design.unit.mm();
        }
        (count <= most).then_some((rings, lines))
    }
}

fn vertices(rings: &[Ring], lines: &[Path]) -> usize {
    rings.iter().map(Vec::len).chain(lines.iter().map(|line| line.points.len())).sum()
}
