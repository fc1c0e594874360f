//! Which stack-up each step and each zone has.

mod groups;
mod layers;
mod materials;

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::{children, in_frame, spelled};
use crate::geometry::{Path, Placement, Point};
use crate::ipc::{Attr, Element, STACKUP_REF, Tag};
use crate::lep::{Construction, Design, Stackup, StackupId, Stackups, Step, StepId, Table, Zone};
use crate::names::Name;
use crate::warning::{Position, WarningKind, Warnings};
use groups::{Build, Groups, reference};
use layers::{Sources, Stacker};
use materials::Specs;

/// The copper layers from the top, as the stack-up with the most has them. Among equals, one that a step names goes
/// first.
///
/// `is_copper` says whether a layer is copper, and gives `None` if the file defines no such layer.
pub fn copper_order(root: Element, is_copper: &dyn Fn(Name) -> Option<bool>) -> Vec<Name> {
    let named: FxHashSet<_> = in_frame(root, Tag::Step).into_iter().filter_map(stackup_ref).collect();
    let mut stackups = in_frame(root, Tag::Stackup);
    let mut groups = Groups::new(&stackups, is_copper);
    stackups.sort_by_key(|stackup| !stackup.name(Attr::Name).is_some_and(|name| named.contains(&name)));
    let builds = stackups.into_iter().flat_map(|stackup| groups.builds(stackup));
    let mut build = builds.min_by_key(|build| Reverse(build.copper.len())).unwrap_or_default();
    build.layers.iter().map(|&layer| reference(layer)).filter(|name| build.copper.remove(name)).collect()
}

/// The stack-up that a Step or StackupZone names. Before revision C only a NonstandardAttribute can.
fn stackup_ref(element: Element) -> Option<Name> {
    let mut attributes = children(element, Tag::NonstandardAttribute);
    element
        .name(Attr::StackupRef)
        .or_else(|| attributes.find(|named| named.str(Attr::Name) == Some(STACKUP_REF))?.name(Attr::Value))
}

/// The stack-ups of the design's steps. Steps and layers are matched with the document's by name.
pub fn stackups<'a>(root: Element<'a>, design: &'a Design) -> Stackups {
    let mut chooser = Chooser::new(root, design);
    let elements: FxHashMap<_, _> =
        in_frame(root, Tag::Step).into_iter().rev().filter_map(|step| Some((step.str(Attr::Name)?, step))).collect();
    let element_of = |step: &Step| elements.get(&design.names[step.name]).copied();

    let mut named: Vec<_> =
        design.steps.iter().map(|step| element_of(step).and_then(|element| chooser.named_by(element, step))).collect();
    share_with_panels(design, &mut named);
    let mut constructions = Vec::new();
    for (step, named) in design.steps.iter().zip(named) {
        let stackup = chooser.of_step(named, step);
        let zones = element_of(step).map(|element| chooser.zones(element, step, stackup)).unwrap_or_default();
        constructions.push(Construction { stackup, zones });
    }
    chooser.finish(constructions)
}

/// A panel and its boards are cut from one sheet, so one that names no stack-up has that of the other.
fn share_with_panels(design: &Design, named: &mut [Option<usize>]) {
    let boards = |id: StepId| design.steps[id].repeats.iter().map(|repeat| repeat.step.index());
    for panel in design.steps.ids() {
        named[panel.index()] = named[panel.index()].or_else(|| boards(panel).find_map(|board| named[board]));
    }
    for panel in design.steps.ids().rev() {
        for board in boards(panel) {
            named[board] = named[board].or(named[panel.index()]);
        }
    }
}

/// A Stackup element, expanded.
struct Listed<'a> {
    element: Element<'a>,
    builds: Vec<Build<'a>>,
    /// The first of the builds with the most copper.
    fullest: usize,
    /// The build of each step for which a group is named.
    of_steps: FxHashMap<&'a str, usize>,
}

impl<'a> Listed<'a> {
    fn new(element: Element<'a>, builds: Vec<Build<'a>>, steps: &FxHashSet<&str>) -> Self {
        let fullest = (0..builds.len()).min_by_key(|&index| Reverse(builds[index].copper.len())).unwrap_or(0);
        let mut of_steps = FxHashMap::default();
        for (index, build) in builds.iter().enumerate().rev() {
            // Altium calls a group `<step>_AllStackupLayers`, and a step's name may hold underscores.
            let group = build.groups.first().and_then(|group| group.str(Attr::Name)).unwrap_or_default();
            if let Some((step, _)) = group.rsplit_once('_').filter(|(step, _)| steps.contains(step)) {
                of_steps.insert(step, index);
            }
        }
        Self { element, builds, fullest, of_steps }
    }

    fn copper(&self) -> usize {
        self.builds[self.fullest].copper.len()
    }
}

struct Chooser<'a> {
    sources: Sources<'a>,
    listed: Vec<Listed<'a>>,
    by_name: FxHashMap<&'a str, usize>,
    /// The Stackups with the most copper, of which a step that names none has the first.
    fullest: Vec<usize>,
    finish: String,
    /// By Stackup and build; under `None`, the design's bare copper.
    made: FxHashMap<Option<(usize, usize)>, StackupId>,
    stackups: Table<Stackup>,
    warnings: Warnings,
}

impl<'a> Chooser<'a> {
    fn new(root: Element<'a>, design: &'a Design) -> Self {
        let layers = in_frame(root, Tag::Layer).into_iter().rev();
        let sources = Sources {
            design,
            levels: design.levels.entries().map(|(id, level)| (&design.names[level.name], id)).collect(),
            layers: layers.filter_map(|layer| Some((layer.name(Attr::Name)?, layer))).collect(),
            specs: Specs::new(&in_frame(root, Tag::Spec)),
        };
        let is_copper = |name: Name| {
            let level = sources.levels.get(&root.document().names[name]);
            level.map(|&level| design.levels[level].is_copper())
        };
        let elements = in_frame(root, Tag::Stackup);
        let mut groups = Groups::new(&elements, &is_copper);
        let steps = design.steps.iter().map(|step| &design.names[step.name]).collect();
        let listed: Vec<_> =
            elements.iter().map(|&stackup| Listed::new(stackup, groups.builds(stackup), &steps)).collect();
        let most = listed.iter().map(Listed::copper).max();
        let names = elements.iter().enumerate().rev();
        Self {
            by_name: names.filter_map(|(index, stackup)| Some((stackup.str(Attr::Name)?, index))).collect(),
            fullest: (0..listed.len()).filter(|&index| Some(listed[index].copper()) == most).collect(),
            finish: surface_finish(root),
            made: FxHashMap::default(),
            stackups: Table::default(),
            warnings: Warnings::default(),
            sources,
            listed,
        }
    }

    /// The Stackup that a Step or StackupZone names.
    fn named_by(&mut self, element: Element, step: &Step) -> Option<usize> {
        let name = stackup_ref(element).filter(|name| !name.is_empty())?;
        let name = &element.document().names[name];
        let found = self.by_name.get(name).copied();
        if found.is_none() {
            self.warnings.add(WarningKind::DanglingReference, step.position, format_args!("stack-up {name:?}"));
        }
        found
    }

    fn of_step(&mut self, named: Option<usize>, step: &Step) -> StackupId {
        let name = &self.sources.design.names[step.name];
        let named = named.or(self.by_name.get(name).copied());
        let Some(index) = named.or(self.fullest.first().copied()) else { return self.make(None, step.position) };
        let listed = &self.listed[index];
        let own = listed.of_steps.get(name).copied();
        let build = own.unwrap_or(listed.fullest);
        let guess = if named.is_none() && self.fullest.len() > 1 {
            Some(listed.element)
        } else if own.is_none() && listed.builds.iter().any(|other| is_rival(other, &listed.builds[build])) {
            listed.builds[build].groups.first().copied()
        } else {
            None
        };
        if let Some(guess) = guess {
            let taken = spelled(guess, Attr::Name);
            let subject = format_args!("the stack-up of step {name:?}, taken as {taken:?}");
            self.warnings.add(WarningKind::MissingValue, step.position, subject);
        }
        self.make(Some((index, build)), step.position)
    }

    fn zones(&mut self, element: Element, step: &Step, main: StackupId) -> Vec<Zone> {
        let mut zones = Vec::new();
        for zone in children(element, Tag::StackupZone) {
            let (name, outline) = (spelled(zone, Attr::Name), outline(zone));
            if outline.is_empty() {
                let subject = format_args!("zone {name:?} has no outline");
                self.warnings.add(WarningKind::DegenerateShape, step.position, subject);
                continue;
            }
            if children(zone, Tag::ZoneLayer).any(|layer| layer.child(Tag::Inset).is_some()) {
                let subject =
                    format_args!("the layers that reach into or stop short of zone {name:?}, which end at its edge");
                self.warnings.add(WarningKind::Approximated, step.position, subject);
            }
            let stackup = match self.named_by(zone, step) {
                Some(index) => self.make(Some((index, self.listed[index].fullest)), step.position),
                None => main,
            };
            zones.push(Zone { name, outline, stackup });
        }
        zones
    }

    /// Resolves a build once, however many steps and zones have it.
    fn make(&mut self, choice: Option<(usize, usize)>, position: Position) -> StackupId {
        if let Some(&id) = self.made.get(&choice) {
            return id;
        }
        let mut stackup = if let Some((index, build)) = choice {
            let Listed { element, builds, .. } = &self.listed[index];
            let is_only = self.listed.len() == 1 && builds.len() == 1;
            let (sources, warnings) = (&mut self.sources, &mut self.warnings);
            Stacker { sources, element: *element, position, warnings }.resolve(builds, build, is_only)
        } else {
            Stackup::of_copper(self.sources.design)
        };
        stackup.finish.clone_from(&self.finish);
        for reference in self.sources.specs.dangling.drain(..) {
            let subject = format_args!("specification {:?}", spelled(reference, Attr::Id));
            self.warnings.add(WarningKind::DanglingReference, position, subject);
        }
        let id = self.stackups.push(stackup);
        self.made.insert(choice, id);
        id
    }

    fn finish(mut self, constructions: Vec<Construction>) -> Stackups {
        if self.sources.specs.ran_out {
            self.warnings.add(WarningKind::Unrepresentable, Position::File, "layers' specifications beyond the limit");
        }
        Stackups { all: self.stackups, constructions, warnings: self.warnings.into_vec() }
    }
}

/// Whether another build has as much copper, but other layers or thicknesses.
fn is_rival(other: &Build, chosen: &Build) -> bool {
    let material = |layer: &Element| Some((reference(*layer), layer.number(Attr::Thickness).filter(|&t| t > 0.0)?));
    other.copper.len() == chosen.copper.len()
        && !other.layers.iter().filter_map(material).eq(chosen.layers.iter().filter_map(material))
}

/// The closed curves of a zone's Profile, each under its own Xform.
fn outline(zone: Element) -> Vec<Path> {
    let mut curves = Vec::new();
    for curve in children(zone, Tag::Profile).flat_map(Element::children) {
        let Some(mut path) = curve.path().filter(|path| path.points.len() > 2 || !path.bends.is_empty()).cloned()
        else {
            continue;
        };
        if !path.is_closed() {
            path.close();
        }
        if let Some(xform) = curve.child(Tag::Xform) {
            let number = |attr| xform.number(attr).unwrap_or(0.0);
            let offset = Point::new(number(Attr::XOffset), number(Attr::YOffset));
            let scale = xform.number(Attr::Scale).filter(|&scale| scale > 0.0).unwrap_or(1.0);
            let turn = Placement::new(Point::ORIGIN, number(Attr::Rotation), xform.flag(Attr::Mirror) == Some(true));
            path.transform(turn.mirror, |point| turn.apply((point + offset) * scale));
        }
        curves.push(path);
    }
    curves
}

/// Revision C states the finish in a Spec, and the earlier ones in the CadHeader.
fn surface_finish(root: Element) -> String {
    let in_specs = in_frame(root, Tag::Spec).into_iter().flat_map(|spec| children(spec, Tag::SurfaceFinish));
    let Some(finish) = in_specs.chain(in_frame(root, Tag::SurfaceFinish)).next() else { return String::new() };
    let named = finish.child(Tag::FinishType).and_then(|kind| kind.str(Attr::Name));
    let coded = finish.str(Attr::Type).filter(|&code| code != "OTHER");
    coded.or(named).or(finish.str(Attr::Comment)).unwrap_or_default().to_owned()
}
