//! Chooses the Layer that each level's contents go on, and makes those that the notes lack.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Span;
use super::functions::{keep_function, layer_function, level_digest};
use crate::ipc::xml::{self, LayerFunction, Polarity};
use crate::ipc::{Attr, Tag};
use crate::lep::{Function, Hole, Level, LevelId, Side};
use crate::map::context::{Back, Dialect};
use crate::map::notes::{Draft, Mark};
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

/// A layer of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OutputLayer {
    /// Its place among the layers.
    order: usize,
    pub name: Name,
}

#[derive(Default)]
pub struct OutputLayers {
    of_levels: Vec<OutputLayer>,
    /// For shapes that have no level.
    unassigned: Option<OutputLayer>,
    mounting: FxHashMap<Side, Name>,
    /// Layers that stand for no level.
    added: Vec<Draft>,
    names: Scope,
    /// The layers that the source drew in negative.
    negative: FxHashSet<Name>,
    /// The one span of each level's holes, or none if they differ.
    hole_spans: FxHashMap<LevelId, Option<Span>>,
    added_drill_layers: FxHashMap<Span, OutputLayer>,
    added_keep_layers: FxHashMap<String, OutputLayer>,
    /// The layers that need their Span stated.
    needed_spans: FxHashMap<Name, Span>,
}

impl OutputLayers {
    /// Also brings the noted Layers under `root` up to date with their levels.
    pub fn plan(cx: &mut Back, root: &mut Draft) -> Self {
        let design = cx.design;
        let mut this =
            Self { names: Scope::reserving(design.levels.iter().map(|level| level.name)), ..Self::default() };
        let by_name: FxHashMap<_, _> = design.levels.iter().map(|level| (level.name, level)).collect();
        root.visit_sections(&mut |layer| {
            if layer.tag == Tag::Layer
                && let Some(level) = layer.name(Attr::Name).and_then(|name| by_name.get(&name))
            {
                this.restore_layer(cx, layer, level);
            }
        });
        this.join_copper(cx);
        for hole in design.padstacks.iter().flat_map(|padstack| &padstack.holes) {
            let span = this.hole_spans.entry(hole.level).or_insert(Some(hole.span));
            *span = span.filter(|&span| span == hole.span);
        }
        this
    }

    pub fn is_negative(&self, layer: OutputLayer) -> bool {
        self.negative.contains(&layer.name)
    }

    pub fn of_level(&self, level: LevelId) -> OutputLayer {
        self.of_levels[level.index()]
    }

    /// IPC-2581 has one layer for all the copper of a physical layer, where LEP may have several levels.
    fn join_copper(&mut self, cx: &mut Back) {
        let mut first_of_layer = FxHashMap::default();
        for (id, level) in cx.design.levels.entries() {
            let own = OutputLayer { order: id.index(), name: level.name };
            let layer = if level.is_copper() { *first_of_layer.entry(level.layer).or_insert(own) } else { own };
            if layer != own {
                let (name, into) = (&cx.design.names[level.name], &cx.design.names[layer.name]);
                cx.warnings.add(
                    WarningKind::Renamed,
                    Position::File,
                    format_args!("level \"{name}\" joins layer \"{into}\""),
                );
            }
            self.of_levels.push(layer);
        }
    }

    fn restore_layer(&mut self, cx: &mut Back, layer: &mut Draft, level: &Level) {
        let polarity = layer.name(Attr::Polarity).and_then(|word| Polarity::parse(&cx.names()[word]));
        if polarity == Some(Polarity::Negative) && level.function != Function::SolderMask {
            self.negative.insert(level.name);
        }
        let has_new_function = layer.mark(Mark::Digest).is_some_and(|noted| noted != level_digest(level));
        // To become copper, or cease to be, is part of a new function.
        let is_implied = |noted| has_new_function && (noted == 0 || level.layer == 0);
        if layer.mark(Mark::Ordinal).is_some_and(|noted| noted != level.layer as i32 && !is_implied(noted)) {
            let subject = "a level's new physical layer number; the layers and the stack-up keep their order";
            cx.warnings.add(WarningKind::Unrepresentable, Position::File, subject);
        }
        if has_new_function {
            cx.warn_edited(Position::File, "a level's function or side");
            let fresh = fresh_layer(cx, level);
            for attr in [Attr::LayerFunction, Attr::Side] {
                if let Some(value) = fresh.get(attr) {
                    layer.set(attr, value);
                }
            }
        }
    }

    /// The layer for something that may have no level.
    pub fn layer_for(&mut self, cx: &mut Back, level: Option<LevelId>) -> OutputLayer {
        match (level, self.unassigned) {
            (Some(level), _) => self.of_levels[level.index()],
            (None, Some(layer)) => layer,
            (None, None) => {
                let layer = self.add_layer(cx, "UNASSIGNED", LayerFunction::Document, xml::Side::None, None);
                *self.unassigned.insert(layer)
            }
        }
    }

    pub fn add_layer(
        &mut self,
        cx: &mut Back,
        name: &str,
        function: LayerFunction,
        side: xml::Side,
        span: Option<Draft>,
    ) -> OutputLayer {
        let wanted = cx.intern(name);
        let name = self.names.claim(cx.builder.names_mut(), wanted, "layer");
        let layer = layer_element(cx, name, function, side).holding(span);
        self.added.push(layer);
        OutputLayer { order: cx.design.levels.len() + self.added.len(), name }
    }

    /// The layer that a component on this side refers to.
    pub fn mounting_layer(&mut self, cx: &mut Back, side: Side) -> Name {
        if let Some(&name) = self.mounting.get(&side) {
            return name;
        }
        let outer = cx.design.levels.entries().find(|(_, level)| level.is_copper() && level.side == Some(side));
        let layer = match (outer, side) {
            (Some((level, _)), _) => self.of_level(level),
            (None, Side::Top) => self.add_layer(cx, "COMPONENT_TOP", LayerFunction::ComponentTop, xml::Side::Top, None),
            (None, Side::Bottom) => {
                self.add_layer(cx, "COMPONENT_BOTTOM", LayerFunction::ComponentBottom, xml::Side::Bottom, None)
            }
        };
        *self.mounting.entry(side).or_insert(layer.name)
    }

    /// The layers that the notes lack. `used` holds those that fresh elements refer to.
    pub fn fresh_layers(
        &mut self,
        cx: &mut Back,
        noted: &FxHashSet<Name>,
        used: &FxHashSet<OutputLayer>,
        all_fresh: bool,
    ) -> Vec<Draft> {
        let design = cx.design;
        let mut copper = design.copper_levels().into_iter();
        let mut fresh = Vec::new();
        for (listed, level) in design.levels.entries() {
            // Copper keeps its places in the list, but in physical order.
            let id = if level.is_copper() { copper.next().unwrap_or(listed) } else { listed };
            let (level, layer) = (&design.levels[id], self.of_level(id));
            let is_layer = (all_fresh || cx.dialect == Dialect::Standard) && design.own(id).is_none();
            if layer.name == level.name && !noted.contains(&level.name) && (is_layer || used.contains(&layer)) {
                fresh.push(fresh_layer(cx, level));
            }
        }
        fresh.append(&mut self.added);
        fresh
    }

    /// A drill layer whose Span is the hole's: its own level if that will do.
    pub fn drill_layer(&mut self, cx: &mut Back, hole: &Hole) -> OutputLayer {
        let level = &cx.design.levels[hole.level];
        let is_drill_layer = level.function == Function::DrilledHoles && cx.design.own(hole.level).is_none();
        if is_drill_layer && self.hole_spans.get(&hole.level) == Some(&Some(hole.span)) {
            self.needed_spans.insert(level.name, hole.span);
            return self.of_level(hole.level);
        }
        if cx.is_foreign && !self.added_drill_layers.contains_key(&hole.span) {
            let subject = format_args!("a drill layer for the holes from layer {} to {}", hole.span.0, hole.span.1);
            cx.warnings.add(WarningKind::Supplied, Position::File, subject);
        }
        self.added_drill_layer(cx, hole.span)
    }

    /// A drill layer that stands for no level, with this Span.
    pub fn added_drill_layer(&mut self, cx: &mut Back, span: Span) -> OutputLayer {
        if let Some(&layer) = self.added_drill_layers.get(&span) {
            return layer;
        }
        let (name, element) = (format!("DRILL_{}-{}", span.0, span.1), self.span_element(cx, span));
        let layer = self.add_layer(cx, &name, LayerFunction::Drill, xml::Side::All, element);
        *self.added_drill_layers.entry(span).or_insert(layer)
    }

    /// A document layer on the side of `level`, whose name says what is kept in or out there.
    pub fn keep_layer(&mut self, cx: &mut Back, name: String, level: &Level) -> OutputLayer {
        if let Some(&layer) = self.added_keep_layers.get(&name) {
            return layer;
        }
        let layer = self.add_layer(cx, &name, LayerFunction::Document, side_of(level), None);
        *self.added_keep_layers.entry(name).or_insert(layer)
    }

    /// States the layer's Span if holes were put on it that rely on it.
    pub fn complete_span(&mut self, cx: &mut Back, layer: &mut Draft) {
        let span = layer.name(Attr::Name).and_then(|name| self.needed_spans.get(&name).copied());
        if layer.child(Tag::Span).is_none() {
            layer.children.extend(span.and_then(|span| self.span_element(cx, span)));
        }
    }

    pub fn span_element(&self, cx: &Back, (first, last): Span) -> Option<Draft> {
        let name_of = |number| {
            let (id, _) = cx.design.levels.entries().find(|(_, level)| level.is_copper() && level.layer == number)?;
            Some(self.of_level(id).name)
        };
        Some(Draft::new(Tag::Span).with(Attr::FromLayer, name_of(first)?).with(Attr::ToLayer, name_of(last)?))
    }
}

fn layer_element(cx: &mut Back, name: Name, function: LayerFunction, side: xml::Side) -> Draft {
    let [function, side, polarity] =
        [function.as_str(), side.as_str(), Polarity::Positive.as_str()].map(|word| cx.intern(word));
    Draft::new(Tag::Layer)
        .with(Attr::Name, name)
        .with(Attr::LayerFunction, function)
        .with(Attr::Side, side)
        .with(Attr::Polarity, polarity)
}

fn fresh_layer(cx: &mut Back, level: &Level) -> Draft {
    let function = match layer_function(level.function) {
        Some(LayerFunction::Plane) if level.is_copper() => LayerFunction::Plane,
        _ if level.is_copper() => LayerFunction::Conductor,
        Some(LayerFunction::Signal | LayerFunction::Plane) | None => {
            if level.function != Function::Undefined
                && keep_function(&cx.design.names[level.name]) != Some(level.function)
            {
                let subject = format_args!("level function {}", level.function.keyword());
                cx.warnings.add(WarningKind::Approximated, Position::File, subject);
            }
            LayerFunction::Other
        }
        Some(function) => function,
    };
    layer_element(cx, level.name, function, side_of(level))
}

fn side_of(level: &Level) -> xml::Side {
    match level.side {
        Some(Side::Top) => xml::Side::Top,
        Some(Side::Bottom) => xml::Side::Bottom,
        None if level.layer > 0 || level.function == Function::SheetDielectric => xml::Side::Internal,
        None if level.function == Function::DrilledHoles => xml::Side::All,
        None => xml::Side::None,
    }
}
