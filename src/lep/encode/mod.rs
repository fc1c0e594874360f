//! A [`Design`] as LEP entities (Volume 2, 2.3.4 to 2.3.9, 3.3 and 3.4). `docs/conformance.md` has
//! the reading of each clause.
//!
//! Definitions are written in the order of their tables and members in the order of their lists.
//! Where the protocol's structure is not the model's, an [`OwnTag`](super::tag::own::OwnTag) ties the
//! two together. That is how [`decode`](super::decode) gets the same design back.

mod definitions;
mod entities;
mod flows;
mod items;
mod levels;
mod pieces;
mod pin_padstack;
mod shapes;
mod step;
mod structures;
#[cfg(test)]
pub mod tests;
mod usage;

use std::io::Write;

use jiff::Timestamp;
use rustc_hash::{FxHashMap, FxHashSet};

use self::entities::{Entities, property_entry, write_values};
use self::levels::Levels;
use self::pieces::Cutter;
use self::usage::Usage;
use super::tag::digest::{Digest, Digester};
use super::tag::own::OwnTag;
use super::tag::{Datum, Tag, UNKNOWN_DATE};
use super::{Design, PropertySet, Value};
use crate::error::Result;
use crate::iges::{Entry, Header, Kind, Pointer, Use, Writer, escaped, form};
use crate::names::Name;
use crate::warning::{Position, WarningKind, Warnings};

/// What Global parameters 23 and 26 must say (Volume 2, section 3).
const VERSION: u8 = 12;
const PROTOCOL: &str = "IGES AP: LEP 2.0";
/// The same section's limit on Global parameter 4.
const LONGEST_FILE_NAME: usize = 80;

/// What a file says that its design does not hold.
#[derive(Clone, Default)]
pub struct Cover<'a> {
    pub timestamp: Timestamp,
    /// The name that the file will have. Without one it is named after its board.
    pub file_name: Option<&'a str>,
    /// By step: the number of the assembly that its BOM is for. A step without one uses its name.
    pub assembly_numbers: Vec<Option<&'a str>>,
    pub seal: Option<Sealing<'a>>,
}

/// What goes into [`OwnTag::Seal`].
#[derive(Clone, Copy)]
pub struct Sealing<'a> {
    /// Asked for last, so that it can be worked out meanwhile.
    pub fields: &'a dyn Fn() -> String,
    /// Whether the fields are those of this very design. If not, the entities' checksum is left out.
    pub is_intact: bool,
}

/// Writes the design as a LEP file, or nothing if the format cannot hold it.
pub fn encode(design: &Design, cover: &Cover<'_>, output: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
    let revised = design.revised.map(|day| day.strftime("%m/%d/%Y").to_string());
    let date = revised.as_deref().map_or(UNKNOWN_DATE, |day| [day, "last_revision"]).map(Datum::Text);
    let mut encoder = Encoder::new(design, date);
    for figure in design.figures.iter() {
        encoder.figure(figure);
    }
    for padstack in design.padstacks.iter() {
        encoder.padstack(padstack);
    }
    for id in design.packages.ids() {
        encoder.package(id);
    }
    for (id, step) in design.steps.entries() {
        let number = cover.assembly_numbers.get(id.index()).copied().flatten();
        encoder.step(step, number.unwrap_or(&design.names[step.name]));
    }
    let top_steps = design.top_steps();
    let seal = cover.seal.as_ref().filter(|_| !top_steps.is_empty()).map(|seal| (seal, encoder.out.writer.reserve()));
    encoder.top_instances(&top_steps, seal.map(|(_, pointer)| pointer));
    if design.steps.is_empty() {
        encoder.library_index();
        // A library has no board or instance to carry these, so its level map does.
        encoder.out.tag(Tag::Date, &date);
        encoder.out.attach_set(design.file_properties);
    }
    encoder.levels.write_map(&mut encoder.out);
    if let Some((seal, pointer)) = seal {
        write_seal(seal, pointer, &mut encoder.out.writer);
    }
    warnings.merge(encoder.warnings.as_slice());

    let product = top_steps.first().map_or("library", |&id| &design.names[design.steps[id].name]);
    let mut header = header(design, product, cover, warnings);
    // A reader takes points within the resolution for one, and so a very short arc for a full circle (3.4.3.1).
    if encoder.out.shortest < header.resolution {
        header.resolution =
            format!("1e{}", encoder.out.shortest.log10().floor()).parse().unwrap_or(encoder.out.shortest);
    }
    encoder.out.writer.finish(&header, output)
}

/// This comes last, since it holds the checksum of all the rest.
fn write_seal(seal: &Sealing, pointer: Pointer, writer: &mut Writer) {
    let checksum = if seal.is_intact { Datum::Integer(writer.checksum().short() as i32) } else { Datum::None };
    let mut parameters = writer.define(pointer, property_entry(form::GENERIC_DATA));
    write_values(&mut parameters, Some(OwnTag::Seal.name()), &[Datum::Text(&(seal.fields)()), checksum]);
    parameters.end();
}

fn header(design: &Design, product: &str, cover: &Cover<'_>, warnings: &mut Warnings) -> Header {
    let mut header =
        Header { version: VERSION, protocol: PROTOCOL, ..Header::new(product, design.unit, cover.timestamp) };
    let fits = |name: &str| escaped(name).len() <= LONGEST_FILE_NAME;
    if !fits(&header.file_name) {
        header.file_name = "board.igs".to_owned();
    }
    match cover.file_name.filter(|name| !name.is_empty()) {
        Some(name) if fits(name) => header.file_name = name.to_owned(),
        // Only references to a library have any use for the name.
        Some(_) if design.steps.is_empty() => {
            let subject = format_args!("a file name of over {LONGEST_FILE_NAME} characters in the Global section");
            warnings.add(WarningKind::Unrepresentable, Position::File, subject);
        }
        _ => {}
    }
    header
}

/// The name, lengthened until nothing in the design bears it.
fn unused_name(design: &Design, mut name: String) -> String {
    while design.names.find(&name).is_some() {
        name.push('_');
    }
    name
}

/// A subfigure definition that has been written.
#[derive(Clone, Copy, Debug)]
struct Definition {
    pointer: Pointer,
    depth: usize,
    /// Whether its members have levels of their own.
    defers: bool,
}

struct Encoder<'a> {
    out: Entities<'a>,
    levels: Levels<'a>,
    cutter: Cutter<'a>,
    digester: Digester,
    warnings: Warnings,
    /// The values of the `date` tag.
    date: [Datum<'a>; 2],
    /// Those of figures, padstacks and panels.
    subfigure_names: FxHashSet<Name>,
    /// The padstacks made for packages' pins, by what they hold.
    pin_padstacks: FxHashMap<Digest, Pointer>,
    // By the index of each in its table.
    figures: Vec<Definition>,
    padstacks: Vec<Definition>,
    /// The level field of a padstack's instances, once one has needed it.
    padstack_levels: Vec<Option<i32>>,
    packages: Vec<Definition>,
    usages: Vec<Usage<'a>>,
    steps: Vec<Definition>,
}

impl<'a> Encoder<'a> {
    fn new(design: &'a Design, date: [Datum<'a>; 2]) -> Self {
        let mut out = Entities::new(design);
        let figures = design.figures.iter().map(|figure| figure.name);
        let padstacks = design.padstacks.iter().map(|padstack| padstack.name);
        let panels = design.steps.iter().filter(|step| !step.repeats.is_empty()).map(|step| step.name);
        Self {
            levels: Levels::new(&mut out),
            out,
            cutter: Cutter::new(design),
            digester: Digester::new(design),
            warnings: Warnings::default(),
            date,
            subfigure_names: figures.chain(padstacks).chain(panels).collect(),
            pin_padstacks: FxHashMap::default(),
            figures: Vec::new(),
            padstacks: Vec::new(),
            padstack_levels: vec![None; design.padstacks.len()],
            packages: Vec::new(),
            usages: Usage::of_packages(design),
            steps: Vec::new(),
        }
    }

    /// The External Reference File Index, by which other files find a library's definitions (3.3.1.1).
    fn library_index(&mut self) {
        let design = self.out.design;
        let packages = design.packages.iter().map(|package| (package.name, package.properties)).zip(&self.packages);
        let padstacks = design.padstacks.iter().map(|stack| (stack.name, stack.properties)).zip(&self.padstacks);
        let figures = design.figures.iter().map(|figure| (figure.name, figure.properties)).zip(&self.figures);
        let (mut taken, mut entries) = (FxHashSet::default(), Vec::new());
        for ((own, properties), definition) in packages.chain(padstacks).chain(figures) {
            for name in symbolic_names(design, own, properties) {
                let mut name = design.names[name].to_owned();
                while !taken.insert(name.clone()) {
                    name = unused_name(design, name + "_");
                }
                entries.push((name, definition.pointer));
            }
        }
        self.out.add(Entry::new(Kind::ASSOCIATIVITY, form::FILE_INDEX).used_as(Use::Other), None, |parameters| {
            parameters.count(entries.len());
            for (name, definition) in &entries {
                parameters.string(name).pointer(*definition);
            }
        });
    }
}

/// The names that a definition had in the index of the library that it came from, else its own.
fn symbolic_names(design: &Design, own: Name, properties: PropertySet) -> Vec<Name> {
    let mut names = Vec::new();
    for property in design.properties.members(properties).iter().map(|&id| design.properties.get(id)) {
        if let ("library_name", &[Value::String(name)]) = (&design.names[property.name], property.values) {
            names.push(name);
        }
    }
    if names.is_empty() { vec![own] } else { names }
}
