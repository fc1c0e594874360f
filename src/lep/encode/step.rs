//! Boards and panels, with their padstack instances, vias, components and nets (3.3.2.12 to 3.3.2.27).

use super::Encoder;
use super::definitions::{ConnectPoint, Members};
use super::items::Listed;
use super::shapes::Look;
use crate::geometry::{Placement, Point};
use crate::iges::code::{ELECTRICAL, PHYSICAL};
use crate::iges::{Entry, Kind, Pointer, Subordinate, Use, form};
use crate::lep::tag::{Datum, Tag};
use crate::lep::{Component, NetId, PartNumber, PinKind, PropertySet, Site, Step, StepId};

/// The members of a step's flows, whose numbers are reserved so that members can point back.
struct Flows {
    first: Pointer,
    links: Vec<Vec<Pointer>>,
    joins: Vec<Vec<Pointer>>,
}

impl Flows {
    fn pointer(&self, net: NetId) -> Pointer {
        self.first.after(net.index())
    }

    fn link(&mut self, net: Option<NetId>, point: Pointer) {
        net.into_iter().for_each(|net| self.links[net.index()].push(point));
    }

    fn join(&mut self, net: Option<NetId>, geometry: Pointer) {
        net.into_iter().for_each(|net| self.joins[net.index()].push(geometry));
    }
}

impl<'a> Encoder<'a> {
    pub(super) fn step(&mut self, step: &'a Step) {
        let lists = || vec![Vec::new(); step.nets.len()];
        let mut flows = Flows { first: self.writer.reserve_run(step.nets.len()), links: lists(), joins: lists() };
        let mut members = Members::default();
        for item in &step.items {
            let join = |net| Listed::Join { flow: flows.pointer(net), function: step.nets[net].function };
            let pointer = self.list(item, item.net.map_or(Listed::Graphics, join), &mut members);
            flows.join(item.net, pointer);
        }
        let sites = self.sites(step, &mut flows, &mut members);
        for component in step.components.iter() {
            let instance = self.component(component, step, &sites, &mut flows);
            members.push_instance(instance, self.packages[component.package.index()]);
        }
        self.flows(step, &flows, &mut members);
        for (index, repeat) in step.repeats.iter().enumerate() {
            let at = repeat.placement.at;
            self.tag(Tag::PanelOffset, &[at.x, at.y].map(Datum::Real));
            let instance = self.step_instance(repeat.step, index + 1, repeat.placement, repeat.properties);
            members.push_instance(instance, self.steps[repeat.step.index()]);
        }
        self.step_definition(step, members);
    }

    fn step_definition(&mut self, step: &'a Step, mut members: Members) {
        let name = &self.design.names[step.name];
        if members.pointers.is_empty() {
            // Open CASCADE crashes on a definition without members.
            let height = 1.0 / self.design.unit.mm();
            let size = Point::new(height * name.chars().count() as f64, height);
            self.mark(Tag::Placeholder);
            members.pointers.push(self.note(name, Placement::IDENTITY, size, Look::default()));
        }
        self.mark_if(!step.repeats.is_empty(), Tag::Panel);
        self.attach_date();
        self.supply(self.design.supplied_to_step(step), step.properties);
        self.attached.push(self.level_map);
        self.attach_set(step.properties);
        let definition = if step.repeats.is_empty() {
            let at = self.writer.reserve();
            self.network_subfigure(at, name, &members, &[])
        } else {
            self.subfigure(name, &members, true)
        };
        self.steps.push(definition);
    }

    fn is_through(&self, site: &Site) -> bool {
        !self.design.padstacks[site.padstack].holes.is_empty()
    }

    /// Writes each padstack instance, and the connect point of each via.
    fn sites(&mut self, step: &Step, flows: &mut Flows, members: &mut Members) -> Vec<Pointer> {
        // A reader gives a site the net of its via, else of the first pin on it that has one.
        let mut of_pins = vec![None; step.sites.len()];
        for pin in step.components.iter().flat_map(|component| &component.pins) {
            pin.site.into_iter().for_each(|site| of_pins[site.index()] = of_pins[site.index()].or(pin.net));
        }
        let write = |(site, of_pins): (&Site, Option<NetId>)| {
            let implied = if site.via { site.net.or(of_pins) } else { of_pins };
            let joined = site.net.filter(|_| site.net != implied);
            let (definition, through) = (self.padstacks[site.padstack.index()], self.is_through(site));
            self.test_point(site.test_point);
            self.mark(Tag::DefaultPadstack);
            self.pad_technology(through, site.properties);
            self.mark_if(site.via, Tag::StandaloneVia);
            self.mark_if(site.net.is_none() && implied.is_some(), Tag::NoConnection);
            joined.into_iter().for_each(|net| self.join(true, step.nets[net].function));
            self.attach_set(site.properties);
            let look = Look { flow: joined.map(|net| flows.pointer(net)), ..Look::default() };
            let instance = self.instance(definition, site.placement, look);
            flows.join(joined, instance);
            members.push_instance(instance, definition);
            if site.via {
                members.pointers.push(self.via(site, instance, flows));
            }
            instance
        };
        step.sites.iter().zip(of_pins).map(write).collect()
    }

    fn via(&mut self, site: &Site, shown_by: Pointer, flows: &mut Flows) -> Pointer {
        self.mark(Tag::StandaloneVia);
        self.mark_if(site.net.is_some(), Tag::Via);
        self.test_point(site.test_point);
        let flow = site.net.map(|net| flows.pointer(net));
        let point =
            self.connect_point(ConnectPoint { at: site.placement.at, shown_by, flow, ..ConnectPoint::default() });
        flows.link(site.net, point);
        point
    }

    fn component(&mut self, component: &Component, step: &Step, sites: &[Pointer], flows: &mut Flows) -> Pointer {
        let (design, owner) = (self.design, self.writer.reserve());
        let mut pins = Vec::with_capacity(component.pins.len());
        for (pin, defined) in component.pins.iter().zip(&design.packages[component.package].pins) {
            let site = pin.site.map(|id| &step.sites[id]);
            self.pad_technology(
                site.map_or(defined.kind == PinKind::Through, |site| self.is_through(site)),
                pin.properties,
            );
            self.mark_if(defined.first, Tag::Pin1);
            self.test_point(site.is_some_and(|site| site.test_point));
            self.attach_set(pin.properties);
            let shown_by = pin.site.map_or(Pointer::NULL, |id| sites[id.index()]);
            let flow = pin.net.map(|net| flows.pointer(net));
            let point =
                self.connect_point(ConnectPoint { at: pin.at, shown_by, flow, ..ConnectPoint::of(defined, owner) });
            flows.link(pin.net, point);
            pins.push(point);
        }
        self.component_tags(component);
        let definition = self.packages[component.package.index()];
        let entry = self.instance_entry(Kind::NETWORK_INSTANCE, definition, component.placement, Look::default());
        self.network_instance(
            owner,
            entry,
            definition.pointer,
            component.placement.at,
            &design.names[component.ref_des],
            &pins,
        )
    }

    fn component_tags(&mut self, component: &Component) {
        self.part_number(component.part);
        self.tag(Tag::InstanceSide, &[Datum::Text(component.side.as_str())]);
        // 2.3.6.2 counts the rotation in quarter turns.
        let turns = component.placement.rotation / 90.0;
        self.tag(
            Tag::InstanceRotation,
            &[if turns.fract() == 0.0 { Datum::Integer(turns as i32) } else { Datum::Real(turns) }],
        );
        for (tag, length) in [(Tag::InsertionHeight, component.height), (Tag::Standoff, component.standoff)] {
            length.into_iter().for_each(|length| self.tag(tag, &[Datum::Real(length)]));
        }
        if !component.populated {
            self.tag(Tag::Populated, &[Datum::Logical(false)]);
        }
        self.attach_set(component.properties);
    }

    fn network_instance(
        &mut self,
        own: Pointer,
        entry: Entry,
        of: Pointer,
        at: Point,
        ref_des: &str,
        pins: &[Pointer],
    ) -> Pointer {
        self.close(own, entry, None, |parameters| {
            parameters.pointer(of).point(at).reals(&[0.0, 1.0, 1.0, 1.0]).integer(PHYSICAL);
            parameters.string(ref_des).pointer(Pointer::NULL).list(pins);
        })
    }

    fn flows(&mut self, step: &Step, flows: &Flows, members: &mut Members) {
        let entry = Entry::new(Kind::ASSOCIATIVITY, form::FLOW).dependent().used_as(Use::Other).deferring();
        for (id, net) in step.nets.entries() {
            let (links, joins, name) =
                (&flows.links[id.index()], &flows.joins[id.index()], &self.design.names[net.name]);
            if joins.is_empty() && net.function != Default::default() {
                self.tag(Tag::TraceFunction, &[Datum::Text(net.function.keyword())]);
            }
            self.attach_set(net.properties);
            members.pointers.push(self.close(flows.pointer(id), entry, None, |parameters| {
                // Two context flags; then associated flows, links, joins, names, name displays and continuations.
                for count in [2, 0, links.len(), joins.len(), 1, 0, 0] {
                    parameters.count(count);
                }
                parameters.integer(PHYSICAL).integer(ELECTRICAL).pointers(links).pointers(joins).string(name);
            }));
        }
    }

    /// A LEP Instance or a Panel Instance. `number` counts the instances that share its parent.
    fn step_instance(&mut self, id: StepId, number: usize, placement: Placement, properties: PropertySet) -> Pointer {
        let (step, definition) = (&self.design.steps[id], self.steps[id.index()]);
        self.part_number(PartNumber { generic: step.name, ..PartNumber::default() });
        self.attach_set(properties);
        if !step.repeats.is_empty() {
            return self.instance(definition, placement, Look::default());
        }
        let entry = self.instance_entry(Kind::NETWORK_INSTANCE, definition, placement, Look::default());
        // A board has no designator, but Open CASCADE fails a network instance without one.
        let ref_des = self.unused_name(format!("{} ({number})", &self.design.names[step.name]));
        let own = self.writer.reserve();
        self.network_instance(own, entry, definition.pointer, placement.at, &ref_des, &[])
    }

    pub(super) fn top_instances(&mut self, steps: &[StepId]) {
        let mut properties = self.design.file_properties;
        for &id in steps {
            self.mark(Tag::TopLevel);
            let instance = self.step_instance(id, 1, Placement::IDENTITY, std::mem::take(&mut properties));
            self.writer.entry_mut(instance).status.subordinate = Subordinate::Independent;
        }
    }
}
