//! Plated holes and slots that leave no ring of their lands.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::body::Body;
use super::report::Findings;
use super::rules::Rule;
use super::spot::{Subject, millimetres};
use crate::geometry::{Bounds, BoxIndex, Placement, Point, Polygon, Region};
use crate::lep::{
    Design, Drawn, Flash, FlashForm, Hole, HoleKind, LevelId, NetId, Padstack, Role, Shape, Site, SiteId, Step,
};

/// Less copper than this is no ring, but what is left between a curve and its chords.
const THINNEST_RING_MM: f64 = 0.005;

/// The lands around an opening, by physical layer.
pub type Lands<'a> = BTreeMap<u32, Vec<Drawn<'a>>>;

/// What an opening does to the land on one layer.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Untouched,
    Ringed,
    Broken,
    Removed,
}

/// A land that is left without a ring.
#[derive(Clone, Copy)]
struct Loss {
    level: Option<LevelId>,
    fate: Fate,
    /// The width and height of the land's box.
    size: Point,
}

/// A plated hole or slot, in its step's coordinates.
struct Opening {
    /// `hole of 0.3 mm`.
    words: String,
    at: Point,
    rule: Rule,
    /// A slot's width and height.
    size: Option<Point>,
}

pub fn check(subject: Subject<'_>, findings: &mut Findings) {
    if !findings.wants(Rule::CopperNoRing) && !findings.wants(Rule::CopperBareHole) {
        return;
    }
    let mut rings = Rings { subject, index: None };
    rings.check_holes(findings);
    rings.check_slots(findings);
}

/// What a padstack's own lands say of one of its holes.
#[derive(Clone, Copy)]
enum Verdict {
    Sound,
    Lost(Loss),
    /// A land that is off the hole's centre stands in a padstack of its own.
    NoLands,
}

struct Rings<'a> {
    subject: Subject<'a>,
    /// The boxes around the sites' lands, once they are needed.
    index: Option<BoxIndex>,
}

impl<'a> Rings<'a> {
    fn check_holes(&mut self, findings: &mut Findings) {
        let Subject { design, step, .. } = self.subject;
        let mut by_padstack = FxHashMap::default();
        for (id, site) in step.sites.entries() {
            let verdicts = by_padstack.entry(site.padstack).or_insert_with(|| {
                let padstack = &design.padstacks[site.padstack];
                let plated = padstack.holes.iter().filter(|hole| hole.plated && hole.kind == HoleKind::Round);
                Vec::from_iter(plated.map(|hole| (hole, verdict(design, padstack, hole))))
            });
            for &mut (hole, verdict) in verdicts {
                let hole = Hole { at: site.placement.apply(hole.at), ..*hole };
                let lost = match verdict {
                    Verdict::Sound => None,
                    Verdict::Lost(loss) => Some((id, loss)),
                    Verdict::NoLands => {
                        let found = self.lands_over(hole.at, site.net);
                        found.and_then(|(owner, lands)| Some((owner, loss_to_hole(design, lands, &hole)?)))
                    }
                };
                if let Some((owner, loss)) = lost {
                    let words = format!("hole of {} mm", millimetres(design, hole.diameter));
                    let joins = self.joins_layers(&hole, site.net.or(step.sites[owner].net));
                    let rule = if joins { Rule::CopperNoRing } else { Rule::CopperBareHole };
                    self.report(owner, Opening { words, at: hole.at, rule, size: None }, loss, findings);
                }
            }
        }
    }

    /// Mounting holes are often drawn without a ring on purpose, and so are the vias to an embedded part.
    fn joins_layers(&self, hole: &Hole, net: Option<NetId>) -> bool {
        // A panel has no nets of its own, but that does not make its tooling holes vias.
        let Subject { design, step, .. } = self.subject;
        let may_have_a_net = net.is_some() || (step.nets.is_empty() && step.repeats.is_empty());
        may_have_a_net && (hole.span.0 != hole.span.1 || design.last_layer() == 1)
    }

    fn check_slots(&mut self, findings: &mut Findings) {
        let Subject { design, step, .. } = self.subject;
        let last_layer = design.last_layer();
        for slot in design.slots(step).into_iter().filter(|slot| slot.plated && !slot.is_cavity()) {
            let extent = slot.outline.bounds();
            let Some((first, last)) = slot.reach.span(last_layer) else { continue };
            // A slot's lands lie over its middle. Pads that it only grazes, as edge plating does, are not its own.
            if let Some((owner, lands)) = self.lands_over(extent.centre(), slot.net)
                && let lands = Lands::from_iter(lands.into_iter().filter(|(layer, _)| (first..=last).contains(layer)))
                && let inside = Body::of_region(Region::enclosed(&slot.outline, &[], design.tolerance()))
                && let Some(loss) = inside.iter().find_map(|opening| loss(design, opening, &lands))
            {
                let words = format!("slot of {}", size(design, extent.size()));
                let opening =
                    Opening { words, at: extent.centre(), rule: Rule::CopperNoRing, size: Some(extent.size()) };
                self.report(owner, opening, loss, findings);
            }
        }
    }

    /// The lands of every site that reaches over a point, and one of those sites: by choice, one on this net.
    fn lands_over(&mut self, at: Point, net: Option<NetId>) -> Option<(SiteId, Lands<'a>)> {
        let Subject { design, step, .. } = self.subject;
        let index = self.index.get_or_insert_with(|| index_lands(design, step));
        let sites: Vec<_> = index.meeting(Bounds::of([at])).map(SiteId::new).collect();
        let owner = sites.iter().copied().min_by_key(|&site| (step.sites[site].net != net, site))?;
        let mut lands = Lands::new();
        for site in sites.into_iter().map(|site| &step.sites[site]) {
            gather(design, &design.padstacks[site.padstack], site.placement, &mut lands);
        }
        Some((owner, lands))
    }

    fn report(&self, owner: SiteId, opening: Opening, loss: Loss, findings: &mut Findings) {
        let (design, site) = (self.subject.design, &self.subject.step.sites[owner]);
        let spot = self.subject.spot(site.net.as_slice(), loss.level, opening.at);
        let verb = if loss.fate == Fate::Removed { "removes" } else { "breaks out of" };
        let net = site.net.map(|net| format!(" of {}", self.subject.net(net))).unwrap_or_default();
        let land = size(design, loss.size);
        let mut message =
            format!("a plated {}{net} {verb} its land of {land} {}", opening.words, self.subject.place(&spot));
        if opening.size.is_some_and(|own| size(design, own) == land) {
            message.push_str("; the file may state the land's size for the slot, as KiCad 9 does");
        }
        findings.add_on_board(opening.rule, site.position, message, Some(spot));
    }
}

fn index_lands(design: &Design, step: &Step) -> BoxIndex {
    let mut by_padstack = FxHashMap::default();
    let bounds_of = |site: &Site| {
        let own = *by_padstack.entry(site.padstack).or_insert_with(|| {
            let mut lands = Lands::new();
            gather(design, &design.padstacks[site.padstack], Placement::IDENTITY, &mut lands);
            bounds(lands.values().flatten())
        });
        site.placement.apply_bounds(own)
    };
    BoxIndex::new(step.sites.iter().map(bounds_of).enumerate())
}

fn verdict(design: &Design, padstack: &Padstack, hole: &Hole) -> Verdict {
    let mut lands = Lands::new();
    gather(design, padstack, Placement::IDENTITY, &mut lands);
    if lands.is_empty() {
        return Verdict::NoLands;
    }
    loss_to_hole(design, lands, hole).map_or(Verdict::Sound, Verdict::Lost)
}

fn loss_to_hole(design: &Design, mut lands: Lands, hole: &Hole) -> Option<Loss> {
    lands.retain(|layer, _| (hole.span.0..=hole.span.1).contains(layer));
    // Most lands are discs, and need no operations on polygons.
    let least = hole.diameter + 2.0 * THINNEST_RING_MM / design.unit.mm();
    let is_wide_disc = |land: &Drawn| {
        matches!(*land.shape, Shape::Flash(Flash { form: FlashForm::Circle { diameter }, at, .. })
            if diameter - 2.0 * land.placement.apply(at).distance(hole.at) > least)
    };
    if lands.values().flatten().any(is_wide_disc) {
        return None;
    }
    loss(design, &Body::disc(hole.at, hole.diameter), &lands)
}

pub fn gather<'a>(design: &'a Design, padstack: &'a Padstack, placement: Placement, lands: &mut Lands<'a>) {
    design.draw_items(&padstack.lands, placement, &mut |land| {
        let level = land.level.map(|level| &design.levels[level]);
        if let Some(level) = level.filter(|level| level.is_copper() && land.role == Role::Artwork) {
            lands.entry(level.layer).or_default().push(land);
        }
    });
}

pub fn bounds<'a>(lands: impl IntoIterator<Item = &'a Drawn<'a>>) -> Bounds {
    lands.into_iter().map(Drawn::bounds).fold(Bounds::EMPTY, Bounds::union)
}

/// The first land that the opening spoils, unless it leaves a ring on some layer: designers shrink
/// the lands that they do not need.
fn loss(design: &Design, opening: &Body, lands: &Lands) -> Option<Loss> {
    let (mut first, mut last_judged) = (None, None::<&Vec<Drawn>>);
    for on_layer in lands.values() {
        // Inner layers mostly repeat one land.
        let is_same = |(a, b): (&Drawn, &Drawn)| a.placement == b.placement && a.shape == b.shape;
        if last_judged.is_some_and(|last| last.len() == on_layer.len() && last.iter().zip(on_layer).all(is_same)) {
            continue;
        }
        last_judged = Some(on_layer);
        match fate(design, opening, on_layer) {
            Fate::Ringed => return None,
            Fate::Untouched => {}
            fate => first = first.or(Some(Loss { level: on_layer[0].level, fate, size: bounds(on_layer).size() })),
        }
    }
    first
}

/// This goes by distances, which cost far less than cutting the opening out of the land.
pub fn fate(design: &Design, opening: &Body, land: &[Drawn]) -> Fate {
    let rings = Vec::from_iter(land.iter().flat_map(|shape| shape.rings(design)));
    let region = Region::union_of(&rings, design.tolerance());
    let is_near = |body: &Body| body.comes_within(opening, THINNEST_RING_MM / design.unit.mm());
    for Polygon { outer, .. } in &region.polygons {
        let rim = Body::rim([[outer.as_slice(), &outer[..1]].concat()].into_iter());
        if !is_near(&rim) && (Polygon { outer: outer.clone(), holes: Vec::new() }).contains(opening.anchor()) {
            return Fate::Ringed;
        }
    }
    let is_removed =
        region.polygons.iter().flat_map(|piece| &piece.outer).all(|&corner| is_near(&Body::disc(corner, 0.0)));
    if !Body::of_region(region).iter().any(is_near) {
        Fate::Untouched
    } else if is_removed {
        Fate::Removed
    } else {
        Fate::Broken
    }
}

pub fn size(design: &Design, size: Point) -> String {
    format!("{} x {} mm", millimetres(design, size.x), millimetres(design, size.y))
}
