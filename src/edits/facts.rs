//! A design as a stream of facts: this object has this value in this field.
//!
//! Each struct of the model is taken apart without `..`, so a new field does not compile until it is a fact.

use super::field::{Aspect, Field, Object};
use super::keys::{Keys, Mode, NOTHING, code};
use crate::geometry::Placement;
use crate::iges::Checksum;
use crate::lep::*;
use crate::map::Provenance;
use crate::names::Name;
use crate::warning::Position;

#[derive(Clone, Copy)]
pub struct Fact {
    pub field: Field,
    /// Tells the object from others of its kind. A seal has no use for it.
    pub object: Checksum,
    pub value: Checksum,
    pub position: Position,
    /// The name of the property, if the fact is one.
    pub property: Option<Name>,
}

/// Visits every fact. An object's existence comes before its other facts.
pub fn each_fact(design: &Design, mode: Mode, visit: impl FnMut(Fact)) {
    Walk { keys: &Keys::new(design, mode), visit }.design(design);
}

struct Walk<'a, F> {
    keys: &'a Keys<'a>,
    visit: F,
}

/// One object: its kind, what tells it from others, and where it is in the file.
type Subject = (Object, Checksum, Position);

impl<F: FnMut(Fact)> Walk<'_, F> {
    #[inline]
    fn state<const N: usize>(&mut self, subject: Subject, properties: PropertySet, facts: [(Aspect, Checksum); N]) {
        self.add(subject, Aspect::Existence, NOTHING, None);
        for (aspect, value) in facts {
            self.add(subject, aspect, value, None);
        }
        for (name, value) in self.keys.foreign(properties) {
            self.add(subject, Aspect::Properties, value, Some(name));
        }
    }

    #[inline]
    fn add(&mut self, (kind, object, position): Subject, aspect: Aspect, value: Checksum, property: Option<Name>) {
        (self.visit)(Fact { field: Field(kind, aspect), object, value, position, property });
    }

    fn design(&mut self, design: &Design) {
        let Design {
            names: _,
            properties: _,
            unit,
            levels,
            figures,
            padstacks,
            packages,
            steps,
            revised,
            file_properties,
        } = design;
        let keys = self.keys;
        let date = revised.map_or(NOTHING, |day| NOTHING.text(&day.to_string()));
        let facts = [(Aspect::Unit, keys.number(unit.mm())), (Aspect::Date, date)];
        self.state((Object::File, NOTHING, Position::File), *file_properties, facts);
        for Level { name, layer, function, side } in levels.iter() {
            let facts = [
                (Aspect::Name, keys.name(*name)),
                (Aspect::Layer, code(*layer)),
                (Aspect::Function, NOTHING.text(function.keyword())),
                (Aspect::Side, side.map_or(NOTHING, |side| code(side as u8))),
            ];
            self.state((Object::Level, keys.name(*name), Position::File), PropertySet::default(), facts);
        }
        for (index, Figure { name, items, properties }) in figures.iter().enumerate() {
            let (key, position) = (keys.figure(index), items.first().map_or(Position::File, |item| item.position));
            self.state((Object::Figure, key, position), *properties, [(Aspect::Name, keys.name(*name))]);
            let kind =
                if keys.has(*properties, Provenance::Derived) { Object::DerivedItem } else { Object::FigureItem };
            self.items(kind, key, items, Placement::IDENTITY, None);
        }
        let padstacks: Vec<_> = padstacks.entries().map(|(id, padstack)| self.padstack(id, padstack)).collect();
        let packages: Vec<_> = packages.entries().map(|(id, package)| self.package(id, package)).collect();
        for step in steps.iter() {
            self.step(step, &padstacks, &packages);
        }
    }

    fn items(&mut self, kind: Object, owner: Checksum, items: &[Item], placement: Placement, step: Option<&Step>) {
        let keys = self.keys;
        for &Item { ref shape, level, net, role, blanked, properties, position } in items {
            let kind = if keys.has(properties, Provenance::Derived) { Object::DerivedItem } else { kind };
            let shape = keys.shape(shape, placement);
            let subject = (kind, owner.and(shape), position);
            let net = step.map_or(NOTHING, |step| self.net(step, net));
            let facts = [
                (Aspect::Shape, shape),
                (Aspect::Level, keys.level(level)),
                (Aspect::Net, net),
                (Aspect::Role, role_code(keys, role)),
            ];
            self.state(subject, properties, facts);
            // A shape that is added to a negative layer comes back blanked, under the copper that is derived from it.
            if blanked || kind != Object::Item || keys.has(properties, Provenance::Source) {
                self.add(subject, Aspect::Blanked, code(blanked), None);
            }
        }
    }

    /// Returns what stands for the padstack.
    fn padstack(&mut self, id: PadstackId, padstack: &Padstack) -> Checksum {
        let (Padstack { name, lands, holes, properties }, keys) = (padstack, self.keys);
        let key = keys.reference(id.index(), || {
            let lands =
                lands.iter().map(|land| keys.shape(&land.shape, Placement::IDENTITY).and(keys.level(land.level)));
            let holes =
                holes.iter().map(|hole| keys.point(hole.at).and(keys.number(hole.diameter)).word(hole.plated.into()));
            lands.chain(holes).fold(NOTHING, Checksum::plus)
        });
        let position = lands.first().map_or(Position::File, |land| land.position);
        self.state((Object::Padstack, key, position), *properties, [(Aspect::Name, keys.name(*name))]);
        if keys.mode == Mode::Seal {
            self.lands_and_holes(key, padstack, Placement::IDENTITY, position);
        }
        key
    }

    fn lands_and_holes(&mut self, owner: Checksum, padstack: &Padstack, placement: Placement, position: Position) {
        let keys = self.keys;
        self.items(Object::Land, owner, &padstack.lands, placement, None);
        for &Hole { at, diameter, plated, span, level, kind } in &padstack.holes {
            let at = keys.point(placement.apply(at));
            let facts = [
                (Aspect::Place, at),
                (Aspect::Diameter, keys.number(diameter)),
                (Aspect::Plating, code(plated)),
                (Aspect::Span, code(span.0).word(span.1.into())),
                (Aspect::Level, keys.level(Some(level))),
                (Aspect::Kind, code(kind as u8)),
            ];
            self.state((Object::Hole, owner.and(at), position), PropertySet::default(), facts);
        }
    }

    /// Returns what stands for the package.
    fn package(&mut self, id: PackageId, package: &Package) -> Checksum {
        // Only another program's part library has packages with `sites`, and it has no seal.
        let &Package { name, std_name, kind, height, pickup, ref items, ref pins, sites: _, properties, position } =
            package;
        let keys = self.keys;
        // The names of derived packages shift when a part is deleted.
        let key = keys
            .reference(id.index(), || pins.iter().fold(keys.name(std_name), |sum, pin| sum.plus(keys.point(pin.at))));
        let facts = [
            (Aspect::Name, keys.name(name)),
            (Aspect::StandardName, keys.name(std_name)),
            (Aspect::Kind, keys.name(kind)),
            (Aspect::Height, keys.optional(height)),
            (Aspect::Pickup, pickup.map_or(NOTHING, |at| keys.point(at))),
        ];
        self.state((Object::Package, key, position), properties, facts);
        let (item_kind, pin_kind) = match keys.has(properties, Provenance::Derived) {
            true => (Object::DerivedItem, Object::DerivedPin),
            false => (Object::PackageItem, Object::PackagePin),
        };
        self.items(item_kind, key, items, Placement::IDENTITY, None);
        for &PackagePin { number, name, at, kind, first, land, properties } in pins {
            let shape_of =
                |index: usize| items.get(index).map_or(NOTHING, |item| keys.shape(&item.shape, Placement::IDENTITY));
            let facts = [
                (Aspect::Place, keys.point(at)),
                (Aspect::Number, keys.name(number)),
                (Aspect::Name, keys.name(name)),
                (Aspect::Kind, code(kind as u8)),
                (Aspect::PinOne, code(first)),
                (
                    Aspect::Land,
                    land.map_or(NOTHING, |index| keys.reference(index as usize, || shape_of(index as usize))),
                ),
            ];
            self.state((pin_kind, key.and(keys.point(at)), position), properties, facts);
        }
        key
    }

    fn step(&mut self, step: &Step, padstacks: &[Checksum], packages: &[Checksum]) {
        let Step { name, items, sites, components, nets, repeats, properties, position } = step;
        let (keys, key) = (self.keys, self.keys.name(*name));
        self.state((Object::Step, key, *position), *properties, [(Aspect::Name, key)]);
        self.items(Object::Item, key, items, Placement::IDENTITY, Some(step));
        for &Site { padstack, placement, net, via, test_point, properties, position } in sites.iter() {
            let facts = [
                (Aspect::Place, keys.placement(placement)),
                (Aspect::Definition, padstacks[padstack.index()]),
                (Aspect::Net, self.net(step, net)),
                (Aspect::Via, code(via)),
                (Aspect::TestPoint, code(test_point)),
            ];
            self.state((Object::Site, key.and(keys.point(placement.at)), position), properties, facts);
            // The XML has pads where they land, so edited ones may come back grouped into other padstacks.
            if keys.mode == Mode::Comparison {
                self.lands_and_holes(key, &keys.design.padstacks[padstack], placement, position);
            }
        }
        for component in components.iter() {
            self.component(step, key, component, packages[component.package.index()]);
        }
        // `stated` only tells how `function` was arrived at.
        for &Net { name, function, stated: _, properties } in nets.iter() {
            let facts = [(Aspect::Name, keys.name(name)), (Aspect::Function, code(function as u8))];
            self.state((Object::Net, key.and(keys.name(name)), *position), properties, facts);
        }
        for &Repeat { step, placement, properties } in repeats {
            let board = keys.reference(step.index(), || keys.name(keys.design.steps[step].name));
            let facts = [(Aspect::Place, keys.placement(placement)), (Aspect::Definition, board)];
            self.state((Object::Repeat, key.and(keys.point(placement.at)), *position), properties, facts);
        }
    }

    fn component(&mut self, step: &Step, owner: Checksum, component: &Component, package: Checksum) {
        let &Component {
            ref_des,
            package: _,
            placement,
            side,
            part,
            height,
            standoff,
            populated,
            level,
            inner_layer,
            embedded,
            ref pins,
            properties,
            position,
        } = component;
        let PartNumber { generic, military, vendor, internal } = part;
        let keys = self.keys;
        let key = owner.and(keys.name(ref_des));
        let facts = [
            (Aspect::Name, keys.name(ref_des)),
            (Aspect::Place, keys.placement(placement)),
            (Aspect::Definition, package),
            (Aspect::Side, code(side as u8)),
            (
                Aspect::PartNumber,
                [generic, military, vendor, internal].into_iter().fold(NOTHING, |sum, n| sum.and(keys.name(n))),
            ),
            (Aspect::Height, keys.optional(height)),
            (Aspect::Standoff, keys.optional(standoff)),
            (Aspect::Populated, code(populated)),
            (Aspect::Level, keys.level(level)),
            (Aspect::Layer, code(inner_layer)),
            (Aspect::Embedded, code(embedded)),
        ];
        self.state((Object::Component, key, position), properties, facts);
        for (&Pin { at, net, site, properties }, defined) in
            pins.iter().zip(&keys.design.packages[component.package].pins)
        {
            let land =
                site.map_or(NOTHING, |id| keys.reference(id.index(), || keys.point(step.sites[id].placement.at)));
            let facts = [(Aspect::Place, keys.point(at)), (Aspect::Net, self.net(step, net)), (Aspect::Land, land)];
            self.state((Object::Pin, key.and(keys.point(defined.at)), position), properties, facts);
        }
    }

    fn net(&self, step: &Step, net: Option<NetId>) -> Checksum {
        net.map_or(NOTHING, |id| self.keys.reference(id.index(), || self.keys.name(step.nets[id].name)))
    }
}

fn role_code(keys: &Keys, role: Role) -> Checksum {
    let parts: [u8; 4] = match role {
        Role::Artwork => return NOTHING,
        Role::LayerOutline => [1, 0, 0, 0],
        Role::BodyOutline => [2, 0, 0, 0],
        Role::Slot { plated, reach } => return code(3_u8).word(plated.into()).and(reach_code(keys, reach)),
        Role::Fiducial(scope, side) => [4, scope as u8, side as u8, 0],
        Role::Keep { vias, components, traces } => [5, vias as u8, components as u8, traces as u8],
        Role::WireBond => [6, 0, 0, 0],
        Role::JumperWire => [7, 0, 0, 0],
        Role::SlotIsland => [8, 0, 0, 0],
    };
    code(u32::from_le_bytes(parts))
}

fn reach_code(keys: &Keys, reach: Reach) -> Checksum {
    let (kind, first, last) = reach.key();
    match reach {
        Reach::Depth { depth: length, .. } | Reach::Floor { left: length, .. } => {
            code(kind).word(first).and(keys.number(length))
        }
        _ => code(kind).word(first).word(last),
    }
}
