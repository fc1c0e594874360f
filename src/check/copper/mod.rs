//! Copper against the netlist: what really touches, compared with what should.

mod conductors;
mod faults;
mod graph;
mod screen;
#[cfg(test)]
mod tests;
mod ties;

use conductors::{Conductor, Conductors, Form, Part};
use faults::Faults;
use graph::Graph;
use ties::Ties;

use super::report::Findings;
use super::rules::Rule;
use super::spot::Subject;
use crate::lep::{Catalog, Design, Named, NetShort, Owner, ShortNames, Step};
use crate::limits;

pub const NAME: &str = "copper against the netlist";

/// Fewer vias that lead nowhere than this are mistakes, or test points, rather than a sign of missing layers.
const FEWEST_IDLE_VIAS: usize = 8;

/// Checks each step that has nets, once, however often a panel repeats it.
pub fn check(design: &Design, names: &ShortNames<'_>, catalog: &Catalog, findings: &mut Findings) {
    let rules = [Rule::CopperShort, Rule::CopperOpen, Rule::CopperStrayPin, Rule::CopperMissing];
    if !rules.into_iter().any(|rule| findings.wants(rule)) {
        return;
    }
    if design.copper_levels().is_empty() {
        return findings.skip(NAME, "the file has no copper layers");
    }
    if design.steps.iter().all(|step| step.nets.is_empty()) {
        return findings.skip(NAME, "the file has no nets");
    }
    for (id, step) in design.steps.entries().filter(|(_, step)| !step.nets.is_empty()) {
        let subject = Subject { design, step, names };
        let of_parts = ties::of_parts(subject, findings);
        let stated = catalog.net_shorts.iter().filter(|tie| tie.step.is_none_or(|own| own == id));
        let ties: Vec<_> = stated.chain(&of_parts).collect();
        if check_step(subject, &ties, findings).is_none() {
            let name = subject.name();
            findings
                .give_up(NAME, format_args!("step {name} has more copper, or more of it in one place, than the limit"));
        }
    }
}

/// `None` if there is too much to compare.
fn check_step<'a>(subject: Subject<'a>, ties: &[&'a NetShort], findings: &mut Findings) -> Option<()> {
    let (design, step, name) = (subject.design, subject.step, subject.name());
    let mut conductors = Conductors::of(design, step, limits::COPPER_PIECES)?;
    if !conductors.layers.values().flatten().any(is_artwork) {
        findings.skip(NAME, format_args!("step {name} has nothing on its copper layers"));
        return Some(());
    }
    let doubt = Doubt::about(subject, &conductors);
    let follows_nets = findings.wants(Rule::CopperOpen)
        || findings.wants(Rule::CopperStrayPin)
        || (findings.wants(Rule::CopperMissing) && doubt.as_ref().is_some_and(Doubt::is_finding));
    if !follows_nets {
        screen::keep_suspects(&mut conductors, design.tolerance());
    }
    let mut faults = Faults { subject, graph: Graph::of(&conductors, design.tolerance())? };
    let mut ties = Ties::new(design, &conductors, ties.iter().copied());
    faults.shorts(&mut ties, findings);
    if ties.is_exhausted() {
        findings.give_up("net ties", format_args!("step {name} has more than the limit, so some are taken for shorts"));
    }
    if follows_nets {
        faults.stray_pins(&conductors.terminals, findings);
        check_opens(&faults, &conductors, doubt, findings);
    }
    Some(())
}

/// What an assembly or test view shows is real, so its shorts count; but nearly every net would seem open.
fn check_opens(faults: &Faults<'_>, conductors: &Conductors<'_>, doubt: Option<Doubt>, findings: &mut Findings) {
    let (step, name) = (faults.subject.step, faults.subject.name());
    let parted = faults.parted_nets(&conductors.terminals);
    if let Some(doubt) = doubt.filter(|_| !parted.is_empty())
        && let Some(lacking) = doubt.confirmed(step, &faults.graph)
    {
        if doubt.is_finding() {
            findings.add(Rule::CopperMissing, step.position, format_args!("step {name} {lacking}"));
        }
        if findings.wants(Rule::CopperOpen) {
            findings.skip("the search for opens", format_args!("step {name} {lacking}"));
        }
        return;
    }
    for (net, groups) in parted {
        faults.opens(net, &groups, findings);
    }
}

fn is_artwork(conductor: &Conductor<'_>) -> bool {
    matches!(conductor.form, Form::Shape(_))
}

/// Why a step may not be the whole board.
enum Doubt {
    NoTracks,
    /// With the layers' names.
    BareLayers(String),
    NoHoles,
    /// A view need not even name the inner layers.
    NoInnerLayers,
}

impl Doubt {
    fn about(Subject { design, step, names }: Subject<'_>, conductors: &Conductors<'_>) -> Option<Self> {
        let is_bare = |layer: u32| !conductors.layers[&layer].iter().any(is_artwork);
        let levels = design.copper_levels().into_iter().map(|id| &design.levels[id]);
        let bare: Vec<_> =
            levels.filter(|level| is_bare(level.layer)).map(|level| names.of(Named::Layer, level.name)).collect();
        let is_routing = |conductor: &Conductor<'_>| matches!(conductor.node.part, Part::Drawn(Owner::Item(_)));
        if !conductors.layers.values().flatten().any(is_routing) {
            Some(Self::NoTracks)
        } else if !bare.is_empty() {
            Some(Self::BareLayers(bare.join(", ")))
        } else if step.sites.iter().any(|site| site.via)
            && design.holes(step).next().is_none()
            && !design.slots(step).iter().any(|slot| slot.site.is_some_and(|site| step.sites[site].via))
        {
            Some(Self::NoHoles)
        } else if conductors.layers.len() <= 2 {
            Some(Self::NoInnerLayers)
        } else {
            None
        }
    }

    /// Bare layers are reported with the artwork, since a file without nets can have them too.
    fn is_finding(&self) -> bool {
        !matches!(self, Self::BareLayers(_))
    }

    /// What the step lacks, if it does.
    fn confirmed(&self, step: &Step, graph: &Graph) -> Option<String> {
        match self {
            Self::NoTracks => Some("has pads but no tracks or planes".to_owned()),
            Self::BareLayers(names) => Some(format!("has no copper on {names}")),
            Self::NoHoles => Some("has vias but no holes".to_owned()),
            Self::NoInnerLayers => {
                // Its vias still lead down to them.
                let vias = step.sites.entries().filter(|(_, site)| site.via && site.net.is_some());
                let reached: Vec<_> = vias.map(|(id, _)| graph.reached.get(&id).copied().unwrap_or(0)).collect();
                let (idle, all) = (reached.iter().filter(|&&layers| layers < 2).count(), reached.len());
                let words = format!("seems to lack its inner layers: {idle} of its {all} vias lead to no second layer");
                Some(words).filter(|_| idle >= FEWEST_IDLE_VIAS.max(all / 10))
            }
        }
    }
}
