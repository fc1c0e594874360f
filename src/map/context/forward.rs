//! The context of a conversion from IPC-2581.

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Point, Tolerance};
use crate::ipc::{self, Attr, Document, Element};
use crate::lep::{Design, Item, LevelId, NetId, PropertyId, PropertySet, Shape};
use crate::limits;
use crate::map::notes::{Keys, Note, NoteBuffer, NoteWriter, Record};
use crate::names::{Name, Names, Scope};
use crate::warning::{Position, WarningKind, Warnings};

pub struct Forward<'a> {
    pub document: &'a Document,
    /// The document's names. The design's start as a copy, so these are valid there too.
    pub names: &'a Names,
    pub design: Design,
    pub tolerance: Tolerance,
    pub warnings: &'a mut Warnings,
    pub keys: Keys,
    buffer: NoteBuffer,
    /// The properties of whatever is derived.
    pub derived: PropertySet,
    /// Figures and padstacks are both 308s, so they share their names.
    pub definition_names: Scope,
    /// How many more vertices may be made for dashes, hatching, glyphs and copies.
    allowance: usize,
    /// The first failure. Work goes on after one, harmlessly, so that drawing code needs no `Result`.
    error: Option<Error>,
}

impl<'a> Forward<'a> {
    pub fn new(document: &'a Document, warnings: &'a mut Warnings) -> Self {
        let mut design = Design { names: document.names.clone(), ..Design::default() };
        let mut this = Self {
            document,
            names: &document.names,
            tolerance: design.tolerance(),
            buffer: NoteBuffer::new(&mut design.names),
            keys: Keys::new(&document.names),
            design,
            warnings,
            derived: PropertySet::default(),
            definition_names: Scope::default(),
            allowance: limits::MADE_VERTICES,
            error: None,
        };
        this.derived = this.notes().flag_set(Record::Derived);
        this
    }

    pub fn finish(self) -> Result<Design> {
        self.error.map_or(Ok(self.design), Err)
    }

    pub fn notes(&mut self) -> NoteWriter<'_> {
        let Design { names, properties, .. } = &mut self.design;
        NoteWriter { names, properties, keys: &mut self.keys, buffer: &mut self.buffer }
    }

    /// Starts the note of an element.
    pub fn note<'e>(&mut self, element: Element<'e>, is_vacant: impl Fn(Attr, ipc::Value) -> bool) -> Note<'_, 'e> {
        self.notes().into_note(element, is_vacant)
    }

    pub fn set_of(&mut self, properties: &[PropertyId]) -> PropertySet {
        self.design.properties.set_of(properties)
    }

    pub fn derived_item(&self, shape: Shape, level: Option<LevelId>) -> Item {
        Item { properties: self.derived, ..Item::new(shape, level) }
    }

    /// The net in the element's `net` attribute.
    pub fn net_of(&mut self, element: Element) -> Option<NetId> {
        self.keys.net_named(element.name(Attr::Net)?)
    }

    pub fn warn(&mut self, kind: WarningKind, element: Element, subject: impl Display) {
        self.warnings.add(kind, element.position(), subject);
    }

    /// Warns about the `what` of this name.
    pub fn warn_of(&mut self, kind: WarningKind, element: Element, what: &str, name: Name) {
        self.warnings.add(kind, element.position(), format_args!("{what} \"{}\"", &self.names[name]));
    }

    pub fn fail(&mut self, kind: ErrorKind, position: Position, message: String) {
        self.error.get_or_insert_with(|| Error::new(kind, position, message));
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Whether this many more vertices may be made; if not, the conversion has failed.
    pub fn afford(&mut self, vertices: usize, position: Position) -> bool {
        match self.allowance.checked_sub(vertices) {
            Some(left) => self.allowance = left,
            None => {
                let limit = limits::MADE_VERTICES;
                self.fail(ErrorKind::Limit, position, format!("shapes expand past the limit of {limit} vertices"));
            }
        }
        !self.has_failed()
    }

    /// A number that the standard requires. Zero stands in for a missing one.
    pub fn required(&mut self, element: Element, attr: Attr) -> f64 {
        element.number(attr).unwrap_or_else(|| {
            let (tag, attr) = (element.tag().name(self.names), attr.name(self.names));
            self.warn(WarningKind::MissingValue, element, format_args!("{tag} {attr}, taken as 0"));
            0.0
        })
    }

    pub fn required_point(&mut self, element: Element, [x, y]: [Attr; 2]) -> Point {
        Point::new(self.required(element, x), self.required(element, y))
    }

    /// An enumerated attribute's `value`, with a warning if it is stated but not understood.
    pub fn understood<T>(&mut self, element: Element, attr: Attr, value: Option<T>) -> Option<T> {
        if value.is_none()
            && let Some(stated) = element.str(attr).filter(|stated| !stated.is_empty())
        {
            let (tag, attr) = (element.tag().name(self.names), attr.name(self.names));
            self.warn(WarningKind::InvalidValue, element, format_args!("{tag} {attr}=\"{stated}\""));
        }
        value
    }
}
