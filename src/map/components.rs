//! Components, which are Package Figure Instances (3.3.2.17).

use rustc_hash::FxHashMap;

use super::bom::{BomIndex, bom_digest};
use super::carry::held;
use super::conventions::Convention;
use super::draft::Draft;
use super::note::{Key, Mark};
use super::pins::Wire;
use super::xform::{Frame, Xform};
use super::{Back, Dialect, Forward};
use crate::geometry::{Placement, Point};
use crate::ipc::xml;
use crate::ipc::{Attr, Tag, Value};
use crate::lep::{self, Component, Design, PackageId, PartNumber, Pin, PinKind, Side, Step};
use crate::names::{Name, Scope};
use crate::warning::WarningKind;

#[derive(Default)]
pub struct Parts<'a> {
    /// The components of the step that is being mapped.
    pub list: Vec<Part<'a>>,
    /// Their indices by designator; none outside steps.
    named: Option<FxHashMap<Name, Vec<usize>>>,
    /// The first component of each designator in any step, which is the one that the BOM means.
    keys: FxHashMap<Name, Key>,
    count: Key,
    pub bom: BomIndex,
    /// What the exporter is known to mean by a mirrored component.
    pub usual: Option<Convention>,
}

/// A Component that is being mapped.
pub struct Part<'a> {
    pub element: xml::Component<'a>,
    key: Key,
    pub ref_des: Name,
    pub package: Option<PackageId>,
    pub side: Side,
    pub stated: Xform,
    pub convention: Convention,
    /// The package's pins, then those that only pads or nets name.
    pub wires: Vec<Wire>,
}

impl Part<'_> {
    pub fn placement(&self) -> Placement {
        self.convention.apply(self.stated.placement)
    }

    /// The part of the Xform that the definition has to take on.
    fn inner_frame(&self) -> Frame {
        Frame { scale: self.stated.scale, placement: Placement::moved(self.stated.offset * self.stated.scale) }
    }
}

impl Parts<'_> {
    pub fn named(&self, ref_des: Name) -> &[usize] {
        self.named.as_ref().and_then(|named| named.get(&ref_des)).map_or(&[], Vec::as_slice)
    }

    pub fn key_of(&self, ref_des: Name) -> Option<Key> {
        match self.named {
            Some(_) => self.named(ref_des).first().map(|&index| self.list[index].key),
            None => self.keys.get(&ref_des).copied(),
        }
    }

    pub fn find_pin(&self, design: &Design, step: &Step, ref_des: Option<Name>, number: Option<Name>) -> Option<Pin> {
        let component = step.components.get(*self.named(ref_des?).first()?)?;
        let index = design.packages[component.package].pins.iter().position(|pin| Some(pin.number) == number)?;
        Some(component.pins[index])
    }

    /// What the exporter is expected to mean by the Xform of a part that is mirrored, or is not.
    pub fn expected(&self, mirrored: bool) -> Convention {
        self.usual.filter(|_| mirrored).unwrap_or(Convention::STANDARD)
    }

    pub fn leave_step(&mut self) {
        (self.list, self.named) = (Vec::new(), None);
    }
}

fn slots(component: &Component, package: Name) -> Vec<(Attr, Value)> {
    let names = [(Attr::RefDes, component.ref_des), (Attr::PackageRef, package), (Attr::Part, component.part.generic)];
    let lengths = [(Attr::Height, component.height), (Attr::Standoff, component.standoff)];
    let names = names.into_iter().filter(|pair| !pair.1.is_empty()).map(|(attr, name)| (attr, name.into()));
    names.chain(lengths.into_iter().filter_map(|(attr, length)| Some((attr, length?.into())))).collect()
}

impl<'a> Forward<'a> {
    /// Lists the step's components, so that what follows can refer to them.
    pub(super) fn list_parts(&mut self, elements: impl Iterator<Item = xml::Component<'a>>, step: Key) {
        let mut named = FxHashMap::<_, Vec<_>>::default();
        for element in elements {
            self.parts.count += 1;
            let (key, ref_des) = (self.parts.count, element.ref_des().unwrap_or_default());
            if !ref_des.is_empty() {
                named.entry(ref_des).or_default().push(self.parts.list.len());
                self.parts.keys.entry(ref_des).or_insert(key);
            }
            let package = element.package_ref().and_then(|name| {
                let found = self.packages.find(step, name);
                found.is_none().then(|| self.warn_of(WarningKind::DanglingReference, *element, "package", name));
                found
            });
            let (stated, level) = (self.xform(*element), self.level_of(*element));
            // A part on an inner layer of a rigid-flex board faces the way that its mirror says.
            let side =
                self.layers.get(level).side.unwrap_or(if stated.placement.mirror { Side::Bottom } else { Side::Top });
            let mut part = Part {
                element,
                key,
                ref_des,
                package,
                side,
                stated,
                convention: Convention::STANDARD,
                wires: Vec::new(),
            };
            if let Some(package) =
                package.filter(|&package| self.afford(4 * self.design.packages[package].pins.len(), element.position()))
            {
                let frame = part.inner_frame();
                let pins = self.design.packages[package].pins.iter();
                part.wires = pins.map(|pin| Wire::new(pin.number, frame.placement.at + pin.at * frame.scale)).collect();
            } else {
                part.package = None;
            }
            self.parts.list.push(part);
        }
        self.parts.named = Some(named);
    }

    /// The step's components, once their pins are wired. `pin_of` finishes each wire.
    pub(super) fn components(
        &mut self,
        step: Name,
        mut pin_of: impl FnMut(&mut Self, &Wire, Point) -> Pin,
    ) -> Vec<Component> {
        let mut scope = Scope::reserving(self.parts.list.iter().map(|part| part.ref_des));
        let mut components = Vec::with_capacity(self.parts.list.len());
        for index in 0..self.parts.list.len() {
            let wires = std::mem::take(&mut self.parts.list[index].wires);
            let part = &self.parts.list[index];
            let (element, frame, placement, side, mut ref_des) =
                (part.element, part.inner_frame(), part.placement(), part.side, part.ref_des);
            let base = part.package;
            let own_pins = base.map_or(0, |base| self.design.packages[base].pins.len());
            let extra: Vec<_> = wires[own_pins..].iter().map(|wire| (wire.number, wire.at)).collect();
            let package =
                self.package_for(base, element.package_ref().unwrap_or_default(), frame, &extra, element.position());
            let (names, generic) = (self.names, element.part().unwrap_or_default());
            let entry = self.parts.bom.entry(&names[step], &names[ref_des], &names[generic], &mut self.design.names);
            if self.parts.named(ref_des).first() != Some(&index) {
                let kind = if ref_des.is_empty() { WarningKind::MissingValue } else { WarningKind::DuplicateName };
                ref_des = scope.claim(&mut self.design.names, ref_des, "part");
                self.warnings.add(
                    kind,
                    element.position(),
                    format_args!("a designator, written as \"{}\"", &self.design.names[ref_des]),
                );
            }
            let (place, tolerance) = (placement.mapper(), self.tolerance);
            let pins =
                wires.iter().map(|wire| pin_of(self, wire, place(wire.at).map(|v| tolerance.computed(v)))).collect();
            let mut component = Component {
                ref_des,
                package,
                placement,
                side,
                part: PartNumber { generic, military: Name::EMPTY, vendor: entry.vendor, internal: entry.internal },
                height: element.height(),
                standoff: element.standoff(),
                populated: entry.populated,
                pins,
                properties: Default::default(),
                position: element.position(),
            };
            self.note_component(&mut component, index);
            components.push(component);
        }
        components
    }

    fn note_component(&mut self, component: &mut Component, index: usize) {
        let Part { element, key, ref_des, convention, .. } = self.parts.list[index];
        let note = self.begin(*element, held(&slots(component, self.design.packages[component.package].std_name)));
        self.mark(Mark::Digest, bom_digest(component, &self.design.names));
        if component.ref_des != ref_des {
            self.mark_with(Mark::Written, lep::Value::String(component.ref_des));
        }
        if convention != Convention::STANDARD {
            self.mark(Mark::Convention, convention.number());
        }
        if component.side == Side::Bottom {
            self.flag(Mark::Bottom);
        }
        self.children(*element, |this, child| Some(this.placement_note(*element, child)));
        let properties = [self.end(note), self.key_record(key)];
        component.properties = self.set_of(&properties);
    }
}

impl Draft {
    /// Gives the element its object's name, unless that is still the one that stood in for its own.
    pub fn restore_name(&mut self, attr: Attr, name: Name) {
        if self.mark_value(Mark::Written) != Some(lep::Value::String(name)) {
            self.set(attr, name);
        }
    }
}

impl Back<'_> {
    pub(super) fn restore_component(&mut self, component: &Component) -> Draft {
        let package = &self.design.packages[component.package];
        let slots = slots(component, self.package_name(package));
        let mut draft =
            self.noted(component.properties, &[Tag::Component]).unwrap_or_else(|| self.fresh_component(component));
        slots.iter().filter(|slot| slot.0 != Attr::RefDes).for_each(|&(attr, value)| draft.set(attr, value));
        draft.restore_name(Attr::RefDes, component.ref_des);
        if draft.is(Mark::Bottom) != (component.side == Side::Bottom) && draft.is(Mark::Digest) {
            draft.set(Attr::LayerRef, self.mounting_layer(component.side));
        }
        let convention = draft
            .mark(Mark::Convention)
            .filter(|_| self.dialect == Dialect::Source)
            .map_or(Convention::STANDARD, Convention::from_number);
        self.place(&mut draft, convention.apply(component.placement));
        let mut attributes = self.foreign_attributes(component.properties, component.position);
        if !component.part.military.is_empty() {
            attributes.push(self.attribute(
                "military_part_number",
                "STRING",
                &self.design.names[component.part.military],
            ));
        }
        draft.children.splice(0..0, attributes);
        draft
    }

    fn fresh_component(&mut self, component: &Component) -> Draft {
        let has = |kind| self.design.packages[component.package].pins.iter().any(|pin| pin.kind == kind);
        let mount = if has(PinKind::Through) {
            "THMT"
        } else if has(PinKind::Surface) {
            "SMT"
        } else {
            "OTHER"
        };
        let (layer, mount, part) =
            (self.mounting_layer(component.side), self.intern(mount), self.oem_number(component));
        let draft = self.placed(Tag::Component, Placement::moved(component.placement.at));
        draft
            .with(Attr::RefDes, component.ref_des)
            .with(Attr::Part, part)
            .with(Attr::LayerRef, layer)
            .with(Attr::MountType, mount)
    }
}
