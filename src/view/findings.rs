//! Marks a check's findings on the board.

use super::compose::Composer;
use super::layers::Overlay;
use super::scene::{Meaning, Thing, ThingKind};
use super::symbol::Paint;
use crate::check::{CheckReport, CopperSpot, Finding, Severity};
use crate::geometry::{Bounds, Path, Point};
use crate::lep::{Design, Id, Step};
use crate::warning::Position;

/// The radius of the ring around a finding, as a share of the board's diagonal.
const RING: f64 = 0.012;

/// Every finding becomes a thing that a page lists. Those that have a place get a ring too.
pub fn mark(composer: &mut Composer<'_>, report: &CheckReport) {
    let design = composer.design;
    // Stray artwork can lie metres away, and must not shrink the board to a dot.
    let edges = design.steps.iter().map(|step| diagonal(design, step));
    let extent = edges.filter(|&length| length > 0.0).reduce(f64::min);
    if extent.is_some() {
        composer.scene.framed = [Overlay::Outline, Overlay::Errors, Overlay::Warnings].map(|o| o.id(design)).into();
    }
    let radius = RING * extent.unwrap_or(composer.extent);
    for finding in report.findings() {
        let (overlay, kind) = match finding.severity {
            Severity::Error => (Overlay::Errors, ThingKind::Error),
            Severity::Warning => (Overlay::Warnings, ThingKind::Warning),
        };
        let mut thing = Thing { facts: facts(finding), ..Thing::new(kind, &finding.message) };
        let place = finding.copper.as_ref().and_then(|spot| locate(composer, spot, &mut thing));
        let meaning = Meaning { net: None, thing: Some(composer.scene.things.push(thing)) };
        if let Some(centre) = place {
            composer.trace(overlay, &[Path::circle(centre, radius)], Paint::Hairline, meaning);
        }
    }
}

fn diagonal(design: &Design, step: &Step) -> f64 {
    design.outline(step).map(Path::bounds).fold(Bounds::EMPTY, Bounds::union).size().length()
}

/// The rule comes first, since a page groups findings by it.
fn facts(finding: &Finding) -> Vec<(&'static str, String)> {
    let mut facts = vec![("Rule", finding.rule.to_owned()), ("Clause", finding.clause.to_owned())];
    if finding.position != Position::File {
        facts.push(("In the file", finding.position.to_string()));
    }
    facts
}

/// Turns the composer to the spot's step, gives the thing its layer and nets, and returns the point.
fn locate(composer: &mut Composer<'_>, spot: &CopperSpot, thing: &mut Thing) -> Option<Point> {
    let design = composer.design;
    let (id, step) = design.steps.entries().find(|(_, step)| design.names[step.name] == spot.step)?;
    composer.step = id;
    if let Some(level) = design.levels.iter().position(|level| design.names[level.name] == spot.layer) {
        thing.facts.push(("Layer", composer.scene.layers[Id::new(level)].name.clone()));
    }
    for name in spot.nets.iter().filter_map(|name| design.names.find(name)) {
        let net = step.nets.iter().position(|net| net.name == name);
        thing.concerns.extend(composer.net(step, net.map(Id::new)));
    }
    Some(Point::new(spot.x_mm, spot.y_mm) * (1.0 / design.unit.mm()))
}
