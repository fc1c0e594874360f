//! The file as a whole: everything around the steps and dictionary entries rides on the top instance.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bom::BomIndex;
use super::bom_lines::read_bom;
use super::carry::blank;
use super::conventions::Convention;
use super::draft::Draft;
use super::figures::is_entry;
use super::layers::level_digest;
use super::note::{FORMAT, Key, Mark, Record, Referent};
use super::steps::{Planned, Source};
use super::{Back, Forward, holes};
use crate::ipc::xml;
use crate::ipc::{Attr, Checksum, Element, Tag, local_time};
use crate::lep::{LevelId, Own, PropertyId, Step, Value};
use crate::names::Name;
use crate::warning::Position;

const ROOTS: [Tag; 2] = [Tag::Ipc2581, Tag::Iec61182];

/// Whether the element may hold steps, layers or dictionary entries, at any depth.
fn is_container(tag: Tag) -> bool {
    use Tag::*;
    ROOTS.contains(&tag)
        || matches!(tag, Content | DictionaryStandard | DictionaryUser | Ecad | CadData | LayerDesc | StepList)
}

/// The containers, parents first. An anchor is an index into this list.
fn containers<'a>(element: Element<'a>, found: &mut Vec<Element<'a>>) {
    found.push(element);
    element.children().filter(|child| is_container(child.tag())).for_each(|child| containers(child, found));
}

fn day(text: &str) -> Option<jiff::civil::Date> {
    // A good day counts even before a bad time.
    let time = local_time(text).or_else(|| local_time(text.trim().get(..10)?));
    time.map(|time| time.date()).filter(|day| day.year() > 0)
}

impl<'a> Forward<'a> {
    pub(super) fn map_document(&mut self) {
        let mut holders = Vec::new();
        containers(self.document.root(), &mut holders);
        let held =
            || holders.iter().zip(0..).flat_map(|(holder, anchor)| holder.children().map(move |child| (child, anchor)));
        let all = |tag| held().filter(move |(child, _)| child.tag() == tag);
        let stating = all(Tag::CadHeader).chain(held()).find(|(child, _)| child.get(Attr::Units).is_some());
        let assumed = self.choose_unit(stating.map(|found| found.0), all(Tag::Step).next().is_some());
        self.read_history(all(Tag::HistoryRecord).next().map(|found| found.0));
        let layers: Vec<_> = held().filter_map(|(child, _)| child.cast::<xml::Layer>()).collect();
        self.map_layers(&layers, &all(Tag::Stackup).map(|found| found.0).collect::<Vec<_>>());
        self.through = holes::through(&self.design);
        for (&holder, anchor) in holders.iter().zip(0..) {
            self.index_dictionaries(holder, anchor);
        }
        self.draw_entries();
        self.parts.bom = BomIndex::new(read_bom(self.document.root()));
        let steps: Vec<Source> = all(Tag::Step).collect();
        self.map_steps(&steps);
        let (root, format) = (
            self.container_note(holders[0], &mut 0, !steps.is_empty()),
            self.record(Record::Format, &[Value::Integer(FORMAT)]),
        );
        self.design.file_properties = self.set_of(&[&[format, root], assumed.as_slice()].concat());
        self.record_digests();
        self.record_blanking();
        if self.design.levels.is_empty() {
            // The level map is mandatory and cannot be empty.
            self.own_level(Own::Outline);
        }
        if steps.is_empty() {
            // LEP needs a board for the file's properties to ride on.
            let name = self.design.names.intern("design");
            self.design.steps.push(Step { name, properties: self.derived, ..Step::default() });
        }
    }

    fn read_history(&mut self, record: Option<Element>) {
        let Some(record) = record else { return };
        self.design.revised = [Attr::LastChange, Attr::Origination].into_iter().find_map(|attr| day(record.str(attr)?));
        let software = record.descendants().find(|element| element.tag() == Tag::SoftwarePackage);
        let [name, revision] =
            [Attr::Name, Attr::Revision].map(|attr| software.and_then(|software| software.str(attr)));
        self.parts.usual =
            name.or(record.str(Attr::Software)).map(|name| Convention::of_exporter(name, revision.unwrap_or_default()));
    }

    fn index_dictionaries(&mut self, holder: Element<'a>, anchor: i32) {
        if matches!(holder.tag(), Tag::DictionaryStandard | Tag::DictionaryUser) {
            let unit = self.dictionary_unit(holder);
            self.index_entries(holder, unit, anchor);
        }
        for dictionary in holder.children().filter(|child| {
            matches!(child.tag(), Tag::DictionaryLineDesc | Tag::DictionaryFillDesc | Tag::DictionaryFont)
        }) {
            let unit = self.dictionary_unit(dictionary);
            if dictionary.tag() == Tag::DictionaryFont {
                self.index_fonts(dictionary, unit)
            } else {
                self.index_styles(dictionary, unit)
            }
        }
    }

    /// Layers' Profiles ride on the first step, if there is one.
    fn container_note(&mut self, element: Element<'a>, anchors: &mut i32, has_steps: bool) -> PropertyId {
        let note = self.begin(element, blank(&[]));
        self.mark(Mark::Anchor, std::mem::replace(anchors, *anchors + 1));
        if ROOTS.contains(&element.tag()) && self.document.checksum != Checksum::Absent {
            self.flag(Mark::Checksum);
        }
        let holds_entries = matches!(element.tag(), Tag::DictionaryStandard | Tag::DictionaryUser);
        self.children(element, |this, child| match child.tag() {
            Tag::Step => None,
            tag if is_entry(tag) && holds_entries => None,
            tag if is_container(tag) => Some(this.container_note(child, anchors, has_steps)),
            Tag::Layer if has_steps && let Some(level) = this.mapped_level(child) => {
                let note = this.begin(child, blank(&[]));
                this.mark(Mark::Digest, level_digest(&this.design.levels[level]));
                this.mark(Mark::Ordinal, this.design.levels[level].layer as i32);
                this.children(child, |this, inner| (inner.tag() != Tag::Profile).then(|| this.whole(inner)));
                Some(this.end(note))
            }
            _ => Some(this.whole(child)),
        });
        self.end(note)
    }

    /// The level of a Layer, unless an earlier Layer has its name.
    fn mapped_level(&self, layer: Element) -> Option<LevelId> {
        let level = self.layers.find(layer.name(Attr::Name)?)?;
        (self.layers.get(level).element?.index() == layer.index()).then_some(level)
    }
}

impl<'a> Back<'a> {
    fn index_referents(&mut self) {
        let design = self.design;
        let levels = design.levels.iter().zip(1..).map(|(level, key)| ((Referent::Layer, key), level.name));
        let mut referents: FxHashMap<(Referent, Key), Name> = levels.collect();
        for step in design.steps.iter() {
            let components =
                step.components.iter().map(|component| (Referent::Component, component.properties, component.ref_des));
            let nets = step.nets.iter().map(|net| (Referent::Net, net.properties, net.name));
            for (referent, properties, name) in
                components.chain(nets).chain([(Referent::Step, step.properties, step.name)])
            {
                // A copy made in the IGES file has its original's key, and must not take its place.
                self.key(properties).into_iter().for_each(|key| _ = referents.entry((referent, key)).or_insert(name));
            }
        }
        self.referents = referents;
    }

    /// The root element without its steps and dictionary entries.
    pub(super) fn restore_root(&mut self) -> Draft {
        self.index_referents();
        let mut root = self.noted(self.design.file_properties, &ROOTS).unwrap_or_else(|| self.fresh_root());
        self.complete_bom(&mut root);
        root
    }

    fn fresh_root(&mut self) -> Draft {
        let [revision, owner, mode, name] = ["C", "Owner", "USERDEF", "Design"].map(|word| self.intern(word));
        let content = Draft::new(Tag::Content)
            .with(Attr::RoleRef, owner)
            .holding([Draft::new(Tag::FunctionMode).with(Attr::Mode, mode)]);
        let date = self.design.revised.map(|day| self.intern(&format!("{day}T00:00:00")));
        let history =
            date.map(|date| Draft::new(Tag::HistoryRecord).with(Attr::Origination, date).with(Attr::LastChange, date));
        let header = Draft::new(Tag::CadHeader).with(Attr::Units, self.units_name());
        let ecad = Draft::new(Tag::Ecad).with(Attr::Name, name).holding([header, Draft::new(Tag::CadData)]);
        Draft::new(Tag::Ipc2581).with(Attr::Revision, revision).holding([content]).holding(history).holding([ecad])
    }

    /// Writes the whole document. Returns whether its source had a checksum.
    pub(super) fn restore_document(&mut self) -> bool {
        let mut root = self.restore_root();
        let (all_fresh, has_checksum) = (!root.is(Mark::Anchor), root.is(Mark::Checksum));
        let mut units = FxHashMap::default();
        root.visit_mut(&mut |draft| match draft.tag {
            Tag::DictionaryLineDesc => self.index_line_descs(draft, self.unit_of(draft)),
            Tag::DictionaryStandard | Tag::DictionaryUser => {
                units.extend(draft.mark(Mark::Anchor).map(|anchor| (anchor, self.unit_of(draft))))
            }
            _ => {}
        });
        self.restore_dictionaries(&mut root, &units, all_fresh);
        self.plan_layers(&mut root);
        self.plan_drill_layers();
        let mut profiles = FxHashMap::default();
        let mut steps = self.plan_steps(&mut profiles);
        let remarks = self.foreign_attributes(self.design.file_properties, Position::File);
        steps.last_mut().into_iter().for_each(|top| top.draft.children.extend(remarks.iter().cloned()));
        self.restore_layers(&mut root, &steps, profiles, all_fresh);
        if all_fresh {
            list_contents(&mut root, &steps);
        }
        let mut anchors = FxHashSet::default();
        root.visit_mut(&mut |draft| anchors.extend(draft.mark(Mark::Anchor)));
        let mut homes = FxHashMap::<_, Vec<_>>::default();
        steps.into_iter().for_each(|step| {
            homes.entry(step.draft.mark(Mark::In).filter(|anchor| anchors.contains(anchor))).or_default().push(step)
        });
        if homes.contains_key(&None) {
            root.ensure_before(Tag::Ecad, &[Tag::Avl]).ensure(Tag::CadData);
        }
        self.emit_container(root, &mut homes);
        has_checksum
    }

    fn restore_layers(
        &mut self,
        root: &mut Draft,
        steps: &[Planned],
        mut profiles: FxHashMap<Name, Vec<Draft>>,
        all_fresh: bool,
    ) {
        let used: FxHashSet<_> = steps
            .iter()
            .flat_map(|step| &step.features)
            .filter(|entry| entry.chain.is_none())
            .map(|entry| entry.target)
            .collect();
        let mut noted = FxHashSet::default();
        root.visit_mut(&mut |draft| noted.extend(draft.name(Attr::Name).filter(|_| draft.tag == Tag::Layer)));
        let fresh = self.fresh_layers(&noted, &used, all_fresh);
        if !fresh.is_empty() {
            let data = root.ensure_before(Tag::Ecad, &[Tag::Avl]).ensure(Tag::CadData);
            let holder = if data.child(Tag::LayerDesc).is_some() { data.ensure(Tag::LayerDesc) } else { data };
            let end = holder.children.iter().rposition(|child| child.tag == Tag::Layer).map_or(0, |last| last + 1);
            holder.children.splice(end..end, fresh);
            holder.marks.retain(|mark| mark.0 != Mark::Gap);
        }
        root.visit_mut(&mut |layer| {
            if layer.tag == Tag::Layer {
                self.complete_span(layer);
                layer.fill_gap(layer.name(Attr::Name).and_then(|name| profiles.remove(&name)).unwrap_or_default());
            }
        });
    }

    /// Writes an element with the steps that belong in it; those with no anchor go in the first CadData.
    fn emit_container(&mut self, mut draft: Draft, homes: &mut FxHashMap<Option<i32>, Vec<Planned<'a>>>) {
        if !is_container(draft.tag) {
            return self.emit(draft);
        }
        let mut steps = draft.mark(Mark::Anchor).and_then(|anchor| homes.remove(&Some(anchor))).unwrap_or_default();
        if draft.tag == Tag::CadData {
            steps.extend(homes.remove(&None).unwrap_or_default());
        }
        self.open(&mut draft);
        let after = draft.children.split_off(draft.gap());
        draft.children.into_iter().for_each(|child| self.emit_container(child, homes));
        steps.into_iter().for_each(|step| self.emit_step(step));
        after.into_iter().for_each(|child| self.emit_container(child, homes));
        self.builder.close();
    }
}

/// Lists the steps, layers, BOM and AVL in Content.
fn list_contents(root: &mut Draft, steps: &[Planned]) {
    let reference = |tag, named: &Draft| Draft::new(tag).with_some(Attr::Name, named.name(Attr::Name));
    let mut references: Vec<_> = steps.iter().map(|step| reference(Tag::StepRef, &step.draft)).collect();
    for (named, tag) in [(Tag::Layer, Tag::LayerRef), (Tag::Bom, Tag::BomRef), (Tag::Avl, Tag::AvlRef)] {
        root.visit_mut(&mut |draft| references.extend((draft.tag == named).then(|| reference(tag, draft))));
    }
    let content = root.ensure(Tag::Content);
    content.children.splice(1..1, references);
}
