//! Draws nested elements as a flat list of items.

use super::canvas::{Canvas, Pen, Piece};
use super::figures::Figures;
use super::polarity::settle_voids;
use super::style::Styles;
use super::text::Fonts;
use super::xform::{Frame, XY};
use crate::error::ErrorKind;
use crate::geometry::{Placement, Point};
use crate::ipc::{Element, Tag};
use crate::lep::{Item, LevelId};
use crate::limits;
use crate::map::context::Forward;
use crate::map::notes::no_vacancy;
use crate::warning::WarningKind;

/// The file's dictionaries.
#[derive(Default)]
pub struct Library<'a> {
    pub styles: Styles<'a>,
    pub fonts: Fonts<'a>,
    pub figures: Figures<'a>,
}

/// Draws one step, package or figure.
pub struct Painter<'p, 'a> {
    pub cx: &'p mut Forward<'a>,
    pub library: &'p mut Library<'a>,
    pub canvas: Canvas,
}

/// Whether the element positions shapes by an Xform and a Location.
fn places_shapes(tag: Tag) -> bool {
    tag.is_fiducial() || matches!(tag, Tag::Features | Tag::Marking | Tag::Pad | Tag::Target)
}

/// Whether `child` is drawn, and so rides on items rather than in the note of `parent`.
pub fn is_drawn_child(parent: Tag, child: Tag) -> bool {
    use Tag::*;
    match parent {
        Profile => matches!(child, Polygon | Cutout),
        Package | Topside | OtherSideView => {
            matches!(child, Outline | LandPattern | SilkScreen | AssemblyDrawing | Topside | OtherSideView)
        }
        LandPattern => matches!(child, Pad | Target),
        SilkScreen | AssemblyDrawing => matches!(child, Outline | Marking),
        UserSpecial | Slot | SlotCavity => child.is_shape(),
        _ => places_shapes(parent) && child.is_shape(),
    }
}

impl<'p, 'a> Painter<'p, 'a> {
    pub fn new(cx: &'p mut Forward<'a>, library: &'p mut Library<'a>) -> Self {
        Self { cx, library, canvas: Canvas::default() }
    }

    pub fn pen(&self, level: LevelId) -> Pen {
        Pen { level: Some(level), ..Pen::plain(self.cx.design.unit) }
    }

    /// The pen for the shapes of a Set, whose line description they inherit.
    pub fn pen_of_set(&mut self, set: Element<'a>, level: LevelId) -> Pen {
        let pen = self.pen(level);
        Pen { line: self.library.styles.line(self.cx, set, pen.unit), ..pen }
    }

    /// Runs `draw` on an empty canvas and returns what it drew.
    pub fn on_new_canvas(&mut self, element: Element, draw: impl FnOnce(&mut Self)) -> Vec<Piece> {
        let inner = self.canvas.inner();
        if inner.depth > limits::DEPTH {
            self.cx.fail(ErrorKind::Limit, element.position(), format!("shapes nest more than {} deep", limits::DEPTH));
            return Vec::new();
        }
        let outer = std::mem::replace(&mut self.canvas, inner);
        draw(self);
        std::mem::replace(&mut self.canvas, outer).pieces
    }

    /// Draws the shapes among `elements`, which belong to `owner`, as one self-contained picture.
    pub(super) fn draw_apart(
        &mut self,
        elements: impl Iterator<Item = Element<'a>>,
        pen: Pen,
        owner: Element,
    ) -> Vec<Piece> {
        self.on_new_canvas(owner, |this| {
            for element in elements.filter(|element| element.tag().is_shape()) {
                this.draw(element, pen);
            }
            settle_voids(this.cx, &this.library.figures, &mut this.canvas, 0);
        })
    }

    /// Draws an element and everything in it.
    pub fn draw(&mut self, element: Element<'a>, pen: Pen) {
        let is_drawn = |child: Element| is_drawn_child(element.tag(), child.tag());
        let drawn = element.children().filter(|&child| is_drawn(child));
        let Some(first) = drawn.clone().next() else { return self.draw_leaf(element, pen) };
        let is_alone = drawn.clone().nth(1).is_none();
        let locations = element.children().filter(|child| child.tag() == Tag::Location);
        let is_repeated = locations.clone().nth(1).is_some();
        let has_origin = first.tag().is_reference() || first.tag().is_primitive();
        if places_shapes(element.tag()) && has_origin && is_alone && !is_repeated && pen.frame == Frame::IDENTITY {
            return self.draw_instance(element, pen);
        }
        let head = self.cx.note(element, no_vacancy).end_without(is_drawn);
        let line = self.library.styles.line(self.cx, element, pen.unit).or(pen.line);
        let (start, inner) = (self.canvas.pieces.len(), Pen { line, ..pen.within(Frame::of(self.cx, element)) });
        self.canvas.enter(head);
        for child in drawn {
            self.draw(child, inner);
        }
        self.canvas.leave();
        settle_voids(self.cx, &self.library.figures, &mut self.canvas, start);
        if is_repeated {
            self.repeat_at(locations, start, is_alone);
        }
    }

    /// Copies the pieces from `start` on, drawn at the first of these Locations, to the others.
    fn repeat_at(&mut self, locations: impl Iterator<Item = Element<'a>>, start: usize, is_alone: bool) {
        let (end, mut first) = (self.canvas.pieces.len(), None::<Point>);
        let vertices = self.canvas.pieces[start..].iter().map(|piece| 8 + piece.item.shape.vertices()).sum();
        for location in locations {
            let at = self.cx.required_point(location, XY);
            let shift = at - *first.get_or_insert(at);
            if shift == Point::ORIGIN || !self.cx.afford(vertices, location.position()) {
                continue;
            }
            if !is_alone {
                return self.cx.warn(
                    WarningKind::InvalidValue,
                    location,
                    "several Locations for several shapes; the first places them all",
                );
            }
            for index in start..end {
                let Piece { item, clears } = &self.canvas.pieces[index];
                let mut piece = Piece { item: Item { properties: self.cx.derived, ..item.clone() }, clears: *clears };
                Frame::placing(Placement::moved(shift)).apply(&mut piece.item.shape, self.cx.tolerance);
                self.canvas.pieces.push(piece);
            }
        }
    }
}
