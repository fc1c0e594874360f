//! Builds the scene from a design.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layers::{self, Overlay};
use super::scene::{Board, LayerId, Mark, Meaning, NetNameId, Scene, Thing, ThingId, ThingKind};
use super::symbol::{Paint, Placed, Symbols};
use super::{Request, facing, findings};
use crate::diff::readable;
use crate::geometry::{Bounds, Path, Placement, Point};
use crate::lep::{
    Catalog, Design, Drawn, HoleKind, Id, LevelId, Named, NetId, Owner, Shape, ShortNames, SiteId, Step, StepId,
};
use crate::names::Name;
use crate::report::reach_in_words;

/// The most grid steps across the scene, which keeps them exact in a renderer's 32-bit numbers.
const MOST_STEPS: f64 = 8e6;

pub(super) struct Composer<'a> {
    pub design: &'a Design,
    pub names: ShortNames<'a>,
    pub scene: Scene,
    pub symbols: Symbols<'a>,
    /// The step whose board is being drawn.
    pub step: StepId,
    /// The diagonal of the whole scene, in the design's unit.
    pub extent: f64,
    nets: FxHashMap<Name, NetNameId>,
    holes: FxHashMap<String, ThingId>,
    /// Shapes of figures and padstacks are met many times.
    known: FxHashMap<*const Shape, Option<Placed>>,
}

pub(super) fn compose(design: &Design, catalog: &Catalog, request: &Request) -> Scene {
    let (copies, extent) = lay_out(design);
    let steps_per_mm = 10_f64.powi((MOST_STEPS / (extent * design.unit.mm())).log10().floor().min(6.0) as i32);
    let scale = steps_per_mm * design.unit.mm();
    let names = ShortNames::new(design);
    let layers = layers::layers(design, &names, catalog, request);
    let board = |copies: Vec<Placement>| Board {
        copies: copies.into_iter().map(|copy| copy.map(|v| (v * scale).round())).collect(),
        marks: vec![Vec::new(); layers.len()],
    };
    let boards = copies.into_iter().map(board).collect();
    let (symbols, things, nets) = Default::default();
    let scene = Scene { steps_per_mm, symbols, layers, boards, things, nets, framed: Vec::new() };
    let (nets, holes, known) = Default::default();
    let symbols = Symbols::new(design, scale);
    let mut composer = Composer { design, names, scene, symbols, step: Id::new(0), extent, nets, holes, known };

    for (id, step) in design.steps.entries() {
        composer.step = id;
        let pins = composer.add_parts(step, catalog);
        composer.add_outline(step);
        composer.add_artwork(
            step,
            &pins,
            &facing::levels_that_show(&composer.scene.boards[id.index()], design, request),
        );
        composer.add_holes(step, &pins);
        composer.add_slots(step, &pins);
    }
    if let Some(diff) = request.diff {
        composer.add_differences(diff);
    }
    if let Some(report) = request.findings {
        findings::mark(&mut composer, report);
    }
    facing::turn_over_mirrored_copies(&mut composer.scene, design);
    if request.levels.is_empty() {
        layers::show_enough(&mut composer.scene, design);
    }
    if composer.scene.shown().is_empty() {
        composer.add_notice("Nothing to draw");
    }
    Scene { symbols: composer.symbols.into_table(), ..composer.scene }
}

/// Every copy of each step, and the diagonal of them all. Steps that no panel holds stand side by side.
fn lay_out(design: &Design) -> (Vec<Vec<Placement>>, f64) {
    let mut boxes: Vec<Bounds> = Vec::new();
    for step in design.steps.iter() {
        let mut bounds = Bounds::of(step.components.iter().map(|component| component.placement.at));
        design.draw_step(step, &mut |drawn| bounds = bounds.union(drawn.bounds()));
        let holes = design.holes(step).map(|(_, hole)| Bounds::of([hole.at]).grown(hole.diameter / 2.0));
        let repeats = step.repeats.iter().map(|repeat| repeat.placement.apply_bounds(boxes[repeat.step.index()]));
        boxes.push(holes.chain(repeats).fold(bounds, Bounds::union));
    }
    // A file without steps still needs a board, for the notice that says so.
    let mut copies = vec![Vec::new(); design.steps.len().max(1)];
    let mut all = Bounds::EMPTY;
    for id in design.top_steps() {
        let own = boxes[id.index()];
        let shift = if all.is_empty() || own.is_empty() { 0.0 } else { all.max.x + 0.1 * own.size().x - own.min.x };
        let placement = Placement::moved(Point::new(shift, 0.0));
        design.each_copy(id, placement, &mut |step, placement| copies[step.index()].push(placement));
        all = all.union(placement.apply_bounds(own));
    }
    let extent = all.size().length();
    (copies, if extent > 0.0 { extent } else { 100.0 / design.unit.mm() })
}

impl<'a> Composer<'a> {
    pub fn mark(&mut self, layer: LayerId, symbol: Option<Placed>, placement: Placement, meaning: Meaning) {
        let Some((symbol, inner)) = symbol else { return };
        let scale = self.scene.steps_per_mm * self.design.unit.mm();
        let placement = inner.then(placement).map(|v| (v * scale).round() + 0.0);
        self.scene.boards[self.step.index()].marks[layer.index()].push(Mark { symbol, placement, meaning });
    }

    /// Marks paths that are in the step's coordinates.
    pub fn trace(&mut self, overlay: Overlay, paths: &[Path], paint: Paint, meaning: Meaning) {
        let symbol = self.symbols.paths(paths, paint);
        self.mark(overlay.id(self.design), symbol, Placement::IDENTITY, meaning);
    }

    pub fn net(&mut self, step: &Step, net: Option<NetId>) -> Option<NetNameId> {
        let name = step.nets[net?].name;
        Some(*self.nets.entry(name).or_insert_with(|| self.scene.nets.push(self.names.of(Named::Net, name).to_owned())))
    }

    fn add_outline(&mut self, step: &Step) {
        let curves: Vec<_> = self.design.outline(step).cloned().collect();
        self.trace(Overlay::Substrate, &curves, Paint::EvenOdd, Meaning::default());
        self.trace(Overlay::Outline, &curves, Paint::Hairline, Meaning::default());
    }

    fn add_artwork(&mut self, step: &'a Step, pins: &FxHashMap<SiteId, ThingId>, wanted: &[LevelId]) {
        let design = self.design;
        let outline: FxHashSet<*const Path> = design.outline(step).map(std::ptr::from_ref).collect();
        design.draw_step(step, &mut |drawn| {
            let thing = if let Owner::Site(site) = drawn.owner { pins.get(&site).copied() } else { None };
            let meaning = Meaning { net: self.net(step, drawn.net), thing };
            if matches!(drawn.shape, Shape::Curve(path, _) if outline.contains(&std::ptr::from_ref(path))) {
                return;
            }
            if let Some(level) = drawn.level.filter(|level| wanted.is_empty() || wanted.contains(level)) {
                self.add_shape(Id::new(level.index()), &drawn, meaning);
            }
        });
    }

    fn add_shape(&mut self, layer: LayerId, drawn: &Drawn<'a>, meaning: Meaning) {
        let symbol = *self.known.entry(drawn.shape).or_insert_with(|| self.symbols.shape(drawn.shape));
        self.mark(layer, symbol, drawn.placement, meaning);
    }

    fn add_holes(&mut self, step: &Step, pins: &FxHashMap<SiteId, ThingId>) {
        let (design, last_layer) = (self.design, self.design.last_layer());
        for (site, hole) in design.holes(step) {
            let (first, last) = hole.span;
            let through = hole.blind_span(last_layer).is_none();
            let span = if through { String::new() } else { format!(", layers {first} to {last}") };
            let kind = if hole.kind == HoleKind::Backdrill { "back drill" } else { plating(hole.plated) };
            let name = format!("{} mm {kind}{span}", readable(hole.diameter * design.unit.mm()));
            let meaning = Meaning { net: self.net(step, step.sites[site].net), thing: pins.get(&site).copied() };
            let circle = Path::circle(hole.at, hole.diameter / 2.0);
            let border = std::slice::from_ref(&circle);
            if hole.kind == HoleKind::Backdrill {
                // Only its rim, since it would hide the land on the side that it spares.
                let thing = Some(self.hole_named(name));
                self.trace(Overlay::Backdrills, border, Paint::Hairline, Meaning { net: None, thing });
            } else {
                self.add_opening(border, name, through, hole.plated, meaning);
            }
            // A drill layer shows which of the holes are its own.
            if !design.levels[hole.level].is_copper() {
                let rim = self.symbols.paths([&circle], Paint::Hairline);
                self.mark(Id::new(hole.level.index()), rim, Placement::IDENTITY, Meaning::default());
            }
        }
    }

    fn add_slots(&mut self, step: &Step, pins: &FxHashMap<SiteId, ThingId>) {
        for slot in self.design.slots(step) {
            let mut name = format!("{} {}", plating(slot.plated), if slot.is_cavity() { "cavity" } else { "slot" });
            if slot.partial {
                name += &format!(", {}", reach_in_words(self.design, slot.reach));
            }
            let thing = slot.site.and_then(|site| pins.get(&site).copied());
            let meaning = Meaning { net: self.net(step, slot.net), thing };
            let border: Vec<_> = [slot.outline].into_iter().chain(slot.islands).collect();
            self.add_opening(&border, name, !slot.partial, slot.plated, meaning);
        }
    }

    fn hole_named(&mut self, name: String) -> ThingId {
        let new = |name: &String| self.scene.things.push(Thing::new(ThingKind::Hole, name));
        *self.holes.entry(name).or_insert_with_key(new)
    }

    /// `border` is its edge, and then those of its islands.
    fn add_opening(&mut self, border: &[Path], name: String, through: bool, plated: bool, mut meaning: Meaning) {
        meaning.thing = meaning.thing.or_else(|| Some(self.hole_named(name)));
        let paint = if border.len() > 1 { Paint::EvenOdd } else { Paint::NonZero };
        self.trace(if through { Overlay::Holes } else { Overlay::BlindHoles }, border, paint, meaning);
        if !plated {
            self.trace(Overlay::Outline, border, Paint::Hairline, Meaning::default());
        }
    }

    /// Says in the picture why it is empty.
    fn add_notice(&mut self, text: &str) {
        let symbol = self.symbols.text(text, Point::new(self.extent, 0.0), Placement::IDENTITY);
        self.step = Id::new(0);
        self.scene.boards[0].copies = vec![Placement::IDENTITY];
        self.mark(Overlay::Outline.id(self.design), symbol, Placement::IDENTITY, Meaning::default());
    }
}

fn plating(plated: bool) -> &'static str {
    if plated { "plated" } else { "unplated" }
}
