//! Components, which are Package Figure Instances (3.3.2.17).

use rustc_hash::FxHashMap;

use super::Parts;
use super::conventions::{Convention, RESTATED};
use super::mounting::{Mounting, has_ledges};
use super::numbers::bom_digest;
use super::packages::Variant;
use crate::geometry::{Placement, Point, Tolerance};
use crate::ipc::{Attr, Element, Tag, Value, xml};
use crate::lep::{self, Component, Design, NetId, PackageId, PartNumber, Pin, PropertySet, Side, SiteId, Step, Table};
use crate::map::artwork::{Figures, Frame, Xform, placement_note};
use crate::map::context::Forward;
use crate::map::layers::Layers;
use crate::map::notes::{Key, Mark, held};
use crate::names::{Name, Scope};
use crate::warning::WarningKind;

/// The attributes of a Component that its instance holds. Both directions go by this list.
pub fn held_by_component(component: &Component, package: Name) -> Vec<(Attr, Value)> {
    let names = [(Attr::RefDes, component.ref_des), (Attr::PackageRef, package), (Attr::Part, component.part.generic)];
    let lengths = [(Attr::Height, component.height), (Attr::Standoff, component.standoff)];
    let names = names.into_iter().filter(|pair| !pair.1.is_empty()).map(|(attr, name)| (attr, name.into()));
    names.chain(lengths.into_iter().filter_map(|(attr, length)| Some((attr, length?.into())))).collect()
}

/// Whether the element has a NonstandardAttribute of this name.
pub fn has_attribute(element: Element, name: &str) -> bool {
    element.children().any(|child| child.tag() == Tag::NonstandardAttribute && child.str(Attr::Name) == Some(name))
}

/// A pin of a part, once its pad and net are known.
pub struct WiredPin {
    pub number: Name,
    /// In the package's coordinates.
    pub at: Point,
    pub net: Option<NetId>,
    pub site: Option<SiteId>,
    pub properties: PropertySet,
}

/// A Component that is being mapped.
pub struct Part<'a> {
    pub element: xml::Component<'a>,
    key: Key,
    pub ref_des: Name,
    pub package: Option<PackageId>,
    pub side: Side,
    mounting: Mounting,
    pub stated: Xform,
    pub convention: Convention,
}

impl Part<'_> {
    pub fn is_restated(&self) -> bool {
        has_attribute(*self.element, RESTATED)
    }

    /// Places the package as the source drew it, once that is scaled and offset.
    pub fn placement(&self) -> Placement {
        self.convention.apply(self.stated.placement)
    }

    /// Whether the source drew the mirror image of the package: a real one is mirrored on the bottom, and only there.
    fn is_flipped(&self) -> bool {
        self.placement().mirror != (self.side == Side::Bottom)
    }

    /// From the real package to the one that the source drew, both at their final scale.
    fn flip(&self) -> Placement {
        if self.is_flipped() { Placement::FLIP } else { Placement::IDENTITY }
    }

    /// Places the real package.
    fn true_placement(&self, tolerance: Tolerance) -> Placement {
        let drawn = Xform { placement: self.placement(), ..self.stated }.frame(tolerance).placement;
        if self.is_flipped() { Placement::FLIP.then(drawn) } else { drawn }
    }

    /// The scale and offset of the Xform.
    fn inner_frame(&self) -> Frame {
        Frame { scale: self.stated.scale, placement: Placement::moved(self.stated.offset * self.stated.scale) }
    }

    /// The number and place of each of its package's pins, before [`Self::placement`].
    pub fn package_pins(&self, design: &Design) -> Vec<(Name, Point)> {
        let (Some(package), frame) = (self.package, self.inner_frame()) else { return Vec::new() };
        design.packages[package]
            .pins
            .iter()
            .map(|pin| (pin.number, frame.placement.at + pin.at * frame.scale))
            .collect()
    }

    fn note(&self, cx: &mut Forward, component: &Component) -> PropertySet {
        let values = held_by_component(component, cx.design.packages[component.package].std_name);
        let digest = bom_digest(component, &cx.design.names);
        let mut note = cx.note(*self.element, held(&values));
        note.mark(Mark::Digest, digest);
        if component.ref_des != self.ref_des {
            note.mark_with(Mark::Written, lep::Value::String(component.ref_des));
        }
        if self.convention != Convention::STANDARD {
            note.mark(Mark::Convention, self.convention.number());
        }
        if self.is_flipped() {
            note.flag(Mark::Flipped);
        }
        if self.stated.offset != Point::ORIGIN {
            note.flag(Mark::Offset);
        }
        if component.side == Side::Bottom {
            note.flag(Mark::Bottom);
        }
        let note = note.end_with_children(|notes, child| Some(placement_note(notes, *self.element, child)));
        let key = cx.notes().key_record(self.key);
        cx.set_of(&[note, key])
    }
}

/// The components of one step.
pub struct StepParts<'a> {
    pub list: Vec<Part<'a>>,
    by_ref_des: FxHashMap<Name, Vec<usize>>,
}

impl<'a> StepParts<'a> {
    /// Lists the components of the step with this key, so that what follows can refer to them.
    pub fn list(cx: &mut Forward, layers: &mut Layers, parts: &Parts, step: Element<'a>, step_key: Key) -> Self {
        let mut this = Self { list: Vec::new(), by_ref_des: FxHashMap::default() };
        let has_ledges = has_ledges(cx, layers, step);
        for element in step.all::<xml::Component>() {
            let ref_des = element.ref_des().unwrap_or_default();
            let key = cx.keys.add_component(ref_des);
            if !ref_des.is_empty() {
                this.by_ref_des.entry(ref_des).or_default().push(this.list.len());
            }
            let package = parts.packages.of_component(cx, element, step_key);
            let (stated, level) = (Xform::of(cx, *element), layers.level_of(cx, *element));
            // A part on an inner layer of a rigid-flex board faces the way that its mirror says.
            let side = layers.get(level).side.unwrap_or(if stated.placement.mirror { Side::Bottom } else { Side::Top });
            let package = package.filter(|&id| cx.afford(4 * cx.design.packages[id].pins.len(), element.position()));
            let (mounting, convention) = (Mounting::of(cx, layers, *element, level, has_ledges), Convention::STANDARD);
            this.list.push(Part { element, key, ref_des, package, side, mounting, stated, convention });
        }
        this
    }

    /// The indices of the parts with this designator.
    pub fn named(&self, ref_des: Name) -> &[usize] {
        self.by_ref_des.get(&ref_des).map_or(&[], Vec::as_slice)
    }

    /// A pin of one of the finished components in `step`.
    pub fn find_pin(&self, design: &Design, step: &Step, ref_des: Option<Name>, number: Option<Name>) -> Option<Pin> {
        let component = step.components.get(*self.named(ref_des?).first()?)?;
        let index = design.packages[component.package].pins.iter().position(|pin| Some(pin.number) == number)?;
        Some(component.pins[index])
    }

    /// The step's components. `pins` holds each part's: its package's, then those that only pads or nets name.
    pub fn components(
        &self,
        cx: &mut Forward,
        parts: &mut Parts,
        figures: &mut Figures,
        step: Element,
        pins: Vec<Vec<WiredPin>>,
    ) -> Table<Component> {
        let mut scope = Scope::reserving(self.list.iter().map(|part| part.ref_des));
        let step_name = step.str(Attr::Name).unwrap_or_default();
        let mut components = Table::default();
        for (index, (part, pins)) in self.list.iter().zip(pins).enumerate() {
            let element = part.element;
            let own_pins = part.package.map_or(0, |base| cx.design.packages[base].pins.len());
            let to_real = part.inner_frame().placement.inverse().then(part.flip());
            let variant = Variant {
                base: part.package,
                std_name: element.package_ref().unwrap_or_default(),
                frame: Frame { scale: part.stated.scale, placement: part.flip() },
                added_pins: pins[own_pins..].iter().map(|pin| (pin.number, to_real.apply(pin.at))).collect(),
            };
            let package = parts.packages.definition(cx, figures, &variant, element.position());
            let generic = element.part().unwrap_or_default();
            let entry =
                parts.numbers.entry(step_name, &cx.names[part.ref_des], &cx.names[generic], &mut cx.design.names);
            let (place, tolerance) = (part.placement().mapper(), cx.tolerance);
            let placed = |WiredPin { at, net, site, properties, .. }| Pin {
                at: place(at).map(|v| tolerance.computed(v)),
                net,
                site,
                properties,
            };
            let mut component = Component {
                ref_des: self.unique_ref_des(cx, index, &mut scope),
                package,
                placement: part.true_placement(tolerance),
                side: part.side,
                part: PartNumber { generic, military: Name::EMPTY, vendor: entry.vendor, internal: entry.internal },
                height: element.height(),
                standoff: element.standoff(),
                populated: entry.populated,
                level: part.mounting.level,
                inner_layer: part.mounting.inner_layer,
                embedded: part.mounting.embedded,
                pins: pins.into_iter().map(placed).collect(),
                properties: PropertySet::default(),
                position: element.position(),
            };
            component.properties = part.note(cx, &component);
            components.push(component);
        }
        parts.numbers.listings.report(cx.warnings, step.position());
        components
    }

    fn unique_ref_des(&self, cx: &mut Forward, index: usize, scope: &mut Scope) -> Name {
        let Part { element, ref_des, .. } = self.list[index];
        if self.named(ref_des).first() == Some(&index) {
            return ref_des;
        }
        let kind = if ref_des.is_empty() { WarningKind::MissingValue } else { WarningKind::DuplicateName };
        let written = scope.claim(&mut cx.design.names, ref_des, "part");
        let subject = format_args!("a designator, written as \"{}\"", &cx.design.names[written]);
        cx.warnings.add(kind, element.position(), subject);
        written
    }
}
