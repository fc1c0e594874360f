//! The `solid` profile: each board as a solid, with a body on it for each component.
//!
//! The board's underside is at z = 0. Whatever is on the bottom is turned over, never reflected.

use std::io::Write;

use jiff::Timestamp;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashMap;

use super::model::{Model, Style, nothing_to_build, warn_of_overlaid_steps};
use super::section::{Face, Section, THINNEST};
use super::substrate::{self, placement_in_mm};
use super::{Defaults, body, fingerprint};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, Path, Placement, Point};
use crate::iges::{Entry, Kind, Pointer, Use};
use crate::lep::{Catalog, Component, Design, PackageId, Side, Step, StepId};
use crate::limits;
use crate::names::{Name, Names, Scope};
use crate::warning::{Position, WarningKind, Warnings};

const DEFAULT_THICKNESS: f64 = 1.6;

pub fn solid(
    design: &Design,
    catalog: &Catalog,
    defaults: Defaults,
    timestamp: Timestamp,
    out: &mut dyn Write,
    warnings: &mut Warnings,
) -> Result<()> {
    let usable = |mm: &f64| (THINNEST..=limits::COORDINATE).contains(mm);
    if let Some(mm) = [defaults.thickness_mm, defaults.height_mm].into_iter().flatten().find(|mm| !usable(mm)) {
        let message = format!("a thickness or height of {mm} mm cannot be built; the least is {THINNEST} mm");
        return Err(Error::new(ErrorKind::Options, Position::File, message));
    }
    let mut model = Model::default();
    let mut assembler = Assembler {
        design,
        defaults,
        thickness: thickness(design, catalog, defaults, warnings),
        boards: boards(design, warnings),
        styles: Styles::new(&mut model),
        model,
        faces: FxHashMap::default(),
        bodies: FxHashMap::default(),
        steps: FxHashMap::default(),
        definition_names: Default::default(),
        warnings,
    };
    let mut count = 0;
    for top in design.top_steps() {
        count += assembler.step(top, &[], false)?.members.len();
    }
    if count == 0 {
        return Err(nothing_to_build());
    }
    warn_of_overlaid_steps(design, assembler.warnings);
    assembler.model.finish(design, "solid", timestamp, out)
}

fn thickness(design: &Design, catalog: &Catalog, defaults: Defaults, warnings: &mut Warnings) -> f64 {
    warnings.merge(&catalog.stackups.warnings);
    let stated = design.top_steps().into_iter().filter_map(|step| catalog.stackups.of(step).thickness);
    let stated = stated.map(|length| length * design.unit.mm());
    stated.filter(|&mm| mm > THINNEST).chain(defaults.thickness_mm).next().unwrap_or_else(|| {
        let subject = format_args!("the board's thickness ({DEFAULT_THICKNESS} mm)");
        warnings.add(WarningKind::MissingValue, Position::File, subject);
        DEFAULT_THICKNESS
    })
}

/// What a step's own sheet of material is cut from.
struct Board {
    /// Empty for a panel that is no more than its boards.
    outline: Vec<Path>,
    cuts: Vec<Path>,
    /// Around its outline and those of the steps on it.
    bounds: Bounds,
}

fn boards(design: &Design, warnings: &mut Warnings) -> Vec<Board> {
    let mut boards: Vec<Board> = Vec::new();
    for step in design.steps.iter() {
        let mut outline = substrate::outline(design, step);
        if step.repeats.is_empty() && Section::new(&outline, &[]).faces.is_empty() {
            outline = substrate::stand_in_outline(design, step, warnings);
        }
        let cuts = substrate::cuts(design, step, warnings);
        let blind = cuts.iter().filter(|cut| cut.blind.is_some()).count() as u64;
        if blind > 0 {
            warnings.add_many(
                WarningKind::Approximated,
                step.position,
                blind,
                "a blind or buried hole, cut right through",
            );
        }
        let copies = step
            .repeats
            .iter()
            .map(|r| placement_in_mm(design, r.placement).apply_bounds(boards[r.step.index()].bounds));
        let bounds = outline.iter().map(Path::bounds).chain(copies).fold(Bounds::EMPTY, Bounds::union);
        boards.push(Board { outline, cuts: cuts.into_iter().map(|cut| cut.curve).collect(), bounds });
    }
    boards
}

struct Styles {
    board: Style,
    frame: Style,
    part: Style,
    unplaced: Style,
}

impl Styles {
    fn new(model: &mut Model) -> Self {
        Self {
            board: model.level("Board", [20, 110, 60]),
            frame: model.level("Panel", [150, 170, 110]),
            part: model.level("Components", [70, 70, 78]),
            unplaced: model.level("Do not place", [230, 150, 60]),
        }
    }
}

/// What makes two bodies alike.
#[derive(PartialEq, Eq, Hash)]
struct BodyKey {
    package: Name,
    outline: Vec<i64>,
    heights: [u64; 2],
    mirrored: bool,
    style: Style,
}

#[derive(Clone, Copy)]
struct Definition {
    pointer: Pointer,
    /// How many definitions deep it goes below itself.
    depth: usize,
}

#[derive(Default)]
struct Contents {
    members: Vec<Pointer>,
    depth: usize,
}

/// Where a definition goes. A mirrored placement turns it over about its own z = 0.
struct Instance<'a> {
    name: &'a str,
    placement: Placement,
    z: f64,
    style: Style,
}

struct Assembler<'a> {
    design: &'a Design,
    defaults: Defaults,
    thickness: f64,
    boards: Vec<Board>,
    model: Model,
    styles: Styles,
    faces: FxHashMap<PackageId, Option<Face>>,
    bodies: FxHashMap<BodyKey, Definition>,
    /// By step, and by what its panel cuts out of it.
    steps: FxHashMap<(StepId, Vec<i64>), Option<Definition>>,
    definition_names: (Scope, Names),
    warnings: &'a mut Warnings,
}

impl Assembler<'_> {
    /// Adds a step's solids and instances: to be a definition's if `nested`, else at the top.
    fn step(&mut self, id: StepId, panel_cuts: &[Path], nested: bool) -> Result<Contents> {
        let design = self.design;
        let step = &design.steps[id];
        let cuts = [&self.boards[id.index()].cuts, panel_cuts].concat();
        let mut contents = Contents { members: self.sheet(id, &cuts, nested), depth: 0 };
        for component in step.components.iter() {
            let (definition, instance) = self.component(step, component);
            let instance = Instance { name: &design.names[component.ref_des], ..instance };
            self.place(definition, &instance, nested, &mut contents);
        }
        let boxed = |cut| GeomWithData::new(Rectangle::from_aabb(Path::bounds(cut).envelope()), cut);
        let cuts = RTree::bulk_load(cuts.iter().map(boxed).collect());
        for (repeat, number) in step.repeats.iter().zip(1..) {
            let placement = placement_in_mm(design, repeat.placement);
            let bounds = placement.apply_bounds(self.boards[repeat.step.index()].bounds);
            if bounds.is_empty() {
                continue;
            }
            let mut reaching: Vec<_> = cuts
                .locate_in_envelope_intersecting(bounds.envelope())
                .map(|cut| cut.data.placed(placement.inverse()))
                .collect();
            reaching.sort_by_cached_key(|cut| fingerprint(std::slice::from_ref(cut)));
            if let Some(definition) = self.step_definition(repeat.step, &reaching)? {
                let name = &format!("{} #{number}", &design.names[design.steps[repeat.step].name]);
                let z = if placement.mirror { self.thickness } else { 0.0 };
                self.place(
                    definition,
                    &Instance { name, placement, z, style: self.styles.board },
                    nested,
                    &mut contents,
                );
            }
        }
        self.model.writer.check()?;
        Ok(contents)
    }

    fn step_definition(&mut self, id: StepId, panel_cuts: &[Path]) -> Result<Option<Definition>> {
        let key = (id, fingerprint(panel_cuts));
        if let Some(&known) = self.steps.get(&key) {
            return Ok(known);
        }
        let contents = self.step(id, panel_cuts, true)?;
        let definition = (!contents.members.is_empty()).then(|| self.define(self.design.steps[id].name, &contents));
        self.steps.insert(key, definition);
        Ok(definition)
    }

    /// The board; or for a panel, the frame that its boards leave.
    fn sheet(&mut self, id: StepId, cuts: &[Path], nested: bool) -> Vec<Pointer> {
        let step = &self.design.steps[id];
        let name = &self.design.names[step.name];
        let mut cuts = cuts.to_vec();
        self.outlines_on(step, Placement::IDENTITY, &mut cuts);
        let outline = &self.boards[id.index()].outline;
        let section = Section::new(outline, &cuts);
        if section.relieved {
            let subject = format_args!("walls and gaps of step {name:?} thinner than {THINNEST} mm, opened up");
            self.warnings.add(WarningKind::Approximated, step.position, subject);
        }
        if section.faces.is_empty() && step.repeats.is_empty() && !outline.is_empty() {
            let subject = format_args!("step {name:?}, of which its holes and slots leave nothing");
            self.warnings.add(WarningKind::DegenerateShape, step.position, subject);
        }
        let style = if step.repeats.is_empty() { self.styles.board } else { self.styles.frame };
        section.faces.iter().map(|face| self.model.extrude(face, [0.0, self.thickness], style, name, nested)).collect()
    }

    fn outlines_on(&self, step: &Step, outer: Placement, curves: &mut Vec<Path>) {
        for repeat in &step.repeats {
            let placement = placement_in_mm(self.design, repeat.placement).then(outer);
            match &self.boards[repeat.step.index()].outline[..] {
                [] => self.outlines_on(&self.design.steps[repeat.step], placement, curves),
                outline => curves.extend(outline.iter().map(|curve| curve.placed(placement))),
            }
        }
    }

    fn component(&mut self, step: &Step, component: &Component) -> (Definition, Instance<'static>) {
        let (design, warnings) = (self.design, &mut *self.warnings);
        let package = &design.packages[component.package];
        let outlined =
            self.faces.entry(component.package).or_insert_with(|| body::package_face(design, package, warnings));
        let face = outlined.clone().unwrap_or_else(|| body::stand_in_face(design, step, component, warnings));
        let heights = body::heights(design, component, self.defaults, warnings);
        body::warn_if_sunken(design, step, component, warnings);
        let style = if component.populated { self.styles.part } else { self.styles.unplaced };

        // Only a part on the bottom is turned over. Where the source's mirror says otherwise, the
        // body itself must be the mirror image for it to stand on its pads.
        let on_bottom = component.side == Side::Bottom;
        let mirrored = component.placement.mirror != on_bottom;
        let placement = Placement::new(Point::ORIGIN, 0.0, mirrored).then(placement_in_mm(design, component.placement));
        let instance = Instance { name: "", placement, z: if on_bottom { 0.0 } else { self.thickness }, style };

        let outline = fingerprint(&face.curves().cloned().collect::<Vec<_>>());
        let key = BodyKey { package: package.std_name, outline, heights: heights.map(f64::to_bits), mirrored, style };
        if let Some(&known) = self.bodies.get(&key) {
            return (known, instance);
        }
        let name = if package.std_name.is_empty() { package.name } else { package.std_name };
        let face = if mirrored { face.mirrored() } else { face };
        let solid = self.model.extrude(&face, heights, style, &design.names[name], true);
        let definition = self.define(name, &Contents { members: vec![solid], depth: 0 });
        self.bodies.insert(key, definition);
        (definition, instance)
    }

    fn define(&mut self, name: Name, contents: &Contents) -> Definition {
        let (scope, names) = &mut self.definition_names;
        let wanted = names.intern(&self.design.names[name]);
        let name = scope.claim(names, wanted, "unnamed");
        let entry = Entry::new(Kind::SUBFIGURE_DEFINITION, 0).dependent().used_as(Use::Definition).deferring();
        let pointer =
            self.model.writer.add(entry).count(contents.depth).string(&names[name]).list(&contents.members).end();
        Definition { pointer, depth: contents.depth }
    }

    fn place(&mut self, definition: Definition, instance: &Instance, nested: bool, contents: &mut Contents) {
        let Instance { name, placement, z, style } = *instance;
        // The matrix holds the move too: readers disagree on whether an instance's own comes first.
        let entry =
            Entry { matrix: self.model.matrix(placement, z), ..style.entry(Kind::SUBFIGURE_INSTANCE, 0).deferring() };
        let name = self.model.name(name);
        let mut parameters = self.model.writer.add(if nested { entry.dependent() } else { entry });
        contents.members.push(parameters.pointer(definition.pointer).reals(&[0.0; 3]).real(1.0).end_with(&[], &[name]));
        contents.depth = contents.depth.max(definition.depth + 1);
    }
}
