//! Copper against the netlist: what really touches, compared with what should.

mod conductors;
mod faults;
mod graph;

use conductors::{Conductor, Conductors, Form, Part};
use faults::Faults;
use graph::Graph;

use super::report::Findings;
use crate::lep::{Catalog, Design, Owner, Step};
use crate::limits;

pub const NAME: &str = "copper against the netlist";

/// Fewer vias that lead nowhere than this are mistakes, or test points, rather than a sign of missing layers.
const FEWEST_IDLE_VIAS: usize = 8;

/// Checks each step that has nets, once, however often a panel repeats it.
pub fn check(design: &Design, catalog: &Catalog, findings: &mut Findings) {
    let mut steps = design.steps.iter().filter(|step| !step.nets.is_empty()).peekable();
    if design.copper_levels().is_empty() {
        findings.skip(NAME, "the file has no copper layers");
    } else if steps.peek().is_none() {
        findings.skip(NAME, "the file has no nets");
    } else {
        steps.for_each(|step| check_step(design, step, catalog, findings));
    }
}

fn check_step(design: &Design, step: &Step, catalog: &Catalog, findings: &mut Findings) {
    let name = &design.names[step.name];
    let too_much = |findings: &mut Findings| {
        findings.skip(NAME, format_args!("step {name} has more copper, or more of it in one place, than the limit"));
    };
    let Some(conductors) = Conductors::of(design, step, limits::COPPER_PIECES) else { return too_much(findings) };
    if !conductors.layers.values().flatten().any(is_artwork) {
        return findings.skip(NAME, format_args!("step {name} has nothing on its copper layers"));
    }
    let Some(graph) = Graph::of(&conductors, design.tolerance()) else { return too_much(findings) };
    let mut faults = Faults { design, step, graph };
    faults.shorts(&catalog.net_shorts, findings);
    faults.stray_pins(&conductors.terminals, findings);
    let parted = faults.parted_nets(&conductors.terminals);
    match what_is_lacking(design, step, &conductors, &faults.graph).filter(|_| !parted.is_empty()) {
        Some(lacking) => findings.skip("the search for opens", format_args!("step {name} {lacking}")),
        None => parted.iter().for_each(|(net, groups)| faults.opens(*net, groups, findings)),
    }
}

fn is_artwork(conductor: &Conductor<'_>) -> bool {
    matches!(conductor.form, Form::Shape(_))
}

/// Why the step is evidently not the whole board, as an assembly or test view is not. What such a
/// view shows is still real, so its shorts count; but nearly every net would seem open.
fn what_is_lacking(design: &Design, step: &Step, conductors: &Conductors<'_>, graph: &Graph) -> Option<String> {
    let is_bare = |layer: u32| !conductors.layers[&layer].iter().any(is_artwork);
    let levels = design.copper_levels().into_iter().map(|id| &design.levels[id]);
    let bare: Vec<_> = levels.filter(|level| is_bare(level.layer)).map(|level| &design.names[level.name]).collect();
    let is_routing = |conductor: &Conductor<'_>| matches!(conductor.node.part, Part::Drawn(Owner::Item(_)));
    if !conductors.layers.values().flatten().any(is_routing) {
        Some("has pads but no tracks or planes".to_owned())
    } else if !bare.is_empty() {
        Some(format!("has no copper on {}", bare.join(", ")))
    } else if step.sites.iter().any(|site| site.via) && design.holes(step).next().is_none() {
        Some("has vias but no holes".to_owned())
    } else if conductors.layers.len() <= 2 {
        // Such a view does not even name the inner layers, but its vias still lead down to them.
        let vias: Vec<_> =
            step.sites.entries().filter(|(_, site)| site.via && site.net.is_some()).map(|(id, _)| id).collect();
        let idle = vias.iter().filter(|via| graph.reached.get(via).is_none_or(|&layers| layers < 2)).count();

        (idle >= FEWEST_IDLE_VIAS.max(vias.len() / 10)).then(|| {
            format!("seems to lack its inner layers: {idle} of its {} vias lead to no second layer", vias.len())
        })
    } else {
        None
    }
}
