//! Restates what the target revision says in another way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Conformer, Node};
use crate::geometry::{Bounds, Path, Placement, Point};
use crate::ipc::revision::Edition;
use crate::ipc::{Attr, NO_NET, Tag, Value};
use crate::warning::{Position, WarningKind};

/// Attributes that changed their names between revisions.
const SYNONYMS: [(Tag, Attr, Attr); 8] = [
    (Tag::Role, Attr::Id, Attr::Name),
    (Tag::HistoryRecord, Attr::Software, Attr::ToolRef),
    (Tag::BomItem, Attr::PinCount, Attr::NumberIo),
    (Tag::Thermal, Attr::SpokeWidth, Attr::Gap),
    (Tag::Set, Attr::ToolIdRef, Attr::ToolNumberRef),
    (Tag::DrillTool, Attr::Id, Attr::Number),
    (Tag::Stackup, Attr::MatDes, Attr::RefDes),
    (Tag::StackupLayer, Attr::MatDes, Attr::RefDes),
];

impl Conformer<'_> {
    pub(super) fn translate(&mut self, root: &mut Node) {
        root.visit_mut(&mut |node| {
            self.use_synonyms(node);
            self.drop_false_nets(node);
            if self.edition == Edition::Iec {
                self.warn_of_iec_loss(node);
            }
            match node.tag {
                Tag::CadData if self.edition != Edition::C => self.bound_negative_layers(node),
                Tag::Ecad if self.edition != Edition::Iec => self.layer_materials(node),
                Tag::Spec if self.edition != Edition::Iec => self.spec(node),
                Tag::Hole if self.edition != Edition::C && self.says(node, Attr::Type, "SQUARE") => {
                    let loss = if self.says(node, Attr::PlatingStatus, "NONPLATED") {
                        ""
                    } else {
                        ", which loses any back drill"
                    };
                    self.warn(
                        WarningKind::Approximated,
                        node,
                        format_args!(" that is square, written as a slot{loss}"),
                    );
                    square_slot(node);
                }
                Tag::Set => repeat_shared_pads(node),
                Tag::StackupGroup => self.group_material(node),
                _ => {}
            }
            if self.edition.allows_child(node.tag, Tag::NonstandardAttribute) {
                self.named_values(node);
            }
        });
    }

    fn use_synonyms(&self, node: &mut Node) {
        for (tag, one, other) in SYNONYMS.into_iter().filter(|synonym| synonym.0 == node.tag).collect::<Vec<_>>() {
            let (from, to) = if self.edition.allows_attribute(tag, one) { (other, one) } else { (one, other) };
            if self.edition.allows_attribute(tag, to)
                && node.get(to).is_none()
                && let Some(value) = node.take(from)
            {
                node.set(to, value);
            }
        }
    }

    /// Given a legal name, a net that stands for none would join everything on it.
    fn drop_false_nets(&mut self, node: &mut Node) {
        let must_rename = self.edition == Edition::B1;
        let names = &self.names;
        let is_false =
            |name: Option<_>| name.is_some_and(|name| names[name].is_empty() || must_rename && &names[name] == NO_NET);
        if is_false(node.name(Attr::Net)) {
            node.take(Attr::Net);
        }
        let is_false_net =
            |child: &mut Node| matches!(child.tag, Tag::LogicalNet | Tag::PhyNet) && is_false(child.name(Attr::Name));
        for net in node.children.extract_if(.., is_false_net).collect::<Vec<_>>() {
            self.warn(WarningKind::LeftOut, &net, " that stands for no net");
        }
    }

    /// Turns typed attributes, and XML attributes that the revision lacks, into `NonstandardAttribute`s.
    fn named_values(&mut self, node: &mut Node) {
        for child in &mut node.children {
            let of = match child.tag {
                Tag::BooleanAttribute => "BOOLEAN",
                Tag::DoubleAttribute => "DOUBLE",
                Tag::IntegerAttribute => "INTEGER",
                Tag::OptionAttribute | Tag::TextAttribute => "STRING",
                _ => continue,
            };
            let name = child.name(Attr::Name).map_or("", |name| &self.names[name]);
            let name_rule = self.edition.rule(child.tag).and_then(|rule| rule.attribute(Attr::Name));
            if !name_rule.is_some_and(|rule| rule.words.contains(&name)) {
                child.tag = Tag::NonstandardAttribute;
                child.set(Attr::Type, self.text(of));
            }
        }
        let (tag, edition) = (node.tag, self.edition);
        for (attr, value) in node.attributes.extract_if(.., |(attr, _)| !edition.allows_attribute(tag, *attr)) {
            let named = self.named(Tag::NonstandardAttribute, node.position, attr.name(&self.names).to_owned());
            let of = match value {
                Value::Number(_) => "DOUBLE",
                Value::Bool(_) => "BOOLEAN",
                Value::Text(_) => "STRING",
            };
            node.children.push(named.with(Attr::Type, self.text(of)).with(Attr::Value, value));
        }
    }

    fn named(&mut self, tag: Tag, position: Position, name: String) -> Node {
        Node::new(tag, position).with(Attr::Name, self.text(&name))
    }

    /// B1 names a group's material in a child, and C in an attribute.
    fn group_material(&self, group: &mut Node) {
        let child = group.take_children(|tag| tag == Tag::MatDes).into_iter().next();
        let stated = group.take(Attr::MatDes).or_else(|| group.take(Attr::RefDes));
        match (self.edition, child, stated) {
            (Edition::B1, Some(child), _) => group.children.push(child),
            (Edition::B1, None, Some(name)) => {
                group.children.push(Node::new(Tag::MatDes, group.position).with(Attr::Name, name))
            }
            (_, child, stated) => group
                .attributes
                .extend(stated.or(child.and_then(|c| c.get(Attr::Name))).map(|name| (Attr::MatDes, name))),
        }
    }

    /// Older files name a stack-up layer's material in an attribute, and newer ones in a specification.
    fn layer_materials(&mut self, ecad: &mut Node) {
        let mut specs = Vec::new();
        let mut seen = FxHashSet::default();
        ecad.visit_mut(&mut |layer| {
            let Some(material) = layer.name(Attr::MaterialType).filter(|_| layer.tag == Tag::StackupLayer) else {
                return;
            };
            layer.take(Attr::MaterialType);
            let (id, position) = (self.text(&format!("material-{}", &self.names[material])), layer.position);
            layer.children.push(Node::new(Tag::SpecRef, position).with(Attr::Id, id));
            if seen.insert(material) {
                let property = Node::new(Tag::Property, position).with(Attr::Text, material);
                let general = Node::new(Tag::General, position).with(Attr::Type, self.text("MATERIAL"));
                specs.push(Node::new(Tag::Spec, position).with(Attr::Name, id).holding([general.holding([property])]));
            }
        });
        if !specs.is_empty() {
            ecad.ensure(Tag::CadHeader).children.extend(specs);
        }
    }

    /// A requirement that the revision has no element for becomes a `General` one, with a property for each value.
    fn spec(&mut self, spec: &mut Node) {
        let edition = self.edition;
        let mut own = Node::new(Tag::Spec, spec.position).holding(spec.take_children(|tag| tag == Tag::Modification));
        own.attributes.extend(spec.attributes.extract_if(.., |(attr, _)| *attr != Attr::Name));
        if !own.attributes.is_empty() || !own.children.is_empty() {
            spec.children.push(self.as_general(own, "INSTRUCTION"));
        }
        for child in spec.children.iter_mut().filter(|child| Edition::C.allows_child(Tag::Spec, child.tag)) {
            let is_foreign = match child.tag {
                // Revision C gave this element new attributes and children.
                Tag::Impedance => child.get(Attr::Value).is_some() != (edition == Edition::C),
                tag => !edition.allows_child(Tag::Spec, tag) || self.lacks_word(child, Attr::Type),
            };
            if is_foreign {
                *child =
                    self.as_general(child.clone(), if child.tag == Tag::Impedance { "ELECTRICAL" } else { "OTHER" });
            }
        }
    }

    pub(super) fn lacks_word(&self, node: &Node, attr: Attr) -> bool {
        let rule = self.edition.rule(node.tag).and_then(|rule| rule.attribute(attr));
        rule.is_some_and(|rule| !rule.words.iter().any(|word| self.says(node, attr, word)))
    }

    fn as_general(&mut self, requirement: Node, of: &str) -> Node {
        self.warn(WarningKind::Approximated, &requirement, " as the properties of a General specification");
        let comment = requirement.tag.name(&self.names).to_owned();
        let mut general = Node::new(Tag::General, requirement.position).with(Attr::Type, self.text(of));
        general.set(Attr::Comment, self.text(&comment));
        requirement.visit(&mut |node| {
            if node.tag == Tag::Property {
                return general.children.push(node.clone());
            }
            for &(attr, value) in &node.attributes {
                let name = format!("{}.{}", node.tag.name(&self.names), attr.name(&self.names));
                let slot = if matches!(value, Value::Number(_)) { Attr::Value } else { Attr::Text };
                general.children.push(self.named(Tag::Property, node.position, name).with(slot, value));
            }
        });
        general
    }

    /// Before revision C a negative layer fills the step's profile. What lay outside its own is cleared by features.
    fn bound_negative_layers(&mut self, data: &mut Node) {
        let mut rings = FxHashMap::default();
        for layer in data.all(Tag::Layer).filter(|layer| self.says(layer, Attr::Polarity, "NEGATIVE")) {
            let own: Vec<_> = layer.all(Tag::Profile).flat_map(|profile| profile.children.clone()).collect();
            rings.extend(layer.name(Attr::Name).filter(|_| !own.is_empty()).map(|name| (name, own)));
        }
        for step in data.all_mut(Tag::Step) {
            let outline = step.all(Tag::Profile).flat_map(|profile| &profile.children);
            let board = bounds(outline);
            let mut waiting = rings.keys().copied().collect::<FxHashSet<_>>();
            for features in step.children.iter_mut().rev().filter(|child| child.tag == Tag::LayerFeature) {
                if let Some(layer) = features.name(Attr::LayerRef).filter(|layer| waiting.remove(layer)) {
                    features.children.push(clearing(&rings[&layer], board, features.position));
                }
            }
        }
    }
}

fn bounds<'a>(rings: impl IntoIterator<Item = &'a Node>) -> Bounds {
    rings.into_iter().filter_map(|ring| ring.path.as_ref()).fold(Bounds::EMPTY, |all, path| all.union(path.bounds()))
}

/// A `Set` that covers all of the board outside a profile with these rings.
fn clearing(rings: &[Node], board: Bounds, position: Position) -> Node {
    let all = board.union(bounds(rings));
    let frame = Path::polygon(all.grown(all.size().length() / 100.0).corners());
    let retagged =
        |from, to| rings.iter().filter(move |ring| ring.tag == from).map(move |ring| Node { tag: to, ..ring.clone() });
    let outside = Node::new(Tag::Contour, position).holding([Node::new(Tag::Polygon, position).with_path(frame)]);
    let holes = retagged(Tag::Cutout, Tag::Polygon).map(|ring| Node::new(Tag::Contour, position).holding([ring]));
    let contours = [outside.holding(retagged(Tag::Polygon, Tag::Cutout))].into_iter().chain(holes);
    Node::new(Tag::Set, position).holding(contours.map(|contour| Node::new(Tag::Features, position).holding([contour])))
}

/// Only revision C has square holes; the others can mill one.
fn square_slot(hole: &mut Node) {
    let (centre, side) =
        (Point::new(hole.number_or_zero(Attr::X), hole.number_or_zero(Attr::Y)), hole.number_or_zero(Attr::Diameter));
    let xform =
        hole.take_children(|tag| tag == Tag::Xform).pop().unwrap_or_else(|| Node::new(Tag::Xform, hole.position));
    let placement = Placement::new(
        centre,
        xform.number_or_zero(Attr::Rotation),
        xform.get(Attr::Mirror) == Some(Value::Bool(true)),
    );
    let mut outline = Node::new(Tag::Polygon, hole.position)
        .with_path(Path::rounded_box(Point::new(side, side), [0.0; 4]).placed(placement));
    outline.wrap(Tag::Outline);
    hole.attributes.retain(|(attr, _)| !matches!(attr, Attr::X | Attr::Y | Attr::Diameter | Attr::Type));
    hole.tag = Tag::SlotCavity;
    hole.children.push(outline);
}

/// A pad names one pin, so one that serves several is drawn for each.
fn repeat_shared_pads(set: &mut Node) {
    let is_shared = |child: &Node| child.tag == Tag::Pad && child.all(Tag::PinRef).nth(1).is_some();
    if !set.children.iter().any(is_shared) {
        return;
    }
    for mut child in std::mem::take(&mut set.children) {
        if is_shared(&child) {
            let pins = child.take_children(|tag| tag == Tag::PinRef);
            set.children.extend(pins.into_iter().map(|pin| child.clone().holding([pin])));
        } else {
            set.children.push(child);
        }
    }
}
