//! A file in memory, before it is parsed.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::Format;
use super::unpack::{Extent, read_plain, unpack};
use crate::error::{Error, ErrorKind, Result};
use crate::warning::{Position, Warnings};

/// The bytes of one IPC-2581 or IGES file, out of any gzip, zstd or zip wrapping.
///
/// The content decides the format; a name plays no part. What concerns the file rather than the
/// board in it starts here: [`info`](Self::info), [`check`](Self::check) and
/// [`roundtrip`](Self::roundtrip). Each consumes the input, to free its bytes as early as it can.
pub struct Input {
    pub(super) bytes: Vec<u8>,
    pub(super) format: Format,
    pub(super) origin: Origin,
}

impl Input {
    /// Loads a file. References in an IGES file may reach files in its folder or below.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (format, bytes) = load(path.as_ref(), Extent::Whole)?;
        Ok(Self { bytes, format, origin: Origin(Some(path.as_ref().into())) })
    }

    /// Loads everything that `reader` gives, such as a byte slice. No other file is ever opened.
    pub fn from_reader(mut reader: impl Read) -> Result<Self> {
        let (format, bytes) = unpack(&mut reader, None, Extent::Whole)?;
        Ok(Self { bytes, format, origin: Origin(None) })
    }

    /// The format that [`open`](Self::open) would find, from the start of the file alone.
    pub fn format_of(path: impl AsRef<Path>) -> Result<Format> {
        Ok(load(path.as_ref(), Extent::Head)?.0)
    }

    /// The content's format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Does the job that fits the format, and names the file if that fails.
    pub(super) fn by_format<T>(self, xml: fn(Self) -> Result<T>, iges: fn(Self) -> Result<T>) -> Result<T> {
        let origin = self.origin.clone();
        let job = if self.format == Format::Xml { xml } else { iges };
        job(self).map_err(|error| origin.blame(error))
    }

    /// Runs a reader, and frees the bytes before any model is built: that keeps the peak of memory down.
    pub(super) fn parse<T>(self, read: fn(&[u8], &mut Warnings) -> Result<T>) -> Result<(T, Origin, Warnings)> {
        let mut warnings = Warnings::default();
        Ok((read(&self.bytes, &mut warnings)?, self.origin, warnings))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("path", &self.origin.0).field("format", &self.format).finish_non_exhaustive()
    }
}

fn load(path: &Path, extent: Extent) -> Result<(Format, Vec<u8>)> {
    let read = || {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(Error::new(ErrorKind::Format, Position::File, "is a folder, not a file"));
        }
        if extent == Extent::Whole
            && metadata.is_file()
            && let Some(read) = read_plain(path, metadata.len())
        {
            return Ok(read);
        }
        unpack(&mut file, metadata.is_file().then_some(metadata.len()), extent)
    };
    read().map_err(|error| error.in_file(path))
}

/// The path that an input came from, if it has one.
#[derive(Clone, Debug, Default)]
pub(super) struct Origin(Option<PathBuf>);

impl Origin {
    /// Where the file's references may be read.
    pub fn folder(&self) -> Option<&Path> {
        let parent = self.0.as_deref()?.parent()?;
        Some(if parent.as_os_str().is_empty() { Path::new(".") } else { parent })
    }

    /// Names this file in an error, unless that is a failure to write some other.
    pub fn blame(&self, error: Error) -> Error {
        match &self.0 {
            Some(path) if error.kind() != ErrorKind::Io => error.in_file(path),
            _ => error,
        }
    }
}
