//! Pins against the pads that they are said to stand on.

use rustc_hash::FxHashMap;

use crate::check::body::{Body, Placed};
use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::geometry::Placement;
use crate::lep::{Design, Padstack, PadstackId, Pin, Step};

/// How far from its pad a pin may be. Some libraries are 0.09 mm off, on boards that work.
const SLACK_MM: f64 = 0.1;

/// One finding for each part, since a part that is placed wrongly has every pin off.
pub fn check(design: &Design, step: &Step, findings: &mut Findings) {
    let mut pads: FxHashMap<PadstackId, Vec<(Body, Placement)>> = FxHashMap::default();
    let mut is_off = |pin: &Pin| {
        let Some(site) = pin.site.map(|id| &step.sites[id]) else { return false };
        let pad = pads.entry(site.padstack).or_insert_with(|| bodies(design, &design.padstacks[site.padstack]));
        let point = Body::disc(pin.at, 0.0);
        let point = Placed { body: &point, placement: site.placement.inverse() };
        let slack = SLACK_MM / design.unit.mm();
        let is_under =
            |(body, placement): &(Body, _)| Placed { body, placement: *placement }.contact(point, slack).is_some();
        // A ring or a pair of pads can leave its own centre bare.
        pin.at.distance(site.placement.at) > slack && !pad.iter().any(is_under)
    };
    for component in step.components.iter() {
        let pins = component.pins.iter().zip(&design.packages[component.package].pins);
        let off: Vec<_> = pins.filter(|(pin, _)| is_off(pin)).collect();
        if let Some(&(pin, model)) = off.first() {
            let gap = pin.site.map_or(0.0, |id| pin.at.distance(step.sites[id].placement.at)) * design.unit.mm();
            let (part, number) = (&design.names[component.ref_des], &design.names[model.number]);
            let others =
                if off.len() > 1 { format!(", and {} more pins are off", off.len() - 1) } else { String::new() };
            let message = format_args!("pin {part}.{number} is {gap:.3} mm from the origin of its pad{others}");
            findings.add(Rule::XmlPinOffPad, component.position, message);
        }
    }
}

fn bodies(design: &Design, padstack: &Padstack) -> Vec<(Body, Placement)> {
    let holes = padstack.holes.iter().map(|hole| (Body::disc(hole.at, hole.diameter), Placement::IDENTITY));
    let mut bodies: Vec<_> = holes.collect();
    design.draw_items(&padstack.lands, Placement::IDENTITY, &mut |drawn| {
        bodies.extend(Body::of_shape(drawn.shape, design.tolerance()).into_iter().map(|body| (body, drawn.placement)));
    });
    bodies
}
