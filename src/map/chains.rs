//! Nested elements as a flat list of items.
//!
//! Every element that draws something becomes exactly one item, plus any number of derived ones. Its
//! chain names the elements around it, so deleting one item in the IGES file disturbs no other.

use super::back::Kind;
use super::draft::Draft;
use super::note::Record;
use super::style::{Line, Look};
use super::xform::Frame;
use super::{Back, Forward};
use crate::error::ErrorKind;
use crate::geometry::{Placement, Point, Unit};
use crate::ipc::{Element, Tag};
use crate::lep::{Item, LevelId, PropertyId, PropertySet, Role, Shape, Value};
use crate::limits;
use crate::warning::WarningKind;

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
    values: Vec<Value>,
    /// How many canvases lie under this one.
    depth: usize,
}

/// Whether the element positions shapes by an Xform and a Location.
fn places(tag: Tag) -> bool {
    tag.is_fiducial() || matches!(tag, Tag::Features | Tag::Marking | Tag::Pad | Tag::Target)
}

/// Whether `child` is drawn, and so rides on items rather than in the note of `parent`.
pub fn is_link(parent: Tag, child: Tag) -> bool {
    use Tag::*;
    match parent {
        Profile => matches!(child, Polygon | Cutout),
        Package | Topside | OtherSideView => {
            matches!(child, Outline | LandPattern | SilkScreen | AssemblyDrawing | Topside | OtherSideView)
        }
        LandPattern => matches!(child, Pad | Target),
        SilkScreen | AssemblyDrawing => matches!(child, Outline | Marking),
        UserSpecial | Slot | SlotCavity => child.is_shape(),
        _ => places(parent) && child.is_shape(),
    }
}

impl<'a> Forward<'a> {
    /// Chains made from now until [`Self::leave`] lie inside the element with this note.
    pub(super) fn enter(&mut self, head: PropertyId) {
        self.canvas.heads.push(head);
    }

    pub(super) fn leave(&mut self) {
        self.canvas.heads.pop();
        self.canvas.shared = self.canvas.shared.min(self.canvas.heads.len());
    }

    /// The chain of an element with the note `leaf`, at the present place.
    pub(super) fn chain(&mut self, leaf: PropertyId) -> PropertyId {
        let heads = std::mem::take(&mut self.canvas.heads);
        let shared = std::mem::replace(&mut self.canvas.shared, heads.len());
        let chain = self.chain_of(self.canvas.run, shared, &heads, leaf);
        self.canvas.heads = heads;
        chain
    }

    pub(super) fn chain_of(&mut self, run: i32, shared: usize, heads: &[PropertyId], leaf: PropertyId) -> PropertyId {
        let mut values = std::mem::take(&mut self.canvas.values);
        values.clear();
        values.extend([Value::Integer(run), Value::Integer(shared as i32)]);
        values.extend(heads.iter().chain([&leaf]).map(|&note| Value::Pointer(note)));
        let chain = self.record(Record::Chain, &values);
        self.canvas.values = values;
        chain
    }

    /// An item's properties with its chain moved to another run.
    pub(super) fn in_run(&mut self, properties: PropertySet, run: i32) -> PropertySet {
        let &[chain] = self.design.properties.members(properties) else { return properties };
        let mut values = self.design.properties.get(chain).values.to_vec();
        values[0] = Value::Integer(run);
        let chain = self.record(Record::Chain, &values);
        self.set_of(&[chain])
    }

    /// Adds the item of an element, and those derived from it.
    pub(super) fn put(&mut self, element: Element, look: Look, note: PropertyId, pen: Pen) {
        let chain = self.chain(note);
        let is_closed = matches!(&look.primary, Shape::Curve(path, None) if path.is_closed());
        let item = Item {
            role: if is_closed { pen.role } else { Role::Artwork },
            blanked: look.hidden,
            properties: self.set_of(&[chain]),
            position: element.position(),
            ..Item::new(look.primary, pen.level)
        };
        self.canvas.pieces.push(Piece { item, clears: look.clears });
        for shape in look.extras {
            let item = Item { position: element.position(), ..self.derived_item(shape, pen.level) };
            self.canvas.pieces.push(Piece { item, clears: look.clears });
        }
    }

    pub(super) fn derived_item(&self, shape: Shape, level: Option<LevelId>) -> Item {
        Item { properties: self.derived, ..Item::new(shape, level) }
    }

    /// Runs `draw` on an empty canvas and returns what it drew.
    pub(super) fn on_new_canvas(&mut self, element: Element, draw: impl FnOnce(&mut Self)) -> Vec<Piece> {
        let depth = self.canvas.depth + self.canvas.heads.len() + 1;
        if depth > limits::DEPTH {
            self.fail(ErrorKind::Limit, element.position(), format!("shapes nest more than {} deep", limits::DEPTH));
            return Vec::new();
        }
        let outer = std::mem::replace(&mut self.canvas, Canvas { depth, ..Canvas::default() });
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
            elements.filter(|element| element.tag().is_shape()).for_each(|element| this.draw(element, pen));
            this.settle_voids(0);
        })
    }

    /// Draws an element and everything in it.
    pub(super) fn draw(&mut self, element: Element<'a>, pen: Pen) {
        let links = element.children().filter(|child| is_link(element.tag(), child.tag()));
        let Some(first) = links.clone().next() else { return self.draw_leaf(element, pen) };
        let is_alone = links.clone().nth(1).is_none();
        let locations = element.children().filter(|child| child.tag() == Tag::Location);
        let is_repeated = locations.clone().nth(1).is_some();
        let has_origin = first.tag().is_reference() || first.tag().is_primitive();
        if places(element.tag()) && has_origin && is_alone && !is_repeated && pen.frame == Frame::IDENTITY {
            return self.draw_instance(element, pen);
        }
        let head = self.head(element);
        let line = self.line(element, pen.unit).or(pen.line);
        let (start, inner) = (self.canvas.pieces.len(), Pen { line, ..pen.within(self.frame(element)) });
        self.enter(head);
        links.for_each(|link| self.draw(link, inner));
        self.leave();
        self.settle_voids(start);
        if is_repeated {
            self.repeat_at(locations, start, is_alone);
        }
    }

    /// The note of an element without the children that are drawn.
    pub(super) fn head(&mut self, element: Element<'a>) -> PropertyId {
        let note = self.begin(element, |_, _| false);
        self.children(element, |this, child| (!is_link(element.tag(), child.tag())).then(|| this.whole(child)));
        self.end(note)
    }

    /// Copies the pieces from `start` on, drawn at the first of these Locations, to the others.
    fn repeat_at(&mut self, locations: impl Iterator<Item = Element<'a>>, start: usize, is_alone: bool) {
        let (end, mut first) = (self.canvas.pieces.len(), None::<Point>);
        let vertices = self.canvas.pieces[start..].iter().map(|piece| 8 + piece.item.shape.vertices()).sum();
        for location in locations {
            let at = self.required_point(location, super::xform::XY);
            let shift = at - *first.get_or_insert(at);
            if shift == Point::ORIGIN || !self.afford(vertices, location.position()) {
                continue;
            }
            if !is_alone {
                return self.warn(
                    WarningKind::InvalidValue,
                    location,
                    "several Locations for several shapes; the first places them all",
                );
            }
            for index in start..end {
                let Piece { item, clears } = &self.canvas.pieces[index];
                let mut piece = Piece { item: Item { properties: self.derived, ..item.clone() }, clears: *clears };
                Frame::placing(Placement::moved(shift)).apply(&mut piece.item.shape, self.tolerance);
                self.canvas.pieces.push(piece);
            }
        }
    }
}

/// A [`Record::Chain`], read.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    pub run: i32,
    shared: usize,
    /// Pointers to notes; at least the leaf's.
    notes: &'a [Value],
}

impl Chain<'_> {
    fn note(self, index: usize) -> Option<PropertyId> {
        if let Value::Pointer(id) = self.notes.get(index)? { Some(*id) } else { None }
    }

    pub fn root(self) -> Option<PropertyId> {
        self.note(0)
    }

    pub fn leaf(self) -> Option<PropertyId> {
        self.note(self.notes.len() - 1)
    }

    pub fn heads(self) -> impl Iterator<Item = PropertyId> {
        (0..self.notes.len() - 1).filter_map(move |index| self.note(index))
    }

    /// The chain below its outermost element, if it has more than a leaf.
    pub fn inner(self) -> Option<Self> {
        (self.notes.len() > 1).then(|| Self { shared: self.shared.saturating_sub(1), notes: &self.notes[1..], ..self })
    }

    /// The chain down to its element at `index`.
    pub fn up_to(self, index: usize) -> Self {
        Self { notes: &self.notes[..=index], ..self }
    }

    /// The same, sharing no element with the chain before it.
    pub fn apart(self) -> Self {
        Self { shared: 0, ..self }
    }
}

/// Builds elements back up from chains.
#[derive(Default)]
pub struct Assembly {
    open: Vec<Unclosed>,
    /// The outermost elements that are complete.
    pub done: Vec<Draft>,
}

struct Unclosed {
    note: PropertyId,
    draft: Draft,
    /// From inside this element to the outside of the assembly.
    frame: Frame,
    links: Vec<Draft>,
}

impl Assembly {
    fn close_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(Unclosed { mut draft, links, .. }) = self.open.pop()
        {
            draft.fill_gap(links);
            self.add(draft);
        }
    }

    /// Adds an element inside the innermost open one.
    pub fn add(&mut self, draft: Draft) {
        self.open.last_mut().map_or(&mut self.done, |open| &mut open.links).push(draft);
    }

    /// Adds an outermost element.
    pub fn add_apart(&mut self, draft: Draft) {
        self.close_to(0);
        self.add(draft);
    }

    pub fn outermost(&mut self) -> Option<&mut Draft> {
        self.open.first_mut().map(|open| &mut open.draft)
    }

    pub fn finish(mut self) -> Vec<Draft> {
        self.close_to(0);
        self.done
    }
}

impl<'a> Back<'a> {
    pub(super) fn chain(&self, id: PropertyId) -> Option<Chain<'a>> {
        match *self.design.properties.get(id).values {
            [Value::Integer(run), Value::Integer(shared), ref notes @ ..]
                if (1..=limits::DEPTH).contains(&notes.len()) =>
            {
                let is_note =
                    |value: &Value| matches!(value, &Value::Pointer(id) if matches!(self.kind(id), Kind::Note(_)));
                notes.iter().all(is_note).then_some(Chain { run, shared: shared.max(0) as usize, notes })
            }
            _ => None,
        }
    }

    pub(super) fn chain_in(&self, set: PropertySet) -> Option<Chain<'a>> {
        self.chain(self.each(set, Kind::Record(Record::Chain)).next()?)
    }

    pub(super) fn starts_with(&self, chain: Chain, tag: Tag) -> bool {
        chain.root().is_some_and(|root| self.kind(root) == Kind::Note(tag))
    }

    /// Opens the elements around the chain's leaf, keeping those that it shares with the chain before.
    /// Returns the frame of the leaf.
    pub(super) fn descend(&mut self, assembly: &mut Assembly, chain: Chain) -> Frame {
        let kept = assembly
            .open
            .iter()
            .zip(chain.heads())
            .take(chain.shared)
            .take_while(|(open, head)| open.note == *head)
            .count();
        assembly.close_to(kept);
        let mut frame = assembly.open.last().map_or(Frame::IDENTITY, |open| open.frame);
        for note in chain.heads().skip(kept) {
            if let Some(draft) = self.draft(note) {
                frame = self.frame(&draft).then(frame);
                assembly.open.push(Unclosed { note, draft, frame, links: Vec::new() });
            }
        }
        frame
    }

    /// Restores an item's element in its place.
    pub(super) fn assemble(&mut self, assembly: &mut Assembly, chain: Chain, item: &Item, pen: Pen) {
        let pen = pen.within(self.descend(assembly, chain));
        if let Some(draft) = chain.leaf().and_then(|leaf| self.draft(leaf)) {
            assembly.add(self.restore_leaf(draft, item, pen));
        }
    }
}
