//! The material of one step, and what is cut from it at each height.

use super::buildup::Buildup;
use super::substrate::Cut;
use crate::geometry::{Path, Placement};
use crate::lep::{Reach, Step};
use crate::mcad::shape::{Cover, Patch, Section, Slab, Solid, THINNEST, Terraces};
use crate::warning::{Position, WarningKind, Warnings};

/// A cut, and the heights between which it removes material. An open end is infinite.
#[derive(Clone)]
pub struct Bore {
    pub cut: Cut,
    pub z: [f64; 2],
    /// Those of its barrel, if it is plated. They are less where it is back-drilled.
    pub lined: [f64; 2],
}

impl Bore {
    pub fn new(cut: Cut, buildup: &Buildup, position: Position, warnings: &mut Warnings) -> Self {
        let at = cut.outer.bounds().centre();
        let (z, zone) = (buildup.heights(cut.reach, at), buildup.zone_at(at));
        if matches!(cut.reach, Reach::Depth { .. } | Reach::Floor { .. }) {
            if z[0] <= zone.z[0] && zone.z[1] <= z[1] {
                warnings.add(WarningKind::Contradiction, position, "a cavity as deep as the board, cut right through");
            } else if z[1] <= zone.z[0] || zone.z[1] <= z[0] {
                warnings.add(WarningKind::Contradiction, position, "a cavity that leaves the board's whole thickness");
            }
        }
        let spared = zone.around(cut.spared);
        Self { cut, z, lined: [z[0].max(spared[0]), z[1].min(spared[1])] }
    }

    /// The bore of a panel, as a board sees it that has this place on the panel and this buildup.
    pub fn seen_from(&self, placement: Placement, board: &Buildup) -> Self {
        let seen = |z: [f64; 2]| {
            let z = if placement.mirror { [1, 0].map(|n| board.thickness() - z[n]) } else { z };
            z.map(|z| board.snapped(z, THINNEST))
        };
        Self { cut: self.cut.placed(placement.inverse()), z: seen(self.z), lined: seen(self.lined) }
    }
}

/// A board; or for a panel, the frame that its boards leave.
pub struct Sheet<'a> {
    pub step: &'a Step,
    pub name: &'a str,
    pub buildup: &'a Buildup,
    /// Curves that combine even-odd.
    pub outline: &'a [Path],
    /// The outlines of the boards on it.
    pub boards: Vec<Path>,
    /// Its own, and those of its panel and its boards that reach it.
    pub bores: Vec<Bore>,
}

/// A range of heights in which nothing changes.
#[derive(Debug)]
pub struct Tier {
    pub z: [f64; 2],
    /// For each zone, whether it has material here.
    pub zones: Vec<bool>,
    /// The numbers of the bores that pass through.
    pub bores: Vec<usize>,
}

/// The tiers, from the lowest, of something that has these heights in each zone.
pub fn tiers(heights: &[Option<[f64; 2]>], bores: impl Iterator<Item = (usize, [f64; 2])> + Clone) -> Vec<Tier> {
    let mut levels: Vec<f64> =
        heights.iter().flatten().copied().chain(bores.clone().map(|(_, z)| z)).flatten().collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let mut tiers: Vec<Tier> = Vec::new();
    for z in levels.windows(2).map(|z| [z[0], z[1]]) {
        let holds = |own: [f64; 2]| own[0] <= z[0] && z[1] <= own[1];
        let zones: Vec<_> = heights.iter().map(|own| own.is_some_and(holds)).collect();
        if !zones.contains(&true) {
            continue;
        }
        let bores: Vec<_> = bores.clone().filter(|&(_, own)| holds(own)).map(|(n, _)| n).collect();
        match tiers.last_mut() {
            Some(last) if last.z[1] == z[0] && last.zones == zones && last.bores == bores => last.z[1] = z[1],
            _ => tiers.push(Tier { z, zones, bores }),
        }
    }
    tiers
}

impl Sheet<'_> {
    pub fn tiers(&self, heights: &[Option<[f64; 2]>]) -> Vec<Tier> {
        tiers(heights, self.bores.iter().map(|bore| bore.z).enumerate())
    }

    /// What the chosen zones cover of the sheet, before anything is drilled.
    pub fn area(&self, chosen: &[bool]) -> Patch {
        let mut area = Patch::even_odd(self.outline);
        if chosen.contains(&false) && !area.region.is_empty() {
            // Zones are joined before the outline trims them, since trimming would leave cracks between them.
            let everywhere = [Path::polygon(area.region.bounds().grown(1.0).corners())];
            let mut covered = Patch::even_odd(if chosen[0] { &everywhere } else { &[] });
            for (zone, &is_chosen) in self.buildup.zones.iter().zip(chosen).skip(1) {
                let own = zone.area.clone();
                covered = if is_chosen { covered.plus(own) } else { covered.less(own.into()) };
            }
            area = area.within(&covered);
        }
        let mut boards = Cover::default();
        for curve in &self.boards {
            boards.fill(curve, &[]);
        }
        area.less(boards)
    }

    /// What the tier's bores remove, if plated ones are drilled larger by `plating` all round.
    pub fn drilled(&self, tier: &Tier, plating: f64) -> Cover {
        let mut cover = Cover::default();
        for cut in tier.bores.iter().map(|&n| &self.bores[n].cut) {
            cover.add(cut.cover(if cut.plated { plating } else { 0.0 }));
        }
        cover
    }

    /// The sheet's own material in a tier.
    pub fn plan(&self, tier: &Tier, plating: f64) -> Patch {
        self.area(&tier.zones).less(self.drilled(tier, plating))
    }
}

/// Makes solids of one thing, and says what that took.
pub struct Shaper<'a> {
    /// Such as `step "main"`.
    pub subject: String,
    pub position: Position,
    pub warnings: &'a mut Warnings,
}

impl Shaper<'_> {
    pub fn slab(&mut self, patch: Patch, z: [f64; 2]) -> Slab {
        let Section { faces, relieved } = Section::of(patch);
        if relieved {
            let subject = format_args!("walls and gaps of {} thinner than {THINNEST} mm, opened up", self.subject);
            self.warnings.add(WarningKind::Approximated, self.position, subject);
        }
        Slab { faces, z }
    }

    pub fn solids(&mut self, material: &[Slab], removed: &[&Slab]) -> Vec<Solid> {
        let Terraces { solids, sliced } = Terraces::new(material, removed);
        if sliced {
            let subject = format_args!("{}, by a solid for each height at which its shape changes", self.subject);
            self.warnings.add(WarningKind::Approximated, self.position, subject);
        }
        solids
    }
}
