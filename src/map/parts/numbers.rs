//! The part numbers of components (406/9), which the BOM and the AVL give.

use rustc_hash::FxHashMap;

use crate::lep::{BomLine, Component};
use crate::map::context::Bound;
use crate::map::notes::Digest;
use crate::names::{Name, Names};

/// How many lines with one designator are compared.
const LISTINGS: usize = 256;

pub struct PartNumbers {
    lines: Vec<BomLine>,
    /// The lines that list each designator, and whether they place it.
    by_designator: FxHashMap<String, Vec<(usize, bool)>>,
    pub listings: Bound,
}

pub struct BomEntry {
    pub internal: Name,
    pub vendor: Name,
    pub populated: bool,
}

impl PartNumbers {
    pub fn new(mut lines: Vec<BomLine>) -> Self {
        let mut by_designator = FxHashMap::<_, Vec<_>>::default();
        for (index, line) in lines.iter_mut().enumerate() {
            for (name, populated) in line.designators.drain(..) {
                by_designator.entry(name).or_default().push((index, populated));
            }
        }
        Self { lines, by_designator, listings: Bound::new(LISTINGS, "BOM lines with one designator") }
    }

    /// Boards that share a file each have their R1, so the step decides between lines, and then the part.
    pub fn entry(&self, step: &str, designator: &str, part: &str, names: &mut Names) -> BomEntry {
        let misfit = |&&(index, _): &&(usize, bool)| {
            let line = &self.lines[index];
            (!line.steps.iter().any(|listed| listed == step), line.oem_number != part)
        };
        let listings = self.listings.take(self.by_designator.get(designator).into_iter().flatten());
        let Some(&(index, populated)) = listings.min_by_key(misfit) else {
            return BomEntry { internal: Name::EMPTY, vendor: Name::EMPTY, populated: true };
        };
        let line = &self.lines[index];
        let only = line.alternates.first().filter(|_| line.alternates.len() == 1);
        let chosen = line.alternates.iter().find(|alternate| alternate.chosen).or(only);
        BomEntry {
            internal: names.intern(if line.oem_number.is_empty() { &line.internal_number } else { &line.oem_number }),
            vendor: chosen.map_or(Name::EMPTY, |chosen| names.intern(&chosen.part_number)),
            populated,
        }
    }
}

/// Of what the BOM and AVL say about a component.
pub fn bom_digest(component: &Component, names: &Names) -> i32 {
    let populated = if component.populated { "" } else { "not placed" };
    Digest::START.text(&names[component.part.internal]).text(&names[component.part.vendor]).text(populated).number()
}
