//! Works out what is left of shapes once later ones have cleared parts of them. LEP has no polarity,
//! and an antipad drawn as copper is a short.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::canvas::{Canvas, Piece};
use super::figures::Figures;
use crate::geometry::{Bounds, BoxIndex, Placement, Region, Ring, signed_area};
use crate::lep::{Design, Drawn, FigureId, Item, Role, Shape};
use crate::map::context::Forward;

/// A shape that adds or clears material. Inks are listed in the order in which they are painted.
pub struct Ink<'s> {
    shape: Cow<'s, Shape>,
    bounds: Bounds,
    clears: bool,
    source: Source,
}

/// The index of what an ink stands for.
#[derive(Clone, Copy)]
pub enum Source {
    Piece(usize),
    Pad(usize),
}

impl<'s> Ink<'s> {
    pub fn new(figures: &Figures, shape: Cow<'s, Shape>, clears: bool, source: Source) -> Self {
        Self { bounds: figures.summary_of(&shape).bounds, shape, clears, source }
    }

    pub fn of_piece(figures: &Figures, piece: &'s Piece, index: usize) -> Option<Self> {
        is_ink(&piece.item)
            .then(|| Self::new(figures, Cow::Borrowed(&piece.item.shape), piece.clears, Source::Piece(index)))
    }

    /// How many vertices it takes to expand the instances among these.
    pub fn cost(inks: &[Self], figures: &Figures) -> usize {
        let placed = inks.iter().filter(|ink| matches!(*ink.shape, Shape::Figure(_)));
        placed.fold(0, |sum, ink| sum.saturating_add(figures.summary_of(&ink.shape).vertices))
    }
}

/// The rings of the inks that clear, each with its ink's index.
struct Erasers {
    rings: Vec<(usize, Ring)>,
    places: BoxIndex,
}

fn is_ink(item: &Item) -> bool {
    !item.blanked && matches!(item.role, Role::Artwork | Role::Fiducial(..))
}

/// What a level's inks come to.
#[derive(Default)]
pub struct Resolved {
    /// The inks that are no longer shown as they are, each with what is left of it.
    pub replaced: Vec<(Source, Region)>,
    /// On a negative layer, the material that remains.
    pub plane: Region,
}

/// Works out what shapes cover, each figure only once.
pub struct Coverage<'d> {
    design: &'d Design,
    figures: FxHashMap<FigureId, Vec<Ring>>,
}

impl<'d> Coverage<'d> {
    pub fn new(design: &'d Design) -> Self {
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

    /// Ring by ring, since one eraser can be a whole pour with a cutout for every track.
    fn erasers(&mut self, inks: &[Ink]) -> Erasers {
        let mut rings = Vec::new();
        for (index, ink) in inks.iter().enumerate().filter(|(_, ink)| ink.clears) {
            rings.extend(self.rings(&ink.shape).into_iter().map(|ring| (index, ring)));
        }
        let places = BoxIndex::new(rings.iter().map(|(_, ring)| Bounds::of(ring.iter().copied())).enumerate());
        Erasers { rings, places }
    }

    /// What is left of the adding ink at `index`, if a later one clears part of it.
    fn cut(&mut self, index: usize, ink: &Ink, erasers: &Erasers) -> Option<Region> {
        let tolerance = self.design.tolerance();
        let mut later: Vec<_> = erasers.places.meeting(ink.bounds).filter(|&n| erasers.rings[n].0 > index).collect();
        if later.is_empty() {
            return None;
        }
        later.sort_unstable();
        let window = ink.bounds.grown(tolerance.chord);
        let cleared: Vec<_> = later.into_iter().map(|n| window.clip_ring(&erasers.rings[n].1)).collect();
        let rings = self.rings(&ink.shape);
        let left = Region::difference_of(&rings, &cleared, tolerance);
        // An area's rings are a region already.
        let whole = match *ink.shape {
            Shape::Area(_) => rings.iter().map(|ring| signed_area(ring)).sum(),
            _ => Region::union_of(&rings, tolerance).area(),
        };
        (whole - left.area() > tolerance.chord.powi(2)).then_some(left)
    }

    /// On a negative layer, `ground` is the material that the inks are taken out of.
    pub fn resolve(&mut self, inks: &[Ink], ground: Option<&Region>) -> Resolved {
        let erasers = self.erasers(inks);
        let (mut resolved, mut taken_out) = (Resolved::default(), Vec::new());
        for (index, ink) in inks.iter().enumerate() {
            if ink.clears {
                resolved.replaced.push((ink.source, Region::default()));
                continue;
            }
            let left = self.cut(index, ink, &erasers);
            if ground.is_some() {
                match left {
                    Some(left) => taken_out.extend(left.into_rings()),
                    None => taken_out.extend(self.rings(&ink.shape)),
                }
                resolved.replaced.push((ink.source, Region::default()));
            } else if let Some(left) = left {
                resolved.replaced.push((ink.source, left));
            }
        }
        if let Some(ground) = ground {
            resolved.plane = Region::difference_of(ground.rings(), &taken_out, self.design.tolerance());
        }
        resolved
    }
}

/// Lets the voids among the pieces from `start` on clear the pieces before them. Voids that stand
/// alone are left to clear whatever they are placed on.
pub fn settle_voids(cx: &mut Forward, figures: &Figures, canvas: &mut Canvas, start: usize) {
    let pieces = &canvas.pieces[start..];
    let visible = || pieces.iter().filter(|piece| is_ink(&piece.item));
    if visible().all(|piece| piece.clears) || visible().all(|piece| !piece.clears) {
        return;
    }
    let inks: Vec<_> =
        pieces.iter().zip(start..).filter_map(|(piece, index)| Ink::of_piece(figures, piece, index)).collect();
    if !cx.afford(Ink::cost(&inks, figures), pieces[0].item.position) {
        return;
    }
    let resolved = Coverage::new(&cx.design).resolve(&inks, None);
    for (source, left) in resolved.replaced {
        if let Source::Piece(index) = source {
            canvas.replace(cx, index, left);
        }
    }
    for piece in &mut canvas.pieces[start..] {
        piece.clears = false;
    }
}
