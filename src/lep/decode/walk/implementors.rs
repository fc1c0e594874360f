//! The hybrid protocol's own entities: Object Locators and Planar Composite Areas.

use super::{Defined, Walker};
use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind};
use crate::lep::decode::contents::{Added, Contents};
use crate::lep::decode::output::Found;
use crate::lep::decode::shapes::ShapeReader;
use crate::lep::decode::source::{Frame, Implementors, Object, understood};
use crate::lep::tag::Tag;
use crate::lep::{Role, Shape};
use crate::warning::WarningKind;

pub(super) fn add<'a>(walker: &mut Walker<'a>, entity: Entity<'a>, into: &mut Contents) -> Found<()> {
    let source = walker.file.source;
    let entity = source.laid_out(entity);
    match source.implementors(entity) {
        None => walker.leave_over(entity),
        Some(Implementors::CompositeArea(curves)) => {
            let subject = "an entity of an implementor's type that lists closed curves, by an area with islands";
            walker.out.warn(WarningKind::Approximated, entity, subject);
            add_area(walker, entity, &curves, into)
        }
        Some(Implementors::Locator { at, targets }) => {
            let subject =
                "an Object Locator, whose parameters no standard defines, by its first two reals and its pointers";
            walker.out.warn(WarningKind::Approximated, entity, subject);
            walker.within(entity, |walker| {
                if source.object(entity) == Some(Object::Land) {
                    return add_lands(walker, entity, &targets, into);
                }
                let frame = source.frame(entity)?;
                add_place(walker, entity, at.map(|at| frame.apply(at, source.tolerance)), &targets, into)
            })
        }
    }
}

fn add_area<'a>(walker: &mut Walker<'a>, area: Entity<'a>, curves: &[Entity<'a>], into: &mut Contents) -> Found<()> {
    let source = walker.file.source;
    let attached = walker.file.properties.attached(area, understood::ITEM, walker.out)?;
    let mut reader = ShapeReader::new(source, walker.out);
    let mut islands = curves.iter().map(|curve| reader.boundary(curve.pointer)).collect::<Found<Vec<_>>>()?;
    let mut shape = Shape::area(islands.remove(0), islands, true);
    source.frame(area)?.transform(&mut shape, source.tolerance);
    let mut reader = walker.items();
    let mut item = reader.item(area, shape, attached);
    if let Shape::Area(area) = &mut item.shape {
        area.solid = matches!(item.role, Role::Artwork | Role::Fiducial(..));
    }
    reader.add(area, item, into)
}

/// Adds the lands of one layer (5.3.2.22). Those on no level are on their locator's.
fn add_lands<'a>(walker: &mut Walker<'a>, locator: Entity<'a>, lands: &[Entity<'a>], into: &mut Contents) -> Found<()> {
    let outer_level = into.level;
    for &land in lands {
        if land.level == 0 && locator.level != 0 {
            into.level = outer_level.or(Some(locator.level));
        }
        walker.file.nets.inherit(land, walker.file.nets.of(locator));
        walker.visit(land, into)?;
        into.level = outer_level;
    }
    Ok(())
}

/// Adds a hole, a via or a test point (5.3.2.18, .50, .54): the padstack that it points to, and its own hole.
fn add_place<'a>(
    walker: &mut Walker<'a>,
    locator: Entity<'a>,
    at: Option<Point>,
    targets: &[Entity<'a>],
    into: &mut Contents,
) -> Found<()> {
    let (says, before) = (walker.file.source.says(locator), into.counts());
    let mut added = Added::Nothing;
    match (targets.first(), at) {
        (Some(&instance), _) if instance.kind == Kind::SUBFIGURE_INSTANCE => added = walker.visit(instance, into)?,
        (Some(&definition), Some(at)) => {
            if let padstack @ Defined::Padstack(_) = walker.definition(definition)? {
                walker.instantiate(&padstack, Frame::of(Placement::moved(at)), locator, into)?;
                added = into.added_since(before);
            }
        }
        _ => {}
    }
    let site = added.site().map(|site| &into.sites[site.index()]);
    let is_drilled = site.is_some_and(|site| !walker.out.design.padstacks[site.padstack].holes.is_empty());
    let at = site.map(|site| site.placement.at).or(at);
    let net = walker.file.nets.of(locator);
    into.connect(added, net);
    if let Some(at) = at.filter(|_| says.has_hole() && !is_drilled) {
        added = walker.holes().add(locator, at, into);
        into.connect(added, net);
    }
    match (added.site(), at) {
        (Some(site), _) => {
            let site = &mut into.sites[site.index()];
            site.via |= says.tag(Tag::StandaloneVia);
            site.test_point |= says.tag(Tag::AllowableTestPoint);
            Ok(())
        }
        (None, _) if says.has_hole() && into.is_padstack && at.is_some() => Ok(()),
        (None, Some(at)) => {
            let attached = walker.file.properties.attached(locator, understood::POINT, walker.out)?;
            let mut reader = walker.items();
            let mut item = reader.item(locator, Shape::Point(at), attached);
            item.role = Role::Artwork;
            reader.add(locator, item, into)
        }
        (None, None) => walker.leave_over(locator),
    }
}
