//! Padstack Instances as Pads, Holes and PadStacks.

use crate::geometry::{Placement, Point};
use crate::ipc::xml::PadUsage;
use crate::ipc::{Attr, Tag};
use crate::lep::{Design, Flash, FlashForm, Hole, HoleKind, Instance, Item, Shape, Site, SiteId, Step, Value};
use crate::map::artwork::{Frame, Nesting, ShapeWriter};
use crate::map::connectivity::groups::PinName;
use crate::map::connectivity::holes::{held_by_hole, span_values};
use crate::map::context::{Back, Dialect};
use crate::map::layers::OutputLayers;
use crate::map::notes::{Chain, Draft, Kind, Record};
use crate::names::Name;
use crate::warning::Position;

/// What of a site one element stands for.
#[derive(Clone, Copy)]
pub enum SitePart<'a> {
    Land(&'a Item),
    /// The padstack's hole of this index.
    Hole(usize),
    /// A site that shows nothing.
    Marker,
}

/// The lands and holes that a site's notes describe, each with its index in the padstack.
pub fn noted_parts<'a>(cx: &Back<'a>, site: &Site) -> Vec<(usize, SitePart<'a>, Chain<'a>)> {
    let padstack = &cx.design.padstacks[site.padstack];
    let part = |pair: &[Value]| {
        let &[Value::Integer(index), Value::Pointer(chain)] = pair else { return None };
        let (index, chain) = (usize::try_from(index).ok()?, cx.notes.chain(chain)?);
        let part = match cx.notes.kind(chain.leaf()?) {
            Kind::Note(Tag::Hole | Tag::LayerHole) => padstack.holes.get(index).map(|_| SitePart::Hole(index))?,
            _ => SitePart::Land(padstack.lands.get(index)?),
        };
        Some((index, part, chain))
    };
    cx.notes.record(site.properties, Record::Site).unwrap_or_default().chunks(2).filter_map(part).collect()
}

/// The first pin on each of the step's sites. `ref_des` gives what the XML calls each component.
pub fn pins_on_sites(design: &Design, step: &Step, ref_des: &[Name]) -> Vec<Option<PinName>> {
    let mut pins = vec![None; step.sites.len()];
    for (component, &name) in step.components.iter().zip(ref_des) {
        for (pin, model) in component.pins.iter().zip(&design.packages[component.package].pins) {
            if let Some(site) = pin.site {
                pins[site.index()].get_or_insert((name, model.number));
            }
        }
    }
    pins
}

/// Writes the sites of one step.
pub struct SiteWriter<'w, 'a> {
    pub cx: &'w mut Back<'a>,
    pub shapes: &'w ShapeWriter,
    pub layers: &'w mut OutputLayers,
    pub step: &'a Step,
    /// From [`pins_on_sites`].
    pub pins: &'w [Option<PinName>],
}

impl SiteWriter<'_, '_> {
    /// The PadStack elements that the source had. The standard has none.
    pub fn restore_pad_stacks(&mut self) -> Vec<Draft> {
        let mut stacks = Vec::new();
        if self.cx.dialect == Dialect::Standard {
            return stacks;
        }
        for (id, site) in self.step.sites.entries() {
            let mut nesting = Nesting::default();
            for (_, part, chain) in noted_parts(self.cx, site) {
                if self.cx.notes.starts_with(chain, Tag::PadStack)
                    && let Some(leaf) = self.cx.leaf(chain)
                {
                    nesting.descend(self.cx, chain);
                    nesting.add(self.restore_part(leaf, id, part));
                }
            }
            if let (Some(stack), Some(net)) = (nesting.outermost(), site.net) {
                let name = self.step.nets[net].name;
                let is_new = self.cx.notes.has_record(site.properties, Record::Unconnected);
                if is_new { stack.set(Attr::Net, name) } else { stack.fill(Attr::Net, name) }
            }
            stacks.extend(nesting.finish());
        }
        stacks
    }

    /// Fills the note of a pad or hole.
    pub fn restore_part(&mut self, noted: Draft, id: SiteId, part: SitePart) -> Draft {
        match part {
            SitePart::Land(land) => self.restore_pad(noted, id, land),
            SitePart::Hole(index) => self.restore_hole(noted, &self.step.sites[id], index),
            SitePart::Marker => noted,
        }
    }

    fn restore_pad(&mut self, mut draft: Draft, id: SiteId, land: &Item) -> Draft {
        let (site, cx) = (&self.step.sites[id], &mut *self.cx);
        if let Shape::Figure(Instance { figure, placement }) = land.shape {
            let placed = if placement == Placement::IDENTITY { site.placement } else { placement.then(site.placement) };
            let placed = if placement.at == Point::ORIGIN { placed } else { placed.map(|v| cx.tolerance.restored(v)) };
            self.shapes.restore_instance(cx, &mut draft, Instance { figure, placement: placed });
        } else {
            cx.warn_edited(site.position, "a pad");
            draft.children.retain(|child| child.tag == Tag::PinRef);
            draft
                .children
                .splice(0..0, self.shapes.fresh_placed(cx, draft.tag, &land.shape.placed(site.placement)).children);
        }
        if draft.is_vacant(Attr::LayerRef) {
            draft.fill(Attr::LayerRef, self.layers.layer_for(cx, land.level).name);
        }
        draft.children.retain_mut(|child| {
            if child.tag != Tag::PinRef || !child.is_vacant(Attr::Pin) {
                return true;
            }
            let Some((component, number)) = self.pins[id.index()] else { return false };
            child.fill_all(&[(Attr::ComponentRef, component.into()), (Attr::Pin, number.into())]);
            true
        });
        draft
    }

    /// Whether a hole no longer spans the layers that its source gave it.
    pub fn has_new_span(&self, site: &Site, index: usize) -> bool {
        let padstack = &self.cx.design.padstacks[site.padstack];
        let noted =
            self.cx.notes.record(padstack.properties, Record::Spans).and_then(|spans| spans.chunks(2).nth(index));
        noted.is_some_and(|noted| noted != span_values(&padstack.holes[index]))
    }

    fn restore_hole(&mut self, mut draft: Draft, site: &Site, index: usize) -> Draft {
        let hole = &self.cx.design.padstacks[site.padstack].holes[index];
        draft.fill_all(&held_by_hole(hole, site, self.cx.builder.names_mut(), self.cx.tolerance));
        if self.cx.dialect == Dialect::Standard {
            apply_xform(self.cx, &mut draft);
        }
        if draft.tag == Tag::LayerHole && self.has_new_span(site, index) {
            draft.children.retain(|child| child.tag != Tag::Span);
            draft.children.extend(self.layers.span_element(self.cx, hole.span));
        }
        draft
    }

    fn set_for_pad(&mut self, site: &Site, pad: Draft) -> Draft {
        let mut set = Draft::new(Tag::Set);
        if site.via {
            set.set(Attr::PadUsage, self.cx.intern(PadUsage::Via.as_str()));
        }
        if site.test_point {
            set.set(Attr::TestPoint, true);
        }
        set.holding([pad])
    }

    /// A Set with a new Pad that shows the shape, which is in the step's coordinates.
    pub fn fresh_pad_set(&mut self, id: SiteId, shape: &Shape) -> Draft {
        let site = &self.step.sites[id];
        // A pad's Location is what ties it to its hole and pin, so it must be the site's.
        let mut pad = match shape {
            Shape::Flash(_) | Shape::Figure(_) => self.shapes.fresh_placed(self.cx, Tag::Pad, shape),
            _ => self.shapes.fresh_around(self.cx, Tag::Pad, site.placement.at, shape),
        };
        if self.cx.is_foreign {
            pad.set(Attr::PadstackDefRef, self.cx.design.padstacks[site.padstack].name);
        }
        if let Some((component, number)) = self.pins[id.index()] {
            pad.children.push(Draft::new(Tag::PinRef).with(Attr::ComponentRef, component).with(Attr::Pin, number));
        }
        self.set_for_pad(site, pad)
    }

    /// A Set for a part of a site that the source had in a PadStack, or not at all.
    pub fn set_for_part(&mut self, id: SiteId, part: SitePart, chain: Option<Chain>) -> Draft {
        let site = &self.step.sites[id];
        let noted = chain.and_then(|chain| self.cx.leaf(chain));
        match (noted.map(|noted| self.restore_part(noted, id, part)), part) {
            (Some(mut pad), SitePart::Land(_)) => {
                pad.take(Attr::LayerRef);
                self.set_for_pad(site, Draft { tag: Tag::Pad, ..pad })
            }
            (Some(mut hole), _) => {
                hole.children.retain(|child| child.tag != Tag::Span);
                Draft::new(Tag::Set).holding([Draft { tag: Tag::Hole, ..hole }])
            }
            (None, SitePart::Hole(index)) => {
                let hole = &self.cx.design.padstacks[site.padstack].holes[index];
                Draft::new(Tag::Set).holding([fresh_hole(self.cx, Tag::Hole, hole, site)])
            }
            (None, _) => {
                let nothing = Flash { form: FlashForm::Circle { diameter: 0.0 }, at: site.placement.at, rotation: 0.0 };
                self.fresh_pad_set(id, &Shape::Flash(nothing))
            }
        }
    }
}

/// Works a hole's offset and scale into its place and size, since few readers heed its Xform.
fn apply_xform(cx: &Back, hole: &mut Draft) {
    let frame = Frame::of_draft(cx, hole);
    if frame.scale == 1.0 && frame.placement.at == Point::ORIGIN {
        return;
    }
    let at = (hole.point() + frame.placement.at).map(|v| cx.tolerance.computed(v));
    hole.set(Attr::X, at.x);
    hole.set(Attr::Y, at.y);
    hole.set(Attr::Diameter, cx.tolerance.computed(hole.number_or_zero(Attr::Diameter) * frame.scale));
    hole.children.retain_mut(|child| {
        if child.tag == Tag::Xform {
            child.attributes.retain(|(attr, _)| matches!(attr, Attr::Rotation | Attr::Mirror));
        }
        child.tag != Tag::Xform || !child.attributes.is_empty()
    });
}

fn fresh_hole(cx: &mut Back, tag: Tag, hole: &Hole, site: &Site) -> Draft {
    let mut draft = cx.fresh_opening(tag, "H");
    if hole.kind == HoleKind::Square && tag == Tag::Hole {
        draft.set(Attr::Type, cx.intern("SQUARE"));
    }
    for (attr, value) in held_by_hole(hole, site, cx.builder.names_mut(), cx.tolerance) {
        draft.set(attr, value);
    }
    draft
}

/// A PadStackDef for each padstack of another system's file, and for any that nothing instances.
pub fn fresh_padstacks(cx: &mut Back, shapes: &ShapeWriter, layers: &mut OutputLayers) -> Vec<Draft> {
    let design = cx.design;
    let mut is_placed = vec![false; design.padstacks.len()];
    for site in design.steps.iter().flat_map(|step| step.sites.iter()) {
        is_placed[site.padstack.index()] = true;
    }
    let mut drafts = Vec::new();
    for (id, padstack) in design.padstacks.entries() {
        cx.drop_foreign(padstack.properties, Position::File);
        if is_placed[id.index()] && !cx.is_foreign {
            continue;
        }
        let origin = Site::new(id, Placement::IDENTITY, Position::File);
        let mut draft = Draft::new(Tag::PadStackDef).with(Attr::Name, padstack.name);
        for hole in &padstack.holes {
            draft.children.push(fresh_hole(cx, Tag::PadstackHoleDef, hole, &origin));
        }
        for land in padstack.lands.iter().filter(|land| !land.blanked) {
            let (layer, usage) = (layers.layer_for(cx, land.level).name, cx.intern("REGULAR"));
            let pad = shapes.fresh_placed(cx, Tag::PadstackPadDef, &land.shape);
            draft.children.push(pad.with(Attr::LayerRef, layer).with(Attr::PadUse, usage));
        }
        drafts.push(draft);
    }
    drafts
}
