//! Elements that can be taken apart and put together again.

use crate::geometry::Path;
use crate::ipc::vocabulary::Type;
use crate::ipc::{Attr, Builder, Element, Tag, Value};
use crate::names::Name;
use crate::warning::Position;

#[derive(Clone, Debug)]
pub struct Node {
    pub tag: Tag,
    pub position: Position,
    pub attributes: Vec<(Attr, Value)>,
    pub text: Option<Name>,
    pub path: Option<Path>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn new(tag: Tag, position: Position) -> Self {
        Self { tag, position, attributes: Vec::new(), text: None, path: None, children: Vec::new() }
    }

    pub fn of(element: Element<'_>) -> Self {
        let names = &element.document().names;
        Self {
            attributes: element.attributes().filter(|(attr, _)| !attr.is_plumbing(names)).collect(),
            text: element.text(),
            path: element.path().cloned(),
            children: element.children().map(Self::of).collect(),
            ..Self::new(element.tag(), element.position())
        }
    }

    pub fn build(self, builder: &mut Builder) {
        builder.open_at(self.tag, if let Position::Line(line) = self.position { line } else { 0 });
        self.attributes.into_iter().for_each(|(attr, value)| builder.attribute(attr, value));
        if let Some(text) = self.text {
            builder.text(text);
        }
        if let Some(path) = self.path {
            builder.path(path);
        }
        self.children.into_iter().for_each(|child| child.build(builder));
        builder.close();
    }

    pub fn with(mut self, attr: Attr, value: Value) -> Self {
        self.set(attr, value);
        self
    }

    pub fn with_name(self, attr: Attr, name: Name) -> Self {
        self.with(attr, Value::Text(name))
    }

    pub fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn with_path(self, path: Path) -> Self {
        Self { path: Some(path), ..self }
    }

    /// Puts it inside a new element.
    pub fn wrap(&mut self, tag: Tag) {
        let inner = std::mem::replace(self, Self::new(tag, self.position));
        self.children.push(inner);
    }

    pub fn get(&self, attr: Attr) -> Option<Value> {
        self.attributes.iter().find(|(held, _)| *held == attr).map(|&(_, value)| value)
    }

    pub fn name(&self, attr: Attr) -> Option<Name> {
        if let Some(Value::Text(name)) = self.get(attr) { Some(name) } else { None }
    }

    /// Zero if absent.
    pub fn number(&self, attr: Attr) -> f64 {
        if let Some(Value::Number(number)) = self.get(attr) { number } else { 0.0 }
    }

    pub fn set(&mut self, attr: Attr, value: Value) {
        match self.attributes.iter_mut().find(|(held, _)| *held == attr) {
            Some(held) => held.1 = value,
            None => self.attributes.push((attr, value)),
        }
    }

    /// Gives it the attribute, unless it has one.
    pub fn offer(&mut self, attr: Attr, value: Value) {
        if self.get(attr).is_none() {
            self.attributes.push((attr, value));
        }
    }

    pub fn take(&mut self, attr: Attr) -> Option<Value> {
        let index = self.attributes.iter().position(|(held, _)| *held == attr)?;
        Some(self.attributes.remove(index).1)
    }

    pub fn child(&self, tag: Tag) -> Option<&Self> {
        self.all(tag).next()
    }

    pub fn all(&self, tag: Tag) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.tag == tag)
    }

    pub fn all_mut(&mut self, tag: Tag) -> impl Iterator<Item = &mut Self> {
        self.children.iter_mut().filter(move |child| child.tag == tag)
    }

    /// The first such child, added if there is none.
    pub fn ensure(&mut self, tag: Tag) -> &mut Self {
        let index = self.children.iter().position(|child| child.tag == tag).unwrap_or_else(|| {
            self.children.push(Self::new(tag, self.position));
            self.children.len() - 1
        });
        &mut self.children[index]
    }

    pub fn take_children(&mut self, wanted: impl Fn(Tag) -> bool) -> Vec<Self> {
        self.children.extract_if(.., |child| wanted(child.tag)).collect()
    }

    /// Visits it and everything within, parents first.
    pub fn visit(&self, visitor: &mut impl FnMut(&Self)) {
        visitor(self);
        self.children.iter().for_each(|child| child.visit(visitor));
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Self)) {
        visitor(self);
        self.children.iter_mut().for_each(|child| child.visit_mut(visitor));
    }

    /// Restates its lengths, and those within it, in another unit. Both are given in millimetres.
    pub fn convert(&mut self, from: f64, to: f64) {
        if from == to {
            return;
        }
        // Twelve digits are more than any source has, and shed the noise of the division.
        let convert = |length: f64| format!("{:.11e}", length * from / to).parse().unwrap_or(length);
        self.visit_mut(&mut |node| {
            for (attr, value) in &mut node.attributes {
                if let (Some(Type::Coordinate | Type::Size), Value::Number(length)) = (node.tag.type_of(*attr), value) {
                    *length = convert(*length);
                }
            }
            if let Some(path) = &mut node.path {
                path.transform(false, |point| point.map(convert));
            }
        });
    }
}
