//! The assembled panel: boards that overlap, and copper of the panel that lies on a board.

mod overlap;
mod sheet;

use rustc_hash::FxHashMap;

use super::boxes::Boxes;
use super::report::Findings;
use super::rules::Rule;
use super::spot::{Subject, millimetres};
use crate::geometry::{Bounds, Placement};
use crate::lep::{Design, Facing, ShortNames, StepId};
use overlap::{Clash, Comparer, Search};

const NAME: &str = "the boards of a panel against each other";

/// Comparisons whose outcome is kept. An array repeats only a few, and other panels gain nothing.
const REMEMBERED: usize = 10_000;

/// A step where it lies on the outermost one.
struct Copy {
    step: StepId,
    placement: Placement,
}

pub fn check(design: &Design, names: &ShortNames<'_>, findings: &mut Findings) {
    if !findings.wants(Rule::BoardOverlap) && !findings.wants(Rule::CopperShort) {
        return;
    }
    // A step repeats only earlier ones.
    let mut sizes = Vec::<usize>::new();
    for step in design.steps.iter() {
        sizes.push(step.repeats.iter().fold(1, |sum, repeat| sizes[repeat.step.index()].saturating_add(sum)));
    }
    let comparer = Comparer::new(design);
    for top in design.top_steps().into_iter().filter(|top| sizes[top.index()] > 1) {
        let subject = Subject { design, step: &design.steps[top], names };
        let is_done = comparer.spend(sizes[top.index()].saturating_mul(overlap::COPY_COST)).is_some() && {
            let mut copies = Vec::new();
            design.each_copy(top, Placement::IDENTITY, &mut |step, placement| copies.push(Copy { step, placement }));
            let panel = Panel { subject, copies, sizes: &sizes };
            [Search::Edges, Search::Copper].into_iter().all(|what| panel.search(what, &comparer, findings).is_some())
        };
        if !is_done {
            let why = format_args!("step {} has more copies, or more in one place, than the limit", subject.name());
            findings.give_up(NAME, why);
        }
    }
}

struct Panel<'a> {
    subject: Subject<'a>,
    /// Each is followed by those that lie on it.
    copies: Vec<Copy>,
    /// How many copies each step comes to, with itself.
    sizes: &'a [usize],
}

impl Panel<'_> {
    /// Reports the first thing that lies on each copy. `None` if there is too much to compare.
    fn search(&self, what: Search, comparer: &Comparer, findings: &mut Findings) -> Option<()> {
        let boxes = self.copies.iter().map(|copy| copy.placement.apply_bounds(comparer.threat(what, copy.step)));
        let (numbers, boxes): (Vec<_>, Vec<Bounds>) = boxes.enumerate().filter(|(_, own)| !own.is_empty()).unzip();
        if boxes.is_empty() {
            return Some(());
        }
        let index = Boxes::new(&boxes);
        let (mut known, mut named) = (FxHashMap::default(), vec![false; self.copies.len()]);
        for (n, copy) in self.copies.iter().enumerate().skip(1) {
            let window = copy.placement.apply_bounds(comparer.target(what, copy.step));
            if named[n] || window.is_empty() {
                continue;
            }
            let found = index.find(window, |entry| {
                let other = numbers[entry];
                if comparer.spend(overlap::PAIR_COST).is_none() {
                    return Some(None);
                }
                if other == n || (what == Search::Edges && (self.carries(n, other) || self.carries(other, n))) {
                    return None;
                }
                let Copy { step, placement } = self.copies[other];
                let relative = placement.then(copy.placement.inverse());
                let key = (copy.step, step, self.key(relative));
                let Some(clash) =
                    known.get(&key).copied().or_else(|| comparer.compare(what, copy.step, step, relative))
                else {
                    return Some(None);
                };
                if known.len() < REMEMBERED {
                    known.insert(key, clash);
                }
                clash.map(|clash| Some((other, clash)))
            });
            if let Some(found) = found {
                let (other, clash) = found?;
                named[other] = true;
                self.report(copy, other, clash, findings);
            }
        }
        Some(())
    }

    /// Whether the second copy is one of those that the first repeats, at any depth.
    fn carries(&self, first: usize, second: usize) -> bool {
        (first..first + self.sizes[self.copies[first].step.index()]).contains(&second)
    }

    /// The same for placements that differ only by noise.
    fn key(&self, placement: Placement) -> ([u64; 2], u64, bool) {
        let at = placement.at.map(|v| millimetres(self.subject.design, v));
        (at.bits(), (placement.rotation * 1e6).round().to_bits(), placement.mirror)
    }

    fn report(&self, copy: &Copy, other: usize, clash: Clash, findings: &mut Findings) {
        let (panel, design) = (self.subject, self.subject.design);
        let (board, culprit) = (Subject { step: &design.steps[copy.step], ..panel }, &self.copies[other]);
        let level = clash.level.map(|level| Facing::of(culprit.placement).level(design, level));
        let nets: Vec<_> = clash.nets.into_iter().flatten().collect();
        let mut spot = board.spot(&nets, level, copy.placement.apply(clash.at));
        design.names[panel.step.name].clone_into(&mut spot.step);

        let (this, place) = (self.words(copy), panel.place(&spot));
        let that = if other == 0 { panel.name().to_owned() } else { self.words(culprit) };
        let (rule, message) = match nets[..] {
            _ if level.is_none() => (Rule::BoardOverlap, format!("{this} overlaps {that} {place}")),
            // Plating bars join nets too, but outside the board, and are cut off.
            [a, b] if clash.is_inside && findings.wants(Rule::CopperShort) => {
                let (a, b) = (board.net(a), board.net(b));
                (Rule::CopperShort, format!("copper of {that} joins {a} and {b} of {this} {place}"))
            }
            _ if clash.is_on_copper => (Rule::BoardOverlap, format!("copper of {that} lies on that of {this} {place}")),
            _ => (Rule::BoardOverlap, format!("copper of {that} lies inside {this} {place}")),
        };
        findings.add_on_board(rule, panel.step.position, message, Some(spot));
    }

    /// `the copy of board from (5, 5)`, which is where its origin lies.
    fn words(&self, copy: &Copy) -> String {
        let design = self.subject.design;
        let name = Subject { step: &design.steps[copy.step], ..self.subject }.name();
        let at = copy.placement.at.map(|v| millimetres(design, v));
        format!("the copy of {name} from ({}, {})", at.x, at.y)
    }
}
