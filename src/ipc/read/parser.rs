//! The pull loop: elements, text and paths.

use std::fmt::Display;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashSet;

use super::syntax::{self, Raw};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Path, Point};
use crate::ipc::builder::Step;
use crate::ipc::document::{parse_bool, parse_number};
use crate::ipc::{Attr, Builder, Document, NAMESPACE, Tag};
use crate::limits;
use crate::names::Names;
use crate::warning::{Position, WarningKind, Warnings};

pub struct Parser<'a> {
    xml: &'a str,
    pub(super) builder: Builder,
    pub(super) warnings: Warnings,
    /// The prefixes that stand for the format's own namespace.
    pub(super) own_prefixes: FxHashSet<String>,
    open: Vec<Open<'a>>,
    /// The steps of the innermost element, while they are regular and it has no other children.
    path: Path,
    /// The text of every open element, outermost first.
    text: String,
    /// Where the event in hand starts.
    offset: usize,
    lines: Lines,
    root: Range<usize>,
}

struct Open<'a> {
    spelling: &'a str,
    tag: Tag,
    line: u32,
    text_start: usize,
}

/// Counts lines only as far as somebody asks.
struct Lines {
    ending: u8,
    counted_to: usize,
    line: u32,
}

impl<'a> Parser<'a> {
    pub fn new(xml: &'a str) -> Self {
        let ending = if memchr::memchr(b'\n', xml.as_bytes()).is_some() { b'\n' } else { b'\r' };
        Self {
            xml,
            builder: Builder::new(Names::default()),
            warnings: Warnings::default(),
            own_prefixes: FxHashSet::default(),
            open: Vec::new(),
            path: Path::default(),
            text: String::new(),
            offset: 0,
            lines: Lines { ending, counted_to: 0, line: 1 },
            root: 0..0,
        }
    }

    #[inline]
    pub(super) fn line(&mut self) -> u32 {
        let Lines { ending, counted_to, line } = &mut self.lines;
        if let Some(passed) = self.xml.as_bytes().get(*counted_to..self.offset) {
            *line += memchr::memchr_iter(*ending, passed).count() as u32;
            *counted_to = self.offset;
        }
        *line
    }

    #[cold]
    pub(super) fn error(&mut self, kind: ErrorKind, message: impl Display) -> Error {
        Error::new(kind, Position::Line(self.line()), message.to_string().replace(char::is_control, "\u{fffd}"))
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
        (config.allow_dangling_amp, config.trim_text_start) = (true, true);
        loop {
            let event = reader.read_event();
            let end = range.start + reader.buffer_position() as usize;
            match event {
                Ok(Event::Empty(tag)) => self.empty(&tag, end)?,
                Ok(Event::Start(tag)) => {
                    self.offset = end - tag.len() - "<>".len();
                    if let Some(length) = self.fold_with_end_tag(&tag, end..range.end) {
                        self.skip(&mut reader, length);
                    } else {
                        self.start(&tag)?;
                    }
                }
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
            // Indentation is skipped unseen, but white space within text counts.
            reader.config_mut().trim_text_start =
                self.open.last().is_none_or(|open| open.text_start == self.text.len());
        }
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
    fn empty(&mut self, tag: &BytesStart<'_>, end: usize) -> Result<()> {
        self.offset = end - tag.len() - "</>".len();
        if self.fold(tag).is_none() {
            self.start(tag)?;
            self.close(end);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn local<'n>(&self, spelling: &'n str) -> &'n str {
        if self.own_prefixes.is_empty() {
            return spelling;
        }
        spelling.split_once(':').filter(|(prefix, _)| self.own_prefixes.contains(*prefix)).map_or(spelling, |s| s.1)
    }

    /// Adds a regular step to the path in hand. Anything else is left for `start`.
    #[inline]
    fn fold(&mut self, tag: &BytesStart<'_>) -> Option<()> {
        let (wanted, is_first) = match self.local(tag.name().0) {
            "PolyStepSegment" => (0b11, false),
            "PolyStepCurve" => (0b11111, false),
            "PolyBegin" => (0b11, true),
            _ => return None,
        };
        if is_first != self.path.points.is_empty() || !self.builder.is_childless() {
            return None;
        }
        let (mut rest, mut found, mut numbers, mut sense) = (tag.attributes_raw(), 0, [0.0; 4], "");
        while let Some(Raw { key, value }) = syntax::next_attribute(&mut rest).ok()? {
            let slot = ["x", "y", "centerX", "centerY", "clockwise"].iter().position(|&known| known == key)?;
            if found >> slot & 1 == 1 {
                return None;
            }
            found |= 1 << slot;
            match numbers.get_mut(slot) {
                Some(number) => *number = parse_number(value).filter(|n| n.abs() <= limits::COORDINATE)?,
                None => sense = value,
            }
        }
        let [x, y, centre_x, centre_y] = numbers;
        match found {
            _ if found != wanted => return None,
            0b11 => self.path.line_to(Point::new(x, y)),
            _ => {
                self.path.arc_to(Point::new(x, y), Point::new(centre_x, centre_y), parse_bool(sense)?);
                self.check_case(Attr::Clockwise, sense);
            }
        }
        Some(())
    }

    /// Folds a step written as canonical XML writes it, with an end tag. Gives the length of what follows the
    /// start tag.
    fn fold_with_end_tag(&mut self, tag: &BytesStart<'_>, after: Range<usize>) -> Option<usize> {
        let name = tag.name().0;
        let after = self.xml.get(after).filter(|_| self.local(name).starts_with("Poly"))?;
        let rest = after.trim_ascii_start().strip_prefix("</")?.strip_prefix(name)?.strip_prefix('>')?;
        self.fold(tag).map(|()| after.len() - rest.len())
    }

    fn skip(&self, reader: &mut Reader<&[u8]>, length: usize) {
        let end = reader.buffer_position() + length as u64;
        while reader.buffer_position() < end && !matches!(reader.read_event(), Ok(Event::Eof) | Err(_)) {}
    }

    fn start(&mut self, start: &BytesStart<'_>) -> Result<()> {
        let spelling = &self.xml[self.offset + 1..][..start.name().0.len()];
        let line = self.line();
        let tag = match Tag::known(self.local(spelling)) {
            Some(tag) if !self.open.is_empty() => tag,
            _ => self.unusual_tag(spelling, start.attributes_raw())?,
        };
        if self.open.len() >= limits::DEPTH {
            return Err(self.error(ErrorKind::Limit, format_args!("elements nest more than {} deep", limits::DEPTH)));
        }
        if !self.path.points.is_empty() {
            self.settle_path();
        }
        if tag.is_path_step() {
            self.unfold_path(line);
        }
        self.builder.open_at(tag, line);
        self.open.push(Open { spelling, tag, line, text_start: self.text.len() });
        self.attributes(tag, start.attributes_raw())
    }

    /// The root, an element that declares its own prefix, or one that the vocabulary lacks.
    #[cold]
    fn unusual_tag(&mut self, spelling: &str, mut attributes: &str) -> Result<Tag> {
        let (prefix, local) = spelling.split_once(':').unwrap_or(("", spelling));
        let mut namespace = None;
        while let Ok(Some(Raw { key, value })) = syntax::next_attribute(&mut attributes) {
            if key.strip_prefix("xmlns").is_some_and(|rest| rest.trim_start_matches(':') == prefix) {
                namespace = Some(value);
            }
        }
        if !prefix.is_empty() && (self.open.is_empty() || namespace == Some(NAMESPACE)) {
            self.own_prefixes.insert(prefix.to_owned());
        }
        if self.open.is_empty() {
            self.builder.document.smoothed.namespace = namespace != Some(NAMESPACE);
            return self.root_tag(local);
        }
        if spelling.is_empty() {
            return Err(self.error(ErrorKind::Syntax, "a tag has no name"));
        }
        let tag = Tag::parse(self.local(spelling), self.builder.names_mut());
        if tag.index().is_none() {
            self.warn(WarningKind::UnknownItem, format_args!("element {spelling}"));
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

    /// Hands the path in hand to its element, in an allocation of just its size.
    fn settle_path(&mut self) {
        self.builder.path(self.path.clone());
        self.path.points.clear();
        self.path.bends.clear();
    }

    /// An irregular step has come, so those folded before it become children too.
    #[cold]
    fn unfold_path(&mut self, line: u32) {
        for step in Step::all(&self.builder.take_path().unwrap_or_default()) {
            self.builder.open_at(step.tag, line);
            step.attributes().for_each(|(attr, value)| self.builder.attribute(attr, value));
            self.builder.close();
        }
    }

    #[inline]
    fn end(&mut self, name: &str, end: usize) -> Result<()> {
        self.offset = end;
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
    fn close(&mut self, end: usize) {
        let Some(open) = self.open.pop() else { return };
        if !self.path.points.is_empty() {
            self.settle_path();
        }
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
