//! Which of a file's BOMs count, and what their lines are.

mod choice;
mod lines;
mod parts;
mod variants;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::text::{children, spelled};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Bom, BomLine};
use crate::warning::{Position, Warning, WarningKind, Warnings};
pub use choice::with_variant;
use lines::Avl;
use parts::Parts;
use variants::Candidate;

/// A file's BOMs, resolved.
pub struct Boms {
    /// Those of the chosen BOMs.
    pub lines: Vec<BomLine>,
    pub all: Vec<Bom>,
    pub warnings: Vec<Warning>,
}

impl Boms {
    pub fn read(root: Element) -> Self {
        let (parts, mut avl, mut warnings) = (Parts::new(root), Avl::new(root), Warnings::default());
        let candidates = candidates(root, &parts, &mut avl);
        let chosen = variants::choose(root, &candidates, &mut warnings);
        let has_variants = chosen.contains(&false);

        let (mut lines, mut all) = (Vec::new(), Vec::new());
        for (candidate, chosen) in candidates.into_iter().zip(chosen) {
            let (mut own, mut unheard) = (Vec::new(), Warnings::default());
            for line in candidate.lines {
                let warnings = if chosen { &mut warnings } else { &mut unheard };
                own.extend(parts.split_unlike(line, has_variants, &mut avl, warnings));
            }
            if chosen {
                lines.append(&mut own);
            }
            all.push(Bom { name: candidate.name, assembly: candidate.assembly, chosen, unchosen_lines: own });
        }
        if avl.ran_out {
            warnings.add(WarningKind::Unrepresentable, Position::File, "the AVL's entries beyond the limit");
        }
        Self { lines, all, warnings: warnings.into_vec() }
    }
}

/// The lines that say how each part is fitted. A part that only another variant lists is not to be placed, so it
/// gets a line without a number that says so.
pub fn read_bom(root: Element) -> Vec<BomLine> {
    let Boms { mut lines, all, .. } = Boms::read(root);
    let listed: FxHashSet<_> = lines.iter().flat_map(|line| &line.designators).map(|(name, _)| name).collect();
    let others = all.iter().flat_map(|bom| &bom.unchosen_lines).flat_map(|line| &line.designators);
    let designators = others.filter(|(name, _)| !listed.contains(name)).map(|(name, _)| (name.clone(), false));
    lines.push(BomLine { designators: designators.collect(), ..BomLine::default() });
    lines
}

fn candidates(root: Element, parts: &Parts, avl: &mut Avl) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for element in children(root, Tag::Bom) {
        let steps = stated_steps(element);
        let lines = children(element, Tag::BomItem).map(|item| lines::line(item, &steps, avl)).collect();
        candidates.push(Candidate::new(element, &steps, lines, parts));
    }
    candidates
}

/// The IEC generation names a step in an attribute of the header, or as a reference's text.
fn stated_steps(bom: Element) -> Arc<[String]> {
    let Some(header) = bom.child(Tag::BomHeader) else { return Arc::default() };
    let in_attributes = [Attr::StepRef, Attr::StepListRef].map(|attr| spelled(header, attr));
    let steps = children(header, Tag::StepRef).map(referenced).chain(in_attributes);
    steps.filter(|step| !step.is_empty()).collect()
}

/// What a StepRef or BomRef names.
fn referenced(reference: Element) -> String {
    let name = reference.name(Attr::Name).or(reference.text()).unwrap_or_default();
    reference.document().names[name].trim().to_owned()
}
