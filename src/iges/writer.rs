//! Writes the fixed ASCII form (IGES 2.2).
//!
//! The directory comes first in a file but counts each entity's parameter lines, so nothing can be
//! written until every entity is known. Until then they are held without padding or sequence
//! numbers, in about a third of the room that they take in the file.

use std::io::Write;
use std::ops::Range;

use super::fields::{Fields, lines};
use super::number::field;
use super::{Checksum, DATA_COLUMNS, Entry, FIELD, Header, PARAMETER_COLUMNS, Pointer, RECORD, escaped};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Point;
use crate::warning::Position;

/// What a sequence number's seven columns can count.
pub(super) const MOST_LINES: usize = 9_999_999;
/// Records handed to the output at once: few enough to stay in the processor's cache.
const RECORDS_AT_ONCE: usize = 2048;

/// Collects entities, then writes the file.
#[derive(Debug, Default)]
pub struct Writer {
    entities: Vec<Held>,
    pub(super) parameters: Fields<PARAMETER_COLUMNS>,
    /// Whether a number was infinite or not a number.
    overflowed: bool,
    /// Of the parameters of every entity that has ended.
    checksum: Checksum,
}

#[derive(Clone, Debug, Default)]
struct Held {
    entry: Entry,
    text: Range<u32>,
    /// Zero until the entity is defined.
    lines: u32,
}

/// The parameters of one entity, after its type number.
#[must_use = "an entity is complete only after `end`"]
pub struct Parameters<'a> {
    writer: &'a mut Writer,
    pointer: Pointer,
    checksum: Checksum,
}

impl Writer {
    /// Starts the next entity.
    #[inline]
    pub fn add(&mut self, entry: Entry) -> Parameters<'_> {
        let pointer = self.reserve();
        self.define(pointer, entry)
    }

    /// A number for an entity that others must point to before it can be [defined](Self::define).
    #[inline]
    pub fn reserve(&mut self) -> Pointer {
        self.entities.push(Held::default());
        Pointer::at(self.entities.len() - 1)
    }

    /// Reserves `count` numbers in a row, and gives the first.
    pub fn reserve_run(&mut self, count: usize) -> Pointer {
        let first = self.entities.len();
        self.entities.resize(first + count, Held::default());
        Pointer::at(first)
    }

    /// Starts the entity whose number was reserved.
    #[inline]
    pub fn define(&mut self, pointer: Pointer, entry: Entry) -> Parameters<'_> {
        // `end` turns these two starting points into extents.
        let (start, lines) = (self.parameters.text.len() as u32, self.parameters.lines as u32);
        self.entities[pointer.index()] = Held { entry, text: start..start, lines };
        self.parameters.integer(entry.kind.0.into());
        Parameters { writer: self, pointer, checksum: Checksum::of_pointer(pointer) }
    }

    /// The directory entry of an entity that is already defined.
    pub fn entry_mut(&mut self, pointer: Pointer) -> &mut Entry {
        &mut self.entities[pointer.index()].entry
    }

    /// Of all the entities that have been defined. [`File::checksum`](super::File::checksum) gives the same.
    pub fn checksum(&self) -> Checksum {
        let defined = self.entities.iter().enumerate().filter(|(_, held)| held.lines > 0);
        defined.fold(self.checksum, |sum, (index, held)| sum.plus(Checksum::of_entry(Pointer::at(index), &held.entry)))
    }

    /// Fails once the entities are past what a file can hold, so that a caller can stop early.
    pub fn check(&self) -> Result<()> {
        let lines = self.parameters.lines.max(2 * self.entities.len());
        let message = if lines > MOST_LINES {
            format!("the IGES file would need at least {lines} lines in one section; the format allows {MOST_LINES}")
        } else if self.overflowed {
            "a coordinate or size is too large to write".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Limit, Position::File, message))
    }

    /// Writes the file, or nothing if the format cannot hold it.
    pub fn finish(self, header: &Header, output: &mut dyn Write) -> Result<()> {
        self.check()?;
        debug_assert!(self.entities.iter().all(|held| held.lines > 0), "a reserved entity was never defined");
        let mut records = Records::new(output);
        let description = escaped(if header.description.is_empty() { " " } else { &header.description });
        let counts = [
            (b'S', records.text_section(b'S', description.as_bytes().chunks(DATA_COLUMNS))?),
            (b'G', records.text_section(b'G', lines(&header.global_section().text))?),
            (b'D', self.write_directory(&mut records)?),
            (b'P', self.write_parameters(&mut records)?),
        ];
        let totals = counts.map(|(letter, count)| sequence(letter, count));
        records.text_section(b'T', [totals.as_flattened()])?;
        records.flush()
    }

    fn write_directory(&self, records: &mut Records<'_>) -> Result<u32> {
        const ZERO: [u8; FIELD] = *b"       0";
        const BLANK: [u8; FIELD] = [b' '; FIELD];
        let (mut number, mut first_line) = (0, 1);
        for &Held { entry, lines, .. } in &self.entities {
            let kind = field(entry.kind.0.into());
            let status = entry.status;
            let flags = [status.blanked.into(), status.subordinate as u8, status.usage as u8, status.hierarchy as u8];
            let [a, b, c, d] = flags.map(|flag: u8| b'0' + flag);
            let first = [
                kind,
                field(first_line as i32),
                field(entry.structure),
                field(entry.line_font),
                field(entry.level),
                ZERO,
                field(entry.matrix.0 as i32),
                ZERO,
                [b'0', a, b'0', b, b'0', c, b'0', d],
                sequence(b'D', number + 1),
            ];
            records.next()?.copy_from_slice(first.as_flattened());
            let (color, count, form) = (field(entry.color), field(lines as i32), field(entry.form.into()));
            let weight = field(entry.line_weight);
            let second = [kind, weight, color, count, form, BLANK, BLANK, BLANK, ZERO, sequence(b'D', number + 2)];
            records.next()?.copy_from_slice(second.as_flattened());
            (number, first_line) = (number + 2, first_line + lines);
        }
        Ok(number)
    }

    fn write_parameters(&self, records: &mut Records<'_>) -> Result<u32> {
        let mut number = 0;
        for (index, held) in self.entities.iter().enumerate() {
            let owner = field(Pointer::at(index).0 as i32);
            let text = &self.parameters.text[held.text.start as usize..held.text.end as usize];
            let mut write = |line: &[u8]| -> Result<()> {
                number += 1;
                let record = records.next()?;
                record[..PARAMETER_COLUMNS].fill(b' ');
                record[..line.len()].copy_from_slice(line);
                record[PARAMETER_COLUMNS..].copy_from_slice([owner, sequence(b'P', number)].as_flattened());
                Ok(())
            };
            match text {
                [line @ .., _] if held.lines == 1 => write(line)?,
                _ => lines(text).try_for_each(write)?,
            }
        }
        Ok(number)
    }
}

impl Parameters<'_> {
    #[inline]
    pub fn integer(&mut self, value: i32) -> &mut Self {
        self.checksum = self.checksum.number(value.into());
        match u8::try_from(value) {
            Ok(digit @ 0..=9) => self.writer.parameters.unbroken(&[b'0' + digit, b',']),
            _ => self.writer.parameters.integer(value.into()),
        }
        self
    }

    #[inline]
    pub fn count(&mut self, count: usize) -> &mut Self {
        self.integer(count as i32)
    }

    #[inline]
    pub fn logical(&mut self, truth: bool) -> &mut Self {
        self.integer(truth.into())
    }

    #[inline]
    pub fn pointer(&mut self, pointer: Pointer) -> &mut Self {
        self.integer(pointer.0 as i32)
    }

    pub fn pointers(&mut self, pointers: &[Pointer]) -> &mut Self {
        for &pointer in pointers {
            self.pointer(pointer);
        }
        self
    }

    /// A count, then that many pointers.
    pub fn list(&mut self, pointers: &[Pointer]) -> &mut Self {
        self.count(pointers.len()).pointers(pointers)
    }

    #[inline]
    pub fn real(&mut self, value: f64) -> &mut Self {
        self.checksum = self.checksum.number(value);
        if value.to_bits() == 0 {
            self.writer.parameters.unbroken(b"0.,");
        } else if value.is_finite() {
            self.writer.parameters.real(value);
        } else {
            self.writer.overflowed = true;
        }
        self
    }

    pub fn reals(&mut self, values: &[f64]) -> &mut Self {
        for &value in values {
            self.real(value);
        }
        self
    }

    /// Its x, then its y.
    #[inline]
    pub fn point(&mut self, point: Point) -> &mut Self {
        self.real(point.x).real(point.y)
    }

    /// Any text; an empty one is a defaulted field.
    pub fn string(&mut self, text: &str) -> &mut Self {
        self.checksum = self.checksum.text(text);
        self.writer.parameters.string(text);
        self
    }

    pub fn defaulted(&mut self) -> &mut Self {
        self.checksum = self.checksum.text("");
        self.writer.parameters.defaulted();
        self
    }

    /// Ends the entity with its additional pointers (IGES 2.2.4.5.2).
    pub fn end_with(&mut self, associativities: &[Pointer], properties: &[Pointer]) -> Pointer {
        if !(associativities.is_empty() && properties.is_empty()) {
            self.list(associativities).list(properties);
        }
        self.end()
    }

    #[inline]
    pub fn end(&mut self) -> Pointer {
        let Writer { entities, parameters, checksum, .. } = &mut *self.writer;
        *checksum = checksum.plus(self.checksum);
        parameters.end_record();
        let held = &mut entities[self.pointer.index()];
        held.text.end = parameters.text.len() as u32;
        held.lines = (parameters.lines as u32).wrapping_sub(held.lines);
        self.pointer
    }
}

/// A record's last eight columns.
#[inline]
fn sequence(letter: u8, number: u32) -> [u8; FIELD] {
    let mut field = field(number as i32);
    field[0] = letter;
    field
}

/// A buffer of records whose line ends are already in place.
struct Records<'a> {
    output: &'a mut dyn Write,
    buffer: Vec<[u8; RECORD + 1]>,
    used: usize,
}

impl<'a> Records<'a> {
    fn new(output: &'a mut dyn Write) -> Self {
        Self { output, buffer: vec![[b'\n'; RECORD + 1]; RECORDS_AT_ONCE], used: 0 }
    }

    /// The columns of the next record, every one of which the caller must fill.
    #[inline]
    fn next(&mut self) -> Result<&mut [u8]> {
        if self.used == self.buffer.len() {
            self.flush()?;
        }
        self.used += 1;
        Ok(&mut self.buffer[self.used - 1][..RECORD])
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.output.write_all(self.buffer[..std::mem::take(&mut self.used)].as_flattened())?)
    }

    /// Writes the lines as a section, and counts them.
    fn text_section<'t>(&mut self, letter: u8, lines: impl IntoIterator<Item = &'t [u8]>) -> Result<u32> {
        let mut number = 0;
        for line in lines {
            number += 1;
            let record = self.next()?;
            record.fill(b' ');
            record[..line.len()].copy_from_slice(line);
            record[DATA_COLUMNS..].copy_from_slice(&sequence(letter, number));
        }
        Ok(number)
    }
}
