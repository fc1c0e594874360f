//! Reads the two halves of a large file at once.
//!
//! The second half starts at a guess, inside elements that it knows nothing of. It is used only if it then fits the
//! first exactly; otherwise the first half's parser carries on, so results and errors never depend on the guess.

use memchr::memmem;

use super::parser::Parser;
use crate::error::Result;
use crate::ipc::document::{Cell, Content, NO_CONTENT, Node};
use crate::ipc::{Attr, Tag, Value};
use crate::limits;
use crate::names::Name;

/// Below this many bytes, a second thread costs more than it saves.
const WORTH_HALVING: usize = 1 << 20;

/// An end tag, in the second half, of an element that started in the first.
pub struct OuterEnd<'a> {
    pub spelling: &'a str,
    /// Where it ends in the file.
    pub offset: usize,
    /// How many elements the second half had by then.
    pub nodes: usize,
}

/// Parses the whole of `xml`.
pub fn parse(xml: &str) -> Result<Parser<'_>> {
    let middle = xml.len() / 2;
    let cut = (xml.len() >= WORTH_HALVING).then(|| memmem::find(&xml.as_bytes()[middle..], b"<Set")).flatten();
    parse_cut(xml, cut.map(|cut| middle + cut))
}

/// Parses the whole of `xml`, with the second half starting at `cut`.
pub fn parse_cut(xml: &str, cut: Option<usize>) -> Result<Parser<'_>> {
    if let Some(cut) = cut {
        let (mut first, mut second) = (Parser::new(xml), Parser::within_unknown(xml));
        let (first_read, second_read) = rayon::join(|| first.parse(0..cut), || second.parse(cut..xml.len()));
        if first_read.is_ok() && !first.open.is_empty() {
            if second_read.is_ok() && first.is_continued_by(&second) {
                first.absorb(second);
            } else {
                first.parse(cut..xml.len())?;
            }
            return Ok(first);
        }
    }
    let mut parser = Parser::new(xml);
    parser.parse(0..xml.len())?;
    Ok(parser)
}

impl<'a> Parser<'a> {
    fn is_continued_by(&self, second: &Self) -> bool {
        let (ends, nodes) = (second.outer_ends.as_deref().unwrap_or_default(), &second.builder.document.nodes);
        ends.iter().map(|end| end.spelling).eq(self.open.iter().rev().map(|open| open.spelling))
            && ends.last().is_some_and(|end| end.nodes == nodes.len())
            && second.open.len() == 1
            && self.open.len() + second.deepest <= limits::DEPTH
            && self.namespaces.own_prefixes.is_empty()
            && self.namespaces.foreign().is_none()
            && !second.namespaces.met_foreign
            && self.text.is_empty()
            && second.text.is_empty()
            && !self.builder.has_steps()
            && !second.builder.has_steps()
    }

    fn absorb(&mut self, second: Self) {
        self.settle_path();
        self.warnings.merge(second.warnings.as_slice());
        let (mut from, to) = (second.builder.document, &mut self.builder.document);
        let (from_nodes, ends) = (std::mem::take(&mut from.nodes), second.outer_ends.unwrap_or_default());
        let renumbered = Renumbering(from.names.iter().map(|spelling| to.names.intern(spelling)).collect());
        to.smoothed.namespace = to.smoothed.namespace.or(from.smoothed.namespace);
        for &(attr, line) in &from.smoothed.spellings {
            to.smoothed.note_spelling(attr, line);
        }
        // The second half's first node only stands for the elements around it.
        let (nodes, cells, contents) = (to.nodes.len() as u32 - 1, to.cells.len() as u32, to.contents.len() as u32);
        to.contents.extend(from.contents.into_iter().map(|content| renumbered.content(content)));
        // Closing an element without path steps does not look at the cells, so they are copied meanwhile.
        let mut all_cells = std::mem::take(&mut to.cells);
        let copy_cells = || all_cells.extend(from.cells.into_iter().map(|cell| renumbered.cell(cell)));
        let copy_nodes = || {
            let mut taken = 1;
            for end in ends {
                self.builder.document.nodes.extend(from_nodes[taken..end.nodes].iter().map(|node| Node {
                    tag: renumbered.tag(Tag::from_code(node.tag)).code(),
                    first_cell: node.first_cell + cells,
                    end: node.end + nodes,
                    line: node.line,
                    content: if node.content == NO_CONTENT { NO_CONTENT } else { node.content + contents },
                }));
                taken = end.nodes;
                self.close(end.offset);
            }
            drop(from_nodes);
        };
        rayon::join(copy_cells, copy_nodes);
        self.builder.document.cells = all_cells;
    }
}

/// What each name of the second half is in the first.
struct Renumbering(Vec<Name>);

impl Renumbering {
    fn name(&self, name: Name) -> Name {
        self.0[name.index()]
    }

    fn tag(&self, tag: Tag) -> Tag {
        if let Tag::Other(name) = tag { Tag::Other(self.name(name)) } else { tag }
    }

    fn content(&self, Content { text, path }: Content) -> Content {
        Content { text: text.map(|text| self.name(text)), path }
    }

    fn cell(&self, cell: Cell) -> Cell {
        let (attr, value) = (cell.attr(), cell.value());
        Cell::new(
            if let Attr::Other(name) = attr { Attr::Other(self.name(name)) } else { attr },
            if let Value::Text(name) = value { Value::Text(self.name(name)) } else { value },
        )
    }
}
