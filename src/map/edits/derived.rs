//! What is made only for LEP readers is skipped on the way back, so digests tell when it was edited.

use rustc_hash::FxHashMap;

use crate::geometry::{LineEnd, Placement};
use crate::lep::{Design, Figure, Item, Package, PropertySet, Shape, Step, Value};
use crate::map::context::{Back, Forward};
use crate::map::notes::{Digest, Key, Record, find_record};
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

/// Gives a key to each net that derived items are on, so that it can be renamed but not exchanged unnoticed.
pub fn key_derived_nets(cx: &mut Forward, items: &[Item]) {
    for item in items {
        if let Some(net) = item.net.filter(|_| item.properties == cx.derived) {
            cx.keys.of_net(net);
        }
    }
}

pub fn verify_digests(cx: &mut Back) {
    let (design, digests) = (cx.design, Digests::of(cx.design));
    for figure in design.figures.iter() {
        let position = figure.items.first().map_or(Position::File, |item| item.position);
        verify(cx, figure.properties, || digests.figure(figure), position);
    }
    for package in design.packages.iter() {
        verify(cx, package.properties, || digests.package(package), package.position);
    }
    for step in design.steps.iter() {
        verify(cx, step.properties, || digests.step(step), step.position);
    }
}

fn verify(cx: &mut Back, properties: PropertySet, digest: impl FnOnce() -> Digest, position: Position) {
    if cx.notes.record(properties, Record::Digest).is_some_and(|noted| noted != [Value::Integer(digest().number())]) {
        warn_of_derived(cx, position);
    }
}

pub fn warn_of_derived(cx: &mut Back, position: Position) {
    let subject = "a change to shapes that were derived for LEP readers, such as a negative plane's copper";
    cx.warnings.add(WarningKind::Unrepresentable, position, subject);
}
