//! LEP and Panel Definitions as Steps.

use rustc_hash::FxHashMap;

use super::panels::restore_repeats;
use super::profiles::restore_profiles;
use crate::geometry::Point;
use crate::ipc::{Attr, Tag};
use crate::lep::{Step, StepId};
use crate::map::artwork::ShapeWriter;
use crate::map::connectivity::{PinName, SiteWriter, fresh_padstacks, pins_on_sites, restore_nets};
use crate::map::context::{Back, Dialect};
use crate::map::edits::{shapes_digest, warn_of_derived};
use crate::map::features::{Feature, emit_features, gather_features};
use crate::map::layers::OutputLayers;
use crate::map::notes::{Draft, Key, Mark};
use crate::map::parts::{restore_component, restore_package, supply_real_packages};
use crate::names::Name;
use crate::warning::Position;

/// The order of a Step's children in every revision, up to its LayerFeatures.
const CHILDREN: &[Tag] = &[
    Tag::BooleanAttribute,
    Tag::DoubleAttribute,
    Tag::IntegerAttribute,
    Tag::OptionAttribute,
    Tag::TextAttribute,
    Tag::NonstandardAttribute,
    Tag::PadStack,
    Tag::PadStackDef,
    Tag::Route,
    Tag::Datum,
    Tag::Profile,
    Tag::StepRepeat,
    Tag::Package,
    Tag::Component,
    Tag::VplPackage,
    Tag::VplComponent,
    Tag::LogicalNet,
    Tag::PhyNetGroup,
    Tag::LayerFeature,
];

/// The Profiles of each layer, by its name.
pub type LayerProfiles = FxHashMap<Name, Vec<Draft>>;

/// A Step that is ready to be written. Steps are planned first, since they decide which layers are needed.
pub struct PlannedStep<'a> {
    pub draft: Draft,
    step: &'a Step,
    pub features: Vec<Feature<'a>>,
    pins: Vec<Option<PinName>>,
}

/// Writes the steps, and the file around them.
pub struct FileWriter<'w, 'a> {
    pub cx: &'w mut Back<'a>,
    pub shapes: &'w ShapeWriter,
    pub layers: &'w mut OutputLayers,
}

impl<'a> FileWriter<'_, 'a> {
    fn site_writer<'s>(&'s mut self, step: &'a Step, pins: &'s [Option<PinName>]) -> SiteWriter<'s, 'a> {
        SiteWriter { cx: self.cx, shapes: self.shapes, layers: self.layers, step, pins }
    }

    /// Works out every step, in the source's order.
    pub fn plan_steps(&mut self) -> (Vec<PlannedStep<'a>>, LayerProfiles) {
        let design = self.cx.design;
        let drafts: Vec<_> = design.steps.iter().map(|step| step_draft(self.cx, step)).collect();
        let datums: Vec<_> =
            drafts.iter().map(|draft| draft.child(Tag::Datum).map_or(Point::ORIGIN, Draft::point)).collect();
        let (mut planned, mut layer_profiles) = (Vec::new(), LayerProfiles::default());
        for (id, draft) in design.steps.ids().zip(drafts) {
            planned.push(self.plan_step(id, draft, &datums, &mut layer_profiles));
        }
        self.share_out_packages(&mut planned);
        if self.cx.dialect == Dialect::Standard {
            supply_real_packages(self.cx, &mut Vec::from_iter(planned.iter_mut().map(|planned| &mut planned.draft)));
        }
        let is_empty = |planned: &PlannedStep| planned.features.is_empty() && planned.draft.children.len() == 1;
        planned.retain(|planned| !(self.cx.notes.is_derived(planned.step.properties) && is_empty(planned)));
        planned.sort_by_key(|planned| self.cx.notes.key(planned.step.properties).unwrap_or(Key::MAX));
        let of_file = self.cx.foreign_attributes(design.file_properties, Position::File);
        if let Some(top) = planned.last_mut() {
            top.draft.children.extend(of_file);
        }
        (planned, layer_profiles)
    }

    fn plan_step(
        &mut self,
        id: StepId,
        mut draft: Draft,
        datums: &[Point],
        layer_profiles: &mut LayerProfiles,
    ) -> PlannedStep<'a> {
        let step = &self.cx.design.steps[id];
        let components: Vec<_> =
            step.components.iter().map(|component| restore_component(self.cx, self.layers, component)).collect();
        let ref_des: Vec<_> =
            components.iter().map(|component| component.name(Attr::RefDes).unwrap_or_default()).collect();
        let pins = pins_on_sites(self.cx.design, step, &ref_des);
        for (level, profiles) in restore_profiles(self.cx, self.shapes, step) {
            match level {
                Some(level) => layer_profiles.entry(self.layers.of_level(level).name).or_default().extend(profiles),
                None => draft.children.extend(profiles),
            }
        }
        draft.children.extend(self.site_writer(step, &pins).restore_pad_stacks());
        draft.children.extend(restore_repeats(self.cx, id, datums));
        draft.children.extend(components);
        draft.children.extend(restore_nets(self.cx, step, &ref_des));
        let features = gather_features(&mut self.site_writer(step, &pins));
        PlannedStep { draft, step, features, pins }
    }

    /// Puts each package in the step that it came from, else in the first that uses it.
    fn share_out_packages(&mut self, planned: &mut [PlannedStep]) {
        let (mut by_key, mut first_user) = (FxHashMap::default(), FxHashMap::default());
        for (index, PlannedStep { step, .. }) in planned.iter().enumerate() {
            if let Some(key) = self.cx.notes.key(step.properties) {
                by_key.insert(key, index);
            }
            for component in step.components.iter() {
                first_user.entry(component.package).or_insert(index);
            }
        }
        for (id, package) in self.cx.design.packages.entries() {
            let Some((draft, key)) = restore_package(self.cx, self.shapes, package) else { continue };
            // A package goes with its step, if that was dropped and no other uses it.
            let unused = if key.is_none() { Some(0) } else { None };
            let home = key.and_then(|key| by_key.get(&key)).or(first_user.get(&id)).copied().or(unused);
            if let Some(home) = home.and_then(|home| planned.get_mut(home)) {
                home.draft.children.push(draft);
            }
        }
        if let Some(first) = planned.first_mut() {
            first.draft.children.extend(fresh_padstacks(self.cx, self.shapes, self.layers));
        }
    }

    pub(super) fn emit_step(&mut self, PlannedStep { mut draft, step, features, pins }: PlannedStep<'a>) {
        draft.arrange(CHILDREN);
        let after = draft.children.split_off(draft.children.partition_point(|child| CHILDREN.contains(&child.tag)));
        self.cx.open(&mut draft);
        self.cx.emit_all(draft.children);
        emit_features(&mut self.site_writer(step, &pins), &features);
        self.cx.emit_all(after);
        self.cx.builder.close();
    }
}

fn step_draft(cx: &mut Back, step: &Step) -> Draft {
    let noted = cx.noted(step.properties, &[Tag::Step]);
    let digest = shapes_digest(&step.items, |properties| cx.notes.is_derived(properties));
    if noted.as_ref().is_some_and(|noted| noted.mark(Mark::Digest) != Some(digest)) {
        warn_of_derived(cx, step.position);
    }
    let mut draft = noted.unwrap_or_else(|| Draft::new(Tag::Step).holding([Draft::new(Tag::Datum).at(Point::ORIGIN)]));
    draft.restore_name(Attr::Name, step.name);
    draft.children.extend(cx.foreign_attributes(step.properties, step.position));
    if cx.dialect == Dialect::Standard {
        dissolve_routes(&mut draft);
    }
    draft
}

/// The standard no longer has Route, but its LayerFeatures can stand in the step.
fn dissolve_routes(step: &mut Draft) {
    for route in step.children.extract_if(.., |child| child.tag == Tag::Route).collect::<Vec<_>>() {
        let net = route.get(Attr::Net);
        for mut layer in route.children {
            if let Some(net) = net {
                for set in layer.all_mut(Tag::Set) {
                    set.fill_or_add(Attr::Net, net);
                }
            }
            step.children.push(layer);
        }
    }
}
