//! Folds regular path steps into a [`Path`], straight from the text. They are most of the bytes of a large file.

use super::parser::Parser;
use crate::geometry::{Path, Point};
use crate::ipc::builder::Step;
use crate::ipc::document::parse_bool;
use crate::ipc::{Attr, Tag};
use crate::{decimal, limits};

impl Parser<'_> {
    /// Folds the steps that `text`, which lies at `offset`, starts with. Gives the bytes that they took. Whatever is
    /// in any way unusual is left for the pull loop.
    pub(super) fn fold_steps(&mut self, text: &str, offset: usize) -> usize {
        let mut cursor = Cursor(text.as_bytes());
        loop {
            let taken = text.len() - cursor.0.len();
            let Some((step, sense)) = self.step(&mut cursor) else { return taken };
            if (step.tag == Tag::PolyBegin) != self.path.points.is_empty() {
                return taken;
            }
            match step.turn {
                Some((centre, clockwise)) => {
                    self.path.arc_to(step.to, centre, clockwise);
                    self.offset = offset + text.len() - cursor.0.len();
                    self.check_case(Attr::Clockwise, sense);
                }
                None => self.path.line_to(step.to),
            }
        }
    }

    /// The next step, and how it spells `clockwise`.
    #[inline]
    fn step<'t>(&self, cursor: &mut Cursor<'t>) -> Option<(Step, &'t str)> {
        if let Some(to) = cursor.usual_segment() {
            return Some((Step { tag: Tag::PolyStepSegment, to, turn: None }, ""));
        }
        cursor.token(b"<")?;
        let name = cursor.0;
        if !self.namespaces.own_prefixes.is_empty() {
            self.skip_own_prefix(cursor);
        }
        let tag = cursor.step_tag()?;
        let name = &name[..name.len() - cursor.0.len()];
        let (mut numbers, mut sense) = ([None; 4], None);
        while !cursor.ends_element(name) {
            // Ansys writes this on every step. Its polygon says the same, and has been noted.
            if cursor.take(b"xmlns=\"\"").is_some() {
                continue;
            }
            let is_repeated = match cursor.key()? {
                Key::Number(index) => numbers[index].replace(cursor.number()?).is_some(),
                Key::Clockwise => sense.replace(cursor.word()?).is_some(),
            };
            if is_repeated {
                return None;
            }
        }
        let turn = match (tag, numbers[2], numbers[3], sense) {
            (Tag::PolyStepCurve, Some(x), Some(y), Some(sense)) => Some((Point::new(x, y), parse_bool(sense)?)),
            (Tag::PolyBegin | Tag::PolyStepSegment, None, None, None) => None,
            _ => return None,
        };
        Some((Step { tag, to: Point::new(numbers[0]?, numbers[1]?), turn }, sense.unwrap_or_default()))
    }

    #[cold]
    fn skip_own_prefix(&self, cursor: &mut Cursor<'_>) {
        let length = cursor.0.iter().take_while(|&&byte| byte > b' ' && !b":>".contains(&byte)).count();
        let (prefix, rest) = cursor.0.split_at(length);
        if let (Ok(prefix), [b':', rest @ ..]) = (str::from_utf8(prefix), rest)
            && self.namespaces.own_prefixes.contains(prefix)
        {
            cursor.0 = rest;
        }
    }

    /// Hands the path in hand, if any, to its element, in an allocation of just its size.
    #[inline]
    pub(super) fn settle_path(&mut self) {
        if !self.path.points.is_empty() {
            self.builder.path(Path::clone(&self.path));
            self.path.points.clear();
            self.path.bends.clear();
        }
    }

    /// An irregular step has come, so those folded before it become children too.
    #[cold]
    pub(super) fn unfold_path(&mut self, line: u32) {
        for step in Step::all(&self.builder.take_path().unwrap_or_default()) {
            self.builder.open_at(step.tag, line);
            step.attributes().for_each(|(attr, value)| self.builder.attribute(attr, value));
            self.builder.close();
        }
    }
}

enum Key {
    /// `x`, `y`, `centerX` or `centerY`.
    Number(usize),
    Clockwise,
}

/// The bytes that are still to be read.
struct Cursor<'t>(&'t [u8]);

impl<'t> Cursor<'t> {
    #[inline]
    fn take(&mut self, expected: &[u8]) -> Option<()> {
        self.0 = self.0.strip_prefix(expected)?;
        Some(())
    }

    #[inline]
    fn skip_space(&mut self) {
        if let [b'\n', rest @ ..] = self.0 {
            self.0 = rest;
            // Indentation is a third of a large file.
            while let Some(rest) = self.0.strip_prefix(b"    ") {
                self.0 = rest;
            }
        }
        self.0 = self.0.trim_ascii_start();
    }

    #[inline]
    fn token(&mut self, expected: &[u8]) -> Option<()> {
        self.skip_space();
        self.take(expected)
    }

    /// Takes a segment that is spelled as nearly all are, and otherwise only white space.
    #[inline]
    fn usual_segment(&mut self) -> Option<Point> {
        self.skip_space();
        let rest = self.0.strip_prefix(b"<PolyStepSegment x=\"")?;
        let (x, length) = decimal::parse_start(rest)?;
        let rest = rest[length..].strip_prefix(b"\" y=\"")?;
        let (y, length) = decimal::parse_start(rest)?;
        let is_in_range = x.abs() <= limits::COORDINATE && y.abs() <= limits::COORDINATE;
        self.0 = rest[length..].strip_prefix(b"\"/>").filter(|_| is_in_range)?;
        Some(Point::new(x, y))
    }

    #[inline]
    fn step_tag(&mut self) -> Option<Tag> {
        let segment = self.take(b"PolyStepSegment").map(|()| Tag::PolyStepSegment);
        let tag = segment
            .or_else(|| self.take(b"PolyStepCurve").map(|()| Tag::PolyStepCurve))
            .or_else(|| self.take(b"PolyBegin").map(|()| Tag::PolyBegin));
        tag.filter(|_| self.0.first().is_some_and(u8::is_ascii_whitespace))
    }

    /// Takes `/>`, or `>` and the end tag, as canonical XML writes it.
    #[inline]
    fn ends_element(&mut self, name: &[u8]) -> bool {
        self.token(b"/>").is_some()
            || self.take(b">").and_then(|()| self.end_tag(name).or_else(|| self.give_up())).is_some()
    }

    fn end_tag(&mut self, name: &[u8]) -> Option<()> {
        self.token(b"</")?;
        self.take(name)?;
        self.token(b">")
    }

    /// Makes whatever is read next fail, so that an element's content is not taken for its attributes.
    fn give_up(&mut self) -> Option<()> {
        self.0 = &[];
        None
    }

    #[inline]
    fn key(&mut self) -> Option<Key> {
        let (key, rest) = match self.0 {
            [b'x', rest @ ..] => (Key::Number(0), rest),
            [b'y', rest @ ..] => (Key::Number(1), rest),
            other => match other.strip_prefix(b"center") {
                Some([b'X', rest @ ..]) => (Key::Number(2), rest),
                Some([b'Y', rest @ ..]) => (Key::Number(3), rest),
                _ => (Key::Clockwise, other.strip_prefix(b"clockwise")?),
            },
        };
        self.0 = rest;
        self.token(b"=").map(|()| key)
    }

    #[inline]
    fn quoted<T>(&mut self, read: impl FnOnce(&'t [u8]) -> Option<(T, usize)>) -> Option<T> {
        let (&quote, rest) = self.0.trim_ascii_start().split_first().filter(|(q, _)| matches!(q, b'"' | b'\''))?;
        let rest = rest.trim_ascii_start();
        let (value, length) = read(rest)?;
        self.0 = &rest[length..];
        self.token(&[quote]).map(|()| value)
    }

    #[inline]
    fn number(&mut self) -> Option<f64> {
        self.quoted(decimal::parse_start).filter(|n: &f64| n.abs() <= limits::COORDINATE)
    }

    fn word(&mut self) -> Option<&'t str> {
        self.quoted(|text| {
            let length = text.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
            Some((str::from_utf8(&text[..length]).ok()?, length))
        })
    }
}
