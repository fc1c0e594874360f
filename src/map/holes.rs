//! Hole and LayerHole.

use rustc_hash::FxHashMap;

use super::carry::held;
use super::draft::Draft;
use super::features::{Artwork, Set};
use super::layers::Target;
use super::note::Record;
use super::sites::{Place, Sites};
use super::xform::XY;
use super::{Back, Forward};
use crate::geometry::{Bounds, BoxIndex, Placement, Point, Tolerance};
use crate::ipc::xml::{self, LayerFunction, PlatingStatus};
use crate::ipc::{Attr, Element, Tag, Value};
use crate::lep::{self, Design, Function, Hole, LevelId, NetId, PropertyId, Side, Site};
use crate::names::{Name, Names};
use crate::warning::WarningKind;

/// The first and last physical layer.
type Span = (u32, u32);

/// One real hole, however often the source states it.
pub struct Drilled<'a> {
    pub element: Element<'a>,
    pub at: Point,
    pub diameter: f64,
    pub status: PlatingStatus,
    /// None if the source does not say, which means right through.
    pub span: Option<Span>,
    pub level: Option<LevelId>,
    /// The elements that state it, each with its place and layer.
    pub noted: Vec<(Element<'a>, Place, Option<LevelId>)>,
}

impl Drilled<'_> {
    pub fn is_via(&self) -> bool {
        matches!(self.status, PlatingStatus::Via | PlatingStatus::ViaCapped)
    }

    pub fn is_plated(&self) -> bool {
        self.status != PlatingStatus::Nonplated
    }

    pub fn pierces_plated(&self, layer: u32) -> bool {
        self.is_plated() && layer > 0 && self.span.is_none_or(|(first, last)| (first..=last).contains(&layer))
    }

    pub fn is_same(&self, other: &Self, tolerance: Tolerance) -> bool {
        let is_near = |distance: f64| distance <= tolerance.same_place;
        is_near(self.at.distance(other.at))
            && is_near((self.diameter - other.diameter).abs())
            && self.span.zip(other.span).is_none_or(|(a, b)| a == b)
    }
}

impl Sites<'_> {
    /// The stack and index of a hole that is this one again.
    pub fn same_hole(&self, hole: &Drilled, tolerance: Tolerance) -> Option<(usize, usize)> {
        let in_stack =
            |stack: usize| self.stacks[stack].holes.iter().take(64).position(|other| other.is_same(hole, tolerance));
        self.at(hole.at, tolerance).find_map(|stack| Some((stack, in_stack(stack)?)))
    }

    /// Gives each hole that stands alone to the through-hole pin whose off-centre pads lie around it.
    pub fn adopt_stray_holes(&mut self) {
        let is_stray = |stack: &super::sites::Stack| stack.pads.is_empty() && !stack.via;
        if !self.stacks.iter().any(is_stray) {
            return;
        }
        let pins = self
            .stacks
            .iter()
            .enumerate()
            .filter(|(_, stack)| stack.pin.is_some() && stack.holes.is_empty() && stack.has_copper);
        let pins = BoxIndex::new(pins.map(|(n, stack)| (n, stack.bounds)));
        for stray in 0..self.stacks.len() {
            let (stack, net) = (&self.stacks[stray], self.stacks[stray].net);
            if !is_stray(stack) || net.is_none() {
                continue;
            }
            let around = pins.meeting(Bounds::of([stack.placement.at])).take(16);
            if let Some(pin) =
                around.filter(|&pin| self.stacks[pin].net == net && self.stacks[pin].holes.is_empty()).min()
            {
                self.stacks[pin].holes = std::mem::take(&mut self.stacks[stray].holes);
            }
        }
    }
}

/// The attributes of a hole that its padstack and instance hold.
fn slots(hole: &Hole, site: &Site, names: &mut Names, tolerance: Tolerance) -> [(Attr, Value); 4] {
    let is_centred = hole.at == Point::ORIGIN;
    let at = if is_centred { site.placement.at } else { site.placement.apply(hole.at).map(|v| tolerance.restored(v)) };
    let status = match hole.plated {
        true if site.via => PlatingStatus::Via,
        true => PlatingStatus::Plated,
        false => PlatingStatus::Nonplated,
    };
    [
        (Attr::X, at.x.into()),
        (Attr::Y, at.y.into()),
        (Attr::Diameter, hole.diameter.into()),
        (Attr::PlatingStatus, names.intern(status.as_str()).into()),
    ]
}

/// A hole's part of a [`Record::Spans`].
pub fn span_values(hole: &Hole) -> [lep::Value; 2] {
    [hole.span.0, hole.span.1].map(|layer| lep::Value::Integer(layer as i32))
}

pub fn through(design: &Design) -> Span {
    (design.last_layer().min(1), design.last_layer())
}

impl<'a> Forward<'a> {
    pub(super) fn plating(&mut self, element: Element) -> PlatingStatus {
        let stated = element.str(Attr::PlatingStatus).and_then(PlatingStatus::parse);
        stated.unwrap_or_else(|| {
            self.warn(WarningKind::MissingValue, element, "a platingStatus, taken as PLATED");
            PlatingStatus::Plated
        })
    }

    /// Whether what is cut on this level stops short of either side.
    pub(super) fn is_partial(&mut self, level: LevelId) -> bool {
        let span = self.layers.get(level).element.and_then(|layer| layer.child(Tag::Span));
        span.is_some_and(|span| self.span(span) != self.through)
    }

    fn span(&mut self, span: Element) -> Span {
        let [from, to] = [Attr::FromLayer, Attr::ToLayer].map(|attr| {
            let name = span.name(attr).unwrap_or_default();
            let Some(level) = self.layers.find(name) else {
                self.warn_of(WarningKind::DanglingReference, span, "layer", name);
                return None;
            };
            match (self.design.levels[level].layer, self.layers.get(level).side) {
                (0, Some(Side::Top)) => Some(self.through.0),
                (0, Some(Side::Bottom)) => Some(self.through.1),
                (0, None) => {
                    let subject =
                        format_args!("a Span that ends on \"{}\", taken to reach the surface", &self.names[name]);
                    self.warn(WarningKind::Approximated, span, subject);
                    None
                }
                (layer, _) => Some(layer),
            }
        });
        let (from, to) = (from.unwrap_or(self.through.0), to.unwrap_or(self.through.1));
        (from.min(to), from.max(to))
    }

    pub(super) fn drilled(
        &mut self,
        element: Element<'a>,
        span: Option<Element>,
        level: Option<LevelId>,
    ) -> Drilled<'a> {
        if element.str(Attr::Type).is_some_and(|shape| !shape.trim().eq_ignore_ascii_case("CIRCLE")) {
            self.warn(WarningKind::Approximated, element, "a square hole, which LEP readers see as round");
        }
        let (at, diameter) = (self.required_point(element, XY), self.required(element, Attr::Diameter).abs());
        Drilled {
            element,
            at,
            diameter,
            status: self.plating(element),
            span: span.map(|span| self.span(span)),
            level,
            noted: Vec::new(),
        }
    }

    pub(super) fn map_hole(&mut self, element: Element<'a>, set: &mut Set<'a>, artwork: &mut Artwork<'a>) {
        let span = self.layers.get(set.level).element.and_then(|layer| layer.child(Tag::Span));
        let hole = self.drilled(element, span, Some(set.level));
        let sites = &mut artwork.sites;
        let (is_via, is_plated) = (hole.is_via(), hole.is_plated());
        let (stack, index) =
            sites.same_hole(&hole, self.tolerance).unwrap_or_else(|| self.add_hole(hole, set.net, sites));
        let found = &mut sites.stacks[stack];
        if found.holes[index].is_plated() != is_plated {
            self.warn(
                WarningKind::InvalidValue,
                element,
                "a hole stated as both plated and unplated; the first counts",
            );
        }
        if !found.admits(set.net) {
            self.warn(WarningKind::NetConflict, element, "a hole");
        }
        found.net = found.net.or(set.net);
        found.via |= is_via;
        if found.name.is_empty() {
            found.name = set.element.geometry().unwrap_or_default();
        }
        let place = self.place_in(set, found.net == set.net, artwork);
        let hole = &mut artwork.sites.stacks[stack].holes[index];
        hole.level = hole.level.or(Some(set.level));
        hole.noted.push((element, place, Some(set.level)));
    }

    fn add_hole(&mut self, hole: Drilled<'a>, net: Option<NetId>, sites: &mut Sites<'a>) -> (usize, usize) {
        // A via in a pad is not that pin's hole.
        let fits =
            |&index: &usize| sites.stacks[index].admits(net) && !(hole.is_via() && sites.stacks[index].pin.is_some());
        let found = sites
            .at(hole.at, self.tolerance)
            .filter(fits)
            .min_by_key(|&index| (sites.stacks[index].via != hole.is_via(), index));
        let index =
            found.unwrap_or_else(|| sites.open(Placement::moved(hole.at), hole.element.position(), self.tolerance));
        let stack = &mut sites.stacks[index];
        stack.via = hole.is_via() || (stack.via && (hole.is_plated() || !stack.holes.is_empty()));
        stack.holes.push(hole);
        (index, stack.holes.len() - 1)
    }

    /// The note of one element that states `hole`, on the layer `level`.
    pub(super) fn hole_note(
        &mut self,
        element: Element<'a>,
        level: Option<LevelId>,
        hole: &Hole,
        site: &Site,
    ) -> PropertyId {
        let slots = slots(hole, site, &mut self.design.names, self.tolerance);
        let note = self.begin(element, held(&slots));
        if let Some(level) = level.filter(|&level| level != hole.level) {
            self.mark_layer(level);
        }
        self.contents(element);
        self.end(note)
    }
}

/// Which layers can take holes that have no layer of their own in the notes.
#[derive(Default)]
pub struct DrillLayers {
    /// The one span of each level's holes, or none if they differ.
    spans: FxHashMap<LevelId, Option<Span>>,
    added: FxHashMap<Span, Target>,
    /// The layers that need their Span stated.
    in_use: FxHashMap<Name, Span>,
    openings: usize,
}

impl Back<'_> {
    pub(super) fn plan_drill_layers(&mut self) {
        for hole in self.design.padstacks.iter().flat_map(|padstack| &padstack.holes) {
            let span = self.drill_layers.spans.entry(hole.level).or_insert(Some(hole.span));
            *span = span.filter(|&span| span == hole.span);
        }
    }

    fn span_element(&mut self, (first, last): Span) -> Option<Draft> {
        let design = self.design;
        let mut name = |layer| {
            Some(
                self.target(Some(
                    design
                        .levels
                        .ids()
                        .find(|&id| design.levels[id].is_copper() && design.levels[id].layer == layer)?,
                ))
                .name,
            )
        };
        Some(Draft::new(Tag::Span).with(Attr::FromLayer, name(first)?).with(Attr::ToLayer, name(last)?))
    }

    /// A drill layer whose Span is the hole's: its own level if that will do.
    pub(super) fn drill_target(&mut self, hole: &Hole) -> Target {
        let level = &self.design.levels[hole.level];
        let is_drill_layer = level.function == Function::DrilledHoles && self.design.own(hole.level).is_none();
        if is_drill_layer && self.drill_layers.spans.get(&hole.level) == Some(&Some(hole.span)) {
            self.drill_layers.in_use.insert(level.name, hole.span);
            return self.target(Some(hole.level));
        }
        self.added_drill_layer(hole)
    }

    /// A drill layer that stands for no level, with the hole's Span.
    pub(super) fn added_drill_layer(&mut self, hole: &Hole) -> Target {
        if let Some(&target) = self.drill_layers.added.get(&hole.span) {
            return target;
        }
        let (name, span) = (format!("DRILL_{}-{}", hole.span.0, hole.span.1), self.span_element(hole.span));
        let target = self.add_layer(&name, LayerFunction::Drill, xml::Side::All, span);
        *self.drill_layers.added.entry(hole.span).or_insert(target)
    }

    /// States the layer's Span if holes were put on it that rely on it.
    pub(super) fn complete_span(&mut self, layer: &mut Draft) {
        let span = layer.name(Attr::Name).and_then(|name| self.drill_layers.in_use.get(&name).copied());
        if layer.child(Tag::Span).is_none() {
            layer.children.extend(span.and_then(|span| self.span_element(span)));
        }
    }

    /// Whether a hole no longer spans the layers that its source gave it.
    pub(super) fn has_new_span(&self, site: &Site, index: usize) -> bool {
        let padstack = &self.design.padstacks[site.padstack];
        let noted = self.record(padstack.properties, Record::Spans).and_then(|spans| spans.chunks(2).nth(index));
        noted.is_some_and(|noted| noted != span_values(&padstack.holes[index]))
    }

    pub(super) fn restore_hole(&mut self, mut draft: Draft, site: &Site, index: usize) -> Draft {
        let hole = &self.design.padstacks[site.padstack].holes[index];
        draft.fill_all(&slots(hole, site, self.builder.names_mut(), self.tolerance));
        if draft.tag == Tag::LayerHole && self.has_new_span(site, index) {
            draft.children.retain(|child| child.tag != Tag::Span);
            draft.children.extend(self.span_element(hole.span));
        }
        draft
    }

    /// A Hole or SlotCavity with a name of its own and no tolerance.
    pub(super) fn fresh_opening(&mut self, tag: Tag, stem: &str) -> Draft {
        self.drill_layers.openings += 1;
        let name = self.intern(&format!("{stem}{}", self.drill_layers.openings));
        Draft::new(tag).with(Attr::Name, name).with(Attr::PlusTol, 0.0).with(Attr::MinusTol, 0.0)
    }

    pub(super) fn fresh_hole(&mut self, tag: Tag, hole: &Hole, site: &Site) -> Draft {
        let draft = self.fresh_opening(tag, "H");
        slots(hole, site, self.builder.names_mut(), self.tolerance)
            .into_iter()
            .fold(draft, |draft, (attr, value)| draft.with(attr, value))
    }
}
