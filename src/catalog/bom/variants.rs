//! Tells assembly variants, of which one counts, from BOMs that complete each other.
//!
//! A file may hold a BOM for each of its boards, or one for parts and another for materials (IEC 5.5). Two BOMs are
//! variants if they may be for one board, and either list the same thing or both list electrical parts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::Parts;
use super::referenced;
use crate::catalog::text::{children, spelled};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::BomLine;
use crate::warning::{Position, WarningKind, Warnings};

/// A Bom element.
pub struct Candidate {
    /// The element's index in its document.
    pub index: u32,
    pub name: String,
    pub assembly: String,
    pub lines: Vec<BomLine>,
    /// The steps whose parts it lists. If there are none, it may be for any.
    boards: FxHashSet<String>,
    /// Whether it names a step of the file. That of a board which `--step` has dropped no longer does.
    names_step: bool,
    /// Whether its header says that the board was placed from it (IEC 8.1).
    affecting: Option<bool>,
}

impl Candidate {
    pub fn new(element: Element, steps: &[String], lines: Vec<BomLine>, parts: &Parts) -> Self {
        let header = element.child(Tag::BomHeader);
        let assembly = header.map(|header| spelled(header, Attr::Assembly)).unwrap_or_default();
        let mut boards: FxHashSet<_> = steps.iter().filter(|step| parts.are_on(step)).cloned().collect();
        if boards.is_empty() && parts.are_on(&assembly) {
            boards.insert(assembly.clone());
        }
        if boards.is_empty() {
            let designators = lines.iter().flat_map(|line| &line.designators);
            let designators: FxHashSet<_> = designators.map(|(name, _)| name.as_str()).collect();
            boards.extend(designators.into_iter().flat_map(|name| parts.steps_of(name)).map(str::to_owned));
        }
        Self {
            index: element.index(),
            name: spelled(element, Attr::Name),
            names_step: steps.iter().any(|step| parts.has_step(step)),
            affecting: header.and_then(|header| header.flag(Attr::Affecting)),
            assembly,
            lines,
            boards,
        }
    }

    fn claims(&self) -> FxHashSet<Claim<'_>> {
        let mut claims = FxHashSet::default();
        for line in &self.lines {
            claims.extend(line.designators.iter().map(|(name, _)| Claim::Designator(name)));
            if line.designators.is_empty() && !line.oem_number.is_empty() {
                claims.insert(Claim::Number(&line.oem_number));
            }
            if line.category.trim().eq_ignore_ascii_case("ELECTRICAL") {
                claims.insert(Claim::ElectricalParts);
            }
        }
        claims
    }

    pub fn is_variant_of(&self, other: &Self) -> bool {
        self.index != other.index && self.may_share_board(other) && !self.claims().is_disjoint(&other.claims())
    }

    fn may_share_board(&self, other: &Self) -> bool {
        self.boards.is_empty() || other.boards.is_empty() || !self.boards.is_disjoint(&other.boards)
    }
}

/// What only one of a board's chosen BOMs can list.
#[derive(PartialEq, Eq, Hash)]
enum Claim<'a> {
    Designator(&'a str),
    Number(&'a str),
    ElectricalParts,
}

/// Whether each BOM counts. Among variants, one that names its step goes first, then one that a BomRef names, then
/// the affecting one, then the earliest.
pub fn choose(root: Element, candidates: &[Candidate], warnings: &mut Warnings) -> Vec<bool> {
    let references = children(root, Tag::Content).flat_map(|content| children(content, Tag::BomRef));
    let named: FxHashSet<_> = references.map(referenced).collect();
    let mut ranked: Vec<_> = candidates.iter().enumerate().collect();
    let is_named = |bom: &Candidate| named.contains(bom.name.trim());
    // The file says twice that such a BOM does not count, so to pass it over is no guess.
    let is_ruled_out = |bom: &Candidate| !is_named(bom) && bom.affecting == Some(false);
    ranked.sort_by_key(|(_, bom)| (is_ruled_out(bom), !bom.names_step, !is_named(bom), bom.affecting != Some(true)));

    let mut chosen = vec![false; candidates.len()];
    let mut holders = FxHashMap::<Claim, Vec<&Candidate>>::default();
    for (index, bom) in ranked {
        let claims = bom.claims();
        let rivals = claims.iter().filter_map(|claim| holders.get(claim)).flatten();
        match rivals.filter(|rival| rival.may_share_board(bom)).min_by_key(|rival| &rival.name) {
            Some(rival) if is_ruled_out(bom) && rival.affecting == Some(true) => {}
            Some(rival) => {
                let subject = format_args!("BOM {:?} is taken, not {:?}", rival.name, bom.name);
                warnings.add(WarningKind::AssemblyVariant, Position::File, subject);
            }
            None => {
                chosen[index] = true;
                for claim in claims {
                    holders.entry(claim).or_default().push(bom);
                }
            }
        }
    }
    chosen
}
