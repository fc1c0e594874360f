//! The `flat` profile: outlines and holes as curves, and each layer's artwork as planar faces.

use std::io::Write;

use jiff::Timestamp;
use rayon::prelude::*;

use super::in_mm;
use super::model::{Model, Style, UP, X_AXIS, nothing_to_build, tidy, warn_of_overlaid_steps, xyz};
use super::section::{self, Face, fitted, trued};
use super::substrate::{self, Cut, placement_in_mm};
use crate::error::Result;
use crate::geometry::{Path, Placement, Point, Region, Ring, Segment, Unit};
use crate::iges::{Entry, Kind, Pointer};
use crate::lep::{Catalog, Design, LevelId, Role, Shape, Side, StepId};
use crate::warning::{WarningKind, Warnings};

const CURVE_ON_SURFACE: Kind = Kind(142);
const TRIMMED_SURFACE: Kind = Kind(144);
/// The form of Copious Data that is a chain of lines in a plane.
const PLANAR_PATH: i16 = 11;
/// A longer run of straight segments is one entity, in a tenth of the room.
const MOST_SEPARATE_LINES: usize = 8;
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
    let mut levels = if levels.is_empty() { design.copper_levels() } else { levels.to_vec() };
    let mut seen = rustc_hash::FxHashSet::default();
    levels.retain(|&level| seen.insert(level));
    let sheet = Sheet::new(design, warnings);
    let mut drawing = Drawing::default();
    sheet.draw_outlines_and_holes(&mut drawing, warnings)?;
    let layers: Vec<_> = levels.par_iter().map(|&level| sheet.layer(level)).collect();
    for ((level, layer), spare) in levels.into_iter().zip(layers).zip(PALETTE.iter().cycle()) {
        let name = &design.names[design.levels[level].name];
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

    fn layer(&self, level: LevelId) -> Layer {
        let tolerance = Unit::Millimetre.tolerance();
        let mut layer = Layer::default();
        let (mut material, mut removed) = (Vec::new(), Vec::new());
        for id in self.design.steps.ids() {
            for (face_down, level) in [(false, level), (true, opposite(self.design, level))] {
                let copies: Vec<_> = self.copies[id.index()].iter().filter(|copy| copy.mirror == face_down).collect();
                if copies.is_empty() {
                    continue;
                }
                let (rings, lines) = self.artwork(id, level, &mut layer.warnings);
                let cuts = self.cuts[id.index()].iter().filter(|cut| self.pierces(cut, level));
                let cuts: Vec<_> =
                    cuts.flat_map(|cut| Region::enclosed(&cut.curve, &[], tolerance).into_rings()).collect();
                for copy in copies {
                    material.extend(rings.iter().map(|ring| copy.apply_ring(ring)));
                    removed.extend(cuts.iter().map(|ring| copy.apply_ring(ring)));
                    layer.lines.extend(lines.iter().map(|line| line.placed(*copy)));
                }
            }
        }
        let curve = |ring: &Ring| Some(fitted(&Path::polygon(ring.iter().copied()), 1.1 * tolerance.chord));
        layer.faces = section::faces(Region::difference_of(&material, &removed, tolerance), curve);
        layer
    }

    /// Rings around what a step covers on a level, and the curves there that cover nothing.
    fn artwork(&self, id: StepId, level: LevelId, warnings: &mut Warnings) -> (Vec<Ring>, Vec<Path>) {
        let (design, step) = (self.design, &self.design.steps[id]);
        let (mut rings, mut lines) = (Vec::new(), Vec::new());
        design.draw_step(step, &mut |drawn| {
            if drawn.level != Some(level) || matches!(drawn.role, Role::Slot { .. }) {
                return;
            }
            let line = |path: &Path| in_mm(design, path.placed(drawn.placement));
            match drawn.shape {
                Shape::Text(text) => {
                    let (string, layer) = (&design.names[text.string], &design.names[design.levels[level].name]);
                    let subject = format_args!("text {string:?} on {layer:?}, which has no glyphs in the file");
                    warnings.add(WarningKind::Unrepresentable, step.position, subject);
                }
                Shape::Curve(path, stroke) if stroke.is_none_or(|stroke| stroke.width <= 0.0) => lines.push(line(path)),
                Shape::Area(area) if !area.solid => {
                    lines.extend([&area.outer].into_iter().chain(&area.islands).map(line))
                }
                _ => rings.extend(drawn.rings(design)),
            }
        });
        rings.iter_mut().flatten().for_each(|p| *p = *p * design.unit.mm());
        (rings, lines)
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

/// The level that takes this one's place when a board lies face down.
fn opposite(design: &Design, id: LevelId) -> LevelId {
    let level = &design.levels[id];
    if level.is_copper() {
        let layer = design.last_layer() + 1 - level.layer;
        return design.copper_levels().into_iter().find(|&other| design.levels[other].layer == layer).unwrap_or(id);
    }
    let alike = |same_side: bool| {
        design.levels.entries().filter(move |(_, other)| {
            other.function == level.function && other.side.is_some() && (other.side == level.side) == same_side
        })
    };
    alike(true).zip(alike(false)).find(|(this, _)| this.0 == id).map_or(id, |(_, other)| other.0)
}

#[derive(Default)]
struct Drawing {
    model: Model,
    plane: Option<Pointer>,
    /// The name property of the level being drawn.
    name: Option<(Style, Pointer)>,
    has_shapes: bool,
}

impl Drawing {
    fn free_curve(&mut self, path: &Path, style: Style) {
        self.curve(path, style.entry(Kind::NULL, 0));
    }

    fn face(&mut self, face: &Face, style: Style, name: &str) {
        let plane = *self.plane.get_or_insert_with(|| {
            let origin = self.model.point(Point::ORIGIN, 0.0);
            self.model.plane(origin, UP, X_AXIS)
        });
        self.name.take_if(|(named, _)| *named != style);
        let (_, name) = *self.name.get_or_insert_with(|| (style, self.model.name(name)));
        let mut bound = |path| {
            let curve = self.curve(path, style.entry(Kind::NULL, 0).dependent());
            let mut bound = self.model.writer.add(style.entry(CURVE_ON_SURFACE, 0).dependent());
            // How it was made is unspecified, and the curve in model space is the one to use.
            bound.integer(0).pointers(&[plane, Pointer::NULL, curve]).integer(2).end()
        };
        let bounds: Vec<_> = face.curves().map(&mut bound).collect();
        let mut surface = self.model.writer.add(style.entry(TRIMMED_SURFACE, 0));
        surface.pointer(plane).integer(1).count(face.holes.len()).pointers(&bounds).end_with(&[], &[name]);
    }

    /// `entry` gives the level, colour and status.
    fn curve(&mut self, path: &Path, entry: Entry) -> Pointer {
        self.has_shapes = true;
        let segments: Vec<_> = trued(path).segments().collect();
        if let [only] = segments[..] {
            return self.segment(only, entry);
        }
        let mut parts = Vec::new();
        for run in segments.chunk_by(|a, b| matches!((a, b), (Segment::Line { .. }, Segment::Line { .. }))) {
            if run.len() > MOST_SEPARATE_LINES {
                parts.push(self.chain(run, entry.dependent()));
            } else {
                parts.extend(run.iter().map(|&segment| self.segment(segment, entry.dependent())));
            }
        }
        self.model.writer.add(Entry { kind: Kind::COMPOSITE_CURVE, ..entry }).list(&parts).end()
    }

    fn segment(&mut self, segment: Segment, entry: Entry) -> Pointer {
        match segment {
            Segment::Line { from, to } => self.model.line(entry, xyz(from, 0.0), xyz(to, 0.0)),
            Segment::Arc { from, to, centre, clockwise } => {
                // A clockwise arc is a counter-clockwise one turned over.
                let turn = Placement::new(Point::ORIGIN, 0.0, clockwise);
                let entry = Entry { matrix: self.model.matrix(turn, 0.0), ..entry };
                self.model.arc(entry, 0.0, [centre, from, to].map(turn.mapper()))
            }
        }
    }

    fn chain(&mut self, lines: &[Segment], entry: Entry) -> Pointer {
        let mut chain = self.model.writer.add(Entry { kind: Kind::COPIOUS_DATA, form: PLANAR_PATH, ..entry });
        // Pairs of x and y, at one z.
        chain.integer(1).count(lines.len() + 1).real(0.0).point(lines[0].ends().0.map(tidy));
        for line in lines {
            chain.point(line.ends().1.map(tidy));
        }
        chain.end()
    }
}
