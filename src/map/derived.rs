//! What is made only for LEP readers is skipped on the way back, so digests tell when it was edited.

use rustc_hash::FxHashMap;

use super::note::{Digest, Key, Record, find_record};
use super::{Back, Forward};
use crate::geometry::{LineEnd, Placement};
use crate::lep::{Design, Figure, Item, Package, PropertySet, Shape, Step, Value};
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// Of the shapes alone, as a step's note has it.
pub fn shapes_digest(items: &[Item], is_derived: impl Fn(PropertySet) -> bool) -> i32 {
    items.iter().filter(|item| is_derived(item.properties)).fold(Digest::START, with_shape).number()
}

fn with_shape(digest: Digest, item: &Item) -> Digest {
    digest.shape(&item.shape).dimensions(&item.shape)
}

/// What [`with_shape`] leaves out: the level, and a line's ends.
fn with_style(digest: Digest, item: &Item) -> Digest {
    let end = if let Shape::Curve(_, Some(stroke)) = item.shape { stroke.end } else { LineEnd::Round };
    let digest = digest.word(item.level.map_or(0, |level| level.index() as u64 + 1));
    digest.word((end == LineEnd::Round).into()).word((end == LineEnd::Square).into())
}

fn item_digest(item: &Item) -> Digest {
    with_style(with_shape(Digest::START, item), item)
}

/// Works out each [`Record::Digest`]. That of an object with nothing derived in it is [`Digest::START`].
struct Digests<'a> {
    design: &'a Design,
    derived: Option<Name>,
    key: Option<Name>,
}

impl<'a> Digests<'a> {
    fn of(design: &'a Design) -> Self {
        let [derived, key] = [Record::Derived, Record::Key].map(|record| design.names.find(record.spelling()));
        Self { design, derived, key }
    }

    fn is_derived(&self, set: PropertySet) -> bool {
        find_record(self.design, set, self.derived).is_some()
    }

    fn key(&self, set: PropertySet) -> Key {
        if let Some(&[Value::Integer(key)]) = find_record(self.design, set, self.key) { key } else { 0 }
    }

    fn figure(&self, figure: &Figure) -> Digest {
        let is_wholly_derived = self.is_derived(figure.properties);
        let skipped = figure.items.iter().filter(|item| is_wholly_derived || self.is_derived(item.properties));
        Digest::of_set(skipped.map(item_digest))
    }

    fn package(&self, package: &Package) -> Digest {
        if self.is_derived(package.properties) {
            let pins = package.pins.iter().map(|pin| Digest::START.text(&self.design.names[pin.number]).point(pin.at));
            return Digest::of_set(package.items.iter().map(item_digest).chain(pins));
        }
        // In the XML a pin takes its land along, so only the land's place relative to the pin counts.
        let pins: FxHashMap<_, _> = package.pins.iter().filter_map(|pin| Some((pin.land?, pin.at))).collect();
        let skipped = package.items.iter().zip(0..).filter(|(item, _)| self.is_derived(item.properties));
        Digest::of_set(skipped.map(|(item, index)| {
            let back = Placement::moved(pins.get(&index).copied().unwrap_or_default()).inverse();
            item_digest(&Item { shape: item.shape.placed(back), ..item.clone() })
        }))
    }

    /// Leaves out the shapes, which [`shapes_digest`] has.
    fn step(&self, step: &Step) -> Digest {
        let keys: Vec<_> = step.nets.iter().map(|net| self.key(net.properties)).collect();
        step.items.iter().filter(|item| self.is_derived(item.properties)).fold(Digest::START, |digest, item| {
            with_style(digest, item).word(item.net.map_or(0, |net| keys[net.index()]) as u64)
        })
    }
}

impl Forward<'_> {
    /// Gives a key to each net that derived items are on, so that it can be renamed but not exchanged unnoticed.
    pub(super) fn key_derived_nets(&mut self, items: &[Item]) {
        let derived = self.derived;
        let nets = items.iter().filter(|item| item.properties == derived).filter_map(|item| item.net);
        nets.for_each(|net| _ = self.nets.key(net));
    }

    /// Comes last, since until then the derived is known by having [`Self::derived`] and nothing else.
    pub(super) fn record_digests(&mut self) {
        for id in self.design.figures.ids() {
            let figure = &self.design.figures[id];
            self.design.figures[id].properties =
                self.with_digest(figure.properties, Digests::of(&self.design).figure(figure));
        }
        for id in self.design.packages.ids() {
            let package = &self.design.packages[id];
            self.design.packages[id].properties =
                self.with_digest(package.properties, Digests::of(&self.design).package(package));
        }
        for id in self.design.steps.ids() {
            let step = &self.design.steps[id];
            self.design.steps[id].properties = self.with_digest(step.properties, Digests::of(&self.design).step(step));
        }
    }

    fn with_digest(&mut self, set: PropertySet, digest: Digest) -> PropertySet {
        if digest == Digest::START {
            return set;
        }
        let record = self.record(Record::Digest, &[Value::Integer(digest.number())]);
        let added = self.set_of(&[record]);
        self.design.properties.united(set, added)
    }
}

impl Back<'_> {
    pub(super) fn verify_digests(&mut self) {
        let (design, digests) = (self.design, Digests::of(self.design));
        let figures = design
            .figures
            .iter()
            .map(|f| (f.properties, digests.figure(f), f.items.first().map_or(Position::File, |item| item.position)));
        let packages = design.packages.iter().map(|p| (p.properties, digests.package(p), p.position));
        let steps = design.steps.iter().map(|step| (step.properties, digests.step(step), step.position));
        for (properties, digest, position) in figures.chain(packages).chain(steps) {
            if self.record(properties, Record::Digest).is_some_and(|noted| noted != [Value::Integer(digest.number())]) {
                self.warn_of_derived(position);
            }
        }
    }

    pub(super) fn warn_of_derived(&mut self, position: Position) {
        let subject = "a change to shapes that were derived for LEP readers, such as a negative plane's copper";
        self.warnings.add(WarningKind::Unrepresentable, position, subject);
    }
}
