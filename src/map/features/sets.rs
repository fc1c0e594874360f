//! Draws the Sets of each LayerFeature, and hands their pads and holes on.

use rustc_hash::FxHashMap;

use super::cuts::draw_slot;
use super::roles::{draw_fiducial, keep_role_of, outline_keeps};
use crate::ipc::xml::{self, Polarity};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{LevelId, NetId, PropertyId, Role};
use crate::map::artwork::{Painter, Pen};
use crate::map::connectivity::{Ancestry, PadGroups, Set, pad_shape};
use crate::map::context::Forward;
use crate::map::layers::{Layers, keep_role};
use crate::map::notes::{no_vacancy, vacant};
use crate::warning::WarningKind;

/// One step's layers, as far as they are drawn.
pub struct StepDrawing<'p, 'a> {
    pub painter: Painter<'p, 'a>,
    pub layers: &'p mut Layers<'a>,
    pub groups: PadGroups<'a>,
    /// The chains of elements that draw nothing, such as a Set that only gives a colour.
    pub loose: Vec<PropertyId>,
    /// The present run of each level that has features.
    pub(super) runs: FxHashMap<LevelId, Run>,
}

/// A stretch of features of one polarity. Order is meaning only across a change of polarity, so the
/// way back keeps runs in order and is free within them.
#[derive(Default)]
pub(super) struct Run {
    clears: bool,
    number: i32,
}

impl Run {
    /// The number of the run that a feature of this polarity goes in.
    fn number_for(&mut self, clears: bool) -> i32 {
        if self.clears != clears {
            *self = Self { clears, number: self.number + 1 };
        }
        self.number
    }
}

/// A Set that is being mapped.
struct OpenSet<'a> {
    set: Set<'a>,
    pen: Pen,
    /// The restriction that its closed shapes impose.
    keep: Option<Role>,
    layer_head: PropertyId,
    /// Its note with its net's key, and with its net left vacant.
    heads: [Option<PropertyId>; 2],
    has_pad_or_hole: bool,
}

impl OpenSet<'_> {
    fn head(&mut self, cx: &mut Forward, is_net_held: bool) -> PropertyId {
        let is_net_held = is_net_held && self.set.net.is_some();
        *self.heads[usize::from(is_net_held)].get_or_insert_with(|| {
            let note = cx.note(*self.set.element, vacant(if is_net_held { &[Attr::Net] } else { &[] }));
            note.end_without(|child| child.tag().is_feature())
        })
    }

    /// The ancestry of the next Pad or Hole.
    fn ancestry(&mut self, cx: &mut Forward, run: i32, is_net_held: bool) -> Ancestry {
        let shared = if std::mem::replace(&mut self.has_pad_or_hole, true) { 2 } else { 1 };
        Ancestry::in_set(run, shared, [self.layer_head, self.head(cx, is_net_held)])
    }
}

impl<'p, 'a> StepDrawing<'p, 'a> {
    pub fn new(painter: Painter<'p, 'a>, layers: &'p mut Layers<'a>, step: Element<'a>) -> Self {
        let groups = PadGroups::new(step, painter.cx.tolerance);
        Self { painter, layers, groups, loose: Vec::new(), runs: FxHashMap::default() }
    }

    fn run(&mut self, level: LevelId) -> &mut Run {
        self.runs.entry(level).or_default()
    }

    pub fn draw_layer_feature(&mut self, element: Element<'a>) {
        let level = self.layers.level_of(self.painter.cx, element);
        let layer_head = self.painter.cx.note(element, vacant(self.layers.held_reference(level))).end();
        let first_run = self.run(level).number;
        if element.children().next().is_none() {
            self.add_loose(element, None, level, first_run);
        }
        self.painter.canvas.enter(layer_head);
        for child in element.children() {
            let Some(element) = child.cast::<xml::Set>() else {
                self.add_loose(child, Some(layer_head), level, first_run);
                continue;
            };
            let negative =
                self.painter.cx.understood(child, Attr::Polarity, element.polarity()) == Some(Polarity::Negative);
            if child.children().any(|inner| inner.tag().is_feature()) {
                let set = Set { element, level, net: self.painter.cx.net_of(child), negative };
                let pen = self.painter.pen_of_set(child, level);
                let level = &self.painter.cx.design.levels[level];
                let keep =
                    if level.is_copper() { None } else { keep_role(level.function).or_else(|| keep_role_of(child)) };
                self.draw_set(OpenSet { set, pen, keep, layer_head, heads: [None; 2], has_pad_or_hole: false });
            } else {
                let run = self.run(level).number_for(negative);
                self.add_loose(child, Some(layer_head), level, run);
            }
        }
        self.painter.canvas.leave();
    }

    fn add_loose(&mut self, element: Element, head: Option<PropertyId>, level: LevelId, run: i32) {
        let mut note = self.painter.cx.note(element, no_vacancy);
        note.mark_level(level);
        let note = note.end_with_contents();
        self.loose.push(self.painter.cx.notes().chain(run, 1, head.as_slice(), note));
    }

    /// Only copper is a Join. Elsewhere a Set names its net by key.
    fn joins(&self, level: LevelId, negative: bool) -> bool {
        self.painter.cx.design.levels[level].is_copper() && !negative && !self.layers.get(level).negative
    }

    fn draw_set(&mut self, mut open: OpenSet<'a>) {
        let (set, mut is_entered) = (open.set, false);
        let joins = self.joins(set.level, set.negative);
        for child in set.element.children().filter(|child| child.tag().is_feature()) {
            let run = self.run(set.level).number_for(set.negative);
            match child.tag() {
                Tag::Pad => {
                    let placed = pad_shape(&mut self.painter, self.layers, &self.groups, child, open.pen);
                    let ancestry = open.ancestry(self.painter.cx, run, true);
                    self.groups.add_pad(&self.painter, child, placed, &set, ancestry);
                }
                Tag::Hole => {
                    let ancestry = |cx: &mut Forward, is_net_held| open.ancestry(cx, run, is_net_held);
                    self.groups.add_hole(self.painter.cx, self.layers, child, &set, ancestry);
                }
                _ => {
                    if !is_entered {
                        is_entered = true;
                        self.painter.canvas.enter(open.head(self.painter.cx, joins));
                    }
                    self.painter.canvas.run = run;
                    self.draw_feature(child, &open, set.net.filter(|_| joins));
                }
            }
        }
        if is_entered {
            self.painter.canvas.leave();
        }
    }

    fn draw_feature(&mut self, element: Element<'a>, open: &OpenSet, net: Option<NetId>) {
        let (painter, set, pen) = (&mut self.painter, &open.set, open.pen);
        let start = painter.canvas.pieces.len();
        match element.tag() {
            Tag::Slot | Tag::SlotCavity => draw_slot(painter, self.layers, element, pen),
            Tag::Features => painter.draw(element, pen),
            _ => draw_fiducial(painter, self.layers, element, pen),
        }
        if let Some(role) = open.keep {
            outline_keeps(painter, start, role);
        }
        let mut is_void = false;
        for piece in &mut painter.canvas.pieces[start..] {
            is_void |= piece.clears && !set.negative;
            // A plated slot conducts, whatever its layer.
            let net = if matches!(piece.item.role, Role::Slot { plated: true, .. }) { set.net } else { net };
            (piece.item.net, piece.clears) = (net, piece.clears || set.negative);
        }
        if is_void {
            self.end_run_at_void(start, set.level);
        }
    }

    /// A void clears the pads before it, which the way back would write after it within one run.
    fn end_run_at_void(&mut self, start: usize, level: LevelId) {
        let run = self.run(level);
        let own_run = run.number + 1;
        run.number = own_run + 1;
        let cx = &mut *self.painter.cx;
        for piece in &mut self.painter.canvas.pieces[start..] {
            if piece.item.properties != cx.derived {
                piece.item.properties = cx.notes().in_run(piece.item.properties, own_run);
            }
        }
    }

    /// Shows the CAD tool's own routes (IEC 61182-2, 9.3.3), which stay whole in their step's note.
    pub fn draw_route(&mut self, route: Element<'a>) {
        let net = self.painter.cx.net_of(route);
        for layer in route.children().filter(|child| child.tag() == Tag::LayerFeature) {
            let level = self.layers.level_of(self.painter.cx, layer);
            for set in layer.all::<xml::Set>() {
                self.draw_routed(set, level, net);
            }
        }
    }

    fn draw_routed(&mut self, set: xml::Set<'a>, level: LevelId, net: Option<NetId>) {
        let negative = set.polarity() == Some(Polarity::Negative);
        let net = net.or_else(|| self.painter.cx.net_of(*set)).filter(|_| self.joins(level, negative));
        let pen = self.painter.pen_of_set(*set, level);
        let pieces = self.painter.on_new_canvas(*set, |painter| {
            for feature in set.children().filter(|child| child.tag().is_feature()) {
                match feature.tag() {
                    Tag::Hole => {
                        painter.cx.warn(WarningKind::Unrepresentable, feature, "a hole in a Route, for LEP readers")
                    }
                    Tag::Slot | Tag::SlotCavity => draw_slot(painter, self.layers, feature, pen),
                    _ => painter.draw(feature, pen),
                }
            }
        });
        for mut piece in pieces.into_iter().filter(|piece| !piece.item.blanked) {
            (piece.item.net, piece.item.properties, piece.clears) =
                (net, self.painter.cx.derived, piece.clears || negative);
            self.painter.canvas.pieces.push(piece);
        }
    }
}
