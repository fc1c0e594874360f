//! Adds properties to the design, within the bounds on their nesting and their number.

use super::budget::DEEPEST;
use super::{Output, too_deep};
use crate::error::{Error, ErrorKind, Result};
use crate::lep::{PropertyId, PropertySet, Value};
use crate::limits;
use crate::warning::Position;

/// How large a property is with all that it points to.
#[derive(Clone, Copy, Debug)]
struct Size {
    depth: u16,
    properties: u32,
}

#[derive(Default)]
pub(super) struct PropertySizes {
    /// One for each of the design's properties.
    each: Vec<Size>,
    /// How many properties all objects would have together, were none shared.
    expanded: u64,
}

impl Output {
    pub fn add_property(&mut self, name: &str, values: &[Value], position: Position) -> Result<PropertyId> {
        let id = self.design.properties.add(self.design.names.intern(name), values);
        let sizes = &mut self.property_sizes.each;
        if id.index() == sizes.len() {
            let mut size = Size { depth: 1, properties: 1 };
            for value in values {
                if let Value::Pointer(inner) = value {
                    size.depth = size.depth.max(sizes[inner.index()].depth + 1);
                    size.properties = size.properties.saturating_add(sizes[inner.index()].properties);
                }
            }
            sizes.push(size);
        }
        if usize::from(sizes[id.index()].depth) > DEEPEST {
            return Err(too_deep(position));
        }
        Ok(id)
    }

    #[inline]
    pub fn property_set(&mut self, members: &[PropertyId], position: Position) -> Result<PropertySet> {
        if members.is_empty() {
            return Ok(PropertySet::default());
        }
        let sizes = &mut self.property_sizes;
        for id in members {
            sizes.expanded += u64::from(sizes.each[id.index()].properties);
        }
        if sizes.expanded > limits::EXPANDED_SHAPES {
            let message = format!("the file's properties expand to more than {}", limits::EXPANDED_SHAPES);
            return Err(Error::new(ErrorKind::Limit, position, message));
        }
        Ok(self.design.properties.set_of(members))
    }

    /// Adds to a set, at a cost, since any number of entities may add to the same one.
    pub fn extend_set(&mut self, set: &mut PropertySet, more: PropertySet, position: Position) -> Result<()> {
        self.budget.spend(self.design.properties.members(*set).len(), position)?;
        *set = self.design.properties.united(*set, more);
        Ok(())
    }
}
