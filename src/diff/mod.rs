//! What changed between two boards, in an engineer's terms. Every length here is in millimetres.

mod artwork;
mod bom;
mod difference;
mod holes;
mod layers;
mod nearby;
mod nets;
mod parts;
mod patches;
mod prints;
mod stackup;
mod steps;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use difference::{Diff, Difference, DifferenceKind, Place};
pub(crate) use difference::{Sense, readable};

use crate::geometry::Point;
use crate::lep::{Catalog, Design, Step};
use crate::names::Name;

/// The least tolerance: below it, a change of unit would itself be a difference.
const FINEST: f64 = 1e-5;
/// Degrees by which two angles may differ and be the same.
const SAME_ANGLE: f64 = 0.01;

/// What the first board's parts or layers are called in the second, where that differs.
type Renames<'a> = BTreeMap<&'a str, &'a str>;

/// One step of one of the two designs.
#[derive(Clone, Copy)]
struct Board<'a> {
    design: &'a Design,
    step: &'a Step,
}

impl<'a> Board<'a> {
    fn name(self, name: Name) -> &'a str {
        &self.design.names[name]
    }

    fn mm(self, point: Point) -> Point {
        point * self.design.unit.mm()
    }
}

/// Compares two designs. Whatever moved by no more than `tolerance_mm` has stayed.
pub fn diff(before: (&Design, &Catalog), after: (&Design, &Catalog), tolerance_mm: f64) -> Diff {
    let tolerance = tolerance_mm.max(FINEST);
    let designs = [before.0, after.0];
    let mut found = Vec::new();
    let levels = layers::compare(designs, &mut found);
    let steps = steps::compare(designs, &mut found);
    let mut designators = Renames::new();
    for &(old, new) in &steps {
        let boards = [(before.0, old), (after.0, new)].map(|(design, id)| Board { design, step: &design.steps[id] });
        let first = found.len();
        let parts = parts::compare(boards, tolerance, &mut designators, &mut found);
        nets::compare(boards, &parts, &mut found);
        holes::compare(boards, tolerance, &mut found);
        artwork::compare_outlines(boards, tolerance, &mut found);
        artwork::compare(boards, &levels, tolerance, &mut found);
        steps::compare_copies(boards, &steps, tolerance, &mut found);
        if designs.iter().any(|design| design.steps.len() > 1) {
            let name = boards[1].name(boards[1].step.name);
            found[first..].iter_mut().for_each(|difference| difference.step = Some(name.to_owned()));
        }
    }
    stackup::compare([before, after], &layers::renames(designs, &levels), &mut found);
    bom::compare([before.1, after.1], &designators, &mut found);
    Diff::new(tolerance_mm, found)
}

fn same_angle(a: f64, b: f64) -> bool {
    ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs() <= SAME_ANGLE
}

/// The members of two lists, as they are paired off by one rule after another.
struct Pairing<T> {
    pairs: Vec<(T, T)>,
    /// Those of each list that have no partner yet, in their first order.
    single: [Vec<T>; 2],
}

impl<T: Copy> Pairing<T> {
    fn new(before: impl IntoIterator<Item = T>, after: impl IntoIterator<Item = T>) -> Self {
        Self { pairs: Vec::new(), single: [before.into_iter().collect(), after.into_iter().collect()] }
    }

    /// Pairs, in order, those whose keys are equal. `key` is told which list its argument is from.
    fn by_key<K: Ord>(&mut self, key: impl Fn(usize, T) -> Option<K>) {
        let mut waiting = BTreeMap::<K, Vec<usize>>::new();
        for (index, &new) in self.single[1].iter().enumerate().rev() {
            if let Some(key) = key(1, new) {
                waiting.entry(key).or_default().push(index);
            }
        }
        self.by_choice(|old, _| waiting.get_mut(&key(0, old)?)?.pop());
    }

    /// Pairs each of the first list with the one that `choose` picks from those of the second that
    /// are still free.
    fn by_choice(&mut self, mut choose: impl FnMut(T, &[Option<T>]) -> Option<usize>) {
        let mut free: Vec<_> = self.single[1].iter().copied().map(Some).collect();
        self.single[0].retain(|&old| {
            let partner = choose(old, &free).and_then(|index| free[index].take());
            self.pairs.extend(partner.map(|new| (old, new)));
            partner.is_none()
        });
        self.single[1] = free.into_iter().flatten().collect();
    }
}
