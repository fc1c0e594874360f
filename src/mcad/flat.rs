//! The `flat` profile: outlines and holes as curves, and each layer's artwork as planar faces.

use std::collections::BTreeSet;
use std::io::Write;

use jiff::Timestamp;
use rayon::prelude::*;

use super::drawing::Drawing;
use super::in_mm;
use super::model::{nothing_to_build, warn_of_overlaid_steps};
use super::section::{self, Face, fitted};
use super::substrate::{self, Cut, placement_in_mm};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Lettering, Path, Placement, Point, Region, Ring, Tolerance, Unit};
use crate::lep::{Catalog, Design, Facing, LevelId, Role, Shape, Side, StepId};
use crate::limits;
use crate::warning::{Position, WarningKind, Warnings};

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

pub fn flat(
    design: &Design,
    catalog: &Catalog,
    levels: &[LevelId],
    timestamp: Timestamp,
    out: &mut dyn Write,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut levels = if levels.is_empty() { default_levels(design) } else { levels.to_vec() };
    let mut seen = BTreeSet::new();
    levels.retain(|&level| seen.insert(level));
    let sheet = Sheet::new(design, warnings);
    let mut drawing = Drawing::default();
    sheet.draw_outlines_and_holes(&mut drawing, warnings)?;
    let layers: Vec<_> = levels.par_iter().map(|&level| sheet.layer(level)).collect();
    for ((level, layer), spare) in levels.into_iter().zip(layers).zip(PALETTE.iter().cycle()) {
        let name = &design.names[design.levels[level].name];
        let Some(layer) = layer else {
            let message = format!("layer {name:?} expands past {} vertices", limits::FLAT_VERTICES);
            return Err(Error::new(ErrorKind::Limit, Position::File, message));
        };
        let style = drawing.model.level(name, *catalog.colours.get(name).unwrap_or(spare));
        layer.faces.iter().for_each(|face| drawing.face(face, style, name));
        layer.lines.iter().for_each(|line| drawing.free_curve(line, style));
        warnings.merge(layer.warnings.as_slice());
        drawing.model.writer.check()?;
    }
    if !drawing.has_shapes {
        return Err(nothing_to_build());
    }
    warn_of_overlaid_steps(design, warnings);
    drawing.model.finish(design, "flat", timestamp, out)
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
    cuts: Vec<Vec<Cut>>,
}

#[derive(Default)]
struct Layer {
    faces: Vec<Face>,
    /// What has no width, and so no face.
    lines: Vec<Path>,
    warnings: Warnings,
}

impl<'a> Sheet<'a> {
    fn new(design: &'a Design, warnings: &mut Warnings) -> Self {
        let mut copies = vec![Vec::new(); design.steps.len()];
        for top in design.top_steps() {
            let mut add = |id: StepId, placement| copies[id.index()].push(placement_in_mm(design, placement));
            design.each_copy(top, Placement::IDENTITY, &mut add);
        }
        Self { design, copies, cuts: design.steps.iter().map(|step| substrate::cuts(design, step, warnings)).collect() }
    }

    fn draw_outlines_and_holes(&self, drawing: &mut Drawing, warnings: &mut Warnings) -> Result<()> {
        let edge = drawing.model.level("Outline", [200, 180, 40]);
        let plated = drawing.model.level("Plated holes", [130, 130, 140]);
        let unplated = drawing.model.level("Unplated holes", [40, 170, 200]);
        for (id, step) in self.design.steps.entries() {
            let outline = substrate::outline(self.design, step);
            if outline.is_empty() && step.repeats.is_empty() {
                let subject = format_args!("the outline of step {:?} (none is drawn)", &self.design.names[step.name]);
                warnings.add(WarningKind::MissingValue, step.position, subject);
            }
            let holes =
                self.cuts[id.index()].iter().map(|cut| (&cut.curve, if cut.plated { plated } else { unplated }));
            for (curve, style) in outline.iter().map(|curve| (curve, edge)).chain(holes) {
                self.copies[id.index()].iter().for_each(|&copy| drawing.free_curve(&curve.placed(copy), style));
                drawing.model.writer.check()?;
            }
        }
        Ok(())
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
                let cuts = self.cuts[id.index()].iter().filter(|cut| self.pierces(cut, level));
                let cuts: Vec<_> =
                    cuts.flat_map(|cut| Region::enclosed(&cut.curve, &[], tolerance).into_rings()).collect();
                allowance = allowance.checked_sub(copies.len() * (vertices(&rings, &lines) + vertices(&cuts, &[])))?;
                for copy in copies {
                    material.extend(rings.iter().map(|ring| copy.apply_ring(ring)));
                    removed.extend(cuts.iter().map(|ring| copy.apply_ring(ring)));
                    layer.lines.extend(lines.iter().map(|line| line.placed(*copy)));
                }
            }
        }
        let curve = |ring: &Ring| Some(fitted(&Path::polygon(ring.iter().copied()), 1.1 * tolerance.chord));
        layer.faces = section::faces(Region::difference_of(&material, &removed, tolerance), curve);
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
            if drawn.level != Some(level) || matches!(drawn.role, Role::Slot { .. }) || count > most {
                return;
            }
            let before = (rings.len(), lines.len());
            let line = |path: &Path| in_mm(design, path.placed(drawn.placement));
            match drawn.shape {
                Shape::Text(text) => {
                    let string = &design.names[text.string];
                    let (kind, how) = match lettered(string, text.size, design.tolerance()) {
                        Some(strokes) => {
                            let placement = text.placement.then(drawn.placement);
                            rings.extend(strokes.iter().map(|ring| placement.apply_ring(ring)));
                            (WarningKind::Approximated, "drawn in lepconv's own font")
                        }
                        None => (WarningKind::Unrepresentable, "which has no size"),
                    };
                    warnings.add(kind, step.position, format_args!("text {string:?}, {how}"));
                }
                Shape::Curve(path, stroke) if stroke.is_none_or(|stroke| stroke.width <= 0.0) => lines.push(line(path)),
                Shape::Area(area) if !area.solid => {
                    lines.extend([&area.outer].into_iter().chain(&area.islands).map(line))
                }
                _ => rings.extend(drawn.rings(design)),
            }
            count += vertices(&rings[before.0..], &lines[before.1..]);
        });
        rings.iter_mut().flatten().for_each(|p| *p = *p * design.unit.mm());
        (count <= most).then_some((rings, lines))
    }

    /// A blind hole goes through the layers of its span, and the coatings on any side that it reaches.
    fn pierces(&self, cut: &Cut, level: LevelId) -> bool {
        let level = &self.design.levels[level];
        let layer = match (level.layer, level.side) {
            (0, Some(Side::Top)) => 1,
            (0, Some(Side::Bottom)) => self.design.last_layer(),
            (layer, _) => layer,
        };
        cut.blind.is_none_or(|(from, to)| (from..=to).contains(&layer))
    }
}

fn vertices(rings: &[Ring], lines: &[Path]) -> usize {
    rings.iter().map(Vec::len).chain(lines.iter().map(|line| line.points.len())).sum()
}

/// Rings around the strokes of a text that fills a box at the origin, unless the box is empty.
fn lettered(string: &str, size: Point, tolerance: Tolerance) -> Option<Vec<Ring>> {
    let Lettering { paths, stroke } = Lettering::new(string, size);
    (stroke.width > 0.0).then(|| paths.iter().map(|path| stroke.outline(&path.points, tolerance.chord)).collect())
}
