//! The connected pieces of a copper layer, and the nets that each carries.

use std::collections::BTreeMap;

use super::layers::Layer;
use crate::error::Result;
use crate::geometry::{Path, Point, Stroke};
use crate::lep::{Design, Drawn, Role, Shape};
use crate::limits;
use crate::mcad::board::sheet::{Shaper, Sheet};
use crate::mcad::board::substrate::contour;
use crate::mcad::board::{in_mm, lettering, too_many_vertices};
use crate::mcad::shape::{Border, Cover, Face, Patch, Slab};
use crate::names::Name;
use crate::warning::{WarningKind, Warnings};

/// Less copper than this beyond the edge, in square millimetres, is the exporter's rounding.
const NEGLIGIBLE_AREA: f64 = 0.01;

/// The copper of a layer between two heights. There are several only if the zones differ, or a cut ends within it.
pub struct Foil {
    pub slab: Slab,
    /// For each face. It has several where nets are tied or shorted.
    pub nets: Vec<Vec<Name>>,
}

pub struct Etching<'a> {
    design: &'a Design,
    sheet: &'a Sheet<'a>,
    /// `None` leaves the holes at their finished size, and the copper untrimmed.
    plating: Option<f64>,
    /// By physical layer.
    artwork: BTreeMap<u32, Vec<Drawn<'a>>>,
}

impl<'a> Etching<'a> {
    pub fn new(design: &'a Design, sheet: &'a Sheet, plating: Option<f64>) -> Self {
        let mut artwork: BTreeMap<u32, Vec<Drawn>> = BTreeMap::new();
        design.draw_step(sheet.step, &mut |drawn| {
            let level = drawn.level.map(|level| &design.levels[level]).filter(|level| level.is_copper());
            if let (Some(level), Role::Artwork | Role::Fiducial(..)) = (level, drawn.role) {
                artwork.entry(level.layer).or_default().push(drawn);
            }
        });
        Self { design, sheet, plating, artwork }
    }

    /// Warns of copper that the stack-up gives no room.
    pub fn warn_of_layers_outside(&self, layers: &[Layer], warnings: &mut Warnings) {
        for (&number, artwork) in &self.artwork {
            if let Some(level) = artwork[0].level.filter(|_| layers.iter().all(|layer| layer.copper != Some(number))) {
                let name = &self.design.names[self.design.levels[level].name];
                let subject = format_args!("layer {name:?}, to which the stack-up gives no thickness");
                warnings.add(WarningKind::Unrepresentable, self.sheet.step.position, subject);
            }
        }
    }

    /// The pieces whose nets are wanted. A layer that is no copper has none.
    pub fn foils(&self, layer: &Layer, is_wanted: impl Fn(&[Name]) -> bool, shaper: &mut Shaper) -> Result<Vec<Foil>> {
        let Some(artwork) = layer.copper.and_then(|number| self.artwork.get(&number)) else { return Ok(Vec::new()) };
        let (mut cover, mut probes, mut vertices) = (Cover::default(), Vec::new(), 0);
        for drawn in artwork {
            let own = self.cover(drawn, shaper);
            vertices += own.vertices();
            if vertices > limits::FLAT_VERTICES {
                return Err(too_many_vertices(&layer.name));
            }
            if let Some(net) = drawn.net {
                probes.extend(own.inner_points().map(|p| (p, self.sheet.step.nets[net].name)));
            }
            cover.add(own);
        }
        let mut drawn = cover.merged();
        let nets = self.nets(&drawn, layer, &probes);
        let pieces = std::mem::take(&mut drawn.region.polygons).into_iter().zip(nets);
        let nets: Vec<Vec<Name>>;
        (drawn.region.polygons, nets) = pieces.filter(|(_, nets)| is_wanted(nets)).unzip();

        if self.plating.is_some() {
            self.warn_of_overhang(&drawn, layer, shaper);
        }
        let mut foils = Vec::new();
        for tier in self.sheet.tiers(&layer.heights) {
            // One layer alone is trimmed only if the zones put it at different heights.
            let is_whole = tier.zones.iter().zip(&layer.heights).all(|(&has, heights)| has || heights.is_none());
            let kept = match self.plating {
                None if is_whole => drawn.clone(),
                _ => Border::of(self.sheet.area(&tier.zones)).trim(drawn.clone()),
            };
            let slab = shaper.slab(kept.less(self.sheet.drilled(&tier, self.plating.unwrap_or(0.0))), tier.z);
            let origins = drawn.region.locate(&Vec::from_iter(slab.faces.iter().map(Face::inner_point)));
            let nets = origins.into_iter().map(|origin| origin.map_or(Vec::new(), |n| nets[n].clone())).collect();
            foils.push(Foil { slab, nets });
        }
        Ok(foils)
    }

    fn warn_of_overhang(&self, drawn: &Patch, layer: &Layer, shaper: &mut Shaper) {
        let zones: Vec<_> = layer.heights.iter().map(Option::is_some).collect();
        let lost = drawn.region.area() - Border::of(self.sheet.area(&zones)).trim(drawn.clone()).region.area();
        if lost > NEGLIGIBLE_AREA {
            let subject = format_args!("{lost:.2} mm² of {}, which lie off the board", shaper.subject);
            shaper.warnings.add(WarningKind::Unrepresentable, shaper.position, subject);
        }
    }

    /// The nets of each polygon: those of its shapes, else those of the plated holes in it.
    fn nets(&self, drawn: &Patch, layer: &Layer, shapes: &[(Point, Name)]) -> Vec<Vec<Name>> {
        let mut holes = Vec::new();
        for bore in self.sheet.bores.iter().filter(|bore| bore.cut.plated) {
            if layer.heights.iter().flatten().any(|z| bore.lined[0] < z[1] && z[0] < bore.lined[1]) {
                holes.extend(bore.cut.net.map(|net| (bore.cut.outer.bounds().centre(), net)));
            }
        }
        let mut nets = vec![Vec::new(); drawn.region.polygons.len()];
        for probes in [shapes, &holes] {
            let is_open: Vec<_> = nets.iter().map(Vec::is_empty).collect();
            let polygons = drawn.region.locate(&Vec::from_iter(probes.iter().map(|probe| probe.0)));
            for (polygon, &(_, net)) in polygons.into_iter().zip(probes) {
                if let Some(polygon) = polygon.filter(|&polygon| is_open[polygon]) {
                    nets[polygon].push(net);
                }
            }
        }
        for own in &mut nets {
            own.sort_unstable();
            own.dedup();
        }
        nets
    }

    fn cover(&self, drawn: &Drawn, shaper: &mut Shaper) -> Cover {
        let design = self.design;
        let placed = |path: &Path| path.placed(drawn.placement);
        let mut cover = Cover::default();
        let mut widen = |path: Path, stroke: Stroke| {
            cover.stroke(&in_mm(design, path), Stroke { width: stroke.width * design.unit.mm(), ..stroke });
        };
        match drawn.shape {
            Shape::Curve(path, Some(stroke)) if stroke.width > 0.0 => widen(placed(path), *stroke),
            Shape::Text(text) => {
                for (path, stroke) in
                    lettering::strokes(design, text, drawn.placement, shaper.position, shaper.warnings)
                {
                    widen(path, stroke);
                }
            }
            Shape::Area(area) if area.solid => {
                let curve = |path| contour(design, placed(path));
                cover.fill(&curve(&area.outer), &Vec::from_iter(area.islands.iter().map(curve)));
            }
            Shape::Flash(flash) => {
                let (area, curve) = (flash.to_area(), |path: &Path| in_mm(design, placed(path)));
                cover.fill_simple(&curve(&area.outer), &Vec::from_iter(area.islands.iter().map(curve)));
            }
            Shape::Curve(..) | Shape::Area(_) => {
                let subject = format_args!("a line without width on {}", shaper.subject);
                shaper.warnings.add(WarningKind::Unrepresentable, shaper.position, subject);
            }
            Shape::Point(_) | Shape::Figure(_) => {}
        }
        cover
    }
}
