//! Formats runs of elements.

use std::borrow::Cow;
use std::ops::Range;
use std::ptr;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelling;
use crate::ipc::builder::Step;
use crate::ipc::{Attr, Document, Element, NAMESPACE, Tag, Value};
use crate::names::Names;
use crate::warning::{WarningKind, Warnings};

/// Taken as declared, so that a hint for validators survives the loss of its declaration.
const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
const LINE_START: &[u8; 32] = b"\n                               ";

pub struct Markup<'a> {
    document: &'a Document,
    names: &'a Names,
    out: Vec<u8>,
    open: Vec<Open<'a>>,
    /// The element after the last one formatted.
    next: u32,
    /// The namespaces that each prefix is bound to, innermost last.
    bindings: FxHashMap<&'a str, Vec<&'a str>>,
    /// For each attribute of the vocabulary, the last element that had it.
    last_holder: [u32; Attr::COUNT],
}

struct Open<'a> {
    name: Cow<'a, str>,
    /// The index of the last element within it.
    last: u32,
    prefixes: Vec<&'a str>,
    /// The default namespace within it.
    namespace: &'a str,
}

impl<'a> Markup<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self {
            document,
            names: &document.names,
            out: Vec::new(),
            open: Vec::new(),
            next: 0,
            bindings: FxHashMap::default(),
            last_holder: [u32::MAX; Attr::COUNT],
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.out
    }

    /// Moves on to a later element, opening those around it without a word.
    fn seek(&mut self, index: u32) {
        while let Some(passed) = self.open.pop_if(|open| open.last < index) {
            self.next = passed.last + 1;
            self.unbind(&passed.prefixes);
        }
        while self.next < index {
            let element = self.document.element(self.next);
            let last = self.next + element.descendants().len() as u32;
            self.next = if last < index { last + 1 } else { self.next + 1 };
            if last >= index {
                let (prefixes, namespace) = (self.bind(element), self.default_namespace(element));
                self.open.push(Open {
                    name: self.tag_name(element, &mut Warnings::default()),
                    last,
                    prefixes,
                    namespace,
                });
            }
        }
    }

    /// Formats a run of elements, later than any before, with the end tags that fall among and just after them.
    pub fn format(&mut self, indices: Range<u32>, warnings: &mut Warnings) {
        self.seek(indices.start);
        self.next = indices.end;
        self.out.clear();
        for index in indices {
            self.element(self.document.element(index), warnings);
            while let Some(open) = self.open.pop_if(|open| open.last == index) {
                self.new_line(self.open.len());
                self.put(["</", &open.name, ">"]);
                self.unbind(&open.prefixes);
            }
        }
    }

    #[inline]
    fn put<const N: usize>(&mut self, pieces: [&str; N]) {
        for piece in pieces {
            self.out.extend_from_slice(piece.as_bytes());
        }
    }

    #[inline]
    fn new_line(&mut self, depth: usize) {
        // Copying a fixed length and cutting it back is faster than a copy of any length.
        let end = self.out.len() + 1 + 2 * depth;
        self.out.extend_from_slice(LINE_START);
        self.out.resize(end, b' ');
    }

    fn element(&mut self, element: Element<'a>, warnings: &mut Warnings) {
        let is_root = element.index() == 0;
        let prefixes = self.bind(element);
        let name = self.tag_name(element, warnings);
        if !is_root {
            self.new_line(self.open.len());
        }
        self.put(["<", &name]);
        let namespace = self.default_namespace(element);
        self.attributes(element, namespace, warnings);
        let (within, path) = (element.descendants().len() as u32, element.folded_path());
        if within == 0 && path.is_none() {
            self.end_leaf(element, &name, warnings);
            return self.unbind(&prefixes);
        }
        self.put([">"]);
        if let Some(text) = element.text() {
            self.text(element, &self.names[text], warnings);
        }
        self.open.push(Open { name, last: element.index() + within, prefixes, namespace });
        for step in path.into_iter().flat_map(Step::all) {
            self.step(step);
        }
    }

    fn end_leaf(&mut self, element: Element<'a>, name: &str, warnings: &mut Warnings) {
        let Some(text) = element.text() else { return self.put(["/>"]) };
        self.put([">"]);
        self.text(element, &self.names[text], warnings);
        self.put(["</", name, ">"]);
    }

    #[inline]
    fn step(&mut self, Step { tag, to, turn }: Step) {
        self.new_line(self.open.len());
        match tag {
            // Spelled out, so that the commonest tag is copied without a call.
            Tag::PolyStepSegment => self.put(["<PolyStepSegment"]),
            _ => self.put(["<", tag.name(self.names)]),
        }
        self.number(" x=\"", to.x);
        self.number("\" y=\"", to.y);
        if let Some((centre, clockwise)) = turn {
            self.number("\" centerX=\"", centre.x);
            self.number("\" centerY=\"", centre.y);
            self.put(["\" clockwise=\"", if clockwise { "true" } else { "false" }]);
        }
        self.put(["\"/>"]);
    }

    #[inline]
    fn number(&mut self, lead: &str, number: f64) {
        self.put([lead]);
        spelling::number(&mut self.out, number);
    }

    fn text(&mut self, element: Element<'a>, text: &str, warnings: &mut Warnings) {
        if !spelling::text(&mut self.out, text) {
            let subject = format_args!("a character that XML cannot hold, in {text:.40?}");
            warnings.add(WarningKind::Unrepresentable, element.position(), subject);
        }
    }

    fn attributes(&mut self, element: Element<'a>, namespace: &str, warnings: &mut Warnings) {
        let mut others = FxHashSet::default();
        for (attr, value) in element.attributes() {
            let spelled = attr.name(self.names);
            let name = match attr.index() {
                Some(index) if self.last_holder[index] == element.index() => None,
                Some(index) => {
                    self.last_holder[index] = element.index();
                    Some(spelled.into())
                }
                None => self.other_attribute(element, spelled, value, &mut others, warnings),
            };
            let Some(name) = name else {
                warnings.add(WarningKind::Unrepresentable, element.position(), format_args!("attribute {spelled}"));
                continue;
            };
            self.put([" ", &name, "=\""]);
            match value {
                Value::Number(number) => spelling::number(&mut self.out, number),
                Value::Bool(flag) => self.put([if flag { "true" } else { "false" }]),
                Value::Text(text) => self.text(element, &self.names[text], warnings),
            }
            self.put(["\""]);
        }
        // The addresses are compared first, since nearly every element is in the namespace of its parent.
        let is_inherited =
            self.open.last().is_some_and(|open| ptr::eq(open.namespace, namespace) || open.namespace == namespace);
        if !is_inherited && !others.contains(&("", "xmlns".into())) {
            self.put([" xmlns=\""]);
            self.text(element, namespace, warnings);
            self.put(["\""]);
        }
        if others.iter().any(|(namespace, _)| *namespace == XSI) && self.namespace("xsi").is_none() {
            self.put([" xmlns:xsi=\"", XSI, "\""]);
        }
    }

    /// How to write an attribute that the vocabulary lacks, unless it would break the XML.
    #[cold]
    fn other_attribute(
        &self,
        element: Element<'a>,
        spelled: &'a str,
        value: Value,
        taken: &mut FxHashSet<(&'a str, Cow<'a, str>)>,
        warnings: &mut Warnings,
    ) -> Option<Cow<'a, str>> {
        if spelled == "xmlns" || spelled.starts_with("xmlns:") {
            let is_sound = self.binding(spelled, value).is_some();
            return (is_sound && taken.insert(("", spelled.into()))).then(|| spelled.into());
        }
        let qualified = spelled.split_once(':').filter(|(_, local)| spelling::is_plain_name(local));
        if let Some((prefix, local)) = qualified
            && let Some(namespace) = self.namespace(prefix).or((prefix == "xsi").then_some(XSI))
        {
            return taken.insert((namespace, local.into())).then(|| spelled.into());
        }
        let name = self.plain_name(element, spelled, warnings);
        (Attr::known(&name).is_none() && taken.insert(("", name.clone()))).then_some(name)
    }

    #[inline]
    fn tag_name(&self, element: Element<'a>, warnings: &mut Warnings) -> Cow<'a, str> {
        let spelled = element.tag().name(self.names);
        match element.tag() {
            Tag::Iec61182 => {
                warnings.add(
                    WarningKind::Renamed,
                    element.position(),
                    "root 61182-2-X, no legal XML name, to IPC-2581",
                );
                Tag::Ipc2581.name(self.names).into()
            }
            _ if let Some((_, local)) = self.foreign_parts(element) => self.plain_name(element, local, warnings),
            Tag::Other(_) => match spelled.split_once(':') {
                Some((prefix, local)) if self.namespace(prefix).is_some() && spelling::is_plain_name(local) => {
                    spelled.into()
                }
                _ => self.plain_name(element, spelled, warnings),
            },
            _ => spelled.into(),
        }
    }

    #[inline]
    fn foreign_parts(&self, element: Element<'a>) -> Option<(&'a str, &'a str)> {
        element.tag().foreign_parts(self.names).filter(|(namespace, _)| spelling::is_namespace(namespace))
    }

    #[inline]
    fn default_namespace(&self, element: Element<'a>) -> &'a str {
        self.foreign_parts(element).map_or(NAMESPACE, |(namespace, _)| namespace)
    }

    fn plain_name(&self, element: Element<'a>, spelled: &'a str, warnings: &mut Warnings) -> Cow<'a, str> {
        let name = spelling::plain_name(spelled);
        if name != spelled {
            warnings.add(WarningKind::Renamed, element.position(), format_args!("XML name {spelled:?} to {name}"));
        }
        name
    }

    fn namespace(&self, prefix: &str) -> Option<&'a str> {
        if prefix == "xml" { Some("xml") } else { self.bindings.get(prefix)?.last().copied() }
    }

    /// The prefix and namespace that an attribute binds, if it is a sound declaration.
    fn binding(&self, spelled: &'a str, value: Value) -> Option<(&'a str, &'a str)> {
        let Value::Text(namespace) = value else { return None };
        let (rest, namespace) = (spelled.strip_prefix("xmlns")?, &self.names[namespace]);
        let prefix = if rest.is_empty() { rest } else { rest.strip_prefix(':')? };
        let may_bind = spelling::is_plain_name(prefix) && !matches!(prefix, "xml" | "xmlns") && !namespace.is_empty();
        (spelling::is_namespace(namespace) && (rest.is_empty() || may_bind)).then_some((prefix, namespace))
    }

    #[inline]
    fn bind(&mut self, element: Element<'a>) -> Vec<&'a str> {
        let mut prefixes = Vec::new();
        // Backwards, so that the first of two declarations, which is the one written, ends up innermost.
        for (attr, value) in element.attributes().rev() {
            if let Attr::Other(name) = attr
                && let Some((prefix, namespace)) = self.binding(&self.names[name], value)
                && !prefix.is_empty()
            {
                self.bindings.entry(prefix).or_default().push(namespace);
                prefixes.push(prefix);
            }
        }
        prefixes
    }

    #[inline]
    fn unbind(&mut self, prefixes: &[&'a str]) {
        for prefix in prefixes {
            self.bindings.get_mut(prefix).and_then(Vec::pop);
        }
    }
}
