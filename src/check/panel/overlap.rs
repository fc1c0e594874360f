//! Whether one step lies on another, within a bound on the work.

use std::cell::Cell;

use super::sheet::{Piece, Sheet};
use crate::geometry::{Bounds, Placement, Point, Polygon, Region, Ring, perimeter};
use crate::lep::{Design, Facing, LevelId, NetId, StepId};
use crate::limits;

/// What is thinner than this only touches: exporters round, and turn arcs into chords.
const THINNEST_MM: f64 = 0.01;

/// What it counts as to place a copy, to pair two, to start an operation on polygons, and to take a vertex through one.
pub const COPY_COST: usize = 50;
pub const PAIR_COST: usize = 8;
const OPERATION_COST: usize = 200;
const VERTEX_COST: usize = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    /// For outlines that overlap.
    Edges,
    /// For copper on a board that is not the board's own.
    Copper,
}

/// Where something lies on a step, in that step's coordinates.
#[derive(Clone, Copy, Default)]
pub struct Clash {
    pub at: Point,
    /// The level of the intruding copper, in its own step.
    pub level: Option<LevelId>,
    pub is_inside: bool,
    pub is_on_copper: bool,
    /// The first two nets that the copper lies on.
    pub nets: [Option<NetId>; 2],
}

/// Its methods give `None` once the work is used up.
pub struct Comparer<'a> {
    design: &'a Design,
    sheets: Vec<Sheet<'a>>,
    last_layer: u32,
    work_left: Cell<usize>,
}

impl<'a> Comparer<'a> {
    pub fn new(design: &'a Design) -> Self {
        let sheets = design.steps.iter().map(|step| Sheet::new(design, step)).collect();
        Self { design, sheets, last_layer: design.last_layer(), work_left: Cell::new(limits::PANEL_WORK) }
    }

    pub fn spend(&self, work: usize) -> Option<()> {
        let left = self.work_left.get().checked_sub(work);
        self.work_left.set(left.unwrap_or(0));
        left.map(|_| ())
    }

    /// The box around what a step could lay on others. A board's copper is answered for by its outline.
    pub fn threat(&self, what: Search, step: StepId) -> Bounds {
        let sheet = &self.sheets[step.index()];
        match what {
            Search::Edges => sheet.outline().1,
            Search::Copper if sheet.is_panel() || sheet.outline().0.is_empty() => sheet.copper().bounds,
            Search::Copper => Bounds::EMPTY,
        }
    }

    /// The box around what others must keep off. The rails of a sub-panel are free to take copper.
    pub fn target(&self, what: Search, step: StepId) -> Bounds {
        let sheet = &self.sheets[step.index()];
        match what {
            Search::Edges => sheet.outline().1,
            Search::Copper if sheet.is_panel() => Bounds::EMPTY,
            Search::Copper => sheet.outline().1.union(sheet.copper().bounds),
        }
    }

    /// `relative` brings `other` into the coordinates of `step`.
    pub fn compare(&self, what: Search, step: StepId, other: StepId, relative: Placement) -> Option<Option<Clash>> {
        let (sheet, other) = (&self.sheets[step.index()], &self.sheets[other.index()]);
        let window = self.target(what, step);
        if what == Search::Edges {
            let theirs = self.near(other.outline().0.rings(), relative, window)?;
            let at = self.overlap(&theirs, sheet.outline().0.rings())?;
            return Some(at.map(|at| Clash { at, ..Clash::default() }));
        }
        let copper = other.copper();
        let mut near = copper.index.meeting(relative.inverse().apply_bounds(window));
        near.sort_unstable();
        let weight = |clash: &Clash| (clash.is_inside && clash.nets[1].is_some(), clash.is_on_copper);
        let mut worst = None::<Clash>;
        for piece in near.into_iter().map(|n| &copper.pieces[n]) {
            for polygon in self.near(piece.rings(self.design), relative, window)?.polygons {
                let clash = self.intrusion(sheet, polygon, piece, Facing::of(relative))?;
                if clash.is_some_and(|clash| worst.is_none_or(|worst| weight(&clash) > weight(&worst))) {
                    worst = clash;
                }
            }
            if worst.is_some_and(|worst| weight(&worst).0) {
                break;
            }
        }
        Some(worst)
    }

    /// What one connected part of a piece of copper does to a board.
    fn intrusion(&self, board: &Sheet, part: Polygon, piece: &Piece, facing: Facing) -> Option<Option<Clash>> {
        let (design, part) = (self.design, Region { polygons: vec![part] });
        let inside = self.overlap(&part, board.outline().0.rings())?;
        let (at, is_inside) = (inside.unwrap_or_default(), inside.is_some());
        let mut clash = Clash { at, level: Some(piece.level), is_inside, ..Clash::default() };

        let (copper, layer) = (board.copper(), facing.layer(design.levels[piece.level].layer, self.last_layer));
        let mut near = copper.index.meeting(part.bounds());
        self.spend(near.len())?;
        near.sort_unstable();
        for own in near.into_iter().map(|n| &copper.pieces[n]).filter(|own| design.levels[own.level].layer == layer) {
            let net = own.drawn.net;
            if clash.is_on_copper && (net.is_none() || net == clash.nets[0]) {
                continue;
            }
            if let Some(at) = self.overlap(&part, own.rings(design))? {
                (clash.at, clash.is_on_copper) = (at, true);
                clash.nets[usize::from(clash.nets[0].is_some())] = net;
                if clash.nets[1].is_some() {
                    break;
                }
            }
        }
        Some(Some(clash).filter(|clash| clash.is_inside || clash.is_on_copper))
    }

    /// What some rings cover of a window, once they are placed.
    fn near<'r>(&self, rings: impl IntoIterator<Item = &'r Ring>, by: Placement, window: Bounds) -> Option<Region> {
        let rings = self.clipped(rings, by.inverse().apply_bounds(window))?;
        let rings: Vec<_> = rings.iter().map(|ring| by.apply_ring(ring)).collect();
        self.common(&rings, &Region { polygons: vec![Polygon { outer: window.corners().to_vec(), holes: Vec::new() }] })
    }

    /// A place where some rings do more than touch a region.
    fn overlap<'r>(&self, region: &Region, rings: impl IntoIterator<Item = &'r Ring>) -> Option<Option<Point>> {
        if region.is_empty() {
            return Some(None);
        }
        let common = self.common(&self.clipped(rings, region.bounds())?, region)?;
        Some(common.polygons.first().map(|polygon| {
            Some(polygon.bounds().centre()).filter(|&centre| polygon.contains(centre)).unwrap_or(polygon.outer[0])
        }))
    }

    /// Rings that cover the same within a window, with fewer corners outside it.
    fn clipped<'r>(&self, rings: impl IntoIterator<Item = &'r Ring>, window: Bounds) -> Option<Vec<Ring>> {
        let mut kept = Vec::new();
        for ring in rings {
            self.spend(ring.len())?;
            if Bounds::of(ring.iter().copied()).meets(window) {
                kept.push(window.clip_ring(ring));
            }
        }
        Some(kept)
    }

    /// What both cover, without slivers.
    fn common(&self, rings: &[Ring], region: &Region) -> Option<Region> {
        let vertices: usize = rings.iter().chain(region.rings()).map(Vec::len).sum();
        self.spend(OPERATION_COST + vertices * VERTEX_COST)?;
        let tolerance = self.design.tolerance();
        let mut common = Region::union_of(rings, tolerance).intersection(region, tolerance);
        let thinnest = THINNEST_MM / self.design.unit.mm();
        let rim = |polygon: &Polygon| polygon.rings().map(|ring| perimeter(ring)).sum::<f64>();
        common.polygons.retain(|polygon| 2.0 * polygon.area() > thinnest * rim(polygon));
        Some(common)
    }
}
