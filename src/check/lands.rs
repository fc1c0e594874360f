//! Unplated holes and slots that take all the lands of something that is on a net.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::body::Body;
use super::boxes::Boxes;
use super::report::Findings;
use super::rings::{Fate, Lands, bounds, fate, gather, size};
use super::rules::Rule;
use super::spot::{Subject, millimetres};
use crate::geometry::{Bounds, Path, Placement, Region};
use crate::lep::{Design, HoleKind, Step};

/// How many openings a site is compared with. Only a heap of them has more over one point.
const MOST_OPENINGS: usize = 32;

struct Opening {
    /// `hole of 0.3 mm`.
    words: String,
    outline: Path,
    span: (u32, u32),
    inside: OnceCell<Vec<Body>>,
}

pub fn check(subject: Subject<'_>, findings: &mut Findings) {
    let Subject { design, step, .. } = subject;
    if !findings.wants(Rule::CopperNoLand) || step.nets.is_empty() {
        return;
    }
    let openings = openings(design, step);
    if openings.is_empty() {
        return;
    }
    let index = Boxes::new(&Vec::from_iter(openings.iter().map(|opening| opening.outline.bounds())));
    let lands_of = |padstack, placement| {
        let mut lands = Lands::new();
        gather(design, &design.padstacks[padstack], placement, &mut lands);
        lands
    };
    let (mut boxes, mut is_heaped) = (FxHashMap::default(), false);
    // Exporters give a mounting hole a land that it removes, but put it on no net.
    for (site, net) in step.sites.iter().filter_map(|site| Some((site, site.net?))) {
        let own = *boxes
            .entry(site.padstack)
            .or_insert_with(|| bounds(lands_of(site.padstack, Placement::IDENTITY).values().flatten()));
        if own.is_empty() {
            continue;
        }
        let (at, mut tried) = (site.placement.apply(own.centre()), 0);
        index.find(Bounds::of([at]), |n| {
            tried += 1;
            if tried > MOST_OPENINGS {
                is_heaped = true;
                return Some(());
            }
            let lands = lands_of(site.padstack, site.placement);
            let first = lands.values().next().filter(|_| openings[n].removes(design, &lands))?;
            let spot = subject.spot(&[net], first[0].level, at);
            let (words, land, place) = (&openings[n].words, size(design, bounds(first).size()), subject.place(&spot));
            let message = format!("an unplated {words} removes a land of {land} of {} {place}", subject.net(net));
            findings.add_on_board(Rule::CopperNoLand, site.position, message, Some(spot));
            Some(())
        });
    }
    if is_heaped {
        let why = format_args!("step {} has more in one place than the limit", subject.name());
        findings.give_up("unplated holes and slots against lands", why);
    }
}

/// Back drills and cavities are left out: they are meant to take lands away, or to lay them bare.
fn openings(design: &Design, step: &Step) -> Vec<Opening> {
    let mut openings = Vec::new();
    let mut add = |words, outline, span| openings.push(Opening { words, outline, span, inside: OnceCell::new() });
    for (_, hole) in design.holes(step).filter(|(_, hole)| !hole.plated && hole.kind == HoleKind::Round) {
        let words = format!("hole of {} mm", millimetres(design, hole.diameter));
        add(words, Path::circle(hole.at, hole.diameter / 2.0), hole.span);
    }
    for slot in design.slots(step).into_iter().filter(|slot| !slot.plated && !slot.is_cavity()) {
        add(format!("slot of {}", size(design, slot.outline.bounds().size())), slot.outline, (0, u32::MAX));
    }
    openings
}

impl Opening {
    fn removes(&self, design: &Design, lands: &Lands) -> bool {
        let inside =
            self.inside.get_or_init(|| Body::of_region(Region::enclosed(&self.outline, &[], design.tolerance())));
        lands.iter().all(|(layer, land)| {
            (self.span.0..=self.span.1).contains(layer)
                && inside.iter().any(|body| fate(design, body, land) == Fate::Removed)
        })
    }
}
