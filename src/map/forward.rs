//! The state of one conversion from IPC-2581.

use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::carry::Carrier;
use super::chains::Canvas;
use super::components::Parts;
use super::figures::Figures;
use super::layers::Layers;
use super::nets::Nets;
use super::note::{Key, Record};
use super::packages::Packages;
use super::padstacks::Padstacks;
use super::style::Styles;
use super::text::Fonts;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Point, Tolerance};
use crate::ipc::{Attr, Document, Element};
use crate::lep::{Design, PropertySet};
use crate::limits;
use crate::names::{Name, Names, Scope};
use crate::warning::{Position, WarningKind, Warnings};

pub struct Forward<'a> {
    pub document: &'a Document,
    /// The document's names. The design's start as a copy, so these are valid there too.
    pub names: &'a Names,
    pub design: Design,
    pub tolerance: Tolerance,
    /// The span of a hole through the whole board.
    pub through: (u32, u32),
    pub warnings: &'a mut Warnings,
    pub carrier: Carrier,
    /// The properties of whatever is derived.
    pub derived: PropertySet,
    /// Figures and padstacks are both 308s, so they share their names.
    pub definition_names: Scope,
    pub step_keys: FxHashMap<Name, Key>,
    pub layers: Layers<'a>,
    pub styles: Styles<'a>,
    pub fonts: Fonts<'a>,
    pub figures: Figures<'a>,
    pub padstacks: Padstacks,
    pub packages: Packages,
    pub parts: Parts<'a>,
    pub nets: Nets,
    pub canvas: Canvas,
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
            carrier: Carrier::new(&mut design.names),
            through: (0, 0),
            design,
            warnings,
            derived: PropertySet::default(),
            definition_names: Scope::default(),
            step_keys: FxHashMap::default(),
            layers: Layers::default(),
            styles: Styles::default(),
            fonts: Fonts::default(),
            figures: Figures::default(),
            padstacks: Padstacks::default(),
            packages: Packages::default(),
            parts: Parts::default(),
            nets: Nets::default(),
            canvas: Canvas::default(),
            allowance: limits::MADE_VERTICES,
            error: None,
        };
        this.derived = this.tag(Record::Derived);
        this
    }

    pub fn run(mut self) -> Result<Design> {
        self.map_document();
        self.error.map_or(Ok(self.design), Err)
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
