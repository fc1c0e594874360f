//! Where an element sat among the elements around it.
//!
//! Every element that draws something becomes exactly one item, plus any number of derived ones. Its
//! chain names the elements around it, so deleting one item in the IGES file disturbs no other.

use crate::lep::{PropertyId, Value};

/// A [`Record::Chain`](super::Record::Chain), read.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    /// The polarity run that the element belongs to.
    pub run: i32,
    /// How many of the enclosing elements also enclosed the element before.
    pub shared: usize,
    /// Pointers to notes; at least the leaf's.
    pub(super) notes: &'a [Value],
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
