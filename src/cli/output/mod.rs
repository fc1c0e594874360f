//! Where results are written: a file that appears whole or not at all, a device, or standard output.

mod relay;
mod staged;
#[cfg(test)]
mod tests;

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use staged::Staged;
pub use staged::guard_against_signals;

use crate::cli::failure::{Failure, InFile, Result};
use crate::cli::{paths, terminal};

/// An output that is open. Dropping it leaves any file of its name as it was.
pub struct Output {
    name: PathBuf,
    sink: Sink,
}

enum Sink {
    File(Staged),
    /// A device or pipe, which cannot be renamed over.
    Device(File),
    Standard(io::Stdout),
    /// Held back, to be made safe to show.
    Terminal(Vec<u8>),
}

impl Output {
    /// Opens a path, or standard output for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if paths::extension(path) == "zip" && !paths::is_stream(path) {
            let reason = "only --to gerber writes a zip archive; end the name in .gz or .zst to compress it";
            return Err(Failure::usage(reason).in_file(path));
        }
        Self::open_any(path)
    }

    /// The same for a zip archive, which a terminal cannot show.
    pub fn open_archive(path: &Path) -> Result<Self> {
        let output = Self::open_any(path)?;
        if matches!(output.sink, Sink::Terminal(_)) {
            return Err(Failure::usage("a zip archive cannot be shown on a terminal; name a file with -o"));
        }
        Ok(output)
    }

    fn open_any(path: &Path) -> Result<Self> {
        if paths::is_standard(path) {
            let sink = if io::stdout().is_terminal() { Sink::Terminal(vec![]) } else { Sink::Standard(io::stdout()) };
            return Ok(Self { name: "standard output".into(), sink });
        }
        Ok(Self { name: path.into(), sink: Sink::open(path).in_file(path)? })
    }

    /// Opens a path that the user gave, unless it is one of the inputs.
    pub fn open_apart_from(path: &Path, inputs: &[&Path]) -> Result<Self> {
        if inputs.iter().any(|input| would_replace(path, input)) {
            return Err(Failure::usage("is an input; name another output").in_file(path));
        }
        Self::open(path)
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The name that the file will have once it is unpacked; none for a stream.
    pub fn file_name(&self) -> Option<String> {
        let Sink::File(_) = self.sink else { return None };
        Some(paths::unwrapped(&self.name).file_name()?.to_string_lossy().into_owned())
    }

    /// Runs `produce`, compressing what it writes if the name ends in `.gz` or `.zst`.
    pub fn fill<T>(&mut self, produce: impl FnOnce(&mut dyn Write) -> lepconv::Result<T>) -> Result<T> {
        let out: &mut (dyn Write + Send) = match &mut self.sink {
            Sink::File(staged) => staged.file(),
            Sink::Device(file) => file,
            Sink::Standard(out) => out,
            Sink::Terminal(bytes) => bytes,
        };
        let extension = paths::extension(&self.name);
        if rayon::current_num_threads() == 1 {
            return compress(&extension, out, produce).in_file(&self.name);
        }
        relay::relay(produce, |produce| compress(&extension, out, produce)).in_file(&self.name)
    }

    /// Of the file being written, as it will be once in place.
    pub fn metadata(&mut self) -> Option<Metadata> {
        if let Sink::File(staged) = &mut self.sink { staged.file().metadata().ok() } else { None }
    }

    /// Puts the output in place.
    pub fn commit(self) -> Result<()> {
        match self.sink {
            Sink::File(staged) => staged.commit().in_file(&self.name),
            Sink::Device(_) => Ok(()),
            Sink::Standard(mut out) => out.flush().in_file(&self.name),
            Sink::Terminal(bytes) => terminal::print(&String::from_utf8_lossy(&bytes)),
        }
    }

    /// Fills the output and puts it in place.
    pub fn write<T>(mut self, produce: impl FnOnce(&mut dyn Write) -> lepconv::Result<T>) -> Result<T> {
        let produced = self.fill(produce)?;
        self.commit()?;
        Ok(produced)
    }
}

impl Sink {
    fn open(path: &Path) -> Result<Self> {
        // `/dev/stdout` may lead to an ordinary file, but one that the shell has open.
        let descriptor = paths::link_chain(path).any(|link| link.starts_with("/dev/fd") || link.starts_with("/proc"));
        if descriptor || paths::is_stream(path) {
            return Ok(Self::Device(File::options().append(true).open(path)?));
        }
        let permissions = match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(Failure::unfit_path(io::ErrorKind::IsADirectory, "is a folder")),
            Ok(found) if found.permissions().readonly() => {
                return Err(Failure::unfit_path(io::ErrorKind::PermissionDenied, "is read-only"));
            }
            Ok(found) => Some(found.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error.into()),
        };
        let target = paths::link_target(path);
        if !paths::folder_of(&target).is_dir() {
            return Err(Failure::unfit_path(io::ErrorKind::NotFound, "its folder does not exist"));
        }
        Ok(Self::File(Staged::beside(target, permissions)?))
    }
}

/// Whether writing to `output` would destroy `input`.
pub fn would_replace(output: &Path, input: &Path) -> bool {
    !paths::is_stream(output) && !paths::is_stream(input) && paths::identity(output) == paths::identity(input)
}

fn compress<T>(
    extension: &str,
    out: &mut dyn Write,
    produce: impl FnOnce(&mut dyn Write) -> lepconv::Result<T>,
) -> lepconv::Result<T> {
    let produced;
    match extension {
        "gz" => {
            let mut encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
            produced = produce(&mut encoder)?;
            encoder.finish()?;
        }
        "zst" => {
            let mut encoder = zstd::Encoder::new(out, zstd::DEFAULT_COMPRESSION_LEVEL)?;
            encoder.include_checksum(true)?;
            produced = produce(&mut encoder)?;
            encoder.finish()?;
        }
        _ => produced = produce(out)?,
    }
    Ok(produced)
}
