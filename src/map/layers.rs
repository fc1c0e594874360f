//! Layers and levels.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::note::{Digest, Mark};
use super::{Back, Dialect, Forward};
use crate::ipc::xml::{self, LayerFunction, Polarity};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Function, Level, LevelId, Own, Restriction, Role, Side};
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

/// The LEP function of each layer function that has one. Going back, the first row of a function counts.
const FUNCTIONS: &[(LayerFunction, Function)] = &[
    (LayerFunction::Signal, Function::Signal),
    (LayerFunction::Conductor, Function::Signal),
    (LayerFunction::Mixed, Function::Signal),
    (LayerFunction::Condfoil, Function::Signal),
    (LayerFunction::Condfilm, Function::Signal),
    (LayerFunction::Plane, Function::Power),
    (LayerFunction::Plane, Function::Ground),
    (LayerFunction::Soldermask, Function::SolderMask),
    (LayerFunction::Solderpaste, Function::SolderPasteMask),
    (LayerFunction::Pastemask, Function::SolderPasteMask),
    (LayerFunction::Silkscreen, Function::Silkscreen),
    (LayerFunction::Legend, Function::Silkscreen),
    (LayerFunction::Glue, Function::GlueMask),
    (LayerFunction::Holefill, Function::HoleFill),
    (LayerFunction::Drill, Function::DrilledHoles),
    (LayerFunction::Rout, Function::DrilledHoles),
    (LayerFunction::Dielcore, Function::SheetDielectric),
    (LayerFunction::Dielpreg, Function::SheetDielectric),
    (LayerFunction::Dielbase, Function::SheetDielectric),
    (LayerFunction::Dieladhv, Function::SheetDielectric),
    (LayerFunction::Dielbondply, Function::SheetDielectric),
    (LayerFunction::Dielcoverlay, Function::SheetDielectric),
    (LayerFunction::Coatingnoncond, Function::Dielectric),
    (LayerFunction::Resistive, Function::DepositionComponents),
    (LayerFunction::Capacitive, Function::DepositionComponents),
    (LayerFunction::ComponentFormed, Function::DepositionComponents),
    (LayerFunction::BoardOutline, Function::SubstrateOutline),
    (LayerFunction::BoardOutline, Function::PanelOutline),
    (LayerFunction::Assembly, Function::ComponentOutline),
    (LayerFunction::Courtyard, Function::ComponentOutline),
    (LayerFunction::Component, Function::ComponentPlacement),
    (LayerFunction::ComponentTop, Function::ComponentPlacement),
    (LayerFunction::ComponentBottom, Function::ComponentPlacement),
    (LayerFunction::ComponentEmbedded, Function::ComponentPlacement),
    (LayerFunction::EmbeddedComponent, Function::ComponentPlacement),
    (LayerFunction::Pin, Function::PinPlacement),
    (LayerFunction::Landpattern, Function::PinPlacement),
    (LayerFunction::Document, Function::Annotation),
    (LayerFunction::Graphic, Function::Annotation),
    (LayerFunction::Boardfab, Function::Annotation),
    (LayerFunction::ThievingKeepInout, Function::TraceKeepout),
    // As IEC 61182-2 spells them.
    (LayerFunction::Diebase, Function::SheetDielectric),
    (LayerFunction::Diecore, Function::SheetDielectric),
    (LayerFunction::Diepreg, Function::SheetDielectric),
    (LayerFunction::Dieadhv, Function::SheetDielectric),
    (LayerFunction::DrillRoute, Function::DrilledHoles),
    (LayerFunction::Boardoutline, Function::SubstrateOutline),
];

#[derive(Default)]
pub struct Layers<'a> {
    by_name: FxHashMap<Name, LevelId>,
    own: FxHashMap<Own, LevelId>,
    scope: Scope,
    /// One for each level.
    facts: Vec<Layer<'a>>,
}

#[derive(Clone, Copy, Default)]
pub struct Layer<'a> {
    pub element: Option<Element<'a>>,
    pub negative: bool,
    pub side: Option<Side>,
    /// Whether the level has the very name that the source uses.
    keeps_name: bool,
}

impl<'a> Layers<'a> {
    /// The level that has this name in both files.
    pub fn find(&self, name: Name) -> Option<LevelId> {
        self.by_name.get(&name).copied().filter(|level| self.facts[level.index()].keeps_name)
    }

    pub fn get(&self, level: LevelId) -> Layer<'a> {
        self.facts[level.index()]
    }
}

/// Of what a Layer's `layerFunction` and `side` became.
pub fn level_digest(level: &Level) -> i32 {
    Digest::START.text(level.function.keyword()).text(level.side.map_or("", Side::as_str)).number()
}

/// Neither format has a layer function for most keep-outs, so exporters say it in the name.
fn keep_function(name: &str) -> Option<Function> {
    let name = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphabetic(), "");
    let [inside, outside] = match () {
        () if name.contains("via") => [Function::ViaKeepin, Function::ViaKeepout],
        () if ["place", "package", "component"].iter().any(|word| name.contains(word)) => {
            [Function::PlacementKeepin, Function::PlacementKeepout]
        }
        () => [Function::RoutingKeepin, Function::RoutingKeepout],
    };
    name.contains("keepout").then_some(outside).or(name.contains("keepin").then_some(inside))
}

/// The restriction that closed shapes on a level of this function impose.
pub fn keep_role(function: Function) -> Option<Role> {
    use Restriction::{Inside, None as Free, Outside};
    let [vias, components, traces] = match function {
        Function::RoutingKeepin => [Inside, Free, Inside],
        Function::RoutingKeepout => [Outside, Free, Outside],
        Function::TraceKeepin => [Free, Free, Inside],
        Function::TraceKeepout => [Free, Free, Outside],
        Function::ViaKeepin => [Inside, Free, Free],
        Function::ViaKeepout => [Outside, Free, Free],
        Function::PlacementKeepin => [Free, Inside, Free],
        Function::PlacementKeepout => [Free, Outside, Free],
        _ => return None,
    };
    Some(Role::Keep { vias, components, traces })
}

fn function_of(layer: xml::Layer, stated: Option<LayerFunction>, name: &str) -> Function {
    let function = FUNCTIONS.iter().find(|row| Some(row.0) == stated).map_or(Function::Undefined, |row| row.1);
    match function {
        Function::Power if ["GND", "GROUND"].iter().any(|word| name.to_ascii_uppercase().contains(word)) => {
            Function::Ground
        }
        // Its Profile would be taken for the board's.
        Function::SubstrateOutline if layer.child(Tag::Profile).is_some() => Function::Annotation,
        Function::Annotation | Function::Undefined | Function::TraceKeepout => keep_function(name).unwrap_or(function),
        _ => function,
    }
}

impl<'a> Forward<'a> {
    pub(super) fn map_layers(&mut self, layers: &[xml::Layer<'a>], stackups: &[Element<'a>]) {
        let mut copper = Vec::new();
        for &layer in layers {
            let name = layer.name().unwrap_or_default();
            if self.layers.by_name.contains_key(&name) {
                self.warn_of(WarningKind::DuplicateName, *layer, "layer", name);
                continue;
            }
            let stated = self.understood(*layer, Attr::LayerFunction, layer.layer_function());
            let function = function_of(layer, stated, &self.names[name]);
            let side = match (layer.side(), stated) {
                (Some(xml::Side::Top), _) | (None, Some(LayerFunction::ComponentTop)) => Some(Side::Top),
                (Some(xml::Side::Bottom), _) | (None, Some(LayerFunction::ComponentBottom)) => Some(Side::Bottom),
                _ => None,
            };
            let negative = self.understood(*layer, Attr::Polarity, layer.polarity()) == Some(Polarity::Negative);
            let level =
                self.add_level(name, function, Layer { element: Some(*layer), negative, side, keeps_name: false });
            self.layers.by_name.insert(name, level);
            if matches!(function, Function::Signal | Function::Power | Function::Ground) {
                copper.push(level);
            }
        }
        self.number_copper(copper, stackups);
    }

    fn add_level(&mut self, wanted: Name, function: Function, facts: Layer<'a>) -> LevelId {
        let name = self.layers.scope.claim(&mut self.design.names, wanted, "layer");
        self.layers.facts.push(Layer { keeps_name: name == wanted, ..facts });
        self.design.levels.push(Level { name, layer: 0, function, side: facts.side.filter(|_| function.takes_side()) })
    }

    /// Numbers the copper from the top: as a stack-up that lists all of it does, else by side and order.
    fn number_copper(&mut self, mut copper: Vec<LevelId>, stackups: &[Element]) {
        let side = |level: LevelId| self.layers.get(level).side;
        let listed = stackups.iter().map(|stackup| {
            let layers = super::catalog::stacked_layers(*stackup).into_iter().enumerate().rev();
            layers
                .filter_map(|(place, layer)| Some((self.layers.find(layer.layer_or_group_ref()?)?, place)))
                .collect::<FxHashMap<_, _>>()
        });
        match listed.into_iter().find(|places| copper.iter().all(|level| places.contains_key(level))) {
            Some(places) => copper.sort_by_key(|level| places[level]),
            None => copper.sort_by_key(|&level| side(level).map_or(1, |side| if side == Side::Top { 0 } else { 2 })),
        }
        if let [first, .., last] = copper[..]
            && (side(first), side(last)) == (Some(Side::Bottom), Some(Side::Top))
        {
            copper.reverse();
        }
        for (&id, number) in copper.iter().zip(1..) {
            let level = &mut self.design.levels[id];
            let is_outer = |side: &Side| number == if *side == Side::Top { 1 } else { copper.len() as u32 };
            (level.layer, level.side) = (number, level.side.filter(is_outer));
        }
    }

    pub(super) fn own_level(&mut self, own: Own) -> LevelId {
        if let Some(&level) = self.layers.own.get(&own) {
            return level;
        }
        let (name, function) = own.name_and_function();
        let name = self.design.names.intern(name);
        let level = self.add_level(name, function, Layer::default());
        self.layers.own.insert(own, level);
        level
    }

    /// The level of the element's `layerRef`, which is added if the file does not define it.
    pub(super) fn level_of(&mut self, element: Element) -> LevelId {
        let name = element.name(Attr::LayerRef).unwrap_or_default();
        if let Some(&level) = self.layers.by_name.get(&name) {
            return level;
        }
        self.warn_of(WarningKind::DanglingReference, element, "layer", name);
        let level = self.add_level(name, Function::Undefined, Layer::default());
        self.layers.by_name.insert(name, level);
        level
    }

    /// `layerRef`, if the level's name gives it back.
    pub(super) fn layer_blank(&self, level: LevelId) -> &'static [Attr] {
        if self.layers.get(level).keeps_name { &[Attr::LayerRef] } else { &[] }
    }

    pub(super) fn mark_layer(&mut self, level: LevelId) {
        self.mark(Mark::Layer, level.index() as i32 + 1);
    }
}

/// A layer of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Target {
    /// Its place among the layers.
    order: usize,
    pub name: Name,
}

/// The layer that each level's contents go on.
#[derive(Default)]
pub struct Targets {
    of_levels: Vec<Target>,
    unassigned: Option<Target>,
    mounting: FxHashMap<Side, Name>,
    /// Layers that stand for no level.
    added: Vec<Draft>,
    /// The layers that the source drew in negative.
    pub negative: FxHashSet<Name>,
}

impl Back<'_> {
    /// IPC-2581 has one layer for all the copper of a physical layer, where LEP may have several levels.
    pub(super) fn plan_layers(&mut self, root: &mut Draft) {
        let design = self.design;
        let by_name: FxHashMap<_, _> = design.levels.iter().map(|level| (level.name, level)).collect();
        root.visit_mut(&mut |layer| {
            if let Some(level) =
                layer.name(Attr::Name).filter(|_| layer.tag == Tag::Layer).and_then(|name| by_name.get(&name))
            {
                self.restore_layer(layer, level);
            }
        });
        let mut first_of_layer = FxHashMap::default();
        for (id, level) in self.design.levels.entries() {
            let own = Target { order: id.index(), name: level.name };
            let target = if level.is_copper() { *first_of_layer.entry(level.layer).or_insert(own) } else { own };
            if target != own {
                let (name, into) = (&self.design.names[level.name], &self.design.names[target.name]);
                self.warnings.add(
                    WarningKind::Renamed,
                    Position::File,
                    format_args!("level \"{name}\" joins layer \"{into}\""),
                );
            }
            self.targets.of_levels.push(target);
        }
    }

    fn restore_layer(&mut self, layer: &mut Draft, level: &Level) {
        if layer.name(Attr::Polarity).and_then(|word| Polarity::parse(&self.names()[word])) == Some(Polarity::Negative)
        {
            self.targets.negative.insert(level.name);
        }
        let has_new_function = layer.mark(Mark::Digest).is_some_and(|noted| noted != level_digest(level));
        // To become copper, or cease to be, is part of a new function.
        let is_implied = |noted| has_new_function && (noted == 0 || level.layer == 0);
        if layer.mark(Mark::Ordinal).is_some_and(|noted| noted != level.layer as i32 && !is_implied(noted)) {
            let subject = "a level's new physical layer number; the layers and the stack-up keep their order";
            self.warnings.add(WarningKind::Unrepresentable, Position::File, subject);
        }
        if has_new_function {
            self.warn_edited(Position::File, "a level's function or side");
            let fresh = self.fresh_layer(level);
            for attr in [Attr::LayerFunction, Attr::Side] {
                fresh.get(attr).into_iter().for_each(|value| layer.set(attr, value));
            }
        }
    }

    pub(super) fn target(&mut self, level: Option<LevelId>) -> Target {
        match (level, self.targets.unassigned) {
            (Some(level), _) => self.targets.of_levels[level.index()],
            (None, Some(target)) => target,
            (None, None) => {
                let target = self.add_layer("UNASSIGNED", LayerFunction::Document, xml::Side::None, None);
                *self.targets.unassigned.insert(target)
            }
        }
    }

    pub(super) fn add_layer(
        &mut self,
        name: &str,
        function: LayerFunction,
        side: xml::Side,
        child: Option<Draft>,
    ) -> Target {
        let wanted = self.intern(name);
        let name = self.layer_names.claim(self.builder.names_mut(), wanted, "layer");
        let layer = self.layer(name, function, side).holding(child);
        self.targets.added.push(layer);
        Target { order: self.design.levels.len() + self.targets.added.len(), name }
    }

    fn layer(&mut self, name: Name, function: LayerFunction, side: xml::Side) -> Draft {
        let [function, side, polarity] =
            [function.as_str(), side.as_str(), Polarity::Positive.as_str()].map(|word| self.intern(word));
        Draft::new(Tag::Layer)
            .with(Attr::Name, name)
            .with(Attr::LayerFunction, function)
            .with(Attr::Side, side)
            .with(Attr::Polarity, polarity)
    }

    /// The layer that a component on this side refers to.
    pub(super) fn mounting_layer(&mut self, side: Side) -> Name {
        if let Some(&name) = self.targets.mounting.get(&side) {
            return name;
        }
        let outer = self.design.levels.entries().find(|(_, level)| level.is_copper() && level.side == Some(side));
        let target = match (outer, side) {
            (Some((level, _)), _) => self.target(Some(level)),
            (None, Side::Top) => self.add_layer("COMPONENT_TOP", LayerFunction::ComponentTop, xml::Side::Top, None),
            (None, Side::Bottom) => {
                self.add_layer("COMPONENT_BOTTOM", LayerFunction::ComponentBottom, xml::Side::Bottom, None)
            }
        };
        *self.targets.mounting.entry(side).or_insert(target.name)
    }

    fn fresh_layer(&mut self, level: &Level) -> Draft {
        let stated = FUNCTIONS.iter().find(|row| row.1 == level.function).map(|row| row.0);
        let function = match stated {
            Some(LayerFunction::Plane) if level.is_copper() => LayerFunction::Plane,
            _ if level.is_copper() => LayerFunction::Conductor,
            Some(LayerFunction::Signal | LayerFunction::Plane) | None => {
                if level.function != Function::Undefined
                    && keep_function(&self.design.names[level.name]) != Some(level.function)
                {
                    let subject = format_args!("level function {}", level.function.keyword());
                    self.warnings.add(WarningKind::Approximated, Position::File, subject);
                }
                LayerFunction::Other
            }
            Some(function) => function,
        };
        let side = match level.side {
            Some(Side::Top) => xml::Side::Top,
            Some(Side::Bottom) => xml::Side::Bottom,
            None if level.layer > 0 || level.function == Function::SheetDielectric => xml::Side::Internal,
            None if level.function == Function::DrilledHoles => xml::Side::All,
            None => xml::Side::None,
        };
        self.layer(level.name, function, side)
    }

    /// The layers that the notes lack. `used` holds those that fresh elements refer to.
    pub(super) fn fresh_layers(
        &mut self,
        noted: &FxHashSet<Name>,
        used: &FxHashSet<Target>,
        all_fresh: bool,
    ) -> Vec<Draft> {
        let design = self.design;
        let mut copper = design.copper_levels().into_iter();
        let mut fresh = Vec::new();
        for slot in design.levels.iter().zip(design.levels.ids()) {
            // Copper keeps its places in the list, but in physical order.
            let id = if slot.0.is_copper() { copper.next().unwrap_or(slot.1) } else { slot.1 };
            let (level, target) = (&design.levels[id], self.target(Some(id)));
            let is_layer = (all_fresh || self.dialect == Dialect::Standard) && design.own(id).is_none();
            if target.name == level.name && !noted.contains(&level.name) && (is_layer || used.contains(&target)) {
                fresh.push(self.fresh_layer(level));
            }
        }
        fresh.append(&mut self.targets.added);
        fresh
    }
}
