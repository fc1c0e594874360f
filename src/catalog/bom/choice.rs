//! Makes a document say which of its assembly variants counts.

use rustc_hash::FxHashMap;

use super::lines::Avl;
use super::parts::Parts;
use super::{candidates, referenced};
use crate::ipc::{Attr, Builder, Document, Element, Tag, Tree, Value};

type Node = Tree<Value, ()>;

/// A copy in which a BomRef names the BOM at this place among the file's, and none names its variants. Its header
/// says that it is the affecting one, and theirs that they are not (IEC 8.1). Every BOM stays.
pub fn with_variant(document: &Document, place: usize) -> Document {
    let root = document.root();
    let boms = candidates(root, &Parts::new(root), &mut Avl::new(root));
    let mut builder = Builder::new(document.names.clone());
    let mut copier = Copier { affecting: FxHashMap::default(), unnamed: Vec::new(), reference: None };
    if let Some(chosen) = boms.get(place) {
        for bom in boms.iter().filter(|bom| bom.index == chosen.index || bom.is_variant_of(chosen)) {
            copier.affecting.insert(bom.index, bom.index == chosen.index);
            copier.unnamed.push(bom.name.trim());
        }
        let name = builder.names_mut().intern(&chosen.name);
        copier.reference = Some(Node::empty(Tag::BomRef, root.position()).with(Attr::Name, name));
    }
    copier.copy(root, &mut builder);
    let mut copy = builder.finish();
    copy.checksum = document.checksum;
    copy
}

struct Copier<'a> {
    /// What the header of each Bom is to say, by the Bom's index.
    affecting: FxHashMap<u32, bool>,
    /// The BOMs whose BomRefs are left out.
    unnamed: Vec<&'a str>,
    /// The new BomRef, until it is written.
    reference: Option<Node>,
}

impl Copier<'_> {
    fn copy(&mut self, element: Element, builder: &mut Builder) {
        node(element).open(builder);
        for child in element.children() {
            let follows_steps_and_layers = matches!(child.tag(), Tag::BomRef | Tag::AvlRef)
                || child.tag().name(&child.document().names).starts_with("Dictionary");
            if element.tag() == Tag::Content && follows_steps_and_layers {
                self.write_reference(builder);
            }
            match (child.tag(), self.affecting.get(&element.index())) {
                (Tag::BomRef, _) if self.unnamed.contains(&referenced(child).as_str()) => {}
                (Tag::BomHeader, Some(&affecting)) => {
                    node(child).with(Attr::Affecting, affecting).open(builder);
                    for inner in child.children() {
                        self.copy(inner, builder);
                    }
                    builder.close();
                }
                _ => self.copy(child, builder),
            }
        }
        if element.tag() == Tag::Content {
            self.write_reference(builder);
        }
        builder.close();
    }

    fn write_reference(&mut self, builder: &mut Builder) {
        if let Some(reference) = self.reference.take() {
            reference.build(builder);
        }
    }
}

/// The element without its children.
fn node(element: Element) -> Node {
    let mut node = Node::empty(element.tag(), element.position());
    (node.attributes, node.text, node.path) =
        (element.attributes().collect(), element.text(), element.path().cloned().map(Box::new));
    node
}
