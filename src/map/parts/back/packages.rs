//! Package Figure Definitions as Packages.

use crate::geometry::{Bounds, Path, Placement, Point};
use crate::ipc::{Attr, Tag};
use crate::lep::{Function, Own, Package, PackagePin, Role, Shape, Value};
use crate::map::artwork::{Nesting, Pen, ShapeWriter, XY, Xform, fresh_outline, place, placed};
use crate::map::context::Back;
use crate::map::notes::{Draft, Key, Mark};
use crate::map::parts::packages::{held_by_package, held_by_pin};
use crate::names::Name;
use crate::warning::WarningKind;

/// The order of a Package's children.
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

/// What components call the package: by its standard name if that is its alone. Only a source's own names may repeat.
pub fn package_name(cx: &Back, package: &Package) -> Name {
    let is_from_source = cx.notes.is_derived(package.properties) || cx.notes.has_note(package.properties, Tag::Package);
    let is_unique = !package.std_name.is_empty() && cx.package_namesakes.get(&package.std_name) == Some(&1);
    if is_from_source || is_unique { package.std_name } else { package.name }
}

/// The package's element, and the key of the step that it stood in.
pub fn restore_package(cx: &mut Back, shapes: &ShapeWriter, package: &Package) -> Option<(Draft, Option<Key>)> {
    if cx.notes.is_derived(package.properties) {
        return None;
    }
    cx.drop_foreign(package.properties, package.position);
    let mut draft = cx.noted(package.properties, &[Tag::Package]).unwrap_or_else(|| fresh_package(cx, package));
    draft.fill_all(&held_by_package(package));
    if let Some(pickup) = package.pickup {
        draft.ensure(Tag::PickupPoint).fill_or_add_point(XY, pickup);
    }
    let mut nesting = Nesting::default();
    for item in &package.items {
        if let Some(chain) = cx.notes.chain_in(item.properties) {
            shapes.restore_item(cx, &mut nesting, chain, item, Pen::plain(cx.design.unit));
        }
    }
    draft.children.extend(nesting.finish());
    add_fresh_drawings(cx, shapes, &mut draft, package);
    for pin in &package.pins {
        draft.children.push(restore_pin(cx, shapes, pin, package));
    }
    draft.arrange(CHILDREN);
    let step = draft.mark(Mark::In);
    Some((draft, step))
}

fn fresh_package(cx: &mut Back, package: &Package) -> Draft {
    let other = cx.intern("OTHER");
    let first = package.pins.iter().find(|pin| pin.first && !pin.number.is_empty()).map(|pin| pin.number);
    let name = package_name(cx, package);
    if package.name != package.std_name && !package.std_name.is_empty() {
        // A Package has only one name.
        let [own, standard] = [package.name, package.std_name].map(|name| &cx.design.names[name]);
        let subject = if name == package.name {
            format!("package \"{standard}\", which is not the only one of that name, as \"{own}\"")
        } else {
            format!("the definition \"{own}\", as its standard name \"{standard}\"")
        };
        cx.warnings.add(WarningKind::Renamed, package.position, subject);
    }
    let mut draft = Draft::new(Tag::Package)
        .with(Attr::Name, name)
        .with(Attr::Type, if package.kind.is_empty() { other } else { package.kind });
    draft = draft
        .with_some(Attr::PinOne, first)
        .with(Attr::PinOneOrientation, other)
        .with_some(Attr::Height, package.height);
    draft.holding(package.pickup.map(|at| Draft::new(Tag::PickupPoint).at(at)))
}

fn add_fresh_drawings(cx: &mut Back, shapes: &ShapeWriter, draft: &mut Draft, package: &Package) {
    let mut is_land = vec![false; package.items.len()];
    for land in package.pins.iter().filter_map(|pin| pin.land) {
        is_land[land as usize] = true;
    }
    for (item, _) in package.items.iter().zip(is_land).filter(|(item, is_land)| !is_land && !item.blanked) {
        if cx.notes.chain_in(item.properties).is_some() || cx.notes.is_derived(item.properties) {
            continue;
        }
        cx.drop_foreign(item.properties, item.position);
        let level = item.level.map(|level| &cx.design.levels[level]);
        let own = item.level.and_then(|level| cx.design.own(level));
        let (holder, tag) = match &item.shape {
            Shape::Curve(path, _) if item.role == Role::BodyOutline && draft.child(Tag::Outline).is_none() => {
                draft.children.push(fresh_outline(cx, path.clone()));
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
        if let Some(name) = level.filter(|_| own.is_none()).map(|level| &cx.design.names[level.name]) {
            let subject = format_args!("a package's shapes on \"{name}\", by a drawing with no layer");
            cx.warnings.add(WarningKind::Approximated, item.position, subject);
        }
        let drawing = shapes.fresh_placed(cx, tag, &item.shape);
        draft.ensure(holder).children.push(drawing);
    }
    if !draft.is(Mark::In) {
        supply_outlines(cx, draft, package);
    }
}

/// The standard wants an Outline for the package, and another for its assembly drawing.
fn supply_outlines(cx: &mut Back, draft: &mut Draft, package: &Package) {
    let outline = draft.child(Tag::Outline).cloned().unwrap_or_else(|| {
        cx.warnings.add(WarningKind::Supplied, package.position, "a package Outline, as the box around its pins");
        let bounds =
            Bounds::of(package.pins.iter().map(|pin| pin.at).chain(package.pins.is_empty().then_some(Point::ORIGIN)));
        let outline = fresh_outline(cx, Path::through(bounds.corners().into_iter().chain([bounds.min])));
        draft.children.push(outline.clone());
        outline
    });
    for drawing in draft.all_mut(Tag::AssemblyDrawing) {
        drawing.children.insert(0, outline.clone());
    }
}

fn restore_pin(cx: &mut Back, shapes: &ShapeWriter, pin: &PackagePin, package: &Package) -> Draft {
    let values = held_by_pin(pin, cx.builder.names_mut());
    cx.drop_foreign(pin.properties, package.position);
    if let Some(mut draft) = cx.noted(pin.properties, &[Tag::Pin]) {
        draft.fill_all(&values);
        let stated = Xform::of_draft(&draft, cx.names()).placement;
        let at = match (draft.mark_value(Mark::DrawnX), draft.mark_value(Mark::DrawnY)) {
            (Some(Value::Real(x)), Some(Value::Real(y))) => {
                (pin.at - Point::new(x, y)).map(|v| cx.tolerance.restored(v))
            }
            _ => pin.at,
        };
        place(cx, &mut draft, Placement { at, ..stated });
        return draft;
    }
    let mut draft = match pin.land.map(|land| &package.items[land as usize].shape) {
        Some(shape @ Shape::Figure(instance)) if instance.placement.at == pin.at => {
            shapes.fresh_placed(cx, Tag::Pin, shape)
        }
        Some(shape) => shapes.fresh_around(cx, Tag::Pin, pin.at, shape),
        None => {
            placed(cx, Tag::Pin, Placement::moved(pin.at)).holding([Draft::new(Tag::Circle).with(Attr::Diameter, 0.0)])
        }
    };
    for (attr, value) in values {
        draft.set(attr, value);
    }
    draft
}
