//! Steps, which are LEP Definitions (3.3.2.12) or Panel Definitions (3.3.2.20).

use rustc_hash::{FxHashMap, FxHashSet};

use super::panels::{map_repeat, trace_boards};
use super::profiles::draw_profiles;
use super::uncounted::{Array, warn_of_uncounted_copies};
use crate::error::ErrorKind;
use crate::geometry::{Path, Placement, Region};
use crate::ipc::{Attr, Element, Tag, xml};
use crate::lep::{Item, LevelId, Own, PropertyId, Repeat, Step, StepId, Value};
use crate::limits;
use crate::map::artwork::{Library, Painter};
use crate::map::connectivity::{Connections, PadGroups, Padstacks, connect, find_backdrills};
use crate::map::context::Forward;
use crate::map::edits::{key_derived_nets, shapes_digest};
use crate::map::features::{StepDrawing, complete_edge, cut_rout_layers, resolve_polarity, wire_bond};
use crate::map::layers::Layers;
use crate::map::notes::{Key, Mark, held};
use crate::map::parts::{Parts, StepParts};
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

/// How deep steps may repeat one another. Figures, padstacks and packages nest further inside.
const STEP_DEPTH: usize = limits::DEPTH / 4;

/// The indices of a Step's children that turn out to have no LEP object, and so stay in its note.
type Unmapped = FxHashSet<u32>;

/// Maps the steps of one file.
pub struct Steps<'s, 'a> {
    cx: &'s mut Forward<'a>,
    layers: &'s mut Layers<'a>,
    library: &'s mut Library<'a>,
    parts: &'s mut Parts,
    padstacks: Padstacks,
    /// The names of the steps that another repeats.
    on_panels: rustc_hash::FxHashSet<Name>,
    /// A step's key is its place here, counted from 1.
    sources: Vec<Source<'a>>,
    names: Scope,
    /// The outline of each layer that has its own, drawn in the first step.
    layer_outlines: Option<FxHashMap<LevelId, Vec<Path>>>,
    /// For each mapped step, how many shapes it shows with all its copies.
    sizes: Vec<u64>,
    /// Likewise how many steps deep each is, itself included.
    depths: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Source<'a> {
    element: Element<'a>,
    /// The anchor of its container.
    anchor: i32,
    datum: Option<Element<'a>>,
    mapped: Option<StepId>,
}

impl<'s, 'a> Steps<'s, 'a> {
    pub fn new(
        cx: &'s mut Forward<'a>,
        layers: &'s mut Layers<'a>,
        library: &'s mut Library<'a>,
        parts: &'s mut Parts,
        elements: Vec<(Element<'a>, i32)>,
    ) -> Self {
        let (mut sources, mut names) = (Vec::new(), Vec::new());
        for ((element, anchor), key) in elements.into_iter().zip(1..) {
            if let Some(name) = element.name(Attr::Name).filter(|name| !name.is_empty()) {
                cx.keys.add_step(name, key);
                names.push(name);
            }
            sources.push(Source { element, anchor, datum: element.child(Tag::Datum), mapped: None });
        }
        let repeats = sources.iter().flat_map(|source| source.element.all::<xml::StepRepeat>());
        Self {
            on_panels: repeats.filter_map(|repeat| repeat.step_ref()).collect(),
            cx,
            layers,
            library,
            parts,
            padstacks: Padstacks::default(),
            sources,
            names: Scope::reserving(names),
            layer_outlines: None,
            sizes: Vec::new(),
            depths: Vec::new(),
        }
    }

    pub fn map_all(mut self) {
        // A component may use the package of any step, so all packages come first.
        let mut painter = Painter::new(self.cx, self.library);
        for (source, key) in self.sources.iter().zip(1..) {
            for package in source.element.all::<xml::Package>() {
                self.parts.packages.add(&mut painter, self.layers, package, key);
            }
        }
        for index in 0..self.sources.len() {
            self.map_after_its_boards(index, &mut Vec::new());
        }
    }

    /// The index of the step that a StepRepeat places.
    fn repeated(&self, repeat: Element) -> Option<usize> {
        self.cx.keys.step(repeat.name(Attr::StepRef)?).map(|key| key as usize - 1)
    }

    /// `panels` holds the steps that wait for this one.
    fn map_after_its_boards(&mut self, index: usize, panels: &mut Vec<usize>) {
        let Source { element, mapped, .. } = self.sources[index];
        if panels.contains(&index) {
            let name = element.str(Attr::Name).unwrap_or_default();
            self.cx.fail(ErrorKind::Content, element.position(), format!("step \"{name}\" repeats itself"));
        } else if panels.len() >= STEP_DEPTH {
            self.fail_too_deep(element.position());
        }
        if mapped.is_some() || self.cx.has_failed() {
            return;
        }
        panels.push(index);
        for repeat in element.children().filter(|child| child.tag() == Tag::StepRepeat) {
            if let Some(board) = self.repeated(repeat) {
                self.map_after_its_boards(board, panels);
            }
        }
        panels.pop();
        if !self.cx.has_failed() {
            let step = self.map_step(index);
            self.sources[index].mapped = Some(self.cx.design.steps.push(step));
        }
    }

    /// The passes over one step, in order.
    fn map_step(&mut self, index: usize) -> Step {
        let (source, key) = (self.sources[index], index as Key + 1);
        let (element, mut unmapped) = (source.element, Unmapped::default());
        self.cx.keys.enter_step();
        let mut step_parts = StepParts::list(self.cx, self.layers, self.parts, element, key);
        let (repeats, arrays) = self.map_repeats(source, &mut unmapped);
        let (items, groups, loose) = self.draw(element, &repeats, &mut unmapped);
        let Connections { sites, pins, logical_nets } =
            connect(self.cx, self.layers, &mut self.padstacks, self.parts, &mut step_parts, &groups, element);
        unmapped.extend(&logical_nets.nameless);
        let components = step_parts.components(self.cx, self.parts, &mut self.library.figures, element, pins);
        let mut step = Step { items, sites, components, repeats, position: element.position(), ..Step::default() };
        for port in element.children().filter(|child| child.tag() == Tag::Port) {
            let bond = wire_bond(self.cx, self.layers, &step_parts, &logical_nets, port, &step);
            step.items.extend(bond);
        }
        key_derived_nets(self.cx, &step.items);
        step.name = self.unique_name(element, key);
        let mut properties = vec![self.note(source, &step, &unmapped), self.cx.notes().key_record(key)];
        properties.extend(loose);
        step.properties = self.cx.set_of(&properties);
        step.nets = logical_nets.into_nets(self.cx);
        self.check_size(&step);
        if !self.cx.has_failed() {
            warn_of_uncounted_copies(self.cx, &step, &arrays);
        }
        step
    }

    fn map_repeats(&mut self, panel: Source<'a>, unmapped: &mut Unmapped) -> (Vec<Repeat>, Vec<Array<'a>>) {
        let (mut repeats, mut arrays) = (Vec::new(), Vec::new());
        for repeat in panel.element.all::<xml::StepRepeat>() {
            let array = match self.repeated(*repeat).map(|board| self.sources[board]) {
                Some(Source { mapped: Some(board), datum, .. }) => {
                    map_repeat(self.cx, repeat, panel.datum, (board, datum), &mut repeats)
                }
                _ => {
                    self.cx.warn_of(
                        WarningKind::DanglingReference,
                        *repeat,
                        "step",
                        repeat.step_ref().unwrap_or_default(),
                    );
                    None
                }
            };
            if array.is_none() {
                unmapped.insert(repeat.index());
            }
            arrays.extend(array);
        }
        (repeats, arrays)
    }

    /// The step's outlines and true artwork, its pads and holes, and the chains of what draws nothing.
    fn draw(
        &mut self,
        element: Element<'a>,
        repeats: &[Repeat],
        unmapped: &mut Unmapped,
    ) -> (Vec<Item>, PadGroups<'a>, Vec<PropertyId>) {
        let is_on_panel = element.name(Attr::Name).is_some_and(|name| self.on_panels.contains(&name));
        let mut painter = Painter::new(self.cx, self.library);
        let mut outline = Vec::new();
        if element.child(Tag::Profile).is_some() {
            let level =
                self.layers.own_level(painter.cx, if repeats.is_empty() { Own::Outline } else { Own::PanelOutline });
            outline = draw_profiles(&mut painter, element, level);
        }
        let of_layers = &*self.layer_outlines.get_or_insert_with(|| draw_layer_profiles(&mut painter, self.layers));
        let mut drawing = StepDrawing::new(painter, self.layers, element);
        let children = |tag| element.children().filter(move |child| child.tag() == tag);
        for stack in children(Tag::PadStack) {
            if !drawing.groups.add_pad_stack(&mut drawing.painter, drawing.layers, stack) {
                unmapped.insert(stack.index());
            }
        }
        for route in children(Tag::Route) {
            drawing.draw_route(route);
        }
        for layer in children(Tag::LayerFeature) {
            drawing.draw_layer_feature(layer);
        }
        drawing.groups.adopt_stray_holes();
        drawing.groups.warn_of_unplaced_holes(drawing.painter.cx);
        find_backdrills(drawing.painter.cx, drawing.layers, &mut drawing.groups, element);
        complete_edge(&mut drawing, &mut outline, !repeats.is_empty());
        resolve_polarity(&mut drawing, element.position(), |cx, level| {
            let own = of_layers.get(&level).filter(|curves| !curves.is_empty() && repeats.is_empty());
            // Each board on a panel brings its own plane, whose antipads the panel's must not fill.
            let mut boards = Vec::new();
            trace_boards(cx, repeats, Placement::IDENTITY, element.position(), &mut boards);
            let ground = Region::even_odd(own.unwrap_or(&outline), cx.tolerance);
            Region::difference_of(ground.rings(), &boards, cx.tolerance)
        });
        cut_rout_layers(&mut drawing, &outline, is_on_panel);
        let items = drawing.painter.canvas.pieces.into_iter().map(|piece| piece.item).collect();
        (items, drawing.groups, drawing.loose)
    }

    fn unique_name(&mut self, element: Element, key: Key) -> Name {
        let stated = element.name(Attr::Name).unwrap_or_default();
        if self.cx.keys.step(stated) == Some(key) {
            return stated;
        }
        let name = self.names.claim(&mut self.cx.design.names, stated, "step");
        let kind = if stated.is_empty() { WarningKind::MissingValue } else { WarningKind::DuplicateName };
        let subject = format_args!("a step's name, written as \"{}\"", &self.cx.design.names[name]);
        self.cx.warnings.add(kind, element.position(), subject);
        name
    }

    fn note(&mut self, source: Source, step: &Step, unmapped: &Unmapped) -> PropertyId {
        use Tag::*;
        let digest = shapes_digest(&step.items, |properties| properties == self.cx.derived);
        let mut note = self.cx.note(source.element, held(&[(Attr::Name, step.name.into())]));
        note.mark(Mark::In, source.anchor);
        note.mark(Mark::Digest, digest);
        if source.element.name(Attr::Name) != Some(step.name) {
            note.mark_with(Mark::Written, Value::String(step.name));
        }
        note.end_without(|child| {
            matches!(child.tag(), Profile | StepRepeat | Package | Component | LogicalNet | LayerFeature | PadStack)
                && !unmapped.contains(&child.index())
        })
    }

    fn fail_too_deep(&mut self, position: Position) {
        self.cx.fail(ErrorKind::Limit, position, format!("steps nest more than {STEP_DEPTH} deep"));
    }

    /// Refuses a step that would swamp whatever expands it.
    fn check_size(&mut self, step: &Step) {
        let size = |items: &[Item]| {
            items.iter().fold(1_u64, |sum, item| sum.saturating_add(self.library.figures.shapes_in(&item.shape)))
        };
        let mut packages = FxHashMap::default();
        let parts = step.components.iter().map(|part| {
            *packages.entry(part.package).or_insert_with(|| size(&self.cx.design.packages[part.package].items))
        });
        let sites = step.sites.iter().map(|site| size(&self.cx.design.padstacks[site.padstack].lands));
        let copies = step.repeats.iter().map(|copy| self.sizes[copy.step.index()]);
        let total = parts.chain(sites).chain(copies).fold(size(&step.items), u64::saturating_add);
        self.sizes.push(total);
        let depth = 1 + step.repeats.iter().map(|copy| self.depths[copy.step.index()]).max().unwrap_or(0);
        self.depths.push(depth);
        if depth > STEP_DEPTH {
            self.fail_too_deep(step.position);
        } else if total > limits::EXPANDED_SHAPES {
            self.cx.fail(
                ErrorKind::Limit,
                step.position,
                format!("a step expands to more than {} shapes", limits::EXPANDED_SHAPES),
            );
        }
    }
}

fn draw_layer_profiles<'a>(painter: &mut Painter<'_, 'a>, layers: &Layers<'a>) -> FxHashMap<LevelId, Vec<Path>> {
    let mut outlines = FxHashMap::default();
    for level in painter.cx.design.levels.ids() {
        if let Some(layer) = layers.get(level).element {
            outlines.insert(level, draw_profiles(painter, layer, level));
        }
    }
    outlines
}
