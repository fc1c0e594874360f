//! The `stack` profile: the bare board as it is built, with a solid for each dielectric, piece of copper and barrel.

mod barrels;
mod caps;
mod copper;
mod layers;

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::buildup::Buildup;
use super::sheet::{Shaper, Sheet};
use super::{Job, panel};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Placement;
use crate::lep::{LayerKind, Named};
use crate::mcad::model::{Assembly, Body, Definition, Instance};
use crate::mcad::shape::{Slab, Solid};
use crate::names::Name;
use crate::natural::Natural;
use crate::warning::{Position, Warnings};
use copper::{Etching, Foil};
use layers::Layer;

const USUAL_PLATING: f64 = 0.025;
/// A thinner wall would count as a pinch. A thicker one is surely a number of micrometres.
const PLATINGS: std::ops::RangeInclusive<f64> = 0.005..=1.0;

const COPPER_COLOUR: [u8; 3] = [200, 125, 60];
const BARREL_COLOUR: [u8; 3] = [222, 170, 95];
const LAMINATE_COLOUR: [u8; 3] = [70, 105, 60];
const FILM_COLOUR: [u8; 3] = [215, 160, 40];

/// The part of the stack that is wanted. An empty list chooses everything.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// As [`stack_layers`] spells them.
    pub layers: Vec<String>,
    pub nets: Vec<Name>,
}

impl Selection {
    /// A choice of nets is a choice of copper, unless dielectrics are named too.
    fn has_layer(&self, layer: &Layer) -> bool {
        match self.layers[..] {
            [] => self.nets.is_empty() || layer.copper.is_some(),
            _ => self.layers.contains(&layer.name),
        }
    }

    fn has_any(&self, nets: &[Name]) -> bool {
        self.nets.is_empty() || nets.iter().any(|net| self.nets.contains(net))
    }
}

/// The names of the layers that have solids.
pub fn stack_layers(job: &Job) -> Vec<String> {
    let mut names = Vec::new();
    for id in job.design.steps.ids() {
        for layer in layers::of(&Buildup::of(job, id, &mut Warnings::default())) {
            if !names.contains(&layer.name) {
                names.push(layer.name);
            }
        }
    }
    names
}

pub fn stack(job: &Job, selection: &Selection, warnings: &mut Warnings) -> Result<Assembly> {
    let refusal = |kind, message: String| Err(Error::new(kind, Position::File, message));
    let plating = job.defaults.plating_mm.unwrap_or(USUAL_PLATING);
    if !PLATINGS.contains(&plating) {
        let [least, most] = [PLATINGS.start(), PLATINGS.end()];
        let message = format!("a plating of {plating} mm cannot be built; give millimetres, from {least} to {most}");
        return refusal(ErrorKind::Options, message);
    }
    let stacker = Stacker { job, selection, plating: Some(plating).filter(|_| selection.layers.len() != 1) };
    let mut assembly = Assembly::new("stack");
    let style = assembly.style("Board", LAMINATE_COLOUR);
    let mut make = |sheet: &Sheet, assembly: &mut Assembly, warnings: &mut _| stacker.sheet(sheet, assembly, warnings);
    panel::assemble(job, &mut assembly, style, &mut make, warnings)?;
    if assembly.root.is_empty() {
        return refusal(
            ErrorKind::Content,
            "the layers and nets that are chosen hold nothing to make solids of".into(),
        );
    }
    Ok(assembly)
}

struct Stacker<'a> {
    job: &'a Job<'a>,
    selection: &'a Selection,
    /// `None` for one layer alone, which is built as it is drawn: without barrels, and untrimmed.
    plating: Option<f64>,
}

/// Solids by the nets that they carry.
type ByNets = BTreeMap<Vec<Name>, Vec<Solid>>;

/// Does one job for each layer in parallel, and keeps their warnings in order.
fn each_layer<T: Send>(
    layers: &[Layer],
    sheet: &Sheet,
    warnings: &mut Warnings,
    work: impl Fn(usize, &mut Shaper) -> T + Sync,
) -> Vec<T> {
    let one = |n: usize| {
        let (subject, mut own) = (format!("layer {:?}", layers[n].name), Warnings::default());
        (work(n, &mut Shaper { subject, position: sheet.step.position, warnings: &mut own }), own)
    };
    let (results, said): (Vec<_>, Vec<_>) = (0..layers.len()).into_par_iter().map(one).unzip();
    for own in said {
        warnings.merge(own.as_slice());
    }
    results
}

impl Stacker<'_> {
    fn sheet(&self, sheet: &Sheet, assembly: &mut Assembly, warnings: &mut Warnings) -> Result<Definition> {
        warnings.merge(sheet.buildup.assumed.as_slice());
        let capped =
            self.plating.map(|_| Sheet { bores: caps::capped_bores(sheet), boards: sheet.boards.clone(), ..*sheet });
        let sheet = capped.as_ref().unwrap_or(sheet);
        let layers = &layers::of(sheet.buildup);
        let chosen: Vec<_> = layers.iter().filter(|layer| self.selection.has_layer(layer)).collect();
        let etching = Etching::new(self.job.design, sheet, self.plating);
        if self.selection.layers.is_empty() {
            etching.warn_of_layers_outside(layers, warnings);
        }

        // A dielectric needs the shape of the copper that it surrounds, whether or not that is chosen.
        let foils = each_layer(layers, sheet, warnings, |n, shaper| {
            let is_bedded = chosen.iter().any(|other| other.copper.is_none() && other.overlaps(&layers[n]));
            let is_needed = is_bedded || self.selection.has_layer(&layers[n]);
            let is_wanted = |nets: &[Name]| is_bedded || self.selection.has_any(nets);
            if is_needed { etching.foils(&layers[n], is_wanted, shaper) } else { Ok(Vec::new()) }
        });
        let foils: Vec<Vec<Foil>> = foils.into_iter().collect::<Result<_>>()?;
        let copper: Vec<&Slab> = foils.iter().flatten().map(|foil| &foil.slab).collect();
        let solids = each_layer(layers, sheet, warnings, |n, shaper| match layers[n].copper {
            _ if !self.selection.has_layer(&layers[n]) => ByNets::new(),
            Some(_) => self.conductors(&foils[n], shaper),
            None => ByNets::from([(Vec::new(), self.dielectric(sheet, &layers[n], &copper, shaper))]),
        });

        let mut contents = Definition::default();
        for (layer, solids) in layers.iter().zip(solids) {
            let colour = match layer.kind {
                LayerKind::Copper => COPPER_COLOUR,
                LayerKind::Coverlay | LayerKind::Adhesive => FILM_COLOUR,
                _ => LAMINATE_COLOUR,
            };
            self.add(&layer.name, colour, layer.copper.is_some(), solids, assembly, &mut contents)?;
        }
        if let Some(plating) = self.plating {
            let subject = format!("the barrels of step {:?}", sheet.name);
            let mut shaper = Shaper { subject, position: sheet.step.position, warnings };
            let barrels = barrels::of(sheet, plating, layers::extent(&chosen), self.selection, &mut shaper);
            self.add("Barrels", BARREL_COLOUR, true, barrels, assembly, &mut contents)?;
        }
        Ok(contents)
    }

    fn conductors(&self, foils: &[Foil], shaper: &mut Shaper) -> ByNets {
        let mut slabs: BTreeMap<&[Name], Vec<Slab>> = BTreeMap::new();
        for Foil { slab, nets } in foils {
            for (face, nets) in slab.faces.iter().zip(nets).filter(|(_, nets)| self.selection.has_any(nets)) {
                let own = slabs.entry(nets).or_default();
                match own.last_mut().filter(|last| last.z == slab.z) {
                    Some(last) => last.faces.push(face.clone()),
                    None => own.push(Slab { faces: vec![face.clone()], z: slab.z }),
                }
            }
        }
        slabs.into_iter().map(|(nets, slabs)| (nets.to_vec(), shaper.solids(&slabs, &[]))).collect()
    }

    fn dielectric(&self, sheet: &Sheet, layer: &Layer, copper: &[&Slab], shaper: &mut Shaper) -> Vec<Solid> {
        let (tiers, plating) = (sheet.tiers(&layer.heights), self.plating.unwrap_or(0.0));
        let slabs: Vec<_> = tiers.iter().map(|tier| shaper.slab(sheet.plan(tier, plating), tier.z)).collect();
        shaper.solids(&slabs, copper)
    }

    /// Adds a layer as a definition, so that it can be hidden as a whole.
    fn add(
        &self,
        layer: &str,
        colour: [u8; 3],
        conducts: bool,
        mut solids: ByNets,
        assembly: &mut Assembly,
        contents: &mut Definition,
    ) -> Result<()> {
        solids.retain(|_, solids| !solids.is_empty());
        if solids.is_empty() {
            return Ok(());
        }
        let (name, style) = (layer.to_owned(), assembly.style(layer, colour));
        let mut bodies = Vec::new();
        for (nets, solids) in solids {
            let mut nets: Vec<_> = nets.into_iter().map(|net| self.job.names.of(Named::Net, net)).collect();
            nets.sort_by_key(|net| Natural(net));
            let name = match nets[..] {
                _ if !conducts => name.clone(),
                [] => format!("{layer} (no net)"),
                _ => format!("{layer} {}", nets.join(" + ")),
            };
            bodies.push(Body { name, style, solids });
        }
        bodies.sort_by(|a, b| Natural(&a.name).cmp(&Natural(&b.name)));
        let definition = assembly.define(Definition { name: name.clone(), bodies, ..Definition::default() })?;
        contents.instances.push(Instance { name, definition, placement: Placement::IDENTITY, z: 0.0, style });
        Ok(())
    }
}
