//! A [`Design`] as LEP entities (Volume 2, 2.3.4 to 2.3.8, 3.3 and 3.4).
//!
//! Definitions are written in the order of their tables and members in the order of their lists,
//! which is how [`decode`](super::decode) gets the same design back.

mod definitions;
mod items;
mod levels;
mod properties;
mod shapes;
mod step;
#[cfg(test)]
pub mod tests;

use std::io::Write;

use jiff::Timestamp;

use self::properties::Shared;
use super::Design;
use super::tag::{Datum, Tag, UNKNOWN_DATE};
use crate::error::Result;
use crate::iges::{Header, Pointer, Writer, escaped};

/// What Global parameters 23 and 26 must say (Volume 2, section 3).
const VERSION: u8 = 12;
const PROTOCOL: &str = "IGES AP: LEP 2.0";
/// The same section's limit on Global parameter 4.
const LONGEST_FILE_NAME: usize = 80;

/// Writes the design as a LEP file, or nothing if the format cannot hold it.
pub fn encode(design: &Design, timestamp: Timestamp, output: &mut dyn Write) -> Result<()> {
    let revised = design.revised.map(|day| day.strftime("%m/%d/%Y").to_string());
    let date = revised.as_deref().map_or(UNKNOWN_DATE, |day| [day, "last_revision"]).map(Datum::Text);
    let mut encoder = Encoder::new(design, date);
    encoder.level_map();
    design.figures.iter().for_each(|figure| encoder.figure(figure));
    design.padstacks.iter().for_each(|padstack| encoder.padstack(padstack));
    design.packages.iter().for_each(|package| encoder.package(package));
    design.steps.iter().for_each(|step| encoder.step(step));
    let top_steps = design.top_steps();
    encoder.top_instances(&top_steps);

    let product = top_steps.first().map_or("library", |&id| &design.names[design.steps[id].name]);
    let mut header = Header { version: VERSION, protocol: PROTOCOL, ..Header::new(product, design.unit, timestamp) };
    if escaped(&header.file_name).len() > LONGEST_FILE_NAME {
        header.file_name = "board.igs".to_owned();
    }
    encoder.writer.finish(&header, output)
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
    design: &'a Design,
    writer: Writer,
    shared: Shared<'a>,
    /// The values of the `date` tag.
    date: [Datum<'a>; 2],
    level_map: Pointer,
    // By the index of each in its table.
    figures: Vec<Definition>,
    padstacks: Vec<Definition>,
    packages: Vec<Definition>,
    steps: Vec<Definition>,
    /// The identifier of the last connect point, which is unique in the file.
    connect_points: usize,
    /// The properties of the entity that is being made, kept to be reused.
    attached: Vec<Pointer>,
}

impl<'a> Encoder<'a> {
    fn new(design: &'a Design, date: [Datum<'a>; 2]) -> Self {
        Self {
            design,
            writer: Writer::default(),
            shared: Shared::new(design),
            date,
            level_map: Pointer::NULL,
            figures: Vec::new(),
            padstacks: Vec::new(),
            packages: Vec::new(),
            steps: Vec::new(),
            connect_points: 0,
            attached: Vec::new(),
        }
    }

    /// The name, lengthened until nothing in the design bears it.
    fn unused_name(&self, mut name: String) -> String {
        while self.design.names.find(&name).is_some() {
            name.push('_');
        }
        name
    }

    fn attach_date(&mut self) {
        self.tag(Tag::Date, &self.date.clone());
    }
}

/// The directory field for a level.
fn level_number(level: Option<super::LevelId>) -> i32 {
    level.map_or(0, |id| id.index() as i32 + 1)
}
