//! Makes a [`Document`], element by element.

use super::document::{Cell, Content, NO_CONTENT, Node};
use super::{Attr, Document, Element, Tag, Value};
use crate::geometry::{Path, Point};
use crate::names::{Name, Names};

#[derive(Debug)]
pub struct Builder {
    pub(super) document: Document,
    open: Vec<Open>,
}

#[derive(Debug)]
struct Open {
    node: u32,
    has_steps: bool,
}

impl Builder {
    pub fn new(names: Names) -> Self {
        Self { document: Document { names, ..Document::default() }, open: Vec::new() }
    }

    pub fn names(&self) -> &Names {
        &self.document.names
    }

    pub fn names_mut(&mut self) -> &mut Names {
        &mut self.document.names
    }

    /// Starts a child of the open element.
    pub fn open(&mut self, tag: Tag) {
        self.open_at(tag, 0);
    }

    #[inline]
    pub(super) fn open_at(&mut self, tag: Tag, line: u32) {
        let Document { nodes, cells, .. } = &mut self.document;
        if let Some(parent) = self.open.last_mut() {
            parent.has_steps |= tag.is_path_step();
        }
        let node = nodes.len() as u32;
        nodes.push(Node { tag: tag.code(), first_cell: cells.len() as u32, end: node + 1, line, content: NO_CONTENT });
        self.open.push(Open { node, has_steps: false });
    }

    /// Whether an element is open and has no children yet.
    #[inline]
    pub(super) fn is_childless(&self) -> bool {
        self.open.last().is_some_and(|open| open.node as usize + 1 == self.document.nodes.len())
    }

    /// Whether any open element has path steps for children.
    pub(super) fn has_steps(&self) -> bool {
        self.open.iter().any(|open| open.has_steps)
    }

    /// Gives the open element an attribute. They come before its children.
    #[inline]
    pub fn attribute(&mut self, attr: Attr, value: Value) {
        debug_assert!(self.is_childless(), "{attr:?} follows a child");
        self.document.cells.push(Cell::new(attr, value));
    }

    pub fn text(&mut self, text: Name) {
        if let Some(content) = self.content() {
            content.text = Some(text).filter(|text| !text.is_empty());
        }
    }

    pub fn path(&mut self, path: Path) {
        if let Some(content) = self.content() {
            content.path = Some(path);
        }
    }

    /// Takes back the open element's path.
    pub(super) fn take_path(&mut self) -> Option<Path> {
        self.content()?.path.take()
    }

    fn content(&mut self) -> Option<&mut Content> {
        let Document { nodes, contents, .. } = &mut self.document;
        let node = &mut nodes[self.open.last()?.node as usize];
        if node.content == NO_CONTENT {
            node.content = contents.len() as u32;
            contents.push(Content::default());
        }
        contents.get_mut(node.content as usize)
    }

    /// Ends the open element. If it has path steps for children, it gets the path that they draw.
    #[inline]
    pub fn close(&mut self) {
        let Some(&Open { node, has_steps }) = self.open.last() else { return };
        self.document.nodes[node as usize].end = self.document.nodes.len() as u32;
        if has_steps && self.document.element(node).path().is_none() {
            self.path(trace(self.document.element(node)));
        }
        self.open.pop();
    }

    /// The index that the next element will have.
    pub(super) fn next_index(&self) -> u32 {
        self.document.nodes.len() as u32
    }

    /// Gives the open element the children of an element of another document, which has the same names.
    pub(super) fn move_children(&mut self, from: &mut Document, parent: u32) {
        let Document { nodes, cells, contents, .. } = &mut self.document;
        let (first, start) = (parent + 1, nodes.len() as u32);
        for index in first..from.element(parent).end() {
            let node = from.nodes[index as usize];
            let content = from.contents.get_mut(node.content as usize).map_or(NO_CONTENT, |content| {
                contents.push(std::mem::take(content));
                contents.len() as u32 - 1
            });
            nodes.push(Node { first_cell: cells.len() as u32, end: node.end - first + start, content, ..node });
            cells.extend_from_slice(from.element(index).cells());
        }
    }

    /// Closes whatever is open. A document always has a root.
    pub fn finish(mut self) -> Document {
        if self.document.nodes.is_empty() {
            self.open(Tag::Ipc2581);
        }
        while !self.open.is_empty() {
            self.close();
        }
        self.document
    }
}

/// The path of irregular steps. A curve that states no sense runs counter-clockwise, as in IEC 61182-2's examples.
fn trace(element: Element<'_>) -> Path {
    let mut path = Path::default();
    for step in element.children().filter(|child| child.tag().is_path_step()) {
        let point = |x, y| Point::new(step.number(x).unwrap_or(0.0), step.number(y).unwrap_or(0.0));
        let to = point(Attr::X, Attr::Y);
        match step.tag() {
            Tag::PolyStepCurve => {
                path.arc_to(to, point(Attr::CenterX, Attr::CenterY), step.flag(Attr::Clockwise).unwrap_or(false));
            }
            _ => path.line_to(to),
        }
    }
    path
}

/// One of the elements that a path is written with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub tag: Tag,
    pub to: Point,
    /// A curve's centre, and whether it runs clockwise.
    pub turn: Option<(Point, bool)>,
}

impl Step {
    pub fn all(path: &Path) -> impl Iterator<Item = Self> {
        let mut bends = path.bends.iter().peekable();
        path.points.iter().zip(0..).map(move |(&to, index)| match bends.next_if(|bend| bend.to == index) {
            _ if index == 0 => Self { tag: Tag::PolyBegin, to, turn: None },
            Some(bend) => Self { tag: Tag::PolyStepCurve, to, turn: Some((bend.centre, bend.clockwise)) },
            None => Self { tag: Tag::PolyStepSegment, to, turn: None },
        })
    }

    pub fn attributes(self) -> impl Iterator<Item = (Attr, Value)> {
        let (centre, clockwise) = self.turn.unwrap_or_default();
        let numbers =
            [(Attr::X, self.to.x), (Attr::Y, self.to.y), (Attr::CenterX, centre.x), (Attr::CenterY, centre.y)];
        let all = numbers.map(|(attr, number)| (attr, Value::Number(number)));
        all.into_iter().chain([(Attr::Clockwise, Value::Bool(clockwise))]).take(if self.turn.is_some() { 5 } else { 2 })
    }
}
