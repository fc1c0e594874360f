//! Steps, which are LEP Definitions (3.3.2.12) or Panel Definitions (3.3.2.20).

use rustc_hash::{FxHashMap, FxHashSet};

use super::carry::held;
use super::derived::shapes_digest;
use super::draft::Draft;
use super::features::{Artwork, Entry};
use super::note::{Key, Mark};
use super::sites::Sites;
use super::{Back, Dialect, Forward};
use crate::error::ErrorKind;
use crate::geometry::{Path, Placement, Point, Region};
use crate::ipc::xml;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Item, LevelId, Own, Step, StepId, Value};
use crate::limits;
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

/// The order of a Step's children in every revision, up to its LayerFeatures.
const CHILDREN: &[Tag] = &[
    Tag::BooleanAttribute,
    Tag::DoubleAttribute,
    Tag::IntegerAttribute,
    Tag::OptionAttribute,
    Tag::TextAttribute,
    Tag::NonstandardAttribute,
    Tag::PadStack,
    Tag::PadStackDef,
    Tag::Route,
    Tag::Datum,
    Tag::Profile,
    Tag::StepRepeat,
    Tag::Package,
    Tag::Component,
    Tag::VplPackage,
    Tag::VplComponent,
    Tag::LogicalNet,
    Tag::PhyNetGroup,
    Tag::LayerFeature,
];

/// A Step element, and the anchor of the element that holds it.
pub type Source<'a> = (Element<'a>, i32);

/// What mapping the steps has to remember from one to the next.
struct Progress<'a> {
    sources: Vec<Source<'a>>,
    mapped: Vec<Option<StepId>>,
    /// Each step's Datum.
    datums: Vec<Option<Element<'a>>>,
    scope: Scope,
    /// The outline of each layer that has its own, drawn in the first step.
    layer_outlines: Option<FxHashMap<LevelId, Vec<Path>>>,
    /// For each mapped step, how many shapes it shows with all its copies.
    sizes: Vec<u64>,
    /// Likewise how many steps deep each is, itself included.
    depths: Vec<usize>,
}

impl<'a> Forward<'a> {
    pub(super) fn map_steps(&mut self, sources: &[Source<'a>]) {
        for (&(element, _), key) in sources.iter().zip(1..) {
            if let Some(name) = element.name(Attr::Name).filter(|name| !name.is_empty()) {
                self.step_keys.entry(name).or_insert(key);
            }
        }
        for (&(element, _), key) in sources.iter().zip(1..) {
            element.all::<xml::Package>().for_each(|package| self.map_package(package, key));
        }
        let scope = Scope::reserving(self.step_keys.keys().copied());
        let mut progress = Progress {
            sources: sources.to_vec(),
            mapped: vec![None; sources.len()],
            datums: sources.iter().map(|(step, _)| step.child(Tag::Datum)).collect(),
            scope,
            layer_outlines: None,
            sizes: Vec::new(),
            depths: Vec::new(),
        };
        (0..sources.len()).for_each(|index| self.map_after_its_boards(index, &mut Vec::new(), &mut progress));
    }

    fn repeated(&self, repeat: Element) -> Option<usize> {
        self.step_keys.get(&repeat.name(Attr::StepRef)?).map(|&key| key as usize - 1)
    }

    /// `panels` holds the steps that wait for this one.
    fn map_after_its_boards(&mut self, index: usize, panels: &mut Vec<usize>, progress: &mut Progress<'a>) {
        let element = progress.sources[index].0;
        let name = element.str(Attr::Name).unwrap_or_default();
        if panels.contains(&index) {
            self.fail(ErrorKind::Content, element.position(), format!("step \"{name}\" repeats itself"));
        } else if panels.len() >= limits::DEPTH / 4 {
            self.fail_too_deep(element.position());
        }
        if progress.mapped[index].is_some() || self.has_failed() {
            return;
        }
        panels.push(index);
        for repeat in element.children().filter(|child| child.tag() == Tag::StepRepeat) {
            self.repeated(repeat).into_iter().for_each(|board| self.map_after_its_boards(board, panels, progress));
        }
        panels.pop();
        if !self.has_failed() {
            let step = self.map_step(index, progress);
            self.check_size(&step, progress);
            progress.mapped[index] = Some(self.design.steps.push(step));
        }
    }

    fn map_step(&mut self, index: usize, progress: &mut Progress<'a>) -> Step {
        let ((element, anchor), key) = (progress.sources[index], index as Key + 1);
        let mut step = Step { position: element.position(), ..Step::default() };
        // The children that turn out to have no LEP object, and so stay in the step's note.
        let mut unmapped = FxHashSet::default();
        self.nets.enter_step();
        self.list_parts(element.all(), key);
        for repeat in element.all::<xml::StepRepeat>() {
            let board =
                self.repeated(*repeat).and_then(|board| Some((progress.mapped[board]?, progress.datums[board])));
            board.is_none().then(|| {
                self.warn_of(WarningKind::DanglingReference, *repeat, "step", repeat.step_ref().unwrap_or_default())
            });
            if !board.is_some_and(|board| self.map_repeat(repeat, progress.datums[index], board, &mut step.repeats)) {
                unmapped.insert(repeat.index());
            }
        }
        let mut artwork = self.draw_step(element, &step, &mut unmapped, progress);
        self.wire_pads(&artwork.sites);
        unmapped.extend(
            element
                .all::<xml::LogicalNet>()
                .filter(|&net| !self.map_logical_net(net, &mut artwork.sites))
                .map(|net| net.index()),
        );
        self.wire_phy_nets(element, &mut artwork.sites);
        self.wire_by_position(element, &mut artwork.sites);
        self.finish_parts(&artwork.sites, element.name(Attr::Name).unwrap_or_default(), &mut step);
        step.items = std::mem::take(&mut self.canvas).pieces.into_iter().map(|piece| piece.item).collect();
        let bonds: Vec<_> = element
            .children()
            .filter(|child| child.tag() == Tag::Port)
            .filter_map(|port| self.wire_bond(port, &step))
            .collect();
        step.items.extend(bonds);
        self.key_derived_nets(&step.items);
        step.name = self.step_name(element, key, &mut progress.scope);
        let mut properties = vec![self.step_note(element, &step, anchor, &unmapped), self.key_record(key)];
        properties.append(&mut artwork.loose);
        (step.properties, step.nets) = (self.set_of(&properties), self.finish_nets());
        self.parts.leave_step();
        step
    }

    /// Puts the step's outlines and true artwork on the canvas, and gathers its pads and holes.
    fn draw_step(
        &mut self,
        element: Element<'a>,
        step: &Step,
        unmapped: &mut FxHashSet<u32>,
        progress: &mut Progress,
    ) -> Artwork<'a> {
        let mut outline = Vec::new();
        if element.child(Tag::Profile).is_some() {
            let level = self.own_level(if step.repeats.is_empty() { Own::Outline } else { Own::PanelOutline });
            outline = self.draw_profiles(element, level);
        }
        let of_layers = &*progress.layer_outlines.get_or_insert_with(|| {
            let layers: Vec<_> =
                self.design.levels.ids().filter_map(|level| Some((level, self.layers.get(level).element?))).collect();
            layers.into_iter().map(|(level, layer)| (level, self.draw_profiles(layer, level))).collect()
        });
        let mut artwork = Artwork { sites: Sites::with_definitions(element), ..Artwork::default() };
        let children = |tag| element.children().filter(move |child| child.tag() == tag);
        unmapped.extend(
            children(Tag::PadStack)
                .filter(|&stack| !self.map_pad_stack(stack, &mut artwork.sites))
                .map(|stack| stack.index()),
        );
        children(Tag::Route).for_each(|route| self.draw_route(route));
        children(Tag::LayerFeature).for_each(|layer| self.map_layer_feature(layer, &mut artwork));
        artwork.sites.adopt_stray_holes();
        self.resolve_polarity(&mut artwork, element.position(), |this, level| {
            let own = of_layers.get(&level).filter(|curves| !curves.is_empty() && step.repeats.is_empty());
            // Each board on a panel brings its own plane, whose antipads the panel's must not fill.
            let mut boards = Vec::new();
            this.trace_boards(&step.repeats, Placement::IDENTITY, step.position, &mut boards);
            let ground = Region::even_odd(own.unwrap_or(&outline), this.tolerance);
            Region::difference_of(ground.rings(), &boards, this.tolerance)
        });
        artwork
    }

    fn step_name(&mut self, element: Element, key: Key, scope: &mut Scope) -> Name {
        let stated = element.name(Attr::Name).unwrap_or_default();
        if self.step_keys.get(&stated) == Some(&key) {
            return stated;
        }
        let name = scope.claim(&mut self.design.names, stated, "step");
        let kind = if stated.is_empty() { WarningKind::MissingValue } else { WarningKind::DuplicateName };
        self.warnings.add(
            kind,
            element.position(),
            format_args!("a step's name, written as \"{}\"", &self.design.names[name]),
        );
        name
    }

    fn step_note(
        &mut self,
        element: Element<'a>,
        step: &Step,
        anchor: i32,
        unmapped: &FxHashSet<u32>,
    ) -> crate::lep::PropertyId {
        let note = self.begin(element, held(&[(Attr::Name, step.name.into())]));
        self.mark(Mark::In, anchor);
        self.mark(Mark::Digest, shapes_digest(&step.items, |properties| properties == self.derived));
        if element.name(Attr::Name) != Some(step.name) {
            self.mark_with(Mark::Written, Value::String(step.name));
        }
        self.children(element, |this, child| {
            use Tag::*;
            let is_mapped = matches!(
                child.tag(),
                Profile | StepRepeat | Package | Component | LogicalNet | LayerFeature | PadStack
            );
            (!is_mapped || unmapped.contains(&child.index())).then(|| this.whole(child))
        });
        self.end(note)
    }

    fn fail_too_deep(&mut self, position: Position) {
        self.fail(ErrorKind::Limit, position, format!("steps nest more than {} deep", limits::DEPTH / 4));
    }

    /// Refuses a step that would swamp whatever expands it.
    fn check_size(&mut self, step: &Step, progress: &mut Progress) {
        let size = |items: &[Item]| {
            items.iter().fold(1_u64, |sum, item| sum.saturating_add(self.figures.shapes_in(&item.shape)))
        };
        let mut packages = FxHashMap::default();
        let parts = step.components.iter().map(|part| {
            *packages.entry(part.package).or_insert_with(|| size(&self.design.packages[part.package].items))
        });
        let sites = step.sites.iter().map(|site| size(&self.design.padstacks[site.padstack].lands));
        let copies = step.repeats.iter().map(|copy| progress.sizes[copy.step.index()]);
        let total = parts.chain(sites).chain(copies).fold(size(&step.items), u64::saturating_add);
        progress.sizes.push(total);
        let depth = 1 + step.repeats.iter().map(|copy| progress.depths[copy.step.index()]).max().unwrap_or(0);
        progress.depths.push(depth);
        if depth > limits::DEPTH / 4 {
            self.fail_too_deep(step.position);
        } else if total > limits::EXPANDED_SHAPES {
            self.fail(
                ErrorKind::Limit,
                step.position,
                format!("a step expands to more than {} shapes", limits::EXPANDED_SHAPES),
            );
        }
    }
}

/// A Step that is ready to be written.
pub struct Planned<'a> {
    pub draft: Draft,
    step: &'a Step,
    pub features: Vec<Entry<'a>>,
    pins: Vec<Option<(Name, Name)>>,
}

impl<'a> Back<'a> {
    /// Works out every step, in the source's order, and the Profiles of the layers.
    pub(super) fn plan_steps(&mut self, layer_profiles: &mut FxHashMap<Name, Vec<Draft>>) -> Vec<Planned<'a>> {
        let design = self.design;
        let drafts: Vec<_> = design.steps.iter().map(|step| self.step_draft(step)).collect();
        let datums: Vec<_> =
            drafts.iter().map(|draft| draft.child(Tag::Datum).map_or(Point::ORIGIN, Draft::point)).collect();
        let mut planned = Vec::new();
        for ((id, step), mut draft) in design.steps.entries().zip(drafts) {
            let components: Vec<_> =
                step.components.iter().map(|component| self.restore_component(component)).collect();
            let ref_des: Vec<_> =
                components.iter().map(|component| component.name(Attr::RefDes).unwrap_or_default()).collect();
            let mut pins = vec![None; step.sites.len()];
            for (component, &name) in step.components.iter().zip(&ref_des).rev() {
                for (pin, model) in component.pins.iter().zip(&design.packages[component.package].pins).rev() {
                    pin.site.into_iter().for_each(|site| pins[site.index()] = Some((name, model.number)));
                }
            }
            for (level, profiles) in self.restore_profiles(step) {
                match level {
                    Some(_) => layer_profiles.entry(self.target(level).name).or_default().extend(profiles),
                    None => draft.children.extend(profiles),
                }
            }
            draft.children.extend(self.restore_pad_stacks(step, &pins));
            draft.children.extend(self.restore_repeats(id, &datums));
            draft.children.extend(components);
            draft.children.extend(self.restore_nets(step, &ref_des));
            planned.push(Planned { draft, step, features: self.gather_features(step), pins });
        }
        self.share_out_packages(&mut planned);
        let is_empty = |planned: &Planned| planned.features.is_empty() && planned.draft.children.len() == 1;
        planned.retain(|planned| !(self.is_derived(planned.step.properties) && is_empty(planned)));
        planned.sort_by_key(|planned| self.key(planned.step.properties).unwrap_or(Key::MAX));
        planned
    }

    fn step_draft(&mut self, step: &Step) -> Draft {
        let noted = self.noted(step.properties, &[Tag::Step]);
        let digest = shapes_digest(&step.items, |properties| self.is_derived(properties));
        if noted.as_ref().is_some_and(|noted| noted.mark(Mark::Digest) != Some(digest)) {
            self.warn_of_derived(step.position);
        }
        let mut draft =
            noted.unwrap_or_else(|| Draft::new(Tag::Step).holding([Draft::new(Tag::Datum).at(Point::ORIGIN)]));
        draft.restore_name(Attr::Name, step.name);
        draft.children.extend(self.foreign_attributes(step.properties, step.position));
        if self.dialect == Dialect::Standard {
            dissolve_routes(&mut draft);
        }
        draft
    }

    /// Puts each package in the step that it came from, else in the first that uses it.
    fn share_out_packages(&mut self, planned: &mut [Planned]) {
        let by_key: FxHashMap<_, _> = planned
            .iter()
            .enumerate()
            .filter_map(|(n, planned)| Some((self.key(planned.step.properties)?, n)))
            .collect();
        let uses = planned
            .iter()
            .enumerate()
            .rev()
            .flat_map(|(n, planned)| planned.step.components.iter().map(move |part| (part.package, n)));
        let first_user: FxHashMap<_, _> = uses.collect();
        for (id, package) in self.design.packages.entries() {
            let Some((draft, key)) = self.restore_package(package) else { continue };
            let home =
                key.and_then(|key| by_key.get(&key)).or(first_user.get(&id)).copied().or(key.is_none().then_some(0));
            home.and_then(|home| planned.get_mut(home))
                .into_iter()
                .for_each(|planned| planned.draft.children.push(draft.clone()));
        }
        if let Some(first) = planned.first_mut() {
            first.draft.children.extend(self.unplaced_padstacks());
        }
    }

    pub(super) fn emit_step(&mut self, Planned { mut draft, step, features, pins }: Planned<'a>) {
        draft.arrange(CHILDREN);
        let after = draft.children.split_off(draft.children.partition_point(|child| CHILDREN.contains(&child.tag)));
        self.open(&mut draft);
        draft.children.into_iter().for_each(|child| self.emit(child));
        self.emit_features(step, &features, &pins);
        after.into_iter().for_each(|child| self.emit(child));
        self.builder.close();
    }
}

/// The standard no longer has Route, but its LayerFeatures can stand in the step.
fn dissolve_routes(step: &mut Draft) {
    for route in step.children.extract_if(.., |child| child.tag == Tag::Route).collect::<Vec<_>>() {
        let net = route.get(Attr::Net);
        for mut layer in route.children {
            layer.all_mut(Tag::Set).zip(net.into_iter().cycle()).for_each(|(set, net)| set.fill_or_add(Attr::Net, net));
            step.children.push(layer);
        }
    }
}
