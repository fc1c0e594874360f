//! Writes the root element, with the layers and steps in their places.

use rustc_hash::{FxHashMap, FxHashSet};

use super::steps::{FileWriter, LayerProfiles, PlannedStep};
use crate::ipc::{Attr, Tag};
use crate::map::context::Back;
use crate::map::notes::{Draft, Mark};
use crate::map::parts::complete_bom;
use crate::map::structure::document::{ROOTS, is_container};

/// The steps that belong in each container, by its anchor.
type Homes<'a> = FxHashMap<Option<i32>, Vec<PlannedStep<'a>>>;

/// The root element without its steps and dictionary entries.
pub fn restore_root(cx: &mut Back) -> Draft {
    let mut root = cx.noted(cx.design.file_properties, &ROOTS).unwrap_or_else(|| fresh_root(cx));
    complete_bom(cx, &mut root);
    root
}

fn fresh_root(cx: &mut Back) -> Draft {
    let [revision, owner, mode, name] = ["C", "Owner", "USERDEF", "Design"].map(|word| cx.intern(word));
    let content = Draft::new(Tag::Content)
        .with(Attr::RoleRef, owner)
        .holding([Draft::new(Tag::FunctionMode).with(Attr::Mode, mode)]);
    let date = cx.design.revised.map(|day| cx.intern(&format!("{day}T00:00:00")));
    let history =
        date.map(|date| Draft::new(Tag::HistoryRecord).with(Attr::Origination, date).with(Attr::LastChange, date));
    let header = Draft::new(Tag::CadHeader).with(Attr::Units, cx.units_name());
    let ecad = Draft::new(Tag::Ecad).with(Attr::Name, name).holding([header, Draft::new(Tag::CadData)]);
    Draft::new(Tag::Ipc2581).with(Attr::Revision, revision).holding([content]).holding(history).holding([ecad])
}

/// Lists the steps, layers, BOM and AVL in Content.
pub fn list_contents(root: &mut Draft, steps: &[PlannedStep]) {
    let reference = |tag, named: &Draft| Draft::new(tag).with_some(Attr::Name, named.name(Attr::Name));
    let mut references: Vec<_> = steps.iter().map(|step| reference(Tag::StepRef, &step.draft)).collect();
    for (named, tag) in [(Tag::Layer, Tag::LayerRef), (Tag::Bom, Tag::BomRef), (Tag::Avl, Tag::AvlRef)] {
        root.visit_sections(&mut |draft| {
            if draft.tag == named {
                references.push(reference(tag, draft));
            }
        });
    }
    let content = root.ensure(Tag::Content);
    let start = content.children.iter().take_while(|child| child.tag == Tag::FunctionMode).count();
    content.children.splice(start..start, references);
}

impl<'a> FileWriter<'_, 'a> {
    /// Adds the Layers that the notes lack, and gives each its Span and Profiles.
    pub fn restore_layers(
        &mut self,
        root: &mut Draft,
        steps: &[PlannedStep],
        mut profiles: LayerProfiles,
        all_fresh: bool,
    ) {
        let used: FxHashSet<_> = steps
            .iter()
            .flat_map(|step| &step.features)
            .filter(|feature| feature.chain.is_none())
            .map(|feature| feature.layer)
            .collect();
        let mut noted = FxHashSet::default();
        root.visit_sections(&mut |draft| noted.extend(draft.name(Attr::Name).filter(|_| draft.tag == Tag::Layer)));
        let fresh = self.layers.fresh_layers(self.cx, &noted, &used, all_fresh);
        if !fresh.is_empty() {
            let data = root.ensure_before(Tag::Ecad, &[Tag::Avl]).ensure(Tag::CadData);
            let holder = if data.child(Tag::LayerDesc).is_some() { data.ensure(Tag::LayerDesc) } else { data };
            let end = holder.children.iter().rposition(|child| child.tag == Tag::Layer).map_or(0, |last| last + 1);
            holder.children.splice(end..end, fresh);
            holder.marks.retain(|mark| mark.0 != Mark::Gap);
        }
        root.visit_sections(&mut |layer| {
            if layer.tag == Tag::Layer {
                self.layers.complete_span(self.cx, layer);
                layer.fill_gap(layer.name(Attr::Name).and_then(|name| profiles.remove(&name)).unwrap_or_default());
            }
        });
    }

    pub fn emit_file(&mut self, mut root: Draft, steps: Vec<PlannedStep<'a>>) {
        let mut anchors = FxHashSet::default();
        root.visit_sections(&mut |draft| anchors.extend(draft.mark(Mark::Anchor)));
        let mut homes = Homes::default();
        for step in steps {
            homes.entry(step.draft.mark(Mark::In).filter(|anchor| anchors.contains(anchor))).or_default().push(step);
        }
        if homes.contains_key(&None) {
            root.ensure_before(Tag::Ecad, &[Tag::Avl]).ensure(Tag::CadData);
        }
        self.emit_container(root, &mut homes);
    }

    /// Writes an element with the steps that belong in it; those with no anchor go in the first CadData.
    fn emit_container(&mut self, mut draft: Draft, homes: &mut Homes<'a>) {
        if !is_container(draft.tag) {
            return self.cx.emit(draft);
        }
        let mut steps = draft.mark(Mark::Anchor).and_then(|anchor| homes.remove(&Some(anchor))).unwrap_or_default();
        if draft.tag == Tag::CadData {
            steps.extend(homes.remove(&None).unwrap_or_default());
        }
        self.cx.open(&mut draft);
        let after = draft.children.split_off(draft.gap());
        for child in draft.children {
            self.emit_container(child, homes);
        }
        for step in steps {
            self.emit_step(step);
        }
        for child in after {
            self.emit_container(child, homes);
        }
        self.cx.builder.close();
    }
}
