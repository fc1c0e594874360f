//! Makes any document valid in a chosen revision without changing the board.
//!
//! The passes run in order: `unwrap` brings every generation to one form, `translate` and `iec` restate what the
//! target says differently, `shapes` puts geometry in the forms that it allows, `rename` makes names legal, and `fit`
//! holds each element to the revision's rules, supplying and leaving out whatever remains.

mod dictionaries;
mod fit;
mod iec;
mod rename;
mod shapes;
mod supply;
mod translate;
mod unwrap;
mod values;

use std::fmt::Display;

use super::revision::Edition;
use super::tree::Node;
use super::{Attr, Builder, Document, Revision, Tag, Value};
use crate::names::Names;
use crate::warning::{WarningKind, Warnings};

/// The document in that revision. Whatever is renamed, supplied, approximated or left out gets a warning.
pub fn conform(document: &Document, revision: Revision, warnings: &mut Warnings) -> Document {
    let mut conformer = Conformer { edition: revision.into(), names: document.names.clone(), warnings };
    let mut root = Node { tag: Tag::Ipc2581, ..Node::of(document.root()) };
    root.set(Attr::Revision, conformer.text(conformer.edition.label()));
    conformer.unwrap(&mut root);
    conformer.supply_headers(&mut root);
    conformer.translate(&mut root);
    if revision == Revision::Iec {
        conformer.restate_for_iec(&mut root);
    }
    conformer.settle_shapes(&mut root);
    conformer.rename(&mut root);
    conformer.fit(&mut root);
    let mut builder = Builder::new(conformer.names);
    root.build(&mut builder);
    builder.finish()
}

struct Conformer<'w> {
    edition: Edition,
    names: Names,
    warnings: &'w mut Warnings,
}

impl Conformer<'_> {
    fn text(&mut self, text: &str) -> Value {
        Value::Text(self.names.intern(text))
    }

    /// Whether the attribute is this word, in any letter case.
    fn says(&self, node: &Node, attr: Attr, word: &str) -> bool {
        node.name(attr).is_some_and(|name| self.names[name].trim_ascii().eq_ignore_ascii_case(word))
    }

    /// Warns of something that happened to an element. `detail` follows the element's tag.
    fn warn(&mut self, kind: WarningKind, node: &Node, detail: impl Display) {
        self.warnings.add(kind, node.position, format_args!("{}{detail}", node.tag.name(&self.names)));
    }

    fn warn_attribute(&mut self, kind: WarningKind, node: &Node, attr: Attr, detail: impl Display) {
        let (tag, attr) = (node.tag.name(&self.names), attr.name(&self.names));
        self.warnings.add(kind, node.position, format_args!("{tag}@{attr}{detail}"));
    }

    fn warn_child(&mut self, kind: WarningKind, parent: Tag, child: &Node) {
        let (parent, tag) = (parent.name(&self.names), child.tag.name(&self.names));
        self.warnings.add(kind, child.position, format_args!("{parent}/{tag}"));
    }
}
