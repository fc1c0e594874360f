//! Composite curves whose parts have levels, nets and widths of their own.

use super::contents::Contents;
use super::curves::is_curve;
use super::frame::Frame;
use super::{Decoder, Found};
use crate::iges::{Entity, Kind, Pointer, form};
use crate::lep::NetId;

/// How many of its parts are asked what a composite curve as a whole is.
pub const PARTS_ASKED: usize = 64;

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
            let mut traits = self.traits(composite, part);
            // A part may itself be a composite curve, which leaves things to its parts in turn.
            for inner in part.members().take(PARTS_ASKED).filter_map(|inner| file.get(inner)) {
                let inner = self.traits(part, inner);
                traits =
                    Traits { net: traits.net.or(inner.net), widening: traits.widening.or(inner.widening), ..traits };
            }
            traits.level = traits.level.filter(|_| !has_level);
            traits.widening = traits.widening.filter(|_| !is_widened);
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

    /// Whether one of the parts is itself a composite curve of several runs, which is never split.
    pub(super) fn nests_mixed_parts(&mut self, composite: Entity<'a>) -> bool {
        let file = self.file;
        let mut parts = composite.members().filter_map(|part| file.get(part));
        parts.any(|part| part.kind == Kind::COMPOSITE_CURVE && self.runs(part).len() > 1)
    }

    fn traits(&mut self, composite: Entity<'_>, part: Entity<'a>) -> Traits<'a> {
        let [whole, own] = [composite, part].map(|entity| self.source.note(entity.pointer).net);
        if let Some((whole, own)) = whole.zip(own) {
            self.warn_of_conflict(part, whole, own);
        }
        let (says, net) = (self.says(part), whole.or(own));
        self.note_function(part, says, net);
        let level = Some(self.own_level(part)).filter(|&level| level != 0);
        Traits { level, net, widening: self.property(part, form::LINE_WIDENING) }
    }

    /// Adds the points among the parts that are more than marks: those with a hole or a land.
    pub(super) fn vias_along(&mut self, composite: Entity<'a>, into: &mut Contents) -> Found<()> {
        let (file, frame) = (self.file, self.frame(composite)?);
        let points = composite.members().filter_map(|part| file.get(part));
        for point in points.filter(|part| matches!(part.kind, Kind::POINT | Kind::CONNECT_POINT)) {
            let has_land = point.kind == Kind::CONNECT_POINT && !point.pointer_at(4).is_null();
            if !(has_land || self.says(point).has_hole()) {
                continue;
            }
            let net = self.source.note(composite.pointer).net;
            let note = self.source.note_mut(point.pointer);
            note.net = note.net.or(net);
            if frame == Frame::IDENTITY {
                self.visit(point, into)?;
            } else {
                let mut via = self.out.new_contents();
                self.within(composite, |decoder| Ok(decoder.visit(point, &mut via)?))?;
                self.out.place(&via, frame, point.position(), into)?;
            }
        }
        Ok(())
    }
}
