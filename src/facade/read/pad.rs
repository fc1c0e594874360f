//! The lands of pins, vias and test points.

use std::collections::BTreeMap;

use super::{Geometry, point_mm};
use crate::facade::{Board, Side};
use crate::lep::{Design, Site, Step};
use crate::map;

/// What a pin, a via or any other padstack has on one layer: copper, a mask opening or paste.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pad<'a> {
    /// The step that it is on.
    pub step: &'a str,
    /// The name of its layer.
    pub layer: &'a str,
    /// As its layer's [`side`](crate::Layer::side).
    pub side: Option<Side>,
    /// As its layer's [`copper`](crate::Layer::copper).
    pub copper: Option<u32>,
    /// Its padstack's origin, which is the same on every layer.
    pub at_mm: [f64; 2],
    /// The name of its net, if it has one.
    pub net: Option<&'a str>,
    /// The designator of its part, if it is a pin's.
    pub ref_des: Option<&'a str>,
    /// The number of that pin.
    pub pin: Option<&'a str>,
    /// Whether it is a via's.
    pub via: bool,
    /// Whether the source marks its padstack as a test point.
    pub test_point: bool,
    /// Its form and place. Most pads are one area.
    pub geometry: Vec<Geometry>,
}

impl Board {
    /// The pads of every step, on every layer. One that a negative feature cuts is among the [`shapes`](Self::shapes) only.
    pub fn pads(&self) -> impl Iterator<Item = Pad<'_>> {
        let design = &self.design;
        design.steps.iter().flat_map(move |step| {
            let mut pins = vec![None; step.sites.len()];
            for part in step.components.iter() {
                for (pin, definition) in part.pins.iter().zip(&design.packages[part.package].pins) {
                    if let Some(site) = pin.site {
                        pins[site.index()]
                            .get_or_insert((&design.names[part.ref_des], &design.names[definition.number]));
                    }
                }
            }
            let noted = map::noted_pins(design, step).into_iter();
            let noted = noted.map(|pin| pin.map(|(part, number)| (&design.names[part], &design.names[number])));
            let pins = pins.into_iter().zip(noted).map(|(own, noted)| own.or(noted));
            step.sites.iter().zip(pins).flat_map(move |(site, pin)| pads_of(design, step, site, pin))
        })
    }
}

fn pads_of<'a>(
    design: &'a Design,
    step: &'a Step,
    site: &'a Site,
    pin: Option<(&'a str, &'a str)>,
) -> impl Iterator<Item = Pad<'a>> {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    design.draw_items(&design.padstacks[site.padstack].lands, site.placement, &mut |drawn| {
        if let Some(level) = drawn.level.filter(|_| drawn.role.is_material()) {
            levels.entry(level).or_default().extend(Geometry::of(design, &drawn));
        }
    });
    levels.into_iter().map(move |(level, geometry)| {
        let level = &design.levels[level];
        Pad {
            step: &design.names[step.name],
            layer: &design.names[level.name],
            side: level.side.map(Side::of),
            copper: level.is_copper().then_some(level.layer),
            at_mm: point_mm(design, site.placement.at),
            net: site.net.map(|net| &design.names[step.nets[net].name]),
            ref_des: pin.map(|(ref_des, _)| ref_des),
            pin: pin.map(|(_, number)| number),
            via: site.via,
            test_point: site.test_point,
            geometry,
        }
    })
}
