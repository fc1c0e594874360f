//! Interned strings.

use std::hash::BuildHasher;
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// A string held by a [`Names`] table. Equal strings of one table have equal names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(u32);

impl Name {
    /// The empty string, in every table.
    pub const EMPTY: Self = Self(0);

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    /// A dense number, for tables keyed by name.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The inverse of [`Self::index`], for tables that pack names into integers.
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// Each distinct string once, in one buffer. A clone keeps every [`Name`] valid.
#[derive(Clone, Debug)]
pub struct Names {
    text: String,
    /// Name `n` is `text[ends[n]..ends[n + 1]]`.
    ends: Vec<usize>,
    table: HashTable<Name>,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self { text: String::new(), ends: vec![0], table: HashTable::new() };
        names.intern("");
        names
    }
}

impl Names {
    pub fn intern(&mut self, string: &str) -> Name {
        let Self { text, ends, table } = self;
        let spelling = |name: &Name| &text.as_bytes()[ends[name.index()]..ends[name.index() + 1]];
        let hash = FxBuildHasher.hash_one(string.as_bytes());
        if let Some(&name) = table.find(hash, |name| spelling(name) == string.as_bytes()) {
            return name;
        }
        let name = Name(ends.len() as u32 - 1);
        table.insert_unique(hash, name, |name| FxBuildHasher.hash_one(spelling(name)));
        text.push_str(string);
        ends.push(text.len());
        name
    }

    /// Every string, in the order of [`Name::index`].
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.ends.windows(2).map(|ends| &self.text[ends[0]..ends[1]])
    }

    /// The string's name, if it has one.
    pub fn find(&self, string: &str) -> Option<Name> {
        let hash = FxBuildHasher.hash_one(string.as_bytes());
        self.table.find(hash, |&name| &self[name] == string).copied()
    }
}

impl Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.text[self.ends[name.index()]..self.ends[name.index() + 1]]
    }
}

/// A scope in which no name may be used twice.
#[derive(Debug, Default)]
pub struct Scope {
    taken: FxHashSet<Name>,
    last_suffix: FxHashMap<Name, u32>,
}

impl Scope {
    /// A scope whose invented names avoid `names`. Claiming one of them gives a suffixed name.
    pub fn reserving(names: impl IntoIterator<Item = Name>) -> Self {
        Self { taken: names.into_iter().collect(), ..Self::default() }
    }

    /// `wanted` if it is free, else `wanted_2`, `wanted_3` and so on. `unnamed` stands in for an
    /// empty name, which neither format allows.
    pub fn claim(&mut self, names: &mut Names, wanted: Name, unnamed: &str) -> Name {
        let stem = if wanted.is_empty() { names.intern(unnamed) } else { wanted };
        let mut name = stem;
        while !self.taken.insert(name) {
            let suffix = self.last_suffix.entry(stem).or_insert(1);
            *suffix += 1;
            name = names.intern(&format!("{}_{suffix}", &names[stem]));
        }
        name
    }
}
