//! The stack-up: its layers, their order, thicknesses and specifications.

use std::collections::BTreeMap;

use super::bom::changed_values;
use super::difference::readable;
use super::{Difference, DifferenceKind as Kind, Pairing, Renames};
use crate::geometry::Region;
use crate::lep::{Catalog, Design, Stackup, StackupLayer, Zone};

/// Foils differ by less than any tolerance that suits artwork, so thicknesses have their own.
const SAME_THICKNESS: f64 = 0.0005;

pub(super) fn compare(boards: [(&Design, &Catalog); 2], renames: &Renames, found: &mut Vec<Difference>) {
    let designs = boards.map(|(design, _)| design);
    let [before, after] = boards.map(|(design, catalog)| labelled(design, catalog));
    for (label, new) in &after {
        if let Some(old) = before.get(label) {
            compare_stackups(label, designs, [old, new], renames, found);
        }
    }
    let zones = boards.map(|(design, catalog)| zones(design, catalog));
    for (zone, values) in changed_values(zones.each_ref().map(Vec::as_slice)) {
        found.extend(Difference::new(Kind::StackupChanged, format!("zone {zone}")).between(values));
    }
}

/// The stack-up of the first board, without a label, and those that other steps and zones have instead.
fn labelled<'a>(design: &Design, catalog: &'a Catalog) -> BTreeMap<String, &'a Stackup> {
    let stackups = &catalog.stackups;
    // A step repeats only earlier ones, so the first is never a panel.
    let Some(board) = design.steps.ids().next() else { return BTreeMap::new() };
    let main = stackups.of(board);
    let others = stackups.all.iter().filter(|&other| !std::ptr::eq(other, main));
    others.map(|other| (format!("{}: ", other.name), other)).chain([(String::new(), main)]).collect()
}

/// Each zone's name, with its stack-up and where it lies.
fn zones(design: &Design, catalog: &Catalog) -> Vec<(String, String)> {
    let mm = |length: f64| readable((length * design.unit.mm() * 100.0).round() / 100.0);
    let describe = |(zone, stackup): (&Zone, &Stackup)| {
        let region = Region::even_odd(&zone.outline, design.tolerance());
        let (area, centre) = (mm(region.area() * design.unit.mm()), region.bounds().centre());
        (zone.name.clone(), format!("{}, {area} mm² around ({}, {})", stackup.name, mm(centre.x), mm(centre.y)))
    };
    design.steps.ids().flat_map(|step| catalog.stackups.zones(step)).map(describe).collect()
}

/// Without thicknesses a stack-up is only the list of copper, whose changes are reported with the layers.
fn stated_layers(stackup: &Stackup) -> &[StackupLayer] {
    if stackup.layers.iter().any(|layer| layer.thickness.is_some()) { &stackup.layers } else { &[] }
}

fn compare_stackups(
    label: &str,
    designs: [&Design; 2],
    stackups: [&Stackup; 2],
    renames: &Renames,
    found: &mut Vec<Difference>,
) {
    let about = |subject: String| Difference::new(Kind::StackupChanged, format!("{label}{subject}"));
    let thickness = |subject: String, values: [Option<f64>; 2]| {
        let mm = [0, 1].map(|side| values[side].map(|value| value * designs[side].unit.mm()));
        let differs = (mm[0].unwrap_or(0.0) - mm[1].unwrap_or(0.0)).abs() > SAME_THICKNESS;
        about(subject).between(mm.map(|mm| mm.map(|mm| format!("{} mm", readable(mm))))).filter(|_| differs)
    };
    found.extend(thickness("overall thickness".to_owned(), stackups.map(|stackup| stackup.thickness)));

    let stacks = stackups.map(stated_layers);
    let name = |side: usize, index: usize| {
        let name = stacks[side][index].name.as_str();
        renames.get(name).copied().filter(|_| side == 0).unwrap_or(name)
    };
    let mut layers = Pairing::new(0..stacks[0].len(), 0..stacks[1].len());
    layers.by_key(|side, index| Some(name(side, index)));
    for &(old, new) in &layers.pairs {
        let pair = [&stacks[0][old], &stacks[1][new]];
        found.extend(thickness(format!("{} thickness", pair[1].name), pair.map(|layer| layer.thickness)));
        for (spec, values) in changed_values(pair.map(|layer| layer.specs.as_slice())) {
            found.extend(about(format!("{} {spec}", pair[1].name)).between(values));
        }
    }

    let place = |index: usize| format!("position {}", index + 1);
    found.extend(layers.single[0].iter().map(|&old| about(name(0, old).to_owned()).was(place(old))));
    found.extend(layers.single[1].iter().map(|&new| about(name(1, new).to_owned()).now(place(new))));
    let mut order: Vec<_> = layers.pairs.iter().map(|&(_, new)| new).collect();
    let before = order.clone();
    order.sort_unstable();
    let list = |order: Vec<usize>| Some(order.into_iter().map(|new| name(1, new)).collect::<Vec<_>>().join(", "));
    found.extend(about("order".to_owned()).between([before, order].map(list)));
}
