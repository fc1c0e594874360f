//! Makes a level of each Layer, and numbers the copper.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Span;
use super::functions::function_of;
use crate::catalog::copper_order;
use crate::ipc::xml::{self, LayerFunction, Polarity};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Function, Level, LevelId, Own, Side};
use crate::map::context::Forward;
use crate::names::{Name, Scope};
use crate::warning::WarningKind;

#[derive(Default)]
pub struct Layers<'a> {
    by_name: FxHashMap<Name, LevelId>,
    own: FxHashMap<Own, LevelId>,
    scope: Scope,
    /// One for each level.
    sources: Vec<SourceLayer<'a>>,
    /// The span of a hole through the whole board.
    pub through: Span,
}

/// What the source says of a level.
#[derive(Clone, Copy, Default)]
pub struct SourceLayer<'a> {
    pub element: Option<Element<'a>>,
    pub negative: bool,
    pub side: Option<Side>,
    /// Whether the level has the very name that the source uses.
    keeps_name: bool,
}

impl<'a> Layers<'a> {
    pub fn map(cx: &mut Forward, elements: impl Iterator<Item = Element<'a>>) -> Self {
        let (mut this, mut copper) = (Self::default(), Vec::new());
        for layer in elements.filter_map(Element::cast::<xml::Layer>) {
            if let Some(level) = this.map_layer(cx, layer)
                && matches!(cx.design.levels[level].function, Function::Signal | Function::Power | Function::Ground)
            {
                copper.push(level);
            }
        }
        this.sort_copper(&mut copper, cx.document.root());
        let last = copper.len() as u32;
        for (id, number) in copper.into_iter().zip(1..) {
            let level = &mut cx.design.levels[id];
            let is_outer = |side: &Side| number == if *side == Side::Top { 1 } else { last };
            (level.layer, level.side) = (number, level.side.filter(is_outer));
        }
        this.through = (last.min(1), last);
        this
    }

    fn map_layer(&mut self, cx: &mut Forward, layer: xml::Layer<'a>) -> Option<LevelId> {
        let name = layer.name().unwrap_or_default();
        if self.by_name.contains_key(&name) {
            cx.warn_of(WarningKind::DuplicateName, *layer, "layer", name);
            return None;
        }
        let stated = cx.understood(*layer, Attr::LayerFunction, layer.layer_function());
        let function = function_of(layer, stated, &cx.names[name]);
        let side = match (layer.side(), stated) {
            (Some(xml::Side::Top), _) | (None, Some(LayerFunction::ComponentTop)) => Some(Side::Top),
            (Some(xml::Side::Bottom), _) | (None, Some(LayerFunction::ComponentBottom)) => Some(Side::Bottom),
            _ => None,
        };
        let mut negative = cx.understood(*layer, Attr::Polarity, layer.polarity()) == Some(Polarity::Negative);
        // IEC 61182-2 allows only copper to be negative. A mask is often called so because it shows its openings.
        if negative && function == Function::SolderMask {
            negative = false;
            cx.warn_of(
                WarningKind::Contradiction,
                *layer,
                "the shapes are taken as the openings of negative mask",
                name,
            );
        } else if negative && matches!(function, Function::SolderPasteMask | Function::Silkscreen) {
            cx.warn_of(WarningKind::Contradiction, *layer, "the shapes are taken as the gaps of negative print", name);
        }
        let source = SourceLayer { element: Some(*layer), negative, side, keeps_name: false };
        Some(self.add_source_level(cx, name, function, source))
    }

    fn add_source_level(
        &mut self,
        cx: &mut Forward,
        name: Name,
        function: Function,
        source: SourceLayer<'a>,
    ) -> LevelId {
        let level = self.add_level(cx, name, function, source);
        self.by_name.insert(name, level);
        if self.get(level).keeps_name {
            cx.keys.add_layer(name, level);
        }
        level
    }

    fn add_level(&mut self, cx: &mut Forward, wanted: Name, function: Function, source: SourceLayer<'a>) -> LevelId {
        let name = self.scope.claim(&mut cx.design.names, wanted, "layer");
        self.sources.push(SourceLayer { keeps_name: name == wanted, ..source });
        cx.design.levels.push(Level { name, layer: 0, function, side: source.side.filter(|_| function.takes_side()) })
    }

    /// Sorts the copper from the top, as the stack-up does. What that does not list goes by side and order.
    fn sort_copper(&self, copper: &mut [LevelId], root: Element) {
        let side = |level: LevelId| self.get(level).side;
        copper.sort_by_key(|&level| match side(level) {
            Some(Side::Top) => 0,
            None => 1,
            Some(Side::Bottom) => 2,
        });
        let all: FxHashSet<_> = copper.iter().copied().collect();
        let stacked = copper_order(root, &|name| Some(all.contains(&self.find(name)?)));
        let stacked: Vec<_> = stacked.into_iter().filter_map(|name| self.find(name)).collect();
        let listed: FxHashSet<_> = stacked.iter().copied().collect();
        let places: Vec<_> = (0..copper.len()).filter(|&place| listed.contains(&copper[place])).collect();
        // A list of only some layers that starts at the bottom must not turn those over among the rest.
        let is_upside_down = places.iter().map(|&place| &copper[place]).eq(stacked.iter().rev());
        if places.len() == copper.len() || !is_upside_down {
            for (place, level) in places.into_iter().zip(stacked) {
                copper[place] = level;
            }
        }
        if let [first, .., last] = copper[..]
            && (side(first), side(last)) == (Some(Side::Bottom), Some(Side::Top))
        {
            copper.reverse();
        }
    }

    /// The level that has this name in both files.
    pub fn find(&self, name: Name) -> Option<LevelId> {
        self.by_name.get(&name).copied().filter(|level| self.sources[level.index()].keeps_name)
    }

    pub fn get(&self, level: LevelId) -> SourceLayer<'a> {
        self.sources[level.index()]
    }

    /// The level of a Layer, unless an earlier Layer has its name.
    pub fn mapped_level(&self, layer: Element) -> Option<LevelId> {
        let level = self.find(layer.name(Attr::Name)?)?;
        (self.get(level).element?.index() == layer.index()).then_some(level)
    }

    pub fn own_level(&mut self, cx: &mut Forward, own: Own) -> LevelId {
        if let Some(&level) = self.own.get(&own) {
            return level;
        }
        let (name, function) = own.name_and_function();
        let name = cx.design.names.intern(name);
        let level = self.add_level(cx, name, function, SourceLayer::default());
        self.own.insert(own, level);
        level
    }

    /// The level of the element's `layerRef`, which is added if the file does not define it.
    pub fn level_of(&mut self, cx: &mut Forward, element: Element) -> LevelId {
        let name = element.name(Attr::LayerRef).unwrap_or_default();
        if let Some(&level) = self.by_name.get(&name) {
            return level;
        }
        cx.warn_of(WarningKind::DanglingReference, element, "layer", name);
        self.add_source_level(cx, name, Function::Undefined, SourceLayer::default())
    }

    /// `layerRef`, if the level's name gives it back.
    pub fn held_reference(&self, level: LevelId) -> &'static [Attr] {
        if self.get(level).keeps_name { &[Attr::LayerRef] } else { &[] }
    }

    /// The Span element of a level's Layer.
    pub fn span_element(&self, level: LevelId) -> Option<Element<'a>> {
        self.get(level).element?.child(Tag::Span)
    }

    pub fn span(&self, cx: &mut Forward, span: Element) -> Span {
        let from = self.span_end(cx, span, Attr::FromLayer).unwrap_or(self.through.0);
        let to = self.span_end(cx, span, Attr::ToLayer).unwrap_or(self.through.1);
        (from.min(to), from.max(to))
    }

    fn span_end(&self, cx: &mut Forward, span: Element, attr: Attr) -> Option<u32> {
        let name = span.name(attr).unwrap_or_default();
        let Some(level) = self.find(name) else {
            if name.is_empty() {
                let (end, face) = if attr == Attr::FromLayer { ("fromLayer", "top") } else { ("toLayer", "bottom") };
                cx.warn(WarningKind::MissingValue, span, format_args!("a Span's {end}, taken as the {face} copper"));
                return None;
            }
            cx.warn_of(WarningKind::DanglingReference, span, "layer", name);
            return None;
        };
        match (cx.design.levels[level].layer, self.get(level).side) {
            (0, Some(Side::Top)) => Some(self.through.0),
            (0, Some(Side::Bottom)) => Some(self.through.1),
            (0, None) => {
                let subject = format_args!("a Span that ends on \"{}\", taken to reach the surface", &cx.names[name]);
                cx.warn(WarningKind::Approximated, span, subject);
                None
            }
            (layer, _) => Some(layer),
        }
    }
}
