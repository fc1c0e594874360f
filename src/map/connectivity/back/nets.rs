//! Nets as LogicalNets.

use crate::ipc::xml::NetClass;
use crate::ipc::{Attr, Tag};
use crate::lep::{Net, NetFunction, Pin, Step};
use crate::map::connectivity::logical_nets::{CLASSES, PIN_REFERENCES, function_of};
use crate::map::context::Back;
use crate::map::notes::{Draft, Kind, Mark, Record};
use crate::names::Name;
use crate::warning::WarningKind;

fn functions_stated(net: &Net) -> usize {
    net.stated.iter().filter(|&&is_stated| is_stated).count()
}

/// The step's LogicalNets. `ref_des` gives what the XML calls each component.
pub fn restore_nets(cx: &mut Back, step: &Step, ref_des: &[Name]) -> Vec<Draft> {
    let mut members: Vec<Vec<Draft>> = step.nets.iter().map(|_| Vec::new()).collect();
    for (component, &name) in step.components.iter().zip(ref_des) {
        let is_fresh = !cx.notes.has_note(component.properties, Tag::Component);
        for (pin, model) in component.pins.iter().zip(&cx.design.packages[component.package].pins) {
            cx.drop_foreign(pin.properties, component.position);
            let Some(net) = pin.net else { continue };
            // A pin with no note of its own is on its net through its pad, unless it is new there.
            let is_new = is_fresh || cx.notes.has_record(pin.properties, Record::Unconnected);
            let is_listed = is_new || has_lost_its_pad(cx, pin, step) || needs_logical_net(cx, &step.nets[net], step);
            let reference = match cx.noted(pin.properties, &PIN_REFERENCES) {
                Some(noted) => noted,
                None if is_listed => Draft::new(Tag::PinRef),
                None => continue,
            };
            members[net.index()].push(reference.with(Attr::ComponentRef, name).with(Attr::Pin, model.number));
        }
    }
    step.nets.iter().zip(members).flat_map(|(net, members)| restore_net(cx, net, members, step)).collect()
}

fn has_lost_its_pad(cx: &Back, pin: &Pin, step: &Step) -> bool {
    cx.notes.has_record(pin.properties, Record::OnPad)
        && pin.site.is_none_or(|site| cx.design.padstacks[step.sites[site].padstack].lands.is_empty())
}

/// The function to give the net. What the source said of it yields only if all its joins agree on another:
/// tracks may have been deleted, or have brought their old net's function along.
fn settled_function(cx: &Back, net: &Net, step: &Step) -> Option<NetFunction> {
    (cx.notes.key(step.properties).is_none() || functions_stated(net) == 1).then_some(net.function)
}

/// Whether the net has a function to state, and the source gave it no LogicalNet to state it in.
fn needs_logical_net(cx: &Back, net: &Net, step: &Step) -> bool {
    net.function != NetFunction::Signal
        && settled_function(cx, net, step).is_some()
        && !cx.notes.has_note(net.properties, Tag::LogicalNet)
}

/// Of several LogicalNets of one name, the last has the say.
fn restore_class(cx: &mut Back, drafts: &mut [Draft], net: &Net, step: &Step) {
    let noted = drafts.last().and_then(|draft| NetClass::parse(&cx.names()[draft.name(Attr::NetClass)?]));
    let function = settled_function(cx, net, step).filter(|&function| function != function_of(noted));
    if let Some(row) = CLASSES.iter().find(|row| Some(row.1) == function) {
        if cx.notes.key(step.properties).is_some() {
            cx.warn_edited(step.position, "a net's function");
        }
        let class = cx.intern(row.0.as_str());
        for draft in drafts {
            draft.set(Attr::NetClass, class);
        }
    }
}

fn restore_net(cx: &mut Back, net: &Net, members: Vec<Draft>, step: &Step) -> Vec<Draft> {
    if functions_stated(net) > 1 && settled_function(cx, net, step).is_none() {
        let subject = format_args!("the several functions of net \"{}\"", &cx.design.names[net.name]);
        cx.warnings.add(WarningKind::Unrepresentable, step.position, subject);
    }
    let notes: Vec<_> = cx.notes.each(net.properties, Kind::Note(Tag::LogicalNet)).collect();
    let mut drafts: Vec<_> = notes.into_iter().filter_map(|note| cx.draft(note)).collect();
    if drafts.is_empty() && members.is_empty() {
        if needs_logical_net(cx, net, step) {
            let subject = format_args!("the function of net \"{}\", which has no pins", &cx.design.names[net.name]);
            cx.warnings.add(WarningKind::Unrepresentable, step.position, subject);
        }
        cx.drop_foreign(net.properties, step.position);
        return drafts;
    }
    if drafts.is_empty() {
        drafts.push(Draft::new(Tag::LogicalNet).with(Attr::Name, net.name));
    }
    restore_class(cx, &mut drafts, net, step);
    let mut lists: Vec<Vec<Draft>> = drafts.iter().map(|_| Vec::new()).collect();
    for member in members {
        let ordinal = member.mark(Mark::Ordinal).unwrap_or(0) as usize;
        lists[ordinal.min(drafts.len() - 1)].push(member);
    }
    for (draft, list) in drafts.iter_mut().zip(lists) {
        draft.fill(Attr::Name, net.name);
        draft.fill_gap(list);
    }
    drafts[0].children.splice(0..0, cx.foreign_attributes(net.properties, step.position));
    drafts
}
