//! Padstack Definitions and Instances (3.3.2.18, 3.3.2.19).

use rustc_hash::FxHashMap;

use super::back::Kind;
use super::chains::{Assembly, Chain};
use super::draft::Draft;
use super::features::{Entry, PinsOnSites, What};
use super::holes::span_values;
use super::note::Record;
use super::sites::{PinName, Sites, Stack};
use super::{Back, Dialect, Forward};
use crate::geometry::{Placement, Point};
use crate::ipc::xml::PadUsage;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{
    Flash, FlashForm, Hole, Instance, Item, Own, Owner, Padstack, PadstackId, PropertySet, Shape, Site, SiteId, Step,
    Value,
};
use crate::names::Name;
use crate::warning::Position;

/// The definitions made so far, by their final geometry.
#[derive(Default)]
pub struct Padstacks {
    by_geometry: FxHashMap<Vec<u64>, PadstackId>,
    key: Vec<u64>,
}

impl<'a> Forward<'a> {
    /// The instance of a stack. `pin` is the first pin that points to it.
    pub(super) fn site(&mut self, stack: &Stack<'a>, sites: &Sites<'a>, pin: Option<PinName>) -> Site {
        let padstack = self.padstack(stack, sites);
        let Stack { placement, net, via, test_point, position, .. } = *stack;
        let mut site = Site { padstack, placement, net, via, test_point, properties: PropertySet::default(), position };
        let mut pairs = Vec::with_capacity(2 * stack.pads.len() + 2);
        for (index, drilled) in stack.holes.iter().enumerate() {
            let hole = self.design.padstacks[padstack].holes[index];
            for &(element, place, level) in &drilled.noted {
                let note = self.hole_note(element, level, &hole, &site);
                pairs.extend([
                    Value::Integer(index as i32),
                    Value::Pointer(self.chain_of(place.run, place.shared, place.heads(), note)),
                ]);
            }
        }
        for (pad, index) in stack.pads.iter().map(|&pad| &sites.pads[pad]).zip(0..) {
            let holds_pin = |reference: Element| {
                pin.is_some() && reference.name(Attr::ComponentRef).zip(reference.name(Attr::Pin)) == pin
            };
            let note = self.instance_note(pad.element, pad.placed, self.layer_blank(pad.level), holds_pin);
            pairs.extend([
                Value::Integer(index),
                Value::Pointer(self.chain_of(pad.place.run, pad.place.shared, pad.place.heads(), note)),
            ]);
        }
        let mut properties = vec![self.record(Record::Site, &pairs)];
        properties.extend(net.is_none().then(|| self.record(Record::Unconnected, &[Value::Logical(true)])));
        site.properties = self.set_of(&properties);
        site
    }

    fn padstack(&mut self, stack: &Stack, sites: &Sites) -> PadstackId {
        let (inward, tolerance) = (stack.placement.inverse(), self.tolerance);
        let relative = |placement: Placement| match placement {
            _ if placement == stack.placement => Placement::IDENTITY,
            _ if placement.at == stack.placement.at => Placement { at: Point::ORIGIN, ..placement.then(inward) },
            _ => placement.then(inward).map(|v| tolerance.computed(v)),
        };
        let pads =
            || stack.pads.iter().map(|&pad| &sites.pads[pad]).map(|pad| (pad, relative(pad.placed.instance.placement)));
        let holes = stack.holes.iter().map(|drilled| Hole {
            at: relative(Placement { at: drilled.at, ..stack.placement }).at,
            diameter: drilled.diameter,
            plated: drilled.is_plated(),
            span: drilled.span.unwrap_or(self.through),
            level: drilled.level.unwrap_or_else(|| self.own_level(Own::Holes)),
        });
        let holes: Vec<_> = holes.collect();
        let key = &mut self.padstacks.key;
        key.clear();
        key.push(holes.len() as u64);
        for hole in &holes {
            key.extend(hole.at.bits());
            key.extend([
                hole.diameter.to_bits(),
                hole.plated.into(),
                hole.span.0.into(),
                hole.span.1.into(),
                hole.level.index() as u64,
            ]);
        }
        for (pad, placement) in pads() {
            let flags = u64::from(placement.mirror) << 1 | u64::from(pad.blanked);
            key.extend(placement.at.bits());
            key.extend([
                placement.rotation.to_bits(),
                pad.placed.instance.figure.index() as u64,
                (pad.level.index() as u64) << 2 | flags,
            ]);
        }
        if let Some(&known) = self.padstacks.by_geometry.get(key) {
            return known;
        }
        let land = |(pad, placement): (&super::sites::Pad, _)| Item {
            blanked: pad.blanked,
            ..Item::new(Shape::Figure(Instance { placement, ..pad.placed.instance }), Some(pad.level))
        };
        let name = self.definition_names.claim(&mut self.design.names, stack.name, "padstack");
        let (key, spans) = (key.clone(), Vec::from_iter(holes.iter().flat_map(span_values)));
        let spans = (!spans.is_empty()).then(|| self.record(Record::Spans, &spans));
        let properties = self.set_of(spans.as_slice());
        let id = self.design.padstacks.push(Padstack { name, lands: pads().map(land).collect(), holes, properties });
        self.padstacks.by_geometry.insert(key, id);
        id
    }
}

impl<'a> Back<'a> {
    /// The lands and holes that the site's notes describe.
    fn noted_parts(&self, step: &'a Step, id: SiteId) -> Vec<(usize, What<'a>, Chain<'a>)> {
        let padstack = &self.design.padstacks[step.sites[id].padstack];
        let part = |pair: &[Value]| {
            let &[Value::Integer(index), Value::Pointer(chain)] = pair else { return None };
            let (index, chain) = (usize::try_from(index).ok()?, self.chain(chain)?);
            let what = match self.kind(chain.leaf()?) {
                Kind::Note(Tag::Hole | Tag::LayerHole) => padstack.holes.get(index).map(|_| What::Hole(id, index))?,
                _ => What::Land(id, padstack.lands.get(index)?),
            };
            Some((index, what, chain))
        };
        self.record(step.sites[id].properties, Record::Site).unwrap_or_default().chunks(2).filter_map(part).collect()
    }

    pub(super) fn gather_site(&mut self, step: &'a Step, id: SiteId, entries: &mut Vec<Entry<'a>>) {
        let (site, parts) = (&step.sites[id], self.noted_parts(step, id));
        let padstack = &self.design.padstacks[site.padstack];
        self.afford(padstack.lands.len() + padstack.holes.len());
        let (mut lands, mut holes) = (vec![false; padstack.lands.len()], vec![false; padstack.holes.len()]);
        let is_in_stack = |this: &Self, chain| this.starts_with(chain, Tag::PadStack);
        // The standard has no PadStack: its parts go on layers, and each hole only once.
        let dissolves = self.dialect == Dialect::Standard && parts.iter().any(|part| is_in_stack(self, part.2));
        for &(index, what, chain) in &parts {
            let is_hole = matches!(what, What::Hole(..));
            let is_repeat = std::mem::replace(if is_hole { &mut holes[index] } else { &mut lands[index] }, true);
            let target = match what {
                _ if is_in_stack(self, chain) && !dissolves => continue,
                What::Land(_, land) => self.target(land.level),
                _ if dissolves && is_repeat => continue,
                _ if self.has_new_span(site, index) => self.added_drill_layer(&padstack.holes[index]),
                _ if dissolves => self.drill_target(&padstack.holes[index]),
                _ => {
                    let marked =
                        chain.leaf().and_then(|leaf| self.draft(leaf)).and_then(|leaf| self.marked_level(&leaf));
                    self.target(marked.or(Some(padstack.holes[index].level)))
                }
            };
            entries.push(Entry { target, chain: Some(chain), what });
        }
        let before = entries.len();
        for (land, _) in padstack.lands.iter().zip(lands).filter(|(land, is_noted)| !is_noted && !land.blanked) {
            self.gather_fresh(land, site.placement, site.net, Owner::Site(id), entries);
        }
        for index in (0..holes.len()).filter(|&index| !holes[index]) {
            entries.push(Entry {
                target: self.drill_target(&padstack.holes[index]),
                chain: None,
                what: What::Hole(id, index),
            });
        }
        if padstack.lands.is_empty() && entries.len() == before && parts.is_empty() {
            entries.push(Entry {
                target: self.target(self.design.copper_levels().first().copied()),
                chain: None,
                what: What::Marker(id),
            });
        }
        self.drop_foreign(site.properties, site.position);
    }

    /// The PadStack elements that the source had.
    pub(super) fn restore_pad_stacks(&mut self, step: &'a Step, pins: &PinsOnSites) -> Vec<Draft> {
        let mut stacks = Vec::new();
        for (id, site) in step.sites.entries().filter(|_| self.dialect == Dialect::Source).collect::<Vec<_>>() {
            let mut assembly = Assembly::default();
            for (_, what, chain) in self.noted_parts(step, id) {
                let Some(leaf) =
                    chain.leaf().filter(|_| self.starts_with(chain, Tag::PadStack)).and_then(|leaf| self.draft(leaf))
                else {
                    continue;
                };
                self.descend(&mut assembly, chain);
                assembly.add(self.restore_feature(step, leaf, what, pins));
            }
            if let (Some(stack), Some(net)) = (assembly.outermost(), site.net) {
                let (name, is_new) = (step.nets[net].name, self.record(site.properties, Record::Unconnected).is_some());
                if is_new { stack.set(Attr::Net, name) } else { stack.fill(Attr::Net, name) }
            }
            stacks.extend(assembly.finish());
        }
        stacks
    }

    pub(super) fn restore_pad(
        &mut self,
        mut draft: Draft,
        site: &Site,
        land: &Item,
        pin: Option<(Name, Name)>,
    ) -> Draft {
        if let Shape::Figure(Instance { figure, placement }) = land.shape {
            let placed = if placement == Placement::IDENTITY { site.placement } else { placement.then(site.placement) };
            let placed =
                if placement.at == Point::ORIGIN { placed } else { placed.map(|v| self.tolerance.restored(v)) };
            self.restore_instance(&mut draft, Instance { figure, placement: placed });
        } else {
            self.warn_edited(site.position, "a pad");
            draft.children.retain(|child| child.tag == Tag::PinRef);
            draft.children.splice(0..0, self.fresh_placed(draft.tag, &land.shape.placed(site.placement)).children);
        }
        if draft.is_vacant(Attr::LayerRef) {
            draft.fill(Attr::LayerRef, self.target(land.level).name);
        }
        draft.children.retain_mut(|child| match pin {
            _ if child.tag != Tag::PinRef || !child.is_vacant(Attr::Pin) => true,
            Some((component, number)) => {
                child.fill_all(&[(Attr::ComponentRef, component.into()), (Attr::Pin, number.into())]);
                true
            }
            None => false,
        });
        draft
    }

    fn site_set(&mut self, site: &Site) -> Draft {
        let usage = site.via.then(|| self.intern(PadUsage::Via.as_str()));
        Draft::new(Tag::Set)
            .with_some(Attr::PadUsage, usage)
            .with_some(Attr::TestPoint, site.test_point.then_some(true))
    }

    pub(super) fn fresh_pad_set(&mut self, site: &Site, shape: &Shape, pin: Option<(Name, Name)>) -> Draft {
        // A pad's Location is what ties it to its hole and pin, so it must be the site's.
        let pad = match shape {
            Shape::Flash(_) | Shape::Figure(_) => self.fresh_placed(Tag::Pad, shape),
            _ => {
                let centre = Placement::moved(site.placement.at);
                let pen = self.plain_pen().within(super::xform::Frame::placing(centre));
                self.placed(Tag::Pad, centre).holding([self.fresh_in(shape, pen)])
            }
        };
        let reference = pin.map(|(component, number)| {
            Draft::new(Tag::PinRef).with(Attr::ComponentRef, component).with(Attr::Pin, number)
        });
        self.site_set(site).holding([pad.holding(reference)])
    }

    /// A Set for a part of a site that the source had in a PadStack, or not at all.
    pub(super) fn set_for_site(&mut self, step: &Step, entry: &Entry, pins: &PinsOnSites) -> Draft {
        let (What::Land(id, _) | What::Hole(id, _) | What::Marker(id)) = entry.what else {
            return Draft::new(Tag::Set);
        };
        let site = &step.sites[id];
        let noted = entry.chain.and_then(|chain| self.draft(chain.leaf()?));
        match (noted.map(|leaf| self.restore_feature(step, leaf, entry.what, pins)), entry.what) {
            (Some(mut pad), What::Land(..)) => {
                pad.attributes.retain(|attribute| attribute.0 != Attr::LayerRef);
                self.site_set(site).holding([Draft { tag: Tag::Pad, ..pad }])
            }
            (Some(mut hole), _) => {
                hole.children.retain(|child| child.tag != Tag::Span);
                Draft::new(Tag::Set).holding([Draft { tag: Tag::Hole, ..hole }])
            }
            (None, What::Hole(_, index)) => Draft::new(Tag::Set).holding([self.fresh_hole(
                Tag::Hole,
                &self.design.padstacks[site.padstack].holes[index],
                site,
            )]),
            (None, _) => {
                let nothing = Flash { form: FlashForm::Circle { diameter: 0.0 }, at: site.placement.at, rotation: 0.0 };
                self.fresh_pad_set(site, &Shape::Flash(nothing), pins[id.index()])
            }
        }
    }

    /// A PadStackDef for each padstack that nothing instances, as in a part library.
    pub(super) fn unplaced_padstacks(&mut self) -> Vec<Draft> {
        let design = self.design;
        let mut is_placed = vec![false; design.padstacks.len()];
        design.steps.iter().flat_map(|step| step.sites.iter()).for_each(|site| is_placed[site.padstack.index()] = true);
        design.padstacks.iter().for_each(|padstack| self.drop_foreign(padstack.properties, Position::File));
        design
            .padstacks
            .entries()
            .filter(|(id, _)| !is_placed[id.index()])
            .map(|(id, padstack)| self.padstack_def(id, padstack))
            .collect()
    }

    fn padstack_def(&mut self, id: PadstackId, padstack: &Padstack) -> Draft {
        let origin = Site::new(id, Placement::IDENTITY, Position::File);
        let mut draft = Draft::new(Tag::PadStackDef).with(Attr::Name, padstack.name);
        draft.children.extend(padstack.holes.iter().map(|hole| self.fresh_hole(Tag::PadstackHoleDef, hole, &origin)));
        for land in padstack.lands.iter().filter(|land| !land.blanked) {
            let (layer, usage) = (self.target(land.level).name, self.intern("REGULAR"));
            draft.children.push(
                self.fresh_placed(Tag::PadstackPadDef, &land.shape)
                    .with(Attr::LayerRef, layer)
                    .with(Attr::PadUse, usage),
            );
        }
        draft
    }
}
