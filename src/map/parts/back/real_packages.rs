//! Replaces the mirror images that KiCad draws for parts on the bottom with the real packages.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::{Placement, Point};
use crate::ipc::{Attr, Tag};
use crate::map::artwork::{Xform, place};
use crate::map::context::Back;
use crate::map::notes::{Draft, Mark};
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

/// The index of a step, and of one of its children.
type Place = (usize, usize);

/// Turns over the Package of each Component in these Steps that is marked [`Mark::Flipped`].
pub fn supply_real_packages(cx: &mut Back, steps: &mut [&mut Draft]) {
    let children = |tag| {
        let all = steps.iter().enumerate().flat_map(|(step, draft)| {
            draft.children.iter().enumerate().map(move |(index, child)| ((step, index), child))
        });
        all.filter(move |(_, child)| child.tag == tag)
    };
    // A component means the last package of that name in its own step, else the first in any.
    let mut packages = FxHashMap::<(Option<usize>, Name), Place>::default();
    for (place, package) in children(Tag::Package) {
        let name = package.name(Attr::Name).unwrap_or_default();
        packages.insert((Some(place.0), name), place);
        packages.entry((None, name)).or_insert(place);
    }
    let (mut flipped, mut used_as_drawn) = (Vec::new(), FxHashSet::default());
    for (place, component) in children(Tag::Component) {
        let name = component.name(Attr::PackageRef).unwrap_or_default();
        let Some(&package) = packages.get(&(Some(place.0), name)).or(packages.get(&(None, name))) else { continue };
        if component.is(Mark::Flipped) {
            flipped.push((package, place));
        } else {
            used_as_drawn.insert(package);
        }
    }
    flipped.sort_unstable();
    let mut names = Scope::reserving(packages.keys().map(|&(_, name)| name));
    for users in flipped.chunk_by(|a, b| a.0 == b.0) {
        let (step, index) = users[0].0;
        if !used_as_drawn.contains(&(step, index)) {
            turn_over(cx, &mut steps[step].children[index]);
            continue;
        }
        let mut real = steps[step].children[index].clone();
        turn_over(cx, &mut real);
        let drawn = real.name(Attr::Name).unwrap_or_default();
        let name = names.claim(cx.builder.names_mut(), drawn, "package");
        let subject = format!(
            "package \"{}\" of the parts that are its mirror image, as \"{}\"",
            &cx.names()[drawn],
            &cx.names()[name]
        );
        cx.warnings.add(WarningKind::Renamed, Position::File, subject);
        steps[step].children.push(real.with(Attr::Name, name));
        for &(_, (step, index)) in users {
            steps[step].children[index].set(Attr::PackageRef, name);
        }
    }
}

/// Negates y throughout a Package or a part of one.
fn turn_over(cx: &mut Back, draft: &mut Draft) {
    match draft.tag {
        Tag::Pad | Tag::Pin | Tag::Marking | Tag::Target => turn_placed_over(cx, draft),
        Tag::PickupPoint => negate(draft, Attr::Y),
        Tag::Polygon if draft.child(Tag::Xform).is_some() => turn_placed_over(cx, draft),
        Tag::Polygon => {
            if let Some(path) = &mut draft.path {
                path.transform(true, |p| Point::new(p.x, 0.0 - p.y));
            }
            for step in draft.children.iter_mut().filter(|child| child.tag.is_path_step()) {
                negate(step, Attr::Y);
                if step.tag == Tag::PolyStepCurve {
                    negate(step, Attr::CenterY);
                    step.set(Attr::Clockwise, step.flag(Attr::Clockwise, cx.names()) != Some(true));
                }
            }
        }
        _ => {
            if let Some(corner) = draft.name(Attr::PinOneOrientation) {
                let corner = opposite_corner(&cx.names()[corner]);
                draft.set(Attr::PinOneOrientation, cx.intern(&corner));
            }
            for child in &mut draft.children {
                turn_over(cx, child);
            }
        }
    }
}

/// Mirrors an element by its own Xform, which is exact whatever shapes it places.
fn turn_placed_over(cx: &Back, draft: &mut Draft) {
    let turned = Xform::of_draft(draft, cx.names()).placement.then(Placement::FLIP);
    for location in draft.all_mut(Tag::Location) {
        negate(location, Attr::Y);
    }
    place(cx, draft, turned);
}

fn negate(draft: &mut Draft, attr: Attr) {
    if let Some(number) = draft.number(attr) {
        // Unlike `-number`, this never gives a negative zero.
        draft.set(attr, 0.0 - number);
    }
}

fn opposite_corner(corner: &str) -> String {
    if corner.contains("UPPER") { corner.replace("UPPER", "LOWER") } else { corner.replace("LOWER", "UPPER") }
}
