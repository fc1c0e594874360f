//! Brings the forms of every generation and exporter to one: that of the later revisions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shapes::is_shape;
use super::{Conformer, Node};
use crate::geometry::{Bounds, Path};
use crate::ipc::vocabulary::{Declaration, Type};
use crate::ipc::{Attr, Tag, Value};
use crate::warning::WarningKind;

impl Conformer<'_> {
    pub(super) fn unwrap(&mut self, root: &mut Node) {
        root.visit_mut(&mut |node| self.type_values(node));
        self.state_units(root);
        let mut wrappers = FxHashSet::default();
        root.visit_mut(&mut |node| {
            self.merge_repeats(node);
            self.absorb_steps(node);
            if node.tag == Tag::CadData {
                for wrapper in node.take_children(|tag| matches!(tag, Tag::LayerDesc | Tag::StepList)) {
                    wrappers.extend(wrapper.name(Attr::Name));
                    self.warn(WarningKind::LeftOut, &wrapper, ", though not what it holds");
                    node.children.extend(wrapper.children);
                }
            }
            self.modernise(node);
        });
        for content in root.all_mut(Tag::Content) {
            content.children.retain_mut(|child| {
                child.tag = match child.tag {
                    Tag::StepListRef => Tag::StepRef,
                    Tag::LayerDescRef => Tag::LayerRef,
                    _ => return true,
                };
                child.name(Attr::Name).is_some_and(|name| !wrappers.contains(&name))
            });
        }
    }

    /// A `Set` has no wrappers and states no unit.
    pub(super) fn unwrap_set(&mut self, set: &mut Node) {
        set.visit_mut(&mut |node| {
            self.type_values(node);
            self.absorb_steps(node);
            self.modernise(node);
        });
    }

    /// Types the numbers and booleans that are held as text and respells words, so that no later pass need parse.
    fn type_values(&mut self, node: &mut Node) {
        let declared = node.tag.declared();
        for (attr, value) in &mut node.attributes {
            let Some(&Declaration { of, words, .. }) = declared.iter().find(|known| known.attr == *attr) else {
                continue;
            };
            let typed = match of {
                Type::Flag => value.flag(&self.names).map(Value::Bool),
                _ if of.is_number() => value.number(&self.names).map(Value::Number),
                Type::Word
                    if let Value::Text(spelled) = *value
                        && !words.contains(&&self.names[spelled]) =>
                {
                    node.tag.word(*attr, &self.names[spelled]).map(|word| self.text(word))
                }
                _ if matches!(value, Value::Text(_)) => None,
                _ => Some(self.text(&value.spelled(&self.names))),
            };
            *value = typed.unwrap_or(*value);
        }
    }

    /// Joins the containers that a revision allows only once, rather than lose the later ones.
    fn merge_repeats(&mut self, node: &mut Node) {
        use Tag::*;
        let is_step = node.tag == Step;
        let is_container = |tag| {
            super::dictionaries::is_dictionary(tag)
                || matches!(tag, Content | LogisticHeader | CadData | Avl | Characteristics)
                || matches!(tag, LandPattern | SilkScreen | AssemblyDrawing)
                || tag == Profile && is_step
        };
        if node.children.iter().filter(|child| is_container(child.tag)).count() < 2 {
            return;
        }
        let mut first = FxHashMap::default();
        for mut child in node.take_children(is_container) {
            let index = *first.entry(child.tag).or_insert(node.children.len());
            match node.children.get_mut(index) {
                Some(kept) => {
                    child.convert(self.unit(&child), self.unit(kept));
                    kept.children.append(&mut child.children);
                }
                None => node.children.push(child),
            }
        }
    }

    /// Irregular steps have had their say in the path.
    fn absorb_steps(&mut self, node: &mut Node) {
        for step in node.take_children(Tag::is_path_step) {
            for &(attr, _) in step.attributes.iter().filter(|(attr, _)| step.tag.type_of(*attr).is_none()) {
                self.warn_attribute(WarningKind::LeftOut, &step, attr, "");
            }
            for missing in step.tag.declared().iter().filter(|declared| step.get(declared.attr).is_none()) {
                self.warn_attribute(WarningKind::Supplied, &step, missing.attr, "");
            }
            step.children.iter().for_each(|child| self.warn_child(WarningKind::LeftOut, step.tag, child));
        }
        if matches!(node.tag, Tag::Profile | Tag::Contour | Tag::Outline)
            && let Some(path) = node.path.take()
        {
            node.children.insert(0, Node::new(Tag::Polygon, node.position).with_path(*path));
        }
    }

    fn modernise(&mut self, node: &mut Node) {
        match node.tag {
            Tag::StepRef | Tag::LayerRef | Tag::BomRef | Tag::AvlRef | Tag::StepListRef | Tag::LayerDescRef => {
                if let Some(name) = node.text.take() {
                    node.set_if_absent(Attr::Name, Value::Text(name));
                }
            }
            Tag::LogicalNetPin => node.tag = Tag::PinRef,
            Tag::Slot => node.tag = Tag::SlotCavity,
            Tag::BomHeader => {
                let steps = [Attr::StepRef, Attr::StepListRef].map(|attr| node.take(attr)).into_iter().flatten();
                node.children.extend(steps.map(|step| Node::new(Tag::StepRef, node.position).with(Attr::Name, step)));
            }
            Tag::BomItem => {
                if node.child(Tag::RefDes).is_some()
                    && let Some(package) = node.take(Attr::PackageRef)
                {
                    node.all_mut(Tag::RefDes)
                        .for_each(|designator| designator.set_if_absent(Attr::PackageRef, package));
                }
            }
            Tag::Pad | Tag::LayerPad => {
                if node.child(Tag::PinRef).is_none()
                    && let Some(pin) = node.take(Attr::Pin)
                {
                    node.children.push(Node::new(Tag::PinRef, node.position).with(Attr::Pin, pin));
                }
            }
            Tag::SilkScreen | Tag::AssemblyDrawing => node.children.iter_mut().for_each(|child| self.as_marking(child)),
            Tag::Profile => self.keep_one_polygon(node),
            Tag::Package | Tag::Topside => move_extra_lands(node),
            _ => {}
        }
    }

    fn as_marking(&mut self, node: &mut Node) {
        if node.tag == Tag::Target {
            node.tag = Tag::Marking;
            node.set_if_absent(Attr::MarkingUsage, self.text("TARGET"));
        } else if node.tag == Tag::Text {
            let location = node.take_children(|tag| tag == Tag::Location);
            node.wrap(Tag::Marking);
            node.children.extend(location);
        }
    }

    /// A profile has one polygon. The largest stays so; the others keep their rings as cutouts.
    fn keep_one_polygon(&mut self, profile: &mut Node) {
        let bounds = |polygon: &Node| polygon.path.as_deref().map_or(Bounds::EMPTY, Path::bounds);
        let mut polygons: Vec<_> = profile.all_mut(Tag::Polygon).map(|polygon| (bounds(polygon), polygon)).collect();
        let area = |bounds: Bounds| bounds.size().x * bounds.size().y;
        polygons.sort_by(|a, b| area(b.0).total_cmp(&area(a.0)));
        let Some(((outer, _), rest)) = polygons.split_first_mut() else { return };
        for (bounds, polygon) in rest {
            if outer.union(*bounds) != *outer {
                self.warn(WarningKind::Approximated, polygon, " outside the first of its Profile, written as a Cutout");
            }
            polygon.tag = Tag::Cutout;
        }
    }
}

/// KiCad gives a pin with several lands a place and a shape for each. A pin has one; the land pattern takes the rest.
fn move_extra_lands(package: &mut Node) {
    let mut pads = Vec::new();
    for pin in package.all_mut(Tag::Pin) {
        let Some(first) = pin.children.iter().position(|child| is_shape(child.tag)) else { continue };
        if !pin.children.last().is_some_and(|last| is_shape(last.tag)) {
            continue;
        }
        let reference =
            pin.get(Attr::Number).map(|number| Node::new(Tag::PinRef, pin.position).with(Attr::Pin, number));
        for land in pin.children.split_off(first + 1).split_inclusive(|child| is_shape(child.tag)) {
            let mut pad = Node::new(Tag::Pad, land[0].position).holding(land.to_vec());
            if pad.child(Tag::Location).is_none() {
                pad.children.extend(pin.children[..first].iter().cloned());
            }
            pads.push(pad.holding(reference.clone()));
        }
    }
    if !pads.is_empty() {
        package.ensure(Tag::LandPattern).children.append(&mut pads);
    }
}
