//! The forms that only IEC 61182-2 has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conformer, Node};
use crate::ipc::NO_NET;
use crate::ipc::revision::Edition;
use crate::ipc::{Attr, Tag, Value};
use crate::names::{Name, Names};
use crate::warning::WarningKind;

impl Conformer<'_> {
    pub(super) fn restate_for_iec(&mut self, root: &mut Node) {
        let (layers, steps) = (self.names.intern("Layers"), self.names.intern("Steps"));
        root.visit_mut(&mut |node| match node.tag {
            Tag::Content => {
                for (tag, name) in [(Tag::StepListRef, steps), (Tag::LayerDescRef, layers)] {
                    node.children.push(Node { text: Some(name), ..Node::new(tag, node.position) });
                }
            }
            Tag::StepRef | Tag::LayerRef | Tag::BomRef | Tag::AvlRef => {
                node.text = node.name(Attr::Name);
                node.take(Attr::Name);
            }
            Tag::BomHeader => {
                node.take_children(|tag| tag == Tag::StepRef);
                node.set(Attr::StepListRef, Value::Text(steps));
            }
            Tag::BomItem => share_package(node),
            Tag::Spec => self.spell_out(node),
            Tag::CadData => {
                gather(node, Tag::LayerDesc, layers, |tag| matches!(tag, Tag::Layer | Tag::Stackup));
                gather(node, Tag::StepList, steps, |tag| tag == Tag::Step);
            }
            Tag::LogicalNet => node.all_mut(Tag::PinRef).for_each(|pin| pin.tag = Tag::LogicalNetPin),
            Tag::Pad | Tag::LayerPad => self.name_pin(node),
            Tag::SlotCavity => node.tag = Tag::Slot,
            _ => {}
        });
    }

    /// Says what becomes of the board, where the name of what is left out would not tell.
    pub(super) fn warn_of_iec_loss(&mut self, node: &mut Node) {
        let detail = match node.tag {
            Tag::Backdrill => " as mere text, so that no hole is back-drilled by it",
            Tag::SlotCavity if node.child(Tag::MaterialCut).or(node.child(Tag::MaterialLeft)).is_some() => {
                " without its depth, so that it is cut through all that its layer spans"
            }
            Tag::Layer if self.says(node, Attr::LayerFunction, "ROUT") => {
                " for routing as a drill layer, whose lines and shapes are no longer cut, though its slots are"
            }
            Tag::BomItem if self.says(node, Attr::Category, "DOCUMENT") => {
                for designator in node.all_mut(Tag::RefDes) {
                    designator.set(Attr::Populate, Value::Bool(false));
                }
                " of documents, as parts that are not populated"
            }
            Tag::Ipc2581 => {
                let step_of = |bom: &Node| bom.child(Tag::BomHeader)?.child(Tag::StepRef)?.name(Attr::Name);
                if node.all(Tag::Bom).filter_map(step_of).collect::<FxHashSet<_>>().len() < 2 {
                    return;
                }
                " with BOMs of different steps, each of which now lists the parts of all"
            }
            _ => return,
        };
        self.warn(WarningKind::Approximated, node, detail);
    }

    /// A specification here is one value in words.
    fn spell_out(&mut self, spec: &mut Node) {
        let mut words = Vec::new();
        for requirement in spec
            .take_children(|tag| Edition::C.allows_child(Tag::Spec, tag) && !Edition::Iec.allows_child(Tag::Spec, tag))
        {
            self.warn(WarningKind::Approximated, &requirement, " as the text of its Spec");
            requirement.visit(&mut |node| {
                let names = &self.names;
                let values = node
                    .attributes
                    .iter()
                    .map(|(attr, value)| format!(" {}={}", attr.name(names), value.spelled(names)));
                words.push(node.tag.name(names).to_owned() + &values.collect::<String>());
            });
        }
        if !words.is_empty() {
            let slot = if spec.get(Attr::Value).is_none() { Attr::Value } else { Attr::Comment };
            spec.set_if_absent(slot, self.text(&words.join("; ")));
        }
    }

    fn name_pin(&mut self, pad: &mut Node) {
        for pin in pad.take_children(|tag| tag == Tag::PinRef) {
            for &(attr, value) in &pin.attributes {
                match attr {
                    Attr::Pin => pad.set_if_absent(attr, value),
                    _ => self.warn_attribute(WarningKind::LeftOut, &pin, attr, " of a pad"),
                }
            }
        }
    }
}

/// Adds each `PinRef` of a pad within the element, with the pad's net.
pub fn find_pins(node: &Node, names: &Names, found: &mut Vec<(Name, Node)>) {
    node.visit(&mut |holder| {
        if let Some(net) = holder.name(Attr::Net).filter(|&net| &names[net] != NO_NET) {
            found.extend(holder.children.iter().flat_map(|pad| pad.all(Tag::PinRef)).map(|pin| (net, pin.clone())));
        }
    });
}

/// A pad names no component here, so the netlist must hold every pin that only its pad put on a net.
pub fn list_pins_by_net(step: &mut Node, pins: Vec<(Name, Node)>) {
    let key = |net: Name, pin: &Node| Some((net, pin.name(Attr::ComponentRef)?, pin.name(Attr::Pin)?));
    let mut listed = FxHashSet::default();
    let mut nets = FxHashMap::default();
    for (index, net) in step.children.iter().enumerate().filter(|(_, child)| child.tag == Tag::LogicalNet) {
        let name = net.name(Attr::Name).unwrap_or_default();
        nets.insert(name, index);
        listed.extend(net.all(Tag::PinRef).filter_map(|pin| key(name, pin)));
    }
    for (net, pin) in pins.into_iter().filter(|(net, pin)| key(*net, pin).is_some_and(|key| listed.insert(key))) {
        let index = *nets.entry(net).or_insert_with(|| {
            step.children.push(Node::new(Tag::LogicalNet, pin.position).with(Attr::Name, net));
            step.children.len() - 1
        });
        step.children[index].children.push(pin);
    }
}

fn gather(data: &mut Node, wrapper: Tag, name: Name, wanted: impl Fn(Tag) -> bool) {
    let members = data.take_children(wanted);
    data.children.push(Node::new(wrapper, data.position).with(Attr::Name, name).holding(members));
}

/// The item names the package, where later revisions let each designator do so.
fn share_package(item: &mut Node) {
    let Some(package) = item.all(Tag::RefDes).find_map(|designator| designator.get(Attr::PackageRef)) else { return };
    item.set_if_absent(Attr::PackageRef, package);
    for designator in item.all_mut(Tag::RefDes).filter(|designator| designator.get(Attr::PackageRef) == Some(package)) {
        designator.take(Attr::PackageRef);
    }
}
