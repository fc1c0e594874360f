//! Takes a board out of its gzip, zstd or zip wrapping, within the limits.

use std::cell::Cell;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::format::{Format, HEAD_BYTES, is_odb_path};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::warning::Position;

/// How much of the content is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    /// Enough to tell its format.
    Head,
    Whole,
}

/// The content's format and bytes. `length` is the source's, where it is known.
pub fn unpack(source: &mut dyn Read, length: Option<u64>, extent: Extent) -> Result<(Format, Vec<u8>)> {
    let packed = Cell::new(0);
    let mut counted = Counted { source, count: &packed };
    Layer { packed: &packed, extent, depth: 0, wrapping: None }.read(&mut counted, length)
}

struct Counted<'a> {
    source: &'a mut dyn Read,
    count: &'a Cell<u64>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.source.read(buffer)?;
        self.count.set(self.count.get() + read as u64);
        Ok(read)
    }
}

/// The file itself, or what is inside one of its wrappings.
#[derive(Clone, Copy)]
struct Layer<'a> {
    /// Bytes taken from the file so far.
    packed: &'a Cell<u64>,
    extent: Extent,
    depth: usize,
    wrapping: Option<&'static str>,
}

impl Layer<'_> {
    fn read(self, source: &mut dyn Read, length: Option<u64>) -> Result<(Format, Vec<u8>)> {
        let mut head = Vec::with_capacity(HEAD_BYTES);
        source.take(HEAD_BYTES as u64).read_to_end(&mut head).map_err(|cause| self.damaged(cause))?;
        match *head {
            [0x1f, 0x8b, ..] => {
                self.inside("gzip")?.read(&mut flate2::read::MultiGzDecoder::new(head.chain(source)), None)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                self.inside("zstd")?.read(&mut zstd::Decoder::new(head.chain(source))?, None)
            }
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
                self.inside("zip")?.only_board(&self.rest(head, source, length)?)
            }
            _ => {
                let format = Format::of_head(&head)?;
                Ok((format, if self.extent == Extent::Head { head } else { self.rest(head, source, length)? }))
            }
        }
    }

    fn inside(self, wrapping: &'static str) -> Result<Self> {
        if self.depth == limits::WRAPPINGS {
            return Err(limit(format!("the file is compressed more than {} times over", limits::WRAPPINGS)));
        }
        Ok(Self { depth: self.depth + 1, wrapping: Some(wrapping), ..self })
    }

    /// Appends the rest of `source`. A file of known length is read into one allocation of its size.
    fn rest(self, mut bytes: Vec<u8>, source: &mut dyn Read, length: Option<u64>) -> Result<Vec<u8>> {
        const STEP: u64 = 4 << 20;
        self.admit(length.unwrap_or(0))?;
        let mut step = length.map_or(STEP, |length| length.saturating_sub(bytes.len() as u64) + 1);
        loop {
            bytes.try_reserve_exact(step as usize).map_err(|_| limit("there is not enough memory for the file"))?;
            let read = source.take(step).read_to_end(&mut bytes).map_err(|cause| self.damaged(cause))?;
            self.admit(bytes.len() as u64)?;
            if (read as u64) < step {
                return Ok(bytes);
            }
            step = STEP.max(bytes.len() as u64 / 8);
        }
    }

    fn admit(self, length: u64) -> Result<()> {
        if length > limits::INPUT_BYTES {
            return Err(limit(format!("the input is larger than the limit of {} MiB", limits::INPUT_BYTES >> 20)));
        }
        if self.depth > 0 && length > limits::UNPACKED_FREELY.max(self.packed.get() * limits::UNPACK_RATIO) {
            let ratio = limits::UNPACK_RATIO;
            return Err(limit(format!("the file unpacks to more than the limit of {ratio} times its size")));
        }
        Ok(())
    }

    fn damaged(self, cause: impl Into<io::Error>) -> Error {
        let cause = cause.into();
        match self.wrapping {
            Some(wrapping) if cause.raw_os_error().is_none() => {
                let message = format!("the {wrapping} data is damaged or cut short: {cause}");
                Error::new(ErrorKind::Syntax, Position::File, message)
            }
            _ => cause.into(),
        }
    }

    /// The one board in a zip archive, whatever else travels with it.
    fn only_board(self, zip: &[u8]) -> Result<(Format, Vec<u8>)> {
        let mut archive = ZipArchive::new(Cursor::new(zip)).map_err(|cause| self.damaged(cause))?;
        if archive.len() > limits::ZIP_MEMBERS {
            return Err(limit(format!("the zip archive holds more than the limit of {} files", limits::ZIP_MEMBERS)));
        }
        let names: Vec<String> = archive.file_names().map(|name| name.unwrap_or_default().into()).collect();
        let (mut boards, mut trouble) = (Vec::new(), None);
        for (index, name) in names.iter().enumerate().filter(|(_, name)| !name.ends_with('/')) {
            match (Self { extent: Extent::Head, ..self }).member(&mut archive, index) {
                Ok(_) => boards.push(index),
                Err(error) => _ = trouble.get_or_insert_with(|| format!(" ({name}: {})", error.message())),
            }
        }
        let message = match boards[..] {
            [index] => return self.member(&mut archive, index),
            [] if names.iter().any(|name| is_odb_path(name)) => "the file is an ODB++ job, not IPC-2581 or IGES".into(),
            [] => format!("the zip archive holds no IPC-2581 or IGES file{}", trouble.unwrap_or_default()),
            [first, second, ..] => format!(
                "the zip archive holds {} boards, among them {} and {}; unpack it and convert the folder",
                boards.len(),
                names[first],
                names[second]
            ),
        };
        Err(Error::new(ErrorKind::Format, Position::File, message))
    }

    fn member(self, archive: &mut ZipArchive<Cursor<&[u8]>>, index: usize) -> Result<(Format, Vec<u8>)> {
        let refuse = |message: String| Error::new(ErrorKind::Format, Position::File, message);
        let mut member = archive.by_index(index).map_err(|cause| refuse(cause.to_string()))?;
        let mut signature = Vec::new();
        (&mut member).take(4).read_to_end(&mut signature).map_err(|cause| self.damaged(cause))?;
        // Searching archives within archives would multiply the work at each level.
        if signature == b"PK\x03\x04" {
            return Err(refuse("an archive within an archive is not opened".into()));
        }
        self.read(&mut signature.chain(member), None)
    }
}

fn limit(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Limit, Position::File, message)
}
