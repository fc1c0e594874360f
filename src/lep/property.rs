//! Generic Data properties (406/27) that the model has no field for, each distinct one held once.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::names::Name;

/// A property. It can point only to earlier ones, so there are no cycles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PropertyId(u32);

impl PropertyId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The properties attached to one object, in order. The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PropertySet(u32);

/// The value types of IGES 4.123.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    None,
    Integer(i32),
    Real(f64),
    String(Name),
    Pointer(PropertyId),
    Logical(bool),
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match *self {
            Self::None => 0,
            Self::Integer(n) => (n as u64) << 3 | 1,
            Self::Real(x) => (x + 0.0).to_bits(),
            Self::String(name) => (name.index() as u64) << 3 | 3,
            Self::Pointer(id) => u64::from(id.0) << 3 | 4,
            Self::Logical(truth) => u64::from(truth) << 3 | 6,
        });
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Property<'a> {
    pub name: Name,
    pub values: &'a [Value],
}

/// Headed lists, each distinct one stored once.
#[derive(Clone, Debug)]
struct Pool<H, T> {
    /// Each list's head, and where its items end.
    heads: Vec<(H, u32)>,
    items: Vec<T>,
    /// Each list's number and half its hash: the smaller the table, the longer it fits the cache.
    table: HashTable<(u32, u32)>,
}

impl<H: Copy + Hash + PartialEq, T: Copy + Hash + PartialEq> Pool<H, T> {
    fn new() -> Self {
        Self { heads: Vec::new(), items: Vec::new(), table: HashTable::new() }
    }

    fn get(&self, index: u32) -> (H, &[T]) {
        let start = index.checked_sub(1).map_or(0, |before| self.heads[before as usize].1);
        let (head, end) = self.heads[index as usize];
        (head, &self.items[start as usize..end as usize])
    }

    fn intern(&mut self, head: H, items: &[T]) -> u32 {
        let hash = FxBuildHasher.hash_one((head, items)) as u32;
        // The table takes its bucket from the low bits and its tag from the high ones.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        if let Some(found) = self.table.find(spread(hash), |&(index, h)| h == hash && self.get(index) == (head, items))
        {
            return found.0;
        }
        let index = self.heads.len() as u32;
        self.items.extend_from_slice(items);
        self.heads.push((head, self.items.len() as u32));
        self.table.insert_unique(spread(hash), (index, hash), |entry| spread(entry.1));
        index
    }
}

/// Every property of a design, and the sets in which objects hold them.
#[derive(Clone, Debug)]
pub struct Properties {
    properties: Pool<Name, Value>,
    sets: Pool<(), PropertyId>,
}

impl Default for Properties {
    fn default() -> Self {
        let mut sets = Pool::new();
        sets.intern((), &[]);
        Self { properties: Pool::new(), sets }
    }
}

impl Properties {
    pub fn add(&mut self, name: Name, values: &[Value]) -> PropertyId {
        PropertyId(self.properties.intern(name, values))
    }

    pub fn get(&self, id: PropertyId) -> Property<'_> {
        let (name, values) = self.properties.get(id.0);
        Property { name, values }
    }

    /// Every property, each after those that it points to.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = PropertyId> + ExactSizeIterator + use<> {
        (0..self.properties.heads.len() as u32).map(PropertyId)
    }

    pub fn set_of(&mut self, members: &[PropertyId]) -> PropertySet {
        PropertySet(self.sets.intern((), members))
    }

    /// The properties of both sets.
    pub fn united(&mut self, first: PropertySet, second: PropertySet) -> PropertySet {
        if second == PropertySet::default() {
            return first;
        }
        self.set_of(&[self.members(first), self.members(second)].concat())
    }

    pub fn members(&self, set: PropertySet) -> &[PropertyId] {
        self.sets.get(set.0).1
    }
}
