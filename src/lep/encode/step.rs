//! Boards and panels, with their padstack instances, vias and components (3.3.2.12 to 3.3.2.27).

use super::entities::property_entry;
use super::flows::Flows;
use super::items::{Listed, Members};
use super::shapes::Look;
use super::structures::ConnectPoint;
use super::{Encoder, unused_name};
use crate::geometry::{Placement, Point};
use crate::iges::{Pointer, Subordinate, form};
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Component, NetId, PartNumber, PinKind, PropertySet, Site, Step, StepId};

impl<'a> Encoder<'a> {
    pub(super) fn step(&mut self, step: &'a Step, assembly_number: &'a str) {
        let (mut flows, mut members) = (Flows::reserve(&mut self.out, step), Members::default());
        for item in &step.items {
            self.list(item, flows.of(item.net).map_or(Listed::Graphics, Listed::OnNet), &mut members);
        }
        let sites = self.sites(step, &mut flows, &mut members);
        for component in step.components.iter() {
            let instance = self.component(component, step, &sites, &mut flows);
            members.push_instance(instance, self.packages[component.package.index()]);
        }
        flows.write(&mut self.out, step, &mut members);
        for (index, repeat) in step.repeats.iter().enumerate() {
            let at = repeat.placement.at;
            self.out.tag(Tag::PanelOffset, &[at.x, at.y].map(Datum::Real));
            let instance = self.step_instance(repeat.step, index + 1, repeat.placement, repeat.properties);
            members.push_instance(instance, self.steps[repeat.step.index()]);
        }
        self.step_definition(step, assembly_number, members);
    }

    fn step_definition(&mut self, step: &'a Step, assembly_number: &'a str, mut members: Members) {
        let out = &mut self.out;
        let name = &out.design.names[step.name];
        if members.pointers.is_empty() {
            // Open CASCADE crashes on a definition without members.
            let height = 1.0 / out.design.unit.mm();
            let size = Point::new(height * name.chars().count() as f64, height);
            out.mark(Tag::Placeholder);
            members.pointers.push(out.note(name, Placement::IDENTITY, size, Look::default()));
        }
        out.mark_if(!step.repeats.is_empty(), Tag::Panel);
        out.tag(Tag::Date, &self.date);
        out.supply(Tag::AssemblyNumber, &[Datum::Text(assembly_number)], step.properties);
        out.attached.push(self.levels.map);
        out.attach_set(step.properties);
        let definition = if step.repeats.is_empty() {
            let at = out.writer.reserve();
            out.network_subfigure(at, name, &members, &[])
        } else {
            out.subfigure(name, &members, true)
        };
        self.steps.push(definition);
    }

    fn is_through(&self, site: &Site) -> bool {
        !self.out.design.padstacks[site.padstack].holes.is_empty()
    }

    /// Writes each padstack instance, and the connect point of each via.
    fn sites(&mut self, step: &Step, flows: &mut Flows, members: &mut Members) -> Vec<Pointer> {
        // A reader gives a site the net of its via, else of the first pin on it that has one.
        let mut of_pins: Vec<Option<NetId>> = vec![None; step.sites.len()];
        for pin in step.components.iter().flat_map(|component| &component.pins) {
            if let Some(site) = pin.site {
                of_pins[site.index()] = of_pins[site.index()].or(pin.net);
            }
        }
        let mut instances = Vec::with_capacity(step.sites.len());
        for (site, of_pins) in step.sites.iter().zip(of_pins) {
            let implied = if site.via { site.net.or(of_pins) } else { of_pins };
            let joined = flows.of(site.net.filter(|_| site.net != implied));
            self.out.mark_if(site.net.is_none() && implied.is_some(), Tag::NoConnection);
            if let Some(flow) = &joined {
                self.out.mark(Tag::Area);
                self.out.function(Tag::ShapeFunction, flow.function);
            }
            let instance = self.site(site, joined.as_ref().map(|flow| flow.pointer), members);
            if let Some(flow) = joined {
                flow.joins.push(instance);
            }
            if site.via {
                members.pointers.push(self.via(site, instance, flows));
            }
            instances.push(instance);
        }
        instances
    }

    /// A Padstack Instance (3.3.2.19), with the properties attached so far.
    pub(super) fn site(&mut self, site: &Site, flow: Option<Pointer>, members: &mut Members) -> Pointer {
        let (definition, through) = (self.padstacks[site.padstack.index()], self.is_through(site));
        let out = &mut self.out;
        let padstack = &out.design.padstacks[site.padstack];
        let level =
            *self.padstack_levels[site.padstack.index()].get_or_insert_with(|| self.levels.of_instances(out, padstack));
        out.test_point(site.test_point);
        out.mark(Tag::DefaultPadstack);
        out.pad_technology(through, site.properties);
        out.mark_if(site.via, Tag::StandaloneVia);
        out.attach_set(site.properties);
        let instance = out.instance(definition, site.placement, Look { level, flow, ..Look::default() });
        members.push_instance(instance, definition);
        instance
    }

    fn via(&mut self, site: &Site, shown_by: Pointer, flows: &mut Flows) -> Pointer {
        self.out.mark(Tag::StandaloneVia);
        self.out.mark_if(site.net.is_some(), Tag::Via);
        self.out.test_point(site.test_point);
        self.linked(ConnectPoint { at: site.placement.at, shown_by, ..ConnectPoint::default() }, site.net, flows)
    }

    /// Writes a connect point as a link of its net.
    fn linked(&mut self, point: ConnectPoint, net: Option<NetId>, flows: &mut Flows) -> Pointer {
        let Some(flow) = flows.of(net) else { return self.out.connect_point(point) };
        let pointer = self.out.connect_point(ConnectPoint { flow: Some(flow.pointer), ..point });
        flow.links.push(pointer);
        pointer
    }

    fn component(&mut self, component: &Component, step: &Step, sites: &[Pointer], flows: &mut Flows) -> Pointer {
        let (design, package) = (self.out.design, component.package.index());
        let (definition, ref_des) = (self.packages[package], &design.names[component.ref_des]);
        if component.pins.is_empty() {
            // A Generic Part Instance (3.3.2.5) has no field for a designator.
            self.out.attach(property_entry(form::NAME), &[Datum::Text(ref_des)]);
            self.usages[package].attach_to_instance(&mut self.out, component);
            return self.out.instance(definition, component.placement, Look::default());
        }
        let (owner, mut pins) = (self.out.writer.reserve(), Vec::with_capacity(component.pins.len()));
        for (pin, defined) in component.pins.iter().zip(&design.packages[component.package].pins) {
            let site = pin.site.map(|id| &step.sites[id]);
            let through = site.map_or(defined.kind == PinKind::Through, |site| self.is_through(site));
            self.out.pad_technology(through, pin.properties);
            self.out.mark_if(defined.first, Tag::Pin1);
            self.out.test_point(site.is_some_and(|site| site.test_point));
            self.out.attach_set(pin.properties);
            let shown_by = pin.site.map_or(Pointer::NULL, |id| sites[id.index()]);
            pins.push(self.linked(
                ConnectPoint { at: pin.at, shown_by, ..ConnectPoint::of(defined, owner) },
                pin.net,
                flows,
            ));
        }
        self.usages[package].attach_to_instance(&mut self.out, component);
        self.out.network_instance(owner, definition, component.placement, ref_des, &pins)
    }

    /// A LEP Instance or a Panel Instance. `number` counts the instances that share its parent.
    fn step_instance(&mut self, id: StepId, number: usize, placement: Placement, properties: PropertySet) -> Pointer {
        let out = &mut self.out;
        let (step, definition) = (&out.design.steps[id], self.steps[id.index()]);
        out.part_number(PartNumber { generic: step.name, ..PartNumber::default() });
        out.attach_set(properties);
        if !step.repeats.is_empty() {
            return out.instance(definition, placement, Look::default());
        }
        // A board has no designator, but Open CASCADE fails a network instance without one.
        let ref_des = unused_name(out.design, format!("{} ({number})", &out.design.names[step.name]));
        let at = out.writer.reserve();
        out.network_instance(at, definition, placement, &ref_des, &[])
    }

    pub(super) fn top_instances(&mut self, steps: &[StepId], mut seal: Option<Pointer>) {
        let mut properties = self.out.design.file_properties;
        for &id in steps {
            self.out.mark(Tag::TopLevel);
            self.out.attached.extend(seal.take());
            let instance = self.step_instance(id, 1, Placement::IDENTITY, std::mem::take(&mut properties));
            self.out.writer.entry_mut(instance).status.subordinate = Subordinate::Independent;
        }
    }
}
