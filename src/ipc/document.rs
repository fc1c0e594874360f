//! A file's elements, as flat tables in document order.

use std::{fmt, iter};

use super::xml::View;
use super::{Attr, Checksum, Tag, words};
use crate::geometry::Path;
use crate::limits;
use crate::names::{Name, Names};
use crate::warning::Position;

/// An attribute's value: typed where the vocabulary gives a type that it fits, else as spelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Bool(bool),
    Text(Name),
}

impl Value {
    /// The value as a finite number, however it is held.
    #[inline]
    pub(super) fn number(self, names: &Names) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Text(text) => parse_number(&names[text]).filter(|number| number.abs() <= limits::COORDINATE),
            Self::Bool(_) => None,
        }
    }

    /// The value as a yes or no, however it is spelled.
    pub fn flag(self, names: &Names) -> Option<bool> {
        match self {
            Self::Text(text) => self.formal_flag(names).or_else(|| words::informal_flag(&names[text])),
            _ => self.formal_flag(names),
        }
    }

    pub(super) fn formal_flag(self, names: &Names) -> Option<bool> {
        match self {
            Self::Bool(flag) => Some(flag),
            Self::Number(number) => [(0.0, false), (1.0, true)].iter().find(|(n, _)| *n == number).map(|pair| pair.1),
            Self::Text(text) => match names[text].trim_ascii() {
                "1" => Some(true),
                "0" => Some(false),
                word => parse_bool(word),
            },
        }
    }

    /// The value as a file spells it.
    pub fn spelled(self, names: &Names) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Bool(flag) => flag.to_string(),
            Self::Text(text) => names[text].to_owned(),
        }
    }
}

/// A finite number, perhaps padded.
#[inline]
pub(super) fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim_ascii();
    let (number, length) = crate::decimal::parse_start(text.as_bytes())?;
    (length == text.len() && number.is_finite()).then_some(number)
}

/// `true` or `false` in any letter case, perhaps padded.
pub(super) fn parse_bool(text: &str) -> Option<bool> {
    let is = |word| text.trim_ascii().eq_ignore_ascii_case(word);
    is("true").then_some(true).or_else(|| is("false").then_some(false))
}

/// An attribute and its value in twelve bytes. These are most of a document's memory.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(super) struct Cell {
    /// The attribute's code, above two bits that say which kind of value `bits` is.
    key: u32,
    bits: u64,
}

impl Cell {
    #[inline]
    pub fn new(attr: Attr, value: Value) -> Self {
        let (kind, bits) = match value {
            Value::Number(number) => (0, number.to_bits()),
            Value::Bool(flag) => (1, flag.into()),
            Value::Text(name) => (2, name.index() as u64),
        };
        Self { key: attr.code() << 2 | kind, bits }
    }

    #[inline]
    pub fn attr(self) -> Attr {
        Attr::from_code(self.key >> 2)
    }

    #[inline]
    pub fn value(self) -> Value {
        match self.key & 3 {
            0 => Value::Number(f64::from_bits(self.bits)),
            1 => Value::Bool(self.bits != 0),
            _ => Value::Text(Name::from_index(self.bits as usize)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub tag: u32,
    /// Its cells run from here to the next node's first.
    pub first_cell: u32,
    /// The first node that is not within it.
    pub end: u32,
    /// Zero if it was not read from a file.
    pub line: u32,
    /// Its place among the contents, or `NO_CONTENT`.
    pub content: u32,
}

pub(super) const NO_CONTENT: u32 = u32::MAX;

/// What an element holds besides attributes and children.
#[derive(Clone, Debug, Default)]
pub(super) struct Content {
    pub text: Option<Name>,
    pub path: Option<Path>,
}

/// Departures from XML Schema that reading smooths over, and validation still has to report.
#[derive(Clone, Debug, Default)]
pub(super) struct Smoothed {
    /// The line of the first of the format's elements that is in another namespace, or in none.
    pub namespace: Option<u32>,
    /// For each attribute, the first line that spells its value as its type does not allow: `TRUE`, or `1.0` for
    /// an integer.
    pub spellings: Vec<(Attr, u32)>,
}

impl Smoothed {
    pub fn note_spelling(&mut self, attr: Attr, line: u32) {
        if self.spellings.iter().all(|&(noted, _)| noted != attr) {
            self.spellings.push((attr, line));
        }
    }
}

/// Everything that an XML file says, whether or not it is understood.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub names: Names,
    pub checksum: Checksum,
    pub(super) nodes: Vec<Node>,
    pub(super) cells: Vec<Cell>,
    pub(super) contents: Vec<Content>,
    pub(super) smoothed: Smoothed,
}

impl Document {
    pub fn root(&self) -> Element<'_> {
        self.element(0)
    }

    /// The element with this [`Element::index`].
    pub fn element(&self, index: u32) -> Element<'_> {
        Element { document: self, index }
    }

    pub fn revision(&self) -> Option<&str> {
        self.root().str(Attr::Revision)
    }

    pub(super) fn take_path(&mut self, index: u32) -> Option<Path> {
        self.contents.get_mut(self.nodes[index as usize].content as usize)?.path.take()
    }

    /// Gives another value to an attribute that the element at this index has.
    pub(super) fn replace(&mut self, index: u32, attr: Attr, value: Value) {
        let first = self.nodes[index as usize].first_cell as usize;
        if let Some(place) = self.element(index).cells().iter().position(|cell| cell.attr() == attr) {
            self.cells[first + place] = Cell::new(attr, value);
        }
    }
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Document,
    index: u32,
}

impl<'a> Element<'a> {
    #[inline]
    fn node(self) -> &'a Node {
        &self.document.nodes[self.index as usize]
    }

    #[inline]
    pub(super) fn cells(self) -> &'a [Cell] {
        let Document { nodes, cells, .. } = self.document;
        let end = nodes.get(self.index as usize + 1).map_or(cells.len(), |next| next.first_cell as usize);
        &cells[self.node().first_cell as usize..end]
    }

    fn content(self) -> Option<&'a Content> {
        self.document.contents.get(self.node().content as usize)
    }

    #[inline]
    pub fn tag(self) -> Tag {
        Tag::from_code(self.node().tag)
    }

    pub fn position(self) -> Position {
        match self.node().line {
            0 => Position::File,
            line => Position::Line(line),
        }
    }

    pub fn document(self) -> &'a Document {
        self.document
    }

    /// Its place in document order.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The index of the first element that is not within it.
    pub(super) fn end(self) -> u32 {
        self.node().end
    }

    #[inline]
    pub fn attributes(self) -> impl ExactSizeIterator<Item = (Attr, Value)> + DoubleEndedIterator + Clone + use<'a> {
        self.cells().iter().map(|cell| (cell.attr(), cell.value()))
    }

    #[inline]
    pub fn get(self, attr: Attr) -> Option<Value> {
        let code = attr.code();
        self.cells().iter().find(|cell| cell.key >> 2 == code).map(|cell| cell.value())
    }

    /// Also reads text that spells a number.
    #[inline]
    pub fn number(self, attr: Attr) -> Option<f64> {
        self.get(attr)?.number(&self.document.names)
    }

    /// Also reads `1`, `0`, `yes` and the like.
    #[inline]
    pub fn flag(self, attr: Attr) -> Option<bool> {
        self.get(attr)?.flag(&self.document.names)
    }

    #[inline]
    pub fn name(self, attr: Attr) -> Option<Name> {
        match self.get(attr)? {
            Value::Text(name) => Some(name),
            Value::Number(_) | Value::Bool(_) => None,
        }
    }

    pub fn str(self, attr: Attr) -> Option<&'a str> {
        self.name(attr).map(|name| &self.document.names[name])
    }

    /// The text directly within it, without the white space around.
    pub fn text(self) -> Option<Name> {
        self.content()?.text
    }

    /// What its `PolyBegin` and steps draw. They are among its children as well only if they are irregular.
    pub fn path(self) -> Option<&'a Path> {
        self.content()?.path.as_ref()
    }

    /// The path, if it stands in for its steps.
    pub(super) fn folded_path(self) -> Option<&'a Path> {
        self.path().filter(|_| !self.children().any(|child| child.tag().is_path_step()))
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        let (mut next, end) = (self.index + 1, self.node().end);
        iter::from_fn(move || {
            let child = (next < end).then(|| self.document.element(next))?;
            next = child.node().end;
            Some(child)
        })
    }

    #[inline]
    pub fn child(self, tag: Tag) -> Option<Self> {
        let code = tag.code();
        self.children().find(|child| child.node().tag == code)
    }

    /// Brings a small element into the processor's cache. A loop of these waits for memory once, where reading the
    /// same elements in earnest waits for each in turn.
    #[inline]
    pub fn preload(self) {
        let ends = [self, self.document.element(self.end() - 1)];
        std::hint::black_box(ends.map(|element| element.cells().last().map(|cell| cell.key)));
    }

    /// Every element within it, in document order.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Self> + Clone + use<'a> {
        (self.index + 1..self.node().end).map(move |index| self.document.element(index))
    }

    #[inline]
    pub fn cast<T: View<'a>>(self) -> Option<T> {
        (self.node().tag == T::TAG.code()).then(|| T::wrap(self))
    }

    pub fn all<T: View<'a>>(self) -> impl Iterator<Item = T> + Clone + use<'a, T> {
        self.children().filter_map(Self::cast)
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.tag().name(&self.document.names), self.position())
    }
}
