//! Makes any document valid in a chosen revision, and warns of whatever that changes.
//!
//! The passes run in order: `unwrap` brings every generation to one form, `stackups`, `mounting`, `translate` and `iec`
//! restate what the target says differently, `repeats` joins what is defined twice, `shapes` puts geometry in the forms
//! that the target allows, and `fit` holds each element to its rules, supplying and leaving out whatever remains. These
//! work on a tree, which holds one `Set` at a time. On the finished document, `rename` makes names legal and `keys`
//! unique.

mod dictionaries;
mod fit;
mod iec;
mod keys;
mod mounting;
mod node;
mod rename;
mod repeats;
mod shapes;
mod stackups;
mod supply;
mod translate;
mod unwrap;
mod values;

use std::fmt::Display;

use self::dictionaries::Dictionaries;
use self::node::{Node, SetsOf};
use self::rename::Space;
use super::revision::Edition;
use super::{Attr, Builder, Document, Revision, Tag, Value};
use crate::names::Names;
use crate::warning::{WarningKind, Warnings};

/// The `NonstandardAttribute` by which a Step names its stack-up before revision C.
pub const STACKUP_REF: &str = "stackupRef";
/// The one by which a Component says that it lies inside the board, where nothing else shows that.
pub const EMBEDDED: &str = "embedded_part";
/// The one by which a Component says that its inner layer lies open, where nothing else shows that.
pub const EXPOSED: &str = "exposed_layer";

/// The document in that revision. Whatever is renamed, supplied, approximated or left out gets a warning.
pub fn conform(mut source: Document, revision: Revision, warnings: &mut Warnings) -> Document {
    let (edition, names) = (revision.into(), std::mem::take(&mut source.names));
    let mut root = Node { tag: Tag::Ipc2581, ..Node::take_from(&mut source, 0, &names) };
    let mut conformer = Conformer { edition, names, warnings, unnamed: Vec::new() };
    root.set(Attr::Revision, conformer.text(edition.label()));
    conformer.unwrap(&mut root);
    conformer.supply_headers(&mut root);
    for data in root.all_mut(Tag::Ecad).flat_map(|ecad| ecad.all_mut(Tag::CadData)) {
        conformer.keep_stackups(data);
        if edition != Edition::C {
            conformer.keep_mounting(data);
        }
    }
    conformer.translate(&mut root);
    conformer.join_repeats(&mut root);
    conformer.unnamed = rename::unnamed_spaces(&root, edition);
    let mut dictionaries = conformer.read_dictionaries(&mut root);
    let unit = conformer.board_unit(&root);
    let mut sets = conformer.conform_sets(&mut root, source, unit, &mut dictionaries);
    if edition == Edition::Iec {
        conformer.restate_for_iec(&mut root);
    }
    conformer.settle(&mut root, unit, None, &mut dictionaries);
    conformer.file_promoted(&mut root, &mut dictionaries);
    conformer.fit(&mut root);
    let mut builder = Builder::new(conformer.names);
    assemble(root, &mut sets, &mut builder);
    let mut document = builder.finish();
    rename::make_legal(&mut document, edition, warnings);
    keys::make_unique(&mut document, edition, warnings);
    document
}

/// Builds the element, with the finished `Set`s in their places.
fn assemble(mut node: Node, sets: &mut Document, builder: &mut Builder) {
    if let Some(SetsOf(holder)) = node.marks {
        return builder.move_children(sets, holder);
    }
    node.open(builder);
    for child in node.children {
        assemble(child, sets, builder);
    }
    builder.close();
}

struct Conformer<'w> {
    edition: Edition,
    names: Names,
    warnings: &'w mut Warnings,
    /// The kinds of thing of which one has an empty name, so that an empty reference means something.
    unnamed: Vec<Space>,
}

impl Conformer<'_> {
    /// Takes each `Set` that waits in the source through all the passes. Gives a document of the finished ones.
    fn conform_sets(
        &mut self,
        root: &mut Node,
        mut source: Document,
        unit: f64,
        dictionaries: &mut Dictionaries,
    ) -> Document {
        let mut finished = Builder::new(Names::default());
        let mut pins = Vec::new();
        let mut conform_layer = |this: &mut Self, SetsOf(layer), pins: &mut Vec<_>| {
            let holder = SetsOf(finished.next_index());
            finished.open(Tag::LayerFeature);
            let sets = source.element(layer).children().filter(|child| child.tag() == Tag::Set);
            for index in sets.map(|set| set.index()).collect::<Vec<_>>() {
                let mut set = Node::take_from(&mut source, index, &this.names);
                this.unwrap_set(&mut set);
                this.translate(&mut set);
                dictionaries.follow_demoted(&mut set);
                if this.edition == Edition::Iec {
                    iec::find_pins(&set, &this.names, pins);
                    this.restate_for_iec(&mut set);
                }
                this.settle(&mut set, unit, None, dictionaries);
                if this.fit(&mut set) {
                    set.build(&mut finished);
                } else {
                    this.warn_child(WarningKind::LeftOut, Tag::LayerFeature, &set);
                }
            }
            finished.close();
            holder
        };
        for step in steps(root) {
            step.visit_mut(&mut |node| node.marks = node.marks.map(|layer| conform_layer(self, layer, &mut pins)));
            if self.edition == Edition::Iec {
                iec::find_pins(step, &self.names, &mut pins);
                iec::list_pins_by_net(step, std::mem::take(&mut pins));
            }
        }
        finished.finish()
    }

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

/// Every step. A `LayerFeature` anywhere else is allowed by no revision, and goes with all that it holds.
fn steps(root: &mut Node) -> impl Iterator<Item = &mut Node> {
    root.all_mut(Tag::Ecad).flat_map(|ecad| ecad.all_mut(Tag::CadData)).flat_map(|data| data.all_mut(Tag::Step))
}
