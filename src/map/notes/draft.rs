//! An element on its way back to XML.

use super::vocabulary::Mark;
use crate::geometry::Point;
use crate::ipc::{Attr, Tag, Tree, Value};
use crate::lep;
use crate::names::Name;
use crate::warning::Position;

/// An attribute without a value is vacant, and is not written unless it is filled.
pub type Draft = Tree<Option<Value>, Vec<(Mark, lep::Value)>>;

impl Draft {
    pub fn new(tag: Tag) -> Self {
        Self::empty(tag, Position::File)
    }

    /// Visits it and all within it, but for what dictionary entries hold, which can be most of a file.
    pub fn visit_sections(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        if !matches!(self.tag, Tag::EntryStandard | Tag::EntryUser) {
            for child in &mut self.children {
                child.visit_sections(visitor);
            }
        }
    }

    pub fn is_vacant(&self, attr: Attr) -> bool {
        self.attributes.contains(&(attr, None))
    }

    /// Gives the attribute this value if the note left it vacant.
    pub fn fill(&mut self, attr: Attr, value: impl Into<Value>) {
        if let Some((_, vacancy @ None)) = self.attributes.iter_mut().find(|entry| entry.0 == attr) {
            *vacancy = Some(value.into());
        }
    }

    pub fn fill_all(&mut self, held: &[(Attr, Value)]) {
        for &(attr, value) in held {
            self.fill(attr, value);
        }
    }

    /// Fills a vacancy, or adds an attribute that the source left at zero or false and no longer is.
    pub fn fill_or_add(&mut self, attr: Attr, value: impl Into<Value>) {
        let value = value.into();
        let is_default = [Value::Number(0.0), Value::Bool(false), Value::Text(Name::EMPTY)].contains(&value);
        if self.has(attr) || is_default { self.fill(attr, value) } else { self.set(attr, value) }
    }

    pub fn fill_or_add_point(&mut self, [x, y]: [Attr; 2], point: Point) {
        self.fill_or_add(x, point.x);
        self.fill_or_add(y, point.y);
    }

    pub fn mark_value(&self, mark: Mark) -> Option<lep::Value> {
        self.marks.iter().find(|entry| entry.0 == mark).map(|entry| entry.1)
    }

    pub fn mark(&self, mark: Mark) -> Option<i32> {
        if let lep::Value::Integer(number) = self.mark_value(mark)? { Some(number) } else { None }
    }

    pub fn is(&self, mark: Mark) -> bool {
        self.mark_value(mark).is_some()
    }

    /// Where the children that rode elsewhere belong.
    pub fn gap(&self) -> usize {
        self.mark(Mark::Gap).map_or(usize::MAX, |gap| gap as usize).min(self.children.len())
    }

    /// Puts back, in their old place, children that rode elsewhere.
    pub fn fill_gap(&mut self, children: Vec<Self>) {
        if self.children.is_empty() {
            self.children = children;
        } else {
            let gap = self.gap();
            self.children.splice(gap..gap, children);
        }
    }

    /// Gives the element its object's name, unless that is still the one that stood in for its own.
    pub fn restore_name(&mut self, attr: Attr, name: Name) {
        if self.mark_value(Mark::Written) != Some(lep::Value::String(name)) {
            self.set(attr, name);
        }
    }
}
