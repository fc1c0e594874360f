//! Puts steps together: each copy of a board on a panel is an instance of that board's definition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::buildup::Buildup;
use super::sheet::{Bore, Sheet};
use super::{Job, cutouts, fingerprint, nanometres, nothing_to_build, placement_in_mm, substrate};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, BoxIndex, Path, Placement};
use crate::lep::{Step, StepId};
use crate::limits;
use crate::mcad::model::{Assembly, Definition, DefinitionId, Instance, StyleId};
use crate::mcad::shape::{Patch, Section, THINNEST};
use crate::warning::{Position, Warnings};

/// Makes the solids and instances of one sheet.
pub type Maker<'a> = &'a mut dyn FnMut(&Sheet, &mut Assembly, &mut Warnings) -> Result<Definition>;

/// Fills the assembly with every step. `style` is that of a board's instance.
pub fn assemble(
    job: &Job,
    assembly: &mut Assembly,
    style: StyleId,
    make: Maker,
    warnings: &mut Warnings,
) -> Result<()> {
    let usable = |mm: &f64| (THINNEST..=limits::COORDINATE).contains(mm);
    if let Some(mm) = [job.defaults.thickness_mm, job.defaults.height_mm].into_iter().flatten().find(|mm| !usable(mm)) {
        let message = format!("a thickness or height of {mm} mm cannot be built; the least is {THINNEST} mm");
        return Err(Error::new(ErrorKind::Options, Position::File, message));
    }
    warnings.merge(&job.catalog.stackups.warnings);
    let blanks = &blanks(job, warnings);
    let mut assembler = Assembler { job, blanks, assembly, style, make, known: FxHashMap::default(), warnings };
    let mut root = Definition { name: job.product(), ..Definition::default() };
    for top in job.design.top_steps() {
        let Definition { bodies, instances, .. } = assembler.step(top, Vec::new())?;
        root.bodies.extend(bodies);
        root.instances.extend(instances);
    }
    job.warn_of_overlaid_steps(warnings);
    assembly.root = root;
    if blanks.iter().all(|blank| blank.bounds.is_empty()) && assembly.root.is_empty() {
        return Err(nothing_to_build());
    }
    Ok(())
}

/// What a step's own sheet is cut from, wherever it lies.
struct Blank {
    /// Empty for a panel that is no more than its boards.
    outline: Vec<Path>,
    buildup: Buildup,
    bores: Vec<Bore>,
    /// What its outline takes from the boards on it.
    cutouts: Vec<Bore>,
    /// The bores of its boards that reach past their edges, each with the index of its copy.
    from_boards: Vec<(usize, Bore)>,
    /// Those of all its bores that reach past its own edge, if a panel repeats it.
    overhangs: Vec<Bore>,
    /// Around its outline and those of the steps on it.
    bounds: Bounds,
}

fn blanks(job: &Job, warnings: &mut Warnings) -> Vec<Blank> {
    let design = job.design;
    let mut blanks: Vec<Blank> = Vec::new();
    let tops: FxHashSet<_> = design.top_steps().into_iter().collect();
    for (id, step) in design.steps.entries() {
        let buildup = Buildup::of(job, id, warnings);
        let mut outline = substrate::outline(design, step);
        if step.repeats.is_empty() && Section::of(Patch::even_odd(&outline)).faces.is_empty() {
            outline = substrate::stand_in_outline(design, step, warnings);
        }
        let [bores, cutouts]: [Vec<_>; 2] = [substrate::cuts(design, step, warnings), cutouts::into_boards(design, id)]
            .map(|cuts| cuts.into_iter().map(|cut| Bore::new(cut, &buildup, step.position, warnings)).collect());
        let mut bounds = outline.iter().map(Path::bounds).fold(Bounds::EMPTY, Bounds::union);
        let mut from_boards = Vec::new();
        for (copy, repeat) in step.repeats.iter().enumerate() {
            let (placement, board) = (placement_in_mm(design, repeat.placement), &blanks[repeat.step.index()]);
            bounds = bounds.union(placement.apply_bounds(board.bounds));
            from_boards
                .extend(board.overhangs.iter().map(|bore| (copy, bore.seen_from(placement.inverse(), &buildup))));
        }
        let all = bores.iter().chain(from_boards.iter().map(|(_, bore)| bore));
        let overhangs = if tops.contains(&id) { Vec::new() } else { cutouts::past_edge(all.collect(), &outline) };
        blanks.push(Blank { outline, buildup, bores, cutouts, from_boards, overhangs, bounds });
    }
    blanks
}

struct Assembler<'a, 'm> {
    job: &'a Job<'a>,
    blanks: &'a [Blank],
    assembly: &'a mut Assembly,
    style: StyleId,
    make: Maker<'m>,
    /// By step, and by what its panel cuts out of it.
    known: FxHashMap<(StepId, Vec<Vec<i64>>), Option<DefinitionId>>,
    warnings: &'a mut Warnings,
}

impl Assembler<'_, '_> {
    fn step(&mut self, id: StepId, panel_bores: Vec<Bore>) -> Result<Definition> {
        let (job, blank) = (self.job, &self.blanks[id.index()]);
        let step = &job.design.steps[id];
        let mut boards = Vec::new();
        self.outlines_on(step, Placement::IDENTITY, &mut boards);
        let from_boards = blank.from_boards.iter().map(|(_, bore)| bore);
        let bores = from_boards.chain(&blank.bores).cloned().chain(panel_bores).collect();
        let sheet =
            Sheet { step, name: job.step_name(step), buildup: &blank.buildup, outline: &blank.outline, boards, bores };
        let mut contents = (self.make)(&sheet, self.assembly, self.warnings)?;
        contents.name = sheet.name.to_owned();

        let bores: Vec<_> = sheet.bores.iter().chain(&blank.cutouts).collect();
        let index = BoxIndex::new(bores.iter().map(|bore| bore.cut.outer.bounds()).enumerate());
        for (repeat, number) in step.repeats.iter().zip(1..) {
            let (placement, board) = (placement_in_mm(job.design, repeat.placement), &self.blanks[repeat.step.index()]);
            let reaching = index.meeting(placement.apply_bounds(board.bounds));
            let is_own = |n: usize| blank.from_boards.get(n).is_some_and(|&(copy, _)| copy + 1 == number);
            let reaching =
                reaching.filter(|&n| !is_own(n)).map(|n| bores[n].seen_from(placement, &board.buildup)).collect();
            if let Some(definition) = self.definition(repeat.step, reaching)? {
                let name = format!("{} #{number}", job.step_name(&job.design.steps[repeat.step]));
                let z = if placement.mirror { board.buildup.thickness() } else { 0.0 };
                contents.instances.push(Instance { name, definition, placement, z, style: self.style });
            }
        }
        Ok(contents)
    }

    fn definition(&mut self, id: StepId, mut panel_bores: Vec<Bore>) -> Result<Option<DefinitionId>> {
        let key_of = |Bore { cut, z, lined }: &Bore| {
            let heights = z.iter().chain(lined).copied().map(nanometres).collect();
            [fingerprint(cut.curves()), heights, vec![i64::from(cut.plated)]].concat()
        };
        panel_bores.sort_by_cached_key(key_of);
        let key = (id, panel_bores.iter().map(key_of).collect());
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let contents = self.step(id, panel_bores)?;
        let definition = if contents.is_empty() { None } else { Some(self.assembly.define(contents)?) };
        self.known.insert(key, definition);
        Ok(definition)
    }

    fn outlines_on(&self, step: &Step, outer: Placement, curves: &mut Vec<Path>) {
        let design = self.job.design;
        for repeat in &step.repeats {
            let placement = placement_in_mm(design, repeat.placement).then(outer);
            match &self.blanks[repeat.step.index()].outline[..] {
                [] => self.outlines_on(&design.steps[repeat.step], placement, curves),
                outline => curves.extend(outline.iter().map(|curve| curve.placed(placement))),
            }
        }
    }
}
