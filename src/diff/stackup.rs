//! The stack-up: its layers, their order, thicknesses and specifications.

use super::bom::changed_values;
use super::difference::readable;
use super::{Difference, DifferenceKind as Kind, Pairing, Renames};
use crate::lep::{Catalog, Design};

/// Foils differ by less than any tolerance that suits artwork, so thicknesses have their own.
const SAME_THICKNESS: f64 = 0.0005;

pub(super) fn compare(boards: [(&Design, &Catalog); 2], renames: &Renames, found: &mut Vec<Difference>) {
    let about = |subject: String| Difference::new(Kind::StackupChanged, subject);
    let thickness = |subject: String, values: [Option<f64>; 2]| {
        let mm = [0, 1].map(|side| values[side].map(|value| value * boards[side].0.unit.mm()));
        let differs = (mm[0].unwrap_or(0.0) - mm[1].unwrap_or(0.0)).abs() > SAME_THICKNESS;
        about(subject).between(mm.map(|mm| mm.map(|mm| format!("{} mm", readable(mm))))).filter(|_| differs)
    };
    found.extend(thickness("overall thickness".to_owned(), boards.map(|(_, catalog)| catalog.thickness)));

    let stacks = boards.map(|(_, catalog)| &catalog.stackup);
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
