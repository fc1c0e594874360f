//! An element on its way back to XML.

use super::note::Mark;
use crate::geometry::{Path, Point};
use crate::ipc::{Attr, Tag, Value};
use crate::lep;
use crate::names::{Name, Names};

#[derive(Clone, Debug)]
pub struct Draft {
    pub tag: Tag,
    /// A blank has no value, and is not written unless it is filled.
    pub attributes: Vec<(Attr, Option<Value>)>,
    pub marks: Vec<(Mark, lep::Value)>,
    pub path: Option<Path>,
    pub children: Vec<Draft>,
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<Name> for Value {
    fn from(text: Name) -> Self {
        Self::Text(text)
    }
}

impl Draft {
    pub fn new(tag: Tag) -> Self {
        Self { tag, attributes: Vec::new(), marks: Vec::new(), path: None, children: Vec::new() }
    }

    pub fn with(mut self, attr: Attr, value: impl Into<Value>) -> Self {
        self.set(attr, value);
        self
    }

    pub fn with_some(self, attr: Attr, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.with(attr, value),
            None => self,
        }
    }

    pub fn at(self, point: Point) -> Self {
        self.with(Attr::X, point.x).with(Attr::Y, point.y)
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn along(self, path: Path) -> Self {
        Self { path: Some(path), ..self }
    }

    fn entry(&mut self, attr: Attr) -> Option<&mut Option<Value>> {
        self.attributes.iter_mut().find(|entry| entry.0 == attr).map(|entry| &mut entry.1)
    }

    pub fn has(&self, attr: Attr) -> bool {
        self.attributes.iter().any(|entry| entry.0 == attr)
    }

    pub fn is_blank(&self, attr: Attr) -> bool {
        self.attributes.contains(&(attr, None))
    }

    /// Gives the attribute this value, whatever the note said.
    pub fn set(&mut self, attr: Attr, value: impl Into<Value>) {
        match self.entry(attr) {
            Some(entry) => *entry = Some(value.into()),
            None => self.attributes.push((attr, Some(value.into()))),
        }
    }

    /// Gives the attribute this value if the note left it blank.
    pub fn fill(&mut self, attr: Attr, value: impl Into<Value>) {
        if let Some(entry @ None) = self.entry(attr) {
            *entry = Some(value.into());
        }
    }

    pub fn fill_all(&mut self, slots: &[(Attr, Value)]) {
        slots.iter().for_each(|&(attr, value)| self.fill(attr, value));
    }

    /// Fills a blank, or adds an attribute that the source left at zero or false and no longer is.
    pub fn put(&mut self, attr: Attr, value: impl Into<Value>) {
        let value = value.into();
        let is_default = [Value::Number(0.0), Value::Bool(false), Value::Text(Name::EMPTY)].contains(&value);
        if self.has(attr) || is_default { self.fill(attr, value) } else { self.set(attr, value) }
    }

    pub fn put_point(&mut self, [x, y]: [Attr; 2], point: Point) {
        self.put(x, point.x);
        self.put(y, point.y);
    }

    pub fn get(&self, attr: Attr) -> Option<Value> {
        self.attributes.iter().find(|entry| entry.0 == attr)?.1
    }

    pub fn number(&self, attr: Attr) -> Option<f64> {
        if let Value::Number(number) = self.get(attr)? { Some(number) } else { None }
    }

    pub fn name(&self, attr: Attr) -> Option<Name> {
        if let Value::Text(text) = self.get(attr)? { Some(text) } else { None }
    }

    pub fn flag(&self, attr: Attr, names: &Names) -> Option<bool> {
        self.get(attr)?.flag(names)
    }

    /// The point in `x` and `y`, zero where either is missing.
    pub fn point(&self) -> Point {
        Point::new(self.number(Attr::X).unwrap_or(0.0), self.number(Attr::Y).unwrap_or(0.0))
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

    pub fn child(&self, tag: Tag) -> Option<&Self> {
        self.children.iter().find(|child| child.tag == tag)
    }

    pub fn child_mut(&mut self, tag: Tag) -> Option<&mut Self> {
        self.children.iter_mut().find(|child| child.tag == tag)
    }

    pub fn all_mut(&mut self, tag: Tag) -> impl Iterator<Item = &mut Self> {
        self.children.iter_mut().filter(move |child| child.tag == tag)
    }

    /// The first child with this tag, which is added before any of `followers` if there is none.
    pub fn ensure(&mut self, tag: Tag, followers: &[Tag]) -> &mut Self {
        let index = self.children.iter().position(|child| child.tag == tag).unwrap_or_else(|| {
            let index =
                self.children.iter().position(|child| followers.contains(&child.tag)).unwrap_or(self.children.len());
            self.children.insert(index, Self::new(tag));
            index
        });
        &mut self.children[index]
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

    /// Sorts the children by the place of their tags in `order`; others go last.
    pub fn arrange(&mut self, order: &[Tag]) {
        self.children.sort_by_cached_key(|child| order.iter().position(|&tag| tag == child.tag).unwrap_or(order.len()));
    }

    /// Visits this element and everything in it, parents first.
    pub fn walk(&mut self, visit: &mut impl FnMut(&mut Self)) {
        visit(self);
        self.children.iter_mut().for_each(|child| child.walk(visit));
    }
}
