//! Packages and their pins (3.3.2.16).

use rustc_hash::FxHashMap;

use super::carry::{blank, held};
use super::chains::{Assembly, Pen, Piece, is_link};
use super::draft::Draft;
use super::note::{Key, Mark};
use super::xform::{Frame, XY, Xform};
use super::{Back, Forward};
use crate::geometry::{Bounds, Path, Placement, Point};
use crate::ipc::xml::{self, PinType};
use crate::ipc::{Attr, Element, Tag, Value};
use crate::lep::{Function, Own, Package, PackageId, PackagePin, PinKind, PropertySet, Role, Shape};
use crate::names::{Name, Names, Scope};
use crate::warning::{Position, WarningKind};

const PIN_KINDS: [(PinType, PinKind); 3] =
    [(PinType::Surface, PinKind::Surface), (PinType::Blind, PinKind::Blind), (PinType::Thru, PinKind::Through)];

const CHILDREN: &[Tag] = &[
    Tag::Outline,
    Tag::PickupPoint,
    Tag::LandPattern,
    Tag::SilkScreen,
    Tag::AssemblyDrawing,
    Tag::Pin,
    Tag::Topside,
    Tag::OtherSideView,
];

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

impl Packages {
    pub fn find(&self, step: Key, name: Name) -> Option<PackageId> {
        self.by_name.get(&(Some(step), name)).or(self.by_name.get(&(None, name))).copied()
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
}

/// The indices of the pins that have each `key`, and then of those that have it only as their `other`.
fn pins_by(
    pins: &[PackagePin],
    key: fn(&PackagePin) -> Name,
    other: fn(&PackagePin) -> Name,
) -> FxHashMap<Name, Vec<usize>> {
    let mut found = FxHashMap::<_, Vec<_>>::default();
    pins.iter().enumerate().for_each(|(index, pin)| found.entry(key(pin)).or_default().push(index));
    for (index, pin) in pins.iter().enumerate().filter(|(_, pin)| !other(pin).is_empty()) {
        found.entry(other(pin)).or_insert_with(|| vec![index]);
    }
    found
}

fn non_empty(attr: Attr, name: Name) -> Option<(Attr, Value)> {
    (!name.is_empty()).then_some((attr, name.into()))
}

fn package_slots(package: &Package) -> Vec<(Attr, Value)> {
    let height = package.height.map(|height| (Attr::Height, height.into()));
    [non_empty(Attr::Name, package.std_name), non_empty(Attr::Type, package.kind), height]
        .into_iter()
        .flatten()
        .collect()
}

fn pin_slots(pin: &PackagePin, names: &mut Names) -> Vec<(Attr, Value)> {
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

impl<'a> Forward<'a> {
    pub(super) fn map_package(&mut self, element: xml::Package<'a>, step: Key) {
        let std_name = element.name().unwrap_or_default();
        let mut pins = Vec::new();
        let pieces = self.on_new_canvas(*element, |this| {
            for child in element.children().filter(|child| is_link(Tag::Package, child.tag())) {
                let level = this.own_level(level_for(child.tag()));
                let role = if child.tag() == Tag::Outline { Role::BodyOutline } else { Role::Artwork };
                this.draw(child, Pen { role, ..this.pen(level) });
            }
            pins = element.all::<xml::Pin>().map(|pin| this.package_pin(pin)).collect();
        });
        let is_first = |number: &str| pins.iter().position(|pin: &PackagePin| &self.names[pin.number] == number);
        let first = element.str(Attr::PinOne).and_then(is_first).or_else(|| is_first("1")).unwrap_or(0);
        pins.get_mut(first).into_iter().for_each(|pin| pin.first = true);
        let pickup = element.child(Tag::PickupPoint);
        let mut package = Package {
            name: self.packages.scope.claim(&mut self.design.names, std_name, "package"),
            std_name,
            kind: Element::name(*element, Attr::Type).unwrap_or_default(),
            height: element.height(),
            pickup: pickup.map(|point| self.required_point(point, XY)),
            items: pieces
                .into_iter()
                .map(|Piece { item, clears }| crate::lep::Item { blanked: item.blanked || clears, ..item })
                .collect(),
            pins,
            properties: PropertySet::default(),
            position: element.position(),
        };
        let note = self.begin(*element, held(&package_slots(&package)));
        self.mark(Mark::In, step);
        self.children(*element, |this, child| match child.tag() {
            tag if tag == Tag::Pin || is_link(Tag::Package, tag) => None,
            _ if pickup.is_some_and(|pickup| pickup.index() == child.index()) => {
                Some(this.whole_but(child, blank(&XY)))
            }
            _ => Some(this.whole(child)),
        });
        let note = self.end(note);
        package.properties = self.set_of(&[note]);
        self.add_package(package, step, *element);
    }

    fn add_package(&mut self, package: Package, step: Key, element: Element) {
        // Zuken refers to pins by what it writes as their name.
        let (name, pins) = (package.std_name, &package.pins);
        let numbered = pins_by(pins, |pin| pin.number, |pin| pin.name);
        let is_others_number = |pin: &PackagePin| {
            let first = numbered.get(&pin.name).map(|found| pins[found[0]].number);
            !pin.name.is_empty() && pin.name != pin.number && first == Some(pin.name)
        };
        let named = pins.iter().any(is_others_number).then(|| pins_by(pins, |pin| pin.name, |pin| pin.number));
        let id = self.design.packages.push(package);
        self.packages.numbered.push(numbered);
        self.packages.by_other_key.extend(named.map(|named| (id, named)));
        self.packages.by_name.entry((None, name)).or_insert(id);
        if self.packages.by_name.insert((Some(step), name), id).is_some() {
            self.warn_of(WarningKind::DuplicateName, element, "package", name);
        }
    }

    fn package_pin(&mut self, element: xml::Pin<'a>) -> PackagePin {
        let (xform, level) = (self.xform(*element), self.own_level(Own::PackageLands));
        let (mut at, mut land) = (xform.placement.at, None);
        // KiCad gives a pin several pairs of Location and shape.
        for child in element.children() {
            if child.tag() == Tag::Location {
                at = self.required_point(child, XY);
            } else if child.tag().is_shape() {
                let frame = Xform { placement: Placement { at, ..xform.placement }, ..xform }.frame(self.tolerance);
                let shape =
                    Shape::Figure(self.instance(*element, std::iter::once(child), frame, self.pen(level)).instance);
                land = land.or(Some(self.canvas.pieces.len() as u32));
                self.canvas.pieces.push(Piece { item: self.derived_item(shape, Some(level)), clears: false });
            }
        }
        let mut pin = PackagePin {
            number: Element::name(*element, Attr::Number).unwrap_or_default(),
            name: element.name().unwrap_or_default(),
            at: xform.placement.at,
            kind: PIN_KINDS
                .iter()
                .find(|row| Some(row.0) == element.r#type())
                .map_or(PinKind::Unspecified, |row| row.1),
            first: false,
            land,
            properties: PropertySet::default(),
        };
        let slots = pin_slots(&pin, &mut self.design.names);
        let note = self.begin(*element, held(&slots));
        self.children(*element, |this, child| {
            Some(if child.tag() == Tag::Location { this.placement_note(*element, child) } else { this.whole(child) })
        });
        let note = self.end(note);
        pin.properties = self.set_of(&[note]);
        pin
    }

    /// The definition that a component instances: the source's, unless that is missing, lacks some of
    /// the component's pins, or is offset or scaled, which an instance cannot be.
    pub(super) fn package_for(
        &mut self,
        base: Option<PackageId>,
        std_name: Name,
        frame: Frame,
        extra: &[(Name, Point)],
        position: Position,
    ) -> PackageId {
        if let Some(base) = base.filter(|_| frame == Frame::IDENTITY && extra.is_empty()) {
            return base;
        }
        let mut key =
            vec![base.map_or(u64::MAX, |base| base.index() as u64), std_name.index() as u64, frame.scale.to_bits()];
        key.extend(frame.placement.at.bits());
        extra.iter().for_each(|(number, at)| key.extend([number.index() as u64].into_iter().chain(at.bits())));
        if let Some(&known) = self.packages.variants.get(&key) {
            return known;
        }
        let size =
            base.map_or(0, |base| self.design.packages[base].items.iter().map(|item| 8 + item.shape.vertices()).sum());
        let original = base.filter(|_| self.afford(size, position)).map(|base| self.design.packages[base].clone());
        let mut package = original.unwrap_or_else(|| Package { std_name, position, ..Package::default() });
        let (place, tolerance) = (frame.placement.mapper(), self.tolerance);
        let moved = |at: Point| place(at * frame.scale).map(|v| tolerance.computed(v));
        for item in &mut package.items {
            self.apply(frame, &mut item.shape);
            item.properties = self.derived;
        }
        package.pins.iter_mut().for_each(|pin| (pin.at, pin.properties) = (moved(pin.at), PropertySet::default()));
        let (name, kind, land, properties) = Default::default();
        package.pins.extend(extra.iter().map(|&(number, at)| PackagePin {
            number,
            name,
            at,
            kind,
            first: false,
            land,
            properties,
        }));
        if package.pins.iter().all(|pin| !pin.first) {
            let first = package.pins.iter().position(|pin| &self.names[pin.number] == "1").unwrap_or(0);
            package.pins.get_mut(first).into_iter().for_each(|pin| pin.first = true);
        }
        package.name = self.packages.scope.claim(&mut self.design.names, std_name, "package");
        (package.pickup, package.properties) = (package.pickup.map(moved), self.derived);
        let id = self.design.packages.push(package);
        *self.packages.variants.entry(key).or_insert(id)
    }
}

impl Back<'_> {
    /// What components call the package. Only a source's own names may repeat.
    pub(super) fn package_name(&self, package: &Package) -> Name {
        let is_from_source = self.is_derived(package.properties)
            || self.each(package.properties, super::back::Kind::Note(Tag::Package)).next().is_some();
        if is_from_source { package.std_name } else { package.name }
    }

    /// The package's element, and the key of the step that it stood in.
    pub(super) fn restore_package(&mut self, package: &Package) -> Option<(Draft, Option<Key>)> {
        if self.is_derived(package.properties) {
            return None;
        }
        self.drop_foreign(package.properties, package.position);
        let mut draft = self.noted(package.properties, &[Tag::Package]).unwrap_or_else(|| self.fresh_package(package));
        draft.fill_all(&package_slots(package));
        if let Some(pickup) = package.pickup {
            draft.ensure(Tag::PickupPoint).fill_or_add_point(XY, pickup);
        }
        let mut assembly = Assembly::default();
        for item in &package.items {
            if let Some(chain) = self.chain_in(item.properties) {
                self.assemble(&mut assembly, chain, item, self.plain_pen());
            }
        }
        draft.children.extend(assembly.finish());
        self.add_fresh_drawings(&mut draft, package);
        draft.children.extend(package.pins.iter().map(|pin| self.restore_pin(pin, package)).collect::<Vec<_>>());
        draft.arrange(CHILDREN);
        let step = draft.mark(Mark::In);
        Some((draft, step))
    }

    fn fresh_package(&mut self, package: &Package) -> Draft {
        let other = self.intern("OTHER");
        let first = package.pins.iter().find(|pin| pin.first && !pin.number.is_empty()).map(|pin| pin.number);
        let mut draft = Draft::new(Tag::Package)
            .with(Attr::Name, package.name)
            .with(Attr::Type, if package.kind.is_empty() { other } else { package.kind });
        draft = draft
            .with_some(Attr::PinOne, first)
            .with(Attr::PinOneOrientation, other)
            .with_some(Attr::Height, package.height);
        draft.holding(package.pickup.map(|at| Draft::new(Tag::PickupPoint).at(at)))
    }

    fn add_fresh_drawings(&mut self, draft: &mut Draft, package: &Package) {
        let mut is_land = vec![false; package.items.len()];
        package.pins.iter().filter_map(|pin| pin.land).for_each(|land| is_land[land as usize] = true);
        for (item, _) in package.items.iter().zip(is_land).filter(|(item, is_land)| !is_land && !item.blanked) {
            if self.chain_in(item.properties).is_some() || self.is_derived(item.properties) {
                continue;
            }
            self.drop_foreign(item.properties, item.position);
            let level = item.level.map(|level| &self.design.levels[level]);
            let own = item.level.and_then(|level| self.design.own(level));
            let (holder, tag) = match &item.shape {
                Shape::Curve(path, _) if item.role == Role::BodyOutline && draft.child(Tag::Outline).is_none() => {
                    draft.children.push(self.fresh_outline(path.clone()));
                    continue;
                }
                _ if own == Some(Own::PackageLands) || level.is_some_and(|level| level.is_copper()) => {
                    (Tag::LandPattern, Tag::Pad)
                }
                _ if own == Some(Own::PackageSilkscreen)
                    || level.is_some_and(|level| level.function == Function::Silkscreen) =>
                {
                    (Tag::SilkScreen, Tag::Marking)
                }
                _ => (Tag::AssemblyDrawing, Tag::Marking),
            };
            if let Some(name) = level.filter(|_| own.is_none()).map(|level| &self.design.names[level.name]) {
                let subject = format_args!("a package's shapes on \"{name}\", by a drawing with no layer");
                self.warnings.add(WarningKind::Approximated, item.position, subject);
            }
            let placed = self.fresh_placed(tag, &item.shape);
            draft.ensure(holder).children.push(placed);
        }
        if !draft.is(Mark::In) {
            self.supply_outlines(draft, package);
        }
    }

    /// The standard wants an Outline for the package, and another for its assembly drawing.
    fn supply_outlines(&mut self, draft: &mut Draft, package: &Package) {
        let outline = draft.child(Tag::Outline).cloned().unwrap_or_else(|| {
            self.warnings.add(WarningKind::Supplied, package.position, "a package Outline, as the box around its pins");
            let bounds = Bounds::of(
                package.pins.iter().map(|pin| pin.at).chain(package.pins.is_empty().then_some(Point::ORIGIN)),
            );
            let outline = self.fresh_outline(Path::through(bounds.corners().into_iter().chain([bounds.min])));
            draft.children.push(outline.clone());
            outline
        });
        draft.all_mut(Tag::AssemblyDrawing).for_each(|drawing| drawing.children.insert(0, outline.clone()));
    }

    fn restore_pin(&mut self, pin: &PackagePin, package: &Package) -> Draft {
        let slots = pin_slots(pin, self.builder.names_mut());
        self.drop_foreign(pin.properties, package.position);
        if let Some(mut draft) = self.noted(pin.properties, &[Tag::Pin]) {
            draft.fill_all(&slots);
            let stated = Xform::of_draft(&draft, self.names()).placement;
            self.place(&mut draft, Placement { at: pin.at, ..stated });
            return draft;
        }
        let draft = match pin.land.map(|land| &package.items[land as usize].shape) {
            Some(shape @ Shape::Figure(instance)) if instance.placement.at == pin.at => {
                self.fresh_placed(Tag::Pin, shape)
            }
            land => {
                let pen = self.plain_pen().within(Frame::placing(Placement::moved(pin.at)));
                let shape = land.map_or_else(
                    || Draft::new(Tag::Circle).with(Attr::Diameter, 0.0),
                    |shape| self.fresh_in(shape, pen),
                );
                self.placed(Tag::Pin, Placement::moved(pin.at)).holding([shape])
            }
        };
        slots.into_iter().fold(draft, |draft, (attr, value)| draft.with(attr, value))
    }
}
