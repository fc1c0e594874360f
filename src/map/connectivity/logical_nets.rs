//! Nets (3.3.2.15), and the notes of the LogicalNets that list their pins.

use rustc_hash::FxHashMap;

use crate::ipc::xml::{self, NetClass};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Net, NetFunction, NetId, PropertyId, Table};
use crate::map::context::Forward;
use crate::map::notes::{Mark, vacant};
use crate::names::Name;

pub const PIN_REFERENCES: [Tag; 2] = [Tag::PinRef, Tag::LogicalNetPin];
pub const CLASSES: [(NetClass, NetFunction); 3] = [
    (NetClass::Signal, NetFunction::Signal),
    (NetClass::Power, NetFunction::Power),
    (NetClass::Ground, NetFunction::Ground),
];

pub fn function_of(class: Option<NetClass>) -> NetFunction {
    CLASSES.iter().find(|row| Some(row.0) == class).map_or(NetFunction::Signal, |row| row.1)
}

/// What a step's LogicalNets say, apart from which pins they join.
#[derive(Default)]
pub struct LogicalNets {
    /// Each net's function, and the notes of its LogicalNets.
    of_nets: FxHashMap<NetId, (NetFunction, Vec<PropertyId>)>,
    /// The note of the reference to each listed pin, by the indices of its part and itself.
    of_pins: FxHashMap<(usize, usize), PropertyId>,
    ports: FxHashMap<Name, NetId>,
    /// The indices of the LogicalNet elements that name no net.
    pub nameless: Vec<u32>,
}

impl LogicalNets {
    /// `listed` holds the pin that each reference moves onto, by the index of the reference's element.
    pub(super) fn note(cx: &mut Forward, step: Element, listed: &FxHashMap<u32, (usize, usize)>) -> Self {
        let mut this = Self::default();
        for element in step.all::<xml::LogicalNet>() {
            let Some(net) = element.name().and_then(|name| cx.keys.net_named(name)) else {
                this.nameless.push(element.index());
                continue;
            };
            let (function, net_notes) = this.of_nets.entry(net).or_default();
            *function = function_of(element.net_class());
            let ordinal = net_notes.len() as i32;
            net_notes.push(cx.note(*element, vacant(&[Attr::Name])).end_with_children(|notes, child| {
                if let Some(port) = child.name(Attr::PortName).filter(|_| child.tag() == Tag::PortRef) {
                    this.ports.insert(port, net);
                }
                let Some(&pin) = listed.get(&child.index()) else { return Some(notes.whole(child)) };
                let mut note = notes.begin(child, vacant(&[Attr::ComponentRef, Attr::Pin]));
                if ordinal > 0 {
                    note.mark(Mark::Ordinal, ordinal);
                }
                this.of_pins.insert(pin, note.end_with_contents());
                None
            }));
        }
        this
    }

    pub(super) fn note_of_pin(&self, pin: (usize, usize)) -> Option<PropertyId> {
        self.of_pins.get(&pin).copied()
    }

    pub fn net_of_port(&self, port: Name) -> Option<NetId> {
        self.ports.get(&port).copied()
    }

    /// Every net that the step has named. It ends the step, since any note may name one more.
    pub fn into_nets(mut self, cx: &mut Forward) -> Table<Net> {
        let mut nets = Table::default();
        for (index, (name, key)) in cx.keys.leave_step().into_iter().enumerate() {
            let (function, mut notes) = self.of_nets.remove(&NetId::new(index)).unwrap_or_default();
            notes.extend(key.map(|key| cx.notes().key_record(key)));
            nets.push(Net { name, function, properties: cx.set_of(&notes), ..Net::default() });
        }
        nets
    }
}
