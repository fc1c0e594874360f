//! Which part is which, and what happened to it.

use std::collections::{BTreeMap, BTreeSet};

use super::difference::{position, readable, stated};
use super::{Board, Difference, DifferenceKind as Kind, Pairing, Renames, same_angle};
use crate::geometry::Point;
use crate::lep::{Component, Package, PartNumber, Pin};

/// A component, with what it takes to read it.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub board: Board<'a>,
    component: &'a Component,
}

impl<'a> Part<'a> {
    pub fn name(self) -> &'a str {
        self.board.name(self.component.ref_des)
    }

    /// Each pin with its number.
    pub fn pins(self) -> impl Iterator<Item = (&'a str, &'a Pin)> {
        self.package().pins.iter().map(move |pin| self.board.name(pin.number)).zip(&self.component.pins)
    }

    fn at(self) -> Point {
        self.board.mm(self.component.placement.at)
    }

    fn package(self) -> &'a Package {
        &self.board.design.packages[self.component.package]
    }

    fn package_name(self) -> &'a str {
        stated(self.board.name(self.package().std_name)).unwrap_or(self.board.name(self.package().name))
    }

    fn number(self) -> Option<String> {
        let PartNumber { generic, military, vendor, internal } = self.component.part;
        let mut numbers: Vec<_> =
            [internal, vendor, generic, military].into_iter().filter_map(|n| stated(self.board.name(n))).collect();
        numbers.dedup();
        (!numbers.is_empty()).then(|| numbers.join(" / "))
    }

    fn height(self) -> Option<f64> {
        self.component.height.or(self.package().height).map(|height| height * self.board.design.unit.mm())
    }

    /// Its side, and how deep it lies.
    fn mounting(self) -> String {
        let side = self.component.side.as_str();
        match (self.component.embedded, self.component.inner_layer) {
            (false, 0) => side.to_owned(),
            (false, layer) => format!("{side} of layer {layer}"),
            (true, 0) => format!("{side}, embedded"),
            (true, layer) => format!("{side} of layer {layer}, embedded"),
        }
    }

    fn summary(self) -> String {
        format!("{} on the {}", self.package_name(), self.mounting())
    }

    /// Its part number and the nets on its pins: what tells it from others of its package.
    fn identity(self) -> (Option<String>, BTreeSet<(&'a str, &'a str)>) {
        let net = |pin: &Pin| Some(self.board.name(self.board.step.nets[pin.net?].name));
        (self.number(), self.pins().filter_map(|(number, pin)| Some((number, net(pin)?))).collect())
    }

    /// Where the placement puts each pin, from the part's origin.
    fn pin_offsets(self) -> impl Iterator<Item = (&'a str, Point)> {
        let place = self.component.placement.mapper();
        self.package().pins.iter().map(move |p| (self.board.name(p.number), self.board.mm(place(p.at)) - self.at()))
    }
}

/// Reports the parts' differences, and returns the parts that both boards have.
pub(super) fn compare<'a>(
    boards: [Board<'a>; 2],
    tolerance: f64,
    renames: &mut Renames<'a>,
    found: &mut Vec<Difference>,
) -> Vec<(Part<'a>, Part<'a>)> {
    let Pairing { pairs, single: [gone, come] } = pair(boards, tolerance);
    for &(old, new) in &pairs {
        if old.name() != new.name() {
            renames.insert(old.name(), new.name());
        }
        compare_placements(old, new, tolerance, found);
        compare_facts([old, new], tolerance, found);
    }
    found.extend(gone.iter().map(|old| Difference::new(Kind::PartRemoved, old.name()).was(old.summary()).at(old.at())));
    found.extend(come.iter().map(|new| Difference::new(Kind::PartAdded, new.name()).now(new.summary()).at(new.at())));
    pairs
}

fn pair(boards: [Board; 2], tolerance: f64) -> Pairing<Part> {
    let [before, after] =
        boards.map(|board| board.step.components.iter().map(move |component| Part { board, component }));
    let mut parts = Pairing::new(before, after);
    let by_name: BTreeMap<_, _> = parts.single[1].iter().enumerate().map(|(index, new)| (new.name(), index)).collect();
    parts.by_choice(|old, free| {
        let index = *by_name.get(old.name())?;
        (free[index]?.at().distance(old.at()) <= tolerance).then_some(index)
    });

    // When R2 stands where R1 stood, either the parts or the names have moved. The wiring tells which.
    let namesakes: BTreeMap<_, _> = parts.single[1].iter().map(|&new| (new.name(), new)).collect();
    parts.by_place(Part::at, tolerance, |old, new| {
        let moved = namesakes.get(old.name()).is_some_and(|namesake| namesake.identity() == old.identity());
        let alike = old.package_name() == new.package_name() && old.component.side == new.component.side;
        alike && (!moved || old.identity() == new.identity())
    });
    parts.by_key(|_, part| Some(part.name()));
    parts
}

fn compare_placements(old: Part, new: Part, tolerance: f64, found: &mut Vec<Difference>) {
    let about = |kind| Difference::new(kind, new.name()).at(new.at());
    if old.at().distance(new.at()) > tolerance {
        found.push(about(Kind::PartMoved).was(position(old.at())).now(position(new.at())).at(old.at()));
    }
    found.extend(about(Kind::PartFlipped).between([old, new].map(|part| Some(part.mounting()))));
    if old.component.side == new.component.side && turned(old, new, tolerance) {
        let [before, after] = [old, new].map(|part| {
            let placement = part.component.placement;
            let odd = placement.mirror && old.component.placement.mirror != new.component.placement.mirror;
            format!("{}°{}", readable(placement.rotation), if odd { ", mirrored" } else { "" })
        });
        found.push(about(Kind::PartTurned).was(before).now(after));
    }
}

fn turned(old: Part, new: Part, tolerance: f64) -> bool {
    let [a, b] = [old, new].map(|part| part.component.placement);
    if a.mirror == b.mirror {
        return !same_angle(a.rotation, b.rotation);
    }
    // Angles under different conventions for the bottom side cannot be compared, but pins can.
    let mut pins = Pairing::new(old.pin_offsets(), new.pin_offsets());
    pins.by_key(|_, (number, _)| Some(number));
    pins.pairs.iter().any(|(old, new)| old.1.distance(new.1) > tolerance)
}

fn compare_facts(parts: [Part; 2], tolerance: f64, found: &mut Vec<Difference>) {
    let about = |kind| Difference::new(kind, parts[1].name()).at(parts[1].at());
    let population = |part: Part| Some(if part.component.populated { "placed" } else { "not placed" });
    found.extend(about(Kind::PartRenamed).between(parts.map(|part| Some(part.name()))));
    found.extend(about(Kind::PartNumberChanged).between(parts.map(Part::number)));
    found.extend(about(Kind::PartPackageChanged).between(parts.map(|part| Some(part.package_name()))));
    found.extend(about(Kind::PartPopulationChanged).between(parts.map(population)));
    let [old, new] = parts.map(|part| part.height().unwrap_or(0.0));
    if (old - new).abs() > tolerance {
        let heights = parts.map(|part| part.height().map(|height| format!("{} mm", readable(height))));
        found.extend(about(Kind::PartHeightChanged).between(heights));
    }
}
