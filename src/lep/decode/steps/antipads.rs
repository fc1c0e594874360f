//! Clears antipads out of the planes that they lie in. In the model whatever is visible is copper, so a
//! plane must have its clearances as islands.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::geometry::{Bounds, BoxIndex, Placement, Region, Ring, Tolerance};
use crate::lep::decode::contents::Contents;
use crate::lep::decode::output::{Output, cost};
use crate::lep::decode::properties::Land;
use crate::lep::{Area, Design, Drawn, Item, NetId, Owner, Role, Shape};
use crate::warning::WarningKind;

struct Antipad {
    shape: Shape,
    /// The net whose planes it leaves alone. That is its instance's, if that has a land on the layer as well.
    spares: Option<NetId>,
}

pub(super) fn clear_planes(step: &mut Contents, out: &mut Output) -> Result<()> {
    for (layer, antipads) in antipads_by_layer(step, out)? {
        let places = BoxIndex::new(antipads.iter().map(|antipad| antipad.shape.bounds()).enumerate());
        for index in 0..step.items.len() {
            let item = &step.items[index];
            let is_copper =
                item.role == Role::Artwork && !item.blanked && out.design.copper_layer_of(item.level) == Some(layer);
            let plane = match &item.shape {
                Shape::Area(area) if is_copper && area.solid => (**area).clone(),
                Shape::Flash(flash) if is_copper => flash.to_area(),
                _ => continue,
            };
            let mut near: Vec<_> = places.meeting(item.shape.bounds()).collect();
            near.sort_unstable();
            near.retain(|&n| antipads[n].spares.is_none() || antipads[n].spares != item.net);
            let shapes: Vec<_> = near.into_iter().map(|n| &antipads[n].shape).collect();
            out.budget.spend(shapes.iter().copied().map(cost).sum(), item.position)?;
            match cleared(plane, &shapes, out.tolerance) {
                Cleared::Untouched => {}
                Cleared::Islands(area) => step.items[index].shape = Shape::Area(Box::new(area)),
                Cleared::Polygons(left) => {
                    let subject = "a plane whose antipads overlap or cross its edge, by polygons";
                    out.warnings.add(WarningKind::Approximated, item.position, subject);
                    let pieces: Vec<_> = Shape::areas_of(left).map(|shape| Item { shape, ..*item }).collect();
                    step.items[index].blanked = true;
                    step.items.extend(pieces);
                }
            }
        }
    }
    Ok(())
}

fn is_antipad(design: &Design, item: &Item) -> bool {
    item.blanked && Land::named_in(design, item.properties) == Some(Land::Anti)
}

fn antipads_by_layer(step: &Contents, out: &mut Output) -> Result<BTreeMap<u32, Vec<Antipad>>> {
    let (design, budget) = (&out.design, &mut out.budget);
    let mut antipads: BTreeMap<u32, Vec<Antipad>> = BTreeMap::new();
    let mut add = |item: &Item, placement: Placement, spares: Option<NetId>| -> Result<()> {
        let Some(layer) = design.copper_layer_of(item.level) else { return Ok(()) };
        let Item { ref shape, level, role, position, .. } = *item;
        let mut outcome = Ok(());
        design.expand(Drawn { shape, placement, level, net: None, role, owner: Owner::Item(0) }, &mut |drawn| {
            outcome = budget.spend(cost(drawn.shape), position);
            if outcome.is_ok() {
                let shape = filled(drawn.shape.placed(drawn.placement));
                antipads.entry(layer).or_default().push(Antipad { shape, spares });
            }
        });
        outcome
    };
    for item in step.items.iter().filter(|item| is_antipad(design, item)) {
        add(item, Placement::IDENTITY, None)?;
    }
    // For each padstack, its antipads and whether a land lies beside each.
    let mut of_padstacks = FxHashMap::default();
    for site in &step.sites {
        let found = of_padstacks.entry(site.padstack).or_insert_with(|| {
            let lands = &design.padstacks[site.padstack].lands;
            let has_land =
                |layer| lands.iter().any(|land| !land.blanked && design.copper_layer_of(land.level) == layer);
            let own = lands.iter().filter(|land| is_antipad(design, land));
            own.map(|antipad| (antipad, has_land(design.copper_layer_of(antipad.level)))).collect::<Vec<_>>()
        });
        for &(antipad, has_land) in found.iter() {
            add(antipad, site.placement, site.net.filter(|_| has_land))?;
        }
    }
    Ok(antipads)
}

/// A closed curve in a figure is only a line, but as an antipad it clears what it encloses.
fn filled(shape: Shape) -> Shape {
    match shape {
        Shape::Curve(path, None) if path.is_closed() => Shape::area(path, Vec::new(), true),
        other => other,
    }
}

enum Cleared {
    Untouched,
    /// Each antipad has become an island, with its arcs.
    Islands(Area),
    Polygons(Region),
}

fn cleared(mut plane: Area, antipads: &[&Shape], tolerance: Tolerance) -> Cleared {
    if antipads.is_empty() {
        return Cleared::Untouched;
    }
    let whole = Region::enclosed(&plane.outer, &plane.islands, tolerance);
    let rings: Vec<Vec<Ring>> = antipads.iter().map(|antipad| antipad.rings(tolerance)).collect();
    let left = Region::difference_of(whole.rings(), rings.iter().flatten(), tolerance);
    // What the rounding of the antipads' edges to chords can account for.
    let slack = rings.iter().flatten().map(|ring| crate::geometry::perimeter(ring)).sum::<f64>() * tolerance.chord;
    if whole.area() - left.area() <= slack {
        return Cleared::Untouched;
    }
    let centres: Vec<_> = antipads.iter().map(|antipad| Bounds::centre(antipad.bounds())).collect();
    let islands_before = plane.islands.len();
    for (antipad, polygon) in antipads.iter().zip(whole.locate(&centres)) {
        if polygon.is_some() {
            plane.islands.extend(antipad.boundary());
        }
    }
    let ring_count = |region: &Region| region.rings().count();
    let are_apart = left.polygons.len() == whole.polygons.len()
        && ring_count(&left) == ring_count(&whole) + plane.islands.len() - islands_before;
    let as_islands = Region::enclosed(&plane.outer, &plane.islands, tolerance);
    if are_apart && (as_islands.area() - left.area()).abs() <= tolerance.chord.powi(2) * antipads.len() as f64 {
        Cleared::Islands(plane)
    } else {
        Cleared::Polygons(left)
    }
}
