//! Package Figure Definitions (3.3.2.16).

use std::rc::Rc;

use super::attached::{PACKAGE, POINT, side_named};
use super::contents::{Contents, Shown};
use super::frame::Frame;
use super::output::{Named, OBJECT, Output};
use super::{Decoder, Found};
use crate::error::Result;
use crate::geometry::{Path, Point};
use crate::iges::{Entity, Kind, form};
use crate::lep::tag::{PIN_KINDS, Tag};
use crate::lep::{Function, Item, LevelId, Package, PackageId, PackagePin, PartNumber, PinKind, Shape, Side, Site};
use crate::warning::{Position, WarningKind};

/// What a package from another system puts on the board's own layers: padstacks, and artwork such as
/// a printed resistor. The model has those on the step, so each component gets a copy.
#[derive(Clone, Debug, Default)]
pub struct Footprint {
    pub items: Vec<Item>,
    pub sites: Vec<Site>,
    /// For each pin, which of them shows it.
    pub shown: Vec<Shown>,
    /// For the components that state none.
    pub part: PartNumber,
    /// Whether the package says that it is drawn as it lies on the bottom.
    pub for_bottom: bool,
}

impl<'a> Decoder<'a> {
    pub(super) fn package(&mut self, entity: Entity<'a>, mut contents: Contents, frame: Frame) -> Found<PackageId> {
        let (mut pins, mut shown) = (Vec::new(), Vec::new());
        for pointer in entity.connect_points() {
            let point = self.listed(entity, pointer).filter(|point| point.kind == Kind::CONNECT_POINT);
            let (pin, shows) = self.package_pin(point, &mut contents)?;
            pins.push(PackagePin { at: frame.apply(pin.at, self.out.tolerance), ..pin });
            shown.push(shows);
        }
        let mut contents = self.out.framed(contents, frame, entity.position())?;
        contents.items.iter_mut().for_each(|item| item.net = None);
        let placed = self.source.external || !self.source.usage(entity.pointer).instance.is_null();
        let (mut items, mut footprint) = (Vec::new(), Footprint::default());
        // Where each item goes: an index among the package's own, or among the footprint's.
        let mut homes = Vec::new();
        for item in contents.items {
            let moves = placed && self.source.foreign && self.is_layer_artwork(&item);
            let list = if moves { &mut footprint.items } else { &mut items };
            homes.push((moves, list.len() as u32));
            list.push(item);
        }
        for (pin, shown) in pins.iter_mut().zip(&mut shown) {
            if let Shown::Item(index) = *shown {
                let home = homes.get(index as usize).copied();
                pin.land = home.and_then(|(moves, index)| (!moves).then_some(index));
                *shown = home.filter(|&(moves, _)| moves).map_or(Shown::Nothing, |(_, index)| Shown::Item(index));
            }
        }
        if placed {
            (footprint.sites, footprint.shown) = (contents.sites, shown);
        } else {
            self.draw_sites(&contents.sites, &shown, &mut pins, &mut items)?;
        }
        footprint.part = self.part_number(entity).unwrap_or_default();
        let package = Package { items, pins, ..self.described(entity)? };
        footprint.for_bottom = side_named(self.tag_text(entity, Tag::LayoutSurface, 0)) == Some(Side::Bottom);
        self.out.footprints.push(Rc::new(footprint));
        Ok(self.out.design.packages.push(package))
    }

    fn described(&mut self, entity: Entity<'a>) -> Result<Package> {
        let (_, properties) = self.attached(entity, PACKAGE)?;
        let std_name = if self.tag(entity, Tag::StandardName).is_some() {
            self.tag_text(entity, Tag::StandardName, 0)
        } else {
            entity.string(2)
        };
        let kind = self.tag_text(entity, Tag::PackageType, 0);
        let [x, y] = [0, 1].map(|value| self.tag_length(entity, Tag::InsertionOrigin, value));
        Ok(Package {
            name: self.out.claim(Named::Package, entity.string(2), entity.position()),
            std_name: self.out.design.names.intern(std_name),
            kind: self.out.design.names.intern(kind),
            height: self.tag_length(entity, Tag::Height, 0).or_else(|| self.thickness(properties)),
            pickup: x.zip(y).map(|(x, y)| Point::new(x, y)),
            properties,
            position: entity.position(),
            ..Package::default()
        })
    }

    /// A pin that is missing still takes its place, since instances list theirs in the same order.
    fn package_pin(&mut self, point: Option<Entity<'a>>, contents: &mut Contents) -> Found<(PackagePin, Shown)> {
        let (number, name, properties) = Default::default();
        let blank = PackagePin {
            number,
            name,
            at: Point::ORIGIN,
            kind: PinKind::Unspecified,
            first: false,
            land: None,
            properties,
        };
        self.out.spend(OBJECT, Position::File)?;
        let Some(point) = point else { return Ok((blank, Shown::Nothing)) };
        let (says, properties) = self.attached(point, POINT)?;
        let (at, shown) = self.connect_point(point, says, Frame::IDENTITY, contents)?;
        let stated =
            PIN_KINDS.iter().find(|kind| kind.1 == point.integer(5)).map_or(PinKind::Unspecified, |kind| kind.0);
        let kind = match (stated, self.tag_text(point, Tag::PadTechType, 0)) {
            (PinKind::Unspecified, "") => stated,
            (PinKind::Unspecified, technology) if self.source.foreign => {
                if technology.eq_ignore_ascii_case(crate::lep::tag::SMT) { PinKind::Surface } else { PinKind::Through }
            }
            _ => stated,
        };
        let (number, name) = (self.pin_number(point), point.string(9));
        let [number, name] = [number, name].map(|text| self.out.design.names.intern(text));
        Ok((PackagePin { number, name, at, kind, first: says.tag(Tag::Pin1), properties, ..blank }, shown))
    }

    pub(super) fn pin_number(&self, point: Entity<'a>) -> &'a str {
        match point.string(7) {
            "" => self.property(point, form::PIN_NUMBER).map_or("", |number| number.string(2)),
            number => number,
        }
    }

    fn is_layer_artwork(&self, item: &Item) -> bool {
        use Function::*;
        let design = &self.out.design;
        let on_layer = self.out.shown_level(item).map(|id| &design.levels[id]).is_some_and(|level| {
            let printed = matches!(
                level.function,
                SolderMask
                    | SolderPasteMask
                    | GlueMask
                    | Silkscreen
                    | DepositionComponents
                    | Dielectric
                    | LaserTrimPath
            );
            printed || level.is_copper()
        });
        on_layer && item.role != crate::lep::Role::BodyOutline
    }

    /// A package that no board uses shows its padstacks as drawings of its own.
    fn draw_sites(
        &mut self,
        sites: &[Site],
        shown: &[Shown],
        pins: &mut [PackagePin],
        items: &mut Vec<Item>,
    ) -> Result<()> {
        let mut firsts = Vec::new();
        for site in sites {
            let (padstack, first) = (self.out.design.padstacks[site.padstack].clone(), items.len());
            let circles = padstack.holes.iter().map(|hole| {
                Item::new(Shape::Curve(Path::circle(hole.at, hole.diameter / 2.0), None), Some(hole.level))
            });
            let drawn: Vec<_> = padstack.lands.into_iter().chain(circles).collect();
            items.extend(self.out.placed_items(&drawn, Frame::of(site.placement))?);
            firsts.push((items.len() > first).then_some(first as u32));
            if !padstack.holes.is_empty() {
                self.out.warnings.add(
                    WarningKind::Approximated,
                    site.position,
                    "the holes of a package that is not placed, by circles",
                );
            }
        }
        for (pin, site) in pins.iter_mut().zip(shown).filter_map(|(pin, shown)| Some((pin, shown.site()?))) {
            pin.land = firsts[site.index()];
        }
        Ok(())
    }
}

impl Output {
    /// The item's level, or that of its figure's first member.
    pub fn shown_level(&self, item: &Item) -> Option<LevelId> {
        let Shape::Figure(instance) = item.shape else { return item.level };
        self.design.figures[instance.figure].items.first().and_then(|item| item.level).or(item.level)
    }

    pub fn scaled_package(&mut self, id: PackageId, scale: f64, position: Position) -> Result<PackageId> {
        if scale == 1.0 {
            return Ok(id);
        }
        if let Some(&scaled) = self.variants.packages.get(&(id, scale.to_bits())) {
            return Ok(scaled);
        }
        let (mut package, frame, tolerance) =
            (self.design.packages[id].clone(), Frame { scale, ..Frame::IDENTITY }, self.tolerance);
        self.spend(OBJECT * (1 + package.pins.len()), position)?;
        let items = self.placed_items(&package.items, frame)?;
        for pin in &mut package.pins {
            (pin.at, pin.land) =
                (frame.apply(pin.at, tolerance), pin.land.filter(|_| items.len() == package.items.len()));
        }
        package.pickup = package.pickup.map(|at| frame.apply(at, tolerance));
        package.height = package.height.map(|height| tolerance.computed(height * scale));
        let name = self.derive(Named::Package, package.name);
        self.footprints.push(Rc::default());
        let scaled = self.design.packages.push(Package { name, items, ..package });
        self.variants.packages.insert((id, scale.to_bits()), scaled);
        Ok(scaled)
    }
}
