//! Takes a board out of its gzip, zstd or zip wrapping, within the limits.

mod archive;
mod members;
mod plain;

use std::cell::Cell;
use std::io::{self, BufReader, Read};

use flate2::bufread::GzDecoder;

use self::members::Members;
pub use self::plain::read_plain;
use super::format::{Format, HEAD_BYTES};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::warning::Position;

/// The only method that gzip defines (RFC 1952, 2.3.1).
const DEFLATE: u8 = 8;
/// The bits of a zstd frame's descriptor that announce a dictionary (RFC 8878, 3.1.1.1.1).
const NAMES_DICTIONARY: u8 = 3;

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

#[derive(Clone, Copy)]
enum Wrapping {
    Gzip,
    Zstd,
    Zip,
}

impl Wrapping {
    fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', b'0', b'0', b'P', b'K', 3, 4, ..] => {
                Some(Self::Zip)
            }
            _ => None,
        }
    }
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
        match (Wrapping::of(&head), &*head) {
            (Some(Wrapping::Gzip), &[_, _, method, ..]) if method != DEFLATE => {
                Err(refusal(format!("the gzip file is compressed with method {method}, which lepconv does not read")))
            }
            (Some(Wrapping::Gzip), _) => {
                self.inside("gzip")?.read(&mut Members::<GzDecoder<_>>::new(buffered(&head, source))?, None)
            }
            (Some(Wrapping::Zstd), &[0x28, _, _, _, descriptor, ..]) if descriptor & NAMES_DICTIONARY != 0 => {
                Err(refusal("the zstd file was compressed with a dictionary; unpack it first"))
            }
            (Some(Wrapping::Zstd), _) => {
                self.inside("zstd")?.read(&mut Members::<zstd::Decoder<_>>::new(buffered(&head, source))?, None)
            }
            (Some(Wrapping::Zip), _) => self.inside("zip")?.only_board(&self.rest(head, source, length)?),
            (None, _) => {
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
}

/// The whole of a source whose head has been taken.
fn buffered(head: &[u8], rest: &mut dyn Read) -> impl io::BufRead {
    BufReader::with_capacity(1 << 17, head.chain(rest))
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Format, Position::File, message)
}

fn limit(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Limit, Position::File, message)
}
