//! Elements that can be taken apart and put together again, unlike those of a [`super::Document`].

use super::{Attr, Builder, Tag, Value};
use crate::geometry::{Path, Point};
use crate::names::{Name, Names};
use crate::warning::Position;

/// An element with everything in it. `V` is what an attribute holds, and `M` is whatever else its
/// user needs to remember of each element.
#[derive(Clone, Debug)]
pub struct Tree<V, M> {
    pub tag: Tag,
    pub position: Position,
    pub attributes: Vec<(Attr, V)>,
    pub text: Option<Name>,
    /// Boxed, since few elements have one and every element is moved often.
    pub path: Option<Box<Path>>,
    pub children: Vec<Self>,
    pub marks: M,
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

impl<V: Copy + From<Value> + Into<Option<Value>>, M: Default> Tree<V, M> {
    pub fn empty(tag: Tag, position: Position) -> Self {
        let (attributes, children) = (Vec::new(), Vec::new());
        Self { tag, position, attributes, text: None, path: None, children, marks: M::default() }
    }

    /// Starts the element in a document, with everything but its children.
    pub fn open(&mut self, builder: &mut Builder) {
        builder.open_at(self.tag, if let Position::Line(line) = self.position { line } else { 0 });
        for &(attr, value) in &self.attributes {
            if let Some(value) = value.into() {
                builder.attribute(attr, value);
            }
        }
        if let Some(text) = self.text {
            builder.text(text);
        }
        if let Some(path) = self.path.take() {
            builder.path(*path);
        }
    }

    pub fn build(mut self, builder: &mut Builder) {
        self.open(builder);
        for child in self.children {
            child.build(builder);
        }
        builder.close();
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

    pub fn with_point(self, [x, y]: [Attr; 2], point: Point) -> Self {
        self.with(x, point.x).with(y, point.y)
    }

    /// With this point in `x` and `y`.
    pub fn at(self, point: Point) -> Self {
        self.with_point([Attr::X, Attr::Y], point)
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn with_path(self, path: Path) -> Self {
        Self { path: Some(Box::new(path)), ..self }
    }

    /// Puts it inside a new element.
    pub fn wrap(&mut self, tag: Tag) {
        let inner = std::mem::replace(self, Self::empty(tag, self.position));
        self.children.push(inner);
    }

    pub fn has(&self, attr: Attr) -> bool {
        self.attributes.iter().any(|entry| entry.0 == attr)
    }

    pub fn get(&self, attr: Attr) -> Option<Value> {
        self.attributes.iter().find(|entry| entry.0 == attr)?.1.into()
    }

    pub fn name(&self, attr: Attr) -> Option<Name> {
        if let Value::Text(name) = self.get(attr)? { Some(name) } else { None }
    }

    pub fn number(&self, attr: Attr) -> Option<f64> {
        if let Value::Number(number) = self.get(attr)? { Some(number) } else { None }
    }

    pub fn number_or_zero(&self, attr: Attr) -> f64 {
        self.number(attr).unwrap_or(0.0)
    }

    pub fn flag(&self, attr: Attr, names: &Names) -> Option<bool> {
        self.get(attr)?.flag(names)
    }

    /// The point in `x` and `y`, zero where either is missing.
    pub fn point(&self) -> Point {
        Point::new(self.number_or_zero(Attr::X), self.number_or_zero(Attr::Y))
    }

    pub fn set(&mut self, attr: Attr, value: impl Into<Value>) {
        let value = V::from(value.into());
        match self.attributes.iter_mut().find(|entry| entry.0 == attr) {
            Some(entry) => entry.1 = value,
            None => self.attributes.push((attr, value)),
        }
    }

    pub fn set_if_absent(&mut self, attr: Attr, value: impl Into<Value>) {
        if !self.has(attr) {
            self.set(attr, value);
        }
    }

    pub fn take(&mut self, attr: Attr) -> Option<Value> {
        let index = self.attributes.iter().position(|entry| entry.0 == attr)?;
        self.attributes.remove(index).1.into()
    }

    pub fn child(&self, tag: Tag) -> Option<&Self> {
        self.all(tag).next()
    }

    pub fn child_mut(&mut self, tag: Tag) -> Option<&mut Self> {
        self.all_mut(tag).next()
    }

    pub fn all(&self, tag: Tag) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.tag == tag)
    }

    pub fn all_mut(&mut self, tag: Tag) -> impl Iterator<Item = &mut Self> {
        self.children.iter_mut().filter(move |child| child.tag == tag)
    }

    /// The first such child, added last if there is none.
    pub fn ensure(&mut self, tag: Tag) -> &mut Self {
        self.ensure_before(tag, &[])
    }

    /// The first such child, added before any of `followers` if there is none.
    pub fn ensure_before(&mut self, tag: Tag, followers: &[Tag]) -> &mut Self {
        let index = self.children.iter().position(|child| child.tag == tag).unwrap_or_else(|| {
            let follower = self.children.iter().position(|child| followers.contains(&child.tag));
            let index = follower.unwrap_or(self.children.len());
            self.children.insert(index, Self::empty(tag, self.position));
            index
        });
        &mut self.children[index]
    }

    pub fn take_children(&mut self, wanted: impl Fn(Tag) -> bool) -> Vec<Self> {
        self.children.extract_if(.., |child| wanted(child.tag)).collect()
    }

    /// Sorts the children by the place of their tags in `order`; others go last.
    pub fn arrange(&mut self, order: &[Tag]) {
        self.children.sort_by_cached_key(|child| order.iter().position(|&tag| tag == child.tag).unwrap_or(order.len()));
    }

    /// Visits it and everything within, parents first.
    pub fn visit(&self, visitor: &mut impl FnMut(&Self)) {
        visitor(self);
        for child in &self.children {
            child.visit(visitor);
        }
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        for child in &mut self.children {
            child.visit_mut(visitor);
        }
    }
}
