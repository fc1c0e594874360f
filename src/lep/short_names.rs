//! The names that people use: `C10` for KiCad's `CMP:C10`.

use rustc_hash::FxHashSet;

use super::Design;
use crate::names::{Name, Names};

/// What a name is the name of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    /// A reference designator.
    Part,
    /// A pin's number.
    Pin,
    Net,
    Layer,
    Step,
    Package,
    PartNumber,
}

impl Named {
    const ALL: [Self; 7] = [Self::Part, Self::Pin, Self::Net, Self::Layer, Self::Step, Self::Package, Self::PartNumber];

    /// What KiCad 8 and early KiCad 9 put before the colon.
    fn kicad_prefixes(self) -> &'static [&'static str] {
        match self {
            Self::Part => &["CMP"],
            Self::Pin => &["PIN"],
            Self::Net => &["NET"],
            Self::Layer => &["LAYER"],
            Self::Step => &["BOARD"],
            Self::Package => &["KI", "PKG"],
            Self::PartNumber => &["REF"],
        }
    }
}

/// Takes off the prefix that an exporter puts on its names as a habit: their kind, or their step.
///
/// A prefix is a habit if most names of a kind have it, and that is so of two kinds at least. A name stays whole
/// if another of its kind is spelled like its short form, so names that differ still differ.
#[derive(Clone, Debug)]
pub struct ShortNames<'a> {
    names: &'a Names,
    /// One for each [`Named`].
    habits: [Option<Habit<'a>>; Named::ALL.len()],
}

#[derive(Clone, Debug)]
struct Habit<'a> {
    prefix: &'a str,
    /// Every name of the kind.
    taken: FxHashSet<&'a str>,
}

impl<'a> ShortNames<'a> {
    /// This looks at every name, so make one for a whole job.
    pub fn new(design: &'a Design) -> Self {
        let steps: FxHashSet<_> = design.steps.iter().map(|step| &design.names[step.name]).collect();
        let mut habits = Named::ALL.map(|kind| habit(design, kind, &steps));
        if habits.iter().flatten().count() < 2 {
            habits = Default::default();
        }
        Self { names: &design.names, habits }
    }

    /// A name of the design, as people use it.
    pub fn of(&self, kind: Named, name: Name) -> &'a str {
        self.of_text(kind, &self.names[name])
    }

    /// The same for a name that is held as text, as in the BOM.
    pub fn of_text<'t>(&self, kind: Named, name: &'t str) -> &'t str {
        let Some(habit) = &self.habits[kind as usize] else { return name };
        match name.strip_prefix(habit.prefix).and_then(|rest| rest.strip_prefix(':')) {
            Some(short) if !short.is_empty() && !habit.taken.contains(short) => short,
            _ => name,
        }
    }
}

fn habit<'a>(design: &'a Design, kind: Named, steps: &FxHashSet<&str>) -> Option<Habit<'a>> {
    let names: Vec<_> = names_of(design, kind).into_iter().map(|name| &design.names[name]).collect();
    let mut prefixes: Vec<_> = names.iter().filter_map(|name| Some(name.split_once(':')?.0)).collect();
    prefixes.retain(|prefix| kind.kicad_prefixes().contains(prefix) || steps.contains(prefix));
    prefixes.sort_unstable();
    let commonest = prefixes.chunk_by(|a, b| a == b).max_by_key(|run| run.len())?;
    // Our own levels have their names in parentheses, and say nothing of the exporter.
    let stated = names.iter().filter(|name| !name.is_empty() && !name.starts_with('(')).count();
    if 2 * commonest.len() <= stated {
        return None;
    }
    Some(Habit { prefix: commonest[0], taken: names.into_iter().collect() })
}

fn names_of(design: &Design, kind: Named) -> Vec<Name> {
    let parts = design.steps.iter().flat_map(|step| step.components.iter());
    match kind {
        Named::Part => parts.map(|part| part.ref_des).collect(),
        Named::Pin => design.packages.iter().flat_map(|package| &package.pins).map(|pin| pin.number).collect(),
        Named::Net => design.steps.iter().flat_map(|step| step.nets.iter()).map(|net| net.name).collect(),
        Named::Layer => design.levels.iter().map(|level| level.name).collect(),
        Named::Step => design.steps.iter().map(|step| step.name).collect(),
        Named::Package => design.packages.iter().map(|package| package.std_name).collect(),
        Named::PartNumber => parts.filter_map(|part| part.part.best()).collect(),
    }
}
