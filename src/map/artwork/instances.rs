//! The elements that place a shape by its origin, such as a Pad: instances of a Geometry Figure.

use super::canvas::Pen;
use super::figures::{Entry, Progress};
use super::painter::Painter;
use super::style::Appearance;
use super::xform::{Frame, placement_note};
use crate::error::ErrorKind;
use crate::geometry::Placement;
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{FigureId, Instance, PropertyId, Role, Shape};
use crate::map::context::Forward;
use crate::map::notes::{Mark, Record, no_vacancy, vacant};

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

impl<'a> Painter<'_, 'a> {
    /// Makes a figure of each entry of the dictionaries.
    pub fn draw_entries(&mut self) {
        for index in 0..self.library.figures.entries.len() {
            self.entry_figure(index);
        }
    }

    /// An entry may refer to a later one, so each is drawn when it is first needed.
    fn entry_figure(&mut self, index: usize) -> Option<FigureId> {
        let Entry { element, unit, anchor, progress } = self.library.figures.entries[index];
        let id = element.name(Attr::Id).unwrap_or_default();
        match progress {
            Progress::Drawn(figure) => return Some(figure),
            Progress::Drawing => {
                self.cx.fail(
                    ErrorKind::Content,
                    element.position(),
                    format!("shape \"{}\" contains itself", &self.cx.names[id]),
                );
                return None;
            }
            Progress::Waiting => self.library.figures.entries[index].progress = Progress::Drawing,
        }
        let pieces = self.draw_apart(element.children(), Pen::new(unit, self.cx.design.unit, None), element);
        let mut note = self.cx.note(element, no_vacancy);
        note.mark(Mark::In, anchor);
        let note = note.end_without(|child| child.tag().is_shape());
        let properties = self.cx.set_of(&[note]);
        let figure = self.library.figures.add(self.cx, id, pieces, properties, element.position());
        self.library.figures.entries[index].progress = Progress::Drawn(figure);
        Some(figure)
    }

    /// The figure to draw for a reference, and whether it is the very entry named.
    fn resolve(&mut self, reference: Element, scale: f64, pen: Pen) -> (FigureId, bool) {
        let entry = self.library.figures.find_entry(self.cx, reference).and_then(|index| self.entry_figure(index));
        let Some(entry) = entry else {
            return (self.library.figures.derived_figure(self.cx, Vec::new(), reference.position()), false);
        };
        let stroked = match pen.line {
            Some(line) if reference.tag() == Tag::UserPrimitiveRef => {
                self.library.figures.restroked(self.cx, entry, line.stroke, reference.position())
            }
            _ => entry,
        };
        let figure = self.library.figures.scaled(self.cx, stroked, scale);
        (figure, figure == entry)
    }

    /// What a reference among other shapes draws, at the origin.
    pub(super) fn referenced(&mut self, reference: Element, pen: Pen) -> Appearance {
        let (figure, _) = self.resolve(reference, pen.frame.scale * self.cx.design.unit.mm() / pen.unit.mm(), pen);
        Appearance {
            clears: self.library.figures.summary(figure).clears,
            ..Appearance::of(Shape::Figure(Instance { figure, placement: Placement::IDENTITY }))
        }
    }

    /// Places `shapes`, which are children of `owner`, by a frame.
    pub fn instance(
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
                let (pieces, inline) = (self.draw_apart(shapes, pen, owner), self.cx.notes().flag_set(Record::Inline));
                (self.library.figures.unnamed_figure(self.cx, pieces, inline, owner.position()), false)
            }
        };
        Placed { instance: Instance { figure, placement: frame.placement }, holds_id }
    }

    /// What the element places by its own Xform and Location.
    pub fn placed(&mut self, element: Element<'a>, pen: Pen) -> Placed {
        let frame = Frame::of(self.cx, element);
        self.instance(element, element.children().filter(|child| child.tag().is_shape()), frame, pen)
    }

    pub(super) fn draw_instance(&mut self, element: Element<'a>, pen: Pen) {
        let placed = self.placed(element, pen);
        let note = instance_note(self.cx, element, placed, &[], |_| false);
        let appearance = Appearance {
            clears: self.library.figures.summary(placed.instance.figure).clears,
            ..Appearance::of(Shape::Figure(placed.instance))
        };
        self.canvas.add_element(self.cx, element, appearance, note, pen);
    }
}

/// The note of an element that [`Painter::placed`] was called on. `holds_pin` says which PinRefs a
/// connect point holds, and `held` which attributes something else does.
pub fn instance_note(
    cx: &mut Forward,
    element: Element,
    placed: Placed,
    held: &[Attr],
    mut holds_pin: impl FnMut(Element) -> bool,
) -> PropertyId {
    let is_inline = !placed.holds_id && cx.design.figures[placed.instance.figure].properties != cx.derived;
    let mut note = cx.note(element, vacant(held));
    note.flag(Mark::Instance);
    note.end_with_children(|notes, child| match child.tag() {
        tag if tag.is_shape() && is_inline => None,
        tag if tag.is_shape() && placed.holds_id => Some(notes.whole_but(child, vacant(&[Attr::Id]))),
        Tag::PinRef if holds_pin(child) => Some(notes.whole_but(child, vacant(&[Attr::ComponentRef, Attr::Pin]))),
        _ => Some(placement_note(notes, element, child)),
    })
}
