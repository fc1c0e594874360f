//! Composite curves whose parts have levels, nets and widths of their own.

use super::Decoder;
use super::curves::is_curve;
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::NetId;
use crate::warning::WarningKind;

/// What the parts of a curve say, where the whole leaves it to them.
#[derive(Clone, Copy, Default)]
pub struct Traits<'a> {
    pub level: Option<i32>,
    pub net: Option<NetId>,
    pub widening: Option<Entity<'a>>,
}

/// Parts in a row that agree.
pub struct Run<'a> {
    pub parts: Vec<Pointer>,
    pub traits: Traits<'a>,
}

impl Traits<'_> {
    /// What both say, unless they differ. What one leaves unsaid it takes from the other.
    fn merged(self, other: Self) -> Option<Self> {
        fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
            a.zip(b).is_none_or(|(a, b)| a == b)
        }
        let values = |widening: Entity<'_>| [2, 3, 4, 5, 6].map(|index| widening.real(index));
        let agreed = agree(self.level, other.level)
            && agree(self.net, other.net)
            && agree(self.widening.map(values), other.widening.map(values));
        agreed.then_some(Self {
            level: self.level.or(other.level),
            net: self.net.or(other.net),
            widening: self.widening.or(other.widening),
        })
    }
}

impl<'a> Decoder<'a> {
    pub(super) fn runs(&mut self, composite: Entity<'a>) -> Vec<Run<'a>> {
        let (file, is_widened) = (self.file, self.says(composite).form(form::LINE_WIDENING));
        let has_level = composite.level != 0 && self.hands_level_down(composite);
        let mut runs: Vec<Run> = Vec::new();
        for part in composite.members().filter_map(|part| file.get(part)).filter(|&part| is_curve(part)) {
            let (says, net) = (self.says(part), self.net_of_part(composite, part));
            self.note_function(part, says, net);
            let traits = Traits {
                level: Some(self.own_level(part)).filter(|&level| level != 0 && !has_level),
                net,
                widening: self.property(part, form::LINE_WIDENING).filter(|_| !is_widened),
            };
            match runs.last_mut().and_then(|run| Some((run.traits.merged(traits)?, run))) {
                Some((merged, run)) => {
                    run.traits = merged;
                    run.parts.push(part.pointer);
                }
                None => runs.push(Run { parts: vec![part.pointer], traits }),
            }
        }
        runs
    }

    /// Warns of runs that stay in one curve: those of a boundary, and of the composite curves in a composite curve.
    pub(super) fn warn_of_mixed(&mut self, composite: Entity<'a>, runs_kept_whole: usize) {
        let file = self.file;
        let mut nested =
            composite.members().filter_map(|part| file.get(part)).filter(|part| part.kind == Kind::COMPOSITE_CURVE);
        if runs_kept_whole > 1 || nested.any(|part| self.runs(part).len() > 1) {
            let subject = "the several levels, nets or widths of one curve's parts, by those of the first";
            self.warn(WarningKind::Approximated, composite, subject);
        }
    }

    fn net_of_part(&mut self, composite: Entity<'_>, part: Entity<'_>) -> Option<NetId> {
        let [whole, own] = [composite, part].map(|entity| self.source.note(entity.pointer).net);
        if let Some((whole, own)) = whole.zip(own) {
            self.warn_of_conflict(part, whole, own);
        }
        whole.or(own)
    }
}
