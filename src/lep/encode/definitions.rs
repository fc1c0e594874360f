//! Figures (3.4.3.5), padstacks (3.3.2.18) and packages (2.3.7, 3.3.2.16).

use super::items::{Listed, Members};
use super::pieces::Purpose;
use super::pin_padstack::pin_padstack;
use super::structures::ConnectPoint;
use super::{Definition, Encoder, unused_name};
use crate::geometry::Placement;
use crate::iges::{Pointer, Subordinate};
use crate::lep::tag::digest::Digest;
use crate::lep::tag::own::OwnTag;
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Figure, Item, Package, PackageId, PackageSite, Padstack, PinKind, Shape, Site};

impl Encoder<'_> {
    pub(super) fn figure(&mut self, figure: &Figure) {
        let has_level = |item: &Item| {
            item.level.is_some()
                || matches!(item.shape, Shape::Figure(inner) if self.figures[inner.figure.index()].defers)
        };
        let (name, defers) = (&self.out.design.names[figure.name], figure.items.iter().any(has_level));
        let (mut shown, mut hidden, mut places) = (Members::default(), Members::default(), Vec::new());
        for (place, item) in figure.items.iter().enumerate() {
            if item.blanked {
                places.push(place);
            }
            self.list(item, Listed::Graphics, if item.blanked { &mut hidden } else { &mut shown });
        }
        self.out.never_empty(&mut shown);
        if !places.is_empty() {
            // Members of the figure would land on its instances' levels, so these go where nothing instances them.
            self.out.mark(Tag::BlankedItems);
            let apart = self.out.subfigure(&unused_name(self.out.design, format!("{name} (hidden)")), &hidden, true);
            self.depend(apart);
            self.out.link(OwnTag::HiddenItems, &[apart.pointer], &places);
        }
        self.out.attach_set(figure.properties);
        let definition = self.out.subfigure(name, &shown, defers);
        self.figures.push(definition);
    }

    /// Flags a definition that something other than an instance points to.
    fn depend(&mut self, definition: Definition) {
        self.out.writer.entry_mut(definition.pointer).status.subordinate = Subordinate::Physical;
    }

    pub(super) fn padstack(&mut self, padstack: &Padstack) {
        let mut members = Members::default();
        for land in &padstack.lands {
            self.list(land, Listed::Land { through: !padstack.holes.is_empty(), level: None }, &mut members);
        }
        self.complete_padstack(padstack, &mut members);
        let definition = self.out.subfigure(&self.out.design.names[padstack.name], &members, true);
        self.padstacks.push(definition);
    }

    /// Adds the holes to the lands, and attaches the definition's properties.
    fn complete_padstack(&mut self, padstack: &Padstack, members: &mut Members) {
        members.pointers.extend(padstack.holes.iter().map(|hole| self.hole(hole)));
        self.out.never_empty(members);
        self.out.mark(Tag::PadstackDefinition);
        self.out.mark(Tag::DefaultPadstack);
        self.out.pad_package_type();
        self.out.attach_set(padstack.properties);
    }

    /// The definition that a package's pin points to (2.3.8.4); null if there is neither land nor hole to put in it.
    fn padstack_of_pin(&mut self, padstack: Padstack) -> Pointer {
        let design = self.out.design;
        let digest_of = |encoder: &Self, lands: &[Item]| {
            let holes = padstack.holes.iter().fold(Digest::START, Digest::hole);
            encoder.digester.shapes(design, holes, lands.iter().map(|land| &land.shape))
        };
        let key = digest_of(self, &padstack.lands);
        if let Some(&known) = self.pin_padstacks.get(&key) {
            return known;
        }
        let pieces = padstack.lands.iter().filter_map(|land| self.cutter.pieces(land, Purpose::Land));
        let (pieces, mut members) = (Vec::from_iter(pieces.flatten()), Members::default());
        if pieces.is_empty() && padstack.holes.is_empty() {
            return Pointer::NULL;
        }
        for piece in &pieces {
            // A pin of a definition is a template. On a layer's level, its land would be copper on the
            // wrong side of every part that is mounted on the bottom.
            let level = Some(self.levels.of_pin_padstacks());
            self.item(piece, &mut Listed::Land { through: !padstack.holes.is_empty(), level }, &mut members);
        }
        self.complete_padstack(&padstack, &mut members);
        self.out.own_tag(OwnTag::PinPadstack, &[Datum::Integer(digest_of(self, &pieces).number())]);
        let name = unused_name(design, format!("(pin {})", self.pin_padstacks.len() + 1));
        let definition = self.out.subfigure(&name, &members, true);
        self.depend(definition);
        *self.pin_padstacks.entry(key).or_insert(definition.pointer)
    }

    pub(super) fn package(&mut self, id: PackageId) {
        let package = &self.out.design.packages[id];
        let mut members = Members::default();
        let drawn: Vec<_> = package.items.iter().map(|item| self.list(item, Listed::Drawing, &mut members)).collect();
        let padstacks = self.package_sites(package, &mut members);
        self.out.never_empty(&mut members);
        let definition = if package.pins.is_empty() {
            self.usages[id.index()].attach_to_definition(&mut self.out);
            self.generic_part(package, &members)
        } else {
            let owner = self.out.writer.reserve();
            let pins = self.package_pins(id, owner, &padstacks);
            if package.pins.iter().any(|pin| pin.land.is_some()) {
                let drawings =
                    package.pins.iter().map(|pin| pin.land.map_or(Pointer::NULL, |land| drawn[land as usize]));
                self.out.link(OwnTag::PinDrawings, &Vec::from_iter(drawings), &[]);
            }
            self.usages[id.index()].attach_to_definition(&mut self.out);
            self.out.network_subfigure(owner, &self.out.design.names[package.name], &members, &pins)
        };
        self.packages.push(definition);
    }

    /// A part without pins is a plain subfigure (3.3.2.4), and shares the names of those.
    fn generic_part(&mut self, package: &Package, members: &Members) -> Definition {
        let design = self.out.design;
        let name = &design.names[package.name];
        if !self.subfigure_names.contains(&package.name) {
            return self.out.subfigure(name, members, true);
        }
        self.out.own_tag(OwnTag::PackageName, &[Datum::Text(name)]);
        self.out.subfigure(&unused_name(design, format!("{name} (part)")), members, true)
    }

    /// Lists the padstacks that a package holds itself, and tells what each pin points to for its own.
    fn package_sites(&mut self, package: &Package, members: &mut Members) -> Vec<Pointer> {
        let mut of_pins = vec![Pointer::NULL; package.pins.len()];
        for PackageSite { site, pin } in &package.sites {
            let Some(index) = pin.map(|index| index as usize) else {
                self.site(site, None, members);
                continue;
            };
            // A pin points to a padstack's definition (2.3.8.4), unless there is more to say of the instance.
            let pin = &package.pins[index];
            let plain = Site {
                properties: pin.properties,
                ..Site::new(site.padstack, Placement::moved(pin.at), site.position)
            };
            of_pins[index] = if *site == plain {
                let definition = self.padstacks[site.padstack.index()];
                self.depend(definition);
                definition.pointer
            } else {
                self.site(site, None, members)
            };
        }
        of_pins
    }

    fn package_pins(&mut self, id: PackageId, owner: Pointer, padstacks: &[Pointer]) -> Vec<Pointer> {
        let (design, placed) = (self.out.design, self.usages[id.index()].placed);
        let (package, mut points) = (&design.packages[id], Vec::new());
        for (index, pin) in package.pins.iter().enumerate() {
            let padstack = pin_padstack(design, package, index, placed);
            let through = !padstack.holes.is_empty() || matches!(pin.kind, PinKind::Through | PinKind::Blind);
            let shown_by = if padstacks[index].is_null() { self.padstack_of_pin(padstack) } else { padstacks[index] };
            self.out.pad_technology(through, pin.properties);
            self.out.mark_if(pin.first, Tag::Pin1);
            self.out.attach_set(pin.properties);
            points.push(self.out.connect_point(ConnectPoint { shown_by, ..ConnectPoint::of(pin, owner) }));
        }
        points
    }
}
