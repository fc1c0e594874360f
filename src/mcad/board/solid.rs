//! The `solid` profile: each board as a solid, with a body on it for each component.
//!
//! Whatever is on the bottom is turned over, never reflected.

use rustc_hash::FxHashMap;

use super::buildup::THROUGH;
use super::seat::Seats;
use super::sheet::{Bore, Shaper, Sheet};
use super::{Job, body, fingerprint, nothing_to_build, panel, placement_in_mm};
use crate::error::Result;
use crate::geometry::{Placement, Point};
use crate::lep::{Component, Named, PackageId, Reach, Side};
use crate::mcad::model::{Assembly, Body, Definition, DefinitionId, Instance, StyleId};
use crate::mcad::shape::{Face, Solid};
use crate::names::Name;
use crate::warning::{WarningKind, Warnings};

pub fn solid(job: &Job, warnings: &mut Warnings) -> Result<Assembly> {
    let mut assembly = Assembly::new("solid");
    let board = assembly.style("Board", [20, 110, 60]);
    let frame = assembly.style("Panel", [150, 170, 110]);
    let mut parts = Parts {
        job,
        placed: assembly.style("Components", [70, 70, 78]),
        unplaced: assembly.style("Do not place", [230, 150, 60]),
        faces: FxHashMap::default(),
        bodies: FxHashMap::default(),
    };
    warnings.merge(&job.catalog.bom_warnings);
    let mut make = |sheet: &Sheet, assembly: &mut Assembly, warnings: &mut Warnings| {
        let mut contents = Definition::default();
        let (solids, style) = (substrate(sheet, warnings), if sheet.step.repeats.is_empty() { board } else { frame });
        if !solids.is_empty() {
            contents.bodies.push(Body { name: sheet.name.to_owned(), style, solids });
        }
        // Parts that are placed come first, so that it is theirs whose colour a shared package has.
        let (placed, unplaced): (Vec<_>, Vec<_>) = sheet.step.components.iter().partition(|part| part.populated);
        let seats = Seats::new(job.design, sheet);
        for component in placed.into_iter().chain(unplaced) {
            contents.instances.push(parts.instance(sheet, &seats, component, assembly, warnings)?);
        }
        Ok(contents)
    };
    panel::assemble(job, &mut assembly, board, &mut make, warnings)?;
    if assembly.root.is_empty() { Err(nothing_to_build()) } else { Ok(assembly) }
}

fn substrate(sheet: &Sheet, warnings: &mut Warnings) -> Vec<Solid> {
    let (step, buildup) = (sheet.step, sheet.buildup);
    let ends_at_layer = |bore: &Bore| bore.z != THROUGH && matches!(bore.cut.reach, Reach::Layers(..));
    if buildup.zones.len() > 1 || sheet.bores.iter().any(ends_at_layer) {
        warnings.merge(buildup.assumed.as_slice());
    }
    let tiers = sheet.tiers(&Vec::from_iter(buildup.zones.iter().map(|zone| Some(zone.z))));
    let mut shaper = Shaper { subject: format!("step {:?}", sheet.name), position: step.position, warnings };
    let slabs: Vec<_> = tiers.iter().map(|tier| shaper.slab(sheet.plan(tier, 0.0), tier.z)).collect();
    let solids = shaper.solids(&slabs, &[]);
    if solids.is_empty() && step.repeats.is_empty() && !sheet.outline.is_empty() {
        let subject = format_args!("step {:?}, of which its holes and slots leave nothing", sheet.name);
        warnings.add(WarningKind::DegenerateShape, step.position, subject);
    }
    solids
}

/// What makes two bodies alike.
#[derive(Clone, PartialEq, Eq, Hash)]
struct BodyKey {
    package: Name,
    outline: Vec<i64>,
    heights: [u64; 2],
    mirrored: bool,
    style: StyleId,
}

struct Parts<'a> {
    job: &'a Job<'a>,
    placed: StyleId,
    unplaced: StyleId,
    faces: FxHashMap<PackageId, Option<Face>>,
    bodies: FxHashMap<BodyKey, DefinitionId>,
}

impl Parts<'_> {
    fn instance(
        &mut self,
        sheet: &Sheet,
        seats: &Seats,
        component: &Component,
        assembly: &mut Assembly,
        warnings: &mut Warnings,
    ) -> Result<Instance> {
        let Job { design, names, defaults, .. } = self.job;
        let package = &design.packages[component.package];
        let outlined =
            self.faces.entry(component.package).or_insert_with(|| body::package_face(design, package, warnings));
        let face = outlined.clone().unwrap_or_else(|| body::stand_in_face(design, sheet.step, component, warnings));
        let heights = body::heights(design, component, *defaults, warnings);
        let style = if component.populated { self.placed } else { self.unplaced };
        let z = seats.of(component, heights, warnings);

        // Only a part that faces down is turned over. Where the source's mirror says otherwise, the
        // body itself must be the mirror image for it to stand on its pads.
        let mirrored = component.placement.mirror != (component.side == Side::Bottom);
        let placement = Placement::new(Point::ORIGIN, 0.0, mirrored).then(placement_in_mm(design, component.placement));

        let outline = fingerprint(face.curves());
        let key = BodyKey { package: package.std_name, outline, heights: heights.map(f64::to_bits), mirrored, style };
        let definition = match self.bodies.get(&key) {
            Some(&known) => known,
            None => {
                let name = if package.std_name.is_empty() { package.name } else { package.std_name };
                let name = names.of(Named::Package, name).to_owned();
                let solids = vec![Solid::prism(&if mirrored { face.mirrored() } else { face }, heights)];
                let bodies = vec![Body { name: name.clone(), style, solids }];
                let restyles = self.bodies.get(&BodyKey { style: self.placed, ..key.clone() }).copied();
                let definition = assembly.define(Definition { name, bodies, instances: Vec::new(), restyles })?;
                self.bodies.insert(key, definition);
                definition
            }
        };
        Ok(Instance { name: names.of(Named::Part, component.ref_des).to_owned(), definition, placement, z, style })
    }
}
