//! The elements that place a shape by its origin, such as a Pad: instances of a Geometry Figure.

use super::carry::blank;
use super::chains::{Pen, Piece};
use super::draft::Draft;
use super::figures::Facts;
use super::note::{Mark, Record};
use super::style::Look;
use super::xform::{Frame, Xform};
use super::{Back, Forward};
use crate::geometry::{Placement, Stroke};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{FigureId, Instance, Item, PropertyId, Role, Shape};
use crate::warning::Position;

/// What an element such as a Pad places.
#[derive(Clone, Copy)]
pub struct Placed {
    pub instance: Instance,
    /// Whether the figure is the very entry that the element refers to, and so holds the id.
    holds_id: bool,
}

impl Placed {
    /// An instance of a derived figure.
    pub fn derived(instance: Instance) -> Self {
        Self { instance, holds_id: false }
    }
}

impl<'a> Forward<'a> {
    /// The figure with every curve widened as its Set says (IEC 61182-2, 9.3.13.8).
    fn restroked(&mut self, figure: FigureId, stroke: Stroke, position: Position) -> FigureId {
        let Facts { clears, vertices, .. } = self.figures.facts(figure);
        let is_curve = |item: &Item| matches!(item.shape, Shape::Curve(..));
        if !self.design.figures[figure].items.iter().any(is_curve) || !self.afford(vertices, position) {
            return figure;
        }
        let restroke = |item: &Item| {
            let mut item = Item { properties: self.derived, ..item.clone() };
            if let Shape::Curve(_, own) = &mut item.shape {
                *own = Some(stroke);
            }
            Piece { item, clears }
        };
        let pieces = self.design.figures[figure].items.iter().map(restroke).collect();
        self.unnamed_figure(pieces, self.derived, position)
    }

    /// The figure to draw for a reference, and whether it is the very entry named.
    fn resolve(&mut self, reference: Element, scale: f64, pen: Pen) -> (FigureId, bool) {
        let Some(entry) = self.named_figure(reference) else {
            return (self.unnamed_figure(Vec::new(), self.derived, reference.position()), false);
        };
        let stroked = match pen.line {
            Some(line) if reference.tag() == Tag::UserPrimitiveRef => {
                self.restroked(entry, line.stroke, reference.position())
            }
            _ => entry,
        };
        let figure = self.scaled(stroked, scale);
        (figure, figure == entry)
    }

    /// What a reference among other shapes draws, at the origin.
    pub(super) fn referenced(&mut self, reference: Element, pen: Pen) -> Look {
        let (figure, _) = self.resolve(reference, pen.frame.scale * self.design.unit.mm() / pen.unit.mm(), pen);
        Look {
            clears: self.figures.facts(figure).clears,
            ..Look::of(Shape::Figure(Instance { figure, placement: Placement::IDENTITY }))
        }
    }

    /// Places `shapes`, which are children of `owner`, by a frame.
    pub(super) fn instance(
        &mut self,
        owner: Element,
        shapes: impl Iterator<Item = Element<'a>> + Clone,
        frame: Frame,
        pen: Pen,
    ) -> Placed {
        let mut probe = shapes.clone();
        let (figure, holds_id) = match (probe.next(), probe.next()) {
            (Some(only), None) if only.tag().is_reference() => self.resolve(only, frame.scale, pen),
            _ => {
                let pen = Pen { frame: Frame::scaling(frame.scale), level: None, role: Role::Artwork, ..pen };
                let (pieces, inline) = (self.draw_apart(shapes, pen, owner), self.tag(Record::Inline));
                (self.unnamed_figure(pieces, inline, owner.position()), false)
            }
        };
        Placed { instance: Instance { figure, placement: frame.placement }, holds_id }
    }

    /// What the element places by its own Xform and Location.
    pub(super) fn placed(&mut self, element: Element<'a>, pen: Pen) -> Placed {
        let frame = self.frame(element);
        self.instance(element, element.children().filter(|child| child.tag().is_shape()), frame, pen)
    }

    /// The note of an element that [`Self::placed`] was called on. `holds_pin` says which PinRefs a
    /// connect point holds, and `blanks` which attributes something else does.
    pub(super) fn instance_note(
        &mut self,
        element: Element<'a>,
        placed: Placed,
        blanks: &[Attr],
        mut holds_pin: impl FnMut(Element) -> bool,
    ) -> PropertyId {
        let is_inline = !placed.holds_id && self.design.figures[placed.instance.figure].properties != self.derived;
        let note = self.begin(element, blank(blanks));
        self.flag(Mark::Instance);
        self.children(element, |this, child| match child.tag() {
            tag if tag.is_shape() && is_inline => None,
            tag if tag.is_shape() && placed.holds_id => Some(this.whole_but(child, blank(&[Attr::Id]))),
            Tag::PinRef if holds_pin(child) => Some(this.whole_but(child, blank(&[Attr::ComponentRef, Attr::Pin]))),
            _ => Some(this.placement_note(element, child)),
        });
        self.end(note)
    }

    pub(super) fn draw_instance(&mut self, element: Element<'a>, pen: Pen) {
        let placed = self.placed(element, pen);
        let note = self.instance_note(element, placed, &[], |_| false);
        let look = Look {
            clears: self.figures.facts(placed.instance.figure).clears,
            ..Look::of(Shape::Figure(placed.instance))
        };
        self.put(element, look, note, pen);
    }
}

impl Back<'_> {
    /// Fills in the placement and shape of an element with [`Mark::Instance`].
    pub(super) fn restore_instance(&mut self, draft: &mut Draft, instance: Instance) {
        let xform = Xform::of_draft(draft, self.names());
        let properties = self.design.figures[instance.figure].properties;
        let blank_reference =
            draft.children.iter_mut().find(|child| child.tag.is_reference() && child.is_vacant(Attr::Id));
        match (self.dictionaries.reference(instance.figure), blank_reference) {
            (Some((tag, id)), Some(reference)) => {
                reference.tag = tag;
                reference.fill(Attr::Id, id);
            }
            (_, None) if self.is_derived(properties) => {}
            _ => {
                let pen = self.plain_pen().within(Frame::scaling(xform.scale));
                let noted =
                    self.record(properties, Record::Inline).and_then(|_| self.restore_shapes(instance.figure, pen));
                let shapes = noted.unwrap_or_else(|| vec![self.fresh_figure(instance.figure, pen)]);
                draft.children.retain(|child| !child.tag.is_shape());
                draft.fill_gap(shapes);
            }
        }
        self.place(draft, xform.location_for(instance.placement, self.tolerance));
    }
}
