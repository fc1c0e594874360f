//! Takes elements out of a document's flat tables, so that they can be rearranged.

use crate::ipc::vocabulary::Type;
use crate::ipc::{Document, Tag, Tree, Value};
use crate::names::Names;
use crate::warning::Position;

/// An element, or a blank `Set` that stands for all those of a `LayerFeature`.
pub type Node = Tree<Value, Option<SetsOf>>;

/// The index of the element that holds the `Set`s: in the source at first, then among the finished ones.
#[derive(Clone, Copy, Debug)]
pub struct SetsOf(pub u32);

impl Node {
    pub fn new(tag: Tag, position: Position) -> Self {
        Self::empty(tag, position)
    }

    /// The element at this index, whose paths the document gives up. The `Set`s of a `LayerFeature` are left there:
    /// they are most of a board, and take many times the memory as a tree.
    pub fn take_from(document: &mut Document, index: u32, names: &Names) -> Self {
        let path = document.take_path(index);
        let element = document.element(index);
        let mut node =
            Self { text: element.text(), path: path.map(Box::new), ..Self::new(element.tag(), element.position()) };
        node.attributes.reserve_exact(element.attributes().len());
        node.attributes.extend(element.attributes().filter(|(attr, _)| !attr.is_plumbing(names)));
        let leaves_sets = node.tag == Tag::LayerFeature && element.child(Tag::Set).is_some();
        if leaves_sets {
            node.children.push(Self { marks: Some(SetsOf(index)), ..Self::new(Tag::Set, node.position) });
        } else {
            node.children.reserve_exact(element.children().count());
        }
        let (mut child, end) = (index + 1, element.end());
        while child < end {
            if !(leaves_sets && document.element(child).tag() == Tag::Set) {
                node.children.push(Self::take_from(document, child, names));
            }
            child = document.element(child).end();
        }
        node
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
