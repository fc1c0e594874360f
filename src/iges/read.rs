//! Reads the fixed and compressed ASCII forms, from any sender.

use std::ops::Range;

use rayon::prelude::*;

use super::compressed::Compressed;
use super::file::{BLOCK, Block, Stored};
use super::layout::Misfit;
use super::number::field_value;
use super::scan::{Fault, Syntax};
use super::sections::{Section, Sections};
use super::{DATA_COLUMNS, Entry, FIELD, File, Global, Kind, PARAMETER_COLUMNS, Pointer, text};
use crate::error::{Error, ErrorKind, Result};
use crate::warning::{Position, WarningKind, Warnings};

/// Reads a file. A field that cannot be read spoils its entity, with a warning, and no other.
pub fn read(bytes: &[u8], warnings: &mut Warnings) -> Result<File> {
    let (bytes, alphabet) = text::in_columns(bytes, warnings);
    let read_global = |section: &Section<'_>, line, warnings: &mut Warnings| {
        Global::read(section.joined(0..section.len(), DATA_COLUMNS, &mut Vec::new()), line, &alphabet, warnings)
    };
    let size = bytes.len();
    match flag(&bytes) {
        Some(b'B') => {
            let message = "this is the binary form of IGES, which is not read; export the file as ASCII";
            Err(Error::new(ErrorKind::Format, Position::Line(1), message))
        }
        Some(b'C') => {
            let file = Compressed::of(&bytes)?;
            let (global, syntax) = read_global(&file.global, file.global_line, warnings);
            let data = file.data(syntax.record_delimiter)?;
            let reader = Reader { parameters: &data.parameters, syntax, size };
            let blocks = reader.blocks(data.entities.len(), |index| data.entities[index].clone(), warnings)?;
            Ok(File { global, blocks })
        }
        _ => {
            let sections = Sections::of(&bytes, warnings)?;
            let (global, syntax) = read_global(&sections.global, sections.global_line, warnings);
            let lines = parameter_lines(&sections, warnings)?;
            let locate = |index: usize| {
                let entry = Entry::from_fields(directory_fields(&sections.directory, index));
                (entry, lines[index].start as usize..lines[index].end as usize)
            };
            let reader = Reader { parameters: &sections.parameters, syntax, size };
            Ok(File { global, blocks: reader.blocks(lines.len(), locate, warnings)? })
        }
    }
}

/// The letter in column 73 of the first record, which a Flag section uses to name the form.
fn flag(bytes: &[u8]) -> Option<u8> {
    let (data, rest) = bytes.split_at_checked(DATA_COLUMNS)?;
    let binary = data.starts_with(b"B\0");
    rest.first().copied().filter(|_| binary || !data.iter().any(|byte| matches!(byte, b'\n' | b'\r')))
}

/// Reads an entry's fields by their numbers. A short record is taken to have lost leading blanks.
#[inline]
fn directory_fields<'a>(directory: &Section<'a>, index: usize) -> impl Fn(usize) -> Option<i32> + 'a {
    let records = [directory.data(2 * index), directory.data(2 * index + 1)];
    move |number| {
        let record = records[(number - 1) / 10];
        let before = &record[..(record.len() + ((number - 1) % 10 + 1) * FIELD).saturating_sub(DATA_COLUMNS)];
        before.last_chunk().map_or_else(|| super::number::integer(before), |&field| field_value(field))
    }
}

/// Where each entity's parameters lie: as the directory says if that accounts for the whole section,
/// else as the records themselves say. No two entities share a line, so reading is linear.
fn parameter_lines(sections: &Sections<'_>, warnings: &mut Warnings) -> Result<Vec<Range<u32>>> {
    let Sections { directory, parameters, .. } = sections;
    let stated = |index| {
        let field = directory_fields(directory, index);
        let [first, count] = [2, 14].map(|number| field(number).unwrap_or(0).max(0) as u32);
        first.saturating_sub(1)..first.saturating_sub(1) + count
    };
    let stated: Vec<_> = (0..directory.len() / 2).map(stated).collect();
    let end = stated.iter().try_fold(0, |end, lines| (lines.start == end && !lines.is_empty()).then_some(lines.end));
    if end == Some(parameters.len() as u32) {
        return Ok(stated);
    }
    let mut found = vec![0..0; stated.len()];
    for line in 0..parameters.len() as u32 {
        let owner = parameters.owner(line as usize).filter(|owner| owner % 2 == 1);
        match owner.and_then(|owner| found.get_mut(Pointer(owner as u32).index())) {
            Some(lines) if lines.end == 0 => *lines = line..line + 1,
            Some(lines) if lines.end == line => lines.end += 1,
            _ => warnings.add(WarningKind::Syntax, Position::File, "a Parameter Data record belongs to no entity"),
        }
    }
    for (index, (stated, found)) in stated.iter().zip(&found).enumerate().filter(|(_, (a, b))| a != b) {
        let position = Pointer::at(index).position();
        if stated.len() > parameters.len() || (found.is_empty() && stated.end as usize > parameters.len()) {
            let message = format!("its parameters end on line {} of a section of {}", stated.end, parameters.len());
            return Err(Error::new(ErrorKind::Syntax, position, message));
        }
        warnings.add(WarningKind::Syntax, position, "parameters are not on the lines that the directory gives");
    }
    Ok(found)
}

struct Reader<'a> {
    parameters: &'a Section<'a>,
    syntax: Syntax<'a>,
    /// Of the whole file. A count beyond it is no slip in one field.
    size: usize,
}

/// What is wrong with an entity.
enum Flaw {
    /// The entity is left out.
    Spoils(String),
    /// The file is refused.
    Refuses(String),
}

impl Reader<'_> {
    fn blocks(
        &self,
        count: usize,
        locate: impl Fn(usize) -> (Option<Entry>, Range<usize>) + Sync,
        warnings: &mut Warnings,
    ) -> Result<Vec<Block>> {
        let read = |number: usize| self.block(number * BLOCK..count.min((number + 1) * BLOCK), &locate);
        let blocks: Vec<_> = (0..count.div_ceil(BLOCK)).into_par_iter().map(read).collect();
        let merge = |(block, found): (Block, Warnings)| {
            warnings.merge(found.as_slice());
            block
        };
        Ok(blocks.into_iter().collect::<Result<Vec<_>>>()?.into_iter().map(merge).collect())
    }

    fn block(
        &self,
        indices: Range<usize>,
        locate: impl Fn(usize) -> (Option<Entry>, Range<usize>),
    ) -> Result<(Block, Warnings)> {
        /// About what a board's entities average.
        const PARAMETERS_EACH: usize = 16;
        let (mut block, mut warnings, mut buffer) = (Block::default(), Warnings::default(), Vec::new());
        block.entities.reserve_exact(indices.len());
        block.store.cells.reserve(indices.len() * PARAMETERS_EACH);
        for index in indices {
            let (pointer, (entry, lines)) = (Pointer::at(index), locate(index));
            let text = self.parameters.joined(lines, PARAMETER_COLUMNS, &mut buffer);
            let entry = entry.ok_or_else(|| Flaw::Spoils("a directory field is not a number".to_owned()));
            let stored = match entry.and_then(|entry| self.entity(pointer, entry, text, &mut block)) {
                Ok(stored) => stored,
                Err(Flaw::Refuses(why)) => return Err(Error::new(ErrorKind::Syntax, pointer.position(), why)),
                Err(Flaw::Spoils(why)) => {
                    warnings.add(WarningKind::BadEntity, pointer.position(), why);
                    Stored::default()
                }
            };
            block.entities.push(stored);
        }
        block.store.cells.shrink_to_fit();
        Ok((block, warnings))
    }

    fn entity(&self, pointer: Pointer, entry: Entry, text: &[u8], block: &mut Block) -> Result<Stored, Flaw> {
        let (kind, start) = (entry.kind, block.store.cells.len());
        if kind == Kind::NULL {
            return Ok(Stored::default());
        }
        let scanned = self.syntax.record(text, &mut block.store);
        let mut stored = Stored { entry, cells: start as u32..block.store.cells.len() as u32, own: 0 };
        let entity = block.view(pointer, &stored);
        let about = |index: usize, what: &str| format!("parameter {index} of a type {kind} entity {what}");
        let miscounted = |index, count: usize| match count > self.size {
            true => Flaw::Refuses(about(index, &format!("counts {count}, more than the whole file holds"))),
            false => Flaw::Spoils(about(index, "has a count that does not match the record")),
        };
        let failed = stored.cells.len();
        scanned.map_err(|fault| match fault {
            Fault::NotFinite if entity.layout() != Ok(None) => Flaw::Refuses(about(failed, "is not a finite number")),
            Fault::NotFinite | Fault::NotANumber => Flaw::Spoils(about(failed, "is not a number")),
            Fault::StringLength { count, .. } => miscounted(failed, count),
            Fault::Unterminated => Flaw::Spoils(format!("a type {kind} entity has no record delimiter")),
        })?;
        if entity.integer(0) != i32::from(kind.0) {
            return Err(Flaw::Spoils(format!("a type {kind} entity has the parameters of another type")));
        }
        let own = entity.layout().map_err(|misfit| match misfit {
            Misfit::Count(index) => miscounted(index, entity.count(index)),
            Misfit::String(index) => Flaw::Spoils(about(index, "is a string, not a number")),
        })?;
        stored.own = own.unwrap_or(entity.written()) as u32;
        Ok(stored)
    }
}
