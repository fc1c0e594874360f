//! LayerFeature and Set: what lies on each layer.

use rustc_hash::FxHashMap;

use super::carry::blank;
use super::chains::{Assembly, Chain, Pen};
use super::draft::Draft;
use super::layers::{Target, keep_role};
use super::note::Record;
use super::sites::{Place, Sites};
use super::{Back, Dialect, Forward};
use crate::geometry::Placement;
use crate::ipc::xml::{self, Polarity};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Drawn, Item, LevelId, NetId, Owner, PropertyId, Role, Shape, SiteId, Step};
use crate::names::Name;
use crate::warning::WarningKind;

/// What the layers of one step have gathered, apart from the canvas.
#[derive(Default)]
pub struct Artwork<'a> {
    pub sites: Sites<'a>,
    /// The chains of elements that draw nothing, such as a Set that only gives a colour.
    pub loose: Vec<PropertyId>,
    /// For each level with features, whether the last of them cleared, and the number of its run.
    pub runs: FxHashMap<LevelId, (bool, i32)>,
}

impl Artwork<'_> {
    /// Order is meaning only across a change of polarity, so the way back keeps runs in order and
    /// is free within them.
    fn run(&mut self, level: LevelId, clears: bool) -> i32 {
        let (last, run) = self.runs.entry(level).or_default();
        *run += i32::from(std::mem::replace(last, clears) != clears);
        *run
    }
}

/// A Set that is being mapped.
pub struct Set<'a> {
    pub element: xml::Set<'a>,
    pub level: LevelId,
    pub net: Option<NetId>,
    pub negative: bool,
    pub pen: Pen,
    layer_head: PropertyId,
    /// Its note with its net's key, and with its net left blank.
    heads: [Option<PropertyId>; 2],
    has_place: bool,
}

impl<'a> Forward<'a> {
    pub(super) fn pen(&self, level: LevelId) -> Pen {
        Pen::new(self.design.unit, self.design.unit, Some(level))
    }

    pub(super) fn map_layer_feature(&mut self, element: Element<'a>, artwork: &mut Artwork<'a>) {
        let level = self.level_of(element);
        let head = self.begin(element, blank(self.layer_blank(level)));
        let layer_head = self.end(head);
        let run = artwork.runs.entry(level).or_default().1;
        if element.children().next().is_none() {
            self.add_loose(element, None, level, run, artwork);
        }
        self.enter(layer_head);
        for child in element.children() {
            let Some(element) = child.cast::<xml::Set>() else {
                self.add_loose(child, Some(layer_head), level, run, artwork);
                continue;
            };
            let negative = self.understood(child, Attr::Polarity, element.polarity()) == Some(Polarity::Negative);
            if child.children().any(|inner| inner.tag().is_feature()) {
                let (net, pen) =
                    (self.net_of(child), Pen { line: self.line(child, self.design.unit), ..self.pen(level) });
                self.map_set(
                    Set { element, level, net, negative, pen, layer_head, heads: [None; 2], has_place: false },
                    artwork,
                );
            } else {
                self.add_loose(child, Some(layer_head), level, artwork.run(level, negative), artwork);
            }
        }
        self.leave();
    }

    fn add_loose(
        &mut self,
        element: Element<'a>,
        head: Option<PropertyId>,
        level: LevelId,
        run: i32,
        artwork: &mut Artwork,
    ) {
        let note = self.begin(element, blank(&[]));
        self.mark_layer(level);
        self.contents(element);
        let note = self.end(note);
        artwork.loose.push(self.chain_of(run, 1, head.as_slice(), note));
    }

    fn set_head(&mut self, set: &mut Set<'a>, holds_net: bool) -> PropertyId {
        let holds_net = holds_net && set.net.is_some();
        *set.heads[usize::from(holds_net)].get_or_insert_with(|| {
            let note = self.begin(*set.element, blank(if holds_net { &[Attr::Net] } else { &[] }));
            self.children(*set.element, |this, child| (!child.tag().is_feature()).then(|| this.whole(child)));
            self.end(note)
        })
    }

    /// Where a Pad or Hole of this Set sits. Its own note has to wait until its pin is known.
    pub(super) fn place_in(&mut self, set: &mut Set<'a>, holds_net: bool, artwork: &mut Artwork) -> Place {
        let shared = 1 + usize::from(std::mem::replace(&mut set.has_place, true));
        Place::in_set(artwork.run(set.level, set.negative), shared, [set.layer_head, self.set_head(set, holds_net)])
    }

    /// Only copper is a Join. Elsewhere a Set names its net by key.
    fn joins(&self, level: LevelId, negative: bool) -> bool {
        self.design.levels[level].is_copper() && !negative && !self.layers.get(level).negative
    }

    fn map_set(&mut self, mut set: Set<'a>, artwork: &mut Artwork<'a>) {
        let joins = self.joins(set.level, set.negative);
        let mut is_entered = false;
        for child in set.element.children() {
            match child.tag() {
                Tag::Pad => self.map_pad(child, &mut set, artwork),
                Tag::Hole => self.map_hole(child, &mut set, artwork),
                tag if tag.is_feature() => {
                    if !std::mem::replace(&mut is_entered, true) {
                        let head = self.set_head(&mut set, joins);
                        self.enter(head);
                    }
                    self.map_feature(child, &set, set.net.filter(|_| joins), artwork);
                }
                _ => {}
            }
        }
        if is_entered {
            self.leave();
        }
    }

    fn map_feature(&mut self, element: Element<'a>, set: &Set, net: Option<NetId>, artwork: &mut Artwork) {
        let start = self.canvas.pieces.len();
        self.canvas.run = artwork.run(set.level, set.negative);
        match element.tag() {
            Tag::Slot | Tag::SlotCavity => self.draw_slot(element, set.pen),
            Tag::Features => self.draw(element, set.pen),
            _ => self.draw_fiducial(element, set.pen),
        }
        if let Some(role) = keep_role(self.design.levels[set.level].function) {
            self.outline_keeps(start, role);
        }
        let mut is_void = false;
        for piece in &mut self.canvas.pieces[start..] {
            is_void |= piece.clears && !set.negative;
            // A plated slot conducts, whatever its layer.
            let net = if matches!(piece.item.role, Role::Slot { plated: true, .. }) { set.net } else { net };
            (piece.item.net, piece.clears) = (net, piece.clears || set.negative);
        }
        if is_void {
            self.end_run_at_void(start, artwork.runs.entry(set.level).or_default());
        }
    }

    /// A void clears the pads before it, which the way back would write after it within one run.
    fn end_run_at_void(&mut self, start: usize, (_, run): &mut (bool, i32)) {
        *run += 2;
        for index in start..self.canvas.pieces.len() {
            let properties = self.canvas.pieces[index].item.properties;
            if properties != self.derived {
                self.canvas.pieces[index].item.properties = self.in_run(properties, *run - 1);
            }
        }
    }

    /// Shows the CAD tool's own routes (IEC 61182-2, 9.3.3), which stay whole in their step's note.
    pub(super) fn draw_route(&mut self, route: Element<'a>) {
        let net = self.net_of(route);
        for layer in route.children().filter(|child| child.tag() == Tag::LayerFeature) {
            let level = self.level_of(layer);
            layer.all::<xml::Set>().for_each(|set| self.draw_routed(set, level, net));
        }
    }

    fn draw_routed(&mut self, set: xml::Set<'a>, level: LevelId, net: Option<NetId>) {
        let negative = set.polarity() == Some(Polarity::Negative);
        let net = net.or_else(|| self.net_of(*set)).filter(|_| self.joins(level, negative));
        let pen = Pen { line: self.line(*set, self.design.unit), ..self.pen(level) };
        let pieces = self.on_new_canvas(*set, |this| {
            for feature in set.children().filter(|child| child.tag().is_feature()) {
                match feature.tag() {
                    Tag::Hole => this.warn(WarningKind::Unrepresentable, feature, "a hole in a Route, for LEP readers"),
                    Tag::Slot | Tag::SlotCavity => this.draw_slot(feature, pen),
                    _ => this.draw(feature, pen),
                }
            }
        });
        for mut piece in pieces.into_iter().filter(|piece| !piece.item.blanked) {
            (piece.item.net, piece.item.properties, piece.clears) = (net, self.derived, piece.clears || negative);
            self.canvas.pieces.push(piece);
        }
    }
}

/// One element on its way into a LayerFeature.
pub struct Entry<'a> {
    pub target: Target,
    pub chain: Option<Chain<'a>>,
    pub what: What<'a>,
}

#[derive(Clone, Copy)]
pub enum What<'a> {
    Loose,
    Item(&'a Item),
    /// A slot's closed curve, to be written in place of the shapes that the source gave.
    Slot(&'a Item),
    /// One shape of an item or land that has no note.
    Fresh(Drawn<'a>),
    Land(SiteId, &'a Item),
    Hole(SiteId, usize),
    /// A padstack instance that shows nothing.
    Marker(SiteId),
}

/// The component and number of the pin on each site.
pub type PinsOnSites = [Option<(Name, Name)>];

impl<'a> Back<'a> {
    /// Everything that goes on the step's layers, in the order in which it is written.
    pub(super) fn gather_features(&mut self, step: &'a Step) -> Vec<Entry<'a>> {
        let mut entries = Vec::new();
        for id in self.each(step.properties, super::back::Kind::Record(Record::Chain)).collect::<Vec<_>>() {
            let Some(chain) = self.chain(id) else { continue };
            if let Some(leaf) = chain.leaf().and_then(|leaf| self.draft(leaf)) {
                entries.push(Entry {
                    target: self.target(self.marked_level(&leaf)),
                    chain: Some(chain),
                    what: What::Loose,
                });
            }
        }
        let mut slot = None;
        for (index, item) in step.items.iter().enumerate() {
            let chain = self.chain_in(item.properties);
            if chain.is_some() {
                slot = chain.and_then(|chain| self.slot_in(chain)).filter(|_| self.dialect == Dialect::Standard);
            }
            let (chain, what) = match (chain, slot) {
                (_, Some(slot)) if matches!(item.role, Role::Slot { .. }) => (slot, What::Slot(item)),
                (Some(chain), None) if self.starts_with(chain, Tag::LayerFeature) => (chain, What::Item(item)),
                (None, _) if !item.blanked && item.role != Role::LayerOutline && !self.is_derived(item.properties) => {
                    self.gather_fresh(item, Placement::IDENTITY, item.net, Owner::Item(index), &mut entries);
                    continue;
                }
                _ => continue,
            };
            entries.push(Entry { target: self.target(item.level), chain: Some(chain), what });
        }
        step.sites.ids().for_each(|site| self.gather_site(step, site, &mut entries));
        entries.sort_by_key(|entry| (entry.target, entry.chain.map_or(i32::MAX, |chain| chain.run)));
        entries
    }

    /// Adds an item that has no note, taken apart if it is a figure that no one element can stand for.
    pub(super) fn gather_fresh(
        &mut self,
        item: &'a Item,
        placement: Placement,
        net: Option<NetId>,
        owner: Owner,
        entries: &mut Vec<Entry<'a>>,
    ) {
        let drawn = Drawn { shape: &item.shape, placement, level: item.level, net, role: item.role, owner };
        let is_plain = |figure| item.role == Role::Artwork && self.dictionaries.is_flat(figure);
        let is_whole = !matches!(item.shape, Shape::Figure(instance) if !is_plain(instance.figure));
        let design = self.design;
        let mut add = |drawn: Drawn<'a>| {
            if self.afford(4) {
                entries.push(Entry { target: self.target(drawn.level), chain: None, what: What::Fresh(drawn) });
            }
        };
        if is_whole { add(drawn) } else { design.expand(drawn, &mut add) }
    }

    /// Writes the LayerFeatures as it goes: they are nearly all of a large file.
    pub(super) fn emit_features(&mut self, step: &'a Step, entries: &[Entry<'a>], pins: &PinsOnSites) {
        let root = |entry: &Entry| {
            entry
                .chain
                .filter(|&chain| chain.inner().is_some() && self.starts_with(chain, Tag::LayerFeature))
                .and_then(Chain::root)
        };
        let is_empty_layer = |entry: &Entry| entry.chain.is_some_and(|chain| chain.inner().is_none());
        let same_layer = |a: &Entry, b: &Entry| {
            a.target == b.target
                && !is_empty_layer(a)
                && !is_empty_layer(b)
                && (root(a) == root(b) || root(a).and(root(b)).is_none())
        };
        for group in entries.chunk_by(same_layer).collect::<Vec<_>>() {
            let noted = group[0]
                .chain
                .filter(|&chain| self.starts_with(chain, Tag::LayerFeature))
                .and_then(|chain| self.draft(chain.root()?));
            let mut layer =
                noted.unwrap_or_else(|| Draft::new(Tag::LayerFeature).with(Attr::LayerRef, group[0].target.name));
            layer.fill(Attr::LayerRef, group[0].target.name);
            self.open(&mut layer);
            let (mut assembly, mut last_net) = (Assembly::default(), None);
            for entry in group {
                self.restore_entry_of(step, entry, pins, &mut assembly, &mut last_net);
                assembly.done.drain(..).for_each(|set| self.emit(set));
            }
            assembly.finish().into_iter().for_each(|set| self.emit(set));
            self.builder.close();
        }
    }

    fn restore_entry_of(
        &mut self,
        step: &'a Step,
        entry: &Entry<'a>,
        pins: &PinsOnSites,
        assembly: &mut Assembly,
        last_net: &mut Option<NetId>,
    ) {
        let (net, is_new_net) = match entry.what {
            What::Loose => (None, false),
            What::Item(item) | What::Slot(item) => (item.net, true),
            What::Fresh(drawn) => (drawn.net, true),
            What::Land(site, _) | What::Hole(site, _) | What::Marker(site) => {
                (step.sites[site].net, self.record(step.sites[site].properties, Record::Unconnected).is_some())
            }
        };
        let Some(chain) = entry.chain.filter(|&chain| self.starts_with(chain, Tag::LayerFeature)) else {
            let mut set = self.fresh_set(step, entry, pins).with_some(Attr::Net, net.map(|net| step.nets[net].name));
            // What LEP shows is material, and a negative layer's own Sets take material away.
            if matches!(entry.what, What::Fresh(_)) && self.targets.negative.contains(&entry.target.name) {
                set.set(Attr::Polarity, self.intern(Polarity::Negative.as_str()));
            }
            return assembly.add_apart(set);
        };
        let Some(chain) = chain.inner() else { return };
        // A Set that names no net may hold pads and holes of several.
        let names_net = is_new_net || assembly.outermost().is_some_and(|set| set.has(Attr::Net));
        let chain = if std::mem::replace(last_net, net) != net && names_net { chain.apart() } else { chain };
        match entry.what {
            What::Item(item) => self.assemble(assembly, chain, item, self.plain_pen()),
            _ => {
                self.descend(assembly, chain);
                let leaf = chain.leaf().and_then(|leaf| self.draft(leaf));
                leaf.into_iter().for_each(|leaf| assembly.add(self.restore_feature(step, leaf, entry.what, pins)));
            }
        }
        if let (Some(set), Some(net)) = (assembly.outermost(), net) {
            if is_new_net {
                set.fill_or_add(Attr::Net, step.nets[net].name)
            } else {
                set.fill(Attr::Net, step.nets[net].name)
            }
        }
    }

    pub(super) fn restore_feature(&mut self, step: &Step, leaf: Draft, what: What, pins: &PinsOnSites) -> Draft {
        match what {
            What::Slot(item) => self.slot_around(leaf, &item.shape),
            What::Land(site, land) => self.restore_pad(leaf, &step.sites[site], land, pins[site.index()]),
            What::Hole(site, index) => self.restore_hole(leaf, &step.sites[site], index),
            _ => leaf,
        }
    }

    fn fresh_set(&mut self, step: &Step, entry: &Entry, pins: &PinsOnSites) -> Draft {
        match entry.what {
            What::Fresh(drawn) => {
                let placed = (drawn.placement != Placement::IDENTITY).then(|| {
                    let mut shape = drawn.shape.clone();
                    shape.transform(1.0, drawn.placement, |v| self.tolerance.restored(v));
                    shape
                });
                let shape = placed.as_ref().unwrap_or(drawn.shape);
                match drawn.owner {
                    Owner::Site(site) if drawn.role == Role::Artwork => {
                        self.fresh_pad_set(&step.sites[site], shape, pins[site.index()])
                    }
                    Owner::Site(_) => Draft::new(Tag::Set).holding(self.fresh_marked(shape, drawn.role)),
                    Owner::Item(index) => {
                        let attributes =
                            self.foreign_attributes(step.items[index].properties, step.items[index].position);
                        Draft::new(Tag::Set).holding(attributes).holding(self.fresh_marked(shape, drawn.role))
                    }
                }
            }
            _ => self.set_for_site(step, entry, pins),
        }
    }
}
