//! The context of a conversion to IPC-2581.

use rustc_hash::{FxHashMap, FxHashSet};

use super::units::{parse_unit, unit_spelling, unit_was_changed};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Tolerance, Unit};
use crate::ipc::{Attr, Builder, Document, Tag};
use crate::lep::{Design, PropertyId, PropertySet, Value};
use crate::map::notes::{Chain, Draft, FORMAT, Kind, NoteReader, format_version};
use crate::names::{Name, Names};
use crate::warning::{Position, WarningKind, Warnings};

/// Whose habits the XML follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Those of the exporter that wrote the source.
    Source,
    /// The standard's, ready for [`crate::ipc::conform`].
    Standard,
}

pub struct Back<'a> {
    pub design: &'a Design,
    pub dialect: Dialect,
    /// Whether the file has no format of ours, and so no notes.
    pub is_foreign: bool,
    pub tolerance: Tolerance,
    pub warnings: &'a mut Warnings,
    pub notes: NoteReader<'a>,
    pub builder: Builder,
    /// The standard entries that could only be written as user entries. References follow them as they are written.
    pub moved_entries: FxHashSet<Name>,
    /// How many packages have each name, as their own or as their standard one.
    pub package_namesakes: FxHashMap<Name, usize>,
    /// How many holes and slots have been given a name.
    openings: usize,
}

impl<'a> Back<'a> {
    pub fn new(design: &'a Design, dialect: Dialect, warnings: &'a mut Warnings) -> Self {
        let mut names = design.names.clone();
        let is_readable = format_version(design) == Some(FORMAT);
        let is_stale = is_readable && unit_was_changed(design);
        if is_stale {
            let subject = "the file's unit; the XML is made afresh, without the stack-up and BOM";
            warnings.add(WarningKind::Edited, Position::File, subject);
        }
        let mut package_namesakes = FxHashMap::default();
        for package in design.packages.iter() {
            *package_namesakes.entry(package.name).or_default() += 1;
            *package_namesakes.entry(package.std_name).or_default() += usize::from(package.std_name != package.name);
        }
        Self {
            design,
            dialect,
            is_foreign: format_version(design).is_none(),
            tolerance: design.tolerance(),
            warnings,
            notes: NoteReader::new(design, &mut names, is_readable && !is_stale),
            builder: Builder::new(names),
            moved_entries: FxHashSet::default(),
            package_namesakes,
            openings: 0,
        }
    }

    pub fn require_known_format(&self) -> Result<()> {
        match format_version(self.design) {
            Some(version) if version != FORMAT => {
                let message = format!("the file's ipc2581:format is {version}, which only a later lepconv can restore");
                Err(Error::new(ErrorKind::Format, Position::File, message))
            }
            _ => Ok(()),
        }
    }

    pub fn finish(mut self) -> Result<Document> {
        if !self.notes.afford(0) {
            let message = "the file's properties or subfigures nest or expand past the limits";
            return Err(Error::new(ErrorKind::Limit, Position::File, message));
        }
        Ok(self.builder.finish())
    }

    pub fn names(&self) -> &Names {
        self.builder.names()
    }

    pub fn intern(&mut self, text: &str) -> Name {
        self.builder.names_mut().intern(text)
    }

    pub fn warn_edited(&mut self, position: Position, what: &str) {
        self.warnings.add(WarningKind::Edited, position, what);
    }

    /// The draft of the set's first note of one of these elements.
    pub fn noted(&mut self, set: PropertySet, tags: &[Tag]) -> Option<Draft> {
        let id = tags.iter().find_map(|&tag| self.notes.each(set, Kind::Note(tag)).next())?;
        self.draft(id)
    }

    /// The element that a note describes; none if it only refers to something that is gone.
    pub fn draft(&mut self, id: PropertyId) -> Option<Draft> {
        self.notes.draft(id, self.builder.names_mut(), self.warnings)
    }

    /// The draft of a chain's innermost element.
    pub fn leaf(&mut self, chain: Chain) -> Option<Draft> {
        self.draft(chain.leaf()?)
    }

    /// Starts the element in the output, with everything but its children.
    pub fn open(&mut self, draft: &mut Draft) {
        if draft.tag == Tag::StandardPrimitiveRef
            && draft.name(Attr::Id).is_some_and(|id| self.moved_entries.contains(&id))
        {
            draft.tag = Tag::UserPrimitiveRef;
        }
        draft.open(&mut self.builder);
    }

    pub fn emit(&mut self, mut draft: Draft) {
        self.open(&mut draft);
        self.emit_all(draft.children);
        self.builder.close();
    }

    pub fn emit_all(&mut self, drafts: impl IntoIterator<Item = Draft>) {
        for draft in drafts {
            self.emit(draft);
        }
    }

    pub fn units_name(&mut self) -> Name {
        self.intern(unit_spelling(self.design.unit))
    }

    pub fn unit_of(&self, dictionary: &Draft) -> Unit {
        dictionary.name(Attr::Units).and_then(|name| parse_unit(&self.names()[name])).unwrap_or(self.design.unit)
    }

    /// A Hole or SlotCavity with a name of its own and no tolerance.
    pub fn fresh_opening(&mut self, tag: Tag, stem: &str) -> Draft {
        self.openings += 1;
        let name = self.intern(&format!("{stem}{}", self.openings));
        Draft::new(tag).with(Attr::Name, name).with(Attr::PlusTol, 0.0).with(Attr::MinusTol, 0.0)
    }

    pub fn nonstandard_attribute(&mut self, name: &str, kind: &str, value: &str) -> Draft {
        let [name, kind, value] = [name, kind, value].map(|text| self.intern(text));
        Draft::new(Tag::NonstandardAttribute).with(Attr::Name, name).with(Attr::Type, kind).with(Attr::Value, value)
    }

    /// The set's properties from other programs, as NonstandardAttributes.
    pub fn foreign_attributes(&mut self, set: PropertySet, position: Position) -> Vec<Draft> {
        let (design, mut drafts) = (self.design, Vec::new());
        for id in self.notes.each(set, Kind::Foreign).collect::<Vec<_>>() {
            let property = design.properties.get(id);
            let kind = match property.values {
                [Value::Integer(_)] => "INTEGER",
                [Value::Real(_)] => "DOUBLE",
                [Value::Logical(_)] => "BOOLEAN",
                _ => "STRING",
            };
            if self.notes.afford(1 + property.values.len() / 4)
                && let Some(text) = spelled(property.values, &design.names)
            {
                drafts.push(self.nonstandard_attribute(&design.names[property.name], kind, &text));
            } else {
                warn_of_property(design, id, position, self.warnings);
            }
        }
        drafts
    }

    /// Reports other programs' properties on an object whose element cannot hold attributes.
    pub fn drop_foreign(&mut self, set: PropertySet, position: Position) {
        for id in self.notes.each(set, Kind::Foreign) {
            warn_of_property(self.design, id, position, self.warnings);
        }
    }
}

/// The values as one text; none if one of them is a pointer.
fn spelled(values: &[Value], names: &Names) -> Option<String> {
    let mut words = Vec::new();
    for value in values {
        words.push(match *value {
            Value::None => String::new(),
            Value::Integer(number) => number.to_string(),
            Value::Real(number) => number.to_string(),
            Value::Logical(truth) => truth.to_string(),
            Value::String(text) => names[text].to_owned(),
            Value::Pointer(_) => return None,
        });
    }
    Some(words.join(", "))
}

fn warn_of_property(design: &Design, id: PropertyId, position: Position, warnings: &mut Warnings) {
    let name = &design.names[design.properties.get(id).name];
    warnings.add(WarningKind::Unrepresentable, position, format_args!("property \"{name}\""));
}
