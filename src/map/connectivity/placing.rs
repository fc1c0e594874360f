//! Lets the pads tell how each part lies, since exporters mean different things by one Xform.

use std::collections::BTreeMap;

use super::groups::PadGroups;
use super::pins::{Claim, PIN_TO_PAD_MM, Pins};
use crate::lep::Package;
use crate::map::context::Forward;
use crate::map::parts::{Convention, Fits, Packages, Part, Parts, StepParts, choose, vote};
use crate::warning::WarningKind;

/// Gives each part the convention that puts its pins on the pads that claim them.
pub fn place_parts(
    cx: &mut Forward,
    parts: &mut Parts,
    step_parts: &mut StepParts,
    pins: &Pins,
    groups: &PadGroups,
    claims: &[Vec<Claim>],
) {
    let evidence = Evidence { pins, groups, claims, margin: PIN_TO_PAD_MM / cx.design.unit.mm() };
    choose_pin_keys(cx, parts, &step_parts.list, &evidence);
    choose_conventions(cx, parts, &mut step_parts.list, &evidence);
}

struct Evidence<'e, 'a> {
    pins: &'e Pins,
    groups: &'e PadGroups<'a>,
    /// One list for each part.
    claims: &'e [Vec<Claim>],
    margin: f64,
}

impl Evidence<'_, '_> {
    /// Whether, by this convention, every pin number that pads name has a pin on one of those pads.
    fn fits(&self, packages: &Packages, index: usize, part: &Part, convention: Convention) -> bool {
        let (place, crowd) = (convention.apply(part.stated.placement).mapper(), &self.pins.crowd);
        self.claims[index].iter().all(|claim| {
            let numbered = packages.pins(part.package, claim.number);
            let is_on_a_pad = |&pin: &usize| {
                let at = place(self.pins.get((index, pin)).at);
                crowd
                    .take(claim.groups.iter())
                    .any(|&group| self.groups.list[group].bounds.grown(self.margin).contains(at))
            };
            numbered.is_empty() || crowd.take(numbered.iter()).any(is_on_a_pad)
        })
    }
}

/// Where one pin's name is another's number, lets the pads tell which of the two they refer to.
fn choose_pin_keys(cx: &mut Forward, parts: &mut Parts, list: &[Part], evidence: &Evidence) {
    let mut doubtful = BTreeMap::<_, Vec<_>>::new();
    for (index, part) in list.iter().enumerate() {
        if let Some(package) = part.package.filter(|&package| parts.packages.is_ambiguous(package)) {
            doubtful.entry(package).or_default().push((index, part));
        }
    }
    for (package, users) in doubtful {
        let count_fitting = |parts: &Parts| {
            let fits = |&&(index, part): &&(usize, &Part)| {
                evidence.fits(&parts.packages, index, part, parts.expected(part.stated.placement.mirror))
            };
            users.iter().filter(fits).count()
        };
        let by_number = count_fitting(parts);
        parts.packages.swap_keys(package);
        if count_fitting(parts) <= by_number {
            parts.packages.swap_keys(package);
            continue;
        }
        let Package { std_name, position, .. } = cx.design.packages[package];
        let subject = format_args!("the pin numbers of \"{}\", since its pads go by Pin@name", &cx.names[std_name]);
        cx.warnings.add(WarningKind::InvalidValue, position, subject);
    }
}

/// Parts on one side whose Xforms agree about the mirror are of one kind. Kind 0 is plain and on the top.
fn kind(part: &Part) -> usize {
    2 * part.side as usize + usize::from(part.stated.placement.mirror)
}

/// Lets parts of one kind elect their convention, since a symmetric part alone fits several.
fn choose_conventions(cx: &mut Forward, parts: &Parts, list: &mut [Part], evidence: &Evidence) {
    let fits_of = |(index, part): (usize, &Part)| {
        let may_follow = |each| each == Convention::STANDARD || !part.is_restated();
        Convention::ALL.map(|each| may_follow(each) && evidence.fits(&parts.packages, index, part, each))
    };
    let fits: Vec<Fits> = list.iter().enumerate().map(fits_of).collect();
    let elected: [Convention; 4] = std::array::from_fn(|each| {
        let voters = list.iter().zip(&fits).filter(|(part, _)| kind(part) == each).map(|(_, fits)| *fits);
        vote(voters, parts.expected(each % 2 == 1))
    });
    for (part, fits) in list.iter_mut().zip(fits) {
        let elected = if part.is_restated() { Convention::STANDARD } else { elected[kind(part)] };
        let name = &cx.names[part.ref_des];
        let chosen = choose(fits, elected);
        part.convention = chosen.unwrap_or(elected);
        match chosen {
            None => cx.warnings.add(WarningKind::PinOffPad, part.element.position(), name),
            // No exporter is known to misstate a plain part on the top, however many agree.
            Some(chosen) if chosen != elected || (kind(part) == 0 && chosen != Convention::STANDARD) => {
                let subject = format_args!("the Xform of {name}, which is turned or mirrored to meet its pads");
                cx.warnings.add(WarningKind::InvalidValue, part.element.position(), subject);
            }
            Some(_) => {}
        }
    }
}
