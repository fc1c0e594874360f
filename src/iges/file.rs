//! A file that was read: its entities by directory number.

use std::ops::{Deref, Range};

use super::scan::{Cell, Parameter, Store};
use super::{Entry, Global, Kind, Pointer};
use crate::geometry::Point;
use crate::warning::Position;

/// Entities in a block. Blocks are read in parallel and never joined.
pub(super) const BLOCK: usize = 2048;

/// Everything in an IGES file but its Start section.
#[derive(Debug)]
pub struct File {
    pub global: Global,
    pub(super) blocks: Vec<Block>,
}

#[derive(Debug, Default)]
pub(super) struct Block {
    pub entities: Vec<Stored>,
    pub store: Store,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Stored {
    pub entry: Entry,
    /// The type number, then the parameters.
    pub cells: Range<u32>,
    /// How many parameters come before the additional pointers.
    pub own: u32,
}

/// One entity. It derefs to its directory entry, and its parameters have the standard's indices.
///
/// One that could not be read has [`Kind::NULL`] and no parameters. In those of the types that
/// [`Kind`] names, no count is negative or overruns the record, and no string stands for a number.
#[derive(Clone, Copy, Debug)]
pub struct Entity<'a> {
    pub pointer: Pointer,
    /// How many parameters come before the additional pointers.
    own: u32,
    stored: &'a Stored,
    cells: &'a [Cell],
    store: &'a Store,
}

/// A run of pointers among an entity's parameters.
#[derive(Clone, Debug, Default)]
pub struct Pointers<'a>(std::slice::Iter<'a, Cell>);

impl Iterator for Pointers<'_> {
    type Item = Pointer;

    #[inline]
    fn next(&mut self) -> Option<Pointer> {
        self.0.next().map(|cell| Pointer(cell.integer().unsigned_abs()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for Pointers<'_> {}

impl Block {
    #[inline]
    pub fn view<'a>(&'a self, pointer: Pointer, stored: &'a Stored) -> Entity<'a> {
        let cells = &self.store.cells[stored.cells.start as usize..stored.cells.end as usize];
        Entity { pointer, own: stored.own, stored, cells, store: &self.store }
    }
}

impl File {
    pub fn entity_count(&self) -> usize {
        self.blocks.iter().map(|block| block.entities.len()).sum()
    }

    pub fn parameter_count(&self) -> usize {
        self.blocks.iter().map(|block| block.store.cells.len()).sum()
    }

    /// `None` for a null pointer, and for one that is not the number of an entity.
    #[inline]
    pub fn get(&self, pointer: Pointer) -> Option<Entity<'_>> {
        let block = self.blocks.get(pointer.index() / BLOCK).filter(|_| pointer.0 % 2 == 1)?;
        Some(block.view(pointer, block.entities.get(pointer.index() % BLOCK)?))
    }

    /// Every entity, in directory order.
    pub fn entities(&self) -> impl Iterator<Item = Entity<'_>> + Clone {
        self.blocks.iter().enumerate().flat_map(|(number, block)| {
            let entities = block.entities.iter().enumerate();
            entities.map(move |(index, stored)| block.view(Pointer::at(number * BLOCK + index), stored))
        })
    }
}

impl Deref for Entity<'_> {
    type Target = Entry;

    #[inline]
    fn deref(&self) -> &Entry {
        &self.stored.entry
    }
}

impl<'a> Entity<'a> {
    pub fn position(self) -> Position {
        self.pointer.position()
    }

    /// How many parameters are written, additional pointers included.
    pub fn written(self) -> usize {
        self.cells.len().saturating_sub(1)
    }

    /// How many parameters its type has before the additional pointers; all, for a type that is not known.
    pub fn own_count(self) -> usize {
        self.own as usize
    }

    pub(super) fn with_own_count(self, own: usize) -> Self {
        Self { own: own as u32, ..self }
    }

    #[inline]
    pub(super) fn cell(self, index: usize) -> Cell {
        self.cells.get(index).copied().unwrap_or(Cell::DEFAULTED)
    }

    #[inline]
    pub fn parameter(self, index: usize) -> Parameter<'a> {
        self.store.parameter(self.cell(index))
    }

    /// All that are written, after the type number.
    #[inline]
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> {
        self.cells.iter().skip(1).map(move |&cell| self.store.parameter(cell))
    }

    /// 0 unless it is a number.
    #[inline]
    pub fn integer(self, index: usize) -> i32 {
        self.cell(index).integer()
    }

    /// An integer that cannot be negative.
    #[inline]
    pub fn count(self, index: usize) -> usize {
        self.integer(index).max(0) as usize
    }

    /// 0 unless it is a number.
    #[inline]
    pub fn real(self, index: usize) -> f64 {
        self.real_or(index, 0.0)
    }

    #[inline]
    pub fn real_or(self, index: usize, default: f64) -> f64 {
        self.cell(index).real().unwrap_or(default)
    }

    /// This parameter and the next.
    #[inline]
    pub fn point(self, index: usize) -> Point {
        Point::new(self.real(index), self.real(index + 1))
    }

    /// Empty unless it is a string.
    #[inline]
    pub fn string(self, index: usize) -> &'a str {
        if let Parameter::String(text) = self.parameter(index) { text } else { "" }
    }

    #[inline]
    pub fn pointer_at(self, index: usize) -> Pointer {
        Pointer(self.integer(index).unsigned_abs())
    }

    /// Up to `count` pointers, from parameter `first` on.
    #[inline]
    pub fn pointers(self, first: usize, count: usize) -> Pointers<'a> {
        let rest = self.cells.get(first..).unwrap_or_default();
        Pointers(rest[..count.min(rest.len())].iter())
    }

    /// The pointers that follow the count at `index`.
    #[inline]
    pub fn list(self, index: usize) -> Pointers<'a> {
        self.pointers(index + 1, self.count(index))
    }

    /// The first group of additional pointers: back pointers to associativities, and notes.
    #[inline]
    pub fn associativities(self) -> Pointers<'a> {
        self.list(self.own_count() + 1)
    }

    /// The second group: properties and attribute tables.
    #[inline]
    pub fn properties(self) -> Pointers<'a> {
        self.list(self.own_count() + 2 + self.count(self.own_count() + 1))
    }

    /// The members of a definition, a composite curve or a group; none for anything else.
    pub fn members(self) -> Pointers<'a> {
        match self.kind {
            Kind::SUBFIGURE_DEFINITION | Kind::NETWORK_DEFINITION => self.list(3),
            Kind::COMPOSITE_CURVE => self.list(1),
            Kind::ASSOCIATIVITY if super::form::GROUPS.contains(&self.form) => self.list(1),
            Kind::DRAWING => self.list(self.annotation_index()),
            _ => Pointers::default(),
        }
    }

    /// The connect points of a network subfigure's definition or instance; none for anything else.
    pub fn connect_points(self) -> Pointers<'a> {
        match self.kind {
            Kind::NETWORK_DEFINITION => self.list(7 + self.count(3)),
            Kind::NETWORK_INSTANCE => self.list(11),
            _ => Pointers::default(),
        }
    }

    /// Of a Sectioned Area: the exterior curve, then the islands.
    pub fn boundaries(self) -> impl Iterator<Item = Pointer> + 'a {
        self.pointers(1, 1).chain(self.list(8))
    }

    /// Of a Flow: its connect points.
    pub fn links(self) -> Pointers<'a> {
        self.flow_class(3)
    }

    /// Of a Flow: its geometry.
    pub fn joins(self) -> Pointers<'a> {
        self.flow_class(4)
    }

    /// Of a Flow: the flows that it branches into.
    pub fn continuations(self) -> Pointers<'a> {
        self.flow_class(7)
    }

    /// Of a Flow: its names, the principal one first.
    pub fn flow_names(self) -> impl Iterator<Item = &'a str> {
        let first = self.flow_class_start(5);
        (first..first + self.count(5)).map(move |index| self.string(index))
    }

    fn flow_class(self, class: usize) -> Pointers<'a> {
        self.pointers(self.flow_class_start(class), self.count(class))
    }

    /// Parameters 2 to 7 count the members of the classes of the same numbers.
    pub fn flow_class_start(self, class: usize) -> usize {
        10 + (2..class).map(|earlier| self.count(earlier)).sum::<usize>()
    }

    /// Of a Drawing: where it counts its annotation, after its views.
    pub(super) fn annotation_index(self) -> usize {
        2 + self.count(1) * if self.form == 1 { 4 } else { 3 }
    }
}
