//! The shape of a component's body: an area, and the heights between which it is extruded.

use super::substrate::contour;
use super::{Defaults, in_mm};
use crate::geometry::{Bounds, Path, Placement, Point};
use crate::lep::{Component, Design, Drawn, Package, Role, Step};
use crate::mcad::shape::{Face, Patch, Section, THINNEST};
use crate::warning::{WarningKind, Warnings};

const DEFAULT_HEIGHT: f64 = 1.0;
/// The side of the square that marks a part of which nothing else is known.
const MARKER: f64 = 1.0;

/// The package's outline as one area, if it encloses any.
pub fn package_face(design: &Design, package: &Package, warnings: &mut Warnings) -> Option<Face> {
    let mut curves = Vec::new();
    design.draw_items(&package.items, Placement::IDENTITY, &mut |drawn| {
        if drawn.role == Role::BodyOutline {
            curves.extend(drawn.shape.boundary().map(|curve| contour(design, curve.placed(drawn.placement))));
        }
    });
    let mut faces = Section::of(Patch::even_odd(&curves)).faces;
    if faces.len() > 1 {
        let name = &design.names[package.std_name];
        let subject = format_args!("the outline of package {name:?}, which is in pieces, by the box around them");
        warnings.add(WarningKind::Approximated, package.position, subject);
        return boxed(faces.iter().map(|face| face.outer.bounds()).fold(Bounds::EMPTY, Bounds::union));
    }
    faces.pop()
}

/// For a part whose package has no outline: the box around its pads, else a marker.
pub fn stand_in_face(design: &Design, step: &Step, component: &Component, warnings: &mut Warnings) -> Face {
    let package = &design.packages[component.package];
    let pads = [placed_pads(design, step, component), package_pads(design, package)];
    let in_mm = |pads: Bounds| in_mm(design, Path::polygon(pads.corners())).bounds();
    let around_pads = pads.into_iter().filter(|pads| !pads.is_empty()).find_map(|pads| boxed(in_mm(pads)));
    let how = if around_pads.is_some() { "the box around its pads" } else { "a 1 mm marker" };
    let subject = format_args!("the outline of package {:?} ({how})", &design.names[package.std_name]);
    warnings.add(WarningKind::MissingValue, package.position, subject);
    around_pads
        .unwrap_or_else(|| Face { outer: Path::rounded_box(Point::new(MARKER, MARKER), [0.0; 4]), holes: Vec::new() })
}

fn boxed(bounds: Bounds) -> Option<Face> {
    let size = bounds.size();
    (size.x.min(size.y) > THINNEST).then(|| Face { outer: Path::polygon(bounds.corners()), holes: Vec::new() })
}

/// The copper that the part stands on, in its package's coordinates.
fn placed_pads(design: &Design, step: &Step, component: &Component) -> Bounds {
    let mut bounds = Bounds::EMPTY;
    for site in component.pins.iter().filter_map(|pin| pin.site).map(|site| &step.sites[site]) {
        let placement = site.placement.then(component.placement.inverse());
        design.draw_items(&design.padstacks[site.padstack].lands, placement, &mut |drawn| {
            if drawn.level.is_some_and(|level| design.levels[level].is_copper()) {
                bounds = bounds.union(drawn.shape.placed(drawn.placement).bounds());
            }
        });
    }
    bounds
}

fn package_pads(design: &Design, package: &Package) -> Bounds {
    let mut bounds = Bounds::of(package.pins.iter().map(|pin| pin.at));
    for land in package.pins.iter().filter_map(|pin| package.items.get(pin.land? as usize)) {
        let mut grow = |drawn: Drawn| bounds = bounds.union(drawn.bounds());
        design.draw_items(std::slice::from_ref(land), Placement::IDENTITY, &mut grow);
    }
    bounds
}

/// How far the body's underside and top are from the face that it is mounted on.
pub fn heights(design: &Design, component: &Component, defaults: Defaults, warnings: &mut Warnings) -> [f64; 2] {
    let package = &design.packages[component.package];
    let name = &design.names[package.std_name];
    let stated = |length: Option<f64>| length.map(|length| length * design.unit.mm()).filter(|&mm| mm > THINNEST);
    let standoff = stated(component.standoff).unwrap_or(0.0);
    let Some(height) = stated(component.height).or(stated(package.height)) else {
        if defaults.height_mm.is_none() {
            let subject = format_args!("the height of package {name:?} ({DEFAULT_HEIGHT} mm)");
            warnings.add(WarningKind::MissingValue, component.position, subject);
        }
        let height = defaults.height_mm.unwrap_or(DEFAULT_HEIGHT);
        return [standoff, if height > standoff + THINNEST { height } else { standoff + height }];
    };
    if height > standoff + THINNEST {
        return [standoff, height];
    }
    let subject = format_args!("the standoff of {:?}, which is not below its height", &design.names[component.ref_des]);
    warnings.add(WarningKind::InvalidValue, component.position, subject);
    [0.0, height.max(standoff)]
}
