//! Do two documents hold the same information?
//!
//! These do not count: the spelling of numbers (equal to nine digits) and booleans; a stated default against an
//! absent one; namespace declarations; the order of siblings, except along a path, among layers and across a change
//! of polarity; and how features are grouped into `Set`s, and `Set`s into `LayerFeature`s.

mod digest;

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Display;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::Step;
use super::{Attr, Document, Element};
use crate::warning::Position;
use digest::{Digests, Part, Setting, is_ordered, statements, step_meaning, tag_name, text};

/// One difference, and where it lies in the first document.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub position: Position,
    pub message: String,
}

/// What changed from `old` to `new`, in the order of `old`.
pub fn compare(old: &Document, new: &Document) -> Vec<Change> {
    let (old_digests, new_digests) = rayon::join(|| Digests::of(old), || Digests::of(new));
    let mut comparison = Comparison {
        old: &old_digests,
        new: &new_digests,
        trail: Vec::new(),
        sets_compared: FxHashSet::default(),
        changes: Vec::new(),
    };
    comparison.within(tag_name(old.root()).into(), |comparison| comparison.elements(old.root(), new.root()));
    comparison.changes.sort_by_key(|change| change.position);
    comparison.changes
}

struct Comparison<'d> {
    old: &'d Digests,
    new: &'d Digests,
    /// The labels of the elements that lead to the pair in hand.
    trail: Vec<String>,
    sets_compared: FxHashSet<(u32, u32)>,
    changes: Vec<Change>,
}

impl Comparison<'_> {
    fn within(&mut self, label: String, work: impl FnOnce(&mut Self)) {
        self.trail.push(label);
        work(self);
        self.trail.pop();
    }

    fn report(&mut self, at: Element<'_>, what: impl Display) {
        self.changes.push(Change { position: at.position(), message: format!("{}: {what}", self.trail.join("/")) });
    }

    fn elements(&mut self, old: Element<'_>, new: Element<'_>) {
        self.heads(old, new);
        let (old_parts, new_parts) = (self.old.parts(old), self.new.parts(new));
        let order = |parts: &[Part<'_>]| -> Vec<_> {
            parts
                .iter()
                .filter(|part| is_ordered(part.element))
                .map(|part| (label(part.element), part.digest))
                .collect()
        };
        if is_reordered(order(&old_parts), order(&new_parts)) {
            let what = if old.children().any(|child| child.tag().is_shape()) { "shapes" } else { "layers" };
            self.report(old, format_args!("the order of the {what} changed"));
        }
        self.parts(old, old_parts, new_parts);
    }

    /// Compares all but the children.
    fn heads(&mut self, old: Element<'_>, new: Element<'_>) {
        let mut attributes = BTreeMap::<_, [_; 2]>::new();
        for (side, element) in [old, new].into_iter().enumerate() {
            for (name, meaning, value) in statements(element) {
                attributes.entry(name).or_default()[side] = Some((meaning, value.spelled(&element.document().names)));
            }
        }
        for (name, sides) in attributes {
            match sides {
                [Some((was, _)), Some((is, _))] if was == is => {}
                [Some((_, was)), Some((_, is))] => {
                    self.report(old, format_args!("{name} changed from {was:?} to {is:?}"))
                }
                [Some((_, was)), None] => self.report(old, format_args!("{name}={was:?} was removed")),
                [None, is] => {
                    self.report(old, format_args!("{name}={:?} was added", is.map(|is| is.1).unwrap_or_default()))
                }
            }
        }
        if text(old) != text(new) {
            self.report(old, format_args!("the text changed from {:.60?} to {:.60?}", text(old), text(new)));
        }
        self.paths(old, new);
    }

    fn paths(&mut self, old: Element<'_>, new: Element<'_>) {
        let [was, is] = [old, new].map(|element| element.path().into_iter().flat_map(Step::all).collect::<Vec<_>>());
        let first = was.iter().zip(&is).position(|(&was, &is)| step_meaning(was) != step_meaning(is));
        if was.len() != is.len() {
            self.report(old, format_args!("the path had {} points and has {}", was.len(), is.len()));
        } else if let Some(at) = first {
            let (was, is) = (describe(was[at]), describe(is[at]));
            self.report(old, format_args!("point {} of the path changed from {was} to {is}", at + 1));
        }
    }

    /// Pairs the parts off, surest first, and explains each pair that is not equal.
    fn parts<'a>(&mut self, parent: Element<'a>, old: Vec<Part<'a>>, new: Vec<Part<'a>>) {
        let mut rest = Unpaired { old, new };
        rest.pair_by(|part| Some(part.whole_digest()));
        let layer = |part: &Part<'a>| part.setting.map(|setting| setting.layer.str(Attr::LayerRef));
        let mut pairs = rest.pair_by(|part| Some((part.digest, layer(part)?)));
        pairs.extend(
            rest.pair_by(|part| Some((tag_name(part.element), identity(part.element)?, part.setting_digest()))),
        );
        pairs.extend(rest.pair_by(|part| Some(part.digest)));
        pairs.extend(rest.pair_evenly(|part| (tag_name(part.element), part.setting_digest())));
        for (old, new) in pairs {
            if let (Some(was), Some(is)) = (old.setting, new.setting) {
                self.settings(was, is);
            }
            let is_lone_set = old.setting.is_some_and(|setting| setting.set.index() == old.element.index());
            if old.digest != new.digest && !is_lone_set {
                self.within(full_label(&old), |comparison| comparison.elements(old.element, new.element));
            }
        }
        for part in rest.old {
            self.report(part.element, format_args!("{} was removed", full_label(&part)));
        }
        for part in rest.new {
            self.report(parent, format_args!("{} was added", full_label(&part)));
        }
    }

    fn settings<'a>(&mut self, old: Setting<'a>, new: Setting<'a>) {
        if old.digest == new.digest || !self.sets_compared.insert((old.set.index(), new.set.index())) {
            return;
        }
        self.within(label(old.layer), |comparison| {
            comparison.heads(old.layer, new.layer);
            comparison.within(label(old.set), |comparison| {
                comparison.heads(old.set, new.set);
                comparison.parts(old.set, comparison.old.modal_parts(old.set), comparison.new.modal_parts(new.set));
                if old.run != new.run {
                    let what = format_args!("follows {} changes of polarity, not {}", new.run, old.run);
                    comparison.report(old.set, what);
                }
            });
        });
    }
}

/// Whether the layers that both sides have come in another order. Namesakes are told apart by their digests.
fn is_reordered(old: Vec<(String, u64)>, new: Vec<(String, u64)>) -> bool {
    fn shared_differ<T: Hash + Eq>(old: Vec<T>, new: Vec<T>) -> bool {
        let (in_old, in_new): (FxHashSet<_>, FxHashSet<_>) = (old.iter().collect(), new.iter().collect());
        old.iter()
            .filter(|item| in_new.contains(item))
            .zip(new.iter().filter(|item| in_old.contains(item)))
            .any(|(a, b)| a != b)
    }
    let labels = |layers: &[(String, u64)]| layers.iter().map(|layer| layer.0.clone()).collect();
    shared_differ(labels(&old), labels(&new)) || shared_differ(old, new)
}

struct Unpaired<'a> {
    old: Vec<Part<'a>>,
    new: Vec<Part<'a>>,
}

impl<'a> Unpaired<'a> {
    /// Takes out the parts whose keys are equal, first with first.
    fn pair_by<K: Hash + Eq>(&mut self, key: impl Fn(&Part<'a>) -> Option<K>) -> Vec<(Part<'a>, Part<'a>)> {
        let mut waiting = FxHashMap::<K, VecDeque<usize>>::default();
        for (index, key) in self.new.iter().enumerate().filter_map(|(index, part)| Some((index, key(part)?))) {
            waiting.entry(key).or_default().push_back(index);
        }
        let (mut new, mut pairs): (Vec<_>, _) = (self.new.drain(..).map(Some).collect(), Vec::new());
        self.old.retain(|old| {
            let partner = key(old).and_then(|key| new[waiting.get_mut(&key)?.pop_front()?].take());
            pairs.extend(partner.map(|partner| (*old, partner)));
            partner.is_none()
        });
        self.new.extend(new.into_iter().flatten());
        pairs
    }

    /// Pairs only where both sides have as many of a key, since any other pairing would be a guess.
    fn pair_evenly<K: Hash + Eq>(&mut self, key: impl Fn(&Part<'a>) -> K) -> Vec<(Part<'a>, Part<'a>)> {
        let mut surplus = FxHashMap::<K, isize>::default();
        self.old.iter().for_each(|part| *surplus.entry(key(part)).or_default() += 1);
        self.new.iter().for_each(|part| *surplus.entry(key(part)).or_default() -= 1);
        self.pair_by(|part| Some(key(part)).filter(|key| surplus[key] == 0))
    }
}

/// What people know the element by.
fn identity(element: Element<'_>) -> Option<&str> {
    use Attr::*;
    let attrs = [RefDes, Number, Name, Id, OemDesignNumberRef, OemDesignNumber, Net, LayerOrGroupRef, LayerRef];
    attrs.into_iter().find_map(|attr| element.str(attr))
}

fn label(element: Element<'_>) -> String {
    match identity(element) {
        Some(identity) => format!("{}[{}]", tag_name(element), identity.escape_debug()),
        None => tag_name(element).into(),
    }
}

fn full_label(part: &Part<'_>) -> String {
    let around = part.setting.into_iter().flat_map(|setting| [setting.layer, setting.set]);
    let elements = around.filter(|outer| outer.index() != part.element.index()).chain([part.element]);
    elements.map(label).collect::<Vec<_>>().join("/")
}

fn describe(Step { to, turn, .. }: Step) -> String {
    let turn = turn.map(|(centre, clockwise)| {
        format!(" {}clockwise about ({}, {})", if clockwise { "" } else { "counter-" }, centre.x, centre.y)
    });
    format!("({}, {}){}", to.x, to.y, turn.unwrap_or_default())
}
