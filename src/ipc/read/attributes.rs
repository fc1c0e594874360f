//! Gives an element's attributes the types that the vocabulary declares.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::parser::Parser;
use super::syntax::{self, Raw};
use crate::error::{Error, ErrorKind, Result};
use crate::ipc::document::{parse_bool, parse_number};
use crate::ipc::vocabulary::{Declaration, Type};
use crate::ipc::{Attr, NAMESPACE, Tag, Value};
use crate::limits;
use crate::warning::WarningKind;

impl Parser<'_> {
    #[inline]
    pub(super) fn attributes(&mut self, tag: Tag, mut rest: &str) -> Result<()> {
        let declared = tag.declared();
        let (mut seen, mut seen_unknown) = (0_u64, FxHashSet::default());
        while let Some(raw) = syntax::next_attribute(&mut rest).map_err(|why| self.error(ErrorKind::Syntax, why))? {
            let key = self.namespaces.local(raw.key);
            match Attr::known(key).and_then(|attr| declared.iter().position(|declaration| declaration.attr == attr)) {
                Some(index) if seen >> index & 1 == 0 => {
                    seen |= 1 << index;
                    let value = self.value(tag, &declared[index], raw.value)?;
                    self.builder.attribute(declared[index].attr, value);
                }
                None if seen_unknown.insert(key) => self.unknown_attribute(tag, Raw { key, ..raw }),
                _ => self.warn(WarningKind::Syntax, format_args!("a second {key} attribute was ignored")),
            }
        }
        Ok(())
    }

    #[cold]
    fn unknown_attribute(&mut self, tag: Tag, Raw { key, value }: Raw<'_>) {
        // The writer declares every default namespace, and gives the format's own no prefix.
        match key.strip_prefix("xmlns:") {
            Some(prefix) if value == NAMESPACE || self.namespaces.own_prefixes.contains(prefix) => {
                self.namespaces.own_prefixes.insert(prefix.to_owned());
                return;
            }
            None if key == "xmlns" => return,
            _ => {}
        }
        let (attr, value) = (Attr::parse(key, self.builder.names_mut()), self.text_value(value));
        self.builder.attribute(attr, value);
        if tag.index().is_some() && !attr.is_plumbing(self.builder.names()) {
            let subject = format!("attribute {}@{key}", tag.name(self.builder.names()));
            self.warn(WarningKind::UnknownItem, subject);
        }
    }

    #[inline]
    fn value(&mut self, tag: Tag, declaration: &Declaration, raw: &str) -> Result<Value> {
        let of = declaration.of;
        if of.is_number() {
            let Some(number) = parse_number(raw).filter(|n| n.abs() <= limits::COORDINATE) else {
                return self.unusual_number(tag, declaration, raw);
            };
            if of.is_whole() && raw.contains(['.', 'e', 'E']) || of == Type::Angle && raw.contains(['e', 'E']) {
                self.misspelt(declaration.attr);
            }
            return Ok(Value::Number(number));
        }
        if let Some(flag) = (of == Type::Flag).then(|| parse_bool(raw)).flatten() {
            self.check_case(declaration.attr, raw);
            return Ok(Value::Bool(flag));
        }
        let value = self.text_value(raw);
        if of == Type::Flag || of == Type::Word && !declaration.words.contains(&raw) {
            self.unusual_word(tag, declaration, value);
        }
        Ok(value)
    }

    /// The value stays as it is spelled, for the way back. Whoever asks for its meaning gets what is reported here.
    fn unusual_word(&mut self, tag: Tag, &Declaration { attr, of, .. }: &Declaration, value: Value) {
        let names = self.builder.names();
        let Value::Text(spelled) = value else { return };
        let spelled = names[spelled].trim_ascii();
        if spelled.is_empty() || of == Type::Flag && value.formal_flag(names).is_some() {
            return;
        }
        let meant = match of {
            Type::Flag => value.flag(names).map(|flag| if flag { "true" } else { "false" }),
            _ => tag.word(attr, spelled),
        };
        let item = || format!("{}@{}=\"{spelled:.40}\"", tag.name(names), attr.name(names));
        let (kind, subject) = match meant {
            Some(word) if !word.eq_ignore_ascii_case(spelled) => {
                (WarningKind::Syntax, format!("{}, read as {word}", item()))
            }
            None if of == Type::Flag => (WarningKind::InvalidValue, item()),
            // An unknown word is reported where something depends on it.
            _ => return,
        };
        self.warn(kind, subject);
    }

    #[cold]
    fn unusual_number(&mut self, tag: Tag, declaration: &Declaration, raw: &str) -> Result<Value> {
        let (of, text) = (declaration.of, self.normalised(raw));
        let number = parse_number(&text);
        if let Some(number) = number.filter(|n| of == Type::Number || n.abs() <= limits::COORDINATE) {
            return Ok(Value::Number(number));
        }
        // An empty rotation or scale is an absent one; an empty coordinate could be anything.
        let is_blank = text.trim_ascii().is_empty();
        let item = format!("{}@{}", tag.name(self.builder.names()), declaration.attr.name(self.builder.names()));
        if matches!(of, Type::Coordinate | Type::Size) || of.is_geometry() && !is_blank {
            return Err(self.refusal(&item, &text, number.is_some()));
        }
        if of != Type::Number && !is_blank {
            self.warn(WarningKind::InvalidValue, format_args!("{item}=\"{text:.40}\""));
        }
        Ok(Value::Text(self.builder.names_mut().intern(&text)))
    }

    fn refusal(&mut self, item: &str, text: &str, is_finite: bool) -> Error {
        if is_finite {
            let limit = limits::COORDINATE;
            self.error(ErrorKind::Limit, format_args!("{item} is {text:.40}, past the limit of {limit:e}"))
        } else {
            self.error(ErrorKind::Content, format_args!("{item} is \"{text:.40}\", which is not a finite number"))
        }
    }

    #[inline]
    fn text_value(&mut self, raw: &str) -> Value {
        let text = self.normalised(raw);
        Value::Text(self.builder.names_mut().intern(&text))
    }

    #[inline]
    fn normalised<'v>(&mut self, raw: &'v str) -> Cow<'v, str> {
        if syntax::is_literal(raw) {
            return raw.into();
        }
        let mut text = String::with_capacity(raw.len());
        if !syntax::normalise(raw, &mut text) {
            self.warn(WarningKind::Syntax, "an & that starts no reference was kept as text");
        }
        text.into()
    }

    #[inline]
    pub(super) fn check_case(&mut self, attr: Attr, flag: &str) {
        if !matches!(flag.trim_ascii(), "true" | "false") {
            self.misspelt(attr);
        }
    }

    fn misspelt(&mut self, attr: Attr) {
        let line = self.line();
        self.builder.document.smoothed.note_spelling(attr, line);
    }
}
