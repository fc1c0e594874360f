//! Puts shapes and their styles in the forms that the revision allows where they stand.

use super::dictionaries::{Dictionaries, is_dictionary};
use super::{Conformer, Node};
use crate::geometry::{Path, Segment, signed_area};
use crate::ipc::revision::Edition;
use crate::ipc::{Attr, Tag, Value};
use crate::warning::WarningKind;

pub fn is_shape(tag: Tag) -> bool {
    Edition::C.allows_child(Tag::UserSpecial, tag)
}

pub fn is_standard(tag: Tag) -> bool {
    is_shape(tag) && Edition::C.allows_child(Tag::Pin, tag)
}

fn is_line_style(tag: Tag) -> bool {
    matches!(tag, Tag::LineDesc | Tag::LineDescRef)
}

/// Whether a `Location` or `Xform` leaves things where they are.
pub fn is_identity(node: &Node) -> bool {
    matches!(node.tag, Tag::Location | Tag::Xform)
        && node.attributes.iter().all(|&(attr, value)| match attr {
            Attr::Scale => value == Value::Number(1.0),
            _ => value == Value::Number(0.0) || value == Value::Bool(false),
        })
}

/// Moves a Contour's own styles to its Polygon, where they belong, unless that has some.
fn style_polygon(contour: &mut Node) {
    if contour.child(Tag::Polygon).is_some_and(|polygon| !polygon.children.iter().any(|child| child.tag.is_style())) {
        let styles = contour.take_children(Tag::is_style);
        contour.ensure(Tag::Polygon).children.extend(styles);
    }
}

impl Conformer<'_> {
    /// `pen` is the line style of the nearest element around that has one.
    pub(super) fn settle(&mut self, node: &mut Node, unit: f64, pen: Option<&Node>, dictionaries: &mut Dictionaries) {
        let unit = if is_dictionary(node.tag) { self.unit(node) } else { unit };
        if node.tag == Tag::Contour {
            style_polygon(node);
        }
        let pen_of = |node: &Node| node.children.iter().find(|child| is_line_style(child.tag)).cloned();
        let own_pen = pen_of(node);
        if own_pen.is_none() && matches!(node.tag, Tag::Line | Tag::Arc | Tag::Polyline | Tag::Outline) {
            let inner = node.child(Tag::Polygon).and_then(pen_of);
            node.children.extend(inner.or(pen.cloned()));
        }
        self.inline_styles(node, unit, dictionaries);
        match node.tag {
            Tag::Polyline if self.edition == Edition::B1 => single_stroke(node),
            Tag::Set => self.split_slots(node),
            Tag::Slot | Tag::SlotCavity => self.slot(node),
            _ => {}
        }
        self.hold_shapes(node, dictionaries);
        for child in &mut node.children {
            if node.tag == Tag::Set {
                self.free_user_shapes(child, dictionaries);
            }
            self.settle(child, unit, own_pen.as_ref().or(pen), dictionaries);
        }
    }

    fn inline_styles(&mut self, node: &mut Node, unit: f64, dictionaries: &Dictionaries) {
        let edition = self.edition;
        // Where an element gives a style both ways, the reference is what is drawn.
        for (inline, reference) in [(Tag::LineDesc, Tag::LineDescRef), (Tag::FillDesc, Tag::FillDescRef)] {
            if node.tag != Tag::Set && node.child(reference).is_some() {
                node.take_children(|tag| tag == inline)
                    .iter()
                    .for_each(|style| self.warn_child(WarningKind::LeftOut, node.tag, style));
            }
        }
        for child in &mut node.children {
            if matches!(child.tag, Tag::LineDescRef | Tag::FillDescRef)
                && !edition.allows_child(node.tag, child.tag)
                && let Some(style) = dictionaries.style(child, unit)
            {
                *child = style;
            }
        }
        if edition == Edition::Iec {
            // The standard has neither fills nor dashes, so they are stated only where the board needs them.
            node.children.retain(|child| match child.tag {
                Tag::FillDesc => !self.says(child, Attr::FillProperty, "FILL") || !child.children.is_empty(),
                tag => tag != Tag::DictionaryFillDesc,
            });
            if self.says(node, Attr::LineProperty, "SOLID") {
                node.take(Attr::LineProperty);
            }
        }
    }

    /// A revision C slot has one shape, and an outline within a `UserSpecial` would no longer bound the slot.
    fn split_slots(&self, set: &mut Node) {
        let is_multiple = |slot: &Node| slot.tag == Tag::SlotCavity && slot.all(Tag::Outline).nth(1).is_some();
        if self.edition != Edition::C || !set.children.iter().any(is_multiple) {
            return;
        }
        for mut child in std::mem::take(&mut set.children) {
            if is_multiple(&child) {
                let shapes = child.take_children(is_shape);
                set.children.extend(shapes.into_iter().map(|shape| child.clone().holding([shape])));
            } else {
                set.children.push(child);
            }
        }
    }

    /// Before revision C, a slot is drawn with strokes in the step's coordinates.
    fn slot(&mut self, slot: &mut Node) {
        if self.edition == Edition::C {
            let location = slot.ensure(Tag::Location);
            [Attr::X, Attr::Y].into_iter().for_each(|attr| location.set_if_absent(attr, Value::Number(0.0)));
        } else if slot
            .children
            .iter()
            .any(|child| matches!(child.tag, Tag::Location | Tag::Xform) && !is_identity(child))
        {
            // Its strokes would land elsewhere. The mapping, which can move them, does so beforehand.
            slot.take_children(is_shape)
                .iter()
                .for_each(|shape| self.warn_child(WarningKind::LeftOut, slot.tag, shape));
        } else if let Some(edge) = slot.child(Tag::Contour).and_then(joined_edge) {
            self.warn(WarningKind::Approximated, slot, " with an island, whose edge is joined to the slot's");
            let pen = Node::empty(Tag::LineDesc, slot.position)
                .with(Attr::LineEnd, self.text("ROUND"))
                .with(Attr::LineWidth, Value::Number(0.0));
            let polygon = Node::empty(Tag::Polygon, slot.position).with_path(edge);
            let outline = Node::empty(Tag::Outline, slot.position).holding([polygon, pen]);
            slot.take_children(|tag| tag == Tag::Contour);
            slot.children.insert(0, outline);
        }
    }

    /// Makes a pad or fiducial whose shape it may not hold plain artwork, which can hold any.
    fn free_user_shapes(&mut self, feature: &mut Node, dictionaries: &mut Dictionaries) {
        let edition = self.edition;
        if !edition.allows_child(feature.tag, Tag::Circle) || edition.allows_child(feature.tag, Tag::UserSpecial) {
            return;
        }
        let mut shapes = feature.children.iter().filter(|child| is_shape(child.tag));
        let fits = shapes.next().is_none_or(|first| self.standard_form(first, dictionaries, 0).is_some());
        if !fits || shapes.next().is_some() {
            self.warn(WarningKind::Approximated, feature, " with a user shape, written as Features");
            feature.tag = Tag::Features;
        }
    }

    /// Leaves the element with as many shapes as it may have, of the kinds that it may have.
    fn hold_shapes(&mut self, node: &mut Node, dictionaries: &mut Dictionaries) {
        let Some(rule) = self.edition.rule(node.tag) else { return };
        let Some(place) = rule.place_of(Tag::UserSpecial).or_else(|| rule.place_of(Tag::Circle)) else { return };
        let place = &rule.places[place];
        node.all_mut(Tag::Polygon).for_each(|polygon| polygon.wrap(Tag::Contour));
        let mut shapes = node.children.iter().filter(|child| is_shape(child.tag));
        if shapes.clone().count() <= place.most as usize && shapes.all(|shape| place.tags.contains(&shape.tag)) {
            return;
        }
        let mut shapes = node.take_children(is_shape);
        if place.tags.contains(&Tag::UserSpecial) {
            return node.children.push(Node::new(Tag::UserSpecial, node.position).holding(shapes));
        }
        for shape in &mut shapes {
            if let Some(standard) = self.standard_form(shape, dictionaries, 0) {
                *shape = standard;
            } else if shape.tag == Tag::Outline && node.tag == Tag::Pin {
                shape.tag = Tag::Contour;
                shape.take_children(is_line_style);
            }
        }
        node.children.append(&mut shapes);
    }
}

/// A polyline needs two steps in B1, so one of a single step becomes a line or an arc.
fn single_stroke(polyline: &mut Node) {
    let Some(segment) = polyline.path.take_if(|path| path.points.len() == 2).and_then(|path| path.segments().next())
    else {
        return;
    };
    let (from, to) = segment.ends();
    let mut numbers = vec![(Attr::StartX, from.x), (Attr::StartY, from.y), (Attr::EndX, to.x), (Attr::EndY, to.y)];
    polyline.tag = Tag::Line;
    if let Segment::Arc { centre, clockwise, .. } = segment {
        polyline.tag = Tag::Arc;
        polyline.set(Attr::Clockwise, Value::Bool(clockwise));
        numbers.extend([(Attr::CenterX, centre.x), (Attr::CenterY, centre.y)]);
    }
    numbers.into_iter().for_each(|(attr, number)| polyline.set(attr, Value::Number(number)));
}

/// One closed curve around a Contour: a channel of no width leads to each island, which it circles the other way.
fn joined_edge(contour: &Node) -> Option<Path> {
    let mut edge = Path::clone(contour.child(Tag::Polygon)?.path.as_ref()?);
    edge.close();
    // Chords this coarse still tell which way a curve turns.
    let is_clockwise = |path: &Path| signed_area(&path.flattened(path.bounds().size().length() / 1000.0)) < 0.0;
    let (start, edge_is_clockwise) = (*edge.points.first()?, is_clockwise(&edge));
    for cutout in contour.all(Tag::Cutout) {
        let mut island = Path::clone(cutout.path.as_ref()?);
        island.close();
        if is_clockwise(&island) == edge_is_clockwise {
            island = island.reversed();
        }
        edge.line_to(*island.points.first()?);
        for segment in island.segments() {
            edge.push(segment);
        }
        edge.line_to(start);
    }
    Some(edge)
}
