//! Package Figure Definitions (3.3.2.16).

use super::footprints::{Footprint, is_on_the_board};
use super::{ConnectPoint, PartReader, part_number, pin_name, pin_number};
use crate::error::Result;
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, form};
use crate::lep::decode::artwork::restriction_of;
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::output::{Named, Output};
use crate::lep::decode::source::{FIRST_VALUE, Frame, Source, side_named, understood};
use crate::lep::fields::PACKAGE_FIELDS;
use crate::lep::tag::own::OwnTag;
use crate::lep::tag::{PIN_KINDS, SMT, Tag};
use crate::lep::{
    Design, Item, NetId, Package, PackageId, PackagePin, PackageSite, PinKind, PropertySet, Role, Side, Site,
};
use crate::names::Name;

/// A pin that is missing still takes its place, since instances list theirs in the same order.
pub fn package_pin<'a>(source: Source<'a>, point: Option<ConnectPoint<'a>>, out: &mut Output) -> PackagePin {
    let missing = PackagePin {
        number: Name::default(),
        name: Name::default(),
        at: Point::ORIGIN,
        kind: PinKind::Unspecified,
        first: false,
        land: None,
        properties: PropertySet::default(),
    };
    let Some(ConnectPoint { entity, attached, at, .. }) = point else { return missing };
    PackagePin {
        number: out.design.names.intern(pin_number(source, entity)),
        name: out.design.names.intern(pin_name(entity)),
        at,
        kind: pin_kind(source, entity),
        first: attached.says.tag(Tag::Pin1),
        properties: attached.kept,
        ..missing
    }
}

/// What a connect point's type flag says, else what its `pad_tech_type` does.
fn pin_kind(source: Source<'_>, point: Entity<'_>) -> PinKind {
    let flag = point.integer(5);
    let stated = PIN_KINDS.iter().find(|kind| kind.1 == flag).map_or(PinKind::Unspecified, |kind| kind.0);
    let technology = source.tag_text(point, Tag::PadTechType, 0);
    if stated != PinKind::Unspecified || !source.foreign || technology.is_empty() {
        stated
    } else if technology.eq_ignore_ascii_case(SMT) {
        PinKind::Surface
    } else {
        PinKind::Through
    }
}

/// Takes a `placement_outline` for the body where no curve is tagged as that (2.3.6.1), and gives the body
/// the Region Restriction of its definition (2.3.7).
fn complete_outline(source: Source<'_>, definition: Entity<'_>, items: &mut Vec<Item>, design: &Design) {
    let is_placement_outline =
        |item: &Item| item.role == Role::Artwork && design.has_tag(item.properties, Tag::PlacementOutline);
    let body = items.iter().position(|item| item.role == Role::BodyOutline);
    let Some(body) = body.or_else(|| items.iter().position(is_placement_outline)) else { return };
    items[body].role = Role::BodyOutline;
    if source.says(definition).form(form::REGION_RESTRICTION) {
        items.push(Item { role: restriction_of(source, definition), ..items[body].clone() });
    }
}

impl<'a> PartReader<'_, 'a> {
    /// Adds the package that a definition makes. `symbols` says which of the contents shows each pin,
    /// and `pin_nets` which net its fan-out is on.
    pub fn define_package(
        &mut self,
        definition: Entity<'a>,
        mut contents: Contents,
        mut pins: Vec<PackagePin>,
        mut symbols: Vec<Added>,
        pin_nets: Vec<Option<NetId>>,
    ) -> Result<PackageId> {
        let source = self.source;
        let is_placed = source.referenced || !source.usage(definition.pointer).instance.is_null();
        if source.foreign {
            complete_outline(source, definition, &mut contents.items, &self.out.design);
        }
        let (mut drawings, mut footprint) = (Vec::new(), Footprint::default());
        for (index, net) in pin_nets.into_iter().enumerate() {
            footprint.pins_by_net.extend(net.map(|net| (net, index)));
        }
        // For each item: whether it goes to the footprint, and its index there or among the drawings.
        let mut homes = Vec::new();
        for item in contents.items {
            let in_footprint = is_placed && source.foreign && is_on_the_board(&self.out.design, &item);
            let list = if in_footprint { &mut footprint.items } else { &mut drawings };
            homes.push((in_footprint, list.len() as u32));
            list.push(Item { net: item.net.filter(|_| in_footprint), ..item });
        }
        for (pin, symbol) in pins.iter_mut().zip(&mut symbols) {
            if let Added::Item(index) = *symbol {
                (pin.land, *symbol) = match homes.get(index as usize) {
                    Some(&(true, index)) => (None, Added::Item(index)),
                    Some(&(false, index)) => (Some(index), Added::Nothing),
                    None => (None, Added::Nothing),
                };
            }
        }
        footprint.sites = contents.sites;
        footprint.symbols = symbols;
        for pin in &mut pins {
            pin.land = pin.land.filter(|&land| (land as usize) < drawings.len());
        }
        if source.foreign {
            self.draw_lands(&footprint, &mut pins, &mut drawings)?;
        }
        let sites = if is_placed { Vec::new() } else { own_sites(&mut footprint) };
        footprint.part = part_number(source, definition, self.out).unwrap_or_default();
        footprint.for_bottom = side_named(source.tag_text(definition, Tag::LayoutSurface, 0)) == Some(Side::Bottom);
        let package = Package { items: drawings, pins, sites, ..self.described(definition)? };
        let id = self.out.design.packages.push(package);
        self.footprints.define(id, footprint);
        Ok(id)
    }

    /// A package with what the definition's properties say, and neither pins nor drawings.
    fn described(&mut self, definition: Entity<'a>) -> Result<Package> {
        let source = self.source;
        let properties = self.properties.attached(definition, understood::PACKAGE, self.out)?.kept;
        let name =
            source.own_tag(definition, OwnTag::PackageName).map_or(definition.string(2), |tag| tag.string(FIRST_VALUE));
        let name = self.out.claim_name(Named::Package, name, definition.position());
        let mut package = Package { name, properties, position: definition.position(), ..Package::default() };
        if source.tag(definition, Tag::StandardName).is_none() {
            package.std_name = self.out.design.names.intern(definition.string(2));
        }
        self.read_fields(definition, PACKAGE_FIELDS, &mut package);
        package.height = package.height.or_else(|| self.implied_height(definition, properties));
        Ok(package)
    }

    /// Gives each pin whose land is in the footprint a drawing of that land, so that the package alone shows its size.
    fn draw_lands(&mut self, footprint: &Footprint, pins: &mut [PackagePin], drawings: &mut Vec<Item>) -> Result<()> {
        for (pin, symbol) in pins.iter_mut().zip(&footprint.symbols) {
            let design = &self.out.design;
            let (lands, placement) = match *symbol {
                Added::Item(index) => (std::slice::from_ref(&footprint.items[index as usize]), Placement::IDENTITY),
                Added::Site(index) => {
                    let site = &footprint.sites[index as usize];
                    (&design.padstacks[site.padstack].lands[..], site.placement)
                }
                Added::Nothing => continue,
            };
            let layer = |land: &Item| design.copper_layer_of(land.level);
            let copper = lands.iter().filter(|land| !land.blanked && layer(land).is_some());
            let Some(uppermost) = copper.min_by_key(|land| layer(land)) else { continue };
            let (shape, position) = (uppermost.shape.clone(), uppermost.position);
            let drawing = Item { position, ..Item::new(shape, Some(self.out.package_lands_level())) };
            if let Some(drawing) = self.copies.item(&drawing, Frame::of(placement), self.out)? {
                pin.land = Some(drawings.len() as u32);
                drawings.push(drawing);
            }
        }
        Ok(())
    }
}

/// Takes the padstacks out of a footprint that no component will copy.
fn own_sites(footprint: &mut Footprint) -> Vec<PackageSite> {
    let unowned = |site: Site| PackageSite { site: Site { net: None, ..site }, pin: None };
    let mut sites: Vec<_> = std::mem::take(&mut footprint.sites).into_iter().map(unowned).collect();
    for (pin, symbol) in std::mem::take(&mut footprint.symbols).into_iter().enumerate() {
        if let Some(site) = symbol.site() {
            sites[site.index()].pin.get_or_insert(pin as u32);
        }
    }
    sites
}
