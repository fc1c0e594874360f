//! A change for each field of the model.

use crate::edits::field::Aspect::{self, *};
use crate::edits::field::{Field, Object};
use crate::geometry::{Placement, Point, Unit};
use crate::lep::{self, Design, Id, Item, NetId, PropertySet, Table};
use crate::map::{self, Provenance};

const NUDGE: Point = Point::new(0.25, 0.5);

/// What a change may give to an object.
struct Stock {
    name: crate::names::Name,
    foreign: Vec<(PropertySet, PropertySet)>,
    levels: usize,
}

impl Stock {
    fn add_property(&self, set: &mut PropertySet) {
        *set = self.foreign.iter().find(|(without, _)| without == set).expect("every set was stocked").1;
    }
}

fn next<T>(id: Id<T>, count: usize) -> Id<T> {
    Id::new((id.index() + 1) % count)
}

fn other_net(net: Option<NetId>, count: usize) -> Option<NetId> {
    (count > 0).then(|| net.map_or(Id::new(0), |net| next(net, count)))
}

fn longer(length: Option<f64>) -> Option<f64> {
    Some(length.unwrap_or(0.0) + 0.25)
}

fn sets(design: &Design) -> Vec<PropertySet> {
    let mut design = design.clone();
    let mut sets = vec![design.file_properties];
    sets.extend(design.figures.iter().map(|figure| figure.properties));
    sets.extend(design.padstacks.iter().map(|padstack| padstack.properties));
    for package in design.packages.iter() {
        sets.extend(package.pins.iter().map(|pin| pin.properties).chain([package.properties]));
    }
    for step in design.steps.iter() {
        sets.extend(step.sites.iter().map(|site| site.properties).chain([step.properties]));
        sets.extend(step.nets.iter().map(|net| net.properties).chain(step.repeats.iter().map(|copy| copy.properties)));
        for part in step.components.iter() {
            sets.extend(part.pins.iter().map(|pin| pin.properties).chain([part.properties]));
        }
    }
    sets.extend(lists(&mut design).iter().flat_map(|(_, items, _)| items.iter().map(|item| item.properties)));
    sets
}

/// Each list of items, with the kind of its items and the number of nets that they could be on.
fn lists(design: &mut Design) -> Vec<(Object, &mut Vec<Item>, usize)> {
    let Design { figures, padstacks, packages, steps, .. } = design;
    let mut lists: Vec<_> = figures.iter_mut().map(|figure| (Object::FigureItem, &mut figure.items, 0)).collect();
    lists.extend(padstacks.iter_mut().map(|padstack| (Object::Land, &mut padstack.lands, 0)));
    lists.extend(packages.iter_mut().map(|package| (Object::PackageItem, &mut package.items, 0)));
    lists.extend(steps.iter_mut().map(|step| (Object::Item, &mut step.items, step.nets.len())));
    lists
}

/// Changes this field of the `n`th object of its kind. `None` if there is no such object, or no such field.
pub fn change(design: &mut Design, Field(object, aspect): Field, n: usize) -> Option<()> {
    let name = design.names.intern("EDITED");
    let mut stock = Stock { name, foreign: Vec::new(), levels: design.levels.len() };
    if aspect == Properties {
        let property = design.properties.add(name, &[lep::Value::Integer(7)]);
        let property = design.properties.set_of(&[property]);
        stock.foreign = sets(design).into_iter().map(|set| (set, design.properties.united(set, property))).collect();
    }
    match object {
        Object::FigureItem | Object::Land | Object::PackageItem | Object::Item | Object::DerivedItem => {
            change_item(design, object, aspect, n, &stock)
        }
        Object::File | Object::Level | Object::Figure | Object::Padstack | Object::Hole => {
            change_definition(design, object, aspect, n, &stock)
        }
        Object::Package | Object::PackagePin | Object::DerivedPin => change_package(design, object, aspect, n, &stock),
        Object::Component | Object::Pin => change_part(design, object, aspect, n, &stock),
        Object::Step | Object::Site | Object::Net | Object::Repeat => change_step(design, object, aspect, n, &stock),
    }
}

fn is_derived(design: &Design, set: PropertySet) -> bool {
    let mut names = design.properties.members(set).iter().map(|&id| &design.names[design.properties.get(id).name]);
    names.any(|name| map::provenance(name) == Provenance::Derived)
}

fn change_item(design: &mut Design, object: Object, aspect: Aspect, n: usize, stock: &Stock) -> Option<()> {
    let before = design.clone();
    let mut lists = lists(design);
    // Only the last lists, which are the steps', have shapes on nets.
    if aspect == Net {
        lists.reverse();
    }
    let places = lists.iter().enumerate().flat_map(|(list, (kind, items, _))| {
        let kind_of = |item: &Item| if is_derived(&before, item.properties) { Object::DerivedItem } else { *kind };
        let fits = |item: &Item| kind_of(item) == object && (aspect != Net || item.net.is_some());
        Vec::from_iter((0..items.len()).filter(|&index| fits(&items[index])).map(|index| (list, index)))
    });
    let (list, index) = Vec::from_iter(places).get(n).copied()?;
    let (_, items, nets) = &mut lists[list];
    let item = &mut items[index];
    match aspect {
        Existence => {
            let copy = Item { shape: item.shape.placed(Placement::moved(NUDGE)), ..item.clone() };
            items.push(copy);
        }
        Shape => item.shape = item.shape.placed(Placement::moved(NUDGE)),
        Level => item.level = Some(item.level.map_or(Id::new(0), |level| next(level, stock.levels))),
        Net => item.net = other_net(item.net, *nets).filter(|&other| Some(other) != item.net),
        Role if item.role == lep::Role::Artwork => {
            item.role = lep::Role::Fiducial(lep::FiducialScope::Board, lep::Side::Top)
        }
        Role => item.role = lep::Role::Artwork,
        Blanked => item.blanked ^= true,
        Properties => stock.add_property(&mut item.properties),
        _ => return None,
    }
    Some(())
}

/// Adds a copy of the `n`th under a new name.
fn add_copy<T: Clone>(table: &mut Table<T>, n: usize, rename: impl FnOnce(&mut T)) -> Option<()> {
    let mut copy = table.get(n)?.clone();
    rename(&mut copy);
    table.push(copy);
    Some(())
}

fn change_definition(design: &mut Design, object: Object, aspect: Aspect, n: usize, stock: &Stock) -> Option<()> {
    let Design { unit, revised, file_properties, levels, figures, padstacks, .. } = design;
    let name = stock.name;
    match (object, aspect) {
        (Object::File, _) if n > 0 => return None,
        (Object::File, Aspect::Unit) => *unit = if *unit == Unit::Inch { Unit::Micron } else { Unit::Inch },
        (Object::File, Date) => *revised = Some(jiff::civil::date(1999, 12, 31)),
        (Object::File, Properties) => stock.add_property(file_properties),
        (Object::Level, Existence) => add_copy(levels, n, |level| level.name = name)?,
        (Object::Level, Name) => levels.get_mut(n)?.name = name,
        (Object::Level, Layer) => levels.get_mut(n)?.layer += 1,
        (Object::Level, Function) => levels.get_mut(n)?.function = lep::Function::GlueMask,
        (Object::Level, Side) => {
            levels.get_mut(n)?.side = Some(levels.get(n)?.side.map_or(lep::Side::Top, lep::Side::opposite))
        }
        (Object::Figure, Existence) => add_copy(figures, n, |figure| figure.name = name)?,
        (Object::Figure, Name) => figures.get_mut(n)?.name = name,
        (Object::Figure, Properties) => stock.add_property(&mut figures.get_mut(n)?.properties),
        (Object::Padstack, Existence) => add_copy(padstacks, n, |padstack| padstack.name = name)?,
        (Object::Padstack, Name) => padstacks.get_mut(n)?.name = name,
        (Object::Padstack, Properties) => stock.add_property(&mut padstacks.get_mut(n)?.properties),
        (Object::Hole, _) => {
            let holes =
                padstacks.iter_mut().map(|padstack| &mut padstack.holes).filter(|holes| !holes.is_empty()).nth(n)?;
            let hole = &mut holes[0];
            match aspect {
                Existence => holes.clear(),
                Place => hole.at = hole.at + NUDGE,
                Diameter => hole.diameter += 0.125,
                Plating => hole.plated ^= true,
                Span => hole.span.1 = hole.span.0,
                Level => hole.level = next(hole.level, stock.levels),
                Kind => hole.kind = lep::HoleKind::Backdrill,
                _ => return None,
            }
        }
        _ => return None,
    }
    Some(())
}

fn change_package(design: &mut Design, object: Object, aspect: Aspect, n: usize, stock: &Stock) -> Option<()> {
    let name = stock.name;
    if object == Object::Package {
        let package = design.packages.get_mut(n)?;
        match aspect {
            Existence => add_copy(&mut design.packages, n, |package| package.name = name)?,
            Name => package.name = name,
            StandardName => package.std_name = name,
            Kind => package.kind = name,
            Height => package.height = longer(package.height),
            Pickup => package.pickup = Some(package.pickup.unwrap_or_default() + NUDGE),
            Properties => stock.add_property(&mut package.properties),
            _ => return None,
        }
        return Some(());
    }
    let fits = |package: &lep::Package| is_derived(design, package.properties) == (object == Object::DerivedPin);
    let packages = design.packages.entries().filter(|(_, package)| fits(package));
    let (id, index) =
        packages.flat_map(|(id, package)| (0..package.pins.len()).map(move |index| (id, index))).nth(n)?;
    let pin = &mut design.packages[id].pins[index];
    match aspect {
        Existence => {
            design.packages[id].pins.remove(index);
            let parts = design.steps.iter_mut().flat_map(|step| step.components.iter_mut());
            for part in parts.filter(|part| part.package == id) {
                part.pins.remove(index);
            }
        }
        Place => pin.at = pin.at + NUDGE,
        Number => pin.number = name,
        Name => pin.name = name,
        Kind => pin.kind = lep::PinKind::Blind,
        PinOne => pin.first ^= true,
        Land => pin.land = None,
        Properties => stock.add_property(&mut pin.properties),
        _ => return None,
    }
    Some(())
}

fn change_part(design: &mut Design, object: Object, aspect: Aspect, n: usize, stock: &Stock) -> Option<()> {
    let step = design.steps.iter_mut().find(|step| !step.components.is_empty())?;
    if object == Object::Pin {
        let pin = step.components.iter_mut().flat_map(|part| &mut part.pins).nth(n)?;
        match aspect {
            Place => pin.at = pin.at + NUDGE,
            Net => pin.net = other_net(pin.net, step.nets.len()),
            Land => pin.site = None,
            Properties => stock.add_property(&mut pin.properties),
            _ => return None,
        }
        return Some(());
    }
    let part = step.components.get_mut(n)?;
    match aspect {
        Existence => add_copy(&mut step.components, n, |part| part.ref_des = stock.name)?,
        Name => part.ref_des = stock.name,
        Place => part.placement.at = part.placement.at + NUDGE,
        Definition => {
            part.package = next(part.package, design.packages.len());
            let unconnected = lep::Pin { at: part.placement.at, net: None, site: None, properties: Default::default() };
            part.pins.resize(design.packages[part.package].pins.len(), unconnected);
        }
        Side => part.side = part.side.opposite(),
        PartNumber => part.part.military = stock.name,
        Height => part.height = longer(part.height),
        Standoff => part.standoff = longer(part.standoff),
        Populated => part.populated ^= true,
        Level => part.level = Some(part.level.map_or(Id::new(1), |level| next(level, stock.levels))),
        Layer => part.inner_layer += 1,
        Embedded => part.embedded ^= true,
        Properties => stock.add_property(&mut part.properties),
        _ => return None,
    }
    Some(())
}

fn change_step(design: &mut Design, object: Object, aspect: Aspect, n: usize, stock: &Stock) -> Option<()> {
    let (name, padstacks) = (stock.name, design.padstacks.len());
    let step = match object {
        Object::Step => design.steps.get_mut(n)?,
        Object::Repeat => design.steps.last_mut()?,
        _ => design.steps.first_mut()?,
    };
    let (sites, nets, repeats) = (&mut step.sites, &mut step.nets, &mut step.repeats);
    match (object, aspect) {
        (Object::Step, Existence) => add_copy(&mut design.steps, n, |step| step.name = name)?,
        (Object::Step, Name) => step.name = name,
        (Object::Step, Properties) => stock.add_property(&mut step.properties),
        (Object::Site, Existence) => add_copy(sites, n, |site| site.placement.at = site.placement.at + NUDGE)?,
        (Object::Site, Place) => {
            sites.get_mut(n)?.placement.rotation = (sites.get(n)?.placement.rotation + 30.0) % 360.0
        }
        (Object::Site, Definition) => sites.get_mut(n)?.padstack = next(sites.get(n)?.padstack, padstacks),
        (Object::Site, Net) => sites.get_mut(n)?.net = other_net(sites.get(n)?.net, nets.len()),
        (Object::Site, Via) => sites.get_mut(n)?.via ^= true,
        (Object::Site, TestPoint) => sites.get_mut(n)?.test_point ^= true,
        (Object::Site, Properties) => stock.add_property(&mut sites.get_mut(n)?.properties),
        (Object::Net, Existence) => add_copy(nets, n, |net| net.name = name)?,
        (Object::Net, Name) => nets.get_mut(n)?.name = name,
        (Object::Net, Function) => nets.get_mut(n)?.function = lep::NetFunction::Power,
        (Object::Net, Properties) => stock.add_property(&mut nets.get_mut(n)?.properties),
        (Object::Repeat, Existence) => drop((n < repeats.len()).then(|| repeats.remove(n))?),
        (Object::Repeat, Place) => repeats.get_mut(n)?.placement.mirror ^= true,
        (Object::Repeat, Definition) => repeats.get_mut(n)?.step = Id::new(0),
        (Object::Repeat, Properties) => stock.add_property(&mut repeats.get_mut(n)?.properties),
        _ => return None,
    }
    Some(())
}
