//! The file as a whole: everything around the steps and dictionary entries rides on the top instance.

use crate::error::ErrorKind;
use crate::geometry::Unit;
use crate::ipc::{Attr, Checksum, Document, Element, Tag, local_time};
use crate::lep::{Level, PropertyId, Table, Value};
use crate::map::artwork::{Library, Painter, is_entry};
use crate::map::context::{Forward, parse_unit, unit_spelling};
use crate::map::layers::{Layers, level_digest};
use crate::map::notes::{FORMAT, Mark, NoteWriter, Record, no_vacancy};
use crate::warning::WarningKind;

pub const ROOTS: [Tag; 2] = [Tag::Ipc2581, Tag::Iec61182];

/// Whether the element may hold steps, layers or dictionary entries, at any depth.
pub fn is_container(tag: Tag) -> bool {
    use Tag::*;
    ROOTS.contains(&tag)
        || matches!(tag, Content | DictionaryStandard | DictionaryUser | Ecad | CadData | LayerDesc | StepList)
}

/// Finds the sections of a document, which real files put in any order.
pub struct Sections<'a> {
    /// Parents first. A container's anchor is its index here.
    containers: Vec<Element<'a>>,
}

impl<'a> Sections<'a> {
    pub fn of(document: &'a Document) -> Self {
        let mut this = Self { containers: Vec::new() };
        this.add_container(document.root());
        this
    }

    fn add_container(&mut self, element: Element<'a>) {
        self.containers.push(element);
        for child in element.children().filter(|child| is_container(child.tag())) {
            self.add_container(child);
        }
    }

    /// Every child of a container, with that container's anchor.
    fn anchored(&self) -> impl Iterator<Item = (Element<'a>, i32)> {
        self.containers
            .iter()
            .zip(0..)
            .flat_map(|(container, anchor)| container.children().map(move |child| (child, anchor)))
    }

    pub fn all(&self, tag: Tag) -> impl Iterator<Item = Element<'a>> {
        self.anchored().map(|(child, _)| child).filter(move |child| child.tag() == tag)
    }

    /// Each Step, with the anchor of its container.
    pub fn steps(&self) -> Vec<(Element<'a>, i32)> {
        self.anchored().filter(|(child, _)| child.tag() == Tag::Step).collect()
    }

    pub fn has_steps(&self) -> bool {
        self.all(Tag::Step).next().is_some()
    }

    /// Sets the design's unit. Returns a [`Record::Unit`] if it had to be assumed.
    pub fn choose_unit(&self, cx: &mut Forward) -> Option<PropertyId> {
        let mut candidates = self.all(Tag::CadHeader).chain(self.anchored().map(|(child, _)| child));
        let stating = candidates.find(|child| child.get(Attr::Units).is_some());
        if let Some(element) = stating {
            let spelling = element.str(Attr::Units).unwrap_or_default();
            if let Some(unit) = parse_unit(spelling) {
                cx.design.unit = unit;
                cx.tolerance = unit.tolerance();
            } else {
                let message = format!("the unit \"{spelling}\" is none of MILLIMETER, INCH and MICRON");
                cx.fail(ErrorKind::Content, element.position(), message);
            }
        }
        if !self.has_steps() || stating.is_some_and(|element| element.tag() == Tag::CadHeader) {
            return None;
        }
        let assumed = unit_spelling(cx.design.unit);
        cx.warn(WarningKind::MissingValue, self.containers[0], format_args!("CadHeader units, taken as {assumed}"));
        let assumed = Value::String(cx.design.names.intern(assumed));
        Some(cx.notes().record(Record::Unit, &[assumed]))
    }

    /// The day of the last change.
    pub fn revised(&self) -> Option<jiff::civil::Date> {
        let record = self.all(Tag::HistoryRecord).next()?;
        [Attr::LastChange, Attr::Origination].into_iter().find_map(|attr| day(record.str(attr)?))
    }

    /// The name and revision of the program that wrote the file.
    pub fn exporter(&self) -> Option<(&'a str, &'a str)> {
        let record = self.all(Tag::HistoryRecord).next()?;
        let software = record.descendants().find(|element| element.tag() == Tag::SoftwarePackage);
        let [name, revision] =
            [Attr::Name, Attr::Revision].map(|attr| software.and_then(|software| software.str(attr)));
        Some((name.or(record.str(Attr::Software))?, revision.unwrap_or_default()))
    }

    /// Reads the dictionaries, and makes a figure of each shape in them.
    pub fn map_dictionaries(&self, cx: &mut Forward<'a>) -> Library<'a> {
        let mut library = Library::default();
        for (&container, anchor) in self.containers.iter().zip(0..) {
            if holds_entries(container) {
                let unit = dictionary_unit(cx, container);
                library.figures.add_dictionary(cx, container, unit, anchor);
            }
            for child in container.children() {
                if child.tag() == Tag::DictionaryFont {
                    library.fonts.add_dictionary(child, dictionary_unit(cx, child));
                } else if matches!(child.tag(), Tag::DictionaryLineDesc | Tag::DictionaryFillDesc) {
                    let unit = dictionary_unit(cx, child);
                    library.styles.add_dictionary(cx, child, unit);
                }
            }
        }
        Painter::new(cx, &mut library).draw_entries();
        library
    }

    /// Gives the design the note of the root element, with the format and the record of an assumed unit.
    pub fn note_file(&self, cx: &mut Forward, layers: &Layers, assumed_unit: Option<PropertyId>) {
        let levels = cx.design.levels.clone();
        let mut file = FileNotes { layers, levels: &levels, has_steps: self.has_steps(), next_anchor: 0 };
        let root = file.container_note(&mut cx.notes(), self.containers[0]);
        let mut properties = vec![cx.notes().record(Record::Format, &[Value::Integer(FORMAT)]), root];
        properties.extend(assumed_unit);
        cx.design.file_properties = cx.set_of(&properties);
    }
}

fn holds_entries(container: Element) -> bool {
    matches!(container.tag(), Tag::DictionaryStandard | Tag::DictionaryUser)
}

fn day(text: &str) -> Option<jiff::civil::Date> {
    // A good day counts even before a bad time.
    let time = local_time(text).or_else(|| local_time(text.trim().get(..10)?));
    time.map(|time| time.date()).filter(|day| day.year() > 0)
}

fn dictionary_unit(cx: &mut Forward, dictionary: Element) -> Unit {
    let stated = dictionary.str(Attr::Units).and_then(parse_unit);
    if stated.is_none() && dictionary.children().next().is_some() {
        cx.warn(WarningKind::MissingValue, dictionary, "a dictionary's units, taken as the board's");
    }
    stated.unwrap_or(cx.design.unit)
}

/// Writes the notes of the containers.
struct FileNotes<'f> {
    layers: &'f Layers<'f>,
    levels: &'f Table<Level>,
    has_steps: bool,
    next_anchor: i32,
}

impl FileNotes<'_> {
    fn container_note(&mut self, notes: &mut NoteWriter, element: Element) -> PropertyId {
        let mut note = notes.begin(element, no_vacancy);
        note.mark(Mark::Anchor, self.next_anchor);
        self.next_anchor += 1;
        if ROOTS.contains(&element.tag()) && element.document().checksum != Checksum::Absent {
            note.flag(Mark::Checksum);
        }
        note.end_with_children(|notes, child| match child.tag() {
            Tag::Step => None,
            tag if is_entry(tag) && holds_entries(element) => None,
            tag if is_container(tag) => Some(self.container_note(notes, child)),
            Tag::Layer
                if self.has_steps
                    && let Some(level) = self.layers.mapped_level(child) =>
            {
                let mut note = notes.begin(child, no_vacancy);
                note.mark(Mark::Digest, level_digest(&self.levels[level]));
                note.mark(Mark::Ordinal, self.levels[level].layer as i32);
                // A layer's Profiles ride on the first step.
                Some(note.end_without(|inner| inner.tag() == Tag::Profile))
            }
            _ => Some(notes.whole(child)),
        })
    }
}
