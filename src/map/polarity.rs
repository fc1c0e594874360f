//! Turns negative layers, negative Sets and voids into true areas. LEP has no polarity, and an
//! antipad drawn as copper is a short.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Forward;
use super::chains::Piece;
use super::features::Artwork;
use crate::geometry::{Bounds, BoxIndex, Placement, Point, Region, Ring, signed_area};
use crate::lep::{Design, Drawn, FigureId, Item, LevelId, NetId, Role, Shape};
use crate::warning::{Position, WarningKind};

/// One stroke of the brush, in painting order.
struct Ink<'s> {
    shape: Cow<'s, Shape>,
    bounds: Bounds,
    clears: bool,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Piece(usize),
    Pad(usize),
}

/// What a level's inks come to.
#[derive(Default)]
struct Resolved {
    /// The inks that are no longer shown as they are, each with what is left of it.
    replaced: Vec<(Source, Region)>,
    plane: Region,
}

/// Works out what shapes cover, each figure only once.
struct Coverage<'d> {
    design: &'d Design,
    figures: FxHashMap<FigureId, Vec<Ring>>,
}

impl<'d> Coverage<'d> {
    fn new(design: &'d Design) -> Self {
        Self { design, figures: FxHashMap::default() }
    }

    fn rings(&mut self, shape: &Shape) -> Vec<Ring> {
        let Shape::Figure(instance) = shape else { return shape.rings(self.design.tolerance()) };
        let rings = self.figures.entry(instance.figure).or_insert_with(|| {
            let (items, mut rings) = (&self.design.figures[instance.figure].items, Vec::new());
            self.design
                .draw_items(items, Placement::IDENTITY, &mut |drawn: Drawn| rings.extend(drawn.rings(self.design)));
            rings
        });
        rings.iter().map(|ring| instance.placement.apply_ring(ring)).collect()
    }

    /// What is left of each adding ink that a later one clears part of.
    fn cut(&mut self, inks: &[Ink]) -> Vec<Option<Region>> {
        let tolerance = self.design.tolerance();
        // Ring by ring, since one eraser can be a whole pour with a cutout for every track.
        let clearing = inks.iter().enumerate().filter(|(_, ink)| ink.clears);
        let erasers: Vec<_> =
            clearing.flat_map(|(n, ink)| self.rings(&ink.shape).into_iter().map(move |ring| (n, ring))).collect();
        let places = BoxIndex::new(erasers.iter().map(|(_, ring)| Bounds::of(ring.iter().copied())).enumerate());
        let mut cut_one = |(index, ink): (usize, &Ink)| {
            (!ink.clears).then_some(())?;
            let mut later: Vec<_> = places.meeting(ink.bounds).filter(|&n| erasers[n].0 > index).collect();
            later.first()?;
            later.sort_unstable();
            let window = ink.bounds.grown(tolerance.chord);
            let cleared: Vec<_> = later.into_iter().map(|n| window.clip_ring(&erasers[n].1)).collect();
            let rings = self.rings(&ink.shape);
            let left = Region::difference_of(&rings, &cleared, tolerance);
            // An area's rings are a region already.
            let whole = match *ink.shape {
                Shape::Area(_) => rings.iter().map(|ring| signed_area(ring)).sum(),
                _ => Region::union_of(&rings, tolerance).area(),
            };
            (whole - left.area() > tolerance.chord.powi(2)).then_some(left)
        };
        inks.iter().enumerate().map(&mut cut_one).collect()
    }

    fn resolve(&mut self, inks: &[Ink], ground: Option<&Region>) -> Resolved {
        let (mut resolved, mut drawn) = (Resolved::default(), Vec::new());
        for (ink, left) in inks.iter().zip(self.cut(inks)) {
            match (ground, left) {
                (None, Some(left)) => resolved.replaced.push((ink.source, left)),
                (None, None) if !ink.clears => {}
                (_, left) => {
                    if ground.is_some() && !ink.clears {
                        drawn.extend(left.map_or_else(|| self.rings(&ink.shape), |left| left.into_rings().collect()));
                    }
                    resolved.replaced.push((ink.source, Region::default()));
                }
            }
        }
        if let Some(ground) = ground {
            resolved.plane = Region::difference_of(ground.rings(), &drawn, self.design.tolerance());
        }
        resolved
    }
}

fn is_ink(item: &Item) -> bool {
    !item.blanked && matches!(item.role, Role::Artwork | Role::Fiducial(..))
}

/// For each piece of a plane, the net of the plated holes that stand in it, if they agree.
fn nets_of_plane(plane: &Region, holes: &[(Point, NetId)]) -> Vec<Option<NetId>> {
    let mut nets = vec![None; plane.polygons.len()];
    for (piece, &(_, net)) in plane.locate(&Vec::from_iter(holes.iter().map(|hole| hole.0))).into_iter().zip(holes) {
        if let Some(piece) = piece {
            let agreed = nets[piece].get_or_insert(Some(net));
            agreed.take_if(|agreed| *agreed != net);
        }
    }
    nets.into_iter().map(Option::flatten).collect()
}

impl Forward<'_> {
    fn piece_ink(&self, index: usize) -> Option<Ink<'_>> {
        let Piece { item, clears } = &self.canvas.pieces[index];
        let shape = Cow::Borrowed(&item.shape);
        is_ink(item).then(|| Ink {
            shape,
            bounds: self.figures.facts_of(&item.shape).bounds,
            clears: *clears,
            source: Source::Piece(index),
        })
    }

    fn vertices_of(&self, inks: &[Ink]) -> usize {
        let placed = inks.iter().filter(|ink| matches!(*ink.shape, Shape::Figure(_)));
        placed.fold(0, |sum, ink| sum.saturating_add(self.figures.facts_of(&ink.shape).vertices))
    }

    /// Lets the voids among the pieces from `start` on clear the pieces before them. Voids that
    /// stand alone are left to clear whatever they are placed on.
    pub(super) fn settle_voids(&mut self, start: usize) {
        let visible = || self.canvas.pieces[start..].iter().filter(|piece| is_ink(&piece.item));
        if visible().all(|piece| piece.clears) || visible().all(|piece| !piece.clears) {
            return;
        }
        let vertices = self.vertices_of(&self.inks_from(start));
        if self.afford(vertices, self.canvas.pieces[start].item.position) {
            let resolved = Coverage::new(&self.design).resolve(&self.inks_from(start), None);
            for (source, left) in resolved.replaced {
                if let Source::Piece(index) = source {
                    self.replace_piece(index, left);
                }
            }
            self.canvas.pieces[start..].iter_mut().for_each(|piece| piece.clears = false);
        }
    }

    fn inks_from(&self, start: usize) -> Vec<Ink<'_>> {
        (start..self.canvas.pieces.len()).filter_map(|index| self.piece_ink(index)).collect()
    }

    fn replace_piece(&mut self, index: usize, left: Region) {
        let item = &mut self.canvas.pieces[index].item;
        item.blanked = true;
        let (level, net, position) = (item.level, item.net, item.position);
        self.add_areas(left, level, net, position);
    }

    fn add_areas(&mut self, region: Region, level: Option<LevelId>, net: Option<NetId>, position: Position) {
        for shape in Shape::areas_of(region) {
            self.canvas
                .pieces
                .push(Piece { item: Item { net, position, ..self.derived_item(shape, level) }, clears: false });
        }
    }

    /// The pieces and pads on each of these levels, in the order of the source.
    fn inks_on(&self, levels: &[LevelId], artwork: &Artwork) -> Vec<Vec<Ink<'_>>> {
        let places: FxHashMap<_, _> = levels.iter().zip(0..).map(|(&level, place)| (Some(level), place)).collect();
        let mut inks: Vec<Vec<Ink>> = levels.iter().map(|_| Vec::new()).collect();
        let mut pads = artwork.sites.pads.iter().enumerate().peekable();
        for index in 0..=self.canvas.pieces.len() {
            while let Some((number, pad)) = pads.next_if(|(_, pad)| pad.pieces_before <= index) {
                if let Some(&place) = places.get(&Some(pad.level)) {
                    let shape = Shape::Figure(pad.placed.instance);
                    let bounds = self.figures.facts_of(&shape).bounds;
                    inks[place as usize].push(Ink {
                        shape: Cow::Owned(shape),
                        bounds,
                        clears: pad.clears,
                        source: Source::Pad(number),
                    });
                }
            }
            if let Some(&place) = self.canvas.pieces.get(index).and_then(|piece| places.get(&piece.item.level)) {
                inks[place as usize].extend(self.piece_ink(index));
            }
        }
        inks
    }

    /// Resolves every level of the step that needs it. `ground_of` gives the outline of a negative layer.
    pub(super) fn resolve_polarity(
        &mut self,
        artwork: &mut Artwork,
        position: Position,
        ground_of: impl Fn(&mut Self, LevelId) -> Region,
    ) {
        let is_negative = |level: &LevelId| self.layers.get(*level).negative;
        let cleared = self.canvas.pieces.iter().filter(|piece| piece.clears).filter_map(|piece| piece.item.level);
        let by_pads =
            artwork.sites.pads.iter().filter(|pad| pad.clears || is_negative(&pad.level)).map(|pad| pad.level);
        let levels: BTreeSet<_> =
            artwork.runs.keys().copied().filter(is_negative).chain(cleared).chain(by_pads).collect();
        let levels = Vec::from_iter(levels);
        if levels.is_empty() {
            return;
        }
        let grounds: Vec<_> =
            levels.iter().map(|level| self.layers.get(*level).negative.then(|| ground_of(self, *level))).collect();
        let vertices =
            self.inks_on(&levels, artwork).iter().fold(0_usize, |sum, inks| sum.saturating_add(self.vertices_of(inks)));
        if !self.afford(vertices, position) {
            return;
        }
        let (inks, design) = (self.inks_on(&levels, artwork), &self.design);
        let resolved: Vec<_> = inks
            .par_iter()
            .zip(&grounds)
            .map(|(inks, ground)| Coverage::new(design).resolve(inks, ground.as_ref()))
            .collect();
        for ((level, ground), Resolved { replaced, plane }) in levels.into_iter().zip(grounds).zip(resolved) {
            if ground.is_some_and(|ground| ground.is_empty()) {
                let name = &self.design.names[self.design.levels[level].name];
                self.warnings.add(
                    WarningKind::MissingValue,
                    position,
                    format_args!("a Profile for negative layer \"{name}\", which shows no copper"),
                );
            }
            replaced.into_iter().for_each(|(source, left)| self.replace(source, left, artwork));
            self.add_plane(plane, level, artwork, position);
        }
    }

    fn replace(&mut self, source: Source, left: Region, artwork: &mut Artwork) {
        match source {
            Source::Piece(index) => self.replace_piece(index, left),
            Source::Pad(index) => {
                let pad = &mut artwork.sites.pads[index];
                pad.blanked = true;
                let (level, position) = (pad.level, pad.element.position());
                let net = artwork.sites.net_of_pad(index).filter(|_| self.design.levels[level].is_copper());
                self.add_areas(left, Some(level), net, position);
            }
        }
    }

    fn add_plane(&mut self, plane: Region, level: LevelId, artwork: &Artwork, position: Position) {
        if plane.is_empty() {
            return;
        }
        let nets = nets_of_plane(&plane, &artwork.sites.plated_through(self.design.levels[level].layer));
        for (polygon, net) in plane.polygons.into_iter().zip(nets) {
            self.add_areas(Region { polygons: vec![polygon] }, Some(level), net, position);
        }
    }
}
