//! Packages and their pins (3.3.2.16).

use rustc_hash::FxHashMap;

use crate::geometry::{Placement, Point};
use crate::ipc::xml::{self, PinType};
use crate::ipc::{Attr, Element, Tag, Value};
use crate::lep::{self, Item, Own, Package, PackageId, PackagePin, PinKind, PropertySet, Role, Shape};
use crate::map::artwork::{Figures, Frame, Painter, Pen, Piece, XY, Xform, encloses, is_drawn_child, placement_note};
use crate::map::context::Forward;
use crate::map::layers::Layers;
use crate::map::notes::{Key, Mark, held, vacant};
use crate::names::{Name, Names, Scope};
use crate::warning::{Position, WarningKind};

const PIN_KINDS: [(PinType, PinKind); 3] =
    [(PinType::Surface, PinKind::Surface), (PinType::Blind, PinKind::Blind), (PinType::Thru, PinKind::Through)];

fn non_empty(attr: Attr, name: Name) -> Option<(Attr, Value)> {
    (!name.is_empty()).then_some((attr, name.into()))
}

/// The attributes of a Package that its definition holds. Both directions go by this list.
pub fn held_by_package(package: &Package) -> Vec<(Attr, Value)> {
    let height = package.height.map(|height| (Attr::Height, height.into()));
    [non_empty(Attr::Name, package.std_name), non_empty(Attr::Type, package.kind), height]
        .into_iter()
        .flatten()
        .collect()
}

/// Likewise for a Pin.
pub fn held_by_pin(pin: &PackagePin, names: &mut Names) -> Vec<(Attr, Value)> {
    let kind =
        PIN_KINDS.iter().find(|row| row.1 == pin.kind).map(|row| (Attr::Type, names.intern(row.0.as_str()).into()));
    [non_empty(Attr::Number, pin.number), non_empty(Attr::Name, pin.name), kind].into_iter().flatten().collect()
}

fn level_for(tag: Tag) -> Own {
    match tag {
        Tag::Outline => Own::PackageOutline,
        Tag::LandPattern => Own::PackageLands,
        Tag::SilkScreen => Own::PackageSilkscreen,
        _ => Own::PackageDrawing,
    }
}

#[derive(Default)]
pub struct Packages {
    /// By step and name, and by name alone for components whose own step lacks the package.
    by_name: FxHashMap<(Option<Key>, Name), PackageId>,
    /// For each of the source's packages, the indices of the pins of each number.
    numbered: Vec<FxHashMap<Name, Vec<usize>>>,
    /// The same by name, for the packages in which one pin's name is another's number.
    by_other_key: FxHashMap<PackageId, FxHashMap<Name, Vec<usize>>>,
    variants: FxHashMap<Vec<u64>, PackageId>,
    scope: Scope,
}

/// How a component differs from its package in ways that an instance cannot.
pub struct Variant {
    /// None if the source lacks the package.
    pub base: Option<PackageId>,
    pub std_name: Name,
    /// A scale, and the flip that makes a mirror image the real package.
    pub frame: Frame,
    pub added_pins: Vec<(Name, Point)>,
}

impl Variant {
    fn key(&self) -> Vec<u64> {
        let base = self.base.map_or(u64::MAX, |base| base.index() as u64);
        let mut key = vec![base, self.std_name.index() as u64, self.frame.scale.to_bits()];
        key.push(self.frame.placement.mirror.into());
        for (number, at) in &self.added_pins {
            key.push(number.index() as u64);
            key.extend(at.bits());
        }
        key
    }
}

impl Packages {
    pub(super) fn of_component(&self, cx: &mut Forward, component: xml::Component, step: Key) -> Option<PackageId> {
        let name = component.package_ref()?;
        let found = self.by_name.get(&(Some(step), name)).or(self.by_name.get(&(None, name))).copied();
        if found.is_none() {
            cx.warn_of(WarningKind::DanglingReference, *component, "package", name);
        }
        found
    }

    pub fn is_ambiguous(&self, package: PackageId) -> bool {
        self.by_other_key.contains_key(&package)
    }

    /// Makes references to an ambiguous package's pins go by name instead of number, or back.
    pub fn swap_keys(&mut self, package: PackageId) {
        if let Some(other) = self.by_other_key.get_mut(&package) {
            std::mem::swap(&mut self.numbered[package.index()], other);
        }
    }

    /// The pins that a reference to this number means.
    pub fn pins(&self, package: Option<PackageId>, number: Name) -> &[usize] {
        package.and_then(|package| self.numbered[package.index()].get(&number)).map_or(&[], Vec::as_slice)
    }

    /// Adds a Package of the step with this key.
    pub fn add<'a>(
        &mut self,
        painter: &mut Painter<'_, 'a>,
        layers: &mut Layers,
        element: xml::Package<'a>,
        step: Key,
    ) {
        let (items, mut pins) = draw_package(painter, layers, element);
        let cx = &mut *painter.cx;
        choose_first_pin(&mut pins, element.str(Attr::PinOne), cx.names);
        let std_name = element.name().unwrap_or_default();
        let pickup = element.child(Tag::PickupPoint);
        let mut package = Package {
            name: self.scope.claim(&mut cx.design.names, std_name, "package"),
            std_name,
            kind: Element::name(*element, Attr::Type).unwrap_or_default(),
            height: element.height(),
            pickup: pickup.map(|point| cx.required_point(point, XY)),
            items,
            pins,
            position: element.position(),
            ..Package::default()
        };
        let mut note = cx.note(*element, held(&held_by_package(&package)));
        note.mark(Mark::In, step);
        let note = note.end_with_children(|notes, child| match child.tag() {
            tag if tag == Tag::Pin || is_drawn_child(Tag::Package, tag) => None,
            _ if pickup.is_some_and(|pickup| pickup.index() == child.index()) => {
                Some(notes.whole_but(child, vacant(&XY)))
            }
            _ => Some(notes.whole(child)),
        });
        package.properties = cx.set_of(&[note]);
        let id = cx.design.packages.push(package);
        self.index_pins(id, &cx.design.packages[id].pins);
        self.by_name.entry((None, std_name)).or_insert(id);
        if self.by_name.insert((Some(step), std_name), id).is_some() {
            cx.warn_of(WarningKind::DuplicateName, *element, "package", std_name);
        }
    }

    /// Zuken refers to pins by what it writes as their name, so both are indexed.
    fn index_pins(&mut self, id: PackageId, pins: &[PackagePin]) {
        let numbered = pins_by(pins, |pin| pin.number, |pin| pin.name);
        let is_others_number = |pin: &PackagePin| {
            let first = numbered.get(&pin.name).map(|found| pins[found[0]].number);
            !pin.name.is_empty() && pin.name != pin.number && first == Some(pin.name)
        };
        if pins.iter().any(is_others_number) {
            self.by_other_key.insert(id, pins_by(pins, |pin| pin.name, |pin| pin.number));
        }
        self.numbered.push(numbered);
    }

    /// The definition that a component instances: the source's if that will do, else one derived from it.
    pub(super) fn definition(
        &mut self,
        cx: &mut Forward,
        figures: &mut Figures,
        variant: &Variant,
        position: Position,
    ) -> PackageId {
        let &Variant { base, std_name, frame, ref added_pins } = variant;
        if let Some(base) = base.filter(|_| frame == Frame::IDENTITY && added_pins.is_empty()) {
            return base;
        }
        let key = variant.key();
        if let Some(&known) = self.variants.get(&key) {
            return known;
        }
        let size =
            base.map_or(0, |base| cx.design.packages[base].items.iter().map(|item| 8 + item.shape.vertices()).sum());
        let original = base.filter(|_| cx.afford(size, position)).map(|base| cx.design.packages[base].clone());
        let mut package = original.unwrap_or_else(|| Package { std_name, position, ..Package::default() });
        let (place, tolerance) = (frame.placement.mapper(), cx.tolerance);
        let moved = |at: Point| place(at * frame.scale).map(|v| tolerance.computed(v));
        for item in &mut package.items {
            figures.apply(cx, frame, &mut item.shape);
            item.properties = cx.derived;
        }
        for pin in &mut package.pins {
            (pin.at, pin.properties) = (moved(pin.at), PropertySet::default());
        }
        for &(number, at) in added_pins {
            let (name, kind, land, properties) = Default::default();
            package.pins.push(PackagePin { number, name, at, kind, first: false, land, properties });
        }
        if package.pins.iter().all(|pin| !pin.first) {
            choose_first_pin(&mut package.pins, None, cx.names);
        }
        package.name = self.scope.claim(&mut cx.design.names, std_name, "package");
        (package.pickup, package.properties) = (package.pickup.map(moved), cx.derived);
        let id = cx.design.packages.push(package);
        *self.variants.entry(key).or_insert(id)
    }
}

/// The indices of the pins that have each `key`, and then of those that have it only as their `other`.
fn pins_by(
    pins: &[PackagePin],
    key: fn(&PackagePin) -> Name,
    other: fn(&PackagePin) -> Name,
) -> FxHashMap<Name, Vec<usize>> {
    let mut found = FxHashMap::<_, Vec<_>>::default();
    for (index, pin) in pins.iter().enumerate() {
        found.entry(key(pin)).or_default().push(index);
    }
    for (index, pin) in pins.iter().enumerate().filter(|(_, pin)| !other(pin).is_empty()) {
        found.entry(other(pin)).or_insert_with(|| vec![index]);
    }
    found
}

/// Marks the pin that is stated to be the first, else pin 1, else the first in the list.
fn choose_first_pin(pins: &mut [PackagePin], stated: Option<&str>, names: &Names) {
    let find = |number: &str| pins.iter().position(|pin| &names[pin.number] == number);
    let first = stated.and_then(find).or_else(|| find("1")).unwrap_or(0);
    if let Some(pin) = pins.get_mut(first) {
        pin.first = true;
    }
}

fn draw_package<'a>(
    painter: &mut Painter<'_, 'a>,
    layers: &mut Layers,
    element: xml::Package<'a>,
) -> (Vec<Item>, Vec<PackagePin>) {
    let mut pins = Vec::new();
    let pieces = painter.on_new_canvas(*element, |painter| {
        let mut other_side = None;
        for child in element.children().filter(|child| is_drawn_child(Tag::Package, child.tag())) {
            let level = layers.own_level(painter.cx, level_for(child.tag()));
            let role = if child.tag() == Tag::Outline { Role::BodyOutline } else { Role::Artwork };
            let first = painter.canvas.pieces.len();
            painter.draw(child, Pen { role, ..painter.pen(level) });
            let starts_with_outline = child.children().next().is_some_and(|inner| inner.tag() == Tag::Outline);
            if child.tag() == Tag::OtherSideView && starts_with_outline {
                other_side =
                    painter.canvas.pieces.get(first).and_then(|piece| piece.item.shape.boundary()).filter(encloses);
            }
        }
        // KiCad 9 has the outline of a part on the bottom only there.
        if let Some(outline) = other_side
            && painter.canvas.pieces.iter().all(|piece| piece.item.role != Role::BodyOutline)
        {
            let level = layers.own_level(painter.cx, Own::PackageOutline);
            painter.canvas.add(Item {
                role: Role::BodyOutline,
                ..painter.cx.derived_item(Shape::Curve(outline, None), Some(level))
            });
        }
        for pin in element.all::<xml::Pin>() {
            pins.push(draw_pin(painter, layers, pin));
        }
    });
    let items = pieces.into_iter().map(|Piece { item, clears }| Item { blanked: item.blanked || clears, ..item });
    (items.collect(), pins)
}

fn draw_pin<'a>(painter: &mut Painter<'_, 'a>, layers: &mut Layers, element: xml::Pin<'a>) -> PackagePin {
    let (xform, level) = (Xform::of(painter.cx, *element), layers.own_level(painter.cx, Own::PackageLands));
    let (mut at, mut land) = (xform.placement.at, None);
    // KiCad gives a pin several pairs of Location and shape.
    for child in element.children() {
        if child.tag() == Tag::Location {
            at = painter.cx.required_point(child, XY);
        } else if child.tag().is_shape() {
            let frame = Xform { placement: Placement { at, ..xform.placement }, ..xform }.frame(painter.cx.tolerance);
            let shape =
                Shape::Figure(painter.instance(*element, std::iter::once(child), frame, painter.pen(level)).instance);
            land = land.or(Some(painter.canvas.pieces.len() as u32));
            painter.canvas.add(painter.cx.derived_item(shape, Some(level)));
        }
    }
    // Zuken gives a pin no Location, and draws its shape in the package's frame.
    let shown =
        land.map(|land| painter.library.figures.summary_of(&painter.canvas.pieces[land as usize].item.shape).bounds);
    let shown = shown.filter(|bounds| element.child(Tag::Location).is_none() && !bounds.is_empty());
    let drawn_at =
        shown.map(|bounds| bounds.centre().map(|v| painter.cx.tolerance.computed(v))).filter(|&at| at != Point::ORIGIN);
    let mut pin = PackagePin {
        number: Element::name(*element, Attr::Number).unwrap_or_default(),
        name: element.name().unwrap_or_default(),
        at: drawn_at.unwrap_or(xform.placement.at),
        kind: PIN_KINDS.iter().find(|row| Some(row.0) == element.r#type()).map_or(PinKind::Unspecified, |row| row.1),
        first: false,
        land,
        properties: PropertySet::default(),
    };
    let cx = &mut *painter.cx;
    let values = held_by_pin(&pin, &mut cx.design.names);
    let mut note = cx.note(*element, held(&values));
    if let Some(at) = drawn_at {
        note.mark_with(Mark::DrawnX, lep::Value::Real(at.x));
        note.mark_with(Mark::DrawnY, lep::Value::Real(at.y));
    }
    let note = note.end_with_children(|notes, child| {
        Some(if child.tag() == Tag::Location { placement_note(notes, *element, child) } else { notes.whole(child) })
    });
    pin.properties = cx.set_of(&[note]);
    pin
}
