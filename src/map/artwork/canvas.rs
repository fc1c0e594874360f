//! What is being drawn, and with what.

use super::style::{Appearance, Line};
use super::xform::Frame;
use crate::geometry::{Region, Unit};
use crate::ipc::Element;
use crate::lep::{Item, LevelId, NetId, PropertyId, Role, Shape};
use crate::map::context::Forward;
use crate::warning::Position;

/// Where and how the shapes inside an element are drawn.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    /// From the element's coordinates to those of the step, package or figure.
    pub frame: Frame,
    /// The unit of the element's numbers.
    pub unit: Unit,
    pub level: Option<LevelId>,
    /// The role of closed curves, which are never widened if they have one.
    pub role: Role,
    /// For curves that have no line description of their own.
    pub line: Option<Line>,
}

impl Pen {
    pub fn new(unit: Unit, design_unit: Unit, level: Option<LevelId>) -> Self {
        Self { frame: Frame::scaling(unit.mm() / design_unit.mm()), unit, level, role: Role::Artwork, line: None }
    }

    /// For shapes in the design's own unit and coordinates.
    pub fn plain(unit: Unit) -> Self {
        Self::new(unit, unit, None)
    }

    pub fn within(self, frame: Frame) -> Self {
        Self { frame: frame.then(self.frame), ..self }
    }
}

/// An item whose polarity is not resolved yet.
pub struct Piece {
    pub item: Item,
    pub clears: bool,
}

/// The items of the step, package or figure that is being drawn.
#[derive(Default)]
pub struct Canvas {
    pub pieces: Vec<Piece>,
    /// The polarity run that new chains belong to.
    pub run: i32,
    /// The notes of the enclosing elements, outermost first.
    heads: Vec<PropertyId>,
    /// How many of them also enclosed the last chain.
    shared: usize,
    /// How deep the elements nest on the canvases under this one.
    pub(super) depth: usize,
}

impl Canvas {
    /// An empty canvas for an element inside those that this one is in.
    pub(super) fn inner(&self) -> Self {
        Self { depth: self.depth + self.heads.len() + 1, ..Self::default() }
    }

    /// What is drawn from now until [`Self::leave`] lies inside the element with this note.
    pub fn enter(&mut self, head: PropertyId) {
        self.heads.push(head);
    }

    pub fn leave(&mut self) {
        self.heads.pop();
        self.shared = self.shared.min(self.heads.len());
    }

    /// Adds the item of an element, and those derived from it.
    pub(super) fn add_element(
        &mut self,
        cx: &mut Forward,
        element: Element,
        appearance: Appearance,
        note: PropertyId,
        pen: Pen,
    ) {
        let Appearance { primary, hidden, extras, clears } = appearance;
        let chain = cx.notes().chain(self.run, self.shared, &self.heads, note);
        self.shared = self.heads.len();
        let is_closed = matches!(&primary, Shape::Curve(path, None) if path.is_closed());
        let item = Item {
            role: if is_closed { pen.role } else { Role::Artwork },
            blanked: hidden,
            properties: cx.set_of(&[chain]),
            position: element.position(),
            ..Item::new(primary, pen.level)
        };
        self.pieces.push(Piece { item, clears });
        for shape in extras {
            let item = Item { position: element.position(), ..cx.derived_item(shape, pen.level) };
            self.pieces.push(Piece { item, clears });
        }
    }

    /// Adds an item that is material.
    pub fn add(&mut self, item: Item) {
        self.pieces.push(Piece { item, clears: false });
    }

    /// Adds a derived area for each polygon of the region.
    pub fn add_areas(
        &mut self,
        cx: &Forward,
        region: Region,
        level: Option<LevelId>,
        net: Option<NetId>,
        position: Position,
    ) {
        for shape in Shape::areas_of(region) {
            self.add(Item { net, position, ..cx.derived_item(shape, level) });
        }
    }

    /// Blanks a piece, and shows what is left of it instead.
    pub fn replace(&mut self, cx: &Forward, index: usize, left: Region) {
        let item = &mut self.pieces[index].item;
        item.blanked = true;
        let (level, net, position) = (item.level, item.net, item.position);
        self.add_areas(cx, left, level, net, position);
    }
}
