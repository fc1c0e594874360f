//! Nets (3.3.2.15), and the LogicalNets that list their pins.

use rustc_hash::FxHashMap;

use super::back::Kind;
use super::carry::blank;
use super::draft::Draft;
use super::note::{Key, Mark, Record};
use super::sites::Sites;
use super::{Back, Forward};
use crate::ipc::xml::{self, NetClass};
use crate::ipc::{Attr, Element, NO_NET, Tag};
use crate::lep::{Net, NetFunction, NetId, Pin, PropertyId, Step, Table};
use crate::names::Name;
use crate::warning::WarningKind;

const REFERENCES: [Tag; 2] = [Tag::PinRef, Tag::LogicalNetPin];
const CLASSES: [(NetClass, NetFunction); 3] = [
    (NetClass::Signal, NetFunction::Signal),
    (NetClass::Power, NetFunction::Power),
    (NetClass::Ground, NetFunction::Ground),
];

#[derive(Default)]
pub struct Nets {
    /// Those of the step that is being mapped; none outside steps.
    by_name: Option<FxHashMap<Name, Option<NetId>>>,
    list: Vec<Gathered>,
    ports: FxHashMap<Name, NetId>,
    last_key: Key,
}

#[derive(Default)]
struct Gathered {
    net: Net,
    /// Only a net that some note refers to needs one.
    key: Option<Key>,
    notes: Vec<PropertyId>,
}

impl Nets {
    pub fn enter_step(&mut self) {
        (self.by_name, self.ports) = (Some(FxHashMap::default()), FxHashMap::default());
    }

    pub fn of_port(&self, port: Name) -> Option<NetId> {
        self.ports.get(&port).copied()
    }

    pub fn key(&mut self, net: NetId) -> Key {
        *self.list[net.index()].key.get_or_insert_with(|| {
            self.last_key += 1;
            self.last_key
        })
    }
}

fn functions_stated(net: &Net) -> usize {
    net.stated.iter().filter(|&&is_stated| is_stated).count()
}

fn function_of(class: Option<NetClass>) -> NetFunction {
    CLASSES.iter().find(|row| Some(row.0) == class).map_or(NetFunction::Signal, |row| row.1)
}

impl<'a> Forward<'a> {
    pub(super) fn net_named(&mut self, name: Name) -> Option<NetId> {
        let Nets { by_name, list, .. } = &mut self.nets;
        *by_name.as_mut()?.entry(name).or_insert_with(|| {
            (!name.is_empty() && &self.names[name] != NO_NET).then(|| {
                list.push(Gathered { net: Net { name, ..Net::default() }, ..Gathered::default() });
                NetId::new(list.len() - 1)
            })
        })
    }

    /// The net in the element's `net` attribute.
    pub(super) fn net_of(&mut self, element: Element) -> Option<NetId> {
        self.net_named(element.name(Attr::Net)?)
    }

    pub(super) fn net_key(&mut self, name: Name) -> Option<Key> {
        let net = self.net_named(name)?;
        Some(self.nets.key(net))
    }

    /// Returns whether the element is a net at all.
    pub(super) fn map_logical_net(&mut self, element: xml::LogicalNet<'a>, sites: &mut Sites) -> bool {
        let Some(net) = element.name().and_then(|name| self.net_named(name)) else { return false };
        let ordinal = self.nets.list[net.index()].notes.len() as i32;
        self.nets.list[net.index()].net.function = function_of(element.net_class());
        let note = self.begin(*element, blank(&[Attr::Name]));
        self.children(*element, |this, child| {
            if let Some(port) = child.name(Attr::PortName).filter(|_| child.tag() == Tag::PortRef) {
                this.nets.ports.insert(port, net);
            }
            this.list_pin(child, net, ordinal, sites).is_none().then(|| this.whole(child))
        });
        let note = self.end(note);
        self.nets.list[net.index()].notes.push(note);
        true
    }

    /// Moves a reference onto the pin that it names, if there is one.
    fn list_pin(&mut self, reference: Element<'a>, net: NetId, ordinal: i32, sites: &mut Sites) -> Option<()> {
        REFERENCES.contains(&reference.tag()).then_some(())?;
        let name = (reference.name(Attr::ComponentRef).unwrap_or_default(), reference.name(Attr::Pin)?);
        if self.parts.named(name.0).is_empty() && !self.parts.list.is_empty() {
            self.warn_of(WarningKind::DanglingReference, reference, "component", name.0);
        }
        let (part, wire) = self.wire_net(name, net, sites, reference.position())?;
        let note = self.begin(reference, blank(&[Attr::ComponentRef, Attr::Pin]));
        if ordinal > 0 {
            self.mark(Mark::Ordinal, ordinal);
        }
        self.contents(reference);
        self.parts.list[part].wires[wire].listed = Some(self.end(note));
        Some(())
    }

    pub(super) fn finish_nets(&mut self) -> Table<Net> {
        self.nets.by_name = None;
        let gathered = std::mem::take(&mut self.nets.list);
        let finish = |Gathered { net, key, mut notes }| {
            notes.extend(key.map(|key| self.key_record(key)));
            Net { properties: self.set_of(&notes), ..net }
        };
        gathered.into_iter().map(finish).collect()
    }
}

impl Back<'_> {
    /// The step's LogicalNets. `ref_des` gives what the XML calls each component.
    pub(super) fn restore_nets(&mut self, step: &Step, ref_des: &[Name]) -> Vec<Draft> {
        let mut members: Vec<Vec<Draft>> = step.nets.iter().map(|_| Vec::new()).collect();
        for (component, &name) in step.components.iter().zip(ref_des) {
            let is_fresh = self.each(component.properties, Kind::Note(Tag::Component)).next().is_none();
            for (pin, model) in component.pins.iter().zip(&self.design.packages[component.package].pins) {
                self.drop_foreign(pin.properties, component.position);
                let Some(net) = pin.net else { continue };
                // A pin with no note of its own is on its net through its pad, unless it is new there.
                let is_new = is_fresh || self.record(pin.properties, Record::Unconnected).is_some();
                let is_listed =
                    is_new || self.has_lost_its_pad(pin, step) || self.needs_logical_net(&step.nets[net], step);
                let reference =
                    self.noted(pin.properties, &REFERENCES).or_else(|| is_listed.then(|| Draft::new(Tag::PinRef)));
                members[net.index()].extend(
                    reference.map(|reference| reference.with(Attr::ComponentRef, name).with(Attr::Pin, model.number)),
                );
            }
        }
        step.nets.iter().zip(members).flat_map(|(net, members)| self.restore_net(net, members, step)).collect()
    }

    fn has_lost_its_pad(&self, pin: &Pin, step: &Step) -> bool {
        self.record(pin.properties, Record::OnPad).is_some()
            && pin.site.is_none_or(|site| self.design.padstacks[step.sites[site].padstack].lands.is_empty())
    }

    /// The function to give the net. What the source said of it yields only if all its joins agree on another:
    /// tracks may have been deleted, or have brought their old net's function along.
    fn settled_function(&self, net: &Net, step: &Step) -> Option<NetFunction> {
        (self.key(step.properties).is_none() || functions_stated(net) == 1).then_some(net.function)
    }

    /// Whether the net has a function to state, and the source gave it no LogicalNet to state it in.
    fn needs_logical_net(&self, net: &Net, step: &Step) -> bool {
        net.function != NetFunction::Signal
            && self.settled_function(net, step).is_some()
            && self.each(net.properties, Kind::Note(Tag::LogicalNet)).next().is_none()
    }

    /// Of several LogicalNets of one name, the last has the say.
    fn restore_class(&mut self, drafts: &mut [Draft], net: &Net, step: &Step) {
        let noted = drafts.last().and_then(|draft| NetClass::parse(&self.names()[draft.name(Attr::NetClass)?]));
        let function = self.settled_function(net, step).filter(|&function| function != function_of(noted));
        if let Some(row) = CLASSES.iter().find(|row| Some(row.1) == function) {
            if self.key(step.properties).is_some() {
                self.warn_edited(step.position, "a net's function");
            }
            let class = self.intern(row.0.as_str());
            drafts.iter_mut().for_each(|draft| draft.set(Attr::NetClass, class));
        }
    }

    fn restore_net(&mut self, net: &Net, members: Vec<Draft>, step: &Step) -> Vec<Draft> {
        if functions_stated(net) > 1 && self.settled_function(net, step).is_none() {
            let subject = format_args!("the several functions of net \"{}\"", &self.design.names[net.name]);
            self.warnings.add(WarningKind::Unrepresentable, step.position, subject);
        }
        let notes: Vec<_> = self.each(net.properties, Kind::Note(Tag::LogicalNet)).collect();
        let mut drafts: Vec<_> = notes.into_iter().filter_map(|note| self.draft(note)).collect();
        if drafts.is_empty() && members.is_empty() {
            if self.needs_logical_net(net, step) {
                let subject =
                    format_args!("the function of net \"{}\", which has no pins", &self.design.names[net.name]);
                self.warnings.add(WarningKind::Unrepresentable, step.position, subject);
            }
            self.drop_foreign(net.properties, step.position);
            return drafts;
        }
        if drafts.is_empty() {
            drafts.push(Draft::new(Tag::LogicalNet).with(Attr::Name, net.name));
        }
        self.restore_class(&mut drafts, net, step);
        let mut lists: Vec<Vec<Draft>> = drafts.iter().map(|_| Vec::new()).collect();
        members.into_iter().for_each(|member| {
            lists[(member.mark(Mark::Ordinal).unwrap_or(0) as usize).min(drafts.len() - 1)].push(member)
        });
        for (draft, list) in drafts.iter_mut().zip(lists) {
            draft.fill(Attr::Name, net.name);
            draft.fill_gap(list);
        }
        drafts[0].children.splice(0..0, self.foreign_attributes(net.properties, step.position));
        drafts
    }
}
