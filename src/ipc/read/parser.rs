//! The pull loop: elements and text.

use std::fmt::Display;
use std::io::BufRead;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::halves::OuterEnd;
use super::lines::Lines;
use super::namespaces::{self, Namespaces};
use super::syntax;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Path;
use crate::ipc::{Builder, Document, NAMESPACE, Tag};
use crate::limits;
use crate::names::Names;
use crate::warning::{Position, WarningKind, Warnings, printable};

pub struct Parser<'a> {
    xml: &'a str,
    pub(super) builder: Builder,
    pub(super) warnings: Warnings,
    pub(super) namespaces: Namespaces<'a>,
    pub(super) open: Vec<Open<'a>>,
    /// The most elements that have been open at once.
    pub(super) deepest: usize,
    /// Only for a parser that starts in the middle of the file.
    pub(super) outer_ends: Option<Vec<OuterEnd<'a>>>,
    /// The steps of the innermost element, while they are regular and it has no other children.
    pub(super) path: Path,
    /// The text of every open element, outermost first.
    pub(super) text: String,
    /// Where the event in hand starts.
    pub(super) offset: usize,
    lines: Lines<'a>,
    root: Range<usize>,
}

pub struct Open<'a> {
    pub spelling: &'a str,
    tag: Tag,
    line: u32,
    text_start: usize,
}

impl<'a> Parser<'a> {
    pub fn new(xml: &'a str) -> Self {
        Self {
            xml,
            builder: Builder::new(Names::default()),
            warnings: Warnings::default(),
            namespaces: Namespaces::default(),
            open: Vec::new(),
            deepest: 0,
            outer_ends: None,
            path: Path::default(),
            text: String::new(),
            offset: 0,
            lines: Lines::new(xml),
            root: 0..0,
        }
    }

    /// A parser for a stretch that starts inside other elements. One unnamed element stands for them all.
    pub fn within_unknown(xml: &'a str) -> Self {
        let (mut parser, tag) = (Self::new(xml), Tag::Ipc2581);
        parser.builder.open(tag);
        parser.open.push(Open { spelling: "", tag, line: 0, text_start: 0 });
        Self { outer_ends: Some(Vec::new()), ..parser }
    }

    #[inline]
    pub(super) fn line(&mut self) -> u32 {
        self.lines.at(self.offset)
    }

    #[cold]
    pub(super) fn error(&mut self, kind: ErrorKind, message: impl Display) -> Error {
        Error::new(kind, Position::Line(self.line()), printable(&message.to_string()))
    }

    #[cold]
    pub(super) fn warn(&mut self, kind: WarningKind, subject: impl Display) {
        let position = Position::Line(self.line());
        self.warnings.add(kind, position, subject);
    }

    /// Reads the events of a stretch of the file.
    pub fn parse(&mut self, range: Range<usize>) -> Result<()> {
        let mut reader = Reader::from_str(&self.xml[range.clone()]);
        let config = reader.config_mut();
        // `open` matches the ends, without copying names.
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        config.allow_dangling_amp = true;
        loop {
            // Indentation is skipped unseen, but white space within text counts.
            reader.config_mut().trim_text_start = self.open.is_empty() || self.is_between_tags();
            let event = reader.read_event();
            let end = range.start + reader.buffer_position() as usize;
            match event {
                Ok(Event::Empty(tag)) => self.empty(tag.len(), end)?,
                Ok(Event::Start(tag)) => self.start(tag.len(), end - ">".len())?,
                Ok(Event::End(tag)) => self.end(&tag, end)?,
                Ok(Event::Eof) => return Ok(()),
                Ok(other) => {
                    self.offset = end;
                    self.other(other)?;
                }
                Err(cause) => {
                    self.offset = range.start + reader.error_position() as usize;
                    return Err(self.malformed(&cause));
                }
            }
            reader.stream().consume(self.plain_tags(end..range.end)? - end);
        }
    }

    /// Reads on while nothing but ordinary tags follows, which is nearly all of an export, and returns where they end.
    /// quick-xml would stop at every quote of theirs.
    fn plain_tags(&mut self, Range { start: mut at, end: limit }: Range<usize>) -> Result<usize> {
        while self.is_between_tags() {
            if self.expects_steps() {
                at += self.fold_steps(&self.xml[at..limit], at);
            }
            let Some((tag, length)) = syntax::plain_tag(&self.xml[at..limit]) else { break };
            at += length;
            if let Some(name) = syntax::end_name(tag) {
                self.end(name, at)?;
            } else if let Some(tag) = tag.strip_suffix('/') {
                self.empty(tag.len(), at)?;
            } else {
                self.start(tag.len(), at - ">".len())?;
            }
        }
        Ok(at)
    }

    /// Whether an element is open and has had no text.
    #[inline]
    fn is_between_tags(&self) -> bool {
        self.open.last().is_some_and(|open| open.text_start == self.text.len())
    }

    #[inline]
    fn expects_steps(&self) -> bool {
        let is_path = |open: &Open<'_>| matches!(open.tag, Tag::Polygon | Tag::Cutout | Tag::Polyline);
        self.open.last().is_some_and(is_path) && self.builder.is_childless() && self.namespaces.foreign().is_none()
    }

    fn malformed(&mut self, cause: &quick_xml::Error) -> Error {
        match cause {
            quick_xml::Error::Syntax(cause) if cause.to_string().contains("end of input") => {
                self.error(ErrorKind::Syntax, "the file is truncated: it ends inside a tag or comment")
            }
            _ => self.error(ErrorKind::Syntax, format_args!("the XML is not well formed: {cause}")),
        }
    }

    #[inline]
    fn empty(&mut self, length: usize, end: usize) -> Result<()> {
        self.start(length, end - "/>".len())?;
        self.close(end);
        Ok(())
    }

    /// The tag's name and attributes are the `length` bytes before `until`.
    fn start(&mut self, length: usize, until: usize) -> Result<()> {
        self.offset = until - length - "<".len();
        let (spelling, attributes) = syntax::split_name(&self.xml[until - length..until]);
        let line = self.line();
        if self.namespaces.may_declare(self.xml, self.offset..self.offset + length) {
            self.declare(spelling, attributes);
        }
        let tag = match Tag::known(self.namespaces.local(spelling)) {
            Some(tag) if !self.open.is_empty() && self.namespaces.foreign().is_none() => tag,
            _ => self.unusual_tag(spelling)?,
        };
        if self.open.len() >= limits::DEPTH {
            return Err(self.error(ErrorKind::Limit, format_args!("elements nest more than {} deep", limits::DEPTH)));
        }
        self.settle_path();
        if tag.is_path_step() {
            self.unfold_path(line);
        }
        self.builder.open_at(tag, line);
        self.open.push(Open { spelling, tag, line, text_start: self.text.len() });
        self.deepest = self.deepest.max(self.open.len());
        self.attributes(tag, attributes)
    }

    /// Takes note of the namespaces that decide whose an element is.
    fn declare(&mut self, spelling: &str, attributes: &'a str) {
        let prefix = spelling.split_once(':').map_or("", |(prefix, _)| prefix);
        let own = namespaces::declared(attributes, prefix);
        if self.open.is_empty() {
            self.namespaces.of_root = own.unwrap_or_default();
        }
        if let Some(own) = own.filter(|own| self.namespaces.is_own(own)) {
            if !prefix.is_empty() {
                self.namespaces.own_prefixes.insert(prefix.to_owned());
            }
            if own != NAMESPACE {
                self.note_stray_namespace();
            }
        }
        if let Some(default) = if prefix.is_empty() { own } else { namespaces::declared(attributes, "") } {
            self.namespaces.enter(self.open.len(), default);
        }
    }

    fn note_stray_namespace(&mut self) {
        let line = self.line();
        self.builder.document.smoothed.namespace.get_or_insert(line);
    }

    /// The root, an element of another vendor, or one that the vocabulary lacks.
    #[cold]
    fn unusual_tag(&mut self, spelling: &str) -> Result<Tag> {
        let (prefix, local) = spelling.split_once(':').unwrap_or(("", spelling));
        if self.open.is_empty() {
            if !prefix.is_empty() {
                self.namespaces.own_prefixes.insert(prefix.to_owned());
            }
            if self.namespaces.of_root != NAMESPACE {
                self.note_stray_namespace();
            }
            return self.root_tag(local);
        }
        if spelling.is_empty() {
            return Err(self.error(ErrorKind::Syntax, "a tag has no name"));
        }
        let name = match self.namespaces.foreign().filter(|_| prefix.is_empty()) {
            Some(escaped) => {
                let mut namespace = String::new();
                syntax::normalise(escaped, &mut namespace);
                &Tag::foreign_name(&namespace, spelling)
            }
            None => self.namespaces.local(spelling),
        };
        let tag = Tag::parse(name, self.builder.names_mut());
        if tag.index().is_none() {
            self.warn(WarningKind::UnknownItem, format_args!("element {name}"));
        }
        Ok(tag)
    }

    fn root_tag(&mut self, name: &str) -> Result<Tag> {
        if !self.root.is_empty() {
            return Err(self.error(ErrorKind::Syntax, format_args!("<{name}> follows the end of the root element")));
        }
        self.root.start = self.offset;
        match name {
            "IPC-2581" => Ok(Tag::Ipc2581),
            // The X stands for the number of a sectional standard.
            _ if name.trim_start_matches("IEC").trim_start_matches('-').starts_with("61182") => Ok(Tag::Iec61182),
            _ => Err(self.error(ErrorKind::Format, format_args!("the root element is <{name}>, not <IPC-2581>"))),
        }
    }

    #[inline]
    fn end(&mut self, name: &str, end: usize) -> Result<()> {
        self.offset = end;
        if let (Some(ends), [_]) = (&mut self.outer_ends, &self.open[..]) {
            let tag = self.xml[..end - 1].trim_ascii_end();
            let spelling = tag.get(tag.len() - name.len()..).unwrap_or_default();
            ends.push(OuterEnd { spelling, offset: end, nodes: self.builder.document.nodes.len() });
            return Ok(());
        }
        let message = match self.open.last() {
            Some(open) if open.spelling == name => {
                self.close(end);
                return Ok(());
            }
            Some(open) => format!("found </{name}> where <{}> of line {} should end", open.spelling, open.line),
            None => format!("</{name}> ends no element"),
        };
        Err(self.error(ErrorKind::Syntax, message))
    }

    #[inline]
    pub(super) fn close(&mut self, end: usize) {
        let Some(open) = self.open.pop() else { return };
        self.namespaces.leave(self.open.len());
        self.settle_path();
        if self.text.len() > open.text_start {
            self.settle_text(&open);
        }
        self.builder.close();
        if self.open.is_empty() {
            self.root.end = end;
        }
    }

    fn settle_text(&mut self, open: &Open<'_>) {
        let text = self.builder.names_mut().intern(self.text[open.text_start..].trim_ascii());
        self.builder.text(text);
        self.text.truncate(open.text_start);
        if !text.is_empty() && open.tag.index().is_some() && !open.tag.has_text() {
            let subject = format_args!("text in {}", open.spelling);
            self.warnings.add(WarningKind::UnknownItem, Position::Line(open.line), subject);
        }
    }

    fn other(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::DocType(doctype) if doctype.contains("<!ENTITY") => {
                return Err(self.error(ErrorKind::Format, "the file declares XML entities, which are not read"));
            }
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if self.open.is_empty() => {
                if self.root.is_empty() {
                    return Err(self.error(ErrorKind::Format, "not XML: text comes before the first element"));
                }
                self.warn(WarningKind::Syntax, "text after the root element was ignored");
            }
            Event::Text(text) => self.text.push_str(&text.xml10_content()),
            Event::CData(text) => self.text.push_str(&text.xml10_content()),
            Event::GeneralRef(name) => match syntax::resolve(&name) {
                Some(meant) => self.text.push(meant),
                None => {
                    self.text.extend(["&", &name, ";"]);
                    self.warn(WarningKind::Syntax, "an & that starts no reference was kept as text");
                }
            },
            _ => {}
        }
        Ok(())
    }

    /// The document, and the text of its root element.
    pub fn finish(mut self, warnings: &mut Warnings) -> Result<(Document, &'a str)> {
        self.offset = self.xml.len();
        if let Some(&Open { spelling, line, .. }) = self.open.last() {
            let message = format_args!("the file is truncated: it ends inside <{spelling}> of line {line}");
            return Err(self.error(ErrorKind::Syntax, message));
        }
        if self.root.is_empty() {
            return Err(self.error(ErrorKind::Format, "the file is empty: it holds no XML element"));
        }
        warnings.merge(self.warnings.as_slice());
        Ok((self.builder.finish(), &self.xml[self.root]))
    }
}
