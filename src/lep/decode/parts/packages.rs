//! Package Figure Definitions (3.3.2.16).

use super::footprints::{Footprint, is_on_the_board};
use super::{ConnectPoint, PartReader, pin_name, pin_number};
use crate::error::Result;
use crate::geometry::{Path, Point};
use crate::iges::Entity;
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::output::{Named, Output};
use crate::lep::decode::source::{FIRST_VALUE, Frame, Source, side_named, understood};
use crate::lep::tag::own::OwnTag;
use crate::lep::tag::{PIN_KINDS, SMT, Tag};
use crate::lep::{Item, Package, PackageId, PackagePin, PinKind, PropertySet, Shape, Side, Site};
use crate::names::Name;
use crate::warning::WarningKind;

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

impl<'a> PartReader<'_, 'a> {
    /// Adds the package that a definition makes. `symbols` says which of the contents shows each pin.
    pub fn define_package(
        &mut self,
        definition: Entity<'a>,
        contents: Contents,
        mut pins: Vec<PackagePin>,
        mut symbols: Vec<Added>,
    ) -> Result<PackageId> {
        let source = self.source;
        let is_placed = source.referenced || !source.usage(definition.pointer).instance.is_null();
        let (mut drawings, mut footprint) = (Vec::new(), Footprint::default());
        // For each item: whether it goes to the footprint, and its index there or among the drawings.
        let mut homes = Vec::new();
        for item in contents.items {
            let in_footprint = is_placed && source.foreign && is_on_the_board(&self.out.design, &item);
            let list = if in_footprint { &mut footprint.items } else { &mut drawings };
            homes.push((in_footprint, list.len() as u32));
            list.push(Item { net: None, ..item });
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
        if is_placed {
            footprint.sites = contents.sites;
            footprint.symbols = symbols;
        } else {
            self.draw_sites(&contents.sites, &symbols, &mut pins, &mut drawings)?;
        }
        footprint.part = self.part_number(definition).unwrap_or_default();
        footprint.for_bottom = side_named(source.tag_text(definition, Tag::LayoutSurface, 0)) == Some(Side::Bottom);
        let package = Package { items: drawings, pins, ..self.described(definition)? };
        let id = self.out.design.packages.push(package);
        self.footprints.define(id, footprint);
        Ok(id)
    }

    /// A package with what the definition's properties say, and neither pins nor drawings.
    fn described(&mut self, definition: Entity<'a>) -> Result<Package> {
        let source = self.source;
        let properties = self.properties.attached(definition, understood::PACKAGE, self.out)?.kept;
        let std_name = match source.tag(definition, Tag::StandardName) {
            Some(_) => source.tag_text(definition, Tag::StandardName, 0),
            None => definition.string(2),
        };
        let [x, y] = [0, 1].map(|value| source.tag_length(definition, Tag::InsertionOrigin, value, self.out));
        let name =
            source.own_tag(definition, OwnTag::PackageName).map_or(definition.string(2), |tag| tag.string(FIRST_VALUE));
        Ok(Package {
            name: self.out.claim_name(Named::Package, name, definition.position()),
            std_name: self.out.design.names.intern(std_name),
            kind: self.out.design.names.intern(source.tag_text(definition, Tag::PackageType, 0)),
            height: self.height(definition, Tag::Height, properties),
            pickup: x.zip(y).map(|(x, y)| Point::new(x, y)),
            properties,
            position: definition.position(),
            ..Package::default()
        })
    }

    /// A package that no board uses shows its padstacks as drawings of its own.
    fn draw_sites(
        &mut self,
        sites: &[Site],
        symbols: &[Added],
        pins: &mut [PackagePin],
        drawings: &mut Vec<Item>,
    ) -> Result<()> {
        // For each site, the index of its first drawing.
        let mut firsts = Vec::new();
        for site in sites {
            let (padstack, first) = (self.out.design.padstacks[site.padstack].clone(), drawings.len());
            let mut drawn = padstack.lands;
            for hole in &padstack.holes {
                drawn.push(Item::new(Shape::Curve(Path::circle(hole.at, hole.diameter / 2.0), None), Some(hole.level)));
            }
            drawings.extend(self.copies.items(&drawn, Frame::of(site.placement), self.out)?);
            firsts.push(if drawings.len() > first { Some(first as u32) } else { None });
            if !padstack.holes.is_empty() {
                let subject = "the holes of a package that is not placed, by circles";
                self.out.warnings.add(WarningKind::Approximated, site.position, subject);
            }
        }
        for (pin, symbol) in pins.iter_mut().zip(symbols) {
            if let Some(site) = symbol.site() {
                pin.land = firsts[site.index()];
            }
        }
        Ok(())
    }
}
